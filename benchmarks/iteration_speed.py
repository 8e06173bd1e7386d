"""Modules that iterate, and their kernels, beside the modules of the release.

Run: python benchmarks/iteration_speed.py [NAME ...]     (needs numba)
     python benchmarks/iteration_speed.py --many [NAME ...]     (10⁷ points with `compiled`)

Everything runs on one thread, in turns. Each time is the least processor time of several.
"""

import argparse
import importlib.util
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

import numpy as np
from release import unpack_release

import yieldline as yl

# The range of each input.
CASES = {
    "slab_corner_levers": {"a": (2, 9), "m": (20, 40), "m_neg": (0, 45)},
    "truncated_wedge": {
        **{"alpha": (0, 1.5), "beta": (-1.5, 1.5), "f_c": (20, 60), "f_t": (0, 20)},
        **{"h_w": (100, 300), "b_w": (100, 300)},
    },
    "slope_spiral": {"beta": (np.pi / 2, np.pi), "phi": (0, 4 * np.pi / 9), "c": (5, 50)},
    "punching": {
        **{"d_0": (100, 400), "D": (900, 3000), "h": (100, 300), "f_c": (20, 60), "f_t": (0, 1)},
    },
}
# For the release, `load` and `compiled`. Each fills the batches that it works in.
COUNTS = dict.fromkeys(CASES, (512, 8000, 16_000)) | {"punching": (400_000,) * 3}
TURNS = 3


def inputs_for(name: str, count: int) -> dict:
    """Seeded, so that fewer points are the first of more."""
    ranges = enumerate(CASES[name].items())
    return {key: np.random.default_rng(n).uniform(*ends, count) for n, (key, ends) in ranges}


def timed(load: Callable, inputs: dict) -> tuple[float, np.ndarray]:
    """Microseconds for each point, and the loads."""
    start = time.process_time()
    loads = load(**inputs)
    return (time.process_time() - start) / loads.size * 1e6, loads


def released(name: str, tree: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location(f"old_{name}", tree / "generated" / f"{name}.py")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def compare(name: str, tree: Path) -> None:
    module = importlib.import_module(f"yieldline.generated.{name}")
    loads = [released(name, tree).load, module.load, yl.compiled(module)]
    loads[2](**inputs_for(name, 100))
    runs = [(load, inputs_for(name, n)) for load, n in zip(loads, COUNTS[name], strict=True)]
    turns = [[timed(*run) for run in runs] for _ in range(TURNS)]
    old, ours, kernel = (min(turn[n][0] for turn in turns) for n in range(3))
    theirs, *others = (found for _, found in turns[0])
    gap = max(np.abs(found[: theirs.size] / theirs - 1).max() for found in others)
    cells = [f"{each:.4g}" for each in (old, ours, kernel)]
    cells += [f"{old / ours:.3g}", f"{old / kernel:.3g}", f"{gap:.0e}"]
    print(f"| `{name}` | {' | '.join(cells)} |", flush=True)


def scale(name: str) -> None:
    load = yl.compiled(name)
    load(**inputs_for(name, 100))
    for count in (10**5, 10**7):
        inputs = inputs_for(name, count)
        tracemalloc.start()
        each, loads = timed(load, inputs)
        extra = tracemalloc.get_traced_memory()[1] - loads.nbytes
        tracemalloc.stop()
        print(f"| `{name}` | {count} | {each:.3g} | {extra / 1e6:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(CASES))
    parser.add_argument("--many", action="store_true")
    options = parser.parse_args()
    if options.many:
        print("| Module | Points | µs for each | MB besides the output |\n|---|---|---|---|")
        for name in options.names:
            scale(name)
        return
    print("| Module | Release, µs | `load`, µs | `compiled`, µs | Ratio | Ratio | Differ by |")
    print("|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        tree = unpack_release(Path(folder))
        for name in options.names:
            compare(name, tree)


if __name__ == "__main__":
    main()
