"""What Secs. II and III of arXiv:1004.4125 print."""

from collections.abc import Callable
from typing import Any

from mpmath import mp

from precision_fapt import euclidean, fopt_matrix, matched_lambdas, minkowski, rho
from precision_fapt.physics.qcd.adler_coefficients import VECTOR
from precision_fapt.physics.qcd.scheme import QUARK_MASSES
from precision_fapt.suite.findings import Finding, erratum, explained, holds, matches, unreproduced
from precision_fapt.suite.registry import Keywords, check

from ..checks.fopt import identical, minkowski_coefficient, symbols
from ..tools import coefficient, in_powers_of_nf, rough


@check("audit/table-1", "Table I, (7)")
def table_one(point: Keywords) -> dict[str, Finding]:
    """Table I and Eq. (7) are the exact matrix T."""
    p, b0, b1, b2, b3 = symbols()
    third, one, zero = p * b0**2 / 3, p**0, 0 * p
    printed = {
        1: [one],
        2: [zero, one],
        3: [-third, zero, one],
        4: [-5 * p * b0 * b1 / 6, -3 * third, zero, one],
        5: [p**2 * b0**4 / 5 - p * b1**2 / 2 - p * b0 * b2, -7 * p * b0 * b1 / 3, -6 * third, zero, one],
        6: [
            77 * p**2 * b0**3 * b1 / 60 - 7 * p * b1 * b2 / 6 - 7 * p * b0 * b3 / 6,
            p**2 * b0**4 - 4 * p * b1**2 / 3 - 8 * p * b0 * b2 / 3,
            -9 * p * b0 * b1 / 2,
            -10 * third,
            zero,
            one,
        ],
    }
    T = fopt_matrix(6)
    return {
        f"{'Table I' if m < 6 else 'Eq. (7)'}: r{m}, d{k}": identical(T[m, k], entry)
        for m, row in printed.items()
        for k, entry in enumerate(row, 1)
    }


@check("audit/eq-14", "(14)")
def expansions_of_the_couplings(point: Keywords) -> dict[str, Finding]:
    """Eqs. (14a)–(14c) are the columns of T."""
    p, b0, b1, b2, b3 = symbols()
    t = p / 3
    printed = {
        (1, 3): -t * b0**2,
        (1, 4): -t * b0 * b1 * 5 / 2,
        (1, 5): p**2 * b0**4 / 5 - t * b1**2 * 3 / 2 - t * b0 * b2 * 3,
        (1, 6): t * p / 5 * b0**3 * b1 * 77 / 4 - t * b1 * b2 * 7 / 2 - p / 6 * b0 * b3 * 7,
        (2, 4): -p * b0**2,
        (2, 5): -t * b0 * b1 * 7,
        (2, 6): p**2 * b0**4 - t * b1**2 * 4 - t * b0 * b2 * 8,
        (3, 5): -t * b0**2 * 6,
        (3, 6): -t * b0 * b1 * 27 / 2,
    }
    T = fopt_matrix(6)
    return {
        f"Eq. (14{'abc'[k - 1]}): a_s^{m}": identical(T[m, k], entry) for (k, m), entry in printed.items()
    }


@check("audit/eq-8-9", "(8), (9)")
def kinematic_terms(point: Keywords) -> dict[str, Finding]:
    """Eqs. (8) and (9) split r_3 and r_4 into d_m and the underlined π² terms."""
    printed = {
        3: (("18.2", "-4.22", "-0.086"), ("-24.9", "3.02", "0.091")),
        4: (("135.8", "-34.4", "1.88", "-0.01"), ("-292.4", "53.2", "-2.67", "0.032")),
    }
    found = {}
    for m, texts in printed.items():
        d = [coefficient(VECTOR[m - 1], nf) for nf in range(m)]
        kinematic = [minkowski_coefficient("vector", m, nf) - d_m for nf, d_m in enumerate(d)]
        for part, row, values in zip((f"d{m}", "π² term"), texts, (d, kinematic), strict=True):
            for k, (text, ours) in enumerate(zip(row, in_powers_of_nf(values), strict=True)):
                finding = matches(text, lambda x=ours: x)
                if (m, k) == (3, 2):
                    flipped = text.removeprefix("-") if "-" in text else f"-{text}"
                    finding = erratum(finding, matches(flipped, lambda x=ours: x), "the sign is reversed")
                found[f"Eq. ({m + 5}): {part}, n_f^{k}"] = finding
    ratio = min(
        abs(minkowski_coefficient("vector", 4, nf) / coefficient(VECTOR[3], nf) - 1) for nf in (3, 4, 5)
    )
    return found | {"Sec. II B: in r4 the π² terms exceed d4": holds(ratio > 1, ratio, "a ratio above 1")}


def deviation(image: Any, nf: int, **run: Any) -> Callable[[Any], Any]:
    """Fig. 3, in percent along L: the one-loop coupling with the thresholds up to n_f, against that fixed n_f."""
    masses = [*QUARK_MASSES[: nf - 3], *["inf"] * (6 - nf)]
    scales = matched_lambdas(masses=masses, **run)
    shift = 2 * mp.log(scales[3] / scales[nf])

    def at(L: Any) -> Any:
        fixed = image(L + shift, nf=nf, norm="alpha_s", **run)
        # Above the last threshold the two 𝔄 are one, and what is left is rounding.
        return 100 * mp.chop(1 - fixed / image(L, nf="global", masses=masses, **run), 10.0 ** -run["dps"])

    return at


@check("audit/figure-3", "Fig. 3")
def threshold_corrections(point: Keywords) -> dict[str, Finding]:
    """The percentages that Sec. II E reads off Fig. 3, which it defines against n_f = 4."""
    found = {}
    claims = (("L = -10", -10, -20), ("L = -5", -5, 0), ("L = 0", 0, 20), ("30 GeV²", 6.61, 10))
    for name, image, recorded in (("𝒜", euclidean, "-5.9"), ("𝔄", minkowski, "-6.2")):
        curves = [deviation(image, nf, **rough(point)) for nf in (4, 6)]
        for where, L, printed in claims:
            # The text gives round tens.
            four, six = (
                holds(abs(x - printed) <= 5, x, str(printed)) for x in (curve(L) for curve in curves)
            )
            note = f"against n_f = 6 it is {float(six.value):.3g}, and {float(curves[1](-3)):.1f} at L = -3"
            found[f"Fig. 3: deviation of {name} in % at {where}"] = (
                explained(four, six, "take all three thresholds, against n_f = 6")
                if printed
                else unreproduced(four, recorded, note)
            )
    return found


@check("audit/bounds", "(31)")
def couplings_are_bounded(point: Keywords) -> dict[str, Finding]:
    """The one-loop couplings are bounded, which is why the convolution exists."""
    points = ["-1e9", "-100", "-3", "-0.1", "0", "0.1", "3", "100"]
    largest = {
        name: max(F(L, **rough(point)) for L in points) for name, F in (("𝒜", euclidean), ("𝔄", minkowski))
    }
    peak = mp.pi**2 * max(rho(L, **rough(point)) for L in points)
    found = {
        f"Sec. III A: largest {name}_1": holds(size <= 1, size, "at most 1") for name, size in largest.items()
    }
    return found | {"Sec. III A: largest π² ρ_1": matches("1.000000000", lambda: peak)}
