"""Check a minimum against the expression as it was given, by other means than found it.

At seeded points in every regime, on both sides of every limit and at the ends of ranges, the
optimum must give the stated value, and a search with NLopt must find nothing lower. Both are
judged to many digits with mpmath, so rounding in the search cannot decide them.
Thousands of further points are screened in floats, and those that look wrong are judged likewise.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, islice, product
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, at_precision, on_arrays
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.logic.conditions import (
    Sign,
    all_of,
    conjuncts,
    from_sympy,
    holds,
    interior,
    map_signs,
    substitute,
    to_sympy,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.descent import descend
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.minimiser.result import (
    Minimum,
    Regime,
    estimate_minimum,
    evaluate_minimum,
)
from yieldline.derivations.minimiser.scales import magnitude, units_at
from yieldline.derivations.minimiser.screening import Suspect, find_suspects, scatter_points

Numbers = Mapping[sp.Symbol, Any]
_DIGITS = 60
_TOLERANCE = 1e-8
_PER_REGIME = 4
_HAIR = mpmath.mpf("1e-25")
_SAMPLES = 3000
_OVERFLOWS = 1e290


def verify_minimum(minimum: Minimum) -> Minimum:
    """Check a minimum by numerical search, and give it with the number of points checked. Raises
    DerivationError if it fails.
    """
    points = _test_points(minimum)
    searches = [_Search(o, list(minimum.problem.parameters)) for o in minimum.problem.objectives]
    with mpmath.workdps(_DIGITS), warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        references = _judged(minimum, searches, points)
        for suspect in find_suspects(minimum):
            with mpmath.workdps(3 * _DIGITS):
                _judge_suspect(minimum, searches, suspect)
    return replace(minimum, points_verified=len(points), references=tuple(references))


def _judged(
    minimum: Minimum, searches: list["_Search"], points: Sequence[Numbers]
) -> list[tuple[Numbers, float]]:
    """Each point with the least value that a search reaches. Raises DerivationError at a fault."""
    columns = {s: np.array([point[s] for point in points]) for s in minimum.problem.parameters}
    # A closed form is worked out with many digits below.
    evaluate = estimate_minimum if minimum.kind == "closed form" else evaluate_minimum
    claims = evaluate(minimum, {sp.Dummy(): np.zeros(len(points)), **columns})
    references = []
    for i, point in enumerate(points):
        if claims.value[i] > -np.inf:
            optimum = {x: values[i] for x, values in claims.optimum.items()}
            near = (_inside(point, minimum, 1e-6), _inside(point, minimum, _HAIR))
            found = [search.lowest(*near, optimum) for search in searches]
            references.append((point, float(min(value for value, _, _ in found))))
            claim = (claims.regime[i], claims.value[i], optimum)
            _refuse(_fault(minimum, searches, found, point, *claim), point)
    return references


def _judge_suspect(minimum: Minimum, searches: list["_Search"], suspect: Suspect) -> None:
    """Most are rounding at extreme ratios, which many digits show without any search."""
    point = suspect.point
    known = _with_groups(minimum, point)
    if minimum.kind != "closed form":
        pairs = zip(minimum.regimes, suspect.unknowns, strict=True)
        if any(_disagrees(r, searches[r.objective], {**known, **tried}) for r, tried in pairs):
            _judged(minimum, searches, [point])
        return
    index = _regime_at(minimum, known)
    if index < 0 and at_precision(minimum.unbounded, known):
        return
    optimum = {x: np.nan for regime in minimum.regimes for x in regime.optimum}
    claim = (point, index, np.nan, optimum)
    found: list[tuple[Any, Numbers, float]] = []
    for search, rival in zip(searches, suspect.rivals, strict=True):
        value = search.exactly({**point, **rival})
        found.append((value, rival, float(abs(value)) if value < mpmath.inf else 0.0))
    if _fault(minimum, searches, found, *claim):
        searched = (search.lowest(point, point, {}) for search in searches)
        found = [min(pair, key=lambda each: each[0]) for pair in zip(found, searched, strict=True)]
        _refuse(_fault(minimum, searches, found, *claim), point)


def _with_groups(minimum: Minimum, point: Numbers) -> Numbers:
    return {**point, **{g: at_precision(e, point) for g, e in minimum.problem.groups.items()}}


def _regime_at(minimum: Minimum, known: Numbers) -> int:
    regimes = (
        n for n, regime in enumerate(minimum.regimes) if at_precision(regime.condition, known)
    )
    return next(regimes, -1)


def _disagrees(regime: Regime, search: "_Search", known: Numbers) -> bool:
    """Whether a regime's value is not that of its objective at its optimum."""
    if regime.steps or not at_precision(regime.condition, known):
        return False
    value = at_precision(regime.value, known)
    place = {x: at_precision(regime.optimum[x], known) for x in search.variables}
    miss = abs(at_precision(search.objective.expr, {**known, **place}) - value)
    return bool(miss > _TOLERANCE * abs(value))


def _refuse(fault: str | None, point: Numbers) -> None:
    if fault:
        place = ", ".join(f"{symbol} = {value:.10g}" for symbol, value in point.items())
        raise DerivationError(f"{fault} (at {place})" if place else fault)


def _fault(
    minimum: Minimum,
    searches: list["_Search"],
    found: list[tuple[Any, Numbers, float]],
    point: Numbers,
    index: int,
    value: Any,
    optimum: Numbers,
) -> str | None:
    lowest, _, typical = min(found, key=lambda result: result[0])
    inside = _inside(point, minimum, _HAIR)
    if index < 0:
        # At a pole there is rightly no value, and beside the largest float a formula overflows.
        is_endless = lowest > _OVERFLOWS or (inside != point and lowest > 1e6 * typical)
        return None if is_endless else f"no regime applies, yet {float(lowest):.10g} is reached"
    regime = minimum.regimes[index]
    if regime.iteration is None:
        known = _with_groups(minimum, point)
        stated = at_precision(regime.value, known)
        value = stated if mpmath.isfinite(stated) else value
        exact = {x: at_precision(e, known, known_real=True) for x, e in regime.optimum.items()}
        optimum = {x: optimum[x] if mpmath.isnan(v) else v for x, v in exact.items()}
    tolerance = _TOLERANCE * (abs(value) + 0.1 * typical) + 1e-300
    if lowest < value - tolerance:
        return f"the result is {float(value):.10g}, but a search reaches {float(lowest):.10g}"
    search, (_, nearby, _) = searches[regime.objective], found[regime.objective]
    if search.reaches(value, tolerance, inside, optimum, nearby):
        return None
    # The search can vouch for the value at a pole or at infinity, where it depends on the way
    # there, and for an optimum that rounding has moved. It cannot vouch for another optimum.
    if lowest <= value + 100 * tolerance and (
        search.is_singular(100 * tolerance, inside, optimum)
        or search.reaches(value, 100 * tolerance, inside, optimum, nearby)
    ):
        return None
    return f"the stated optimum does not give the stated value {float(value):.10g}"


def _inside(point: Numbers, minimum: Minimum, step: Any) -> Numbers:
    """The point, moved a step off any end of a range at which the expression is 0/0."""
    ends = minimum.problem.singular_ends
    return {
        **point,
        **{s: point[s] + side * step for s, end, side in ends if point[s] == on_arrays(end, point)},
    }


def _compiled(symbols: list[sp.Symbol], exprs: list[sp.Expr]) -> Callable[..., Array]:
    function = sp.lambdify(symbols, exprs, "math", dummify=True, docstring_limit=0)

    def values(x: Array, given: list[float]) -> Array:
        try:
            return np.array(function(*x.tolist(), *given), dtype=float)
        except (ArithmeticError, ValueError, TypeError):
            return np.full(len(exprs), np.nan)

    return values


class _Search:
    """One objective, compiled by SymPy's lambdify and minimised by NLopt."""

    def __init__(self, objective: Objective, parameters: list[sp.Symbol]) -> None:
        self.objective, self.parameters = objective, parameters
        self.variables = list(objective.variables)
        self.starts = 2 if objective.is_convex else 3
        self.margins = [c.expr for c in conjuncts(objective.feasible) if isinstance(c, Sign)]
        symbols = [*self.variables, *parameters]
        self.limits = _compiled(symbols, [sp.S.One, *self.margins])
        self.both = _compiled(symbols, [objective.expr, sp.S.One, *self.margins])
        self.weights = _compiled(symbols, [sp.S.One, *map(magnitude, self.margins)])
        self.feasible = to_sympy(objective.feasible)
        self._known_units: dict[tuple[float, ...], Array] = {}
        self.sizes = {x: sp.Dummy() for x in self.variables}
        self.nearly = to_sympy(map_signs(objective.feasible, self._eased))

    def _eased(self, limit: Sign) -> Sign:
        """The limit with room for rounding, in its own units."""
        return Sign(limit.expr + magnitude(limit.expr).xreplace(self.sizes) / 10**10)

    def _units(self, point: Numbers) -> Array:
        key = tuple(float(point[s]) for s in self.parameters)
        if key not in self._known_units:
            units = units_at(self.objective, dict(zip(self.parameters, key, strict=True)))
            self._known_units[key] = np.array(list(units.values()))
        return self._known_units[key]

    def exactly(self, point: Numbers, typical: float = np.inf) -> Any:
        """The value to many digits, or inf where the point is not allowed."""
        value = at_precision(self.objective.expr, point)
        # A huge value is a pole seen through rounding; a true fall shows at modest values too.
        allowed = at_precision(self.feasible, point) and abs(value) < 1e40 * typical
        return value if allowed else mpmath.inf

    def lowest(
        self, point: Numbers, exact: Numbers, claimed: Numbers
    ) -> tuple[Any, Numbers, float]:
        """The lowest value found, where it is, and the usual size of the expression.

        The search is made at `point`, and what it finds is judged at `exact`. If the claimed
        optimum lies far out, half the samples are of its size.
        """
        units = self._units(point)
        reach = np.abs([claimed.get(x, 0.0) for x in self.variables]) / units
        reach = np.where((reach > 100) & (reach < np.inf), reach, 1)
        mixed = units[:, None] * reach[:, None] ** (np.arange(_SAMPLES) % 2)
        spreads = dict(zip(self.variables, mixed, strict=True))
        cloud = {**scatter_points(self.objective.variables, point, spreads, _SAMPLES, 1), **point}
        values = np.atleast_1d(on_arrays(self.objective.expr, cloud))
        values = np.where(
            holds(self.objective.feasible, cloud) & np.isfinite(values), values, np.inf
        )
        order = np.argsort(values)[: np.isfinite(values).sum()]
        if not order.size:
            # Between many limits, no sample may land.
            start = self._entered(cloud, point, units)
            size = abs(self.both(start, [point[s] for s in self.parameters])[0])
            value, place = self._descend(start, point, exact, size or 1.0, units)
            return (value, place, size) if value < mpmath.inf else (value, {}, 0.0)
        typical = float(np.median(np.abs(values[order[: order.size // 2 + 1]])))
        ranks = dict.fromkeys([0, order.size // 20, order.size // 3][: self.starts])
        starts = [np.array([cloud[x][order[rank]] for x in self.variables]) for rank in ranks]
        results = [self._descend(start, point, exact, typical or 1.0, units) for start in starts]
        best = {x: cloud[x][order[0]] for x in self.variables}
        results.append((self.exactly({**exact, **best}, typical or np.inf), best))
        return (*min(results, key=lambda result: result[0]), typical)

    def _entered(self, cloud: Numbers, point: Numbers, units: Array) -> Array:
        """A point as far inside all limits as a search from the best sample can find."""
        if not (self.variables and self.margins):
            return np.array([cloud[x][0] for x in self.variables])
        margins = np.nan_to_num([on_arrays(e, cloud) for e in self.margins], nan=-1e300)
        sizes = np.quantile(np.abs(margins), 0.1, axis=1) + 1e-300
        best = (margins / sizes[:, None]).min(axis=0).argmax()
        start = np.array([cloud[x][best] for x in self.variables])
        given, scale = [point[s] for s in self.parameters], np.maximum(np.abs(start), 1e-3 * units)

        def room(x: Array) -> Array:
            inside = self.limits(x[1:] * scale, given)[1:] / sizes - x[0]
            return np.array([-x[0], *inside, 1 - x[0]])

        first = np.array([(margins[:, best] / sizes).min(), *(start / scale)])
        return np.asarray(descend(room, first, 1e-9, 300)[1:] * scale)

    def _descend(
        self, start: Array, point: Numbers, exact: Numbers, typical: float, units: Array
    ) -> tuple[Any, Numbers]:
        given = [point[symbol] for symbol in self.parameters]
        scale = np.maximum(np.abs(start), 1e-3 * units)
        weights = self.weights(scale, given)
        weights, end = np.where(weights > 0, weights, 1.0), start
        if self.variables:
            sizes = np.array([typical, *weights])
            end = scale * descend(
                lambda x: self.both(x * scale, given) / sizes, start / scale, 1e-13, 100
            )
        # The search may end a little outside the limits, so step back towards the start if need be.
        for share in (1e-13, 1e-10, 1e-7, 1e-4, 1):
            place = dict(
                zip(
                    self.variables,
                    start if share == 1 else end + share * (start - end),
                    strict=True,
                )
            )
            value = self.exactly({**exact, **place}, typical)
            if value < mpmath.inf:
                break
        return value, place

    def reaches(
        self, value: Any, tolerance: float, point: Numbers, optimum: Numbers, nearby: Numbers
    ) -> bool:
        """Whether the objective has this value at the optimum, or tends to it there."""
        return any(
            abs(at_precision(self.objective.expr, place) - value) <= tolerance
            and at_precision(self.nearly, place)
            for place in self._around(point, optimum, nearby, (0, 1e-25, 1e-12))
        )

    def is_singular(self, tolerance: float, point: Numbers, optimum: Numbers) -> bool:
        """Whether the optimum lies at infinity, or where the objective has no single value."""
        if not all(mpmath.isfinite(optimum[x]) for x in self.variables):
            return True
        around = self._around(point, optimum, {}, (0, 1e-25, 1e-15))
        values = [
            v for at in around if not mpmath.isnan(v := at_precision(self.objective.expr, at))
        ]
        return bool(values) and not max(values) - min(values) <= tolerance + 1e-6 * abs(values[0])

    def _around(
        self, point: Numbers, optimum: Numbers, nearby: Numbers, shares: Sequence[float]
    ) -> Iterator[Numbers]:
        """The optimum, and points close to it, with the size of each variable."""
        units = dict(zip(self.variables, map(mpmath.mpf, self._units(point)), strict=True))
        ends = {x: mpmath.mpf(optimum[x]) for x in self.variables}
        for x in (x for x in self.variables if mpmath.isinf(ends[x])):
            ends[x] = mpmath.sign(ends[x]) * 10**20 * units[x]
        known = {**point, **{self.sizes[x]: abs(end) + units[x] for x, end in ends.items()}}
        # The search may have missed a narrow branch, so come from every side as well.
        towards = [(nearby.get(x, end) - end) / units[x] for x, end in ends.items()]
        ways = [towards, *islice(product((0, 1, -1), repeat=len(ends)), 3**6)]
        for way, share in product(ways, shares):
            moves = zip(self.variables, way, strict=True)
            yield {**known, **{x: ends[x] + share * step * units[x] for x, step in moves}}


def _test_points(minimum: Minimum) -> list[dict[sp.Symbol, float]]:
    problem = minimum.problem
    if not problem.parameters:
        return [{}]
    domain = Domain(problem.parameters, problem.facts)
    inner = domain.interior()
    closed = all(regime.iteration is None for regime in minimum.regimes)
    for regime in minimum.regimes if closed else ():
        # For a regime too narrow for the samples, this has the prover add a point.
        inner.possible(interior(substitute(from_sympy(regime.condition), problem.groups)))
    table = np.array([inner.points[symbol] for symbol in problem.parameters]).T
    table = table if closed else table[:60]

    def regimes(rows: Array) -> Array:
        return estimate_minimum(minimum, dict(zip(problem.parameters, rows.T, strict=True))).regime

    labels = regimes(table)
    groups = [table[labels == label] for label in np.unique(labels)]
    rows = [row for group in groups for row in group[: max(_PER_REGIME, 16 // len(groups))]]
    if len(groups) > 1:
        pairs = [(a[i % len(a)], b[i % len(b)]) for a, b in combinations(groups, 2) for i in (0, 1)]
        first, second = map(np.array, zip(*pairs, strict=True))
        rows += across_limits(first, second, regimes, 14 if closed else 6)
    rows += [end for group in groups for end in at_ends(group[0], domain)]
    points = [dict(zip(problem.parameters, map(float, row), strict=True)) for row in rows]
    limits = [limit for s, span in problem.parameters.items() for limit in span.limits(s)]
    return [point for point in points if holds(all_of(*limits, problem.facts), point)]


def across_limits(first: Array, second: Array, regimes: Any, halvings: int) -> list[Array]:
    """Bisect between points of different regimes, and keep two crossings of each limit."""
    label = regimes(first)
    for _ in range(halvings):
        middle = (first + second) / 2
        same = (regimes(middle) == label)[:, None]
        first, second = np.where(same, middle, first), np.where(same, second, middle)
    crossings: dict[frozenset[int], list[Array]] = {}
    for a, b, sides in zip(first, second, zip(label, regimes(second), strict=True), strict=True):
        crossings.setdefault(frozenset(sides), []).extend([a, b])
    return [row for rows in crossings.values() for row in rows[:4]]


def at_ends(row: Array, domain: Domain) -> list[Array]:
    """The point moved to each closed end of each range, and to all closed lower ends at once."""
    point = dict(zip(domain.ranges, row, strict=True))
    found, corner = [], row.copy()
    for index, span in enumerate(domain.ranges.values()):
        for end, is_open in ((span.high, span.open_high), (span.low, span.open_low)):
            if not is_open and not end.is_infinite:
                found.append(row.copy())
                found[-1][index] = corner[index] = on_arrays(end, point)
    return [*found, corner] if len(found) > 1 else found
