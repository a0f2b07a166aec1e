"""eko's coupling, and its running of MS-bar masses. A cause is undone by replacing one of its functions."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

from mpmath import zeta

from precision_fapt import alpha_s
from precision_fapt.crosscheck.grading.grades import power_of_ten

from .model import MASSES, Z_MASS, Code, Evaluate, Finding, Function, require
from .survey import namespace

_SETUP = f"""from math import pi, sqrt
from eko.couplings import Couplings
from eko.msbar_masses import evolve
from eko.quantities.couplings import CouplingEvolutionMethod, CouplingsInfo
from eko.quantities.heavy_quarks import QuarkMassScheme


def couplings(loops, method, scheme, ratio):
    start = CouplingsInfo(alphas=0.118, alphaem=0.0075, ref=({Z_MASS}, 5))
    squares, ratios = [m**2 for m in ({MASSES.replace(",", ", ")})], [ratio**2] * 3
    return Couplings(
        start, (loops, 0), CouplingEvolutionMethod(method), squares, QuarkMassScheme[scheme], ratios
    )


def alpha_s(Q, loops, method, scheme, ratio):
    return 4 * pi * couplings(loops, method, scheme, ratio).a_s(Q**2)


def mass(Q, loops, ratio):
    strong = couplings(loops, "exact", "MSBAR", ratio)
    return sqrt(evolve(2.86**2, {Z_MASS}**2, strong, [ratio**2] * 3, 1.0, Q**2))"""
_SCALES = ("Q", "1.25:10000")


def _replacing(target: str, replacement: Callable[..., Any]) -> Callable[[Evaluate], Evaluate]:
    """The ``replacement`` is given the function that it replaces, and then its arguments."""

    def undone(theirs: Evaluate) -> Evaluate:
        def evaluate(arguments: Mapping[str, Any]) -> float:
            with patch(target, partial(replacement, resolve_name(target))):
                return theirs(arguments)

        return evaluate

    return undone


def _with_both_terms_right(gamma: Callable[[int, int], float], order: int, nf: int) -> float:
    missing = 135680 * float(zeta(3)) * (1 / 27 - 1 / 28) - 2 * 332 / 243 * nf**3
    return gamma(order, nf) + (missing if order == 4 else 0)


def _with_step_squared(theirs: Evaluate) -> Evaluate:
    stepless = _replacing("eko.msbar_masses.compute_matching_coeffs_up", lambda own, nf: 0 * own(nf))(theirs)
    return lambda arguments: theirs(arguments) ** 2 / stepless(arguments)


def _with_ratios_once(theirs: Evaluate) -> Evaluate:
    def evaluate(arguments: Mapping[str, Any]) -> float:
        def atlas(own: Callable[..., Any], scales: list[float], origin: Any) -> Any:
            return own([scale / arguments["ratio"] ** 2 for scale in scales], origin)

        return _replacing("eko.msbar_masses.Atlas", atlas)(theirs)(arguments)

    return evaluate


def _with_logarithms_for_m_of_m(coefficients: Callable[..., Any], scheme: str, nf: int) -> Any:
    """Those of rundec's DecAsUpSI, for powers of α_s/4π."""
    found = coefficients(scheme, nf)
    found[2, 1], found[3, 1], found[3, 2] = 38 / 3, 2191 / 9 - 281 / 27 * nf, 511 / 9
    return found


def _with_beta(fourth: Callable[..., float], start: float, beta0: float, *rest: float) -> float:
    third = resolve_name("eko.couplings.expanded_nnlo")
    b1, b2, b3, log = rest
    term = fourth(start, beta0, b1 * beta0, b2 * beta0, b3 * beta0, log) - third(
        start, beta0, b1 * beta0, b2 * beta0, log
    )
    return third(start, beta0, b1, b2, log) + term


def _expanded_misses() -> str:
    def theirs(arguments: Mapping[str, Any]) -> float:
        return namespace(_SETUP)["alpha_s"](10, arguments["loops"], "expanded", "POLE", 1)

    def miss(evaluate: Evaluate, loops: int) -> float:
        return abs(evaluate({"loops": loops}) / float(alpha_s(10, nf=5, loops=loops)) - 1)

    three, four = miss(theirs, 3), miss(theirs, 4)
    repaired = miss(_replacing("eko.couplings.expanded_n3lo", _with_beta)(theirs), 4)
    require(repaired < three < four, "eko's fourth order is worse than its third, and better with β_i")
    sizes = [power_of_ten(math.log10(size)) for size in (three, four, repaired)]
    return (
        f"At 10 GeV the expansion misses the exact solution of the same order by {sizes[0]} at three loops and "
        f"{sizes[1]} at four; with β_i in that term, by {sizes[2]}."
    )


def _check_logarithms_are_for_m_of_mu() -> None:
    import rundec

    def agrees(loops: int) -> bool:
        strong = namespace(_SETUP)["couplings"](loops, "exact", "MSBAR", 2)
        above, below = (4 * math.pi * strong.a_s(9.5**2, nf) for nf in (5, 4))
        return math.isclose(below, rundec.CRunDec().DecAsDownMS(above, 4.75, 9.5, 4, loops), rel_tol=1e-5)

    require(agrees(3) and not agrees(4), "eko's step is that for m(μ) at three loops, and not at four")


_SHORT_RUNS = Finding(
    "A tolerance, and no fault: very short runs are skipped, just beyond a threshold or the starting scale",
    "`Couplings.a` and `evolve` skip a stretch whose ends are close by `numpy.isclose`, that is within 1e-5 in μ². "
    "A comment in `Couplings.a` says so. It shows only at the lowest scales.",
    _replacing("numpy.isclose", lambda _, first, second: first == second),
    ("α_s, exact, pole masses", {"Q": 1.499993, "loops": 3, "ratio": 1}),
)
_HALF_A_STEP = Finding(
    "An MS-bar mass takes half its step at a threshold, from three loops on",
    "`msbar_masses.evolve` runs the square of the mass, but multiplies it only once by the factor that belongs to "
    "the mass.",
    _with_step_squared,
    ("mass, 3 loops", {"Q": 4.0, "loops": 3, "ratio": 1}),
)
_GAMMA = Finding(
    "The four-loop anomalous dimension of the mass has two wrong terms",
    "`gamma.gamma_qcd_as4` has 135680 ζ(3)/28 and +332 n_f³/243, where CRunDec and we have 135680 ζ(3)/27 and "
    "−332 n_f³/243.",
    _replacing("eko.msbar_masses.gamma", _with_both_terms_right),
    ("mass, 4 loops", {"Q": 10.0, "loops": 4, "ratio": 1}),
)
_RATIOS_TWICE = Finding(
    "With thresholds at μ = κm, a mass changes its flavours at κ²m",
    "`msbar_masses.evolve` multiplies the thresholds of the coupling, which already hold the ratios, by the "
    "ratios again. We pass the ratios to both, as eko's own `msbar_masses.compute` does.",
    _with_ratios_once,
    ("mass, μ = 2m", {"Q": 12.0, "loops": 2, "ratio": 2}),
)


def _logarithms() -> Finding:
    _check_logarithms_are_for_m_of_mu()
    return Finding(
        "With MS-bar masses, the step of α_s at μ ≠ m is not that for m(m), from three loops on",
        "eko documents the formula that it uses: the docstring of `couplings.compute_matching_coeffs_up` cites "
        "Eq. (3.1) of Schröder and Steinhauser. It has 22/3 for the logarithm at second order. That is right if the "
        "mass is m(μ), the running mass at the threshold; for m(m), which is what `msbar_masses.compute` returns, "
        "it is 38/3. At four loops the step agrees with neither reading, as rundec's `DecAsDownSI` and "
        "`DecAsDownMS` have them.",
        _replacing("eko.couplings.compute_matching_coeffs_up", _with_logarithms_for_m_of_m),
        ("α_s, exact, MS-bar masses, μ = 2m", {"Q": 4.0, "loops": 3, "ratio": 2}),
    )


def _fourth_order() -> Finding:
    return Finding(
        "The four-loop term of the expanded α_s is given the wrong coefficients",
        "The last term of `couplings.expanded_n3lo` is written for the coefficients β_i, but is given β_i/β_0. "
        + _expanded_misses(),
        None,
        ("α_s, expanded, 4 loops, against the exact solution", {"Q": 10.0, "loops": 4, "ratio": 1}),
    )


def _options(loops: int, ratio: int) -> dict[str, Any]:
    return {"alpha_s_mz": "0.118", "nf": "global", "loops": loops, "masses": MASSES, "matching": "continuous"}


def _convention(scheme: str, ratio: int) -> dict[str, str]:
    return {"matching": scheme.lower()} | (
        {} if ratio == 1 else {"threshold_ratios": f"{ratio},{ratio},{ratio}"}
    )


def _coupling(name: str, method: str, scheme: str, ratio: int, orders: range, *findings: Finding) -> Function:
    anchored = {"solution": "anchored"} if method == "expanded" and 4 not in orders else {}
    return Function(
        f"α_s, {name}",
        lambda Q, loops, ratio: f'alpha_s({Q!r}, {loops}, "{method}", "{scheme}", {ratio})',
        "alpha-s",
        _options,
        _convention(scheme, ratio) | anchored,
        _SCALES,
        [{"loops": loops, "ratio": ratio} for loops in orders],
        findings,
    )


def _mass(name: str, ratio: int, orders: range, *findings: Finding) -> Function:
    return Function(
        f"mass, {name}",
        lambda Q, loops, ratio: f"mass({Q!r}, {loops}, {ratio})",
        "running-mass",
        lambda **case: {"mass": "2.86", "mass_at": Z_MASS} | _options(**case),
        _convention("MSBAR", ratio),
        _SCALES,
        [{"loops": loops, "ratio": ratio} for loops in orders],
        findings,
    )


def _functions() -> Iterator[Function]:
    yield _coupling(
        "exact, MS-bar masses, μ = 2m", "exact", "MSBAR", 2, range(3, 5), _logarithms(), _SHORT_RUNS
    )
    yield _coupling("exact, MS-bar masses", "exact", "MSBAR", 1, range(3, 5), _SHORT_RUNS)
    yield _coupling("exact, pole masses", "exact", "POLE", 1, range(1, 5), _SHORT_RUNS)
    yield _coupling("exact, pole masses, μ = 2m", "exact", "POLE", 2, range(2, 5), _SHORT_RUNS)
    yield _coupling("expanded, 1 to 3 loops", "expanded", "POLE", 1, range(1, 4), _SHORT_RUNS)
    yield _coupling(
        "expanded, 4 loops, against the exact solution", "expanded", "POLE", 1, range(4, 5), _fourth_order()
    )
    yield _mass("1 and 2 loops", 1, range(1, 3), _SHORT_RUNS)
    yield _mass("3 loops", 1, range(3, 4), _HALF_A_STEP, _SHORT_RUNS)
    yield _mass("4 loops", 1, range(4, 5), _HALF_A_STEP, _GAMMA, _SHORT_RUNS)
    yield _mass("μ = 2m", 2, range(1, 3), _RATIOS_TWICE, _SHORT_RUNS)


def _praise(digits: Callable[..., int]) -> str:
    exact = digits("α_s, exact, MS-bar masses", "α_s, exact, pole masses", "α_s, exact, pole masses, μ = 2m")
    return (
        f"Its exact α_s is right to {exact} digits, the tolerance of its solver, at one to four loops: with steps at "
        "μ = m for both kinds of mass, and at μ = 2m for pole masses. Up to three loops, its expanded α_s is our "
        f"`--solution anchored`. Its masses are right to {digits('mass, 1 and 2 loops')} digits at one and two loops "
        "with thresholds at μ = m. That leaves aside a tolerance of its own for very short runs, "
        "which is the only entry of the list below that touches the exact α_s with pole masses."
    )


def eko() -> Code:
    return Code(
        "eko",
        _SETUP,
        list(_functions()),
        _praise,
        "Each row is searched from 1.25 to 10,000 GeV at each of its loop orders. Masses with thresholds at 2m "
        "are tried at one and two loops only, where a mass takes no step.",
        # The far ends of the runs that are skipped below the charm threshold.
        [1.4999926, 2.9999852],
    )
