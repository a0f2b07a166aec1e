"""A LaTeX tabular as lines of tab-separated cells, each on the line where its row starts."""

import re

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


def without_latex(text: str) -> str:
    """The rows of every tabular; all else becomes a comment. Text without a tabular is left as it is."""
    parts = _BEGIN.split(text)
    if len(parts) == 1:
        return text

    def commented(outside: str) -> str:
        return "\n".join(f"% {line}" if line.strip() else "" for line in outside.split("\n"))

    pieces = [commented(parts[0])]
    for part in parts[1:]:
        inside, *outside = _END.split(part, 1)
        pieces += [_body(inside), *map(commented, outside)]
    return "".join(
        piece if piece.startswith("\n") or not k else "\n" * bool(piece) + piece
        for k, piece in enumerate(pieces)
    )
