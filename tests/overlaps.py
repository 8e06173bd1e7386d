"""Measure a figure's labels from its SVG and the outlines of a real font, and find what they cover.

It shares nothing with the code that places them. DejaVu, which Matplotlib ships, is a wide font.
"""

import functools
import re
from itertools import combinations
from xml.etree import ElementTree

import shapely
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath, text_to_path

_FONTS = {
    "maths": (FontProperties(family="DejaVu Serif", style="italic"), 15),
    "words": (FontProperties(family="DejaVu Sans", style="normal"), 12),
    "title": (FontProperties(family="DejaVu Sans", weight="bold"), 13),
    "caption": (FontProperties(family="DejaVu Serif", style="normal"), 13),
}


@functools.cache
def _glyphs(text, kind):
    """The advance of a text, and how far it reaches below and above its baseline."""
    font, size = _FONTS[kind]
    font, text = font.copy(), text.replace("$", "S")
    font.set_size(size)
    width = text_to_path.get_text_width_height_descent(f"|{text}|", font, ismath=False)[0]
    width -= text_to_path.get_text_width_height_descent("||", font, ismath=False)[0]
    heights = TextPath((0, 0), text, prop=font).vertices[:, 1] if text.strip() else [0]
    return width, min(heights), max(heights)


def _box(element):
    classes = element.get("class").split()
    kind = next((each for each in classes if each in _FONTS), "maths")
    runs, drop = [(element.text, kind, 1, 0)], 0
    for span in element.iterfind(".//*"):
        drop += float(span.get("dy", 0))
        scale = 0.75 if span.get("font-size") else 1
        runs += [(span.text, span.get("class", kind), scale, drop), (span.tail, kind, 1, drop)]
    sizes = [
        ([scale * each for each in _glyphs(text, own)], drop)
        for text, own, scale, drop in runs
        if text and text != "\u200b"
    ]
    width = sum(size[0] for size, _ in sizes)
    x, y = float(element.get("x")), float(element.get("y"))
    x -= 0 if "start" in classes else width if "end" in classes else width / 2
    ends = [y + drop - height for size, drop in sizes for height in size[1:]]
    return shapely.box(x, min(ends), x + width, max(ends))


def _lines(root):
    """Each line that is inked, with half its width."""
    widths = dict(re.findall(r"\.(\w+) \{[^}]*stroke-width: ([\d.]+)", "".join(root.itertext())))
    for element in root.iterfind(".//*[@points]"):
        points = [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]
        points += points[:1] * element.tag.endswith("polygon")
        if (style := element.get("class")) != "shade":
            yield style, shapely.LineString(points), float(widths[style]) / 2


def overlaps(svg):
    """Each label that covers a line or another label, or leaves the page, with what it meets."""
    root = ElementTree.fromstring(svg)
    page = shapely.box(0, 0, float(root.get("width")), float(root.get("height")))
    labels = [("".join(e.itertext()), _box(e)) for e in root.iterfind("{*}text")]
    styles, lines, reach = zip(*_lines(root), strict=True)
    found = [(text, "the margin") for text, box in labels if not page.contains(box)]
    found += [(a, b) for (a, one), (b, other) in combinations(labels, 2) if one.intersects(other)]
    for text, box in labels:
        is_near = shapely.distance(box, lines) < reach
        found += [(text, style) for style, near in zip(styles, is_near, strict=True) if near]
    return found
