"""Reads numbered equations back from LaTeX. It shares no code with what wrote them."""

import re

import sympy as sp
from sympy.parsing.sympy_parser import (
    auto_number,
    auto_symbol,
    implicit_multiplication,
    parse_expr,
)

FUNCTIONS = {name: getattr(sp, name) for name in ("sin", "cos", "tan", "cot", "exp", "sqrt")}
FUNCTIONS |= {"ln": sp.log, "max": sp.Max, "min": sp.Min, "Abs": sp.Abs, "pi": sp.pi}
FUNCTIONS |= {"arcsin": sp.asin, "arccos": sp.acos, "arctan": sp.atan}
SPACING = r"\\(?:left|right|big[lr]|q?quad|mathopen|displaystyle|\\|,)|\\\w+\{aligned\}|&|\{\}"
SYMBOL = r"(\\?[A-Za-z]+)(?:_\{([\w,]+)\})?(\^\{(?:\*|\\prime)\})?"
MARKS = {None: "", "^{*}": "_star", r"^{\prime}": "_prime"}
# No name can then mean something to Python or SymPy.
PREFIX = "q_"


def equations(latex, key):
    """(name, formula) for each equation whose label starts with the key."""
    pattern = rf"\\label\{{yl:{key}[^}}]*\}}\n\\ylfit\{{(.*?)[,.]?(?:\n\\end\{{aligned\}})?\}}"
    for body in re.findall(pattern + r"(?: \\\\)?\n(?=\\label|\\end\{[eg])", latex, re.S):
        for equation in body.split(r", \qquad ") if "cases" not in body else ():
            left, right = map(formula, equation.split("="))
            yield left, right


def formula(latex):
    text = re.sub(SPACING, " ", latex).replace("{-}", "-").replace("\n", " ")
    text = re.sub(r"\\math(?:it|rm)\{(\w+)\}", r"\1", text)
    text = re.sub(SYMBOL, _name, text)
    text = re.sub(r"\|([^|]*)\|", r" Abs(\1)", text)
    while "{" in text:
        text = re.sub(r"FRACTION *\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", before := text)
        if text == before:
            # The innermost braces that belong to no fraction.
            text, count = re.subn(r"(sqrt|\^) *\{([^{}]*)\}", r"\1(\2)", text)
            assert count, latex
    # A function without brackets takes the one symbol that follows.
    circular = r"\b(sin|cos|tan|cot|ln) *"
    text = re.sub(circular + r"\^\((\d+)\) *(\w+|\([^()]*\))", r"(\1(\3))^\2", text)
    text = re.sub(circular + r" (\w+)", r"\1(\2)", text)
    steps = (auto_symbol, auto_number, implicit_multiplication)
    return parse_expr(text.replace("^", "**").strip(), dict(FUNCTIONS), steps)


def _name(match):
    word = match[1].lstrip("\\").replace("varphi", "phi")
    if match[1].startswith("\\") and word in FUNCTIONS:
        return f" {word} "
    if word in ("frac", "tfrac"):
        return " FRACTION"
    subscripts = f"_{match[2].replace(',', '_')}" if match[2] else ""
    return f" {PREFIX}{word}{subscripts}{MARKS[match[3]]} "
