"""The terms of a work equation. Yield lines and blocks both come down to these."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp

from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import STRESS, Facts, Quantity
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.terms.notation import in_plain_symbols

A_STRESS = Quantity("strength", Facts("any stress", STRESS, Range()))


@dataclass(frozen=True)
class Term:
    """One contribution to a work equation, as the geometry gives it."""

    label: str

    @property
    def materials(self) -> list[Material]:
        return []

    @property
    def measure(self) -> sp.Expr:
        """Something of the same dimension as the work, for a term that a part states itself."""
        raise NotImplementedError

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        """All that a part has stated of it."""
        raise NotImplementedError


class Dissipating(Term):
    """A term whose work follows from the yield condition of a material."""

    material: Material

    @property
    def materials(self) -> list[Material]:
        return [self.material]


@dataclass(frozen=True)
class Sliding(Dissipating):
    """Work in concrete: area × jump × the material's dissipation at this angle."""

    area: sp.Expr
    jump: sp.Expr
    angle: sp.Expr
    material: Material
    # Found from blocks, and so known not to be negative.
    is_found: bool = False

    @property
    def measure(self) -> sp.Expr:
        return self.area * self.jump * A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.area, self.jump, self.angle, *self.material.condition.inequalities)


@dataclass(frozen=True)
class Turning(Dissipating):
    """Work in a straight line with a constant slip, whose opening rises from `least` to `most`."""

    area: sp.Expr
    slip: sp.Expr
    least: sp.Expr
    most: sp.Expr
    material: Material


@dataclass(frozen=True)
class Hinging:
    """A row of a work table: a hinge, a yield line, or one set of bars across a line.

    Its work is length × rotation × moment. A hinge has a place instead, and some fans neither.
    """

    work: sp.Expr
    length: sp.Expr | None = None
    rotation: sp.Expr | None = None
    moment: sp.Expr | None = None
    at: tuple[sp.Expr, ...] = ()
    # "x" or "y", if only the bars along that axis count here.
    bars: str = ""


@dataclass(frozen=True)
class Folding(Term):
    """Work in a hinge, moment × rotation, or that along a slab's yield lines."""

    work: sp.Expr
    # What a reader is shown that work to consist of.
    rows: tuple[Hinging, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Cracking(Dissipating):
    """Work in a slab's yield lines, from their section. `turn` is rotation × length.

    Depths are from the face that the line squeezes. That of the neutral axis rises evenly along
    the line, from `shallowest` by `rise`.
    """

    turn: sp.Expr
    shallowest: sp.Expr
    rise: sp.Expr
    depth: sp.Expr
    # For each layer of bars: its force across the line, its depth, and whether it only pulls.
    bars: tuple[tuple[sp.Expr, sp.Expr, bool], ...]
    material: Material
    # Where the slab only bears against its support, nothing is in tension.
    only_bears: bool = False


@dataclass(frozen=True)
class Straining(Dissipating):
    """Work in concrete: volume × the material's dissipation under these principal strains."""

    volume: sp.Expr
    strains: tuple[sp.Expr, ...]
    material: Material

    @property
    def measure(self) -> sp.Expr:
        return self.volume * sp.Add(*self.strains, evaluate=False) * A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.volume, sp.Add(*self.strains, evaluate=False))
        yield from self.material.condition.inequalities


@dataclass(frozen=True)
class Stretching(Term):
    """Work in steel: the yield force × the stretch, or × the shortening."""

    force: sp.Expr
    stretch: sp.Expr
    tension_only: bool

    @property
    def measure(self) -> sp.Expr:
        return self.force * self.stretch

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.force, self.stretch)


@dataclass(frozen=True)
class Pushing(Term):
    """Work of a load: its size × how much it does for each unit of size."""

    size: sp.Expr
    per_unit: sp.Expr

    @property
    def measure(self) -> sp.Expr:
        return self.size * self.per_unit

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.size, self.per_unit)


class LeastWork(sp.Function):
    """Stands for the least work over all curves, and holds all that this depends on."""


@dataclass(frozen=True)
class Revolving(Dissipating):
    """Work in a surface of revolution that widens from `start` to `end` over a depth."""

    depth: sp.Expr
    start: sp.Expr
    end: sp.Expr
    material: Material
    cone_depth: sp.Symbol | None

    @property
    def measure(self) -> sp.Expr:
        return self.depth * sp.Add(self.start, self.end, evaluate=False) * A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        lengths = [self.depth, self.start, self.end, self.cone_depth or sp.S.Zero]
        yield sp.Add(*lengths, evaluate=False)
        yield from self.material.condition.inequalities

    @property
    def plain(self) -> "Revolving":
        depth, start, end = map(in_plain_symbols, (self.depth, self.start, self.end))
        cone_depth = self.cone_depth and in_plain_symbols(self.cone_depth)
        return Revolving(self.label, depth, start, end, self.material, cone_depth)

    @property
    def work(self) -> sp.Expr:
        condition = self.material.condition
        strengths = sp.Tuple(*condition.inequalities).free_symbols - {*condition.stresses}
        given = (self.depth, self.start, self.end, *sorted(strengths, key=str))
        return LeastWork(*map(in_plain_symbols, given))
