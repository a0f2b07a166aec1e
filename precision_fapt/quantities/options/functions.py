"""From options to a function of the coupling, or to a series."""

from fractions import Fraction

from precision_fapt.errors import InputError
from precision_fapt.physics.analytic.functions import Function, Power
from precision_fapt.physics.analytic.own_function import OwnFunction
from precision_fapt.physics.observables.active import Active
from precision_fapt.physics.observables.correlator import Correlator, Renormalised
from precision_fapt.physics.observables.higgs import PAPER_MHAT, higgs_width
from precision_fapt.physics.observables.vector import vector_correlator
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS, KnownMoments
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Coefficients, Expansion
from precision_fapt.physics.resummation.families import HIGGS_MODEL, VECTOR_MODEL
from precision_fapt.physics.resummation.models import Model
from precision_fapt.physics.resummation.own_series import OwnSeries
from precision_fapt.physics.resummation.series import Moments, Series
from precision_fapt.quantities.options.reading import GivenOptions, Reader, reader
from precision_fapt.quantities.options.schemes import (
    any_scale,
    euclidean_point,
    exact_mass,
    observable_scheme,
    real,
    real_point,
    scheme,
    three_flavours,
)

_SOURCES = ("model", "series", "family")
_OBSERVABLE = (*_SOURCES, "d1", "coefficients", "coefficient_nf", *observable_scheme.names)
#: The paper's model of each channel, and the flavours of the coefficients that it was fitted to.
_AS_IN_PAPER = {"scalar": (HIGGS_MODEL, 5), "vector": (VECTOR_MODEL, 4)}


@reader("norm")
def norm(options: GivenOptions) -> str:
    is_global = options.get("nf") == "global"
    if options.assume("norm", "alpha_s" if is_global else None) == "a" and is_global:
        raise InputError("a = β_f α_s jumps at each threshold; take the norm alpha_s or alpha_s/pi")
    return options.get("norm")


@reader("nu", "nu1", "log", "norm")
def power(options: GivenOptions) -> Power:
    """x^ν (1 + c_1 a)^ν1 ln^K x. A heading shows the logarithm only if it was asked for."""
    nu, nu1 = options.assume("nu"), options.assume("nu1")
    return Power(nu, nu1, norm.read(options), log=options.get_or_default("log"))


@reader("f", *power.names)
def function(options: GivenOptions) -> Function:
    """The caller's function, or else the power."""
    plain = power.read(options)
    if options.get("f") is None:
        return plain
    if plain.nu != 1 or plain.nu1 != 0:
        raise InputError("give f, or nu and nu1, not both")
    if plain.log:
        raise InputError("give f or log, not both; write the logarithm into f")
    return OwnFunction(options.get("f"), plain.norm)


@reader("order")
def order(options: GivenOptions) -> int | None:
    """None stands for all orders."""
    return None if options.assume("order") == "all" else options.get("order")


@reader("route")
def by_paper(options: GivenOptions) -> bool:
    return options.get("route") == "paper"


def _whole_series(options: GivenOptions) -> tuple[Fraction, ...]:
    if None in (series := options.get("series", ())):
        raise InputError("only a fit can skip a coefficient of the series")
    return series


def _source(options: GivenOptions, model: Model) -> tuple[Model, Moments | None]:
    """The model, and what stands in for its d̃_n."""
    if options.which("series", "model") == "series":
        own = OwnSeries(_whole_series(options), options.get("family"))
        if options.get_or_default("order") == "all" and own.has_tail:
            own = own._replace(family=options.assume("family", own.chosen, trailing=True))
        return model, own
    if options.get("family"):
        raise InputError("family has no effect without series")
    return options.assume("model", model), None


def _calculated(options: GivenOptions, channel: str, found: Scheme, paper_nf: int) -> KnownMoments | Active:
    """At a fixed n_f, known and active are the same."""
    if options.get("coefficients") == "known":
        return KnownMoments(channel, options.assume("coefficient_nf", found.nf or paper_nf, trailing=True))
    if options.get("coefficient_nf", found.nf) != found.nf:
        raise InputError("active coefficients follow the flavours; for coefficient_nf take the known ones")
    return KnownMoments(channel, found.nf) if found.nf else Active(channel, found)


def _coefficients(options: GivenOptions, channel: str, found: Scheme) -> Coefficients:
    """Of an observable: the paper's model, another, a caller's series, or the calculated ones."""
    paper_model, paper_nf = _AS_IN_PAPER[channel]
    model, own = _source(options, paper_model)
    d1 = options.assume("d1", CHANNELS[channel][0].rational(paper_nf), trailing=True)
    if options.which("series", "coefficients") != "series" and options.assume("coefficients") != "model":
        return Coefficients(d1, model, _calculated(options, channel, found, paper_nf))
    if model == paper_model and own is None:
        if options.assume("coefficient_nf", paper_nf, trailing=True) != paper_nf:
            raise InputError(
                f"the paper's model has {paper_nf} flavours; for others take the known coefficients"
            )
    elif options.get("coefficient_nf", paper_nf) != paper_nf:
        raise InputError("coefficient_nf has no effect on a model or a series of your own")
    return Coefficients(d1, model, own)


def _own_coefficients(options: GivenOptions) -> tuple[Fraction, ...]:
    if not (series := _whole_series(options)) and options.get("d1") is not None:
        raise InputError("d1 has no effect without series")
    return tuple(options.assume("d1", trailing=True) * d for d in series)


@reader("channel", "series", "d1")
def correlator(options: GivenOptions) -> Correlator:
    own = _own_coefficients(options)
    return Correlator(options.assume("channel", "vector") if own else options.need("channel"), own)


def _renormalised(options: GivenOptions, found: Correlator, running: Running) -> Renormalised:
    return Renormalised(found, running, options.need("alpha_s"), options.assume("xi", trailing=True))


@reader(*correlator.names, "alpha_s", "nf", "loops", "xi")
def timelike_correlator(options: GivenOptions) -> Renormalised:
    found, nf = correlator.read(options), options.assume("nf", 5)
    if nf == "global":
        raise InputError("FOPT and CIPT need a fixed n_f, not global")
    return _renormalised(options, found, Running(nf, options.assume("loops", 4)))


@reader("series", "d1", "d5", "alpha_s", *three_flavours.names, "xi")
def tau_correlator(options: GivenOptions) -> Renormalised:
    estimates = () if options.which("series", "d5") == "series" else (options.assume("d5"),)
    found = Correlator("vector", _own_coefficients(options), estimates)
    return _renormalised(options, found, three_flavours.read(options))


@reader("n")
def coefficient_order(options: GivenOptions) -> int:
    """By default the one after a caller's series."""
    return options.assume("n", len(options.get("series")) + 1) if options.get("series") else options.need("n")


@reader(*real_point.names, *scheme.names, *power.names, "space", *_SOURCES, "d0", "d1")
def general_sum(options: GivenOptions) -> Expansion:
    found, (model, moments) = scheme.read(options), _source(options, HIGGS_MODEL)
    series = Series(
        options.assume("space"),
        power.read(options),
        found.flavours,
        model,
        options.assume("d0"),
        options.assume("d1"),
    )
    return Expansion(
        series,
        found,
        (euclidean_point if series.space == "euclidean" else real_point).read(options),
        moments=moments,
    )


@reader("mh", "mhat", *exact_mass.names, *_OBSERVABLE)
def width(options: GivenOptions) -> Expansion:
    mh, found = options.need("mh"), observable_scheme.read(options)
    coefficients = _coefficients(options, "scalar", found)
    if options.which("mhat", "mass") == "mass":
        return higgs_width(found, mh, exact_mass.read(options), coefficients)
    if options.get("mass_at"):
        raise InputError("mass_at has no effect without mass")
    if options.get("mhat") is None and found.nf not in (None, 5):
        raise InputError(f"give mass, such as 4.18, or mhat: the paper has no value for n_f = {found.nf}")
    if options.get("mhat") is None and options.get("loops") not in PAPER_MHAT:
        raise InputError("give mass, such as 4.18, or mhat: the paper has a value at one and two loops only")
    return higgs_width(found, mh, options.as_in_paper("mhat", PAPER_MHAT), coefficients)


def _vector(space: str) -> Reader[Expansion]:
    def read(options: GivenOptions) -> Expansion:
        where = any_scale.read(options)
        where = where if space == "euclidean" else real(where)
        found = observable_scheme.read(options)
        return vector_correlator(space, found, where, _coefficients(options, "vector", found))

    return Reader((*any_scale.names, *_OBSERVABLE), read)


adler, r_ratio = _vector("euclidean"), _vector("minkowski")
