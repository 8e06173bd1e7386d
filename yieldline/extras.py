"""Import a library that only an optional extra installs."""

from importlib import import_module
from typing import Any

from yieldline.derivations.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import a library, or raise InputError with the way to install it."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs {module.partition('.')[0]}, which is not installed. "
            f'Install the extra `{extra}`: pip install "yieldline[{extra}]", '
            f'or in a checkout pip install ".[{extra}]".'
        ) from None
