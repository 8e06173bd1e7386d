"""Write a result in the groups that took no parameter's place, in whatever form it holds them."""

from collections.abc import Iterator

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.ring import Ring
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.groups import with_formulas
from yieldline.derivations.minimiser.presenting import divisors
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.result import Regime

# Rewriting a longer formula takes seconds, and seldom helps.
_LONGEST = 150


def abbreviate(regime: Regime, groups: Point, idle: Point, parameters: Domain) -> Regime:
    """Put in each group where it occurs whole, and the `idle` ones wherever that is shorter."""
    plain = {name: e for name, e in idle.items() if e.free_symbols <= parameters.ranges.keys()}
    spans = {
        name: Range(sp.S.Zero) if parameters.sign(e) > 0 else Range() for name, e in plain.items()
    }
    domain = Domain({**parameters.ranges, **spans})

    def shortened(expr: sp.Expr) -> sp.Expr:
        whole = expr
        for name, definition in groups.items():
            whole = min(whole, whole.subs(definition, name), key=size)
        own = {name: e for name, e in plain.items() if e.free_symbols <= expr.free_symbols}
        if (
            not own
            or size(expr) > _LONGEST
            or expr.has(sp.Piecewise, sp.Min, sp.Max, sp.oo, -sp.oo)
        ):
            return whole
        ways = [whole, _best(expr, own, domain)]
        if parts := _linear_parts(expr, own):
            ways.append(sp.Add(*(symbol * _best(part, own, domain) for symbol, part in parts)))
        known = divisors(expr)
        return min(
            (e for e in ways if _is_safe(e, known, own, parameters)), key=size, default=whole
        )

    return with_formulas(regime, shortened) if regime.attained else regime


def _is_safe(expr: sp.Expr, known: list[sp.Expr], groups: Point, parameters: Domain) -> bool:
    """Whether it divides by zero only where the formula that it replaces does."""
    new = (each.xreplace(groups) for each in divisors(expr) if each not in known)
    return not any(map(parameters.can_vanish, new))


def _best(expr: sp.Expr, groups: Point, domain: Domain) -> sp.Expr:
    ways = [tidy(expr, signs_on(domain))]
    for name, definition in groups.items():
        if definition.free_symbols <= expr.free_symbols:
            others = [expr * name / definition, *_exchanged(expr, name, definition, domain)]
            ways += (tidy(simplify_roots(e, domain.sign), signs_on(domain)) for e in others)
    return min(ways, key=size)


def _exchanged(
    expr: sp.Expr, name: sp.Symbol, definition: sp.Expr, domain: Domain
) -> Iterator[sp.Expr]:
    """The formula without an exponential, a root or a sine for which the group can be solved."""
    ring = Ring(lowest_terms(definition))
    top, bottom = ring.quotients[0]
    for index, inner in enumerate(ring.meanings):
        pairs = [[*map(ring.express, ring.coefficients(p, index)), 0] for p in (top, bottom)]
        if inner.is_Symbol or max(map(len, pairs)) != 3:
            continue
        (a, b, *_), (c, d, *_) = pairs
        value = (name * c - a) / (b - name * d)
        if isinstance(inner, sp.sin) and domain.sign(cosine := sp.cos(inner.args[0])) > 0:
            known = {inner: value, cosine: sp.sqrt(1 - value**2)}
            yield lowest_terms(expr).xreplace(known)
        else:
            yield expr.subs(inner, value)


def _linear_parts(expr: sp.Expr, groups: Point) -> list[tuple[sp.Expr, sp.Expr]]:
    """(c, N_c) and (q, N_q) for c N_c + q N_q, by the symbols that are in no group."""
    others = sorted(expr.free_symbols - sp.Tuple(*groups.values()).free_symbols, key=str)
    if len(others) < 2 or not expr.is_polynomial(*others):
        return []
    parts: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(sp.expand_mul(sp.expand_multinomial(expr, deep=False))):
        factor, symbols = term.as_independent(*others, as_Add=False)
        parts[symbols] = parts.get(symbols, sp.S.Zero) + factor
    return list(parts.items())
