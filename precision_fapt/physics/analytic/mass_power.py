"""A power of the coupling times the exact mass factor of one flavour theory."""

from dataclasses import dataclass

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.guards import SHORT_CHAIN
from precision_fapt.numerics.power_series import product
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.analytic.functions import Couplings, Power
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import b0
from precision_fapt.physics.qcd.masses import mass_exponents
from precision_fapt.physics.qcd.running import Running


@cached
def _brackets(ar: Arithmetic, running: Running, nf: int) -> list[tuple[Complex, Complex]]:
    """The κ and e of m̄²/m̂² = α_s^ν0 Π (1 + κ a)^e, in the a of the active flavours."""
    own, ratio = Running(nf, running.loops), ar.real(b0(nf) / b0(running.nf))
    return [(-u * ratio, 2 * e) for u, e in zip(beta(ar, own).roots, mass_exponents(ar, own), strict=True)]


@dataclass(frozen=True)
class MassPower(Power):
    """x^ν times the brackets of m̄² at ``frozen_nf`` flavours, solved exactly at the loop order of the coupling."""

    frozen_nf: int = 5

    __hash__ = Power.__hash__

    def has_brackets(self, loops: int) -> bool:
        return loops > 1

    @property
    def expansion_loss(self) -> int:
        return SHORT_CHAIN

    def taylor(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        (front,), brackets = (
            Power(self.nu, norm=self.norm).taylor(ar, running, 1),
            _brackets(ar, running, self.frozen_nf),
        )
        if not brackets:
            return [front]
        # y'/y = Σ e κ/(1 + κ a) = top/bottom, which gives each coefficient from the last few.
        zero = 0 * brackets[0][0]
        top, bottom = [zero] * (len(brackets) + 1), [zero + 1, *[zero] * len(brackets)]
        for kappa, e in brackets:
            top = [t + e * kappa * b for t, b in zip(product(top, [1, kappa]), bottom, strict=True)]
            bottom = product(bottom, [1, kappa])
        steps = [
            (t.real + j * b.real, b.real) for j, (t, b) in enumerate(zip(top, bottom[1:], strict=False), 1)
        ]
        y = [front]
        for k in range(1, count):
            y.append(
                ar.midpoint(sum((t / k - b) * last for (t, b), last in zip(steps, reversed(y), strict=False)))
            )
        return y

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        plain, factors = Power(self.nu, norm=self.norm).sample(ar, at), _factors(ar, at, self.frozen_nf)
        return Samples(factors * plain.values, plain.noise + ar.largest(factors) + SHORT_CHAIN)


@cached
def _factors(ar: Arithmetic, at: Couplings, nf: int) -> Vector:
    brackets = _brackets(ar, at.running, nf)
    return ar.vector(ar.exp(sum((e * ar.log(1 + kappa * a) for kappa, e in brackets), 0 * a)) for a in at.a)
