"""Readers, which make the typed arguments of a formula from exact options, and note each default that they assume."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, TypeVar

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs

T = TypeVar("T")
Argument = TypeVar("Argument", covariant=True)


class GivenOptions:
    """The options of one request while it is read: those that were ``given``, and the defaults ``assumed`` so far."""

    def __init__(self, quantity: str, given: Inputs) -> None:
        #: Its name, for messages.
        self.quantity = quantity
        self.given = given
        self.assumed: Inputs = {}
        #: The assumptions whose CSV columns follow the results, so that the columns before them keep their places.
        self.trailing: set[str] = set()

    def get(self, name: str, otherwise: object = None) -> Any:
        """An option as it was given or assumed so far."""
        return self.given[name] if name in self.given else self.assumed.get(name, otherwise)

    def get_or_default(self, name: str) -> Any:
        """An option, or else the default of its record, which no output will state."""
        return self.get(name, OPTIONS[name].default)

    def assume(self, name: str, default: object = None, *, trailing: bool = False) -> Any:
        """An option, or else its default, which every output will state.

        The default is that of the option's record, unless the quantity has its own.
        """
        if self.get(name) is None:
            self.assumed[name] = OPTIONS[name].default if default is None else default
            if trailing:
                self.trailing.add(name)
        return self.get(name)

    def assume_if(self, matters: bool, name: str) -> Any:
        """A convention, whose default is stated only if it ``matters``: if another choice would give another value."""
        return self.assume(name, trailing=True) if matters else self.get_or_default(name)

    def need(self, name: str) -> Any:
        """An option that must be given."""
        if name not in self.given:
            raise InputError(f"{self.quantity} needs {name}")
        return self.given[name]

    def which(self, *names: str) -> str | None:
        """The one of these alternatives that was given, if any. Two are refused."""
        given = [name for name in names if name in self.given]
        if len(given) > 1:
            raise InputError(f"give {given[0]} or {given[1]}, not both")
        return given[0] if given else None

    def squared(self, square: str, root: str) -> Fraction | None:
        """A real scale in GeV², from the option ``square`` in GeV² or the option ``root`` in GeV."""
        if isinstance(self.get(square), Gaussian):
            raise InputError(f"{square} must be real for {self.quantity}")
        return self.given[root] ** 2 if self.which(square, root) == root else self.get(square)

    def as_in_paper(self, name: str, by_loops: Mapping[int, Fraction]) -> Fraction:
        """An option, or else the value that the paper gives it at this loop order."""
        loops = self.get("loops")
        if name not in self.given and loops not in by_loops:
            raise InputError(f"give {name}: the paper has a value at one and two loops only")
        return self.assume(name, by_loops.get(loops))


@dataclass(frozen=True)
class Reader(Generic[Argument]):
    """How one argument of a formula is made, and the ``names`` of the options that it is made of."""

    names: tuple[str, ...]
    read: Callable[[GivenOptions], Argument]


def reader(*names: str) -> Callable[[Callable[[GivenOptions], T]], Reader[T]]:
    """Make a `Reader` of a function that reads these options."""
    return lambda read: Reader(names, read)


def _checked(value: object, kind: type[T]) -> T:
    assert isinstance(value, kind), f"the option's record gives {value!r}, which is no {kind.__name__}"
    return value


def required(name: str, kind: type[T]) -> Reader[T]:
    """The reader of an argument that is one option, which must be given."""
    return Reader((name,), lambda options: _checked(options.need(name), kind))


def optional(name: str, kind: type[T], default: T | None = None) -> Reader[T]:
    """The reader of an argument that is one option. The default is its record's, unless the quantity has its own."""
    return Reader((name,), lambda options: _checked(options.assume(name, default), kind))
