"""What several topics need."""

import csv
import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import cache, partial, reduce
from importlib.resources import files
from typing import Any

from mpmath import mp

from precision_fapt import InputError, Result, evaluate, landau_point
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.exact import Gaussian, gaussian, rational
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.analytic.own_function import OWN_GUARD
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.coefficients import BETA, Coefficient
from precision_fapt.physics.qcd.running import Running
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import KEEPS_ITS_ENGINE, Keywords

LOOPS = [1, 2, 3, 4, 5]
FLAVOURS = [3, 4, 5, 6]


def number(value: Any) -> Any:
    """An exact input as an mpf, or as an mpc if it is complex."""
    real, imag = gaussian(value)
    return mp.mpc(mp.mpf(real), mp.mpf(imag)) if imag else mp.mpf(real)


def changed(point: Keywords, **changes: Any) -> Keywords:
    """The point with some inputs replaced."""
    return point | changes


def finer(point: Keywords, extra: int) -> Keywords:
    """The same point with more digits, for a side that cancels."""
    return point | {"dps": point["dps"] + extra}


def run_of(point: Keywords) -> Keywords:
    """The digits and the engine alone."""
    return {"dps": point["dps"], "engine": point["engine"]}


def on_flint(point: Keywords) -> Keywords:
    """For costly work. With --full it stays on the engine of the run."""
    return point | {"engine": point["engine"] if KEEPS_ITS_ENGINE.get() else "flint"}


def unguarded(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """A caller's function that absorbs no small term, and so needs none of the thousand bits that guard against it."""

    def quick(x: Any) -> Any:
        with mp.workprec(mp.prec - OWN_GUARD + SPARE):
            return function(x)

    return quick


def rough(point: Keywords) -> Keywords:
    """Enough digits to judge a printed number."""
    return {"dps": 10, "engine": point["engine"]}


def arithmetic(point: Keywords, extra: int = 15) -> AbstractContextManager[Arithmetic]:
    """A fixed working precision, for a route whose error the comparison itself shows."""
    return working(point["engine"], 32 * int((point["dps"] + extra) * 3.33 / 32 + 1))


@cache
@unrecorded()
def beside_landau_point(nf: int, loops: int, offset: str) -> Fraction:
    """L_0 + offset as a short decimal; where the singularities are complex, from their real part."""
    try:
        edge = rational(landau_point(nf=nf, loops=loops, dps=40))
    except InputError:
        edge = Fraction(rough_beta(Running(nf, loops)).singularities[0].real)
    step = abs(Fraction(offset)) / 1000
    return round(edge / step) * step + Fraction(offset)


def placed(point: Keywords) -> Keywords:
    """A point whose L may be given as ``"L0+1e-6"``."""
    L = str(point["L"])
    return (
        point | {"L": beside_landau_point(point.get("nf", 3), point["loops"], L[2:])} if "L0" in L else point
    )


def _constant(symbol: str) -> Any:
    n = int(symbol[-1])
    if symbol[0] != "X":
        return mp.zeta(n) if symbol[0] == "z" else mp.log(n)
    logs = mp.ln2**n / mp.factorial(n) - mp.zeta(2) * mp.ln2 ** (n - 2) / mp.factorial(n - 2) / 2
    return mp.polylog(n, 0.5) + (-1) ** n * logs


def coefficient(exact: Coefficient, nf: int) -> Any:
    """A coefficient in plain mpmath."""
    terms = exact.exact(nf).items()
    return mp.fsum(mp.mpf(factor) * mp.fprod(map(_constant, symbols)) for symbols, factor in terms)


def in_powers_of_nf(values: Sequence[Any], first: int = 0) -> list[Any]:
    """The polynomial through values at n_f = first, first + 1, …."""
    size = len(values)
    powers = mp.matrix([[nf**k for k in range(size)] for nf in range(first, first + size)])
    return list(mp.lu_solve(powers, values))


def stored(name: str) -> list[dict[str, str]]:
    """The rows of a table that is kept beside the checks. Its comment lines give the source."""
    text = files(f"{__package__}.checks").joinpath(name).read_text(encoding="utf-8")
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def balls_cancel(added: Sequence[Result], subtracted: Sequence[Result], dps: int) -> bool:
    """Whether a sum of values is zero within their errors, and those are below the digits asked for."""
    terms = [*(ball.value for ball in added), *(mp.fneg(ball.value, exact=True) for ball in subtracted)]
    total = reduce(partial(mp.fadd, exact=True), terms)
    radius = mp.fsum(ball.error for ball in (*added, *subtracted))
    return abs(total) <= radius <= max(map(abs, terms)) * mp.mpf(10) ** -dps


def meets(ours: Result, proved: Result) -> Finding:
    """An estimated value against a proved ball. Midpoints that agree would say nothing of the radius."""
    if not balls_cancel([ours], [proved], ours.dps):
        return holds(False, ours.value, repr(proved), "the ball is too wide, or misses the value")
    return agree(ours.value, proved.value)


def beta_coefficients(nf: int, loops: int) -> list[Any]:
    """b_0, b_1, … in plain mpmath."""
    return [coefficient(b, nf) for b in BETA[:loops]]


def c_coefficients(nf: int, loops: int) -> list[Any]:
    """1, c_1, c_2, … in plain mpmath."""
    b = beta_coefficients(nf, loops)
    return [b_k / b[0] ** (k + 1) for k, b_k in enumerate(b)]


def slope(function: Callable[..., Any], point: Keywords) -> Any:
    """d/dL by a central difference of fourth order, at enough digits for its cancellation."""
    places = point["dps"] // 4 + 2
    step, L, sharp = Fraction(1, 10**places), rational(point["L"]), finer(point, places + 4)
    with mp.workdps(sharp["dps"] + 10):
        values = {k: function(**changed(sharp, L=L + k * step)) for k in (-2, -1, 1, 2)}
        return (8 * (values[1] - values[-1]) - (values[2] - values[-2])) / (12 * mp.mpf(step))


def meets_difference_quotient(ours: Any, quantity: str, name: str, order: int, point: Keywords) -> Finding:
    """A derivative against the central difference quotient of this order in the input ``name``, at raised precision."""
    places = point["dps"] // 2 + 4
    # A derivative that is far smaller than the value cancels by that much more.
    size = evaluate(quantity, **on_flint(changed(point, dps=3))).value
    smallness = max(int(mp.log10(abs(size / ours))), 0) if size and ours else 0
    sharp = on_flint(finer(point, order * (places + 1) + 4 + smallness))
    step = Fraction(1, 10**places)
    real, imag = gaussian(point[name])

    def value(j: int) -> Any:
        moved = real + (Fraction(order, 2) - j) * step
        return evaluate(quantity, **changed(sharp, **{name: Gaussian(moved, imag) if imag else moved})).value

    with mp.workdps(sharp["dps"]):
        difference = mp.fsum((-1) ** j * math.comb(order, j) * value(j) for j in range(order + 1))
    quotient = difference / number(step) ** order
    if not ours:
        return holds(abs(quotient) < mp.mpf(10) ** -point["dps"], quotient, "0", "ours is exactly zero")
    return agree(ours, quotient)
