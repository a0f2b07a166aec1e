"""The record of a quantity. Whatever treats one quantity otherwise than another reads it here, and tests no name."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Generic, TypeAlias, TypeVar, TypeVarTuple, overload

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.precision import Formula
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.options.reading import Reader

Arguments = TypeVarTuple("Arguments")
A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
E = TypeVar("E")

#: An arb or an acb. The request decides which, so no type can.
Ball: TypeAlias = Any
#: From the flint engine at some precision to a real or a complex ball that holds the value.
Enclosure: TypeAlias = Callable[[Arithmetic], Ball]

#: Today's coupling, for the examples of quantities whose default is the paper's.
PHYSICAL_COUPLING = "--alpha-s-mz 0.118 --loops 4"


class Readers(tuple[Reader[object], ...], Generic[*Arguments]):
    """A reader for each argument of a formula. Its type lists theirs, so that mypy finds a wrong or a missing one."""


@overload
def reads(a: Reader[A], /) -> Readers[A]: ...
@overload
def reads(a: Reader[A], b: Reader[B], /) -> Readers[A, B]: ...
@overload
def reads(a: Reader[A], b: Reader[B], c: Reader[C], /) -> Readers[A, B, C]: ...
@overload
def reads(a: Reader[A], b: Reader[B], c: Reader[C], d: Reader[D], /) -> Readers[A, B, C, D]: ...
@overload
def reads(
    a: Reader[A], b: Reader[B], c: Reader[C], d: Reader[D], e: Reader[E], /
) -> Readers[A, B, C, D, E]: ...
def reads(*readers: Reader[object]) -> object:
    """The readers of a quantity, in the order of the arguments that they make."""
    return Readers(readers)


@dataclass(frozen=True, eq=False)
class Quantity(Generic[*Arguments]):
    """Each reader makes one argument of the formula, of the proof and of the heading."""

    #: As the commands spell it.
    name: str
    #: The first line of its heading and of its help.
    definition: str
    readers: Readers[*Arguments]
    formula: Callable[[*Arguments], Formula]
    proof: Callable[[*Arguments], Enclosure] | None = None
    _: KW_ONLY
    #: The options of the example in its help, each with its value.
    example: str
    #: From the inputs and the arguments to its own lines of a heading, which follow those on the scheme.
    heading: Callable[[Inputs, *Arguments], Iterable[str]] | None = None
    #: The label of a plot's axis, in LaTeX; by default the name.
    label: str = ""
    #: Its unit, as a power of GeV.
    dimension: int = 0
    #: Whether it is the running coupling itself, in some norm.
    is_coupling: bool = False
    #: Whether it has a truncated and a resummed form, and so a convergence table.
    is_series: bool = False
    #: "density", "euclidean" or "minkowski", if it is that image of its function times ``image_sign``.
    image: str = ""
    image_sign: int = 1
    #: "euclidean" or "minkowski", for one of a pair that differ only in that.
    space: str = ""
    #: The name of the other of that pair.
    in_other_space: str = ""
    #: Whether it has no point, so that Q or Q2 is the scale at which ``alpha_s`` is given.
    scale_is_that_of_alpha_s: bool = False
    #: The option that takes a value of this quantity, and after which other codes may name their column of it.
    as_option: str = ""
    #: A regular expression for the symbols that head such a column, as in 𝒜_2.
    column_symbols: str = ""

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The names of the options that it takes."""
        taken = {name for reader in self.readers for name in reader.names}
        return tuple(name for name in OPTIONS if name in taken)
