"""What the keys of an LHAPDF .info file say of the scheme."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import integer, positive, spell
from precision_fapt.qcd.scheme import Z_MASS
from precision_fapt.tables.cells import Cells

#: A mass from here on is the usual way to switch a threshold off.
_OFF = 10**9


def _scheme(entries: Mapping[str, str]) -> dict[str, str]:
    def first(*keys: str) -> Any:
        return next((entries[key] for key in keys if key in entries), None)

    most = integer(first("AlphaS_NumFlavors", "NumFlavors") or 6, "NumFlavors", 3, 6)
    if (order := first("AlphaS_OrderQCD", "OrderQCD")) is None:
        raise InputError("the file has no AlphaS_OrderQCD")
    scheme = {"loops": str(integer(order, "AlphaS_OrderQCD", 0, 4) + 1)}
    value, scale = (
        (first("AlphaS_MZ"), first("MZ"))
        if first("AlphaS_MZ")
        else map(first, ("AlphaS_Reference", "AlphaS_MassReference"))
    )
    is_fixed = str(first("AlphaS_FlavorScheme", "FlavorScheme")).lower() == "fixed"
    if value is None:
        # Without a scale of its own, the PDG's default would be blamed on the file.
        scheme["alpha_s_mz"] = ""
    elif (at := positive(scale or Z_MASS, "MZ")) == Z_MASS and not is_fixed:
        scheme["alpha_s_mz"] = value
    else:
        scheme |= {"alpha_s": value, "Q_from": spell(at)}
    if is_fixed:
        return scheme | {"nf": str(most)}
    masses: list[Fraction] = []
    for quark in ("Charm", "Bottom", "Top")[: most - 3]:
        mass = first(f"AlphaS_Threshold{quark}", f"Threshold{quark}", f"AlphaS_M{quark}", f"M{quark}")
        if mass is None:
            raise InputError(f"the file has no M{quark}")
        masses.append(positive(mass, f"M{quark}"))
    thresholds = [spell(mass) for mass in masses if mass < _OFF]
    return scheme | {"masses": ",".join([*thresholds, "inf", "inf", "inf"][:3]), "matching": "pole"}


def with_scheme(cells: Cells, entries: Mapping[str, str]) -> Cells:
    """The cells as a table of α_s in the scheme that the entries state."""
    note = "The scheme is the file's, unless an option says otherwise. LHAPDF states no matching; pole is assumed."
    return cells._replace(header=["Q", "value"], quantity="alpha-s", stated=_scheme(entries), notes=[note])
