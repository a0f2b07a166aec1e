"""The renormalisation scale."""

from fractions import Fraction

from mpmath import mp

from precision_fapt import alpha_s, evaluate, known_coefficient, minkowski, running_mass
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, finer, number, on_flint, run_of


@check("scales/by-hand", "", grid(xi="0.6", loops=[1, 4]), grid(xi=["0.6", 3], loops=LOOPS))
def lowest_orders_at_another_scale(point: Keywords) -> dict[str, Finding]:
    """With ℓ = ln ξ², the vector d2 gains β0 ℓ and the scalar d1 gains 2ℓ, and α_s and m̄ are taken at ξ√s."""
    xi, fine = Fraction(point.pop("xi")), finer(point, 3)
    place: Keywords = {"Q": 10 * xi, "alpha_s": "0.2", "Q_from": 10, "nf": 4, **fine}
    log, x = 2 * mp.log(number(xi)), alpha_s(**place) / mp.pi
    d2 = known_coefficient("vector", 2, 4, **run_of(fine)) + log * 25 / 12
    images = (
        1 + minkowski(nu=1, norm="alpha_s/pi", **place) + d2 * minkowski(nu=2, norm="alpha_s/pi", **place)
    )
    scalar = running_mass(mass=1, mass_at=10, **place) ** 2 * (1 + (number("17/3") + 2 * log) * x)
    sums = {
        ("vector", "fopt", 2): 1 + x + d2 * x**2,
        ("vector", "cipt", 2): images,
        ("vector", "fapt", 2): images,
        ("scalar", "fopt", 1): scalar,
    }
    given: Keywords = {"alpha_s": "0.2", "nf": 4, "xi": xi, **point}
    return {
        f"{channel}, {scheme}": agree(
            evaluate("scheme-sum", channel=channel, scheme=scheme, order=order, **given).value, by_hand
        )
        for (channel, scheme, order), by_hand in sums.items()
    }


_SUMS: dict[str, tuple[str, Keywords]] = {
    "vector": ("scheme-sum", {"channel": "vector"}),
    "scalar": ("scheme-sum", {"channel": "scalar"}),
    "τ": ("tau-moment", {}),
}


@check(
    "scales/next-order",
    "",
    grid(sum=list(_SUMS), loops=4, order=4),
    grid(sum=list(_SUMS), loops=LOOPS, order=[1, 2, 3, 4]),
)
def the_scale_matters_at_the_first_order_left_out(point: Keywords) -> dict[str, Finding]:
    """A sum to order N changes with ξ by a term of order α_s^(N+1), in each scheme."""
    quantity, given = _SUMS[point.pop("sum")]
    found, point = {}, on_flint(point) | given | {"dps": 30}
    for scheme in ("fopt", "cipt", "fapt"):
        with mp.workdps(40):
            first, second = (
                evaluate(quantity, alpha_s=start, xi=2, scheme=scheme, **point).value
                - evaluate(quantity, alpha_s=start, scheme=scheme, **point).value
                for start in ("1e-3", "1e-4")
            )
        order = mp.log10(abs(first / second))
        found[scheme] = holds(abs(order - point["order"] - 1) < 0.05, order, f"order {point['order'] + 1}")
    return found
