"""The report as Markdown and as one HTML page that opens offline."""

import base64
import re
from pathlib import Path

from markupsafe import Markup

from precision_fapt.output.tables import as_json, markdown_rows, markdown_text
from precision_fapt.suite.conclusions import banner, opening
from precision_fapt.suite.pictures import pictures
from precision_fapt.suite.report import Block, description, sections
from precision_fapt.suite.results import document
from precision_fapt.suite.runner import Run

_TITLE = "Validation of arXiv:1004.4125"
_PAPER = {
    "authors": "A. P. Bakulev, S. V. Mikhailov and N. G. Stefanis",
    "title": "Higher-order QCD perturbation theory in different schemes: From FOPT to CIPT to FAPT",
    "address": "https://arxiv.org/abs/1004.4125",
}
#: In points; a wider figure has two panels.
_ONE_PANEL = 500


def _figure_file(id: str) -> str:
    return f"figures/{id.rpartition('/')[2]}.svg"


def _markdown_block(block: Block) -> list[str]:
    level = "####" if block.is_entry else "###"
    parts = [f"{level} {markdown_text(block.title)}" if block.title else "", markdown_text(block.caption)]
    parts.append("\n".join(f"- **{name}:** {text}" for name, text in block.terms))
    if block.figure:
        return [*parts, f"![{markdown_text(block.title or block.caption)}]({_figure_file(block.figure)})"]
    if block.table is None:
        return parts
    above, below = (
        "\n".join(f"- {markdown_text(line)}" for line in lines)
        for lines in (block.table.above, block.table.below)
    )
    rows = [above, markdown_rows(block.table)]
    return [
        *parts,
        below,
        *([f"<details><summary>{block.fold}</summary>", *rows, "</details>"] if block.fold else rows),
    ]


def markdown(run: Run) -> str:
    """report.md."""
    parts = [
        f"# {_TITLE}",
        "{authors}, [*{title}*]({address})".format(**_PAPER),
        f"**{markdown_text(banner(run.results))}**",
        "\n".join(f"- {markdown_text(sentence)}" for sentence in opening(run.results)),
    ]
    for title, introduction, blocks in sections(run):
        parts += [
            f"## {title}",
            markdown_text(introduction),
            *(p for block in blocks for p in _markdown_block(block)),
        ]
    return "\n\n".join(filter(None, [*parts, markdown_text(description(run.results))])) + "\n"


def _typeset(text: str) -> Markup:
    """What stands between dollars becomes MathML, which a browser shows offline."""
    from latex2mathml.converter import convert

    return Markup().join(Markup(convert(part)) if k % 2 else part for k, part in enumerate(text.split("$")))


def _embedded(svg: str) -> tuple[str, bool]:
    width = re.search(r'width="([\d.]+)pt"', svg)
    return base64.b64encode(svg.encode()).decode(), width is not None and float(width[1]) > _ONE_PANEL


def html(run: Run) -> str:
    """report.html, with the figures inside it."""
    from jinja2 import Environment, PackageLoader

    templates = Environment(
        loader=PackageLoader("precision_fapt.suite", "."),
        autoescape=True,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["typeset"] = _typeset
    return templates.get_template("report.html.j2").render(
        title=_TITLE,
        paper=_PAPER,
        banner=banner(run.results),
        opening=opening(run.results),
        results=run.results,
        description=description(run.results),
        sections=sections(run),
        figures={id: _embedded(svg) for id, svg in run.figures.items()},
    )


def report_files(run: Run, folder: Path, results_name: str) -> dict[Path, str | bytes]:
    """Everything that a run leaves in its folder."""
    run = run._replace(figures=run.figures | pictures(run.results))
    files: dict[Path, str | bytes] = {folder / _figure_file(id): svg for id, svg in run.figures.items()}
    pages = {
        "report.md": markdown(run),
        "report.html": html(run),
        results_name: as_json(document(run.results)),
    }
    return files | {folder / name: text for name, text in pages.items()}
