"""The table of α_s in an LHAPDF .info file, with the scheme that the file states."""

import re
from fractions import Fraction
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import integer, positive, spell
from precision_fapt.qcd.scheme import Z_MASS
from precision_fapt.tables.cells import Cells

#: A mass from here on is the usual way to switch a threshold off.
_OFF = 10**9


def _entries(text: str) -> dict[str, Any]:
    """Only what concerns α_s: the free text of real sets is not always valid YAML."""
    import yaml

    head = re.split(r"^---\s*$", text.removeprefix("---"), maxsplit=1, flags=re.MULTILINE)[0]
    wanted = r"^ *(?:AlphaS_\w+|M[ZCBT]\w*|Threshold\w+|NumFlavors|FlavorScheme|OrderQCD) *:.*(?:\n(?! *\w+ *:).*)*"
    try:
        # The base loader leaves numbers as text, with every digit.
        found = [
            yaml.load(entry.replace("\t", " "), yaml.BaseLoader) for entry in re.findall(wanted, head, re.M)
        ]
    except yaml.YAMLError as failure:
        raise InputError(
            f"the LHAPDF entries are broken or cut short: {getattr(failure, 'problem', '')}"
        ) from None
    return {key: value for entry in found if isinstance(entry, dict) for key, value in entry.items()}


def _scheme(entries: dict[str, Any]) -> dict[str, str]:
    def first(*keys: str) -> Any:
        return next((entries[key] for key in keys if entries.get(key) not in (None, "", "null", "~")), None)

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


def lhapdf(text: str) -> Cells | None:
    """The cells, or None if this is no LHAPDF file."""
    if not re.search(r"^ *AlphaS_\w+ *:", text[:1_000_000], re.MULTILINE):
        return None
    entries = _entries(text)
    scales, values = entries.get("AlphaS_Qs"), entries.get("AlphaS_Vals")
    if not (isinstance(scales, list) and isinstance(values, list)):
        raise InputError("this LHAPDF file has no AlphaS_Qs and AlphaS_Vals, and so no table to grade")
    if len(scales) != len(values):
        raise InputError(f"AlphaS_Qs has {len(scales)} entries, but AlphaS_Vals has {len(values)}")
    rows = [(k, [str(Q), str(value)]) for k, (Q, value) in enumerate(zip(scales, values, strict=True), 1)]
    note = "The scheme is the file's, unless an option says otherwise. LHAPDF states no matching; pole is assumed."
    return Cells(["Q", "value"], rows, "entry", quantity="alpha-s", stated=_scheme(entries), notes=[note])
