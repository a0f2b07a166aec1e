"""What a study hands back, and its files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from precision_fapt.output.plots import Plot, draw
from precision_fapt.output.tables import Table, as_json, assignments, markdown_text, render


class Study(NamedTuple):
    """A question, the answers in words, and the measurements behind them."""

    id: str
    question: str
    inputs: dict[str, str]
    answers: list[str]
    tables: dict[str, Table]
    plots: list[Plot]


def _record(part: Study) -> dict[str, Any]:
    tables = {key: table.records() for key, table in part.tables.items()}
    return {"question": part.question, "inputs": part.inputs, "answers": part.answers, "tables": tables}


def _page(parts: Sequence[Study]) -> str:
    blocks = ["# Precision studies at small L"]
    for part in parts:
        blocks += [f"## {part.question}", markdown_text(assignments(part.inputs))]
        blocks += [
            "\n".join(f"- {markdown_text(line)}" for line in part.answers),
            f"![{part.question}]({part.id}.svg)",
        ]
        for key, table in part.tables.items():
            text = render(table, "markdown").strip()
            folded = f"<details><summary>{key}: {len(table.rows)} rows</summary>\n\n{text}\n\n</details>"
            blocks.append(folded if len(table.rows) > 12 else text)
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
