"""Sums of series, and their coefficients and models."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LEAST_SQUARES
from precision_fapt.numerics.precision import Formula
from precision_fapt.numerics.symbolic import ZERO
from precision_fapt.physics.observables import schemes, tau
from precision_fapt.physics.observables.correlator import Correlator, Renormalised
from precision_fapt.physics.qcd import adler_coefficients
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import BETA, b0
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation import fits
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.physics.resummation.invariants import next_coefficient
from precision_fapt.physics.resummation.models import Model
from precision_fapt.quantities.formulas import zeros
from precision_fapt.quantities.formulas.images import check_fopt_exists, formula_of

#: In a convergence table Δ cancels this many bits, and more with each order.
_DELTA_LOSS = 16
#: In the Euclidean space each power also cancels, against the peak of its ρ.
_LOSS_PER_ORDER = {"euclidean": 1.6, "minkowski": 0.4}


def series_sum(expansion: Expansion, order: int | None, by_paper: bool = False) -> Formula:
    own = expansion.own
    compute: Callable[[Arithmetic], Estimate] = expansion.resummed
    twice = False
    if order is not None:
        if own and order > len(own.coefficients):
            raise InputError(f"the series stops at order {len(own.coefficients)}, not {order}")
        compute = partial(expansion.truncated, order=order)
    elif own and by_paper:
        raise InputError("the paper's resummation formulas take a model, not a series")
    elif own and own.chosen:
        twice = True
    elif expansion.moments is not None:
        raise InputError("the calculated coefficients stop at order 4; give an order, or use the model's")
    elif by_paper and expansion.point.imag:
        raise InputError("the paper's resummation formulas need a real L")
    elif by_paper:
        compute = expansion.as_in_paper
        twice = expansion.scheme.loops > 1

    def is_zero(part: int) -> bool:
        has_tail = order is None and expansion.series.d1
        return not has_tail and zeros.terms_cancel(expansion, range((order or 0) + 1), part)

    formula = formula_of(expansion.scheme, expansion.point, expansion.series.factor, compute)
    return formula._replace(twice=twice, is_zero=is_zero)


def model_shift(expansion: Expansion, other: Expansion) -> Formula:
    """How far the resummed sum moves with another tail; not at all if the coefficients are those of a model."""

    def compute(ar: Arithmetic) -> Estimate:
        shift = other.resummed(ar) - expansion.resummed(ar)
        return Estimate(ar, abs(shift.value), shift.error)

    return Formula(
        compute, twice=True, is_zero=lambda _: zeros.has_same_tail(expansion, other), inputs=(expansion,)
    )


def convergence_table(expansion: Expansion, last: int) -> Formula:
    if expansion.point.imag:
        raise InputError("a convergence table needs a real L or Q2")

    def is_zero(k: int) -> bool:
        # After the resummed sum come the term, the partial sum and Δ of each order.
        n, column = divmod(k - 1, 3)
        source = expansion if n <= last else expansion._replace(moments=expansion.own)
        return k > 0 and column < 2 and zeros.terms_cancel(source, range(0 if column else n, n + 1))

    formula = formula_of(
        expansion.scheme, expansion.point, expansion.series.factor, partial(expansion.table, last=last)
    )
    loss = _DELTA_LOSS + int(_LOSS_PER_ORDER[expansion.series.space] * last)
    return formula._replace(
        expected_loss=loss, twice=bool(expansion.own and expansion.own.chosen), is_zero=is_zero
    )


def tau_moment(adler: Renormalised, method: str, order: int | None, weight: tuple[Fraction, ...]) -> Formula:
    last = adler.correlator.orders if order is None else order
    if not 1 <= last <= adler.correlator.orders:
        raise InputError(f"the order of a τ moment must be from 1 to {adler.correlator.orders}, not {last}")
    check_fopt_exists(adler.running.is_exact or method != "fopt")

    def is_zero(_: int) -> bool:
        series = [ZERO, *zeros.adler_series(adler, last)[1:]]
        if not (any(series) and any(weight)):
            return True
        return method == "fopt" and zeros.fixed_order_vanishes(adler, series, weight)

    return Formula(lambda ar: tau.moment(ar, adler, method, last, weight), twice=True, is_zero=is_zero)


def scheme_sum(adler: Renormalised, method: str, order: int | None) -> Formula:
    correlator = adler.correlator
    last = correlator.orders if order is None else order
    if last > correlator.orders:
        which = "given" if correlator.own else "known"
        raise InputError(f"the {which} coefficients stop at order {correlator.orders}, not {last}")

    def is_zero(_: int) -> bool:
        return method == "fopt" and zeros.fixed_order_vanishes(
            adler, zeros.adler_series(adler, last), [Fraction(1)]
        )

    return Formula(lambda ar: schemes.partial_sums(ar, adler, method)[last], twice=True, is_zero=is_zero)


def moment(model: Model, n: int) -> Formula:
    return Formula(lambda ar: model.moment(ar, n), is_zero=lambda _: not model.exact_moment(n))


def generating_function(model: Model, t: Fraction, nu: Fraction) -> Formula:
    if nu < 0:
        raise InputError("P_ν of Eq. (33) exists for ν ≥ 0 only")

    def compute(ar: Arithmetic) -> Estimate:
        if nu:
            return model.fractional(ar, nu, ar.real(t))
        (value,), noise = model.sample(ar, [ar.real(t)])
        return Estimate(ar, value, noise)

    return Formula(compute, twice=True, is_zero=lambda _: not nu and model.vanishes_at(t))


def fitted_parameter(family: str, series: tuple[Fraction | None, ...], parameter: str) -> Formula:
    if not (first := series[0]) or 0 in series:
        raise InputError("a fit weighs relative misses, so it needs d̃_1, and no coefficient may be zero")
    targets = {n: d / first for n, d in enumerate(series, 1) if n > 1 and d is not None}
    if len(targets) < 2:
        raise InputError("a fit needs at least two coefficients after the first")

    def compute(ar: Arithmetic) -> Real:
        found = fits.fit(ar, family, targets)
        if parameter == "next":
            return ar.real(first) * found.moment(family, len(series) + 1)
        if (value := getattr(found, parameter)) is None:
            raise SingularPoint("the best fit is the limit δ = inf, where P is a plain exponential")
        return value if parameter == "c" else Estimate(ar, value, LEAST_SQUARES - ar.bits)

    def is_zero(_: int) -> bool:
        if parameter == "misfit":
            return len(targets) == 2 or fits.is_met(family, targets)
        return (family, parameter) == ("higgs", "delta") and fits.is_met_at(family, targets, Fraction(0))

    return Formula(compute, twice=True, is_zero=is_zero)


def _from_invariants(correlator: Correlator, n: int, nf: int, minimal_sensitivity: bool) -> Formula:
    if not 3 <= n <= min(5, correlator.orders + 1):
        raise InputError(
            f"PMS and FAC give the coefficients 3 to 5, each from all those before it; not n = {n}"
        )
    if correlator.own and not correlator.own[0]:
        raise InputError("PMS and FAC need a first coefficient that is not zero")

    running, beta0 = Running(nf, 4), b0(nf) / 4

    def compute(ar: Arithmetic) -> Estimate:
        first, *rest = (Estimate.of(ar, correlator.coefficient(ar, k, nf)) for k in range(1, n))
        c = [Estimate.of(ar, c_k) * beta0**k for k, c_k in enumerate(beta(ar, running).c)]
        return first * next_coefficient([d / first for d in rest], c, minimal_sensitivity)

    def is_zero(_: int) -> bool:
        own = correlator.own
        c = [c_k * beta0**k for k, c_k in enumerate(zeros.in_powers_of_a(BETA, running))]
        return bool(own) and not next_coefficient(
            [d / own[0] for d in own[1 : n - 1]], c, minimal_sensitivity
        )

    return Formula(compute, is_zero=is_zero)


def coefficient(correlator: Correlator, n: int, nf: int, estimate: str, singlet: bool) -> Formula:
    channel = correlator.channel
    if singlet and estimate != "known":
        raise InputError("only the known coefficients have a singlet term")
    if estimate in ("pms", "fac"):
        return _from_invariants(correlator, n, nf, estimate == "pms")
    if correlator.own:
        raise InputError("the estimate for a series of your own must be pms or fac")
    if estimate.startswith("inna") and n > 5:
        raise InputError(f"INNA stops at n = 5, not {n}")

    def compute(ar: Arithmetic) -> Real:
        if estimate == "known":
            return adler_coefficients.known(ar, channel, n, nf, singlet)
        if estimate == "nna":
            return adler_coefficients.nna(ar, channel, n, nf)
        return adler_coefficients.inna(ar, channel, n, nf)[estimate == "inna-upper"]

    return Formula(compute, twice=True)
