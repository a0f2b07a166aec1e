"""This version against an earlier one, which is given as a git revision or as the Python that has it installed."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any

import precision_fapt
from precision_fapt import InputError
from precision_fapt.output.tables import Table

from . import one_scan
from .measurements import check_digits, verdict
from .workloads import ADLER, TODAY, WIDTH, Timing

_WORK: list[tuple[str, str, dict[str, Any], int]] = [
    ("global 𝒜_ν", "euclidean", {"Q": 2, "nu": "1.5", "nf": "global", **TODAY}, 2),
    ("Adler function", "adler", ADLER, 3),
    ("Adler function, flint", "adler", ADLER | {"engine": "flint"}, 3),
    ("Higgs width", "higgs-width", WIDTH, 3),
    ("two-loop 𝒜_ν, 200 values of ν", "euclidean", {"L": 1, "loops": 2, "nu": "0.5:3:200", "dps": 30}, 3),
    (
        "three-loop 𝒜_ν at L = -3000+3.1415i, n_f = 6, 15 digits",
        "euclidean",
        {"L": "-3000+3.1415i", "nf": 6, "loops": 3, "nu": "1.5", "dps": 15},
        5,
    ),
]
#: The two versions take turns this many times, and the best time of each counts.
_ROUNDS = 9
_SCRIPT = Path(one_scan.__file__).read_text(encoding="utf-8")


def _output(*command: str, **options: Any) -> bytes:
    try:
        run = subprocess.run(command, capture_output=True, **options)
    except OSError as failure:
        raise InputError(f"{command[0]} could not be run: {failure.strerror}") from None
    if run.returncode:
        lines = run.stderr.decode(errors="replace").strip().splitlines() or ["it gave no reason"]
        raise InputError(f"{command[0]} failed: {lines[-1]}")
    return run.stdout


def _timed(python: str, folder: Path, quantity: str, inputs: dict[str, Any]) -> Timing:
    """With -c, Python looks for the package in its folder first."""
    seconds, megabytes, parts = json.loads(
        _output(python, "-c", _SCRIPT, quantity, json.dumps(inputs), cwd=folder)
    )
    return Timing(seconds, megabytes, [Fraction(*part) for part in parts])


def _python_of(earlier: str, folder: Path) -> str:
    """A revision is unpacked into the folder, and runs on this Python."""
    if python := shutil.which(earlier):
        return os.fspath(Path(python).absolute())
    archive = _output("git", "archive", "--end-of-options", earlier, "precision_fapt")
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
    return sys.executable


def against_release(earlier: str) -> Table:
    """The speed-ups over an earlier version, whose digits must be the same. The targets are set against 0.2.0."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder, ours = Path(name), Path(precision_fapt.__file__).parents[1]
        versions = (_python_of(earlier, folder), folder), (sys.executable, ours)
        for work, quantity, inputs, target in _WORK:
            rounds = [[_timed(*version, quantity, inputs) for version in versions] for _ in range(_ROUNDS)]
            before, now = map(min, zip(*rounds, strict=True))
            check_digits(f"one of the versions, for the {work},", now.values, before.values, inputs["dps"])
            memory = f"{now.megabytes / before.megabytes - 1:+.0%}"
            rows.append([work, *verdict(before, now, target), memory])
    return Table(["work", "earlier", "now", "faster by", "target", "", "memory"], rows)
