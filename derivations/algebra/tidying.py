"""Search for the shortest way to write an expression."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from flint.utils.flint_exceptions import DomainError
from sympy.simplify.fu import TR8

from yieldline.derivations.algebra.constants import with_plain_constants
from yieldline.derivations.algebra.factoring import (
    factor_quotient,
    fewest_terms,
    in_whole_angles,
    term_count,
)
from yieldline.derivations.algebra.radicals import SignOf
from yieldline.derivations.algebra.ring import Poly, Ring, is_root
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC

# After this many sums, each further one is split in one way only.
_BUDGET = 150
_LONGEST = 400


@dataclass(frozen=True)
class Signs:
    """What is known of signs. A guess only decides which way round a difference is written."""

    proved: SignOf
    guessed: SignOf


@lru_cache(maxsize=65536)
def size(expr: sp.Basic) -> float:
    """About how many signs it takes to write an expression."""
    if expr.is_Symbol:
        return 2
    if isinstance(expr, TRIGONOMETRIC) and expr.args[0].is_Symbol:
        return 1.9
    if expr.is_Rational:
        return 1 + (expr.q != 1) * (1 + (abs(expr.p) != 1)) + 0.1 * (expr.p < 0)
    if expr.is_Add:
        number, rest = expr.primitive()
        terms = sp.Add.make_args(rest)
        # A term such as 1/x needs its numerator written out.
        bare = sum(sp.fraction(term)[0] in (1, -1) and not term.is_number for term in terms)
        factor = (number != 1) + _spare_digits(number)
        own = min(2 * factor + sum(map(size, terms)), sum(map(size, expr.args)))
        return own + len(terms) - 0.5 + 2.5 * bare
    if expr.is_Mul:
        number, factors = expr.as_coeff_mul()
        written = (abs(number.p) != 1) + (number.q != 1) if number.is_Rational else 1
        written += _spare_digits(number)
        return sum(map(size, factors)) + len(factors) - 1 + 2 * written + 0.1 * bool(number < 0)
    if expr.is_Pow:
        return size(expr.base) + (0.2 if expr.exp == -1 else 2)
    return 1 + sum(map(size, expr.args))


def _spare_digits(number: sp.Expr) -> int:
    """Rationalising can leave a large common factor above and below the line."""
    return max(len(str(abs(number.p * number.q))) - 3, 0) if number.is_Rational else 0


def tidy(expr: sp.Expr, signs: Signs) -> sp.Expr:
    """The shortest form of an expression that can be found."""
    return min(forms(expr, signs), key=size)


def forms(expr: sp.Expr, signs: Signs) -> list[sp.Expr]:
    """Several short ways to write an expression, equal wherever all are defined."""
    if not expr.args or expr.has(sp.oo, -sp.oo, sp.Piecewise, sp.Max, sp.Min):
        return [expr]
    expr = with_plain_constants(expr)
    found = [_folded(form, signs) for form in _Search(in_whole_angles(expr), signs).forms()]
    if found and not expr.is_Function:
        found += _with_factor_drawn_out(min(found, key=size), signs)
    return [*found, expr]


class _Search:
    def __init__(self, expr: sp.Expr, signs: Signs) -> None:
        self.ring = Ring(expr)
        self.signs = signs
        self.best: dict[tuple[str, str], sp.Expr] = {}
        self.ring.meanings = [self._inside(meaning) for meaning in self.ring.meanings]

    def _inside(self, generator: sp.Expr) -> sp.Expr:
        if is_root(generator):
            return tidy(generator.base, self.signs) ** generator.exp
        if generator.is_Function and not isinstance(generator, TRIGONOMETRIC):
            return generator.func(*(tidy(arg, self.signs) for arg in generator.args))
        return generator

    def forms(self) -> Iterator[sp.Expr]:
        ring = self.ring
        raw = ring.quotients[0]
        quotients = [fewest_terms(ring, *raw), raw]
        if ring.roots:
            quotients.append(fewest_terms(ring, raw[1], raw[0])[::-1])
        fewest = min(map(term_count, quotients))
        for quotient in quotients:
            if term_count(quotient) <= min(2 * fewest + 4, _LONGEST):
                yield self._quotient(*quotient)

    def _quotient(self, top: Poly, bottom: Poly) -> sp.Expr:
        key = (str(top), str(bottom))
        if key not in self.best:
            # Stands in if the search comes round to the same quotient.
            self.best[key] = self.ring.express(top) / self.ring.express(bottom)
            self.best[key] = min(self._ways(top, bottom), key=size)
        return self.best[key]

    def _ways(self, top: Poly, bottom: Poly) -> Iterator[sp.Expr]:
        number, powers = factor_quotient(self.ring, top, bottom)
        sums = [poly for poly, power in powers if len(poly) > 1 and power == 1]
        below = [(poly, -power) for poly, power in powers if power < 0]
        yield self._product(number, [(self._sum(poly, self.ring.one), n) for poly, n in powers])
        if not (sums and below):
            return
        # Or let the longest sum take in the denominator, or its trigonometric part.
        longest = max(sums, key=len)
        choices = [below, self._trigonometric(below)]
        choices += [
            below[:i] + below[i + 1 :] for i in range(len(below)) if self._has_exponential()
        ]
        for taken in {str(part): part for part in choices}.values():
            divisor = self.ring.one
            for poly, power in taken:
                divisor *= poly**power
            others = [(p, n) for p, n in powers if p != longest and (p, -n) not in taken]
            parts = [(self._sum(poly, self.ring.one), n) for poly, n in others]
            yield self._product(number, [*parts, (self._sum(longest, divisor), 1)])
            if number.q != 1:
                yield self._product(number.p, [*parts, (self._sum(longest, divisor * number.q), 1)])

    def _has_exponential(self) -> bool:
        return any(isinstance(meaning, sp.exp) for meaning in self.ring.meanings)

    def _trigonometric(self, powers: list[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
        indices = {index for pair in self.ring.angles.values() for index in pair}
        return [(poly, n) for poly, n in powers if set(self.ring.present(poly)) <= indices]

    def _product(self, number: sp.Expr, powers: list[tuple[sp.Expr, int]]) -> sp.Expr:
        flips = [base.is_Add and self.signs.guessed(base) < 0 for base, _ in powers]
        number *= (-1) ** sum(abs(n) for (_, n), flip in zip(powers, flips, strict=True) if flip)
        parts = [
            (self._negated(b) if flip else b, n) for (b, n), flip in zip(powers, flips, strict=True)
        ]
        if number < 0:
            differences = [i for i, (b, n) in enumerate(parts) if n == 1 and self._turns(b)]
            if differences:
                number, parts[differences[-1]] = (
                    -number,
                    (self._negated(parts[differences[-1]][0]), 1),
                )
        product = sp.Mul(number, *(base**power for base, power in parts))
        return _with_one_exponential(_with_tangents(product))

    def _negated(self, total: sp.Expr) -> sp.Expr:
        """Minus a sum, with each new minus sign taken into a difference where one will turn."""
        terms = []
        for term in sp.Add.make_args(total):
            number, factors = term.as_coeff_mul()
            turning = next((f for f in factors if number > 0 and self._turns(f)), None)
            others = [factor for factor in factors if factor != turning]
            terms.append(-term if turning is None else sp.Mul(number, *others, -turning))
        return sp.Add(*terms)

    def _turns(self, expr: sp.Expr) -> bool:
        """Whether this is a difference that reads as well the other way round."""
        differs = expr.is_Add and any(term.as_coeff_Mul()[0] < 0 for term in expr.args)
        return bool(differs) and self.signs.guessed(expr) == 0

    def _sum(self, poly: Poly, divisor: Poly) -> sp.Expr:
        """The best way to write an irreducible polynomial over a divisor as a sum."""
        key = (str(poly), f"sum/{divisor}")
        if key not in self.best:
            number, powers = factor_quotient(self.ring, self.ring.one, divisor)
            parts = [(self.ring.express(p), n) for p, n in ((poly, 1), *powers)]
            self.best[key] = self._product(number, parts) if powers else number * parts[0][0]
            if len(poly) > 1:
                self.best[key] = min([*self._splits(poly, divisor), self.best[key]], key=size)
        return self.best[key]

    def _as_square(self, poly: Poly) -> Iterator[tuple[Poly, Poly]]:
        """(c, √R + q) with a number c, where U + V√R is c (√R + q)²."""
        ring = self.ring
        for root in ring.roots:
            if root.degree == 2 and poly.degrees()[root.index] == 1:
                plain, multiple = ring.coefficients(poly, root.index)
                with suppress(DomainError):
                    gap = (plain**2 - multiple**2 * root.radicand).sqrt()
                    for twice, rest in (divmod(plain + s * gap, root.radicand) for s in (1, -1)):
                        if rest.is_zero() and twice.is_constant() and not twice.is_zero():
                            yield twice / 2, ring.gens[root.index] + multiple / twice

    def _splits(self, poly: Poly, divisor: Poly) -> Iterator[sp.Expr]:
        ring = self.ring
        present = ring.present(poly)
        trigonometric = {index for pair in ring.angles.values() for index in pair}
        if set(present) <= trigonometric and poly.total_degree() > 1 and len(poly) < 9:
            yield _as_angle_sums(ring.express(poly)) / ring.express(divisor)
        for number, base in self._as_square(poly):
            yield self._quotient(number, divisor) * self._quotient(base, ring.one) ** 2
        # Roots first, then the symbols that are in the most terms, and angles last.
        roots = {root.index for root in ring.roots}
        present.sort(key=lambda i: (i not in roots, i in trigonometric, len(poly % ring.gens[i])))
        for index in present:
            without = poly % ring.gens[index]
            if not without.is_zero():
                yield self._quotient(without, divisor) + self._quotient(poly - without, divisor)
                if len(self.best) > _BUDGET:
                    return


@lru_cache(maxsize=4096)
def _as_angle_sums(expr: sp.Expr) -> sp.Expr:
    for _ in range(4):
        before, expr = expr, sp.expand(TR8(expr))
        if expr == before:
            break
    return expr


def _with_one_exponential(product: sp.Expr) -> sp.Expr:
    """One exponential is shorter than several, and overflows later."""
    calls = [factor for factor in sp.Mul.make_args(product) if isinstance(factor, sp.exp)]
    if len(calls) < 2:
        return product
    rest = (factor for factor in product.args if factor not in calls)
    return sp.Mul(*rest, sp.exp(sp.factor_terms(sp.Add(*(call.args[0] for call in calls)))))


def _with_tangents(product: sp.Expr) -> sp.Expr:
    powers = product.as_powers_dict()
    for base in list(powers):
        if isinstance(base, sp.sin):
            angle, power = base.args[0], powers[base]
            if power * powers.get(sp.cos(angle), 0) < 0:
                ratio = sp.tan(angle) ** power if power > 0 else sp.cot(angle) ** -power
                product = product * ratio * (sp.cos(angle) / base) ** power
    return product


def _folded(expr: sp.Expr, signs: Signs) -> sp.Expr:
    """Join the square roots in each product, and let them take in the factors they share."""

    def joined(product: sp.Expr) -> sp.Expr:
        roots = [f for f in product.args if f.is_Pow and abs(f.exp) == sp.S.Half]
        if all(root.is_number for root in roots):
            return product
        radicand = sp.Mul(*(root**2 for root in roots))
        rest = [factor for factor in product.args if factor not in roots]
        ways = [product, sp.Mul(*rest, sp.sqrt(radicand))]
        number = sp.Mul(*(factor for factor in product.args if factor.is_number))
        if not number.is_Rational and (number**2).is_Rational:
            ways += _with_number_inside(number, product / number)
        inside = {factor.as_base_exp()[0] for factor in sp.Mul.make_args(radicand)}
        shared = [f for f in rest if f.as_base_exp()[0] in inside and signs.proved(f) > 0]
        if shared:
            wider = tidy(radicand * sp.Mul(*shared) ** 2, signs)
            ways.append(sp.Mul(*(f for f in rest if f not in shared), sp.sqrt(wider)))
        return min(ways, key=size)

    has_roots = any(abs(power.exp) == sp.S.Half for power in expr.atoms(sp.Pow))
    return expr.replace(lambda node: node.is_Mul, joined) if has_roots else expr


def _with_number_inside(number: sp.Expr, rest: sp.Expr) -> Iterator[sp.Expr]:
    """Write √2 √(x (1 − 2 x))/2 as √(x (1/2 − x))."""
    for root in (f for f in sp.Mul.make_args(rest) if f.is_Pow and f.exp == sp.S.Half):
        for total in (f for f in sp.Mul.make_args(root.base) if f.is_Add):
            scaled = sp.Add(*(_scaled(term, number**2) for term in total.args))
            yield sp.sign(number) * rest / root * sp.sqrt(root.base / total * scaled)


def _scaled(term: sp.Expr, number: sp.Expr) -> sp.Expr:
    own, factors = term.as_coeff_mul()
    if len(factors) > 1 and factors[-1].is_Add:
        return sp.Mul(sp.sign(own), *factors[:-1], abs(own) * number * factors[-1])
    return number * term


def _with_factor_drawn_out(expr: sp.Expr, signs: Signs) -> Iterator[sp.Expr]:
    """Write √(f g) as f √(g/f), where f also stands outside the root and may then cancel."""
    roots = [power for power in expr.atoms(sp.Pow) if is_root(power)]
    if len(roots) != 1 or roots[0].exp != sp.S.Half or not roots[0].base.is_Mul:
        return
    stand_in = sp.Dummy()
    for factor in roots[0].base.args:
        if factor.is_Add and expr.count(factor) > 1 and signs.proved(factor) > 0:
            rest = tidy(expr.xreplace({roots[0]: factor * stand_in}), signs)
            yield rest.xreplace({stand_in: sp.sqrt(tidy(roots[0].base / factor**2, signs))})
