"""The quick search and the kernels of modules that iterate, where minima compete."""

import functools
import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.ndimage import minimum_filter
from scipy.optimize import minimize

import yieldline as yl
from yieldline.codegen.python.iteration_lanes import WIDTH, root_lanes
from yieldline.codegen.python.tape import Tape, UntraceableError, derivatives, replayed
from yieldline.derivations.minimiser.iteration import _least_point
from yieldline.formulas import iterating
from yieldline.formulas.machine_code import machine_code
from yieldline.generated import (
    punching,
    punching_parabolic,
    slab_corner_levers,
    slope_spiral,
    truncated_wedge,
)
from yieldline.pipeline.running import module_of

# The stretch of a bar, in SymPy or in NumPy, and the range of each variable. As r goes from 0 to 1,
# the lowest of several minima changes.
STRETCHES = {
    "ripples": (lambda f, r, x: 2 + f.sin(7 * x) + (x - 6 * r) ** 2 / 4, [6]),
    "crate": (
        lambda f, r, x, y: 4 + f.cos(4 * x) + f.cos(5 * y) / 2 + (x - 3 * r) ** 2 / 3 + x * y / 9,
        [3, 2],
    ),
    # A narrow dip, a wide one, and a side of the box.
    "needle": (
        lambda f, r, x, y: (
            3
            + (y - x) ** 2
            + x * f.cos(x) / 4
            - 2 * r * f.exp(-900 * (x - 1) ** 2 - 4 * (y - 1) ** 2)
        ),
        [5, 3],
    ),
    "three": (
        lambda f, r, x, y, z: (
            5 + x * f.cos(3 * x) / 2 + (y - r * x) ** 2 + z * (z + 2 * y - x) + r * x
        ),
        [4, 1, 1],
    ),
}


@functools.cache
def own_module(name):
    stretch, highs = STRETCHES[name]
    T, P = yl.force("T", "yield force"), yl.force("P", "load")
    r = yl.ratio("r", "shape of the linkage", between=(0, 1))
    unknowns = [yl.ratio(x, "setting", between=(0, h)) for x, h in zip("xyz", highs, strict=False)]
    bar = yl.Bar(yield_force=T, stretch=stretch(sp, r, *unknowns))
    return module_of(
        yl.derive(yl.Mechanism(bar, load=yl.Force(P, moves=1), minimise_over=unknowns))
    )


def least_by_brute_force(name, r):
    """Polish every pit of a fine grid. Also how many pits there are."""
    stretch, highs = STRETCHES[name]
    steps = {1: 3001, 2: 401, 3: 41}[len(highs)]
    grid = np.array(np.meshgrid(*(np.linspace(0, high, steps) for high in highs), indexing="ij"))
    values = stretch(np, r, *grid)
    pits = grid[:, values == minimum_filter(values, 3, mode="nearest")].T
    options = {"bounds": [(0, high) for high in highs], "jac": "3-point", "tol": 1e-14}
    return min(minimize(lambda x: stretch(np, r, *x), p, **options).fun for p in pits), len(pits)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", STRETCHES)
def test_the_lowest_of_several_minima_is_found(name):
    module, r = own_module(name), np.linspace(0, 1, 21)
    expected, pits = np.array([least_by_brute_force(name, each) for each in r]).T
    assert pits.max() > 1
    assert module.load(T=3, r=r) == pytest.approx(3 * expected, rel=1e-8)
    assert yl.compiled(module)(T=3, r=r) == pytest.approx(3 * expected, rel=1e-8)


@pytest.mark.parametrize("nearness", [1e-6, 1e-8, 1e-10, 3e-11])
def test_a_minimum_beside_a_pole_is_not_lost_with_a_start_that_is_given_up(nearness):
    """a²/x + x is least at x = a, which no scan sees. The rest has a higher dip at x = 0.7."""
    dip = np.polynomial.Polynomial([0.49 + nearness, -1.4, 1])
    rest = np.polynomial.Polynomial([0, 1, 10]) * dip
    rest /= rest.deriv()(0)

    def value(x, a):
        return 1e-4 + a * a / x + rest(x)

    def slopes(_, x, a):
        return [-a * a / x**2 + rest.deriv()(x)]

    box = [(0, np.inf)]
    found = _least_point(value, lambda x, _: [x], box, [nearness], True, slopes, [[]], False)
    assert found[0] == pytest.approx(value(nearness, nearness), rel=1e-8, abs=0)


def spread(count, **ranges):
    """Seeded inputs, of which a tenth lie at an end of their range and a tenth close to one."""
    random = np.random.default_rng(0)
    shares = random.uniform(size=(len(ranges), count))
    kind, near = random.uniform(size=shares.shape), 10 ** random.uniform(-9, -1, shares.shape)
    shares = np.where(kind < 0.2, np.abs(shares.round() - near * (kind < 0.1)), shares)
    ends = np.array([*ranges.values()])
    return dict(
        zip(ranges, np.minimum(ends[:, :1] + shares * np.diff(ends), ends[:, 1:]), strict=True)
    )


WHOLE_RANGES = [
    (slab_corner_levers, {"a": (0.1, 9000), "m": (1, 2), "m_neg": (0, 3)}),
    (slope_spiral, {"beta": (np.pi / 2, np.pi), "phi": (0, 89 * np.pi / 180), "c": (1e-3, 1e6)}),
    (
        truncated_wedge,
        {"alpha": (0, 1.57), "beta": (-1.57, 1.57), "f_t": (0, 30), "f_c": (30, 30)}
        | {"h_w": (0.1, 500), "b_w": (0.1, 500)},
    ),
]


@pytest.mark.exhaustive
@pytest.mark.parametrize(("module", "ranges"), WHOLE_RANGES)
def test_the_quick_search_agrees_with_the_thorough_one(module, ranges, monkeypatch):
    inputs = spread(500, **ranges)
    quick, compiled = module.load(**inputs), yl.compiled(module)(**inputs)
    # Every row then gets the patient search, and the search of the whole box where there is one.
    monkeypatch.setattr(module, "_is_doubtful", lambda best, _: np.ones(best.shape[1], dtype=bool))
    thorough = module.load(**inputs)
    assert quick == pytest.approx(thorough, rel=1e-8, abs=0)
    assert compiled == pytest.approx(thorough, rel=1e-8, abs=0)


def test_the_kernels_of_a_search_give_the_loads_of_the_module():
    inputs = spread(200, **WHOLE_RANGES[0][1])
    expected = slab_corner_levers.load(**inputs)
    assert yl.compiled(slab_corner_levers)(**inputs) == pytest.approx(expected, rel=1e-12, abs=0)


PLUGS = {"d_0": (1e-3, 400), "D": (900, 5000), "h": (50, 300), "f_c": (20, 60), "f_t": (0, 2)}


@pytest.mark.parametrize(
    "module", [punching, pytest.param(punching_parabolic, marks=pytest.mark.exhaustive)]
)
def test_the_kernels_of_roots_give_the_loads_and_the_errors_of_the_module(module):
    load, inputs = pickle.loads(pickle.dumps(yl.compiled(module))), spread(3000, **PLUGS)
    inputs["f_t"] += 0.01 * (module is punching_parabolic)
    assert load(**inputs) == pytest.approx(module.load(**inputs), rel=1e-9)
    one = {name: column[0] for name, column in inputs.items()}
    assert load(**one) == pytest.approx(module.load(**one), rel=1e-9)
    with pytest.raises(ValueError, match=r"h must be greater than 0 \(got h = -1 at index 1\)"):
        load(**one | {"h": [100, -1]})


@pytest.mark.parametrize("names", [("exp", "expm1"), ("sin", "cos"), ("tan", "log")])
def test_elementary_functions_in_a_kernel_are_right_to_a_few_roundings(names):
    lanes = root_lanes(lambda x: [getattr(np, name)(x) for name in names], 0)
    kernel = machine_code(lanes.source, "kernel", iterating._KERNEL, {"contract"})
    sizes = [0, 5e-324, 1e-200, 1e-9, 1, np.pi / 2, np.pi, 709.7, 710, 745, 1e5, np.inf, np.nan]
    sizes = np.concatenate([sizes, np.geomspace(1e-3, 700, 4 * WIDTH - len(sizes))])
    for x in np.concatenate([sizes, -sizes]).reshape(-1, WIDTH):
        table = np.concatenate([x, np.zeros(2 * WIDTH)])
        kernel(table, table)
        with np.errstate(all="ignore"):
            expected = np.concatenate([getattr(np, name)(x) for name in names])
        assert table[WIDTH:] == pytest.approx(expected, rel=2e-15, abs=1e-322, nan_ok=True)


@pytest.mark.parametrize(
    "name",
    [
        "sqrt",
        "exp",
        "expm1",
        "log",
        "sin",
        "cos",
        "tan",
        "sinh",
        "cosh",
        "tanh",
        "arcsin",
        "arccos",
        "arctan",
        "arcsinh",
        "arccosh",
        "arctanh",
    ],
)
def test_the_derivatives_of_a_tape(name):
    def formula(function, x):
        return function(x * x / 2 + (name == "arccosh")) ** 3 / x**1.5 - x**x

    (x,) = Tape().arguments(1, varies=True)
    slopes = derivatives([formula(getattr(np, name), x)], x)
    expected = mpmath.diff(lambda x: formula(getattr(mpmath, name.replace("arc", "a")), x), 0.7)
    assert replayed(slopes, {x.number: 0.7}, {}) == pytest.approx([float(expected)], rel=1e-12)


def test_a_tape_refuses_a_branch_and_the_module_then_does_that_work():
    def equation(x, a):
        return (x * x / a - 1, 2 * x / a) if np.all(a > 0) else (x, 1)

    with pytest.raises(UntraceableError):
        root_lanes(equation, 1)
    zero_between = iterating.with_kernels(punching.load).__globals__["_zero_between"]
    assert zero_between(equation, 1, 5, np.array([4.0, 9.0])) == pytest.approx([2, 3])
