"""Lets a record show itself in a notebook, without the engine knowing how to typeset."""

from collections.abc import Callable
from typing import Any

# The package's front door sets this. It takes a record and the name of a format.
renderers: list[Callable[[Any, str], str | None]] = []


class Displayed:
    """A record that Jupyter shows as a formula."""

    def _repr_latex_(self) -> str | None:
        return next((render(self, "latex") for render in renderers), None)

    def _repr_markdown_(self) -> str | None:
        return next((render(self, "markdown") for render in renderers), None)
