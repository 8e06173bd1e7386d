"""Run a function in another process, which can be stopped when its time is up.

A call into FLINT or Z3 cannot be interrupted, and Windows has neither alarms nor fork. A plain
subprocess, unlike multiprocessing, also needs no `__main__` guard in the user's script.
"""

import faulthandler
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from yieldline.derivations.errors import DerivationError, InputError, UndecidedError

Result = TypeVar("Result")


def within(seconds: float | None, function: Callable[..., Result], *args: Any) -> Result:
    """Raises UndecidedError if the call runs out of time or crashes. None means no limit."""
    if seconds is None:
        return function(*args)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": "0"}
    try:
        # run() kills the worker on a timeout and on Ctrl-C.
        finished = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((seconds, function, args)),
            capture_output=True,
            timeout=seconds,
            env=environment,
            check=True,
        )
    except subprocess.TimeoutExpired:
        raise UndecidedError(f"the time limit of {seconds:g} s ran out") from None
    except subprocess.CalledProcessError as error:
        last = error.stderr.decode(errors="replace").strip().splitlines()[-1:]
        reason = last[0][:200] if last else f"status {error.returncode}"
        raise UndecidedError(f"the symbolic work stopped with {reason}") from None
    result, failure = pickle.loads(finished.stdout)
    if failure:
        raise failure
    return result


def _serve() -> None:
    channel, sys.stdout = sys.stdout.buffer, sys.stderr
    seconds, function, args = pickle.load(sys.stdin.buffer)
    # Ends this process even if its parent was killed and nobody is left to stop it.
    faulthandler.dump_traceback_later(seconds + 2, exit=True)
    try:
        outcome = (function(*args), None)
    except (InputError, DerivationError, UndecidedError) as error:
        outcome = (None, error)
    channel.write(pickle.dumps(outcome))


if __name__ == "__main__":
    _serve()
