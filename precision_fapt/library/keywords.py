"""The library's keywords, typed once, so that an editor completes them and a type checker finds a slip."""

from collections.abc import Sequence
from typing import (
    Any,
    Never,
    ParamSpec,
    Protocol,
    TypeVar,
    Unpack,
    overload,
)

from precision_fapt.quantities.options.parameters import (
    Array,
    Many,
    ModelInput,
    Number,
    Numbers,
    OptionKeywords,
)

P = ParamSpec("P")
R = TypeVar("R", covariant=True)


class AllOptions(OptionKeywords[Many], total=False):
    """With how the value is to be computed."""

    dps: int | None
    engine: str
    certify: bool
    # Those of `higgs_width_band` alone.
    mhat_error: "Numbers[Many]"
    models: "Sequence[ModelInput]"


class OfNumbers(Protocol[P, R]):
    """Numbers give one result; a list or an array among them gives results in its shape."""

    __name__: str

    @overload
    def __call__(self, *numbers: P.args, **options: P.kwargs) -> R: ...
    @overload
    def __call__(self, *numbers: Number, **options: Unpack[AllOptions[Never]]) -> R: ...
    @overload
    def __call__(
        self, *numbers: "Number | Array | ModelInput", **options: Unpack[AllOptions[Array]]
    ) -> Any: ...
