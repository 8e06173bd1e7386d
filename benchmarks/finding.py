"""Time `find` on slabs whose loads are known, and try it on random ones.

python benchmarks/finding.py
python benchmarks/finding.py --random 50

Each known slab gets a fresh process. Its memory is the sum of the peaks of that and its worker.
"""

import argparse
import statistics
import tempfile
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from slabs import FLOOR, KNOWN, random_inputs, random_slab

import yieldline as yl
from yieldline.derivations.finding.question import Case, read_question
from yieldline.searches.finding import bracketed

CASES = {name: (slab, 0.01, 60) for name, slab in KNOWN.items()}
CASES["Clamped square, `--gap 0.1%`"] = (KNOWN["Clamped square"], 0.001, 45)
CASES["Floor of 4 × 3 bays, with an opening"] = (FLOOR, 0.01, 60)


def timed(name: str) -> str:
    import resource

    from yieldline.derivations.worker import end_spares

    (slab, gap, limit), start = CASES[name], time.perf_counter()
    found = yl.find(slab, gap=gap, time_limit=limit)
    seconds = time.perf_counter() - start
    end_spares()
    owners = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    memory = sum(resource.getrusage(each).ru_maxrss for each in owners) / 1024
    loads = f"{found.lower:.3f} | {found.upper:.3f} | {100 * (found.upper / found.lower - 1):.2f}"
    return f"| {name} | {loads} | {found.declared:.3f} | {seconds:.0f} | {memory:.0f} |"


def tried(seed: int) -> tuple[float, float, float, str]:
    """The gap, how far the declaration lies above the upper bound, the seconds, and any fault.

    Odd seeds are found in millimetres, and even ones in metres. The other unit is used to bracket
    the slab again, and to evaluate what is derived from the written file.
    """
    try:
        metre, other = (1000, 1) if seed % 2 else (1, 1000)
        slab, scale, start = random_slab(seed), (other / metre) ** 2, time.perf_counter()
        found = yl.find(slab, time_limit=15, **random_inputs(seed, metre))
        seconds, inputs = time.perf_counter() - start, random_inputs(seed, other)
        again = bracketed(Case(read_question(slab), inputs), 0.01, 3, lambda *_: None)[0]
        assert max(found.lower, scale * again.lower) <= min(found.upper, scale * again.upper)
        excess = float("inf")
        if found.source:
            with tempfile.TemporaryDirectory() as folder:
                (path := Path(folder) / "found.py").write_text(found.source, encoding="utf-8")
                excess = scale * yl.solve(yl.derive(path), **inputs).load / found.upper - 1
        return found.upper / found.lower - 1, excess, seconds, " ".join(found.notes)
    except Exception:
        return float("inf"), float("inf"), 0, traceback.format_exc()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--random", type=int, default=0, metavar="COUNT")
    parser.add_argument("seeds", type=int, nargs="*", help="These random slabs instead.")
    given, context = parser.parse_args(), get_context("spawn")
    if not (seeds := given.seeds or range(given.random)):
        print("| Slab | Lower | Upper | Gap, % | Declared | Seconds | MB |")
        with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
            print(*pool.map(timed, CASES), sep="\n")
        return
    rows = []
    with ProcessPoolExecutor(2, context) as pool:
        for seed, row in zip(seeds, pool.map(tried, seeds), strict=True):
            rows.append(row)
            print(f"{seed}: gap {row[0]:.2%}, +{row[1]:.1%}, {row[2]:.0f} s", row[3], flush=True)
    gaps, excesses, seconds, _ = zip(*rows, strict=True)
    for name, values in (("gap", gaps), ("declaration above the upper bound", excesses)):
        print(f"{name}: median {statistics.median(values):.1%}, at most {max(values):.1%}")
    print(f"within 1 %: {sum(each <= 0.01 for each in gaps)} of {len(rows)}")
    print(f"declared within 10 %: {sum(each <= 0.1 for each in excesses)} of {len(rows)}")
    print(f"seconds: median {statistics.median(seconds):.0f}, at most {max(seconds):.0f}")


if __name__ == "__main__":
    main()
