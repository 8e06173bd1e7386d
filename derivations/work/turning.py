"""The work in a straight yield line between blocks that turn relative to each other."""

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.logic.conditions import all_of, alternatives, to_sympy
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.terms.records import Sliding, Term, Turning
from yieldline.derivations.work.dissipation import OPENING, Dissipation

# The opening over the slip, which is tan α.
_SLOPE = sp.Symbol("_slope", real=True)


def turning_work(term: Turning, dissipation: Dissipation, domain: Domain) -> sp.Expr:
    """Integrate each formula of the dissipation over the part of the line where it holds."""
    slopes = domain.extended_by({_SLOPE: Range()})
    total = sp.S.Zero
    for work, when in dissipation.branches:
        cases = alternatives(when)
        if len(cases) != 1:
            raise _no_closed_form(term)
        ends = [term.least / term.slip, term.most / term.slip]
        for sign in cases[0]:
            rate = sign.expr.diff(OPENING)
            if rate.has(OPENING) or (rate != 0 and not domain.sign(rate)):
                raise _no_closed_form(term)
            if rate != 0:
                sine = -sign.expr.xreplace({OPENING: 0}) / rate
                switch = simplify_roots(sine / sp.sqrt(1 - sine**2), domain.sign)
                ends = [(sp.Max if domain.sign(rate) > 0 else sp.Min)(end, switch) for end in ends]
        integral = _antiderivative(work, slopes, term)
        least, most = (integral.xreplace({_SLOPE: end}) for end in ends)
        applies = all_of(*(sign for sign in cases[0] if not sign.expr.has(OPENING)))
        total += sp.Piecewise((most - least, to_sympy(applies)), (0, True))
    return term.area * term.slip**2 / (term.most - term.least) * total


def _antiderivative(work: sp.Expr, domain: Domain, term: Turning) -> sp.Expr:
    size = sp.sqrt(1 + _SLOPE**2)
    integrand = simplify_roots(size * work.xreplace({OPENING: _SLOPE / size}), domain.sign)
    total = sp.S.Zero
    for part in sp.Add.make_args(
        sp.expand(factorise(integrand).expr, power_base=False, deep=False)
    ):
        factor, rest = part.as_independent(_SLOPE, as_Add=False)
        if rest.is_rational_function(_SLOPE):
            total += factor * sp.integrate(rest, _SLOPE)
        elif is_root(rest) and rest.exp == sp.S.Half and not rest.base.diff(_SLOPE, 2).has(_SLOPE):
            constant = rest.base.xreplace({_SLOPE: 0})
            rate = sp.sqrt(rest.base.diff(_SLOPE, 2) / 2 / constant)
            total += (
                factor * (_SLOPE * rest + sp.sqrt(constant) * sp.asinh(rate * _SLOPE) / rate) / 2
            )
        else:
            raise _no_closed_form(term)
    return total


def _no_closed_form(term: Turning) -> DerivationError:
    return DerivationError(
        f"The work in '{term.label}', where blocks turn and slip, has no closed form for "
        f"'{term.material}'. Put the centre of the turn on that line, or let the blocks translate."
    )


def without_turn(term: Term) -> Term:
    """A line whose opening has come out the same at both ends merely slides."""
    if not (isinstance(term, Turning) and is_zero(term.most - term.least)):
        return term
    jump = sp.sqrt(term.most**2 + term.slip**2)
    angle = sp.S.Zero if is_zero(term.most) else sp.asin(term.most / jump)
    return Sliding(term.label, term.area, jump, angle, term.material, is_found=True)


def opening_at_ends(term: Turning) -> list[sp.Expr]:
    """The admissible jumps form a convex cone, so the two ends decide for the whole line."""
    return [sp.asin(end / sp.sqrt(end**2 + term.slip**2)) for end in (term.least, term.most)]
