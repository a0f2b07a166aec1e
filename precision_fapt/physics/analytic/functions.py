"""Functions of the coupling. Every quantity is the analytic image of one of them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached, cached_briefly
from precision_fapt.numerics.guards import ROUNDING, SHORT_CHAIN, rounding
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.numerics.symbolic import ONE, PI, Symbolic
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.qcd.beta import beta_f
from precision_fapt.physics.qcd.coefficients import b0, c1
from precision_fapt.physics.qcd.running import Running

#: The choices of the variable x whose powers are taken.
NORMS = ("a", "alpha_s", "alpha_s/pi")


def norm_factor(ar: Arithmetic, norm: str, nf: int) -> Real:
    """x/a: the factor that turns the coupling a = β_f α_s into the variable x of this ``norm``."""
    if norm == "a":
        return ar.real(1)
    return 1 / beta_f(ar, nf) if norm == "alpha_s" else ar.real(4 / b0(nf))


def exact_norm_factor(norm: str, nf: int) -> Symbolic:
    """The factor of `norm_factor`, as an exact number."""
    return {"a": ONE, "alpha_s": 4 / b0(nf) * PI, "alpha_s/pi": 4 / b0(nf) * ONE}[norm]


class Couplings:
    """The coupling at some points with Im L ≤ 0, kept for every function that is sampled there."""

    def __init__(self, ar: Arithmetic, running: Running, points: list[Complex]) -> None:
        self.running = running
        self.a, loss = running.couplings(ar, points)
        #: The most bits that any of them lost.
        self.loss = max(loss, SHORT_CHAIN)


@cached
def coupling_on_cut(ar: Arithmetic, running: Running, L: Position) -> Couplings:
    """a(L - iπ)."""
    return Couplings(ar, running, [ar.complex(ar.real(L), -ar.pi)])


class Function(ABC):
    """An f(a) that is real for real a and analytic for Im a > 0."""

    @property
    def growth(self) -> int:
        """A power of |L| that f does not outgrow."""
        return 0

    @abstractmethod
    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        """The complex values of f, computed afresh."""

    def sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        """The complex values of f at these couplings."""
        return _remembered(ar, self, at)

    def regular_from(self, ar: Arithmetic, running: Running) -> int:
        """An L beyond which f(a(L)) has no singularity on the real axis that could matter."""
        return 8

    def peaks(self, ar: Arithmetic, running: Running) -> list[complex]:
        """Points of the L of ρ that are no singularities, but near which a quadrature needs panels as narrow."""
        return []


@cached
def _remembered(ar: Arithmetic, f: Function, at: Couplings) -> Samples:
    return f._sample(ar, at)


class SlopeTerm(NamedTuple):
    """weight × function, divided by x if ``over_x``."""

    weight: Fraction
    function: "Expandable"
    over_x: bool = False


class Slope(NamedTuple):
    """x dg/dx = exponent × g + the terms, where the bracket of g counts as a constant."""

    exponent: Fraction
    terms: list[SlopeTerm]


class Expandable(Function):
    """A function that is a^ν ln^K x times a series in a, which may be asymptotic."""

    @property
    @abstractmethod
    def logarithm(self) -> tuple[int, str]:
        """The power K of ln x, and the norm of x."""

    @property
    def is_convergent(self) -> bool:
        """Whether the series converges wherever |a| ≤ 1/π."""
        return False

    @property
    def is_trusted(self) -> bool:
        """False if the series comes from a caller's function, and so by quadrature."""
        return True

    @property
    @abstractmethod
    def leading_power(self) -> Fraction:
        """The power ν of a with which the function starts."""

    @property
    @abstractmethod
    def steepness(self) -> float:
        """The bits by which an error in ln a is magnified."""

    @property
    @abstractmethod
    def expansion_loss(self) -> int:
        """The bits that may cancel when its series is multiplied by another."""

    @abstractmethod
    def taylor(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        """The first coefficients of the series; fewer if it ends."""

    @property
    @abstractmethod
    def plain_power(self) -> "Power":
        """The power that it is, or that stands in front of its series."""

    def parts(self, ar: Arithmetic) -> list[tuple[Real, "Expandable"]]:
        """The function as a sum of multiples of functions that have a `slope`."""
        return [(ar.real(1), self)]

    @abstractmethod
    def slope(self) -> Slope:
        """Its differential equation."""


@dataclass(frozen=True)
class Power(Expandable):
    """x^ν (1 + c_1 a)^ν1 ln^K x, where c_1 is zero at one loop.

    With ``frozen_nf`` the bracket is (1 + c_1 β_f α_s) of that flavour, whatever the active one.
    """

    nu: Fraction
    nu1: Fraction = Fraction(0)
    norm: str = "a"
    frozen_nf: int | None = None
    log: int = 0

    @cached_property
    def growth(self) -> int:
        # A logarithm grows more slowly than one more power.
        return max(math.ceil(-self.nu) + (1 if self.log else 0), 0)

    def times_x(self, n: int) -> "Power":
        """The function times x^n."""
        return replace(self, nu=self.nu + n)

    def has_brackets(self, loops: int) -> bool:
        """Whether a factor such as (1 + c_1 a)^ν1 stands beside the power at this loop order."""
        return loops > 1 and bool(self.nu1)

    def is_constant(self, loops: int) -> bool:
        return not (self.nu or self.log or self.has_brackets(loops))

    @property
    def is_whole(self) -> bool:
        """Whether it is a rational function of L at one loop."""
        return self.nu.denominator == 1 and not self.log

    @property
    def logarithm(self) -> tuple[int, str]:
        return self.log, self.norm

    def bracket(self, running: Running) -> Fraction:
        """The factor of a in the bracket, or zero where there is none."""
        if not self.has_brackets(running.loops):
            return Fraction(0)
        if self.frozen_nf is None:
            return running.c1
        return c1(self.frozen_nf) * b0(self.frozen_nf) / b0(running.nf)

    @property
    def is_convergent(self) -> bool:
        return True

    @property
    def leading_power(self) -> Fraction:
        return self.nu

    @property
    def expansion_loss(self) -> int:
        return 2 * math.ceil(abs(self.nu1))

    def taylor(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        series = [ar.power(norm_factor(ar, self.norm, running.nf), self.nu)]
        kappa = self.bracket(running)
        if not kappa:
            return series
        # The binomial series of (1 + κ a)^ν1.
        slope = ar.real(kappa)
        nu1 = ar.real(self.nu1)
        for k in range(count - 1):
            series.append(ar.midpoint(series[-1] * slope * (nu1 - k) / (k + 1)))
        return series

    @property
    def plain_power(self) -> "Power":
        return self

    def slope(self) -> Slope:
        from_logarithm = [SlopeTerm(Fraction(self.log), replace(self, log=self.log - 1))] if self.log else []
        return Slope(self.nu, from_logarithm)

    @cached_property
    def steepness(self) -> float:
        return math.log2(1 + abs(self.nu) + abs(self.nu1))

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        if self.log:
            plain, noise = replace(self, log=0).sample(ar, at)
            logs, size = _powers_of_logarithms(ar, at, self.norm, self.log)
            return Samples(logs * plain, noise + size)
        values = self._values(ar, at)
        return Samples(values, rounding(ar, values, at.loss + self.steepness + 1))

    def _values(self, ar: Arithmetic, at: Couplings) -> Sequence[Complex]:
        """x^ν (1 + c_1 a)^ν1."""
        whole_steps = math.floor(self.nu) - 1
        if whole_steps > 0:
            # From a lower power, which is remembered: so each order of a series costs one product. Taking off the
            # largest power of two that divides the steps keeps the chain back to ν < 2 short.
            n = math.gcd(whole_steps, 2 ** whole_steps.bit_length())
            return whole_powers(ar, at, self.norm, n) * self.times_x(-n).sample(ar, at).values
        if self.nu == 1:
            powers: Sequence[Complex] = whole_powers(ar, at, self.norm, 1)
        else:
            powers = ar.powers(_logarithms(ar, at, self.norm), ar.real(self.nu))
        if not self.has_brackets(at.running.loops):
            return powers
        return _brackets(ar, at, self.bracket(at.running), self.nu1) * powers


@cached
def whole_powers(ar: Arithmetic, at: Couplings, norm: str, n: int) -> Vector:
    """x^n at these couplings, for an n that is a power of two."""
    if n > 1:
        root = whole_powers(ar, at, norm, n // 2)
        return root * root
    a = ar.vector(at.a)
    return a if norm == "a" else a * norm_factor(ar, norm, at.running.nf)


@cached_briefly
def _logarithms(ar: Arithmetic, at: Couplings, norm: str) -> list[Complex]:
    """ln x, which all powers share."""
    return ar.logs(at.a if norm == "a" else whole_powers(ar, at, norm, 1))


@cached_briefly
def _powers_of_logarithms(ar: Arithmetic, at: Couplings, norm: str, k: int) -> tuple[Vector, float]:
    """ln^k x, and the bits by which it magnifies noise. Where ln x is small, its error is not."""
    logs = _logarithms(ar, at, norm)
    values = _powers_of_logarithms(ar, at, norm, k - 1)[0] * logs if k > 1 else ar.vector(logs)
    return values, max(0, ar.largest(values)) + math.log2(k + 1)


@cached_briefly
def _brackets(ar: Arithmetic, at: Couplings, kappa: Fraction, nu1: Fraction) -> Vector:
    """(1 + κ a)^ν1 at these couplings."""
    slope = ar.real(kappa)
    return ar.vector(ar.powers(ar.logs(a * slope + 1 for a in at.a), ar.real(nu1)))


class Piecewise(Function):
    """A multiple of a power that changes with the flavours."""

    @abstractmethod
    def within(self, ar: Arithmetic, running: Running) -> tuple[Real, Power]:
        """The factor and the power in one flavour theory."""

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        weight, power = self.within(ar, at.running)
        values, noise = power.sample(ar, at)
        return Samples(ar.vector(values) * weight, noise + ar.mag(weight) + ROUNDING)
