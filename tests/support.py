"""What several test files share."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from yieldline.codegen.module import python_module
from yieldline.loading import catalogue

ROOT = Path(__file__).resolve().parent.parent


# Bounds that are compared with each other share a process.
PARTNERS = {
    "construction_joint_prism": "construction_joint",
    "construction_joint_stress": "construction_joint",
    "beam_strut": "beam_shear",
    "disk_cracked": "disk_shear_homogeneous",
    "disk_shear_initial_crack": "disk_crack_sliding",
}


def of(name, *values):
    """Test parameters that run in the process which has this mechanism's derivation."""
    return pytest.param(name, *values, marks=pytest.mark.xdist_group(PARTNERS.get(name, name)))


EVERY_MECHANISM = [of(name) for name in catalogue()]


def module_of(derivation):
    namespace = {"__name__": __name__}
    exec(python_module(derivation), namespace)
    return type("Module", (), {name: staticmethod(namespace[name]) for name in ("load", "solve")})


def compiled_latex(text, folder):
    """The log of pdfLaTeX, which must succeed."""
    if not shutil.which("pdflatex") and not os.environ.get("CI"):
        pytest.skip("pdflatex is not installed")
    (folder / "test.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "test.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", timeout=120)
    assert done.returncode == 0, done.stdout[-1500:]
    return done.stdout
