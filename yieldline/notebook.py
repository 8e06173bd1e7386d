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
    """Draw the mechanism or stress field of a `result` of `derive`, at its optimum.

    It is drawn for the `inputs` given by name, or else for typical ones. Jupyter shows it.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> tie = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=1))
    >>> "<svg" in yl.figure(yl.derive(tie), T=5).svg
    True
    """
    from yieldline.derivations.derivation import Derivation
    from yieldline.derivations.errors import InputError
    from yieldline.formulas.evaluation import call_with_units, solver
    from yieldline.pipeline.outputs import figure_text

    if not isinstance(result, Derivation):
        raise InputError("`figure` takes what `derive` returns: figure(derive(mechanism)).")
    pairs = [f"{name}={value}" for name, value in inputs.items()]
    shown = call_with_units(solver(result), pairs, ())[0] if pairs else None
    return Figure(figure_text(result, shown))


def render(record: Any, form: str) -> str | None:
    """A result or a material in LaTeX or Markdown."""
    from yieldline.codegen.text import markdown
    from yieldline.derivations.derivation import Derivation
    from yieldline.derivations.minimiser.result import Minimum

    if form == "latex" or isinstance(record, Minimum):
        return markdown.formula(record)
    if isinstance(record, Derivation):
        return markdown.result_markdown(record)
    return markdown.material_markdown(record)
