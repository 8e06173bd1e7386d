"""The load of one mechanism for given numbers, and a search among its variables for a worse one."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
from shapely.errors import ShapelyError

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.blocks import MovingPart
from yieldline.derivations.language.frames import Frame
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.numbering import moments_in
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.slabs import Slab
from yieldline.derivations.second_opinion.blocks import PlaneBlocks, endless_ends
from yieldline.derivations.second_opinion.frames import FrameMotion
from yieldline.derivations.second_opinion.free_blocks import FreeBlocks
from yieldline.derivations.second_opinion.numbers import Numbers, Values
from yieldline.derivations.second_opinion.plugs import plug_work
from yieldline.derivations.second_opinion.sampling import (
    Sampler,
    between,
    ends_of,
    in_order,
    is_in_range,
)
from yieldline.derivations.second_opinion.sections import with_yield_moments
from yieldline.derivations.second_opinion.slab_work import slab_work
from yieldline.derivations.second_opinion.solids import Solids
from yieldline.derivations.second_opinion.stated import add_stated
from yieldline.derivations.second_opinion.strength import ADMISSIBLE
from yieldline.derivations.second_opinion.work import (
    MisplacedError,
    NoMotionError,
    UnclearError,
    WorkSum,
)


@dataclass(frozen=True)
class Trial:
    """`least` is the load, or minus a load that holds the body, so that lower is always worse."""

    values: Values
    least: float
    error: float


class Motions:
    """The motions of one mechanism, and the load that each gives."""

    def __init__(self, name: str, mechanism: Mechanism, load: str, sampler: Sampler) -> None:
        self.name, self.mechanism, self.load, self.sampler = name, mechanism, load, sampler
        self.sense = 1 if mechanism.maximise_over is None else -1
        self.variables = in_order(mechanism.maximise_over or mechanism.minimise_over)
        self.count = 0
        self._has_free_blocks = any(part.is_free for part in of_kind(mechanism.parts, MovingPart))
        self._body, self._moments = self._reader(), moments_in(mechanism)

    def _reader(self) -> Callable[[Numbers], WorkSum]:
        readers = {Frame: self._frame, Slab: self._slab, MovingPart: self._blocks, Plug: self._plug}
        kind = next((kind for kind in readers if of_kind(self.mechanism.parts, kind)), None)
        return readers[kind]() if kind else lambda _: WorkSum()

    def _frame(self) -> Callable[[Numbers], WorkSum]:
        return lambda numbers: FrameMotion(self.mechanism, numbers).total_work()

    def _slab(self) -> Callable[[Numbers], WorkSum]:
        return partial(slab_work, self.mechanism)

    def _plug(self) -> Callable[[Numbers], WorkSum]:
        return partial(plug_work, self.mechanism)

    def _blocks(self) -> Callable[[Numbers], WorkSum]:
        mechanism = self.mechanism
        if len(of_kind(mechanism.parts, MovingPart)[0].corners[0]) == 3:
            return lambda numbers: Solids(mechanism, numbers).total_work()
        samples = []
        for inputs in self.sampler.draw(200 if mechanism.surface else 0, 2):
            with suppress(UnclearError):
                numbers = self._numbers(self.sampler.variables(self.variables, inputs))
                samples += [numbers] if all(map(numbers.meets, mechanism.subject_to)) else []
        endless = endless_ends(mechanism, samples)
        if self._has_free_blocks:
            return lambda n: FreeBlocks(PlaneBlocks(mechanism, n, endless), self.sense).total_work()
        return lambda numbers: PlaneBlocks(mechanism, numbers, endless).total_work()

    def _numbers(self, values: Values) -> Numbers:
        return Numbers({**values, self.load: 1.0})

    def _trial(self, values: Values, work: WorkSum) -> Trial:
        return Trial(values, *work.least(self.sense))

    def work(self, values: Values, leeway: float = 0.0) -> WorkSum:
        numbers = self._numbers(values)
        for x in self.variables:
            if not is_in_range(x, values, leeway):
                raise NoMotionError(f"{x} is outside its range")
        for limit in self.mechanism.subject_to:
            if not numbers.meets(limit, leeway):
                raise NoMotionError(f"{limit} does not hold")
        self.count += 1
        try:
            with np.errstate(all="ignore"):
                work = self._body(with_yield_moments(numbers, self._moments))
                # Among free blocks, what is stated is one of the motions to choose from.
                if not self._has_free_blocks:
                    add_stated(work, self.mechanism, numbers)
        except (ArithmeticError, np.linalg.LinAlgError, ShapelyError):
            raise UnclearError from None
        return work

    def nearly(self, values: Values, leeway: float) -> Trial:
        """For a motion that may miss its limits by rounding, as one that lies on them does."""
        work = self.work(values, leeway)
        if work.miss > 1e3 * leeway:
            raise NoMotionError("the material does not admit the motion")
        return self._trial(values, work)

    def admissible(self, values: Values) -> Trial | None:
        """None unless the motion is admissible beyond doubt."""
        try:
            work = self.work(values)
            is_sound = work.miss <= ADMISSIBLE and not work.is_borderline
            return self._trial(values, work) if is_sound else None
        except MisplacedError:
            raise
        except (NoMotionError, UnclearError):
            return None

    def draw(self, inputs: Values, count: int, at_ends: float = 0.0) -> Iterator[Values]:
        for _ in range(count if self.variables else 1):
            with suppress(UnclearError):
                yield self.sampler.variables(self.variables, inputs, at_ends)

    def search(self, inputs: Values, effort: int, start: Values | None = None) -> list[Trial]:
        """Admissible motions all over the ranges, at their ends, and on the way down from the best.

        `start` is an optimum, around which to look as well.
        """
        draws = [*self.draw(inputs, effort // 3 + 1, 0.15)]
        found = list(filter(None, map(self.admissible, draws)))
        if not self.variables or effort < 6:
            return found
        if not found:
            found = list(filter(None, map(self._mended, draws[: 1 + effort // 20])))
        best = min(found, key=lambda trial: trial.least, default=None)
        for values in filter(None, [start, best.values if best else None]):
            found += filter(None, map(self.admissible, self._at_ends(values)))
        for step, other in zip(
            (1e-2, -1e-2, 0.1, -0.1), draws[:1] * 4 if start else (), strict=False
        ):
            found += filter(None, [self.admissible(between(start or other, other, step))])
        step = 0.5
        for other in self.draw(inputs, effort // 3 if best and not start else 0):
            best = min(found, key=lambda trial: trial.least)
            pair = (self.admissible(between(best.values, other, s)) for s in (step, -step))
            lower = next((trial for trial in pair if trial and trial.least < best.least), None)
            if lower:
                found.append(lower)
            else:
                step *= 0.6
        return found

    def _at_ends(self, values: Values) -> Iterator[Values]:
        for x in self.variables:
            with suppress(UnclearError):
                ends = filter(math.isfinite, ends_of(x, values))
                yield from ({**values, x.name: end} for end in ends if end != values[x.name])

    def _mended(self, values: Values) -> Trial | None:
        """Newton's method towards the flow rule, which no draw meets if it is an equality."""
        names = [x.name for x in self.variables]
        with suppress(NoMotionError, UnclearError, ValueError):
            for _ in range(12):
                misses = np.array(self.work(values).misses)
                if misses.max(initial=0) <= ADMISSIBLE:
                    return self.admissible(values)
                steps = [min(1e-6, 1e-2 * misses.max()) * values[name] for name in names]
                beside = ({**values, n: values[n] + s} for n, s in zip(names, steps, strict=True))
                slopes = np.array([self.work(each).misses - misses for each in beside]).T
                moves = np.linalg.lstsq(slopes, -misses, rcond=1e-4)[0] * steps
                moves /= max(
                    1,
                    *(
                        2 * abs(m / values[n])
                        for n, m in zip(names, moves, strict=True)
                        if values[n]
                    ),
                )
                values = {
                    **values,
                    **{n: values[n] + float(m) for n, m in zip(names, moves, strict=True)},
                }
        return None
