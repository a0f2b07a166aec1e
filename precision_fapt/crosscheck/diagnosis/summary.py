"""A graded table in words and rows."""

import heapq
import math
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt.crosscheck.diagnosis.ladder import Explanation
from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.grading.grades import Grade, Grading, power_of_ten
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.value import log10
from precision_fapt.output.conventions import conventions
from precision_fapt.output.tables import Table, assignments, render
from precision_fapt.quantities.options.parameters import OPTIONS, written

_WORST = 5
#: A table of no more rows is taken in at a glance, and its worst rows are not repeated.
SMALL = 20


def readable(value: object) -> str:
    """An input for the eye. One that is a double is the shortest decimal that reads back as that double."""
    if isinstance(value, Fraction) and abs(value) < 1e300 and float(value) == value:
        return written(Fraction(repr(float(value))))
    return written(value)


def varying(grading: Grading) -> list[str]:
    """The inputs that differ between rows."""
    first, *others = (setting.request.inputs for setting in grading.claims.settings)
    found = {
        name for other in others for name in other.keys() | first.keys() if other.get(name) != first.get(name)
    }
    rows = grading.claims.rows
    if any(claim.point != rows[0].point for claim in rows):
        found |= {setting.axis for setting in grading.claims.settings if setting.axis}
    return [name for name in OPTIONS if name in found]


def _setting(grading: Grading, changing: list[str], shown: Callable[[object], str]) -> list[str]:
    first = grading.claims.rows[0]
    settings = grading.claims.settings
    fixed = {name: shown(value) for name, value in first.inputs.items() if name not in changing}
    single = all(setting.quantity == first.quantity for setting in settings)
    words = conventions(grading.claims.requests) if single else []
    holds = [
        f"The columns hold: {'; '.join(h.text for h in held)}."
        for held in [first.setting.question.conversions]
        if held
    ]
    units = (
        ["Our values are in the unit of the file."] if any(setting.unit != 1 for setting in settings) else []
    )
    reference = f"our reference has {grading.standard.dps} digits; errors are relative"
    return [
        *words,
        "; ".join(filter(None, (assignments(fixed), reference))),
        *holds,
        *units,
        *grading.claims.notes,
    ]


def rows_table(
    grading: Grading,
    rows: Iterable[tuple[Claim, Grade]] | None = None,
    shown: Callable[[object], str] = written,
) -> Table:
    """All rows, or some. Their inputs are exact, unless they are to be ``shown`` otherwise."""
    changing = varying(grading)
    settings = grading.claims.settings
    mixed = len({setting.quantity for setting in settings}) > 1
    shared = {s: [shown(s.request.inputs.get(name, "")) for name in changing] for s in settings}

    def line(claim: Claim, grade: Grade) -> tuple[str, ...]:
        inputs = list(shared[claim.setting])
        if claim.setting.axis in changing:
            inputs[changing.index(claim.setting.axis)] = shown(claim.point)
        digits = sys.intern(f"{math.floor(10 * grading.right_digits(grade)) / 10:.1f}")
        verdict = "pass" if grade.passed else "FAIL"
        lead = (str(claim.number), claim.quantity) if mixed else (str(claim.number),)
        return (
            *lead,
            *inputs,
            claim.text,
            grade.ours,
            sys.intern(power_of_ten(grade.error)),
            digits,
            verdict,
        )

    header = [
        grading.claims.unit,
        *(["quantity"] if mixed else []),
        *changing,
        "theirs",
        "ours",
        "error",
        "digits",
        "verdict",
    ]
    lines = [line(*row) for row in (grading.rows if rows is None else rows)]
    return Table(header, lines, _setting(grading, changing, shown))


def worst(grading: Grading, shown: Callable[[object], str] = written) -> Table:
    """The worst rows, failures first."""
    rows = heapq.nlargest(_WORST, grading.rows, key=lambda row: (not row[1].passed, row[1].error))
    table = rows_table(grading, rows, shown)
    return Table(table.header, table.rows)


def digits_tested(grading: Grading) -> int | None:
    """The digits of the coarsest row, if any row passed only by its rounding or its stated error."""
    excuses = [grade.excused for grade in grading.grades if grade.excused is not None]
    if not excuses:
        return None
    coarsest = max(*excuses, log10(mp.mpf(grading.standard.rtol)))
    return max(math.floor(1e-9 - coarsest - math.log10(2)) + 1, 0)


def statistics(grading: Grading) -> dict[str, Any]:
    """The counts and errors. Rows without a finite error are counted, and left out of the averages."""
    errors = [grade.error for grade in grading.grades if grade.error < math.inf]
    top = max(errors, default=math.inf)
    rms = (
        top if math.isinf(top) else top + math.log10(sum(100 ** (e - top) for e in errors) / len(errors)) / 2
    )
    return {
        "rows": len(grading.grades),
        "outside_tolerance": grading.failures,
        "without_a_number": len(grading.grades) - len(errors),
        "excused_by_rounding": sum(grade.excused is not None for grade in grading.grades),
        "rtol": spell(grading.standard.rtol),
        "max_error": power_of_ten(top),
        "rms_error": power_of_ten(rms),
    }


def _stated_errors(grading: Grading) -> Iterator[str]:
    pulls = [grade.pull for grade in grading.grades if grade.pull is not None]
    if outside := sum(pull > 1 for pull in pulls):
        factor = f", by up to {max(pulls):.3g} times" if max(pulls) < math.inf else ""
        yield f"The stated errors are not honest: {outside} of {len(pulls)} rows miss by more{factor}."
    elif pulls and not grading.claims.is_ours:
        yield f"The stated errors are honest: beyond rounding, the largest miss is {max(pulls):.2g} of its error."


def _last_line(grading: Grading) -> str:
    """The count of failures, in words that claim no more than was tested."""
    count = f"{grading.failures} of {len(grading.grades)} outside tolerance"
    tested = digits_tested(grading)
    if tested is None or grading.failures:
        return f"{count} (rtol {spell(grading.standard.rtol)})."
    tested = min(tested, grading.claims.digits or tested)
    digits = "one digit" if tested == 1 else f"{tested} digits"
    if any(grade.pull is not None and grade.excused is not None for grade in grading.grades):
        return f"{count}, which the stated errors set: the coarsest row was tested to {digits}."
    if tested == grading.claims.digits:
        return f"{count}, which the rounding sets: the table agrees to the {digits} that it has."
    return f"{count}, which the rounding sets: the coarsest row was tested to {digits}."


def _ladder(explanation: Explanation) -> Iterator[str]:
    """What was measured, and the causes.

    A single cause that explains every row needs no ladder; and a ladder says all that a summary of it would.
    """
    causes = explanation.causes
    diagnoses = explanation.diagnoses
    yield from (observation.text for observation in explanation.observations)
    has_ladder = len(causes) > 1 or bool(explanation.pattern) or not explanation.passes
    width = max((len(cause.text) for cause in causes), default=0)
    for k, cause in enumerate(causes, 1) if has_ladder else ():
        is_all = k == len(causes) and explanation.passes
        yield f"{k}. {cause.text:{width}}  Left: {cause.max_error}{', which passes' if is_all else ''}."
        yield from (f"   {sentence}" for sentence in cause.alternatives)
    yield from filter(None, [explanation.pattern])
    if len(causes) < 2 or len(diagnoses) > 1 or not explanation.passes:
        yield from (diagnosis.text for diagnosis in diagnoses)
    if not has_ladder and len(diagnoses) == 1:
        yield from causes[0].alternatives


def verdict(grading: Grading, explanation: Explanation, closest: Sequence[str] | None = None) -> list[str]:
    """The closing lines of a comparison: its errors, its failures and their diagnosis."""
    facts = statistics(grading)
    lines = [f"Maximum error {facts['max_error']}, RMS error {facts['rms_error']}."]
    for singular in (False, True):
        noted = [(c, g) for c, g in grading.rows if g.note and (g.ours == "none") == singular]
        for note in dict.fromkeys(grade.note for _, grade in noted[: 1 if singular else None]):
            first, *rest = (claim for claim, grade in noted if singular or grade.note == note)
            where = grading.claims.where(first)
            lines.append(f"{where[0].upper()}{where[1:]}{f' and {len(rest)} more' if rest else ''}: {note}.")
    if excuses := [g.excused for g in grading.grades if g.excused is not None and g.pull is None]:
        lines.append(
            f"The file's printed digits set the limit, not rtol, in {len(excuses)} of {facts['rows']} rows: "
            f"rounding allows up to {power_of_ten(max(excuses))}."
        )
    lines += [*_stated_errors(grading), _last_line(grading), *_ladder(explanation)]
    lead = "It passes under" if explanation.passes else "Closest"
    return lines + ([f"{lead}: fapt {shlex.join(closest)}"] if closest else [])


def worst_rows(grading: Grading) -> str:
    """The worst rows as aligned text."""
    return "Worst rows:\n" + render(worst(grading, readable), "table")


def document(
    grading: Grading, explanation: Explanation, closest: Sequence[str] | None = None
) -> dict[str, Any]:
    """The JSON of a comparison."""
    table = rows_table(grading)
    pulls = [grade.pull for grade in grading.grades if grade.pull is not None]
    return {
        "schema": "precision-fapt/comparison/1",
        "conventions": table.above,
        **statistics(grading),
        "digits_tested": digits_tested(grading),
        "stated_errors_honest": max(pulls) <= 1 if pulls else None,
        "observations": [observation._asdict() for observation in explanation.observations],
        "diagnoses": [diagnosis._asdict() for diagnosis in explanation.diagnoses],
        "pattern": explanation.pattern or None,
        "causes": [cause._asdict() for cause in explanation.causes],
        "closest": closest,
        "rerun": closest if explanation.passes else None,
        "worst": worst(grading).records(),
        "results": table.records(),
    }
