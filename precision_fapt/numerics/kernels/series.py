"""Power series with whole-number coefficients: the mpmath engine's `PowerSeries`."""

import math
from collections.abc import Sequence
from itertools import count, zip_longest
from operator import mul

from gmpy2 import mpz

from precision_fapt.numerics.kernels.fixed_point import SPARE_PLACES, Whole, binary_size, to_mpf, to_whole
from precision_fapt.numerics.number_types import Real


class WholeSeries:
    """A power series whose errors are absolute, and far below the rounding of its first coefficient."""

    def __init__(self, terms: list[Whole], places: int, factor_places: int) -> None:
        self.terms = terms
        self.places = places
        #: The places of a number by which it is multiplied.
        self.factor_places = factor_places

    @classmethod
    def of(cls, coefficients: Sequence[Real], bits: int) -> "WholeSeries":
        """From mpmath's numbers of this precision."""
        first_size = next((size for size in map(binary_size, coefficients) if size > -math.inf), 0)
        places = bits + SPARE_PLACES - int(first_size)
        return cls([to_whole(c, places) for c in coefficients], places, bits + SPARE_PLACES)

    def _with(self, terms: list[Whole]) -> "WholeSeries":
        return WholeSeries(terms, self.places, self.factor_places)

    def coefficients(self) -> list[Real]:
        return [to_mpf(term, self.places) for term in self.terms]

    def times_exponents(self, first: Real) -> "WholeSeries":
        places = self.factor_places
        exponents = count(to_whole(first, places), mpz(1) << places)
        return self._with([(term * mu) >> places for term, mu in zip(self.terms, exponents, strict=False)])

    def times(self, other: "WholeSeries", length: int) -> "WholeSeries":
        terms = self.terms[:length]
        places = other.places
        product: list[Whole] = []
        for k, c in enumerate(other.terms[:length]):
            if k == 0 and c == 1 << places:
                product = terms[:]
            else:
                pairs = zip_longest(product[k:], terms[: length - k], fillvalue=0)
                product[k:] = [so_far + ((c * term) >> places) for so_far, term in pairs]
        return self._with(product)

    def over(self, other: "WholeSeries", length: int) -> "WholeSeries":
        # q_k = self_k - Σ_(j≥1) other_j q_(k-j).
        later = other.terms[1:]
        quotient: list[Whole] = []
        for term, _ in zip_longest(self.terms[:length], range(length), fillvalue=0):
            quotient.append(term - (sum(map(mul, later, reversed(quotient))) >> other.places))
        return self._with(quotient)

    def plus(self, other: "WholeSeries", factor: Real, shift: int) -> "WholeSeries":
        places = self.factor_places
        weight = to_whole(factor, places + self.places - other.places)
        head = self.terms[:shift]
        padding = [0] * (shift - len(head))
        pairs = zip_longest(self.terms[shift:], other.terms, fillvalue=0)
        return self._with(
            [*head, *padding, *[ours + ((weight * theirs) >> places) for ours, theirs in pairs]]
        )
