"""Statement 5: right of some L, the coupling has no singularity below the real axis.

In the safe zone that is known. The rest is cut into vertical strips, from Im L = -SAFE up to the real axis, and each
strip is covered with charts, on which the coupling is analytic.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

from precision_fapt.errors import NoProof
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.guards import ROUGH, SPARE
from precision_fapt.physics.certified.charts import Chart, safe_chart, walk
from precision_fapt.physics.certified.constants import SAFE, BetaInBalls, horner
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.running import Running

#: A strip that is still not covered at this half width holds a singularity, or all but does.
_NARROWEST = 2.0**-44
#: A chart must reach this many half widths from the middle of a strip, and the next is laid this share of its reach
#: higher. As (1/1.5)² + 0.7² < 1, it then covers the whole width of the strip up to there.
_HALF_WIDTHS_IN_REACH = 1.5
_RISE = 0.7


def landau_point(beta: BetaInBalls) -> acb:
    """L_0, the L at which u = 0. It is real unless a root u_i is positive."""
    return beta.log_of_scale(acb(0))


class _LandauDisc(NamedTuple):
    """A branch that comes within ``u_radius`` of u = 0 has no singularity but L_0 within ``L_radius`` of L_0."""

    u_radius: arb
    L_radius: arb


def _landau_disc(beta: BetaInBalls) -> _LandauDisc:
    """The disc of statement 5, on which the highest term of p is over three times the sum of the others."""
    *lower_terms, highest = (abs(c) for c in beta.c)
    loops = len(beta.c)
    radius = arb(1)
    while not 3 * radius * horner(lower_terms[::-1], radius) < highest:
        radius = (radius * 0.9).lower()
    return _LandauDisc(radius, radius**loops / (2 * loops * highest))


def _is_covered_above(
    chart: Chart | None, left: float, right: float, level: float, disc: _LandauDisc
) -> bool:
    """Whether charts cover the strip from Im L = ``level`` up to the real axis. ``chart`` holds its lower middle."""
    middle = (left + right) / 2
    half_width = (right - left) / 2
    while chart is not None and level < 0:
        here = acb(middle, level)
        if abs(chart.u) < disc.u_radius and chart.has_principal_logs_at_zero():
            rest_of_strip = acb(arb(middle, half_width), arb(level / 2, -level / 2)).union(chart.L)
            if abs(rest_of_strip - landau_point(chart.beta)) < disc.L_radius:
                return True
        reach = float((chart.reach - abs(here - chart.L)).lower())
        if reach < _HALF_WIDTHS_IN_REACH * half_width:
            # The strip is too wide for this chart, so each half goes on alone.
            return half_width > _NARROWEST and all(
                _is_covered_above(walk(chart, here, acb((start + end) / 2, level)), start, end, level, disc)
                for start, end in ((left, middle), (middle, right))
            )
        level = min(level + _RISE * reach, 0)
        chart = walk(chart, here, acb(middle, level))
    return chart is not None


@lru_cache(maxsize=256)
def _is_covered(running: Running, left: float, right: float) -> bool:
    """Whether charts cover the strip left ≤ Re L ≤ right. Few bits will do, and all precisions share the answer."""
    with working("flint", ROUGH + SPARE) as ar:
        chart = safe_chart(ar, running, acb((left + right) / 2, -SAFE))
        return chart is not None and _is_covered_above(chart, left, right, -SAFE, _landau_disc(chart.beta))


def _is_covered_from(running: Running, least: float) -> bool:
    """Whether charts cover all strips from Re L = ``least`` to the safe zone. Left of zero their widths double."""
    _, doublings = math.frexp(least)
    edges = [SAFE, 2, 1, 0, *(-(2.0**k) for k in range(max(doublings, 0) + 1))]
    # A round end a little further left is tried first, so that the points of a scan share their strips.
    round_end = math.floor(least * 4) / 4
    ends = [end for end in (round_end, least) if not _has_singularity_right_of(running, end)]
    return all(
        least >= right or any(_is_covered(running, max(left, end), right) for end in ends)
        for right, left in pairwise(edges)
    )


def _has_singularity_right_of(running: Running, L: float) -> bool:
    """Whether the fast solver knows of a complex singularity right of L. That saves a long search for strips."""
    return any(z.imag and z.real >= L for z in rough_beta(running).singularities)


def check_sheet(running: Running, L: arb) -> None:
    """Refuse unless the coupling is analytic for Im L < 0 from this real L on, so that any path there will do."""
    if running.loops == 1 or not L.is_finite():
        return
    least = math.nextafter(float(L.lower()), -math.inf)
    if not _is_covered_from(running, least):
        raise NoProof.of(
            f"a circle that crosses, or all but touches, the complex Landau cuts of n_f = {running.nf} at "
            f"{running.loops} loops (between them the coupling is drawn into a fixed point, where no chart fits)"
        )
