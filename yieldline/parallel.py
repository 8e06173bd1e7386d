"""Work through several mechanisms at once, each in a process of its own."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from yieldline.derivations.errors import DerivationError, UndecidedError
from yieldline.derivations.worker import Worker

Result = TypeVar("Result")
# Each process takes a few hundred megabytes.
_MOST_AT_ONCE = 4
_SECONDS_EACH = 1800


def in_parallel(
    job: Callable[..., Result], targets: Sequence[str], *more: Any
) -> Generator[Result, None, None]:
    """`job(target, *more)` for each target, in order."""
    if len(targets) == 1:
        yield job(targets[0], *more)
        return
    workers = [Worker(_SECONDS_EACH) for _ in targets]

    def run(worker: Worker, target: str) -> Result:
        with worker:
            try:
                return worker.run(job, target, *more)
            except UndecidedError as reason:
                raise DerivationError(f"{target} failed: {reason}.") from None

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE))
    try:
        yield from pool.map(run, workers, targets)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.stop()
