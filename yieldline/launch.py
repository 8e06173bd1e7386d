"""Start the command, in a process that is set up for symbolic work."""

import gc
import os
import sys
from contextlib import suppress

from yieldline.derivations.processes import SETTINGS, collect_seldom


def launch() -> None:
    """On Linux, Python starts again with the settings of a worker, which can then be a fork."""
    is_set = all(os.environ.get(name) == value for name, value in SETTINGS.items())
    # A debugger or a profiler that runs this module would be started twice.
    is_plain = sys.orig_argv[1 : len(sys.orig_argv) - len(sys.argv) + 1] in (
        [sys.argv[0]],
        ["-m", "yieldline"],
    )
    if sys.platform == "linux" and not is_set and is_plain and sys.executable:
        with suppress(OSError):
            os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], os.environ | SETTINGS)
    collect_seldom()
    from yieldline.cli import main

    try:
        main()
    finally:
        # Or Python would sift through all that SymPy has made, only to end.
        gc.freeze()
