"""The record of a program, which each output language prints."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import sympy as sp

from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.steps import Let, Root, constants
from yieldline.derivations.precision.cancellation import GuardedFormula


@dataclass(frozen=True)
class Input:
    """An argument of the program. One that cancels is checked, but changes no result."""

    name: str
    default: float | None = None
    cancels: bool = False


@dataclass(frozen=True)
class Check:
    """A condition on the inputs. A fault shows the values of `symbols`.

    Its `words` follow the first of those, or else the `requirement` if it stems from one.
    """

    condition: sp.Basic
    symbols: tuple[sp.Symbol, ...] = ()
    words: str = ""
    requirement: sp.Basic | None = None


@dataclass(frozen=True)
class Formula(GuardedFormula):
    """`usual` is the derivation's own form. Where `quick` differs, that is against rounding."""

    usual: sp.Expr


@dataclass(frozen=True)
class Search:
    """Find the unknowns in a `box` that make `value` least where no margin is negative."""

    box: Ranges
    # What else the expressions hold, besides the regime's steps.
    inputs: tuple[sp.Symbol, ...]
    value: sp.Expr
    margins: tuple[sp.Expr, ...]
    # Under 0 the gradient of the value, and under n that of the nth margin and then the margin.
    slopes: Mapping[int, tuple[sp.Expr, ...]]
    # The sets of margins that can be zero together.
    faces: tuple[tuple[int, ...], ...]
    # Whether the whole box is searched, besides those faces.
    is_thorough: bool
    # For each unknown, how large it is likely to be.
    sizes: list[list[sp.Expr]]


@dataclass(frozen=True)
class Branch:
    """A regime. `least` is its load, or minus that where the greatest load is sought."""

    number: int
    applies: sp.Basic
    least: Formula
    # A variable that the regime's mechanism does not have is NaN.
    optimum: Mapping[sp.Symbol, Formula] = field(default_factory=dict)
    steps: tuple[Let | Root, ...] = ()
    search: Search | None = None
    # Of its mechanism and its shape.
    names: tuple[str, ...] = ()

    @property
    def own_steps(self) -> tuple[Let | Root, ...]:
        """Without the constants, which all regimes share."""
        return tuple(step for step in self.steps if step not in constants(self.steps))

    @property
    def is_formula(self) -> bool:
        """Whether it needs no iteration."""
        return not (self.search or self.own_steps)

    def clauses(self) -> tuple[list[sp.Basic], list[sp.Basic]]:
        """What it needs to apply: those that can be tested before its steps, and the others."""
        own = {step.symbol for step in self.own_steps}
        clauses = sorted((c for c in sp.And.make_args(self.applies) if c != sp.true), key=str)
        early = [clause for clause in clauses if not clause.free_symbols & own]
        return early, [clause for clause in clauses if clause not in early]


@dataclass(frozen=True)
class Program:
    """Check the inputs, work out what is shared, and take the least regime that applies."""

    inputs: tuple[Input, ...]
    checks: tuple[Check, ...]
    regimes: tuple[Branch, ...]
    # Whether the load is minus that least, and whether a negative one means failure.
    is_greatest: bool
    has_dead_load: bool
    groups: tuple[Let, ...] = ()
    # Where the least is minus infinity.
    unbounded: sp.Basic = sp.false
    # Whether each regime applies only where it governs, and so also whether `unbounded` excludes
    # them all.
    is_closed: bool = True
    # Whether a regime that is lost to rounding at its limit would leave a higher one in its place.
    overlaps: bool = False
    load: str = "load"
    variables: tuple[sp.Symbol, ...] = ()
    # The declared symbols, which say in what order factors are written.
    quantities: tuple[Quantity, ...] = ()

    @property
    def constants(self) -> list[Let]:
        return list(dict.fromkeys(let for each in self.regimes for let in constants(each.steps)))

    @property
    def is_formulas(self) -> bool:
        """Whether formulas alone decide, so that any language with arithmetic can print it."""
        is_each = all(regime.is_formula for regime in self.regimes)
        return self.is_closed and is_each and not (self.overlaps and len(self.regimes) > 1)

    @property
    def beyond_bounds(self) -> sp.Basic:
        """`unbounded` written as "not at most", so that leeway forgives rounding at its limits."""
        strict = self.unbounded.atoms(sp.Lt, sp.Gt)
        beyond = {r: sp.Not(sp.Le(r.gts, r.lts, evaluate=False), evaluate=False) for r in strict}
        return self.unbounded.xreplace(beyond)

    @property
    def names(self) -> list[str]:
        """Those that are taken."""
        steps = [step.symbol for regime in self.regimes for step in regime.steps]
        return [symbol.name for symbol in (*self.quantities, *steps)]

    def shared_for(self, exprs: Iterable[sp.Basic]) -> list[Let]:
        """The groups and the constants that some expressions rest on, in order."""
        return lets_for(exprs, [*self.groups, *self.constants])


def lets_for(exprs: Iterable[sp.Basic], lets: Sequence[Let]) -> list[Let]:
    """Those of some assignments that the expressions need."""
    needed = set(sp.Tuple(*exprs).free_symbols)
    for let in reversed(lets):
        needed |= let.expr.free_symbols if let.symbol in needed else set()
    return [let for let in lets if let.symbol in needed]
