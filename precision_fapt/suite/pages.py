"""The report as Markdown and as one HTML page that opens offline."""

import base64
from pathlib import Path

from precision_fapt.output.tables import as_json, markdown_rows, markdown_text
from precision_fapt.suite.report import Block, description, sections
from precision_fapt.suite.results import document
from precision_fapt.suite.runner import Run

_TITLE = "Validation of arXiv:1004.4125"


def _figure_file(id: str) -> str:
    return f"figures/{id.rpartition('/')[2]}.svg"


def _markdown_block(block: Block) -> list[str]:
    parts = [f"### {markdown_text(block.title)}" if block.title else "", markdown_text(block.caption)]
    if block.figure:
        return [*parts, f"![{markdown_text(block.title)}]({_figure_file(block.figure)})"]
    assert block.table is not None
    rows = markdown_rows(block.table)
    if block.folded:
        rows = f"<details><summary>{len(block.table.rows)} rows</summary>\n\n{rows}\n\n</details>"
    above, below = (
        "\n".join(f"- {markdown_text(line)}" for line in lines)
        for lines in (block.table.above, block.table.below)
    )
    return [*parts, above, rows, below]


def markdown(run: Run) -> str:
    """report.md."""
    parts = [f"# {_TITLE}", f"**{run.results.headline}**", markdown_text(description(run.results))]
    for title, introduction, blocks in sections(run):
        parts += [
            f"## {title}",
            markdown_text(introduction),
            *(p for block in blocks for p in _markdown_block(block)),
        ]
    return "\n\n".join(filter(None, parts)) + "\n"


def html(run: Run) -> str:
    """report.html, with the figures inside it."""
    from jinja2 import Environment, PackageLoader

    templates = Environment(
        loader=PackageLoader("precision_fapt.suite", "."),
        autoescape=True,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return templates.get_template("report.html.j2").render(
        title=_TITLE,
        results=run.results,
        description=description(run.results),
        sections=sections(run),
        figures={id: base64.b64encode(svg.encode()).decode() for id, svg in run.figures.items()},
    )


def report_files(run: Run, folder: Path, results_name: str) -> dict[Path, str | bytes]:
    """Everything that a run leaves in its folder."""
    files: dict[Path, str | bytes] = {folder / _figure_file(id): svg for id, svg in run.figures.items()}
    pages = {
        "report.md": markdown(run),
        "report.html": html(run),
        results_name: as_json(document(run.results)),
    }
    return files | {folder / name: text for name, text in pages.items()}
