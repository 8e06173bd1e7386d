"""What the bodies of stress fields share."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import sympy as sp

from yieldline.derivations.bodies.fields.demands import Demands
from yieldline.derivations.geometry.arrangements import explore_arrangements
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.polygons import keep_apart, outline_fault
from yieldline.derivations.language.slabs import Polygon
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement, Misfit
from yieldline.derivations.terms.body import Body


@dataclass(frozen=True)
class Statics:
    """The layout of a stress field: what it must meet, and its stresses for a reader."""

    demands: Demands
    # For each zone, or for a slab: its label, and each component with its symbol's name.
    stresses: tuple[tuple[str, dict[str, sp.Expr]], ...]


@dataclass(frozen=True, kw_only=True)
class FieldBody(Body):
    """A body that carries stresses. Its arrangements have no terms of work, but demands."""

    takes_stated_motions = False
    # The names in use, which the unknowns of a yield condition must avoid.
    taken: frozenset[str] = frozenset()

    @property
    def named(self) -> list[tuple[str, Polygon]]:
        """The outline of each part that has one."""
        raise NotImplementedError

    @property
    def whole(self) -> Polygon:
        """The outline that the parts must stay within, if there is one."""
        return ()

    def statics(self, demands: Demands, decider: Decider) -> Statics:
        """Add what equilibrium and safety ask for to the demands."""
        raise NotImplementedError

    def arrangements(self, domain: Domain, sense: int) -> Iterable[Arrangement[Statics] | Misfit]:
        def arranged(decider: Decider) -> Arrangement[Statics]:
            statics = self.statics(Demands(set(self.taken)), decider)
            return Arrangement(decider.recorded, statics, (), ())

        if not self.named:
            return [arranged(Decider(domain, dict.fromkeys(domain.ranges, 1.0)))]
        named = self.named + [("the body", self.whole)] * bool(self.whole)
        fault, fit = partial(outline_fault, self.named, self.whole, ()), partial(keep_apart, named)
        shapes = [corners for _, corners in named]
        return explore_arrangements(domain, shapes, fault, fit, arranged, "zones")
