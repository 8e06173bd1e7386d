"""The edges of a cone of motions, by the double description method.

A motion is a vector of rates, and so is each linear function of it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import sympy as sp

from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.algebra.vectors import Vector, dot, minus, times
from yieldline.derivations.geometry.deciding import Decider


@dataclass(frozen=True)
class Cone:
    """Any multiples of the `lines`, plus multiples of the `edges` that are not negative."""

    lines: tuple[Vector, ...]
    edges: tuple[Vector, ...] = ()
    # The functions that have bounded it so far.
    faces: tuple[Vector, ...] = ()

    @classmethod
    def whole(cls, count: int) -> "Cone":
        return cls(tuple(map(tuple, sp.eye(count).tolist())))

    def cut(self, function: Vector, sides: tuple[int, ...], decider: Decider) -> Iterator["Cone"]:
        """Its parts in which a function has each of these signs or is zero."""
        pivots = [line for line in self.lines if not decider.is_zero(dot(function, line))]
        if pivots:
            pivot = min(pivots, key=lambda line: size(dot(function, line)))
            unit = _tidy(times(1 / dot(function, pivot), pivot), decider)
            lines, edges = (
                tuple(_slid(each, unit, function, decider) for each in kept if each is not pivot)
                for kept in (self.lines, self.edges)
            )
            for side in sides:
                new = (times(side, unit),) if side else ()
                yield Cone(lines, (*edges, *new), (*self.faces, function))
            return
        signs = {e: decider.sign(decider.reduce(dot(function, e))) for e in self.edges}
        rising, falling = ([e for e in self.edges if signs[e] == way] for way in (1, -1))
        crossings = [
            _between(pair, function, decider)
            for pair in product(rising, falling)
            if self._are_neighbours(pair, decider)
        ]
        # A part that is only a face of the other adds no edge.
        for side in [s for s in sides if s in signs.values()] or sides[:1]:
            kept = (edge for edge in self.edges if signs[edge] in (0, side))
            yield replace(self, edges=(*kept, *crossings), faces=(*self.faces, function))

    def _are_neighbours(self, pair: tuple[Vector, ...], decider: Decider) -> bool:
        """Whether no third edge lies on all the faces that two edges share."""
        shared = [f for f in self.faces if all(decider.is_zero(dot(f, edge)) for edge in pair)]
        others = (edge for edge in self.edges if edge not in pair)
        return not any(all(decider.is_zero(dot(f, edge)) for f in shared) for edge in others)


def _tidy(motion: Vector, decider: Decider) -> Vector:
    return tuple(map(decider.reduce, motion))


def _slid(motion: Vector, unit: Vector, function: Vector, decider: Decider) -> Vector:
    """The motion, less so much of another that the function is zero."""
    value = dot(function, motion)
    return motion if decider.is_zero(value) else _tidy(minus(motion, times(value, unit)), decider)


def _between(pair: tuple[Vector, ...], function: Vector, decider: Decider) -> Vector:
    first, second = pair
    return _slid(first, times(1 / dot(function, second), second), function, decider)
