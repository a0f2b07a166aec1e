"""The physical coupling in balls, at any loop order. The fast solver only supplies guesses, which are verified."""

from copy import copy
from math import prod
from typing import NamedTuple

from flint import acb, arb

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.guards import CHOICE, SPARE
from precision_fapt.physics.certified.constants import (
    NAN,
    OUTER,
    SAFE,
    Ball,
    Constants,
    around,
    constants,
    horner,
)
from precision_fapt.physics.qcd.running import Running

#: Beyond this |L| a ball as wide as the rounding of Re u would swamp Im u.
_FAR = 2**SPARE
#: The bits of u - u_i that must be left for a chart beside a root.
_RESOLVED = 24
#: From this many bits beside a root that attracts it, u is found without further charts.
_TRAPPED = 16
_MOST_STEPS = 20_000


class Disc(NamedTuple):
    """A set of u = 1/a that does not hold zero."""

    centre: Ball
    radius: Ball

    @property
    def least(self) -> Ball:
        return (abs(self.centre) - self.radius).lower()

    @property
    def most(self) -> Ball:
        return (abs(self.centre) + self.radius).upper()


class Chart:
    """Statement 4: a branch of u, analytic within ``reach`` of ``L``, where it is the exact point ``u``."""

    def __init__(self, known: Constants, u: Ball, logs: list[Ball]) -> None:
        self.u = u
        self._place(known, logs)
        self.slope, size = horner(known.c, 1 / u), abs(u)
        steepness = [k * abs(c) for k, c in enumerate(known.c)]
        radius, p = min([size.lower() / 2, *(abs(gap).lower() for gap in self.gaps)]).lower(), abs(self.slope)
        for _ in range(12):
            a = 1 / (size - radius)
            variation = radius * a * horner(steepness, a)
            if 2 * variation < p:
                break
            radius = (radius * 0.7).lower()
        else:
            radius = arb(0)
        self.radius, self.speed = radius, (p + variation).upper()
        self.reach = (radius / self.speed).lower()

    def _place(self, known: Constants, logs: list[Ball]) -> None:
        self.known, self.logs, self.gaps = known, logs, [self.u - root for root in known.roots]
        self.L = self.u + sum(r * log for r, log in zip(known.residues, logs, strict=True))

    def sharpened(self, known: Constants) -> "Chart":
        """The same chart with finer constants. Each logarithm is within a fraction of a turn of its old centre."""
        chart, centres = copy(self), [log.mid() if log.rad() < 1 else NAN for log in self.logs]
        terms = zip(centres, known.roots, strict=True)
        chart._place(known, [log + ((self.u - root) / log.exp()).log() for log, root in terms])
        return chart

    def _logs_at(self, u: Ball) -> list[Ball]:
        terms = zip(self.logs, self.known.roots, self.gaps, strict=True)
        return [log + ((u - root) / gap).log() for log, root, gap in terms]

    def covers(self, L: Ball, radius: Ball = 0) -> bool:
        return bool(abs(L - self.L) + radius < self.reach)

    def image(self, L: Ball, radius: Ball) -> Disc | None:
        """Where u is on a disc of L."""
        return Disc(self.u, (abs(L - self.L) + radius) * self.speed) if self.covers(L, radius) else None

    def at(self, L: Ball, guess: Ball) -> Ball:
        """u, if the guess is on this branch."""
        reached = guess + sum(
            r * log for r, log in zip(self.known.residues, self._logs_at(guess), strict=True)
        )
        error = abs(L - reached) * self.speed
        return guess + around(error) if self.covers(L) and abs(guess - self.u) + error < self.radius else NAN

    def next(self, L: Ball) -> "Chart | None":
        """A chart of the same branch that is centred near L."""
        u = (self.u + self.slope * (L - self.L)).mid()
        if not (self.covers(L) and abs(u - self.u) < self.radius):
            return None
        chart = Chart(self.known, u, self._logs_at(u))
        return chart if self.covers(chart.L) and chart.covers(L, chart.reach / 2) else None

    def is_at_zero_principal(self) -> bool:
        """Whether its logarithms are the principal ones when they are continued straight to u = 0."""
        pairs = zip(self._logs_at(acb(0)), self.known.roots, strict=True)
        return all(abs(log - (-root).log()) < 1 for log, root in pairs)

    def trap(self, bits: int) -> tuple[int, Ball] | None:
        """The index of a root within 2^-bits that attracts u, and a ball that u never leaves as Re L falls."""
        for k, (root, gap) in enumerate(zip(self.known.roots, self.gaps, strict=True)):
            if abs(gap) < arb(2) ** -bits:
                u = root + around(abs(gap) + self.radius)
                rate = prod((u - other) / u for other in self.known.roots if other is not root) / u
                return (k, u) if rate.real > 0 else None
        return None

    def in_trap(self, L: Ball, k: int, u: Ball) -> Ball:
        """Solved for the k-th logarithm, the equation maps a ball that holds u to a much smaller one."""
        roots, residues = self.known.roots, self.known.residues
        others = [j for j in range(len(roots)) if j != k]
        while True:
            logs = (residues[j] * (self.logs[j] + ((u - roots[j]) / self.gaps[j]).log()) for j in others)
            smaller = roots[k] + ((L - u - sum(logs)) / residues[k]).exp()
            if not 2 * smaller.rad() < u.rad():
                return u
            u = smaller


def walk(
    chart: Chart | None, here: Ball, goal: Ball, trapped_at: int | None = None, width: Ball = 0
) -> Chart | None:
    """The continuation along a horizontal or vertical line between exact points, and along those within ``width``."""
    share = 0.8
    for _ in range(_MOST_STEPS):
        if chart is None or share < 0.01 or not chart.covers(here, width):
            break
        if here == goal or (trapped_at and chart.trap(trapped_at) is not None):
            return chart
        step, distance = share * (chart.reach - abs(here - chart.L) - width), abs(goal - here)
        there = goal if distance < step else (here + (goal - here) * (step / distance)).mid()
        if (following := chart.next(there)) is None:
            share /= 2
        else:
            chart, here, share = following, there, 0.8
    return None


def _is_safe(L: Ball) -> bool:
    return bool(L.imag <= -SAFE or L.real >= SAFE)


def _guesses(ar: Arithmetic, running: Running, points: list[Ball]) -> list[Ball]:
    return [(1 / a).mid() for a in running.couplings(ar, [L.mid() for L in points])[0]]


def _in_safe_zone(known: Constants, L: Ball, guess: Ball) -> Ball:
    """Statement 3."""
    error = 2 * abs(L - known.log_of_scale(guess))
    inside = (L.imag <= -SAFE and guess.imag + error < -OUTER) or (
        L.real >= SAFE and guess.real - error > OUTER
    )
    return guess + around(error) if inside else NAN


def _far(ar: Arithmetic, known: Constants, L: Ball) -> Ball:
    """Its equation maps a ball that holds u to a much smaller one, each part on its own."""
    u, terms = L + around(abs(2 * L).log() + 4), list(zip(known.roots, known.residues, strict=True))
    for _ in range(ar.bits // (SPARE - 2) + 2):
        u = L + known.c[1] * u.log() - sum(r * (-root / u).log1p() for root, r in terms)
    return u


def safe_chart(ar: Arithmetic, running: Running, L: Ball) -> Chart | None:
    """The physical branch at a point of the safe zone."""
    known, (guess,) = constants(ar, running), _guesses(ar, running, [L])
    if not _in_safe_zone(known, L, guess).is_finite():
        return None
    return Chart(known, guess, [(guess - root).log() for root in known.roots])


def chart_from_below(ar: Arithmetic, running: Running, L: Ball) -> Chart | None:
    """The physical branch at Im L ≤ 0. Outside the safe zone that needs `check_sheet` first."""
    if running.loops == 1:
        return Chart(constants(ar, running), L.mid(), [])
    L = L.mid()
    start = L if _is_safe(L) else acb(L.real, -SAFE)
    return walk(safe_chart(ar, running, start), start, L)


def inverse_couplings(
    ar: Arithmetic, running: Running, points: list[Ball], chart: Chart | None = None
) -> list[Ball]:
    """u at points that lie in the safe zone or on the chart."""
    if running.loops == 1:
        return points
    known = constants(ar, running)
    if points[0].real > _FAR:
        return [
            _far(ar, known, L) if L.real > _FAR / 2 and abs(L.imag) < _FAR / 2**10 else NAN for L in points
        ]
    return [
        _in_safe_zone(known, L, guess) if _is_safe(L) else chart.at(L, guess) if chart else NAN
        for L, guess in zip(points, _guesses(ar, running, points), strict=True)
    ]


def _from_the_right(ar: Arithmetic, running: Running, L: Ball, depth: int) -> Chart | None:
    """The chart at L, or the first within 2^-depth of a root that attracts. Few bits will do to find the branch."""
    if ar.bits > 2 * CHOICE:
        with ar.working(CHOICE) as rough:
            chart = _from_the_right(rough, running, +L, depth)
        if chart is not None:
            return chart.sharpened(constants(ar, running))
    start = acb(SAFE + 1, L.imag.mid())
    return walk(safe_chart(ar, running, start), start, L.mid(), depth, L.imag.rad())


def inverse_coupling(ar: Arithmetic, running: Running, L: Ball) -> Ball:
    """u at Im L ≤ 0 as it is defined: along the horizontal line from the right."""
    if running.loops == 1 or _is_safe(L):
        return inverse_couplings(ar, running, [L])[0]
    if not L.is_finite():
        return NAN
    depth = min(ar.bits - _RESOLVED, _TRAPPED)
    if (chart := _from_the_right(ar, running, L, depth)) is None:
        return NAN
    trapped = chart.trap(depth)
    if trapped is not None and (chart.covers(L) or L.real < chart.L.real - chart.reach):
        return chart.in_trap(L, *trapped)
    return inverse_couplings(ar, running, [L], chart)[0]
