"""The range of a symbol, and bounds on an expression that follow from ranges alone."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.logic.conditions import Sign

Bounds = tuple[float, float]
EVERYTHING: Bounds = (-math.inf, math.inf)
# Bounds are floats, so an end at π is only known to this much.
ROUNDING = 1e-12


@dataclass(frozen=True)
class Range:
    """The values that a symbol may take, between ends that may hold other symbols."""

    low: sp.Expr = -sp.oo
    high: sp.Expr = sp.oo
    open_low: bool = False
    open_high: bool = False

    def limits(self, symbol: sp.Symbol) -> list[Sign]:
        ends = [(self.low, 1, self.open_low), (self.high, -1, self.open_high)]
        return [
            Sign(side * (symbol - end), ">" if is_open else ">=")
            for end, side, is_open in ends
            if end not in (sp.oo, -sp.oo)
        ]

    def interior(self) -> "Range":
        return Range(self.low, self.high, True, True)

    def substitute(self, values: Mapping[sp.Symbol, sp.Expr]) -> "Range":
        low, high = (sp.sympify(end.xreplace(values)) for end in (self.low, self.high))
        return Range(low, high, self.open_low, self.open_high)

    def in_words(self) -> str:
        low = f"{'greater than' if self.open_low else 'at least'} {self.low}"
        high = f"{'less than' if self.open_high else 'at most'} {self.high}"
        ends = [text for text, end in ((low, self.low), (high, self.high)) if not end.is_infinite]
        return " and ".join(ends) or "real"

    @property
    def symbols(self) -> set[sp.Symbol]:
        return set(self.low.free_symbols | self.high.free_symbols)


Ranges = Mapping[sp.Symbol, Range]


def in_dependency_order(ranges: Ranges) -> list[sp.Symbol]:
    """Each symbol after those in its range. Symbols whose ranges form a circle are left out."""
    order: list[sp.Symbol] = []
    for _ in ranges:
        waiting = ranges.keys() - set(order)
        order += [s for s in ranges if s in waiting and not ranges[s].symbols & waiting]
    return order


def draw_points(ranges: Ranges, count: int, seed: int = 0) -> dict[sp.Symbol, Array]:
    """Seeded points inside the ranges: most spread evenly, some near the ends or far out."""
    points: dict[sp.Symbol, Array] = {}
    for symbol in in_dependency_order(ranges):
        ends = (ranges[symbol].low, ranges[symbol].high)
        low, high = (on_arrays(end, {} if end.is_number else points) for end in ends)
        share, distance, side = _chances(count, seed, len(points))
        has_low, has_high = np.isfinite(low), np.isfinite(high)
        with np.errstate(invalid="ignore"):
            if has_low.all() and has_high.all():
                points[symbol] = low + share * (high - low)
            elif has_low.all() and not has_high.any():
                points[symbol] = low + distance
            else:
                points[symbol] = np.select(
                    np.broadcast_arrays(np.isfinite(low + high), has_low, has_high),
                    [low + share * (high - low), low + distance, high - distance],
                    side * distance,
                )
    return points


@lru_cache(maxsize=128)
def _chances(count: int, seed: int, column: int) -> tuple[Array, Array, Array]:
    """A share of a finite range, and a distance and a side for an endless one."""
    random = np.random.default_rng([seed, column])
    usual = random.random(count) < 0.7
    share = np.where(usual, random.random(count), random.beta(0.35, 0.35, count))
    distance = 10 ** (random.uniform(-1, 1, count) * np.where(usual, 1, 3))
    return np.clip(share, 1e-4, 1 - 1e-4), distance, random.choice([-1.0, 1.0], count)


def bounds(expr: sp.Expr, ranges: Ranges) -> Bounds:
    """Interval arithmetic: the expression lies within these numbers."""
    if expr.is_number:
        value = _as_float(expr)
        return EVERYTHING if math.isnan(value) else (value, value)
    if expr.is_Symbol:
        if expr not in ranges:
            return EVERYTHING
        return bounds(ranges[expr].low, ranges)[0], bounds(ranges[expr].high, ranges)[1]
    if isinstance(expr, sp.Piecewise):
        parts = [bounds(value, ranges) for value, _ in expr.args]
        return min(low for low, _ in parts), max(high for _, high in parts)
    parts = [bounds(arg, ranges) for arg in expr.args]
    lows, highs = zip(*parts, strict=True)
    if expr.is_Add:
        return sum(lows), sum(highs)
    if expr.is_Mul:
        low, high = 1.0, 1.0
        for part in parts:
            corners = [a * b if a and b else 0.0 for a in (low, high) for b in part]
            low, high = min(corners), max(corners)
        return low, high
    if isinstance(expr, sp.Max | sp.Min):
        pick = max if isinstance(expr, sp.Max) else min
        return pick(lows), pick(highs)
    return _function_bounds(expr, *parts[0])


@lru_cache(maxsize=8192)
def _as_float(number: sp.Expr) -> float:
    return float(on_arrays(number, {}))


def _sine_bounds(low: float, high: float) -> Bounds:
    if not 0 <= low <= high <= math.pi:
        return -1, 1
    # The sine bends down there, so it is least at an end.
    return max(min(math.sin(low), math.sin(high)) - ROUNDING, 0), 1


def _function_bounds(expr: sp.Expr, low: float, high: float) -> Bounds:
    if expr.is_Pow and expr.exp.is_Rational:
        if low < 0 and expr.exp.is_Integer:
            return (0, math.inf) if expr.exp.is_even else EVERYTHING
        with np.errstate(all="ignore"):
            ends = np.power([abs(max(low, 0.0)), abs(max(high, 0.0))], float(expr.exp))
        return float(ends.min()), float(ends.max())
    if expr.is_Pow and low >= 0:
        return 0, math.inf
    if isinstance(expr, sp.log) and low > 0:
        return math.log(low), math.log(high)
    if isinstance(expr, sp.atan):
        return math.atan(low), math.atan(high)
    if isinstance(expr, sp.asin | sp.acos):
        low, high = (math.asin(min(max(end, -1), 1)) for end in (low, high))
        return (low, high) if expr.func is sp.asin else (math.pi / 2 - high, math.pi / 2 - low)
    if isinstance(expr, sp.sin | sp.cos):
        shift = math.pi / 2 if isinstance(expr, sp.cos) else 0
        return _sine_bounds(low + shift, high + shift)
    if isinstance(expr, sp.atan2):
        return (0 if low >= 0 else -math.pi), math.pi
    if isinstance(expr, sp.tan | sp.cot) and low >= 0 and high <= math.pi / 2:
        return 0, math.inf
    return (0, math.inf) if isinstance(expr, sp.exp | sp.Abs | sp.cosh) else EVERYTHING
