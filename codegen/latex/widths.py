"""Estimate how wide a formula will be set, so that it can be broken without running TeX."""

import re
from collections.abc import Iterator
from functools import lru_cache

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
# In em, from the Computer Modern fonts, with the space that TeX puts around each.
_WIDTHS = {
    **dict.fromkeys(["+", "-", r"\times"], 1.22),
    **dict.fromkeys(["=", "<", ">", r"\le", r"\ge", r"\ne"], 1.34),
    **dict.fromkeys("()[]", 0.39),
    **dict.fromkeys([",", ".", "|", r"\ ", r"\prime"], 0.35),
    **dict.fromkeys([r"\left", r"\right", r"\bigl", r"\bigr", r"\,"], 0.2),
    **dict.fromkeys(["&", r"\displaystyle", r"\mathopen", r"\mathit", r"\mathrm", r"\text"], 0),
    **dict.fromkeys([r"\sin", r"\cos", r"\tan", r"\cot", r"\exp", r"\max", r"\min"], 1.8),
    **dict.fromkeys([r"\arcsin", r"\arccos", r"\arctan", r"\sinh", r"\cosh"], 3.0),
    **dict.fromkeys([r"\quad", r"\sqrt", r"\int", r"\sum", "W", "M", "m"], 1.0),
    **{r"\qquad": 2.0, r"\cdot": 0.72, r"\ln": 1.1},
}
_SCRIPT = 0.74


@lru_cache(maxsize=4096)
def width(latex: str) -> float:
    """About how wide a formula is set, in em."""
    return _until_brace(iter(_TOKEN.findall(latex)))


def _until_brace(tokens: Iterator[str]) -> float:
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        total += _of(token, tokens)
    return total


def _of(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _of(next(tokens, ""), tokens)

    if token == "{":
        return _until_brace(tokens)
    if token in (r"\frac", r"\tfrac"):
        return 0.25 + max(argument(), argument()) * (_SCRIPT if token == r"\tfrac" else 1)
    if token in ("^", "_"):
        return _SCRIPT * argument()
    return _WIDTHS.get(token, 0.5 if token.isdigit() else 0.76 if token.isupper() else 0.58)
