"""What every kind of body offers to the rest of the engine, and a mechanism as it is read."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self, cast

import sympy as sp

from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.fields import FieldPart
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Load, Part
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.terms.arrangement import Arrangement, Mention, Misfit
from yieldline.derivations.terms.loads import PlacedLoad, Spread, is_load, read_load
from yieldline.derivations.terms.records import Pushing, Term

Placed = PlacedLoad | Part | FieldPart


@dataclass(frozen=True)
class Declared:
    """What a body's parts state, in the declared symbols, for the checks on symbols and units."""

    # (role, expression) for every part, but for the sizes of the live loads.
    stated: tuple[tuple[str, sp.Basic], ...] = ()
    # (label, something of the dimension of its work), led by the live loads.
    measures: tuple[tuple[str, sp.Expr], ...] = ()
    # What describes the body itself, and so may hold no variable.
    fixed: tuple[sp.Expr, ...] = ()
    requires: tuple[sp.Basic, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Body:
    """A kind of body: how it is read, and the terms of work in each way that it can lie.

    As it stands, this is the body of a mechanism whose parts all state their own motion. All but
    `declared` and the materials is in plain symbols.
    """

    # A declaration with a part of one of these classes is of this kind.
    marks: ClassVar[tuple[type, ...]] = ()
    # What else may be placed on it: classes of parts, and the spreads of loads.
    takes: ClassVar[tuple[type, ...]] = ()
    spreads: ClassVar[frozenset[Spread]] = frozenset()
    # The loads that cover all of it if they are given no place.
    everywhere: ClassVar[tuple[type, ...]] = ()
    takes_stated_motions: ClassVar[bool] = True
    # The error for any other part, with braces for the name of that part's class.
    refusal: ClassVar[str] = (
        "There is no Block for the places, `material` or `body` to refer to. Add one."
    )

    loads: tuple[PlacedLoad, ...] = ()
    declared: Declared = Declared()
    # Declared variables, each in terms of those that `prepared` has added in their place.
    restated: tuple[tuple[sp.Symbol, sp.Expr], ...] = ()

    @classmethod
    def read(cls, declaration: Any, placed: Sequence[Placed]) -> Self:
        """Read the body. `placed` has the parts that it takes, led by the live loads."""
        if declaration.material is not None or declaration.body or declaration.surface:
            raise InputError(Body.refusal)
        return cls()

    def prepared(
        self, dissipation_of: Callable[[Material], Any], variables: Ranges, taken: Collection[str]
    ) -> tuple[Self, tuple[Quantity, ...]]:
        """The body with what it needs of its materials, and the variables that it adds.

        Their names must not be among those that are `taken`.
        """
        return self, ()

    def moving_as(self, layout: Any) -> Self:
        """The body with the motion that was found for it."""
        return self

    def arrangements(self, domain: Domain, sense: int) -> Iterable[Arrangement[Any] | Misfit]:
        """Each way in which its parts can lie. `sense` is -1 if the live load resists."""
        return [Arrangement({}, None, (), ())]

    def at(self, values: Point, layout: Any) -> Self | None:
        """The body at a jump of the arrangement with this layout. None if nothing can move."""
        return with_values(self, values)

    @property
    def materials(self) -> list[Material]:
        return []

    @property
    def mentions(self) -> list[Mention]:
        """What is placed on it, and must be named if it never takes part."""
        return []

    @property
    def outlines(self) -> Sequence[tuple[Vector, ...]]:
        """Sets of points whose distances say how well proportioned it is."""
        return []

    @property
    def is_endless(self) -> bool:
        """Whether it, or anything on it, runs to infinity."""
        return any(expr.has(FAR) for _, expr in self.declared.stated)

    @property
    def deflection(self) -> sp.Expr | None:
        """How far it has already moved, if changes of geometry count."""
        return None

    def is_fixed(self, variables: Collection[sp.Symbol]) -> bool:
        """Whether its extent is the same for all values of the variables."""
        return True

    def faults(self, statement: "Statement") -> Iterable[str]:
        """What it finds wrong with the mechanism as a whole."""
        return ()

    # Further sentences for errors, each led by a space: where works differ in their dimension,
    # and where no motion is admissible.
    @property
    def advice_on_dimensions(self) -> str:
        return ""

    @property
    def advice_on_motion(self) -> str:
        return ""

    def stuck_words(self, layout: Any, label: str) -> tuple[str, str]:
        """For a term that can move at only one value of the inputs: what moves, and a remedy."""
        return "It can move", "Change the motion, or put that value in place of the input."


def read_placed(kind: type[Body], part: Part | FieldPart, is_live: bool) -> Placed:
    """A load as its record, and any other part as it is. Refuses what the body does not take."""
    if is_load(part):
        load = read_load(cast(Load, part), is_live)
        if load.spread in kind.spreads:
            return load
    elif is_live:
        name = getattr(part, "label", "") or type(part).__name__
        raise InputError(f"`load` is '{name}'. Give a load, and list steel among the parts.")
    elif isinstance(part, kind.marks + kind.takes):
        return part
    raise InputError(kind.refusal.format(type(part).__name__))


def check_is_finite(points: Iterable[Vector], name: str) -> None:
    """Refuse a point at infinity in a part that cannot have one."""
    if sp.Tuple(*points).has(FAR):
        raise InputError(f"{name} runs to oo, which it cannot. Give it finite points.")


def check_has_no_blocks(mechanism: Mechanism, instead: str) -> None:
    """Refuse the arguments that are for blocks. `instead` says what stands for them."""
    for_blocks = mechanism.material or mechanism.body or mechanism.surface or mechanism.free
    if for_blocks or mechanism.thickness != 1:
        raise InputError(
            "`material`, `thickness`, `body`, `surface` and `free` are for blocks. "
            f"Leave them out: {instead}."
        )


def distinct_names(labels: list[str]) -> list[str]:
    """Each label in quotes, with its number where copies share it."""
    return [
        f"'{label}'" + (f" (number {number})" if labels.count(label) > 1 else "")
        for number, label in enumerate(labels, 1)
    ]


def without_number(name: str) -> str:
    """One of those names, for where it does not matter which copy is meant."""
    return re.sub(r" \(number \d+\)$", "", name)


@dataclass(frozen=True)
class Statement:
    """One mechanism, read. `terms` and `live` are those of parts that state their own motion."""

    name: str
    terms: tuple[Term, ...]
    live: tuple[Pushing, ...]
    variables: tuple[Quantity, ...]
    subject_to: tuple[sp.Basic, ...]
    requires: tuple[sp.Basic, ...]
    groups: tuple[Quantity, ...]
    body: Body
    # Of all live loads, in the declared symbols.
    live_sizes: tuple[sp.Expr, ...]
    # 1 if the live load drives the motion, and -1 if it resists.
    sense: int
    # Whether all loads are known, and the work equation is solved for another symbol.
    is_turned_round: bool = False

    @property
    def materials(self) -> list[Material]:
        return [
            material for each in self.terms for material in each.materials
        ] + self.body.materials

    @property
    def motion(self) -> Iterator[tuple[str, sp.Basic]]:
        """(role, expression) for every part, but for the sizes of the live loads."""
        for each in self.terms:
            yield from ((f"'{each.label}'", expr) for expr in each.exprs)
        yield from ((f"'{each.label}'", each.per_unit) for each in self.live)
        yield from self.body.declared.stated

    @property
    def exprs(self) -> Iterator[tuple[str, sp.Basic]]:
        yield from self.motion
        yield from (("The live load", size) for size in self.live_sizes)
        yield from ((f"The limit {limit}", limit) for limit in (*self.subject_to, *self.requires))
        yield from ((f"{symbol}", symbol) for symbol in (*self.variables, *self.groups))


def not_negative(moments: Iterable[sp.Expr]) -> tuple[sp.Basic, ...]:
    """What the inputs must meet for these yield moments to make sense."""
    return tuple(sp.Ge(moment, 0, evaluate=False) for moment in dict.fromkeys(moments))
