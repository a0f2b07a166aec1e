"""An Adler function carried to timelike momenta by FOPT, CIPT or FAPT, from α_s there: τ moments, and R itself."""

from collections.abc import Iterator
from fractions import Fraction

from precision_fapt.errors import InputError
from precision_fapt.numerics.precision import Formula
from precision_fapt.numerics.symbolic import ZERO
from precision_fapt.physics.observables import tau
from precision_fapt.physics.observables.correlator import Correlator, Renormalised
from precision_fapt.physics.observables.schemes import partial_sums
from precision_fapt.physics.qcd.running import Running
from precision_fapt.quantities.formulas import zeros
from precision_fapt.quantities.formulas.images import check_fopt_exists
from precision_fapt.quantities.formulas.record import Quantity, reads
from precision_fapt.quantities.options import functions, schemes
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.options.reading import GivenOptions, optional, reader, required


def _renormalised(options: GivenOptions, correlator: Correlator, running: Running) -> Renormalised:
    """The correlator with its α_s and its renormalisation scale."""
    return Renormalised(correlator, running, options.need("alpha_s"), options.assume("xi", trailing=True))


def _series_words(correlator: Correlator) -> str:
    return "1 + d1 Σ d̃_n (α_s/π)^n, with your series" if correlator.own else "the calculated one"


@reader("series", "d1", "d5", "alpha_s", *schemes.three_flavours.names, "xi")
def _tau_correlator(options: GivenOptions) -> Renormalised:
    """The vector correlator of three flavours. Its calculated coefficients are followed by an estimate of d_5."""
    estimates = () if options.which("series", "d5") == "series" else (options.assume("d5"),)
    correlator = Correlator("vector", functions.own_coefficients(options), estimates)
    return _renormalised(options, correlator, schemes.three_flavours.read(options))


@reader("weight")
def _weight(options: GivenOptions) -> tuple[Fraction, ...]:
    return options.assume("weight")


def tau_moment(adler: Renormalised, method: str, order: int | None, weight: tuple[Fraction, ...]) -> Formula:
    """δ0 with this weight, summed by the ``method`` fopt, cipt or fapt up to ``order``; None takes all known orders."""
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


def _tau_heading(
    inputs: Inputs, adler: Renormalised, method: str, order: int | None, weight: tuple[Fraction, ...]
) -> Iterator[str]:
    yield adler.running.words
    series = _series_words(adler.correlator)
    estimate = "; d5 is an estimate" if adler.correlator.estimates else ""
    yield f"the Adler function is {series}{estimate}; weight holds w(x), x = s/s0, in ascending powers"
    if method == "fapt":
        yield "fapt has 𝒜 on the circle; it differs from cipt unless the weight is constant"


TAU_MOMENT = Quantity(
    "tau-moment",
    "δ0 at n_f = 3, with α_s taken at s0",
    reads(_tau_correlator, optional("scheme", str, default="cipt"), functions.order, _weight),
    tau_moment,
    example="--alpha-s 0.33 --loops 4 --order 3 --scheme fapt",
    heading=_tau_heading,
    label=r"$\delta_0$",
)


@reader(*functions.correlator.names, "alpha_s", "nf", "loops", "xi")
def _any_correlator(options: GivenOptions) -> Renormalised:
    """The correlator of either channel, by default with five flavours at four loops."""
    correlator = functions.correlator.read(options)
    nf = options.assume("nf", 5)
    if nf == "global":
        raise InputError("FOPT and CIPT need a fixed n_f, not global")
    return _renormalised(options, correlator, Running(nf, options.assume("loops", 4)))


def scheme_sum(adler: Renormalised, method: str, order: int | None) -> Formula:
    """R or R_S, summed by the ``method`` fopt, cipt or fapt up to ``order``; None takes all known orders."""
    correlator = adler.correlator
    last = correlator.orders if order is None else order
    if last > correlator.orders:
        which = "given" if correlator.own else "known"
        raise InputError(f"the {which} coefficients stop at order {correlator.orders}, not {last}")

    def is_zero(_: int) -> bool:
        return method == "fopt" and zeros.fixed_order_vanishes(
            adler, zeros.adler_series(adler, last), [Fraction(1)]
        )

    return Formula(lambda ar: partial_sums(ar, adler, method)[last], twice=True, is_zero=is_zero)


def _scheme_sum_heading(inputs: Inputs, adler: Renormalised, method: str, order: int | None) -> Iterator[str]:
    correlator = adler.correlator
    series = _series_words(correlator)
    if correlator.channel == "scalar":
        yield f"scalar: R_S/m̄²(s); the Adler function is m̄²(Q²) times {series}"
    else:
        ratio = "R" if correlator.own else "the non-singlet R(e⁺e⁻)"
        yield f"vector: {ratio} = 1 + …; the Adler function is {series}"


SCHEME_SUM = Quantity(
    "scheme-sum",
    "the timelike form of an Adler function in FOPT, CIPT or FAPT, from α_s(s)",
    reads(_any_correlator, required("scheme", str), functions.order),
    scheme_sum,
    example="--channel vector --alpha-s 0.118 --scheme cipt --xi 2",
    heading=_scheme_sum_heading,
)
