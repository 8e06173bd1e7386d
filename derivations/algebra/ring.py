"""Expressions as quotients of FLINT polynomials.

Symbols, sines, cosines, roots and other functions each become a generator. Polynomials are
reduced by cos² = 1 − sin² and by each root's own equation, so a zero polynomial is a proof.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import flint
import sympy as sp

from yieldline.derivations.algebra.unfolding import release_exponentials, unfold

Poly = Any  # flint.fmpq_mpoly
Quotient = tuple[Poly, Poly]


@dataclass(frozen=True)
class Radical:
    """The generator at `index` is a root times `scale`; its power `degree` is `radicand`."""

    index: int
    degree: int
    radicand: Poly
    scale: Poly


class Ring:
    """The polynomials in which some expressions can be written."""

    def __init__(self, *exprs: sp.Expr) -> None:
        vars(self).update(vars(_built(exprs)))
        # Some who ask for a ring give its generators other meanings.
        self.meanings: list[sp.Expr] = list(self.meanings)

    def _set_up(self, exprs: tuple[sp.Expr, ...]) -> None:
        # The factors of its polynomials, by their text, for those who find them.
        self.factors: dict[str, list[tuple[Poly, int]]] = {}
        unfolded = unfold(exprs)
        roots: dict[sp.Expr, None] = {}
        others: set[sp.Expr] = set()
        seen: set[sp.Expr] = set()
        for expr in unfolded:
            _find_generators(expr, roots, others, seen)
        bases = _ordered({g.args[0] for g in others if isinstance(g, sp.sin | sp.cos)})
        plain = _ordered({g for g in others if not isinstance(g, sp.sin | sp.cos)})
        # In this order the leading term of each relation is the power that it removes.
        pairs = [f(base, evaluate=False) for base in bases for f in (sp.cos, sp.sin)]
        keys = [*reversed(roots), *pairs, *plain]
        self.context = flint.fmpq_mpoly_ctx.get(("g", max(len(keys), 1)), "lex")
        self.gens = self.context.gens()
        self.one = self.context.constant(1)
        self.meanings = [release_exponentials(key) for key in keys]
        self.angles = {b: (len(roots) + 2 * i + 1, len(roots) + 2 * i) for i, b in enumerate(bases)}
        self.roots: list[Radical] = []
        self._relations = [
            self.gens[c] ** 2 + self.gens[s] ** 2 - 1 for s, c in self.angles.values()
        ]
        self._known = {key: (gen, self.one) for key, gen in zip(keys, self.gens, strict=False)}
        for root in roots:
            self._adjoin(root, keys.index(root))
        # Reducing hides factors, so the quotients are kept as they were written too.
        self.unreduced = [self._convert(expr) for expr in unfolded]
        self.quotients = [self.cancel(*quotient) for quotient in self.unreduced]

    def _adjoin(self, root: sp.Expr, index: int) -> None:
        top, bottom = self.cancel(*self._convert(root.args[0]))
        if isinstance(root, sp.Abs):
            degree, radicand = 2, top**2
        else:
            degree = root.exp.q
            radicand = top * bottom ** (degree - 1)
        radicand = self.reduce(radicand)
        self.roots.insert(0, Radical(index, degree, radicand, bottom))
        self._relations.insert(0, self.gens[index] ** degree - radicand)
        self._known[root] = (self.gens[index], bottom)
        self.meanings[index] *= self.express(bottom)

    def _convert(self, node: sp.Expr) -> Quotient:
        if node not in self._known:
            self._known[node] = self._build(node)
        return self._known[node]

    def _build(self, node: sp.Expr) -> Quotient:
        if node.is_Rational:
            return self.one * flint.fmpq(node.p, node.q), self.one
        if node.is_Pow:
            base = node.base if node.exp.is_Integer else _root_of(node)
            top, bottom = self._convert(base)
            if node.exp < 0:
                if self.reduce(top).is_zero():
                    raise ZeroDivisionError
                top, bottom = bottom, top
            return top ** abs(node.exp.p), bottom ** abs(node.exp.p)
        top, bottom = self._convert(node.args[0])
        for arg in node.args[1:]:
            other_top, other_bottom = self._convert(arg)
            if node.is_Mul:
                top, bottom = top * other_top, bottom * other_bottom
            else:
                shared = bottom.gcd(other_bottom)
                top = top * (other_bottom / shared) + other_top * (bottom / shared)
                bottom = bottom * (other_bottom / shared)
        shared = top.gcd(bottom)
        return top / shared, bottom / shared

    def reduce(self, poly: Poly) -> Poly:
        for relation in self._relations:
            poly = poly % relation
        return poly

    def cancel(self, top: Poly, bottom: Poly) -> Quotient:
        """Lowest terms. Raises ZeroDivisionError if the denominator is identically zero."""
        shared = top.gcd(bottom)
        if not bottom.is_zero():
            top, bottom = self.reduce(top / shared), self.reduce(bottom / shared)
        if bottom.is_zero():
            raise ZeroDivisionError
        shared = top.gcd(bottom)
        shared *= (bottom / shared).leading_coefficient()
        return top / shared, bottom / shared

    def express(self, poly: Poly) -> sp.Expr:
        terms = []
        for powers, number in poly.terms():
            pairs = tuple((m, int(n)) for m, n in zip(self.meanings, powers, strict=False) if n)
            terms.append(_term(int(number.p), int(number.q), pairs))
        return sp.Add(*terms)

    def coefficients(self, poly: Poly, index: int) -> list[Poly]:
        """The coefficients of one generator's powers, from the constant up."""
        found = []
        while not poly.is_zero():
            poly, rest = divmod(poly, self.gens[index])
            found.append(rest)
        return found or [poly]

    def present(self, poly: Poly) -> list[int]:
        """The indices of the generators in a polynomial."""
        return [index for index, degree in enumerate(poly.degrees()) if degree > 0]

    def conjugate(self, poly: Poly, index: int) -> Poly:
        gens = list(self.gens)
        gens[index] = -gens[index]
        return poly.compose(*gens)

    def without_root(self, poly: Poly, root: Radical) -> Poly:
        """A polynomial free of the root that vanishes wherever `poly` does."""
        if poly.degrees()[root.index] <= 0:
            return poly
        if root.degree == 2:
            return self.reduce(poly * self.conjugate(poly, root.index))
        relation = self.gens[root.index] ** root.degree - root.radicand
        return self.reduce(poly.resultant(relation, root.index))

    def rationalised(self, top: Poly, bottom: Poly, indices: list[int]) -> Quotient:
        """Clear the denominator of these square roots, sines or cosines."""
        for index in indices:
            if bottom.degrees()[index] > 0:
                conjugate = self.conjugate(bottom, index)
                if not self.reduce(bottom * conjugate).is_zero():
                    top, bottom = self.cancel(
                        self.reduce(top * conjugate), self.reduce(bottom * conjugate)
                    )
        return top, bottom

    def in_cosines(self, poly: Poly, base: sp.Expr) -> Poly:
        """The same function, with sin² of this angle replaced in place of cos²."""
        s, c = self.angles[base]
        swapped = list(self.gens)
        swapped[s], swapped[c] = swapped[c], swapped[s]
        relation = self.gens[c] ** 2 + self.gens[s] ** 2 - 1
        return (poly.compose(*swapped) % relation).compose(*swapped)

    def by_angle(self, poly: Poly, base: sp.Expr) -> list[tuple[int, int, Poly]]:
        """The terms as (power of the sine, power of the cosine, coefficient)."""
        s, c = self.angles[base]
        return [
            (i, j, coefficient)
            for i, part in enumerate(self.coefficients(poly, s))
            for j, coefficient in enumerate(self.coefficients(part, c))
            if not coefficient.is_zero()
        ]

    def homogeneous(self, poly: Poly, base: sp.Expr) -> Poly | None:
        """The same function with all terms of one degree in this angle, if there is one."""
        terms = self.by_angle(poly, base)
        if len({(i + j) % 2 for i, j, _ in terms}) != 1:
            return None
        s, c = (self.gens[index] for index in self.angles[base])
        top = max(i + j for i, j, _ in terms)
        return sum(k * s**i * c**j * (s**2 + c**2) ** ((top - i - j) // 2) for i, j, k in terms)

    def in_half_tangent(self, poly: Poly, base: sp.Expr) -> Poly:
        """A positive multiple, in which the sine's generator stands for tan(base/2)."""
        terms = self.by_angle(poly, base)
        w = self.gens[self.angles[base][0]]
        top = max((i + j for i, j, _ in terms), default=0)
        return sum(
            (k * (2 * w) ** i * (1 - w**2) ** j * (1 + w**2) ** (top - i - j) for i, j, k in terms),
            self.one * 0,
        )


@lru_cache(maxsize=2048)
def _built(exprs: tuple[sp.Expr, ...]) -> Ring:
    ring = Ring.__new__(Ring)
    ring._set_up(exprs)
    return ring


def rational(number: Any) -> sp.Rational:
    return sp.Rational(int(number.p), int(number.q))


@lru_cache(maxsize=32768)
def _term(top: int, bottom: int, powers: tuple[tuple[sp.Expr, int], ...]) -> sp.Expr:
    return sp.Mul(sp.Rational(top, bottom), *(base**power for base, power in powers))


def is_root(node: sp.Basic) -> bool:
    """Whether a node is a power with a fractional exponent."""
    return bool(node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer)


def _root_of(power: sp.Pow) -> sp.Expr:
    return sp.Pow(power.base, sp.Rational(1, power.exp.q), evaluate=False)


def _ordered(exprs: set[sp.Expr]) -> list[sp.Expr]:
    return sorted(exprs, key=sp.default_sort_key)


def _find_generators(
    node: sp.Expr, roots: dict[sp.Expr, None], others: set[sp.Expr], seen: set[sp.Expr]
) -> None:
    """Collect roots, each after those inside it, and all other generators."""
    if node in seen or node.is_Rational:
        return
    seen.add(node)
    if node in (sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise ZeroDivisionError
    if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
        for arg in node.args:
            _find_generators(arg, roots, others, seen)
    elif is_root(node) or isinstance(node, sp.Abs):
        _find_generators(node.args[0], roots, others, seen)
        roots[node if isinstance(node, sp.Abs) else _root_of(node)] = None
    else:
        others.add(node)
