"""What is said about a caller's own series: the fits, the other estimates of its next coefficient, the uncertainty."""

from collections.abc import Mapping, Sequence
from typing import Any

from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.value import Mpf, decimal
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.physics.resummation.fits import FAMILIES
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.request import Request

#: The digits that are shown of each number of a fit.
_SHOWN = {"c": 6, "delta": 6, "misfit": 2, "next": 4}
_FIT = "c = {c}, δ = {delta}, relative misfit {misfit}, next coefficient {next}"
_SPREADS = (
    "The error is numerical alone. The model's uncertainty is each model_spread: how far the sum moves with the "
    "other family, or without the last coefficient, where that has a fit."
)


def _printed(quantity: str, dps: int, **inputs: Any) -> str:
    """The digits of a value; inf for the δ of a fit that is the limit of its family."""
    try:
        return evaluate(quantity, dps=dps, **inputs)._parts[0].printed(dps)[0]
    except SingularPoint:
        return "inf"


def fits_record(requests: Sequence[Request]) -> dict[str, Any]:
    """Where a series is resummed: each family's fit, or None if it has none; and PMS and FAC for a series in α_s/π."""
    rows = [
        asked.inputs
        for asked in requests
        if "family" in asked.inputs and asked.inputs.get("order", "all") == "all"
    ]
    expansion = requests[0].find(Expansion) if rows else None
    own = expansion.own if expansion else None
    if not own:
        return {}
    fits = {
        family: {
            name: _printed("fit", dps, family=family, series=own.coefficients, parameter=name)
            for name, dps in _SHOWN.items()
        }
        for family in own.misfits
    }
    record = {
        "family": "/".join(dict.fromkeys(row["family"] for row in rows)),
        "fits": {family: fits.get(family) for family in FAMILIES},
    }
    # PMS and FAC are stated only if they are the same in every row.
    (nf, norm), *others = {(row.get("nf"), row.get("norm")) for row in rows}
    if not others and norm == "alpha_s/pi" and nf != "global" and len(own.coefficients) < 5:
        given = {"series": own.coefficients, "nf": nf}
        record |= {
            name: _printed("coefficient", _SHOWN["next"], estimate=name, **given) for name in ("pms", "fac")
        }
    return record


def fits_words(record: Mapping[str, Any]) -> list[str]:
    """A `fits_record` as lines of a heading."""
    if not record:
        return []
    lines = [f"Beyond the given coefficients, the series is that of the fitted {record['family']} model."]
    for family, fit in record["fits"].items():
        found = _FIT.format(**fit) if fit else "no fit"
        lines.append(f"{family} family: {found}")
    if "pms" in record:
        lines.append(f"The next coefficient is {record['pms']} by PMS, and {record['fac']} by FAC.")
    return [*lines, _SPREADS]


def spreads(shifts: Mapping[str, Mpf]) -> dict[str, str]:
    """The fields of a record that say how far each other model moves the sum."""
    return {f"model_spread_{name}": decimal(shift, 2) for name, shift in shifts.items()}
