"""What the templates of version 0.1.0 were given. Users' copies of them still get it."""

from yieldline.codegen.document.record import Document
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.logic.conditions import ALWAYS

RELEASED_FILTERS = {"work": lambda pair: pair[1].equation}


def released_values(derivation: Derivation, document: Document) -> dict[str, object]:
    """The values by their names in those templates."""
    equations, result = derivation.formulation.equations, document.result
    return {
        "d": derivation,
        "load": document.load,
        "rows": document.rows,
        "groups": document.groups,
        "mechanisms": [
            (equation, [(work.symbol, work) for work in each.works], each.balance, each.solved)
            for equation, each in zip(equations, document.mechanisms, strict=False)
        ],
        "fields": list(zip(equations, document.fields, strict=False)),
        "bending": document.bending,
        "has_steel": document.has_steel,
        "has_hinges": document.has_hinges,
        "bound": result.standing,
        "best": result.best,
        "is_convex": result.is_convex,
        "cases": result.cases,
        "solving": lambda case, _: case.how,
        "peer": document.evidence.peer,
        "unlimited": ALWAYS,
        "p": document.slope,
    }
