"""Write a working declaration for a user to start from."""

import os
from importlib.resources import files
from pathlib import Path

from yieldline.derivations.errors import InputError, suggestion

KINDS = ("lines", "blocks", "slab", "frame", "field", "material", "paper")


def start(kind: str, path: Path) -> None:
    from yieldline.storage.files import write_all

    if kind not in KINDS:
        raise InputError(f"There is no starter '{kind}'.{suggestion(kind, KINDS)}")
    if path.suffix != ".py":
        raise InputError(f"{path} does not end in .py. Give a name such as my_{kind}.py.")
    if os.path.lexists(path):
        raise InputError(f"{path} exists already. Choose another name.")
    write_all({path: files("yieldline.starters").joinpath(f"{kind}.py").read_text("utf-8")})
