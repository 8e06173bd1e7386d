"""Run functions in another process, which can be stopped when its time is up.

A call into FLINT or Z3 cannot be interrupted, and Windows has neither alarms nor fork. A plain
subprocess, unlike multiprocessing, also needs no `__main__` guard in the user's script.
"""

import faulthandler
import gc
import math
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from numbers import Real
from typing import Any, TypeVar

from yieldline.derivations.errors import DerivationError, InputError, UndecidedError

Result = TypeVar("Result")
TIME_LIMIT = 60.0


class Worker:
    """A context in which each call gets `time_limit` seconds. With None, calls run in place."""

    def __init__(self, time_limit: float | None) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
            raise InputError(
                f"The time limit is {time_limit!r}. Give a positive number of seconds."
            )
        self.seconds = None if time_limit in (None, math.inf) else min(time_limit or 0, 1e6)
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "Worker":
        if self.seconds is not None:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                # A fixed hash seed makes the order of sets, and so the output, repeatable.
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": "0"},
            )
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        if self._process is not None:
            with suppress(OSError), self._process:
                pass

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()

    def run(
        self,
        function: Callable[..., Result],
        *args: Any,
        at_least: float = 0,
        meanwhile: Callable[[], object] = tuple,
    ) -> Result:
        """Raises UndecidedError if the call runs out of time or crashes.

        `meanwhile` is something for this process to do while it waits.
        """
        if self._process is None or self.seconds is None:
            return function(*args)
        seconds = max(self.seconds, at_least)
        with ThreadPoolExecutor(2) as waiter:
            try:
                answer = waiter.submit(self._ask, seconds, function, args)
                waiter.submit(meanwhile)
                result, failure = answer.result(seconds)
            except BaseException as error:
                self._process.kill()
                if isinstance(error, TimeoutError):
                    raise UndecidedError(f"the time limit of {seconds:g} s ran out") from None
                if isinstance(error, EOFError | OSError | pickle.UnpicklingError):
                    raise UndecidedError("the process for symbolic work ended early") from None
                raise
        if failure:
            raise failure
        return result

    def _ask(self, *request: Any) -> Any:
        assert self._process and self._process.stdin and self._process.stdout
        self._process.stdin.write(pickle.dumps(request))
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)


def _serve() -> None:
    channel, sys.stdout = sys.stdout.buffer, sys.stderr
    # SymPy makes many objects and few cycles, so the collector need seldom run.
    gc.set_threshold(20_000)
    while True:
        seconds, function, args = pickle.load(sys.stdin.buffer)
        # Ends this process even if its parent was killed and nobody is left to stop it.
        faulthandler.dump_traceback_later(seconds + 2, exit=True)
        outcome: tuple[Any, Exception | None]
        try:
            outcome = (function(*args), None)
        except (InputError, DerivationError, UndecidedError) as error:
            outcome = (None, error)
        except Exception as error:
            reason = f"the symbolic work stopped with {type(error).__name__}: {str(error)[:200]}"
            outcome = (None, UndecidedError(reason))
        faulthandler.cancel_dump_traceback_later()
        channel.write(pickle.dumps(outcome))
        channel.flush()


if __name__ == "__main__":
    _serve()
