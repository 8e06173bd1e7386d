"""Prove with Z3 that a condition cannot hold.

The translation only ever weakens a condition (an exponential becomes any positive number), so
"impossible" is a proof, while a point that Z3 offers is only a suggestion.
"""

import math
import time
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import sympy as sp
import z3

from yieldline.derivations.algebra.ring import Poly, Ring
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC
from yieldline.derivations.errors import BackstopWarning, warn
from yieldline.derivations.logic.angles import consequence, is_linear, without_inverses
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    AllOf,
    Condition,
    Sign,
    all_of,
    map_signs,
    signs,
    symbols_in,
)
from yieldline.derivations.logic.ranges import ROUNDING, Range, Ranges, bounds, in_dependency_order

# Effort is counted in Z3's own steps, so that results do not depend on the machine's speed.
# The order of the variables matters greatly, so a few are tried.
_ATTEMPTS: tuple[tuple[int, dict[str, int]], ...] = (
    (1_200_000, {}),
    (600_000, {"variable_ordering_strategy": 1}),
    (400_000, {"shuffle_vars": True, "seed": 7}),
)
_BRIEF_ATTEMPT: tuple[tuple[int, dict[str, int]], ...] = ((20_000, {}),)
# Of processor time, for one attempt: some of Z3's steps are very long.
_BACKSTOP_SECONDS = 4.0
_FACTORS: dict[tuple[int, str], Any] = {}


@dataclass(frozen=True)
class Answer:
    impossible: bool
    suggestion: dict[sp.Symbol, float] | None = None


@cache
def _context() -> z3.Context:
    return z3.Context()


def reset_prover() -> None:
    """Start Z3 afresh, so that one derivation cannot sway the search of the next."""
    _context.cache_clear()
    _decided.cache_clear()
    _FACTORS.clear()


def decide(condition: Condition, ranges: Ranges) -> Answer:
    """Try to prove that a condition cannot hold, or else suggest a point where it does.

    `condition` must include the limits of its symbols; `ranges` only bounds the angles.
    """
    used = symbols_in(condition)
    for symbol in reversed(in_dependency_order(ranges)):
        used |= ranges[symbol].symbols if symbol in used else set()
    return _decided(condition, tuple(pair for pair in ranges.items() if pair[0] in used))


@lru_cache(maxsize=8192)
def _decided(condition: Condition, spans: tuple[tuple[sp.Symbol, Range], ...]) -> Answer:
    ranges = dict(spans)
    try:
        condition = _algebraic(condition, ranges)
        if condition in (ALWAYS, NEVER):
            return Answer(condition == NEVER)
        translation = _Translation(condition, ranges)
    except ZeroDivisionError:
        return Answer(False)
    for steps, ordering in _BRIEF_ATTEMPT if translation.is_vague else _ATTEMPTS:
        outcome, seconds = None, 1.25 * _BACKSTOP_SECONDS
        while outcome is None:
            context = _context()
            search = z3.With(z3.Tactic("qfnra-nlsat", context), ctx=context, **ordering).solver()
            search.set(rlimit=steps, timeout=math.ceil(1000 * seconds))
            search.from_string(translation.text)
            outcome = _checked(search, seconds)
            seconds *= 2
        if outcome == z3.unsat:
            return Answer(True)
        if outcome == z3.sat:
            return Answer(False, translation.point(search.model()))
    return Answer(False)


def _checked(search: z3.Solver, seconds: float) -> z3.CheckSatResult | None:
    """Z3's own timer reads the wall clock. None if it rang only because the machine is busy."""
    wall, processor = time.perf_counter(), time.thread_time()
    outcome = search.check()
    if time.thread_time() - processor > _BACKSTOP_SECONDS:
        warn(
            BackstopWarning(
                f"An attempt at a proof was stopped after {_BACKSTOP_SECONDS:g} s of processor "
                "time. The load is not affected, but a faster machine may write its regimes "
                "more briefly."
            )
        )
        # Even if it has an answer, which it got only because the timer was set late.
        return z3.unknown
    has_rung = outcome == z3.unknown and time.perf_counter() - wall > 0.9 * seconds
    return None if has_rung else outcome


def _algebraic(condition: Condition, ranges: Ranges) -> Condition:
    condition = map_signs(condition, lambda sign: without_inverses(sign, ranges))
    exprs = [sign.expr for sign in signs(condition)]
    calls = {call for expr in exprs for call in expr.atoms(*TRIGONOMETRIC)}
    angles = {s for call in calls if is_linear(call.args[0]) for s in call.free_symbols}
    hidden = {call: sp.Dummy() for call in calls}
    bare = {s for e in exprs if not is_linear(e) for s in e.xreplace(hidden).free_symbols}

    def restated(sign: Sign) -> Condition:
        symbols = sign.expr.free_symbols
        if not (is_linear(sign.expr) and symbols & angles):
            return sign
        if len(symbols) == 1 and not symbols & bare and _within_one_turn(min(symbols), ranges):
            return consequence(sign, ranges)
        return all_of(consequence(sign, ranges), sign if symbols - (angles - bare) else ALWAYS)

    return map_signs(condition, restated)


def _within_one_turn(angle: sp.Expr, ranges: Ranges) -> bool:
    low, high = bounds(angle, ranges)
    return -math.pi + ROUNDING < low and high < math.pi - ROUNDING


class _Translation:
    """A condition in SMT-LIB. An angle is its half-angle tangent where that stays finite."""

    def __init__(self, condition: Condition, ranges: Ranges) -> None:
        exprs = list(dict.fromkeys(sign.expr for sign in signs(condition)))
        self.ranges = ranges
        self.ring = ring = Ring(*exprs)
        self.halved = [base for base in ring.angles if _within_one_turn(base, ranges)]
        lows = {i: bounds(m, ranges)[0] for i, m in enumerate(ring.meanings) if m.is_Symbol}
        lows |= {ring.angles[base][0]: bounds(base, ranges)[0] for base in self.halved}
        self.not_negative = {index for index, low in lows.items() if low >= 0}
        self.quotients = dict(zip(exprs, ring.quotients, strict=True))
        names = "".join(f"(declare-const g{i} Real)" for i in range(len(ring.meanings)))
        statements = [*self._definitions(), self._condition(condition)]
        self.text = names + "".join(f"(assert {statement})" for statement in statements)

    @property
    def is_vague(self) -> bool:
        """With an exponential and a fixed angle only enclosed, Z3 is slow and seldom succeeds."""
        grows = any(isinstance(m, sp.exp) and not m.is_number for m in self.ring.meanings)
        return grows and any(base.is_number for base in self.ring.angles)

    def _definitions(self) -> list[str]:
        ring = self.ring
        found = [f"(>= g{index} 0)" for index in sorted(self.not_negative)]
        defined = {root.index for root in ring.roots}
        for root in ring.roots:
            gen = ring.gens[root.index]
            relation = self._compare(self._in_tangents(gen**root.degree - root.radicand), "=")
            sign = self._compare(self._in_tangents(gen * root.scale), ">=")
            # A root that is not real must not rule out the alternatives that do without it.
            unreal = self._in_tangents(root.radicand * root.scale**root.degree)
            found += [f"(or {relation} {self._compare(unreal, '<')})", sign]
        for base, (s, c) in ring.angles.items():
            defined |= {s, c}
            if base not in self.halved:
                found.append(f"(= (+ (* g{s} g{s}) (* g{c} g{c})) 1)")
            if base.is_number and base in self.halved:
                found += _enclosure(s, *[math.tan(float(base) / 2)] * 2)
            elif base.is_number:
                found += _enclosure(s, *[math.sin(float(base))] * 2)
                found += _enclosure(c, *[math.cos(float(base))] * 2)
        for index, meaning in enumerate(ring.meanings):
            if index not in defined and not meaning.is_Symbol:
                found += _enclosure(index, *bounds(meaning, self.ranges))
                found += [f"(> g{index} 0)"] if isinstance(meaning, sp.exp) else []
        return found

    def _condition(self, condition: Condition) -> str:
        if isinstance(condition, Sign):
            top, bottom = map(self._in_tangents, self.quotients[condition.expr])
            shared = top.gcd(bottom)
            if condition.relation == "==":
                return self._compare(top / shared, "=")
            return self._compare((top / shared) * (bottom / shared), condition.relation)
        word = "and true" if isinstance(condition, AllOf) else "or false"
        return f"({word} {' '.join(map(self._condition, condition.parts))})"

    def _in_tangents(self, poly: Poly) -> Poly:
        for base in self.halved:
            poly = self.ring.in_half_tangent(poly, base)
        return poly

    def _is_positive(self, poly: Poly) -> bool:
        """Whether a constant plus terms that are never negative: such factors only slow Z3."""
        terms = list(poly.terms())
        odd = {index for powers, _ in terms for index, power in enumerate(powers) if power % 2}
        has_constant = not any(terms[-1][0])
        return has_constant and odd <= self.not_negative and all(k > 0 for _, k in terms)

    def _compare(self, poly: Poly, relation: str) -> str:
        number, parts = _factored(poly)
        parts = [(part, power) for part, power in parts if not self._is_positive(part)]
        zero = f"(or false {' '.join(f'(= {_polynomial(part)} 0)' for part, _ in parts)})"
        if number == 0:
            return "true" if "=" in relation else "false"
        if relation == "=":
            return zero
        # The sign of a product, from the signs of its factors: Z3 is far quicker with these.
        wanted = "true" if (number > 0) == relation.startswith(">") else "false"
        flips = [f"(< {_polynomial(part)} 0)" for part, power in parts if power % 2]
        sign = f"(xor false {wanted} {' '.join(flips)})"
        return f"(or {zero} {sign})" if "=" in relation else f"(and (not {zero}) {sign})"

    def point(self, model: z3.ModelRef) -> dict[sp.Symbol, float]:
        numbers = dict.fromkeys(range(len(self.ring.meanings)), 0.0)
        for name in model.decls():
            if name.name().startswith("g") and name.arity() == 0:
                value = model[name]
                value = value.approx(20) if z3.is_algebraic_value(value) else value
                numbers[int(name.name()[1:])] = float(value.as_fraction())
        point = {m: numbers[i] for i, m in enumerate(self.ring.meanings) if m.is_Symbol}
        for base, (s, c) in self.ring.angles.items():
            multiple, symbol = base.as_coeff_Mul()
            if base in self.halved:
                angle = 2 * math.atan(numbers[s])
            else:
                low = max(bounds(base, self.ranges)[0], -100.0)
                angle = low + (math.atan2(numbers[s], numbers[c]) - low) % math.tau
            if symbol.is_Symbol:
                point[symbol] = angle / float(multiple)
        return point


def _factored(poly: Poly) -> tuple[Any, list[tuple[Poly, int]]]:
    """The same facts come with every question, so their factors are kept."""
    key = (poly.context().nvars(), str(poly))
    if key not in _FACTORS:
        _FACTORS[key] = poly.factor()
    return _FACTORS[key]


def _number(top: int, bottom: int) -> str:
    text = f"(/ {abs(top)} {bottom})"
    return f"(- {text})" if top < 0 else text


def _polynomial(poly: Poly) -> str:
    terms = []
    for powers, number in poly.terms():
        gens = "".join([f" g{index}" * int(power) for index, power in enumerate(powers) if power])
        terms.append(f"(* 1 {_number(int(number.p), int(number.q))}{gens})")
    return f"(+ 0 {' '.join(terms)})"


def _enclosure(index: int, low: float, high: float) -> list[str]:
    """Rational bounds a little outside the floating-point ones."""
    found = []
    for end, relation, outward in ((low, ">=", -1), (high, "<=", 1)):
        if math.isfinite(end):
            steps = round(end * 10**9) + outward * math.ceil(1 + abs(end) * 1e-3)
            found.append(f"({relation} g{index} {_number(steps, 10**9)})")
    return found
