"""How another code, its functions and the findings about it are described."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

Z_MASS, MASSES = "91.1876", "1.5,4.75,172.5"

#: From the arguments of a function to its value.
Evaluate = Callable[[Mapping[str, Any]], float]


class NotBorneOut(Exception):
    """A sentence of the page no longer agrees with the numbers."""


def require(condition: bool, sentence: str) -> None:
    if not condition:
        raise NotBorneOut(sentence)


class Finding(NamedTuple):
    """A cause in the other code's source."""

    title: str
    text: str
    #: The function with this cause undone, and nothing else changed. None if that leaves an approximation.
    undone: Callable[[Evaluate], Evaluate] | None
    #: The name of a function, and the arguments at which it shows this cause and no other.
    example: tuple[str, Mapping[str, Any]]


class Function(NamedTuple):
    """A row of the page."""

    name: str
    #: From the arguments to the Python expression that is both run and printed.
    call: Callable[..., str]
    quantity: str
    #: From the arguments that are not varied to our options, and what the function's convention adds to them.
    options: Callable[..., dict[str, Any]]
    convention: dict[str, str]
    #: The input that is varied: a range is hunted, and a list is gone through. That is done for each of the cases.
    varied: tuple[str, str]
    cases: Sequence[dict[str, Any]]
    findings: Sequence[Finding] = ()


class Code(NamedTuple):
    name: str
    #: The Python that the calls need before them.
    setup: str
    functions: Sequence[Function]
    #: What it gets right, given a function that says to how many digits the rows of these names agree at worst.
    praise: Callable[[Callable[..., int]], str]
    #: What was varied, and what was left out.
    scope: str
    #: Scales that are tried beside those of the search, so that no finding rests on its luck.
    scales: Sequence[float] = ()

    @property
    def findings(self) -> list[Finding]:
        return list(
            {found.title: found for function in self.functions for found in function.findings}.values()
        )
