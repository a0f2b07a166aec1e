"""Fixed-order perturbation theory: R = [sin(π ∂_L)/(π ∂_L)] D, re-expanded in the real coupling.

The same few lines serve numbers and exact polynomials, which gives the matrix T of Table I of
arXiv:1004.4125 to any order.
"""

import math
from dataclasses import replace
from typing import Any

from precision_fapt.errors import PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import MAX_POWER
from precision_fapt.numerics.guards import LONG_CHAIN, NEGLIGIBLE
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.number_types import N
from precision_fapt.physics.analytic.functions import Couplings, Power, norm_factor
from precision_fapt.physics.qcd.beta import beta, beta_f
from precision_fapt.physics.qcd.rescaling import averaged, averaged_near
from precision_fapt.physics.qcd.running import Running, alpha_s_at


def circle_moments(pi_squared: N, count: int) -> list[N]:
    """The averages of (iφ)^j over the circle: Eq. (A4)."""
    return [0 * pi_squared if j % 2 else (-pi_squared) ** (j // 2) / (j + 1) for j in range(count)]


def matrix(order: int, loops: int, scalar: bool, fractional: bool) -> dict[tuple[int, int], Any]:
    """T[m, k] for 0 ≤ k ≤ m ≤ order, as python-flint polynomials over the rationals."""
    from flint import fmpq_mpoly_ctx

    names = ["pi2", "nu", *(f"{kind}{i}" for kind in ("beta", "gamma") for i in range(loops))]
    pi2, nu, *rest = fmpq_mpoly_ctx.get(names, "lex").gens()
    moments = circle_moments(pi2, order + 1)
    one = pi2**0
    entries = {}
    for k in range(order + 1):
        unit = [one] + [0 * one] * (order - k)
        column = averaged(
            unit,
            nu * int(fractional) + k,
            rest[:loops],
            moments,
            [2 * gamma for gamma in rest[loops:] if scalar],
        )
        entries.update({(k + j, k): entry for j, entry in enumerate(column)})
    return entries


@cached
def columns(ar: Arithmetic, f: Power, running: Running, terms: int) -> list[list[Real]]:
    """The coefficients of a^ν, a^(ν+1), … in the expansion of 𝔄[f] for x = a.

    There is a column for each power of ln x, from the K-th down: ln^K x is the K-th derivative of x^ν in ν.
    """
    with ar.finer(terms // 2) as fine:
        series = replace(f, norm="a").taylor(fine, running, terms)
        series += [fine.real(0)] * (terms - len(series))
        moments = circle_moments(fine.pi**2, terms)
        rows = averaged_near(series, fine.real(f.nu), beta(fine, running).c, moments, f.log)
        return [[fine.midpoint(c * math.perm(f.log, j)) for c in row] for j, row in enumerate(rows)]


def radius(ar: Arithmetic, running: Running) -> Real:
    """The radius of convergence in a: the least |a| that the circle can carry into a singularity."""
    points = [z - ar.complex(ar.real(0), ar.pi) for z in running.singularities(ar)]
    return min(abs(a) for a in Couplings(ar, running, points).a)


def _terms_to_converge(ar: Arithmetic, f: Power, running: Running, a: Real) -> int:
    """How many terms of the column reach the working precision, or an error if it diverges or takes too many."""
    gain = float(ar.log(radius(ar, running) / a)) / math.log(2)
    if abs(gain) <= 2.0 ** (LONG_CHAIN - ar.bits):
        raise PrecisionError("the FOPT column is at the edge of convergence at this L; give a finite order")
    if gain <= 0:
        raise SingularPoint("the FOPT column diverges at this L; give a finite order")
    # The coefficients grow like k^ν beside the geometric factor. Counts in steps of 16 meet in the cache.
    terms = 16 * math.ceil((ar.bits + 8 * float(abs(f.nu) + abs(f.nu1) + f.log)) / gain / 16 + 0.5)
    if terms > 2 * MAX_POWER:
        raise PrecisionError(
            f"the FOPT column converges too slowly here: these digits would take about {terms} terms, "
            f"and {2 * MAX_POWER} are the limit; give a finite order"
        )
    return terms


def fopt(ar: Arithmetic, f: Power, running: Running, L: Position, terms: int | None) -> Estimate:
    """The first ``terms`` entries of the column, zeros included, or its whole sum."""
    if running.loops == 1 and L < 0 and f.is_whole:
        a = Estimate.of(ar, 1 / ar.real(L))
    else:
        a = alpha_s_at(ar, running, ar.real(L)) * beta_f(ar, running.nf)
    count = terms or _terms_to_converge(ar, f, running, abs(a.value))
    x = a.value * norm_factor(ar, f.norm, running.nf)
    highest, *lower = columns(ar, f, running, count)
    coefficients: list[Complex] = list(highest)
    # log2 of each coefficient before the powers of ln x cancel in it.
    sizes = list(map(ar.mag, highest))
    for row in lower:
        log_x = ar.log(x)
        coefficients = [c * log_x + more for c, more in zip(coefficients, row, strict=True)]
        sizes = [
            max(size + max(ar.mag(log_x), 0), ar.mag(more)) + 1 for size, more in zip(sizes, row, strict=True)
        ]
    total: Complex = ar.real(0)
    power = ar.power(x, f.nu)
    for k, coefficient in enumerate(coefficients):
        total += coefficient * power
        sizes[k] += ar.mag(power)
        power *= a.value
    error = max(sizes) + a.error - a.mag + math.log2(count * (1 + abs(f.nu) + count))
    # The last terms of an endless column stand for its rest.
    return Estimate(ar, total, error if terms else max(error, max(sizes[-8:]) + NEGLIGIBLE))
