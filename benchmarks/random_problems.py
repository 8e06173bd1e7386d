"""Compare `minimise` with a brute-force search on seeded random problems.

    python benchmarks/random_problems.py --count 100 --seed 0

Exits with 1 if any answer is wrong. The oracle uses NumPy and SciPy, and none of the engine.
"""

import argparse
import itertools
import math
import random
import statistics
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy as sp
from scipy.optimize import minimize

from yieldline import DerivationError, InputError, minimise

x, y, z, a, b = sp.symbols("x y z a b", real=True)
Ranges = dict[sp.Symbol, tuple[Any, Any]]
Point = dict[sp.Symbol, float]
TOLERANCE = 1e-6
# The oracle goes no nearer to infinity than about this, and calls what lies below it unbounded.
FAR = 1e12
BOTTOMLESS = -1e5


@dataclass(frozen=True)
class Case:
    expr: sp.Expr
    over: Ranges
    given: Ranges
    subject_to: list[Any] = field(default_factory=list)
    family: str = ""
    # Parameters that must be tried, since random ones would miss them.
    probes: list[Point] = field(default_factory=list)


class Dice(random.Random):
    """Numbers are halves and quarters, so that floats hit the special values exactly."""

    def size(self) -> sp.Rational:
        return sp.Rational(self.choice([1, 2, 2, 3, 4, 6]), 2)

    def number(self) -> sp.Rational:
        return self.size() * self.choice([1, -1])

    def span(self) -> tuple[int, int]:
        low = self.choice([-2, -1, 0, 0, 1])
        return low, low + self.choice([1, 2, 4])

    def line(self) -> sp.Expr:
        return self.number() * x + self.choice([a, -a, a * x, self.number()])


def polynomial(d: Dice) -> Case:
    degree = d.choice([2, 2, 3, 4])
    expr = d.number() * x**degree + d.number() * x ** d.randrange(degree)
    expr += a * x ** d.randint(1, degree)
    return Case(expr, {x: d.choice([d.span(), d.span(), (a - 1, a + 1)])}, {a: d.span()})


def quadratic(d: Dice) -> Case:
    """One variable, whose stationary points solve a quadratic."""
    k, m, n = d.size(), d.size(), d.number()
    s, c = sp.sin(x), sp.cos(x)
    expr, span = d.choice(
        [
            ((x**2 + n * x + a) / (k * x**2 + m), d.span()),
            (k * x**4 + (n - a) * x**2, d.span()),
            (k * sp.sqrt(x**2 + a) - m * x, (0, 3)),
            (sp.sqrt(x**2 + a) + sp.sqrt((m - x) ** 2 + k), (0, m)),
            ((sp.sqrt(x**2 + k) + a) / (x + m), (0, 4)),
            ((x - a) * sp.sqrt(k**2 - x**2), (-k, k)),
            ((k + a * s + m * c) / (2 + s), (0, sp.pi / 2)),
            ((k + a * s**2) / (c * (s + m * c)), (0, sp.pi / 2)),
            (a / x + k * x + n * sp.log(x), (m / 4, 4)),
            (k * sp.exp(2 * x) - a * sp.exp(x) + n * x, d.span()),
            (k * x**3 + d.number() * x**2 - a * x, d.span()),
            (a / x + k * x, (m / 4, d.choice([4, sp.oo]))),
            ((x**2 + a) / (x + k), (0, d.choice([m, sp.oo]))),
            (a / x + k / (m - x), (0, m)),
            ((k * x + a) / (x**2 + m), d.span()),
            ((k + a * x) / (x * (3 * m - x)), (0, m)),
        ]
    )
    return Case(expr, {x: span}, {a: (d.choice([0, sp.S.Half]), 4)})


def trigonometric(d: Dice) -> Case:
    s, c, k = sp.sin(x), sp.cos(x), d.number()
    turn = d.choice([(0, sp.pi / 2), (0, sp.pi), (0, 2 * sp.pi), (-sp.pi / 4, sp.pi / 3)])
    if d.random() < 0.3:
        expr = d.choice([(d.size() + 1 - a * s) / c, a * s / c + d.size() * c / s])
        return Case(expr, {x: (0, sp.pi / 2)}, {a: (0, 1)})
    expr = d.choice(
        [a * s + k * c, k * sp.cos(2 * x) + a * s, k * s * c + a * c**2, (a + s) / (2 + c)]
    )
    return Case(expr, {x: turn}, {a: d.span()})


def rational(d: Dice) -> Case:
    k = d.size()
    expr = d.choice([a / x + b * x, (a * x + b) / (x + k), a / x**2 + k * x + b, a * x**2 + b * x])
    return Case(expr, {x: (0, d.choice([k, sp.oo]))}, {a: (0, 2), b: d.span()})


def radical(d: Dice) -> Case:
    k = d.size()
    expr, span = d.choice(
        [
            (sp.sqrt(x**2 + k) - a * x, (0, d.choice([2, sp.oo]))),
            (a * x + d.number() * sp.sqrt(x), (0, 4)),
            (a * x - sp.sqrt(k**2 - x**2), (-k, k)),
            (sp.sqrt((x - a) ** 2 + k) + x / 2, d.span()),
        ]
    )
    return Case(expr, {x: span}, {a: d.span()})


def kinked(d: Dice) -> Case:
    first, second = d.line(), d.line()
    expr = d.choice(
        [
            abs(x - a) + d.number() * abs(first),
            sp.Max(first, second, x**2 - a),
            sp.Min(first, (x - a) ** 2),
            abs(x**2 - a) + first,
        ]
    )
    return Case(expr, {x: d.span()}, {a: d.span()})


def jumping(d: Dice) -> Case:
    when = d.choice([x < a, x <= a, x > 2 * a, a < 1, a >= 0, x**2 > x, (x > 0) & (x < a)])
    steps = sp.Piecewise((d.line(), when), (d.choice([d.line(), (x - a) ** 2]), True))
    expr = d.choice([steps, steps, steps, d.number() * sp.sign(x - a) + d.line()])
    return Case(expr, {x: d.span()}, {a: d.span()})


def constrained(d: Dice) -> Case:
    expr = d.choice([(x - a) ** 2 + d.size() * (y - 1) ** 2, a * x + d.number() * y, x * y + a * x])
    limit = d.choice([x + y <= d.size(), x + 2 * y >= a, x**2 + y**2 <= 1, y >= x**2, y <= a * x])
    return Case(expr, {x: (0, 2), y: (0, 2)}, {a: d.span()}, [limit])


def several(d: Dice) -> Case:
    if d.random() < 0.3:
        expr = (x - a) ** 2 + d.size() * (y - x) ** 2 + z**2 + d.number() * z
        return Case(expr, {x: (0, 1), y: d.span(), z: d.span()}, {a: d.span()})
    if d.random() < 0.3:
        expr = a / x + d.size() / y + d.choice([x * y, x + y])
        return Case(expr, {x: (0, sp.oo), y: (0, d.choice([2, sp.oo]))}, {a: (1, 4)})
    expr = d.number() * x**2 + d.number() * x * y + d.size() * y**2 + a * x + d.number() * y
    return Case(expr, {x: (0, 2), y: d.choice([d.span(), (0, x)])}, {a: d.span()})


def mixed(d: Dice) -> Case:
    """A sum of unlike terms, whose poles, kinks and jumps move with the parameter."""

    def term() -> sp.Expr:
        u = d.choice([x, x - a, a * x, x + d.size(), a - 2 * x])
        step = sp.Piecewise((d.line(), d.choice([u > 0, u >= 1])), (d.number(), True))
        return d.number() * d.choice([u, u, u**2, 1 / u, abs(u), sp.Max(u, 0), step])

    span = d.choice([d.span(), d.span(), (0, sp.oo), (-sp.oo, sp.oo), (a, 4)])
    return Case(term() + term(), {x: span}, {a: d.choice([(-1, 1), (0, 2), (-2, 2)])})


def narrow(d: Dice) -> Case:
    """One regime covers 0.1 % of the parameter's range."""
    start = sp.Rational(d.randrange(50, 950), 1000)
    share = 1000 * (a - start)
    dip = sp.Min(x, (x - 1) ** 2 + (2 * share - 1) ** 2 - 1)
    expr = d.choice([d.size() * (x - share) ** 2 + x, dip])
    probes = [{a: float(start) + step / 4000} for step in range(-1, 8)]
    return Case(expr, {x: (0, 1)}, {a: (0, 1)}, probes=probes)


FAMILIES: list[Callable[[Dice], Case]] = [
    *(polynomial, quadratic, trigonometric, rational, radical),
    *(kinked, jumping, constrained, several, narrow, mixed),
]


def problem(seed: int, index: int) -> Case:
    family = FAMILIES[index % len(FAMILIES)]
    case = family(Dice(f"{seed}/{index}"))
    return Case(case.expr, case.over, case.given, case.subject_to, family.__name__, case.probes)


class Oracle:
    """The least value on a grid, refined around its best points and polished by SciPy."""

    def __init__(self, case: Case) -> None:
        self.count = len(case.over)
        symbols = [*case.over, *case.given]
        margins = [limit.gts - limit.lts for limit in case.subject_to]
        self.function = sp.lambdify(symbols, [case.expr, *margins], "numpy", dummify=True)
        # lambdify would round a float to 15 digits, and so move π/2 past a pole.
        spans = [
            [sp.Rational(e) if isinstance(e, float) else e for e in s] for s in case.over.values()
        ]
        self.ends = [sp.lambdify(symbols, ends, dummify=True) for ends in spans]

    def _at(self, shares: Any, given: list[float]) -> Any:
        """The value and then the margins, at points of the unit cube."""
        point = [np.zeros(1)] * self.count
        empty = False
        for i, share in enumerate(np.clip(shares, 0, 1)):
            low, high = self.ends[i](*point, *map(np.float64, given))
            up, down = share / (1 - share + 1 / FAR), (1 - share) / (share + 1 / FAR)
            if np.isinf(low).any():
                point[i] = up - down if np.isinf(high).any() else high - down
            else:
                point[i] = low + (up if np.isinf(high).any() else share * (high - low))
            empty = empty | (low > high)
            if np.isinf(low).any() or np.isinf(high).any():
                # So far out, terms that cancel would leave more rounding than the tolerance.
                point[i] = point[i].astype(np.longdouble)
        rows = np.broadcast_arrays(empty, *point, *self.function(*point, *map(np.float64, given)))
        return np.where(rows[0], np.nan, np.array(rows[1 + self.count :], dtype=float))

    def _values(self, shares: Any, given: list[float]) -> Any:
        value, *margins = self._at(shares, given)
        allowed = np.isfinite(value) & (np.min([np.zeros_like(value), *margins], axis=0) >= 0)
        return np.where(allowed, value, np.inf)

    def _grid(self, steps: int) -> Any:
        return np.stack(np.meshgrid(*[np.linspace(0, 1, steps + 1)] * self.count)).reshape(
            self.count, -1
        )

    def _refined(self, start: Any, width: float, given: list[float]) -> tuple[float, Any]:
        offsets = 2 * self._grid(8) - 1
        for _ in range(48 if self.count == 1 else 24):
            trials = np.clip(start[:, None] + width * offsets, 0, 1)
            values = self._values(trials, given)
            start, width = trials[:, values.argmin()], width / 2
        return values.min(), start

    def _polished(self, start: Any, given: list[float]) -> Iterator[float]:
        end = minimize(
            lambda s: self._at(s[:, None], given)[0, 0],
            start,
            method="SLSQP",
            bounds=[(0, 1)] * self.count,
            constraints={"type": "ineq", "fun": lambda s: [1, *self._at(s[:, None], given)[1:, 0]]},
            options={"ftol": 1e-14, "maxiter": 25},
        ).x
        # SciPy may end a little outside a limit.
        yield from (self._refined(end, width, given)[0] for width in (1e-9, 1e-5))

    def least(self, point: Point) -> float:
        """inf if nothing is feasible, and -inf if the expression falls without bound."""
        given, steps = list(point.values()), {1: 4096, 2: 128, 3: 32}[self.count]
        grid = self._grid(steps)
        found = [math.inf]
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values = self._values(grid, given)
            for _ in range(4 if self.count == 1 else 2):
                if values.min() < np.inf:
                    start = grid[:, values.argmin()]
                    value, place = self._refined(start, 2 / steps, given)
                    found += [value, *(self._polished(place, given) if self.count > 1 else ())]
                    values = np.where(abs(grid - start[:, None]).max(axis=0) < 0.1, np.inf, values)
        return -math.inf if min(found) < BOTTOMLESS else float(min(found))


def _trial_points(case: Case) -> list[Point]:
    """Range ends, round values and random values of the parameters."""
    dice, axes = random.Random(0), []
    for ends in case.given.values():
        low, high = max(float(ends[0]), -5.0), min(float(ends[1]), 5.0)
        round_values = [v for v in (0.0, 1.0, -1.0, 0.5, 2.0) if low < v < high]
        axes.append([low, high, *round_values, *(dice.uniform(low, high) for _ in range(3))])
    rows = list(itertools.product(*axes))
    rows = rows if len(rows) <= 30 else [rows[0], *dice.sample(rows, 29)]
    return [dict(zip(case.given, row, strict=True)) for row in rows] + case.probes


def _limit_points(case: Case, result: Any, base: Point) -> Iterator[Point]:
    """Points on the limits of the regimes, along the first parameter."""
    for symbol, (low, high) in list(case.given.items())[:1]:
        others = {s: sp.Rational(v) for s, v in base.items() if s != symbol}
        relations = {r for regime in result.regimes for r in regime.condition.atoms(sp.Rel)}
        gaps = [(r.lhs - r.rhs).subs(others) for r in relations]
        polys = [sp.Poly(g, symbol) for g in gaps if g.has(symbol) and g.is_polynomial(symbol)]
        places = {root for p in polys if p.domain.is_Numerical for root in p.real_roots()}
        for place in sorted(float(p) for p in places if low <= p <= high):
            yield {**base, symbol: place}


def _answers(result: Any, point: Point) -> Iterator[tuple[str, float]]:
    try:
        yield "evaluate", result.evaluate(**{s.name: v for s, v in point.items()})
    except InputError as error:
        if "must be finite" in str(error):
            return
        yield "evaluate", math.inf
    if result.value is not None:
        try:
            value = result.value.subs({s: sp.Rational(v) for s, v in point.items()})
            yield "value", math.inf if value is sp.nan else float(value)
        except (TypeError, ValueError):
            yield "value", math.nan


def _agree(found: float, expected: float) -> bool:
    found = -math.inf if found < BOTTOMLESS else found
    return math.isclose(found, expected, rel_tol=TOLERANCE, abs_tol=TOLERANCE)


def disagreements(case: Case, result: Any) -> list[str]:
    """`result` is a minimum, or else the one number that it is claimed to be everywhere."""
    oracle, points, faults = Oracle(case), _trial_points(case), []
    constant = isinstance(result, float)
    limits = [] if constant else list(_limit_points(case, result, points[-1]))
    for point in points + [point for point in limits if point not in points]:
        expected = [oracle.least(point)]
        if constant and expected[0] == math.inf:
            # Where nothing is feasible there is no minimum either, as the error says.
            continue
        for route, found in [("the error", result)] if constant else _answers(result, point):
            if not _agree(found, expected[0]) and any(v * 1024 % 1 for v in point.values()):
                # A float only comes near such a limit, so either side of a jump is right.
                for shift in (-1e-11, 1e-11) if point in limits else ():
                    expected.append(oracle.least({s: v + shift for s, v in point.items()}))
            if not any(_agree(found, value) for value in expected):
                faults.append(
                    f"{route} gives {found:.9g}, the oracle {expected[0]:.9g}, at {point}"
                )
    return faults


def examined(case: Case, time_limit: float | None) -> tuple[str, float, list[str], str]:
    """The kind of result, the seconds taken, the wrong answers, and the result's note."""
    start = time.perf_counter()
    try:
        result = minimise(case.expr, case.over, case.given, case.subject_to, time_limit=time_limit)
    except DerivationError as error:
        return "failed", time.perf_counter() - start, [], str(error)
    except InputError as error:
        claim = -math.inf if "without bound" in str(error) else math.inf
        return "no minimum", time.perf_counter() - start, disagreements(case, claim), ""
    return result.kind, time.perf_counter() - start, disagreements(case, result), result.note


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare minimise with a brute-force search.")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=60, help="inf runs in this process")
    options = parser.parse_args()
    kinds, quadratics, times, wrong = Counter[str](), [], [], 0
    for index in range(options.count):
        case = problem(options.seed, index)
        kind, seconds, faults, note = examined(case, options.time_limit)
        kinds[kind] += 1
        times.append(seconds)
        wrong += bool(faults)
        if case.family == "quadratic":
            quadratics.append(kind == "closed form")
        if faults or kind in ("numerical", "failed"):
            print(f"{index}: {kind}: {case}", note, *faults[:2], sep="\n    ", flush=True)
    print(f"wrong answers: {wrong} of {options.count}")
    for kind in ("closed form", "implicit", "numerical", "no minimum", "failed"):
        print(f"{kind}: {kinds[kind] / options.count:.0%}")
    print(f"quadratic family in closed form: {sum(quadratics)} of {len(quadratics)}")
    print(f"seconds: median {statistics.median(times):.2f}, worst {max(times):.2f}")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
