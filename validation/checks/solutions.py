"""The approximate solutions of other codes, against the exact one and against their own definitions."""

from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import (
    alpha_s,
    coupling,
    euclidean,
    gamma3,
    lambda_from_alpha_s,
    minkowski,
    running_mass,
    series_sum,
)
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import c_coefficients, changed, finer, number

_ANALYTIC = [
    *grid(solution="expanded", loops=[2, 3, 4, 5]),
    *grid(solution="iterative", loops=2),
    *grid(solution="pade", loops=3, nf=[3, 6]),
]


def _off_exact(function: Any, point: Keywords, **approximate: str) -> Any:
    sharp = changed(point, dps=60)
    with mp.workdps(70):
        return function(**sharp, **approximate) / function(**sharp) - 1


@check("solutions/rate", "", _ANALYTIC, [point | {"nf": nf} for point in _ANALYTIC for nf in (4, 5, 6)])
def nears_the_exact_coupling(point: Keywords) -> Finding:
    """At L = 1e9 each solution misses the exact one by the first term that it lacks."""
    L, solution, loops = 10**9, point.pop("solution"), point["loops"]
    c = c_coefficients(point.get("nf", 3), 3)
    t = mp.log(L)
    leading = {
        "expanded": -((-c[1] * t / L) ** loops),
        "iterative": c[1] ** 2 * t / L**2,
        "pade": c[2] ** 2 / (2 * c[1] * L**3),
    }[solution]
    ratio = _off_exact(coupling, point | {"L": L}, solution=solution) / leading
    # The next terms have one logarithm less, and ln L is only 21.
    return holds(0.6 < ratio < 1.1, ratio, "1, up to terms in 1/ln L")


def _order(first: Any, second: Any, expected: int) -> Finding:
    order = mp.log10(abs(first / second))
    return holds(abs(order - expected) < 0.02, order, f"order {expected}")


@check("solutions/anchored", "", grid(loops=[2, 3], nf=[3, 5]))
def anchored_has_its_order(point: Keywords) -> Finding:
    """At a fixed α_s ln Q², the anchored solution misses the exact one by α_s^loops."""
    misses = (
        _off_exact(alpha_s, point | {"Q": 10**k, "Q_from": 1, "alpha_s": Fraction(1, k)}, solution="anchored")
        for k in (200, 2000)
    )
    return _order(next(misses), next(misses), point["loops"])


@check("solutions/anchored-one-loop", "(1)", grid(nf=4))
def anchored_at_one_loop(point: Keywords) -> dict[str, Finding]:
    """At one loop the anchored solution is a0/(1 + a0 ln(Q²/Q0²)), in each normalisation."""
    b0 = 11 - number(point["nf"]) * 2 / 3
    a0 = number("0.3") * b0 / (4 * mp.pi)
    a = a0 / (1 + a0 * 2 * mp.log(number("3.5")))
    given: Keywords = {"Q": 7, "Q_from": 2, "alpha_s": "0.3", "loops": 1, "solution": "anchored", **point}
    closed = {"a": a, "alpha_s": 4 * mp.pi * a / b0, "alpha_s/pi": 4 * a / b0}
    return {norm: agree(coupling(norm=norm, **given), x) for norm, x in closed.items()}


@check("solutions/mass", "(42), (D5)", grid(loops=[2, 3, 4, 5], nf=5))
def expanded_mass_has_its_order(point: Keywords) -> Finding:
    """At a fixed α_s ln Q², the expanded mass misses the exact one by α_s^loops."""
    start: Keywords = {"mass": 1, "Q_from": 1, **point}
    misses = (
        _off_exact(running_mass, start | {"Q": 10**k, "alpha_s": Fraction(1, k)}, mass_solution="expanded")
        for k in (200, 2000)
    )
    return _order(next(misses), next(misses), point["loops"])


@check("solutions/lambda", "", _ANALYTIC)
def lambda_gives_alpha_s_back(point: Keywords) -> Finding:
    """Λ is solved so that the chosen solution has the given α_s."""
    scale = lambda_from_alpha_s("0.9", Q="1.1", **finer(point, 3))
    return agree(coupling(Q="1.1", Lambda=scale, norm="alpha_s", **point), number("0.9"))


@check(
    "solutions/cancellation",
    "(24)",
    [point | {"nu": "1.5", "L": 8} for point in _ANALYTIC[1::2] + _ANALYTIC[4:5]],
)
def cut_still_cancels(point: Keywords) -> Finding:
    """Γ3 still equals -𝔄, which at this L is the circle alone."""
    return agree(minkowski(**point), -gamma3(**point))


def _on_cut(solution: str, L: Any) -> Any:
    _, c1, c2 = c_coefficients(3, 3)
    if solution == "expanded":
        return 1 / L - c1 * mp.log(L) / L**2
    if solution == "iterative":
        return 1 / (L + c1 * mp.log(L + c1 * mp.log(c1) + c1))
    return -1 / (c1 * (1 - c2 / c1**2 + mp.lambertw(-mp.exp(c2 / c1**2 - L / c1 - 1) / c1, 1)))


@check("solutions/euclidean", "(11)", [_ANALYTIC[k] for k in (0, 4, 5)])
def images_by_plain_quadrature(point: Keywords) -> dict[str, Finding]:
    """𝒜_2 is mpmath's quad of the solution's own formula, and at large L a series meets its resummed sum."""
    with mp.workdps(16):
        plain = mp.quad(
            lambda x: mp.im(_on_cut(point["solution"], mp.mpc(x, -mp.pi)) ** 2) / (1 + mp.exp(1 - x)),
            [-40, -8, 0, 8, 40, mp.inf],
        )
    far = changed(point, L=2000, space="minkowski", dps=12)
    return {
        "𝒜": agree(euclidean(1, 2, **changed(point, dps=14)), plain / mp.pi, 12),
        "sum": agree(series_sum(**far), series_sum(order=6, **far), 12),
    }
