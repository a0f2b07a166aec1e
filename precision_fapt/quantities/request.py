"""The one way in: a quantity and its options become a request, whose arguments are typed and frozen."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from flint import acb

from precision_fapt.errors import InputError, NoProof, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.precision import Formula, settle_all
from precision_fapt.options.parameters import PARAMETERS, Inputs
from precision_fapt.options.reading import Options
from precision_fapt.quantities.table import QUANTITIES, quantity

#: How far a caller's function may cancel before its image is taken for zero, in bits.
_UNKNOWN_HEIGHT = 400
_POINTS = {"L", "Q2", "Q", "s", "mh"}
_POSITION = {name: k for k, name in enumerate(PARAMETERS)}


class Request(NamedTuple):
    """What is to be computed."""

    quantity: str
    #: Every option with its default, for printing and for asking again.
    inputs: Inputs
    arguments: tuple[Any, ...]
    #: False if it holds a caller's function, which is never taken on trust.
    trusted: bool

    def varied(self, changes: Inputs) -> "Request":
        """The same with some exact inputs replaced. A new point leaves the other arguments as they are."""
        if not changes.keys() <= _POINTS:
            return request(self.quantity, self.inputs | changes)
        options, readers = Options(self.quantity, self.inputs | changes), QUANTITIES[self.quantity].readers
        arguments = [
            argument if changes.keys().isdisjoint(reader.names) else reader.read(options)
            for reader, argument in zip(readers, self.arguments, strict=True)
        ]
        return Request(self.quantity, options.stated, tuple(arguments), self.trusted)

    def completed(self, formula: Formula) -> Formula:
        """A formula of these arguments, with what they imply for its precision."""
        if not self.trusted:
            formula = formula._replace(twice=True, may_vanish=True, height=formula.height + _UNKNOWN_HEIGHT)
        return formula._replace(inputs=self.arguments)

    def formula(self) -> Formula:
        return self.completed(QUANTITIES[self.quantity].formula(*self.arguments))

    def proof(self) -> Formula:
        """The formula whose errors are proved bounds. It runs on the flint engine."""
        estimated, prove = self.formula(), QUANTITIES[self.quantity].proof
        if prove is None:
            raise NoProof.of(self.quantity)
        enclose = prove(*self.arguments)
        # What has no value is refused as it is without a proof.
        with suppress(PrecisionError):
            settle_all(estimated, 1, "flint")

        def compute(ar: Arithmetic) -> list[Estimate]:
            value = enclose(ar)
            parts = [value.real, value.imag] if isinstance(value, acb) else [value]
            return [Estimate(ar, part, ar.mag(part.rad())) for part in parts]

        return estimated._replace(compute=compute, twice=False)


def check_names(name: str, given: Mapping[str, Any]) -> None:
    """Refuse inputs that the quantity does not have."""
    known = quantity(name).parameters
    for key, value in given.items():
        if value is not None and key not in known:
            raise InputError(
                f"{name} has no parameter {key}; it takes {', '.join(k for k in known if k != 'f')}"
            )


def exact_options(given: Mapping[str, Any]) -> Inputs:
    """The options that were given, checked."""
    return {name: PARAMETERS[name].read(value, name) for name, value in given.items() if value is not None}


def request(name: str, given: Mapping[str, Any]) -> Request:
    """Read the options of a quantity, or raise InputError."""
    check_names(name, given)
    options = Options(name, exact_options(given))
    arguments = tuple(reader.read(options) for reader in QUANTITIES[name].readers)
    inputs = {key: options.stated[key] for key in sorted(options.stated, key=_POSITION.__getitem__)}
    return Request(
        name, inputs, arguments, "f" not in inputs and getattr(inputs.get("model"), "trusted", True)
    )
