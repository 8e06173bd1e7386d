"""What several test files share."""

import ast
import os
import shutil
import subprocess
from inspect import signature
from pathlib import Path

import pytest

from yieldline import derive
from yieldline.pipeline.running import module_of
from yieldline.storage.declarations import catalogue

ROOT = Path(__file__).resolve().parent.parent


# Bounds that are compared with each other share a process.
PARTNERS = {
    "construction_joint_prism": "construction_joint",
    "construction_joint_stress": "construction_joint",
    "beam_strut": "beam_shear",
    "disk_cracked": "disk_shear_homogeneous",
    "disk_shear_initial_crack": "disk_crack_sliding",
}


# These, with their partners, take longest to derive and check. Their tests are exhaustive ones.
SLOW = {
    "beam_strut_cracked",
    "construction_joint",
    "corner_pyramid",
    "corner_spalling",
    "disk_initial_cracks",
    "gvozdev_specimen",
    "wall_beam",
    "disk_crack_sliding",
    "disk_shear_homogeneous",
    "disk_crossed_cracks",
    "disk_uncracked",
    "punching_parabolic",
    "pyramid_splitting",
    "reinforced_splitting",
    "slab_corner_levers",
    "slab_membrane_circular",
    "slab_membrane_restrained",
    "slab_reinforcement",
    "slope_spiral",
    "strip_arching",
    "strut_across_crack",
    "truncated_wedge",
}


def of(name, *values):
    """Test parameters that run in the process which has this mechanism's derivation."""
    group = PARTNERS.get(name, name)
    marks = [pytest.mark.xdist_group(group), *[pytest.mark.exhaustive] * (group in SLOW)]
    return pytest.param(name, *values, marks=marks)


EVERY_MECHANISM = [of(name) for name in catalogue()]
IMPLICIT = {
    "slope_spiral",
    "truncated_wedge",
    "slab_corner_levers",
    "punching",
    "punching_parabolic",
}
CLOSED_FORMS = [of(name) for name in catalogue() if name not in IMPLICIT]


def verified_points(derivation):
    """In every regime, on both sides of each limit, and at the ends of ranges."""
    return [point for point, _ in derivation.minimum.references]


needs_tex = pytest.mark.skipif(
    not shutil.which("pdflatex") and not os.environ.get("CI"), reason="pdflatex is not installed"
)


def compiled_latex(text, folder, runs=1):
    """The log of pdfLaTeX's last run, which must succeed."""
    if needs_tex.args[0]:
        pytest.skip(needs_tex.kwargs["reason"])
    (folder / "test.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "test.tex"]
    for _ in range(runs):
        done = subprocess.run(
            command, cwd=folder, capture_output=True, errors="replace", timeout=240
        )
        assert done.returncode == 0, done.stdout[-1500:]
    return done.stdout


def imports(path):
    """The modules that a file imports anywhere, and in full each name that it takes from ours."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module
            if node.module.startswith("yieldline"):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def solved(declaration, **inputs):
    """The solution of a declaration's module. Inputs that it does not have are left out."""
    module = module_of(derive(declaration))
    taken = signature(module.solve).parameters
    return module.solve(**{name: value for name, value in inputs.items() if name in taken})


def load_of(declaration, **inputs):
    return solved(declaration, **inputs).load
