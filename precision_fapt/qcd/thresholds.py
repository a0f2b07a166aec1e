"""Flavour regions: a fixed n_f, or the global scheme of Eqs. (17) and (B1) of arXiv:1004.4125."""

from fractions import Fraction
from typing import NamedTuple, TypeAlias

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.mesh import Position
from precision_fapt.qcd.beta import (
    Running,
    beta_f,
    has_landau_pole,
    landau_point,
    largest_real_coupling,
    log_of_scale,
)
from precision_fapt.qcd.coupling import real_coupling

#: m_c, m_b, m_t in GeV. The paper does not print them; these reproduce its Table VI.
QUARK_MASSES = (Fraction("1.65"), Fraction("4.75"), Fraction("172.5"))
Z_MASS = Fraction("91.1876")


class Thresholds(NamedTuple):
    """n_f = 3…6, with α_s continuous at the masses. Λ_3 or else α_s(m_Z²) sets the scale."""

    loops: int
    lambda3: Fraction | None
    masses: tuple[Fraction, ...] = QUARK_MASSES
    alpha_s_mz: Fraction | None = None


Flavours: TypeAlias = Running | Thresholds


class Region(NamedTuple):
    """From L = ``start`` on, the coupling is that of ``running`` at L + ``shift``."""

    running: Running
    start: Position | None
    shift: Position


def alpha_s_at(ar: Arithmetic, running: Running, L: Real) -> Estimate:
    """The real α_s, or an InputError left of the Landau point."""
    if has_landau_pole(running) and not ar.point(L - landau_point(ar, running)) > 0:
        raise SingularPoint(
            f"α_s is not real at L = {float(L):.6g}: the Landau point for n_f = {running.nf} "
            f"is at L = {float(landau_point(ar, running)):.6g}"
        )
    return real_coupling(ar, running, L) / beta_f(ar, running.nf)


def log_lambda_squared(ar: Arithmetic, running: Running, alpha_s: Real, Q2: Fraction) -> Real:
    """ln Λ² for the coupling that is ``alpha_s`` at ``Q2``."""
    a = alpha_s * beta_f(ar, running.nf)
    if float(a) >= largest_real_coupling(running) and not has_landau_pole(running):
        raise InputError(
            f"α_s = {float(alpha_s):.6g} lies beyond the infrared fixed point of n_f = {running.nf}"
        )
    return ar.log(ar.real(Q2)) - log_of_scale(ar, running, a)


def crossings(scheme: Thresholds, home: int) -> list[tuple[int, int, Fraction]]:
    """Each threshold outward from the flavour ``home``: the n_f before it, the n_f after it, and its mass."""
    upward = [(nf, nf + 1, scheme.masses[nf - 3]) for nf in range(home, 6)]
    return upward + [(nf, nf - 1, scheme.masses[nf - 4]) for nf in range(home, 3, -1)]


@cached
def log_lambdas(ar: Arithmetic, scheme: Thresholds) -> dict[int, Real]:
    """ln Λ_f² for each n_f, matched outward from the flavour that sets the scale."""
    with ar.finer(64) as fine:
        if scheme.lambda3 is not None:
            home, logs = 3, {3: fine.log(fine.real(scheme.lambda3**2))}
        else:
            assert scheme.alpha_s_mz is not None
            home, alpha_s = flavours_at(scheme, Z_MASS**2), fine.real(scheme.alpha_s_mz)
            logs = {home: log_lambda_squared(fine, Running(home, scheme.loops), alpha_s, Z_MASS**2)}
        for known, wanted, mass in crossings(scheme, home):
            running = Running(known, scheme.loops)
            L = fine.log(fine.real(mass**2)) - logs[known]
            if has_landau_pole(running) and float(L - landau_point(fine, running)) < 1e-9:
                raise InputError(f"the threshold at {spell(mass)} GeV is not above the Landau point; lower Λ")
            alpha_s = alpha_s_at(fine, running, L).value
            logs[wanted] = log_lambda_squared(fine, Running(wanted, scheme.loops), alpha_s, mass**2)
        return logs


def flavours_at(scheme: Thresholds, Q2: Fraction) -> int:
    """The active flavours; at a threshold itself, the larger number, as in Eq. (17)."""
    return 3 + sum(mass**2 <= Q2 for mass in scheme.masses)


def log_scale(ar: Arithmetic, scheme: Thresholds, Q2: Fraction, nf: int = 3) -> Fraction:
    """ln(Q²/Λ_nf²), to the working precision."""
    return ar.fraction(ar.log(ar.real(Q2)) - log_lambdas(ar, scheme)[nf])


@cached
def regions(ar: Arithmetic, flavours: Flavours) -> list[Region]:
    """The flavour regions, ascending in L."""
    if isinstance(flavours, Running):
        return [Region(flavours, None, 0)]
    logs = log_lambdas(ar, flavours)
    return [Region(Running(3, flavours.loops), None, 0)] + [
        Region(Running(nf, flavours.loops), log_scale(ar, flavours, mass**2), ar.fraction(logs[3] - logs[nf]))
        for nf, mass in enumerate(flavours.masses, 4)
    ]


def region_at(ar: Arithmetic, flavours: Flavours, L: Position) -> Region:
    """The region that holds L."""
    return next(r for r in reversed(regions(ar, flavours)) if r.start is None or r.start <= L)


def threshold_logs(ar: Arithmetic, flavours: Flavours) -> list[Position]:
    """L_4, L_5 and L_6, or nothing at a fixed n_f."""
    return [region.start for region in regions(ar, flavours) if region.start is not None]
