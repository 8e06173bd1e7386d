"""What each format adds to a derivation, and the C function beside `compiled`.

Run: python benchmarks/formats.py     (needs gcc, Pandoc, numba and openpyxl)

C is called for each point in a loop that gcc compiles with it. Times are the best of several.
"""

import ctypes
import subprocess
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import yieldline as yl
from yieldline.codegen.export.c_source import c_files
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.reports import appendices

POINTS = 10**6
CASES: dict[str, dict[str, Any]] = {
    "shear_plane_stress": {
        **{"rho": (0, 0.03), "f_y": (400, 600), "f_c": (20, 60), "sigma_n": (-9, 0)},
        **{"f_t": (0, 2), "nu": (0.5, 1), "phi": (0.55, 0.7)},
    },
    "strip_splitting": {
        **{"a": (50, 150), "H": (150, 700), "f_c": (20, 60), "f_t": (1, 4)},
        "phi": (0.55, 0.7),
    },
    "disk_cracked": {
        **{"sigma_x": (-9, 0), "sigma_y": (-9, 0), "rho_x": (0, 0.03), "rho_y": (0, 0.03)},
        **{"f_y": (400, 600), "f_c": (25, 35), "nu": (0.9, 1)},
    },
}


def seconds(call: Callable[[], object], turns: int = 1) -> float:
    times = []
    for _ in range(turns):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def c_over_compiled(name: str, folder: Path, inputs: dict[str, Any]) -> float:
    module, expected = import_module(f"yieldline.generated.{name}"), yl.compiled(name)(**inputs)
    values = [inputs.get(each, 1.0) for each in module._INPUTS]
    passed = (f"x[{n}][i]" if np.ndim(each) else repr(each) for n, each in enumerate(values))
    loop = f"for (int i = 0; i < {POINTS}; i++) out[i] = {name}_load({', '.join(passed)});"
    stem = folder / f"loop_{len([*folder.iterdir()])}"
    stem.with_suffix(".c").write_text(
        f'#include "{name}.c"\nvoid all(double *out, double **x) {{ {loop} }}\n'
    )
    flags = ["-O3", "-march=native", "-fno-math-errno", "-shared", "-fPIC"]
    flags += ["-fno-semantic-interposition"]
    subprocess.run(["gcc", *flags, f"{stem}.c", "-lm", "-o", f"{stem}.so"], check=True)
    arrays, out = [np.atleast_1d(each) for each in values], np.empty(POINTS)
    columns = (ctypes.c_void_p * len(arrays))(*(each.ctypes.data for each in arrays))
    ours = seconds(partial(ctypes.CDLL(f"{stem}.so").all, out.ctypes, columns), 5)
    assert np.allclose(out, expected, rtol=1e-9, atol=0)
    return ours / seconds(partial(yl.compiled(name), **inputs), 5)


def appendix(name: str, out: Path) -> None:
    order = appendices.place_order(out, TIME_LIMIT, True, kinds=appendices.KINDS)
    order = appendices.with_examples(order, [], with_literature=False)
    appendices.write_appendix([appendices.appendix_section(name, order)[0]], order, True, False)


def report(name: str, folder: Path) -> None:
    derivation, random = yl.derive(name), np.random.default_rng(0)
    inputs = {key: random.uniform(*ends, POINTS) for key, ends in CASES[name].items()}
    rows = {key: values[:10] for key, values in inputs.items()}
    # This leaves the derivation in the cache.
    appendix(name, folder / "a.tex")
    times = [
        *(seconds(partial(appendix, name, folder / f"a.{kind}")) for kind in ("docx", "html")),
        seconds(partial(yl.table, name, rows, folder / "a.xlsx", formulas=True, force=True)),
        seconds(partial(c_files, derivation)),
    ]
    for file, text in c_files(derivation).items():
        (folder / file).write_text(text, "utf-8")
    fixed = {key: 0.64 for key in ("phi", "nu") if key in inputs}
    ratios = (c_over_compiled(name, folder, each) for each in (inputs, inputs | fixed))
    print(f"| `{name}` | {' | '.join(f'{each:.1f}' for each in (*times, *ratios))} |", flush=True)


if __name__ == "__main__":
    print(
        "| Result | Word, s | Page, s | Workbook, s | C, s | C ÷ `compiled` | With φ and ν fixed |"
    )
    print("|---" * 7 + "|")
    for each in CASES:
        with TemporaryDirectory() as place:
            report(each, Path(place))
