r"""A LaTeX tabular, or rows cut out of one. Each row becomes tab-separated cells, on the line where it starts.

    \begin{tabular}{rr}
    $L$ & ${\cal A}_1$ \\ \hline
    $-1.5$ & $6.205 \times 10^{-1}$ \\
    \end{tabular}
"""

import re
from collections.abc import Sequence

from precision_fapt.crosscheck.tables import delimited, printed
from precision_fapt.crosscheck.tables.cells import Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File, line_breaks_of

_BEGIN = re.compile(
    r"\\begin\{(?:tabular[x*]?|longtable|array|tblr)\}(?:\[\w*\])?(?:\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})+"
)
_END = re.compile(r"\\end\{(?:tabular[x*]?|longtable|array|tblr)\}")
#: A row outside any tabular: cells that end in \\, or that start with two numbers.
_BARE_ROW = re.compile(
    r"^(?![ \t]*[%#!])[^&\n]*(?<!\\)&[^\n]*?\\\\(?:\[\w*\]|\\\w+|[ \t])*+(?:%.*)?$"
    r"|^[ \t$]*+-?\.?\d[^\s&,;]*+ *& *+\$?-?\.?\d",
    re.MULTILINE,
)
_FIRST_ROW = re.compile(r"^(?![ \t]*[%#!])[^&\n]*(?<!\\)&", re.MULTILINE)
_COMMENT = re.compile(r"(?<!\\)%.*")
_RULES = re.compile(
    r"\\(?:hline|\w*rule|cline|addlinespace|end\w*(?:head|foot)|noalign)\b(?:\([lr]*\))?(?:\[[^\]]*\])?(?:\{[^{}]*\})?"
)
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]]*\])?|\\tabularnewline")
#: The markup in a cell, and what replaces it, in this order.
_IN_A_CELL = (
    (
        r"\\multicolumn\{1\}\{[^{}]*\}|\\[hv]?phantom\{[^{}]*\}|\\(?:num|ensuremath|textbf|mathbf|text|mathrm)\b|\\[()]",
        "",
    ),
    (r"\\(?:SI|qty)\{([^{}]*)\}", r"\1 "),
    (r"\\(?:si|unit|rm|textrm|mbox)\b|\\(?=[kMGT]?eV\b)", ""),
    (r"\\(?:times|cdot)", "×"),
    (r"\\pm", "±"),
    (r"\\infty", "inf"),
    (r"\\[td]?frac\{(-?\d+)\}\{(\d+)\}", r"\1/\2"),
    (r"(?<=\d)\\[,;! ](?=\d)|\\(?:l?dots)|[${}]", ""),
    (r"\\[,;:! ]|~", " "),
    (r"\\([_%&#])", r"\1"),
    (r"^\s*-{2,3}(?=\d)", "-"),
    (r"^\s*(-?)10\^", r"\g<1>1×10^"),
)


def _cell(text: str) -> str:
    """A cell as plain text."""
    for pattern, replacement in _IN_A_CELL:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.split())


def _rows_as_lines(body: str) -> str:
    """The inside of a tabular as lines of tab-separated cells."""
    body = _RULES.sub(line_breaks_of, _COMMENT.sub("", body))
    lines = []
    for row in _ROW_END.split(body):
        breaks_before = row.count("\n", 0, len(row) - len(row.lstrip()))
        breaks_after = row.count("\n") - breaks_before
        cells = "\t".join(map(_cell, re.split(r"(?<!\\)&", row)))
        lines.append("\n" * breaks_before + cells + "\n" * breaks_after)
    # Two rows on one line move the later ones down.
    return "".join(line if line.startswith("\n") or not line.strip() else "\n" + line for line in lines)


def _commented(outside: str) -> str:
    """Text outside a tabular as lines of comments."""
    return "\n".join(f"% {line}" if line.strip() else "" for line in outside.split("\n"))


def _without_markup(before: str, tabulars: Sequence[str]) -> str:
    """The rows of every tabular, with all else as comments. Each of the ``tabulars`` runs up to the next one."""
    pieces = []
    for tabular in tabulars:
        inside, *outside = _END.split(tabular, 1)
        pieces += [_rows_as_lines(inside), *map(_commented, outside)]
    lines = "".join(piece if piece.startswith("\n") or not piece else "\n" + piece for piece in pieces)
    return _commented(before) + lines if before else lines.removeprefix("\n")


def _bare_rows(text: str) -> tuple[str, str] | None:
    """The text before the rows that were cut out of a tabular, and those rows; None if there are none."""
    first = _FIRST_ROW.search(text) if "&" in text and _BARE_ROW.search(text) else None
    if first is None:
        return None
    # The line break before the first row goes with the rows.
    start = max(first.start() - 1, 0)
    rows = text[start:]
    if "\\\\" not in rows:
        # Without a single \\, each line is a row.
        rows = _COMMENT.sub("", rows).replace("\n", "\\\\\n")
    return text[:start], rows


def read(file: File, hints: Hints) -> Cells | None:
    before, *tabulars = _BEGIN.split(file.text)
    if not tabulars:
        bare = _bare_rows(file.text)
        if bare is None:
            return None
        before, *tabulars = bare
    lines = File(_without_markup(before, tabulars).encode())
    return printed.read(lines, hints) or delimited.read(lines, hints)
