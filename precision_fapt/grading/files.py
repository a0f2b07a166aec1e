"""From the bytes of a file to its cells, whatever its format."""

import re
from collections.abc import Sequence

from precision_fapt.errors import InputError
from precision_fapt.grading.delimited import delimited
from precision_fapt.grading.headings import meaning
from precision_fapt.grading.lhapdf import lhapdf
from precision_fapt.grading.shapes import named_by
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.table import QUANTITIES
from precision_fapt.tables.binary import binary_text
from precision_fapt.tables.cells import Cells
from precision_fapt.tables.decoding import decode
from precision_fapt.tables.latex import without_latex
from precision_fapt.tables.structured import structured

_TITLE = re.compile(r"[%\s]*([a-z\d-]+): (.*)")
_HEADER = re.compile(r"^(?![%#]).*\b(?:value|gamma2)\b.*\berror\b", re.MULTILINE)


def _our_own(text: str) -> Cells | None:
    """What `fapt eval` prints for people: its words are no header, and its first line names the quantity."""
    title, header = _TITLE.match(text), _HEADER.search(text)
    if not (title and header and title[1] in QUANTITIES):
        return None
    if (
        title[2].replace("\\", "").strip() != QUANTITIES[title[1]].definition
        and "= " not in text[: header.start()]
    ):
        return None
    above = re.sub(r"^(?=.)", "# ", text[: header.start()], flags=re.MULTILINE)
    return delimited((above + text[header.start() :]).replace("\\_", "_"), None)._replace(
        quantity=title[1], is_ours=True
    )


def read_cells(content: bytes, names: Sequence[str] | None = None) -> Cells:
    """The cells of a file. ``names`` stand in for its header."""
    for name in names or ():
        if name != "_" and meaning(name).name is None:
            raise InputError(
                f"--columns has {quoted(name)}, which is no name that we know; take an option's name, value, "
                "error or imag, or _ to skip a column"
            )
    text = binary_text(content)
    if text is None:
        text = without_latex(decode(content))
        if cells := lhapdf(text) or _our_own(text) or structured(text, names):
            return named_by(cells, names)
    return named_by(delimited(text, names), names)
