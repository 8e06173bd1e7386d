"""Refine an upper and a lower bound in turn, until they are close or the time is up.

The turns are chosen by counting, so only where the time runs out does the machine matter.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.finding.carrying import MomentField, greatest_load
from yieldline.derivations.finding.folding import (
    Programme,
    straightened,
)
from yieldline.derivations.finding.mesh import first_mesh, refined
from yieldline.derivations.finding.mirrors import Mirror, folded, mirrors_of
from yieldline.derivations.finding.nodes import grid_layout, layout_around
from yieldline.derivations.finding.panels import Panels, panels_of
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.rims import NoFieldError, field_sheet
from yieldline.derivations.finding.sheet import Sheet
from yieldline.derivations.finding.solvers import Clock, InfeasibleError, UnsolvedError
from yieldline.derivations.finding.soundness import check_is_held
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError

_MOST_NODES, _MOST_TRIANGLES = 3000, 12_000
# The first bound of each kind is worked out whatever the time limit, but for this long at most.
_FIRST_SECONDS = 150
# Of a sheet, on which a usual slab carries 10 or more.
_NOTHING = 1e-6
Report = Callable[[float | None, float], None]


@dataclass(frozen=True)
class Step:
    """A bound, what gives it, and about how many seconds the next one will take."""

    load: float
    source: Any
    effort: float


@dataclass(frozen=True)
class Bounds:
    """In the units of the inputs. `stopped` is "gap", "time" or "size"."""

    lower: float | None
    upper: float
    panels: Panels
    moments: MomentField | None
    mirrors: tuple[Mirror, ...]
    stopped: str
    notes: tuple[str, ...] = ()


def first_spacing(sheet: Sheet, divisions: float) -> float:
    """That of a grid with so many divisions each way, and more where there is much on the slab."""
    return float(np.sqrt(sheet.solid.area / (divisions**2 * (1 + len(sheet.corners) / 30))))


def motions(sheet: Sheet, clock: Clock) -> Iterator[Step]:
    """From a grid, ever smaller moves of the nodes. Then the same from a finer grid."""
    spacing, moves, limit = first_spacing(sheet, 10), 0, Clock(_FIRST_SECONDS)
    layout = grid_layout(sheet, spacing, 14)
    while limit is not clock or len(layout.nodes) <= _MOST_NODES:
        motion, limit = Programme(sheet, layout).solve(limit), clock
        layout = layout_around(sheet, straightened(motion, sheet), 0.5 * spacing * 0.65**moves)
        moves += 1
        if moves > 9 or len(layout.nodes) > _MOST_NODES / 2:
            spacing, moves = spacing / 1.7, 0
            layout = grid_layout(sheet, spacing, 14)
        effort = (len(layout.nodes) / 280) ** 1.9 * (1 if moves else 2)
        yield Step(motion.load, motion, 0.1 + effort)


def moment_fields(sheet: Sheet, clock: Clock) -> Iterator[Step]:
    """Refinement cannot add spokes to a wheel, so where it stalls it starts again with more."""
    spacing, fineness, limit = first_spacing(sheet, 3.8), 1, Clock(_FIRST_SECONDS)
    mesh, loads = first_mesh(sheet, spacing), []
    while limit is not clock or len(mesh.triangles) <= _MOST_TRIANGLES:
        moments, limit = greatest_load(sheet, mesh, limit), clock
        loads.append(moments.load)
        if fineness < 4 and len(loads) > 3 and loads[-1] - loads[-3] < 4e-4 * loads[-1] / fineness:
            fineness, loads = 2 * fineness, []
            mesh = first_mesh(sheet, spacing, fineness)
        else:
            mesh = refined(mesh, moments.shortfalls >= np.quantile(moments.shortfalls, 0.8))
        yield Step(moments.load, moments, (len(mesh.triangles) / 450) ** 1.25)


@dataclass
class _Side:
    """`sign` is 1 for the bound that falls, and -1 for the one that rises."""

    steps: Iterator[Step]
    sign: int
    best: Step | None = None
    gains: list[float] = field(default_factory=list)
    effort: float = 0.0
    failure: str = ""

    def advance(self) -> bool:
        """True if the bound has improved."""
        try:
            step = next(self.steps, None)
        except UnsolvedError as error:
            step, self.failure = None, str(error)
        self.effort = step.effort if step else np.inf
        if step is None:
            return False
        gain = self.sign * (self.best.load - step.load) if self.best else abs(step.load) / 30
        self.gains.append(max(gain, 0))
        self.best = step if gain > 0 or self.best is None else self.best
        return self.best is step

    def promise(self, gap: float) -> float:
        """What a second is likely to gain."""
        return float(np.mean(self.gains[-2:] or [0]) + 0.02 * gap) / (self.effort or 1e-30)


def bounds_of(
    case: Case, known: Sequence[Step], gap: float, clock: Clock, report: Report
) -> Bounds:
    """`known` are upper bounds that are confirmed already, with their panels, in real units."""
    mirrors, notes, most = mirrors_of(case.sheet), [], np.inf
    above = _Side(motions(folded(case.sheet, mirrors), clock), 1)
    try:
        rim = field_sheet(case)
        below, most = _Side(moment_fields(folded(rim.sheet, mirrors), clock), -1), rim.most
    except NoFieldError as reason:
        below = _Side(iter(()), -1, failure=str(reason))
    upper = min(known, key=lambda step: step.load, default=None)
    side, stopped = above, ""
    while not stopped:
        if side.advance() and side is above and above.best:
            upper = _confirmed(case, above.best, mirrors, upper)
        if upper is None:
            raise DerivationError(
                f"No pattern was found: the solver did not converge ({above.failure}). Move apart "
                "lines that nearly coincide, or allow more time."
            )
        if upper.load <= 0:
            raise _dead_load_error()
        lower = min(below.best.load, most) * case.load_unit if below.best else None
        lower = lower if lower and lower > _NOTHING * case.load_unit else None
        report(lower, upper.load)
        width = upper.load - (lower or 0)
        check_order(lower, upper.load)
        side = max(above, below, key=lambda each: each.promise(width / case.load_unit))
        is_settled = (
            len(above.gains) > 3 and sum(above.gains[-3:]) * case.load_unit < gap * upper.load / 2
        )
        if lower and width <= gap * lower:
            # The first moves of the nodes gain most, and on a small slab they cost nothing.
            side = above
            stopped = "" if len(above.gains) < 4 and above.effort < min(0.4, clock.left) else "gap"
        elif below.effort and (clock.left < 0 or clock.left < side.effort / 2 < np.inf):
            stopped = "time"
        elif side.effort == np.inf or (below.effort == np.inf and is_settled):
            stopped = "size"
    if lower is None:
        notes.append(f"There is no lower bound: {below.failure or 'no safe moments were found'}.")
    failures = [each.failure for each in (above, below) if each.best and clock.left > 0]
    notes += [f"One bound could be refined no further: {each}." for each in failures if each]
    moments = below.best.source if lower and below.best else None
    assert upper
    return Bounds(lower, upper.load, upper.source, moments, tuple(mirrors), stopped, tuple(notes))


def check_order(lower: float | None, upper: float) -> None:
    """The two bounds are found by separate roads, so each checks the other."""
    if lower and lower > upper:
        raise DerivationError(
            f"The lower bound {lower:.8g} is above the upper bound {upper:.8g}. This is a fault in "
            "yieldline: please report it with your declaration."
        )


def _confirmed(case: Case, step: Step, mirrors: Sequence[Mirror], best: Step | None) -> Step:
    """The better of a new motion and the best so far. Its load is the second opinion's."""
    claimed = step.load * case.load_unit
    if best and best.load <= claimed:
        return best
    panels = panels_of(step.source, mirrors)
    try:
        load = case.judged(panels)
        # Along a region's border, the programme may overrate a line.
        if load > claimed * (1 + 1e-4) or load < claimed * (0.9 if case.sheet.regions else 0.999):
            raise NoMotionError(f"its work gives {load:.8g}, and not {claimed:.8g}")
    except (NoMotionError, UnclearError) as fault:
        why = str(fault) or "it does no work"
        raise DerivationError(
            f"The second opinion rejects the pattern that was found, since {why}. This is a "
            "fault in yieldline: please report it with your declaration."
        ) from None
    return Step(load, panels, 0)


def check_carries_load(case: Case) -> None:
    """Raise InputError unless the slab stands under its dead load, and takes some live load."""
    sheet, plate = case.sheet, case.question.plan.plate
    if plate.radius is not None and not plate.edges[0].holds:
        raise InputError("A round slab must be held at its edge here. Give it as a polygon.")
    check_is_held(sheet)
    dead = tuple(replace(load, is_live=True) for load in sheet.loads if not load.is_live)
    if dead and (share := _coarse_load(replace(sheet, loads=dead))) <= 1:
        raise _dead_load_error(f"It carries at most {100 * max(share, 0):.3g} % of that. ")
    if (load := _coarse_load(sheet)) == np.inf:
        raise InputError("The live load does no work: it lies on the supports. Move it.")
    if load < _NOTHING:
        raise InputError(
            "The slab carries no load: it folds along lines that no steel crosses. Give it "
            "`hogging` moments where it overhangs or is clamped, or add a support."
        )


def _dead_load_error(detail: str = "") -> InputError:
    return InputError(
        f"The slab fails under its dead load alone. {detail}Add steel or supports, or make that "
        "load the live one."
    )


def _coarse_load(sheet: Sheet) -> float:
    spacing = first_spacing(sheet, 7)
    try:
        return Programme(sheet, grid_layout(sheet, spacing, 6, True)).solve(Clock(60)).load
    except InfeasibleError:
        return np.inf
    except UnsolvedError:
        # The search itself will say so.
        return 2.0
