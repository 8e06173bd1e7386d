"""The work in one motion, and the reasons why there may be none to give."""

import math
from dataclasses import dataclass, field


class NoMotionError(Exception):
    """With these numbers the declaration is no mechanism."""


class MisplacedError(NoMotionError):
    """A load lies off the body, whatever the variables."""


class SlightWorkError(NoMotionError):
    """The live work is lost in rounding. If there is any, the load is beyond `floor`."""

    def __init__(self, floor: float) -> None:
        super().__init__("the live load does no work")
        self.floor = floor


class UnclearError(Exception):
    """The shapes are too near to degenerate for floating point to tell."""


@dataclass
class WorkSum:
    """The internal and external work of one motion.

    Sums up as parts are added. `live` is for a live load of 1.
    """

    internal: float = 0.0
    dead: float = 0.0
    live: float = 0.0
    # The sizes of all terms, by which to judge rounding in their sums.
    size: float = 0.0
    live_size: float = 0.0
    # For each yield line, how far its jump is from one that the material admits.
    misses: list[float] = field(default_factory=list)
    # The declaration could be read to leave this motion out, so it is held against no result.
    is_borderline: bool = False
    # The relative error in each term.
    coarseness: float = 1e-9

    def resist(self, work: float, size: float = 0.0, miss: float | None = None) -> None:
        self.internal += work
        self.size += abs(work) + size
        self.misses += [] if miss is None else [miss]

    def push(self, work: float, is_live: bool, size: float = 0.0) -> None:
        if is_live:
            self.live += work
            self.live_size += abs(work) + abs(size)
        else:
            self.dead += work
            self.size += abs(work) + abs(size)

    @property
    def miss(self) -> float:
        return max(self.misses, default=0.0)

    def least(self, sense: int) -> tuple[float, float]:
        """The load, or minus one that holds the body (`sense` -1), and the error to allow in it."""
        net, live = self.internal - self.dead, sense * self.live
        if not math.isfinite(net + live):
            raise UnclearError
        rounding = 1e-13 * self.live_size
        if abs(live) <= rounding:
            if net < -1e-6 * self.size:
                return -math.inf, 0.0
            if net <= 1e-6 * self.size:
                raise UnclearError
            raise SlightWorkError(net / (10 * rounding) if rounding else math.inf)
        if live < 0:
            raise NoMotionError("the live load does no work in the right sense")
        return net / live, self.coarseness * (self.size + abs(net) * self.live_size / live) / live
