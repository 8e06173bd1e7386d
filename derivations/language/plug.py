"""A body of revolution, whose shape is left to the engine."""

from dataclasses import dataclass
from typing import ClassVar

import sympy as sp

from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import NUMBER, Dimension, Facts, Quantity
from yieldline.derivations.logic.ranges import Range

_LENGTH, _POSITIVE = Dimension(length=sp.S.One), Range(sp.S.Zero, sp.oo, True)


@dataclass(frozen=True, kw_only=True)
class Plug:
    """A body of revolution that moves by 1 along its axis, out of a body of `material` at rest.

    Its surface widens over the `depth`, from the first of the `radii` to the second, along the
    curve that takes least work. The variable `cone_depth`, if given, reports how deep the surface
    starts as a straight cone. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> h, f_c = yl.length("h", "depth"), yl.stress("f_c", "strength")
    >>> concrete = yl.ModifiedCoulomb(f_c, 0, pi / 6).plane_strain()
    >>> plug = yl.Plug(depth=h, radii=(h, 3 * h), material=concrete)
    >>> yl.derive(yl.Mechanism(plug, load=yl.Force(yl.force("P", "load"), moves=1))).bound
    'upper bound'
    """

    depth: Scalar
    radii: tuple[Scalar, Scalar]
    material: Material
    cone_depth: Quantity | None = None
    label: str = "surface"

    # For printed equations about the curve. No declared name may begin with an underscore.
    x: ClassVar[Quantity] = Quantity("_x", Facts("depth along the axis", _LENGTH, _POSITIVE))
    r: ClassVar[Quantity] = Quantity("_r", Facts("radius at that depth", _LENGTH, _POSITIVE))
    slope: ClassVar[Quantity] = Quantity("_p", Facts("dr/dx", NUMBER, _POSITIVE))

    _form = Form("Plug", "depth radii material cone_depth label")
