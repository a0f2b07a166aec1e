"""A user's script against the library's types."""

import os
from pathlib import Path

from mypy import api

import precision_fapt
from precision_fapt.quantities.options.parameters import OPTIONS, OptionKeywords

SOUND = """
import precision_fapt as fapt

value = fapt.euclidean(2, nu="24/23", nf=5, loops=2, solution="expanded")
plain: float = float(2 * value - 1) + float(fapt.evaluate("adler", Q=2, order=3).error)
widths = fapt.higgs_width(125, mass=["4.10", "4.18"], alpha_s_mz="0.118", loops=4)[1]
lower, upper = fapt.inna_range("vector", 4, nf=4)
is_small: bool = fapt.scan("rho", L="0:1:3", nu=[1, 2])[0].value < upper
"""
SLIPS = [
    "fapt.euclidean(2, lops=2)",
    'fapt.higgs_width([125], alpha_s_mZ="0.118")',
    'fapt.evaluate("rho", L=1, nuu=2)',
    "text: str = fapt.minkowski(2)",
]


def test_every_option_is_typed():
    assert set(OptionKeywords.__annotations__) == set(OPTIONS)


def test_mypy_passes_a_sound_script_and_finds_each_slip(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if "site-packages" not in precision_fapt.__file__:
        monkeypatch.setenv("MYPYPATH", os.fspath(Path(precision_fapt.__file__).parents[1]))
    Path("sound.py").write_text(SOUND)
    Path("slips.py").write_text("\n".join(["import precision_fapt as fapt", *SLIPS]))
    report, _, status = api.run(["--follow-imports=silent", "sound.py", "slips.py"])
    places = {line.split(": ")[0] for line in report.splitlines() if ": error:" in line}
    assert (status, places) == (1, {f"slips.py:{k}" for k in range(2, 2 + len(SLIPS))})
