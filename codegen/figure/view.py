"""Put symbolic points on the page."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.geometry.deciding import coordinates_at
from yieldline.derivations.language.coordinates import FAR

_SIZE = 340
# Space is seen from a little above, and from the right of the front.
_FROM_SPACE = np.array([[0.906, 0.423, 0.0], [-0.158, 0.339, 0.927]])


class View:
    """Every number comes twice: as shown, and at a nearby point that tells identity from chance."""

    def __init__(
        self, values: Values, corners: Sequence[Vector], more: Sequence[Vector] = ()
    ) -> None:
        """The `corners` fill the page. Infinity lies beyond the `more` points too."""
        jitter = np.random.default_rng(0).uniform(1e-3, 2e-3, len(values))
        self.values = {
            symbol: np.array([value, value * (1 + change) + 1e-3 * change])
            for (symbol, value), change in zip(sorted(values.items(), key=str), jitter, strict=True)
        }
        self.values[sp.Dummy()] = np.zeros(2)
        # What runs to infinity is cut off a little beyond all else.
        self.values[FAR.plain] = np.zeros(2)
        self.values[FAR.plain] = np.full(2, 1.5 * np.abs(self.world([*corners, *more])).max())
        self.size = len(corners[0])
        projection = _FROM_SPACE if self.size == 3 else np.eye(2)
        flat = self.world(corners)[..., 0] @ projection.T
        self.scale = _SIZE / np.ptp(flat, axis=0).max()
        self.projection = self.scale * projection

    def number(self, expr: sp.Expr) -> Array:
        return on_arrays(sp.sympify(expr), self.values)

    def world(self, points: Sequence[Vector]) -> Array:
        """Indexed by point, coordinate, and shown or nearby."""
        return coordinates_at(tuple(points), self.values)

    def page(self, points: Sequence[Vector]) -> Array:
        return self.flat(self.world(points))

    def flat(self, world: Array) -> Array:
        return np.asarray(world[..., 0] @ self.projection.T)
