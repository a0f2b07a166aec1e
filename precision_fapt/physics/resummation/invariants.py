"""The next coefficient of a series from its scheme invariants: the rows PMS and FAC of arXiv:1004.4125."""

from collections.abc import Sequence

from precision_fapt.numerics.number_types import N


def next_coefficient(r: Sequence[N], c: Sequence[N], minimal_sensitivity: bool) -> N:
    """An estimate of r_n in a (1 + r_1 a + r_2 a² + …), from ``r`` = [r_1, …, r_(n-1)], for n from 2 to 4.

    Here a = α_s/π, and c[k] = β_k/β_0. Fastest apparent convergence (FAC) assumes that the effective charge has the
    same next β coefficient as the MS-bar coupling. The principle of minimal sensitivity (PMS) adds a correction
    to that, which vanishes for n = 3.
    """
    r1, r2, r3 = [*r, r[0] * 0, r[0] * 0][:3]
    c1, c2, c3 = c[1:4]
    if len(r) == 1:
        return r1 * (r1 + c1) + (c1**2 / 4 if minimal_sensitivity else 0)
    if len(r) == 2:
        return r1 * (c2 - c1 * r1 / 2 - 2 * r1**2 + 3 * r2)
    beta_terms = 3 * c3 * r1 + c2 * (r2 - 4 * r1**2) + c1 * (2 * r1 * r2 - r3)
    fastest = (beta_terms + 14 * r1**4 - 28 * r1**2 * r2 + 5 * r2**2 + 12 * r1 * r3) / 3
    # The scheme invariants: the β coefficients of the effective charge.
    rho2 = c2 + r2 - c1 * r1 - r1**2
    rho3 = c3 + 2 * r3 - 6 * r1 * r2 + 4 * r1**3 + c1 * r1**2 - 2 * c2 * r1
    correction = (rho2 - c1**2 / 4) ** 2 / 48 - c1 * rho3 / 6 if minimal_sensitivity else 0
    return fastest + correction
