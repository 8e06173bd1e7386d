"""Draw the section through a plug of revolution."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import Sheet
from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import worked_out
from yieldline.derivations.work.terms import Revolving

_WIDTH, _HEIGHT = 560, 260
_MIRROR = np.array([-1, 1])


def draw_section(
    sheet: Sheet, term: Revolving, regime: Regime, values: Values, load: sp.Symbol
) -> None:
    """The plug moves down the page."""
    known = worked_out(regime.steps, values)
    depth, start, end = (float(on_arrays(e, known)) for e in (term.depth, term.start, term.end))
    points, top = [], 0.0
    for radius, bottom in regime.curve:
        depths = np.linspace(top, top := float(on_arrays(bottom, known, known_real=True)), 41)
        radii = on_arrays(radius, {**known, Plug.x.plain: depths}, known_real=True)
        points += list(zip(radii, -depths, strict=True))
    edge = 1.1 * end + 0.3 * depth
    scale = min(_WIDTH / (2 * edge), _HEIGHT / depth)
    right = scale * np.array([*points, (end, -depth)])
    rest = np.array([*right, *scale * np.array([(edge, -depth), (edge, 0)])])
    for side in (1, _MIRROR):
        sheet.line(side * rest, "rest")
    sheet.line(np.array([*right, *_MIRROR * right[::-1]]), "block")
    for side in (1, _MIRROR):
        sheet.line(side * right, "yield")
    low, reach = -scale * depth, scale * start
    sheet.line(np.array([(0, 8), (0, low - 8)]), "guide")
    sheet.line(np.array([(0, 0.3 * low), (0, 0.3 * low - min(44, -0.5 * low))]), "velocity", 1)
    for x in np.linspace(-reach, reach, 2 * int(reach / 16) + 3):
        sheet.line(np.array([(x, 26), (x, 0)]), "load", 1)
    sheet.line(np.array([(-reach, 26), (reach, 26)]), "load")
    sheet.label(np.array([reach + 14, 18]), load, "load")
    if reach:
        _dimension(sheet, [(-reach, 26), (reach, 26)], (0, 1), 2 * term.start)
    _dimension(sheet, [right[-1] * _MIRROR, right[-1]], (0, -1), 2 * term.end)
    _dimension(sheet, [rest[-1], rest[-2]], (1, 0), term.depth)
    if term.cone_depth is not None and values[term.cone_depth] > 0:
        joint = np.array([-scale * edge, -scale * values[term.cone_depth]])
        sheet.line([joint, _MIRROR * right[40]], "guide")
        _dimension(sheet, [_MIRROR * rest[-1], joint], (-1, 0), term.cone_depth)


def _dimension(
    sheet: Sheet, ends: Sequence[Array | tuple[float, float]], side: tuple[int, int], name: sp.Expr
) -> None:
    places, normal = np.array(ends), np.array(side)
    for place in places:
        sheet.line([place + 3 * normal, place + 22 * normal], "guide")
    sheet.line(places + 18 * normal, "dimension", 2)
    sheet.label(places.mean(axis=0) + 30 * normal, name, "dimension", normal)
