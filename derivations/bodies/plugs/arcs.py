"""The curve that one formula of the dissipation gives, from Beltrami's first integral.

With p = dr/dx = tan α, the work is 2π ∫ r G(p) dx, where G = D/cos α. The integrand holds no x,
so r (G − p G′) = C along the best curve. G − p G′ is the shear stress on the surface, and G′ the
normal stress. Hence r = C/τ(p), and dx = dr/p = C G″/τ² dp.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.numeric import unknown_functions
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.errors import UndecidedError
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.work.dissipation import OPENING

# Gives a name to a constant, and returns the symbol.
Naming = Callable[[str, sp.Expr], sp.Expr]

_P, _GIVEN = sp.symbols("_p _given", positive=True)


@dataclass(frozen=True)
class Meridian:
    """A curved stretch of the surface.

    Functions of the slope, and their inverses. Depths and radii are in units of C.
    """

    work: sp.Lambda
    shear: sp.Lambda
    normal: sp.Lambda
    # These are None if the stress is the same at every slope, so that the curve has a kink.
    depth: sp.Lambda | None = None
    radius_at_depth: sp.Lambda | None = None
    slope_at_shear: sp.Lambda | None = None
    slope_at_normal: sp.Lambda | None = None


def arc_of(dissipation: sp.Expr, domain: Domain, named: Naming) -> tuple[Meridian, sp.Expr]:
    """The arc, and the normal stress that it tends to as it flattens."""
    terms = _terms(dissipation, domain)
    rates = {shape: sp.limit(_in_dummies(shape)[0] / _P, _P, sp.oo) for shape in terms}
    known = signs_on(domain)
    tension = named("sigma", tidy(sp.Add(*(k * rates[f] for f, k in terms.items())), known))
    # What is left beside tension × p vanishes for a flat surface, and so loses no digits there.
    rest = sp.S.Zero
    for shape, factor in terms.items():
        if shape != _P:
            inner = {c: named("n", tidy(c, known)) for c in _in_dummies(shape)[1].values()}
            side = -1 if (domain.values(factor) < 0).any() else 1
            size = named("k", tidy(side * factor, known))
            rest += side * size * (shape.xreplace(inner) - rates[shape] * _P)
    constants = sorted(rest.free_symbols - {_P}, key=str)
    general = {c: sp.Symbol(f"_constant_{n}", positive=True) for n, c in enumerate(constants)}
    back = {stand_in: constant for constant, stand_in in general.items()}
    shear, drop, *curve = (e.xreplace(back) for e in _integrated(rest.xreplace(general)))
    functions = [sp.Lambda(_P, e) for e in (tension * _P + rest, shear, tension - drop)]
    if curve:
        depth, radius, at_shear, at_drop = curve
        normal = sp.Dummy(real=True)
        functions += [sp.Lambda(_P, depth), sp.Lambda(_GIVEN, radius), sp.Lambda(_GIVEN, at_shear)]
        functions.append(sp.Lambda(normal, at_drop.xreplace({_GIVEN: tension - normal})))
    return Meridian(*functions), tension


def _terms(dissipation: sp.Expr, domain: Domain) -> dict[sp.Expr, sp.Expr]:
    """G as {function of the slope: its factor}."""
    slopes = domain.extended_by({_P: Range(sp.S.Zero, sp.oo, True)})
    size = sp.sqrt(1 + _P**2)
    found: dict[sp.Expr, sp.Expr] = {}

    def monic(root: sp.Expr) -> sp.Expr:
        square = sp.Poly(root.base, _P)
        lead = square.LC()
        parts = (factorise(k / lead).expr * _P**n for (n,), k in square.terms())
        return lead**root.exp * sp.Add(*parts) ** root.exp

    for term in sp.Add.make_args(sp.expand_mul(dissipation)):
        factor, shape = term.as_independent(OPENING, as_Add=False)
        shape = simplify_roots(size * shape.xreplace({OPENING: _P / size}), slopes.sign)
        shape = factorise(shape).expr.replace(lambda n: is_root(n) and n.has(_P), monic)
        for part in sp.Add.make_args(sp.expand_mul(shape, deep=False)):
            number, function = part.as_independent(_P, as_Add=False)
            found[function] = found.get(function, sp.S.Zero) + factor * number
    return {shape: factor for shape, factor in found.items() if factorise(factor).number != 0}


def _in_dummies(shape: sp.Expr) -> tuple[sp.Expr, dict[sp.Symbol, sp.Expr]]:
    """The function with a positive symbol for each constant under a root, and their values."""
    inner = [root.base.xreplace({_P: sp.S.Zero}) for root in shape.atoms(sp.Pow) if is_root(root)]
    values = {sp.Dummy(positive=True): c for c in inner if c.free_symbols}
    return shape.xreplace({c: dummy for dummy, c in values.items()}), values


@cache
def _integrated(work: sp.Expr) -> tuple[sp.Expr, ...]:
    """τ and −G′; then for a curve x/C, r/C at a given x/C, and the slope at a given τ or −G′."""
    shear = sp.factor(work - _P * work.diff(_P))
    drop = sp.factor(-work.diff(_P))
    if not shear.has(_P):
        return shear, drop
    depth = sp.integrate(sp.factor(work.diff(_P, 2) / shear**2), _P)
    if unknown_functions(depth) or depth.has(sp.Piecewise, sp.I):
        raise UndecidedError("its curve has no closed form")
    slope = _inverse(depth)
    rise = sp.integrate(slope, _GIVEN)
    start = sp.simplify((1 / shear.xreplace({_P: slope}) - rise).xreplace({_GIVEN: sp.S.Zero}))
    return shear, _without_cancellation(drop), depth, start + rise, _inverse(shear), _inverse(drop)


def _inverse(function: sp.Expr) -> sp.Expr:
    """The slope at which a monotonic function has a given value."""
    point = {s: 1 + sp.Rational(n, 7) for n, s in enumerate(sorted(function.free_symbols, key=str))}
    point[_P] = sp.Rational(13, 5)
    point[_GIVEN] = function.xreplace(point).evalf(30)
    for found in sp.solve(function - _GIVEN, _P, check=False, simplify=False):
        if abs((found - _P).xreplace(point).evalf(30)) < 1e-20:
            if not found.is_algebraic_expr():
                return found
            forms = [sp.sqrt(sp.expand(found**2)), sp.powdenest(sp.factor(found), force=True)]
            return min(forms, key=sp.count_ops)
    raise UndecidedError("its curve has no closed form")


def _without_cancellation(product: sp.Expr) -> sp.Expr:
    """√(p² + n) − p as n/(√(p² + n) + p), which keeps its digits for a nearly flat surface."""

    def conjugated(factor: sp.Expr) -> sp.Expr:
        if not factor.is_Add or len(factor.args) != 2:
            return factor
        first, second = factor.args
        top = sp.expand(first**2 - second**2)
        return factor if top.has(_P) else sp.factor(top / (first - second))

    return sp.Mul(*map(conjugated, sp.Mul.make_args(product)))
