"""A motion as rigid panels, each with its plane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.folding import Motion
from yieldline.derivations.finding.mirrors import Mirror
from yieldline.derivations.finding.segments import (
    Segment,
    as_points,
    as_rows,
    borders,
    cross,
    dot,
    is_inside,
    lies_on_any,
)

_GRID = 2.0**-36


@dataclass(frozen=True)
class Panels:
    """Within each of the Shapely `shapes`, the deflection is height + slope · point."""

    shapes: Array
    heights: Array
    slopes: Array

    def folds(self) -> Iterator[tuple[Segment, float, bool]]:
        """Each side once: its rotation, positive if it sags, and whether a panel is beyond it."""
        owners = {side: n for n, shape in enumerate(self.shapes) for side in borders(shape)}
        for (start, end), near in owners.items():
            far = owners.get((end, start), -1)
            if near > far:
                jump = self.slopes[near] - (self.slopes[far] if far >= 0 else 0)
                yield (start, end), cross(jump, end - start) / abs(end - start), far >= 0


def panels_of(motion: Motion, mirrors: Sequence[Mirror]) -> Panels:
    """Of the whole slab, where the motion is that of one side of some mirrors."""
    axes = [mirror.ends for mirror in mirrors]
    border = motion.border[~lies_on_any(axes, motion.border.mean(axis=1))]
    lines = np.concatenate([motion.lines, border])
    for mirror in reversed(mirrors):
        lines = np.concatenate([lines, mirror.image(lines)])
    network = shapely.union_all(shapely.linestrings(as_rows(lines)), grid_size=_GRID)
    shapes = shapely.set_precision(shapely.get_parts(shapely.polygonize([network])), 0)
    inner = as_points(shapely.point_on_surface(shapes))
    # A panel that lies across a mirror has that point on it.
    inner += (
        1e-4
        * np.exp(0.7j)
        * shapely.distance(shapely.points(as_rows(inner)), shapely.boundary(shapes))
    )
    points, flips = inner, []
    for mirror in mirrors:
        flips.append(mirror.height(points) < 0)
        points = points - 2j * mirror.along * mirror.height(points) * flips[-1]
    is_solid = is_inside(motion.solid, points)
    heights, slopes = motion.planes_at(points)
    for mirror, is_flipped in zip(mirrors[::-1], flips[::-1], strict=True):
        slopes = np.where(is_flipped, mirror.turned(slopes), slopes)
    return Panels(shapes[is_solid], (heights - dot(slopes, inner))[is_solid], slopes[is_solid])
