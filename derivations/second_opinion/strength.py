"""A yield condition with numbers put in, and the greatest work that its stresses can do."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import permutations
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.quantities import STRESS
from yieldline.derivations.second_opinion.numbers import Numbers, write_out_groups
from yieldline.derivations.second_opinion.work import UnclearError

# A smaller miss is rounding.
ADMISSIBLE = 1e-11
_MOST_PIVOTS = 600


class Strength:
    """The admissible stresses: three principal ones, two in plane stress, or those on a surface."""

    def __init__(
        self, function: Callable[..., Any], count: int, size: float, is_flat: bool
    ) -> None:
        """`function` gives, for each inequality, by how much it is broken and its gradient."""
        self._function, self.count, self.size, self.is_flat = function, count, size, is_flat
        # Planes that enclose the stresses, led by those of a box.
        self._normals = np.vstack([np.eye(count), -np.eye(count)])
        self._offsets = np.zeros(2 * count)
        self._known: dict[tuple[float, ...], tuple[float, float]] = {}

    def excess(self, stress: Sequence[float]) -> tuple[float, Array]:
        """How far the stress lies beyond the condition, and the normal of what it breaks most."""
        try:
            rows = np.array(self._function(*stress), dtype=float)
        except (ArithmeticError, ValueError):
            raise UnclearError from None
        steepness = np.sqrt((rows[:, 1:] ** 2).sum(axis=1)) + 1e-300
        worst = np.argmax(np.minimum(rows[:, 0], 1e8 * self.size * steepness).clip(0) / steepness)
        return max(rows[worst, 0], 0) / steepness[worst], rows[worst, 1:] / steepness[worst]

    def dissipation(self, strains: Sequence[float]) -> tuple[float, float]:
        """The greatest work on these strains, and how far they miss the flow rule.

        Where they miss it the work is infinite. What is given is then its finite part.
        """
        norm = math.hypot(*strains)
        if not norm:
            return 0.0, 0.0
        key = tuple(round(strain / norm, 14) for strain in strains)
        if key not in self._known:
            self._known[key] = self._greatest(np.array(strains) / norm)
        work, miss = self._known[key]
        return norm * work, miss

    def _greatest(self, strain: Array) -> tuple[float, float]:
        """Within a box that grows for as long as it holds the work back."""
        basis = [axis + self.count * int(part < 0) for axis, part in enumerate(strain)]
        miss = before = math.inf
        for power in range(1, 14 if self.is_flat else 6, 2):
            self._offsets[: 2 * self.count] = self.size * 10.0**power
            pushes = self._settled(strain, basis)
            is_box = np.array(basis) < 2 * self.count
            miss, before = float(pushes[is_box].sum()), miss
            if miss <= ADMISSIBLE:
                break
        if ADMISSIBLE < miss < 0.99 * before and not self.is_flat:
            raise UnclearError
        return float((pushes * self._offsets[basis])[~is_box].sum()), miss

    def _settled(self, strain: Array, basis: list[int]) -> Array:
        """Kelley's cutting planes, by the dual simplex method. Gives the push on each plane.

        The planes in `basis` meet in the best corner so far. If the condition does not admit
        that corner, a plane that cuts it off takes the place of one of them.
        """
        for _ in range(_MOST_PIVOTS):
            inverse = np.linalg.inv(self._normals[basis])
            corner, pushes = inverse @ self._offsets[basis], (strain @ inverse).clip(0)
            allowed = (1e-13 if self.is_flat else 1e-10) * (self.size + np.abs(corner).max())
            beyond = self._normals @ corner - self._offsets
            beyond[basis] = 0
            cut = int(np.argmax(beyond))
            if beyond[cut] <= allowed:
                excess, normal = self.excess(corner.tolist())
                if excess <= 2 * allowed:
                    return np.asarray(pushes)
                cut = len(self._offsets)
                self._normals = np.vstack([self._normals, normal])
                self._offsets = np.append(self._offsets, self._offset(corner, excess, normal))
            shares = self._normals[cut] @ inverse
            can_leave = np.flatnonzero(shares > 1e-13 * np.abs(shares).max())
            if not can_leave.size:
                break
            basis[can_leave[np.argmin(pushes[can_leave] / shares[can_leave])]] = cut
        raise UnclearError

    def _offset(self, corner: Array, excess: float, normal: Array) -> float:
        if not self.is_flat:
            return float(normal @ corner - excess)
        # Taken at zero stress, the offset of a plane is free of the far corner's rounding.
        rows = np.array(self._function(*[0.0] * self.count), dtype=float)
        rows /= np.sqrt((rows[:, 1:] ** 2).sum(axis=1, keepdims=True)) + 1e-300
        return float(-rows[np.abs(rows[:, 1:] - normal).max(axis=1) < 1e-15, 0].max())


def strength_of(material: Material | YieldCondition, numbers: Numbers) -> Strength:
    """A material with numbers put in. A bare yield condition is one in space."""
    if isinstance(material, YieldCondition):
        material = material.plane_strain()
    symbols = _margins(material)[0]
    return _strength(material, tuple(numbers.values[symbol.name] for symbol in symbols))


@lru_cache(maxsize=64)
def _strength(material: Material, values: tuple[float, ...]) -> Strength:
    symbols, function, count, is_flat = _margins(material)
    stresses = [abs(v) for s, v in zip(symbols, values, strict=True) if s.facts.dimension == STRESS]
    size = max(stresses, default=0.0) or max(map(abs, values), default=0.0) or 1.0
    return Strength(lambda *stress: function(*stress, *values), count, size, is_flat)


@lru_cache(maxsize=64)
def _margins(material: Material) -> tuple[list[Any], Callable[..., Any], int, bool]:
    """The material's symbols, and its inequalities for the stresses in every order."""
    condition, state = material.condition, material.state
    stresses = sp.symbols("s0:3" if state == "plane strain" else "s0:2", real=True, cls=sp.Dummy)
    if state == "on its surface":
        orders: Any = [stresses, (stresses[0], -stresses[1])]
    else:
        orders = permutations([*stresses, sp.S.Zero][: len(condition.stresses)])
    limits = [c for e in condition.inequalities for c in sp.And.make_args(e) if c != sp.true]
    stated = sp.Tuple(*(write_out_groups(limit.lts - limit.gts) for limit in limits))
    symbols = sorted(stated.free_symbols - {*condition.stresses}, key=str)
    broken = (stated.xreplace(dict(zip(condition.stresses, o, strict=True))) for o in orders)
    rows = [[e, *map(e.diff, stresses)] for e in dict.fromkeys(e for each in broken for e in each)]
    rows = [[_with_safe_roots(each, stresses) for each in row] for row in rows]
    is_flat = not any(slope.has(*stresses) for row in rows for slope in row[1:])
    steps = {"Heaviside": lambda x, *_: float(x > 0)}
    function = sp.lambdify(
        [*stresses, *symbols], rows, [steps, "math"], dummify=True, docstring_limit=0, cse=True
    )
    return symbols, function, len(stresses), is_flat


def _with_safe_roots(expr: sp.Expr, stresses: Sequence[sp.Symbol]) -> sp.Expr:
    """On the axis of a round cone a root is zero, and its slope is taken as zero too."""
    roots = (p for p in expr.atoms(sp.Pow) if abs(p.exp) == sp.S.Half and p.has(*stresses))
    return expr.xreplace({p: sp.Max(p.base, 1e-290, evaluate=False) ** p.exp for p in roots})


def line_work(material: Any, numbers: Numbers, opening: float, slip: float) -> tuple[float, ...]:
    """For each unit of a yield line's area: the work, its natural size, and the miss."""
    return jump_work(material, strength_of(material, numbers), opening, slip)


def jump_work(material: Any, strength: Strength, opening: float, slip: float) -> tuple[float, ...]:
    """As `line_work`, for a material whose numbers are put in already."""
    jump = math.hypot(opening, slip)
    # The principal strains of a thin band, times its width.
    strains = [(opening + jump) / 2, (opening - jump) / 2, 0.0][: strength.count]
    if isinstance(material, Material) and material.state == "on its surface":
        strains = [opening, abs(slip)]
    work, miss = strength.dissipation(strains)
    return work, strength.size * jump, miss


@lru_cache(maxsize=64)
def admitted_angles(material: Any, strength: Strength) -> tuple[float, float]:
    """The least and the greatest angle of an admissible jump."""

    def admits(angle: float) -> bool:
        with suppress(UnclearError):
            return jump_work(material, strength, math.sin(angle), math.cos(angle))[2] <= 1e-14
        return False

    inside = next(filter(admits, (math.pi / 2, 0.0, -math.pi / 2)), None)
    if inside is None:
        raise UnclearError
    ends = []
    for outside in (-math.pi / 2, math.pi / 2):
        good = outside if admits(outside) else inside
        for _ in range(0 if good == outside else 48):
            middle = (good + outside) / 2
            good, outside = (middle, outside) if admits(middle) else (good, middle)
        ends.append(good)
    return (0.0, 0.0) if ends[1] - ends[0] < 1e-12 else (ends[0], ends[1])
