"""A declaration of how a body carries its load. If it is safe, the load is a lower bound."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypedDict, Unpack

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import Vector, read_plane_points
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Inequality, Points, Scalar
from yieldline.derivations.language.coordinates import COORDINATES
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.parts import Bar, Force, Pressure, SmearedSteel, as_tuple
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.slabs import Slab, polygon


class Zone:
    """Concrete of some `material` under one `stress`, as part of a StressField.

    The stress is (σ_x, σ_y, τ_xy), or two principal stresses with the first at `angle` to x.
    `steel` lists SmearedSteel, each with its direction and stress. `planes` lists cracks or joints
    as (angle to x, material). The zone either `carries` a given (σ_x, σ_y, τ_xy), or has `corners`
    and is in equilibrium with what lies beyond each edge. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> f_c, sigma = yl.stress("f_c", "strength"), yl.stress("sigma", "compression")
    >>> concrete = yl.SquareLocus(f_c).plane_stress()
    >>> zone = yl.Zone((-sigma, 0, 0), material=concrete, carries=(-sigma, 0, 0))
    >>> yl.derive(yl.StressField(zone, load=sigma)).value
    f_c
    """

    _form = Form("Zone", "label _stress _angle _carries _corners _material _steel _planes")

    def __init__(
        self,
        stress: Sequence[Scalar],
        *,
        material: Material | None = None,
        angle: Scalar | None = None,
        steel: Iterable[SmearedSteel] = (),
        planes: Iterable[tuple[Scalar, Material]] = (),
        carries: Sequence[Scalar] | None = None,
        corners: Points | None = None,
        label: str = "concrete",
    ) -> None:
        self.label, name = str(label), f"'{label}'"
        self.stress = _components(stress, f"`stress` of {name}", 3 if angle is None else 2)
        self.angle = None if angle is None else read_expression(angle, f"`angle` of {name}")
        self.carries = () if carries is None else _components(carries, f"`carries` of {name}", 3)
        self.corners = () if corners is None else polygon(corners, f"The outline of {name}")
        self.material, self.steel, planes = material, as_tuple(steel), list(as_tuple(planes))
        if not all(isinstance(each, tuple | list) and len(each) == 2 for each in planes):
            raise InputError(f"`planes` of {name} must be a list of (angle, material).")
        self.planes = [
            (read_expression(slope, f"A plane of {name}"), each) for slope, each in planes
        ]
        if bool(self.carries) == bool(self.corners):
            raise InputError(
                f"Give {name} either its `corners`, or the stresses that it `carries`."
            )
        if material is None and not planes:
            raise InputError(f"Nothing limits the stress in {name}. Give it a `material`.")
        if not all(isinstance(each, SmearedSteel) for each in self.steel):
            raise InputError(f"`steel` of {name} must be a list of SmearedSteel.")


class Moments:
    """The `moments` (m_x, m_y, m_xy) in a slab, sagging positive, as part of a StressField.

    Give a function of x and y that returns polynomials, or the three moments if they are constant.
    `label` names them in errors.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> slab = yl.Slab(corners, edges=["free", "simple", "free", "simple"], sagging=m)
    >>> field = yl.Moments(lambda x, y: (p * (a**2 / 4 - x**2) / 2, 0, 0))
    >>> yl.derive(yl.StressField(slab, field, load=yl.Pressure(p))).value
    8*m/a**2
    """

    _form = Form("Moments", "label _moments")

    def __init__(
        self,
        moments: Callable[[sp.Expr, sp.Expr], Sequence[Scalar]] | Sequence[Scalar],
        *,
        label: str = "moments",
    ) -> None:
        self.label = str(label)
        if callable(moments) and len(inspect.signature(moments).parameters) != 2:
            raise InputError(f"'{label}' must be a function of x and y: lambda x, y: (…, …, …).")
        given = moments(*COORDINATES) if callable(moments) else moments
        self.moments = _components(given, f"'{label}'", 3)
        if not all(moment.is_polynomial(*COORDINATES) for moment in self.moments):
            raise InputError(f"'{label}' is no polynomial in x and y. Give one.")


@dataclass(frozen=True)
class Strips:
    """Beams across a rectangular slab, `along` "x" or "y", that carry a uniform `load`.

    `ends` gives the hogging moments at the lower and the higher end, where those are clamped.
    `label` names them in errors.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> slab = yl.Slab(corners, edges="simple", sagging=m)
    >>> strips = yl.Strips(p / 2, along="x"), yl.Strips(p / 2, along="y")
    >>> yl.derive(yl.StressField(slab, *strips, load=yl.Pressure(p))).value
    16*m/a**2
    """

    load: Scalar
    along: str
    ends: tuple[Scalar, Scalar] = (0, 0)
    label: str = "strips"

    _form = Form("Strips", "load along ends label")


FieldPart = Zone | Moments | Strips | Slab | Bar | Force | Pressure


class FieldOptions(TypedDict, total=False):
    """The arguments that a StressField and a Design share."""

    from_equilibrium: Iterable[Quantity]
    subject_to: Iterable[Inequality]
    requires: Iterable[Inequality]
    groups: Iterable[Quantity]
    thickness: Scalar
    body: Points | None
    supports: Iterable[Points]
    approximation: str
    title: str
    source: str


class Field:
    """What a StressField and a Design share."""

    is_design: ClassVar[bool] = False
    _form = Form(
        "Field",
        "title source _approximation _parts _determined _subject_to _requires _groups "
        "_thickness _body _supports _result _variables",
    )

    def __init__(
        self,
        *parts: FieldPart,
        from_equilibrium: Iterable[Quantity] = (),
        subject_to: Iterable[Inequality] = (),
        requires: Iterable[Inequality] = (),
        groups: Iterable[Quantity] = (),
        thickness: Scalar = 1,
        body: Points | None = None,
        supports: Iterable[Points] = (),
        approximation: str = "",
        title: str = "",
        source: str = "",
    ) -> None:
        self.title, self.source, self.approximation = str(title), str(source), str(approximation)
        self.parts, self.determined = parts, as_tuple(from_equilibrium)
        self.subject_to, self.requires = as_tuple(subject_to), as_tuple(requires)
        self.groups, self.thickness = as_tuple(groups), read_expression(thickness, "`thickness`")
        self.body = () if body is None else polygon(body, "`body`")
        self.supports = [read_plane_points(each, "A support") for each in as_tuple(supports)]
        if any(len(ends) != 2 for ends in self.supports):
            raise InputError("Each entry of `supports` must be the two ends of a segment.")

    result: Quantity
    variables: tuple[Quantity, ...]


class StressField(Field):
    """Declare how a body carries its load. If that is safe, the load is a lower bound.

    The `parts` are Zones, or a Slab with its moments, and the loads on them. `load` is the symbol
    sought, or a load of that size. It is made as large as the materials allow, over the variables
    in `maximise_over`.

    The `more` arguments: equilibrium must fix the symbols in `from_equilibrium`, and then hold
    identically. `subject_to` limits the unknowns, and `requires` the inputs. Results are written in
    the `groups`. Zones have a `thickness`, stay within the outline `body`, and may put any stress
    on the segments in `supports`. `approximation` gives the reason, if there is one, why the result
    is no true bound. `title` and `source` are text for the derivation.

    >>> import yieldline as yl
    >>> f_c, sigma = yl.stress("f_c", "strength"), yl.stress("sigma", "compression")
    >>> concrete = yl.SquareLocus(f_c).plane_stress()
    >>> zone = yl.Zone((-sigma, 0, 0), material=concrete, carries=(-sigma, 0, 0))
    >>> yl.derive(yl.StressField(zone, load=sigma)).value
    f_c
    """

    _form = Field._form.named("StressField")

    def __init__(
        self,
        *parts: FieldPart,
        load: Quantity | Force | Pressure,
        maximise_over: Iterable[Quantity] = (),
        **more: Unpack[FieldOptions],
    ) -> None:
        sought: Any = load
        if isinstance(load, Force | Pressure):
            # As a mechanism takes it.
            parts, sought = (*parts, load), read_expression(load.size, "`load`").as_coeff_Mul()[1]
        super().__init__(*parts, **more)
        self.result, self.variables = sought, as_tuple(maximise_over)


class Design(Field):
    """Find the strengths in `minimise_over` for which a stress field is safe, and whose sum is
    least.

    `total` is the symbol for that sum. The `parts` are those of a StressField.

    The `more` arguments: equilibrium must fix the symbols in `from_equilibrium`, and then hold
    identically. `subject_to` limits the unknowns, and `requires` the inputs. Results are written in
    the `groups`. Zones have a `thickness`, stay within the outline `body`, and may put any stress
    on the segments in `supports`. `approximation` gives the reason, if there is one, why the result
    is no true bound. `title` and `source` are text for the derivation.

    >>> import yieldline as yl
    >>> m, m_F = yl.force("m", "moment"), yl.force("m_F", "yield moment needed")
    >>> parts = yl.Slab(sagging=(m_F, 0)), yl.Moments((m, 0, 0))
    >>> yl.derive(yl.Design(*parts, total=yl.force("S", "sum"), minimise_over=[m_F])).value
    m
    """

    is_design = True
    _form = Field._form.named("Design")

    def __init__(
        self,
        *parts: FieldPart,
        total: Quantity,
        minimise_over: Iterable[Quantity],
        **more: Unpack[FieldOptions],
    ) -> None:
        super().__init__(*parts, **more)
        self.result, self.variables = total, as_tuple(minimise_over)


def _components(given: Any, role: str, count: int) -> Vector:
    if not isinstance(given, tuple | list) or len(given) != count:
        wanted = "two principal stresses" if count == 2 else "the components x, y and xy"
        raise InputError(f"{role} is {given!r}. Give {wanted}.")
    found = tuple(read_expression(each, role) for each in given)
    if sp.Tuple(*found).has(sp.oo, -sp.oo):
        raise InputError(f"{role} is infinite. Give finite values.")
    return found
