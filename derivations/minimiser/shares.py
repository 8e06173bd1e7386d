"""Remove, one at a time, the variables that only share a length or an area out among terms.

For P + Q fixed, the least of A/P + B/Q is (√A + √B)²/(P + Q), by Cauchy and Schwarz. Blind
elimination would square the roots away, and double the degree of the problem each time.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, lowest_terms
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.squares import with_squares
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.logic.conditions import (
    Sign,
    all_of,
    conjuncts,
    negation,
    substitute,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.pieces import KINKS, enclosing_box
from yieldline.derivations.minimiser.problem import Objective, Point, Problem
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.simplices import Simplex, numerators, simplices

_SHARE, _WEIGHT = sp.Dummy("share", real=True), sp.Dummy("weight", real=True)


@dataclass(frozen=True)
class Sharing:
    """How to get back from the smaller problem."""

    # The removed variables at their optimum, and the variable that stands for their sum.
    removed: Point
    added: Point
    slopes: tuple[sp.Expr, ...]


# What is left to minimise, the value of _WEIGHT in it, and the way back.
Reduction = tuple[Objective, sp.Expr, Sharing]


def without_shares(problem: Problem) -> tuple[Problem, list[list[Sharing]], Point]:
    """Remove the variables that only share a length out.

    An equivalent problem, the steps taken in each objective, and what each new name means.

    Each √A + √B is named, and so becomes one parameter in the place of all that it holds.
    """
    names: dict[sp.Expr, sp.Symbol] = {}

    def ranges() -> Ranges:
        positive = Range(sp.S.Zero, sp.oo, True)
        return {**problem.parameters, **dict.fromkeys(names.values(), positive)}

    objectives, steps = [], []
    for objective in problem.objectives:
        taken = []
        while found := next(_reductions(objective, Domain(ranges(), problem.facts)), None):
            objective, weight, step = found
            if weight.is_Add and weight.free_symbols:
                names.setdefault(weight, sp.Symbol(f"_weight_{len(names)}", real=True))
            objective = objective.substitute({_WEIGHT: names.get(weight, weight)})
            taken.append(step)
        objectives.append(objective)
        steps.append(taken)
    left = sp.Tuple(*(objective.expr for objective in objectives)).free_symbols
    for weight in [w for w in names if w.free_symbols <= left & problem.parameters.keys()]:
        # It stands for no parameter, and as a free one it would give regimes that cannot occur.
        if not sp.Tuple(*names).has(names[weight]):
            back = {names.pop(weight): weight}
            objectives = [objective.substitute(back) for objective in objectives]
    if names:
        groups = {g: sp.factor_terms(e).xreplace(names) for g, e in problem.groups.items()}
        problem = replace(problem, parameters=ranges(), groups=groups)
    meanings: dict[sp.Symbol, sp.Expr] = {}
    for weight, name in names.items():
        meanings[name] = weight.xreplace(meanings)
    return replace(problem, objectives=tuple(objectives)), steps, meanings


def restore_shares(regime: Regime, steps: list[Sharing], problem: Problem) -> Regime:
    """The regime in the variables of the problem as it was posed."""
    optimum = dict(regime.optimum)
    for step in reversed(steps):
        optimum |= {x: value.xreplace(optimum) for x, value in step.removed.items()}
        regime = replace(
            regime,
            slopes=(*step.slopes, *(slope.xreplace(step.added) for slope in regime.slopes)),
            active=tuple(limit.xreplace(step.added) for limit in regime.active),
        )
    objective = problem.objectives[regime.objective]
    optimum = {x: optimum[x] for x in objective.variables}
    return replace(regime, optimum=optimum, branch=objective.expr) if steps else regime


def _reductions(objective: Objective, parameters: Domain) -> Iterator[Reduction]:
    limits, variables = conjuncts(objective.feasible), objective.variables
    is_plain = all(isinstance(limit, Sign) and limit.relation != "==" for limit in limits)
    exprs = sp.Tuple(objective.expr, *(limit.expr for limit in limits if isinstance(limit, Sign)))
    if len(variables) < 2 or not is_plain or exprs.has(*KINKS):
        return
    if not objective.expr.is_rational_function(*variables):
        return
    below = {*factorise(objective.expr).below}
    poles = []
    for limit in exprs[1:]:
        own = [x for x in variables if limit.has(x)]
        rate = limit.diff(own[0]) if len(own) == 1 else sp.S.Zero
        if rate.is_Rational and rate != 0 and below & {*factorise(limit).above}:
            poles.append((own[0], limit / abs(rate)))
    for first, second in combinations(dict.fromkeys(poles), 2):
        if found := _shared_between(first, second, objective, parameters):
            yield found
    walls = dict.fromkeys(f for limit in exprs[1:] for f in factorise(limit).above if f in below)
    for simplex in simplices([wall for wall in walls if wall.has(*variables)], [*variables]):
        if found := _shared_among(simplex, objective, parameters):
            yield found


def _shared_between(
    first: tuple[sp.Symbol, sp.Expr],
    second: tuple[sp.Symbol, sp.Expr],
    objective: Objective,
    parameters: Domain,
) -> Reduction | None:
    """Each is a variable, and its distance from a pole that limits it."""
    (x, p), (y, q) = first, second
    if x == y and (p + q).has(x):
        return None
    total = p + q if x == y else sp.Symbol(f"{x}_plus_{y}", real=True)
    point = {y: y + (total * (1 - _SHARE) - q) / q.diff(y), x: x + (total * _SHARE - p) / p.diff(x)}
    point = {symbol: sp.expand(value) for symbol, value in point.items()}
    expr = factorise(objective.expr.xreplace(point)).expr
    ends = [
        factorise(expr * gap).expr.xreplace({_SHARE: n})
        for n, gap in enumerate((_SHARE, 1 - _SHARE))
    ]
    if sp.Tuple(*ends).has(sp.zoo, sp.nan) or 0 in ends:
        return None
    rest = factorise(expr - ends[0] / _SHARE - ends[1] / (1 - _SHARE)).expr
    ratio = lowest_terms(ends[0] / ends[1])
    if rest.has(_SHARE) or not ratio.free_symbols <= parameters.ranges.keys():
        return None

    box = enclosing_box(objective.variables, parameters)
    kept = {v: span for v, span in box.items() if v not in point}
    added = {} if x == y else {total: p + q}
    kept |= {v: Range(sp.S.Zero, _most(p, x, box) + _most(q, y, box)) for v in added}
    limits = [
        Sign(sp.expand(limit.expr.xreplace(point)), limit.relation)
        for limit in conjuncts(objective.feasible)
        if isinstance(limit, Sign)
    ]
    constraint = all_of(*(limit for limit in limits if not limit.expr.has(_SHARE)), Sign(total))
    inside = Range(sp.S.Zero, sp.S.One, True, True)
    domain = parameters.extended_by({**kept, _SHARE: inside}, constraint, Sign(total, ">"))
    if any(domain.possible(negation(limit)) for limit in limits) or domain.sign(ends[0]) <= 0:
        return None
    sides = [parameters.sign(part) * part for part in sp.fraction(ratio)]
    if parameters.sign(ratio) <= 0 or any(
        side == 0 or parameters.can_vanish(side) for side in sides
    ):
        return None

    roots = [simplify_roots(sp.sqrt(side), parameters.sign) for side in sides]
    least = tidy(rest, signs_on(domain)) + factorise(ends[0] / sides[0]).expr * _WEIGHT**2
    best = {symbol: _at_share(value, roots) for symbol, value in point.items()}
    step = Sharing(best, added, (sides[0] / p**2 - sides[1] / q**2,))
    return Objective(least, kept, constraint), roots[0] + roots[1], step


def _shared_among(simplex: Simplex, objective: Objective, parameters: Domain) -> Reduction | None:
    """As `_shared_between`, for three terms or more."""
    if not (found := numerators(objective.expr, simplex)):
        return None
    rest, tops = found
    common = _common_factor(tops)
    sides = [lowest_terms(top / common) for top in tops]
    if not sp.Tuple(*sides).free_symbols <= parameters.ranges.keys():
        return None
    common *= (way := parameters.sign(sides[0]))
    sides = [way * side for side in sides]
    if not way or any(parameters.sign(s) <= 0 or parameters.can_vanish(s) for s in sides):
        return None

    box = enclosing_box(objective.variables, parameters)
    kept = {v: span for v, span in box.items() if v not in simplex.point}
    limits = conjuncts(objective.feasible)
    constraint = all_of(*(c for c in limits if not symbols_in(c) & simplex.point.keys()))
    shares = dict.fromkeys(simplex.shares[:-1], Range(sp.S.Zero, sp.S.One, True, True))
    domain = parameters.extended_by({**kept, **shares}, constraint, Sign(simplex.shares[-1], ">"))
    escapes = (negation(substitute(limit, simplex.point)) for limit in limits)
    if any(map(domain.possible, escapes)) or domain.sign(common) <= 0:
        return None
    # Nor may a point beyond a side be feasible.
    whole = parameters.extended_by(box, objective.feasible)
    if any(whole.possible(Sign(-share, ">")) for share in simplex.meanings):
        return None

    roots = [simplify_roots(sp.sqrt(side), parameters.sign) for side in sides]
    roots = [with_squares(root, parameters.sign) for root in roots]
    weight = sp.Add(*roots)
    best = {
        x: sp.Add(*(r * corner[x] for r, corner in zip(roots, simplex.corners, strict=True)))
        / weight
        for x in simplex.point
    }
    best = {x: min(value, sp.factor_terms(value), key=size) for x, value in best.items()}
    first, *others = (side / share**2 for side, share in zip(sides, simplex.meanings, strict=True))
    step = Sharing(best, {}, tuple(first - other for other in others))
    least = tidy(rest, signs_on(domain)) + common * _WEIGHT**2
    return Objective(least, kept, constraint), weight, step


def _common_factor(products: list[sp.Expr]) -> sp.Expr:
    """What leaves them all without a divisor or a shared factor."""
    factored = [factorise(product) for product in products]
    powers = [dict(each.powers) for each in factored]
    factors = dict.fromkeys(factor for each in powers for factor in each)
    shared = (factor ** min(each.get(factor, 0) for each in powers) for factor in factors)
    return sp.Mul(sp.gcd_list([each.number for each in factored]), *shared)


def _most(distance: sp.Expr, x: sp.Symbol, box: Ranges) -> sp.Expr:
    return sp.sympify(distance.xreplace({x: box[x].high if distance.diff(x) > 0 else box[x].low}))


def _at_share(value: sp.Expr, roots: list[sp.Expr]) -> sp.Expr:
    low, high = (value.xreplace({_SHARE: sp.Integer(end)}) for end in (0, 1))
    return (low * roots[1] + high * roots[0]) / (roots[0] + roots[1])
