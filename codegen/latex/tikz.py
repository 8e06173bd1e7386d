"""A drawing as a TikZ picture that defines nothing outside itself."""

from collections.abc import Iterable

from yieldline.codegen.figure.drawing import FILLED, Drawing, Label, Place, Stroke
from yieldline.codegen.notation.latex import Latex, latex_text

_RED, _BLUE, _GREEN, _BROWN = "red!75!black", "blue!65!black", "green!45!black", "brown!55!black"
_STYLES = {
    "block": "fill=blue!9",
    "rest": "fill=black!7, draw=black!50",
    "opening": "fill=white",
    "column": "fill=black",
    "edge": "black!70",
    "yield": f"{_RED}, line width=1.4pt, line cap=round",
    "yield_face": f"{_RED}, fill, fill opacity=0.16, line width=0.7pt",
    "hogging": f"{_RED}, line width=1.3pt, dash pattern=on 4.5pt off 3pt",
    "axis": f"{_BLUE}, dash dot",
    "steel": f"{_BROWN}, line width=1.2pt",
    "guide": "black!60, line width=0.3pt, dash pattern=on 2pt off 1.4pt",
    "velocity": f"{_BLUE}, line width=1pt",
    "load": f"{_GREEN}, line width=0.8pt",
    "dimension": "line width=0.4pt",
    "fine_yield": f"{_RED}, line width=0.6pt",
    "fine_hogging": f"{_BLUE}, line width=0.6pt, dash pattern=on 2.4pt off 1.2pt",
    "shade": "draw=none",
}
_HEADS = ("", ", -latex", ", latex-latex")


def tikz(drawing: Drawing, maths: Latex) -> str:
    """A drawing as a TikZ picture."""
    used = dict.fromkeys(stroke.style for stroke in drawing.strokes)
    styles = "".join(
        f",\n  {style.replace('_', ' ')} line/.style={{{_STYLES[style]}}}" for style in used
    )
    # At this scale the drawing's letters are as large as small print.
    lines = [rf"\begin{{tikzpicture}}[x=0.64pt, y=0.64pt, line join=round, font=\small{styles}]"]
    lines += [*map(_stroke, drawing.strokes), *(_label(label, maths) for label in drawing.labels)]
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _stroke(stroke: Stroke) -> str:
    closing = " -- cycle" if stroke.style in FILLED else ""
    options = f"{stroke.style.replace('_', ' ')} line{_HEADS[stroke.heads]}"
    if stroke.colour:
        red, green, blue = bytes.fromhex(stroke.colour)
        options += f", fill={{rgb,255:red,{red};green,{green};blue,{blue}}}"
    return rf"\draw[{options}] {_path(stroke.points)}{closing};"


def _path(places: Iterable[Place]) -> str:
    return "--".join(f"({x:g},{y:g})" for x, y in places)


def _label(label: Label, maths: Latex) -> str:
    colour = {"load": f"[{_GREEN}]", "steel": f"[{_BROWN}]"}.get(label.style, "")
    content = label.content
    text = (
        rf"\footnotesize {latex_text(content)}"
        if isinstance(content, str)
        else f"${maths(content)}$"
    )
    return rf"\node{colour} at {_path([label.place])} {{{text}}};"
