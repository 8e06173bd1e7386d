"""The errors and warnings that users see."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches


class InputError(ValueError):
    """The input is at fault. The message lists every fault found, each with its remedy.

    >>> import yieldline as yl
    >>> try:
    ...     yl.angle("alpha", "slope")
    ... except yl.InputError as error:
    ...     print(error)
    The angle alpha needs both ends of its range: between=(0, pi / 2).
    """

    def __str__(self) -> str:
        if len(self.args) == 1:
            return str(self.args[0])
        return "\n".join([f"{len(self.args)} faults:", *(f"- {fault}" for fault in self.args)])


class MisfitError(InputError):
    """One arrangement of blocks is no mechanism. That is a fault only if none of them is."""


class DerivationError(RuntimeError):
    """The input is sound, but no result could be derived and verified.

    >>> import yieldline as yl
    >>> issubclass(yl.DerivationError, RuntimeError)
    True
    """


class UndecidedError(Exception):
    """The symbolic route cannot go on. The minimiser then takes the numerical one."""


class EngineWarning(UserWarning):
    """Something went amiss in a derivation, which then went on by another way."""

    def __init__(self, message: str, trace: str = "") -> None:
        super().__init__(message)
        # As text, since a traceback cannot be sent from one process to another.
        self.trace = trace


class FaultWarning(EngineWarning):
    """A bug in yieldline stopped the symbolic work, or spoilt its result."""


class BackstopWarning(EngineWarning):
    """A clock stopped work whose effort is otherwise counted, so another machine may differ."""


# Unlike warnings.catch_warnings, this is safe in threads and no filter can hide anything from it.
_HELD: ContextVar[list[EngineWarning] | None] = ContextVar("held warnings", default=None)


def warn(*raised: EngineWarning) -> None:
    """Issue warnings. Only those issued here come back from a worker's process."""
    held = _HELD.get()
    for warning in raised:
        if held is None:
            warnings.warn(warning, stacklevel=2)
        elif str(warning) not in map(str, held):
            held.append(warning)


def warn_of_fault(what: str, trace: str = "") -> None:
    """`what` is a sentence that says what went wrong, without its full stop."""
    advice = "This is a fault in yieldline. Please report it with your declaration."
    warn(FaultWarning(f"{what}. {advice}", trace))


@contextmanager
def held_warnings() -> Iterator[list[EngineWarning]]:
    """Gathers what `warn` is given in this thread, each once, instead of issuing it."""
    held: list[EngineWarning] = []
    token = _HELD.set(held)
    try:
        yield held
    finally:
        _HELD.reset(token)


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
