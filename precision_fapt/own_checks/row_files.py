"""Two files of values from `fapt eval`, or two comparisons, as results whose rows are matched by their inputs."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading.claims import DIGITS_OF_A_DOUBLE
from precision_fapt.errors import InputError
from precision_fapt.output.dat import DAT_SCHEMA
from precision_fapt.output.files import read_bytes
from precision_fapt.output.values import VALUES_SCHEMA
from precision_fapt.own_checks.findings import credited, point_of, told_apart
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs, written
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.results import Outcome, Results, Settings, parsed_json, results_of
from precision_fapt.suite.right_digits import WHOLE

_KINDS = {VALUES_SCHEMA: "values", "precision-fapt/comparison/1": "comparisons"}
#: The line of a comparison's heading that has the inputs which all its rows share.
#: The header of our CSV, if it has a column such as nu=2.
_WIDE_CSV = re.compile(rb"quantity,.*=")
_SHARED_INPUTS = re.compile(r"(.*); our reference has \d+ digits")


class _Row(NamedTuple):
    quantity: str
    inputs: Inputs
    finding: Finding


class _RowFile(NamedTuple):
    """A file of "values" or one of "comparisons"."""

    kind: str
    rows: list[_Row]
    #: The inputs that a comparison states once, as no row differs in them.
    shared: Inputs
    is_hunt: bool = False


def _exact(texts: dict[str, str]) -> Inputs:
    """The inputs among some cells, so that 0.5 is 1/2."""
    inputs = {}
    for name, text in texts.items():
        if name in OPTIONS and text != "":
            inputs[name] = str(text)
            with suppress(InputError):
                inputs[name] = OPTIONS[name].read(str(text), name)
    return inputs


def _value_row(quantity: str, inputs: dict[str, str], record: dict[str, str]) -> _Row:
    imag = record.get("imag") or ""
    value = record["value"] + (f"{'' if imag.startswith('-') else '+'}{imag}i" if imag else "")
    return _Row(str(quantity), _exact(inputs), Finding("pass", value))


def _compared_row(quantity: str, record: dict[str, str]) -> _Row:
    printed = len(re.sub(r"\D", "", re.split("[eEdD]", record["theirs"])[0]).lstrip("0"))
    digits = credited(float(record["digits"]), printed <= DIGITS_OF_A_DOUBLE)
    verdict = "pass" if record["verdict"] == "pass" else "fail"
    finding = Finding(verdict, record["theirs"], str(record["ours"]), right_digits=digits)
    return _Row(str(record.get("quantity", quantity)), _exact(record), finding)


def _of_document(kind: str, document: dict[str, Any]) -> _RowFile:
    records = document["results"]
    if kind == "values":
        return _RowFile(
            kind, [_value_row(document["quantity"], each["inputs"], each) for each in records], {}
        )
    heading = document["conventions"]
    shared = (match[1] for match in map(_SHARED_INPUTS.match, heading) if match)
    texts = dict(re.findall(r"(\w+) = (\S+?)(?:, |$)", next(shared, "")))
    rows = [_compared_row(heading[0].partition(":")[0], each) for each in records]
    return _RowFile(kind, rows, _exact(texts), "regions" in document)


def _read(name: str) -> Results | _RowFile:
    content = read_bytes(name)
    if f"\n# {DAT_SCHEMA}".encode() in content or _WIDE_CSV.match(content):
        raise InputError(
            f"{name} is in dat or has columns from --across; diff reads JSON, or CSV without --across"
        )
    try:
        if content.removeprefix(b"\xef\xbb\xbf").startswith(b"quantity,"):
            records = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))
            return _RowFile("values", [_value_row(each["quantity"], each, each) for each in records], {})
        document = parsed_json(content, name)
        schema = document.get("schema") if isinstance(document, dict) else None
        if isinstance(schema, str) and schema in _KINDS:
            return _of_document(_KINDS[schema], document)
    except InputError:
        raise
    except KeyError as failure:
        raise InputError(f"{name} is damaged: the field {failure} is missing") from None
    except (TypeError, ValueError, AttributeError, IndexError, ArithmeticError, csv.Error) as failure:
        raise InputError(f"{name} is damaged: {failure}") from None
    if isinstance(schema, str) and schema.rpartition("/")[0] in {
        known.rpartition("/")[0] for known in _KINDS
    }:
        raise InputError(
            f"{name} has the schema {schema:.50}, newer than this release reads; upgrade precision-fapt"
        )
    return results_of(document, name)


def _matched_by(old: _RowFile, new: _RowFile) -> list[str]:
    """The inputs that both files state, and that tell some rows apart. A later release may state more."""
    rows = [file.shared | row.inputs for file in (old, new) for row in file.rows]
    in_old, in_new = (
        {*file.shared, *(name for row in file.rows for name in row.inputs)} for file in (old, new)
    )
    both = [name for name in OPTIONS if name in in_old and name in in_new]
    if old.kind == "comparisons":
        # Two comparisons of one table may declare it differently.
        both = [name for name in both if name not in old.shared or name not in new.shared]
    differing = [name for name in both if len({written(row[name]) for row in rows if name in row}) > 1]
    return differing or [name for name in both if OPTIONS[name].is_point]


def _outcomes(file: _RowFile, names: list[str], has_rows: bool) -> Iterator[Outcome]:
    def point(row: _Row) -> str:
        inputs = {
            name: value for name in names if (value := (file.shared | row.inputs).get(name)) is not None
        }
        # Our own inputs are exact, however many digits they have.
        return point_of(inputs if file.kind == "comparisons" else {k: written(x) for k, x in inputs.items()})

    for quantity in dict.fromkeys(row.quantity for row in file.rows):
        own = (replace(row.finding, point=point(row)) for row in file.rows if row.quantity == quantity)
        findings = list(told_apart(own))
        if file.kind == "comparisons":
            verdict = "fail" if any(finding.verdict == "fail" for finding in findings) else "pass"
            fewest = min((finding.right_digits for finding in findings), key=float)
            findings = [Finding(verdict, point=WHOLE, right_digits=fewest), *(findings if has_rows else ())]
        yield Outcome(quantity, "", "", findings)


class Pair(NamedTuple):
    """Two files as results. For files of rows, ``words`` say how much they have in common."""

    before: Results
    after: Results
    words: str = ""


def read_pair(old: str, new: str) -> Pair:
    """Two files of the same kind, from this or any earlier release."""
    first, second = _read(old), _read(new)
    if isinstance(first, Results) and isinstance(second, Results):
        return Pair(first, second)
    kinds = [file.kind if isinstance(file, _RowFile) else "the results of checks" for file in (first, second)]
    if isinstance(first, Results) or isinstance(second, Results) or kinds[0] != kinds[1]:
        raise InputError(f"{old} holds {kinds[0]} and {new} holds {kinds[1]}; give two files of one kind")
    names = _matched_by(first, second)
    has_rows = not (first.is_hunt or second.is_hunt)
    settings = Settings(suite="fapt compare" if first.kind == "comparisons" else "")
    before, after = (
        Results(settings, {}, [*_outcomes(file, names, has_rows)], {}) for file in (first, second)
    )
    earlier, later = ({(c.id, f.point) for c in each.checks for f in c.findings} for each in (before, after))
    common = [point for _, point in earlier & later if point != WHOLE or not has_rows]
    if not common:
        raise InputError("the two files have no row with the same inputs, so nothing was compared")
    count = f"Rows in both: {len(common)}." if has_rows else "A hunt counts by its worst call."
    return Pair(before, after, f"Old: {old}. New: {new}. {count}")
