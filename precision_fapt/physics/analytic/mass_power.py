"""A power of the coupling times the exact mass factor of one flavour theory."""

from dataclasses import dataclass

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.guards import SHORT_CHAIN
from precision_fapt.numerics.power_series import product
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.analytic.functions import Couplings, Power
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import b0
from precision_fapt.physics.qcd.masses import mass_exponents
from precision_fapt.physics.qcd.running import Running


def _brackets(ar: Arithmetic, running: Running, nf: int) -> list[tuple[Complex, Complex]]:
    """The κ and e of m̄²/m̂² = α_s^ν0 Π (1 + κ a)^e, in the a of the active flavours."""
    own = Running(nf, running.loops)
    ratio = ar.real(b0(nf) / b0(running.nf))
    return [(-u * ratio, 2 * e) for u, e in zip(beta(ar, own).roots, mass_exponents(ar, own), strict=True)]


@dataclass(frozen=True)
class MassPower(Power):
    """x^ν times the brackets of m̄² at ``frozen_nf`` flavours, solved exactly at the loop order of the coupling."""

    frozen_nf: int = 5

    def has_brackets(self, loops: int) -> bool:
        return loops > 1

    @property
    def expansion_loss(self) -> int:
        return SHORT_CHAIN

    def taylor(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        (front,) = Power(self.nu, norm=self.norm).taylor(ar, running, 1)
        brackets = _brackets(ar, running, self.frozen_nf)
        if not brackets:
            return [front]
        # The product y of the brackets has y'/y = Σ e κ/(1 + κ a) = top(a)/bottom(a).
        zero = ar.complex(0, 0)
        top = [zero] * (len(brackets) + 1)
        bottom = [zero + 1, *[zero] * len(brackets)]
        for kappa, e in brackets:
            top = [t + e * kappa * b for t, b in zip(product(top, [1, kappa]), bottom, strict=True)]
            bottom = product(bottom, [1, kappa])
        # So y_k = Σ_j [(top_(j-1) + j bottom_j)/k - bottom_j] y_(k-j).
        pairs = enumerate(zip(top, bottom[1:], strict=False), 1)
        recurrence = [(t.real + j * b.real, b.real) for j, (t, b) in pairs]
        y = [front]
        for k in range(1, count):
            terms = ((t / k - b) * earlier for (t, b), earlier in zip(recurrence, reversed(y), strict=False))
            y.append(ar.midpoint(sum(terms, zero.real)))
        return y

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        plain = Power(self.nu, norm=self.norm).sample(ar, at)
        factors = _product_of_brackets(ar, at, self.frozen_nf)
        return Samples(factors * plain.values, plain.noise + ar.largest(factors) + SHORT_CHAIN)


@cached
def _product_of_brackets(ar: Arithmetic, at: Couplings, nf: int) -> Vector:
    """Π (1 + κ a)^e at these couplings, which all orders of a series share."""
    brackets = _brackets(ar, at.running, nf)
    return ar.vector(ar.exp(sum((e * ar.log(1 + kappa * a) for kappa, e in brackets), 0 * a)) for a in at.a)
