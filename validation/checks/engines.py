"""One engine against the other, and both against proved enclosures."""

from mpmath import mp

from precision_fapt import evaluate
from precision_fapt.numerics.value import upper_bound
from precision_fapt.quantities.balance import balance
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import balls_cancel, changed, finer, meets

_SOME_OF_EACH = [
    *grid(quantity="coupling", L="-2-0.3i", loops=[2, 5]),
    *grid(
        quantity=["rho", "euclidean", "minkowski", "gamma2", "gamma3", "gamma4"],
        L="0.7",
        nu="2.5",
        nu1="-1.2",
        loops=3,
    ),
    *grid(quantity="euclidean", L=[-7, "1e-50"], nu="24/23"),
    *grid(quantity="euclidean", L=3, nu="1.5", nf="global", loops=4, lambda3="0.33"),
    *grid(quantity="fopt", L=5, nu="1.5", loops=4, order=9),
    *grid(quantity="sum", L=1, space="minkowski", loops=5, model="mixture:1,0.5,2"),
    *grid(quantity="higgs-width", mh=125, loops=2),
    *grid(quantity="adler", Q2=3, order=4, loops=2),
    *grid(quantity="r-ratio", s=3),
    *grid(quantity="tau-moment", alpha_s="0.33", loops=5),
]
_PROVED = [
    *grid(quantity="coupling", L=["0.2", "-2+7i"], loops=2),
    *grid(
        quantity=["rho", "euclidean", "minkowski", "gamma2", "gamma3"],
        L=-2,
        nu="24/23",
        nu1="1.86",
        loops=[1, 2],
    ),
    *grid(quantity=["euclidean", "minkowski"], L=3, nu="-1.5", nf="global"),
    *grid(quantity="sum", L=1, nu="0.5", space="minkowski"),
    *grid(quantity="higgs-width", mh=125),
    *grid(quantity="adler", Q2=2),
    *grid(quantity=["euclidean", "gamma2"], L=-1, nu="2.5", nf=5, loops=[3, 5], dps=12),
    *grid(quantity="euclidean", L="2+3i", nf="global", loops=4, matching="pole", lambda3="0.3", dps=12),
    *grid(quantity="alpha-s", Q=1),
]


@check("engines/agree", "", _SOME_OF_EACH)
def engines_agree(point: Keywords) -> Finding:
    """mpmath and flint give the same digits."""
    quantity = point.pop("quantity")
    first, second = (evaluate(quantity, **changed(point, engine=e)).value for e in ("mpmath", "flint"))
    return agree(first, second)


@check(
    "certified/contains",
    "",
    _PROVED,
    grid(
        quantity=["euclidean", "gamma2", "gamma3"], L=[-300, "0.19", "1e6"], nu=["0.01", "7.5"], loops=[1, 2]
    ),
)
def ball_contains_the_value(point: Keywords) -> Finding:
    """A proved ball is as narrow as asked, and meets the estimated value within that one's error."""
    quantity = point.pop("quantity")
    return meets(evaluate(quantity, **point), evaluate(quantity, certify=True, **point))


@check(
    "certified/cancellation",
    "(24)",
    grid(loops=[1, 2], nu=["0.01", "24/23"], L=["0.5", 3]) + grid(loops=[3, 4, 5], nu="2.5", L=3, dps=15),
)
def cancellation_is_proved(point: Keywords) -> Finding:
    """Γ2 + Γ3, from two separate proved integrations, is a ball around zero narrower than the digits asked for."""
    found = balance(certify=True, **point)
    total = found.total
    if not (total.is_zero and total.error <= abs(found.circle.value) * mp.mpf(10) ** -point["dps"]):
        return holds(False, total.value, "0", f"the radius is {upper_bound(total.error)}")
    return agree(found.circle.value, -found.cut.value, note=f"0 ± {total.printed(point['dps'])[1]}")


@check("certified/gap", "(25), (26)", grid(loops=[1, 2, 4], nu="1.5", L=-2, dps=12))
def gap_is_proved(point: Keywords) -> Finding:
    """Left of the Landau point, the balls of Γ2, Γ3 and the Landau cut add up to zero."""
    found = balance(certify=True, **finer(point, 2))
    if not balls_cancel([found.circle, found.cut, found.gap], [], point["dps"] + 1):
        return holds(
            False, found.total.value, repr(found.gap), "the balls are too wide, or their sum misses zero"
        )
    return agree(found.circle.value + found.gap.value, -found.cut.value)
