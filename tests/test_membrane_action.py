"""Slabs that have deflected, against closed forms by hand and sums over thin slices."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar
from support import ROOT, load_of, solved

import yieldline as yl
from yieldline.derivations.bodies.slabs import membrane
from yieldline.generated import (
    slab_membrane_circular,
    slab_membrane_restrained,
    slab_membrane_square,
    strip_arching,
)

a, b, h = (yl.length(name, "size", typical=n) for name, n in (("a", 6), ("b", 4), ("h", 0.2)))
delta = yl.length("delta", "deflection", at_least=0, typical=0.1)
f_c, p = yl.stress("f_c", "strength", typical=30), yl.stress("p", "load")
T = yl.quantity("T", "yield force", force=1, length=-1, typical=0.3)
x = yl.length("x", "place of a corner", between=(0, a / 2))
PLAIN = yl.Section(depth=h, concrete=f_c)
BARS = yl.Section(depth=h, concrete=f_c, bars=[yl.Layer(T, at=h)])
A, B, C, D = CORNERS = [(0, 0), (a, 0), (a, b), (0, b)]
HALVES = [[A, (a / 2, 0), (a / 2, b), D], [(a / 2, 0), B, C, (a / 2, b)]]
NUMBERS = {"a": 6, "b": 4, "h": 0.2, "f_c": 30, "T": 0.3, "delta": 0.08}


def mean_moment(T, d, f_c, delta):
    """Along a line that sinks from 0 to δ, and carries no force on the whole."""
    c = T / f_c
    if delta <= 2 * c:
        return T * d - T * c / 2 + f_c * delta**2 / 24
    return T * (d + delta / 2 - 2 / 3 * math.sqrt(2 * c * delta))


def sliced(axis, h, f_c, bars):
    """The mean work of sections with these depths of the neutral axis, from thin layers."""
    axis, layers = np.atleast_1d(axis)[:, None], (np.arange(600) + 0.5) * h / 600
    steel = sum(force * np.abs(at - axis).mean() for force, at in bars)
    return f_c * h * np.maximum(axis - layers, 0).mean() + steel


ALONG = (np.arange(400) + 0.5) / 400


def least(work, high):
    return minimize_scalar(work, bounds=(0, high), options={"xatol": 1e-10}).fun


def slab(outlines, edges, section, variables=(), corners=CORNERS, **more):
    plate = yl.Slab(corners, edges=edges, section=section, **{"deflection": delta, **more})
    return yl.Mechanism(
        plate, *map(yl.Panel, outlines), load=yl.Pressure(p), minimise_over=variables
    )


@pytest.mark.parametrize(("sunk", "load"), [(0, 2.28), (0.1, 2.29), (1, 2.884458)])
def test_the_square_and_the_circle_that_slide(sunk, load):
    inputs = {"d": 1, "f_c": 1, "T": 0.1, "delta": sunk}
    assert slab_membrane_square.load(a=1, **inputs) == pytest.approx(load, abs=1e-6)
    assert slab_membrane_square.load(a=2, **inputs) == pytest.approx(
        6 * mean_moment(**inputs), rel=1e-12
    )
    assert slab_membrane_circular.load(R=3, **inputs) == pytest.approx(
        2 * math.pi * mean_moment(**inputs), rel=1e-12
    )


@pytest.mark.parametrize("sunk", [0, 0.2, 0.5, 2 / 3])
def test_plain_concrete_arches(sunk):
    square = 24 * 3 * ((1 / 2 - sunk / 4) ** 2 + sunk**2 / 24) / 5**2
    assert slab_membrane_restrained.load(a=5, h=1, f_c=3, delta=sunk) == pytest.approx(
        square, rel=1e-12
    )
    assert strip_arching.load(L=5, h=1, f_c=3, delta=sunk) == pytest.approx(
        6 * (1 - sunk) ** 2 / 25, rel=1e-12
    )


def test_a_plain_strip_that_has_sunk_by_its_depth_carries_nothing():
    assert list(strip_arching.load(L=5, h=1, f_c=3, delta=np.array([1, 1.5]))) == [0, 0]


@pytest.mark.parametrize("T", [0.02, 0.1, 0.6])
def test_the_restrained_square_with_steel_falls_and_rises_again(T):
    bars, deflections = [(T, 1 / 8), (T, 7 / 8)], [0, 0.3, 0.7, 1, 1.5, 2.5, 8]
    loads = slab_membrane_restrained.load(a=1, h=1, f_c=1, T=T, delta=np.array(deflections))
    for sunk, load in zip(deflections, loads, strict=True):

        def work(z, sunk=sunk):
            return sliced(z - sunk * ALONG, 1, 1, bars) + sliced(1 - z, 1, 1, bars)

        assert load == pytest.approx(24 * least(work, 1 + sunk), rel=1e-4)
    assert loads[0] > loads.min() < loads[-1]


@pytest.mark.parametrize(("T", "sunk"), [(3, 0), (3, 0.4), (0.9, 0.5), (0.4, 3)])
def test_a_compression_zone_that_is_deeper_than_the_section(T, sunk):
    expected = 24 * least(lambda z: sliced(z - sunk * ALONG, 1, 1, [(T, 1)]), 1 + sunk)
    assert slab_membrane_square.load(a=1, d=1, f_c=1, T=T, delta=sunk) == pytest.approx(
        expected, rel=1e-4
    )


def test_a_negative_deflection_is_refused():
    with pytest.raises(ValueError, match="delta must be at least 0"):
        strip_arching.load(L=5, h=1, f_c=3, delta=-0.1)


def test_every_output_says_that_it_is_an_estimate(cli, tmp_path):
    (tmp_path / "in.csv").write_text("L,h,f_c,delta\n4,0.2,30,0.05\n", encoding="utf-8")
    pairs = ["strip_arching", "L=4", "h=0.2", "f_c=30", "delta=0.05"]
    runs = [
        cli("eval", *pairs),
        cli("eval", *pairs, "--json"),
        cli("table", "strip_arching", "in.csv", "-o", "out.csv"),
    ]
    files = [
        tmp_path / "out.csv",
        *(ROOT / "generated" / f"strip_arching.{e}" for e in ("py", "tex", "svg")),
    ]
    for text in [*(r.stdout + r.stderr for r in runs), *(f.read_text("utf-8") for f in files)]:
        assert "no bound" in " ".join(text.split()) and "plastic peak" in " ".join(text.split())
    assert strip_arching.BOUND == "estimate"


def test_two_panels_that_slide_gain_nothing():
    """Their neutral axis can follow the line as it sinks."""
    corner = slab([[D, A, C], [A, B, C]], ["simple", "free", "free", "simple"], BARS)
    assert load_of(corner, **NUMBERS) == pytest.approx(3 * 0.3 * 0.195 * (1 / 36 + 1 / 16))


@pytest.mark.exhaustive
def test_a_quarter_between_lines_of_symmetry_is_the_whole_square():
    corners = [(0, 0), (a / 2, 0), (a / 2, a / 2), (0, a / 2)]
    edges = ["symmetry", "simple", "simple", "symmetry"]
    quarter = slab([corners[:3], [corners[0], *corners[2:]]], edges, BARS, corners=corners)
    assert load_of(quarter, **NUMBERS) == pytest.approx(24 * mean_moment(0.3, 0.2, 30, 0.08) / 36)


@pytest.mark.exhaustive
def test_a_clamped_edge_that_slides_keeps_its_own_moment():
    m, corners = (
        yl.force("m", "moment"),
        [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)],
    )
    outlines = [[(0, 0), corners[n - 1], corners[n]] for n in range(4)]
    square = slab(outlines, yl.Clamped(m), BARS, corners=corners)
    assert load_of(square, m=0.04, **NUMBERS) == pytest.approx(
        24 * (0.04 + mean_moment(0.3, 0.2, 30, 0.08)) / 36
    )


@pytest.mark.exhaustive
def test_a_circle_that_bears_against_its_support():
    plate = yl.Slab(radius=a, edges="simple", section=PLAIN, deflection=delta, restrained=True)
    circle = yl.Mechanism(plate, yl.Panel.fan((0, 0), a), load=yl.Pressure(p))
    assert load_of(circle, **NUMBERS) == pytest.approx(
        6 * 30 * ((0.1 - 0.02) ** 2 + 0.08**2 / 24) / 36
    )


@pytest.mark.exhaustive
def test_unlike_ends_turn_about_levels_of_their_own():
    top = yl.Section(depth=h, concrete=f_c, bars=[yl.Layer(T, at=0)])
    strip = slab(HALVES, ["free", "simple", "free", "clamped"], top, restrained=True)

    def work(z):
        ends = sliced(0.2 - z[0], 0.2, 30, [(0.3, 0.2)]) + sliced(0.2 - z[1], 0.2, 30, [])
        return ends + 2 * sliced(z.mean() - 0.08, 0.2, 30, [(0.3, 0)])

    best = minimize(work, [0.1, 0.1], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12})
    assert abs(best.x[0] - best.x[1]) > 0.005
    assert load_of(strip, **NUMBERS) == pytest.approx(4 * best.fun / 36, rel=1e-4)


@pytest.mark.exhaustive
def test_a_rectangle_finds_its_ridge_and_its_level_together():
    E, F = (x, b / 2), (a - x, b / 2)
    roof = slab([[A, B, F, E], [B, C, F], [C, D, E, F], [D, A, E]], "simple", BARS, [x])

    def load(x):
        def work(z):
            hips, ridge = (sliced(z - 0.08 * s, 0.2, 30, [(0.3, 0.2)]) for s in (ALONG, 1))
            return (8 / x + 2 * x) * hips + (6 - 2 * x) * ridge

        return least(work, 0.28) / (4 * (18 - 2 * x) / 6)

    assert solved(roof, **NUMBERS).load == pytest.approx(least(load, 3), rel=1e-4)


def three_sided():
    E, F = (a / 2, b / 2), (a / 2, b)
    return slab(
        [[A, B, E], [B, C, F, E], [D, A, E, F]], ["simple", "simple", "free", "simple"], BARS
    )


@pytest.mark.exhaustive
def test_the_second_opinion_finds_a_turn_in_the_plane_that_the_engine_has_missed(monkeypatch):
    rank = membrane._rank
    monkeypatch.setattr(membrane, "_rank", lambda s, m, d: rank(s, m, d) if len(m) == 2 else 0)
    with pytest.raises(yl.DerivationError, match="second opinion disagrees"):
        yl.derive(three_sided(), time_limit=None)


def with_fan(radius, **more):
    plate = yl.Slab(CORNERS, edges="simple", section=BARS, deflection=delta, **more)
    fan = yl.Panel.fan((a / 2, b / 2), radius)
    return yl.Mechanism(plate, fan, yl.Panel.rest(), load=yl.Pressure(p), requires=[a >= b])


STRIP = ["free", "clamped", "free", "clamped"]
REFUSED = {
    "turn in the slab's own plane": three_sided,
    "whose edges slide": lambda: with_fan(b / 4),
    "must be a whole circle": lambda: with_fan((b / 4, b / 5), restrained=True),
    "a Member or a Region": lambda: slab(
        HALVES, STRIP, BARS, regions=[yl.Region(HALVES[0], section=PLAIN)]
    ),
    "at least 0": lambda: slab(HALVES, STRIP, BARS, deflection=-h),
    "Give both": lambda: slab(HALVES, STRIP, BARS, deflection=None, restrained=True),
    "needs the slab's `section`": lambda: slab(HALVES, "simple", None, sagging=T * h),
    "it is free": lambda: slab(HALVES, STRIP, BARS, restrained=[True] * 4),
    "one for each edge": lambda: slab(HALVES, STRIP, BARS, restrained="yes"),
    "section's depth and the `deflection`": lambda: slab(HALVES, STRIP, BARS, deflection=0.1),
    "take inputs only": lambda: slab(HALVES, STRIP, BARS, [x], deflection=x),
}


@pytest.mark.parametrize("words", REFUSED)
def test_what_is_not_treated_is_refused_by_name(words):
    with pytest.raises(yl.InputError, match=words):
        yl.derive(REFUSED[words](), time_limit=None)


def test_a_field_and_a_search_refuse_membrane_action():
    strip = slab(HALVES, STRIP, BARS, restrained=True)
    with pytest.raises(yl.InputError, match="without membrane action"):
        yl.find(strip)
    with pytest.raises(yl.InputError, match="without membrane action"):
        yl.derive(yl.StressField(strip.parts[0], yl.Strips(p, along="x"), load=yl.Pressure(p)))
