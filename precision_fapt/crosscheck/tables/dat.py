"""What `--format dat` writes: rows of decimals, below comments that state the quantity and its other inputs.

`output/dat.py` shows the layout.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from precision_fapt.crosscheck.tables.cells import NO_ROWS, Cells, Hints, Row
from precision_fapt.crosscheck.tables.decoding import File, Line, numbered_lines
from precision_fapt.errors import InputError
from precision_fapt.output.dat import CONTINUED, DAT_SCHEMA, LEGEND

_SCHEMA_LINE = re.compile(rf"^# {DAT_SCHEMA}[ \r]*$", re.MULTILINE)
_TITLE = re.compile(r"# ([a-z\d-]+): .*")
_ASSIGNMENTS = re.compile(r"# (\w+ = \S+(?: \w+ = \S+)*)")
_LEGEND = re.compile(rf"# {LEGEND} (\w+): (.*)")
#: The columns of a convergence table, which has the title of its quantity but not its values.
_NO_VALUE = re.compile(r"partial_sum|delta")


def _pairs(text: str) -> list[tuple[str, str]]:
    """Both sides of each equals sign in ``a = 1, b = 2``."""
    return re.findall(r"(\S+) = (\S+?),?(?: |$)", text)


def _rows(
    lines: Iterable[Line], header: Sequence[str], words: Mapping[str, Mapping[str, str]]
) -> Iterator[Row]:
    """The rows, with each word in place of the number that stands for it."""
    coded = {k: words[name] for k, name in enumerate(header) if name in words}
    for number, line in lines:
        if _SCHEMA_LINE.match(line):
            raise InputError(f"line {number}: a second table starts here; give each its own file")
        if cells := line.partition("#")[0].split():
            yield number, [coded[k].get(cell, cell) if k in coded else cell for k, cell in enumerate(cells)]


def read(file: File, hints: Hints) -> Cells | None:
    schema = _SCHEMA_LINE.search(file.text)
    if schema is None:
        return None
    above = [line.text.rstrip() for line in numbered_lines(file.text[: schema.start()])]
    comments = "\n".join(above).replace(f"\n{CONTINUED}", " ").splitlines()
    titles = [title[1] for title in map(_TITLE.fullmatch, comments) if title and title[1] in hints.titles]
    stated: dict[str, str] = {}
    words = {}
    for comment in comments:
        if assignments := _ASSIGNMENTS.fullmatch(comment):
            stated |= dict(_pairs(assignments[1]))
        elif legend := _LEGEND.fullmatch(comment):
            words[legend[1]] = dict(_pairs(legend[2]))
    lines = numbered_lines(file.text)
    next(line for line in lines if _SCHEMA_LINE.match(line.text))
    header = next(lines, Line(0, "")).text.lstrip("#").split()
    if not header:
        raise InputError(NO_ROWS)
    if not titles or any(map(_NO_VALUE.match, header)):
        raise InputError("of the files in dat, only those of fapt eval and fapt contours can be compared")
    rows = _rows(lines, header, words)
    return Cells(header, rows, delimiter=" ", quantity=titles[0], stated=stated, is_ours=True)
