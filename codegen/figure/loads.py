"""Draw loads seen from the side: arrows that follow their intensity, and couples."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.canvas import SAMPLE, Canvas
from yieldline.codegen.figure.drawing import left, unit
from yieldline.codegen.figure.marks import note_unseen
from yieldline.codegen.figure.styles import Style
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.language.coordinates import SPACE
from yieldline.derivations.terms.loads import PlacedLoad, Spread

_TURN = np.linspace(-0.6, 4.2, 15)
_CURL = 17 * np.stack([np.cos(_TURN), np.sin(_TURN)], axis=1)
# Rows of arrows that touch each other take different ones of these heights.
_HEIGHTS = (26, 38, 18)
_SINGLE = 44


def load_name(load: PlacedLoad) -> sp.Expr | str:
    """What a load is called in a figure."""
    return load.size if load.size.free_symbols else load.label


def load_style(load: PlacedLoad) -> Style:
    """Live and dead loads differ in colour."""
    return "load" if load.is_live else "dead_load"


def load_key(canvas: Canvas, load: PlacedLoad, words: str) -> Canvas:
    """Name a load in the legend. Gives the canvas for its sample."""
    name = load_name(load)
    return canvas.key(f"{words} {name}") if isinstance(name, str) else canvas.key(words, name)


def explain_colours(canvas: Canvas, loads: Sequence[PlacedLoad]) -> None:
    """Tell the live from the dead in the legend, if both are drawn in their places."""
    if len({load.is_live for load in loads if load.points}) > 1:
        canvas.key("live load").line(SAMPLE, "load")
        canvas.key("dead load").line(SAMPLE, "dead_load")


def draw_loads(canvas: Canvas, loads: Sequence[tuple[PlacedLoad, Array]], view: View) -> None:
    """Each load with its heading on the page. One that would cover another stands on it."""
    taken: list[tuple[Any, float]] = []
    for load, heading in sorted(loads, key=lambda pair: len(pair[0].points) == 1):
        if load.spread is Spread.VOLUME:
            ends = np.outer((-9, 9), heading)
            load_key(canvas, load, "weight").line(ends, load_style(load), 1)
        elif load.spread is Spread.COUPLE:
            draw_couple(canvas, load, view)
        elif len(tips := _tips(load, heading, view)):
            _draw_stacked(canvas, load, tips, heading, view, taken)
        else:
            note_unseen(canvas, load.label)
    explain_colours(canvas, [load for load, _ in loads])


def _tips(load: PlacedLoad, heading: Array, view: View) -> Array:
    """Where its arrows point, as far as the window shows them."""
    places = view.page(load.points)
    if len(places) == 1:
        return places[: view.shows(places)]
    if len(places) > 2:
        shown = places if view.shows(places) else shapely.get_coordinates(view.cut_area(places))[1:]
        return np.asarray(shown)
    for start, end in view.cut_line(places):
        along, length = unit(end - start), float(np.linalg.norm(end - start))
        # A row stops just short of its ends, which leaves a gap to the next one.
        inset = min(2.5, length / 4) * along
        tips = np.linspace(start + inset, end - inset, max(2, round(length / 18) + 1))
        if abs(left(along) @ heading) < 0.2:
            # Arrows along a face would hide in it, and in each other.
            outwards = np.copysign(7, left(along) @ (2 * start - view.low - view.high) + 1e-6)
            return np.asarray(tips[:: 2 if len(tips) > 2 else 1] + outwards * left(along))
        return tips
    return np.empty((0, 2))


def _draw_stacked(
    canvas: Canvas,
    load: PlacedLoad,
    tips: Array,
    heading: Array,
    view: View,
    taken: list[tuple[Any, float]],
) -> None:
    """`taken` holds the area and the height of each load that is drawn, and gains this one's."""

    def area(lift: float, height: float) -> Any:
        return shapely.MultiPoint([*tips - lift * heading, *tips - (lift + height) * heading])

    def is_free(lift: float, height: float) -> bool:
        own = area(lift, height).convex_hull
        return all(own.distance(other) > 1.5 for other, _ in taken)

    with np.errstate(all="ignore"):
        near = {h for other, h in taken if 1.5 < area(0, 18).convex_hull.distance(other) < 12}
        height = next((h for h in _HEIGHTS if h not in near), 26) if len(tips) > 1 else _SINGLE
        lift = next((lift for lift in range(0, 300, 3) if is_free(lift, height)), 0)
        taken.append((area(lift, height).convex_hull, height))
    sizes = np.ones(len(tips))
    if len(load.points) == 2:
        ends, world = view.page(load.points), view.world(load.points)[..., 0]
        shares = (tips - ends[0]) @ (ends[1] - ends[0]) / (np.sum((ends[1] - ends[0]) ** 2) or 1)
        sizes = intensities(load, world[0] + np.outer(shares, world[1] - world[0]), view)
    if lift > 0 and len(tips) > 1:
        canvas.line(tips[[0, -1]] - lift * heading, load_style(load))
    draw_arrows(canvas, load, tips - lift * heading, heading, height * sizes)


def intensities(load: PlacedLoad, points: Array, view: View) -> Array:
    """At some points of the body, with the greatest as 1 or -1."""
    known = {symbol: value[0] for symbol, value in view.values.items()}
    known |= {axis.plain: row for axis, row in zip(SPACE, points.T, strict=False)}
    values = on_arrays(load.profile, known)
    return np.asarray(values / (np.abs(values).max() or 1))


def draw_arrows(
    canvas: Canvas, load: PlacedLoad, tips: Array, heading: Array, sizes: Array
) -> None:
    """Arrows onto some points of the page, with the line that joins their tails, and their name."""
    tails, style = tips - sizes[:, None] * heading, load_style(load)
    for tail, tip, size in zip(tails, tips, sizes, strict=True):
        canvas.line([tail, tip], style, int(abs(size) > 7))
    is_polygon = len(load.points) > 2 and len(tips) == len(load.points)
    across = left(unit(tips[-1] - tips[0])) if len(tips) > 1 and not is_polygon else -heading
    if abs(across @ heading) < 0.2:
        canvas.label(tips.mean(axis=0), load_name(load), style, across, 6)
        return
    if len(tips) > 1:
        canvas.line([*tails, *tails[:is_polygon]], style)
    order = np.argsort(np.abs(np.arange(len(tips)) - (len(tips) - 1) / 2), kind="stable")
    middle = tails[order[: 2 - len(tips) % 2]].mean(axis=0)
    away = -np.sign(across @ heading) * across
    canvas.label([middle, *tails[order]], load_name(load), style, away)


def draw_couple(canvas: Canvas, load: PlacedLoad, view: View) -> None:
    """A curved arrow in the plane, and else a double arrow along its axis."""
    (place,), style = view.page(load.points), load_style(load)
    if not view.shows(place):
        note_unseen(canvas, load.label)
    elif load.direction:
        along = unit(view.page([load.direction])[0])
        outwards = left(along) * np.copysign(1, left(along) @ (2 * place - view.low - view.high))
        canvas.line(place + np.outer((-4, 4), outwards), style)
        sample = canvas.key("couple, by the right hand")
        for reach in (0, 8):
            canvas.line([place, place + (34 + reach) * along], style, 1)
            sample.line([SAMPLE[0], SAMPLE[1] - (reach, 0)], style, 1)
        canvas.label(place + np.outer((20, 10, 30), along), load_name(load), style, outwards, 7)
    else:
        canvas.line(place + _CURL, style, 1)
        canvas.label(place + _CURL[[4, 6, 8]], load_name(load), style, unit(_CURL[4]))
