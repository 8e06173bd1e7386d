"""A drawing as a TikZ picture that defines nothing outside itself."""

from collections.abc import Iterable

from yieldline.codegen.figure.drawing import Drawing, Label, Place, Stroke
from yieldline.codegen.figure.styles import PENS, Pen, Style
from yieldline.codegen.notation.latex import Latex, latex_text

# TeX's points in one of the drawing's. Labels were given room for letters of these sizes, so they
# do not follow the document's.
_SCALE = 0.64
_MATHS, _WORDS = r"\fontsize{9}{10}\selectfont", r"\fontsize{8}{9}\selectfont"
_HEADS = ("", ", -latex", ", latex-latex")
_ANCHORS = {"start": ["anchor=west"], "middle": [], "end": ["anchor=east"]}


def tikz(drawing: Drawing, maths: Latex) -> str:
    """A drawing as a TikZ picture."""
    used = dict.fromkeys(stroke.style for stroke in drawing.strokes)
    styles = "".join(f",\n  {_name(style)}/.style={{{_options(PENS[style])}}}" for style in used)
    options = f"x={_SCALE}pt, y={_SCALE}pt, line join=round, inner sep=0pt, font={_MATHS}"
    lines = [rf"\begin{{tikzpicture}}[{options}{styles}]"]
    lines += [*map(_stroke, drawing.strokes), *(_label(label, maths) for label in drawing.labels)]
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _name(style: Style) -> str:
    return f"{style.replace('_', ' ')} line"


def _colour(hexadecimal: str) -> str:
    red, green, blue = bytes.fromhex(hexadecimal)
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _options(pen: Pen) -> str:
    if not pen.colour:
        return "draw=none"
    # An arrowhead takes the colour of its line.
    options = [f"draw={_colour(pen.colour)}", f"line width={0.9 * _SCALE * pen.width:.2g}pt"]
    if pen.dashes:
        steps = (f"{('on', 'off')[n % 2]} {_SCALE * d:.2g}pt" for n, d in enumerate(pen.dashes))
        options.append(f"dash pattern={' '.join(steps)}")
    if pen.fill:
        options += [f"fill={_colour(pen.fill)}", f"fill opacity={pen.opacity}"]
    return ", ".join(options)


def _stroke(stroke: Stroke) -> str:
    options = _name(stroke.style) + _HEADS[stroke.heads]
    options += stroke.colour and f", fill={_colour(stroke.colour)}"
    return rf"\draw[{options}] {_path(stroke.points)}{' -- cycle' * stroke.is_filled};"


def _path(places: Iterable[Place]) -> str:
    return "--".join(f"({x:g},{y:g})" for x, y in places)


def _label(label: Label, maths: Latex) -> str:
    ink, content = PENS[label.style].ink, label.content
    options = ", ".join([*_ANCHORS[label.align], *([f"text={_colour(ink)}"] if ink else [])])
    is_words = isinstance(content, str)
    text = rf"{_WORDS}\strut {latex_text(content)}" if is_words else f"${maths(content)}$"
    return rf"\node{options and f'[{options}]'} at {_path([label.place])} {{{text}}};"
