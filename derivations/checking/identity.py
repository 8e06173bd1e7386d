"""Prove that an expression is zero, however its roots and angles are written."""

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.unfolding import release_exponentials, unfold
from yieldline.derivations.logic.domain import Domain


def is_proved_zero(expr: sp.Expr, domain: Domain) -> bool:
    """Whether an expression is proved to vanish all over a domain."""
    try:
        expr = simplify_roots(expr, domain.sign)
        return is_zero(expr) or is_zero(_with_canonical_roots(expr, domain))
    except ZeroDivisionError:
        return False


def _with_canonical_roots(expr: sp.Expr, domain: Domain) -> sp.Expr:
    """In half-angle tangents radicands factor uniquely, so equal roots come to look alike."""
    expr = release_exponentials(unfold([expr])[0])
    angles = {call.args[0] for call in expr.atoms(sp.sin, sp.cos)}
    tangents = {angle: sp.Dummy(real=True) for angle in sorted(angles, key=sp.default_sort_key)}
    forward: dict[sp.Expr, sp.Expr] = {}
    back = {}
    for angle, w in tangents.items():
        forward |= {sp.sin(angle): 2 * w / (1 + w**2), sp.cos(angle): (1 - w**2) / (1 + w**2)}
        back[w] = sp.sin(angle) / (1 + sp.cos(angle))

    def sign_of(factor: sp.Expr) -> int:
        return domain.sign(sp.sympify(factor.xreplace(back)))

    def separated(root: sp.Expr) -> sp.Expr:
        factored = factorise(root.base)
        rest, own = sp.sign(factored.number), [abs(factored.number)]
        for factor, power in factored.powers:
            sign = sign_of(factor)
            own += [sp.expand(sign * factor) ** power] if sign else []
            rest *= (sp.Integer(sign) if sign else factor) ** power
        return sp.Mul(*(part**root.exp for part in (*own, sp.expand(rest))))

    return simplify_roots(expr.xreplace(forward), sign_of).replace(is_root, separated)
