"""Generated modules on many rows, with other libraries' arrays, compiled, and with evidence."""

import ast
import inspect
import pickle
import runpy
import subprocess
import sys
import tracemalloc
from contextlib import suppress
from importlib import import_module

import numpy as np
import pandas as pd
import pint
import pytest
import sympy as sp
import xarray as xr
from scipy.stats import norm
from support import CLOSED_FORMS, EVERY_MECHANISM, ROOT, verified_points

import yieldline as yl
from yieldline.codegen.python.kernel import kernel_source
from yieldline.codegen.python.recovering import recover_program
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.language.fingerprint import fingerprint
from yieldline.derivations.minimiser.result import regime_at
from yieldline.generated import disk_cracked, punching
from yieldline.generated import shear_plane_stress as shear
from yieldline.pipeline import outputs
from yieldline.pipeline.running import module_of

STEEL = {"f_y": 500, "f_c": 30}
LOADS = [shear.load, yl.compiled(shear), yl.compiled(shear, threads=2)]


def jensen(rho):
    """His 5-31 to 5-33 for f_t = 0 and tan φ = 3/4, with the strengths above."""
    degree = np.minimum(np.asarray(rho, dtype=float) * 500 / 30, 0.5)
    return 30 * np.sqrt(degree * (1 - degree))


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize(
    "rho",
    [
        np.linspace(0, 0.05, 250_001),
        np.linspace(0, 0.05, 90_000).reshape(300, 300).T,
        np.linspace(0, 0.05, 70_000, dtype=np.float32)[::-1],
        [0, 1],
        (0.01,),
        np.float64(0.01),
        np.array(0.01),
        np.zeros((0, 3)),
        pd.Series([0.01, 0.02], index=["units", "b"]),
        pd.Series([0.01, 0.02], dtype="Float64"),
        xr.DataArray([0.01, 0.02], dims="member", attrs={"units": "1"}),
    ],
    ids=lambda rho: type(rho).__name__,
)
def test_any_kind_of_array(load, rho):
    found = load(rho=rho, **STEEL)
    assert type(found) is (np.ndarray if np.ndim(rho) else float)
    np.testing.assert_allclose(found, jensen(rho), rtol=1e-12, strict=True)


@pytest.mark.parametrize("load", LOADS)
def test_labels_are_respected(load):
    rho, f_y = xr.DataArray([0.01, 0.02], dims="rho"), xr.DataArray([250, 500], dims="steel")
    assert load(rho=rho, f_y=f_y, f_c=30) == pytest.approx(jensen([[0.005, 0.01], [0.01, 0.02]]))
    with pytest.raises(ValueError, match="labels of rho differ"):
        load(rho=pd.Series([0.01, 0.02], index=[1, 0]), f_y=pd.Series([250, 500]), f_c=30)
    with pytest.raises(ValueError, match="f_y must be finite"):
        load(rho=0.01, f_y=pd.Series([500, None], dtype="Float64"), f_c=30)


@pytest.mark.parametrize("load", LOADS[:2])
def test_units_are_never_stripped(load):
    one, many = pint.Quantity(30, "MPa"), pint.Quantity(np.array([30.0]), "MPa")
    percent = pd.Series([pint.Quantity(1, "percent")], dtype=object)
    for f_c in (one, many, [one], [many], xr.DataArray(many), percent):
        with pytest.raises(ValueError, match=r"f_c must be a real number.*without units"):
            load(rho=[0.01], f_y=500, f_c=f_c)


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize(
    ("name", "value", "words"),
    [("f_y", np.inf, "finite"), ("rho", -1, "at least 0"), ("sigma_n", 9, "dead load alone")],
)
def test_a_fault_far_down_is_found_at_its_index(load, name, value, words):
    inputs = {"rho": 0.01, "sigma_n": 0, **STEEL}
    inputs[name] = np.full(250_000, float(inputs[name]))
    inputs[name][240_000] = value
    with pytest.raises(ValueError, match=f"{words}.* at index 240000"):
        load(**inputs)


@pytest.mark.parametrize("load", LOADS[:2])
@pytest.mark.parametrize("rho", [0.01, [0.01], []])
@pytest.mark.parametrize("bad", [{"phi": 37}, {"b": np.inf}, {"nu": True}, {"f_y": 10**400}])
def test_a_fault_in_a_single_number(load, rho, bad):
    with pytest.raises(ValueError, match=f"{next(iter(bad))} must be"):
        load(**{"rho": rho, **STEEL, **bad})


def test_invalid_rows_can_give_nan_and_a_reason():
    rho, sigma_n = [0.01, -1, np.nan, 0.01], [0, 0, 0, 9]
    found, reasons = shear.solve_or_nan(rho=rho, sigma_n=sigma_n, **STEEL)
    np.testing.assert_allclose(found.load, [jensen(0.01), *[np.nan] * 3])
    assert (found.regime.tolist(), np.isnan(found.alpha).sum()) == ([1, 0, 0, 0], 3)
    assert [reason[:22] for reason in reasons] == [
        *("", "rho must be at least 0", "rho must be finite.", "The body fails under i")
    ]
    found, reason = punching.solve_or_nan(d_0=100, D=110, h=100, f_c=30)
    assert np.isnan(found.load)
    assert reason.startswith("The inputs must meet D >=")
    found, reasons = disk_cracked.solve_or_nan(
        sigma_x=[0, 9], sigma_y=0, rho_x=0.006, rho_y=0.006, **STEEL
    )
    assert (found.load[0], "outside the yield surface" in reasons[1]) == (pytest.approx(3), True)


@pytest.mark.parametrize("load", LOADS[:2])
def test_no_input_is_copied_whole(load):
    rho, f_y = np.full((2000, 1000), 0.01, dtype=np.float32), np.full(1000, 500)
    load(rho=rho[:1], f_y=f_y, f_c=30)
    tracemalloc.start()
    found = load(rho=rho, f_y=f_y, f_c=30)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * found.nbytes


@pytest.mark.parametrize("load", LOADS)
def test_functions_pickle(load):
    assert pickle.loads(pickle.dumps(load))(rho=[0.01], **STEEL) == pytest.approx(jensen([0.01]))


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_numbers_arrays_and_the_kernel_agree(name, derived):
    """The kernel's source runs as plain Python here, since compiling each takes a second."""
    module = import_module(f"yieldline.generated.{name}")
    points = verified_points(derived(name))
    columns = {s.name: np.array([point[s] for point in points]) for s in points[0]}
    expected = module.solve_or_nan(**columns)[0].load
    inputs = {name: columns.get(name, 1.0) for name in module._INPUTS}
    exec(kernel_source(recover_program(module), columns), namespace := {})
    with np.errstate(all="ignore"):
        namespace["kernel"](found := np.empty(len(points)), *inputs.values())
    # It may leave a row to the module, but it may give no load that the module does not.
    settled = ~np.isnan(found)
    assert settled.sum() > 0.6 * np.isfinite(expected).sum()
    assert found[settled] == pytest.approx(
        expected[settled], rel=1e-9, abs=1e-7 * np.nanmin(np.abs(expected)) + 1e-14
    )
    for row in np.flatnonzero(np.isfinite(expected)):
        one = module.load(**{name: column[row] for name, column in columns.items()})
        assert one == pytest.approx(expected[row], rel=1e-13, abs=0)


def test_a_lower_bound_compiles():
    load = yl.compiled(disk_cracked)
    inputs = {"sigma_y": 0, "rho_x": 0.006, "rho_y": 0.006, **STEEL}
    assert load(sigma_x=[0, 2], **inputs) == pytest.approx([3, np.sqrt(3)])
    with pytest.raises(ValueError, match="outside the yield surface"):
        load(sigma_x=[0, 9], **inputs)


@pytest.mark.exhaustive
def test_a_kernel_is_compiled_once_for_all_processes(tmp_path, monkeypatch):
    monkeypatch.setenv("YIELDLINE_CACHE", str(tmp_path))
    monkeypatch.setenv("NUMBA_DEBUG_CACHE", "1")
    code = "import yieldline; print(yieldline.compiled('compression_test')(f_c=[30]))"
    first, second = (subprocess.check_output([sys.executable, "-c", code], text=True) for _ in "12")
    assert ("data saved" in first, "data loaded" in second, "saved" in second) == (
        True,
        True,
        False,
    )
    assert second.endswith("[30.]\n")


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_the_emitted_tests_pass_and_would_notice_a_wrong_load(name, derived, tmp_path):
    ((path, text),) = outputs.test_file(derived(name), tmp_path, name).items()
    path.write_text(text, encoding="utf-8")
    (tmp_path / f"{name}.py").write_bytes((ROOT / "generated" / f"{name}.py").read_bytes())
    emitted = runpy.run_path(str(path))
    assert len(emitted["REFERENCES"]) >= 8
    emitted["test_the_module_is_from_the_same_declaration"]()
    emitted["test_all_loads_at_once"]()
    *inputs, load = emitted["REFERENCES"][0]
    emitted["test_one_load"]([*inputs, load])
    with pytest.raises(AssertionError):
        emitted["test_one_load"]([*inputs, load * 1.00001])


def test_the_fingerprint_follows_what_is_declared():
    def tie(stretch=2, **limits):
        bar = yl.Bar(yield_force=yl.force("T", "", **limits), stretch=stretch)
        return fingerprint(yl.Mechanism(bar, load=yl.Force(yl.force("P", ""), moves=1)))

    assert tie() == tie()
    assert len({tie(), tie(3), tie(at_most=5), tie(default=1)}) == 4


@pytest.mark.exhaustive
def test_a_study_larger_than_its_cluster_runs_on_dask():
    from distributed import Client

    study = runpy.run_path(str(ROOT / "examples" / "reliability.py"))
    samples = 30_000_000
    # The two inputs and the loads would take 720 MB.
    with Client(n_workers=1, threads_per_worker=1, memory_limit="500MB", dashboard_address=None):
        found = study["chance_of_failure"](samples)
    # Ingerslev's load is proportional to m, so the margin is lognormal too.
    capacity = 24 * 20 / (4 * (np.sqrt(3 + (4 / 6) ** 2) - 4 / 6)) ** 2
    exact = norm.cdf(np.log(10 / capacity) / np.hypot(0.10, 0.25))
    assert found == pytest.approx(exact, abs=4 * np.sqrt(exact / samples))


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_the_plain_formulas_come_first_and_give_the_load(name, derived):
    module = import_module(f"yieldline.generated.{name}")
    source = inspect.getsource(module)
    first = next(node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef))
    assert first.name == "_formulas"
    assert source.index("def _regimes") < source.index("# The shared runtime begins here.")
    agreeing = []
    for point in verified_points(derived(name))[:16]:
        arrays = {symbol: np.float64(value) for symbol, value in point.items()}
        found, minimum = derived(name).at(arrays), derived(name).minimum
        if found.regime >= 0 and found.value > 0:
            groups = {g: on_arrays(each, arrays) for g, each in minimum.problem.groups.items()}
            _, _, known = regime_at(minimum.regimes[int(found.regime)], arrays | groups)
            values = {symbol.name: float(value) for symbol, value in known.items()}
            values["_regime"] = int(found.regime) + 1
            given = {
                n: values.get(n, np.nan) for n in inspect.signature(module._formulas).parameters
            }
            with suppress(ArithmeticError, ValueError):
                load = module._formulas(**given).get(int(found.regime) + 1)
                agreeing += [] if load is None else [load == pytest.approx(found.value, rel=1e-6)]
    # On a limit, or where a formula is 0/0, the module has other ways.
    assert sum(agreeing) >= max(0.9 * len(agreeing), 1)


def test_a_rewritten_formula_says_so():
    source = inspect.getsource(import_module("yieldline.generated.beam_shear")._formulas)
    assert "# Rewritten against rounding, from:" in source
    assert "sqrt(a**2 + h**2) - a" in " ".join(source.replace("#", "").split())


def test_symbols_named_as_functions_of_math_leave_those_alone():
    root, sine, least = (yl.ratio(name, "a size") for name in ("sqrt", "sin", "min"))
    bar = yl.Bar(yield_force=sp.sqrt(root) * (2 + sp.sin(sine)) * least, stretch=1)
    tie = yl.Mechanism(bar, load=yl.Force(yl.ratio("P", "load"), moves=1))
    module = module_of(yl.derive(tie, time_limit=None))
    assert module._formulas(sqrt=4, sin=np.pi / 2, min=5) == {1: pytest.approx(30)}


@pytest.fixture
def planning(monkeypatch):
    """Gives a module that makes a plan for any array, with blocks of seven rows."""

    def planning(module):
        monkeypatch.setattr(module, "_WORTH_A_PLAN", 1)
        monkeypatch.setattr(module, "_BLOCK", 7)
        return module

    return planning


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_a_plan_changes_no_load(name, derived, planning):
    """`solve` makes no plan. Narrow arrays and single numbers let a plan leave out the most."""
    module = planning(import_module(f"yieldline.generated.{name}"))
    points = verified_points(derived(name))
    columns = {s.name: np.array([point[s] for point in points]) for s in points[0]}
    random, compared = np.random.default_rng(0), 0
    defaults = module.load.__kwdefaults__ or {}
    trials = [columns, {n: v for n, v in columns.items() if n not in defaults}]
    for row in random.choice(len(points), 8):
        spread = 10 ** random.uniform(-6, 0) * random.uniform(-1, 1, (len(columns), 20))
        near = {n: v[row] * (1 + s) for (n, v), s in zip(columns.items(), spread, strict=True)}
        trials.append({n: v if random.random() < 0.6 else columns[n][row] for n, v in near.items()})
    for inputs in trials:
        expected = np.asarray(module.solve_or_nan(**inputs)[0].load)
        if expected.ndim and (valid := np.isfinite(expected)).any():
            rows = {n: v[valid] if v.ndim else v for n, v in inputs.items()}
            np.testing.assert_array_equal(module.load(**rows), expected[valid])
            compared += valid.sum()
        if np.isnan(expected).any():
            with pytest.raises(ValueError, match=r"\w"):
                module.load(**inputs)
    assert compared


def test_a_plan_leaves_out_what_the_defaults_rule_out(planning, monkeypatch):
    """Without a normal stress, Jensen has four regimes, and no block needs the usual way."""
    or_nan, masked = shear._or_nan, []
    monkeypatch.setattr(shear, "_or_nan", lambda *a, out: masked.append(or_nan(*a, out)))
    monkeypatch.setattr(shear, "_fill", None)
    # With f_t = 0.05 f_c and ν = 0.8, his limits are at Φ = 0.096, 0.16 and 0.4.
    found = planning(shear).load(rho=[0.02, 0.12, 0.2, 0.5], f_y=30, f_c=30, f_t=1.5, nu=0.8)
    assert found / 30 == pytest.approx([np.sqrt(0.06 * 0.62), 0.29, np.sqrt(0.12), 0.4])
    assert len(masked) == 4


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"f_y": [500] * 9 + [np.nan]}, "f_y must be finite.* at index 9"),
        ({"f_t": [1] * 9 + [8]}, "must meet f_t <=.* at index 9"),
        ({"sigma_n": [0] * 9 + [-36]}, "dead load alone.* at index 9"),
        ({"sigma_n": [-50] * 10}, "dead load alone.* at index 0"),
        ({"nu": 2}, "nu must be"),
    ],
)
def test_a_plan_refuses_what_the_module_refuses(bad, words, planning):
    with pytest.raises(ValueError, match=words):
        planning(shear).load(**{"rho": np.full(10, 0.01), **STEEL, **bad})
