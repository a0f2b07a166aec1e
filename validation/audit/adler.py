"""The numbers of Sec. V of arXiv:1004.4125. Q² is in GeV²."""

from fractions import Fraction
from functools import cache
from typing import Any

from precision_fapt import adler, convergence
from precision_fapt.numerics.exact import spell
from precision_fapt.suite.findings import Finding, explained, holds, matches, misread
from precision_fapt.suite.registry import Keywords, check

from ..tools import rough

#: c and δ of rows 2 and 4 of Table V.
_MODELS = ("3.555", "1.3245", "3.630", "1.3231")


@check("audit/adler", "(48)–(50), Fig. 7")
def truncation_of_the_adler_function(point: Keywords) -> dict[str, Finding]:
    """How close the truncated Adler function comes to the resummed one, in percent, at one loop and Λ3 = 201 MeV."""
    run = rough(point)

    def errors(Q2: int, loops: int = 1) -> list[Any]:
        table = convergence("adler", Q2=Q2, loops=loops, max_order=4, **run)
        return [100 * abs(order.delta.value) for order in table.orders]

    @cache
    def series(c: Fraction, delta: Fraction) -> Any:
        return adler(20, model=f"vector:{spell(c)},{spell(delta)}", **run) - 1

    def shift(*parameters: Fraction, constant: int = 0) -> Any:
        normal, deformed = series(*parameters[:2]), series(*parameters[2:])
        return 100 * abs(deformed - normal) / (constant + normal)

    def is_small(error: Any) -> Finding:
        return holds(error < 0.1, error, "below 0.1")

    percent = {Q2: errors(Q2) for Q2 in (1, 2, 5, 10, 20)}
    worst = [max(row[n] for Q2, row in percent.items() if Q2 >= 2) for n in range(5)]
    return {
        "Fig. 7: Δ1 at Q² = 5": matches("1", lambda: percent[5][1]),
        "Fig. 7: largest Δ2 for Q² from 2 to 20": is_small(worst[2]),
        "Sec. V: Δ2 at Q² = 1": explained(
            is_small(percent[1][2]), is_small(errors(1, loops=2)[2]), "take two loops and Λ3 = 346 MeV"
        ),
        "Sec. V: best order for Q² from 2 to 20": holds(
            min(worst) == worst[2], str(worst.index(min(worst))), "2"
        ),
        "Sec. V: the model of row 4 moves the sum, at Q² = 20": misread(
            matches("0.2", lambda: shift(*map(Fraction, _MODELS), constant=1)),
            matches("0.2", shift, *_MODELS),
            "the sum is D - 1, and not D",
        ),
    }
