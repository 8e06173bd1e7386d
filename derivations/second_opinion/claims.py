"""What the emitted module says for some inputs, and the inputs at which it is asked."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

from yieldline.derivations.second_opinion.numbers import Numbers, Values
from yieldline.derivations.second_opinion.sampling import STEPS, Sampler, between, ends_of
from yieldline.derivations.second_opinion.work import UnclearError


@dataclass(frozen=True)
class Claim:
    """What the module says for one set of inputs."""

    inputs: Values
    # NaN where there is none, and then `regime` is 0.
    load: float
    regime: int
    optimum: Values
    # Whether the reason for giving no load is that nothing can move.
    denies_motion: bool
    # False if it says only that no motion gives less.
    is_reached: bool = True


Ask = Callable[[Sequence[Values]], list[Claim]]


@dataclass(frozen=True)
class Probe:
    """Inputs at which to judge the module."""

    inputs: Values
    # How hard to look for a worse motion, from 0 to 1.
    care: float
    # Ordinary inputs not far away, for those that lie on an end or a limit, or beside one.
    base: Values | None = None
    # On an end or an equality, and not merely beside it.
    is_exact: bool = False

    @property
    def is_beside(self) -> bool:
        """So near to a special place that floating point may take the one for the other."""
        return self.base is not None and not self.is_exact


@dataclass(frozen=True)
class Leads:
    """Where the derivation suggests looking. Nothing here says what is to be found."""

    inputs: Sequence[Values] = ()
    # Inputs that are judged whatever else is.
    suspects: Sequence[Values] = ()
    # (name, expression) for each equality that is a case of its own.
    equalities: Sequence[tuple[str, Any]] = ()
    # Whether the module is too slow to ask for thousands of loads.
    iterates: bool = False
    # Whether the module gives an `unknown` for known loads.
    is_turned_round: bool = False


def choose_probes(sampler: Sampler, ask: Ask, leads: Leads) -> list[Probe]:
    """The inputs at which a module is judged."""
    few = 1 if leads.iterates else 8
    usual = sampler.draw(5 * few, 0.5) or sampler.draw(5 * few, 3)
    typical: list[Values] = [{**each, **sampler.stated} for each in usual[:1]]
    pool = [*filter(sampler.is_valid, typical), *usual, *sampler.draw(4 * few, 1.5)]
    pool += filter(sampler.is_valid, leads.inputs)
    firsts: dict[int, Values] = {}
    for claim in ask(pool):
        firsts.setdefault(claim.regime, claim.inputs)
    bases = [inputs for regime, inputs in firsts.items() if regime]
    found = [Probe(inputs, 1) for inputs in (*firsts.values(), *usual[1 : max(4 - len(firsts), 2)])]
    found += [Probe(inputs, 0.1) for inputs in (*usual[4:8], *sampler.draw(12, 1, True))]
    found += [Probe(inputs, 0.1) for inputs in sampler.draw(4, 2, True)]
    found += [Probe(inputs, 0.5) for inputs in leads.suspects]
    if bases:
        found += _at_ends(sampler, bases)
        found += _at_equalities(sampler, bases, leads)
        found += () if leads.iterates else _at_limits(sampler, bases, ask)
    return found


def _at_ends(sampler: Sampler, bases: list[Values]) -> Iterator[Probe]:
    for number, quantity in enumerate(sampler.inputs):
        span, base = quantity.facts.range, bases[number % len(bases)]
        for end, is_open in zip(
            ends_of(quantity, base), (span.open_low, span.open_high), strict=True
        ):
            # Towards zero a size is only small, which the decades cover.
            if math.isfinite(end) and (end or not is_open):
                for inputs in sampler.beside(
                    base, quantity.name, end, STEPS[:2] if is_open else (0, *STEPS)
                ):
                    is_on_end = inputs[quantity.name] == end
                    yield Probe(inputs, 0.2 if is_on_end else 0, base, is_on_end)


def _at_equalities(sampler: Sampler, bases: list[Values], leads: Leads) -> Iterator[Probe]:
    for name, value in leads.equalities:
        with suppress(UnclearError):
            places = sampler.beside(bases[0], name, Numbers(bases[0])(value), (0, *STEPS))
            yield from (Probe(inputs, 0.1, bases[0]) for inputs in places)
    alike = [(a, b) for a, b in combinations(sampler.inputs, 2) if a.facts.kind == b.facts.kind]
    for first, second in sampler.chance.sample(alike, min(len(alike), 3)):
        places = sampler.beside(bases[0], first.name, bases[0][second.name], (0, STEPS[2]))
        yield from (Probe(inputs, 0, bases[0]) for inputs in places)


def _at_limits(sampler: Sampler, bases: list[Values], ask: Ask) -> Iterator[Probe]:
    """On both sides of the first limit on the way from each regime to the next."""
    ways = list(pairwise(bases))
    spans = [(0.0, 1.0)] * len(ways)
    for _ in range(13 if ways else 0):
        shares = [[low + (high - low) * n / 16 for n in range(17)] for low, high in spans]
        claims = ask([between(*way, s) for way, own in zip(ways, shares, strict=True) for s in own])
        for index, own in enumerate(shares):
            regimes = [claim.regime for claim in claims[17 * index : 17 * index + 17]]
            beyond = next((n for n, regime in enumerate(regimes) if regime != regimes[0]), 16)
            spans[index] = (own[beyond - 1], own[beyond])
    for way, (low, high) in zip(ways, spans, strict=True):
        for share, base in (
            (low - STEPS[0], 0),
            (low - STEPS[1], 0),
            (low, 0),
            (high, 1),
            (high + STEPS[1], 1),
            (high + STEPS[0], 1),
        ):
            if sampler.is_valid(inputs := between(*way, share)):
                yield Probe(inputs, 0, way[base])
