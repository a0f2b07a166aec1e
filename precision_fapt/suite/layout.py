"""What a report is made of: a page of sections, which hold headings, paragraphs, tables and figures.

Each suite lays out its own `Page` from these, and `precision_fapt.suite.pages` writes it as HTML and as Markdown.
Every string is plain text and is shown as it is, whoever wrote it. The one exception has its own type, `Typeset`.
"""

from collections.abc import Sequence
from typing import NamedTuple, NewType, TypeAlias

from precision_fapt.output.tables import Table

#: Text with LaTeX between dollars. It goes into Markdown unescaped, so it must never come from a user.
Typeset = NewType("Typeset", str)

#: A table with more rows would push the text around it off the screen.
_MOST_ROWS_UNFOLDED = 6


class Heading(NamedTuple):
    """A heading inside a section. A minor one ranks below the others, and below the titles of tables and figures."""

    text: str
    is_minor: bool = False


class Paragraph(NamedTuple):
    text: str


class Verbatim(NamedTuple):
    """Lines that keep their breaks and their spaces, such as a command or the output of a program."""

    lines: Sequence[str]


class Definitions(NamedTuple):
    """A list of lines, each with a name before it."""

    lines: dict[str, Typeset]


class Listing(NamedTuple):
    """A table, below its title and its caption if it has them."""

    table: Table
    title: str = ""
    caption: str = ""
    #: If given, the table is hidden until the reader clicks on these words.
    fold: str = ""


class Figure(NamedTuple):
    """A picture, below its title and its caption if it has them."""

    #: It is also written to figures/NAME.svg, so this must be a plain file name that no other figure has.
    name: str
    svg: str
    title: str = ""
    caption: str = ""


Part: TypeAlias = Heading | Paragraph | Verbatim | Definitions | Listing | Figure


class Section(NamedTuple):
    title: str
    introduction: str
    parts: Sequence[Part]


class Citation(NamedTuple):
    """The work that a report is about, with the web address that its title links to."""

    authors: str
    title: str
    address: str


class Page(NamedTuple):
    """A whole report, from top to bottom."""

    title: str
    #: The verdict, in a box whose colour shows whether the run has failed.
    headline: str
    has_failed: bool
    #: The main conclusions, which are listed below the headline.
    opening: Sequence[str]
    sections: Sequence[Section]
    footer: str
    #: It stands between the title and the headline.
    citation: Citation | None = None

    @property
    def figures(self) -> list[Figure]:
        return [part for section in self.sections for part in section.parts if isinstance(part, Figure)]


def folded_if_long(table: Table, title: str = "", caption: str = "") -> Listing:
    """A listing that shows a short table at once, and of a long one only the number of its rows."""
    count = len(table.rows)
    return Listing(table, title, caption, fold=f"{count} rows" if count > _MOST_ROWS_UNFOLDED else "")
