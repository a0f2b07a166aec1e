r"""A LaTeX tabular, or rows cut out of one. Each becomes a line of tab-separated cells, where the row starts.

    \begin{tabular}{rr}
    $L$ & ${\cal A}_1$ \\ \hline
    $-1.5$ & $6.205 \times 10^{-1}$ \\
    \end{tabular}
"""

import re
from collections.abc import Sequence

from precision_fapt.crosscheck.tables import delimited, printed
from precision_fapt.crosscheck.tables.cells import Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File

_BEGIN = re.compile(
    r"\\begin\{(?:tabular[x*]?|longtable|array|tblr)\}(?:\[\w*\])?(?:\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})+"
)
_END = re.compile(r"\\end\{(?:tabular[x*]?|longtable|array|tblr)\}")
#: A row outside any tabular ends as rows do, or starts with two numbers.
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
    for pattern, replacement in _IN_A_CELL:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.split())


def _blanked(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _body(text: str) -> str:
    lines = []
    for row in re.split(
        r"\\\\\*?(?:\[[^\]]*\])?|\\tabularnewline", _RULES.sub(_blanked, _COMMENT.sub("", text))
    ):
        lead = row[: len(row) - len(row.lstrip())].count("\n")
        cells = "\t".join(map(_cell, re.split(r"(?<!\\)&", row)))
        lines.append("\n" * lead + cells + "\n" * (row.count("\n") - lead))
    # Two rows on one line move the later ones down.
    return "".join(line if line.startswith("\n") or not line.strip() else "\n" + line for line in lines)


def _commented(outside: str) -> str:
    return "\n".join(f"% {line}" if line.strip() else "" for line in outside.split("\n"))


def _without_markup(before: str, tabulars: Sequence[str]) -> str:
    """The rows of every tabular, each given from its start on; all else becomes a comment."""
    pieces = []
    for tabular in tabulars:
        inside, *outside = _END.split(tabular, 1)
        pieces += [_body(inside), *map(_commented, outside)]
    lines = "".join(piece if piece.startswith("\n") or not piece else "\n" + piece for piece in pieces)
    return _commented(before) + lines if before else lines.removeprefix("\n")


def read(file: File, hints: Hints) -> Cells | None:
    before, *tabulars = _BEGIN.split(text := file.text)
    if not tabulars:
        if "&" not in text or not _BARE_ROW.search(text) or not (first := _FIRST_ROW.search(text)):
            return None
        start = max(first.start() - 1, 0)
        before, rows = text[:start], text[start:]
        # Without a single \\, each line is a row.
        tabulars = [rows if "\\\\" in rows else _COMMENT.sub("", rows).replace("\n", "\\\\\n")]
    lines = File(_without_markup(before, tabulars).encode())
    return printed.read(lines, hints) or delimited.read(lines, hints)
