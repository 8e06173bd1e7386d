"""The time of every derivation and the printed length of its result, beside the release's.

Run: python benchmarks/beside_release.py [NAME ...]     (needs git and Linux)

Each version runs `yieldline derive` on the release's own declarations, in turns: the catalogue and
the examples. Each run is a new process with an empty cache, and both versions have their bytecode.
What the release lacks has no ratio.

The time is that of the processor, in all processes of the run. The memory is the peak of their sum,
with pages that they share counted once (PSS). The length is the number of characters, other than
spaces, from the line after MINIMUM or MAXIMUM up to the verification: every regime with its limits,
its load and its optimum, and every name that those use.
"""

import compileall
import os
import re
import resource
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory, TemporaryFile

import psutil
from release import ROOT, unpack_release

_RESULT = re.compile(r"^(?:MINIMUM|MAXIMUM).*?\n(?= |\n)(.*?)^Verified against", re.M | re.S)
_FOLDERS = ("yieldline", "codegen", "derivations", "generated", "mechanisms", "examples")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    length: int


def targets(tree: Path) -> dict[str, str]:
    """Each result of a tree by its name, with what `derive` takes for it."""
    found = {path.stem: path.stem for path in sorted(tree.glob("generated/*.tex"))}
    return found | {f"examples/{p.name}": str(p) for p in sorted(tree.glob("examples/*.py"))}


def _children_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def run(tree: Path, target: str) -> Run | None:
    """None for an example that declares nothing to derive."""
    before, peak = _children_seconds(), 0
    with TemporaryDirectory() as cache, TemporaryFile() as output:
        settings = {"PYTHONPATH": str(tree), "YIELDLINE_CACHE": cache, "COLUMNS": "100"}
        process = psutil.Popen(
            [sys.executable, "-m", "yieldline", "derive", target],
            cwd=tree,
            env=os.environ | settings,
            stdout=output,
            stderr=subprocess.DEVNULL,
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                family = (process, *process.children())
                peak = max(peak, sum(each.memory_full_info().pss for each in family))
            time.sleep(0.25)
        output.seek(0)
        result = _RESULT.search(output.read().decode())
    seconds = _children_seconds() - before
    return Run(seconds, peak / 2**20, len(re.sub(r"\s", "", result[1]))) if result else None


def _installed(folder: Path) -> tuple[Path, Path]:
    """Copies of this tree and the release's, compiled as pip would leave them."""
    ours, release = folder / "ours", unpack_release(folder / "release")
    for name in _FOLDERS:
        shutil.copytree(ROOT / name, ours / name, symlinks=True)
    for tree in (ours, release):
        for name in _FOLDERS:
            compileall.compile_dir(tree / name, quiet=2)
    return ours, release


def main(names: list[str]) -> None:
    pairs: dict[str, tuple[Run, Run]] = {}
    print(f"{'':32} seconds    MB length | release's seconds, ÷ ours | its length, ours ÷ that")
    with TemporaryDirectory() as folder:
        ours, release = _installed(Path(folder))
        old = targets(release)
        for name, target in targets(ours).items():
            if (names and name not in names) or not (now := run(ours, old.get(name, target))):
                continue
            line = f"{name:32} {now.seconds:7.1f} {now.megabytes:5.0f} {now.length:6}"
            if then := name in old and run(release, old[name]):
                pairs[name] = (then, now)
                line += f" | {then.seconds:5.1f} {then.seconds / now.seconds:5.2f}"
                line += f" | {then.length:5} {now.length / then.length:5.2f}"
            print(line, flush=True)
    speed = geometric_mean(then.seconds / now.seconds for then, now in pairs.values())
    print(f"{speed:.2f} times as fast in the geometric mean of {len(pairs)}.")
    longest = sorted(((then.length, now.length) for then, now in pairs.values()), reverse=True)[:10]
    before, after = map(sum, zip(*longest, strict=True))
    print(f"The ten longest are {1 - after / before:.0%} shorter in all.")
    print("Longer:", [name for name, (a, b) in pairs.items() if b.length > a.length] or "none")


if __name__ == "__main__":
    main(sys.argv[1:])
