"""Rewrite a formula so that floating point does not subtract nearly equal numbers."""

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.logic.domain import Domain


def without_cancellation(value: sp.Expr, derivation: Derivation) -> sp.Expr:
    problem = derivation.minimum.problem
    if problem.singular_ends and value.has(sp.exp):
        # Near an end where it is 0/0, a formula in exp(x) would lose all its digits.
        return factorise(value.replace(sp.exp, lambda x: 1 + expm1(x))).expr
    domain = Domain(problem.parameters)

    def conjugated(total: sp.Expr) -> sp.Expr:
        """√(a² + h²) − a as h²/(√(a² + h²) + a)."""
        for root, other in (total.args, total.args[::-1]):
            top = sp.expand(root**2 - other**2) if is_root(root) else total
            known = total.free_symbols <= problem.parameters.keys()
            if known and not top.is_Add and domain.sign(other) < 0 and not domain.can_vanish(top):
                return top / (root - other)
        return total

    return value.replace(lambda node: node.is_Add and len(node.args) == 2, conjugated)
