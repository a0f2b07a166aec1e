"""A report's `Page` as Markdown, and as one HTML file that opens offline."""

import base64
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import assert_never

from markupsafe import Markup

from precision_fapt.output.tables import as_json, markdown_rows, markdown_text, one_line
from precision_fapt.suite.findings import VERDICTS
from precision_fapt.suite.layout import (
    Definitions,
    Figure,
    Heading,
    Listing,
    Page,
    Paragraph,
    Part,
    Typeset,
    Verbatim,
)
from precision_fapt.suite.results import Results, document

#: In points. A wider figure has two panels, which a phone shows by scrolling.
_WIDEST_PANEL = 500


def _figure_file(figure: Figure) -> str:
    return f"figures/{figure.name}.svg"


def _block(text: str) -> str:
    """Text that stays a plain paragraph, even if it starts as a heading, a list or a quotation does."""
    return re.sub(r"^(\d+(?=[.)](?:\s|$))|(?=[#>=]|[-+](?:[-\s]|$)))", r"\1\\", markdown_text(text).lstrip())


def _fenced(lines: Sequence[str]) -> str:
    """A block of code, whose fence is longer than any run of backticks in it."""
    text = "\n".join(map(one_line, lines))
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}\n{text}\n{fence}"


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {_block(line)}" for line in lines)


def _title_and_caption(part: Listing | Figure) -> list[str]:
    return [f"### {markdown_text(part.title)}" if part.title else "", _block(part.caption)]


def _markdown_blocks(part: Part) -> list[str]:
    """The pieces of Markdown that show a part, to be set apart by blank lines. Some may be empty."""
    match part:
        case Heading(text, is_minor):
            return [f"{'####' if is_minor else '###'} {markdown_text(text)}"]
        case Paragraph(text):
            return [_block(text)]
        case Verbatim(lines):
            return [_fenced(lines)]
        case Definitions(named):
            return ["\n".join(f"- **{markdown_text(name)}:** {line}" for name, line in named.items())]
        case Figure():
            image = f"![{markdown_text(part.title or part.caption)}]({_figure_file(part)})"
            return [*_title_and_caption(part), image]
        case Listing(table):
            rows = [_bullets(table.above), markdown_rows(table)]
            if part.fold:
                rows = [f"<details><summary>{markdown_text(part.fold)}</summary>", *rows, "</details>"]
            # The lines below a table draw its conclusions, so here they come first and are never folded.
            return [*_title_and_caption(part), _bullets(table.below), *rows]
        case _:
            assert_never(part)


def markdown(page: Page) -> str:
    """The text of report.md, which links to the files of its figures."""
    blocks = [f"# {markdown_text(page.title)}"]
    if page.citation is not None:
        authors, title, address = page.citation
        blocks.append(f"{markdown_text(authors)}, [*{markdown_text(title)}*]({address})")
    blocks += [f"**{markdown_text(page.headline)}**", _bullets(page.opening)]
    for section in page.sections:
        blocks += [f"## {markdown_text(section.title)}", _block(section.introduction)]
        for part in section.parts:
            blocks += _markdown_blocks(part)
    blocks.append(markdown_text(page.footer))
    return "\n\n".join(block for block in blocks if block) + "\n"


def _with_mathml(text: Typeset) -> Markup:
    """The text as HTML. What stands between dollars becomes MathML, which a browser shows offline."""
    from latex2mathml.converter import convert

    return Markup().join(
        Markup(convert(piece)) if k % 2 else piece for k, piece in enumerate(text.split("$"))
    )


def _has_two_panels(svg: str) -> bool:
    width = re.search(r'width="([\d.]+)pt"', svg)
    return width is not None and float(width[1]) > _WIDEST_PANEL


def _as_plain_text(value: object) -> object:
    """A user's text may hold control characters, and a file name may not even be Unicode."""
    return one_line(value) if type(value) is str else value


def html(page: Page) -> bytes:
    """The content of report.html, with the figures inside it."""
    from jinja2 import Environment, PackageLoader

    templates = Environment(
        loader=PackageLoader("precision_fapt.suite", "."),
        autoescape=True,
        finalize=_as_plain_text,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["kind"] = lambda part: type(part).__name__
    templates.filters["with_mathml"] = _with_mathml
    templates.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    templates.filters["has_two_panels"] = _has_two_panels
    pieces = templates.get_template("report.html.j2").generate(page=page, verdicts=VERDICTS)
    # Joined as text, one 𝒜 would make every character of every figure take four bytes.
    return b"".join(piece.encode() for piece in pieces)


def report_files(page: Page, results: Results, folder: Path, results_name: str) -> dict[Path, str | bytes]:
    """The content of each file that a run leaves in its folder: the figures, the two pages and the results."""
    files: dict[Path, str | bytes] = {folder / _figure_file(figure): figure.svg for figure in page.figures}
    files[folder / "report.md"] = markdown(page)
    files[folder / "report.html"] = html(page)
    files[folder / results_name] = as_json(document(results))
    return files
