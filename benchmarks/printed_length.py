"""The printed length of every result in the catalogue and the examples, beside the release's.

Run: python benchmarks/printed_length.py [NAME ...]

The length is the number of characters, other than spaces, that `yieldline derive` prints from the
line after MINIMUM or MAXIMUM up to the verification: every regime with its limits, its load and
its optimum, and every name that those use. Both versions derive the release's own declarations.
Results that the release lacks have no ratio. Needs git.
"""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from release import ROOT, unpack_release

_RESULT = re.compile(r"^(?:MINIMUM|MAXIMUM).*?\n(?= |\n)(.*?)^Verified against", re.M | re.S)


def targets(tree: Path) -> dict[str, str]:
    """Each result of a tree by its name, with what `derive` takes for it."""
    found = {path.stem: path.stem for path in sorted(tree.glob("generated/*.tex"))}
    return found | {f"examples/{p.name}": str(p) for p in sorted(tree.glob("examples/*.py"))}


def printed_length(tree: Path, target: str) -> int | None:
    """None for an example that declares nothing to derive."""
    command = [sys.executable, "-m", "yieldline", "derive", target]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, encoding="utf-8")
    result = _RESULT.search(done.stdout)
    return len(re.sub(r"\s", "", result[1])) if result else None


def main(names: list[str]) -> None:
    with TemporaryDirectory() as folder:
        release = unpack_release(Path(folder))
        old, pairs = targets(release), {}
        for name, target in targets(ROOT).items():
            if (name in names or not names) and (
                now := printed_length(ROOT, old.get(name, target))
            ):
                before = printed_length(release, old[name]) if name in old else None
                print(
                    f"{name:32} {now:5}" + (f" {before:5} {now / before:5.2f}" if before else ""),
                    flush=True,
                )
                pairs |= {name: (before, now)} if before else {}
    longest = sorted(pairs.values(), reverse=True)[:10]
    before, now = map(sum, zip(*longest, strict=True))
    print(f"Ten longest: {now / before:.2f} in all, {max(n / b for b, n in longest):.2f} at most.")
    print(
        "Longer than in the release:", [name for name, (b, n) in pairs.items() if n > b] or "none"
    )


if __name__ == "__main__":
    main(sys.argv[1:])
