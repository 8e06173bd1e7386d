"""Results as they are printed: as short as a textbook's, and equal to what the module computes."""

import math
import re
from importlib import import_module

import mpmath
import pytest
import sympy as sp
from support import CLOSED_FORMS, EVERY_MECHANISM, of
from sympy import cos, cot, exp, pi, sin, sqrt, tan

import yieldline as yl
from yieldline.codegen.brevity.summary import summary_of
from yieldline.codegen.document.building import document_of
from yieldline.codegen.document.work_table import DISSIPATION, TOTALS
from yieldline.codegen.notation.latex import Latex
from yieldline.codegen.notation.mathematics import Text
from yieldline.codegen.python.module import python_module
from yieldline.codegen.text.terminal import terminal_text
from yieldline.derivations.algebra.numeric import at_precision, on_arrays
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.notation import plain_ranges

INVERSES = {
    sp.sin: math.asin,
    sp.cos: math.acos,
    sp.tan: math.atan,
    sp.cot: lambda u: math.atan2(1, u),
}
a, b, h = (yl.length(name, name, typical=size) for name, size in (("a", 6), ("b", 5), ("h", 4)))
m, p = yl.force("m", "moment", typical=30), yl.stress("p", "load")


def length(text):
    return len(re.sub(r"\s", "", text))


def printed_load(result, number=1):
    text = terminal_text(result, 200).split(f"Regime {number}")[1]
    return re.search(rf"^ +{re.escape(Text()(result.notation.load))} = (.*)", text, re.M)[1]


def triangle(corners, **slab):
    x, y = yl.length("x", "peak", between=(0, a)), yl.length("y", "peak", between=(0, h))
    panels = [yl.Panel([corners[n - 1], corners[n], (x, y)]) for n in range(3)]
    body = yl.Slab(corners, sagging=m, **slab)
    return yl.derive(yl.Mechanism(body, *panels, load=yl.Pressure(p), minimise_over=[x, y]))


def test_any_triangle_is_one_regime_in_the_lengths_of_its_edges():
    c = yl.length("c", "foot of the apex", between=(0, a), typical=2)
    result = triangle([(0, 0), (a, 0), (c, h)], edges="simple")
    assert len(result.regimes) == 1
    assert length(printed_load(result)) <= length("6 m (a + l_1 + l_2)²/(a h)²") + 1
    # 6 m/r², where the sides 3, 4 and 5 have r = 1.
    assert result.value.subs({a: 5, c: 1.8, h: 2.4, m: 7}) == pytest.approx(42)
    assert printed_load(result) in python_module(result).split('"""')[1]


def test_a_clamped_edge_of_a_triangle_counts_as_longer():
    m_neg = yl.force("m_neg", "top steel", typical=30)
    result = triangle(
        [(0, 0), (a, 0), (0, h)], edges=["clamped", "simple", "simple"], hogging=m_neg
    )
    assert len(result.regimes) == 1
    # 6 (Σ l √m)²/(a h)², with √(1 + 3) on the side of length 3.
    assert result.value.subs({a: 3, h: 4, m: 1, m_neg: 3}) == pytest.approx(6 * 15**2 / 144)


def test_a_special_case_that_the_formula_covers_is_no_regime():
    gamma = yl.quantity("gamma", "unit weight", force=1, length=-3)
    phi = yl.angle("phi", "friction", between=(0, pi / 4), typical=pi / 6)
    delta = yl.angle("delta", "wall friction", between=(0, phi), typical=pi / 12)
    theta = yl.angle("theta", "slope", between=(0, pi / 2 - phi - delta))
    speed, back = cos(delta) / cos(theta + phi + delta), [(-h, h), (-h, 0)]
    result = yl.derive(
        yl.Mechanism(
            yl.Block([(0, 0), (h * cot(theta), h), (0, h)], moves=yl.towards(theta + phi, speed)),
            yl.Block([(0, 0), (0, h), *back], moves=(1, 0)),
            yl.Joint(on=[(0, 0), (0, h)], material=yl.Coulomb(0, delta).plane_strain()),
            yl.Weight(gamma),
            material=yl.Coulomb(0, phi).plane_strain(),
            thickness=b,
            surface=[(0, 0), *back[::-1], (0, h), (h, h)],
            load=yl.Force(yl.force("P", "thrust"), at=(-h, h / 3), direction=(1, 0)),
            minimise_over=[theta],
        )
    )
    coulomb = (
        gamma
        * b
        * h**2
        / 2
        * cos(phi) ** 2
        / (1 - sqrt(sin(phi) * sin(phi + delta) / cos(delta))) ** 2
    )
    assert [regime.condition for regime in result.regimes] == [sp.true]
    assert length(printed_load(result)) <= 1.25 * length(Text()(coulomb))
    namespace = {}
    exec(python_module(result), namespace)
    # Without any friction the soil is a fluid, and any wedge will do.
    fluid = namespace["solve"](gamma=10, b=1, h=2, phi=0, delta=0)
    assert fluid.load == pytest.approx(20) and 0 <= fluid.theta <= math.pi / 2


c, q = yl.stress("c", "cohesion"), yl.stress("q", "surcharge")
phi = yl.angle("phi", "friction", above=0, at_most=pi / 4)
N_q = exp(pi * tan(phi)) * tan(pi / 4 + phi / 2) ** 2
K = tan(pi / 4 + phi / 2) ** 2
s = sin(phi)


@pytest.mark.parametrize(
    ("name", "group", "value", "printed"),
    [
        (
            "N_q",
            N_q,
            (c * cot(phi) + q) * exp(pi * tan(phi)) * (1 + s) / (1 - s) - c * cot(phi),
            "N_q q + c (N_q − 1) cot φ",
        ),
        ("K", K, (q * (1 + s) + 2 * c * cos(phi)) / (1 - s), "K q + 2 c √K"),
    ],
)
def test_a_declared_group_is_used_in_whatever_form_the_result_holds_it(name, group, value, printed):
    tie = yl.Mechanism(
        yl.Bar(yield_force=value * a**2, stretch=1),
        load=yl.Pressure(p, area=a**2, moves=1),
        groups=[yl.group(name, "factor", group)],
    )
    assert printed_load(yl.derive(tie)) == printed


@pytest.mark.parametrize("name", [of("strip_splitting")])
def test_the_load_is_given_in_the_optimum_as_jensen_does(name, derived):
    # His 6-14 is σ_t (H/a tan(2β + φ) − 1), which has no value without tensile strength.
    assert printed_load(derived(name), 2) == "t f_c (η tan(φ + 2 β) − 1)"
    assert "or f_c if f_t = 0" in terminal_text(derived(name))
    (_, free) = document_of(derived(name)).result.cases
    assert "alpha" not in str([free.how.branch, free.how.slopes])
    assert "'wedge' cannot reach beyond the bottom edge of 'side'" in terminal_text(
        derived(name), 200
    )


@pytest.mark.parametrize("name", [of("beam_shear")])
def test_a_limit_is_solved_for_its_group(name, derived):
    text = terminal_text(derived(name), 200)
    assert "l_1 = √(a² + h²)" in text
    assert "Regime 1: Φ_v ≤ ½ ν (1 − a/l_1)\n" in text


def test_mechanisms_that_only_compete_are_given_as_the_least():
    T, S, P = yl.force("T", "one"), yl.force("S", "other"), yl.force("P", "load")
    forces = [T * (a**2 + b * h) / h**2, S * (a + b) ** 2 / (a * h + b**2)]
    ties = {
        str(n): yl.Mechanism(yl.Bar(yield_force=f, stretch=1), load=yl.Force(P, moves=1))
        for n, f in enumerate(forces)
    }
    text = terminal_text(yl.derive(yl.Lowest(ties))).split("MINIMUM")[1]
    assert "P = min(P_1, P_2)\n" in text
    assert not re.search("[≤≥]", text)


def test_a_root_of_a_number_does_not_run_into_its_factor():
    assert Text()(8 * 2 ** sp.Rational(2, 3)) == "8 · 2^(2/3)"
    assert Latex()(8 * 2 ** sp.Rational(2, 3)) == r"8 \cdot 2^{2/3}"


def exchanged(values, subscripts):
    """The values as a reader takes them who is told to exchange two subscripts."""
    table = str.maketrans("".join(subscripts), "".join(subscripts[::-1]))

    def other(name):
        stem, mark = re.fullmatch(r"(.*?)(_prime|)", name).groups()
        return stem[:-1] + stem[-1].translate(table) + mark if "_" in stem else name

    by_name = {symbol.name: value for symbol, value in values.items()}
    return {symbol: by_name.get(other(symbol.name), values[symbol]) for symbol in values}


def read(expr, summary, brief, values):
    """A printed formula, worked out by whatever else is printed."""
    known = {e.lhs: e for e in summary.names} | {
        min(e.lhs.free_symbols): e for e in (*summary.common, *brief.optimum)
    }
    values = dict(values)
    for symbol in expr.free_symbols - values.keys():
        value = read(known[symbol].rhs, summary, brief, values)
        values[symbol] = INVERSES.get(known[symbol].lhs.func, lambda same: same)(value)
    with mpmath.workdps(40):
        return at_precision(expr, values, known_real=True)


def holds(brief, summary, values):
    if brief.twin and brief.twin.has_its_limits:
        model = summary.briefs[brief.twin.number - 1]
        return holds(model, summary, exchanged(values, brief.twin.exchanged))
    return not brief.is_otherwise and bool(read(brief.condition, summary, brief, values))


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_a_reader_of_the_printed_limits_and_loads_gets_the_modules_load(name, derived):
    result, module = derived(name), import_module(f"yieldline.generated.{name}")
    summary, problem = summary_of(result), result.minimum.problem
    drawn = Domain(problem.parameters, problem.facts).interior().points
    rows = [{s: values[row] for s, values in drawn.items()} for row in range(60)]
    compared = 0
    for point in rows:
        found, _ = module.solve_or_nan(**{s.name: v for s, v in point.items()})
        values = point | {g: float(on_arrays(e, point)) for g, e in problem.groups.items()}
        valid = [each for each in summary.briefs if holds(each, summary, values)]
        valid = valid or [each for each in summary.briefs if each.is_otherwise]
        loads = [float(read(each.load.rhs, summary, each, values)) for each in valid]
        if math.isnan(found.load):
            assert not loads or min(loads) < 0 or read(summary.unbounded, summary, valid[0], values)
            continue
        loads = loads if summary.least is None else [min(loads)]
        assert loads == pytest.approx([found.load] * max(len(loads), 1), rel=1e-5)
        compared += 1
    assert compared


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_each_table_adds_up_and_every_symbol_is_defined(name, derived):
    result = derived(name)
    document, inputs = document_of(result), Domain(plain_ranges(result.notation.parameters))
    for equation, table in zip(
        result.formulation.equations, (s.table for s in document.mechanisms), strict=False
    ):
        if table is None or equation.plug or result.formulation.deflection is not None:
            continue
        domain = inputs.extended_by(equation.objective.variables, equation.objective.constraint)
        points = {s: v[:20] for s, v in domain.points.items()} | {result.notation.load.plain: 1.0}
        points |= {
            m.plain: on_arrays(result.minimum.problem.groups[m.plain], points)
            for m in result.sections
        }
        for each in (*table.names, *table.totals):
            points[each.lhs] = on_arrays(each.rhs, points)
        for kind, total in TOTALS.items():
            expected = on_arrays(
                sp.Add(*(w.expr for w in equation.works if w.kind == kind)), points
            )
            cells = sp.Add(*(row.work for row in table.rows if row.kind == kind))
            assert on_arrays(cells, points) == pytest.approx(expected, rel=1e-6)
            assert total not in points or points[total] == pytest.approx(expected, rel=1e-6)
        for row in (r for r in table.rows if r.factors and r.resistance != DISSIPATION):
            product = on_arrays(row.count * sp.Mul(*row.factors), points)
            assert product == pytest.approx(on_arrays(row.work, points), rel=1e-6)
    summary = document.result.summary
    defined = {q.plain for q in result.notation.everything} | document.definitions.keys()
    defined |= {step.symbol for regime in result.regimes for step in regime.steps}
    assert sp.Tuple(*summary.formulas).free_symbols <= defined
    assert all(
        length(Text()(each.rhs)) > length("1 − sin α") or not each.rhs.has(sp.Add)
        for each in summary.names
    )


def test_a_slabs_table_has_the_rows_of_a_hand_calculation():
    corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    panels = [yl.Panel([corners[n - 1], corners[n], (0, 0)], label="ABCD"[n]) for n in range(4)]
    slab = yl.Slab(corners, edges="clamped", sagging=m, hogging=2 * m)
    (section,) = document_of(yl.derive(yl.Mechanism(slab, *panels, load=yl.Pressure(p)))).mechanisms
    rows = {(r.count, r.extent, r.movement, r.resistance, r.work) for r in section.table.internal}
    side, moment = a.plain, m.plain
    assert rows == {
        (4, side / sqrt(2), 2 * sqrt(2) / side, moment, 8 * moment),
        (4, side, 2 / side, 2 * moment, 16 * moment),
    }
    assert section.table.totals[0].rhs == 24 * moment


def test_an_arrangement_that_never_governs_is_named_and_not_shown():
    M, P = yl.quantity("M", "moment", force=1, length=1), yl.force("P", "load")
    hinges = [yl.Hinge((a * n / 4, 0)) for n in (0, 1, 2)]
    beam = yl.Frame(yl.Member((0, 0), (a, 0), moment=M), fixed=[(0, 0)], rollers=[(a, 0)])
    text = terminal_text(
        yl.derive(yl.Mechanism(beam, *hinges, load=yl.Force(P, at=(a / 2, 0), direction=(0, -1)))),
        200,
    )
    # A propped cantilever carries 6 M/a.
    assert "P = 6 M/a" in text
    assert text.count("WORK EQUATION") == 1
    assert re.search("never govern.*hinges 1, 2", text)


@pytest.mark.parametrize("name", [of("strip_splitting")])
def test_a_counter_example_has_the_typical_inputs(name, findings):
    (differs,) = (finding for _, finding in findings(name) if finding.verdict == "differs")
    assert differs.counter_example.items() >= {"a": 50, "H": 280, "f_c": 30}.items()
