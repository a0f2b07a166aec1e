"""Where does FOPT stop converging?"""

from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt import fopt, minkowski
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import Number, spell
from precision_fapt.numerics.value import log10, upper_bound
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.studies import Study
from precision_fapt.output.tables import Table
from precision_fapt.physics.analytic.fopt import columns, radius
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.running import Running
from precision_fapt.suite.summaries import counted

from . import inputs

_TERMS = 400
_DIGITS = 40
_SHOWN_TERMS = 100
#: The rounding of a measured boundary in the table.
_PRINTED = 5e-4


class Boundary(NamedTuple):
    """The least L at which a column converges."""

    measured: float
    #: How far the measurement moves when only half the terms are used.
    uncertainty: float
    predicted: float


def boundary(nu: Fraction, running: Running, engine: str = "flint") -> Boundary:
    """Measured from the growth of the coefficients; predicted from where the circle meets a singularity.

    A conjugate pair of singularities makes the coefficients oscillate, so the ratio test is taken on
    their Hankel determinants (Mercer and Roberts), and extrapolated in 1/k.
    """
    with working(engine, 128) as ar:
        (c,) = columns(ar, Power(nu), running, _TERMS + 2)

        def log_rate(k: int) -> Any:
            now, before = (abs(c[j + 1] * c[j - 1] - c[j] * c[j]) for j in (k, k - 2))
            return ar.log(now / before) / 4

        fine, rough = (
            running.log_of_scale(ar, ar.exp(log_rate(k // 2) - 2 * log_rate(k)))
            for k in (_TERMS, _TERMS // 2)
        )
        return Boundary(
            float(fine), abs(float(fine - rough)), float(running.log_of_scale(ar, radius(ar, running)))
        )


def right_digits(nu: Fraction, running: Running, L: Fraction, terms: int, engine: str = "flint") -> float:
    """Of a truncated column, against 𝔄."""
    place: dict[str, Any] = {
        "nu": nu,
        "nf": running.nf,
        "loops": running.loops,
        "dps": _DIGITS,
        "engine": engine,
    }
    exact = minkowski(L, **place)
    return min(log10(exact) - log10(mp.fsub(fopt(L, order=terms, **place), exact, exact=True)), _DIGITS)


def _answers(nf: int, found: dict[int, Boundary]) -> list[str]:
    """The boundaries, why they lie there, and how well the measurement confirms that."""
    each = ", ".join(f"{b.predicted:.3f} (loops = {n})" for n, b in found.items())
    at_one_loop = "At one loop the boundary is |L| = π. " if 1 in found else ""
    is_real = all(not z.imag for n in found for z in rough_beta(Running(nf, n)).singularities)
    bound = (
        "|a(L0 - iπ)|"
        if is_real
        else "the least |a(L - iπ)| among its singularities L, some of which are complex"
    )
    miss = max(abs(round(b.measured, 3) - b.predicted) for b in found.values())
    is_settled = all(abs(b.measured - b.predicted) <= b.uncertainty + _PRINTED for b in found.values())
    too_few = (
        "" if is_settled else " That is more than its uncertainty, so these terms are too few for this ν."
    )
    return [
        f"The column converges for L above {each}.",
        f"{at_one_loop}At every loop order the boundary is where the real coupling is as large as {bound}. "
        f"The measurement from {_TERMS} terms meets that to {upper_bound(mp.mpf(miss))}.{too_few}",
    ]


def fopt_study(nu: Number = inputs.NU, nf: int = 3, loops: Any = inputs.LOOPS) -> Study:
    """The L below which the FOPT column of a^ν diverges, for each loop order.

    >>> fopt_study(loops=1).tables["boundary"].records()[0]["measured L"]
    '3.142'
    """
    exact, flavours = inputs.power(nu), inputs.flavours(nf)
    found = {n: boundary(exact, Running(flavours, n)) for n in inputs.loop_orders(loops)}
    points = [Fraction(k, 4) for k in range(8, 25)]
    curves = [
        Curve(
            counted(n, "loop"),
            points,
            [right_digits(exact, Running(flavours, n), L, _SHOWN_TERMS) for L in points],
        )
        for n in found
    ]
    heights = [min(y for curve in curves for y in curve.y), max(y for curve in curves for y in curve.y)]
    curves += [Curve("", [b.measured] * 2, heights, style=k) for k, b in enumerate(found.values())]
    rows = [
        [str(n), f"{b.measured:.3f}", f"{b.uncertainty + _PRINTED:.1e}", f"{b.predicted:.6f}"]
        for n, b in found.items()
    ]
    return Study(
        "fopt",
        "Where does FOPT stop converging?",
        {"nu": spell(exact), "nf": str(flavours), "terms": str(_TERMS)},
        _answers(flavours, found),
        {"boundary": Table(["loops", "measured L", "uncertainty", "predicted L"], rows)},
        [
            Plot(
                "$L$",
                f"right digits after {_SHOWN_TERMS} terms",
                curves,
                {"title": "vertical lines: the measured boundaries of convergence"},
            )
        ],
    )
