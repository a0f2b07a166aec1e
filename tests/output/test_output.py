import csv
from pathlib import Path

import pytest

from precision_fapt import InputError
from precision_fapt.output.files import replace_files
from precision_fapt.output.tables import Table, render

DIGITS = "-0.123456789012345678901234567890"


@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex"])
def test_digits_are_not_parsed(form):
    assert DIGITS in render(Table(["value"], [[DIGITS]]), form)


def test_text_stays_text():
    table = Table(["a_b"], [["=cmd|x"], ["<b>\\input{x}%"]], above=["one\n\\two"])
    assert list(csv.reader(render(table, "csv").splitlines()))[1] == ["'=cmd|x"]
    assert "=cmd\\|x" in render(table, "markdown") and "<b>" not in render(table, "markdown")
    assert "\\input" not in render(table, "latex") and "% one \\two\n" in render(table, "latex")


@pytest.mark.parametrize(
    ("failure", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), InputError)]
)
def test_an_interrupted_write_leaves_the_old_files_whole(tmp_path, monkeypatch, failure, seen):
    files = [tmp_path / "report.md", tmp_path / "results.json"]
    replace_files(dict.fromkeys(files, "old"))
    calls = []

    def fail_on_the_second(descriptor):
        calls.append(descriptor)
        if len(calls) == 2:
            raise failure

    monkeypatch.setattr("os.fsync", fail_on_the_second)
    with pytest.raises(seen):
        replace_files(dict.fromkeys(files, "new"))
    assert {path: Path.read_text(path) for path in tmp_path.iterdir()} == dict.fromkeys(files, "old")
