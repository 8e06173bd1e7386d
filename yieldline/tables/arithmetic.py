"""Work out a parsed expression for every row, with its unit and with what is missing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from yieldline.derivations.errors import InputError
from yieldline.tables.cells import Cells, Values
from yieldline.tables.parsing import COMPARISONS, Node
from yieldline.units import measures
from yieldline.units.measures import ANGLE, NUMBER, Measure, Unit

_ALIKE = {"+": np.add, "-": np.subtract, "min": np.minimum, "max": np.maximum}
_TRIGONOMETRY = {"sin": np.sin, "cos": np.cos, "tan": np.tan}
_CONDITIONS = (*COMPARISONS, "and", "or", "not", "missing")


def number(tree: Node, cells: Cells) -> Values:
    with np.errstate(all="ignore"):
        return _number(hoisted(tree, cells), cells)


def condition(tree: Node, cells: Cells) -> Values:
    with np.errstate(all="ignore"):
        return _condition(tree, cells)


def as_written(node: Node, cells: Cells) -> Values:
    """Of a part of a tree whose units are where they belong."""
    with np.errstate(all="ignore"):
        return _number(node, cells)


def unit_before_cancelling(node: Node, cells: Cells) -> Unit | None:
    """That of an operator's or a function's result, which may still be one such as m/mm."""
    with np.errstate(all="ignore"):
        return _applied(node.text, [_plain(_number(part, cells)) for part in node.parts])[1]


def column_in(node: Node) -> str | None:
    """The name of the column that a node is, with or without a unit."""
    if node.kind == "unit":
        node = node.parts[0]
        while node.kind == "apply" and node.text == "group":
            node = node.parts[0]
    is_column = node.kind == "column" or (node.kind == "name" and node.text not in ("pi", "π"))
    return node.text if is_column else None


def hoisted(tree: Node, cells: Cells) -> Node:
    """A unit set apart at the very end belongs to the whole, if nothing else in it has one."""

    def split(node: Node) -> tuple[Node, str | None]:
        if node.kind == "unit" and node.text.startswith(" "):
            return node.parts[0], node.text.strip()
        if node.kind != "apply" or node.text not in ("+", "-", "*", "/", "^", "negative"):
            return node, None
        last, unit = split(node.parts[-1])
        return replace(node, parts=(*node.parts[:-1], last)), unit

    rest, text = split(tree)
    if text is None or tree.kind == "unit" or any(each.kind == "unit" for each in rest.walk()):
        return tree
    if measures.unit(text).dimension == NUMBER:
        if tree.text in ("+", "-", "/", "^"):
            raise InputError(f"It is not clear what is in {text}. Put it in parentheses with it.")
        return tree
    columns = (cells.sheet.find(name) for name in rest.names)
    has_units = any(each and cells.numbers(each).unit for each in columns if each and each.unit)
    return tree if has_units else Node("unit", text, (rest,))


def _constant(value: object, cells: Cells) -> Values:
    count = len(cells.sheet.body)
    return Values(np.full(count, value), np.full(count, "", dtype=object))


def _why(parts: Sequence[Values]) -> np.ndarray:
    return reduce(lambda a, b: np.where(a == "", b, a), (part.why for part in parts))


def _number(node: Node, cells: Cells) -> Values:
    if node.kind == "number":
        return _constant(float(node.text), cells)
    if node.kind == "name" and node.text in ("pi", "π"):
        if cells.sheet.find("pi"):
            raise InputError("pi is a column as well. Write {pi} for that, or else 3.14159265.")
        return _constant(np.pi, cells)
    if node.kind in ("name", "column"):
        return cells.numbers(cells.sheet.column(node.text))
    if node.kind == "unit":
        if name := column_in(node):
            return cells.numbers(cells.sheet.column(name), measures.unit(node.text))
        return _with_unit(node.parts[0], measures.unit(node.text), cells)
    if node.kind == "text" or node.text in _CONDITIONS:
        raise InputError(
            f"{node.text} gives no number. Put a column's name in braces, and a condition in "
            "if(condition, a, b)."
        )
    if node.text == "if":
        test = _condition(node.parts[0], cells)
        (a, b), unit = _alike([_number(part, cells) for part in node.parts[1:]])
        why = np.where(test.why == "", np.where(test.data, a.why, b.why), test.why)
        return Values(np.where(test.data, a.data, b.data), why, unit)
    parts = [_plain(_number(part, cells)) for part in node.parts]
    data, unit = _applied(node.text, parts)
    why = _why(parts)
    lost = (why == "") & ~np.isfinite(data)
    return _plain(Values(data, np.where(lost, f"'{node.text}' gives no finite number.", why), unit))


def _with_unit(node: Node, unit: Unit, cells: Cells) -> Values:
    inner = _number(node, cells)
    if inner.unit is None:
        # A column in per cent has been made a fraction by now.
        found = (cells.sheet.find(name) for name in node.names)
        if unit.dimension == NUMBER and any(each and each.unit for each in found):
            raise InputError(f"The columns have units already. Leave out [{unit.text}].")
        return replace(inner, unit=unit)
    if inner.unit.dimension != unit.dimension or not np.isclose(inner.unit.size / unit.size, 1):
        raise InputError(f"The expression has a unit already. Leave out [{unit.text}].")
    return inner


def _plain(values: Values) -> Values:
    """Per cent, and ratios such as m/mm, as bare numbers."""
    if values.unit and values.unit.dimension == NUMBER:
        return Values(values.data * values.unit.size, values.why)
    return values


def _alike(parts: Sequence[Values]) -> tuple[list[Values], Unit | None]:
    """In one unit, so that they can be added or compared."""
    parts = [_plain(part) for part in parts]
    unit = next((part.unit for part in parts if part.unit), None)
    if unit is None:
        return parts, None
    for part in parts:
        is_zero = part.unit is None and not np.any(np.nan_to_num(part.data))
        if not is_zero and (part.unit is None or part.unit.dimension != unit.dimension):
            other = (
                measures.describe_dimension(part.unit.dimension)
                if part.unit
                else "a value without a unit"
            )
            raise InputError(
                f"{measures.describe_dimension(unit.dimension).capitalize()} is added to or "
                "compared with "
                f"{other}. Give both a unit of one kind, as in a[m] - 50[mm]."
            )
    return [Values(Measure(p.data, p.unit).to(unit), p.why, unit) for p in parts], unit


def _applied(name: str, parts: Sequence[Values]) -> tuple[np.ndarray, Unit | None]:
    a, b = parts[0], parts[-1]
    if name in _ALIKE:
        parts, unit = _alike(parts)
        return reduce(_ALIKE[name], (part.data for part in parts)), unit
    if name in ("group", "abs", "negative"):
        return {"group": a.data, "abs": np.abs(a.data), "negative": -a.data}[name], a.unit
    if name == "*":
        return a.data * b.data, _product(a.unit, b.unit, 1)
    if name == "/":
        return a.data / b.data, _product(a.unit, b.unit, -1)
    if name == "sqrt":
        return np.sqrt(a.data), _product(None, a.unit, 0.5)
    if name == "^":
        if b.unit or (a.unit and not (np.ptp(b.data) == 0 and abs(b.data[0]) < 10)):
            raise InputError("A power of a value with a unit must be one small pure number.")
        return a.data**b.data, _product(None, a.unit, float(b.data[0]))
    if name == "atan":
        if a.unit:
            raise InputError("atan takes a pure number. Divide by a value of the same dimension.")
        return np.arctan(a.data), measures.RADIAN
    if a.unit is None or a.unit.dimension != ANGLE:
        raise InputError(f"{name} takes an angle with its unit, as in {name}(theta[deg]).")
    return _TRIGONOMETRY[name](a.data * a.unit.size), None


def _product(a: Unit | None, b: Unit | None, power: float) -> Unit | None:
    """The unit of a b^power."""
    if b is None or (a is None and power == 1):
        return a or b
    a = a or measures.ONE
    size = a.size * b.size**power
    if a.dimension == b.dimension and power == -1:
        return Unit("", size, NUMBER)
    if isinstance(a.dimension, str) or isinstance(b.dimension, str):
        raise InputError("An angle can be multiplied or divided only by a pure number.")
    force, length = (x + power * y for x, y in zip(a.dimension, b.dimension, strict=True))
    return Unit("", size, (force, length))


def _condition(node: Node, cells: Cells) -> Values:
    if node.kind != "apply" or node.text not in (*_CONDITIONS, "group"):
        raise InputError("A condition is needed, such as rho_v = 0 or shape = 'round'.")
    if node.text == "missing":
        return _constant(_words(node.parts[0], cells).why != "", cells)
    if node.text in COMPARISONS:
        return _compared(node, cells)
    parts = [_condition(part, cells) for part in node.parts]
    if len(parts) == 1:
        return replace(parts[0], data=parts[0].data ^ (node.text == "not"))
    # One part that is known can settle it, though the other is missing.
    settles = node.text == "or"
    settled = np.any([(part.data == settles) & (part.why == "") for part in parts], axis=0)
    return Values(settled == settles, np.where(settled, "", _why(parts)))


def _compared(node: Node, cells: Cells) -> Values:
    if any(part.kind == "text" for part in node.parts):
        if node.text not in ("=", "!="):
            raise InputError("Text is compared only with = and !=. Write a number without quotes.")
        a, b = (_words(part, cells) for part in node.parts)
        return Values((a.data == b.data) == (node.text == "="), _why([a, b]))
    (a, b), _ = _alike([_number(part, cells) for part in node.parts])
    # Equal but for the rounding of a change of unit.
    same = np.isclose(a.data, b.data, rtol=1e-12, atol=0)
    less, more = (a.data < b.data) & ~same, (a.data > b.data) & ~same
    truth = {"=": same, "!=": ~same, "<": less, "<=": ~more, ">": more, ">=": ~less}
    return Values(truth[node.text], _why([a, b]))


def _words(node: Node, cells: Cells) -> Values:
    if node.kind == "text":
        return _constant(" ".join(node.text[1:-1].split()).casefold(), cells)
    if node.kind not in ("name", "column"):
        raise InputError("Only a column can be missing, or be compared with text.")
    return cells.words(cells.sheet.column(node.text))
