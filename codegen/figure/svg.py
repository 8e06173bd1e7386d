"""A drawing as SVG."""

import re
from html import escape

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import FILLED, Drawing, Stroke, unit
from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.codegen.templates import render

_MARGIN, _LINE, _LETTER = 26, 18, 6.6
# Few figures have these, so they are not in every file's style sheet.
_OWN_STYLES = {
    "shade": ' style="fill: #{}; stroke: none"',
    "fine_yield": ' style="stroke: #c62828; stroke-width: 1.2"',
    "fine_hogging": ' style="stroke: #1565c0; stroke-width: 1.2; stroke-dasharray: 4 2"',
}


def svg(drawing: Drawing, name: str) -> str:
    """A drawing as the text of an SVG file."""
    points = np.array(
        [p for s in drawing.strokes for p in s.points] + [a.place for a in drawing.labels]
    )
    words = [(a.place, 3.4 * len(a.content)) for a in drawing.labels if isinstance(a.content, str)]
    # A word at the edge may reach beyond the margin.
    ends = [(x + side * max(0, half - 25), y) for (x, y), half in words for side in (-1, 1)]
    points = np.array([*points, *ends])
    low, high = points.min(axis=0), points.max(axis=0)
    title = plain_text(drawing.title)
    width = max(high[0] - low[0] + 2 * _MARGIN, 8 * len(title) + _MARGIN, 440)
    caption = [row for line in drawing.caption for row in _rows(line, int(width / _LETTER) - 6)]
    shift = np.array([(width - high[0] - low[0]) / 2, high[1] + _MARGIN + 30])
    bottom = high[1] - low[1] + 2 * _MARGIN + 30

    def page(place: object) -> tuple[str, str]:
        x, y = np.asarray(place) * (1, -1) + shift
        return f"{x:.1f}", f"{y:.1f}"

    def path(places: object) -> str:
        return " ".join(",".join(page(place)) for place in np.asarray(places))

    return render(
        "figure/figure.svg.jinja",
        {},
        name=name,
        title=escape(title),
        width=round(width),
        height=round(bottom + _LINE * len(caption) + 6),
        strokes=[
            (
                "polygon" if s.style in FILLED else "polyline",
                s.style,
                path(s.points),
                _OWN_STYLES.get(s.style, "").format(s.colour),
                [*map(path, _heads(s))],
            )
            for s in drawing.strokes
        ],
        labels=[
            (*page(np.subtract(a.place, (0, 5))), a.style, _markup(a.content))
            for a in drawing.labels
        ],
        caption=[(round(bottom + _LINE * (n + 0.5)), row) for n, row in enumerate(caption)],
    )


def _heads(stroke: Stroke) -> list[list[np.ndarray]]:
    heads = []
    for points in (stroke.points, stroke.points[::-1])[: stroke.heads]:
        tip = np.array(points[-1])
        back = unit(np.subtract(points[-2], tip)) * (6 if stroke.style == "dimension" else 8)
        across = 0.36 * np.array([-back[1], back[0]])
        heads.append([tip, tip + back + across, tip + back - across])
    return heads


def _markup(content: sp.Basic | str) -> str:
    if isinstance(content, str):
        return f'<tspan class="words">{escape(plain_text(content))}</tspan>'
    lowered = r'<tspan dy="3" font-size="75%">\1</tspan><tspan dy="-3">&#8203;</tspan>'
    return re.sub(r"_(\w+)", lowered, escape(Text()(content)))


def _rows(values: tuple[tuple[sp.Symbol, str], ...], letters: int) -> list[str]:
    rows: list[list[str]] = []
    used = letters
    for symbol, value in values:
        size = len(Text()(symbol)) + len(value) + 5
        if used + size > letters:
            rows, used = [*rows, []], 0
        rows[-1].append(f'<tspan font-style="italic">{_markup(symbol)}</tspan> = {value}')
        used += size
    return [", ".join(row) for row in rows]
