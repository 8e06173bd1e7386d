"""Put symbolic points on the page, in a window round what matters."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.geometry.deciding import coordinates_at
from yieldline.derivations.language.coordinates import FAR

# Space is seen from a little above, and from the right of the front.
FROM_SPACE = np.array([[0.906, 0.423, 0.0], [-0.158, 0.339, 0.927]])
# How far the window reaches beyond what it must show, in points.
_MARGIN = 34


class View:
    """Every number comes twice: as shown, and at a nearby point that tells identity from chance."""

    def __init__(
        self,
        values: Values,
        corners: Sequence[Vector],
        context: Sequence[Vector] = (),
        room: tuple[float, float] = (440, 340),
    ) -> None:
        """The `corners` fill the room, with as much of the `context` as is near them."""
        jitter = np.random.default_rng(0).uniform(1e-3, 2e-3, len(values))
        self.values = {
            symbol: np.array([value, value * (1 + change) + 1e-3 * change])
            for (symbol, value), change in zip(sorted(values.items(), key=str), jitter, strict=True)
        }
        self.values[sp.Dummy()] = np.zeros(2)
        self._known: dict[Vector, Array] = {}
        self.size = len(corners[0])
        self.projection = FROM_SPACE if self.size == 3 else np.eye(2)
        # Infinity lies well outside the window.
        self.values[FAR.plain] = np.zeros(2)
        self.values[FAR.plain] = np.full(2, 50 * np.abs(self.world([*corners, *context])).max())
        self._known = {}
        low, high = _bounds(self.page(corners), self.page([*corners, *context]))
        self.scale = 1 / ((high - low) / room).max()
        self.projection = self.scale * self.projection
        self.low, self.high = self.scale * low - _MARGIN, self.scale * high + _MARGIN

    def number(self, expr: sp.Expr) -> Array:
        return on_arrays(sp.sympify(expr), self.values)

    def world(self, points: Sequence[Vector]) -> Array:
        """Indexed by point, coordinate, and shown or nearby."""
        for point in {*points} - self._known.keys():
            self._known[point] = coordinates_at((point,), self.values)[0]
        return np.array([self._known[point] for point in points])

    def page(self, points: Sequence[Vector]) -> Array:
        return self.flat(self.world(points))

    def flat(self, world: Array) -> Array:
        if not np.isfinite(world[..., 0]).all():
            raise FloatingPointError("A point has no place.")
        return np.asarray(world[..., 0] @ self.projection.T)

    def shows(self, places: Array) -> bool:
        """Whether all these places of the page lie in the window."""
        return bool(((places >= self.low) & (places <= self.high)).all())

    def shares(self, start: Array, end: Array) -> tuple[float, float] | None:
        """From where to where a segment lies in the window, as shares of its length."""
        step = np.where(np.abs(end - start) < 1e-9, 1e-9, end - start)
        enters, leaves = np.sort([(self.low - start) / step, (self.high - start) / step], axis=0)
        first, last = max(0.0, *enters), min(1.0, *leaves)
        return (first, last) if first < last else None

    def cut_line(self, places: Array | Sequence[Array]) -> list[Array]:
        """The pieces of a line of the page that lie in the window."""
        if self.shows(np.array(places)):
            return [np.array(places)]
        found = ((a, b, self.shares(a, b)) for a, b in pairwise(places))
        return [a + np.outer(shares, b - a) for a, b, shares in found if shares]

    def cut_area(self, places: Array) -> Any:
        """What lies in the window of a polygon of the page, as a Shapely geometry."""
        with np.errstate(all="ignore"):
            whole = shapely.make_valid(shapely.Polygon(places.round(3)))
            return whole if self.shows(places) else whole & self.window

    @property
    def window(self) -> Any:
        return shapely.box(*self.low, *self.high)


def _bounds(core: Array, others: Array) -> tuple[Array, Array]:
    """Those of the core, widened to the other points along each axis, if that costs little.

    Where all of them would take over three times the core's size, only the near ones count.
    """
    low, high = core.min(axis=0), core.max(axis=0)
    size = 1.001 * (high - low).max()
    is_near = (others >= low - size) & (others <= high + size)
    near = np.where(is_near | (np.ptp(others, axis=0) <= 3 * size), others, low)
    return near.min(axis=0), near.max(axis=0)
