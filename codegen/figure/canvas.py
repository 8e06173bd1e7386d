"""What a drawer draws on. Labels get their places last, when every line is known."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.drawing import RING, SQUARE, Align, Label, Stroke, as_place, unit
from yieldline.codegen.figure.placing import Wish, beside, place_labels, segments_of
from yieldline.codegen.figure.styles import PENS, Style
from yieldline.derivations.algebra.numeric import Array

# The sample of an entry in the legend is drawn between these two ends, or in this box.
SAMPLE = np.array([[-15.0, 0], [15, 0]])
SWATCH = SQUARE * (15, 6)
# An entry's words, and the formula that follows them.
Key = tuple[str, sp.Basic | None]


@dataclass
class Canvas:
    """Collects strokes, labels and the entries of a legend."""

    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    wishes: list[Wish] = field(default_factory=list)
    # The sample of each entry.
    keys: dict[Key, "Canvas"] = field(default_factory=dict)

    def line(
        self, points: Array | Sequence[Array], style: Style, heads: int = 0, key: str = ""
    ) -> None:
        """`key` is what the legend says of it."""
        self.strokes.append(Stroke(tuple(map(as_place, points)), style, heads))
        if key:
            self.key(key).line(SWATCH if PENS[style].fill else SAMPLE, style, heads)

    def shade(self, points: Array, colour: str, key: str = "") -> None:
        self.strokes.append(Stroke(tuple(map(as_place, points)), "shade", colour=colour))
        if key:
            self.key(key).shade(SWATCH, colour)

    def key(self, words: str, formula: sp.Basic | None = None) -> "Canvas":
        """Add an entry to the legend, once. Gives the canvas for its sample."""
        self.keys[words, formula] = Canvas()
        return self.keys[words, formula]

    def place(
        self, place: Array, content: sp.Basic | str, style: Style, align: Align = "middle"
    ) -> None:
        """A label exactly here, where the drawer knows that there is room."""
        self.labels.append(Label(as_place(place), content, style, align))

    def label(
        self,
        anchors: Array | Sequence[Array],
        content: sp.Basic | str,
        style: Style,
        away: Array,
        gap: float = 4,
    ) -> None:
        """A label beside a point, or one of several with the best first. It prefers `away`."""
        points, way = np.reshape(anchors, (-1, 2)), unit(away)
        others = RING[np.argsort(-(RING[:-1] @ way).round(6), kind="stable")]
        options = [beside(points, way, content, gap)]
        options += [beside(points[0], others, content, gap + more) for more in (0, 5)]
        self.wishes.append(Wish(content, style, points[0], np.concatenate(options)))

    def point_out(self, anchor: Array, words: str) -> None:
        """A label that stands off, with a line that leads to a point."""
        self.wishes.append(Wish(words, "edge", anchor, np.empty((0, 2))))

    def name(self, area: Any, content: sp.Basic | str, style: Style = "edge") -> None:
        """A label within a Shapely area, as near its middle as there is room."""
        if area.area < 1:
            point = shapely.get_coordinates(area.centroid)
            self.wishes += [Wish(content, style, each, np.empty((0, 2))) for each in point]
            return
        middle = shapely.get_coordinates(shapely.maximum_inscribed_circle(area, 1))[0]
        # Of the many middles of a strip, the centroid is the one that is expected.
        if area.contains(area.centroid) and area.boundary.distance(
            area.centroid
        ) > 0.8 * area.boundary.distance(shapely.Point(middle)):
            middle = shapely.get_coordinates(area.centroid)[0]
        steps = np.sinh(np.linspace(-3.4, 3.4, 25)) * 10
        grid = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        grid = middle + grid[np.argsort(np.hypot(*grid.T).round(6), kind="stable")]
        self.wishes.append(Wish(content, style, middle, grid[shapely.contains_xy(area, *grid.T)]))

    def settle(self) -> None:
        """Give every label that waits its place."""
        with np.errstate(all="ignore"):
            labels, leaders = place_labels(self.wishes, self.strokes, self.labels)
        self.labels += labels
        self.strokes += leaders
        self.wishes = []

    def paste(self, other: "Canvas", shift: Array) -> None:
        """Copy the strokes and the settled labels of another canvas."""
        self.strokes += [stroke.moved(shift) for stroke in other.strokes]
        self.labels += [label.moved(shift) for label in other.labels]

    @property
    def segments(self) -> Array:
        """The lines so far, and the sides of the labels where they would like to stand."""
        boxes = (Stroke(tuple(map(as_place, each)), "opening") for each in self._boxes())
        return segments_of([*self.strokes, *boxes])

    @property
    def extent(self) -> Array:
        """Every point drawn so far, with the corners of the labels."""
        return np.concatenate([*(stroke.points for stroke in self.strokes), *self._boxes()])

    def _boxes(self) -> list[Array]:
        hoped = (Label(at, w.content, w.style) for w in self.wishes for at in w.options[:1])
        return [label.corners for label in (*self.labels, *hoped)]
