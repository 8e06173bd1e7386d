"""A table of work in columns of plain text."""

from collections.abc import Callable

import sympy as sp

from yieldline.codegen.document.work_table import WorkRow, WorkTable
from yieldline.codegen.notation.mathematics import plain_text

_GAP, _INDENT, _WIDTH = "   ", "  ", 100


def table_lines(table: WorkTable, maths: Callable[[sp.Basic], str]) -> list[str]:
    """Where the labels are too long to stand beside the cells, each stands above its own."""

    def cells(row: WorkRow) -> list[str]:
        label = plain_text("; ".join(row.labels)) + f" (× {row.count})" * (row.count > 1)
        label += " (dead)" * (row.kind == "dead")
        formulas = (row.extent, row.movement, row.angle, row.resistance, row.work)
        first, *others = ("" if each is None else maths(each) for each in formulas)
        return [label, f"({', '.join(map(maths, row.at))})" if row.at else first, *others]

    part, extent, movement = table.headings
    heading = [part, extent, movement, "angle", "resistance", "work"]
    blocks = [
        (heading, table.internal),
        (["load", "", "movement", "", "size", "work"], table.loads),
    ]
    rows = []
    for heading, own in blocks:
        body = [cells(row) for row in own]
        rows += [[word * any(r[n] for r in body) for n, word in enumerate(heading)], *body] * bool(
            own
        )
    widths = [max(len(row[n]) for row in rows) for n in range(len(heading))] if rows else [0]
    beside = _WIDTH - len(_INDENT) - sum(width + len(_GAP) for width in widths[1:] if width)
    widths[0] = max([4, *(len(row[0]) for row in rows if len(row[0]) <= beside)])
    lines = []
    for label, *others in rows:
        if len(label) > widths[0]:
            lines.append(_INDENT + label)
            label = ""
        padded = (
            cell.ljust(width) for cell, width in zip([label, *others], widths, strict=True) if width
        )
        lines.append(_INDENT + _GAP.join(padded).rstrip())
    return lines
