"""A declaration: one way in which a body breaks, or several that compete."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from yieldline.derivations.errors import InputError
from yieldline.derivations.fingerprint import Form
from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.parts import Load, Part, several


@dataclass(frozen=True, init=False)
class Mechanism:
    """Parts that dissipate work, dead loads among them, and the live `load` to be found.

    `subject_to` limits the variables in `minimise_over`. `requires` limits the inputs.
    Results are written in the named `groups`.

    A load that holds the body back, as a wall does, has its variables in `maximise_over` instead.

    Blocks break in `material`, and in the plane have a `thickness`. A face that no other block
    shares is free. If the outline of the `body` or its free `surface` is given, such a face lies
    on concrete at rest instead, unless it is on that outline. `free` lists faces of openings.
    """

    parts: tuple[Part, ...]
    load: tuple[Load, ...]
    minimise_over: tuple[Any, ...]
    subject_to: tuple[Any, ...]
    requires: tuple[Any, ...]
    groups: tuple[Any, ...]
    material: Any
    thickness: Any
    body: Any
    surface: Any
    free: tuple[Any, ...]
    title: str
    source: str
    maximise_over: tuple[Any, ...] | None

    _form = Form(
        "Mechanism",
        "parts load minimise_over subject_to requires groups material thickness body surface "
        "free title source maximise_over",
    )

    def __init__(
        self,
        *parts: Part,
        load: Load | Iterable[Load],
        minimise_over: Iterable[Any] = (),
        maximise_over: Iterable[Any] | None = None,
        subject_to: Iterable[Any] = (),
        requires: Iterable[Any] = (),
        groups: Iterable[Any] = (),
        material: Any = None,
        thickness: Any = 1,
        body: Any = (),
        surface: Any = (),
        free: Iterable[Any] = (),
        title: str = "",
        source: str = "",
    ) -> None:
        vars(self).update(
            parts=parts,
            load=several(load),
            minimise_over=several(minimise_over),
            subject_to=several(subject_to),
            requires=several(requires),
            groups=several(groups),
            material=material,
            thickness=thickness,
            body=body,
            surface=surface,
            free=several(free),
            title=str(title),
            source=str(source),
            maximise_over=None if maximise_over is None else several(maximise_over),
        )
        if self.minimise_over and maximise_over is not None:
            raise InputError(
                "Give `minimise_over` for a load that breaks the body, or `maximise_over` for one "
                "that holds it, but not both."
            )


@dataclass(frozen=True, init=False)
class Contest:
    mechanisms: Mapping[str, Mechanism]
    title: str
    source: str

    _form = Form("Contest", "mechanisms title source")

    def __init__(
        self, mechanisms: Mapping[str, Mechanism], *, title: str = "", source: str = ""
    ) -> None:
        named = isinstance(mechanisms, Mapping) and all(isinstance(n, str) for n in mechanisms)
        kind, holds = type(self).__name__, isinstance(self, Greatest)
        if not (
            named and mechanisms and all(isinstance(m, Mechanism) for m in mechanisms.values())
        ):
            raise InputError(f'{kind} takes mechanisms by name: {kind}({{"joint": a, "body": b}}).')
        for name, mechanism in mechanisms.items():
            if (mechanism.maximise_over is not None) != holds:
                raise InputError(
                    f"'{name}' {'lacks' if holds else 'has'} `maximise_over`. Mechanisms that all "
                    "have it compete in Greatest, and all others in Lowest."
                )
        vars(self).update(mechanisms=dict(mechanisms), title=str(title), source=str(source))


class Lowest(Contest):
    """Competing mechanisms for one body and one load, each under a name."""

    _form = Contest._form.named("Lowest")


class Greatest(Contest):
    """The same for a load that holds the body back, of which the greatest governs."""

    _form = Contest._form.named("Greatest")


Declaration = Mechanism | Contest | Field


def competitors(declaration: Mechanism | Contest) -> Mapping[str, Mechanism]:
    return declaration.mechanisms if isinstance(declaration, Contest) else {"": declaration}
