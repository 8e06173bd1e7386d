"""A drawing as SVG."""

from collections.abc import Iterator, Mapping
from html import escape

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import Drawing
from yieldline.codegen.figure.lettering import SUBSCRIPT, width_of
from yieldline.codegen.figure.styles import PENS
from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.codegen.templates import render

_MARGIN, _LINE = 16, 18
# The size of the letters of the title and the caption.
_LETTERS = 13


def svg(drawing: Drawing, name: str, units: Mapping[str, str] | None = None) -> str:
    """A drawing as the text of an SVG file. `units` are for its caption, by the symbols' names."""
    points = np.concatenate(
        [*(s.points for s in drawing.strokes), *(a.corners for a in drawing.labels)]
    )
    low, high = points.min(axis=0), points.max(axis=0)
    title = plain_text(drawing.title)
    width = max(high[0] - low[0], 1.12 * _LETTERS * width_of(title), 408) + 2 * _MARGIN
    lines = (
        [(s, f"{value} {(units or {}).get(s.name, '')}".strip()) for s, value in line]
        for line in drawing.caption
    )
    caption = [row for line in lines for row in _rows(line, width - 2 * _MARGIN)]
    head = 28 if title else 0
    shift = np.array([(width - high[0] - low[0]) / 2, high[1] + _MARGIN + head])
    bottom = high[1] - low[1] + 2 * _MARGIN + head + 6

    def page(place: object) -> tuple[str, str]:
        x, y = np.asarray(place) * (1, -1) + shift
        return f"{x:.1f}", f"{y:.1f}"

    def path(places: object) -> str:
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(places) * (1, -1) + shift)

    return render(
        "figure/figure.svg.jinja",
        {},
        name=name,
        title=escape(title),
        width=round(width),
        height=round(bottom + _LINE * len(caption) + 6),
        rules=list(_rules(drawing)),
        strokes=[
            (
                "polygon" if s.is_filled else "polyline",
                s.style,
                path(s.points),
                s.colour and f' style="fill: #{s.colour}"',
                [*map(path, s.arrowheads)],
            )
            for s in drawing.strokes
        ],
        labels=[
            (
                *page(np.subtract(a.place, (0, 4))),
                a.style + f" {a.align}" * (a.align != "middle"),
                _markup(a.content),
            )
            for a in drawing.labels
        ],
        caption=[(round(bottom + _LINE * (n + 0.5)), row) for n, row in enumerate(caption)],
    )


def _rules(drawing: Drawing) -> Iterator[str]:
    """The style sheet, for the styles that are used."""
    for style in dict.fromkeys(stroke.style for stroke in drawing.strokes):
        pen = PENS[style]
        rule = f"stroke: #{pen.colour}; stroke-width: {pen.width}" if pen.colour else "stroke: none"
        rule += f"; stroke-dasharray: {' '.join(map(str, pen.dashes))}" * bool(pen.dashes)
        rule += f"; fill: #{pen.fill}; fill-opacity: {pen.opacity}" * bool(pen.fill)
        yield f"{'polygon' if pen.fill else 'polyline'}.{style} {{ {rule} }}"
    for style in dict.fromkeys(stroke.style for stroke in drawing.strokes if stroke.heads):
        yield f"polygon.{style} {{ fill: #{PENS[style].colour}; stroke: #{PENS[style].colour} }}"
    for style in dict.fromkeys(label.style for label in drawing.labels if PENS[label.style].ink):
        yield f"text.{style} {{ fill: #{PENS[style].ink} }}"


def _markup(content: sp.Basic | str) -> str:
    if isinstance(content, str):
        return f'<tspan class="words">{escape(plain_text(content))}</tspan>'
    lowered = r'<tspan dy="3" font-size="75%">\1</tspan><tspan dy="-3">&#8203;</tspan>'
    return SUBSCRIPT.sub(lowered, escape(Text()(content)))


def _rows(values: list[tuple[sp.Symbol, str]], room: float) -> list[str]:
    rows: list[list[str]] = []
    used = room
    for symbol, value in values:
        size = _LETTERS * width_of(f"{Text()(symbol).replace('_', '')} = {value}, ")
        if used + size > room:
            rows, used = [*rows, []], 0
        rows[-1].append(f'<tspan font-style="italic">{_markup(symbol)}</tspan> = {escape(value)}')
        used += size
    return [", ".join(row) for row in rows]
