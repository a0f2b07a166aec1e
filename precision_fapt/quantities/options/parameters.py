"""The table of options. An entry is a keyword of the library, with its type, and the record of that option.

The order is that of the columns of every output, and of the help within a subject.
"""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any, Generic, TypeAlias, TypedDict, TypeVar

from precision_fapt.numerics.exact import MAX_POWER
from precision_fapt.numerics.value import Mpf
from precision_fapt.physics.analytic.derivative import MAX_DERIVATIVE
from precision_fapt.physics.analytic.functions import NORMS
from precision_fapt.physics.observables.schemes import SCHEMES
from precision_fapt.physics.observables.tau import D5_ESTIMATE, KINEMATIC_WEIGHT
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.masses import MassSolution
from precision_fapt.physics.qcd.scheme import QUARK_MASSES
from precision_fapt.physics.qcd.solutions import Solution
from precision_fapt.physics.resummation.fits import FAMILIES
from precision_fapt.quantities.options import domains
from precision_fapt.quantities.options.domains import choice as choice
from precision_fapt.quantities.options.domains import one_of, whole, whole_or
from precision_fapt.quantities.options.domains import written as written
from precision_fapt.quantities.options.record import Option, Slip, Subject

if TYPE_CHECKING:
    import numpy

#: The highest power of ln x.
MAX_LOG = 20

#: Checked, exact inputs by name.
Inputs: TypeAlias = dict[str, Any]

# What a caller of the library may write. None is the same as leaving the keyword out.
Number: TypeAlias = "str | complex | Fraction | Decimal | Mpf | numpy.number[Any] | None"
Array: TypeAlias = "Sequence[Any] | numpy.ndarray[Any, Any]"
ModelInput: TypeAlias = "Sequence[Any] | Callable[[Any], Any]"
#: What may stand in place of one value: an `Array` where a function takes grids, and else ``Never``.
Many = TypeVar("Many")
Numbers: TypeAlias = "Number | Many"
Words: TypeAlias = "str | Many | None"


class OptionKeywords(TypedDict, Generic[Many], total=False):
    """The options of the commands, with underscores."""

    L: Annotated[
        "Numbers[Many]",
        Option(
            domains.LOGARITHM,
            Subject.POINT,
            "ln(Q²/Λ²) or ln(s/Λ²)",
            example="3",
            symbol="L",
            is_measured=True,
        ),
    ]
    Q2: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE_OR_COMPLEX,
            Subject.POINT,
            "Q² in GeV²; with a Λ or an α_s it stands in for L",
            example="100",
            symbol="Q^2",
            dimension=2,
            is_measured=True,
        ),
    ]
    Q: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.POINT,
            "Q or √s in GeV, in place of its square",
            example="10",
            symbol="Q",
            dimension=1,
            is_measured=True,
        ),
    ]
    s: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.POINT,
            "s in GeV²; with a Λ or an α_s it stands in for L",
            example="100",
            symbol="s",
            dimension=2,
            is_measured=True,
        ),
    ]
    t: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.COEFFICIENT,
            "the argument of a model's generating function P(t)",
            example="3",
            symbol="t",
        ),
    ]
    n: Annotated[
        "Numbers[Many]",
        Option(
            whole(1, MAX_POWER), Subject.COEFFICIENT, "the order of a coefficient", example="4", symbol="n"
        ),
    ]
    ratio: Annotated[
        "Numbers[Many]",
        Option(domains.REAL, Subject.ANCHOR, "R at the Z", example="1.039", plausible=(1, 1.2)),
    ]
    mh: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.POINT,
            "the Higgs mass in GeV",
            example="125",
            symbol="M_H",
            dimension=1,
            plausible=(1, 1e4),
            is_measured=True,
        ),
    ]
    alpha_s: Annotated[
        "Numbers[Many]",
        Option(
            domains.ALPHA_S,
            Subject.ANCHOR,
            "α_s at --Q-from or --Q2-from; for a τ moment and the three schemes, at s",
            example="0.33",
            symbol=r"\alpha_s",
            plausible=(0, 8),
            is_measured=True,
            slip=Slip("another α_s", "at α_s = {}", "alpha-s", reach=4, surprise=0, subject="anchor"),
        ),
    ]
    Q2_from: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.ANCHOR,
            "the scale of --alpha-s in GeV²",
            example="3.157",
            dimension=2,
            plausible=(0.1, 1e6),
            slip=None,
        ),
    ]
    Q_from: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.ANCHOR,
            "the scale of --alpha-s in GeV",
            example="1.777",
            dimension=1,
            plausible=(0.3, 1e3),
            slip=None,
        ),
    ]
    mass: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.MASS,
            "a running mass in GeV",
            example="4.18",
            symbol=r"\overline{m}",
            dimension=1,
            plausible=(0, 300),
            slip=Slip("another mass", "at mass = {}", reach=2, surprise=0),
        ),
    ]
    mass_at: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE_OR_ROOT,
            Subject.MASS,
            "its scale in GeV; else that of --alpha-s if given, else the mass itself",
            example="10",
            dimension=1,
            plausible=(0, 1e3),
        ),
    ]
    space: Annotated[
        "Words[Many]",
        Option(
            one_of("euclidean", "minkowski"),
            Subject.FUNCTION,
            "{choices}",
            example="minkowski",
            default="euclidean",
            slip=None,
        ),
    ]
    nu: Annotated[
        "Numbers[Many]",
        Option(
            domains.EXPONENT,
            Subject.FUNCTION,
            "the power ν of the coupling",
            example="24/23",
            default=Fraction(1),
            symbol=r"\nu",
            is_measured=True,
            slip=Slip("another power ν", "at ν = {}", surprise=0.5),
        ),
    ]
    nu1: Annotated[
        "Numbers[Many]",
        Option(
            domains.EXPONENT,
            Subject.FUNCTION,
            "the power ν1 of 1 + c1 a (c1 is 0 at one loop)",
            example="1.5",
            default=Fraction(0),
            symbol=r"\nu_1",
            is_measured=True,
            slip=Slip("another power of the bracket", "at ν1 = {}"),
        ),
    ]
    log: Annotated[
        "Numbers[Many]",
        Option(
            whole(0, MAX_LOG),
            Subject.FUNCTION,
            f"the power K of ln x, 0 to {MAX_LOG}",
            example="1",
            default=0,
            default_may_be_unstated=True,
            symbol="K",
            slip=Slip("another power of the logarithm", reach=1, surprise=2),
        ),
    ]
    derivative: Annotated[
        "Numbers[Many]",
        Option(
            whole(0, MAX_DERIVATIVE),
            Subject.FUNCTION,
            f"the order of the derivative in L, 0 to {MAX_DERIVATIVE}, at a fixed n_f",
            example="2",
            default=0,
            default_may_be_unstated=True,
            heading="each value is differentiated in L, as many times as derivative says, with no factor 1/k!",
            symbol="k",
            slip=Slip("another order of the derivative in L", reach=1, surprise=2),
        ),
    ]
    f: Annotated[
        Callable[[Any], Any] | None,
        Option(
            domains.PYTHON_FUNCTION,
            None,
            "a function of the coupling, in place of the power",
            example="lambda a: a / (1 - 2 * a)",
            slip=None,
        ),
    ]
    nf: Annotated[
        "Numbers[Many]",
        Option(
            whole_or("global", 3, 6),
            Subject.COUPLING,
            "the flavours: 3 to 6, or global for thresholds",
            example="5",
            default=3,
            symbol="N_f",
            slip=None,
        ),
    ]
    loops: Annotated[
        "Numbers[Many]",
        Option(
            whole(1, 5),
            Subject.COUPLING,
            "the loops of the β function, 1 to 5",
            example="4",
            default=1,
            slip=Slip("another loop order"),
        ),
    ]
    beta: Annotated[
        "Array | Number",
        Option(
            domains.BETA_COEFFICIENTS,
            Subject.COUPLING,
            "c1,c2,… of the β function, in place of the MS-bar ones, at a fixed n_f",
            example="0.74",
            heading="the β function is da/dL = -a² (1 + c1 a + c2 a² + …) with beta = c1,c2,…; "
            "Λ is defined by L = 1/a + c1 ln a + O(a)",
            name_is_ambiguous=True,
            slip=Slip("another coefficient of the β function", "at c{n} = {}", reach=2),
        ),
    ]
    norm: Annotated[
        "Words[Many]",
        Option(
            one_of(*NORMS),
            Subject.FUNCTION,
            "the variable x: {choices}",
            example="alpha_s",
            default="a",
            meanings={
                "a": "x = a = β_f α_s",
                "alpha_s": "x = α_s, a = β_f α_s",
                "alpha_s/pi": "x = α_s/π, a = β_f α_s",
            },
            slip=None,
        ),
    ]
    Lambda: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.ANCHOR,
            "Λ in GeV for a fixed n_f",
            example="0.21",
            symbol=r"\Lambda",
            dimension=1,
            plausible=(0.005, 5),
            is_measured=True,
            slip=Slip("another Λ", "at Λ = {}", "shift", reach=400, surprise=0, subject="anchor"),
        ),
    ]
    lambda3: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.ANCHOR,
            "Λ for n_f = 3 in GeV; the others are matched to it",
            example="0.33",
            symbol=r"\Lambda_3",
            dimension=1,
            plausible=(0.005, 5),
            is_measured=True,
            slip=Slip("another Λ3", "at Λ3 = {}", "shift", reach=400, surprise=0, subject="anchor"),
        ),
    ]
    alpha_s_mz: Annotated[
        "Numbers[Many]",
        Option(
            domains.ALPHA_S,
            Subject.ANCHOR,
            "α_s(m_Z²), in place of lambda3",
            example="0.118",
            symbol=r"\alpha_s(m_Z^2)",
            plausible=(0.08, 0.16),
            is_measured=True,
            slip=Slip(
                "another α_s(m_Z)", "at α_s(m_Z) = {}", "alpha-s", reach=2, surprise=0, subject="anchor"
            ),
        ),
    ]
    masses: Annotated[
        "Array | None",
        Option(
            domains.THREE_MASSES,
            Subject.THRESHOLDS,
            "the quark masses m_c,m_b,m_t in GeV; inf switches one off",
            example="1.27,4.18,inf",
            default=QUARK_MASSES,
            dimension=1,
            plausible=(0.1, 100),
            slip=None,
        ),
    ]
    threshold_ratios: Annotated[
        "Array | None",
        Option(
            domains.THREE_RATIOS,
            Subject.THRESHOLDS,
            "each threshold over its mass, as in 2,1.5,1",
            example="2,1.5,1",
            default=(Fraction(1),) * 3,
            default_may_be_unstated=True,
            slip=None,
        ),
    ]
    matching: Annotated[
        "Words[Many]",
        Option(
            one_of(*Matching.__members__),
            Subject.THRESHOLDS,
            "how α_s and masses step: {choices}",
            example="msbar",
            default="continuous",
            default_may_be_unstated=True,
            slip=Slip("another matching at the thresholds", "with the {} matching", surprise=0.7),
        ),
    ]
    downward: Annotated[
        "Words[Many]",
        Option(
            one_of("series", "inverse"),
            Subject.THRESHOLDS,
            "a step down: series (cut), or inverse (of the step up)",
            example="inverse",
            default="series",
            default_may_be_unstated=True,
            meanings={"series": "a cut series", "inverse": "the exact inverse of the step up"},
            slip=Slip("the other downward step", "with the {} step down", surprise=0.7),
        ),
    ]
    solution: Annotated[
        "Words[Many]",
        Option(
            one_of(*Solution.__members__),
            Subject.COUPLING,
            "the solution of the β function: {choices}",
            example="expanded",
            default="exact",
            default_may_be_unstated=True,
            slip=Slip("another solution of the β function", "with the {} solution", surprise=0.7),
        ),
    ]
    mass_solution: Annotated[
        "Words[Many]",
        Option(
            one_of(*MassSolution.__members__),
            Subject.MASS,
            "the solution for the running mass: {choices}",
            example="expanded",
            default="exact",
            default_may_be_unstated=True,
            meanings={"exact": "solved exactly", "expanded": "a series cut after loops terms"},
            slip=Slip("another solution for the mass", "with the {} mass solution", surprise=0.7),
        ),
    ]
    through_thresholds: Annotated[
        "bool | Words[Many]",
        Option(
            domains.YES_OR_NO,
            Subject.MASS,
            "yes or no: start with the flavours that are active, and run to n_f",
            example="yes",
            default=False,
        ),
    ]
    coupling_at_pole: Annotated[
        "bool | Words[Many]",
        Option(
            domains.YES_OR_NO,
            Subject.MASS,
            "yes or no: take α_s at the pole mass, and not at m̄",
            example="no",
            default=True,
        ),
    ]
    mhat: Annotated[
        "Numbers[Many]",
        Option(
            domains.POSITIVE,
            Subject.MASS,
            "the invariant b mass in GeV",
            example="8.2",
            symbol=r"\hat{m}",
            dimension=1,
            plausible=(6, 500),
            if_too_small="m̂ is about 8 GeV for the b quark; for a running mass such as 4.18, give --mass",
            slip=Slip("another m̂", "at m̂ = {}", reach=8, surprise=0),
        ),
    ]
    model: Annotated[
        "ModelInput | None",
        Option(
            domains.MODEL,
            Subject.SERIES,
            "the model of the d̃_n: higgs:C,DELTA, vector:C,DELTA or mixture:WEIGHT,GAMMA,C;…",
            example="higgs:2.25,-0.51",
            slip=Slip("another model", "with the model {}", reach=2),
        ),
    ]
    d0: Annotated[
        "Numbers[Many]",
        Option(
            domains.REAL,
            Subject.SERIES,
            "the coefficient d0",
            example="0",
            default=Fraction(1),
            symbol="d_0",
            slip=Slip(reach=100, surprise=0.5),
        ),
    ]
    d1: Annotated[
        "Numbers[Many]",
        Option(
            domains.REAL,
            Subject.SERIES,
            "the coefficient d1",
            example="17/3",
            default=Fraction(1),
            symbol="d_1",
            slip=Slip(reach=100, surprise=0.5),
        ),
    ]
    order: Annotated[
        "Numbers[Many]",
        Option(
            whole_or("all", 0, MAX_POWER),
            Subject.SERIES,
            "the last order kept, or all",
            example="3",
            default="all",
            symbol="N",
            slip=Slip("another last order", reach=20),
        ),
    ]
    coefficients: Annotated[
        "Words[Many]",
        Option(
            one_of("model", "known", "active"),
            Subject.SERIES,
            "the d̃_n of truncated sums: model, known (calculated, for one n_f) or active (for each region's n_f)",
            example="known",
            default="model",
            slip=Slip("other coefficients", "with the {} coefficients"),
        ),
    ]
    coefficient_nf: Annotated[
        "Numbers[Many]",
        Option(
            whole(3, 6),
            Subject.SERIES,
            "the n_f of the known coefficients",
            example="5",
            slip=Slip("coefficients of other flavours", "with the coefficients of {} flavours"),
        ),
    ]
    route: Annotated[
        "Words[Many]",
        Option(
            one_of("borel", "paper"),
            Subject.SERIES,
            "borel resums by one integral, paper by the paper's formulas",
            example="paper",
            default="borel",
            default_may_be_unstated=True,
            slip=None,
        ),
    ]
    scheme: Annotated[
        "Words[Many]",
        Option(
            one_of(*SCHEMES),
            Subject.SUMMATION,
            "the summation: {choices}",
            example="fopt",
            slip=Slip("another summation", "in the scheme {}", surprise=0.5),
        ),
    ]
    xi: Annotated[
        "Numbers[Many]",
        Option(
            domains.SCALE_RATIO,
            Subject.SUMMATION,
            "the renormalisation scale over the physical one, μ/√s",
            example="2",
            default=Fraction(1),
            heading="alpha_s is run to μ = xi √s; fopt is cut in α_s(μ²), cipt and fapt in α_s(xi² Q²)",
            symbol=r"\xi",
            slip=Slip("another renormalisation scale", "at ξ = {}"),
        ),
    ]
    d5: Annotated[
        "Numbers[Many]",
        Option(
            domains.REAL,
            Subject.SERIES,
            "the fifth coefficient of the Adler function",
            example="275",
            default=D5_ESTIMATE,
            slip=Slip(reach=10_000),
        ),
    ]
    weight: Annotated[
        "Array | None",
        Option(
            domains.POLYNOMIAL,
            Subject.SUMMATION,
            "the polynomial weight w(x), in ascending powers",
            example="1,-1",
            default=KINEMATIC_WEIGHT,
            slip=Slip("another weight", "with {} for entry {n} of the weight", reach=10),
        ),
    ]
    channel: Annotated[
        "Words[Many]",
        Option(one_of(*CHANNELS), Subject.SERIES, "the correlator: {choices}", example="vector"),
    ]
    estimate: Annotated[
        "Words[Many]",
        Option(
            one_of("known", "nna", "inna-lower", "inna-upper", "pms", "fac"),
            Subject.COEFFICIENT,
            "the calculated coefficient, or an estimate: {choices}",
            example="pms",
            default="known",
        ),
    ]
    singlet: Annotated[
        "bool | Words[Many]",
        Option(
            domains.YES_OR_NO,
            Subject.COEFFICIENT,
            "yes or no: add the singlet term of the vector d3",
            example="yes",
            default=False,
        ),
    ]
    series: Annotated[
        "Array | Mapping[int, Number] | None",
        Option(
            domains.COEFFICIENTS,
            Subject.SERIES,
            "your own d̃_1,d̃_2,…, in place of a model",
            example="1,3.25,13.85,102.4",
            slip=Slip("another coefficient of the series", "at d̃_{n} = {}", reach=10_000),
        ),
    ]
    family: Annotated[
        "Words[Many]",
        Option(
            one_of(*FAMILIES),
            Subject.SERIES,
            "the models that are fitted to a series: {choices}",
            example="higgs",
        ),
    ]
    parameter: Annotated[
        "Words[Many]",
        Option(
            one_of("c", "delta", "misfit", "next"),
            Subject.COEFFICIENT,
            "which number of the fitted model: {choices}",
            example="next",
        ),
    ]


OPTIONS: dict[str, Option] = {
    name: entry.__metadata__[0] for name, entry in OptionKeywords.__annotations__.items()
}


def options_about(subject: Subject) -> tuple[str, ...]:
    """The names of the options of one subject."""
    return tuple(name for name, option in OPTIONS.items() if option.subject is subject)


POINTS = options_about(Subject.POINT)


def flag(name: str) -> str:
    """An option as the command line spells it."""
    return "--lambda" if name == "Lambda" else "--" + name.replace("_", "-")
