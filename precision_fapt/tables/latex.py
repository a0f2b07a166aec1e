r"""A LaTeX tabular. It becomes lines of tab-separated cells, each on the line where its row starts.

    \begin{tabular}{rr}
    $L$ & ${\cal A}_1$ \\ \hline
    $-1.5$ & $6.205 \times 10^{-1}$ \\
    \end{tabular}
"""

import re

from precision_fapt.tables import delimited, printed
from precision_fapt.tables.cells import Cells, Hints
from precision_fapt.tables.decoding import File

_BEGIN = re.compile(
    r"\\begin\{(?:tabular[x*]?|longtable|array|tblr)\}(?:\[\w*\])?(?:\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})+"
)
_END = re.compile(r"\\end\{(?:tabular[x*]?|longtable|array|tblr)\}")
_RULES = re.compile(
    r"\\(?:hline|\w*rule|cline|addlinespace|end\w*(?:head|foot)|noalign)\b(?:\([lr]*\))?(?:\[[^\]]*\])?(?:\{[^{}]*\})?"
)
_IN_A_CELL = (
    (
        r"\\multicolumn\{1\}\{[^{}]*\}|\\[hv]?phantom\{[^{}]*\}|\\(?:num|ensuremath|textbf|mathbf|text|mathrm)\b|\\[()]",
        "",
    ),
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
    for row in re.split(r"\\\\\*?(?:\[[^\]]*\])?|\\tabularnewline", _RULES.sub(_blanked, text)):
        row = re.sub(r"(?<!\\)%.*", "", row)
        lead = row[: len(row) - len(row.lstrip())].count("\n")
        cells = "\t".join(map(_cell, re.split(r"(?<!\\)&", row)))
        lines.append("\n" * lead + cells + "\n" * (row.count("\n") - lead))
    # Two rows on one line move the later ones down.
    return "".join(line if line.startswith("\n") or not line.strip() else "\n" + line for line in lines)


def _without_markup(text: str) -> str:
    """The rows of every tabular; all else becomes a comment."""
    parts = _BEGIN.split(text)

    def commented(outside: str) -> str:
        return "\n".join(f"% {line}" if line.strip() else "" for line in outside.split("\n"))

    pieces = [commented(parts[0])]
    for part in parts[1:]:
        inside, *outside = _END.split(part, 1)
        pieces += [_body(inside), *map(commented, outside)]
    return "".join(
        piece if piece.startswith("\n") or not (k and piece) else "\n" + piece
        for k, piece in enumerate(pieces)
    )


def read(file: File, hints: Hints) -> Cells | None:
    if not _BEGIN.search(file.text):
        return None
    rows = File(_without_markup(file.text).encode())
    return printed.read(rows, hints) or delimited.read(rows, hints)
