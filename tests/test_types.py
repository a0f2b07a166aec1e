"""mypy on a user's script, on the record of a new quantity, and on a formula."""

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

#: What someone who adds a quantity imports, and a record that is right.
RECORD = """
from fractions import Fraction

from precision_fapt.quantities.formulas import images, proofs, running
from precision_fapt.quantities.formulas.record import Quantity, reads
from precision_fapt.quantities.options.functions import derivative_order, function, norm
from precision_fapt.quantities.options.reading import required
from precision_fapt.quantities.options.schemes import real_point, scheme

Quantity("q", "", reads(scheme, real_point, function), images.rho, proofs.rho, example="")
"""
WRONG_READERS = [
    'Quantity("q", "", reads(real_point, scheme, function), images.rho, example="")',
    'Quantity("q", "", reads(scheme, real_point), images.rho, example="")',
    'Quantity("q", "", reads(scheme, real_point, function, norm), images.rho, example="")',
    'Quantity("q", "", reads(scheme, real_point, norm, derivative_order), running.running_coupling, '
    'proofs.rho, example="")',
    'Quantity("q", "", reads(scheme, real_point), running.alpha_s, example="")',
    'Quantity("q", "", reads(required("ratio", Fraction), norm), running.lambda_from_r, example="")',
]
#: A formula that is right, over an engine's numbers.
FORMULA = """
from fractions import Fraction

from precision_fapt.numerics.arithmetic import Arithmetic, Real

ar: Arithmetic
z = ar.complex(ar.real(2), -ar.pi)
rho: Real = ar.exp(ar.real(Fraction(3, 2)) * ar.log(1 / z)).imag / ar.pi
weights = 1 / (1 + ar.vector([z, z]) * rho)
"""
WRONG_NUMBERS = [
    'ar.exp("two")',
    "ar.exp(z).no_such_method()",
    "rho * Fraction(1, 3)",
    "x: Real = ar.log(z)",
    "z < rho",
    'weights * "two"',
]
#: For each file, a start that is sound and the lines after it, each of which is one slip.
SCRIPTS = {
    "user.py": (SOUND, SLIPS),
    "record.py": (RECORD, WRONG_READERS),
    "formula.py": (FORMULA, WRONG_NUMBERS),
}


def test_mypy_passes_what_is_sound_and_finds_each_slip(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if "site-packages" not in precision_fapt.__file__:
        monkeypatch.setenv("MYPYPATH", os.fspath(Path(precision_fapt.__file__).parents[1]))
    expected = set()
    for name, (sound, slips) in SCRIPTS.items():
        Path(name).write_text(sound + "\n".join(slips))
        expected |= {f"{name}:{line}" for line, _ in enumerate(slips, sound.count("\n") + 1)}
    report, _, status = api.run(["--follow-imports=silent", *SCRIPTS])
    places = {line.split(": ")[0] for line in report.splitlines() if ": error:" in line}
    assert (status, places) == (1, expected)


def test_every_option_is_typed():
    assert set(OptionKeywords.__annotations__) == set(OPTIONS)
