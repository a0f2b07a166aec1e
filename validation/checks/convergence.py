"""Truncated series against the resummed sums."""

from dataclasses import replace

from precision_fapt import convergence, higgs_width, series_sum
from precision_fapt.output import convergence as convergence_output
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import Finding, agree, holds, matches
from precision_fapt.suite.registry import Keywords, check, exhibit, grid

from ..tools import changed, finer, on_flint, rough

#: The title, the quantity and the inputs of each table in the report.
_TABLES: dict[str, tuple[str, str, Keywords]] = {
    "higgs-one-loop": ("Higgs width, one loop", "higgs-width", {"mh": 125, "max_order": 40}),
    "higgs-two-loops": ("Higgs width, two loops", "higgs-width", {"mh": 125, "loops": 2, "max_order": 40}),
    "adler": ("Adler function at 2 GeV²", "adler", {"Q2": 2, "max_order": 11}),
    "four-loops": (
        "A four-loop sum at L = 20",
        "sum",
        {"L": 20, "nu": "24/23", "nf": 5, "loops": 4, "space": "minkowski", "max_order": 24},
    ),
}


@check("convergence/table", "(44), (45)", grid(space=["minkowski", "euclidean"], L=6, nu="0.5", loops=2))
def table_matches_single_values(point: Keywords) -> dict[str, Finding]:
    """Each line of a convergence table is what the truncated and resummed sums give one by one."""
    order = convergence("sum", max_order=5, **point).orders[5]
    partial, whole = (series_sum(order=n, **finer(point, 3)) for n in (5, "all"))
    return {
        "partial sum": agree(order.partial_sum.value, partial),
        "Δ": agree(order.delta.value, 1 - partial / whole),
    }


@check("convergence/higgs", "(44), (45)")
def higgs_series_is_asymptotic(point: Keywords) -> dict[str, Finding]:
    """At 125 GeV the one-loop Δ_N falls, changes sign, stays on a plateau, and then passes 100%."""
    table = convergence("higgs-width", mh=125, max_order=40, **rough(point))
    percent = [100 * order.delta.value for order in table.orders]
    found = {
        f"Δ{n}": matches(text, lambda n=n: percent[n])
        for n, text in enumerate(("6.5", "2.13", "0.858", "0.404"), 1)
    }
    plateau, accident = max(map(abs, percent[7:19])), abs(table.best.delta.value) / table.best.accuracy
    by_hand = 1 - higgs_width(125, order=30, **rough(point)) / higgs_width(125, **rough(point))
    return found | {
        "first sign change": holds(table.sign_changes[0] == 9, str(table.sign_changes[0]), "9"),
        "plateau": holds(
            plateau < 0.06 and table.plateau == range(7, 19), plateau, "below 0.06% from N = 7 to 18"
        ),
        "a zero of Δ is no accuracy": holds(
            accident < 0.5, accident, "the best order's |Δ|/accuracy is below 1/2"
        ),
        "100%": holds(table.useless_from == 30 and abs(by_hand) > 1, by_hand, "|Δ| first passes 1 at N = 30"),
    }


def _register(name: str) -> None:
    title, quantity, inputs = _TABLES[name]

    def table(point: Keywords) -> Table:
        shown = changed(point, dps=min(point["dps"], 15))
        found = replace(convergence(quantity, **inputs, **shown), _spread_engine=on_flint(point)["engine"])
        return convergence_output.table(found, found._conventions, shown["dps"])

    exhibit(f"convergence/{name}", "convergence", title)(table)


for _name in _TABLES:
    _register(_name)
