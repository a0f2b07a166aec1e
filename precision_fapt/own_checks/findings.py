"""A graded table as the findings of a results file: one for the whole, and one for each row."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Context
from fractions import Fraction

from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.grading.grades import Grade, Grading
from precision_fapt.numerics.exact import Gaussian, spell
from precision_fapt.output.tables import assignments
from precision_fapt.own_checks.examination import Examination
from precision_fapt.quantities.options.parameters import written
from precision_fapt.quantities.request import in_order
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.right_digits import WHOLE

#: Of a longer table, neighbouring rows are stored as one, by the worst of them. So the results of the largest suite
#: stay within the size of a file that can be read.
MOST_ROWS = 250
#: The last digits of a double may differ between machines, so it is credited with no more than these.
_SURE_IN_A_DOUBLE = 15
#: Rows are matched by so many digits of their inputs, so that the last bits of a double do not matter.
_KEY = Context(prec=12)


def _in_a_key(value: object) -> str:
    if isinstance(value, Gaussian):
        return spell(Gaussian(*(Fraction(_in_a_key(part)) for part in value)))
    if isinstance(value, Fraction):
        return spell(Fraction(_KEY.divide(value.numerator, value.denominator)))
    return written(value)


def point_of(inputs: Mapping[str, object]) -> str:
    """The text by which a row is found in another run."""
    return assignments({name: _in_a_key(value) for name, value in inputs.items()}) or "the row"


def told_apart(findings: Iterable[Finding]) -> Iterator[Finding]:
    """The same findings, with a count after each point that comes again."""
    seen: Counter[str] = Counter()
    for finding in findings:
        seen[finding.point] += 1
        count = seen[finding.point]
        yield finding if count == 1 else replace(finding, point=f"{finding.point} ({count})")


def credited(digits: float, is_double: bool) -> str:
    """Right digits as a finding has them."""
    return f"{math.floor(10 * min(digits, _SURE_IN_A_DOUBLE if is_double else digits)) / 10:.1f}"


def _required(grading: Grading) -> str:
    rtol = grading.standard.rtol
    digits = math.log10(rtol.denominator) - math.log10(rtol.numerator) if rtol else grading.standard.dps
    return str(math.floor(digits + 1e-9))


def _of_row(grading: Grading, claim: Claim, grade: Grade) -> Finding:
    setting = claim.setting
    inputs = in_order(setting.cells | ({setting.axis: claim.point} if setting.axis else {}))
    digits = credited(grading.right_digits(grade), grading.claims.is_double(claim))
    return Finding(
        "pass" if grade.passed else "fail",
        claim.text,
        grade.ours,
        digits.partition(".")[0],
        _required(grading),
        grade.note,
        point_of(inputs) + (f", {setting.label}" if setting.label else ""),
        right_digits=digits,
    )


def _worst(findings: list[Finding]) -> Finding:
    return min(findings, key=lambda finding: (finding.verdict == "pass", float(finding.right_digits)))


def findings_of(examination: Examination) -> list[Finding]:
    """The first has the verdict, the fewest right digits and all that was said. A hunt has no others."""
    grading = examination.grading
    rows = list(told_apart(_of_row(grading, claim, grade) for claim, grade in grading.rows))
    fewest = min(rows, key=lambda row: float(row.right_digits))
    note = "\n".join([f"The fewest right digits are at {fewest.point}.", *examination.lines])
    whole = replace(fewest, verdict=_worst(rows).verdict, value="", reference="", note=note, point=WHOLE)
    if examination.is_hunt:
        return [whole]
    size = math.ceil(len(rows) / MOST_ROWS)
    if size == 1:
        return [whole, *rows]
    groups = (rows[k : k + size] for k in range(0, len(rows), size))
    return [whole, *(replace(_worst(group), point=f"from {group[0].point}") for group in groups)]


def not_run(reason: str) -> list[Finding]:
    """The findings of a check that could not be run."""
    return [Finding("fail", note=reason, point=WHOLE)]
