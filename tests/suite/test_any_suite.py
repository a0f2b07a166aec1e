"""`suite/` knows nothing of the paper, and serves any checks with any layout."""

import ast
from pathlib import Path

from precision_fapt import suite
from precision_fapt.execution.parallel import processes
from precision_fapt.output.tables import Table
from precision_fapt.suite import pages, registry, runner, summaries
from precision_fapt.suite.findings import agree
from precision_fapt.suite.layout import (
    Citation,
    Definitions,
    Figure,
    Heading,
    Listing,
    Page,
    Paragraph,
    Section,
)
from precision_fapt.suite.results import Settings

SOURCES = {path.name: path.read_text("utf-8") for path in Path(suite.__file__).parent.glob("*.*")}


def test_it_names_no_check_of_the_paper():
    ours = registry.installed()
    topics = {f"{id.partition('/')[0]}/" for id in (*ours.checks, *ours.exhibits)}
    assert {"audit/", "contours/"} <= topics and "report.html.j2" in SOURCES
    # figures/ is also the folder of every report.
    words = [*ours.checks, *ours.exhibits, *(topics - {"figures/"}), "1004.4125", "Bakulev", "FAPT"]
    assert [(name, word) for name, text in SOURCES.items() for word in words if word in text] == []


def test_it_imports_neither_the_physics_nor_the_validation():
    imported = set()
    for text in (text for name, text in SOURCES.items() if name.endswith(".py")):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported |= {f"{'.' * node.level}{node.module or ''}.{alias.name}" for alias in node.names}
    assert "precision_fapt.output.tables.Table" in imported
    barred = ("precision_fapt.physics", "precision_fapt_validation", "validation", "..")
    assert [name for name in imported if name.startswith(barred)] == []


def squares():
    check = registry.Check(
        "square", "", "x² = 2x", lambda at: agree(at["x"] ** 2, 2 * at["x"]), registry.grid(x=[2, 3]), []
    )

    def layout(run):
        failures = Section("Wrong", "", [Listing(summaries.failures_table(run.results))])
        return Page("Squares", summaries.verdict_sentence(run.results), True, [], [failures], "")

    return registry.Suite({check.id: check}, {}, layout)


def test_another_suite_runs_and_has_its_own_report():
    run = runner.run(Settings(dps=3), load_suite=squares)
    with processes(2) as pool:
        assert runner.run(Settings(dps=3), pool, load_suite=squares) == run
    assert [(f.point, f.verdict) for f in run.results.findings] == [("x = 2", "pass"), ("x = 3", "fail")]
    files = pages.report_files(squares().layout(run), run.results, Path(), "results.json")
    assert sorted(map(str, files)) == ["report.html", "report.md", "results.json"]
    assert files[Path("report.md")].startswith("# Squares\n\n**FAIL")
    texts = [text.decode() if isinstance(text, bytes) else text for text in files.values()]
    assert all("x = 3" in text and "arxiv" not in text.lower() for text in texts)


def test_text_stays_text_in_every_part():
    text = "<script>*$x$*"
    parts = [
        Heading(text),
        Heading(text, is_minor=True),
        Paragraph(text),
        Definitions({text: "$y$"}),
        Listing(Table([text], [[text]], [text], [text]), text, text, fold=text),
        Figure("plot", "<svg/>", text, text),
    ]
    citation = Citation(text, text, "https://example.org")
    page = Page(text, text, False, [text], [Section(text, text, parts)], text, citation)
    html, markdown = pages.html(page).decode(), pages.markdown(page)
    assert "<script>" not in html + markdown
    # HTML repeats the title, the section's title and the header of the column.
    assert (html.count("&lt;script&gt;*$x$*"), markdown.count(r"&lt;script>\*\$x\$\*")) == (25, 22)
    assert html.count("<math") == 1
