"""Work through several mechanisms at once, each in a process of its own."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from yieldline.derivations.errors import (
    DerivationError,
    EngineWarning,
    InputError,
    UndecidedError,
    held_warnings,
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
