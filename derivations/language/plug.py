"""A body of revolution, whose shape is left to the engine."""

from dataclasses import dataclass
from typing import Any, ClassVar

import sympy as sp

from yieldline.derivations.fingerprint import Form
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import NUMBER, Dimension, Facts, Quantity
from yieldline.derivations.logic.ranges import Range

_LENGTH, _POSITIVE = Dimension(length=sp.S.One), Range(sp.S.Zero, sp.oo, True)


@dataclass(frozen=True, kw_only=True)
class Plug:
    """A body of revolution that moves by 1 along its axis, out of a body at rest.

    Its surface widens over the `depth`, from the first of the `radii` to the second, along the
    curve that takes least work. The variable `cone_depth`, if given, reports how deep the surface
    starts as a straight cone.
    """

    depth: Any
    radii: Any
    material: Material
    cone_depth: Any = None
    label: str = "surface"

    # For printed equations about the curve. No declared name may begin with an underscore.
    x: ClassVar[Quantity] = Quantity("_x", Facts("depth along the axis", _LENGTH, _POSITIVE))
    r: ClassVar[Quantity] = Quantity("_r", Facts("radius at that depth", _LENGTH, _POSITIVE))
    slope: ClassVar[Quantity] = Quantity("_p", Facts("dr/dx", NUMBER, _POSITIVE))

    _form = Form("Plug", "depth radii material cone_depth label")
