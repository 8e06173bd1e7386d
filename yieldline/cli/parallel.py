"""Work through several mechanisms at once, each in a process of its own."""

import os
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from yieldline.cli.options import progress
from yieldline.derivations.errors import (
    DerivationError,
    EngineWarning,
    FaultWarning,
    InputError,
    UndecidedError,
    held_warnings,
    warn,
)
from yieldline.derivations.worker import Worker

Result = TypeVar("Result")
Failure = InputError | DerivationError
# Each process takes a few hundred megabytes.
_MOST_AT_ONCE = 4
_SECONDS_EACH = 1800


@dataclass(frozen=True)
class Attempt(Generic[Result]):
    """What came of the job for one target: its result or its failure, and its warnings."""

    outcome: Result | Failure
    warnings: Sequence[EngineWarning]


def in_parallel(
    job: Callable[..., Result], targets: Sequence[str], *more: Any
) -> Generator[Attempt[Result], None, None]:
    """`job(target, *more)` for each target, in order. One that fails does not stop the others."""

    def attempt(worker: Worker, target: str) -> Attempt[Result]:
        with held_warnings() as raised, worker:
            try:
                return Attempt(worker.run(job, target, *more), raised)
            except UndecidedError as reason:
                return Attempt(DerivationError(f"The work was given up: {reason}."), raised)
            except (InputError, DerivationError) as error:
                return Attempt(error, raised)

    if len(targets) == 1:
        yield attempt(Worker(None), targets[0])
        return
    workers = [Worker(_SECONDS_EACH) for _ in targets]
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE))
    try:
        yield from pool.map(attempt, workers, targets)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.stop()


def run_each(
    verb: str, job: Callable[..., Result], names: Sequence[str], *more: Any, strict: bool = False
) -> tuple[dict[str, Result], dict[str, Failure]]:
    """Do a job for each name with a sign of progress. Gives the results and the failures, by name.
    If `strict`, a fault in yieldline is a failure.
    """
    results: dict[str, Result] = {}
    failures: dict[str, Failure] = {}
    with closing(in_parallel(job, names, *more)) as running:
        for number, name in enumerate(names, 1):
            with progress(f"{verb} {name} ({number} of {len(names)})"):
                attempt = next(running)
            warn(*(type(each)(f"{name}: {each}", each.trace) for each in attempt.warnings))
            if isinstance(attempt.outcome, InputError | DerivationError):
                failures[name] = attempt.outcome
            elif strict and any(isinstance(each, FaultWarning) for each in attempt.warnings):
                failures[name] = DerivationError("A fault in yieldline has spoilt its result.")
            else:
                results[name] = attempt.outcome
    return results, failures


def failure_lines(failures: Mapping[str, Failure]) -> list[str]:
    """A line for each target that failed."""
    return [f"{name} failed. {error}" for name, error in failures.items()]


def raise_failures(failures: Mapping[str, Failure]) -> None:
    """Raise one error for all the targets that failed, if any did."""
    if failures:
        is_input = all(isinstance(error, InputError) for error in failures.values())
        raise (InputError if is_input else DerivationError)("\n".join(failure_lines(failures)))
