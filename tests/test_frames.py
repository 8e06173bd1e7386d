"""Frames and beams, against the collapse loads of textbooks on plastic design."""

import pytest
from scipy.optimize import linprog
from sympy import sqrt

import yieldline as yl
from yieldline.pipeline.running import module_of

L, h = yl.length("L", "span"), yl.length("h", "height")
M = yl.quantity("M", "yield moment", force=1, length=1)
P, V = yl.force("P", "load"), yl.force("V", "dead load")
q = yl.quantity("q", "line load", force=1, length=-1)
A, B, C, D, E = (0, 0), (0, h), (L / 2, h), (L, h), (L, 0)
PORTAL = [yl.Member(*ends, moment=M) for ends in ((A, B), (B, D), (D, E))]
WIND = yl.Force(P, at=B, direction=(1, 0))


def derived(declaration):
    return yl.derive(declaration, time_limit=None)


def hinged(frame, *points, load=WIND, dead=()):
    return yl.Mechanism(frame, *map(yl.Hinge, points), *dead, load=load)


def test_the_end_span_of_a_continuous_beam_finds_its_hinge():
    x = yl.length("x", "place of the hinge", between=(0, L))
    beam = yl.Frame(yl.Member(A, (2 * L, 0), moment=M), pinned=[A], rollers=[E, (2 * L, 0)])
    load = yl.LineLoad(q, along=[A, (2 * L, 0)])
    result = derived(yl.Mechanism(beam, yl.Hinge((x, 0)), yl.Hinge(E), load=load, minimise_over=x))
    assert (result.value - (6 + 4 * sqrt(2)) * M / L**2).expand() == 0


def test_two_unequal_spans_have_one_regime_each():
    M_n = yl.quantity("M_n", "hogging moment", force=1, length=1)
    x, z = yl.length("x", "hinge", between=(0, L)), yl.length("z", "hinge", between=(0, h))
    end = (L + h, 0)
    beam = yl.Frame(yl.Member(A, end, moment=M, hogging=M_n), pinned=[A], rollers=[E, end])
    hinges, load = map(yl.Hinge, [(x, 0), E, (L + z, 0)]), yl.LineLoad(q, along=[A, end])
    result = derived(yl.Mechanism(beam, *hinges, load=load, minimise_over=[x, z]))
    assert len(result.regimes) == 2
    assert float(result.value.subs({L: 1, h: 2, M: 1, M_n: 3})) == 2 * (1 + 2) ** 2 / 2**2


@pytest.mark.parametrize(("ends", "factor"), [((A, E), 3), ((E, A), 1)])
def test_a_cantilever_hogs_on_the_left_of_its_member(ends, factor):
    arm = yl.Frame(yl.Member(*ends, moment=M, hogging=3 * M), fixed=[A])
    assert derived(hinged(arm, A, load=yl.Force(P, at=E))).value == factor * M / L


def test_the_rafters_of_a_pitched_roof_push_a_column_out():
    """The ridge sinks by L θ/2, and hinges turn by θ, 2θ, θ (1 + 2 f/h) and 2 f θ/h."""
    f = yl.length("f", "rise")
    ridge = (L / 2, h + f)
    members = [yl.Member(*ends, moment=M) for ends in ((A, B), (B, ridge), (ridge, D), (D, E))]
    roof = hinged(yl.Frame(*members, fixed=[A, E]), B, ridge, D, E, load=yl.Force(P, at=ridge))
    assert (derived(roof).value - 8 * M * (1 + f / h) / L).expand() == 0


def test_a_beam_that_its_dead_load_breaks_has_no_sway_load():
    frame, dead = yl.Frame(*PORTAL, fixed=[A, E]), [yl.Force(V, at=C)]
    ways = {"beam": (B, C, D), "sway": (A, B, D, E), "combined": (A, C, D, E)}
    lowest = yl.Lowest({name: hinged(frame, *at, dead=dead) for name, at in ways.items()})
    module = module_of(derived(lowest))
    assert module.load(L=8, h=4, M=100, V=[10, 80]).tolist() == [100, 70]
    with pytest.raises(ValueError, match="dead load alone"):
        module.load(L=8, h=4, M=100, V=101)


def test_a_dead_load_that_breaks_the_frame_against_the_wind_is_noticed():
    hinges = [yl.Hinge(B, moment=M / 2), yl.Hinge(C), yl.Hinge(D)]
    frame = yl.Mechanism(yl.Frame(*PORTAL, pinned=[A, E]), *hinges, yl.Force(V, at=C), load=WIND)
    module = module_of(derived(frame))
    # Without wind both corners have the weaker one's moment, so V L/4 is at most 3 M/2.
    assert module.load(L=8, h=4, M=100, V=74) == pytest.approx((4 * 100 - 74 * 4) / 4)
    with pytest.raises(ValueError, match="dead load alone"):
        module.load(L=8, h=4, M=100, V=76)


@pytest.mark.exhaustive
def test_spare_hinges_give_every_mechanism_of_a_two_bay_frame():
    """Against the statical theorem, with the end moments of each member as the unknowns."""
    F, G, H = (3 * L / 2, h), (2 * L, h), (2 * L, 0)
    ends = [(A, B), (B, D), (E, D), (D, G), (G, H)]
    members = [yl.Member(*pair, moment=M * (1 + n % 2)) for n, pair in enumerate(ends)]
    hinges = [*map(yl.Hinge, (A, B, C, E, F, G, H)), *(yl.Hinge(D, member=m) for m in members[1:4])]
    loads = [WIND, yl.Force(2 * P, at=C), yl.Force(3 * P, at=F)]
    frame = yl.Mechanism(yl.Frame(*members, fixed=[A, E, H]), *hinges, load=loads)
    module = module_of(derived(frame))
    for height in (1, 4, 9, 30):
        # A, B, C, D in the left beam; E, D in the column; D in the right beam, F, G, H; the load.
        balance = [
            [0, -1, 2, -1, 0, 0, 0, 0, 0, 0, -2 * 4],
            [0, 0, 0, 0, 0, 0, -1, 2, -1, 0, -3 * 4],
            [0, 0, 0, 1, 0, 1, -1, 0, 0, 0, 0],
            [-1, 1, 0, 0, -1, 1, 0, 0, -1, 1, -height],
        ]
        limits = [*((-n, n) for n in (1, 1, 2, 2, 1, 1, 2, 2, 1, 1)), (0, None)]
        best = linprog([0] * 10 + [-1], A_eq=balance, b_eq=[0] * 4, bounds=limits)
        assert module.load(L=8, h=height, M=1) == pytest.approx(-best.fun)


def test_where_three_members_meet_the_named_one_yields():
    far, middle = (2 * L, h), yl.Member(E, D, moment=M)
    others = [yl.Member(A, B, moment=M), yl.Member(B, far, moment=5 * M)]
    frame = yl.Frame(*others, middle, pinned=[A, E], rollers=[far])
    sway = yl.Mechanism(frame, yl.Hinge(B, moment=0), yl.Hinge(D, member=middle), load=WIND)
    assert derived(sway).value == M / h
    with pytest.raises(yl.InputError, match="where 3 arms meet"):
        derived(hinged(frame, B, D))


@pytest.mark.parametrize(
    ("supports", "points", "words"),
    [
        ({"fixed": [A, E]}, (B, D), "make no mechanism"),
        ({"rollers": [A, E]}, (B, D), "without turning any hinge"),
        ({"pinned": [A, E]}, (A, B, D), "turns freely already"),
        ({"pinned": [A, E]}, (B, (L / 2, 2 * h)), "'hinge 2' lies on no member"),
        ({"pinned": [A, (2 * L, 0)]}, (B, D), "a support lies on no member"),
        ({"fixed": [A, E]}, (B, C, D), "does no positive work"),
    ],
)
def test_a_frame_that_is_no_mechanism_is_refused(supports, points, words):
    with pytest.raises(yl.InputError, match=words):
        derived(hinged(yl.Frame(*PORTAL, **supports), *points))


@pytest.mark.parametrize(
    ("load", "words"),
    [
        (yl.Force(P, at=(L / 2, 0)), "not wholly on members"),
        (yl.LineLoad(q, along=[B, (2 * L, h)]), "not wholly on members"),
        (yl.Force(P, moves=1), "cannot take this Force"),
        (yl.Force(q, at=B, direction=(1, 0)), "dimension"),
    ],
)
def test_a_misplaced_load_is_refused(load, words):
    with pytest.raises(yl.InputError, match=words):
        derived(hinged(yl.Frame(*PORTAL, pinned=[A, E]), B, D, load=load))
