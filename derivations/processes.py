"""How a process for symbolic work is set up, and a copy of this one to serve as such."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import IO

# A fixed hash seed makes the order of sets, and so the output, repeatable. Threads for linear
# algebra would only wait. glibc would hand back each of Z3's large blocks, and ask for it again.
# Each of these is read once, as Python or a library starts.
SETTINGS = {
    "PYTHONHASHSEED": "0",
    "SYMPY_CACHE_SIZE": "20000",
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_TRIM_THRESHOLD_": str(2**26),
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
}


def collect_seldom() -> None:
    """SymPy makes many objects and few cycles."""
    gc.set_threshold(100_000, 20, 100)


def has_settings() -> bool:
    """Whether this process was started as one for symbolic work is."""
    is_set = all(os.environ.get(name) == value for name, value in SETTINGS.items())
    return is_set and not sys.flags.hash_randomization


def can_fork() -> bool:
    """Only on Linux is a fork safe, and only if no other thread may hold a lock."""
    return sys.platform == "linux" and has_settings() and threading.active_count() == 1


def private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take over standard input and output, so that nothing else can read them or print to them."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    quiet = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):
        os.dup2(quiet, stream)
    return pipes


class Forked:
    """A copy of this process that runs `serve(requests, answers)`. It is handled as a Popen is."""

    def __init__(self, serve: Callable[[IO[bytes], IO[bytes]], None]) -> None:
        (asked, asking), (answered, answering) = os.pipe(), os.pipe()
        sys.stdout.flush()
        # The collector would otherwise write to every page that the two share.
        gc.freeze()
        self.returncode: int | None = None
        self.pid = os.fork()
        if not self.pid:
            try:
                quiet = os.open(os.devnull, os.O_RDWR)
                for stream in range(3):
                    os.dup2(quiet, stream)
                # Or the pipes of this and other workers would stay open when the parent ends.
                for each in map(int, os.listdir("/proc/self/fd")):  # noqa: PTH208
                    if each > 2 and each not in (asked, answering, quiet):
                        os.dup2(quiet, each)
                serve(os.fdopen(asked, "rb"), os.fdopen(answering, "wb"))
            finally:
                os._exit(1)
        os.close(asked)
        os.close(answering)
        self.stdin, self.stdout = os.fdopen(asking, "wb"), os.fdopen(answered, "rb")

    def poll(self, is_waiting: bool = False) -> int | None:
        if self.returncode is None:
            pid, status = os.waitpid(self.pid, 0 if is_waiting else os.WNOHANG)
            self.returncode = os.waitstatus_to_exitcode(status) if pid else None
        return self.returncode

    def wait(self, timeout: float) -> int:
        end = time.monotonic() + timeout
        while (code := self.poll()) is None:
            if time.monotonic() > end:
                raise subprocess.TimeoutExpired("the worker", timeout)
            time.sleep(0.01)
        return code

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)

    def __enter__(self) -> "Forked":
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.stdout.close()
            self.stdin.close()
        finally:
            self.poll(is_waiting=True)
