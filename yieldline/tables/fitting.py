"""Fit laws for the effectiveness factor ν to tests, and try them on unseen series."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from yieldline.derivations.errors import InputError

CONSTANT, ROOT, POWER = "constant", "k/sqrt(f_c)", "power law"
_LEAST_NU = 1e-4
# For the ν of some tests and their indices: test/predicted, and the regime.
Comparison = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Statistics:
    """`cov` is the sample's standard deviation over its mean, and None for a single test."""

    count: int
    mean: float
    cov: float | None


@dataclass(frozen=True)
class Fit:
    """The ν or the k with which test/predicted has the mean 1, and how the tests then lie."""

    value: float
    overall: Statistics
    regimes: dict[int, Statistics]
    # For how many tests the law is above 1, so that ν = 1 is used.
    capped: int
    # Of a power law, by the names of its columns.
    exponents: dict[str, float] = field(default_factory=dict)
    # With each series predicted by a fit to the others.
    held_out: Statistics | None = None


@dataclass(frozen=True)
class Law:
    """ν = min(1, k × shape × each column to a power), where k and the powers are to be found."""

    shape: np.ndarray
    columns: Mapping[str, np.ndarray] = field(default_factory=dict)

    @cached_property
    def logarithms(self) -> np.ndarray:
        """A row for each test: 1, and the logarithm of each column."""
        return np.stack([np.ones(len(self.shape)), *map(np.log, self.columns.values())], axis=1)

    def uncapped(self, numbers: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """`numbers` are the logarithm of k, and then the powers."""
        return np.asarray(
            self.shape[rows] * np.exp(np.minimum(self.logarithms[rows] @ numbers, 50))
        )

    def is_settled_by(self, rows: np.ndarray) -> bool:
        count = len(self.columns) + 1
        return len(rows) >= count and np.linalg.matrix_rank(self.logarithms[rows], 1e-7) == count


def statistics(values: np.ndarray) -> Statistics:
    mean = float(values.mean())
    cov = float(values.std(ddof=1)) / mean if len(values) > 1 else None
    return Statistics(len(values), mean, cov)


def by_regime(ratio: np.ndarray, regime: np.ndarray) -> dict[int, Statistics]:
    return {int(each): statistics(ratio[regime == each]) for each in np.unique(regime)}


def fitted(law: Law, compared: Comparison, series: np.ndarray | None) -> Fit | None:
    """None if no ν ≤ 1 gives the mean 1. `held_out` is None if that fails without some series."""
    rows = np.arange(len(law.shape))
    if law.columns and (len(rows) <= len(law.columns) + 1 or not law.is_settled_by(rows)):
        raise InputError(
            f"The {len(rows)} tests cannot settle a power of {' and '.join(law.columns)}: they are "
            "too few, or a column is constant or follows from the others. Fit fewer columns."
        )
    if (numbers := _numbers(law, compared, rows, np.zeros(len(law.columns)))) is None:
        return None
    nu = law.uncapped(numbers, rows)
    ratio, regime = compared(np.minimum(nu, 1), rows)
    fit = Fit(
        float(np.exp(numbers[0])),
        statistics(ratio),
        by_regime(ratio, regime),
        int(np.sum(nu > 1 + 1e-9)),
        dict(zip(law.columns, numbers[1:].tolist(), strict=True)),
    )
    return (
        fit if series is None else replace(fit, held_out=_held_out(law, compared, series, numbers))
    )


def _held_out(
    law: Law, compared: Comparison, series: np.ndarray, start: np.ndarray
) -> Statistics | None:
    ratio = np.empty(len(series))
    for name in np.unique(series):
        own, others = np.flatnonzero(series == name), np.flatnonzero(series != name)
        numbers = _numbers(law, compared, others, start[1:]) if law.is_settled_by(others) else None
        if numbers is None:
            return None
        ratio[own] = compared(np.minimum(law.uncapped(numbers, own), 1), own)[0]
    return statistics(ratio) if np.isfinite(ratio).all() else None


def _numbers(
    law: Law, compared: Comparison, rows: np.ndarray, powers: np.ndarray
) -> np.ndarray | None:
    """The powers by least squares in the logarithm of test/predicted, and then k for the mean 1."""
    # `table` shares its reports with this, and should not wait for SciPy.
    from scipy.optimize import brentq, least_squares

    def ratios(numbers: np.ndarray) -> np.ndarray:
        return compared(np.minimum(law.uncapped(numbers, rows), 1), rows)[0]

    def with_k(powers: np.ndarray) -> np.ndarray | None:
        """The load never falls as ν rises, so one k at most will do."""

        def excess(log_k: float) -> float:
            return float(1 / ratios(np.array([log_k, *powers])).mean() - 1)

        shape = law.uncapped(np.array([0, *powers]), rows)
        low, high = np.log(_LEAST_NU / shape.max()), -np.log(shape.min())
        if excess(low) > 0 or (most := excess(high)) < -1e-6:
            return None
        log_k = brentq(excess, low, high, xtol=1e-12) if most > 0 else high
        return np.array([log_k, *powers]) if abs(excess(log_k)) < 1e-6 else None

    if (start := with_k(powers)) is None or not law.columns:
        return start
    # About the middle of the data, where k and the powers do not sway each other.
    middle = law.logarithms[rows, 1:].mean(axis=0)

    def misses(centred: np.ndarray) -> np.ndarray:
        numbers = np.array([centred[0] - middle @ centred[1:], *centred[1:]])
        return np.log(np.minimum(ratios(numbers), 1e6))

    # A little under the cap, where a step still changes something.
    first = np.array([start[0] + middle @ powers - 0.02, *powers])
    return with_k(least_squares(misses, first, xtol=1e-10, ftol=1e-12).x[1:])
