"""Run functions in another process, which can be stopped when its time is up.

A call into FLINT or Z3 cannot be interrupted, and Windows has neither alarms nor fork. A plain
subprocess, unlike multiprocessing, also needs no `__main__` guard in the user's script. Where it is
safe, a fork spares that process its imports.
"""

import atexit
import faulthandler
import math
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from numbers import Real
from threading import Thread
from traceback import format_exc
from typing import IO, Any, TypeAlias, TypeVar

import psutil

from yieldline.derivations.errors import (
    BackstopWarning,
    DerivationError,
    EngineWarning,
    InputError,
    UndecidedError,
    held_warnings,
    warn,
    warn_of_fault,
)
from yieldline.derivations.processes import (
    SETTINGS,
    Forked,
    can_fork,
    collect_seldom,
    private_pipes,
)

Result = TypeVar("Result")
TIME_LIMIT = 60.0
_POLL_SECONDS = 0.25
# Our count of another process's time is coarser than its own.
_MARGIN_SECONDS = 0.2
# A process that gets no processor time for this long is stuck, however busy the machine is.
_IDLE_SECONDS = 600.0
# How far past its time limit a process that has lost its parent may go.
_ORPHAN_SECONDS = 5
# What comes before this line was printed while Python started.
_ANSWERING = b"yieldline answers\n"

Process: TypeAlias = "subprocess.Popen[bytes] | Forked"
# The result or the error of a call, and its warnings.
Outcome: TypeAlias = tuple[Any, Exception | None, list[EngineWarning]]
# Idle processes with their module paths. Starting one costs seconds of imports.
_SPARE: list[tuple[str, Process]] = []


def _module_path() -> str:
    return os.pathsep.join(os.fsdecode(each) for each in sys.path if each is not None)


def _started() -> tuple[str, Process]:
    path = _module_path()
    if can_fork():
        return path, Forked(partial(_serve, parent=os.getpid()))
    settings = {"PYTHONPATH": path, **SETTINGS}
    return path, subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **settings},
    )


def _spare() -> tuple[str, Process] | None:
    with suppress(IndexError):
        while True:
            path, process = _SPARE.pop()
            if path == _module_path() and process.poll() is None:
                return path, process
            _end(process)
    return None


def _family(pid: int) -> list[psutil.Process]:
    """A process and all its descendants."""
    try:
        head = psutil.Process(pid)
        return [head, *head.children(recursive=True)]
    except psutil.Error:
        return []


def _kill(process: Process) -> None:
    # The id of a process that has ended may be another's by now.
    descendants = _family(process.pid)[1:] if process.poll() is None else []
    process.kill()
    for each in descendants:
        with suppress(psutil.Error):
            each.kill()


def _end(process: Process) -> None:
    _kill(process)
    with suppress(OSError), process:
        pass


def keep_spare() -> None:
    """Fork a worker now, if one can be, since a thread is about to start."""
    if can_fork() and not _SPARE:
        _SPARE.append(_started())


@atexit.register
def end_spares() -> None:
    while _SPARE:
        _end(_SPARE.pop()[1])


if hasattr(os, "register_at_fork"):
    # A forked child must not talk to its parent's processes.
    os.register_at_fork(after_in_child=_SPARE.clear)


def read_time_limit(time_limit: float | None) -> float | None:
    """A user's time limit in seconds, or None if there is none."""
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"The time limit is {time_limit!r}. Give a positive number of seconds.")
    return None if time_limit in (None, math.inf) else min(time_limit or 0, 1e6)


class Worker:
    """A context in which each call gets `time_limit` seconds. With None, calls run in place.

    They are seconds of processor time, so a busy machine gives the same result as an idle one.
    """

    def __init__(self, time_limit: float | None) -> None:
        self.seconds = read_time_limit(time_limit)
        self._process: Process | None = None
        self._path, self._is_sound, self._is_stopped = "", True, False

    def __enter__(self) -> "Worker":
        if self.seconds is not None:
            self._path, self._process = _spare() or _started()
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        process, self._process = self._process, None
        if process is None:
            return
        if error is None and self._is_sound and not self._is_stopped:
            _SPARE.append((self._path, process))
        else:
            _end(process)

    def stop(self) -> None:
        """End the work for good. Another thread may call this."""
        self._is_stopped = True
        if process := self._process:
            _kill(process)

    def run(
        self,
        function: Callable[..., Result],
        *args: Any,
        at_least: float = 0,
    ) -> Result:
        """Raises UndecidedError if the call runs out of time, or with a warning if it crashes."""
        if self._process is None or self.seconds is None:
            return _guarded(function, *args)
        if self._is_stopped:
            raise UndecidedError("the work was stopped")
        if not self._is_sound:
            _end(self._process)
            self._path, self._process = _started()
        self._is_sound = False
        seconds = max(self.seconds, at_least)
        call = _Call(self._process, seconds, pickle.dumps((function, args)))
        try:
            result, failure, raised = call.outcome()
        except (EOFError, OSError, pickle.UnpicklingError):
            if not self._is_stopped:
                warn_of_fault("The process for symbolic work crashed, or was ended from outside")
            raise UndecidedError("the process for symbolic work ended early") from None
        self._is_sound = True
        warn(*raised)
        if failure:
            raise failure
        return result


class _Call:
    """One request to a process, watched until it is answered or its time is up."""

    def __init__(self, process: Process, seconds: float, request: bytes) -> None:
        self._process, self._seconds, self._request = process, seconds, request
        # The id of the process that works, which on Windows is a child of the one started, and
        # its processor time once it has imported what it needs.
        self._start: tuple[int, float] | None = None

    def outcome(self) -> Outcome:
        with ThreadPoolExecutor(1) as waiter:
            try:
                answer = waiter.submit(self._ask)
                used, outcome = self._watch(answer)
                # The process's own count decides, so it does not matter when we last looked.
                if used > self._seconds:
                    raise UndecidedError(f"the time limit of {self._seconds:g} s ran out")
            except BaseException:
                _kill(self._process)
                raise
        return pickle.loads(outcome)

    def _ask(self) -> tuple[float, bytes]:
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(pickle.dumps((self._seconds, self._request)))
        self._process.stdin.flush()
        for line in self._process.stdout:
            if line == _ANSWERING:
                break
        self._start = pickle.load(self._process.stdout)
        return pickle.load(self._process.stdout)

    def _watch(self, answer: "Future[tuple[float, bytes]]") -> tuple[float, bytes]:
        """The answer, or else the seconds used as soon as they are clearly too many."""
        last, idle_polls = 0.0, 0
        while not wait([answer], _POLL_SECONDS).done:
            pid, before = self._start or (self._process.pid, math.inf)
            now = _processor_time(pid)
            if now - before > self._seconds + _MARGIN_SECONDS:
                return now - before, b""
            # Polls are counted, as the clock runs on while a user has suspended us.
            last, idle_polls = now, idle_polls + 1 if now == last else 0
            if idle_polls * _POLL_SECONDS > _IDLE_SECONDS:
                reason = f"the process for symbolic work stood still for {_IDLE_SECONDS:g} s"
                warn(BackstopWarning(f"{reason.capitalize()}, and was ended."))
                raise UndecidedError(reason)
        if answer.exception() and self._ended_itself():
            return math.inf, b""
        return answer.result()

    def _ended_itself(self) -> bool:
        """Whether the process ran into `_ending_after`, as it may if we are kept from looking."""
        with suppress(subprocess.TimeoutExpired):
            return sys.platform != "win32" and self._process.wait(5) == -signal.SIGXCPU
        return False


def _guarded(function: Callable[..., Result], *args: Any) -> Result:
    """A bug must neither cost the user a numerical result, nor pass for a hard problem."""
    try:
        return function(*args)
    except (InputError, DerivationError, UndecidedError, EngineWarning):
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        warn_of_fault(f"The work stopped with {cause}", format_exc())
        raise UndecidedError(f"a fault in yieldline stopped the work with {cause}") from None


def _processor_time(pid: int) -> float:
    """The seconds that a process and its descendants have used. Windows forgets ended ones."""
    total = 0.0
    for member in _family(pid):
        with suppress(psutil.Error):
            times = member.cpu_times()
            total += times.children_user + times.children_system
            # Our own is known more finely than the system's ticks.
            total += time.process_time() if member.pid == os.getpid() else times.user + times.system
    return total


def _end_with(parent: int) -> None:
    """End this process once its parent has ended, however that did.

    It does not wait on the pipe: on Windows, a library cannot load while a thread reads that.
    """
    with suppress(psutil.Error):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_POLL_SECONDS)
    os._exit(0)


@contextmanager
def _ending_after(seconds: float) -> Iterator[None]:
    """Ends an orphan even in a call that lets no other thread run, so that `_end_with` cannot.

    It comes well after the time limit, so that a living parent is first.
    """
    if sys.platform == "win32":
        # Only the wall clock is to be had.
        faulthandler.dump_traceback_later(_IDLE_SECONDS + 20 * seconds, exit=True)
        yield
        faulthandler.cancel_dump_traceback_later()
    else:
        import resource

        before, most = resource.getrlimit(resource.RLIMIT_CPU)
        limit = math.ceil(time.process_time() + seconds + _ORPHAN_SECONDS)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # A batch system may have set a lower one.
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_CPU, (limit, most))
        yield
        resource.setrlimit(resource.RLIMIT_CPU, (before, most))


def _outcome(function: Callable[..., Any], args: tuple[Any, ...]) -> Outcome:
    with held_warnings() as raised:
        try:
            return _guarded(function, *args), None, raised
        except (InputError, DerivationError, UndecidedError) as error:
            return None, error, raised


def _serve(source: IO[bytes], channel: IO[bytes], parent: int) -> None:
    def send(*message: Any) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    collect_seldom()
    # Python's own handler would wait for a call into FLINT to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Thread(target=_end_with, args=(parent,), daemon=True).start()
    while True:
        try:
            seconds, request = pickle.load(source)
        except EOFError:
            os._exit(0)
        # This imports what the call needs, before its time starts.
        function, args = pickle.loads(request)
        before = _processor_time(os.getpid())
        channel.write(b"\n" + _ANSWERING)
        send(os.getpid(), before)
        with _ending_after(seconds):
            outcome = pickle.dumps(_outcome(function, args))
        send(_processor_time(os.getpid()) - before, outcome)


if __name__ == "__main__":
    _serve(*private_pipes(), int(sys.argv[1]))
