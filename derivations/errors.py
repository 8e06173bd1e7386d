"""The errors that users see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The input is at fault. The message lists every fault found, each with its remedy."""

    def __str__(self) -> str:
        if len(self.args) == 1:
            return str(self.args[0])
        return "\n".join([f"{len(self.args)} faults:", *(f"- {fault}" for fault in self.args)])


class MisfitError(InputError):
    """One arrangement of blocks is no mechanism. That is a fault only if none of them is."""


class DerivationError(RuntimeError):
    """The input is sound, but no result could be derived and verified."""


class UndecidedError(Exception):
    """The symbolic route cannot go on. The minimiser then takes the numerical one."""


class Faults:
    """Gathers faults, so that all are reported together. `with faults:` catches InputError."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, *faults: str) -> None:
        self.found += faults

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*dict.fromkeys(self.found))

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, InputError):
            self.add(*error.args)
        return isinstance(error, InputError)


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence, led by a space, that offers the nearest name or else lists them all."""
    names = list(known)
    nearest = get_close_matches(name, names, n=1)
    if nearest:
        return f" Did you mean '{nearest[0]}'?"
    return f" Choose from: {', '.join(names)}." if names else ""
