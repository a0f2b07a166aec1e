"""The time and the memory of a user's suite, by the clock and on two cores."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from precision_fapt import PrecisionError, scan
from precision_fapt.output.tables import Table

from . import one_scan

_CHECKS = (50, 500)
_JOBS = 2
#: It prints the peak megabytes of the command, and the peak of its largest worker in the unit of getrusage.
_RUN = f"""
import resource, sys
from {one_scan.__name__} import megabytes
from precision_fapt.cli import main
status = main(sys.argv[1:])
print(megabytes(), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


def _write_suite(folder: Path, count: int) -> None:
    """Each table has 200 rows of the two-loop 𝒜_ν in doubles, with a ν and points of its own."""
    entries = []
    for k in range(count):
        nu = f"{1 + k / count:.4f}"
        grid = f"{-10 + k / 1000:.3f}:{9.9 + k / 1000:.3f}:200"
        results = scan("euclidean", L=grid, nu=nu, nf=5, loops=2, dps=17, engine="flint")
        rows = (f"{result.inputs['L']} {float(result.value)!r}\n" for result in results)
        (folder / f"{k}.dat").write_text("L value\n" + "".join(rows))
        options = f"options = {{ nu = {nu}, nf = 5, loops = 2 }}"
        entries.append(f'[[check]]\nid = "{k}"\ntable = "{k}.dat"\nquantity = "euclidean"\n{options}\n')
    (folder / "suite.toml").write_text("".join(entries))


def _measured(count: int) -> tuple[float, float]:
    """The seconds, and a bound of the megabytes of all processes together."""
    with tempfile.TemporaryDirectory() as folder:
        _write_suite(Path(folder), count)
        arguments = ["validate", "--suite", "suite.toml", "--engine", "flint", "--jobs", str(_JOBS)]
        start = time.perf_counter()
        run = subprocess.run([sys.executable, "-c", _RUN, *arguments], cwd=folder, capture_output=True)
        seconds = time.perf_counter() - start
    if run.returncode:
        raise PrecisionError("the suite did not pass")
    own, worker = map(float, run.stdout.split()[-2:])
    return seconds, own + _JOBS * worker / (1e3 if sys.platform == "linux" else 1e6)


def suites() -> Table:
    """`fapt validate --suite` with flint on two cores. The target for 50 checks is a minute and 400 MB."""
    measured = [_measured(count) for count in _CHECKS]
    rows = [
        [str(count), f"{seconds:.3g} s", f"{seconds / measured[0][0]:.3g}×", f"{megabytes:.0f} MB"]
        for count, (seconds, megabytes) in zip(_CHECKS, measured, strict=True)
    ]
    return Table(["checks of 200 two-loop rows", "time", "ratio", "memory of all processes"], rows)
