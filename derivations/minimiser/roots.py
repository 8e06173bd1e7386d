"""Every real root of one irreducible equation in one unknown, in closed form."""

import math
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import product

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero, lowest_terms
from yieldline.derivations.algebra.radicals import simplify_roots, split_root
from yieldline.derivations.algebra.ring import Poly, Ring
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC, multiples
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import ROUNDING

# A root as numerator and denominator, since an angle is defined where its tangent is not.
Ratio = tuple[sp.Expr, sp.Expr]
_MOST_TURNS = 12


class NoClosedFormError(Exception):
    """An equation has no root that can be written down."""

    pass


def roots(equation: sp.Expr, unknown: sp.Symbol, domain: Domain) -> list[sp.Expr]:
    """The roots of an irreducible equation, in closed form.

    May hold false roots, and roots that are real for only some parameters.
    """
    ring = Ring(equation)
    poly = ring.quotients[0][0]
    holding = [index for index in ring.present(poly) if ring.meanings[index].has(unknown)]
    meanings = [ring.meanings[index] for index in holding]
    if meanings == [unknown]:
        return [top / bottom for top, bottom in _ratios(ring, poly, holding[0], domain)]
    if all(isinstance(meaning, sp.sin | sp.cos) for meaning in meanings):
        bases = {meaning.args[0] for meaning in meanings}
        if len(bases) == 1:
            return _through_angle(ring, poly, bases.pop(), unknown, domain)
    root = next((root for root in ring.roots if root.index in holding), None)
    if root is not None:
        norm = ring.without_root(poly, root)
        if norm.is_zero():
            raise NoClosedFormError
        return all_roots(ring.express(norm), unknown, domain)
    if len(holding) == 1 and meanings[0].is_Pow and meanings[0].base.is_Rational:
        base, exponent = meanings[0].args
        values = [top / bottom for top, bottom in _ratios(ring, poly, holding[0], domain)]
        powers = [sp.log(v) / sp.log(base) for v in values if domain.sign(v) >= 0 and v != 0]
        return [r for power in powers for r in all_roots(exponent - power, unknown, domain)]
    if len(holding) == 1 and meanings[0].func in _INVERSE_OF:
        inverse, argument = _INVERSE_OF[meanings[0].func], meanings[0].args[0]
        values = [top / bottom for top, bottom in _ratios(ring, poly, holding[0], domain)]
        if isinstance(meanings[0], sp.exp):
            values = [value for value in values if domain.sign(value) >= 0 and value != 0]
        return [r for v in values for r in all_roots(argument - inverse(v), unknown, domain)]
    raise NoClosedFormError


_INVERSE_OF = {sp.exp: sp.log, sp.log: sp.exp, sp.atan: sp.tan, sp.asin: sp.sin, sp.acos: sp.cos}


def all_roots(expr: sp.Expr, unknown: sp.Symbol, domain: Domain) -> list[sp.Expr]:
    """The roots of each factor of an expression, in closed form."""
    factors = [f for f in factorise(expr).above if f.has(unknown) and domain.can_vanish(f)]
    return list(dict.fromkeys(r for factor in factors for r in roots(factor, unknown, domain)))


def _ratios(ring: Ring, poly: Poly, index: int, domain: Domain) -> list[Ratio]:
    """The roots of a polynomial in one generator."""
    found = []
    for factor, _ in poly.factor()[1]:
        terms = [ring.express(ring.reduce(c)) for c in ring.coefficients(factor, index)]
        try:
            found += _polynomial_roots(terms, domain)
        except NoClosedFormError:
            for part in _split_by_half_angles(ring, factor, index):
                found += _polynomial_roots(part, domain)
    return found


def _split_by_half_angles(ring: Ring, poly: Poly, index: int) -> list[list[sp.Expr]]:
    """The coefficients of factors that sin² + cos² = 1 hides in the other angles."""
    others = {base: pair[0] for base, pair in ring.angles.items() if index not in pair}
    for base in others:
        poly = ring.in_half_tangent(poly, base)
    tangents = {sp.sin(base): sp.sin(base) / (1 + sp.cos(base)) for base in others}
    parts = []
    for factor, _ in poly.factor()[1]:
        terms = [ring.express(c).xreplace(tangents) for c in ring.coefficients(factor, index)]
        parts.append([lowest_terms(term / terms[-1]) for term in terms])
    return parts


def _polynomial_roots(terms: list[sp.Expr], domain: Domain) -> list[Ratio]:
    if len(terms) <= 2:
        return [(-terms[0], terms[1])] if len(terms) == 2 else []
    step = math.gcd(*(power for power, term in enumerate(terms) if term != 0))
    if step > 1:
        found = []
        for top, bottom in _polynomial_roots(terms[::step], domain):
            for side in (1, -1):
                if step % 2 == 0 and side == 1:
                    root = _either_root(top / bottom, step, domain)
                    found += [sp.fraction(root), sp.fraction(-root)]
                elif step % 2 and domain.sign(side * top * bottom) >= 0:
                    found.append((side * sp.root(side * top / bottom, step), sp.S.One))
        return found
    if len(terms) > 3:
        return _through_reciprocal(terms, domain)
    c, b, a = terms
    root = _either_root(b**2 - 4 * a * c, 2, domain)
    if not factorise(root).powers or not root.atoms(sp.Pow) - _whole_powers(root):
        return [sp.fraction(lowest_terms((side * root - b) / (2 * a))) for side in (1, -1)]
    if domain.can_vanish(a) and not domain.can_vanish(c):
        return [(2 * c, side * root - b) for side in (1, -1)]
    return [(side * root - b, 2 * a) for side in (1, -1)]


def _whole_powers(expr: sp.Expr) -> set[sp.Expr]:
    return {power for power in expr.atoms(sp.Pow) if power.exp.is_Integer}


def _through_reciprocal(terms: list[sp.Expr], domain: Domain) -> list[Ratio]:
    """A quartic that is a quadratic in x + 1/x or in x − 1/x."""
    for side in (1, -1) if len(terms) == 5 else ():
        if is_zero(terms[0] - terms[4]) and is_zero(terms[1] - side * terms[3]):
            sums = _polynomial_roots([terms[2] - 2 * side * terms[4], *terms[3:]], domain)
            quadratics = [[side * bottom, -top, bottom] for top, bottom in sums]
            return [root for each in quadratics for root in _polynomial_roots(each, domain)]
    return _through_resolvent(terms, domain)


def _through_resolvent(terms: list[sp.Expr], domain: Domain) -> list[Ratio]:
    """A quartic with rational coefficients that is a difference of two squares (Ferrari)."""
    if len(terms) != 5 or not all(term.is_Rational for term in terms):
        raise NoClosedFormError
    d, c, b, a = (term / terms[4] for term in terms[:4])
    resolvent = sp.Poly([1, -b, a * c - 4 * d, 4 * b * d - a**2 * d - c**2], sp.Dummy())
    for y in sorted(resolvent.ground_roots()):
        if a**2 / 4 - b + y > 0:
            slope = sp.sqrt(a**2 / 4 - b + y)
            shift = (a * y / 2 - c) / (2 * slope)
            halves = [[y / 2 + side * shift, a / 2 + side * slope, sp.S.One] for side in (1, -1)]
            real = [half for half in halves if not (half[1] ** 2 - 4 * half[0]).is_negative]
            return [root for half in real for root in _polynomial_roots(half, domain)]
    raise NoClosedFormError


def _either_root(radicand: sp.Expr, degree: int, domain: Domain) -> sp.Expr:
    """An even root up to its sign, which does not matter where both signs are used."""
    if degree != 2:
        return simplify_roots(sp.root(radicand, degree), domain.sign)
    outside, inside = split_root(radicand, 2, lambda _: 1)
    return outside * sp.sqrt(inside)


def _through_angle(
    ring: Ring, poly: Poly, base: sp.Expr, unknown: sp.Symbol, domain: Domain
) -> list[sp.Expr]:
    low, high = domain.bounds(base)
    if high - low > _MOST_TURNS * math.tau:
        raise NoClosedFormError
    found = []
    for angle, period in _angles(ring, poly, base, domain):
        least, most = domain.bounds(angle)
        if not math.isfinite(most - least):
            raise NoClosedFormError
        first = math.ceil((low - most) / float(period) - ROUNDING)
        last = math.floor((high - least) / float(period) + ROUNDING)
        for turn in range(first, last + 1):
            found += all_roots(base - angle - turn * period, unknown, domain)
    return list(dict.fromkeys(found))


def _angles(
    ring: Ring, poly: Poly, base: sp.Expr, domain: Domain
) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Each solution as (angle, period)."""
    s, c = ring.angles[base]
    for index, form in ((s, poly), (c, ring.in_cosines(poly, base))):
        if form.degrees()[s + c - index] == 0:
            for top, bottom in _ratios(ring, form, index, domain):
                sine = lowest_terms(top / bottom)
                if sine.is_number and not (sine.is_real and abs(sine) <= 1):
                    continue
                named = _named(sp.asin(sine), lambda g, v=sine: sp.sin(g) - v, domain)
                pair = (named, sp.pi - named)
                if index == c:
                    named = sp.acos(sine) if named.has(sp.asin) else sp.pi / 2 - named
                    pair = (named, -named)
                yield from ((angle, 2 * sp.pi) for angle in pair)
            return
    shifted = _about_known_angle(ring, poly, base, domain)
    if shifted:
        yield from shifted
        return
    uniform = ring.homogeneous(poly, base)
    if uniform is not None:
        multiple, tangents = 1, uniform.subs({c: 1})
        lost = tangents.degrees()[s] < max(i + j for i, j, _ in ring.by_angle(uniform, base))
    else:
        multiple, tangents = 2, ring.in_half_tangent(poly, base)
        lost = poly.subs({s: 0, c: -1}).is_zero()
    if lost:
        yield multiple * sp.pi / 2, multiple * sp.pi
    for top, bottom in _ratios(ring, tangents, s, domain):
        if not (top / bottom).is_number or (top / bottom).is_real:
            yield _from_tangent(top, bottom, base, multiple, domain), multiple * sp.pi


def _about_known_angle(
    ring: Ring, poly: Poly, base: sp.Expr, domain: Domain
) -> list[tuple[sp.Expr, sp.Expr]]:
    """Solve A + B cos θ + C sin θ = 0 as A + R cos(θ − δ) = 0, if δ is a sum of known angles."""
    terms = {(i, j): ring.express(k) for i, j, k in ring.by_angle(poly, base)}
    if terms.keys() != {(0, 0), (0, 1), (1, 0)}:
        return []
    a, b, c = terms[0, 0], terms[0, 1], terms[1, 0]
    shift = _named(sp.atan(c / b), lambda guess: sp.sin(guess) * b - sp.cos(guess) * c, domain)
    if shift.has(sp.atan):
        return []
    cosine = lowest_terms(-a / (b * sp.cos(shift) + c * sp.sin(shift)))
    named = _named(sp.acos(cosine), lambda guess: sp.cos(guess) - cosine, domain)
    return [] if named.has(sp.I) else [(shift + side * named, 2 * sp.pi) for side in (1, -1)]


def _from_tangent(
    top: sp.Expr, bottom: sp.Expr, base: sp.Expr, multiple: int, domain: Domain
) -> sp.Expr:
    """An angle θ with tan(θ/multiple) = top/bottom, in a form that is smooth in the parameters."""

    def miss(guess: sp.Expr) -> sp.Expr:
        return sp.sin(guess / multiple) * bottom - sp.cos(guess / multiple) * top

    angle = multiple * sp.atan(top / bottom)
    named = _named(angle, miss, domain)
    jumps_outside = max(map(abs, domain.bounds(base / multiple))) < math.pi / 2 + ROUNDING
    if named != angle or jumps_outside or not domain.can_vanish(bottom):
        return named
    if not domain.can_vanish(top):
        return multiple * (sp.pi / 2 - sp.atan(bottom / top))
    return multiple * sp.atan2(top, bottom)


def _named(angle: sp.Expr, miss: Callable[..., sp.Expr], domain: Domain) -> sp.Expr:
    """A sum of known angles that is proved to make `miss` zero, or else the angle itself."""
    calls = sorted(angle.atoms(*TRIGONOMETRIC), key=sp.default_sort_key)
    known = list(dict.fromkeys(p for c in calls for p in multiples(c.args[0]) if p.free_symbols))
    values = domain.values(angle)[:40]
    real = np.isfinite(values)
    if not 0 < len(known) <= 3 or real.sum() < 5:
        return angle
    parts = [domain.values(part)[:40][real] for part in known]
    halves = [sp.Rational(n, 2) for n in (0, 2, -2, 1, -1, 4, -4)]
    for rates in product(halves, repeat=len(known)):
        rest = values[real] - reduce(
            np.add, (float(r) * p for r, p in zip(rates, parts, strict=True))
        )
        twelfths = rest * 12 / math.pi
        whole = np.flatnonzero(np.abs(twelfths - np.round(twelfths)) < 1e-7)
        if len(whole) >= 3:
            guess = sp.Add(*(r * p for r, p in zip(rates, known, strict=True)))
            guess += round(twelfths[whole[0]]) * sp.pi / 12
            if is_zero(miss(guess)):
                return guess
    return angle
