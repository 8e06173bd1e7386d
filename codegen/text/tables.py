"""A table of work in columns of plain text."""

import textwrap
from collections.abc import Callable

import sympy as sp

from yieldline.codegen.document.work_table import WorkRow, WorkTable
from yieldline.codegen.notation.mathematics import plain_text

_GAP, _INDENT, _WIDTH, _LEAST = "  ", "  ", 100, 14


def table_lines(table: WorkTable, maths: Callable[[sp.Basic], str]) -> list[str]:
    """Labels take the width that the other cells leave, and run on below."""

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
    widths[0] = min(widths[0], max(beside, _LEAST))
    lines = []
    for label, *others in rows:
        first, *rest = textwrap.wrap(label, widths[0], subsequent_indent=" ") or [""]
        padded = (
            c.ljust(width) for c, width in zip([first, *others], widths, strict=True) if width
        )
        lines += [_INDENT + line for line in (_GAP.join(padded).rstrip(), *rest)]
    return lines
