"""What `fapt eval` prints for people: its words are no header, and its first line names the quantity.

euclidean: 𝒜 = ∫ ρ dL'/(1 + e^(L-L')), f = x^ν (1 + c1 a)^ν1
loops = 1, nu = 1

L  value  error
1  0.418  2e-5
"""

import re

from precision_fapt.crosscheck.tables import delimited
from precision_fapt.crosscheck.tables.cells import Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File

_TITLE = re.compile(r"[%\s]*(?P<quantity>[a-z\d-]+): (?P<definition>.*)")
#: It names a value and its error, or has a column such as nu=2 from --across.
_HEADER = re.compile(
    r"^(?![%#])(?:(?>.*?\b(?:value|gamma2)\b).*\berror\b|(?!.*(?: = |delta\()).*\w=[\w-])", re.MULTILINE
)


def read(file: File, hints: Hints) -> Cells | None:
    title = _TITLE.match(file.text)
    if title is None or title["quantity"] not in hints.titles:
        return None
    header = _HEADER.search(file.text)
    if header is None:
        return None
    above = file.text[: header.start()]
    has_our_definition = title["definition"].replace("\\", "").strip() == hints.titles[title["quantity"]]
    if not has_our_definition and "= " not in above:
        return None
    comments = re.sub(r"^(?=.)", "# ", above, flags=re.MULTILINE)
    # Markdown and LaTeX escape the underscores in the names of options.
    text = (comments + file.text[header.start() :]).replace("\\_", "_")
    cells = delimited.cells_of(text, hints._replace(columns=None, is_statement=lambda _: False))
    return cells._replace(quantity=title["quantity"], is_ours=True)
