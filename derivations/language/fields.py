"""A declaration of how a body carries its load. If it is safe, the load is a lower bound."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.algebra.vectors import Vector, plane_points
from yieldline.derivations.errors import InputError
from yieldline.derivations.fingerprint import Form
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.parts import Force, Pressure, SmearedSteel, several
from yieldline.derivations.language.quantities import Dimension, Facts, Quantity
from yieldline.derivations.language.slabs import polygon
from yieldline.derivations.logic.ranges import Range

# No declared name can clash with these, as none may begin with an underscore.
COORDINATES = tuple(
    Quantity(name, Facts("place on the slab", Dimension(length=sp.S.One), Range()))
    for name in ("_x", "_y")
)


class Zone:
    """Concrete under one `stress`: (σ_x, σ_y, τ_xy), or two principal stresses, the first at
    `angle` to x.

    `steel` lists SmearedSteel, each with its `direction` and `stress`. `planes` lists cracks or
    joints as (angle to x, material). The zone either `carries` a given (σ_x, σ_y, τ_xy), or has
    `corners` and is in equilibrium with what lies beyond each edge.
    """

    _form = Form("Zone", "label _stress _angle _carries _corners _material _steel _planes")

    def __init__(
        self,
        stress: Any,
        *,
        material: Any = None,
        angle: Any = None,
        steel: Iterable[SmearedSteel] = (),
        planes: Iterable[tuple[Any, Material]] = (),
        carries: Any = None,
        corners: Any = None,
        label: str = "concrete",
    ) -> None:
        self.label, name = str(label), f"'{label}'"
        self._stress = _components(stress, f"`stress` of {name}", 3 if angle is None else 2)
        self._angle = None if angle is None else exact(angle, f"`angle` of {name}")
        self._carries = () if carries is None else _components(carries, f"`carries` of {name}", 3)
        self._corners = () if corners is None else polygon(corners, f"The outline of {name}")
        self._material, self._steel, planes = material, several(steel), list(several(planes))
        if not all(isinstance(each, tuple | list) and len(each) == 2 for each in planes):
            raise InputError(f"`planes` of {name} must be a list of (angle, material).")
        self._planes = [(exact(slope, f"A plane of {name}"), each) for slope, each in planes]
        if bool(self._carries) == bool(self._corners):
            raise InputError(
                f"Give {name} either its `corners`, or the stresses that it `carries`."
            )
        if material is None and not planes:
            raise InputError(f"Nothing limits the stress in {name}. Give it a `material`.")
        if not all(isinstance(each, SmearedSteel) for each in self._steel):
            raise InputError(f"`steel` of {name} must be a list of SmearedSteel.")


class Moments:
    """The moments (m_x, m_y, m_xy) in a slab, sagging positive: polynomials in x and y.

    Give a function of x and y, or the three moments if they are constant.
    """

    _form = Form("Moments", "label _moments")

    def __init__(self, moments: Callable[[Any, Any], Any] | Any, *, label: str = "moments") -> None:
        self.label = str(label)
        if callable(moments) and len(inspect.signature(moments).parameters) != 2:
            raise InputError(f"'{label}' must be a function of x and y: lambda x, y: (…, …, …).")
        given = moments(*COORDINATES) if callable(moments) else moments
        self._moments = _components(given, f"'{label}'", 3)
        if not all(moment.is_polynomial(*COORDINATES) for moment in self._moments):
            raise InputError(f"'{label}' is no polynomial in x and y. Give one.")


@dataclass(frozen=True)
class Strips:
    """Beams across a rectangular slab, `along` "x" or "y", that carry a uniform `load`.

    `ends` gives the hogging moments at the lower and the higher end, where those are clamped.
    """

    load: Any
    along: str
    ends: tuple[Any, Any] = (0, 0)
    label: str = "strips"

    _form = Form("Strips", "load along ends label")


class Field:
    """What a StressField and a Design share."""

    _form = Form(
        "Field",
        "title source _approximation _parts _determined _subject_to _requires _groups "
        "_thickness _body _supports _result _variables",
    )

    def __init__(
        self,
        *parts: Any,
        from_equilibrium: Iterable[Any] = (),
        subject_to: Iterable[Any] = (),
        requires: Iterable[Any] = (),
        groups: Iterable[Any] = (),
        thickness: Any = 1,
        body: Any = None,
        supports: Iterable[Any] = (),
        approximation: str = "",
        title: str = "",
        source: str = "",
    ) -> None:
        self.title, self.source, self._approximation = str(title), str(source), str(approximation)
        self._parts, self._determined = parts, several(from_equilibrium)
        self._subject_to, self._requires = several(subject_to), several(requires)
        self._groups, self._thickness = several(groups), exact(thickness, "`thickness`")
        self._body = () if body is None else polygon(body, "`body`")
        self._supports = [plane_points(each, "A support") for each in several(supports)]
        if any(len(ends) != 2 for ends in self._supports):
            raise InputError("Each entry of `supports` must be the two ends of a segment.")

    _result: Any
    _variables: tuple[Any, ...]


class StressField(Field):
    """Zones, or a slab with its moments, and the loads on them. `load` is the symbol sought.

    It is made as large as the materials allow, over the variables in `maximise_over`. Equilibrium
    must fix those in `from_equilibrium`, may fix the load, and must then hold identically.
    Any stress may act on the segments in `supports`. `approximation` gives the reason, if there
    is one, why the result is no true lower bound.
    """

    _form = Field._form.named("StressField")

    def __init__(self, *parts: Any, load: Any, maximise_over: Any = (), **more: Any) -> None:
        if isinstance(load, Force | Pressure):
            # As a mechanism takes it.
            parts, load = (*parts, load), exact(load.size, "`load`").as_coeff_Mul()[1]
        super().__init__(*parts, **more)
        self._result, self._variables = load, several(maximise_over)


class Design(Field):
    """The strengths in `minimise_over` for which a stress field is safe, and whose sum is least.

    `total` is the symbol for that sum. The other arguments are those of a StressField.
    """

    _form = Field._form.named("Design")

    def __init__(self, *parts: Any, total: Any, minimise_over: Any, **more: Any) -> None:
        super().__init__(*parts, **more)
        self._result, self._variables = total, several(minimise_over)


def _components(given: Any, role: str, count: int) -> Vector:
    if not isinstance(given, tuple | list) or len(given) != count:
        wanted = "two principal stresses" if count == 2 else "the components x, y and xy"
        raise InputError(f"{role} is {given!r}. Give {wanted}.")
    found = tuple(exact(each, role) for each in given)
    if sp.Tuple(*found).has(sp.oo, -sp.oo):
        raise InputError(f"{role} is infinite. Give finite values.")
    return found
