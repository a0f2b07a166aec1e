"""The main findings of the studies at small L."""

from collections.abc import Iterator
from fractions import Fraction

from mpmath import mp

from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.families import HIGGS_MODEL
from precision_fapt.physics.resummation.series import Series
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..studies import contours, fopt, formulas, truncation
from ..studies.one_loop_forms import FORMS
from ..tools import LOOPS, beside_landau_point, number, on_flint, run_of

_NU = Fraction(24, 23)


@check("small-L/formulas", "", grid(bits=[53, 100]))
def only_the_polylogarithm_fails(point: Keywords) -> dict[str, Finding]:
    """Against a proved value the polylogarithm loses ν + 1 digits a decade of L, and the other forms next to none."""
    points = [sign * Fraction(1, 10**k) for sign in (1, -1) for k in (2, 4, 6, 10, 20, 40)]
    measured, found = formulas.measure(_NU, points, [point["bits"]]), {}
    for name in FORMS:
        own = [m for m in measured if m.form == name]
        if name == "polylogarithm":
            miss = max(abs(m.measured.kept - m.predicted) for m in own)
            found[name] = holds(
                miss < 2.5 and own[-1].measured.kept == 0,
                f"{miss:.1f}",
                "within 2.5 digits of the prediction",
            )
        else:
            lost = max(m.loss for m in own)
            found[name] = holds(lost < 1.5, f"{lost:.1f}", "loses less than 1.5 digits")
    return found


@check("small-L/inside-the-circle", "", grid(loops=[1, 2, 4]))
def cancellation_inside_the_circle(point: Keywords) -> Finding:
    """On the approach to the Landau point, Γ2 cancels by ν/loops - 1 digits a decade."""
    nu, running, engine = _NU + 7, Running(3, point["loops"]), on_flint(point)["engine"]
    far, near = (
        contours.digits_cancelled_inside(
            nu, running, beside_landau_point(running.nf, running.loops, x), engine
        )
        for x in ("1e-9", "1e-13")
    )
    rate, law = (near - far) / 4, float(nu / running.loops - 1)
    return holds(abs(rate - law) < 0.02, f"{rate:.2f}", f"{law:.2f}")


@check("small-L/fopt-boundary", "(6)", grid(loops=LOOPS))
def where_fopt_diverges(point: Keywords) -> dict[str, Finding]:
    """The column's radius of convergence is |a(L0 - iπ)|, which is |L| = π at one loop."""
    running, engine = Running(3, point["loops"]), on_flint(point)["engine"]
    found = fopt.boundary(_NU, running, engine)
    expected = float(mp.pi) if running.loops == 1 else found.predicted
    left, right = (
        fopt.right_digits(_NU, running, Fraction(f"{expected + step:.2f}"), 100, engine)
        for step in (-0.5, 0.5)
    )
    return {
        "measured": holds(abs(found.measured - expected) < 2e-3, f"{found.measured:.3f}", f"{expected:.3f}"),
        "right digits on each side": holds(
            left < 0 and right > 4, f"{left:.1f} and {right:.1f}", "below 0 and above 4"
        ),
    }


@check("small-L/power-correction", "(30)", grid(loops=[1, 2, 4], L=4))
def fapt_exceeds_the_principal_value(point: Keywords) -> Iterator[dict[str, Finding]]:
    """The resummed R exceeds the principal-value Borel sum on Γ2 by d1 ∫ x^ν P(1/x) dL."""
    running, L, run = Running(3, point["loops"]), Fraction(point["L"]), run_of(point)
    series = truncation.scalar_series("minkowski", _NU, running)
    yield {
        "ν = 24/23": agree(
            truncation.power_correction(series, L, **run).value,
            truncation.discontinuity_integral(series, L, **on_flint(run)).value,
        )
    }
    if running.loops == 1:
        plain = truncation.power_correction(
            Series("minkowski", Power(Fraction(0)), running, HIGGS_MODEL), L, **run
        )
        y, delta = mp.mpf(L) / number("2.43"), number("-0.52")
        yield {"ν = 0": agree(plain.value, (1 + y / (1 + delta)) * mp.exp(-y))}


@check("small-L/best-order", "", grid(loops=1))
def truncation_gets_worse_towards_zero(point: Keywords) -> Finding:
    """The best truncation is poorer at L = 0 than at L = 12, in both spaces, but still finite and below 50%."""
    rows = truncation.truncation_study(L=[0, 12], **on_flint(point | {"dps": 5})).tables["best"].records()
    low, high = ([float(row["accuracy"]) for row in rows if row["L"] == L] for L in ("0", "12"))
    return holds(
        10 * max(high) < min(low) and max(low) < 0.5, f"{max(low):.2g} and {max(high):.2g}", "at L = 0 and 12"
    )
