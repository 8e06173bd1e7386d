"""The optimum as a textbook states it, and the load in terms of it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import sympy as sp

from yieldline.codegen.brevity.lengths import printed_length, total_length
from yieldline.codegen.brevity.record import Brief, equals
from yieldline.codegen.brevity.scope import Scope, agree
from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.ring import Ring, is_root
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.logic.ranges import ROUNDING
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.result import Regime

# The function that undoes each inverse, and the angles between which it does.
_DIRECT = {sp.asin: (sp.sin, -0.5, 0.5), sp.acos: (sp.cos, 0, 1), sp.atan: (sp.tan, -0.5, 0.5)}
# A shorter load is better left in the inputs, and a longer one takes seconds to rewrite.
_SHORTEST, _LONGEST = 40, 260


def in_general(value: sp.Expr) -> sp.Expr:
    """A variable's formula without the cases in which any value would do."""
    is_special = isinstance(value, sp.Piecewise) and all(
        isinstance(when, sp.Eq) for _, when in value.args[:-1]
    )
    return in_general(value.args[-1].expr) if is_special else value


def stated(x: sp.Symbol, value: sp.Expr, span: tuple[float, float]) -> sp.Eq:
    """cot β = u for β = arctan(1/u), if the range of β leaves no doubt."""
    side, call = value.as_coeff_Mul()
    if abs(side) != 1 or call.func not in _DIRECT or (side < 0 and call.func is sp.acos):
        return equals(x, value)
    direct, low, high = _DIRECT[call.func]
    if span[0] < low * math.pi - ROUNDING or span[1] > high * math.pi + ROUNDING:
        return equals(x, value)
    ways = [equals(direct(x), side * call.args[0])]
    if direct is sp.tan and span[0] >= 0:
        ways.insert(0, equals(sp.cot(x), side / call.args[0]))
    # Of two that are as long, the one with less below the line.
    return min(ways, key=lambda way: (printed_length(way), printed_length(sp.denom(way.rhs))))


def in_each_other(brief: Brief) -> Brief:
    """cos ψ = e, where the two have one long formula."""
    optimum: list[sp.Eq] = []
    for each in brief.optimum:
        earlier = (side * e.lhs for e in optimum for side in (1, -1) if side * e.rhs == each.rhs)
        is_long = each.rhs.has(sp.Add)
        optimum.append(equals(each.lhs, next(earlier, each.rhs)) if is_long else each)
    return replace(brief, optimum=tuple(optimum))


def on_its_limits(expr: sp.Expr, regime: Regime) -> sp.Expr:
    """With each active limit put in that fixes a variable, such as α = φ."""
    for limit in regime.active if regime.attained else ():
        if limit.lhs in regime.optimum and not limit.rhs.has(limit.lhs):
            there = sp.sympify(expr.xreplace({limit.lhs: limit.rhs}))
            expr = expr if there.has(sp.nan, sp.zoo) else there
    return expr


def with_load_in_optimum(brief: Brief, regime: Regime, scope: Scope) -> Brief:
    """The load in terms of the variables, if that is much shorter."""
    value, length = brief.load.rhs, printed_length(brief.load.rhs)
    if not (
        regime.attained and regime.unique and radicands(value) and _SHORTEST < length < _LONGEST
    ):
        return brief
    optimum = {x: in_general(each) for x, each in regime.optimum.items()}
    if not (points := scope.within(regime.condition, optimum)):
        return brief
    signs = scope.signs(points)
    ways = [*_without_root(value, brief.optimum), *_by_its_slope(regime, scope)]
    # Cancelling is quick, and shows which are worth the search for their shortest form.
    ways = [factorise(way).expr for way in ways if agree(way, value, points)]
    ways = sorted((way for way in ways if size(way) < 2 * size(value)), key=size)
    for way in sorted((tidy(way, signs) for way in ways[:2]), key=printed_length):
        if printed_length(way) < 0.6 * length and agree(way, value, points):
            exceptions = list(_exceptions(way, value, optimum, regime.condition, scope))
            extra = sum(total_length(pair) + 6 for pair in exceptions)
            is_defined = not any(there.has(sp.nan, sp.zoo) for _, there in exceptions)
            if is_defined and printed_length(way) + extra < 0.8 * length:
                return replace(brief, load=equals(brief.load.lhs, way), exceptions=(*exceptions,))
    return brief


def _without_root(value: sp.Expr, optimum: Sequence[sp.Eq]) -> Iterator[sp.Expr]:
    """The root that the load shares with a variable's formula, in terms of that variable."""
    stand_in = sp.Dummy()
    for each in optimum:
        roots = {power.base for power in each.rhs.atoms(sp.Pow) if is_root(power)}
        outer = [base for base in roots if not any(o.has(sp.sqrt(base)) for o in roots)]
        for base in (base for base in outer if not base.is_number and len(outer) == 1):
            top, bottom = sp.fraction(sp.together(_with_root(each.rhs, base, stand_in)))
            gap = top - each.lhs * bottom
            if (rate := gap.diff(stand_in)) != 0 and not rate.has(stand_in):
                root = -gap.xreplace({stand_in: sp.S.Zero}) / rate
                if (found := _with_root(value, base, root)) != value:
                    yield found


def _with_root(expr: sp.Expr, base: sp.Expr, root: sp.Expr) -> sp.Expr:
    own = (power for power in expr.atoms(sp.Pow) if is_root(power) and power.base == base)
    return expr.xreplace({power: root ** (2 * power.exp) for power in own})


def _by_its_slope(regime: Regime, scope: Scope) -> Iterator[sp.Expr]:
    """The work equation with an input gone, since its slope vanishes at the optimum.

    There N/D = N′/D′, in which whatever is constant in N has dropped out.
    """
    branch = scope.derivation.formulation.sense * on_its_limits(regime.branch, regime)
    free = [x for x in regime.optimum if branch.has(x)]
    if len(free) != 1 or branch.has(sp.Piecewise, sp.Abs) or size(branch) > _LONGEST:
        return
    ring = Ring(branch)
    top, bottom = (ring.express(poly).diff(free[0]) for poly in ring.quotients[0])
    if not is_zero(bottom):
        yield top / bottom
    # With sines, to solve for each input in turn would take too long.
    if not ring.angles and not ring.roots:
        ring = Ring(branch.diff(free[0]))
        for index, symbol in enumerate(ring.meanings):
            parts = [*map(ring.express, ring.coefficients(ring.quotients[0][0], index))]
            if symbol.is_Symbol and symbol not in free and len(parts) == 2 and parts[0] != 0:
                yield branch.xreplace({symbol: -parts[0] / parts[1]})


def _exceptions(
    way: sp.Expr, value: sp.Expr, optimum: Point, condition: sp.Basic, scope: Scope
) -> Iterator[tuple[sp.Basic, sp.Expr]]:
    """Each end of an input's range at which the shorter form fails, with the load there."""
    for symbol, span in scope.problem.parameters.items():
        for end, is_open in ((span.low, span.open_low), (span.high, span.open_high)):
            if is_open or end.is_infinite:
                continue
            inputs = {s: scope.points[s] for s in scope.problem.parameters}
            points = scope.with_groups(inputs | {symbol: on_arrays(end, inputs)})
            rows = np.flatnonzero(on_arrays(condition, points))[:30]
            points = {s: values[rows] for s, values in points.items()}
            points |= {x: on_arrays(each, points) for x, each in optimum.items()}
            if len(rows) and not agree(way, value, points):
                there = value.xreplace(scope.problem.groups).xreplace({symbol: end})
                signs = scope.signs(points)
                if not there.has(sp.nan, sp.zoo):
                    there = tidy(simplify_roots(there, scope.inputs.sign), signs)
                yield equals(symbol, end), there
