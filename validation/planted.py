"""Seeded tables of α_s with known causes, or with errors of no known kind, by which the diagnosis is measured."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt import alpha_s
from precision_fapt.crosscheck.diagnosis.ladder import Explanation, diagnose
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.files import read_cells
from precision_fapt.crosscheck.grading.grades import Grading, grade_claims
from precision_fapt.crosscheck.grading.reading import claims_of
from precision_fapt.quantities.request import exact_options

Scheme = dict[str, Any]
#: A planted cause moves at least this many rows by this many units of their last digit.
_VISIBLE_ROWS, _VISIBLE_BY = 3, 10


class Table(NamedTuple):
    """As it is described, and the ids of what it really differs by."""

    scheme: Scheme
    text: str
    causes: list[str]

    def graded(self, engine: str = "flint", dps: int = 1) -> Grading:
        claims = claims_of(read_cells(self.text.encode()), Question("alpha-s", exact_options(self.scheme)))
        return grade_claims(claims, Fraction("1e-13"), dps, engine)

    def diagnosed(self) -> Explanation:
        return diagnose(self.graded())


def _described(draw: random.Random, rows: int) -> tuple[Scheme, list[str], int]:
    masses = [f"{draw.uniform(1.25, 1.7):.2f}", f"{draw.uniform(4.1, 5):.2f}", str(draw.randint(162, 176))]
    scheme = {"loops": draw.choice([2, 3, 3, 3, 4]), "alpha_s_mz": f"{draw.uniform(0.113, 0.12):.3f}"}
    scheme |= {"masses": masses if draw.random() < 0.6 else [*masses[:2], "inf"]}
    low, high, count = draw.uniform(1, 1.3), 10 ** draw.uniform(3, 5), rows or draw.randint(20, 40)
    scales = [f"{low * (high / low) ** ((k / (count - 1)) ** 1.5):.4g}" for k in range(count)]
    return scheme | {"matching": draw.choice(["pole", "pole", "msbar"])}, scales, draw.randint(5, 15)


def _values(scheme: Scheme, scales: list[str]) -> list[float]:
    return [float(value) for value in alpha_s(scales, dps=16, engine="flint", **scheme)]


def _text(scales: list[str], values: list[float], digits: int) -> str:
    # Without a decimal point the scales are exact.
    rows = (f"{Fraction(Q)},{value:.{digits - 1}e}" for Q, value in zip(scales, values, strict=True))
    return "\n".join(["Q,value", *rows])


def _changes(draw: random.Random, scheme: Scheme) -> list[tuple[str, Callable[[Scheme], Scheme]]]:
    """One for each subject."""

    def entry(name: str, k: int, value: str) -> Callable[[Scheme], Scheme]:
        return lambda old: old | {name: [value if j == k else x for j, x in enumerate(old.get(name, "111"))]}

    def option(**changes: Any) -> Callable[[Scheme], Scheme]:
        return lambda old: old | changes

    def mass(k: int) -> tuple[str, Callable[[Scheme], Scheme]]:
        if scheme["masses"][k] == "inf":
            return "threshold-on", entry("masses", k, str(draw.randint(162, 176)))
        if k == 2 and draw.random() < 0.7:
            return "thresholds", entry("masses", k, "inf")
        factor = 1 + draw.choice([-1, 1]) * draw.uniform(0.02, 0.12)
        return "quark-mass", entry("masses", k, f"{float(scheme['masses'][k]) * factor:.3g}")

    # The mass and the ratio of one quark show only through one number, and so cannot both be told.
    moved = draw.randrange(2 if scheme["masses"][2] == "inf" else 3)
    unmoved = [k for k in range(3) if k != moved]
    ratio = (
        draw.uniform(0.7, 0.85) if moved and draw.random() < 0.3 else draw.uniform(1.2, 2.5 if moved else 2)
    )
    given, loops = scheme["alpha_s_mz"], scheme["loops"]
    anchors = [
        (
            "alpha-s",
            option(alpha_s_mz=f"{float(given) + draw.choice([-1, 1]) * draw.randint(1, 20) / 1e4:.4f}"),
        ),
        ("anchor-scale", option(alpha_s_mz=None, alpha_s=given, Q_from=draw.choice(["91.2", "91.19", "91"]))),
    ]
    others = [
        ("loops", option(loops=draw.choice([loops - 1, loops + 1]))),
        ("solution", option(solution=draw.choice(["expanded", "anchored"] if loops < 4 else ["expanded"]))),
        (
            "matching",
            option(matching=draw.choice(sorted({"pole", "msbar", "continuous"} - {scheme["matching"]}))),
        ),
    ]
    return [
        *map(mass, unmoved),
        ("threshold-ratio", entry("threshold_ratios", moved, f"{ratio:.1f}")),
        ("downward", option(downward="inverse")),
        draw.choice(anchors),
        draw.choice(others if loops > 2 else others[:2]),
    ]


def with_causes(seed: int, rows: int = 0) -> Table:
    """One to three, each of which shows in the table's digits."""
    draw = random.Random(f"causes {seed}")
    while True:
        scheme, scales, digits = _described(draw, rows)
        chosen = draw.sample(_changes(draw, scheme), 1 + seed % 3)

        def values(left_out: object = None) -> list[float]:
            theirs = scheme  # noqa: B023
            for _, change in chosen:  # noqa: B023
                theirs = theirs if change is left_out else change(theirs)
            return _values(theirs, scales)  # noqa: B023

        theirs, least = values(), _VISIBLE_BY * 10.0**-digits
        if all(
            sum(abs(x - y) > least for x, y in zip(theirs, values(change), strict=True)) >= _VISIBLE_ROWS
            for _, change in chosen
        ):
            return Table(scheme, _text(scales, theirs, digits), [id for id, _ in chosen])


def _unknown_error(draw: random.Random, x: list[float], values: list[float]) -> list[float]:
    """Of size about one, at x from 0 to 1 along ln Q."""
    phase, rate, power = draw.uniform(0, 6), draw.uniform(1, 12), draw.uniform(2.5, 6)
    centre, width, (a, b, c) = draw.random(), draw.uniform(0.05, 0.3), (draw.gauss(0, 1) for _ in range(3))
    shapes = (
        [math.sin(phase + rate * t) for t in x],
        [a + b * t + c * t * t for t in x],
        [math.exp(-(((t - centre) / width) ** 2)) for t in x],
        # As from a wrong coefficient of the β function, or from too few steps of an integrator.
        [(value**power - 0.118**power) / values[0] ** power for value in values],
        [1.0] * len(x),
        [draw.gauss(0, 1) for _ in x],
        [draw.gauss(0, 1) * value / values[0] + a for value in values],
    )
    return draw.choice(shapes)


def without_causes(seed: int) -> Table:
    """A smooth or a scattered error, from ten units of the last digit up to a percent."""
    draw = random.Random(f"errors {seed}")
    scheme, scales, digits = _described(draw, 0)
    values, logs = _values(scheme, scales), [math.log(float(Q)) for Q in scales]
    errors = _unknown_error(draw, [(log - logs[0]) / (logs[-1] - logs[0]) for log in logs], values)
    size = draw.choice([-1, 1]) * 10 ** draw.uniform(max(1.5 - digits, -9), -2)
    return Table(
        scheme, _text(scales, [v * (1 + size * e) for v, e in zip(values, errors, strict=True)], digits), []
    )
