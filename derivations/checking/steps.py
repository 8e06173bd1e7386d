"""The places in a derivation where a printed equation could hold."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from yieldline.derivations.checking.identity import is_proved_zero
from yieldline.derivations.checking.printed import Printed
from yieldline.derivations.checking.states import STRAINS, STRESSES, states_of
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import InputError, suggestion
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Sign,
    all_of,
    closure,
    conjuncts,
    from_sympy,
    map_signs,
    negation,
    substitute,
    symbols_in,
    to_sympy,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition
from yieldline.derivations.logic.plain import by_factors
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.pieces import enclosing_box, smooth_cases
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import Root, constants, inline_steps
from yieldline.derivations.terms.notation import in_plain_symbols, plain_ranges
from yieldline.derivations.terms.records import LeastWork
from yieldline.derivations.work.dissipation import OPENING
from yieldline.derivations.work.equation import WorkEquation

_X = Plug.x.plain
_CURVE = (_X, Plug.r.plain, Plug.slope.plain)
_HAIR = sp.Rational(1, 10**9)


@dataclass(frozen=True)
class Step:
    """One place in a derivation at which a printed equation is tried.

    On `domain`, the printed equation holds if `left` equals `right`.
    """

    left: sp.Expr
    right: sp.Expr
    domain: Domain
    # For the reader: where this step applies, and what the derivation has there.
    where: sp.Basic
    derived: sp.Basic
    # False where the prover would only spend time on the inverse of a transcendental equation.
    can_be_proved: bool = True
    regime: int | None = None


@lru_cache(maxsize=256)
def _inside(ranges: tuple[tuple[sp.Symbol, Range], ...], facts: Condition) -> Domain:
    """Kept, with its samples and proofs, since many equations are tried in the same regimes."""
    box = Domain(dict(ranges)).interior()
    try:
        parts = [part for part in conjuncts(facts) if by_factors(part, box) != ALWAYS]
    except ZeroDivisionError:
        parts = [NEVER]
    return Domain(dict(ranges), all_of(*parts)).interior()


def _numbered(number: int) -> sp.Basic:
    """The limits of a surface's regime hold its steps, so its number stands for them."""
    return sp.Eq(sp.Symbol("regime"), number)


class Steps:
    """Finds the places in a derivation at which a printed equation could hold."""

    def __init__(self, derivation: Derivation, printed: Printed) -> None:
        self.derivation, self.printed = derivation, printed
        self.quantities = derivation.notation.everything
        self.load = derivation.notation.load.plain
        self.given: Point = {s.plain: in_plain_symbols(value) for s, value in printed.given.items()}
        self.ranges = plain_ranges(derivation.notation.parameters)
        self.variables = {x.plain for x in derivation.notation.variables}
        # A result's range may speak of the optimum, which each regime then fills in for itself.
        where = ALWAYS if printed.where is None else from_sympy(in_plain_symbols(printed.where))
        found = {self.load, *self.variables} - self.given.keys()
        late = [c for c in conjuncts(where) if printed.step == "result" and symbols_in(c) & found]
        self.claimed = all_of(*(c for c in conjuncts(where) if c not in late))
        self.claimed_at_optimum = all_of(*late)
        if printed.step == "limit" and symbols_in(where) & found:
            raise InputError(f"`where` of {printed.label} must be in the inputs, as it is a limit.")

    def fixed(self, expr: sp.Basic) -> sp.Basic:
        """In the inputs, with the values that the paper fixes."""
        expr = in_plain_symbols(expr).xreplace(self.derivation.minimum.problem.groups)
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
        facts = all_of(self.derivation.minimum.problem.facts, condition, *limits, self.claimed)
        for _ in range(2):
            facts = substitute(facts, self.given)
        free = {s: span for s, span in box.items() if s not in self.given}
        return _inside(tuple(free.items()), facts)

    def results(self, left: sp.Expr, right: sp.Expr, closed_only: bool = False) -> Iterator[Step]:
        variables = self.variables
        used = in_plain_symbols(sp.Tuple(left, right)).free_symbols
        needed = (used | symbols_in(self.claimed_at_optimum)) & variables
        for number, regime in enumerate(self.derivation.regimes, 1):
            if regime.iteration or not needed <= regime.optimum.keys():
                continue
            if used & {*_CURVE} or regime.steps != constants(regime.steps):
                yield from () if closed_only else self._on_surface(regime, number, left, right)
                continue
            groups = self.derivation.minimum.problem.groups
            known = {self.load: regime.value, **regime.optimum}
            known = {symbol: inline_steps(value, regime.steps) for symbol, value in known.items()}
            condition = inline_steps(regime.condition, regime.steps)
            shown = (
                self.load
                if self.load in used
                else min(used & variables, key=str, default=self.load)
            )
            is_numbered = regime.shape and len(self.derivation.regimes) > 1 and not closed_only
            own = substitute(from_sympy(condition), groups)
            claimed = self._exact(substitute(self.claimed_at_optimum, known), own)
            yield Step(
                self.fixed(in_plain_symbols(left).xreplace(known)),
                self.fixed(in_plain_symbols(right).xreplace(known)),
                self.domain({}, all_of(own, claimed)),
                _numbered(number) if is_numbered else condition,
                sp.Eq(shown, known[shown], evaluate=False),
                regime=number,
            )

    def _exact(self, claimed: Condition, regime: Condition) -> Condition:
        """An optimum may lie on the border of a range, where rounding must not choose its side."""

        def exact(sign: Sign) -> Sign:
            margin = self.fixed(sign.expr)
            is_on_it = is_proved_zero(margin, self.domain({}, regime))
            return Sign(sp.S.Zero if is_on_it else margin, sign.relation)

        return map_signs(claimed, exact)

    def _on_surface(
        self, regime: Regime, number: int, left: sp.Expr, right: sp.Expr
    ) -> Iterator[Step]:
        """A regime's equation gives the depth explicitly, so its unknown takes that one's place."""
        ranges, swap = {} if _X in self.given else {_X: Plug.x.facts.range}, {}
        limits = [from_sympy(regime.condition), self.claimed_at_optimum]
        for root in (step for step in regime.steps if isinstance(step, Root)):
            swap[root.target] = inline_steps(root.expr, regime.steps)
            if root.target not in self.ranges.keys() - self.given or root.expr.has(root.target):
                return
            ranges[root.symbol] = Range(sp.S.Zero, sp.oo)
            limits += [Sign(root.symbol - root.low), Sign(root.high - root.symbol)]
        sides = in_plain_symbols(sp.Tuple(left, right))
        known = {self.load: regime.value, **regime.optimum}
        shown = next((s for s in (self.load, *_CURVE[1:], *known) if sides.has(s)), self.load)
        place, base = {_X: self.given.get(_X, _X)}, self.domain(ranges)

        def explicit(expr: sp.Basic) -> sp.Basic:
            expr = inline_steps(sp.sympify(expr.xreplace(place).xreplace(known)), regime.steps)
            return self.fixed(sp.sympify(expr.xreplace(swap)))

        is_simple = regime.steps == constants(regime.steps)
        stretches = regime.curve if sides.has(*_CURVE) else [(_X, sp.oo)]
        for (radius, bottom), top in zip(stretches, [0, *(b for _, b in stretches)], strict=False):
            curve = {Plug.r.plain: radius, Plug.slope.plain: radius.diff(_X)}
            # A joint belongs to the stretches on both sides of it.
            within = [Sign(_X - top + bottom * _HAIR), Sign(bottom * (1 + _HAIR) - _X)]
            facts = all_of(base.facts, *limits, *(within if bottom != sp.oo else ()))
            # SymPy would spend minutes asking whether each hyperbolic cosine is real.
            with sp.evaluate(is_simple):
                facts = map_signs(facts, lambda sign: Sign(explicit(sign.expr), sign.relation))
                first, second = (explicit(side.xreplace(curve)) for side in sides)
            domain, where = Domain(base.ranges, facts), _numbered(number)
            if domain.where(ALWAYS).any():
                derived = sp.Eq(shown, {**known, **curve}[shown], evaluate=False)
                yield Step(first, second, domain, where, derived, is_simple)

    def equations(self, left: sp.Expr, right: sp.Expr) -> Iterator[Step]:
        used = in_plain_symbols(sp.Tuple(left, right)).free_symbols & self.variables
        for equation in self.derivation.formulation.equations:
            solved = equation.solved
            if equation.plug:
                raise InputError(
                    f"{self.printed.label}: the work equation of a Plug holds an integral. "
                    "Give its integrand, in Plug.r and Plug.slope, to Printed.work."
                )
            if not used <= equation.objective.variables.keys() | solved.keys():
                continue
            value = self.derivation.formulation.sense * equation.objective.expr
            for load, domain, where in self._branches(equation, value):
                known = {**solved, self.load: load}
                sides = [
                    self.fixed(in_plain_symbols(side).xreplace(known)) for side in (left, right)
                ]
                yield Step(
                    sides[0], sides[1], domain, where, sp.Eq(self.load, load, evaluate=False)
                )

    def works(self, labels: tuple[str, ...], formula: sp.Expr) -> Iterator[Step]:
        formula = in_plain_symbols(formula)
        for equation in self._holding(labels):
            total = sp.Add(*(work.expr for work in equation.works if work.label in labels))
            total = self._integrand(equation, total)
            for state, case in self._cases(equation, labels, formula):
                claim = self.fixed(formula.xreplace(state))
                for work, domain, where in self._branches(equation, total, case):
                    derived = sp.Eq(sp.Symbol("W"), work, evaluate=False)
                    yield Step(self.fixed(work), claim, domain, where, derived)

    def states(self, left: sp.Expr, right: sp.Expr) -> Iterator[Step]:
        labels, sides = (self.printed.part,), in_plain_symbols(sp.Tuple(left, right))
        if not self._of_state(sides):
            raise InputError(
                f"{self.printed.label} holds none of Printed.stresses and Printed.strains, so it "
                "says nothing of the part. Use Printed.equation."
            )
        shown = min(self._of_state(sides[0]) or self._of_state(sides), key=str)
        for equation in self._holding(labels):
            for state, case in self._cases(equation, labels, sides):
                first, second = (self.fixed(side.xreplace(state)) for side in sides)
                derived = sp.Eq(shown, state[shown], evaluate=False)
                for _, domain, where in self._branches(equation, sp.S.Zero, case):
                    yield Step(first, second, domain, where, derived)

    def _of_state(self, expr: sp.Basic) -> set[sp.Symbol]:
        """The stresses and strains in it. A name that the mechanism declares keeps its meaning."""
        declared = {self.load, *self.ranges, *self.variables}
        return expr.free_symbols & {*STRESSES, *STRAINS} - declared

    def _cases(
        self, equation: WorkEquation, labels: tuple[str, ...], expr: sp.Basic
    ) -> list[tuple[Point, Condition]]:
        used = self._of_state(expr)
        if not used:
            return [({}, ALWAYS)]
        if len(labels) > 1:
            raise InputError(f"{self.printed.label} holds a stress or strain. Name only one part.")
        inputs = Domain(self.ranges, self.derivation.minimum.problem.facts)
        cases = states_of(equation, labels[0], used, inputs)
        return [({symbol: state[symbol] for symbol in used}, when) for state, when in cases]

    def _holding(self, labels: tuple[str, ...]) -> list[WorkEquation]:
        """The work equations that have all of these parts."""
        equations = self.derivation.formulation.equations
        known = list(dict.fromkeys(work.label for each in equations for work in each.works))
        for label in labels:
            if label not in known:
                raise InputError(
                    f"{self.printed.label}: no part is labelled '{label}'."
                    + suggestion(label, known)
                )
        return [each for each in equations if {*labels} <= {work.label for work in each.works}]

    def _integrand(self, equation: WorkEquation, total: sp.Expr) -> sp.Expr:
        """The work of a surface of revolution is compared for each unit of its depth."""
        if not (equation.plug and total.has(LeastWork)):
            return total
        size = sp.sqrt(1 + Plug.slope.plain**2)
        sine = {OPENING: Plug.slope.plain / size}
        law = self.derivation.formulation.dissipations[equation.plug.material]
        cases = [(w.xreplace(sine), to_sympy(substitute(when, sine))) for w, when in law.branches]
        return total.replace(
            LeastWork, lambda *_: 2 * sp.pi * Plug.r.plain * size * sp.Piecewise(*cases)
        )

    def _branches(
        self, equation: WorkEquation, expr: sp.Expr, condition: Condition = ALWAYS
    ) -> Iterator[tuple[sp.Expr, Domain, sp.Basic]]:
        objective = equation.objective
        ranges = {**objective.variables, **plain_ranges([self.derivation.notation.load])}
        ranges |= plain_ranges([Plug.r, Plug.slope] if equation.plug else [])
        whole = Domain({**ranges, **self.ranges}, self.derivation.minimum.problem.facts)
        for branch, case in smooth_cases(expr, ALWAYS, whole.extended_by({}, objective.constraint)):
            own = (part for part in conjuncts(condition) if whole.possible(negation(part)))
            when = closure(all_of(*case, *own))
            yield (
                branch,
                self.domain(ranges, all_of(objective.constraint, when)),
                readable_condition(when, whole),
            )
