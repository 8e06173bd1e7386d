"""Run functions in another process, which can be stopped when its time is up.

A call into FLINT or Z3 cannot be interrupted, and Windows has neither alarms nor fork. A plain
subprocess, unlike multiprocessing, also needs no `__main__` guard in the user's script.
"""

import atexit
import faulthandler
import gc
import math
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from numbers import Real
from queue import SimpleQueue
from threading import Thread
from typing import Any, TypeAlias, TypeVar

from yieldline.derivations.errors import DerivationError, InputError, UndecidedError

Result = TypeVar("Result")
TIME_LIMIT = 60.0

Process: TypeAlias = "subprocess.Popen[bytes]"
# Idle processes with their module paths. Starting one costs seconds of imports.
_SPARE: list[tuple[str, Process]] = []


def _started() -> tuple[str, Process]:
    path = os.pathsep.join(sys.path)
    # A fixed hash seed makes the order of sets, and so the output, repeatable.
    settings = {"PYTHONPATH": path, "PYTHONHASHSEED": "0", "SYMPY_CACHE_SIZE": "20000"}
    return path, subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **settings},
    )


def _spare() -> tuple[str, Process] | None:
    with suppress(IndexError):
        while True:
            path, process = _SPARE.pop()
            if path == os.pathsep.join(sys.path) and process.poll() is None:
                return path, process
            _end(process)
    return None


def _end(process: Process) -> None:
    process.kill()
    with suppress(OSError), process:
        pass


@atexit.register
def end_spares() -> None:
    while _SPARE:
        _end(_SPARE.pop()[1])


if hasattr(os, "register_at_fork"):
    # A forked child must not talk to its parent's processes.
    os.register_at_fork(after_in_child=_SPARE.clear)


class Worker:
    """A context in which each call gets `time_limit` seconds. With None, calls run in place."""

    def __init__(self, time_limit: float | None) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
            raise InputError(
                f"The time limit is {time_limit!r}. Give a positive number of seconds."
            )
        self.seconds = None if time_limit in (None, math.inf) else min(time_limit or 0, 1e6)
        self._process: Process | None = None
        self._path, self._is_sound = "", True

    def __enter__(self) -> "Worker":
        if self.seconds is not None:
            self._path, self._process = _spare() or _started()
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        process, self._process = self._process, None
        if process is None:
            return
        if error is None and self._is_sound:
            _SPARE.append((self._path, process))
        else:
            _end(process)

    def stop(self) -> None:
        self._is_sound = False
        if process := self._process:
            process.kill()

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
                self.stop()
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


def _listen(requests: "SimpleQueue[Any]") -> None:
    """The pipe closes when the parent ends, however it does, and this process then ends too."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _serve() -> None:
    channel, sys.stdout = sys.stdout.buffer, sys.stderr
    # SymPy makes many objects and few cycles, so the collector need seldom run.
    gc.set_threshold(20_000)
    # Python's own handler would wait for a call into FLINT to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    requests: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        seconds, function, args = requests.get()
        # Ends this process even in a call that lets no other thread run.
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
