"""What a study hands back, and its files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from precision_fapt.output.plots import Plot, draw
from precision_fapt.output.tables import Table, as_json, assignments, markdown_text, render

_INTRODUCTION = """\
At low energies the QCD coupling blows up, while the analytic couplings of arXiv:1004.4125 stay finite.
Formulas that are equal on paper then part ways in a computer, and schemes that agree at high energies stop agreeing.
Each study below asks one question about that region, answers it first, and then shows the measurements.

| term | meaning |
| --- | --- |
| L | ln(Q²/Λ²), or ln(s/Λ²); L = 0 is the scale Λ |
| a, ν | the coupling β0 α_s/π, which is 1/L at one loop, and its power |
| Landau point, L0 | the L at which a blows up; the Landau cut lies left of it |
| 𝒜_ν, 𝔄_ν | the analytic images of a^ν at spacelike and at timelike momenta (FAPT) |
| CIPT, Γ2 | a^ν averaged over a circle in the complex plane; Γ3 is the integral along the cut, -𝔄_ν |
| gap | what Γ2 + Γ3 lacks of zero, when the circle crosses the Landau cut |
| FOPT column | 𝔄_ν expanded in powers of the real coupling |
| Δ_N | 1 - (the series cut after order N)/(its resummed value) |
| digits kept, lost | the right digits of a result, and how many fewer they are than the working precision |"""


class Study(NamedTuple):
    """A question, the answers in words, and the measurements behind them."""

    id: str
    question: str
    inputs: dict[str, str]
    answers: list[str]
    tables: dict[str, Table]
    plots: list[Plot]
    #: A line that says what follows, and then lines of code to be pasted; or nothing.
    listing: Sequence[str] = ()


def _record(part: Study) -> dict[str, Any]:
    tables = {key: table.records() for key, table in part.tables.items()}
    return {"question": part.question, "inputs": part.inputs, "answers": part.answers, "tables": tables}


def _page(parts: Sequence[Study]) -> str:
    """The text of study.md."""
    blocks = ["# Precision studies at small L", _INTRODUCTION]
    for part in parts:
        blocks += [f"## {part.question}", markdown_text(assignments(part.inputs))]
        blocks.append("\n".join(f"- {markdown_text(line)}" for line in part.answers))
        if part.listing:
            caption, *code = part.listing
            blocks += [markdown_text(caption), "\n".join(["```", *code, "```"])]
        blocks.append(f"![{part.question}]({part.id}.svg)")
        for key, table in part.tables.items():
            if not table.rows:
                continue
            text = render(table, "markdown").strip()
            folded = f"<details><summary>{key}: {len(table.rows)} rows</summary>\n\n{text}\n\n</details>"
            blocks.append(folded if len(table.rows) > 12 else f"{key}:\n\n{text}")
    return "\n\n".join(blocks) + "\n"


def study_document(parts: Sequence[Study]) -> dict[str, Any]:
    """The content of study.json."""
    return {"schema": "precision-fapt/study/1", "studies": {part.id: _record(part) for part in parts}}


def study_files(parts: Sequence[Study], folder: Path) -> dict[Path, str | bytes]:
    """The page, the JSON, a plot for each study and a CSV file for each table."""
    files: dict[Path, str | bytes] = {
        folder / "study.json": as_json(study_document(parts)),
        folder / "study.md": _page(parts),
    }
    for part in parts:
        files[folder / f"{part.id}.svg"] = draw(part.plots)
        files |= {folder / f"{part.id}-{key}.csv": render(table, "csv") for key, table in part.tables.items()}
    return files
