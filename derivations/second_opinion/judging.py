"""Judge what a module claims, by the second road."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any

import numpy as np

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.language.fields import Field, Zone
from yieldline.derivations.language.mechanism import Contest, Declaration, Mechanism, competitors
from yieldline.derivations.language.numbering import moments_in, with_sections_numbered
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.second_opinion.claims import Ask, Claim, Leads, Probe, choose_probes
from yieldline.derivations.second_opinion.moments import MomentField
from yieldline.derivations.second_opinion.motions import Motions, Trial
from yieldline.derivations.second_opinion.numbers import Numbers, Values
from yieldline.derivations.second_opinion.sampling import Sampler, between, is_in_range
from yieldline.derivations.second_opinion.sections import with_yield_moments
from yieldline.derivations.second_opinion.unknown import Margins, Sought
from yieldline.derivations.second_opinion.work import (
    MisplacedError,
    NoMotionError,
    SlightWorkError,
    UnclearError,
)
from yieldline.derivations.second_opinion.zones import TOLERANCE, Zones

_AGREE, _WORSE = 1e-7, 1e-6
# Motions to try at inputs that get full care, for a mechanism of few parts.
_EFFORT = 24


@dataclass(frozen=True)
class Opinion:
    """How many of the module's loads were confirmed, and how many motions were worked out."""

    confirmed: int = 0
    motions: int = 0


class _Disagreement(Exception):
    pass


def second_opinion(
    declaration: Declaration,
    load: Quantity,
    sampler: Sampler,
    ask: Ask,
    leads: Leads,
    effort: float = 1,
) -> Opinion:
    """Judge the module that `ask` stands for. Raises DerivationError on a disagreement."""
    sought = Sought(load, sampler, ask) if leads.is_turned_round else None
    ask, declaration = sought.margins if sought else ask, with_sections_numbered(declaration)
    judge: _Fields | _Mechanisms = (
        _Fields(declaration, load)
        if isinstance(declaration, Field)
        else _Mechanisms(declaration, load, sampler, ask, effort, sought)
    )
    chosen = choose_probes(sampler, ask, leads)
    confirmed = 0
    for probe, claim in zip(chosen, ask([probe.inputs for probe in chosen]), strict=True):
        try:
            confirmed += judge.confirms(claim, probe)
        except _Disagreement as fault:
            where = _listed(claim.inputs, claim.inputs)
            margin = sought and f" The numbers are margins, 1 at collapse, with the {load} found."
            raise DerivationError(
                f"The second opinion disagrees, so no result is given.{margin or ''}"
                f"{where and f' At {where},'} {fault}. This is a fault in yieldline: please report "
                "it with your declaration. Ranges that keep clear of these values may avoid it."
            ) from None
    return Opinion(confirmed, judge.count)


def _listed(values: Values, names: Any) -> str:
    return ", ".join(f"{name} = {values[name]!r}" for name in names)


class _Fields:
    """A field need not be the best one to give a bound, but it must be in equilibrium and safe."""

    count = 0

    def __init__(self, field: Field, load: Quantity) -> None:
        self.field, self.load = field, load

    def confirms(self, claim: Claim, probe: Probe) -> bool:
        values = {**claim.inputs, **claim.optimum, self.load.name: claim.load}
        if not all(map(math.isfinite, values.values())):
            return False
        try:
            with np.errstate(all="ignore"):
                numbers = with_yield_moments(Numbers(values), moments_in(self.field))
                fault = next(self._faults(numbers), None)
        except (UnclearError, ArithmeticError):
            return False
        if fault:
            optimum = _listed(values, claim.optimum)
            raise _Disagreement(
                f"the module gives {claim.load:.10g}{optimum and f' with {optimum}'}, but {fault}"
            )
        return True

    def _faults(self, numbers: Numbers) -> Iterator[str]:
        field, values = self.field, numbers.values
        unknowns: Sequence[Quantity] = (*field.variables, *field.determined)
        for x in unknowns:
            alike = (
                abs(values[q.name]) for q in (*unknowns, self.load) if q.facts.kind == x.facts.kind
            )
            room = TOLERANCE * max(alike)
            shifted = ({**values, x.name: values[x.name] + shift} for shift in (0, room, -room))
            if not any(is_in_range(x, each, TOLERANCE) for each in shifted):
                yield f"{x} is outside its range"
        for limit in field.subject_to:
            if not numbers.meets(limit, TOLERANCE):
                yield f"{limit} does not hold"
        total = sum(map(numbers, field.variables))
        if field.is_design and not math.isclose(total, numbers(self.load), rel_tol=TOLERANCE):
            yield f"the strengths add up to {total:.10g}"
        has_zones = of_kind(field.parts, Zone)
        yield from (Zones if has_zones else MomentField)(field, numbers).faults()


class _Mechanisms:
    def __init__(
        self,
        declaration: Mechanism | Contest,
        load: Quantity,
        sampler: Sampler,
        ask: Ask,
        effort: float,
        sought: Sought | None,
    ) -> None:
        named = competitors(declaration)
        self.rivals = [
            Margins(n, m, sought, sampler) if sought else Motions(n, m, load.name, sampler)
            for n, m in named.items()
        ]
        self.ask = ask
        parts = sum(len(rival.mechanism.parts) for rival in self.rivals)
        self.effort = effort * _EFFORT * min(1.0, 8 / (parts or 1)) ** 0.5

    @property
    def count(self) -> int:
        return sum(rival.count for rival in self.rivals)

    def confirms(self, claim: Claim, probe: Probe) -> bool:
        try:
            if claim.regime:
                is_confirmed = claim.is_reached and self._gives_its_load(claim, probe)
                probe = probe if is_confirmed else replace(probe, care=max(probe.care, 0.2))
            elif not claim.denies_motion:
                return False
            for rival in self.rivals if probe.care or not claim.regime else ():
                self._gives_no_worse(rival, claim, probe)
        except MisplacedError as fault:
            if claim.regime and probe.base is None:
                raise _Disagreement(f"the module gives {claim.load:.10g}, but {fault}") from None
            return False
        return bool(claim.regime and is_confirmed)

    def _optimum(self, rival: Motions, claim: Claim) -> Values | None:
        own = {x.name: claim.optimum[x.name] for x in rival.variables}
        return (
            None
            if not claim.regime or any(map(math.isnan, own.values()))
            else {**claim.inputs, **own}
        )

    def _gives_its_load(self, claim: Claim, probe: Probe) -> bool:
        """At the optimum, or else in the limit towards it. False if that cannot be told."""
        options = [
            (r, optimum) for r in self.rivals if (optimum := self._optimum(r, claim)) is not None
        ]
        faults: dict[Motions, str] = {}
        for rival, optimum in options:
            with suppress(UnclearError):
                where = _where(rival, optimum)
                try:
                    trial = rival.nearly(_finite(optimum), 1e-9)
                except MisplacedError:
                    raise
                except NoMotionError as reason:
                    is_beyond = isinstance(reason, SlightWorkError) and claim.load > reason.floor
                    if not (is_beyond or probe.is_beside):
                        faults[rival] = f"there is no motion{where}, since {reason}"
                    continue
                if _gap(trial, rival, claim) <= _AGREE * abs(claim.load):
                    return trial.error <= 1e-3 * abs(claim.load)
                if self._is_at_jump(claim, probe):
                    return False
                faults[rival] = f"the work{where} gives {rival.sense * trial.least:.10g}"
        for rival, optimum in options:
            limits = []
            for trial, drift in self._limits(rival, optimum, probe):
                if _gap(trial, rival, claim) <= _AGREE * abs(claim.load) + drift:
                    return drift + trial.error <= 1e-3 * abs(claim.load)
                limits.append(rival.sense * trial.least)
            # Where the limit depends on the side, the one that the module took may be missed.
            if len(limits) < 2 or not math.isclose(min(limits), max(limits), rel_tol=1e-3):
                continue
            # At an extreme input, an optimum that is unclear may lie just where the work drops.
            if probe.care == 1 or rival.sense * (limits[0] - claim.load) < 0:
                faults.setdefault(rival, f"the work towards its optimum gives {limits[0]:.6g}")
        if len(faults) < len(options):
            return False
        fault = next(iter(faults.values()), "it gives no optimum")
        raise _Disagreement(f"the module gives {claim.load:.10g}, but {fault}")

    def _is_at_jump(self, claim: Claim, probe: Probe) -> bool:
        """Whether the load jumps within rounding of these inputs, and is that of one side."""
        if probe.base is None or not probe.is_beside:
            return False
        sides = self.ask([between(claim.inputs, probe.base, step) for step in (1e-8, -1e-8)])
        near, far = sorted(abs(side.load - claim.load) for side in sides)
        return near <= 1e-6 * abs(claim.load) and far > 1e-4 * abs(claim.load)

    def _limits(
        self, rival: Motions, optimum: Values, probe: Probe
    ) -> Iterator[tuple[Trial, float]]:
        """From many sides: a motion near the optimum, and how much the load was still changing."""
        for inputs in (each for each in (probe.base, probe.inputs) if each is not None):
            others = [*rival.draw(inputs, 6)]
            sound = islice(filter(rival.admissible, rival.draw(inputs, 60)), 4)
            for other, side in chain(
                ((o, s) for o in others for s in (1, -1)), ((o, 1) for o in sound)
            ):
                trials: list[Trial] = []
                with suppress(NoMotionError):
                    for step in (1e-6, 1e-5, 1e-4, 1e-3, 1e-2):
                        with suppress(UnclearError):
                            trials.append(
                                rival.nearly(_towards(optimum, other, side * step), step / 10)
                            )
                        if len(trials) == 2:
                            near, far = (trial.least for trial in trials)
                            # Towards a pole there is no limit.
                            if abs(near) <= 1.02 * abs(far):
                                yield trials[0], abs(near - far)
                            break

    def _gives_no_worse(self, rival: Motions, claim: Claim, probe: Probe) -> None:
        start = self._optimum(rival, claim)
        start = start if start and all(map(math.isfinite, start.values())) else None
        effort = round(self.effort * (probe.care if claim.regime else max(probe.care, 0.3)))
        for trial in sorted(rival.search(claim.inputs, effort, start), key=lambda t: t.least)[:1]:
            if not _is_worse(trial, rival, claim) or not self._persists(trial, rival, claim, probe):
                return
            where = _where(rival, trial.values)
            said = f"gives {claim.load:.10g}" if claim.regime else "finds no motion"
            found = f"gives {rival.sense * trial.least:.10g}"
            found = found if math.isfinite(trial.least) else "needs the dead load alone"
            raise _Disagreement(f"the module {said}, but the motion{where} {found}")

    def _persists(self, trial: Trial, rival: Motions, claim: Claim, probe: Probe) -> bool:
        """Within rounding of a jump in the load, either side of it is right."""
        if probe.base is None or not probe.is_beside:
            return True
        if not claim.regime:
            sides = (between(claim.inputs, probe.base, step) for step in (1e-8, -1e-8))
            valid = filter(rival.sampler.is_valid, sides)
            return all(rival.admissible({**trial.values, **side}) for side in valid)
        beside = between(claim.inputs, probe.base, 1e-5)
        again = rival.admissible({**trial.values, **beside})
        return again is not None and _is_worse(again, rival, self.ask([beside])[0])


def _where(rival: Motions, values: Values) -> str:
    place = _listed(values, (x.name for x in rival.variables))
    return f"{rival.name and f' in {rival.name!r}'}{place and f' at {place}'}"


def _gap(trial: Trial, rival: Motions, claim: Claim) -> float:
    return abs(trial.least - rival.sense * claim.load) - trial.error


def _is_worse(trial: Trial, rival: Motions, claim: Claim) -> bool:
    limit = rival.sense * claim.load - _WORSE * abs(claim.load) if claim.regime else math.inf
    return trial.least + 10 * trial.error < limit


def _finite(optimum: Values) -> Values:
    if not all(map(math.isfinite, optimum.values())):
        raise UnclearError
    return optimum


def _towards(optimum: Values, other: Values, step: float) -> Values:
    """A step from the optimum towards other values. From infinity, the inverse steps."""
    return {
        name: value + step * (other[name] - value)
        if math.isfinite(value)
        else math.copysign(other[name] / step, value)
        for name, value in optimum.items()
    }
