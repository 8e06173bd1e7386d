"""Shorten the constants of regular polygons, which lie in the field of some cos(π/n).

As generators of a ring, sin(π/7) or nested roots hide their relations, and swell without end.
Each coefficient is instead worked out to hundreds of digits, and recognised by lattice reduction.
"""

import math
from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint
import mpmath
import sympy as sp

from yieldline.derivations.algebra.numeric import at_precision
from yieldline.derivations.algebra.ring import Poly, Ring, is_root
from yieldline.derivations.algebra.unfolding import INVERSES, TRIGONOMETRIC

_DIGITS = 400
# A relation is found with some of the digits, and confirmed with nearly all.
_FOUND_WITH, _CONFIRMED = 10**250, mpmath.mpf("1e-340")
_DEGREES = {n: int(sp.totient(2 * n)) // 2 for n in range(2, 97)}
_ORDERS = sorted((n for n in _DEGREES if _DEGREES[n] <= 24), key=_DEGREES.__getitem__)


def with_plain_constants(expr: sp.Expr) -> sp.Expr:
    """The same expression with shorter constants. Roots such as √2 are left to the ring."""
    # A spiral's fixed angle of friction is no polygon's, and only swells in that field.
    if expr.has(sp.exp):
        return expr
    atoms = [
        a
        for a in expr.atoms(sp.Pow, *TRIGONOMETRIC)
        if a.is_number and (a.is_Function or is_root(a)) and _may_be_algebraic(a)
    ]
    bases = {atom.args[0] for atom in atoms}
    # Whole numbers without a common factor have independent roots.
    if all(base.is_Integer for base in bases) and math.lcm(*bases) == math.prod(bases):
        return expr
    with mpmath.workdps(_DIGITS):
        return min(expr, _rewritten(expr), key=lambda e: sum(1 for _ in sp.preorder_traversal(e)))


def _may_be_algebraic(constant: sp.Expr) -> bool:
    """By Lindemann, the sine of an algebraic angle such as 1/10 is not, and no polygon has it."""
    calls = constant.atoms(*TRIGONOMETRIC)
    return all(call.args[0].has(sp.pi, *INVERSES) for call in calls)


@lru_cache(maxsize=4096)
def _rewritten(expr: sp.Expr) -> sp.Expr:
    ring = Ring(expr)
    orders = {i: n for i, m in enumerate(ring.meanings) if m.is_number and (n := _order(m))}
    order = math.lcm(*orders.values())
    if order not in _ORDERS:
        return expr
    top, bottom = (_coefficients(poly, ring, {*orders}) for poly in ring.quotients[0])
    if not top or not bottom:
        return sp.S.Zero if bottom else expr
    leads = [next(iter(side.values())) for side in (top, bottom)]
    numbers = [
        {term: _recognised(value / lead, order) for term, value in side.items()}
        for side, lead in ((top, leads[0]), (bottom, leads[1]), ({sp.S.One: leads[0]}, leads[1]))
    ]
    if any(None in side.values() for side in numbers):
        return expr
    above, below, factor = (sp.Add(*(n * term for term, n in side.items())) for side in numbers)
    return factor * above / below


def _coefficients(poly: Poly, ring: Ring, constant: set[int]) -> dict[sp.Expr, Any]:
    """By the product of the other generators, and without those that are zero."""
    values = {i: at_precision(ring.meanings[i], {}) for i in constant}
    terms = defaultdict(list)
    for powers, number in poly.terms():
        others = (
            m**p
            for i, (m, p) in enumerate(zip(ring.meanings, powers, strict=False))
            if i not in constant
        )
        value = mpmath.fprod(values[i] ** int(powers[i]) for i in constant)
        terms[sp.Mul(*others)].append(value * int(number.p) / int(number.q))
    sums = {term: (sum(each), sum(map(abs, each))) for term, each in terms.items()}
    return {term: total for term, (total, size) in sums.items() if abs(total) > _CONFIRMED * size}


@lru_cache(maxsize=1024)
def _order(constant: sp.Expr) -> int | None:
    """The n of the smallest field that holds it, if it may come from a polygon."""
    under = [power.base for power in constant.atoms(sp.Pow) if is_root(power)]
    if any(base.is_Integer and 30 % base for base in under) or not _may_be_algebraic(constant):
        return None
    value = at_precision(constant, {})
    return next((n for n in _ORDERS if _as_sum(value, n) is not None), None)


@lru_cache(maxsize=4096)
def _recognised(value: Any, order: int) -> sp.Expr | None:
    sums = (_as_sum(value, n) for n in _ORDERS if order % n == 0 or n == 2)
    total = next((each for each in sums if each is not None), None)
    if total is None or total.is_Rational:
        return total
    return min([total, *_as_products(value, order)], key=lambda form: len(str(form)))


def _as_sum(value: Any, n: int) -> sp.Expr | None:
    """In the basis cos(kπ/n)."""
    if not mpmath.isfinite(value):
        return None
    numbers = [value, *(mpmath.cospi(mpmath.mpf(k) / n) for k in range(_DEGREES[n]))]
    rows = [
        [*(int(i == j) for j in range(len(numbers))), int(number * _FOUND_WITH)]
        for i, number in enumerate(numbers)
    ]
    own, *weights, _ = map(int, flint.fmpz_mat(rows).lll().tolist()[0])
    if not own or abs(mpmath.fdot([own, *weights], numbers)) > _CONFIRMED * abs(own):
        return None
    return sp.Add(*(sp.Rational(-w, own) * sp.cos(sp.pi * k / n) for k, w in enumerate(weights)))


def _as_products(value: Any, n: int) -> list[sp.Expr]:
    """As a fraction times a power of one sine, cosine or tangent."""
    found = []
    for name in ("sin", "cos", "tan"):
        for k in range(1, n // 4 + 2):
            if 2 * k >= n:
                continue
            base = getattr(mpmath, name)(mpmath.pi * k / n)
            for power in (1, -1, 2, -2):
                share = value / base**power
                near = Fraction(float(share)).limit_denominator(1000)
                if near and abs(share * near.denominator - near.numerator) < _CONFIRMED:
                    found.append(sp.Rational(near) * getattr(sp, name)(sp.pi * k / n) ** power)
    return found
