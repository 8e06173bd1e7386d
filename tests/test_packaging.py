import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from support import ROOT, imports

FOLDERS = ["derivations", "mechanisms", "codegen", "generated"]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the tree without its symlinks, as a checkout on Windows is."""
    copy = tmp_path_factory.mktemp("source")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(
        ROOT / "yieldline",
        copy / "yieldline",
        ignore=shutil.ignore_patterns("__pycache__", *FOLDERS),
    )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    return copy


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, arguments)], check=True)


@pytest.mark.xdist_group("packaging")
@pytest.mark.parametrize("route", [pytest.param("git", marks=pytest.mark.exhaustive), "wheel"])
def test_an_installed_copy_derives_a_module_that_needs_numpy_alone(route, source, tmp_path):
    tree = {p.relative_to(source).as_posix() for p in source.glob("*/**/*") if p.is_file()}
    if route == "git":
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Test"]):
            subprocess.run(["git", *step], cwd=source, check=True)
    target = f"git+{source.as_uri()}" if route == "git" else source
    pip("wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, target)
    (wheel,) = tmp_path.glob("*.whl")
    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in name}
    ours = {name for name in tree if name.split("/")[0] in (*FOLDERS, "yieldline")}
    assert packed == {"yieldline/" + name.removeprefix("yieldline/") for name in ours}

    pip("install", "--no-deps", "--target", tmp_path / "site", wheel)
    shutil.copy(ROOT / "examples" / "push_off.py", tmp_path / "my_mechanism.py")
    # -S leaves out the editable install of the checkout.
    places = [str(tmp_path / "site"), sysconfig.get_path("purelib")]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(places)}
    derive = [sys.executable, "-S", "-m", "yieldline", "derive", "my_mechanism.py", "--out", "."]
    subprocess.run(derive, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert set(imports(tmp_path / "push_off.py")) <= {
        "math",
        "numpy",
        "numpy.typing",
        "collections.abc",
        "dataclasses",
        "functools",
        "typing",
    }
    code = "import push_off; print(push_off.load(b=2, h=1, f_c=5, T=1))"
    assert float(
        subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)
    ) == pytest.approx(3)
