"""Give each input of a formula its value in every row: from a column, a constant or arithmetic."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_, or_
from typing import Any

import numpy as np

from yieldline.derivations.errors import Faults, InputError
from yieldline.formulas.evaluation import Wanted
from yieldline.tables import arithmetic
from yieldline.tables.cells import Cells, Values
from yieldline.tables.parsing import Node, parse_arithmetic
from yieldline.tables.reading import ReadOptions, read_table
from yieldline.tables.sheets import Column, Sheet, spelling_key
from yieldline.units import measures
from yieldline.units.conversion import REQUIRED, Conversion, Formula, convert_inputs
from yieldline.units.measures import Measure

_WITH_UNIT = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\])?", re.S)
_HOW = "a unit in its heading, or as in {name}=COLUMN[{unit}]"
NOT_SELECTED = "Not selected."
GARBLED = (
    "Some headings look garbled. Give the file's --encoding, such as cp1250, cp1253 or utf-8, or "
    "save it as .xlsx."
)


@dataclass(frozen=True)
class BoundInputs:
    """The value of each input in every row of a table."""

    sheet: Sheet
    given: dict[str, Measure]
    # For each row, why it has no inputs. Empty if it has.
    why: np.ndarray
    # Words for where each input came from.
    sources: dict[str, str]
    # The tree or the constant of each input that is given, and what reads the cells of a tree.
    plans: dict[str, Node | Measure]
    cells: Cells
    # For each row, why it has no inputs whatever numbers it holds.
    excluded: np.ndarray
    # By an input's name, the rows that do not need it and give it no value.
    idle: dict[str, np.ndarray]


def bind_inputs(
    formula: Formula,
    data: Any,
    stated: Mapping[str, Any],
    where: str | None,
    layout: ReadOptions,
    more: Sequence[str] = (),
) -> BoundInputs:
    """Read a table, and find each input of a formula in it. `more` columns will be asked for."""
    faults = Faults()
    faults.add(*formula.unknown(stated))
    faults.raise_any()
    free = _unstated(formula, stated)
    texts = [text for text in (*stated.values(), where, *more) if isinstance(text, str)]
    sheet = read_table(
        data, [*free, *(name for text in texts for name in _mentioned(text))], layout
    )
    try:
        return _bound(formula, sheet, stated, where, layout.decimal, more)
    except InputError as error:
        if not sheet.is_garbled:
            raise
        raise InputError(f"{error}\n{GARBLED}") from None


def _unstated(formula: Formula, stated: Mapping[str, Any]) -> list[str]:
    """The inputs that are looked for among the columns."""
    return [name for name in formula.keywords if name not in (*stated, *formula.cancelled)]


def _bound(
    formula: Formula,
    sheet: Sheet,
    stated: Mapping[str, Any],
    where: str | None,
    decimal: str | None,
    more: Sequence[str],
) -> BoundInputs:
    faults = Faults()
    needed = [name for name in formula.keywords if name in stated or name not in formula.cancelled]
    free = _unstated(formula, stated)
    matched = _matched(formula, free, sheet, faults)
    plans: dict[str, Node | Measure] = {n: Node("column", c.heading) for n, c in matched.items()}
    for name, value in stated.items():
        with faults, _blaming(f"{name}={value}"):
            plans[name] = _plan(name, value, sheet)
    with faults, _blaming(f"--where {where}"):
        selection = parse_arithmetic(where) if where is not None else None
    faults.raise_any()

    trees = [plan for plan in plans.values() if isinstance(plan, Node)]
    if not any(tree.names for tree in trees):
        raise InputError("No input comes from a column. Name one, or use `eval`.")
    names = [name for tree in (*trees, selection) if tree for name in _numeric(tree)]
    names += [name for text in more for name in _mentioned(text)]
    cells = Cells(sheet, filter(None, map(sheet.find, names)), decimal)
    given, reasons = {}, {}
    for name, plan in plans.items():
        with faults, _blaming(f"{name}={stated[name]}" if name in stated else ""):
            values = _values(plan, cells)
            given[name] = Measure(np.where(values.why == "", values.data, np.nan), values.unit)
            reasons[name] = values.why
    with faults, _blaming(f"--where {where}"):
        chosen = arithmetic.condition(selection, cells) if selection else None
    faults.raise_any()

    absent = [n for n in free if n not in matched and formula.defaults[n] is REQUIRED]
    for name in absent:
        given[name] = Measure(np.full(len(sheet.body), np.nan))
        reasons[name] = np.full(len(sheet.body), f"{name} is missing.", dtype=object)
    idle = _idle_rows(formula, given)
    if lacking := [name for name in absent if not idle[name].any()]:
        raise InputError(_no_column(lacking, sheet))
    reasons |= {name: np.where(rows, "", reasons[name]) for name, rows in idle.items()}
    why = np.full(len(sheet.body), "", dtype=object)
    for row in np.flatnonzero(np.any([each != "" for each in reasons.values()], axis=0)):
        why[row] = " ".join(dict.fromkeys(each[row] for each in reasons.values() if each[row]))
    excluded = np.array(sheet.faults, dtype=object)
    if chosen:
        passed_over = np.where(
            chosen.why == "", np.where(chosen.data, "", NOT_SELECTED), chosen.why
        )
        excluded = np.where(excluded == "", passed_over, excluded)
    sources = {name: _source(name, formula, stated, matched, given) for name in needed}
    why = np.where(excluded == "", why, excluded)
    return BoundInputs(sheet, given, why, sources, plans, cells, excluded, idle)


def _idle_rows(formula: Formula, given: Mapping[str, Measure]) -> dict[str, np.ndarray]:
    """For each input, the rows that give it no positive value and cannot be affected by it."""

    def is_zero(name: str) -> Any:
        return (given[name].magnitude if name in given else formula.defaults.get(name)) == 0

    found = {}
    for name, (_, *sets) in formula.idle.items():
        if name in given:
            is_idle = reduce(or_, (reduce(and_, map(is_zero, each)) for each in sets))
            found[name] = is_idle & ~(given[name].magnitude > 0)
    return found


def converted(formula: Formula, found: BoundInputs, unit: Wanted) -> Conversion:
    """The inputs in one set of units, with a stand-in wherever one is idle."""
    conversion = convert_inputs(formula, found.given, unit, _HOW)
    inputs = {
        name: np.where(rows, formula.idle[name][0], conversion.inputs[name])
        for name, rows in found.idle.items()
    }
    return replace(conversion, inputs=conversion.inputs | inputs)


def values_of(text: str, found: BoundInputs) -> Values:
    """A column, or arithmetic on columns, in each row."""
    return _values(_plan(text, text, found.sheet), found.cells)


@contextmanager
def _blaming(words: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        named = not words or str(error).startswith(words)
        raise error if named else InputError(f"{words}: {error}") from None


def _parts(text: str) -> tuple[str, str | None]:
    found = _WITH_UNIT.fullmatch(text.strip())
    assert found
    return found[1], found[2]


def _mentioned(text: str) -> list[str]:
    names = [_parts(text)[0]]
    with suppress(InputError):
        names += parse_arithmetic(text).names
    return [name for name in names if re.search(r"[^\W\d]", name)]


def _numeric(node: Node) -> list[str]:
    """The columns that are read as numbers, and not as text."""
    if any(part.kind == "text" for part in node.parts) or (node.parts and node.text == "missing"):
        return []
    return [name for part in node.parts for name in _numeric(part)] if node.parts else node.names


def _matched(formula: Formula, names: list[str], sheet: Sheet, faults: Faults) -> dict[str, Column]:
    matched, missing = {}, []
    for name in names:
        with faults:
            if column := sheet.find(name):
                matched[name] = column
            elif formula.defaults[name] is REQUIRED:
                missing.append(name)
    # One that no row needs may be absent, which only the other inputs can show.
    if any(name not in formula.idle for name in missing):
        faults.add(_no_column(missing, sheet))
    # d is not D, Phi is not phi and N_u is not nu. Headings that all have capitals are let pass,
    # save for a letter whose input could as well be absent.
    capitals = len(matched) > 1 and not any(c.name[0].islower() for c in matched.values())
    for name, column in matched.items():
        own, other = spelling_key(name), spelling_key(column.name)
        is_taken = any(spelling_key(each) == other for each in formula.keywords if each != name)
        excused = capitals and (len(own) > 1 or formula.defaults[name] is REQUIRED)
        is_doubtful = "_" in column.name or (own != other and not excused)
        if (is_taken and column.name != name) or ("_" not in name and is_doubtful):
            faults.add(
                f"The column '{column.heading}' may not be {name}, but another symbol. "
                f"If it is {name}, add {name}={column.name}. If not, add {name}=COLUMN or "
                f"{name}=VALUE."
            )
    return matched


def _no_column(missing: Sequence[str], sheet: Sheet) -> str:
    headings = ", ".join(each.heading[:40] for each in sheet.columns[:60])
    return (
        f"No column is named {', '.join(missing)}. Add {missing[0]}=COLUMN or "
        f"{missing[0]}=VALUE{', and so on' * (len(missing) > 1)}. The headings in row "
        f"{sheet.header + 1} are: {headings}."
    )


def _plan(name: str, value: Any, sheet: Sheet) -> Node | Measure:
    if not isinstance(value, str):
        constant = measures.measure(name, value)
        if np.ndim(constant.magnitude) or np.asarray(constant.magnitude).dtype.kind not in "iuf":
            raise InputError("Give one number, a column's name, or arithmetic on columns.")
        return constant
    body, unit = _parts(value)
    with suppress(ValueError):
        return Measure(float(body), measures.unit(unit) if unit else None)
    # A heading that is the whole text needs no braces, unless it could be arithmetic too.
    headings = {text for column in sheet.columns for text in (column.heading, column.name)}
    if value.strip() in headings - {column.name for column in sheet.columns}:
        return Node("column", value.strip())
    if body in headings or (not re.search(r"[-+*/^({]|^[\d.]|^(pi|π)$", body) and sheet.find(body)):
        column = Node("column", body)
        return Node("unit", unit, (column,)) if unit is not None else column
    if (found := re.fullmatch(r"[-+]?[\d.]+(?:e[-+]?\d+)?\s*(.+)", value.strip())) and (
        found[1][0] not in "*/" and measures.looks_like_unit(found[1])
    ):
        return measures.measure(name, value)
    return parse_arithmetic(value)


def _values(plan: Node | Measure, cells: Cells) -> Values:
    if isinstance(plan, Node):
        return arithmetic.number(plan, cells)
    count = len(cells.sheet.body)
    return Values(np.full(count, float(plan.magnitude)), np.full(count, "", object), plan.unit)


def _source(
    name: str,
    formula: Formula,
    stated: Mapping[str, Any],
    matched: Mapping[str, Column],
    given: Mapping[str, Measure],
) -> str:
    if name in stated:
        return str(stated[name])
    if name in matched:
        unit = given[name].unit
        return f"column {matched[name].name}" + (f" [{unit.text}]" if unit else "")
    if (default := formula.defaults[name]) is REQUIRED:
        return "no column"
    is_angle = formula.dimensions[name] == measures.ANGLE
    return f"{np.degrees(default):.4g}° (default)" if is_angle else f"{default:.6g} (default)"
