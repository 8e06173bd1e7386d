"""A formula of ours in LaTeX, as MathML for a browser or as TeX that Pandoc reads."""

import re
from functools import lru_cache

from latex2mathml.converter import convert

_FUNCTION = re.compile(r"<mi>((?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|exp|ln)</mi>")
_GAPS = {r"\qquad": "\u2003\u2003", r"\quad": "\u2003", "\\ ": "\u2005"}
_ROWS = re.compile(r"\s*\\begin\{aligned\}\s*&(.*)\\end\{aligned\}\s*", re.S)


def rows_of(latex: str) -> list[str]:
    """Those of an equation that was broken to fit."""
    stacked = _ROWS.fullmatch(latex)
    return re.split(r"\\\\\n *&", stacked[1]) if stacked else [latex]


def _plain(latex: str) -> str:
    """Without what only fine-tunes TeX."""
    latex = re.sub(r"\\mathopen\{\}|\\allowbreak|\\big[lr]|(?<=\\\\)\[[\d.]+ex\]", "", latex)
    latex = re.sub(r"\\hphantom\{.*?\}\{\}", r"\\quad {}", latex)
    return " ".join(latex.replace("{-}", "-").replace(r"\colon", ":").split())


@lru_cache(maxsize=4096)
def mathml(latex: str, is_displayed: bool = False) -> str:
    made = convert(_plain(latex), display="block" if is_displayed else "inline")
    # A browser would set sin φ as sinφ.
    made = _FUNCTION.sub(r'<mo lspace="0.17em" rspace="0.17em">\1</mo>', made)
    return made.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")


def for_pandoc(latex: str, is_displayed: bool = False) -> str:
    latex = _plain(latex).replace(r"\displaystyle", "")
    # A small fraction would become 1/2 f, which can be read as 1/(2 f).
    latex = latex.replace(r"\tfrac", r"\frac")
    # LibreOffice keeps letters upright, and keeps a space, only in text.
    latex = re.sub(r"\\mathrm\{([A-Za-z/]+)\}", r"\\text{\1}", latex)
    latex = re.sub(r"\\qquad|\\quad|(?<!\\)\\ ", lambda gap: rf"\text{{{_GAPS[gap[0]]}}}", latex)
    # LibreOffice takes a sign with nothing before it for an error, and sets a star as a product.
    latex = re.sub(r"^(?=\^)|(?<!\^)(?<!_)\{\}", "\\\\text{\u200b}", latex)
    latex = latex.replace("^{*}", r"^{\text{*}}").replace(r"^\circ", r"\text{°}")
    # The prime is raised by itself, and would be too small to see as an exponent.
    latex = latex.replace(r"^{\prime}", r"\text{′}")
    return f'<script type="math/tex{"; mode=display" * is_displayed}">{latex}</script>'
