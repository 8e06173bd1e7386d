"""What holds for every mechanism in the catalogue."""

from importlib import import_module
from itertools import pairwise
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest
import sympy as sp
from support import CLOSED_FORMS, EVERY_MECHANISM, IMPLICIT, ROOT, verified_points

from yieldline.codegen.text.markdown import gallery_entry
from yieldline.pipeline.outputs import output_files


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_generated_files_are_not_stale(name, derived):
    for path, text in output_files(derived(name), ROOT / "generated", name).items():
        assert path.read_text(encoding="utf-8") == text, "run `yieldline build`"
    gallery = (ROOT / "generated" / "README.md").read_text(encoding="utf-8")
    assert gallery_entry(derived(name)).strip() in gallery


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_kind_of_result(name, derived):
    assert derived(name).kind == ("implicit" if name in IMPLICIT else "closed form")
    assert derived(name).minimum.points_verified >= 16


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_figure_is_svg_with_its_strokes_on_the_page(name):
    root = ElementTree.parse(ROOT / "generated" / f"{name}.svg").getroot()
    points = [p.split(",") for e in root.iter() for p in e.get("points", "").split()]
    size = [float(root.get(side)) for side in ("width", "height")]
    assert ((np.array(points, dtype=float) >= 0) & (np.array(points, dtype=float) <= size)).all()


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_module_agrees_with_thirty_digits(name, derived):
    """In every regime, at the ends of ranges, and as near each limit as a float can be."""
    derivation = derived(name)
    module = import_module(f"yieldline.generated.{name}")
    names = [quantity.name for quantity in derivation.inputs]
    exact = sp.lambdify(derivation.inputs, derivation.value, "mpmath", dummify=True)

    def regime(row):
        try:
            return module.solve(**dict(zip(names, row, strict=True))).regime
        except ValueError:
            return None

    points = [{s.name: v for s, v in point.items()} for point in verified_points(derivation)]
    rows = [np.array([point[n] for n in names]) for point in points]
    rows = [row for row in rows if regime(row)]
    assert len({regime(row) for row in rows}) == len(derivation.regimes)
    for first, second in list(pairwise(rows)):
        if regime(first) != regime(second):
            for _ in range(55):
                middle = (first + second) / 2
                first, second = (
                    (middle, second) if regime(middle) == regime(first) else (first, middle)
                )
            rows += [first, second] if regime(second) else []
    with mpmath.workdps(30):
        for row in rows:
            expected = float(exact(*map(mpmath.mpf, row)))
            found = module.load(**dict(zip(names, row, strict=True)))
            assert found == pytest.approx(expected, rel=1e-10, abs=0), dict(
                zip(names, row, strict=True)
            )
