"""Generated modules and their kernels, beside other ways to evaluate the same piecewise formula.

Run: python benchmarks/module_speed.py [NAME ...]     (needs numba, symengine and numexpr)

Everything runs on one thread, in one process, in turns. Each time is processor time, and the best
of several. Ours check their inputs, and the peers do not.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from importlib import import_module

import numexpr
import numpy as np
import symengine
import sympy as sp
from sympy.printing.lambdarepr import NumExprPrinter

import yieldline as yl

COUNT = 10**6
PHI = float(np.arctan(0.75))
# A pair is the range of an array. A number is the same for all points.
CASES = {
    "shear_plane_stress": {
        **{"rho": (0, 0.03), "f_y": (400, 600), "f_c": (20, 60), "sigma_n": (-45, 3)},
        **{"f_t": 2.0, "nu": 0.8, "phi": PHI},
    },
    "shear_plane_stress:defaults": {
        **{"rho": (0, 0.03), "f_y": (400, 600), "f_c": (20, 60), "f_t": (0, 2), "nu": (0.5, 1)},
    },
    "strip_splitting": {
        **{"a": (50, 150), "H": (150, 700), "f_c": (20, 60), "f_t": (1, 4), "phi": PHI},
    },
    "disk_cracked": {
        **{"sigma_x": (-45, 10), "sigma_y": (-45, 10), "rho_x": (0, 0.03), "rho_y": (0, 0.03)},
        **{"f_c": (20, 40), "f_y": 500.0, "nu": 1.0},
    },
    "punching": {
        **{"d_0": (100, 400), "D": (700, 3000), "h": (100, 300), "f_c": (20, 60), "f_t": (0, 1)},
    },
}


def spread(module, case: dict) -> dict:
    """Valid inputs in random order, with every regime that the ranges reach equally common."""
    random = np.random.default_rng(1)
    drawn = {n: random.uniform(*v, COUNT) if isinstance(v, tuple) else v for n, v in case.items()}
    regimes = module.solve_or_nan(**drawn)[0].regime
    reached = [np.flatnonzero(regimes == number) for number in np.unique(regimes[regimes > 0])]
    rows = np.concatenate([random.choice(each, -(-COUNT // len(reached))) for each in reached])
    rows = random.permutation(rows)[:COUNT]
    return {name: value[rows] if np.ndim(value) else value for name, value in drawn.items()}


def best_times(calls: dict[str, Callable], rounds: int, repeats: int = 1) -> dict[str, float]:
    best = dict.fromkeys(calls, np.inf)
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.process_time()
            for _ in range(repeats):
                call()
            best[name] = min(best[name], (time.process_time() - start) / repeats)
    return best


def jensen() -> sp.Piecewise:
    """His equations 5-52 to 5-59, which have no normal stress, for sin φ = 0.6."""
    rho, f_y, f_c, f_t, nu = sp.symbols("rho f_y f_c f_t nu")
    Phi, t = rho * f_y / f_c, f_t / f_c
    circle = sp.sqrt((Phi + nu * t) * (nu * (1 - 3 * t) - (Phi + nu * t)))
    return sp.Piecewise(
        (f_c * circle, Phi <= nu * (0.2 - 1.6 * t)),
        (f_c * (0.25 * nu + 0.75 * Phi), Phi <= 0.2 * nu),
        (f_c * sp.sqrt(Phi * (nu - Phi)), Phi <= 0.5 * nu),
        (0.5 * f_c * nu, True),
    )


def derived_formula(name: str) -> sp.Piecewise:
    result = yl.derive(name)
    plain = {quantity: sp.Symbol(quantity.name) for quantity in result.inputs}
    # The peers are spared the case in which there is no load.
    return sp.Piecewise(*(c for c in result.value.xreplace(plain).args if c.expr != -sp.oo))


def peers(name: str, inputs: dict) -> dict[str, Callable]:
    """Each takes the inputs in order. SymEngine and numexpr have the fixed ones built in."""
    formula = jensen() if name == "shear_plane_stress:defaults" else derived_formula(name)
    symbols = [sp.Symbol(each) for each in inputs]
    fixed = {sp.Symbol(n): sp.Float(v) for n, v in inputs.items() if not np.ndim(v)}
    folded = sp.Piecewise(*formula.xreplace(fixed).args, (0, True))
    arrays = {n: v for n, v in inputs.items() if np.ndim(v)}
    machine = symengine.Lambdify([*map(sp.Symbol, arrays)], [folded], backend="llvm", cse=True)
    text = Numexpr().doprint(folded)
    table = np.stack([*arrays.values()], axis=1)
    return {
        "lambdify": sp.lambdify(symbols, formula, "numpy"),
        "lambdify with cse": sp.lambdify(symbols, formula, "numpy", cse=True),
        "SymEngine LLVM": lambda *_: machine(table).ravel(),
        "numexpr": lambda *_: numexpr.evaluate(text, arrays),
    }


class Numexpr(NumExprPrinter):
    """SymPy's printer lacks these."""

    def doprint(self, expr):
        return self._print(expr)

    def _print_And(self, expr):
        return f"({' & '.join(f'({self._print(arg)})' for arg in expr.args)})"

    def _print_Or(self, expr):
        return f"({' | '.join(f'({self._print(arg)})' for arg in expr.args)})"


def scaling(load: Callable, inputs: dict) -> str:
    many = {name: np.tile(value, 10) if np.ndim(value) else value for name, value in inputs.items()}
    times = best_times({"few": partial(load, **inputs), "many": partial(load, **many)}, 3)
    tracemalloc.start()
    out = load(**many)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (
        f"{times['many'] / times['few']:.1f} times the time, peak {peak / out.nbytes:.2f} outputs"
    )


def report(name: str) -> None:
    module = import_module(f"yieldline.generated.{name.partition(':')[0]}")
    inputs, kernel = spread(module, CASES[name]), yl.compiled(module)
    one = {key: float(np.ravel(value)[0]) for key, value in inputs.items()}
    first, *others = (value for value in inputs.values() if np.ndim(value))
    calls = {"load": partial(module.load, **inputs)}
    single = {"load": partial(module.load, **one)}
    calls["compiled"] = partial(kernel, **inputs)
    # The peers cannot iterate.
    if has_peers := hasattr(module, "_least_of_numbers"):
        theirs = peers(name, inputs)
        calls |= {key: partial(function, *inputs.values()) for key, function in theirs.items()}
        single |= {key: partial(f, *one.values()) for key, f in theirs.items() if "lamb" in key}
    expected = module.load(**inputs)
    for key, call in calls.items():
        assert np.allclose(call(), expected, rtol=1e-7, atol=1e-7), key
    calls["adding the arrays"] = lambda: sum(others, first)
    times, each = best_times(calls, 9), best_times(single, 9, 300)
    print(f"\n{name}: {len(np.unique(module.solve(**inputs).regime))} regimes")
    for key, seconds in times.items():
        print(
            f"  {key:20}{1e3 * seconds:8.1f} ms"
            + (f"{1e6 * each[key]:9.1f} µs for one" if key in each else "")
        )
    ratios = {"load ÷ adding": times["load"] / times["adding the arrays"]}
    if has_peers:
        ratios = {
            "better lambdify ÷ load": min(times[key] for key in [*single][1:]) / times["load"],
            "the same, one point": min([*each.values()][1:]) / each["load"],
            "SymEngine ÷ compiled": times["SymEngine LLVM"] / times["compiled"],
            "numexpr ÷ compiled": times["numexpr"] / times["compiled"],
            "compiled ÷ adding": times["compiled"] / times["adding the arrays"],
        }
    for key, ratio in ratios.items():
        print(f"  {key:24}{ratio:6.1f}")
    for key, load in {"load": module.load, "compiled": kernel}.items():
        print(f"  {key} at ten times the points: {scaling(load, inputs)}", flush=True)


if __name__ == "__main__":
    numexpr.set_num_threads(1)
    with np.errstate(all="ignore"):
        for name in sys.argv[1:] or CASES:
            report(name)
