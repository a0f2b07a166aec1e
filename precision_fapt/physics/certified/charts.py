"""The physical coupling in balls, at any loop order. The fast solver only supplies guesses, which are verified.

In the safe zone, statement 3 verifies a guess at once. Elsewhere the right branch of u(L) has to be followed from that
zone. A *chart* is a disc of L on which one branch is proved to be analytic, and a chain of overlapping charts
continues the branch along a line (statement 4). Beside a root of p the charts shrink to nothing. If that root attracts
u, a *trap* takes their place: a ball round the root that u never leaves.
"""

from copy import copy
from math import prod
from typing import NamedTuple

from flint import acb, arb

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.flint_engine import as_ball, as_number
from precision_fapt.numerics.guards import CHOICE, SPARE
from precision_fapt.physics.certified.constants import (
    NAN,
    OUTER,
    SAFE,
    BetaInBalls,
    around,
    beta_in_balls,
    horner,
)
from precision_fapt.physics.qcd.running import Running

#: Beyond this |L| a ball as wide as the rounding of Re u would swamp Im u.
_FAR = 2**SPARE
#: The bits of u - u_i that must be left for a chart beside a root.
_RESOLVED_BITS = 24
#: Within 2^-this of a root that attracts it, u is found without further charts.
_TRAP_BITS = 16
#: A chart's disc of u shrinks by this factor until p varies little on it, at most so many times.
_SHRINKING = 0.7
_MOST_SHRINKINGS = 12
#: A step along a chain takes this share of the chart's remaining reach. Each failure halves it, down to the least.
_STEP_SHARE = 0.8
_LEAST_STEP_SHARE = 0.01
#: A chain is given up after this many steps.
_MOST_STEPS = 20_000


class Disc(NamedTuple):
    """A disc in the plane of u = 1/a that does not hold zero."""

    centre: acb
    radius: arb

    @property
    def least(self) -> arb:
        """A lower bound of |u| on the disc."""
        return (abs(self.centre) - self.radius).lower()

    @property
    def most(self) -> arb:
        """An upper bound of |u| on the disc."""
        return (abs(self.centre) + self.radius).upper()


class Trap(NamedTuple):
    """A ball ``u`` round an attracting root of p, which the inverse coupling never leaves as Re L falls."""

    root_index: int
    u: acb


class Chart:
    """Statement 4: a branch of u that is analytic within ``reach`` of the point ``L``."""

    beta: BetaInBalls
    #: The centre, an exact point, and the L at which the branch takes that value.
    u: acb
    L: acb
    #: u - u_i for each root, and the logarithms of these. Their sheets say which branch this is.
    gaps: list[acb]
    logs: list[acb]
    #: du/dL = p at the centre.
    slope: acb
    #: The statement's s: the radius of a disc of u that holds neither zero nor a root, and on which p varies little.
    radius: arb
    #: The statement's S: an upper bound of |du/dL| on that disc.
    speed: arb
    #: s/S. Within this distance in L, the branch cannot leave that disc.
    reach: arb

    def __init__(self, beta: BetaInBalls, u: acb, logs: list[acb]) -> None:
        self.u = u
        self._set_branch(beta, logs)
        self.slope = horner(beta.c, 1 / u)
        modulus = abs(u)
        p = abs(self.slope)
        # |dp/du| ≤ |a| Σ k |c_k| |a|^k.
        derivative = [k * abs(c) for k, c in enumerate(beta.c)]
        radius = min([modulus.lower() / 2, *(abs(gap).lower() for gap in self.gaps)]).lower()
        for _ in range(_MOST_SHRINKINGS):
            largest_a = 1 / (modulus - radius)
            variation = radius * largest_a * horner(derivative, largest_a)
            if 2 * variation < p:
                break
            radius = (radius * _SHRINKING).lower()
        else:
            radius = arb(0)
        self.radius = radius
        self.speed = (p + variation).upper()
        self.reach = (radius / self.speed).lower()

    def _set_branch(self, beta: BetaInBalls, logs: list[acb]) -> None:
        """Take these values of ln(u - u_i) at the centre, and the L that follows from them."""
        self.beta = beta
        self.logs = logs
        self.gaps = [self.u - root for root in beta.roots]
        self.L = self.u + sum(r * log for r, log in zip(beta.residues, logs, strict=True))

    def at_higher_precision(self, beta: BetaInBalls) -> "Chart":
        """The same chart for a β function of more bits. Each logarithm is taken on the sheet of its old centre."""
        # A radius below 1 is a fraction of a turn, so it leaves no doubt about the sheet.
        centres = [log.mid() if log.rad() < 1 else NAN for log in self.logs]
        pairs = zip(centres, beta.roots, strict=True)
        chart = copy(self)
        chart._set_branch(beta, [log + ((self.u - root) / log.exp()).log() for log, root in pairs])
        return chart

    def _logs_at(self, u: acb) -> list[acb]:
        """Each ln(u - u_i), continued along the straight line from the centre."""
        terms = zip(self.logs, self.beta.roots, self.gaps, strict=True)
        return [log + ((u - root) / gap).log() for log, root, gap in terms]

    def covers(self, L: acb, radius: arb | int = 0) -> bool:
        """Whether the disc of this radius round L is certainly within reach."""
        return abs(L - self.L) + radius < self.reach

    def image(self, L: acb, radius: arb) -> Disc | None:
        """A disc that holds u for the whole disc of this radius round L; None if the chart does not cover that."""
        return Disc(self.u, (abs(L - self.L) + radius) * self.speed) if self.covers(L, radius) else None

    def at(self, L: acb, guess: acb) -> acb:
        """u(L) as a ball round the guess, whose error is at most S |L - L(guess)|; NaN if it is not on this branch."""
        pairs = zip(self.beta.residues, self._logs_at(guess), strict=True)
        L_of_guess = guess + sum(r * log for r, log in pairs)
        error = abs(L - L_of_guess) * self.speed
        return guess + around(error) if self.covers(L) and abs(guess - self.u) + error < self.radius else NAN

    def neighbour(self, L: acb) -> "Chart | None":
        """A chart of the same branch that is centred near L, or None if L is too far for that."""
        u = (self.u + self.slope * (L - self.L)).mid()
        if not (self.covers(L) and abs(u - self.u) < self.radius):
            return None
        chart = Chart(self.beta, u, self._logs_at(u))
        return chart if self.covers(chart.L) and chart.covers(L, chart.reach / 2) else None

    def has_principal_logs_at_zero(self) -> bool:
        """Whether its logarithms are the principal ones when they are continued straight to u = 0."""
        pairs = zip(self._logs_at(acb(0)), self.beta.roots, strict=True)
        return all(abs(log - (-root).log()) < 1 for log, root in pairs)

    def trap(self, bits: int) -> Trap | None:
        """The trap round a root within 2^-bits of the centre; None if there is no such root, or it may not attract."""
        for k, (root, gap) in enumerate(zip(self.beta.roots, self.gaps, strict=True)):
            if abs(gap) < arb(2) ** -bits:
                u = root + around(abs(gap) + self.radius)
                # du/dL = (u - root) × rate.
                rate = prod((u - other) / u for other in self.beta.roots if other is not root) / u
                return Trap(k, u) if rate.real > 0 else None
        return None

    def in_trap(self, L: acb, trap: Trap) -> acb:
        """u(L), for an L at which it is in the trap.

        Solved for the logarithm of that root, the equation of u maps a ball that holds u to a much smaller one that
        does. This is repeated for as long as it halves the radius.
        """
        k, u = trap
        roots = self.beta.roots
        residues = self.beta.residues
        others = [j for j in range(len(roots)) if j != k]
        while True:
            logs = (residues[j] * (self.logs[j] + ((u - roots[j]) / self.gaps[j]).log()) for j in others)
            smaller = roots[k] + ((L - u - sum(logs)) / residues[k]).exp()
            if not 2 * smaller.rad() < u.rad():
                return u
            u = smaller


def walk(
    chart: Chart | None, here: acb, goal: acb, trap_bits: int | None = None, width: arb | int = 0
) -> Chart | None:
    """The chart at ``goal``, by a chain from the given one at ``here``; None if no chain was found.

    The two are exact points on a horizontal or a vertical line, and the chain also covers the parallel lines within
    ``width``. Given ``trap_bits``, it ends early at the first chart within 2^-trap_bits of an attracting root.
    """
    share = _STEP_SHARE
    for _ in range(_MOST_STEPS):
        if chart is None or share < _LEAST_STEP_SHARE or not chart.covers(here, width):
            break
        if here == goal or (trap_bits and chart.trap(trap_bits) is not None):
            return chart
        step = share * (chart.reach - abs(here - chart.L) - width)
        distance = abs(goal - here)
        there = goal if distance < step else (here + (goal - here) * (step / distance)).mid()
        following = chart.neighbour(there)
        if following is None:
            share /= 2
        else:
            chart = following
            here = there
            share = _STEP_SHARE
    return None


def _is_safe(L: acb) -> bool:
    """Whether the whole ball lies in the safe zone."""
    return L.imag <= -SAFE or L.real >= SAFE


def _guesses(ar: Arithmetic, running: Running, points: list[acb]) -> list[acb]:
    """The fast solver's u at each L, as an exact point that is yet to be verified."""
    return [as_ball(1 / a) for a in running.couplings(ar, list(map(as_number, points)))[0]]


def _in_safe_zone(beta: BetaInBalls, L: acb, guess: acb) -> acb:
    """Statement 3: u(L) within 2 |L - L(guess)| of the guess; NaN unless that ball is in the statement's half plane."""
    error = 2 * abs(L - beta.log_of_scale(guess))
    is_below = L.imag <= -SAFE and guess.imag + error < -OUTER
    is_inside = is_below or (L.real >= SAFE and guess.real - error > OUTER)
    return guess + around(error) if is_inside else NAN


def _at_large_L(ar: Arithmetic, beta: BetaInBalls, L: acb) -> acb:
    """u at a very large L near the real axis, with Im u as precise as Re u; NaN at any other L.

    By statement 3, u = L + c_1 ln u - h maps a ball that holds u to one that does and is about |L| times smaller.
    """
    if not (L.real > _FAR / 2 and abs(L.imag) < _FAR / 2**10):
        return NAN
    u = L + around(abs(2 * L).log() + 4)
    for _ in range(ar.bits // (SPARE - 2) + 2):
        h = sum(r * (-root / u).log1p() for root, r in zip(beta.roots, beta.residues, strict=True))
        u = L + beta.c[1] * u.log() - h
    return u


def safe_chart(ar: Arithmetic, running: Running, L: acb) -> Chart | None:
    """A chart of the physical branch at a point of the safe zone, or None if the guess there was not verified."""
    beta = beta_in_balls(ar, running)
    (guess,) = _guesses(ar, running, [L])
    if not _in_safe_zone(beta, L, guess).is_finite():
        return None
    return Chart(beta, guess, [(guess - root).log() for root in beta.roots])


def chart_from_below(ar: Arithmetic, running: Running, L: acb) -> Chart | None:
    """A chart at Im L ≤ 0, by a chain straight up from the safe zone, or None if there is none.

    Outside the safe zone, only `check_sheet` shows that this is the physical branch.
    """
    if running.loops == 1:
        return Chart(beta_in_balls(ar, running), L.mid(), [])
    L = L.mid()
    start = L if _is_safe(L) else acb(L.real, -SAFE)
    return walk(safe_chart(ar, running, start), start, L)


def inverse_couplings(
    ar: Arithmetic, running: Running, points: list[acb], chart: Chart | None = None
) -> list[acb]:
    """u at each L of ``points`` that lies in the safe zone or on the chart, and NaN at any other."""
    if running.loops == 1:
        return points
    beta = beta_in_balls(ar, running)
    if points[0].real > _FAR:
        return [_at_large_L(ar, beta, L) for L in points]

    def verified(L: acb, guess: acb) -> acb:
        if _is_safe(L):
            return _in_safe_zone(beta, L, guess)
        return chart.at(L, guess) if chart else NAN

    return [verified(L, guess) for L, guess in zip(points, _guesses(ar, running, points), strict=True)]


def _chart_from_the_right(ar: Arithmetic, running: Running, L: acb, trap_bits: int) -> Chart | None:
    """The chart at L, by a chain along the horizontal line; or its first within 2^-trap_bits of an attracting root."""
    if ar.bits > 2 * CHOICE:
        # Few bits will usually do to find the branch. The unary plus rounds L to them.
        with ar.working(CHOICE) as rough:
            chart = _chart_from_the_right(rough, running, +L, trap_bits)
        if chart is not None:
            return chart.at_higher_precision(beta_in_balls(ar, running))
    start = acb(SAFE + 1, L.imag.mid())
    return walk(safe_chart(ar, running, start), start, L.mid(), trap_bits, L.imag.rad())


def inverse_coupling(ar: Arithmetic, running: Running, L: acb) -> acb:
    """u at any L with Im L ≤ 0, continued as its definition says: along the horizontal line from the right."""
    if running.loops == 1 or _is_safe(L):
        return inverse_couplings(ar, running, [L])[0]
    if not L.is_finite():
        return NAN
    trap_bits = min(ar.bits - _RESOLVED_BITS, _TRAP_BITS)
    chart = _chart_from_the_right(ar, running, L, trap_bits)
    if chart is None:
        return NAN
    trap = chart.trap(trap_bits)
    if trap is not None and (chart.covers(L) or L.real < chart.L.real - chart.reach):
        return chart.in_trap(L, trap)
    return inverse_couplings(ar, running, [L], chart)[0]
