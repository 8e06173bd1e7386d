"""The LaTeX of our own templates as HTML, so that every format has the same words.

Users' text and the pictures come packed, so nothing of theirs is ever read as markup.
"""

import re
from base64 import b64decode
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from html import escape
from itertools import zip_longest
from typing import Any

from pylatexenc import latexwalker as tex
from pylatexenc.macrospec import EnvironmentSpec, LatexContextDb, MacroSpec

from yieldline.codegen.latex.widths import width
from yieldline.codegen.web.maths import rows_of

# The arguments of each macro that the templates use, outside formulas.
_MACROS = {
    **dict.fromkeys(["section", "ylstep", "label", "ref", "eqref", "textbf", "ylpicture"], "{"),
    **dict.fromkeys(["yltext", "ylopen", "ylline", "ylmath", "ylfit"], "{"),
    **{"ylcell": "{{", "caption": "[{"},
}
_IGNORED = {"leavevmode", "nobreak", "smallskip", "noindent", "ignorespaces", "allowbreak"}
_ENDS_BLOCK = {"par", "ylrule", "ylclose"}
# Formulas are taken out first, since they go to a converter of their own.
_FORMULA = re.compile(r"\$(.*?)\$|\\\[(.*?)\\\]", re.S)
_NUMBERED = re.compile(r"\\begin\{(equation|gather)\}\n(.*?)\n\\end\{\1\}", re.S)
_EQUATION = re.compile(r"\\label\{(.*?)\}\n\\ylfit\{(.*?)\}(?: \\\\\n(?=\\label)|\Z)", re.S)

# Its width in em.
_PAGE = 40

# Sets a formula, which is displayed or in line.
Maths = Callable[[str, bool], str]


@dataclass
class Block:
    """`kind` says which fields it has. All are HTML, but for a picture, which is SVG in base 64."""

    kind: str
    text: str = ""
    label: str = ""
    number: str = ""
    picture: str = ""
    # The lines of an equation, or the cells of each row of a table after its heading.
    rows: list[Any] = field(default_factory=list)
    # For each column of a table: the em that it cannot do without, and its share in the PDF.
    needs: list[float] = field(default_factory=list)
    shares: list[float] = field(default_factory=list)

    @property
    def widths(self) -> list[int]:
        """In per cent. What no column needs goes to those that fall short of their share."""
        wants = [max(_PAGE * s - n, 0.1) for s, n in zip(self.shares, self.needs, strict=True)]
        spare = max(_PAGE - sum(self.needs), 0) / sum(wants)
        sizes = [need + spare * want for need, want in zip(self.needs, wants, strict=True)]
        return [round(100 * size / sum(sizes)) for size in sizes]


@cache
def _grammar() -> Any:
    context = LatexContextDb()
    macros = [MacroSpec(name, arguments) for name, arguments in _MACROS.items()]
    context.add_context_category("ours", macros, [EnvironmentSpec("figure", "[")])
    context.set_unknown_macro_spec(MacroSpec(""))
    return context


def blocks_of(latex: str, maths: Maths, section: str = "") -> list[Block]:
    """Equations and figures are numbered, after the number of the `section` if it has one."""
    reader = _Reader(maths, section and f"{section}.")
    latex = _FORMULA.sub(reader.set_formula, _NUMBERED.sub(reader.set_equations, latex))
    nodes = tex.LatexWalker(latex, _grammar(), tolerant_parsing=False).get_latex_nodes()[0]
    for label in re.findall(r"\\label\{(.*?)\}\n\\end\{figure\}", latex):
        reader.number(label, "figure")
    return list(reader.blocks(nodes))


class _Reader:
    def __init__(self, maths: Maths, prefix: str) -> None:
        self._maths, self._prefix = maths, prefix
        self._numbers: dict[str, str] = {}
        self._counts = {"equation": 0, "figure": 0}
        # What was taken out: formulas in line, and displayed ones.
        self._set: list[str | list[Block]] = []
        self._widths: dict[int, float] = {}

    def number(self, label: str, kind: str) -> str:
        self._counts[kind] += 1
        self._numbers[label] = f"{self._prefix}{self._counts[kind]}"
        return self._numbers[label]

    def _kept(self, made: str | list[Block]) -> str:
        self._set.append(made)
        return rf"\ylfit{{{len(self._set) - 1}}}"

    def _displayed(self, latex: str, label: str = "") -> Block:
        rows = [self._maths(row, True) for row in rows_of(latex)]
        return Block(
            "equation", label=label, number=label and self.number(label, "equation"), rows=rows
        )

    def set_equations(self, found: re.Match[str]) -> str:
        return self._kept([self._displayed(body, key) for key, body in _EQUATION.findall(found[2])])

    def set_formula(self, found: re.Match[str]) -> str:
        self._widths[len(self._set)] = width(found[0])
        return self._kept(self._maths(found[1], False) if found[1] else [self._displayed(found[2])])

    def blocks(self, nodes: Iterable[Any]) -> Iterator[Block]:
        words, table = "", Block("table")
        for node in nodes:
            made = self._blocks_for(node)
            name = getattr(node, "macroname", "")
            if name == "ylopen":
                made = [table := Block("table")]
            if name in ("ylopen", "ylline"):
                cells = _macros(_argument(node), "ylcell")
                table.rows.append([self._words(_argument(cell)) for cell in cells])
                needs = zip_longest(table.needs, map(self._need, cells), fillvalue=0.0)
                table.needs = [max(pair) for pair in needs]
                table.shares = [float(_source(cell, 0)) for cell in cells]
            elif made is None:
                words += self._words([node])
            if made is not None:
                yield from _paragraphs(words)
                yield from made
                words = ""
        yield from _paragraphs(words)

    def _need(self, cell: Any) -> float:
        """The width of a cell's longest word or formula, with its margins."""
        sizes = [0.0]
        for node in _argument(cell):
            name = getattr(node, "macroname", "")
            if name == "ylmath":
                sizes.append(1.1 * width(_source(node)))
            elif name == "ylfit":
                sizes.append(1.1 * self._widths[int(_source(node))])
            else:
                sizes += [0.5 * len(word) for word in self._word(node).split()]
        return max(sizes) + 1.2

    def _blocks_for(self, node: Any) -> list[Block] | None:
        """None for a node that belongs to a paragraph."""
        name = getattr(node, "macroname", "")
        if name in ("section", "ylstep"):
            text = self._words(_argument(node))
            return [Block("title", text) if name == "section" else Block("step", text.rstrip("."))]
        if name == "ylfit" and isinstance(kept := self._set[int(_source(node))], list):
            return kept
        if isinstance(node, tex.LatexEnvironmentNode):
            picture, caption, label = (
                _macros(node.nodelist, each)[0] for each in ("ylpicture", "caption", "label")
            )
            key, text = _source(label), self._words(_argument(caption))
            return [Block("figure", text, key, self._numbers[key], _source(picture))]
        return [] if name in _ENDS_BLOCK else None

    def _words(self, nodes: Iterable[Any]) -> str:
        return "".join(map(self._word, nodes))

    def _word(self, node: Any) -> str:
        if isinstance(node, tex.LatexCharsNode):
            return escape(node.chars, quote=False).replace("~", "&nbsp;").replace("--", "–")
        if isinstance(node, tex.LatexGroupNode):
            return self._words(node.nodelist)
        name = node.macroname
        if name == "yltext":
            return escape(b64decode(_source(node)).decode())
        if name == "ylfit":
            return str(self._set[int(_source(node))])
        if name == "ylmath":
            return self._maths(_source(node), False)
        if name == "textbf":
            return f"<strong>{self._words(_argument(node))}</strong>"
        if name in ("ref", "eqref"):
            link = f'<a href="#{_source(node)}">{self._numbers[_source(node)]}</a>'
            return link if name == "ref" else f"({link})"
        if name not in (*_IGNORED, "label"):
            raise LookupError(f"The macro \\{name} has no form in HTML.")
        return ""


def _paragraphs(words: str) -> Iterator[Block]:
    texts = (" ".join(each.split()) for each in re.split(r"\n\s*\n", words))
    return (Block("paragraph", text) for text in texts if text)


def _macros(nodes: Iterable[Any], name: str) -> list[Any]:
    return [node for node in nodes if getattr(node, "macroname", "") == name]


def _argument(macro: Any) -> Any:
    return macro.nodeargd.argnlist[-1].nodelist


def _source(macro: Any, place: int = -1) -> str:
    return str(macro.nodeargd.argnlist[place].latex_verbatim()[1:-1])
