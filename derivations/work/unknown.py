"""Solve a work equation for a symbol other than the load: a strength, or a critical size.

With all loads known, internal less external work is a positive factor times rate × unknown + rest.
The body stands as long as no motion makes that negative.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero, lowest_terms
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.errors import InputError
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    Condition,
    Sign,
    all_of,
    from_sympy,
    negation,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import has_room
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.terms.notation import Notation, plain_ranges
from yieldline.derivations.work.term_work import Work

# The powers of the unknown that are tried as the positive factor.
_POWERS = (0, 1, -1, 2, -2, 3)


@dataclass(frozen=True)
class Linear:
    """The net work where a `condition` holds. `side` is the sign of `rate`."""

    rate: sp.Expr
    rest: sp.Expr
    side: int
    condition: Condition = ALWAYS

    @property
    def margin(self) -> sp.Expr:
        """The rest for each unit of the rate's size, without a denominator that they share."""
        quotient = self.rest / (self.side * self.rate)
        is_plain = not (quotient.atoms(sp.Function) or radicands(quotient))
        return lowest_terms(quotient) if is_plain else quotient


def cannot_solve(unknown: sp.Symbol, why: str) -> InputError:
    """The error for an unknown that the work equation does not give."""
    return InputError(
        f"{unknown} cannot be the `unknown`, since {why}. Leave out `unknown` and give the `load`, "
        f"then find {unknown} numerically: `yieldline eval FILE.py --for {unknown} load=...`."
    )


def range_of_unknown(notation: Notation) -> Ranges:
    """The result may have any size, so of the unknown's range only its sign is relied on."""
    unknown = notation.load.plain
    declared = Domain(plain_ranges([*notation.parameters, notation.load]))
    return {unknown: Range(sp.S.Zero, sp.oo, True) if declared.sign(unknown) > 0 else Range()}


def linear_cases(works: Sequence[Work], unknown: sp.Symbol, domain: Domain) -> list[Linear]:
    """The net work as one case, or as several if the unknown drops out of some motions."""
    is_positive = domain.sign(unknown) > 0
    signed = [work.expr if work.kind == "internal" else -work.expr for work in works]
    for summands in (signed, [sp.Add(*signed)]):
        for power in _POWERS if is_positive else _POWERS[:1]:
            parts = [part for work in summands if (part := _split(work, unknown, power, domain))]
            if len(parts) == len(summands):
                rate, rest = (sp.Add(*column) for column in zip(*parts, strict=True))
                # A dissipation is never negative, though that may be hard to prove of its formula.
                is_strength = is_positive and summands is signed
                is_strength &= all(
                    own == 0 or (work.kind == "internal" and left == 0)
                    for work, (own, left) in zip(works, parts, strict=False)
                )
                return list(_cases(rate, rest, domain, is_strength))
    raise cannot_solve(unknown, "the work equation is not linear in it")


def _split(
    work: sp.Expr, unknown: sp.Symbol, power: int, domain: Domain
) -> tuple[sp.Expr, sp.Expr] | None:
    """The rate and the rest of work/unknown^power, if that is linear."""
    if not work.has(unknown) and (power == 0 or work == 0):
        return sp.S.Zero, work
    if work.has(sp.Piecewise):
        cases = sp.piecewise_fold(work)
        if not isinstance(cases, sp.Piecewise) or any(when.has(unknown) for _, when in cases.args):
            return None
        parts = [(_split(each, unknown, power, domain), when) for each, when in cases.args]
        if any(part is None for part, _ in parts):
            return None
        rate, rest = (sp.Piecewise(*((p[n], when) for p, when in parts if p)) for n in (0, 1))
        return rate, rest
    scaled = work / unknown**power
    for form in (scaled, lowest_terms(simplify_roots(scaled, domain.sign))):
        rate, rest = form.diff(unknown).xreplace({unknown: 1}), form.xreplace({unknown: 0})
        rate, rest = sp.sympify(rate), sp.sympify(rest)
        if not (rate + rest).has(sp.zoo, sp.nan) and is_zero(form - rate * unknown - rest):
            return rate, rest
    return None


def _cases(rate: sp.Expr, rest: sp.Expr, domain: Domain, is_strength: bool) -> Iterator[Linear]:
    folded = sp.piecewise_fold(rate)
    branches = folded.args if isinstance(folded, sp.Piecewise) else [(rate, sp.true)]
    found: list[Linear] = []
    left: Condition = ALWAYS
    for value, when in branches:
        condition = all_of(left, from_sympy(when))
        left = all_of(left, negation(from_sympy(when)))
        if len(branches) > 1 and not has_room(domain.interior(), condition):
            continue
        if is_zero(value):
            found.append(Linear(value, rest, 0, condition))
        elif side := int(is_strength) or domain.extended_by({}, condition).sign(value):
            found.append(Linear(value, rest, side, condition))
        else:
            found += [Linear(value, rest, s, all_of(condition, Sign(s * value))) for s in (1, -1)]
    is_alike = len({case.side for case in found}) == 1
    yield from [Linear(rate, rest, found[0].side)] if is_alike else found
