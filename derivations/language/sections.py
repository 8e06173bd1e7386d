"""A cross-section with its bars, and the symbols that stand for its yield moments."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.concretes import SquareLocus
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.quantities import Dimension, Facts, Quantity
from yieldline.derivations.logic.ranges import Range


@dataclass(frozen=True, init=False)
class Layer:
    """A layer of bars in a Section, with a `yield_force`, `at` a depth below the top face.

    In a slab the force is for each unit of width, and the bars run `along` "x" or "y", or else both
    ways. They yield in compression too, unless `tension_only`.

    >>> import yieldline as yl
    >>> A_s, f_y = yl.area("A_s", "area of the bars"), yl.stress("f_y", "yield stress")
    >>> yl.Layer(A_s * f_y, at=yl.length("d", "effective depth")).yield_force
    A_s*f_y
    """

    yield_force: sp.Expr
    at: sp.Expr
    along: str
    tension_only: bool

    _form = Form("Layer", "yield_force at along tension_only")

    def __init__(
        self,
        yield_force: Scalar,
        *,
        at: Scalar,
        along: Literal["x", "y"] | None = None,
        tension_only: bool = False,
    ) -> None:
        if along not in (None, "x", "y"):
            raise InputError(f'`along` of a Layer is {along!r}. Give "x" or "y", or leave it out.')
        vars(self).update(
            yield_force=_finite(yield_force, "The yield force of a Layer"),
            at=_finite(at, "`at` of a Layer"),
            along=along or "xy",
            tension_only=bool(tension_only),
        )


@dataclass(frozen=True, init=False)
class Section:
    """A rectangular section of some `depth`, from which the engine derives the yield moments.

    `concrete` is a compressive strength, which stands for the square locus without tension, or
    else a yield condition, which is used in plane stress. `bars` is a list of Layers. The section
    of a Member has a `width`, and that of a Slab or a Region has none.

    >>> import yieldline as yl
    >>> L, b, h = yl.length("L", "span"), yl.length("b", "width"), yl.length("h", "depth")
    >>> f_y, P = yl.stress("f_y", "yield stress"), yl.force("P", "load")
    >>> plate = yl.Section(depth=h, width=b, concrete=yl.Tresca(f_y / 2))
    >>> beam = yl.Frame(yl.Member((0, 0), (L, 0), section=plate), fixed=[(0, 0)])
    >>> yl.derive(yl.Mechanism(beam, yl.Hinge((0, 0)), load=yl.Force(P, at=(L, 0)))).value
    b*f_y*h**2/(4*L)
    """

    depth: sp.Expr
    material: Material
    bars: tuple[Layer, ...]
    width: sp.Expr | None

    _form = Form("Section", "depth material bars width")

    def __init__(
        self,
        *,
        depth: Scalar,
        concrete: Scalar | YieldCondition | Material,
        bars: Layer | Sequence[Layer] = (),
        width: Scalar | None = None,
    ) -> None:
        layers = tuple(bars) if isinstance(bars, list | tuple) else (bars,)
        if not all(isinstance(each, Layer) for each in layers):
            raise InputError("`bars` of a Section must be a list of Layer(yield_force, at=depth).")
        vars(self).update(
            depth=_finite(depth, "`depth` of a Section"),
            material=_in_plane_stress(concrete),
            bars=layers,
            width=None if width is None else _finite(width, "`width` of a Section"),
        )
        for layer in self.bars:
            if is_positive(-layer.at) or is_positive(layer.at - self.depth):
                raise InputError(
                    f"The bars at {layer.at} lie outside their section, whose depth is "
                    f"{self.depth}. Measure `at` downwards from the top face."
                )

    @property
    def is_isotropic(self) -> bool:
        return all(layer.along == "xy" for layer in self.bars)

    @property
    def is_symmetric(self) -> bool:
        """Whether it is the same upside down."""
        upright, turned = (
            Counter(
                (e.yield_force, sp.expand(level(e.at)), e.along, e.tension_only) for e in self.bars
            )
            for level in (lambda at: at, lambda at: self.depth - at)
        )
        return upright == turned

    @property
    def stated(self) -> Iterator[tuple[str, sp.Basic]]:
        """(role, expression) for all that it states. Each sum has terms of one dimension."""
        levels = [self.depth, *(layer.at for layer in self.bars), *filter(None, [self.width])]
        yield "The list of a section's lengths", sp.Add(*dict.fromkeys(levels), evaluate=False)
        for inequality in self.material.condition.inequalities:
            yield "The concrete of a section", inequality
        yield from (("The yield force of a Layer", layer.yield_force) for layer in self.bars)

    @property
    def requires(self) -> dict[sp.Basic, str]:
        """What the inputs must meet, with any reason that is worth giving."""
        within = "the bars must lie within their section"
        found = dict.fromkeys(self.material.condition.requires, "")
        for size in (self.depth, *filter(None, [self.width])):
            found[sp.Gt(size, 0, evaluate=False)] = "a section must have a size"
        for layer in self.bars:
            found[sp.Ge(layer.yield_force, 0, evaluate=False)] = ""
            found[sp.Ge(layer.at, 0, evaluate=False)] = within
            found[sp.Le(layer.at, self.depth, evaluate=False)] = within
        return found


@dataclass(frozen=True, kw_only=True)
class MomentFacts(Facts):
    """Those of a section's yield moment: sagging if `side` is 1, from the bars `along` an axis."""

    section: Section
    side: int
    along: str

    _form = Form("MomentFacts", "meaning dimension range section side along")


def moments_among(quantities: Iterable[Quantity]) -> dict[Quantity, MomentFacts]:
    """Those that stand for a section's yield moment."""
    return {q: q.facts for q in quantities if isinstance(q.facts, MomentFacts)}


def moment_symbol(section: Section, side: int, along: str = "x", number: int = 1) -> Quantity:
    """A symbol for one yield moment. `number` tells the sections of a declaration apart."""
    side = 1 if section.is_symmetric else side
    axis, is_slab = "" if section.is_isotropic else along, section.width is None
    name = f"{'m' if is_slab else 'M'}_F{axis}{number if number > 1 else ''}"
    meaning = ("sagging " if side > 0 else "hogging ") * (
        not section.is_symmetric
    ) + "yield moment of "
    meaning += f"section {number}" if number > 1 else "the section"
    meaning += f", from the bars along {axis}" * bool(axis) + ", for each unit of width" * is_slab
    levers = (
        each.yield_force * (each.at if side > 0 else section.depth - each.at)
        for each in layers_along(section, along)
    )
    facts = MomentFacts(
        meaning,
        Dimension(sp.S.One, sp.Integer(not is_slab)),
        Range(sp.S.Zero, sp.oo, any(map(is_positive, levers))),
        section=section,
        side=side,
        along=axis or "x",
    )
    return Quantity(name + "_prime" * (side < 0), facts)


def checked_section(section: object, owner: str, moments: dict[str, object]) -> Section:
    """The `section` of a Slab, a Region or a Member, which stands in place of its `moments`."""
    if not isinstance(section, Section):
        raise InputError(f"`section` of a {owner} is {section!r}. Give a Section(depth=, ...).")
    for name in (name for name, moment in moments.items() if moment is not None):
        raise InputError(f"A {owner} has both a `section` and `{name}`. Keep one.")
    if owner == "Member" and (section.width is None or not section.is_isotropic):
        raise InputError("The section of a Member needs a `width`, and its layers no `along`.")
    if owner != "Member" and section.width is not None:
        raise InputError(
            f"The section of a {owner} is for each unit of width. Leave out its `width`, and give "
            "the yield force of each Layer for each unit of width."
        )
    return section


def is_positive(expr: sp.Expr) -> bool:
    """Whether the signs of its symbols alone make it so."""

    def signed(quantity: Quantity) -> sp.Dummy:
        span = quantity.facts.range
        is_above = span.low.is_positive or (span.low.is_zero and span.open_low)
        return sp.Dummy(positive=True) if is_above else sp.Dummy(real=True)

    return bool(sp.factor(expr.xreplace({q: signed(q) for q in expr.atoms(Quantity)})).is_positive)


def _finite(given: Scalar, role: str) -> sp.Expr:
    value = read_expression(given, role)
    if value.has(sp.oo, -sp.oo):
        raise InputError(f"{role} is infinite. Give a finite value.")
    return value


def _in_plane_stress(concrete: Scalar | YieldCondition | Material) -> Material:
    if not isinstance(concrete, YieldCondition | Material):
        concrete = SquareLocus(_finite(concrete, "`concrete` of a Section"))
    material = concrete if isinstance(concrete, Material) else concrete.plane_stress()
    if material.state != "plane stress":
        raise InputError(
            f"The concrete of a Section is '{material}', but a section bends in plane stress. "
            "Give a strength, or a yield condition alone."
        )
    return material


def layers_along(section: Section, axis: str) -> list[Layer]:
    """The layers whose bars run along "x", or along "y"."""
    return [layer for layer in section.bars if axis in layer.along]
