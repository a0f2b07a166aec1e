"""The Higgs width, the vector Adler function and R: as series of analytic couplings, or of plain powers."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from precision_fapt.errors import InputError, NoProof
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.precision import Formula
from precision_fapt.physics.observables.active import Active
from precision_fapt.physics.observables.fixed_order import BottomQuark, FixedOrder
from precision_fapt.physics.observables.higgs import FERMI_CONSTANT, PAPER_MHAT, higgs_width
from precision_fapt.physics.observables.vector import vector_correlator
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS, KnownMoments
from precision_fapt.physics.qcd.masses import Mass
from precision_fapt.physics.qcd.points import Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Coefficients, Expansion
from precision_fapt.physics.resummation.families import HIGGS_MODEL, VECTOR_MODEL
from precision_fapt.physics.resummation.own_series import OwnSeries
from precision_fapt.physics.resummation.series import Terms
from precision_fapt.quantities.formulas import proofs
from precision_fapt.quantities.formulas.record import PHYSICAL_COUPLING, Enclosure, Quantity, reads
from precision_fapt.quantities.formulas.series import model_and_moments, series_sum
from precision_fapt.quantities.options import functions, schemes
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.options.reading import GivenOptions, Reader, reader

_OF_ANY_OBSERVABLE = (
    "model",
    "series",
    "family",
    "d1",
    "coefficients",
    "coefficient_nf",
    "scheme",
    *schemes.observable_scheme.names,
)
#: The paper's model of each channel, and the flavours of the coefficients that it was fitted to.
_AS_IN_PAPER = {"scalar": (HIGGS_MODEL, 5), "vector": (VECTOR_MODEL, 4)}


def _calculated(options: GivenOptions, channel: str, scheme: Scheme, paper_nf: int) -> KnownMoments | Active:
    """The calculated d̃_n: those of one n_f (known), or of each region's (active). At a fixed n_f the two agree."""
    if options.get("coefficients") == "known":
        return KnownMoments(channel, options.assume("coefficient_nf", scheme.nf or paper_nf, trailing=True))
    if options.get("coefficient_nf", scheme.nf) != scheme.nf:
        raise InputError("active coefficients follow the flavours; for coefficient_nf take the known ones")
    return KnownMoments(channel, scheme.nf) if scheme.nf else Active(channel, scheme)


def _coefficients(options: GivenOptions, channel: str, scheme: Scheme) -> Coefficients:
    """d_1 and the d̃_n: of the paper's model, of another, of a caller's series, or the calculated ones."""
    paper_model, paper_nf = _AS_IN_PAPER[channel]
    model, own = model_and_moments(options, paper_model)
    d1 = options.assume("d1", CHANNELS[channel][0].rational(paper_nf), trailing=True)
    if options.which("series", "coefficients") != "series" and options.assume("coefficients") != "model":
        return Coefficients(d1, model, _calculated(options, channel, scheme, paper_nf))
    if model == paper_model and own is None:
        if options.assume("coefficient_nf", paper_nf, trailing=True) != paper_nf:
            raise InputError(
                f"the paper's model has {paper_nf} flavours; for others take the known coefficients"
            )
    elif options.get("coefficient_nf", paper_nf) != paper_nf:
        raise InputError("coefficient_nf has no effect on a model or a series of your own")
    return Coefficients(d1, model, own)


def _is_fixed_order(options: GivenOptions) -> bool:
    """Whether the plain series was asked for, in place of the analytic images."""
    if options.get("scheme") == "cipt":
        raise InputError(f"{options.quantity} has the schemes fapt and fopt; fapt schemes has cipt")
    return options.get("scheme") == "fopt"


def _fixed_order(options: GivenOptions, space: str, channel: str, scheme: Scheme, point: Scale) -> FixedOrder:
    """The plain series. Its coefficients are the calculated ones of the active flavours, unless others are given."""
    if options.get("family"):
        raise InputError("family has no effect on fopt, which sums no tail")
    if options.which("series", "model") or options.get("coefficients") == "model":
        if options.get("coefficients", "model") != "model":
            raise InputError("with fopt give a model or a series, or the calculated coefficients; not both")
        d1, model, own = _coefficients(options, channel, scheme)
        assert not isinstance(own, Terms)
        return FixedOrder(space, scheme, point, d1, own or model)
    if options.assume("coefficients", "active") == "active" and options.get("coefficient_nf"):
        raise InputError("active coefficients follow the flavours; for coefficient_nf take the known ones")
    moments = KnownMoments(channel, options.get("coefficient_nf", point.flavours(scheme)))
    d1 = options.assume("d1", CHANNELS[channel][0].rational(3), trailing=True)
    return FixedOrder(space, scheme, point, d1, moments)


def observable(series: Expansion | FixedOrder, order: int | None) -> Formula:
    """The sum up to ``order``. With None FAPT resums, and FOPT takes all the coefficients that there are."""
    if isinstance(series, Expansion):
        return series_sum(series, order)
    if isinstance(series.moments, KnownMoments):
        most = len(CHANNELS[series.moments.channel])
    elif isinstance(series.moments, OwnSeries):
        most = len(series.moments.coefficients)
    elif order is None:
        raise InputError("a model's series diverges in fopt; give an order")
    else:
        most = order
    last = most if order is None else order
    if last > most:
        raise InputError(f"the coefficients stop at order {most}, not {last}")
    return Formula(partial(series.truncated, order=last), twice=True)


def _proof(series: Expansion | FixedOrder, order: int | None) -> Enclosure:
    if isinstance(series, FixedOrder):
        raise NoProof.of("the scheme fopt")
    return proofs.series_sum(series, order)


def _fixed_order_words(inputs: Inputs, series: FixedOrder, correlator: str) -> Iterator[str]:
    terms = "d_n" if series.space == "euclidean" else "r_n"
    yield f"fopt: the series is 1 + Σ {terms} (α_s/π)^n, with α_s at the point and no analytic image"
    if series.space == "minkowski":
        yield "the r_n are the d_n with the π² terms of their continuation, at this loop order"
    if not isinstance(series.moments, KnownMoments):
        yield f"d_n = d1 d̃_n, with the d̃_n of the {'series' if 'series' in inputs else 'model'}"
    elif "coefficient_nf" in inputs:
        yield f"the d_n are the calculated {correlator} ones of {series.moments.nf} flavours, at every scale"
    else:
        yield f"the d_n are the calculated {correlator} ones of the flavours that are active at the point"


def _coefficient_words(inputs: Inputs, expansion: Expansion | FixedOrder, correlator: str) -> Iterator[str]:
    """The lines of a heading that say where the d̃_n come from."""
    if isinstance(expansion, FixedOrder):
        yield from _fixed_order_words(inputs, expansion, correlator)
        return
    yield "the series is 1 + d1 Σ d̃_n (α_s/π)^n"
    moments = expansion.moments
    if isinstance(moments, KnownMoments):
        yield f"the d̃_n are the calculated {correlator} ones of {moments.nf} flavours, at every scale"
    elif isinstance(moments, Active):
        yield f"the d̃_n are the calculated {correlator} ones of the flavours that are active at each scale"
    elif not expansion.own and expansion.alternatives() and "coefficient_nf" in inputs:
        yield f"the d̃_n are those of the paper's model for {inputs['coefficient_nf']} flavours, at every scale"


@reader("mh", "mhat", *schemes.exact_mass.names, *_OF_ANY_OBSERVABLE)
def _width(options: GivenOptions) -> Expansion | FixedOrder:
    mh = options.need("mh")
    scheme = schemes.observable_scheme.read(options)
    if _is_fixed_order(options):
        series = _fixed_order(options, "minkowski", "scalar", scheme, Scale(mh**2))
        return series._replace(quark=BottomQuark(mh, _bottom_mass(options, scheme)))
    coefficients = _coefficients(options, "scalar", scheme)
    return higgs_width(scheme, mh, _bottom_mass(options, scheme), coefficients)


def _bottom_mass(options: GivenOptions, scheme: Scheme) -> Mass | Fraction:
    """m̄ at some scale, or else the invariant mass m̂, which is the paper's by default."""
    if options.which("mhat", "mass") == "mass":
        return schemes.exact_mass.read(options)
    if options.get("mass_at"):
        raise InputError("mass_at has no effect without mass")
    if options.get("mhat") is None and scheme.nf not in (None, 5):
        raise InputError(f"give mass, such as 4.18, or mhat: the paper has no value for n_f = {scheme.nf}")
    if options.get("mhat") is None and options.get("loops") not in PAPER_MHAT:
        raise InputError("give mass, such as 4.18, or mhat: the paper has a value at one and two loops only")
    return options.as_in_paper("mhat", PAPER_MHAT)


def _width_heading(inputs: Inputs, expansion: Expansion | FixedOrder, order: int | None) -> Iterator[str]:
    yield from _coefficient_words(inputs, expansion, "scalar")
    nf = expansion.scheme.nf or 5
    factor = f"the mass factor is that of {nf} flavours at every scale"
    if isinstance(expansion, FixedOrder):
        factor = "in front stands 3 G_F M_H m̄²(M_H)/(4√2 π), with the running of the mass solved exactly"
        if expansion.quark and isinstance(expansion.quark.mass, Mass):
            nf = expansion.scheme.flavours_at(expansion.quark.mass.Q2)
    elif isinstance(expansion.moments, Active):
        # A convergence table has no order, and shows the model's sum too.
        of_model = "" if "order" in inputs else f"; in the model's sum {factor}"
        factor = f"the mass runs and steps through the thresholds{of_model}"
        nf = expansion.moments.mass_nf or nf
    yield f"G_F = {spell(FERMI_CONSTANT)} GeV⁻²; {factor}"
    if "mass" in inputs:
        yield f"mass is m̄ of {nf} flavours at {schemes.scale_of_mass(inputs)}"
    else:
        yield (
            f"mhat is the invariant mass m̂ of {nf} flavours. "
            f"For a physical width give --mass 4.18 {PHYSICAL_COUPLING}"
        )


HIGGS_WIDTH = Quantity(
    "higgs-width",
    "Γ(H → bb̄) in GeV, in FAPT",
    reads(_width, functions.order),
    observable,
    _proof,
    example=f"--mh 125 --mass 4.18 {PHYSICAL_COUPLING}",
    heading=_width_heading,
    label=r"$\Gamma_{H \to b\bar{b}}$ (GeV)",
    dimension=1,
    is_series=True,
)


def _vector_correlator(space: str) -> Reader[Expansion | FixedOrder]:
    """The reader of the vector series in one space: the Adler function, or R."""

    def read(options: GivenOptions) -> Expansion | FixedOrder:
        scale = schemes.any_scale.read(options)
        if space == "minkowski":
            scale = schemes.real(scale)
        scheme = schemes.observable_scheme.read(options)
        if _is_fixed_order(options):
            if scale.imag:
                raise InputError("fopt needs a real Q2")
            return _fixed_order(options, space, "vector", scheme, scale)
        return vector_correlator(space, scheme, scale, _coefficients(options, "vector", scheme))

    return Reader((*schemes.any_scale.names, *_OF_ANY_OBSERVABLE), read)


def _vector_heading(inputs: Inputs, expansion: Expansion | FixedOrder, order: int | None) -> Iterator[str]:
    return _coefficient_words(inputs, expansion, "non-singlet vector")


ADLER = Quantity(
    "adler",
    "the vector Adler function 1 + …, in APT",
    reads(_vector_correlator("euclidean"), functions.order),
    observable,
    _proof,
    example=f"--Q 2 {PHYSICAL_COUPLING}",
    heading=_vector_heading,
    label="$D_V$",
    is_series=True,
    space="euclidean",
    in_other_space="r-ratio",
)

R_RATIO = Quantity(
    "r-ratio",
    "R(s) = 1 + …, in APT",
    reads(_vector_correlator("minkowski"), functions.order),
    observable,
    _proof,
    example=f"--Q 91.1876 --nf 5 --coefficients known --order 4 {PHYSICAL_COUPLING}",
    heading=_vector_heading,
    label="$R$",
    is_series=True,
    space="minkowski",
    in_other_space="adler",
)
