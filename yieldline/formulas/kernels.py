"""A generated module's `load` as machine code."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any

import numpy as np

from yieldline.derivations.errors import InputError
from yieldline.formulas.machine_code import machine_code
from yieldline.formulas.modules import Source, module_for

# Below this, starting a thread costs more than it saves.
_ROWS_FOR_A_THREAD = 100_000


def compiled(module: Source, *, threads: int = 1) -> Callable[..., Any]:
    """Compile a generated `module` with Numba, into a function that is used as its `load` is.

    Large arrays are shared among `threads`. A module that iterates gets kernels for its inner
    loops, and runs in one thread.

    >>> import yieldline as yl
    >>> yl.compiled("shear_plane_stress")(rho=[0.03, 0.04], f_y=500, f_c=30).tolist()
    [15.0, 15.0]
    """
    if not isinstance(threads, int) or threads < 1:
        raise InputError(f"threads is {threads!r}. Give a whole number, at least 1.")
    try:
        import_module("numba")
    except ImportError:
        raise InputError(
            '`compiled` needs Numba. In a checkout, run: pip install ".[numba]"'
        ) from None
    found = module_for(module)
    has_kernel = hasattr(found, "_least_of_numbers")
    return _Compiled(found.load, threads) if has_kernel else _Iterating(found.load)


class _Iterating:
    """As `_Compiled`, for a module that is more than formulas."""

    def __init__(self, load: Any) -> None:
        self.__wrapped__, self.__doc__ = load, load.__doc__

    def __call__(self, **inputs: Any) -> Any:
        from yieldline.formulas.iterating import with_kernels

        return with_kernels(self.__wrapped__)(**inputs)


class _Compiled:
    """It holds the function and not its module, since only the function can be pickled."""

    def __init__(self, load: Any, threads: int) -> None:
        self.__wrapped__, self._threads = load, threads
        self.__doc__ = load.__doc__

    def __call__(self, **inputs: Any) -> Any:
        load = self.__wrapped__
        module = _namespace(load)
        values = {**(load.__kwdefaults__ or {}), **inputs}
        if values.keys() != set(module._INPUTS) or all(map(np.isscalar, values.values())):
            return load(**inputs)
        given = module._arrays([values[name] for name in module._INPUTS])
        out = np.empty(module._shape(given))
        if not out.ndim or not out.size:
            return load(**inputs)
        if self._filled(out, module, given):
            _mend(out, load, given)
        return out

    def _filled(self, out: Any, module: Any, given: dict[str, Any]) -> bool:
        """Whether the kernel left any row without a load."""
        arrays = {name: value for name, value in given.items() if value.ndim}
        kernel, flat = _kernel(self.__wrapped__, frozenset(arrays)), out.reshape(-1)
        if not all(_is_ready(array, out.shape) for array in arrays.values()):
            faults, start = False, 0
            for block, size in module._blocks(given):
                columns = (np.ascontiguousarray(v) if v.ndim else v for v in block.values())
                faults |= kernel(flat[start : start + size], *columns)
                start += size
            return faults

        def run(rows: slice) -> bool:
            columns = (v.reshape(-1)[rows] if v.ndim else v for v in given.values())
            return bool(kernel(flat[rows], *columns))

        count = min(self._threads, flat.size // _ROWS_FOR_A_THREAD)
        if count < 2:
            return run(slice(None))
        step = -(-flat.size // count)
        with ThreadPoolExecutor(count) as pool:
            return any([*pool.map(run, (slice(n, n + step) for n in range(0, flat.size, step)))])


def _is_ready(array: Any, shape: tuple[int, ...]) -> bool:
    return bool(array.shape == shape and array.dtype == float and array.flags.carray)


def _mend(out: Any, load: Callable[..., Any], given: dict[str, Any]) -> None:
    """The module settles rows that lost digits or fell between regimes, and words the errors."""
    rows = np.isnan(out)
    try:
        out[rows] = load(**{n: np.broadcast_to(v, out.shape)[rows] for n, v in given.items()})
    except ValueError:
        pass
    else:
        return
    # From all rows, so that the error gives the true index.
    out[...] = load(**given)


@cache
def _namespace(load: Any) -> Any:
    """A module that was loaded from a path need not be in `sys.modules`."""
    return SimpleNamespace(**load.__globals__)


@cache
def _kernel(load: Any, arrays: frozenset[str]) -> Callable[..., bool]:
    """One for each choice of which inputs are arrays."""
    from numba import boolean, float64, types

    from yieldline.codegen.python.kernel import kernel_source
    from yieldline.codegen.python.recovering import recover_program

    module = _namespace(load)
    source = kernel_source(recover_program(module), arrays)
    column = types.Array(float64, 1, "C", readonly=True)
    signature = boolean(float64[::1], *(column if n in arrays else float64 for n in module._INPUTS))
    # Only the rounding of products and quotients may change. NaN and the order of sums do not.
    return machine_code(source, "kernel", signature, {"arcp", "contract"})
