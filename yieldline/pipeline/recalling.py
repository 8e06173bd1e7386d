"""Results for the commands, which are worked out again only if something has changed."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from yieldline.derivations.errors import EngineWarning, FaultWarning, held_warnings, warn
from yieldline.storage.cache import digest, engine_digest, recall, remember
from yieldline.storage.declarations import NamedDeclaration

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation

Result = TypeVar("Result")


def remembered(
    kind: str, found: NamedDeclaration, setting: object, make: Callable[[], Result]
) -> Result:
    """What `make` gives for a declaration and a setting, with the warnings that it gave.

    Each declaration has one entry of each `kind`. One that is damaged or outdated is made again.
    """
    from yieldline.derivations.language.fingerprint import fingerprint

    # The file has run, so the fingerprint covers whatever it imports or reads.
    stated = (fingerprint(found.declaration), found.description, found.text, setting)
    slot = f"{kind}_{digest(str(found.path and found.path.resolve()), found.name)}.pickle"
    key = digest(engine_digest(), *stated)
    known: tuple[Result, list[EngineWarning]] | None = None
    if data := recall(slot, key):
        # It is whole, but a library that it rests on may have changed.
        with suppress(Exception):
            known = pickle.loads(data)
    if known:
        warn(*known[1])
        return known[0]
    try:
        with held_warnings() as raised:
            result = make()
    finally:
        warn(*raised)
    # A fault may not come back, and should get another chance.
    if not any(isinstance(each, FaultWarning) for each in raised):
        remember(slot, key, pickle.dumps((result, raised)))
    return result


def recalled_derivation(found: NamedDeclaration, time_limit: float | None) -> "Derivation":
    """The derivation of a declaration with its second opinion, from the cache if it is there."""

    def derived() -> "Derivation":
        from yieldline.pipeline.derive import derive_named

        return derive_named(found, time_limit)

    return remembered("derivation", found, time_limit, derived)
