"""A cause is a change to the question that the user can make too. A *kind* offers those that suit a situation."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from precision_fapt.crosscheck.grading.claims import Question, Setting
from precision_fapt.crosscheck.grading.conversions import read_conversion
from precision_fapt.numerics.exact import spell
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.request import Request

#: From a question and the cause's number, if it has one, to the question with that cause.
Edit: TypeAlias = Callable[[Question, Any], Question]
#: From the scale of a threshold to the stretches between two rows where it may lie instead, all in GeV.
Gaps: TypeAlias = Callable[[float], list[tuple[float, float]]]


class Unknown(NamedTuple):
    """A number that is fitted, from ``start``. It is ``usual`` where there is no such cause."""

    usual: float
    start: float
    lowest: float
    highest: float
    #: If it sets a threshold: that scale in GeV, over the number.
    threshold_unit: float | None = None


class Cause(NamedTuple):
    """It reads as "``kind``: the values are ours ``detail``". The detail may be a function of the fitted number."""

    id: str
    kind: str
    detail: str | Callable[[Fraction], str]
    #: None for a *leftover*: an offset, a factor or a step that no question states. It is fitted so that it hides no
    #: cause, and is never named as one.
    edit: Edit | None
    #: Causes of one subject exclude each other. By default that is the id.
    subject: str = ""
    #: -log10 of how often such a cause is met.
    surprise: float = 1
    unknown: Unknown | None = None

    def words(self, value: Fraction | None) -> str:
        """Its detail, with its number."""
        return self.detail if isinstance(self.detail, str) else self.detail(value or Fraction(0))

    @property
    def about(self) -> str:
        """Its subject, or else its id. No two causes of an explanation are about the same."""
        return self.subject or self.id

    @property
    def is_leftover(self) -> bool:
        return self.edit is None


class Situation(NamedTuple):
    """The rows as they are asked so far, to which one more cause is to be added."""

    setting: Setting
    #: The subjects of the causes so far.
    taken: set[str]
    #: The largest relative miss that is left.
    miss: float
    #: Where the errors suggest that a threshold lies; None if none is to be moved.
    gaps: Gaps | None
    #: Where another explanation has put the thresholds, in GeV.
    hints: Sequence[float]
    #: The least and the greatest L of the rows, if they are those of an image or a sum that is known in doubles.
    span: tuple[float, float] | None

    @property
    def request(self) -> Request:
        return self.setting.request

    @property
    def inputs(self) -> Inputs:
        return self.request.inputs

    @property
    def free(self) -> set[str]:
        """The options that the rows do not fix themselves."""
        return set(self.request.record.parameters) - self.setting.cells.keys()

    @property
    def may_hold_a_factor(self) -> bool:
        """Whether the miss is as large as a factor such as π^ν would make it."""
        return self.miss > 0.1 * min(abs(self.inputs.get("nu", 1)), 1)


#: A kind offers single causes, and lists of those that may show only together.
Kind: TypeAlias = Callable[[Situation], Iterator[Cause | list[Cause]]]


def with_options(question: Question, **changes: Any) -> Question:
    """The question with other options. None takes one away."""
    options = question.options | changes
    return question._replace(options={name: value for name, value in options.items() if value is not None})


def setting_options(**changes: Any) -> Edit:
    """The edit that gives these options."""
    return lambda question, _: with_options(question, **changes)


def holding(form: str) -> Edit:
    """The edit that adds a ``--holds``. The cause's number goes where the form has {:f}, or {:+f} with its sign."""

    def edit(question: Question, value: Fraction | None) -> Question:
        text = form if value is None else form.format(Decimal(spell(value)))
        return question._replace(conversions=(*question.conversions, read_conversion(text)))

    return edit
