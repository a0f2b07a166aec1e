"""The coefficients of a series: calculated, estimated or a model's; and the fit of a model to given ones."""

from fractions import Fraction

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LEAST_SQUARES
from precision_fapt.numerics.precision import Formula
from precision_fapt.numerics.symbolic import Symbolic
from precision_fapt.physics.observables.correlator import Correlator
from precision_fapt.physics.qcd import adler_coefficients
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import BETA, b0
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation import fits
from precision_fapt.physics.resummation.invariants import next_coefficient
from precision_fapt.physics.resummation.models import Model
from precision_fapt.quantities.formulas import zeros
from precision_fapt.quantities.formulas.record import Quantity, reads
from precision_fapt.quantities.options import functions, schemes
from precision_fapt.quantities.options.reading import GivenOptions, optional, reader, required


@reader("model")
def _model(options: GivenOptions) -> Model:
    return options.need("model")


def moment(model: Model, n: int) -> Formula:
    return Formula(lambda ar: model.moment(ar, n), is_zero=lambda _: not model.exact_moment(n))


MOMENT = Quantity(
    "moment",
    "d̃_n = ∫ P(t) t^(n-1) dt of a model",
    reads(_model, required("n", int)),
    moment,
    example="--model higgs:2.43,-0.52 --n 5",
    label=r"$\tilde{d}_n$",
)


def generating_function(model: Model, t: Fraction, nu: Fraction) -> Formula:
    if nu < 0:
        raise InputError("P_ν of Eq. (33) exists for ν ≥ 0 only")

    def compute(ar: Arithmetic) -> Estimate:
        if nu:
            return model.fractional(ar, nu, ar.real(t))
        (value,), noise = model.sample(ar, [ar.real(t)])
        return Estimate(ar, value, noise)

    return Formula(compute, twice=True, is_zero=lambda _: not nu and model.vanishes_at(t))


GENERATING_FUNCTION = Quantity(
    "generating-function",
    "P(t) of a model, or P_ν(t) of Eq. (33)",
    reads(_model, required("t", Fraction), optional("nu", Fraction, default=Fraction(0))),
    generating_function,
    example="--model higgs:2.43,-0.52 --t 3",
    label="$P$",
)


@reader("series")
def _series_with_gaps(options: GivenOptions) -> tuple[Fraction | None, ...]:
    return options.need("series")


def fitted_parameter(family: str, series: tuple[Fraction | None, ...], parameter: str) -> Formula:
    """One number of the model of a ``family`` that fits the series, in which None is a coefficient to skip."""
    first = series[0]
    if not first or 0 in series:
        raise InputError("a fit weighs relative misses, so it needs d̃_1, and no coefficient may be zero")
    targets = {n: d / first for n, d in enumerate(series, 1) if n > 1 and d is not None}
    if len(targets) < 2:
        raise InputError("a fit needs at least two coefficients after the first")

    def compute(ar: Arithmetic) -> Real | Estimate:
        found = fits.fit(ar, family, targets)
        if parameter == "next":
            return ar.real(first) * found.moment(family, len(series) + 1)
        value = getattr(found, parameter)
        if value is None:
            raise SingularPoint("the best fit is the limit δ = inf, where P is a plain exponential")
        return value if parameter == "c" else Estimate(ar, value, LEAST_SQUARES - ar.bits)

    def is_zero(_: int) -> bool:
        if parameter == "misfit":
            return len(targets) == 2 or fits.is_met(family, targets)
        return (family, parameter) == ("higgs", "delta") and fits.is_met_at(family, targets, Fraction(0))

    return Formula(compute, twice=True, is_zero=is_zero)


FIT = Quantity(
    "fit",
    "c, δ, the misfit or the next coefficient of a model fitted to a series",
    reads(required("family", str), _series_with_gaps, required("parameter", str)),
    fitted_parameter,
    example="--family higgs --series 1,3.25,13.85,102.4 --parameter next",
)


@reader("n")
def _wanted_order(options: GivenOptions) -> int:
    """The n of the coefficient: by default the one after a caller's series."""
    series = options.get("series")
    return options.assume("n", len(series) + 1) if series else options.need("n")


def _from_invariants(correlator: Correlator, n: int, nf: int, minimal_sensitivity: bool) -> Formula:
    """The estimate of d_n from those before it: by PMS if ``minimal_sensitivity``, and else by FAC."""
    if not 3 <= n <= min(5, correlator.orders + 1):
        raise InputError(
            f"PMS and FAC give the coefficients 3 to 5, each from all those before it; not n = {n}"
        )
    if correlator.own and not correlator.own[0]:
        raise InputError("PMS and FAC need a first coefficient that is not zero")

    running = Running(nf, 4)
    beta0 = b0(nf) / 4

    def compute(ar: Arithmetic) -> Estimate:
        first, *rest = (Estimate.of(ar, correlator.coefficient(ar, k, nf)) for k in range(1, n))
        c = [Estimate.of(ar, c_k) * beta0**k for k, c_k in enumerate(beta(ar, running).c)]
        return first * next_coefficient([d / first for d in rest], c, minimal_sensitivity)

    def is_zero(_: int) -> bool:
        own = correlator.own
        c = [c_k * beta0**k for k, c_k in enumerate(zeros.in_powers_of_a(BETA, running))]
        earlier = [Symbolic.of(d / own[0]) for d in own[1 : n - 1]]
        return bool(own) and not next_coefficient(earlier, c, minimal_sensitivity)

    return Formula(compute, is_zero=is_zero)


def coefficient(correlator: Correlator, n: int, nf: int, estimate: str, singlet: bool) -> Formula:
    """d_n as it was calculated, or an ``estimate`` of it."""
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
        lower, upper = adler_coefficients.inna(ar, channel, n, nf)
        return upper if estimate == "inna-upper" else lower

    return Formula(compute, twice=True)


COEFFICIENT = Quantity(
    "coefficient",
    "d_n of an Adler function in powers of α_s/π",
    reads(
        functions.correlator,
        _wanted_order,
        schemes.fixed_flavours,
        optional("estimate", str),
        optional("singlet", bool),
    ),
    coefficient,
    example="--channel vector --n 4 --nf 5",
    label="$d_n$",
)
