"""What one term contributes to a work equation: its work, and its limits on the motion."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy as sp

from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.tidying import Signs, size, tidy
from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    map_signs,
    negation,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition, signs_on
from yieldline.derivations.logic.ranges import ROUNDING, Range
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import (
    Cracking,
    Dissipating,
    Folding,
    Pushing,
    Revolving,
    Sliding,
    Straining,
    Stretching,
    Term,
    Turning,
)
from yieldline.derivations.work.cracking import cracking_shown, cracking_work
from yieldline.derivations.work.dissipation import OPENING, Dissipation, field_dissipation
from yieldline.derivations.work.stresses import can_hold
from yieldline.derivations.work.turning import opening_at_ends, turning_work

Laws = Mapping[Term, Dissipation]
Limits = Iterable[tuple[Condition, str]]
DissipationOf = Callable[[Material], Dissipation]


@dataclass(frozen=True)
class Work:
    """One labelled summand of a work equation."""

    label: str
    kind: Literal["internal", "dead", "live"]
    expr: sp.Expr
    # A form that is easier to follow, if there is one.
    shown: sp.Expr | None = None


def laws_of(terms: Iterable[Term], domain: Domain, dissipation_of: DissipationOf) -> Laws:
    """The dissipation of each term that has a material."""
    return {
        term: entry_for(_RULES, term).law(term, domain, dissipation_of)
        for term in of_kind(terms, Dissipating)
    }


def term_limits(term: Term, laws: Laws, domain: Domain) -> Limits:
    """What a term asks of the motion, each with its reason."""
    return entry_for(_RULES, term).limits(term, laws.get(term), domain)


def term_work(term: Term, laws: Laws, domain: Domain) -> Work:
    """The work of a term that is no live load."""
    rule = entry_for(_RULES, term)
    given = (term, laws.get(term), domain)
    return Work(term.label, rule.kind, rule.work(*given), rule.shown(*given))


def _field_law(term: Straining, domain: Domain, _: DissipationOf) -> Dissipation:
    strains = [*map(in_plain_symbols, term.strains)]
    return field_dissipation(term.material, strains, domain, term.label)


def _not_negative(term: Term, sizes: Mapping[str, sp.Expr]) -> Limits:
    for name, value in sizes.items():
        yield Sign(in_plain_symbols(value)), f"the {name} of '{term.label}' is not negative"


def _jump_limits(term: Term, angles: list[sp.Expr], law: Dissipation, domain: Domain) -> Limits:
    why = f"the flow rule admits no other jump in '{term.label}'"
    return ((_at_angle(law.admissible, angle, domain), why) for angle in angles)


def _sliding_limits(term: Sliding, law: Dissipation, domain: Domain) -> Limits:
    yield from _jump_limits(term, [term.angle], law, domain)
    yield from () if term.is_found else _not_negative(term, {"area": term.area, "jump": term.jump})


def _turning_limits(term: Turning, law: Dissipation, domain: Domain) -> Limits:
    return _jump_limits(term, opening_at_ends(term), law, domain)


def _cracking_limits(term: Cracking, law: Dissipation, domain: Domain) -> Limits:
    return _jump_limits(term, [-sp.pi / 2, sp.pi / 2], law, domain)


def _normal_works(term: Cracking, law: Dissipation, domain: Domain) -> Iterator[sp.Expr]:
    """That of the concrete on a unit jump that closes, and on one that opens."""
    for angle in (-sp.pi / 2, sp.pi / 2):
        yield _sliding_work(Sliding("", sp.S.One, sp.S.One, angle, term.material), law, domain)


def _straining_limits(term: Straining, law: Dissipation, _: Domain) -> Limits:
    yield law.admissible, f"the flow rule admits no other strain in '{term.label}'"
    yield from _not_negative(term, {"volume": term.volume})


def _revolving_limits(term: Revolving, law: Dissipation, domain: Domain) -> Limits:
    _check_it_widens(term, law, domain)
    return _not_negative(term, {"depth": term.depth, "first radius": term.start})


def _check_it_widens(term: Revolving, law: Dissipation, domain: Domain) -> None:
    closing = {OPENING: Range(-sp.S.One, sp.S.Zero)}
    if domain.extended_by(closing).interior().possible(law.admissible):
        raise InputError(
            f"'{term.material}' admits a jump that closes, so the surface of '{term.label}' could "
            "narrow. Only surfaces that widen are derived: give a condition without a limit in "
            "compression, or narrow the ranges of its strengths."
        )


def _at_angle(condition: Condition, angle: sp.Expr, domain: Domain) -> Condition:
    """A condition on OPENING at this angle, with sin α ≥ sin φ put as α ≥ φ where it can be."""
    angle = in_plain_symbols(angle)

    def restated(sign: Sign) -> Sign:
        for side in (1, -1):
            sine = OPENING - side * sign.expr
            if isinstance(sine, sp.sin):
                ends = (*domain.bounds(angle), *domain.bounds(sine.args[0]))
                if max(map(abs, ends)) < math.pi / 2 + ROUNDING:
                    return Sign(side * (angle - sine.args[0]), sign.relation)
        return Sign(sp.sympify(sign.expr.xreplace({OPENING: sp.sin(angle)})), sign.relation)

    return map_signs(condition, restated)


def _stretching_work(term: Stretching, _: None, domain: Domain) -> sp.Expr:
    stretch = in_plain_symbols(term.stretch)
    shortened = sp.S.Zero if term.tension_only else -stretch
    cases = [(stretch, Sign(stretch)), (shortened, Sign(-stretch))]
    return in_plain_symbols(term.force) * _chosen(cases, domain)


def _straining_work(term: Straining, law: Dissipation, domain: Domain) -> sp.Expr:
    return in_plain_symbols(term.volume) * _chosen(law.branches, domain)


def _sliding_work(term: Sliding, law: Dissipation, domain: Domain) -> sp.Expr:
    extent, sine = in_plain_symbols(term.area * term.jump), sp.sin(in_plain_symbols(term.angle))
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
        if others and not can_hold(all_of(*(negation(when) for _, when in others)), domain):
            needed = others
    branches = [(value, readable_condition(when, domain)) for value, when in needed[:-1]]
    return sp.Piecewise(*branches, (needed[-1][0], True))


@dataclass(frozen=True)
class _Rule:
    """`work` and `limits` take the term, its dissipation if it has one, and the domain."""

    work: Callable[..., sp.Expr]
    limits: Callable[..., Limits] = lambda *_: ()
    law: Callable[..., Dissipation] = lambda term, _, dissipation_of: dissipation_of(term.material)
    kind: Literal["internal", "dead"] = "internal"
    shown: Callable[..., sp.Expr | None] = lambda *_: None


_RULES: dict[type[Term], _Rule] = {
    Sliding: _Rule(_sliding_work, _sliding_limits),
    Turning: _Rule(turning_work, _turning_limits),
    Straining: _Rule(_straining_work, _straining_limits, _field_law),
    Revolving: _Rule(lambda term, *_: term.work, _revolving_limits),
    Cracking: _Rule(
        lambda term, *given: cracking_work(term, *_normal_works(term, *given)),
        _cracking_limits,
        shown=lambda term, *given: cracking_shown(term, *_normal_works(term, *given)),
    ),
    Folding: _Rule(lambda term, *_: term.work),
    Stretching: _Rule(
        _stretching_work, lambda term, *_: _not_negative(term, {"yield force": term.force})
    ),
    Pushing: _Rule(lambda term, *_: in_plain_symbols(term.measure), kind="dead"),
}
