"""What a table claims, and the question under which it is graded."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading.conversions import Conversion
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import POINTS, Inputs, flag, written
from precision_fapt.quantities.options.schemes import ANCHORS, THRESHOLDS
from precision_fapt.quantities.request import Request, request
from precision_fapt.quantities.table import quantity as entry

#: The inputs that a table usually runs along, and that a plot is drawn against.
AXES = (*POINTS, "alpha_s")
_SCALE = (*ANCHORS, "Q_from", "Q2_from")


class Question(NamedTuple):
    """What the user says that the table is."""

    quantity: str | None
    options: Inputs
    conversions: tuple[Conversion, ...] = ()

    def words(self) -> list[str]:
        """As arguments of a command."""
        options = [word for name, value in self.options.items() for word in (flag(name), written(value))]
        holds = [word for found in self.conversions for word in ("--holds", found.text)]
        return [*filter(None, [self.quantity]), *options, *holds]


@dataclass(frozen=True, eq=False)
class Setting:
    """What the rows share that differ only along the ``axis``."""

    question: Question
    #: The inputs in the cells of the first such row. Options may sharpen them, but not contradict them.
    cells: Inputs
    axis: str | None
    #: The inputs in comments and headings, which give way to options.
    stated: Inputs = field(default_factory=dict)
    own_quantity: str | None = None
    #: The heading of the values in a wide table, and their unit in GeV.
    label: str = ""
    unit: Fraction = Fraction(1)
    #: How many rows lie on each stretch of the axis, where they are dense enough to interpolate.
    density: dict[int | None, int] = field(default_factory=dict, init=False)

    @cached_property
    def interpolators(self) -> dict[tuple[int, str], Any]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "interpolators"}

    @property
    def quantity(self) -> str:
        found = self.own_quantity or self.question.quantity
        if found is None:
            raise InputError("name the quantity, as the file does not")
        return found

    @cached_property
    def request(self) -> Request:
        """A statement that has no effect under the options is left out."""
        given, known = self.cells | self.question.options, entry(self.quantity).parameters
        overruled = _SCALE if any(name in given for name in ANCHORS) else ()
        refusal = None
        for dropped in ((), THRESHOLDS, (*_SCALE, *THRESHOLDS) if "L" in given else ()):
            stated = {k: v for k, v in self.stated.items() if k in known and k not in (*overruled, *dropped)}
            if "Q_from" in self.stated and "alpha_s" in given and "Q2_from" not in given:
                stated["Q_from"] = self.stated["Q_from"]
            try:
                return request(self.quantity, stated | given)
            except InputError as failure:
                refusal = refusal or failure
        assert refusal is not None
        raise refusal

    def under(self, question: Question) -> "Setting":
        """The same rows, asked another way."""
        return replace(self, question=question)


@dataclass(slots=True)
class Claim:
    """One number of the table. ``value`` is None where the code gave no finite one."""

    number: int
    setting: Setting
    #: The input along the setting's axis.
    point: Any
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
        shared, axis = self.setting.request.inputs, self.setting.axis
        return shared if axis is None else shared | {axis: self.point}


class Claims(NamedTuple):
    """A whole table, with the most digits that a value has, and remarks on how it was read."""

    rows: list[Claim]
    digits: int
    notes: list[str]
    #: What the rows' numbers count.
    unit: str = "line"
    #: In our own tables, a point on a threshold is on our side of it.
    is_ours: bool = False

    def where(self, claim: Claim) -> str:
        return f"{self.unit} {claim.number}" + (f" ({claim.setting.label})" if claim.setting.label else "")

    def under(self, question: Question) -> "Claims":
        """The same rows, asked another way. An input that is now an option has no rounding."""
        settings = {setting: setting.under(question) for setting in self.settings}
        exact = {*question.options, *(ANCHORS if question.options.keys() & ANCHORS else ())} - {
            *self.settings[0].cells
        }

        def asked(claim: Claim) -> Claim:
            slack = {name: half for name, half in claim.input_rounding.items() if name not in exact}
            return replace(claim, setting=settings[claim.setting], input_rounding=slack)

        return self._replace(rows=[*map(asked, self.rows)])

    @property
    def settings(self) -> list[Setting]:
        return list(dict.fromkeys(claim.setting for claim in self.rows))

    @property
    def requests(self) -> list[Request]:
        """Of the first and the last row of each kind."""
        ends = [{claim.setting: claim for claim in rows} for rows in (reversed(self.rows), self.rows)]
        return [end[setting].request for setting in self.settings for end in ends]
