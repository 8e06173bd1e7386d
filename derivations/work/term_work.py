"""What one term contributes to a work equation: its work, and its limits on the motion."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy as sp

from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.tidying import Signs, size, tidy
from yieldline.derivations.errors import InputError
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    mapped,
    negated,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable, signs_on
from yieldline.derivations.logic.ranges import ROUNDING, Range
from yieldline.derivations.work.dissipation import OPENING, Dissipation
from yieldline.derivations.work.notation import expanded
from yieldline.derivations.work.stresses import can_hold
from yieldline.derivations.work.terms import (
    Folding,
    Pushing,
    Revolving,
    Sliding,
    Straining,
    Stretching,
    Term,
    Turning,
)
from yieldline.derivations.work.turning import opening_at_ends, turning_work

Laws = Mapping[Term, Dissipation]


@dataclass(frozen=True)
class Work:
    label: str
    kind: Literal["internal", "dead", "live"]
    expr: sp.Expr


def limits_of(term: Term, laws: Laws, domain: Domain) -> Iterator[tuple[Condition, str]]:
    sizes = {}
    if isinstance(term, Sliding | Turning):
        for angle in opening_at_ends(term) if isinstance(term, Turning) else [term.angle]:
            allowed = _at_angle(laws[term].admissible, angle, domain)
            yield allowed, f"the material of '{term.label}' admits no other jump"
    if isinstance(term, Sliding) and not term.is_found:
        sizes = {"area": term.area, "jump": term.jump}
    elif isinstance(term, Straining):
        yield laws[term].admissible, f"the material of '{term.label}' admits no other strain"
        sizes = {"volume": term.volume}
    elif isinstance(term, Revolving):
        _check_it_widens(term, laws[term], domain)
        sizes = {"depth": term.depth, "first radius": term.start}
    elif isinstance(term, Stretching):
        sizes = {"yield force": term.force}
    for name, value in sizes.items():
        yield Sign(expanded(value)), f"the {name} of '{term.label}' is not negative"


def _check_it_widens(term: Revolving, law: Dissipation, domain: Domain) -> None:
    closing = {OPENING: Range(-sp.S.One, sp.S.Zero)}
    if domain.extended(closing).opened().possible(law.admissible):
        raise InputError(
            f"'{term.material}' admits a jump that closes, so the surface of '{term.label}' could "
            "narrow. Only surfaces that widen are derived: give a condition without a limit in "
            "compression, or narrow the ranges of its strengths."
        )


def _at_angle(condition: Condition, angle: sp.Expr, domain: Domain) -> Condition:
    """A condition on OPENING at this angle, with sin α ≥ sin φ put as α ≥ φ where it can be."""
    angle = expanded(angle)

    def restated(sign: Sign) -> Sign:
        for side in (1, -1):
            sine = OPENING - side * sign.expr
            if isinstance(sine, sp.sin):
                ends = (*domain.bounds(angle), *domain.bounds(sine.args[0]))
                if max(map(abs, ends)) < math.pi / 2 + ROUNDING:
                    return Sign(side * (angle - sine.args[0]), sign.relation)
        return Sign(sp.sympify(sign.expr.xreplace({OPENING: sp.sin(angle)})), sign.relation)

    return mapped(condition, restated)


def work_of(term: Term, laws: Laws, domain: Domain) -> Work:
    if isinstance(term, Pushing):
        return Work(term.label, "dead", expanded(term.measure))
    if isinstance(term, Folding | Revolving):
        return Work(term.label, "internal", term.work)
    if isinstance(term, Stretching):
        stretch = expanded(term.stretch)
        shortened = sp.S.Zero if term.tension_only else -stretch
        cases = [(stretch, Sign(stretch)), (shortened, Sign(-stretch))]
        return Work(term.label, "internal", expanded(term.force) * _chosen(cases, domain))
    if isinstance(term, Turning):
        return Work(term.label, "internal", turning_work(term, laws[term], domain))
    if isinstance(term, Straining):
        return Work(
            term.label, "internal", expanded(term.volume) * _chosen(laws[term].branches, domain)
        )
    return Work(term.label, "internal", _sliding_work(term, laws[term], domain))


def _sliding_work(term: Sliding, law: Dissipation, domain: Domain) -> sp.Expr:
    extent, sine = expanded(term.area * term.jump), sp.sin(expanded(term.angle))
    whens = [_at_angle(when, term.angle, domain) for _, when in law.branches]
    if radicands(sine) and any(radicands(work) for work, _ in law.branches):
        rooted = sp.Mul(*(factor for factor in sp.Mul.make_args(extent) if radicands(factor)))
        works = [_multiplied_in(work, rooted, sine) for work, _ in law.branches]
        extent /= rooted
    else:
        works = [sp.sympify(work.xreplace({OPENING: sine})) for work, _ in law.branches]
        if all(sine.free_symbols <= work.free_symbols for work, _ in law.branches):
            works = [tidy(work, signs_on(domain)) for work in works]
    work = extent * _chosen(list(zip(works, whens, strict=True)), domain)
    if work.has(sp.Piecewise):
        return work
    # The form area × dissipation is the easier to follow, unless another is much shorter.
    shorter = tidy(simplify_roots(work, domain.sign), signs_on(domain))
    return shorter if size(shorter) < 0.9 * size(work) else work


def _multiplied_in(work: sp.Expr, extent: sp.Expr, sine: sp.Expr) -> sp.Expr:
    """Take the extent inside the roots of the work, where it clears those in the sine."""
    whole, opening = sp.Dummy(positive=True), sp.Dummy(real=True)
    scaled = simplify_roots(
        whole * work.xreplace({OPENING: opening / whole}), lambda f: int(f == whole)
    )
    return tidy(scaled, Signs(lambda _: 0, lambda _: 0)).xreplace(
        {whole: extent, opening: extent * sine}
    )


def _chosen(cases: Sequence[tuple[sp.Expr, Condition]], domain: Domain) -> sp.Expr:
    """A choice among formulas that agree where they meet, without those that are never needed."""
    needed = list(cases)
    for case in reversed(cases):
        others = [other for other in needed if other is not case]
        if others and not can_hold(all_of(*(negated(when) for _, when in others)), domain):
            needed = others
    branches = [(value, readable(when, domain)) for value, when in needed[:-1]]
    return sp.Piecewise(*branches, (needed[-1][0], True))
