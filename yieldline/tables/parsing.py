"""Parse arithmetic on columns into a tree. Nothing in it is ever run as Python."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from yieldline.derivations.errors import InputError, suggestion

# The least and the greatest number of arguments.
FUNCTIONS = {
    **dict.fromkeys(("sqrt", "abs", "sin", "cos", "tan", "atan", "missing"), (1, 1)),
    **{"min": (2, 20), "max": (2, 20), "if": (3, 3)},
}
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
_BINDING = {
    "or": 1,
    "and": 2,
    **dict.fromkeys(COMPARISONS, 4),
    "+": 5,
    "-": 5,
    "*": 6,
    "/": 6,
    "^": 8,
}
_SYNONYMS = {"==": "=", "<>": "!=", "**": "^", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "*"}
_TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?P<suffix>[^\W\d]\w*|[%°])?
    |(?P<name>[^\W\d]\w*)|\{(?P<column>[^{}]+)\}|\[(?P<unit>[^\[\]]*)\]
    |(?P<text>'[^']*'|"[^"]*")|(?P<sign>\*\*|[<>=!]=|<>|[-+*/^(),<>=≤≥≠−×]))""",
    re.X,
)
_MOST_TOKENS = 200


@dataclass(frozen=True)
class Node:
    """`kind` is number, text, name, column, unit, or apply for an operator or a function.

    The text of a unit starts with a space if one stood before its bracket.
    """

    kind: str
    text: str
    parts: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def names(self) -> list[str]:
        return [node.text for node in self.walk() if node.kind in ("name", "column")]


def parse_arithmetic(text: str) -> Node:
    """Parse a user's arithmetic on columns into a tree."""
    return _Parser(text).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens: list[Node] = []
        text, place = text.strip(), 0
        while place < len(text):
            found = _TOKEN.match(text, place)
            if not found:
                raise _unexpected(text[place:].strip()[0])
            if len(self._tokens) > _MOST_TOKENS:
                raise InputError("The expression is too long. Compute part of it in the file.")
            place = found.end()
            for kind, token in found.groupdict().items():
                if token is not None and (kind == "sign" or found["name"] in ("and", "or", "not")):
                    self._tokens.append(Node("sign", _SYNONYMS.get(token, token)))
                elif token is not None and kind == "unit" and found[0][0].isspace():
                    self._tokens.append(Node(kind, f" {token}"))
                elif token is not None:
                    self._tokens.append(Node("unit" if kind == "suffix" else kind, token))
        self._tokens = [Node("end", ""), *reversed(self._tokens)]

    def whole(self) -> Node:
        tree = self._expression(0)
        if self._tokens[-1].kind != "end":
            raise _unexpected(self._tokens[-1].text)
        return tree

    def _takes(self, sign: str) -> bool:
        return self._tokens[-1] == Node("sign", sign) and bool(self._tokens.pop())

    def _expression(self, weakest: int) -> Node:
        left, compared = self._operand(), False
        while (ahead := self._tokens[-1]).kind == "sign" and _BINDING.get(ahead.text, 0) > weakest:
            self._tokens.pop()
            if compared and ahead.text in COMPARISONS:
                raise InputError("Comparisons cannot be chained. Write a < x and x < b.")
            compared = ahead.text in COMPARISONS
            right = self._expression(_BINDING[ahead.text] - (ahead.text == "^"))
            left = Node("apply", ahead.text, (left, right))
        return left

    def _operand(self) -> Node:
        for sign, name, binding in (("-", "negative", 7), ("not", "not", 3)):
            if self._takes(sign):
                return Node("apply", name, (self._expression(binding),))
        self._takes("+")
        if self._takes("("):
            node = Node("apply", "group", (self._expression(0),))
            self._close()
        else:
            node = self._tokens.pop()
            if node.kind in ("sign", "unit", "end"):
                raise _unexpected(node.text)
            if node.kind == "name" and self._takes("("):
                node = self._call(node.text.lower())
        if self._tokens[-1].kind == "unit":
            node = Node("unit", self._tokens.pop().text, (node,))
        return node

    def _call(self, name: str) -> Node:
        if name not in FUNCTIONS:
            raise InputError(f"'{name}' is not a function.{suggestion(name, FUNCTIONS)}")
        parts = [self._expression(0)]
        while self._takes(","):
            parts.append(self._expression(0))
        self._close()
        least, most = FUNCTIONS[name]
        if not least <= len(parts) <= most:
            count = f"{least}" if least == most else f"{least} to {most}"
            raise InputError(f"{name} takes {count} argument{'s' * (most > 1)}, not {len(parts)}.")
        return Node("apply", name, tuple(parts))

    def _close(self) -> None:
        if not self._takes(")"):
            raise _unexpected(self._tokens[-1].text)


def _unexpected(token: str) -> InputError:
    if not token:
        return InputError("The expression ends too soon. Look for an operand or a ')' left out.")
    return InputError(
        f"'{token}' is out of place. Write numbers with a decimal point, and put a column's name "
        "in braces if it holds spaces or signs: {f_c, cyl}."
    )
