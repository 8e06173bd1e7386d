"""What a figure shows, and that it can be read."""

import functools
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import sympy as sp
from overlaps import overlaps
from support import ROOT, compiled_latex, needs_tex, of

import yieldline as yl
from yieldline.codegen.figure.choosing import choose_values
from yieldline.codegen.figure.drawing import Drawing, Label, Stroke
from yieldline.codegen.figure.figure import figure
from yieldline.codegen.figure.plot import plot
from yieldline.codegen.figure.styles import PENS
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.latex.tikz import tikz
from yieldline.codegen.notation.latex import Latex
from yieldline.derivations.derivation import derive
from yieldline.derivations.terms.records import Cracking, Folding, Sliding, Turning
from yieldline.searches.reinforcing import _per_width
from yieldline.storage.declarations import catalogue, load_declaration

AWKWARD = r"50% & <b> $x_1$ \end"
a, b = yl.length("a", "one side", typical=6), yl.length("b", "another side", typical=4)
m, P = yl.force("m", "yield moment", typical=30), yl.force("P", "load")
c, p = yl.stress("c", "cohesion", typical=40), yl.stress("p", "load")
q = yl.stress("q", "surcharge", typical=5)


def cut():
    """A wedge as wide as it is high, in ground a hundred times that, beside an endless load."""
    H = yl.length("H", "height of the cut", typical=4)
    far = 100 * H
    return yl.Mechanism(
        yl.Block([(0, -H), (H, 0), (0, 0)], moves=(-1, -1), label="wedge"),
        yl.Pressure(q, on=[(H / 2, 0), (sp.oo, 0)], label="traffic"),
        yl.Force(q * H * b, at=(far, 0), direction=(0, -1), label="wheel"),
        yl.Force(q * H * b, at=(H / 4, 0), direction=(0, -1), label="wheel"),
        material=yl.Tresca(c).plane_strain(),
        thickness=b,
        surface=[(-far, -H), (0, -H), (0, 0), (sp.oo, 0)],
        load=yl.Pressure(p, on=[(0, 0), (H / 2, 0)]),
    )


def beam():
    """Two spans that are equal by chance, with one load on another."""
    L = yl.length("L", "second span", typical=6)
    M = yl.quantity("M", "yield moment", force=1, length=1, typical=100)
    member = yl.Member((0, 0), (a + L, 0), moment=M)
    return yl.Mechanism(
        yl.Frame(member, pinned=[(0, 0)], rollers=[(a, 0), (a + L, 0)]),
        yl.Hinge((a / 2, 0), label=AWKWARD),
        yl.Hinge((a, 0)),
        yl.LineLoad(q * b, along=[(0, 0), (a + L, 0)]),
        yl.Force(m, at=(a / 2, 0)),
        load=yl.Force(P, at=(a / 2, 0)),
    )


def strip():
    """A long slab with other steel along y, of which a little breaks at its free edge."""
    far = 50 * a
    outline = [(-far, 0), (far, 0), (far, b), (-far, b)]
    edges = ["clamped", "free", "free", "free"]
    return yl.Mechanism(
        yl.Slab(outline, edges=edges, sagging=(m, 2 * m), hogging=m),
        yl.Panel([(-a / 4, 0), (a / 4, 0), (a / 4, b), (-a / 4, b)], label="middle"),
        yl.Panel([(a / 4, 0), (a, b), (a / 4, b)]),
        yl.Panel([(-a / 4, 0), (-a / 4, b), (-a, b)]),
        yl.Panel.rest(),
        load=yl.Force(P, at=(0, b)),
    )


def pier():
    """A block in space that tips about one edge."""
    return yl.Mechanism(
        yl.Block(
            [(x, y, z) for x in (0, b) for y in (0, b) for z in (0, a)],
            turns=(0, 1, 0),
            about=(b, 0, 0),
            label="pier",
        ),
        body=[(x, y, z) for x in (0, b) for y in (0, b) for z in (-b, a)],
        material=yl.ModifiedCoulomb(10 * c, c, sp.pi / 6),
        load=yl.Force(P, at=(0, b / 2, a), direction=(1, 0, 0)),
    )


OWN = [cut, beam, strip, pier]


@functools.cache
def result(declare):
    return derive(declare(), declare.__name__, None)


@functools.cache
def drawn(declare):
    return figure(result(declare))


def strokes(drawing, style):
    return [np.array(stroke.points) for stroke in drawing.strokes if stroke.style == style]


def place_of(drawing, text):
    return next(np.array(each.place) for each in drawing.labels if str(each.content) == text)


def dimension(drawing, text):
    """The two ends of the dimension line that is nearest to a label."""
    label = shapely.Point(place_of(drawing, text))
    lines = strokes(drawing, "dimension")
    return np.sort(min(lines, key=lambda ends: shapely.LineString(ends).distance(label)), axis=0)


def missing_names(derivation, drawing):
    """The names in the terms of work that the figure lacks."""
    equation = derivation.formulation.equations[
        derivation.regimes[choose_values(derivation, None)[1]].objective
    ]
    lines = [t for t in equation.terms if isinstance(t, Folding | Sliding | Turning | Cracking)]
    kinds = {"sagging", "hogging", "bearing", "rays", "rim", "spiral", "shear"}
    used = {name for term in lines for name in re.split(" / |, ", term.label)} - kinds
    return used - {name for each in drawing.labels for name in str(each.content).split(", ")}


LINE = Stroke(((0, 0), (200, 0)), "edge")


@pytest.mark.parametrize(
    ("labels", "found"),
    [
        ([Label((50, 12), "over", "edge"), Label((50, -12), sp.Symbol("x_1"), "edge")], []),
        ([Label((50, 2), "on", "edge")], [("on", "edge")]),
        ([Label((215, 0), "its start", "edge")], [("its start", "edge")]),
        ([Label((50, 6), sp.Symbol("f_y"), "edge")], [("fy\u200b", "edge")]),
        ([Label((50, 20), "one", "edge"), Label((68, 25), "two", "edge")], [("one", "two")]),
    ],
)
def test_the_measure_of_overlaps_finds_them(labels, found):
    assert overlaps(svg(Drawing("Title", (LINE,), tuple(labels), ()), "test")) == found


@pytest.mark.parametrize("declare", OWN)
def test_labels_cover_nothing_and_name_what_the_work_names(declare):
    assert overlaps(svg(drawn(declare), "test")) == []
    assert missing_names(result(declare), drawn(declare)) == set()
    assert missing_names(result(declare), replace(drawn(declare), labels=())) != set()
    assert figure(result(declare)) == drawn(declare)


def test_names_stand_in_their_panels_and_by_their_edges():
    drawing = drawn(strip)
    panels = [shapely.Polygon(points) for points in strokes(drawing, "block")[:3]]
    for panel, name in zip(panels, ("middle", "panel 2", "panel 3"), strict=True):
        assert panel.contains(shapely.Point(place_of(drawing, name)))
    assert not shapely.intersects(panels, shapely.Point(place_of(drawing, "rest"))).any()
    assert -30 < place_of(drawing, "edge 1")[1] < 0


def test_a_label_without_room_stands_off_with_a_line_to_its_part():
    drawing = figure(result(strip), {"a": 0.2, "b": 4, "m": 30})
    middle = shapely.Polygon(strokes(drawing, "block")[0])
    label = shapely.Point(place_of(drawing, "middle"))
    _, tip = min(
        strokes(drawing, "leader"), key=lambda ends: label.distance(shapely.Point(ends[0]))
    )
    assert middle.contains(shapely.Point(tip))
    assert not middle.contains(label)
    assert overlaps(svg(drawing, "test")) == []


def test_spans_that_are_equal_by_chance_keep_their_own_dimensions():
    first, second = (dimension(drawn(beam), name)[:, 0] for name in "aL")
    assert first[0] == 0
    assert second == pytest.approx([first[1], 2 * first[1]], abs=0.2)


def test_a_height_is_marked_upright_though_the_width_is_the_same():
    (x, bottom), (same_x, top) = dimension(drawn(cut), "H")
    assert (x, bottom, top) == (same_x, strokes(drawn(cut), "block")[0][:, 1].min(), 0)
    assert b.plain not in [label.content for label in drawn(cut).labels]


@pytest.mark.parametrize(("declare", "count"), [(cut, 1), (strip, 3)])
def test_the_mechanism_fills_the_figure(declare, count):
    moving = np.concatenate(strokes(drawn(declare), "block")[:count])
    whole = np.concatenate([stroke.points for stroke in drawn(declare).strokes])
    assert np.ptp(moving[:, 0]) > 0.5 * np.ptp(whole[:, 0])


def test_a_load_outside_the_figure_is_named():
    assert "off the figure: wheel" in [label.content for label in drawn(cut).labels]


def test_ground_at_rest_is_shaded_and_the_air_is_not():
    drawing = drawn(cut)
    ground = shapely.Polygon(strokes(drawing, "shade")[0])
    size = np.ptp(strokes(drawing, "block")[0][:, 0])
    behind, under, ahead, above = size * np.array(
        [(1, -1), (-0.05, -1.05), (-0.05, -0.5), (1, 0.05)]
    )
    inside = shapely.contains_xy(ground, *np.transpose([behind, under, ahead, above]))
    assert inside.tolist() == [True, True, False, False]


@pytest.mark.parametrize("declare", [cut, beam])
def test_loads_beside_or_on_each_other_stay_apart(declare):
    arrows = [
        shapely.LineString(s.points)
        for s in drawn(declare).strokes
        if s.heads and s.style in ("load", "dead_load")
    ]
    gaps = [one.distance(other) for n, one in enumerate(arrows) for other in arrows[:n]]
    assert min(gaps) > 1.5


def test_a_roller_has_wheels_and_a_pin_has_none():
    rings = [each for each in strokes(drawn(beam), "opening") if len(each) > 3]
    span = dimension(drawn(beam), "a")[1, 0]
    wheels = [round(r[:, 0].mean() / span) for r in rings if -22 < r[:, 1].mean() < -14]
    assert wheels == [1, 1, 2, 2]


def test_each_panel_has_its_axis_of_rotation():
    axes = [shapely.LineString(each) for each in strokes(drawn(strip), "axis")]
    for corners, still in zip(
        strokes(drawn(strip), "block"), ([0, 1], [0, 1], [0, 2]), strict=False
    ):
        assert any(
            shapely.distance(axis, shapely.points(corners[still])).max() < 0.2 for axis in axes
        )


def test_a_block_in_space_has_its_axis_along_the_edge_that_it_tips_about():
    axis = shapely.LineString(strokes(drawn(pier), "axis")[0])
    face = strokes(drawn(pier), "yield_face")[0]
    assert (shapely.distance(axis, shapely.points(face)) < 0.2).sum() == 2


def test_the_legend_is_aligned_and_explains_shades_and_bars():
    drawing = drawn(strip)
    entries = [e for e in drawing.labels if e.align == "start" and isinstance(e.content, str)]
    assert len({entry.place[0] for entry in entries}) <= 4 < len(entries)

    def sample(text):
        y = place_of(drawing, text)[1]
        x = max(
            e.place[0]
            for e in entries
            if e.place[1] == y and e.place[0] <= place_of(drawing, text)[0]
        )
        return next(
            s for s in drawing.strokes if np.abs(np.subtract(s.points, (x - 25, y))).max() < 16
        )

    assert sample("moves").style == "block"
    assert sample("at rest").colour == PENS["rest"].fill
    assert np.ptp(sample("2*m").points, axis=0).tolist() == [0, 20]


def test_units_stand_on_the_axes_and_in_the_caption():
    units = {"a": "m", "b": "m", "m": "kNm/m", "P": "kN"}
    curve = plot(result(strip), choose_values(result(strip), None)[0], units)
    assert {"(m)", "(kN)"} <= {label.content for label in curve.drawing.labels}
    assert overlaps(picture := svg(curve.drawing, "test", units)) == []
    assert "m = 30 kNm/m" in "".join(ElementTree.fromstring(picture).itertext())


@pytest.mark.parametrize(
    ("force", "moment"),
    [(" kN", " kNm/m"), (" kip", " kip·ft/ft"), (" kNm/m", " kNm/m"), ("", "")],
)
def test_a_map_of_steel_is_headed_with_a_moment_for_each_width(force, moment):
    assert _per_width(force) == moment


def test_a_label_stays_text_in_svg():
    assert AWKWARD in ElementTree.fromstring(svg(drawn(beam), "test")).itertext()


@needs_tex
def test_the_pictures_compile(tmp_path):
    pictures = [tikz(drawn(each), Latex(result(each).notation.everything)) for each in OWN]
    body = "\n\n".join(pictures)
    text = rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    assert "Output written" in compiled_latex(text, tmp_path)


def assert_is_readable(derivation):
    drawing = figure(derivation)
    assert overlaps(svg(drawing, "test")) == []
    assert missing_names(derivation, drawing) == set()
    if curve := plot(derivation, choose_values(derivation, None)[0]):
        assert overlaps(svg(curve.drawing, "test")) == []


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", [of(name) for name in catalogue()])
def test_every_figure_of_the_catalogue_is_readable(name, derived):
    assert_is_readable(derived(name))


# The others have no panels to draw, or declare nothing.
EXAMPLES = [
    path
    for path in sorted((ROOT / "examples").glob("*.py"))
    if path.stem
    not in ("balcony", "clamped_square", "elastic_strip", "push_off_paper", "reliability")
]


@pytest.mark.exhaustive
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_figure_of_the_examples_is_readable(path):
    assert_is_readable(derive(load_declaration(path).declaration, path.stem, None))
