"""The spreadsheet formula of an input, from the cells of its row.

Each formula gives its number in the unit that `arithmetic` finds for the same tree.
"""

from collections.abc import Sequence

import numpy as np

from yieldline.codegen.export.cells import at, quoted
from yieldline.derivations.errors import InputError
from yieldline.tables import arithmetic
from yieldline.tables.cells import MISSING, Cells, Values
from yieldline.tables.parsing import COMPARISONS, Node
from yieldline.units.measures import NUMBER, Unit, round_factor


def key_of(column: int) -> str:
    return f"column {column}"


def scaled(text: str, factor: float) -> str:
    return text if round_factor(factor) == 1 else f"({text}) * {round_factor(factor)!r}"


class LiveInputs:
    """`read` gathers the numbers that each column stands for, by its index."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self.read: dict[int, Values] = {}

    def formula(self, tree: Node) -> str:
        """An error where a cell that it needs holds no number."""
        return self._number(arithmetic.hoisted(tree, self._cells))

    def _unit(self, node: Node) -> Unit | None:
        return arithmetic.as_written(node, self._cells).unit

    def _number(self, node: Node) -> str:
        if node.kind == "number":
            return repr(float(node.text))
        if node.kind == "name" and node.text in ("pi", "π"):
            return "PI()"
        if column := arithmetic.column_in(node):
            return self._cell(column, node)
        if node.kind == "unit":
            return self._number(node.parts[0])
        name = node.text
        if name == "if":
            test, *choices = node.parts
            return f"IF({self._condition(test)}, {', '.join(self._alike(choices))})"
        if name in ("+", "-"):
            return f"({f' {name} '.join(self._alike(node.parts))})"
        if name in ("min", "max"):
            return f"{name.upper()}({', '.join(self._alike(node.parts))})"
        first, *others = map(self._plain, node.parts)
        if name in ("sin", "cos", "tan") and (unit := self._unit(node.parts[0])):
            first = scaled(first, unit.size)
        if others:
            text = f"(({first}) {name} ({others[0]}))"
        else:
            text = {"group": f"({first})", "negative": f"(-({first}))"}.get(name, "")
            text = text or f"{name.upper()}({first})"
        return scaled(text, self._pure_size(node))

    def _pure_size(self, node: Node) -> float:
        """What a product of units that has no dimension comes to, as m/mm does."""
        unit = arithmetic.unit_before_cancelling(node, self._cells)
        return unit.size if unit and unit.dimension == NUMBER else 1

    def _cell(self, name: str, node: Node) -> str:
        index, values = (
            self._cells.sheet.column(name).index,
            arithmetic.as_written(node, self._cells),
        )
        if not np.array_equal(self.read.setdefault(index, values).data, values.data, True):
            raise InputError(f"The column {name} is read in two units. Put one in its heading.")
        cell = at(key_of(index))
        # A spreadsheet would take an empty cell for zero.
        return f"IF(ISNUMBER({cell}), {cell}, NA())"

    def _plain(self, node: Node) -> str:
        unit = self._unit(node)
        return scaled(self._number(node), unit.size if unit and unit.dimension == NUMBER else 1)

    def _alike(self, nodes: Sequence[Node]) -> list[str]:
        units = [u if u and u.dimension != NUMBER else None for u in map(self._unit, nodes)]
        common = next(filter(None, units), None)
        return [
            scaled(self._plain(node), unit.size / common.size if unit and common else 1)
            for node, unit in zip(nodes, units, strict=True)
        ]

    def _condition(self, node: Node) -> str:
        if node.text == "missing":
            gaps = quoted(f"|{'|'.join(sorted(MISSING))}|")
            return f'ISNUMBER(FIND("|" & {self._words(node.parts[0])} & "|", {gaps}))'
        if node.text not in COMPARISONS:
            name = "" if node.text == "group" else node.text.upper()
            return f"{name}({', '.join(map(self._condition, node.parts))})"
        if any(part.kind == "text" for part in node.parts):
            same = f"EXACT({', '.join(map(self._words, node.parts))})"
            gaps = " + ".join(
                self._condition(Node("apply", "missing", (part,)))
                for part in node.parts
                if part.kind != "text"
            )
            return f"IF({gaps or 0} > 0, NA(), {same if node.text == '=' else f'NOT({same})'})"
        return f" {node.text.replace('!=', '<>')} ".join(self._alike(node.parts))

    def _words(self, node: Node) -> str:
        if node.kind == "text":
            return quoted(" ".join(node.text[1:-1].split()).lower())
        return f"LOWER(TRIM({at(key_of(self._cells.sheet.column(node.text).index))}))"
