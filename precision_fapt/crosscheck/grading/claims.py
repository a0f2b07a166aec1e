"""What a table claims, and the question under which it is graded.

A *claim* is one number of the table, with the inputs that it belongs to. The *axis* is the input that the table
runs along, such as L or Q. Rows that differ only along the axis share one *setting*, which holds their other inputs.
The *question* is what the user adds: the quantity, the options, and any conversions of `--holds`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading.conversions import Conversion, ValueSource
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.physics.faults.faults import Faults
from precision_fapt.quantities import table
from precision_fapt.quantities.dense import Interpolator
from precision_fapt.quantities.options.parameters import POINTS, Inputs, flag, written
from precision_fapt.quantities.options.schemes import ANCHORS, THRESHOLDS
from precision_fapt.quantities.request import Request, request

#: A code that prints no more digits than these is taken to compute in doubles.
DIGITS_OF_A_DOUBLE = 17
NO_QUANTITY = "name the quantity, as the file does not"
#: The inputs that a table usually runs along, and that a plot is drawn against.
AXES = (*POINTS, "alpha_s")
#: The inputs that fix the coupling: a Λ, or an α_s with the scale at which it is given.
_ANCHOR_INPUTS = (*ANCHORS, "Q_from", "Q2_from")


class Question(NamedTuple):
    """What the user says that the table is."""

    quantity: str | None
    options: Inputs
    conversions: tuple[Conversion, ...] = ()

    def faults(self, inputs: Inputs) -> Faults:
        """The faults that the conversions state. They give an end in the table's own L, and the result in ours."""
        stated = (conversion.faults for conversion in self.conversions if conversion.faults)
        faults = reduce(Faults.combined, stated, Faults())
        shifts = (conversion.shift(inputs) for conversion in self.conversions if conversion.shift)
        return reduce(Faults.shifted, shifts, faults) if faults.lower_end or faults.upper_end else faults

    @property
    def moves_the_point(self) -> bool:
        """Whether a conversion takes our value at another point than the row's."""
        return any(not (c.faults or c.text.startswith("value")) for c in self.conversions)

    def converted(self, ours: ValueSource) -> ValueSource:
        """What the table should hold, given the source of our own values."""
        for conversion in self.conversions:
            ours = conversion.applied(ours)
        return ours

    def words(self) -> list[str]:
        """The arguments of a command that asks this question."""
        words = [self.quantity] if self.quantity else []
        for name, value in self.options.items():
            words += [flag(name), written(value)]
        for conversion in self.conversions:
            words += ["--holds", conversion.text]
        return words


@dataclass(frozen=True, eq=False)
class Setting:
    """The inputs of the rows that differ only along the ``axis``."""

    question: Question
    #: The inputs in the cells of the first such row. Options may give more digits of them, but not contradict them.
    cells: Inputs
    axis: str | None
    #: The inputs in comments and headings, which give way to options.
    stated: Inputs = field(default_factory=dict)
    #: The quantity that the file names for these rows, if it does.
    own_quantity: str | None = None
    #: The heading of the values, in a table that has several columns of them.
    label: str = ""
    #: The unit of the values, in powers of GeV.
    unit: Fraction = Fraction(1)
    #: The options that have served to read the table, and are no inputs of these rows.
    used_options: tuple[str, ...] = ()
    #: How many rows lie on each stretch of the axis, where they are dense enough to interpolate.
    density: dict[int | None, int] = field(default_factory=dict, init=False)

    @cached_property
    def interpolators(self) -> dict[tuple[int, str], Interpolator]:
        """Those built so far for dense rows, by their digits and engine."""
        return {}

    def __getstate__(self) -> dict[str, object]:
        # Each worker builds its own interpolators.
        return {name: value for name, value in vars(self).items() if name != "interpolators"}

    @property
    def quantity(self) -> str:
        name = self.own_quantity or self.question.quantity
        if name is None:
            raise InputError(NO_QUANTITY)
        return name

    @cached_property
    def request(self) -> Request:
        """Our request for the first row. What the file states is left out where the options leave it no effect."""
        options = self.question.options.items()
        given = self.cells | {name: value for name, value in options if name not in self.used_options}
        # Thresholds have no effect at a fixed n_f, and Λ has none where L is given.
        attempts: list[tuple[str, ...]] = [(), tuple(THRESHOLDS)]
        if "L" in given:
            attempts.append((*_ANCHOR_INPUTS, *THRESHOLDS))
        refusals = []
        for left_out in attempts:
            try:
                return request(self.quantity, self._stated_beside(given, left_out) | given)
            except InputError as failure:
                refusals.append(failure)
        raise refusals[0]

    def _stated_beside(self, given: Inputs, left_out: tuple[str, ...]) -> Inputs:
        """The stated inputs that the quantity takes, and that no ``given`` Λ or α_s overrules."""
        taken = table.quantity(self.quantity).parameters
        if any(name in given for name in ANCHORS):
            left_out = (*left_out, *_ANCHOR_INPUTS)
        stated = {
            name: value for name, value in self.stated.items() if name in taken and name not in left_out
        }
        # Another α_s is still meant at the file's scale.
        if "Q_from" in self.stated and "alpha_s" in given and "Q2_from" not in given:
            stated["Q_from"] = self.stated["Q_from"]
        return stated

    def under(self, question: Question) -> "Setting":
        """The setting of the same rows under another question."""
        return replace(self, question=question)


@dataclass(slots=True)
class Claim:
    """One number of the table, with its inputs."""

    #: The number of its line, or of whatever else `Claims.unit` names.
    number: int
    setting: Setting
    #: The input along the setting's axis.
    point: Any
    #: As it was printed, and as an exact number. That is None where the code gave no finite one.
    text: str
    value: Gaussian | None
    #: How far printing may have moved the value, and each input.
    rounding: Fraction = Fraction(0)
    input_rounding: Mapping[str, Fraction] = field(default_factory=dict)
    #: The absolute error that the table states.
    error: Fraction | None = None
    #: On a threshold it must hold the lower n_f (-1), the upper (1), or may hold either (0).
    side: int = 0

    @property
    def quantity(self) -> str:
        return self.setting.quantity

    @property
    def request(self) -> Request:
        return self.setting.request.varied({self.setting.axis: self.point} if self.setting.axis else {})

    @property
    def inputs(self) -> Inputs:
        shared = self.setting.request.inputs
        axis = self.setting.axis
        return shared if axis is None else shared | {axis: self.point}


class Claims(NamedTuple):
    """A whole table."""

    rows: list[Claim]
    #: The significant digits of its longest value; 0 if the values were never printed.
    digits: int
    #: Sentences on how it was read.
    notes: list[str]
    #: What the rows' numbers count: "line", "entry", "call" and so on.
    unit: str = "line"
    #: Whether `fapt eval` wrote it. A point on a threshold is then on our side of it.
    is_ours: bool = False

    def where(self, claim: Claim) -> str:
        """The place of a claim in the file, as in "line 7 (A2)"."""
        column = f" ({claim.setting.label})" if claim.setting.label else ""
        return f"{self.unit} {claim.number}{column}"

    def is_double(self, claim: Claim) -> bool:
        """Whether the value of a row may be taken for a double. What a Python function returns is never printed."""
        if self.digits:
            return self.digits <= DIGITS_OF_A_DOUBLE
        return all(abs(part) < 1e300 and float(part) == part for part in claim.value or ())

    def under(self, question: Question) -> "Claims":
        """The same rows under another question. A stated input that an option now replaces has no rounding."""
        settings = {setting: setting.under(question) for setting in self.settings}
        exact = set(question.options)
        if not exact.isdisjoint(ANCHORS):
            exact.update(ANCHORS)
        exact.difference_update(self.settings[0].cells)

        def asked_anew(claim: Claim) -> Claim:
            rounding = {name: step for name, step in claim.input_rounding.items() if name not in exact}
            return replace(claim, setting=settings[claim.setting], input_rounding=rounding)

        return self._replace(rows=[asked_anew(claim) for claim in self.rows])

    def along_a_point(self) -> "Claims":
        """The same rows with a point as their axis, where each came with a setting of its own, as calls do."""
        shared: dict[object, Setting] = {}

        def joined(claim: Claim) -> Claim:
            own = claim.setting
            axis = next((name for name in POINTS if name in own.cells), None)
            if own.axis or axis is None or own.stated:
                return claim
            others = [(name, value) for name, value in own.cells.items() if name != axis]
            key = (own.own_quantity, own.label, own.unit, axis, *others)
            return replace(
                claim, setting=shared.setdefault(key, replace(own, axis=axis)), point=own.cells[axis]
            )

        return self._replace(rows=[*map(joined, self.rows)])

    @property
    def settings(self) -> list[Setting]:
        """Each one once, in the order of the rows."""
        return list(dict.fromkeys(claim.setting for claim in self.rows))

    @property
    def requests(self) -> list[Request]:
        """Our requests for the first and the last row of each setting."""
        first = {claim.setting: claim for claim in reversed(self.rows)}
        last = {claim.setting: claim for claim in self.rows}
        return [end[setting].request for setting in self.settings for end in (first, last)]
