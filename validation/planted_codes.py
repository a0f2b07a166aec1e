"""Seeded tables of images and sums with known faults, by which the diagnosis of a FAPT code is measured.

Their values come from flint and our true routes, and so share nothing with the doubles that steer the search.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.crosscheck.diagnosis.ladder import Explanation, diagnose
from precision_fapt.crosscheck.diagnosis.wording import ms_bar_coefficients
from precision_fapt.crosscheck.grading.claims import Claim, Question, Setting
from precision_fapt.crosscheck.grading.conversions import read_conversion
from precision_fapt.crosscheck.grading.files import read_cells
from precision_fapt.crosscheck.grading.grades import Grading, Standard, grade_claims
from precision_fapt.crosscheck.grading.reading import claims_of
from precision_fapt.errors import InputError
from precision_fapt.quantities.request import exact_options

Options = dict[str, Any]
#: A planted fault moves at least this many rows by this many units of their last digit.
_VISIBLE_ROWS = 3
_VISIBLE_BY = 30


class Fault(NamedTuple):
    """The id under which it must be named, and the options or the ``--holds`` that state it."""

    id: str
    options: Mapping[str, Any] = {}
    holds: tuple[str, ...] = ()


class CodeTable(NamedTuple):
    """A table as it is described, and what it really differs by."""

    quantity: str
    options: Options
    text: str
    digits: int
    faults: list[Fault]

    def graded(self, engine: str = "flint", dps: int = 1) -> Grading:
        question = Question(self.quantity, exact_options(self.options))
        return grade_claims(
            claims_of(read_cells(self.text.encode()), question), Fraction("1e-13"), dps, engine
        )

    def diagnosed(self) -> Explanation:
        return diagnose(self.graded())


def _described(draw: Random) -> tuple[str, Options]:
    quantity = draw.choice(["euclidean", "euclidean", "minkowski", "minkowski", "sum", "sum"])
    options: Options = {"loops": draw.randint(1, 3), "nf": draw.randint(3, 5)}
    options["nu"] = draw.choice(["1", "2", "1.25", "1.5", "0.5", "24/23", "24/25", "2.5"])
    if quantity == "sum":
        options |= {
            "space": draw.choice(["euclidean", "minkowski"]),
            "nu": draw.choice(["0", "0", "1", "24/23"]),
        }
        options |= {"order": draw.randint(2, 5)} if draw.random() < 0.3 else {}
    if options["loops"] > 1 and options["nu"] != "0" and draw.random() < 0.25:
        options["nu1"] = "1.86"
    if quantity == "minkowski" and options["loops"] < 3 and draw.random() < 0.3:
        options["nf"] = "global"
    return quantity, options


def _beta_fault(draw: Random, nf: int, loops: int) -> Fault:
    beta: list[object] = list(ms_bar_coefficients(nf, loops))
    k = draw.randrange(len(beta))
    factor = draw.choice([1, 0.5, 2, draw.uniform(0.4, 1.9)])
    beta[k] = f"{factor * float(ms_bar_coefficients(nf, loops)[k]):.{2 if factor == 1 else 9}g}"
    return Fault("beta", {"beta": beta})


def _faults(draw: Random, quantity: str, options: Options) -> Iterator[list[Fault]]:
    """The faults that suit a table, in groups of those that exclude each other."""
    loops, nf, nu = options["loops"], options["nf"], Fraction(options["nu"])
    of_coupling = (
        [Fault("loops", {"loops": draw.choice(sorted({1, 2, 3} - {loops}))})] if nf != "global" else []
    )
    if loops > 1 and nf != "global":
        of_coupling += [_beta_fault(draw, nf, loops), _beta_fault(draw, nf, loops)]
        of_coupling.append(Fault("solution", {"solution": draw.choice(["expanded", "iterative", "pade"])}))
    yield of_coupling
    shift = Fault("shift", holds=(f"L=L{draw.choice([-1, 1]) * draw.uniform(0.05, 1.5):+.2f}",))
    yield [shift, Fault("lambert", holds=("L=L_W",))]
    yield (
        [Fault("nu", {"nu": f"{float(nu) + draw.choice([-1, 1]) * draw.uniform(0.01, 0.3):.3f}"})]
        if nu
        else []
    )
    yield [Fault("nu1", {"nu1": 0})] if "nu1" in options else []
    yield [Fault("normalisation", {"norm": "alpha_s/pi"})]
    upper = draw.choice([50, 100, 200, 300, 500, 1000, 10_000])
    ends = [f"upper-end={upper}", f"upper-end=L+{upper}", f"lower-end={-draw.randint(10, 22)}"]
    ends += [f"t-end={draw.choice([15, 20, 30, 40])}"] * 2 if quantity == "sum" else []
    yield [Fault("cut-off", holds=(end,)) for end in ends]
    yield [Fault("phase", holds=(draw.choice(["phase=arctan", "rho-phase=arctan"]),))]
    if nf == "global":
        yield [Fault("threshold-term", holds=(f"without={quark}-term",)) for quark in ("charm", "bottom")]
    if quantity == "sum":
        model = f"higgs:{draw.uniform(2, 3):.2f},{draw.choice([-0.52, round(draw.uniform(-0.6, -0.4), 2)])}"
        yield [Fault("model", {"model": model})]
        yield [Fault("d0", {"d0": draw.choice([0, 0, 2])})]
        yield [Fault("d1", {"d1": draw.choice(["17/3", "1.64", "0.5"])})]
        yield [Fault("order", {"order": draw.randint(1, 6)})]


def values(quantity: str, options: Options, faults: list[Fault], points: list[Fraction]) -> list[float]:
    """What a code with these faults gives at each L."""
    for fault in faults:
        options = {**options, **fault.options}
    holds = tuple(read_conversion(text) for fault in faults for text in fault.holds)
    setting = Setting(Question(quantity, exact_options(options), holds), {"L": points[0]}, "L")
    standard = Standard(Fraction(0), 16, "flint")
    with mp.workdps(20):
        return [float(standard.reference(Claim(0, setting, L, "", None))) for L in points]


def _points(draw: Random, rows: int) -> list[Fraction]:
    lowest, highest = -draw.uniform(3, 8), draw.uniform(8, 16)
    count = rows or draw.randint(12, 20)
    return [Fraction(f"{lowest + (highest - lowest) * k / (count - 1):.1f}") for k in range(count)]


def _text(points: list[Fraction], numbers: list[float], digits: int) -> str:
    # As fractions, the points are exact.
    rows = (f"{L},{value:.{digits - 1}e}" for L, value in zip(points, numbers, strict=True))
    return "\n".join(["L,value", *rows])


def _is_visible(theirs: list[float], without: list[float], digits: int) -> bool:
    units = (10.0 ** (math.floor(math.log10(abs(x) or 1)) + 1 - digits) for x in theirs)
    moved = (abs(x - y) > _VISIBLE_BY * unit for x, y, unit in zip(theirs, without, units, strict=True))
    return sum(moved) >= _VISIBLE_ROWS


def with_faults(seed: int, digits: int, rows: int = 0) -> CodeTable:
    """A table with one fault, or for an odd seed two. Each shows in the table's digits."""
    draw = Random(f"faults {seed} {digits}")
    while True:
        quantity, options = _described(draw)
        points = _points(draw, rows)
        groups = [group for group in _faults(draw, quantity, options) if group]
        faults = [draw.choice(group) for group in draw.sample(groups, 1 + seed % 2)]
        # Some faults have no meaning for this table.
        with suppress(InputError):
            theirs = values(quantity, options, faults, points)
            rests = ([other for other in faults if other is not fault] for fault in faults)
            if all(_is_visible(theirs, values(quantity, options, rest, points), digits) for rest in rests):
                return CodeTable(quantity, options, _text(points, theirs, digits), digits, faults)


def _unknown_error(draw: Random) -> Callable[[float], float]:
    """A relative error of size about one, as a function of L."""
    phase, rate, centre = draw.uniform(0, 6), draw.uniform(0.1, 0.6), draw.uniform(-4, 10)
    shapes: list[Callable[[float], float]] = [
        lambda L: math.sin(phase + rate * L),
        lambda L: math.cos(phase) + math.sin(phase) * (L - centre) ** 2 / 100,
        lambda L: 1 / (1 + (rate * (L - centre)) ** 2),
        lambda L: 1.0,
        lambda L: draw.gauss(0, 1),
    ]
    return draw.choice(shapes)


def without_faults(seed: int, digits: int = 0, rows: int = 0) -> CodeTable:
    """A table with a smooth or a scattered error of no known kind, from 100 units of its last digit up to a percent."""
    draw = Random(f"errors {seed}")
    quantity, options = _described(draw)
    points = _points(draw, rows)
    digits = digits or draw.randint(5, 13)
    size = draw.choice([-1, 1]) * 10 ** draw.uniform(max(3 - digits, -8), -2)
    error = _unknown_error(draw)
    right = values(quantity, options, [], points)
    theirs = [value * (1 + size * error(float(L))) for L, value in zip(points, right, strict=True)]
    return CodeTable(quantity, options, _text(points, theirs, digits), digits, [])
