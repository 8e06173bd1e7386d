"""The places in a derivation where a printed equation could hold."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.checking.printed import Printed
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import InputError, suggestion
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    all_of,
    closure,
    conjuncts,
    from_sympy,
    substituted,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable
from yieldline.derivations.logic.plain import by_factors
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.pieces import enclosing_box, smooth_cases
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.work.equation import WorkEquation
from yieldline.derivations.work.notation import expanded, plain_ranges


@dataclass(frozen=True)
class Step:
    """On `domain`, the printed equation holds if `left` equals `right`."""

    left: sp.Expr
    right: sp.Expr
    domain: Domain
    # For the reader: where this step applies, and what the derivation has there.
    where: sp.Basic
    derived: sp.Basic


class Steps:
    def __init__(self, derivation: Derivation, printed: Printed) -> None:
        self.derivation, self.printed = derivation, printed
        self.load = derivation.notation.load.plain
        self.given: Point = {s.plain: expanded(value) for s, value in printed._given.items()}
        self.ranges = plain_ranges(derivation.notation.parameters)

    def fixed(self, expr: sp.Basic) -> sp.Basic:
        """In the inputs, with the values that the paper fixes."""
        expr = expanded(expr).xreplace(self.derivation.minimum.problem.groups)
        for _ in range(2):
            expr = sp.sympify(expr.xreplace(self.given))
        return expr

    def domain(self, ranges: Ranges, condition: Condition = ALWAYS) -> Domain:
        """The inside of what the fixed values leave of the ranges and the condition."""
        ranges = {**self.ranges, **ranges}
        # A fixed value may hold a symbol whose range holds the fixed one, so ranges are untied.
        box = enclosing_box(ranges, Domain({}))
        tied = [s for s in ranges if s in self.given or ranges[s].symbols]
        limits = [limit for s in tied for limit in ranges[s].limits(s)]
        facts = all_of(self.derivation.minimum.problem.facts, condition, *limits)
        if self.printed._where is not None:
            facts = all_of(facts, from_sympy(expanded(self.printed._where)))
        for _ in range(2):
            facts = substituted(facts, self.given)
        free = {s: span for s, span in box.items() if s not in self.given}
        try:
            parts = [p for p in conjuncts(facts) if by_factors(p, Domain(free).opened()) != ALWAYS]
        except ZeroDivisionError:
            parts = [NEVER]
        return Domain(free, all_of(*parts)).opened()

    def results(self, left: sp.Expr, right: sp.Expr) -> Iterator[Step]:
        variables = {x.plain for x in self.derivation.notation.variables}
        used = expanded(sp.Tuple(left, right)).free_symbols
        for regime in self.derivation.regimes:
            if regime.iteration or not used & variables <= regime.optimum.keys():
                continue
            groups = self.derivation.minimum.problem.groups
            known = {self.load: regime.value, **regime.optimum}
            shown = (
                self.load
                if self.load in used
                else min(used & variables, key=str, default=self.load)
            )
            yield Step(
                self.fixed(expanded(left).xreplace(known)),
                self.fixed(expanded(right).xreplace(known)),
                self.domain({}, substituted(from_sympy(regime.condition), groups)),
                regime.condition,
                sp.Eq(shown, known[shown], evaluate=False),
            )

    def equations(self, left: sp.Expr, right: sp.Expr) -> Iterator[Step]:
        for equation in self.derivation.formulation.equations:
            for load, domain, where in self._branches(equation, equation.objective.expr):
                sides = [
                    self.fixed(expanded(side).xreplace({self.load: load})) for side in (left, right)
                ]
                yield Step(
                    sides[0], sides[1], domain, where, sp.Eq(self.load, load, evaluate=False)
                )

    def works(self, labels: tuple[str, ...], formula: sp.Expr) -> Iterator[Step]:
        equations = self.derivation.formulation.equations
        known = list(dict.fromkeys(work.label for each in equations for work in each.works))
        for label in labels:
            if label not in known:
                raise InputError(
                    f"{self.printed.label}: no part is labelled '{label}'."
                    + suggestion(label, known)
                )
        for equation in equations:
            if {*labels} <= {work.label for work in equation.works}:
                total = sp.Add(*(work.expr for work in equation.works if work.label in labels))
                for work, domain, where in self._branches(equation, total):
                    derived = sp.Eq(sp.Symbol("W"), work, evaluate=False)
                    yield Step(self.fixed(work), self.fixed(formula), domain, where, derived)

    def _branches(
        self, equation: WorkEquation, expr: sp.Expr
    ) -> Iterator[tuple[sp.Expr, Domain, sp.Basic]]:
        objective = equation.objective
        ranges = {**objective.variables, **plain_ranges([self.derivation.notation.load])}
        whole = Domain({**ranges, **self.ranges}, self.derivation.minimum.problem.facts)
        for branch, case in smooth_cases(expr, ALWAYS, whole.extended({}, objective.constraint)):
            when = closure(all_of(*case))
            yield (
                branch,
                self.domain(ranges, all_of(objective.constraint, when)),
                readable(when, whole),
            )
