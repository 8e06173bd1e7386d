"""A declaration: one way in which a body breaks, or several that compete."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Inequality, Points, Scalar
from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.parts import Load, Part, as_tuple
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.slabs import Slab


@dataclass(frozen=True, init=False)
class Mechanism:
    """Declare one way in which a body breaks. Its load is an upper bound.

    The `parts` are what dissipates work, and the dead loads. `load` is the live load to be found,
    or a list of loads that grow together. The variables are in `minimise_over`, or in
    `maximise_over` for a load that holds the body back, as a wall does. `subject_to` limits them,
    and `requires` limits the inputs. Results are written in the `groups`. `title` and `source` are
    text for the derivation.

    `unknown` names the symbol that is sought in place of a load: a strength that the loads need, or
    a critical size. All loads are then known, and `load` may be left out.

    Blocks break in `material`, and in the plane have a `thickness`. A face that no other block
    shares is free. If the outline of the `body` or its free `surface` is given, such a face lies on
    concrete at rest instead, unless it is on that outline. `free` lists faces of openings.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> tie = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=1))
    >>> yl.derive(tie).value
    T
    """

    parts: tuple[Part, ...]
    load: tuple[Load, ...]
    minimise_over: tuple[Quantity, ...]
    subject_to: tuple[Inequality, ...]
    requires: tuple[Inequality, ...]
    groups: tuple[Quantity, ...]
    material: Material | YieldCondition | None
    thickness: Scalar
    body: Points
    surface: Points
    free: tuple[Points, ...]
    title: str
    source: str
    maximise_over: tuple[Quantity, ...] | None
    unknown: Quantity | None = None

    _form = Form(
        "Mechanism",
        "parts load minimise_over subject_to requires groups material thickness body surface "
        "free title source maximise_over",
    )

    def __init__(
        self,
        *parts: Part,
        load: Load | Iterable[Load] = (),
        minimise_over: Iterable[Quantity] = (),
        maximise_over: Iterable[Quantity] | None = None,
        subject_to: Iterable[Inequality] = (),
        requires: Iterable[Inequality] = (),
        groups: Iterable[Quantity] = (),
        material: Material | YieldCondition | None = None,
        thickness: Scalar = 1,
        body: Points = (),
        surface: Points = (),
        free: Iterable[Points] = (),
        title: str = "",
        source: str = "",
        unknown: Quantity | None = None,
    ) -> None:
        vars(self).update(
            parts=parts,
            load=as_tuple(load),
            minimise_over=as_tuple(minimise_over),
            subject_to=as_tuple(subject_to),
            requires=as_tuple(requires),
            groups=as_tuple(groups),
            material=material,
            thickness=thickness,
            body=body,
            surface=surface,
            free=as_tuple(free),
            title=str(title),
            source=str(source),
            maximise_over=None if maximise_over is None else as_tuple(maximise_over),
            unknown=unknown,
        )
        if self.minimise_over and maximise_over is not None:
            raise InputError(
                "Give `minimise_over` for a load that breaks the body, or `maximise_over` for one "
                "that holds it, but not both."
            )


def with_loads(mechanism: Mechanism, *, are_live: bool) -> Mechanism:
    """The mechanism with its loads all live or all dead, and its variables in `minimise_over`."""
    loads = (*mechanism.load, *of_kind(mechanism.parts, Load))
    others = tuple(part for part in mechanism.parts if not isinstance(part, Load))
    copy = object.__new__(Mechanism)
    vars(copy).update(
        vars(mechanism),
        parts=others if are_live else (*mechanism.parts, *mechanism.load),
        load=loads if are_live else (),
        minimise_over=mechanism.maximise_over or mechanism.minimise_over,
        maximise_over=None,
    )
    return copy


@dataclass(frozen=True, init=False)
class Contest:
    """Mechanisms that compete, by name."""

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
            if (mechanism.maximise_over is not None) != holds and mechanism.unknown is None:
                raise InputError(
                    f"'{name}' {'lacks' if holds else 'has'} `maximise_over`. Mechanisms that all "
                    "have it compete in Greatest, and all others in Lowest."
                )
        vars(self).update(mechanisms=dict(mechanisms), title=str(title), source=str(source))


class Lowest(Contest):
    """Let several `mechanisms` for one body and one load compete, each under a name.

    The lowest load governs. `title` and `source` are text for the derivation.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> def pull(bars):
    ...     return yl.Mechanism(yl.Bar(yield_force=bars * T, stretch=1), load=yl.Force(P, moves=1))
    >>> yl.derive(yl.Lowest({"neck": pull(2), "shank": pull(3)})).value
    2*T
    """

    _form = Contest._form.named("Lowest")


class Greatest(Contest):
    """Let several `mechanisms` compete whose load holds the body back, each under a name.

    The greatest load governs. `title` and `source` are text for the derivation.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> def fall(weight):
    ...     parts = yl.Force(weight, moves=1), yl.Bar(yield_force=T, stretch=1)
    ...     return yl.Mechanism(*parts, load=yl.Force(P, moves=-1), maximise_over=[])
    >>> yl.derive(yl.Greatest({"small": fall(2 * T), "large": fall(5 * T)})).value
    4*T
    """

    _form = Contest._form.named("Greatest")


Declaration = Mechanism | Contest | Field


def competitors(declaration: Mechanism | Contest) -> Mapping[str, Mechanism]:
    """The mechanisms of a declaration by name. A lone one has the empty name."""
    return declaration.mechanisms if isinstance(declaration, Contest) else {"": declaration}


def is_slab(declaration: Declaration) -> bool:
    """Whether it declares mechanisms, each of one Slab."""
    ways = () if isinstance(declaration, Field) else competitors(declaration).values()
    return bool(ways) and all(len(of_kind(way.parts, Slab)) == 1 for way in ways)
