"""Complete the squares that multiplying out has hidden in a formula."""

from collections.abc import Iterator
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.radicals import SignOf
from yieldline.derivations.algebra.tidying import size

_MOST_TERMS = 6


def with_squares(expr: sp.Expr, sign_of: SignOf) -> sp.Expr:
    """The formula with A + B ± 2 √(A B) as a square, wherever that is shorter.

    It may then divide by A or B.
    """
    for total in dict.fromkeys(node for node in sp.postorder_traversal(expr) if node.is_Add):
        if 3 <= len(total.args) <= _MOST_TERMS:
            others = (expr.xreplace({total: form}) for form in _completed(total, sign_of))
            expr = min([expr, *others], key=size)
    return expr


def _completed(total: sp.Expr, sign_of: SignOf) -> Iterator[sp.Expr]:
    for first, second in combinations(total.args, 2):
        for middle in (term for term in total.args if term not in (first, second)):
            if middle**2 != 4 * first * second:
                continue
            rest = total - first - second - middle
            way = -1 if first.could_extract_minus_sign() else 1
            for one, other in ((way * first, way * second), (way * second, way * first)):
                if (root := _exact_root(one)) is not None:
                    yield rest + way * (root + way * middle / (2 * root)) ** 2
                elif sign_of(one) > 0 and sign_of(other) > 0 and (side := sign_of(way * middle)):
                    yield rest + way * (sp.sqrt(one) + side * sp.sqrt(other)) ** 2
                    yield rest + way * one * (1 + side * sp.sqrt(other / one)) ** 2


def _exact_root(term: sp.Expr) -> sp.Expr | None:
    """Something without a root whose square is this product."""
    number, rest = term.as_coeff_Mul()
    powers = {} if rest == 1 else rest.as_powers_dict()
    if not sp.sqrt(number).is_Rational or not all(
        (n / 2).is_Integer for n in map(sp.S, powers.values())
    ):
        return None
    return sp.Mul(sp.sqrt(number), *(base ** (sp.S(n) / 2) for base, n in powers.items()))
