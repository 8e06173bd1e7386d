"""A pytest file that checks a generated module against what the verification found."""

import json

import numpy as np
import sympy as sp

from yieldline.codegen.document.building import evidence_of
from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.python.numpy_code import identifier
from yieldline.codegen.templates import render
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError

_TOLERANCE = 1e-6


def test_source(derivation: Derivation, stem: str) -> str:
    """The text of a pytest file for the module `stem`."""
    references = derivation.minimum.references
    columns = {q.plain: np.array([p[q.plain] for p, _ in references]) for q in derivation.inputs}
    loads = derivation.formulation.sense * np.array([value for _, value in references])
    claims = derivation.at({sp.Dummy(): loads, **columns}).value
    # A search that stopped short of the optimum bounds the load, but does not give it.
    with np.errstate(invalid="ignore"):
        rows = np.flatnonzero((loads > 0) & (np.abs(loads - claims) < _TOLERANCE / 2 * loads))
    if not rows.size:
        raise DerivationError("The verification reached no positive load to test. Omit --tests.")
    return render(
        "python/evidence.py.jinja",
        {},
        name=plain_text(derivation.name),
        file=json.dumps(f"{stem}.py", ensure_ascii=False),
        fingerprint=derivation.fingerprint,
        names=[identifier(quantity.name) for quantity in derivation.inputs],
        rows=[[float(values[row]) for values in (*columns.values(), loads)] for row in rows],
        tolerance=_TOLERANCE,
        peer=evidence_of(derivation).peer,
    )
