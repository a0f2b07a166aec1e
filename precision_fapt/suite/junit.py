"""JUnit XML, a test case for each check."""

from xml.etree import ElementTree

from precision_fapt.output.tables import one_line
from precision_fapt.suite.diff import REGRESSIONS, Change
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.results import Results


def _failure(finding: Finding) -> str:
    sides = " against ".join(filter(None, (finding.value, finding.reference)))
    return ": ".join(filter(None, (finding.point, sides, finding.note))) or "fails"


def junit(results: Results, changes: list[Change]) -> bytes:
    """A check fails by its own verdict, or by a regression against the baseline."""
    problems = {
        outcome.id: [_failure(f) for f in outcome.findings if f.verdict == "fail"]
        for outcome in results.checks
    }
    for kind, id, point, old, new, detail in changes:
        if kind in REGRESSIONS:
            problems.setdefault(id, []).append(
                ": ".join(filter(None, (kind, point, " → ".join(filter(None, (old, new))), detail)))
            )
    verdicts = {outcome.id: outcome.verdict for outcome in results.checks}
    skipped = [id for id, lines in problems.items() if not lines and verdicts.get(id) == "quoted"]
    counts = {
        "tests": len(problems),
        "failures": sum(map(bool, problems.values())),
        "errors": 0,
        "skipped": len(skipped),
    }
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root, "testsuite", {"name": "fapt validate"} | {k: str(n) for k, n in counts.items()}
    )
    for id, lines in problems.items():
        name = one_line(id)
        case = ElementTree.SubElement(
            suite, "testcase", classname=f"fapt.{name.partition('/')[0]}", name=name
        )
        if lines:
            ElementTree.SubElement(case, "failure", message=one_line(lines[0])).text = "\n".join(
                map(one_line, lines)
            )
        elif id in skipped:
            ElementTree.SubElement(case, "skipped", message="quoted from others, not computed")
        elif verdicts[id] != "pass":
            ElementTree.SubElement(case, "system-out").text = verdicts[id]
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"
