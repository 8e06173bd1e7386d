"""Choose the patterns to write. Each is tried by deriving the very text that would be written."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from inspect import signature
from itertools import islice
from typing import Any

import numpy as np

from yieldline.codegen.python.declaration import declaration_source
from yieldline.codegen.python.module import python_module
from yieldline.codegen.python.numpy_code import identifier
from yieldline.derivations.errors import (
    DerivationError,
    FaultWarning,
    InputError,
    UndecidedError,
    held_warnings,
)
from yieldline.derivations.finding.drafts import Draft, drafts_of, overrated_edges
from yieldline.derivations.finding.landmarks import Landmarks
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.simplifying import FEW_PER_CENT, simple_fits
from yieldline.derivations.finding.solvers import one_thread
from yieldline.derivations.worker import Worker
from yieldline.pipeline.derive import derive_named
from yieldline.pipeline.running import from_source
from yieldline.storage.declarations import NamedDeclaration

# Seconds of processor time for a trial. A formula should come while its user waits.
_WITH_VARIABLES, _AT_MOST = 9, 40
_MOST_FITS, _MOST_TRIALS = 8, 4


@dataclass(frozen=True)
class Written:
    """Some drafts, and the module that their declaration gives."""

    drafts: tuple[Draft, ...]
    module: Any

    def load_at(self, case: Case) -> float:
        return load_of(self.module, case.inputs)


def load_of(module: Any, inputs: Mapping[str, float]) -> float:
    """Infinite where a module has none."""
    takes = signature(module.load).parameters
    own = {key: value for name, value in inputs.items() if (key := identifier(name)) in takes}
    load = float(module.solve_or_nan(**own)[0].load)
    return np.inf if np.isnan(load) else load


def _drafts(case: Case, upper: float, fans: Sequence[Draft]) -> Iterator[Draft]:
    """The best first. A true fan is the simplest pattern of all."""
    yield from (fan for fan in fans if fan.load <= FEW_PER_CENT * upper)
    fits = [*islice(simple_fits(Landmarks(case), upper), _MOST_FITS)]
    yield from (fan for fan in fans[:1] if not fits or fan.load < fits[0].load)
    yield from islice((draft for fit in fits for draft in drafts_of(fit)), _MOST_TRIALS)


def _module_text(source: str) -> str | None:
    """That of the declaration `trial` in a source, if it derives without a fault."""
    space: dict[str, Any] = {}
    with suppress(InputError, DerivationError), held_warnings() as raised:
        exec(compile(source, "trial", "exec"), space)
        text = python_module(derive_named(NamedDeclaration("trial", space["trial"]), None))
        return None if any(isinstance(each, FaultWarning) for each in raised) else text
    return None


def tried(case: Case, drafts: Sequence[Draft]) -> Written | None:
    """None if their declaration does not derive in time, or has no load for this case."""
    source = declaration_source(case.question, drafts, "trial", "", weakened=overrated_edges(case))
    can_be_fixed = drafts[0].variables and not drafts[0].fans and not drafts[1:]
    with Worker(_WITH_VARIABLES if can_be_fixed else _AT_MOST) as worker, suppress(UndecidedError):
        if text := worker.run(_module_text, source):
            written = Written(tuple(drafts), from_source(text))
            return written if written.load_at(case) < np.inf else None
    return None


@one_thread()
def written_for(
    cases: Sequence[tuple[Case, float, Sequence[Draft]]], report: Callable[[str], None]
) -> Written | None:
    """For each case with its upper bound and its fans, a pattern, unless an earlier one will do."""
    found: list[Written] = []
    for case, upper, fans in cases:
        known = min((each.load_at(case) for each in found), default=np.inf)
        report("Simplifying the pattern")
        for draft in () if known < 1.002 * upper else _drafts(case, upper, fans):
            if draft.load > known / 1.002:
                break
            report("Deriving the pattern")
            if (written := tried(case, [draft])) and written.load_at(case) < 1.01 * draft.load:
                found.append(written)
                break
    loads = np.array([[each.load_at(case) for case, _, _ in cases] for each in found])
    needed = [*range(len(found))]
    for index in range(len(found)):
        others = [each for each in needed if each != index]
        if others and (loads[others].min(axis=0) <= 1.002 * loads.min(axis=0)).all():
            needed = others
    if len(needed) < 2:
        return found[needed[0]] if needed else None
    report("Deriving the patterns together")
    together = tried(cases[0][0], [found[index].drafts[0] for index in needed])
    return together or found[int(loads.sum(axis=1).argmin())]
