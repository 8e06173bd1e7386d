"""Compare a printed equation with the derivation, and give one of four verdicts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import mpmath
import sympy as sp

from yieldline.derivations.algebra.numeric import at_precision
from yieldline.derivations.checking.examples import Sample, realistic_samples, samples
from yieldline.derivations.checking.identity import is_proved_zero
from yieldline.derivations.checking.printed import Printed
from yieldline.derivations.checking.steps import Step, Steps
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    any_of,
    conjuncts,
    from_sympy,
    signs,
    symbols_in,
)
from yieldline.derivations.logic.plain import by_factors, has_room, outside
from yieldline.derivations.terms.notation import in_plain_symbols

Verdict = Literal["proved", "agrees", "differs", "not derivable"]
_DIGITS = 25


@dataclass(frozen=True)
class Finding:
    """The verdict on one printed equation, with its evidence."""

    printed: Printed
    verdict: Verdict
    # Where the equation holds, or where the counter-example lies.
    where: sp.Basic = sp.true
    derived: sp.Basic | None = None
    counter_example: Mapping[str, float] = field(default_factory=dict)
    remark: str = ""
    # Why this finding fails the check, if it does.
    failure: str = ""
    # Which of the candidate steps this is about.
    step: int | None = None
    # The numbers of the regimes in which it holds.
    regimes: tuple[int, ...] = ()


def judge_printed(derivation: Derivation, printed: Printed) -> Finding:
    """Compare one printed equation with a derivation."""
    if printed.step == "none":
        return Finding(printed, "not derivable", remark=printed.subject)
    _check_symbols(derivation, printed)
    steps = Steps(derivation, printed)
    with mpmath.workdps(2 * _DIGITS + 10):
        found = _judged(steps, printed.claim)
        if printed.correction is None:
            return (
                replace(found, failure="no correction is recorded")
                if found.verdict == "differs"
                else found
            )
        corrected = _judged(steps, printed.correction)
        if found.verdict != "differs":
            return replace(found, failure="a correction is recorded, but the equation holds")
        if corrected.verdict == "differs":
            return replace(found, failure="the recorded correction differs too")
        # The correction tells which step the paper meant.
        return _judged(steps, printed.claim, corrected.step)


def _check_symbols(derivation: Derivation, printed: Printed) -> None:
    notation = derivation.notation
    fixable = {*notation.parameters, *notation.variables}
    curve = [Plug.r, Plug.slope] if any(e.plug for e in derivation.formulation.equations) else []
    fixable |= {Plug.x} if curve else set()
    parts = [
        printed.subject,
        printed.claim,
        printed.where,
        printed.within,
        printed.correction,
        *printed.given.values(),
    ]
    used = sp.Tuple(*(part for part in parts if isinstance(part, sp.Basic)))
    known = {symbol.plain for symbol in (*fixable, *curve, notation.load)}
    if printed.step in ("state", "work"):
        options = (printed.where, printed.within, *printed.given.values())
        in_options = in_plain_symbols(sp.Tuple(*(o for o in options if o is not None))).free_symbols
        known |= {symbol.plain for symbol in (*Printed.stresses, *Printed.strains)} - in_options
    faults = [
        f"{printed.label} uses {symbol}, which the mechanism does not. Use its own symbols."
        for symbol in sorted(in_plain_symbols(used).free_symbols - known, key=str)
    ]
    faults += [
        f"{printed.label} fixes {symbol}. `given` takes inputs and variables of the mechanism."
        for symbol in printed.given
        if symbol not in fixable
    ]
    if faults:
        raise InputError(*faults)


def _judged(steps: Steps, claim: sp.Basic, meant: int | None = None) -> Finding:
    printed = steps.printed
    if printed.step == "limit":
        return _limit(steps, claim)
    method = {
        "result": steps.results,
        "equation": steps.equations,
        "work": steps.works,
        "state": steps.states,
    }[printed.step]
    candidates = list(method(printed.subject, claim))
    chosen = candidates if meant is None else candidates[meant : meant + 1]
    found = _best(printed, chosen, _rounding(steps), steps.quantities)
    same = (n for n, c in enumerate(candidates) if c.derived is found.derived)
    return replace(found, step=next(same, None))


def _best(
    printed: Printed,
    candidates: list[Step],
    within: sp.Expr | None,
    quantities: Sequence[Quantity] = (),
) -> Finding:
    compared = [(step, _misses(step, within)) for step in candidates if step.domain.possible()]
    compared = [(step, misses) for step, misses in compared if misses]
    if not compared:
        if printed.step == "result" and not candidates:
            return Finding(printed, "not derivable", remark="the minimum has no closed form")
        narrows = "`given` leaves" if printed.where is None else "`given` and `where` leave"
        raise InputError(f"{printed.label}: {narrows} no admissible case. Check its values.")
    holding = [step for step, misses in compared if all(miss <= 1 for miss, _ in misses)]
    proved = [s for s in holding if s.can_be_proved and is_proved_zero(s.left - s.right, s.domain)]
    if printed.where is not None and len(holding) < len(compared):
        compared = [pair for pair in compared if pair[0] not in holding]
    elif holding:
        # A proof in a special case does not speak for the regimes that have an equation.
        proved *= all(step.can_be_proved for step in holding)
        # Nor does a proof in one regime speak for the rest of a claimed range.
        proved *= printed.where is None or len(proved) == len(holding)
        shown = sorted(proved or holding, key=lambda step: step.can_be_proved)
        remark = "" if proved else "to the printed rounding" if within else f"to {_DIGITS} digits"
        where = sp.true if len(shown) == len(compared) > 1 else sp.Or(*(s.where for s in shown))
        verdict: Verdict = "proved" if proved else "agrees"
        regimes = tuple(step.regime for step in shown if step.regime)
        return Finding(printed, verdict, where, shown[0].derived, remark=remark, regimes=regimes)
    step, misses = min(compared, key=lambda pair: sorted(m for m, _ in pair[1])[len(pair[1]) // 2])
    misses = [*_misses(step, within, realistic_samples(step.domain, quantities)), *misses]
    point = min((pair for pair in misses if pair[0] > 1), key=lambda p: _obscurity(step, *p))[1]
    sides = [float(at_precision(side, point)) for side in (step.right, step.left)]
    remark = "the formula gives {:.6g}, the derivation {:.6g}".format(*sides)
    used = (step.left - step.right).free_symbols | step.left.free_symbols
    example = {s.name.lstrip("_"): float(v) for s, v in point.items() if s in used}
    return Finding(printed, "differs", step.where, step.derived, example, remark)


def _obscurity(step: Step, miss: Any, point: Sample) -> tuple[bool, bool]:
    """A counter-example is better if both sides are real, and differ in the digits shown."""
    left, right = (at_precision(side, point) for side in (step.left, step.right))
    return miss == mpmath.inf, not abs(left - right) > 1e-3 * abs(left)


def _misses(
    step: Step, within: sp.Expr | None, points: Iterable[Sample] | None = None
) -> list[tuple[Any, dict[sp.Symbol, float]]]:
    """At each sample, the difference as a multiple of what is allowed."""
    found = []
    for point in samples(step.domain) if points is None else points:
        left, right = at_precision(step.left, point), at_precision(step.right, point)
        allowed = mpmath.mpf(10) ** -_DIGITS * (abs(left) + abs(right)) + mpmath.mpf(10) ** (
            -2 * _DIGITS
        )
        miss = abs(left - right) / (allowed + (abs(at_precision(within, point)) if within else 0))
        found.append((mpmath.inf if mpmath.isnan(miss) else miss, point))
    return found


def _limit(steps: Steps, claim: sp.Basic) -> Finding:
    """Each printed inequality must be one of the regime's limits."""
    printed = steps.printed
    # `where` narrows the comparison of limits, which other regimes then lie beyond.
    candidates = list(steps.results(steps.load, printed.subject, True))
    regime = replace(_best(replace(printed, where=None), candidates, None), printed=printed)
    if regime.verdict not in ("proved", "agrees"):
        return replace(regime, remark="no regime has the formula that this limit belongs to")
    domain = steps.domain({})
    limits = [Sign(steps.fixed(sign.expr)) for sign in signs(from_sympy(regime.where))]
    # A limit that the fixed values make idle bounds nothing, and would match any idle claim.
    limits = [limit for limit in limits if has_room(domain, by_factors(outside(limit), domain))]
    # Nor does an alternative that only names a border of the regime, and has no room in it.
    whole = [c for c in conjuncts(from_sympy(regime.where)) if isinstance(c, Sign)]
    within_it = [by_factors(Sign(steps.fixed(sign.expr)), domain) for sign in whole]
    limits = [s for s in limits if has_room(domain, by_factors(s, domain), *within_it)]
    verdict: Verdict = "proved"
    for part in conjuncts(from_sympy(claim)):
        if not isinstance(part, Sign):
            raise InputError(f"{printed.label} is no inequality. Join several with `&`.")
        mine = Sign(_in_regime(steps, part.expr, regime))
        gaps = [by_factors(_disagreement(mine, limit), domain) for limit in limits]
        if any(not has_room(domain, gap) for gap in gaps):
            continue
        within = _rounding(steps)
        margins = [Step(limit.expr, mine.expr, domain, sp.true, sp.true) for limit in limits]
        if within and any(all(miss <= 1 for miss, _ in _misses(s, within)) for s in margins):
            verdict = "agrees"
            continue
        nearest = min(gaps, key=lambda gap: domain.where(gap).sum(), default=outside(mine))
        examples = samples(domain, nearest)
        if not examples:
            verdict = "agrees"
            continue
        point = next(realistic_samples(domain, steps.quantities, nearest), examples[0])
        example = {s.name: v for s, v in point.items() if s in symbols_in(nearest)}
        remark = "the printed limit and the derived one put this point on different sides"
        return Finding(printed, "differs", sp.true, regime.where, example, remark)
    remark = (
        ""
        if verdict == "proved"
        else "to the printed rounding"
        if printed.within
        else "at every sample"
    )
    return Finding(printed, verdict, regime.where, regime.where, remark=remark)


def _in_regime(steps: Steps, expr: sp.Expr, regime: Finding) -> sp.Expr:
    """In the inputs, with each variable at its optimum in the regime."""
    if not steps.fixed(expr).has(steps.load, *steps.variables):
        return steps.fixed(expr)
    for step in steps.results(expr, sp.S.Zero, True):
        if step.regime in regime.regimes:
            return step.left
    raise InputError(f"{steps.printed.label} uses a variable that its regime does not have.")


def _rounding(steps: Steps) -> sp.Expr | None:
    within = steps.printed.within
    return None if within is None else steps.fixed(within)


def _disagreement(first: Sign, second: Sign) -> Condition:
    return any_of(all_of(first, outside(second)), all_of(outside(first), second))
