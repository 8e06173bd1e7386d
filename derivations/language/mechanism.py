"""A declaration: one way in which a body breaks, or several of which the lowest governs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from yieldline.derivations.errors import InputError
from yieldline.derivations.language.parts import Load, Part


@dataclass(frozen=True, init=False)
class Mechanism:
    """Parts that dissipate work, dead loads among them, and the live `load` to be found.

    `subject_to` limits the variables in `minimise_over`. `requires` limits the inputs.
    Results are written in the named `groups`.
    """

    parts: tuple[Part, ...]
    load: tuple[Load, ...]
    minimise_over: tuple[Any, ...]
    subject_to: tuple[Any, ...]
    requires: tuple[Any, ...]
    groups: tuple[Any, ...]
    title: str
    source: str

    def __init__(
        self,
        *parts: Part,
        load: Load | Iterable[Load],
        minimise_over: Iterable[Any] = (),
        subject_to: Iterable[Any] = (),
        requires: Iterable[Any] = (),
        groups: Iterable[Any] = (),
        title: str = "",
        source: str = "",
    ) -> None:
        vars(self).update(
            parts=parts,
            load=_several(load),
            minimise_over=_several(minimise_over),
            subject_to=_several(subject_to),
            requires=_several(requires),
            groups=_several(groups),
            title=str(title),
            source=str(source),
        )


@dataclass(frozen=True, init=False)
class Lowest:
    """Competing mechanisms for one body and one load, each under a name."""

    mechanisms: Mapping[str, Mechanism]
    title: str
    source: str

    def __init__(
        self, mechanisms: Mapping[str, Mechanism], *, title: str = "", source: str = ""
    ) -> None:
        named = isinstance(mechanisms, Mapping) and all(isinstance(n, str) for n in mechanisms)
        if not (
            named and mechanisms and all(isinstance(m, Mechanism) for m in mechanisms.values())
        ):
            raise InputError('Lowest takes mechanisms by name: Lowest({"joint": a, "body": b}).')
        vars(self).update(mechanisms=dict(mechanisms), title=str(title), source=str(source))


Declaration = Mechanism | Lowest


def competitors(declaration: Declaration) -> Mapping[str, Mechanism]:
    return declaration.mechanisms if isinstance(declaration, Lowest) else {"": declaration}


def _several(given: Any) -> tuple[Any, ...]:
    many = isinstance(given, Iterable) and not isinstance(given, str)
    if isinstance(given, set | frozenset):
        return tuple(sorted(given, key=str))
    return tuple(given) if many else (given,)
