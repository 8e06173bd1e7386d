"""Draw a pattern that was found beside its moments, and maps of the steel that a slab needs."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from yieldline.codegen.figure.canvas import SWATCH, Canvas
from yieldline.codegen.figure.drawing import Drawing, caption_value
from yieldline.codegen.figure.legend import draw_legend
from yieldline.codegen.figure.marks import MEANINGS, draw_yield_line
from yieldline.codegen.figure.plan_loads import draw_plan_loads
from yieldline.codegen.figure.plate import (
    draw_columns,
    draw_fixed_parts,
    draw_supports,
    explain_bars,
    outline_of,
)
from yieldline.codegen.figure.styles import PENS, Style
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.finding.bounds import Bounds
from yieldline.derivations.finding.maps import Map, utilisation
from yieldline.derivations.finding.mirrors import Mirror
from yieldline.derivations.finding.panels import Panels
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.segments import (
    areas_of,
    as_points,
    as_rows,
    cross,
    lies_on_any,
    polygon,
)
from yieldline.derivations.language.coordinates import FAR

_COLOURS = ("fff7e6", "fde3b4", "fbc47e", "f79a4e", "e8672c", "b93a16")
_SHARES = (0.0, 0.4, 0.6, 0.8, 0.9, 0.98)
# More lines than this are drawn fine and straight.
_FEW_LINES = 24


class _Plan:
    """Draws the parts of one slab, from points of its sheet."""

    def __init__(self, case: Case) -> None:
        plan = with_values(case.question.plan, {FAR.plain: case.far})
        self.case, self.plan, self.plate = case, plan, plan.plate
        self.outline = outline_of(plan.plate) or with_values(case.outline, {FAR.plain: case.far})
        values = {s: v for s, v in case.values.items() if s != FAR.plain}
        self.view = View(values, self.outline, room=(340, 340))

    def page(self, points: Array) -> Array:
        return np.asarray(as_rows(self.case.origin + self.case.size * points) * self.view.scale)

    def draw_fixed(self, canvas: Canvas) -> None:
        for opening in self.plate.openings:
            canvas.line(self.view.page(opening), "opening", key="opening")
        if self.plate.edges:
            draw_supports(canvas, self.plate, self.view)
        draw_fixed_parts(canvas, self.plan, self.view)
        draw_columns(canvas, self.plate, self.view)

    def heading(self, canvas: Canvas, words: str) -> None:
        canvas.settle()
        (low, _), (high, top) = (f(self.view.page(self.outline), axis=0) for f in (np.min, np.max))
        canvas.place(
            np.array([(low + high) / 2, max(top, canvas.extent[:, 1].max()) + 16]), words, "edge"
        )

    def pattern(self, panels: Panels, words: str) -> Canvas:
        canvas = Canvas()
        canvas.line(self.view.page(self.outline), "rest")
        sizes = np.abs(panels.heights) + np.abs(panels.slopes)
        moving = shapely.union_all(panels.shapes[sizes > 1e-6 * sizes.max()])
        areas: dict[Style, Any] = {"block": moving, "rest": self.case.sheet.solid - moving}
        self._fill(canvas, [(area, PENS[style].fill) for style, area in areas.items()])
        for style in (style for style, area in areas.items() if area.area > 1e-4):
            canvas.key(MEANINGS[style]).line(SWATCH, style)
        lines = self._yield_lines(panels)
        is_plain = sum(map(len, lines.values())) <= _FEW_LINES
        for kind, points in ((kind, each) for kind, own in lines.items() for each in own):
            if is_plain:
                draw_yield_line(canvas, self.page(points), kind)
            else:
                fine: Style = "fine_yield" if kind == "sagging" else "fine_hogging"
                canvas.line(self.page(points), fine, key=kind)
        self.draw_fixed(canvas)
        explain_bars(canvas, self.plate, self.view)
        draw_plan_loads(canvas, self.plan.loads, self.outline, self.view)
        draw_legend(canvas, is_below=True)
        self.heading(canvas, words)
        return canvas

    def _yield_lines(self, panels: Panels) -> dict[str, list[Array]]:
        """Straight pieces by their kind, without those that hardly turn."""
        sides, turns, is_inner = map(np.array, zip(*panels.folds(), strict=True))
        sheet, middles = self.case.sheet, sides.mean(axis=1)
        is_free = lies_on_any(sheet.border, middles) & ~sheet.supports_at(middles)[1]
        if self.plate.radius is not None and not self.plate.edges[0].restrains:
            is_free |= np.abs(middles) > 0.495
        turns = np.where(is_free & ~is_inner, 0, turns)
        order = np.argsort(np.abs(turns))
        works = np.cumsum(np.abs(turns * np.diff(sides).ravel())[order])
        least = np.abs(turns[order])[np.argmax(works > 0.01 * works[-1])]
        found = {}
        for kind, sign in (("sagging", 1), ("hogging", -1)):
            own = sides[sign * turns > 0.999 * least]
            joined = shapely.line_merge(
                shapely.multilinestrings(shapely.linestrings(as_rows(own.reshape(-1, 2))))
            )
            paths = (as_points(each) for each in shapely.get_parts(shapely.simplify(joined, 1e-6)))
            found[kind] = [np.array(ends) for path in paths for ends in pairwise(path)]
        return found

    def _fill(self, canvas: Canvas, shapes: Sequence[tuple[Any, str]]) -> None:
        """The largest first, so that what lies in a hole is drawn over it."""
        parts = [(shapely.Polygon(p.exterior), colour) for s, colour in shapes for p in areas_of(s)]
        for part, colour in sorted(parts, key=lambda pair: -pair[0].area):
            if part.area > 2e-6:
                canvas.shade(self.page(as_points(part.simplify(6e-4))), colour)

    def map(
        self, values: Map, levels: Sequence[float], mirrors: Sequence[Mirror], words: str
    ) -> Canvas:
        canvas, above = Canvas(), [_above(values, level) for level in (-np.inf, *levels[1:])]
        for mirror in reversed(mirrors):
            above = [_joined([each, mirror.shape_image(each)]) for each in above]
        bands = [*(lower - upper for lower, upper in pairwise(above)), above[-1]]
        self._fill(canvas, list(zip(bands, _COLOURS, strict=True)))
        canvas.line(self.view.page([*self.outline, self.outline[0]]), "edge")
        self.draw_fixed(canvas)
        corner = canvas.extent.max(axis=0) + np.array([14, -24])
        for row, (level, colour) in enumerate([*zip(levels, _COLOURS, strict=True)][::-1]):
            band = f"{level:.3g} to {levels[-row]:.3g}" if row else f"{level:.3g} or more"
            canvas.shade(
                corner + np.array([[0, 0], [16, 0], [16, -20], [0, -20]]) - (0, 20 * row), colour
            )
            canvas.place(corner + np.array([21, -20 * row - 10]), band, "edge", "start")
        self.heading(canvas, words)
        return canvas


def _joined(shapes: Any) -> Any:
    whole = shapely.union_all(shapely.make_valid(shapes), grid_size=1e-7)
    return shapely.MultiPolygon(areas_of(whole))


def _above(values: Map, level: float) -> Any:
    """Where the values reach a level, if they are linear in each small triangle."""
    counts = (values.values >= level).sum(axis=1)
    shapes = [*shapely.polygons(as_rows(values.corners[counts == 3]))]
    is_cut = counts % 3 > 0
    for corners, own in zip(values.corners[is_cut], values.values[is_cut] - level, strict=True):
        kept = []
        for n in range(3):
            if (own[n - 1] >= 0) != (own[n] >= 0):
                kept.append(
                    corners[n] + (corners[n - 1] - corners[n]) * own[n] / (own[n] - own[n - 1])
                )
            kept += [corners[n]] * bool(own[n] >= 0)
        shapes.append(polygon(kept))
    return _joined(np.array(shapes, dtype=object))


def _drawing(
    case: Case, title: str, rows: Sequence[Sequence[Canvas]], unused: Sequence[str] = ()
) -> Drawing:
    """Canvases of one slab in rows, with the inputs below."""
    whole, top = Canvas(), 0.0
    for row in rows:
        top, start = top - max(each.extent[:, 1].max() for each in row), 0.0
        for canvas in row:
            whole.paste(canvas, np.array([start - canvas.extent[:, 0].min(), top]))
            start += np.ptp(canvas.extent[:, 0]) + 36
        top = whole.extent[:, 1].min() - 24
    inputs = sorted(case.question.notation.parameters, key=lambda q: q.name.lower())
    caption = tuple(
        (q.plain, caption_value(q, case.inputs[q.name])) for q in inputs if q.name not in unused
    )
    return Drawing(title, tuple(whole.strokes), tuple(whole.labels), (caption,))


def bounds_figure(case: Case, bounds: Bounds, title: str, words: Sequence[str]) -> Drawing:
    """The pattern, and the share of the strength that the moments use. `words` head the two."""
    plan = _Plan(case)
    row = [plan.pattern(bounds.panels, words[0])]
    if bounds.moments:
        used = utilisation(case.sheet, bounds.moments)
        row.append(plan.map(used, _SHARES, bounds.mirrors, words[1]))
    return _drawing(case, title, [row])


def _high(values: Map) -> float:
    """What is exceeded on only a fiftieth of the slab."""
    first, second, third = values.corners.T
    order = values.values.mean(axis=1).argsort()
    areas = np.abs(cross(second - first, third - first))[order].cumsum()
    return float(values.values[order[np.argmax(areas > 0.98 * areas[-1])]].max())


def steel_figure(case: Case, maps: Mapping[str, Map], title: str, unused: Sequence[str]) -> Drawing:
    """Four maps to one scale, each under its name. The caption leaves out the `unused` inputs."""
    plan = _Plan(case)
    most = max(map(_high, maps.values())) or 1.0
    step = float(f"{most / 6:.2g}")
    levels = [step * number for number in range(6)]
    canvases = [plan.map(each, levels, (), name) for name, each in maps.items()]
    return _drawing(case, title, [canvases[:2], canvases[2:]], unused)
