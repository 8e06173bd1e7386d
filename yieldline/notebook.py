"""How results, materials and figures show in Jupyter."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation


@dataclass(frozen=True)
class Figure:
    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def figure(result: "Derivation", /, **inputs: float) -> Figure:
    """The mechanism or stress field at its optimum, for these inputs or else for typical ones."""
    from yieldline.codegen.figure import figure as figures
    from yieldline.codegen.figure.svg import svg
    from yieldline.derivations.derivation import Derivation
    from yieldline.derivations.errors import InputError
    from yieldline.evaluating import called, solver

    if not isinstance(result, Derivation):
        raise InputError("`figure` takes what `derive` returns: figure(derive(mechanism)).")
    pairs = [f"{name}={value}" for name, value in inputs.items()]
    shown = called(solver(result), pairs)[0] if pairs else None
    return Figure(svg(figures.figure(result, shown), result.name))


def render(record: Any, form: str) -> str | None:
    from yieldline.codegen import markdown
    from yieldline.derivations.derivation import Derivation
    from yieldline.derivations.minimiser.result import Minimum

    if form == "latex" or isinstance(record, Minimum):
        return markdown.formula(record)
    if isinstance(record, Derivation):
        return markdown.result_markdown(record)
    return markdown.material_markdown(record)
