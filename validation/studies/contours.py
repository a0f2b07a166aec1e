"""Where does CIPT stop being FAPT?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.exact import Number, spell
from precision_fapt.numerics.precision import Formula, to_digits
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.numerics.value import log10
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.studies import Study
from precision_fapt.output.tables import Table
from precision_fapt.output.values import balance_record
from precision_fapt.physics.analytic.circle import gamma2
from precision_fapt.physics.analytic.functions import Couplings, Function, Power
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.running import Running
from precision_fapt.quantities.balance import balance
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.suite.summaries import counted

from ..tools import beside_landau_point
from . import inputs

_ACROSS = ("-3", "-2", "-1", "-0.5", "-0.2", "-0.05", "0.05", "0.2", "0.5", "1", "2")
_APPROACH = ("1e-1", "1e-3", "1e-6", "1e-9", "1e-12")
#: The approach is shown for ν, and for the term this many orders higher.
_HIGHER = 5
#: With n_f = 6 and three loops the real coupling has no Landau point.
_STAYS_FINITE = Running(6, 3)


@dataclass(frozen=True)
class _Modulus(Function):
    """|f|, whose integral is what Γ2 would be without cancellation."""

    f: Power

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        values, noise = self.f.sample(ar, at)
        return Samples([ar.complex(abs(value), ar.real(0)) for value in values], noise)


def digits_cancelled_inside(nu: Fraction, running: Running, L: Fraction, engine: str = "flint") -> float:
    """log10 of ∫|f|/|∫f| round the circle."""
    modulus = to_digits(
        Formula(lambda ar: gamma2(ar, _Modulus(Power(nu)), running, L), True, inputs=(L,)), 3, engine
    )
    circle = evaluate("gamma2", L=L, nu=nu, nf=running.nf, loops=running.loops, dps=3, engine=engine)
    return log10(modulus.value) - log10(circle.value)


def _edge(running: Running) -> float:
    return float(rough_beta(running).singularities[0].real)


def _name(running: Running) -> str:
    return f"{counted(running.loops, 'loop')}, n_f = {running.nf}"


def _across(nu: Fraction, running: Running, points: list[Fraction], **run: Any) -> list[dict[str, Any]]:
    records = []
    for L in points:
        try:
            record = balance_record(balance(L=L, nu=nu, nf=running.nf, loops=running.loops, **run))
        except SingularPoint:
            record = {"gamma2": "diverges"}
        records.append(
            {
                "nf": running.nf,
                "loops": running.loops,
                "L": spell(L),
                "L - L0": f"{float(L) - _edge(running):.3f}",
                **record,
            }
        )
    return records


def _has_gap(nu: Fraction, running: Running) -> bool:
    """Whether the Landau cut gives anything left of L0. A pole without a residue does not."""
    L = beside_landau_point(running.nf, running.loops, "-0.5")
    return bool(
        evaluate("landau-cut", L=L, nu=nu, nf=running.nf, loops=running.loops, dps=3, engine="flint").value
    )


def _where_the_gap_opens(nu: Fraction, runnings: list[Running]) -> Iterator[str]:
    parting = [r for r in runnings if _has_gap(nu, r)]
    if parting:
        yield (
            "CIPT stops being FAPT at L0 = "
            + "; ".join(f"{_edge(r):.4f} ({_name(r)})" for r in parting)
            + "."
        )
    for r in runnings:
        if r not in parting:
            yield f"With {_name(r)} CIPT is FAPT on both sides of L0: for this ν the Landau pole has no residue."
        elif not r.has_landau_point:
            yield (
                f"With {_name(r)} the real coupling stays finite. The gap opens where the circle passes the complex "
                f"singularities at L = {_edge(r):.4f} ± {-rough_beta(r).singularities[0].imag:.4f}i."
            )


def _about_cancellation(nu: Fraction, runnings: list[Running], inside: list[Curve]) -> str:
    """What cancels inside Γ2, from the curves of the higher power."""
    decades = math.log10(float(_APPROACH[-2]) / float(_APPROACH[-1]))
    each = (
        f"{c.y[-1]:.1f} digits and {(c.y[-1] - c.y[-2]) / decades:.1f} a decade ({c.label})" for c in inside
    )
    has_odd_power = any(power > 1 and power % 2 == 1 for power in (nu, nu + _HIGHER))
    exception = ""
    if has_odd_power and any(r.loops == 1 for r in runnings):
        exception = " At one loop an odd ν > 1 adds 1 to that, as Γ2 then vanishes like L."
    return (
        "Γ2 stays finite on the approach, but its integrand cancels. The digits a decade tend to ν/loops - 1, where "
        f"that is positive.{exception} "
        f"At L0 + {_APPROACH[-1]} and ν = {spell(nu + _HIGHER)} it loses {', '.join(each)}."
    )


def contour_study(
    nu: Number = inputs.NU,
    nf: int = 3,
    loops: Any = inputs.LOOPS,
    L: Any = None,
    *,
    dps: int = 15,
    engine: str = "flint",
) -> Study:
    """Γ2, Γ3 and the Landau cut across the Landau point; with three loops, also for n_f = 6.

    >>> contour_study(nu=1, loops=1, L=-2, dps=5).tables["across"].records()[0]["gap"]
    '1.0000'
    """
    exact, orders = inputs.power(nu), inputs.loop_orders(loops)
    runnings = [Running(inputs.flavours(nf), n) for n in dict.fromkeys(orders)]
    if 3 in orders and _STAYS_FINITE not in runnings:
        runnings.append(_STAYS_FINITE)
    across, approach, sums, inside = [], [], [], []
    for running in runnings:
        points = (
            [beside_landau_point(running.nf, running.loops, x) for x in _ACROSS]
            if L is None
            else inputs.logarithms(L)
        )
        across += (records := _across(exact, running, points, dps=dps, engine=engine))
        finite = [record for record in records if "sum" in record]
        # A break at L0, where the sum may jump.
        line = sorted([(0.0, "nan"), *((float(r["L - L0"]), r["sum"]) for r in finite)])
        sums.append(Curve(_name(running), [x for x, _ in line], [y for _, y in line]))
        near = [beside_landau_point(running.nf, running.loops, offset) for offset in _APPROACH]
        lost = [
            [digits_cancelled_inside(power, running, x) for x in near] for power in (exact, exact + _HIGHER)
        ]
        approach += [
            [str(running.nf), str(running.loops), x, f"{low:.1f}", f"{high:.1f}"]
            for x, low, high in zip(_APPROACH, *lost, strict=True)
        ]
        inside.append(Curve(_name(running), list(_APPROACH), lost[1]))
    right = [record for record in across if record.get("gap") == "0" and record["sum"] == "0"]
    balanced = [record["holds"] for record in across if "sum" in record]
    if not balanced:
        raise InputError("Γ2 diverges at every L that was given")
    alone = f"the {len(right)} where the Landau cut gives nothing" if right else "none"
    answers = [
        f"Γ2 + Γ3 + gap vanishes to {dps} digits at {sum(balanced)} of {counted(len(balanced), 'point')}, "
        f"and Γ2 + Γ3 alone at {alone}.",
        *_where_the_gap_opens(exact, runnings),
        _about_cancellation(exact, runnings, inside),
    ]
    header = ["nf", "loops", "L", "L - L0", "gamma2", "gamma3", "sum", "gap", "digits_cancelled"]
    lost_header = [f"digits that cancel inside Γ2, ν = {spell(power)}" for power in (exact, exact + _HIGHER)]
    return Study(
        "contours",
        "Where does CIPT stop being FAPT?",
        {"nu": spell(exact), "dps": str(dps)},
        answers,
        {
            "across": Table(header, [[str(record.get(name, "")) for name in header] for record in across]),
            "approach": Table(["nf", "loops", "L - L0", *lost_header], approach),
        },
        [
            Plot("$L - L_0$", r"$\Gamma_2 + \Gamma_3$", sums),
            Plot(
                "$L - L_0$",
                rf"digits that cancel inside $\Gamma_2$, $\nu$ = {float(exact + _HIGHER):.3g}",
                inside,
                {"xscale": "log"},
            ),
        ],
    )
