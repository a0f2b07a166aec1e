"""Exact options on their way to typed values, and the record of what was assumed on the way."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import Inputs


class GivenOptions:
    """What was ``given``, and apart from it each default that bears on the value."""

    def __init__(self, quantity: str, given: Inputs) -> None:
        self.quantity, self.given = quantity, given
        self.assumed: Inputs = {}
        self.trailing: set[str] = set()

    def get(self, name: str, default: Any = None) -> Any:
        """An option as it was given or assumed so far."""
        return self.given[name] if name in self.given else self.assumed.get(name, default)

    def assume(self, name: str, default: Any, trailing: bool = False) -> Any:
        """An option, or else its default, which every output will state.

        In CSV a ``trailing`` one follows the results, so that the columns before it keep their places.
        """
        if self.get(name) is None:
            self.assumed[name] = default
            self.trailing |= {name} if trailing else set()
        return self.get(name)

    def assume_if(self, matters: bool, name: str, default: Any) -> Any:
        """A convention, which is stated only where another choice would give another value."""
        return self.assume(name, default, trailing=True) if matters else self.get(name, default)

    def need(self, name: str) -> Any:
        """An option that has no default."""
        if name not in self.given:
            raise InputError(f"{self.quantity} needs {name}")
        return self.given[name]

    def which(self, *names: str) -> str | None:
        """The one of these alternatives that was given, if any."""
        given = [name for name in names if name in self.given]
        if len(given) > 1:
            raise InputError(f"give {given[0]} or {given[1]}, not both")
        return given[0] if given else None

    def squared(self, square: str, root: str) -> Fraction | None:
        """A scale in GeV², which may have been given in GeV."""
        if isinstance(self.get(square), Gaussian):
            raise InputError(f"{square} must be real for {self.quantity}")
        return self.given[root] ** 2 if self.which(square, root) == root else self.get(square)

    def as_in_paper(self, name: str, values: Mapping[int, Fraction]) -> Fraction:
        """An option whose default the paper gives for each loop order."""
        if name not in self.given and self.get("loops") not in values:
            raise InputError(f"give {name}: the paper has a value at one and two loops only")
        return self.assume(name, values.get(self.get("loops")))


class Reader(NamedTuple):
    """The options that make up one argument of a formula, and how."""

    names: tuple[str, ...]
    read: Callable[[GivenOptions], Any]


def reader(*names: str) -> Callable[[Callable[[GivenOptions], Any]], Reader]:
    """Declare the options that a function reads."""
    return lambda read: Reader(names, read)


def option(name: str, default: Any = None) -> Reader:
    """An argument that is one option. Without a default it is required."""
    return Reader(
        (name,), lambda options: options.need(name) if default is None else options.assume(name, default)
    )
