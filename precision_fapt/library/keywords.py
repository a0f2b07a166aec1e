"""The library's keywords, typed once, so that an editor completes them and a type checker finds a slip."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    Never,
    ParamSpec,
    Protocol,
    TypeAlias,
    TypedDict,
    TypeVar,
    Unpack,
    overload,
)

from precision_fapt.numerics.value import Mpf

if TYPE_CHECKING:
    import numpy

P = ParamSpec("P")
R = TypeVar("R", covariant=True)
#: What may stand in place of one value.
Many = TypeVar("Many")

Number: TypeAlias = "str | complex | Fraction | Decimal | Mpf | numpy.number[Any] | None"
Array: TypeAlias = "Sequence[Any] | numpy.ndarray[Any, Any]"
Model: TypeAlias = "Sequence[Any] | Callable[[Any], Any]"
Numbers: TypeAlias = "Number | Many"
Words: TypeAlias = "str | Many | None"


class OptionKeywords(TypedDict, Generic[Many], total=False):
    """The options of the commands, with underscores."""

    L: "Numbers[Many]"
    Q2: "Numbers[Many]"
    Q: "Numbers[Many]"
    s: "Numbers[Many]"
    t: "Numbers[Many]"
    n: "Numbers[Many]"
    ratio: "Numbers[Many]"
    mh: "Numbers[Many]"
    alpha_s: "Numbers[Many]"
    Q2_from: "Numbers[Many]"
    Q_from: "Numbers[Many]"
    mass: "Numbers[Many]"
    mass_at: "Numbers[Many]"
    nu: "Numbers[Many]"
    nu1: "Numbers[Many]"
    log: "Numbers[Many]"
    nf: "Numbers[Many]"
    loops: "Numbers[Many]"
    Lambda: "Numbers[Many]"
    lambda3: "Numbers[Many]"
    alpha_s_mz: "Numbers[Many]"
    mhat: "Numbers[Many]"
    mhat_error: "Numbers[Many]"
    d0: "Numbers[Many]"
    d1: "Numbers[Many]"
    d5: "Numbers[Many]"
    xi: "Numbers[Many]"
    order: "Numbers[Many]"
    coefficient_nf: "Numbers[Many]"
    space: "Words[Many]"
    norm: "Words[Many]"
    matching: "Words[Many]"
    downward: "Words[Many]"
    solution: "Words[Many]"
    mass_solution: "Words[Many]"
    coefficients: "Words[Many]"
    route: "Words[Many]"
    scheme: "Words[Many]"
    channel: "Words[Many]"
    estimate: "Words[Many]"
    family: "Words[Many]"
    parameter: "Words[Many]"
    through_thresholds: "bool | Words[Many]"
    coupling_at_pole: "bool | Words[Many]"
    singlet: "bool | Words[Many]"
    masses: "Array | None"
    threshold_ratios: "Array | None"
    weight: "Array | None"
    series: "Array | Mapping[int, Number] | None"
    model: "Model | None"
    models: "Sequence[Model]"
    f: Callable[[Any], Any] | None


class AllOptions(OptionKeywords[Many], total=False):
    """With how the value is to be computed."""

    dps: int | None
    engine: str
    certify: bool


class OfNumbers(Protocol[P, R]):
    """Numbers give one result; a list or an array among them gives results in its shape."""

    __name__: str

    @overload
    def __call__(self, *numbers: P.args, **options: P.kwargs) -> R: ...
    @overload
    def __call__(self, *numbers: Number, **options: Unpack[AllOptions[Never]]) -> R: ...
    @overload
    def __call__(self, *numbers: "Number | Array | Model", **options: Unpack[AllOptions[Array]]) -> Any: ...
