"""Judge the value of an `unknown`: with it, the known loads must just bring the body to collapse.

So each motion is given a margin, which is 1 where its internal and external work are equal.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from yieldline.derivations.language.mechanism import Mechanism, with_loads
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.second_opinion.claims import Ask, Claim
from yieldline.derivations.second_opinion.motions import Motions, Trial
from yieldline.derivations.second_opinion.numbers import Numbers, Values
from yieldline.derivations.second_opinion.sampling import Sampler
from yieldline.derivations.second_opinion.work import UnclearError, WorkSum


class Sought:
    """What the module gives for the unknown, and its claims as margins."""

    def __init__(self, unknown: Quantity, sampler: Sampler, ask: Ask) -> None:
        self.unknown, self._sampler, self._ask = unknown, sampler, ask
        self._names = [quantity.name for quantity in sampler.inputs]
        self._claim = cache(lambda *row: ask([dict(zip(self._names, row, strict=True))])[0])
        self._may_be_negative = bool(unknown.facts.range.low.is_extended_negative)

    def value(self, values: Values) -> float:
        claim = self._claim(*(values[name] for name in self._names))
        if claim.regime and not self._is_needless(claim):
            return claim.load
        if not (claim.regime or claim.denies_motion):
            raise UnclearError
        # If the body needs none of it, it must stand with next to none.
        return self._sampler.size_of(self.unknown, values) * (1e-9 if claim.regime else 1)

    def margins(self, rows: Sequence[Values]) -> list[Claim]:
        return [
            replace(claim, load=1.0, is_reached=not self._is_needless(claim))
            if claim.regime
            else claim
            for claim in self._ask(rows)
        ]

    def _is_needless(self, claim: Claim) -> bool:
        return claim.load <= 0 and not self._may_be_negative


class Margins(Motions):
    """The motions of one mechanism, and the margin that each has with the module's value."""

    def __init__(self, name: str, mechanism: Mechanism, sought: Sought, sampler: Sampler) -> None:
        self._sought = sought
        super().__init__(name, with_loads(mechanism, are_live=True), sought.unknown.name, sampler)

    def _numbers(self, values: Values) -> Numbers:
        return Numbers({**values, self.load: self._sought.value(values)})

    def _trial(self, values: Values, work: WorkSum) -> Trial:
        size = work.size + work.live_size
        if not 0 < size < math.inf:
            raise UnclearError
        return Trial(values, 1 + (work.internal - work.dead - work.live) / size, work.coarseness)
