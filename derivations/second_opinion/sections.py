"""The work in a section that turns about a neutral axis, for given numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.sections import MomentFacts, Section
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.strength import ADMISSIBLE, line_work
from yieldline.derivations.second_opinion.work import NoMotionError


@dataclass(frozen=True)
class Slice:
    """A section in numbers. Depths are from the face that it squeezes."""

    depth: float
    # The greatest stresses in the concrete, times its width.
    squeezed: float
    pulled: float
    # For each layer: its depth, and its greatest forces in tension and in compression.
    bars: tuple[tuple[float, float, float], ...]

    def resultants(self, axis: float) -> tuple[float, float]:
        """The moment about a neutral axis at this depth, which is the work, and the thrust."""
        zone = min(max(axis, 0), self.depth)
        thrust, pull = self.squeezed * zone, self.pulled * (self.depth - zone)
        moment = thrust * (axis - zone / 2) + pull * ((self.depth + zone) / 2 - axis)
        thrust = thrust - pull
        for at, tension, compression in self.bars:
            force = tension if at > axis else -compression
            moment, thrust = moment + force * (at - axis), thrust - force
        return moment, thrust

    @cached_property
    def levels(self) -> list[float]:
        """Those at which the work changes its formula."""
        return sorted({0.0, self.depth, *(at for at, _, _ in self.bars)})

    def bearing(self) -> "Slice":
        """The same where it only bears against a support."""
        return replace(self, pulled=0.0, bars=())


def slice_of(section: Section, side: int, share: float, numbers: Numbers) -> Slice:
    """`share` is that of the bars along x which counts, and those along y have the rest."""
    depth, width = numbers(section.depth), numbers(section.width or 1)
    crushing, parting = (line_work(section.material, numbers, way, 0) for way in (-1, 1))
    if max(crushing[2], parting[2]) > ADMISSIBLE:
        raise NoMotionError("the concrete of a section does not let it turn")
    bars = []
    for layer in section.bars:
        force = numbers(layer.yield_force) * {"xy": 1, "x": share, "y": 1 - share}[layer.along]
        at = numbers(layer.at) if side > 0 else depth - numbers(layer.at)
        bars.append((at, force, 0.0 if layer.tension_only else force))
    return Slice(depth, width * crushing[0], width * parting[0], tuple(bars))


@lru_cache(maxsize=256)
def yield_moment(piece: Slice) -> float:
    """The least work over all depths of the neutral axis, which is where the thrust turns."""
    low, high = 0.0, piece.depth
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if piece.resultants(middle)[1] < 0 else (low, middle)
    return min(piece.resultants(axis)[0] for axis in (low, *piece.levels))


def with_yield_moments(numbers: Numbers, moments: Mapping[Quantity, MomentFacts]) -> Numbers:
    """The numbers, with one for each yield moment of a section."""
    cuts = {
        moment.name: slice_of(facts.section, facts.side, facts.along == "x", numbers)
        for moment, facts in moments.items()
    }
    return Numbers(
        {**numbers.values, **{name: yield_moment(piece) for name, piece in cuts.items()}}
    )
