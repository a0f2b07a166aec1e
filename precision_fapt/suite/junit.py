"""The results as JUnit XML, which a CI service shows as one test case for each check."""

from xml.etree import ElementTree

from precision_fapt.output.tables import one_line
from precision_fapt.suite.changes import REGRESSIONS, Change
from precision_fapt.suite.findings import joined
from precision_fapt.suite.results import Results


def _problems(results: Results, changes: list[Change]) -> dict[str, list[str]]:
    """For the id of each check, a line for each of its failures and regressions. A check that is gone is among them."""
    problems = {
        outcome.id: [
            joined(": ", f.point, joined(" against ", f.value, f.reference), f.note) or "fails"
            for f in outcome.findings
            if f.verdict == "fail"
        ]
        for outcome in results.checks
    }
    for change in changes:
        if change.kind in REGRESSIONS:
            line = joined(
                ": ", change.kind, change.point, joined(" → ", change.old, change.new), change.detail
            )
            problems.setdefault(change.check, []).append(line)
    return problems


def junit(results: Results, changes: list[Change]) -> bytes:
    """The XML file. A check fails in it by its own verdict, or by a regression among the changes since a baseline."""
    problems = _problems(results, changes)
    verdicts = {outcome.id: outcome.verdict for outcome in results.checks}
    failed = [id for id, lines in problems.items() if lines]
    skipped = [id for id, lines in problems.items() if not lines and verdicts.get(id) == "quoted"]
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="fapt validate",
        tests=str(len(problems)),
        failures=str(len(failed)),
        errors="0",
        skipped=str(len(skipped)),
    )
    for id, lines in problems.items():
        name = one_line(id)
        topic = name.partition("/")[0]
        case = ElementTree.SubElement(suite, "testcase", classname=f"fapt.{topic}", name=name)
        if lines:
            failure = ElementTree.SubElement(case, "failure", message=one_line(lines[0]))
            failure.text = "\n".join(map(one_line, lines))
        elif id in skipped:
            ElementTree.SubElement(case, "skipped", message="quoted from others, not computed")
        elif verdicts[id] != "pass":
            ElementTree.SubElement(case, "system-out").text = verdicts[id]
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"
