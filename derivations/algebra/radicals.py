"""Take out of roots and absolute values whatever can be taken out."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache

import sympy as sp

from yieldline.derivations.algebra.factoring import Factorisation, factorise, is_zero
from yieldline.derivations.algebra.ring import Ring, is_root, rational
from yieldline.derivations.algebra.unfolding import (
    INVERSES,
    TRIGONOMETRIC,
    release_exponentials,
    unfold,
)

# 1 for an expression that is never negative, -1 for one never positive, otherwise 0.
SignOf = Callable[[sp.Expr], int]


def simplify_roots(expr: sp.Expr, sign_of: SignOf) -> sp.Expr:
    """An equal expression whose radicands are square-free polynomials."""

    @cache
    def walk(node: sp.Expr) -> sp.Expr:
        if isinstance(node, TRIGONOMETRIC) and node.has(*INVERSES):
            unfolded = release_exponentials(unfold([node])[0])
            if not any(call.has(*INVERSES) for call in unfolded.atoms(*TRIGONOMETRIC)):
                return walk(unfolded)
        args = tuple(walk(arg) for arg in node.args)
        if is_root(node):
            outside, inside = split_root(args[0], node.exp.q, sign_of)
            return outside**node.exp.p * inside**node.exp
        if isinstance(node, sp.Abs):
            factored = factorise(args[0])
            sizes = (_size(factor, sign_of) ** power for factor, power in factored.powers)
            return abs(factored.number) * sp.Mul(*sizes)
        found = node if args == node.args else node.func(*args)
        return _with_numbers_joined(found) if found.is_Mul else found

    return _with_shared_roots(walk(expr), sign_of)


def _with_numbers_joined(product: sp.Expr) -> sp.Expr:
    """√(√2 − 1) √(√2 + 1) is 1."""
    roots = [f for f in product.args if f.is_number and f.is_Pow and f.exp == sp.S.Half]
    radicand = sp.expand(sp.Mul(*(root.base for root in roots)))
    if len(roots) < 2 or not all(root.base.is_positive for root in roots):
        return product
    return sp.Mul(sp.sqrt(radicand), *(factor for factor in product.args if factor not in roots))


def _with_shared_roots(expr: sp.Expr, sign_of: SignOf) -> sp.Expr:
    """Write √(p q) as √p √q where √p occurs too, so that the two can cancel."""
    roots = [power for power in expr.atoms(sp.Pow) if is_root(power) and power.exp.q == 2]
    bases = {root.base for root in roots}
    changes = {}
    for root in roots:
        factors = root.base.args if root.base.is_Mul else ()
        shared = [factor for factor in factors if factor in bases and sign_of(factor) > 0]
        if shared:
            changes[root] = shared[0] ** root.exp * (root.base / shared[0]) ** root.exp
    return expr.xreplace(changes) if changes else expr


def split_root(radicand: sp.Expr, degree: int, sign_of: SignOf) -> tuple[sp.Expr, sp.Expr]:
    """(outside, inside) such that the radicand is outside**degree × inside."""
    outside, inside = sp.S.One, radicand
    # A second pass finds squares that the first one made, such as (1 − sin)(1 + sin).
    for _ in range(2):
        factored = factorise(inside)
        parts = [factored.number]
        for factor, power in factored.powers:
            if degree == 2 and power % 2 and (square := _as_square(factor)):
                parts.append(square.number**power)
                outside *= sp.Mul(
                    *(_size(f, sign_of) ** (n // 2 * power) for f, n in square.powers)
                )
                continue
            whole = power // degree
            if whole:
                outside *= _size(factor, sign_of) ** whole
            sign = sign_of(factor) if whole * degree % 2 else 1
            if not sign:
                parts += [factor**power / sp.Abs(factor) ** (whole * degree)]
            else:
                parts += [sign, factor ** (power - whole * degree)]
        number, inside = sp.Mul(*parts).as_content_primitive()
        outside *= sp.root(number, degree)
    return outside, inside


@lru_cache(maxsize=1024)
def _as_square(factor: sp.Expr) -> Factorisation | None:
    """U + V√R as a number times a square, which it often is at a root of a squared equation.

    If U² − V²R = N², it is (U + N + V√R)² / (2 (U + N)).
    """
    if factor.is_number or not any(map(is_root, factor.atoms(sp.Pow))):
        return None
    ring = Ring(factor)
    poly = ring.quotients[0][0]
    for root in (r for r in ring.roots if r.degree == 2 and r.index in ring.present(poly)):
        number, parts = ring.without_root(poly, root).factor()
        scale = sp.sqrt(rational(number))
        if scale.is_Rational and scale and not any(power % 2 for _, power in parts):
            norm = scale * sp.Mul(*(ring.express(part) ** (int(n) // 2) for part, n in parts))
            free = ring.express(ring.coefficients(poly, root.index)[0])
            for shift in (norm, -norm):
                with suppress(ZeroDivisionError):
                    square = factorise((factor + shift) ** 2 / (2 * (free + shift)))
                    is_whole = all(n > 0 and n % 2 == 0 for _, n in square.powers)
                    if is_whole and is_zero(square.expr - factor):
                        return square
    return None


def _size(expr: sp.Expr, sign_of: SignOf) -> sp.Expr:
    sign = sign_of(expr)
    return sign * expr if sign else sp.Abs(expr)


def radicands(expr: sp.Expr) -> list[sp.Expr]:
    """What must not be negative for the expression to be real."""
    found: dict[sp.Expr, None] = {}
    for node in sp.postorder_traversal(expr):
        if node.is_Pow and not node.exp.is_Integer:
            found[node.base] = None
        elif isinstance(node, sp.asin | sp.acos | sp.atanh):
            found.update(dict.fromkeys([1 - node.args[0], 1 + node.args[0]]))
        elif isinstance(node, sp.log | sp.acosh):
            found[node.args[0] - int(isinstance(node, sp.acosh))] = None
    return list(found)
