"""The record of an option. The commands, their help, the headings, the warnings and the diagnosis all read it."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

from precision_fapt.quantities.options.domains import Domain, Kind, listed, written


class Subject(Enum):
    """The sections of ``--help``, in their order."""

    POINT = "The point"
    FUNCTION = "The function of the coupling"
    COUPLING = "The coupling"
    ANCHOR = "What sets its scale"
    THRESHOLDS = "The thresholds"
    MASS = "The mass"
    SERIES = "The series"
    SUMMATION = "FOPT, CIPT and FAPT"
    COEFFICIENT = "One coefficient, or a fit"


class Slip(NamedTuple):
    """How another code may differ in an option. The diagnosis tries that, and reports it in these words."""

    #: What the cause is called; by default "another" and the option's name.
    kind: str = ""
    #: What completes "the values are ours …", with {} for the value. In a list, {n} counts the entries from 1.
    words: str = ""
    #: By default the option's name.
    id: str = ""
    #: How far the value may be from ours: a factor if it must be positive, and else a distance.
    reach: float = 4
    #: -log10 of how often such a slip is met.
    surprise: float = 1
    #: Slips of one subject exclude each other. By default each option is its own.
    subject: str = ""


@dataclass(frozen=True, eq=False)
class Option:
    """All that is known of an option, but for what it does to a formula."""

    domain: Domain
    #: None for one that only the library takes.
    subject: Subject | None
    #: Its line in ``--help``. ``{choices}`` stands for the list of them.
    help: str
    _: KW_ONLY
    #: A typical value other than the default, as a user would type it.
    example: str
    #: The exact value that holds if it is left out, unless a quantity has one of its own. None if there is none.
    default: Any = None
    #: Whether that default may hold without a word in the heading, as where no choice would change the value.
    default_may_be_unstated: bool = False
    #: A line that a heading gains where the option has another value than its default.
    heading: str = ""
    #: For each choice, its words in a sentence of the heading that depends on other options too.
    meanings: Mapping[str, str] = field(default_factory=dict)
    #: As the paper writes it, in LaTeX.
    symbol: str = ""
    #: Its unit, as a power of GeV.
    dimension: int = 0
    #: A value outside this range draws a warning.
    plausible: tuple[float, float] | None = None
    #: What that warning adds if the value is too small.
    if_too_small: str = ""
    #: Whether another code may have had it to more digits than it printed.
    is_measured: bool = False
    #: None if it changes no value, or if other options must change with it, for which the diagnosis has a rule.
    slip: Slip | None = field(default_factory=Slip)
    #: Whether other codes mean something else by its name, so that only a table of ours can state it.
    name_is_ambiguous: bool = False

    @cached_property
    def read(self) -> Callable[[Any, str], Any]:
        """``read(value, name)`` returns the exact value, or raises InputError."""
        return self.domain.read

    @property
    def choices(self) -> tuple[str | int | bool, ...]:
        """Every exact value of a word, a switch or a small range of whole numbers; else nothing."""
        return self.domain.choices

    @property
    def help_line(self) -> str:
        """The help, with the choices written out."""
        return (
            self.help.replace("{choices}", listed(map(written, self.choices))) if self.choices else self.help
        )

    @property
    def is_continuous(self) -> bool:
        """Whether it is one real or complex number, of which any value in a range will do."""
        return self.domain.kind is Kind.CONTINUOUS

    @property
    def is_list(self) -> bool:
        """Whether one value of it is a list of numbers."""
        return self.domain.kind is Kind.LIST_OF_NUMBERS

    @cached_property
    def scans(self) -> bool:
        """Whether a list or a range of it makes a grid."""
        return self.domain.kind in (Kind.CONTINUOUS, Kind.DISCRETE)

    @cached_property
    def is_point(self) -> bool:
        """Whether it says where a quantity is wanted. Moving a point changes no default."""
        return self.subject is Subject.POINT
