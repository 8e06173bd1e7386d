"""Factors and exact zero tests, with sin² + cos² = 1 and roots taken into account."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from yieldline.derivations.algebra.constants import with_plain_constants
from yieldline.derivations.algebra.ring import Poly, Quotient, Ring, rational
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC, multiples


@dataclass(frozen=True)
class Factorisation:
    """A product of powers: number × ∏ factor**power. Negative powers are the denominator."""

    number: sp.Rational
    powers: tuple[tuple[sp.Expr, int], ...]

    @property
    def above(self) -> list[sp.Expr]:
        return [factor for factor, power in self.powers if power > 0]

    @property
    def below(self) -> list[sp.Expr]:
        return [factor for factor, power in self.powers if power < 0]

    @property
    def expr(self) -> sp.Expr:
        return sp.Mul(self.number, *(factor**power for factor, power in self.powers))


@lru_cache(maxsize=8192)
def factorise(expr: sp.Expr) -> Factorisation:
    """Split an expression into irreducible factors.

    Raises ZeroDivisionError if the expression divides by something identically zero.
    """
    ring = Ring(with_plain_constants(expr))
    number, powers = factor_quotient(ring, *ring.unreduced[0])
    return Factorisation(number, tuple((ring.express(poly), power) for poly, power in powers))


def factor_quotient(
    ring: Ring, top: Poly, bottom: Poly
) -> tuple[sp.Rational, list[tuple[Poly, int]]]:
    """Split a quotient of the ring's polynomials into irreducible factors."""
    if ring.reduce(top).is_zero():
        return sp.S.Zero, []
    number = sp.S.One
    found: dict[str, tuple[Poly, int]] = {}
    for poly, side in ((top, 1), (bottom, -1)):
        for factor, power in _factors(ring, poly):
            if factor.is_constant():
                number *= rational(factor.leading_coefficient()) ** (side * power)
            else:
                _, earlier = found.get(str(factor), (factor, 0))
                found[str(factor)] = (factor, earlier + side * power)
    return number, [(factor, power) for factor, power in found.values() if power]


def _factors(ring: Ring, poly: Poly) -> list[tuple[Poly, int]]:
    if (key := str(poly)) not in ring.factors:
        ring.factors[key] = list(_split(ring, poly))
    return ring.factors[key]


def _split(ring: Ring, poly: Poly) -> Iterator[tuple[Poly, int]]:
    """Trigonometric polynomials factor in more than one way, so try each way to write them."""
    reduced = ring.reduce(poly)
    for form in [poly] * (reduced != poly) + list(_forms(ring, reduced)):
        number, parts = form.factor()
        if sum(power for _, power in parts) > 1:
            yield ring.one * number, 1
            for part, power in parts:
                for factor, inner in _factors(ring, part):
                    yield factor, inner * int(power)
            return
    number, parts = reduced.factor()
    yield ring.one * number, 1
    yield from ((part, 1) for part, _ in parts)


def _forms(ring: Ring, poly: Poly) -> Iterator[Poly]:
    degrees = poly.degrees()
    bases = [base for base, (s, c) in ring.angles.items() if degrees[s] + degrees[c] > 1]
    # Cosines first, so that 1 − sin² comes out as cos² and not as (1 − sin)(1 + sin).
    for base in bases:
        form = ring.in_cosines(poly, base)
        if (form % ring.gens[ring.angles[base][1]]).is_zero():
            yield form
    yield poly
    uniform = poly
    for base in bases:
        yield ring.in_cosines(poly, base)
        uniform = ring.homogeneous(uniform, base) or uniform
    if uniform != poly:
        yield uniform


def is_zero(expr: sp.Expr) -> bool:
    """Whether an expression is identically zero.

    True is a proof. False is not: roots and logarithms can hide an identity.
    """
    return bool(expr == 0 or Ring(expr).quotients[0][0].is_zero())


@lru_cache(maxsize=1024)
def is_rarely_zero(expr: sp.Expr) -> bool:
    """Whether the zeros are proved to fill no region, whichever sign each root takes."""
    ring = Ring(expr)
    poly = ring.quotients[0][0]
    for root in ring.roots:
        poly = ring.without_root(poly, root)
    functions = [m for m in ring.meanings if m.is_Function and not isinstance(m, sp.sin | sp.cos)]
    related = bool(functions) or any(not base.as_coeff_Mul()[1].is_Symbol for base in ring.angles)
    return not poly.is_zero() and not related


@lru_cache(maxsize=8192)
def lowest_terms(expr: sp.Expr) -> sp.Expr:
    """A factored quotient with no square root in its denominator."""
    ring = Ring(in_whole_angles(with_plain_constants(expr)))
    number, powers = factor_quotient(ring, *fewest_terms(ring, *ring.quotients[0]))
    return sp.Mul(number, *(ring.express(poly) ** power for poly, power in powers))


def in_whole_angles(expr: sp.Expr) -> sp.Expr:
    """The same quotient without half angles, where every term holds an even number of them."""
    if not any(
        m.q == 2 for call in expr.atoms(*TRIGONOMETRIC) for m in multiples(call.args[0]).values()
    ):
        return expr
    ring = Ring(expr)
    quotient, meanings = ring.quotients[0], list(ring.meanings)
    for base, (s, c) in ring.angles.items():
        terms = [ring.by_angle(poly, base) for poly in quotient]
        parities = {(i + j) % 2 for each in terms for i, j, _ in each}
        if base.as_coeff_Mul()[0] != sp.S.Half or len(parities) != 1:
            continue
        # The two generators now stand for the sine and cosine of the whole angle.
        sine, cosine, odd = ring.gens[s], ring.gens[c], parities.pop()
        top, bottom = (
            sum(
                (
                    k
                    * (sine / 2) ** (i % 2)
                    * ((1 - cosine) / 2) ** (i // 2)
                    * ((1 + cosine) / 2) ** ((j + odd) // 2)
                    for i, j, k in each
                ),
                ring.one * 0,
            )
            for each in terms
        )
        quotient, meanings[s], meanings[c] = (top, bottom), sp.sin(2 * base), sp.cos(2 * base)
    if meanings == ring.meanings:
        return expr
    ring.meanings = meanings
    return ring.express(quotient[0]) / ring.express(quotient[1])


def fewest_terms(ring: Ring, top: Poly, bottom: Poly) -> Quotient:
    """Clear the denominator of square roots, and cancel what sin² + cos² = 1 conceals."""
    square_roots = [root.index for root in ring.roots if root.degree == 2]
    best = ring.rationalised(top, bottom, square_roots)
    # Fixed angles hide their relations from the ring, so a long quotient would only swell.
    if term_count(best) > 30 and any(angle.is_number for angle in ring.angles):
        return best
    for s, c in ring.angles.values():
        # With no cosine below the line a quotient is unique, so all that can cancel has.
        unique = ring.rationalised(*best, [c])
        best = min(best, unique, _refactored(ring, unique), key=term_count)
        sine, cosine = ring.gens[s], ring.gens[c]
        while True:
            trials = [
                ring.cancel(ring.reduce(best[0] * by), ring.reduce(best[1] * by))
                for by in (cosine, 1 - sine, 1 + sine, 1 - cosine, 1 + cosine)
            ]
            if term_count(min(trials, key=term_count)) >= term_count(best):
                break
            best = min(trials, key=term_count)
    return best


def _refactored(ring: Ring, quotient: Quotient) -> Quotient:
    """Cancel the factors of the denominator that divide the numerator in any guise."""
    top, bottom = quotient
    cosines = [c for _, c in ring.angles.values()]
    for factor, power in _factors(ring, bottom):
        for _ in range(0 if factor.is_constant() else power):
            parts = [ring.rationalised(poly, factor, cosines) for poly in (top, bottom)]
            if all(divisor.is_constant() for _, divisor in parts):
                top, bottom = (poly / divisor for poly, divisor in parts)
    return top, bottom


def term_count(quotient: Quotient) -> int:
    """How many terms the two polynomials of a quotient have together."""
    return len(quotient[0]) + len(quotient[1])
