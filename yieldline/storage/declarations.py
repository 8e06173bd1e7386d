"""Find a declaration: in the catalogue by its name, or in a user's file."""

import codecs
import inspect
import pkgutil
import re
import sys
import traceback
from contextlib import redirect_stdout
from dataclasses import dataclass
from importlib import import_module, invalidate_caches
from importlib.util import decode_source
from os import PathLike
from pathlib import Path
from typing import Any

from yieldline import empirical, mechanisms
from yieldline.derivations.errors import InputError, suggestion

_HINTS = {
    "Cannot convert expression to float": "Import sin, cos and sqrt from sympy, not from math.",
    "has no callable": "Import sin, cos and sqrt from sympy, not from numpy.",
    "truth value of Relational": "Split a <= x <= b in two. For max or if, use Max or Piecewise.",
}


@dataclass(frozen=True)
class NamedDeclaration:
    """A declaration with its name, and with where it came from."""

    name: str
    declaration: Any
    # The user's file, and what it defines. None for the catalogue.
    path: Path | None = None
    namespace: dict[str, Any] | None = None
    # The docstring of its file.
    description: str = ""
    # That of its file, as it was run.
    text: str = ""


def catalogue() -> list[str]:
    """The names of the mechanisms that come with yieldline."""
    modules = pkgutil.iter_modules(mechanisms.__path__)
    return sorted(m.name for m in modules if not m.ispkg and not m.name.startswith("_"))


def load_declaration(target: str | PathLike[str]) -> NamedDeclaration:
    """Find a declaration. `target` is a name in the catalogue, FILE.py, or FILE.py:NAME."""
    text = str(target)
    if text in catalogue():
        module = import_module(f"yieldline.mechanisms.{text}")
        return NamedDeclaration(text, getattr(module, text), description=module.__doc__ or "")
    if text in empirical.__all__:
        raise InputError(f"{text} is an empirical formula, and has no derivation. Use `eval`.")
    if (path := file_of(text)) is None:
        raise InputError(
            f"'{text}' is not in the catalogue, nor a file ending in .py."
            + suggestion(text, [*catalogue(), *empirical.__all__])
        )
    wanted = _parted(text)[1]
    namespace = _run(path, source := _source(path))
    name = _chosen(namespace, wanted, path)
    return NamedDeclaration(
        name, namespace[name], path, namespace, str(namespace.get("__doc__") or ""), source
    )


def _parted(target: str) -> tuple[str, str]:
    file, _, wanted = target.rpartition(":")
    return (
        (file, wanted) if file.lower().endswith(".py") and wanted.isidentifier() else (target, "")
    )


def file_of(target: str) -> Path | None:
    """The file in FILE.py or FILE.py:NAME. None for anything else."""
    file = _parted(target)[0]
    return Path(file) if file.lower().endswith(".py") else None


def _source(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        nearby = suggestion(path.name, sorted(p.name for p in path.parent.glob("*.py"))[:200])
        raise InputError(f"{path} cannot be read: {error.strerror}.{nearby}") from None
    # Windows PowerShell and Notepad write these, and Python itself cannot read them.
    marks = {
        "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
        "utf-16": (b"\xff\xfe", b"\xfe\xff"),
    }
    try:
        encoding = next((name for name, starts in marks.items() if data.startswith(starts)), None)
        text = data.decode(encoding) if encoding else decode_source(data)
    except (SyntaxError, UnicodeError, LookupError):
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path} is not text in UTF-8. Save it again with that encoding.")
    return text


def _run(path: Path, source: str) -> dict[str, Any]:
    """Run the file as Python, with its neighbours importable and its prints on stderr."""
    namespace: dict[str, Any] = {"__name__": "__declaration__", "__file__": str(path)}
    folder, before = path.resolve().parent, set(sys.modules)
    sys.path.append(str(folder))
    invalidate_caches()
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(source, str(path), "exec", dont_inherit=True), namespace)
    except SyntaxError as error:
        line = f"\n    {error.text.strip()}" if error.text else ""
        raise InputError(
            f"{error.filename}, line {error.lineno}: syntax error: {error.msg}{line}"
        ) from None
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        place = f"{path}, line {frames[-1].lineno}" if frames else str(path)
        raise InputError(f"{place}: {_explained(error, namespace)}") from None
    finally:
        sys.path.remove(str(folder))
        # Another file may have a neighbour of the same name, or this one may be edited.
        for name in sys.modules.keys() - before:
            if Path(getattr(sys.modules[name], "__file__", None) or "").parent == folder:
                del sys.modules[name]
    return namespace


def _explained(error: BaseException, namespace: dict[str, Any]) -> str:
    import sympy

    import yieldline

    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, NameError) and error.name:
        for package in (yieldline, sympy):
            if error.name in package.__all__ and len(error.name) > 1:
                line = f"from {package.__name__} import {error.name}"
                return f"{error.name} is not imported. Add: {line}"
        known = [name for name in namespace if not name.startswith("_")]
        return (
            f"{error.name} is not declared. Declare it before use.{suggestion(error.name, known)}"
        )
    if isinstance(error, ImportError) and error.name == "yieldline" and "'" in str(error):
        name = str(error).split("'")[1]
        return f"yieldline has no '{name}'.{suggestion(name, yieldline.__all__)}"
    if wrong := re.match(r"(\w+).* got an unexpected keyword argument '(\w+)'", str(error)):
        owner, keyword = wrong.groups()
        if owner in yieldline.__all__:
            takes = inspect.signature(getattr(yieldline, owner)).parameters.values()
            known = [each.name for each in takes if "VAR" not in each.kind.name]
            return f"{owner} takes no `{keyword}`.{suggestion(keyword, known)}"
    hint = next((hint for sign, hint in _HINTS.items() if sign in str(error)), "")
    return f"{type(error).__name__}: {error}. {hint}".strip()


def _chosen(namespace: dict[str, Any], wanted: str, path: Path) -> str:
    from yieldline.derivations.language.mechanism import Contest, Declaration

    found = {n: value for n, value in namespace.items() if isinstance(value, Declaration)}
    if not found:
        raise InputError(
            f"{path} declares no mechanism. Assign one to a name: beam = Mechanism(...)."
        )
    if wanted:
        if wanted not in found:
            raise InputError(f"{path} has no mechanism '{wanted}'.{suggestion(wanted, found)}")
        return wanted
    inside = [
        m for each in found.values() if isinstance(each, Contest) for m in each.mechanisms.values()
    ]
    whole = {id(v): name for name, v in found.items() if not any(v is member for member in inside)}
    if len(whole) > 1:
        names = list(whole.values())
        raise InputError(
            f"{path} declares {' and '.join(names)}. Choose one, as in {path}:{names[0]}, "
            "or let them compete with Lowest."
        )
    return next(iter(whole.values()))
