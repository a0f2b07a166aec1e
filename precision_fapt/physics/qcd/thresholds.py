"""α_s and Λ of each flavour theory, matched outward from the anchor, and the regions of Eqs. (17) and (B1)."""

from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.precision import despite_cancellation
from precision_fapt.physics.qcd.running import Running, alpha_s_at, log_at
from precision_fapt.physics.qcd.scheme import AlphaS, Flavours, Lambda, Scheme
from precision_fapt.physics.qcd.solutions import Anchored

#: A scale that these bits cannot tell from the Landau point is taken to lie on it.
_MOST_BITS = 4096


class FlavourRegion(NamedTuple):
    """From L = ``start`` on, the coupling is that of ``running`` at L + ``shift``."""

    running: Running
    start: Position | None
    shift: Position


@cached
def _entry(ar: Arithmetic, scheme: Scheme, nf: int) -> tuple[Real, Fraction]:
    """α_s and Q² where the way from the anchor enters a flavour theory."""
    anchor = scheme.anchor
    assert anchor is not None
    if isinstance(anchor, AlphaS) and anchor.nf == nf:
        return ar.real(anchor.value), anchor.Q2
    crossing = scheme.path(anchor.nf, nf)[-1]
    try:
        before = alpha_s(ar, scheme, crossing.before, crossing.scale**2)
    except SingularPoint:
        raise InputError(
            f"the threshold at {spell(crossing.scale)} GeV is not above the Landau point; lower Λ or α_s"
        ) from None
    return before * crossing.steps(ar, before)[0], crossing.scale**2


@cached
def log_lambda(ar: Arithmetic, scheme: Scheme, nf: int) -> Real:
    """ln Λ² of a flavour theory."""
    if isinstance(scheme.anchor, Lambda) and scheme.anchor.nf == nf:
        return ar.log(ar.real(scheme.anchor.value**2))
    start, Q2 = _entry(ar, scheme, nf)
    return ar.log(ar.real(Q2)) - log_at(ar, scheme.running(nf), start)


def alpha_s(ar: Arithmetic, scheme: Scheme, nf: int, Q2: Fraction) -> Real:
    """α_s of a flavour theory, whether or not it is the active one at Q²."""
    running = scheme.running(nf)
    if isinstance(running, Anchored):
        start, Q2_from = _entry(ar, scheme, nf)
        return running.evolved(ar, start, Q2 / Q2_from)
    L = ar.log(ar.real(Q2)) - log_lambda(ar, scheme, nf)
    if ar.bits < _MOST_BITS and ar.mag(L - running.landau_point(ar)) < -ar.bits / 2:
        # Rounding must not decide on which side of the Landau point a scale lies.
        with ar.finer(ar.bits) as fine:
            return alpha_s(fine, scheme, nf, Q2)
    return alpha_s_at(ar, running, L).value.real


def log_scale(ar: Arithmetic, scheme: Scheme, Q2: Fraction, nf: int = 3) -> Fraction:
    """ln(Q²/Λ_nf²) to the working precision, however close the two are."""
    if exact_ratio(scheme, Q2, nf) == 1:
        return Fraction(0)
    return despite_cancellation(ar, lambda fine: fine.log(fine.real(Q2)) - log_lambda(fine, scheme, nf))


def exact_ratio(scheme: Scheme, Q2: Fraction, nf: int) -> Fraction | None:
    """Q²/Λ_nf², where that Λ was given."""
    anchor = scheme.anchor
    return Q2 / anchor.value**2 if isinstance(anchor, Lambda) and anchor.nf == nf else None


@cached
def regions(ar: Arithmetic, flavours: Flavours) -> list[FlavourRegion]:
    """The flavour regions, ascending in L."""
    if isinstance(flavours, Running):
        return [FlavourRegion(flavours, None, 0)]
    found = [FlavourRegion(flavours.running(3), None, 0)]
    for nf, scale in enumerate(flavours.thresholds, 4):
        start = log_scale(ar, flavours, scale**2)
        found.append(
            FlavourRegion(flavours.running(nf), start, log_scale(ar, flavours, scale**2, nf) - start)
        )
    return found


def region_at(ar: Arithmetic, flavours: Flavours, L: Position) -> FlavourRegion:
    """The region that holds L."""
    return next(r for r in reversed(regions(ar, flavours)) if r.start is None or r.start <= L)


def threshold_logs(ar: Arithmetic, flavours: Flavours) -> list[Position]:
    """L_4, L_5 and L_6, or nothing at a fixed n_f."""
    return [region.start for region in regions(ar, flavours) if region.start is not None]
