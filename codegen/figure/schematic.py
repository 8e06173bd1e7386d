"""Draw a declaration that has no geometry: each yield line alone, with its jump at the optimum."""

import numpy as np

from yieldline.codegen.figure.drawing import Sheet
from yieldline.codegen.figure.measures import mark_angle
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.work.equation import WorkEquation
from yieldline.derivations.work.notation import expanded
from yieldline.derivations.work.terms import Pushing, Sliding, Straining, Stretching

_BOX = np.array([[-110, 0], [110, 0], [110, 80], [-110, 80]])
_X, _Y = np.eye(2)


def draw_schematic(sheet: Sheet, equation: WorkEquation, view: View) -> None:
    concrete = [term for term in equation.terms if isinstance(term, Sliding | Straining)]
    for number, term in enumerate(concrete):
        origin = np.array([330.0 * (number % 2), -240.0 * (number // 2)])
        if isinstance(term, Sliding):
            _draw_line(sheet, origin, term, equation, view)
        else:
            _draw_field(sheet, origin, term, view)
        sheet.label(origin - 100 * _Y, term.label, "edge")
    if not concrete:
        for number, other in enumerate(equation.terms):
            start = -30.0 * number * _Y
            sheet.line([start, start + 90 * _X], "load" if isinstance(other, Pushing) else "steel")
            sheet.label(start + 170 * _X, other.label, "edge")


def _draw_field(sheet: Sheet, origin: Array, term: Straining, view: View) -> None:
    strains = np.array([view.number(expanded(strain))[0] for strain in term.strains[:2]])
    square = 60 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    sheet.line(origin + square, "block")
    sheet.line(origin + square * (1 + 0.3 * strains / (np.abs(strains).max() or 1)), "guide")
    for axis, strain in zip((_X, _Y), strains, strict=True):
        for side in (1, -1) if strain else ():
            ends = [origin + side * reach * axis for reach in (62, 96)]
            sheet.line(ends[:: int(np.sign(strain))], "velocity", 1)


def _draw_line(
    sheet: Sheet, origin: Array, term: Sliding, equation: WorkEquation, view: View
) -> None:
    angle, jump = (view.number(expanded(expr)) for expr in (term.angle, term.jump))
    heading = np.array([np.cos(angle[0]), np.sin(angle[0])])
    sheet.line(origin + _BOX, "block")
    sheet.line(origin - _BOX, "rest")
    sheet.line(origin + _BOX[:2], "yield")
    for other in equation.terms:
        # Steel that is stretched by just the opening crosses the line at right angles.
        if isinstance(other, Stretching) and np.allclose(
            view.number(expanded(other.stretch)), jump * np.sin(angle)
        ):
            for x in (-90, -70, -50):
                sheet.line([origin + x * _X + y * _Y for y in (-65, 65)], "steel")
            sheet.label(origin - 70 * _X - 74 * _Y, other.label, "steel")
        if isinstance(other, Pushing):
            ratio = view.number(expanded(other.per_unit)) / jump
            for axis, share, tip in (
                (_X, np.cos(angle), -110 * _X + 14 * _Y),
                (_Y, np.sin(angle), 120 * _Y),
            ):
                if _in_proportion(other, term, share, view) and ratio[1] * share[1] > 0:
                    sheet.line([origin + tip - 40 * axis, origin + tip], "load", 1)
                    sheet.label(
                        origin + tip - (52 * _X if axis[0] else 16 * _X + 12 * _Y),
                        other.size,
                        "load",
                    )
    start = origin + 10 * _X
    sheet.line([start, start + 70 * heading], "velocity", 1)
    if abs(angle[0]) > 1e-6:
        mark_angle(sheet, start, _X, heading, abs(angle[0]), term.angle)


def _in_proportion(load: Pushing, line: Sliding, share: Array, view: View) -> bool:
    """Whether the load's work is this share of the jump, times what the angle leaves alone."""
    angles = expanded(line.angle).free_symbols
    jump, per_unit = expanded(line.jump), expanded(load.per_unit)
    moved = {s: v if s in angles else v[[0, 0]] for s, v in view.values.items()}
    ratio = on_arrays(per_unit / jump, moved)
    return bool(angles) and bool(
        np.isclose(ratio[0] * share[1], ratio[1] * share[0], rtol=1e-9, atol=1e-14)
    )
