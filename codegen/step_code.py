"""The steps of a regime as lines of NumPy."""

from collections.abc import Sequence

import sympy as sp

from yieldline.codegen.numpy_code import Body, NumpyCode, identifier, listed
from yieldline.derivations.minimiser.steps import Let, Root, miss_and_slope


class _Quick(NumpyCode):
    """For the equation of a root, which is evaluated many times."""

    def __init__(self) -> None:
        super().__init__(guarded=True)

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == sp.Rational(3, 2):
            return f"np.multiply({self(base)}, {self.root(base)})"
        return super().power(base, exponent)


def add_steps(body: Body, steps: tuple[Let | Root, ...], names: Sequence[str]) -> None:
    """Constants are left out, since regimes share them. `names` are those not to be reused."""
    for step in steps:
        name = identifier(step.symbol.name)
        if isinstance(step, Let):
            if not step.is_constant:
                body.assign(name, step.expr)
            continue
        exprs = miss_and_slope(step, steps)
        inputs = sorted(identifier(s.name) for s in sp.Tuple(*exprs).free_symbols - {step.symbol})
        inner = Body(_Quick(), names, body.indent + 4)
        miss, slope = inner.with_shared_parts(exprs)
        inner.assign("_miss", miss)
        inner.assign("_slope", slope)
        arguments = [f"{each}: Any" for each in (name, *inputs)]
        body.lines += [""] * bool(body.lines)
        body.lines += listed(f"def _equation_{name}", arguments, " -> Any:", body.indent, "()")
        body.lines += [*(f"    {line}" for line in inner.lines), "    return _miss, _slope", ""]
        body.assign("_low", step.low)
        body.assign("_high", step.high)
        passed = [f"_equation_{name}", "_low", "_high", *inputs]
        body.lines += listed(f"{name} = _zero_between", passed, "", body.indent, "()")
