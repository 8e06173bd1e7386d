"""The record of a document: what a reader is shown of a derivation, in any format."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from yieldline.codegen.brevity.record import Brief, Summary
from yieldline.codegen.document.work_table import WorkTable
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.frames.linkage import Kink
from yieldline.derivations.bodies.plugs.regimes import Surface
from yieldline.derivations.bodies.slabs.bending import Bending
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.result import Kind, Regime
from yieldline.derivations.minimiser.steps import Root
from yieldline.derivations.terms.notation import Notation
from yieldline.derivations.work.equation import Limit
from yieldline.derivations.work.misfits import Omission


@dataclass(frozen=True)
class Solving:
    """How one regime's optimum is found."""

    # The load as a function of the variables, if it is short enough to be worth showing.
    branch: sp.Expr | None
    active: list[sp.Basic]
    slopes: list[sp.Basic]
    optimum: list[sp.Basic]


@dataclass(frozen=True)
class Row:
    """A line of the notation table."""

    symbol: Quantity
    role: str
    limits: sp.Basic
    # In words, such as "stress".
    kind: str


@dataclass(frozen=True)
class Case:
    """A regime, numbered as in the generated module: in its plain formulas, and in `brief`."""

    number: int
    mechanism: str
    regime: Regime
    value: sp.Expr
    # The variables that have a formula.
    optimum: list[sp.Basic]
    slopes: list[sp.Basic]
    # Each step as an equation, with the bracket of its unknown if it must be solved for that.
    steps: list[tuple[sp.Basic, Root | None]]
    how: Solving
    brief: Brief

    @property
    def found(self) -> list[sp.Eq]:
        """The optimum in brief, without what its active limits have said."""
        is_said = self.how.active and not self.brief.twin
        return [each for each in self.brief.optimum if not (is_said and each in self.how.active)]


@dataclass(frozen=True)
class MaterialLaw:
    """A yield condition, and the dissipation that follows: each formula with where it holds."""

    name: str
    is_on_surface: bool
    condition: tuple[sp.Basic, ...]
    formulas: tuple[tuple[sp.Expr, sp.Basic], ...]
    # Whether some jumps are not admissible.
    is_restricted: bool


@dataclass(frozen=True)
class FieldSection:
    """A stress field: its stresses by zone, its equilibrium by place, and what keeps it safe."""

    name: str
    stresses: list[tuple[str, list[sp.Basic]]]
    balances: list[tuple[str, sp.Basic]]
    solved: list[sp.Basic]
    limits: tuple[Limit, ...]


@dataclass(frozen=True)
class NamedWork:
    """A row of a work equation. `kind` is "internal", "dead" or "live"."""

    symbol: sp.Symbol
    label: str
    kind: str
    expr: sp.Expr

    @property
    def equation(self) -> sp.Basic:
        return sp.Eq(self.symbol, self.expr, evaluate=False)


@dataclass(frozen=True)
class Movement:
    """How a body moves, as far as its figure and its works do not show it."""

    # In a slab: where it deflects by 1, whether that is upwards, and each panel's gradient.
    peak: Vector = ()
    lifts: bool = False
    slopes: Sequence[tuple[str, Vector]] = ()
    # Of the free blocks, and of the first ray of each free fan.
    velocities: Sequence[tuple[str, Vector]] = ()
    # In a frame.
    kinks: Sequence[Kink] = ()


@dataclass(frozen=True)
class WorkSection:
    """One work equation. `solved` gives the load, and is False if the live load does no work."""

    name: str
    movement: Movement
    works: list[NamedWork]
    balance: sp.Basic
    solved: sp.Basic
    limits: tuple[Limit, ...]
    # None for an arrangement that never governs, which readers are spared.
    table: WorkTable | None = None


@dataclass(frozen=True)
class SectionMoment:
    """How a yield moment follows from its section: the work in a unit turn, and its minimum."""

    symbol: Quantity
    axis: Quantity
    works: list[NamedWork]
    cases: list[Case]

    @property
    def total(self) -> sp.Expr:
        return sp.Add(*(work.expr for work in self.works), evaluate=False)


@dataclass(frozen=True)
class Result:
    """The regimes of the load, and what kind of result they are."""

    kind: Kind
    # Its name, such as "upper bound", and the words for it.
    bound: str
    standing: str
    # "least" or "greatest".
    best: str
    note: str
    cases: list[Case]
    summary: Summary
    unbounded: sp.Basic
    has_dead_load: bool
    resists: bool
    is_convex: bool
    # Whether the loads are known, and the result is the value of another symbol.
    is_turned_round: bool

    @property
    def noun(self) -> str:
        """What the result is called."""
        return "value" if self.is_turned_round else "force" if self.resists else "load"


@dataclass(frozen=True)
class Evidence:
    """How the result was checked. Counts hang on rounding, so files take `opinion_in_print`."""

    peer: str
    points: int
    opinion: str
    opinion_in_print: str


@dataclass(frozen=True)
class Document:
    """A derivation, section by section. The terminal, Markdown and LaTeX all print this."""

    name: str
    title: str
    source: str
    description: str
    notation: Notation
    rows: list[Row]
    # The definition of each group, but for the moments of sections.
    groups: list[sp.Basic]
    # On the inputs. One that the declaration itself states has no reason.
    requirements: list[Limit]
    materials: list[MaterialLaw]
    bending: Bending | None
    fields: list[FieldSection]
    mechanisms: list[WorkSection]
    surfaces: list[Surface]
    result: Result
    evidence: Evidence
    omitted: tuple[Omission, ...]
    # The label and the points of each part that never takes part, and how it misses.
    unmet: dict[tuple[str, tuple[Vector, ...]], str]
    has_steel: bool
    sections: list[SectionMoment]
    # That which a slab has reached, if its membrane action counts.
    deflection: sp.Expr | None
    # The symbols that the engine has named.
    named: tuple[Quantity, ...]

    @property
    def load(self) -> Quantity:
        return self.notation.load

    @property
    def quantities(self) -> list[Quantity]:
        """The declared symbols, and those that the engine has named."""
        return [*self.notation.everything, *self.named]

    @property
    def cancelled(self) -> list[Quantity]:
        return [row.symbol for row in self.rows if row.role == "cancels"]

    @property
    def declared_groups(self) -> list[Quantity]:
        moments = {section.symbol.name for section in self.sections}
        return [group for group in self.notation.groups if group.name not in moments]

    @property
    def definitions(self) -> dict[sp.Symbol, sp.Expr]:
        """What each name stands for, in the tables and in the result."""
        cells = (
            each for section in self.mechanisms if section.table for each in section.table.names
        )
        return {each.lhs: each.rhs for each in (*cells, *self.result.summary.names)}

    @property
    def spared(self) -> list[str]:
        """The names of the arrangements that never govern."""
        return [section.name for section in self.mechanisms if not section.table]

    @property
    def has_hinges(self) -> bool:
        return any(section.movement.kinks for section in self.mechanisms)

    @property
    def slope(self) -> sp.Symbol:
        """The symbol for the slope of a plug's surface."""
        return Plug.slope.plain
