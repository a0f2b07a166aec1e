"""What is said about a caller's own series: the fits, the other estimates of its next coefficient, the uncertainty."""

from collections.abc import Mapping, Sequence
from typing import Any

from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.value import decimal
from precision_fapt.quantities.evaluation import Result, evaluate
from precision_fapt.quantities.request import request
from precision_fapt.resummation.fits import FAMILIES

_SHOWN = {"c": 6, "delta": 6, "misfit": 2, "next": 4}
_SPREADS = (
    "The error is numerical alone. The model's uncertainty is each model_spread: how far the sum moves with the "
    "other family, or without the last coefficient, where that has a fit."
)


def _printed(quantity: str, dps: int, **inputs: Any) -> str:
    try:
        return evaluate(quantity, dps=dps, **inputs)._parts[0].printed(dps)[0]
    except SingularPoint:
        return "inf"


def fits_record(quantity: str, rows: Sequence[Mapping[str, str]]) -> dict[str, Any]:
    """The fit of each family, or None where it does not fit; and PMS and FAC for a series in α_s/π."""
    # PMS and FAC are stated only if they are the same in every row.
    inputs, kinds = rows[0], {(row.get("nf"), row.get("norm"), row.get("family")) for row in rows}
    own = request(quantity, inputs).arguments[0].own
    fits = {
        family: {
            name: _printed("fit", dps, family=family, series=own.coefficients, parameter=name)
            for name, dps in _SHOWN.items()
        }
        for family in own.misfits
    }
    record = {
        "family": "/".join(dict.fromkeys(row.get("family", own.chosen) for row in rows)),
        "fits": {family: fits.get(family) for family in FAMILIES},
    }
    if (
        len(kinds) == 1
        and inputs.get("norm") == "alpha_s/pi"
        and inputs["nf"] != "global"
        and len(own.coefficients) < 5
    ):
        given = {"series": own.coefficients, "nf": inputs["nf"]}
        record |= {
            name: _printed("coefficient", _SHOWN["next"], estimate=name, **given) for name in ("pms", "fac")
        }
    return record


def fits_words(record: Mapping[str, Any]) -> list[str]:
    """The same as lines."""
    lines = [f"Beyond the given coefficients, the series is that of the fitted {record['family']} model."]
    for family, fit in record["fits"].items():
        found = (
            "c = {c}, δ = {delta}, relative misfit {misfit}, next coefficient {next}".format(**fit)
            if fit
            else ""
        )
        lines.append(f"{family} family: {found or 'no fit'}")
    if "pms" in record:
        lines.append(f"The next coefficient is {record['pms']} by PMS, and {record['fac']} by FAC.")
    return [*lines, _SPREADS]


def spreads(result: Result) -> dict[str, str]:
    """The model's uncertainty, in fields of its own."""
    return {f"model_spread_{name}": decimal(shift, 2) for name, shift in result.model_uncertainty.items()}
