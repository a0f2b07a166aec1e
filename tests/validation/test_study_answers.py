"""Each answer of our four studies is true of its table, whatever the inputs."""

import re
from fractions import Fraction

import pytest

from precision_fapt_validation.studies import contour_study, fopt_study, formula_study, truncation_study

FORMS = ("polylogarithm", "Hurwitz", "series", "dispersion")
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def cases(quick, wide):
    return [*quick, *(pytest.param(*case, marks=pytest.mark.slow) for case in wide)]


def numbers(pattern, text):
    """The numbers that stand at each # of the pattern, for each place in the text where it fits."""
    found = re.finditer(re.escape(pattern).replace(r"\#", f"({NUMBER})"), text)
    return [[float(x) for x in match.groups()] for match in found]


def column(rows, name):
    return [float(row[name]) for row in rows]


@pytest.mark.parametrize(
    ("nu", "precisions"),
    cases(
        [("1.5", "16,50"), ("3", "50")],
        [
            ("24/23", "24b,60"),
            ("0.01", "40"),
            ("0.5", "30"),
            ("1", "40"),
            ("2", "40"),
            ("5.5", "80"),
            ("12.3", "150"),
        ],
    ),
)
def test_the_formulas(nu, precisions):
    study = formula_study(
        nu, [f"{sign}1.3e-{k}" for sign in "+-" for k in (1, 3, 5, 7, 9, 20, 40)], precisions
    )
    law, *about_forms, advice = study.answers[:6]
    rows, doubles = (study.tables[name].records() for name in ("digits", "doubles"))

    rate = float(re.search(rf"= ({NUMBER}) digits a decade", law)[1])
    for sign in (1, -1):
        lost = {Fraction(row["L"]): float(row["polylogarithm lost"]) for row in rows}
        measured = (lost[sign * Fraction("1.3e-9")] - lost[sign * Fraction("1.3e-3")]) / 6
        assert abs(measured - (0 if sign < 0 and "Left of it nothing" in law else rate)) < 0.25
    for row in rows:
        assert -3 < float(row["polylogarithm lost"]) - float(row["polylogarithm predicted loss"]) < 1
    predicted = [curve for plot in study.plots for curve in plot.curves if curve.label == "predicted for it"]
    assert len(predicted) == 2 * (len(precisions.split(",")) + 1)

    for name, answer in zip(FORMS, about_forms, strict=True):
        if "no value" in answer:
            assert max(column(rows + doubles, f"{name} kept")) == 0
            continue
        ((most, beyond),) = numbers("up to # digits here, at most #", answer)
        lost, expected = column(rows, f"{name} lost"), column(rows, f"{name} predicted loss")
        assert most == max(lost)
        assert max(a - b for a, b in zip(lost, expected, strict=True)) - 0.15 < beyond < 1.5
        for low, high in numbers("# ≤ |L| ≤ #", answer):
            assert (
                min(column([row for row in doubles if low <= abs(float(row["L"])) <= high], f"{name} kept"))
                >= 14
            )

    ((worst,),) = numbers("keeps # digits at worst", advice)
    ((switch,),) = numbers("series for |L| ≤ #", advice)
    for row in doubles:
        form = "series" if abs(float(row["L"])) <= switch else "polylogarithm"
        assert float(row["Hurwitz kept" if "take the complex" in advice else f"{form} kept"]) >= worst
    assert ("has a pole" in advice) == (nu == "1")


@pytest.mark.parametrize(
    ("nu", "nf", "loops"),
    cases([("2", 3, "1")], [("1", 5, "1,2"), ("3", 4, "1,3"), ("0.3", 6, "3,4"), ("7.5", 3, "2,5")]),
)
def test_the_contours(nu, nf, loops):
    study = contour_study(nu, nf, loops, dps=5)
    said = " ".join(study.answers)
    rows = study.tables["across"].records()
    assert numbers("at # of # points", said) == [[len(rows), len(rows)]]
    assert numbers("alone at the #", said) == [[sum(row["sum"] == "0" for row in rows)]]
    for flavours, n in {(row["nf"], int(row["loops"])) for row in rows}:
        name = f"{n} loop{'s' * (n > 1)}, n_f = {flavours}"
        own = [row for row in rows if (row["nf"], int(row["loops"])) == (flavours, n)]
        if f"With {name} CIPT is FAPT" in said:
            assert {row["sum"] for row in own} == {"0"}
            assert not numbers(f"# ({name})", said)
        else:
            ((edge,),) = numbers(f"# ({name})", said)
            assert all((row["sum"] == "0") == (float(row["L"]) > edge) for row in own)
        *_, before, last = (row for row in study.tables["approach"].rows if row[:2] == [flavours, str(n)])
        ((lost, rate),) = numbers(f"# digits and # a decade ({name})", said)
        assert lost == float(last[-1]) and abs(rate - (lost - float(before[-1])) / 3) < 0.1
        for power, k in ((Fraction(nu), -2), (Fraction(nu) + 5, -1)):
            law = max(power / n - 1, 0) + (n == 1 and power > 1 and power % 2 == 1 and "adds 1" in said)
            assert abs((float(last[k]) - float(before[k])) / 3 - law) < 0.15


@pytest.mark.parametrize(
    ("nu", "nf", "loops"),
    cases([("2", 6, "4")], [("1", 3, "1,2"), ("3", 5, "1,5"), ("0.3", 6, "1,3,5"), ("40", 3, "1,3,4")]),
)
def test_fopt(nu, nf, loops):
    study = fopt_study(nu, nf, loops)
    rows = study.tables["boundary"].records()
    said = " ".join(study.answers)
    assert numbers("# (loops = #)", said) == [
        [round(float(r["predicted L"]), 3), int(r["loops"])] for r in rows
    ]
    ((stated,),) = numbers("meets that to #", said)
    misses = [abs(float(row["measured L"]) - float(row["predicted L"])) for row in rows]
    assert max(misses) <= stated < 1.2 * max(misses)
    assert ("too few" in said) == any(map(float.__gt__, misses, column(rows, "uncertainty")))
    assert ("|L| = π" in said) == (rows[0]["predicted L"] == "3.141593")
    assert ("complex" in said) == (nf == 6)


@pytest.mark.parametrize(
    ("nu", "nf", "loops", "L"),
    cases([("0.5", 6, 3, "0,2")], [("1", 3, 1, "-2,0,0.1,150"), ("2.5", 5, 2, "1,12"), ("3", 6, 4, "-2,0")]),
)
def test_truncation(nu, nf, loops, L):
    study = truncation_study(nu, nf, loops, L, dps=5)
    rows = study.tables["best"].records()
    for space, answer in zip(("minkowski", "euclidean"), study.answers, strict=False):
        own = {float(row["L"]): row for row in rows if row["space"] == space}
        stated = numbers("N = # to #% at L = #", answer)
        assert len(stated) >= 2
        for order, percent, point in stated:
            assert order == int(own[point]["best order"])
            assert percent / 100 == pytest.approx(float(own[point]["accuracy"]), rel=0.06, abs=0)
    said = " ".join(study.answers)
    timelike = [row for row in rows if row["space"] == "minkowski"]
    assert column([r for r in timelike if r["integral of P"]], "integral of P") == column(
        [r for r in timelike if r["FAPT - principal value"]], "FAPT - principal value"
    )
    assert ("the last column" in said) == any(row["integral of P"] for row in rows)
    assert ("a later one" in said) == any(row["best order"] == "30" for row in rows)
    assert ("Landau" in said) == ((nf, loops) != (6, 3))
