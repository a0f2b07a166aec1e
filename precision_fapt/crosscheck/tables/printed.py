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

_TITLE = re.compile(r"[%\s]*([a-z\d-]+): (.*)")
_HEADER = re.compile(r"^(?![%#])(?>.*?\b(?:value|gamma2)\b).*\berror\b", re.MULTILINE)


def read(file: File, hints: Hints) -> Cells | None:
    text = file.text
    title = _TITLE.match(text)
    if not (title and title[1] in hints.titles and (header := _HEADER.search(text))):
        return None
    above, table = text[: header.start()], text[header.start() :]
    if title[2].replace("\\", "").strip() != hints.titles[title[1]] and "= " not in above:
        return None
    text = re.sub(r"^(?=.)", "# ", above, flags=re.MULTILINE) + table
    cells = delimited.cells_of(text.replace("\\_", "_"), hints._replace(columns=None))
    return cells._replace(quantity=title[1], is_ours=True)
