"""HiGHS and Clarabel, which are loaded only here, and the clock that limits them."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

from yieldline.derivations.algebra.numeric import Array


class UnsolvedError(Exception):
    """A solver gave no answer, or one that failed its check."""


class InfeasibleError(UnsolvedError):
    """A linear programme has no solution."""


class Clock:
    """Counts down the processor time."""

    def __init__(self, seconds: float | None) -> None:
        self._end = time.process_time() + (1e6 if seconds is None else seconds)

    @property
    def left(self) -> float:
        return self._end - time.process_time()

    @property
    def allowance(self) -> float:
        """For a solver, which reads the wall clock, and should finish what it has begun."""
        if self.left < -5:
            raise UnsolvedError("the time ran out")
        return 2 * self.left + 11


def solve_linear(
    matrix: Any, costs: Array, free: int, clock: Clock, is_final: bool
) -> tuple[Array, Array]:
    """Every row is 0 but the last, which is 1. All but the first `free` columns are not negative.

    An interior point gives the best prices, and the final vertex an exact and plain motion.
    """
    import highspy

    lp, right = highspy.HighsLp(), np.append(np.zeros(matrix.shape[0] - 1), 1)
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.row_lower_, lp.row_upper_ = costs, right, right
    lp.col_lower_ = np.where(np.arange(len(costs)) < free, -np.inf, 0)
    lp.col_upper_ = np.full(len(costs), np.inf)
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.indptr, matrix.indices
    lp.a_matrix_.value_ = matrix.data
    solver = highspy.Highs()
    options: dict[str, Any] = {
        "output_flag": False,
        "solver": "ipm",
        "threads": 1,
        "time_limit": clock.allowance,
        "small_matrix_value": 1e-12,
        "run_crossover": "on" if is_final else "off",
        "presolve": "off",
        "ipm_optimality_tolerance": 1e-8 if is_final else 1e-5,
        "primal_feasibility_tolerance": 1e-9 if is_final else 1e-7,
    }
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.passModel(lp)
    solver.run()
    known = highspy.HighsModelStatus
    if solver.getModelStatus() in (known.kSolveError, *[known.kUnknown] * is_final):
        solver.setOptionValue("solver", "simplex")
        solver.run()
    status = solver.getModelStatus()
    if status == known.kInfeasible:
        raise InfeasibleError("HiGHS found no motion")
    solution = solver.getSolution()
    if status != known.kOptimal and (is_final or status != known.kUnknown or not solution.row_dual):
        raise UnsolvedError(f"HiGHS ended with '{solver.modelStatusToString(status)}'")
    return np.array(solution.col_value), np.array(solution.row_dual)


def solve_cones(
    costs: Array,
    matrix: Any,
    right: Array,
    counts: Sequence[int],
    clock: Clock,
    squares: Array | float = 0.0,
) -> tuple[Array, Array]:
    """The unknowns of least cost, and the rows' prices.

    `right` less `matrix` times the unknowns is zero in the first rows and not negative in the
    next, as many as the two `counts` say. The rest lie in round cones, three by three. Half
    of each unknown's square costs `squares` besides.
    """
    import clarabel

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit, settings.max_threads = False, clock.allowance, 1
    settings.direct_solve_method = "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = 1e-5
    cones = [clarabel.ZeroConeT(counts[0]), clarabel.NonnegativeConeT(counts[1])]
    cones += [clarabel.SecondOrderConeT(3)] * ((len(right) - sum(counts)) // 3)
    curved = sparse.csc_matrix(sparse.diags(squares + 0 * costs))
    found = clarabel.DefaultSolver(curved, costs, matrix.tocsc(), right, cones, settings).solve()
    if "Infeasible" in str(found.status) or not np.isfinite([*found.x, *found.z]).all():
        raise UnsolvedError(f"Clarabel ended with '{found.status}'")
    return np.array(found.x), np.array(found.z)


@contextmanager
def one_thread() -> Iterator[None]:
    """On small matrices, threads only wait for each other, and on a busy machine for very long."""
    with threadpool_limits(1):
        yield
