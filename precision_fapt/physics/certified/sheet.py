"""Statement 5: right of some L, the coupling has no singularity below the real axis."""

import math
from functools import lru_cache
from itertools import pairwise

from flint import acb, arb

from precision_fapt.errors import NoProof
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.guards import ROUGH, SPARE
from precision_fapt.physics.certified.charts import Chart, safe_chart, walk
from precision_fapt.physics.certified.constants import SAFE, Ball, Constants, horner
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.running import Running

#: A strip that is still not covered at this width holds a singularity, or all but does.
_NARROWEST = 2.0**-44


def landau_point(known: Constants) -> Ball:
    """L at u = 0, which is real unless a root is positive."""
    return known.log_of_scale(acb(0))


def _landau_disc(known: Constants) -> tuple[Ball, Ball]:
    """Radii in u and in L within which L - L_0 is the n-th power of a conformal coordinate."""
    *higher, last = map(abs, known.c)
    radius, n = arb(1), len(known.c)
    while not 3 * radius * horner(higher[::-1], radius) < last:
        radius = (radius * 0.9).lower()
    return radius, radius**n / (2 * n * last)


def _rises(chart: Chart | None, left: float, right: float, level: float, disc: tuple[Ball, Ball]) -> bool:
    """Whether charts cover a strip from this level, where the given one sits in its middle, up to the real axis."""
    middle, half = (left + right) / 2, (right - left) / 2
    while chart is not None and level < 0:
        here = acb(middle, level)
        if abs(chart.u) < disc[0] and chart.is_at_zero_principal():
            box = acb(arb(middle, half), arb(level / 2, -level / 2)).union(chart.L)
            if abs(box - landau_point(chart.known)) < disc[1]:
                return True
        room = float((chart.reach - abs(here - chart.L)).lower())
        if room < 1.5 * half:
            halves = ((left, middle), (middle, right)) if half > _NARROWEST else ()
            return bool(halves) and all(
                _rises(walk(chart, here, acb(sum(ends) / 2, level)), *ends, level, disc) for ends in halves
            )
        level = min(level + 0.7 * room, 0)
        chart = walk(chart, here, acb(middle, level))
    return chart is not None


@lru_cache(maxsize=256)
def _is_covered(running: Running, left: float, right: float) -> bool:
    with working("flint", ROUGH + SPARE) as ar:
        chart = safe_chart(ar, running, acb((left + right) / 2, -SAFE))
        return chart is not None and _rises(chart, left, right, -SAFE, _landau_disc(chart.known))


def _is_covered_from(running: Running, least: float) -> bool:
    edges = [SAFE, 2, 1, 0, *(-(2.0**k) for k in range(max(math.frexp(least)[1], 0) + 1))]
    # A point that is round, and a little to the left, lets a scan find its strips again.
    ends = [end for end in (math.floor(least * 4) / 4, least) if not _crosses(running, end)]
    return all(
        least >= right or any(_is_covered(running, max(left, end), right) for end in ends)
        for right, left in pairwise(edges)
    )


def _crosses(running: Running, L: float) -> bool:
    """Whether the fast solver knows of a complex singularity right of L. That saves a long search for strips."""
    return any(z.imag and z.real >= L for z in rough_beta(running).singularities)


def check_sheet(running: Running, L: Ball) -> None:
    """Refuse unless the coupling is analytic for Im L < 0 from this real L on, so that any path there will do."""
    if running.loops == 1 or not L.is_finite():
        return
    least = math.nextafter(float(L.lower()), -math.inf)
    if not _is_covered_from(running, least):
        raise NoProof.of(
            f"a circle that crosses, or all but touches, the complex Landau cuts of n_f = {running.nf} at "
            f"{running.loops} loops (between them the coupling is drawn into a fixed point, where no chart fits)"
        )
