"""Derive seeded random declarations, write every output, and judge each result again.

python benchmarks/random_declarations.py --count 300

A result is wrong if the second opinion objects when it is asked again, with three other seeds and
twice the effort. The time of the second opinion is processor time, with that to emit the module.
"""

import argparse
import statistics
import tempfile
import time
import traceback
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import scipy.optimize  # noqa: F401  (Loading it is no part of the second opinion.)
from declarations import declaration, family

from yieldline import DerivationError, InputError
from yieldline.codegen.text.terminal import terminal_text
from yieldline.derivations.derivation import derive
from yieldline.derivations.errors import FaultWarning
from yieldline.pipeline.outputs import output_files
from yieldline.pipeline.review import review
from yieldline.storage.declarations import load_declaration


@dataclass
class Outcome:
    seed: int
    verdict: str = "refused"
    words: str = ""
    deriving: float = 0.0
    reviewing: float = 0.0


def tried(seed: int, rounds: int = 3) -> Outcome:
    outcome = Outcome(seed)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("error", FaultWarning)
        warnings.simplefilter("error", RuntimeWarning)
        path = Path(folder) / "declaration.py"
        path.write_text(declaration(seed), encoding="utf-8")
        try:
            found, start = load_declaration(path), time.perf_counter()
            result = derive(found.declaration, found.name, 60)
            outcome.deriving, start = time.perf_counter() - start, time.process_time()
            outcome.verdict = "stopped by the second opinion"
            result = review(result, found.declaration)
            outcome.reviewing, outcome.verdict = time.process_time() - start, "traceback"
            terminal_text(result)
            output_files(result, Path(folder), found.name)
            outcome.verdict = "wrong"
            for other in range(1, rounds + 1):
                review(result, found.declaration, other, effort=2)
            outcome.verdict = result.kind if result.opinion.confirmed else "derived, unconfirmed"
        except (InputError, DerivationError) as error:
            outcome.words = str(error)
        except Exception:
            outcome.verdict, outcome.words = "traceback", traceback.format_exc()
    return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--processes", type=int, default=2)
    parser.add_argument("seeds", type=int, nargs="*", help="These instead.")
    given = parser.parse_args()
    seeds, outcomes = given.seeds or range(given.first, given.first + given.count), []
    with ProcessPoolExecutor(given.processes, get_context("spawn")) as pool:
        for each in pool.map(tried, seeds):
            outcomes.append(each)
            times = f"{each.deriving:.1f} + {each.reviewing:.1f} s"
            print(each.seed, family(each.seed), each.verdict, times, each.words, flush=True)
    for verdict, count in Counter(each.verdict for each in outcomes).most_common():
        print(f"{verdict}: {count} of {len(outcomes)}")
    derived = [each for each in outcomes if each.reviewing]
    for step in ("deriving", "reviewing") if derived else ():
        times = [getattr(each, step) for each in derived]
        print(f"{step}: median {statistics.median(times):.2f} s, at most {max(times):.1f} s")


if __name__ == "__main__":
    main()
