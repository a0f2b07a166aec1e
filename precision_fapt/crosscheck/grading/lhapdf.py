"""What the keys of an LHAPDF .info file say of the scheme, as our inputs.

A *knot* is one scale of its table of α_s.
The functions here add to ``notes`` a sentence on each thing that they assume.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import integer, positive, rational, spell
from precision_fapt.physics.qcd.scheme import Z_MASS

#: A mass from here on is the usual way to switch a threshold off.
_OFF = 10**9
#: The slope of 1/α_s in ln Q² above the top mass is at least 0.61 with five flavours, and at most 0.58 with six.
_FIVE_OR_SIX = 0.595
#: In GeV: how far to each side of a threshold the writers of these files evaluate its two knots.
_BESIDE_A_KNOT = Fraction("1e-5")
EQUAL_KNOTS = (
    "Of two equal knots the first must hold the lower n_f; each may be up to 1e-5 GeV off its scale."
)
_QUARKS = ("Charm", "Bottom", "Top")


class _Keys:
    """Looks up the text of a key. One with the prefix AlphaS_ overrules the plain one."""

    def __init__(self, entries: Mapping[str, str]) -> None:
        self._entries = entries

    def __call__(self, name: str, default: str = "") -> str:
        return self._entries.get(f"AlphaS_{name}", self._entries.get(name, default))


def _loops(entries: Mapping[str, str], notes: list[str]) -> str:
    """The number of loops; empty if the file does not say, so that an option must."""
    orders = {key: entries.get(key, "").lstrip("+") for key in ("AlphaS_OrderQCD", "OrderQCD")}
    has_own_solver = entries.get("AlphaS_Type", "").lower() in ("ode", "analytic")
    if has_own_solver and orders["AlphaS_OrderQCD"] in ("1", "2", "3", "4", "5"):
        notes.append("For LHAPDF's own solvers, AlphaS_OrderQCD is the number of loops.")
        return orders["AlphaS_OrderQCD"]
    key = next((key for key, order in orders.items() if order in ("0", "1", "2", "3", "4")), None)
    if key == "OrderQCD":
        notes.append("The file has no usable AlphaS_OrderQCD, so the loop order is guessed from OrderQCD.")
    return str(int(orders[key]) + 1) if key else ""


def _anchor(entries: Mapping[str, str], is_fixed: bool) -> dict[str, str]:
    """The inputs that give α_s at one scale."""
    names = ("AlphaS_MZ", "MZ") if "AlphaS_MZ" in entries else ("AlphaS_Reference", "AlphaS_MassReference")
    # Empty without a value of its own, as the PDG's default would be blamed on the file.
    value = entries.get(names[0], "")
    scale = positive(entries.get(names[1], Z_MASS), names[1])
    if not value or (scale == Z_MASS and not is_fixed):
        return {"alpha_s_mz": value}
    return {"alpha_s": value, "Q_from": spell(scale)}


def _fixed_flavours(keys: _Keys, notes: list[str]) -> int:
    if keys("NumFlavors"):
        return integer(keys("NumFlavors"), "NumFlavors", 3, 6)
    quarks = [int(code) for code in keys("Flavors").strip("[]").split(", ") if code in tuple("3456")]
    notes.append(
        f"The file has no NumFlavors, so n_f is {'the last quark in Flavors' if quarks else 'the default of LHAPDF'}."
    )
    return max(quarks, default=5)


def _runs_with_top(cells: Cells, top: Fraction) -> bool:
    """Whether α_s runs with six flavours in the rows above the ``top`` threshold."""
    try:
        rows = sorted((rational(row[0]), rational(row[1])) for _, row in cells.rows)
        (low, first), *_, (high, last) = (row for row in rows if row[0] >= top)
        return float(1 / last - 1 / first) / (2 * math.log(high / low)) < _FIVE_OR_SIX
    except (InputError, ValueError, ArithmeticError):
        return False


def _thresholds(keys: _Keys, cells: Cells, notes: list[str]) -> dict[str, str]:
    masses, ratios = [], []
    for quark in _QUARKS[: integer(keys("NumFlavors", "6"), "NumFlavors", 3, 6) - 3]:
        mass, scale = (
            keys(f"M{quark}", keys(f"Threshold{quark}")),
            keys(f"Threshold{quark}", keys(f"M{quark}")),
        )
        if not mass and quark != "Top":
            raise InputError(f"the file has no M{quark}")
        if not mass or positive(scale, f"M{quark}") >= _OFF:
            break
        if quark == "Top" and not keys("NumFlavors"):
            is_on = _runs_with_top(cells, rational(scale))
            notes.append(
                f"The file has no NumFlavors. Its last rows {'run with' if is_on else 'show no'} top, so it is read so."
            )
            if not is_on:
                break
        masses.append(spell(positive(mass, f"M{quark}")))
        ratios.append(spell(rational(scale) / rational(mass)))
    moved = {"threshold_ratios": ",".join([*ratios, *"111"][:3])} if set(ratios) - {"1"} else {}
    return {"masses": ",".join([*masses, *["inf"] * 3][:3]), **moved, "matching": "pole"}


def with_scheme(cells: Cells, entries: Mapping[str, str]) -> Cells:
    """The cells as a table of α_s in the scheme that the entries state."""
    keys = _Keys(entries)
    notes = ["The scheme is the file's, unless an option says otherwise."]
    is_fixed = keys("FlavorScheme").lower() == "fixed"
    stated = {"loops": _loops(entries, notes), **_anchor(entries, is_fixed)}
    if is_fixed:
        stated["nf"] = str(_fixed_flavours(keys, notes))
        # They have no effect unless an option or a cause brings in thresholds, so they need not be there.
        with suppress(InputError):
            stated |= _thresholds(keys, cells, [])
    else:
        notes.append("LHAPDF states no matching, so the file is taken to mean pole masses.")
        stated |= _thresholds(keys, cells, notes)
    return cells._replace(header=["Q", "value"], quantity="alpha-s", stated=stated, notes=notes)


def mark_equal_knots(claims: list[Claim]) -> bool:
    """Put two equal knots in a row on the lower and the upper side of a threshold. Returns whether there are any."""
    pairs = [
        (lower, upper)
        for lower, upper in pairwise(claims)
        if lower.point is not None and lower.point == upper.point
    ]
    for lower, upper in pairs:
        lower.side = -1
        upper.side = 1
        for claim in (lower, upper):
            room = claim.input_rounding.get("Q", 0) + _BESIDE_A_KNOT
            claim.input_rounding = {**claim.input_rounding, "Q": room}
    return bool(pairs)
