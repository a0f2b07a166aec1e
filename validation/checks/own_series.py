"""A caller's own series, with no coefficient at 0 or 1, where a lost factor would not show."""

from typing import Any

from mpmath import mp

from precision_fapt import convergence, evaluate, fit_model, moment, series_sum
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.evaluation import model_shifts
from precision_fapt.quantities.request import request
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import finer, number, on_flint, run_of

#: No model meets these exactly.
_SERIES = ("1.7", "5.5", "23.5", "174")
_D0, _D1 = "0.6", "-1.3"


@check(
    "models/own-series-by-hand",
    "(27), (28), (40), (47)",
    [*grid(space="euclidean", family="higgs", dps=10), *grid(space="minkowski", family="vector", dps=10)],
)
def own_terms_and_the_fitted_tail(point: Keywords) -> dict[str, Finding]:
    """The sum of a series is its own terms, each a single image, plus those of the fitted model beyond them."""
    space, family, fine = point.pop("space"), point.pop("family"), on_flint(finer(point, 5))
    place: Keywords = {"L": "4.5", "nf": 4, "loops": 2, "norm": "alpha_s/pi", "nu1": "0.4"}
    images = [evaluate(space, nu=number(n) + 0.5, **place, **fine).value for n in range(6)]
    place |= {"nu": "0.5", "space": space}

    def by_hand(series: tuple[str, ...], family: str) -> tuple[Any, Any, Any]:
        """The given terms, the model's next one, and all of the model's."""
        model, scale = fit_model(family, series, **fine), number(_D1) * number(series[0])
        *head, following = (scale * moment(model, n, **fine) * images[n] for n in range(1, len(series) + 2))
        given = number(_D0) * images[0] + number(_D1) * mp.fdot(map(number, series), images[1:])
        return given, following, scale * series_sum(model=model, d0=0, **place, **fine) - mp.fsum(head)

    given, following, tail = by_hand(_SERIES, family)
    ours: Keywords = {"series": _SERIES, "family": family, "d0": _D0, "d1": _D1, **place, **on_flint(point)}
    result, table = evaluate("sum", **ours), convergence("sum", max_order=5, **ours)
    found = {
        "truncated": agree(series_sum(order=4, **ours), given),
        "resummed": agree(result.value, given + tail),
        "the model's next term": agree(table.orders[5].term.value, following),
    }
    others = {
        "family": (_SERIES, "vector" if family == "higgs" else "higgs"),
        "last_coefficient": (_SERIES[:-1], family),
    }
    expansion = request("sum", {name: x for name, x in ours.items() if name not in point}).get(Expansion)
    for name, spread in model_shifts(expansion, ours["engine"]).items():
        terms, _, rest = by_hand(*others[name])
        found[f"spread, {name}"] = agree(spread, abs(terms + rest - given - tail), digits=2)
    return found


@check("observables/own-series", "(24), (37), (48)", grid(loops=3, dps=15))
def own_series_in_the_observables(point: Keywords) -> dict[str, Finding]:
    """With a series and its d1, R, CIPT and a τ moment of constant weight are the same sum of single images."""
    own: Keywords = {"series": _SERIES, "d1": _D1, "order": 4, "alpha_s": "0.27", **point}
    place: Keywords = {"Q": 3, "Q_from": 3, "nf": 3}
    single: Keywords = {
        "alpha_s": "0.27",
        "norm": "alpha_s/pi",
        "loops": point["loops"],
        **run_of(finer(point, 3)),
    }
    images = (evaluate("minkowski", nu=n, **place, **single).value for n in range(1, 5))
    terms = number(_D1) * mp.fdot(map(number, _SERIES), images)
    return {
        "R": agree(evaluate("r-ratio", **place, **own).value, 1 + terms),
        "CIPT": agree(evaluate("scheme-sum", scheme="cipt", nf=3, **own).value, 1 + terms),
        "τ": agree(evaluate("tau-moment", scheme="fapt", weight=["2.5"], **own).value, 2.5 * terms),
    }
