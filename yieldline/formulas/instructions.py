"""Single instructions that kernels need, and that Numba has no name for."""

from typing import Any

from numba import boolean, float64, int64
from numba.extending import intrinsic


@intrinsic
def pick(_: Any, condition: Any, first: Any, second: Any) -> Any:
    """`first if condition else second`. Numba is slow to compile many branches."""
    return float64(boolean, float64, float64), lambda _, builder, __, parts: builder.select(*parts)


@intrinsic
def to_bits(_: Any, number: Any) -> Any:
    """The bits of a float, as a whole number."""
    return int64(float64), _recast


@intrinsic
def from_bits(_: Any, bits: Any) -> Any:
    """The float that has these bits."""
    return float64(int64), _recast


def _recast(context: Any, builder: Any, signature: Any, parts: Any) -> Any:
    return builder.bitcast(parts[0], context.get_value_type(signature.return_type))
