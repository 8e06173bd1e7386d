"""Mechanisms stated by their geometry, against classical results and quadrature."""

import math

import pytest
import sympy as sp
from scipy.integrate import quad
from sympy import pi

import yieldline as yl
from yieldline.codegen.text.terminal import terminal_text
from yieldline.pipeline.outputs import latex_document
from yieldline.pipeline.running import module_of

b, h, t = (yl.length(name, "") for name in "bht")
f_c, c, p = (yl.stress(name, "") for name in ("f_c", "c", "p"))
P, T = yl.force("P", ""), yl.force("T", "")
gamma = yl.quantity("gamma", "", force=1, length=-3)
SQUARE = yl.SquareLocus(f_c).plane_stress()


def box(left, low, right, high):
    return [(left, low), (right, low), (right, high), (left, high)]


def cuboid(*spans):
    return [(x, y, z) for x in spans[0] for y in spans[1] for z in spans[2]]


def derived(*parts, **more):
    more = {"material": SQUARE, "thickness": t, **more}
    return yl.derive(yl.Mechanism(*parts, **more), time_limit=None)


BASE = yl.Block(box(0, -h, b, 0), label="base")
SLIDER = yl.Block(box(0, 0, b, h), moves=(1, 0), label="slider")
PUSH = yl.Force(P, at=(b / 2, h), direction=(1, 0))


def test_a_partly_shared_face_counts_for_what_is_shared():
    e = yl.length("e", "shift", between=(-b, b))
    base = yl.Block(box(e, -h, e + b, 0))
    load = module_of(derived(SLIDER, base, load=PUSH)).load
    assert load(e=[-1, 0.5, 3], b=4, t=1, f_c=2) == pytest.approx([3, 3.5, 1])


def test_a_joint_gives_its_material_to_its_part_of_a_face():
    joint = yl.Joint(on=[(0, 0), (b / 4, 0)], material=yl.Tresca(c).plane_strain())
    found = derived(SLIDER, BASE, joint, load=PUSH).value
    assert found.equals(b * t * (c / 4 + 3 * f_c / 8))


def test_a_beam_of_blocks_with_stirrups_has_the_classical_shear_strength():
    x, rho = yl.length("x", "", between=(0, b)), yl.ratio("rho", "", at_most=1)
    result = derived(
        yl.Block([(0, 0), (b + h, 0), (b + h, h), (x, h)], moves=(0, -1)),
        yl.SmearedSteel(ratio=rho, yield_stress=f_c, direction=(0, 1)),
        body=box(-h, 0, b + h, h),
        load=yl.Force(P, at=(b + h / 2, h), direction=(0, -1)),
        minimise_over=[x],
    )
    found = module_of(result).load(b=2, h=1, t=1, f_c=1, rho=[1e-12, 0.2, 0.7])
    assert found == pytest.approx([(math.sqrt(5) - 2) / 2, 0.4, 0.5])


def test_a_hinge_finds_the_compression_zone_of_a_beam_in_bending():
    y = yl.length("y", "depth of the hinge", between=(0, h))
    result = derived(
        yl.Block(box(0, -2 * h, b, 0), turns=1, about=(0, -y)),
        yl.Block(box(-b, -2 * h, 0, 0)),
        yl.Bar(yield_force=T, along=[(-b, -h), (b, -h)]),
        load=yl.Force(P, at=(b, 0), direction=(0, 1)),
        minimise_over=[y],
    )
    found = module_of(result).solve(T=[2, 50], h=10, t=1, f_c=1, b=4)
    assert found.load * 4 == pytest.approx([2 * (10 - 1), 50])
    assert found.y == pytest.approx([2, 10])


@pytest.mark.parametrize("material", ["modified Coulomb", "Balandin-Geniev"])
@pytest.mark.exhaustive
def test_a_line_that_turns_and_slips_dissipates_its_integral(material):
    def dissipation(opening, slip):
        size = math.hypot(opening, slip)
        if material == "Balandin-Geniev":
            return 2 * math.sqrt(0.91 / 3) * math.hypot(opening, slip / 2) - 0.9 * opening
        return (size - opening) / 2 + 0.1 * max(opening - size / 2, 0) * 2

    conditions = {
        "modified Coulomb": yl.ModifiedCoulomb(f_c, f_c / 10, pi / 6),
        "Balandin-Geniev": yl.BalandinGeniev(f_c, f_c / 10),
    }
    block = yl.Block(box(0, 0, b, h), turns=1, about=(b / 3, -h))
    push = yl.Force(P, at=(0, h), direction=(-1, 0))
    result = derived(block, BASE, material=conditions[material].plane_stress(), load=push)
    for height in (0.2, 1, 5):
        expected = quad(dissipation, -1, 2, args=(height,), epsabs=1e-12)[0] / (2 * height)
        assert module_of(result).load(b=3, h=height, t=1, f_c=1) == pytest.approx(expected)


def test_a_vertical_cut_falls_under_its_own_weight_at_coulombs_height():
    theta = yl.angle("theta", "", between=(pi / 6, pi / 2))
    top = (-h * sp.cot(theta), h)
    result = derived(
        yl.Block([(0, 0), (0, h), top], moves=yl.towards(pi / 6 - theta)),
        surface=[(0, 0), (0, h), top],
        material=yl.Coulomb(c, pi / 6).plane_strain(),
        load=yl.Weight(gamma),
        minimise_over=[theta],
    )
    assert result.value.equals(4 * sp.sqrt(3) * c / h)


def test_the_weight_of_a_circular_block_gives_chens_stability_number():
    theta, d = yl.angle("theta", "", between=(0.1, 1)), yl.ratio("d", "", between=(0.3, 1.5))
    circle = yl.Spiral((-d * h, h), (0, 0), sweep=theta, phi=0)
    result = derived(
        yl.Block([circle, (0, h)], turns=1 / h, about=circle.pole),
        material=yl.Tresca(c).plane_strain(),
        load=yl.Weight(gamma),
        minimise_over=[theta, d],
    )
    assert module_of(result).load(c=1, h=1) == pytest.approx(3.831, abs=1e-3)


def test_the_weight_of_a_fan_is_the_integral_of_its_velocity():
    fan = yl.Fan((0, 0), (-h, 0), sweep=pi / 3, phi=pi / 6)
    result = derived(fan, material=yl.Coulomb(c, pi / 6).plane_strain(), load=yl.Weight(gamma))
    slope = math.tan(math.pi / 6)
    weight = quad(lambda psi: math.exp(3 * psi * slope) * math.cos(psi) / 2, 0, math.pi / 3)[0]
    internal = (math.exp(2 * math.pi / 3 * slope) - 1) / slope
    assert module_of(result).load(c=1, h=1) == pytest.approx(internal / weight)


def test_rotated_copies_in_space_with_a_line_load_a_bar_and_weight():
    q, f_t = yl.quantity("q", "", force=1, length=-1), yl.stress("f_t", "", at_most=f_c / 4)
    quarter = yl.Block(
        [(x, y, z) for x, y in ((0, 0), (b, -b), (b, b)) for z in (0, h)], moves=(1, 0, 0)
    )
    result = derived(
        *quarter.around(4),
        yl.Bar(yield_force=T, along=[(b / 2, 0, h / 2), (0, b / 2, h / 2)]),
        yl.Weight(gamma, direction=(1, 0, 0)),
        material=yl.ModifiedCoulomb(f_c, f_t, pi / 6),
        thickness=1,
        load=yl.LineLoad(q, along=[(b, -b / 2, h), (b, b / 2, h)], direction=(2, 0, 0)),
    )
    # Four cracks of area √2 b h open by √2, as the bar stretches. The weights' work cancels.
    assert result.value.equals((8 * f_t * b * h + sp.sqrt(2) * T) / b)


def test_a_hinge_in_space_crushes_on_one_side_of_its_axis():
    cube = yl.Block(cuboid((0, b), (0, t), (0, h)), turns=(0, 1, 0), about=(b / 2, 0, 0))
    result = derived(
        cube,
        yl.Block(cuboid((-b, 2 * b), (-t, 2 * t), (-h, 0))),
        material=yl.SurfaceCondition("bed", lambda s, tau: [s <= 0, -s <= f_c, tau <= f_c]),
        thickness=1,
        load=yl.Pressure(p, on=[(0, 0, 0), (0, t, 0), (0, t, h), (0, 0, h)]),
    )
    assert result.value.equals(f_c * b**2 / 8 / (h**2 / 2))


STRAIN = yl.ModifiedCoulomb(f_c, 0, pi / 6).plane_strain()
SOLID = {"material": STRAIN, "thickness": 1, "load": yl.Force(P, at=(0, 0, h), direction=(0, 0, 1))}
LID = yl.Block(cuboid((0, b), (0, b), (0, h)), moves=(0, 0, 1), label="lid")


@pytest.mark.parametrize(
    ("parts", "more", "words"),
    [
        ([SLIDER, yl.Block(box(0, -h, b, h / 2), label="base")], {}, "'slider' and 'base' overlap"),
        (
            [SLIDER, yl.Block(box(0, -2 * h, b, -h), label="base")],
            {},
            "gap between 'slider' and 'base'",
        ),
        (
            [SLIDER, yl.Block([(0, 0), (b, -h / 50), (b, -h), (0, -h)], label="base")],
            {},
            "gap between 'slider' and 'base'",
        ),
        ([SLIDER], {}, "'slider' shares no face with anything"),
        (
            [SLIDER, yl.Block([(0, 0), (b, -h), (b, 0), (0, -h)], label="bow")],
            {},
            "outline of 'bow' crosses itself",
        ),
        (
            [SLIDER, BASE],
            {"load": yl.Force(P, at=(2 * b, h), direction=(1, 0), label="jack")},
            "'jack' at .* lies on no block",
        ),
        (
            [SLIDER, BASE],
            {"load": yl.Pressure(p, on=[(0, h), (2 * b, h)], direction=(1, 0))},
            "lies on no block",
        ),
        (
            [SLIDER, BASE],
            {"load": yl.Force(P, at=(b / 2, 0), direction=(1, 0))},
            "where 'slider' and 'base' meet",
        ),
        ([SLIDER, BASE], {"material": STRAIN}, "admits no other jump in 'slider / base'"),
        ([SLIDER, BASE], {"thickness": 1}, "may need a `thickness`"),
        ([SLIDER, BASE], {"material": None}, "has no material"),
        ([SLIDER], {"body": box(0, -h, b / 2, h)}, "'slider' reaches outside `body`"),
        (
            [SLIDER, BASE, yl.Joint(on=[(0, h), (b, h)], material=SQUARE)],
            {},
            "'joint' lies on no face",
        ),
        ([SLIDER, yl.Block(box(0, -1, b, 0))], {}, "all coordinates adds or compares"),
        (
            [SLIDER, BASE, yl.Bar(yield_force=T, along=[(b / 2, 0), (b / 2, h)])],
            {},
            "'bar' crosses no yield line",
        ),
        ([SLIDER, BASE, yl.Pressure(c, on=[(0, 0), (b, 0)])], {}, "which is inside the body"),
        ([BASE], {}, "Every block is at rest"),
        ([SLIDER, LID], {}, "must have 2 coordinates"),
        (
            [LID, yl.Block(cuboid((0, b), (0, b), (-h, h / 2)), label="pot")],
            SOLID,
            "'lid' and 'pot' overlap",
        ),
        (
            [LID, yl.Block(cuboid((0, b), (0, b), (-2 * h, -h)), label="pot")],
            SOLID,
            "gap between 'lid' and 'pot'",
        ),
        (
            [
                LID,
                yl.Block([*cuboid((0, b), (0, b), (-h, 0)), (b / 2, b / 2, -h / 2)], label="pot"),
            ],
            SOLID,
            "'pot' is not convex",
        ),
    ],
)
def test_a_fault_names_the_blocks_or_the_term(parts, more, words):
    with pytest.raises(yl.InputError, match=words):
        derived(*parts, **{"load": PUSH, **more})


def test_a_fixed_angle_in_a_motion_leaves_no_stray_root():
    beta = yl.angle("beta", "", between=(0, pi / 3))
    corners = [(-b, 0), (0, -b * sp.cot(beta)), (0, 0)]
    result = derived(
        yl.Block(corners, moves=(sp.tan(beta + pi / 6), -1)),
        surface=[corners[0], *corners[:0:-1]],
        material=STRAIN,
        load=yl.Pressure(p, on=[(-b, 0), (0, 0)]),
        minimise_over=[beta],
    )
    assert result.value == f_c
    assert not result.formulation.equations[0].limits


def vertical_cut(*parts, load):
    x = yl.length("x", "width of the wedge")
    return derived(
        yl.Block([(0, -h), (0, 0), (-x, 0)], moves=(x / h, -1)),
        *parts,
        surface=[(0, -h), (0, 0), (-x, 0)],
        material=yl.Tresca(c).plane_strain(),
        load=load,
        minimise_over=[x],
    )


def test_a_wedge_may_stop_short_of_a_dead_load():
    weight = yl.Force(T, at=(-b, 0), direction=(0, -1))
    module = module_of(vertical_cut(weight, load=yl.Weight(gamma)))
    assert module.load(h=1, b=3, c=1, t=1, T=0.001) == pytest.approx(4)
    assert "Left out" not in module.__doc__


def test_a_part_that_is_never_met_is_named_though_another_has_its_label():
    result = derived(
        SLIDER,
        *(yl.Force(T, at=(b / 2, y), direction=(1, 0)) for y in (h / 2, -h / 2)),
        *(yl.Bar(yield_force=T, along=[(0, y), (b, y - h / 2)]) for y in (h / 4, -h / 4)),
        *(yl.Joint(on=[(0, y), (b, y)], material=SQUARE) for y in (0, -h / 3)),
        body=box(0, -h, b, h),
        load=PUSH,
    )
    for text in (terminal_text(result), module_of(result).__doc__):
        text = " ".join(text.split())
        assert text.count("Left out") == 3
        assert "'force' at (b/2, −h/2) lies on no block" in text
        assert "'bar' at (0, −h/4) to (b, −3 h/4) crosses no yield line" in text
        assert "'joint' at (0, −h/3) to (b, −h/3) lies on no face" in text
    assert latex_document(result).count("is left out") == 3


def test_a_wedge_that_misses_the_live_load_may_fall_under_its_weight():
    load = module_of(
        vertical_cut(yl.Weight(gamma), load=yl.Force(P, at=(-b, 0), direction=(0, -1)))
    ).load
    assert load(h=1, b=3, c=1, t=1, gamma=3) == pytest.approx(10 - 4.5)
    with pytest.raises(ValueError, match="fails under its dead load alone"):
        load(h=1, b=3, c=1, t=1, gamma=5)


def test_a_real_opening_is_declared_free():
    notched = yl.Block([(0, 0), (b / 2, 0), (b / 2, -h / 2), (b, -h / 2), (b, -h), (0, -h)])
    found = derived(SLIDER, notched, free=[[(b / 2, 0), (b, 0)]], load=PUSH)
    assert found.value == f_c * b * t / 4


def test_a_mirror_image_turns_the_other_way():
    half = yl.Block(box(0, 0, b, h), turns=1, about=(0, h / 2))
    load = yl.Pressure(p, on=[(-b, 0), (b, 0)])
    assert derived(half, half.mirrored(), load=load).value.equals(f_c * h**2 / (4 * b**2))
