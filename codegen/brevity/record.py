"""The record of a result as it is printed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import sympy as sp

from yieldline.derivations.minimiser.steps import Let, Root

Change = Callable[[sp.Expr], sp.Expr]


def equals(left: sp.Expr, right: sp.Expr | int) -> sp.Eq:
    """An equation that stays as it is written."""
    return sp.Eq(left, right, evaluate=False)


def relations(condition: sp.Basic) -> Iterator[sp.Rel]:
    """Each comparison in a condition."""
    if isinstance(condition, sp.And | sp.Or):
        for part in sorted(condition.args, key=sp.default_sort_key):
            yield from relations(part)
    elif isinstance(condition, sp.Rel):
        yield condition


def map_relations(condition: sp.Basic, change: Callable[[sp.Rel], sp.Basic]) -> sp.Basic:
    """The condition with each comparison changed."""
    if isinstance(condition, sp.And | sp.Or):
        parts = tuple(map_relations(part, change) for part in condition.args)
        return condition if parts == condition.args else condition.func(*parts)
    return change(condition) if isinstance(condition, sp.Rel) else condition


def on_both_sides(change: Change) -> Callable[[sp.Rel], sp.Basic]:
    """What changes the two sides of a comparison, and does not try to decide it."""
    return lambda each: each.func(change(each.lhs), change(each.rhs), evaluate=False)


def stated_step(step: Let | Root) -> tuple[sp.Basic, Root | None]:
    """A step as an equation, with the bracket of its unknown if it must be solved for that."""
    if isinstance(step, Root):
        return equals(step.expr, step.target), step
    return equals(step.symbol, step.expr), None


@dataclass(frozen=True)
class Twin:
    """An earlier regime that says the same, once the two subscripts, if any, are exchanged."""

    number: int
    exchanged: tuple[str, ...]
    has_its_limits: bool


@dataclass(frozen=True)
class Brief:
    """One regime as it is printed. It leaves out what its twin or the whole result says."""

    number: int
    condition: sp.Basic
    steps: tuple[Let | Root, ...]
    # The left side is a variable, or such as its cotangent.
    optimum: tuple[sp.Eq, ...]
    # The left side is the load, with the regime's number if the least of several governs.
    load: sp.Eq
    # Where a load in terms of the optimum is 0 × ∞, and what it is there.
    exceptions: tuple[tuple[sp.Basic, sp.Expr], ...] = ()
    # Those of an iterated regime.
    slopes: tuple[sp.Eq, ...] = ()
    is_iterated: bool = False
    # Whether it holds wherever no other does.
    is_otherwise: bool = False
    twin: Twin | None = None

    @property
    def variables(self) -> set[sp.Symbol]:
        return {x for each in self.optimum for x in each.lhs.free_symbols}

    @property
    def stated_steps(self) -> list[tuple[sp.Basic, Root | None]]:
        return [*map(stated_step, self.steps)]

    def changed(
        self, change: Change, compare: Callable[[sp.Rel], sp.Basic] | None = None
    ) -> "Brief":
        """With each formula changed, and each comparison by `compare` if that is given."""
        compare = compare or on_both_sides(change)
        steps = (
            replace(step, expr=change(step.expr), low=change(step.low), high=change(step.high))
            if isinstance(step, Root)
            else replace(step, expr=change(step.expr))
            for step in self.steps
        )
        return replace(
            self,
            condition=map_relations(self.condition, compare),
            steps=tuple(steps),
            optimum=tuple(equals(each.lhs, change(each.rhs)) for each in self.optimum),
            load=equals(self.load.lhs, change(self.load.rhs)),
            exceptions=tuple((when, change(value)) for when, value in self.exceptions),
            slopes=tuple(map(compare, self.slopes)),
        )


@dataclass(frozen=True)
class Summary:
    """A result as it is printed."""

    briefs: tuple[Brief, ...]
    unbounded: sp.Basic
    # What the engine has named. Each comes after those in its definition.
    names: tuple[sp.Eq, ...] = ()
    # The part of the optimum that is the same in all regimes.
    common: tuple[sp.Eq, ...] = ()
    # p = min(p_1, p_2), if the regimes say only where each is possible.
    least: sp.Eq | None = None

    def changed(
        self, change: Change, compare: Callable[[sp.Rel], sp.Basic] | None = None
    ) -> "Summary":
        """As `Brief.changed`."""
        return replace(
            self,
            briefs=tuple(brief.changed(change, compare) for brief in self.briefs),
            unbounded=map_relations(self.unbounded, compare or on_both_sides(change)),
            names=tuple(equals(each.lhs, change(each.rhs)) for each in self.names),
            common=tuple(equals(each.lhs, change(each.rhs)) for each in self.common),
        )

    @property
    def formulas(self) -> list[sp.Expr]:
        """Everything that `changed` changes."""
        found: list[sp.Expr] = []

        def noted(expr: sp.Expr) -> sp.Expr:
            found.append(expr)
            return expr

        self.changed(noted)
        return found

    @property
    def conditions(self) -> list[sp.Basic]:
        return [*(brief.condition for brief in self.briefs), self.unbounded]

    @property
    def has_limits(self) -> bool:
        return any(brief.condition != sp.true for brief in self.briefs)

    @property
    def exchanges_names(self) -> bool:
        """Whether a twin's exchange of subscripts reaches into the definitions."""
        named = [each.lhs for each in self.names]
        models = (
            self.briefs[b.twin.number - 1] for b in self.briefs if b.twin and b.twin.exchanged
        )
        return any(sp.Tuple(b.condition, *b.optimum).has(*named) for b in models)

    def definitions_for(self, *exprs: sp.Basic) -> list[sp.Eq]:
        """Those of the names that some formulas rest on, in order."""
        used = set(sp.Tuple(*exprs).free_symbols)
        for each in reversed(self.names):
            used |= each.rhs.free_symbols if each.lhs in used else set()
        return [each for each in self.names if each.lhs in used]

    def optimum_in_load(self, brief: Brief) -> list[sp.Eq]:
        """The formulas of the variables in which a regime's load is written."""
        used = sp.Tuple(brief.load.rhs, *self.definitions_for(brief.load.rhs)).free_symbols
        return [each for each in (*brief.optimum, *self.common) if each.lhs.free_symbols & used]

    @property
    def used_by_loads(self) -> list[sp.Eq]:
        """The definitions that the loads in closed form and their limits rest on."""
        closed = (brief for brief in self.briefs if not brief.is_iterated)
        return self.definitions_for(
            *(e for b in closed for e in (b.load, b.condition, *self.optimum_in_load(b)))
        )

    def with_name(self, name: sp.Symbol, meaning: sp.Expr) -> "Summary":
        """With one more definition, in its place."""
        waiting, names = [*self.names, equals(name, meaning)], []
        while waiting:
            others = [each.lhs for each in waiting]
            names.append(next(each for each in waiting if not each.rhs.has(*others)))
            waiting.remove(names[-1])
        return replace(self, names=tuple(names))
