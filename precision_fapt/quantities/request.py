"""The one way in: a quantity and its options become a request, whose arguments are typed and frozen."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from flint import acb

from precision_fapt.errors import InputError, NoProof, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.flint_engine import as_number
from precision_fapt.numerics.precision import Formula, all_to_digits
from precision_fapt.physics.analytic.own_function import OwnFunction
from precision_fapt.physics.observables.fixed_order import FixedOrder
from precision_fapt.physics.qcd.points import Logarithm, Point, Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.formulas.images import size_near
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.options.reading import GivenOptions
from precision_fapt.quantities.table import QUANTITIES, AnyQuantity, quantity

T = TypeVar("T")


def in_order(inputs: Inputs) -> Inputs:
    """The same inputs in the order of `OPTIONS`, which every output keeps."""
    return {name: inputs[name] for name in OPTIONS if name in inputs}


class Request(NamedTuple):
    """What is to be computed."""

    quantity: str
    given: Inputs
    #: What bears on the value and was not given. With these given too, nothing would be left to assume.
    assumed: Inputs
    #: The assumptions whose CSV columns follow the results.
    trailing: frozenset[str]
    #: The typed arguments of the formula. Other code asks for one by its type, with `find`.
    arguments: tuple[Any, ...]

    @property
    def record(self) -> AnyQuantity:
        """The record of its quantity."""
        return QUANTITIES[self.quantity]

    @property
    def inputs(self) -> Inputs:
        """What was given and what was assumed, together."""
        return in_order(self.given | self.assumed)

    def find(self, kind: type[T]) -> T | None:
        """The argument of this type, which may be a part of a series; or None."""
        for argument in self.arguments:
            for part in (
                (argument, *argument) if isinstance(argument, Expansion | FixedOrder) else (argument,)
            ):
                if isinstance(part, kind):
                    return part
        return None

    def get(self, kind: type[T]) -> T:
        """The argument of this type, where the quantity is known to have one."""
        found = self.find(kind)
        assert found is not None
        return found

    @property
    def point(self) -> Point | None:
        """Where the quantity is wanted, if it has such a place."""
        return self.find(Logarithm) or self.find(Scale)

    @property
    def is_coupling(self) -> bool:
        """Whether it asks for the running coupling itself, in some norm, and not for a derivative of it."""
        return self.record.is_coupling and not self.given.get("derivative")

    def varied(self, changes: Inputs) -> "Request":
        """The request with these exact inputs in place of its own. If only the point moves, only that is read again."""
        if not all(OPTIONS[name].is_point and name in self.given for name in changes):
            return request(self.quantity, self.given | changes)
        options = GivenOptions(self.quantity, self.given | changes)
        arguments = tuple(
            argument if changes.keys().isdisjoint(reader.names) else reader.read(options)
            for reader, argument in zip(self.record.readers, self.arguments, strict=True)
        )
        return self._replace(given=options.given, arguments=arguments)

    def completed(self, formula: Formula) -> Formula:
        """Any formula of these arguments, with what they imply for its precision."""
        model = self.given.get("model")
        if "f" in self.given or (model is not None and not model.trusted):
            # A caller's function is never taken on trust.
            formula = formula._replace(twice=True, black_box_size=self._size_of_function)
        return formula._replace(inputs=self.arguments)

    def _size_of_function(self, ar: Arithmetic) -> float:
        """log2 of the least |f| near the point. The moments of a model have no f, and are measured by P itself."""
        expansion = self.find(Expansion)
        f = expansion.series.factor if expansion else self.find(OwnFunction)
        return size_near(ar, self.get(Scheme), self.point, f) if f and self.point else math.inf

    def formula(self) -> Formula:
        """The formula whose errors are estimated."""
        return self.completed(self.record.formula(*self.arguments))

    def proof(self) -> Formula:
        """The formula whose errors are proved bounds. It runs on the flint engine."""
        estimated = self.formula()
        prove = self.record.proof
        if prove is None:
            raise NoProof.of(self.quantity)
        enclose = prove(*self.arguments)
        if estimated.vanishes:
            return estimated
        # What has no value is refused as it is without a proof.
        with suppress(PrecisionError):
            all_to_digits(estimated, 1, "flint")

        def compute(ar: Arithmetic) -> list[Estimate]:
            value = enclose(ar)
            parts = [value.real, value.imag] if isinstance(value, acb) else [value]
            return [Estimate(ar, as_number(part), ar.mag(part.rad())) for part in parts]

        return estimated._replace(compute=compute, twice=False)


def check_names(name: str, given: Mapping[str, Any]) -> None:
    """Refuse inputs that the quantity does not have."""
    known = quantity(name).parameters
    for key, value in given.items():
        if value is not None and key not in known:
            flags = [option for option in known if OPTIONS[option].subject]
            raise InputError(f"{name} has no parameter {key}; it takes {', '.join(flags)}")


def exact_options(given: Mapping[str, Any]) -> Inputs:
    """The options that were given, checked and made exact. None counts as not given."""
    return {name: OPTIONS[name].read(value, name) for name, value in given.items() if value is not None}


def request(name: str, given: Mapping[str, Any]) -> Request:
    """Read the options of a quantity, or raise InputError."""
    check_names(name, given)
    options = GivenOptions(name, exact_options(given))
    arguments = tuple(reader.read(options) for reader in QUANTITIES[name].readers)
    return Request(name, options.given, in_order(options.assumed), frozenset(options.trailing), arguments)
