"""The types of the public functions, so that an editor completes their keywords and a type checker finds a slip.

The type of each option stands with its record, in `OptionKeywords`.
"""

from collections.abc import Sequence
from typing import Any, Never, ParamSpec, Protocol, TypedDict, TypeVar, Unpack, overload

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


class OtherOptions(TypedDict, total=False):
    """The ``**options`` of a definition. Python's types allow no key here that is also a named parameter.

    So the options of the physics are not listed. `PublicFunction` lets a caller give any of them, and checks each.
    """

    certify: bool


class AllOptions(OptionKeywords[Many], OtherOptions, total=False):
    """Every keyword that some public function takes."""

    dps: int | None
    engine: str
    # Those of `higgs_width_band` alone.
    mhat_error: "Numbers[Many]"
    models: "Sequence[ModelInput]"


class PublicFunction(Protocol[P, R]):
    """A function as it is defined; the same with any option; and with a list or an array, whose shape it returns."""

    __name__: str

    @overload
    def __call__(self, *numbers: P.args, **options: P.kwargs) -> R: ...
    @overload
    def __call__(self, *numbers: Number, **options: Unpack[AllOptions[Never]]) -> R: ...
    @overload
    def __call__(
        self, *numbers: "Number | Array | ModelInput", **options: Unpack[AllOptions[Array]]
    ) -> Any: ...
