"""Tables III, IV and V of arXiv:1004.4125, and the numbers of its Appendix C."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import (
    fac_coefficient,
    fit_model,
    inna_range,
    known_coefficient,
    moment,
    nna_coefficient,
    pms_coefficient,
)
from precision_fapt.numerics.exact import spell
from precision_fapt.physics.qcd.adler_coefficients import inna_factors
from precision_fapt.suite.findings import Finding, erratum, holds, matches, quoted, unreproduced
from precision_fapt.suite.registry import Keywords, check

from ..tools import beta_coefficients, c_coefficients, rough

_SCALAR_D1 = Fraction(17, 3)
_MISPRINTED_C3 = "1.82"


def _row(where: str, printed: str, compute: Callable[..., Any], *inputs: str) -> dict[str, Finding]:
    """A row of a table, from d̃_2 on; a dash is an empty cell."""
    return {
        f"{where}: d̃{n}": matches(text, lambda *given, n=n: compute(n, *given), *inputs)
        for n, text in enumerate(printed.split(), 2)
        if text != "-"
    }


def _model(family: str, run: Keywords) -> Callable[..., Any]:
    return lambda n, c, delta: moment(f"{family}:{spell(c)},{spell(delta)}", n, **run)


def _scalar(n: int, run: Keywords) -> Any:
    return known_coefficient("scalar", n, 5, **run) / _SCALAR_D1


def _inna_with_misprint(channel: str, nf: int, side: int, run: Keywords) -> Callable[[Fraction], Any]:
    """The INNA d_5, if b_3 is off by as much as the printed c_3 at n_f = 4 implies."""

    def compute(printed_c3: Fraction) -> Any:
        offset = (printed_c3 - c_coefficients(4, 4)[3]) * beta_coefficients(4, 1)[0] ** 4
        c = c_coefficients(nf, 4)
        c[3] += offset / beta_coefficients(nf, 1)[0] ** 4
        return inna_factors(c, 5)[side] * nna_coefficient(channel, 5, nf, **run)

    return compute


@check("audit/table-3", "Table III, (39), (40), (C5)–(C7)")
def scalar_coefficients(point: Keywords) -> dict[str, Finding]:
    """The coefficients of the scalar Adler function at n_f = 5, their models and their estimates."""
    run = rough(point)
    model = _model("higgs", run)
    first, second = (
        fit_model("higgs", {n: _scalar(n, run) for n in orders}, **run) for orders in ((2, 3), (2, 3, 4))
    )
    found = _row("Table III, pQCD", "7.42 62.3 620", lambda n: _scalar(n, run))
    for row, fitted, parameters, printed in (
        (2, first, ("2.5", "-0.48"), "7.42 62.3 662 8615"),
        (3, second, ("2.4", "-0.52"), "7.50 61.1 625 7826"),
    ):
        names = (f"Table III, row {row}: {name} fitted to d̃2…d̃{row + 1}" for name in "cδ")
        found |= {
            name: matches(text, lambda x=x: x)
            for name, text, x in zip(names, parameters, fitted, strict=True)
        }
        found |= _row(f"Table III, row {row}", printed, model, *parameters)
    found |= _row(
        "Table III, PMS", "- 64.8 547 7782", lambda n: pms_coefficient("scalar", n, 5, **run) / _SCALAR_D1
    )
    from_model = matches("7782", lambda *d: fac_coefficient([1, *d], 5, 5, **run), "7.50", "61.1", "625")
    found["Table III, PMS: d̃5"] = unreproduced(
        found["Table III, PMS: d̃5"],
        "7073.30",
        f"FAC with the coefficients of row 3 gives {from_model.value}; {from_model.note}",
    )
    found |= _row(
        "Table III, NNA", "3.87 21.7 122 1200", lambda n: nna_coefficient("scalar", n, 5, **run) / _SCALAR_D1
    )
    found |= _row(
        "Table III, INNA", "3.87 36 251 4930", lambda n: inna_range("scalar", n, 5, **run)[1] / _SCALAR_D1
    )
    misprinted = _inna_with_misprint("scalar", 5, 1, run)
    found["Table III, INNA: d̃5"] = erratum(
        found["Table III, INNA: d̃5"],
        matches("4930", lambda c3: misprinted(c3) / _SCALAR_D1, _MISPRINTED_C3),
        "it follows from the same wrong b_3 as c_3 in Eq. (C4)",
    )
    ratios = [
        moment("higgs:2.43,-0.52", n, **run) * _SCALAR_D1 / inna_range("scalar", n, 5, **run)[1]
        for n in range(2, 6)
    ]
    return found | {"Sec. IV A: model/INNA, on average": matches("2", lambda: mp.fsum(ratios) / 4)}


@check("audit/table-4", "Table IV")
def deformed_models(point: Keywords) -> dict[str, Finding]:
    """The Higgs model and its two deformations."""
    run = rough(point)
    model = _model("higgs", run)

    def enhancement(n: int) -> Any:
        return 100 * (moment("higgs:2.62,-0.5", n, **run) / moment("higgs:2.43,-0.52", n, **run) - 1)

    return {
        **_row("Table IV, pQCD", "7.42 62.3 620", lambda n: _scalar(n, run)),
        **_row("Table IV, normal", "7.50 61.1 625 7826", model, "2.43", "-0.52"),
        **_row("Table IV, enhanced", "7.85 68.5 752 10120", model, "2.62", "-0.50"),
        **_row("Table IV, reduced", "6.89 52.0 492 5707", model, "2.25", "-0.51"),
        **_row("Sec. IV B, enhancement in %", "5 - - 3e1", enhancement),
    }


@check("audit/table-5", "Table V, (46), (47), (C5)–(C7)")
def vector_coefficients(point: Keywords) -> dict[str, Finding]:
    """The coefficients of the vector Adler function at n_f = 4, their models and their estimates."""
    run = rough(point)
    model = _model("vector", run)
    d = {n: known_coefficient("vector", n, 4, singlet=True, **run) for n in (2, 3, 4)}
    found = _row("Table V, pQCD with the singlet d̃3", "1.52 2.59 27.4", d.__getitem__)
    for k, (name, first, second) in enumerate((("c", "3.5548", "3.5526"), ("δ", "1.32448", "1.32453"))):
        found[f"Sec. V: {name} fitted to d̃2, d̃3"] = matches(
            first, lambda k=k: fit_model("vector", {2: d[2], 3: d[3]}, **run)[k]
        )
        found[f"Sec. V: {name} fitted to d̃2, d̃4"] = matches(
            second, lambda d4, k=k: fit_model("vector", {2: d[2], 4: d4}, **run)[k], "27.4"
        )
    found |= _row("Table V, row 2", "1.52 2.59 27.1 2024", model, "3.555", "1.3245")
    found |= _row("Table V, row 3", "1.52 2.60 27.3 2025", model, "3.553", "1.3245")
    found |= _row("Table V, row 4", "1.53 2.26 20.7 2020", model, "3.630", "1.3231")
    found |= _row("Table V, NNA", "1.44 13.47 19.7 579", lambda n: nna_coefficient("vector", n, 4, **run))
    found |= _row("Table V, INNA lower", "1.44 3.5 20.4 674", lambda n: inna_range("vector", n, 4, **run)[0])
    found |= _row("Table V, INNA upper", "- - 48.1 2786", lambda n: inna_range("vector", n, 4, **run)[1])
    chain, c1 = nna_coefficient("vector", 3, 3, **run) / 2.25**2, c_coefficients(4, 2)[1]
    found["Table V, INNA upper: d̃3, from the quoted d3[0,1] = -1.2"] = matches(
        "9.6", lambda part: nna_coefficient("vector", 3, 4, **run) * (1 + c1 * part / chain), "-1.2"
    )
    for side, (name, text) in enumerate((("lower", "674"), ("upper", "2786"))):
        key, with_misprint = (
            f"Table V, INNA {name}: d̃5",
            matches(text, _inna_with_misprint("vector", 4, side, run), _MISPRINTED_C3),
        )
        found[key] = erratum(found[key], with_misprint, "it follows from the wrong c_3 of Eq. (C4)")
    inside = all(
        low < moment("vector:3.555,1.3245", n, **run) < high
        for n in (4, 5)
        for low, high in [inna_range("vector", n, 4, **run)]
    )
    return found | {
        **_row("Table V, FAC", "- - 8.4 152", lambda n: fac_coefficient("vector", n, 4, **run)),
        "Table V, FAC: the error of d̃4": quoted("18", "the paper does not say how it was obtained"),
        "Sec. VI: the model's d̃4 and d̃5 lie within the INNA limits": holds(
            inside, "yes" if inside else "no", "yes"
        ),
    }


@check("audit/appendix-c", "(C4)")
def ratios_of_beta_coefficients(point: Keywords) -> dict[str, Finding]:
    """The c_k at n_f = 4, and the share of the b_1 term in d_3."""
    c, chain = c_coefficients(4, 4), nna_coefficient("vector", 3, 3, **rough(point)) / 2.25**2
    return {
        "Eq. (C4): c1": matches("0.74", lambda: c[1]),
        "Eq. (C4): c2": matches("0.7", lambda: c[2]),
        "Eq. (C4): c3": erratum(
            matches(_MISPRINTED_C3, lambda: c[3]), matches("1.666", lambda: c[3]), "read 1.666"
        ),
        "Appendix C: |d3[0,1]|": quoted("1.2", "Mikhailov's β expansion"),
        "Appendix C: d3[0,1]/d3[2]": matches("-0.4", lambda part: part / chain, "-1.2"),
    }
