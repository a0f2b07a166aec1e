"""The numbers of Sec. V of arXiv:1004.4125. Q² is in GeV²."""

from precision_fapt import adler, convergence
from precision_fapt.suite.findings import Finding, holds, matches, unreproduced
from precision_fapt.suite.registry import Keywords, check

from ..tools import rough


@check("audit/adler", "(48)–(50), Fig. 7")
def truncation_of_the_adler_function(point: Keywords) -> dict[str, Finding]:
    """How close the truncated Adler function comes to the resummed one, in percent."""
    run = rough(point)
    tables = {Q2: convergence("adler", Q2=Q2, max_order=4, **run) for Q2 in (1, 2, 5, 10, 20)}
    percent = {Q2: [100 * abs(order.delta.value) for order in table.orders] for Q2, table in tables.items()}
    worst = [max(row[n] for Q2, row in percent.items() if Q2 >= 2) for n in range(5)]
    shift = 100 * abs(adler(20, model="vector:3.63,1.3231", **run) / tables[20].resummed.value - 1)
    return {
        "Fig. 7: Δ1 at Q² = 5": matches("1", lambda: percent[5][1]),
        "Fig. 7: largest Δ2 for Q² from 2 to 20": holds(worst[2] < 0.1, worst[2], "below 0.1"),
        "Sec. V: Δ2 at Q² = 1": unreproduced(
            holds(percent[1][2] < 0.1, percent[1][2], "below 0.1"),
            "0.120",
            "the figure itself starts at Q² = 2",
        ),
        "Sec. V: best order for Q² from 2 to 20": holds(
            min(worst) == worst[2], str(worst.index(min(worst))), "2"
        ),
        "Sec. V: the model of row 4 moves the sum, at Q² = 20": unreproduced(
            matches("0.2", lambda: shift), "0.0204", "relative to D - 1 it is 0.21 at Q² = 10 and 0.27 at 20"
        ),
    }
