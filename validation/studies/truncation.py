"""How good can truncation be?"""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from precision_fapt import convergence
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Number, spell
from precision_fapt.numerics.precision import Formula, to_digits
from precision_fapt.numerics.quadrature import Samples, collect, integrate_from_zero
from precision_fapt.numerics.value import Value, decimal
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.studies import Study
from precision_fapt.output.tables import Table
from precision_fapt.physics.analytic.circle import gamma2
from precision_fapt.physics.analytic.functions import Couplings, Power, norm_factor
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.running import Running, real_coupling
from precision_fapt.physics.resummation.borel import Borel
from precision_fapt.physics.resummation.families import HIGGS_MODEL
from precision_fapt.physics.resummation.series import Series

from . import inputs

_D1, _NORM = Fraction(17, 3), "alpha_s/pi"
_LAST_ORDER = 30
#: Beyond this L the power correction is a difference of numbers that agree to more than 40 digits.
_LAST_CORRECTION = 100
_SPACES = ("minkowski", "euclidean")


def scalar_series(space: str, nu: Fraction, running: Running) -> Series:
    """The scalar Adler function's series, with the paper's model."""
    return Series(space, Power(nu, norm=_NORM), running, HIGGS_MODEL, d1=_D1)


def power_correction(series: Series, L: Fraction, dps: int, engine: str) -> Value:
    """The resummed FAPT sum less the principal-value Borel sum: on Γ2 for R, at the real coupling for D."""
    running, borel = series.flavours, Borel(series.factor, series.model)
    assert isinstance(running, Running)

    def principal_value(ar: Arithmetic, f: Power | Borel) -> Estimate:
        if series.space == "minkowski":
            return gamma2(ar, f, running, L)
        (value,), noise = f.sample(ar, Couplings(ar, running, [ar.complex(ar.real(L), ar.real(0))]))
        return Estimate(ar, value.real, noise)

    def compute(ar: Arithmetic) -> Estimate:
        return (
            series.resummed(ar, L)
            - series.d0 * principal_value(ar, series.factor)
            - series.d1 * principal_value(ar, borel)
        )

    return to_digits(Formula(compute, twice=L < 3, inputs=(L,)), dps, engine)


def discontinuity_integral(series: Series, L: Fraction, dps: int, engine: str) -> Value:
    """d1 ∫ x^ν P(1/x) dL along the real axis from L: what the cut of G gives, without G."""
    running = series.flavours
    assert isinstance(running, Running)

    def compute(ar: Arithmetic) -> Estimate:
        def value(y: Real) -> Estimate:
            x = real_coupling(ar, running, ar.real(L) + y).value.real * norm_factor(
                ar, series.factor.norm, running.nf
            )
            (P,), noise = series.model.sample(ar, [1 / x])
            return Estimate(ar, P, noise) * ar.power(x, series.factor.nu)

        def sample(points: list[Real]) -> Samples:
            return collect(ar, map(value, points))

        return series.d1 * integrate_from_zero(
            ar, sample, None, [rough_beta(running).singularities[0] - float(L)]
        )

    return to_digits(Formula(compute, twice=True), dps, engine)


def _about_the_power_correction(running: Running, points: list[Fraction]) -> str:
    """What the last two columns are, and why they are empty where they are."""
    edge = rough_beta(running).singularities[0].real
    is_given = any(edge < L <= _LAST_CORRECTION for L in points)
    last_column = ", which the last column integrates on its own" if is_given else ""
    sentences = [
        "The resummed FAPT sum differs from the principal-value Borel sum by a power correction.",
        f"For R it is d1 ∫ x^ν P(1/x) dL{last_column};",
        f"for D it also removes the {'Landau singularity' if running.has_landau_point else 'complex singularities'}.",
    ]
    if min(points) <= edge:
        sentences.append(
            "At the Landau point and left of it there is no principal value."
            if running.has_landau_point
            else f"It is not given left of L = {edge:.4f}, where the circle meets their cuts."
        )
    if max(points) > _LAST_CORRECTION:
        sentences.append(f"Beyond L = {_LAST_CORRECTION} it is too small to be worth computing.")
    return " ".join(sentences)


def truncation_study(
    nu: Number = inputs.NU,
    nf: int = 3,
    loops: Any = 1,
    L: Any = None,
    *,
    dps: int = 15,
    engine: str = "flint",
) -> Study:
    """The best order and its accuracy for the scalar series in both spaces, at the first of the ``loops``.

    >>> truncation_study(L=12, dps=5).tables["best"].records()[0]["best order"]
    '8'
    """
    exact, running = inputs.power(nu), Running(inputs.flavours(nf), inputs.loop_orders(loops)[0])
    points = inputs.logarithms("-4:12:17" if L is None else L)
    edge = rough_beta(running).singularities[0].real
    rows, orders, accuracies, answers = [], [], [], []
    for k, space in enumerate(_SPACES):
        series = scalar_series(space, exact, running)
        place = {"space": space, "nu": exact, **asdict(running)}
        tables = {
            x: convergence(
                "sum", L=x, norm=_NORM, d1=_D1, max_order=_LAST_ORDER, dps=dps, engine=engine, **place
            )
            for x in points
        }
        shares = {}
        for x, table in tables.items():
            corrections = ["", ""]
            if edge < x <= _LAST_CORRECTION:
                found = power_correction(series, x, dps, engine)
                shares[x] = 100 * abs(found.value / table.resummed.value)
                corrections[0] = found.printed(dps)[0]
                corrections[1] = (
                    discontinuity_integral(series, x, dps, engine).printed(dps)[0]
                    if space == "minkowski"
                    else ""
                )
            best = [str(table.best.n), decimal(table.best.accuracy, 3)]
            rows.append([space, spell(x), table.resummed.printed(dps)[0], *best, *corrections])
        orders.append(Curve(space.title(), points, [table.best.n for table in tables.values()], points=True))
        accuracies.append(
            Curve(
                f"{space.title()}: best truncation",
                points,
                [100 * t.best.accuracy for t in tables.values()],
                style=k,
            )
        )
        accuracies.append(
            Curve("and its power correction", list(shares), list(shares.values()), points=True, style=k)
        )
        marks = dict.fromkeys((max(points), min(points, key=abs), min(points)))
        said = (
            f"N = {tables[x].best.n} to {decimal(100 * tables[x].best.accuracy, 2)}% at L = {spell(x)}"
            for x in marks
        )
        answers.append(
            f"{space.title()}: the best truncation up to order {_LAST_ORDER} is {'; '.join(said)}."
        )
    if any(row[3] == str(_LAST_ORDER) for row in rows):
        answers.append(
            f"Where the best order is {_LAST_ORDER}, the last that was tried, a later one may be better."
        )
    answers.append(_about_the_power_correction(running, points))
    header = ["space", "L", "resummed", "best order", "accuracy", "FAPT - principal value", "integral of P"]
    return Study(
        "truncation",
        "How good can truncation be?",
        {
            "nu": spell(exact),
            "nf": str(running.nf),
            "loops": str(running.loops),
            "norm": _NORM,
            "model": str(HIGGS_MODEL),
            "d1": spell(_D1),
        },
        answers,
        {"best": Table(header, rows)},
        [
            Plot("$L$", "best order $N$", orders),
            Plot("$L$", "share of the resummed sum (%)", accuracies, {"yscale": "log"}),
        ],
    )
