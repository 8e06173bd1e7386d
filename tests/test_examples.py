"""The declarations in examples/, each against a value from a textbook or from plain numerics."""

import math
import re

import numpy as np
import pytest
from scipy.optimize import linprog, minimize_scalar
from support import ROOT, compiled_latex, needs_tex

import yieldline as yl
from yieldline.pipeline.outputs import output_files
from yieldline.pipeline.running import from_source


def vertical_cut(module):
    """The well-known stability factors, in metres and in millimetres."""
    for degrees, factor in [(0, 3.831), (30, 6.687)]:
        for height in (5.0, 5000.0):
            weight = module.load(H=height, c=20, phi=math.radians(degrees))
            assert weight * height / 20 == pytest.approx(factor, abs=5e-4)


def active_thrust(module):
    """Rankine's and Bell's formula. With much cohesion the force is negative."""
    for degrees, c in [(0, 0), (30, 0), (40, 5), (20, 40)]:
        K = math.tan(math.radians(45 - degrees / 2)) ** 2
        found = module.solve(H=4, b=2, gamma=18, c=c, phi=math.radians(degrees))
        assert found.load == pytest.approx(2 * (18 * 4**2 * K / 2 - 2 * c * 4 * math.sqrt(K)))
        assert degrees == 0 or found.theta == pytest.approx(math.radians(45 + degrees / 2))
    assert found.load < 0
    assert module.BOUND == "unsafe lower bound"


def hexagonal_slab(module):
    assert module.load(m=30, r=2.5) == pytest.approx(6 * 30 / 2.5**2)


def one_way_slab(module):
    """A beam's moment under the load, and Johansen's fan."""
    narrow, wide = (module.solve(L=4, a=1.5, b=b, m=30, m_neg=10) for b in (3, 12))
    assert narrow.load * 1.5 * 2.5 / 4 == pytest.approx(30 * 3)
    assert wide.load == pytest.approx(2 * math.pi * 40)
    assert 0 < wide.R <= 1.5


def corner_columns(module):
    """The moment at midspan is p a³/8."""
    assert module.load(a=6, m=60) * 6**3 / 8 == pytest.approx(60 * 6)


def corbel(module):
    """The tie and a strut, whose node is under f_c all round, are in equilibrium with the load."""
    a, b, d, f_c, T = 200, 300, 400, 30, 500_000
    P = module.load(a=a, b=b, d=d, h=450, f_c=f_c, T=T)
    assert P * (a + P / (2 * b * f_c)) == pytest.approx(T * (d - T / (2 * b * f_c)))
    # Beyond this the tie no longer yields.
    assert module.load(a=a, b=b, d=d, h=450, f_c=f_c, T=10**7) == pytest.approx(
        f_c * b * (math.hypot(a, d) - a)
    )


def portal_frame(module):
    """The statical theorem: the greatest load whose five moments are safe."""
    regimes = set()
    for M_b, r in [(M_b, r) for M_b in (60, 150) for r in (0.1, 0.9, 3)]:
        joint = min(M_b, 100)
        balance = [[0, -1, 2, -1, 0, -8 / 2], [-1, 1, 0, -1, 1, -r * 4]]
        limits = [*((-M, M) for M in (100, joint, M_b, joint, 100)), (0, None)]
        best = linprog([0, 0, 0, 0, 0, -1], A_eq=balance, b_eq=[0, 0], bounds=limits)
        found = module.solve(L=8, h=4, M_b=M_b, M_c=100, r=r)
        assert found.load == pytest.approx(-best.fun)
        regimes.add(found.regime)
    assert len(regimes) == 6


def keyed_joint(module):
    """Each line dissipates f_c (1 − sin α)/2 for each unit of area."""

    def least(area, slope, T):
        def load(alpha):
            return (15 * area * (1 - math.sin(alpha + slope)) + T * math.sin(alpha)) / np.cos(alpha)

        return min(load(0), minimize_scalar(load, bounds=(0, 1.57), options={"xatol": 1e-9}).fun)

    regimes = set()
    for k, T in [(k, T) for k in (65, 190) for T in (100_000, 500_000)]:
        expected = min(least(k * 120, 0, T), least(200 * math.hypot(120, 60), math.atan(0.5), T))
        found = module.solve(b=200, k=k, d=120, t=60, f_c=30, T=T)
        assert found.load == pytest.approx(expected)
        regimes.add(found.regime)
    assert len(regimes) == 4


def tank_wall(module):
    assert module.load(L=8, H=3, m=1) == pytest.approx(2.6667, abs=5e-5)


def flat_slab(module):
    """A long bay folds. A square one has a fan that shrinks to the column."""
    assert module.load(B=4, L=7, m=40, m_neg=60) == pytest.approx(8 * 100 / 7**2)
    assert module.load(B=6, L=6, m=40, m_neg=60) == pytest.approx(2 * math.pi * 100 / 6**2)


def curtailed_steel(module):
    for c in (0.3, 0.8, 0.95, 2):
        expected = min(24 * 60 / 6**2, 24 * 30 / (6 - 2 * c) ** 2)
        assert module.load(a=6, c=c, m=30, m_neg=30) == pytest.approx(expected)


def bridge_deck(module):
    """A beam under a load at midspan, and Johansen's fan less the weight of its cone."""
    narrow, wide = (module.solve(L=8, b=b, m=200, m_neg=50, g=9) for b in (5, 40))
    assert narrow.load == pytest.approx(5 * (200 - 9 * 8**2 / 8) * 4 / 8)
    assert wide.load == pytest.approx(2 * math.pi * 250 - 9 * math.pi * 4**2 / 3)
    assert (narrow.x, wide.x) == pytest.approx((4, 4))


def barrier(module):
    """Equations A13.3.1-1 and -2 of the AASHTO LRFD Bridge Design Specifications."""
    H, L_t, M_b, M_w, M_c = 0.9, 1.07, 20, 40, 70
    L_c = L_t / 2 + math.sqrt((L_t / 2) ** 2 + 8 * H * (M_b + M_w) / M_c)
    found = module.solve(H=H, L_t=L_t, M_b=M_b, M_w=M_w, M_c=M_c)
    assert found.L_c == pytest.approx(L_c)
    assert found.load == pytest.approx(2 * (8 * (M_b + M_w) + M_c * L_c**2 / H) / (2 * L_c - L_t))


def chord_face(module):
    for beta in (0.3, 0.8):
        expected = 355 * 8**2 * (2 * 0.6 + 4 * math.sqrt(1 - beta)) / (1 - beta)
        assert module.load(t=8, beta=beta, eta=0.6, f_y=355, b=200) == pytest.approx(expected)


def masonry_panel(module):
    """The work equation by hand, with the window's corners on the piers' side of the lines."""
    L, H, b, h, m, mu = 5, 3, 2, 1, 2, 0.35

    def load(s):
        run, rise = L / 2 - s, (H - h) / 2
        inner = 4 * m * (rise / run + mu * run / rise)
        spandrels = 2 * rise * (s + run / 3)
        piers = 2 * run * (h / 2 + rise / 3) - h * (1 - ((L - b) / 2 / run) ** 2) * run
        sills = 2 * h * (s + run * (1 - ((L - b) / 2 / run) ** 2) / 2)
        return inner / (spandrels + piers + sills)

    best = minimize_scalar(load, bounds=(0, b / 2), options={"xatol": 1e-9}).fun
    found = module.load(L=L, H=H, b=b, h=h, m=m, mu=mu)
    assert found == pytest.approx(min(best, load(0), load(b / 2)))


def passive_thrust(module):
    """Coulomb's coefficient, for the thrust at δ to the wall's normal."""
    level = module.load(H=4, b=1, gamma=18, phi=math.pi / 6, delta=math.pi / 12)
    assert level / math.cos(math.pi / 12) / (18 * 4**2 / 2) == pytest.approx(4.9765, abs=5e-5)


def footing(module):
    """Prandtl's and Reissner's factors at 30°."""
    assert module.load(B=2, c=1, q=0, phi=math.pi / 6) == pytest.approx(30.140, abs=5e-4)
    assert module.load(B=2, c=1, q=1, phi=math.pi / 6) == pytest.approx(48.541, abs=5e-4)


def corbel_strut(module):
    a, b, d, f_c, T = 200, 300, 400, 30, 500_000
    P = module.load(a=a, b=b, d=d, h=450, f_c=f_c, T=T)
    assert P * (a + P / (2 * b * f_c)) == pytest.approx(T * (d - T / (2 * b * f_c)))
    assert module.BOUND == "lower bound"


CHECKS = [active_thrust, hexagonal_slab, corner_columns, corbel, tank_wall, barrier]
SLOW = [vertical_cut, one_way_slab, portal_frame, keyed_joint, flat_slab, curtailed_steel]
SLOW += [bridge_deck, corbel_strut, chord_face, masonry_panel, passive_thrust, footing]
CHECKS += [pytest.param(check, marks=pytest.mark.exhaustive) for check in SLOW]


@pytest.mark.parametrize("check", CHECKS)
def test_example(check, tmp_path):
    path = ROOT / "examples" / f"{check.__name__}.py"
    assert len(path.read_text("utf-8").splitlines()) <= 40
    result = yl.derive(path)
    assert result.kind == ("implicit" if check is vertical_cut else "closed form")
    module, latex, figure = output_files(result, tmp_path, "example").values()
    check(from_source(module))
    assert "nan" not in re.findall(r"\w+", figure)
    if not needs_tex.args[0]:
        assert "Overfull" not in compiled_latex(latex, tmp_path)


@pytest.mark.exhaustive
def test_the_strut_and_tie_meet_the_corbels_mechanism():
    found = yl.bracket(ROOT / "examples/corbel.py", ROOT / "examples/corbel_strut.py")
    at = {"a": 200, "b": 300, "d": 400, "h": 450, "f_c": 30, "T": 500_000, "Phi": 5 / 36}
    assert found.exact.subs({s: at[s.name] for s in found.exact.free_symbols})
