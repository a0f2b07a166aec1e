"""What the keys of an LHAPDF .info file say of the scheme, as our inputs.

A *knot* is one scale of the file's table of α_s. LHAPDF reads that table only for the ``AlphaS_Type`` ``ipol``. For
``ode`` and ``analytic`` it has solvers of its own, and the table is held against what the keys ask of these. The rules
for them are those of LHAPDF's Factories.cc, AlphaS_ODE.cc and AlphaS_Analytic.cc.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.tables.cells import Cells, Row
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import integer, positive, rational, spell
from precision_fapt.physics.qcd.scheme import Z_MASS
from precision_fapt.quantities.options.parameters import Inputs, flag
from precision_fapt.quantities.options.schemes import ANCHORS

#: A mass from here on is the usual way to switch a threshold off.
_OFF = 10**9
#: The slope of 1/α_s in ln Q² above the top mass is at least 0.61 with five flavours, and at most 0.58 with six.
_FIVE_OR_SIX = 0.595
#: In GeV: how far to each side of a threshold the writers of these files evaluate its two knots.
_BESIDE_A_KNOT = Fraction("1e-5")
EQUAL_KNOTS = (
    "Of two rows at one scale the first must hold the lower n_f; each may be up to 1e-5 GeV off its scale."
)
_HEAVY_QUARKS = ("Charm", "Bottom", "Top")
_ALL_QUARKS = ("Down", "Up", "Strange", *_HEAVY_QUARKS)


class _Threshold(NamedTuple):
    """A heavy quark's mass, and the scale at which it becomes active, in GeV."""

    mass: Fraction
    scale: Fraction


class _Info:
    """The keys of one file, read under the user's options. ``notes`` gathers a sentence on all that is assumed."""

    def __init__(self, cells: Cells, entries: Mapping[str, str], options: Inputs) -> None:
        self._cells = cells
        self._entries = dict(entries)
        self._options = options
        self.notes = ["The scheme is the file's, unless an option says otherwise."]
        kind = entries.get("AlphaS_Type", "").lower()
        #: LHAPDF's own solver, if the file asks for one.
        self.solver = kind if kind in ("ode", "analytic") else None
        self.is_fixed = self._key("FlavorScheme").lower() == "fixed"
        if self.solver:
            self.notes.append(
                f"For the type {kind}, LHAPDF does not read this table, but computes α_s from the keys."
            )
            self._drop_incomplete_sets()

    def _key(self, name: str, default: str = "") -> str:
        """The text of a key. One with the prefix AlphaS_ overrules the plain one."""
        return self._entries.get(f"AlphaS_{name}", self._entries.get(name, default))

    def _drop_incomplete_sets(self) -> None:
        """LHAPDF's solvers honour these kinds of key only if all six quarks have one."""
        for prefix in ("AlphaS_Threshold", "Threshold", "AlphaS_M"):
            present = [prefix + quark for quark in _ALL_QUARKS if prefix + quark in self._entries]
            if 0 < len(present) < len(_ALL_QUARKS):
                self.notes.append(
                    f"Ignored, as LHAPDF wants one for each of the six quarks: {', '.join(present)}."
                )
                for key in present:
                    del self._entries[key]

    def unless_overruled(self, inputs: Callable[[], dict[str, str]], *options: str) -> dict[str, str]:
        """Some of the file's inputs. Their keys may be broken if one of these ``options`` is given in their place."""
        try:
            return inputs()
        except InputError as failure:
            if self._options.keys().isdisjoint(options):
                raise InputError(f"{failure}; give {flag(options[0])}") from None
            return {}

    def loops(self) -> str:
        """The number of loops; empty if the file does not say, so that an option must."""
        own, general = (self._entries.get(key, "").lstrip("+") for key in ("AlphaS_OrderQCD", "OrderQCD"))
        if self.solver and own in ("0", "1", "2", "3", "4", "5"):
            if self.solver == "analytic" and own == "5":
                self.notes.append("LHAPDF's expanded solution ends at four loops.")
                return "4"
            self.notes.append("For LHAPDF's own solvers, AlphaS_OrderQCD is the number of loops.")
            # With none, α_s is a constant, which we do not have.
            return "" if own == "0" else own
        orders = ("0", "1", "2", "3", "4")
        if own in orders:
            return str(int(own) + 1)
        if general in orders:
            self.notes.append(
                "The file has no usable AlphaS_OrderQCD, so the loop order is guessed from OrderQCD."
            )
            return str(int(general) + 1)
        return ""

    def anchor(self) -> dict[str, str]:
        """The inputs that give α_s at one scale."""
        value_key, scale_key = "AlphaS_Reference", "AlphaS_MassReference"
        if "AlphaS_MZ" in self._entries:
            if value_key in self._entries and scale_key in self._entries:
                self.notes.append("AlphaS_Reference overrules AlphaS_MZ, as in LHAPDF.")
            else:
                value_key, scale_key = "AlphaS_MZ", "MZ"
        # Empty without a value of its own, as the PDG's default would be blamed on the file.
        value = self._entries.get(value_key, "")
        scale = positive(self._entries.get(scale_key, Z_MASS), scale_key)
        if not value or (scale == Z_MASS and not self.is_fixed):
            return {"alpha_s_mz": value}
        return {"alpha_s": value, "Q_from": spell(scale)}

    def fixed_flavours(self) -> dict[str, str]:
        """The input n_f of a set with a fixed number of flavours."""
        if self._key("NumFlavors"):
            return {"nf": str(integer(self._key("NumFlavors"), "NumFlavors", 3, 6))}
        codes = self._key("Flavors").strip("[]").split(", ")
        quarks = [code for code in codes if code in ("3", "4", "5", "6")]
        source = "the last quark in Flavors" if quarks else "the default of LHAPDF"
        self.notes.append(f"The file has no NumFlavors, so n_f is {source}.")
        return {"nf": max(quarks, default="5")}

    def _threshold(self, quark: str) -> _Threshold | None:
        """That of one quark; None if it is switched off, or is a top quark that the file does not mention."""
        mass = self._key(f"M{quark}", self._key(f"Threshold{quark}"))
        if not mass and quark == "Top":
            return None
        if not mass:
            raise InputError(f"the file has no M{quark}")
        scale = positive(self._key(f"Threshold{quark}", mass), f"M{quark}")
        return _Threshold(positive(mass, f"M{quark}"), scale) if scale < _OFF else None

    def _shows_top(self, scale: Fraction) -> bool:
        """Whether α_s runs with six flavours in the rows above this scale."""
        try:
            rows = sorted((rational(row[0]), rational(row[1])) for _, row in self._cells.rows)
            (low, first), *_, (high, last) = (row for row in rows if row[0] >= scale)
            return float(1 / last - 1 / first) / (2 * math.log(high / low)) < _FIVE_OR_SIX
        except (InputError, ValueError, ArithmeticError):
            return False

    def _most_flavours(self) -> int:
        return integer(self._key("NumFlavors", "6"), "NumFlavors", 3, 6)

    def thresholds(self, most_flavours: int = 6) -> list[_Threshold]:
        """Those that are switched on, from charm upward. ``--masses`` stands in for a mass that cannot be read."""
        found = []
        for k, quark in enumerate(_HEAVY_QUARKS[: min(most_flavours, self._most_flavours()) - 3]):
            try:
                threshold = self._threshold(quark)
            except InputError:
                if "masses" not in self._options:
                    raise
                mass = self._options["masses"][k]
                threshold = None if mass == math.inf else _Threshold(mass, mass)
            if threshold is None:
                break
            if quark == "Top" and not self._key("NumFlavors"):
                is_on = self._shows_top(threshold.scale)
                if not self.is_fixed:
                    seen = "run with" if is_on else "show no"
                    self.notes.append(
                        f"The file has no NumFlavors. Its last rows {seen} top, so it is read so."
                    )
                if not is_on:
                    break
            found.append(threshold)
        return found

    def threshold_inputs(self) -> dict[str, str]:
        """The masses, and the ratios of the thresholds to them where those are not all 1."""
        thresholds = self.thresholds()
        switched_off = len(_HEAVY_QUARKS) - len(thresholds)
        masses = [spell(mass) for mass, _ in thresholds] + ["inf"] * switched_off
        ratios = [spell(scale / mass) for mass, scale in thresholds] + ["1"] * switched_off
        moved = {"threshold_ratios": ",".join(ratios)} if set(ratios) != {"1"} else {}
        return {"masses": ",".join(masses), **moved}

    def matching(self) -> str:
        """The matching that is nearest to the file's."""
        if self.solver == "ode":
            matching = "msbar"
            note = (
                "Its masses are m(m), with MS-bar decoupling. Below five loops its step at a threshold has one order "
                "more than ours, which no option can state."
            )
        elif self.solver == "analytic":
            matching = "continuous"
            note = (
                "Its solution is the expanded one. Without its Λ for each n_f, α_s is taken to be continuous."
            )
        else:
            matching = "pole"
            note = "LHAPDF states no matching, so the file is taken to mean pole masses."
        if not self.is_fixed:
            self.notes.append(note)
        return matching

    def lambdas(self) -> dict[int, str]:
        """The Λ of each n_f that LHAPDF's expanded solution would use; none if the options set the scale otherwise."""
        is_overruled = self._options.get("nf") == "global" or not self._options.keys().isdisjoint(ANCHORS)
        if self.solver != "analytic" or is_overruled:
            return {}
        keys = {nf: f"AlphaS_Lambda{nf}" for nf in (3, 4, 5)}
        return {nf: self._entries[key] for nf, key in keys.items() if key in self._entries}

    def _active_flavours(self, lowest: int, highest: int) -> list[int]:
        """The n_f of each row, within these bounds. On a threshold it is the lower, but for a second equal knot."""
        try:
            thresholds = self.thresholds(highest)
        except InputError as failure:
            raise InputError(f"{failure}; give --masses") from None
        masses = self._options.get("masses", [mass for mass, _ in thresholds])
        ratios = self._options.get(
            "threshold_ratios", [scale / mass for mass, scale in thresholds] + [1, 1, 1]
        )
        scales = [mass * ratio for mass, ratio in zip(masses, ratios, strict=False) if mass != math.inf]
        flavours = []
        previous = None
        for number, row in self._cells.rows:
            try:
                Q = positive(row[0], "Q")
            except InputError as failure:
                raise located(failure, f"entry {number}") from None
            crossed = sum(scale < Q or scale == Q == previous for scale in scales)
            flavours.append(min(max(3 + crossed, lowest), highest))
            previous = Q
        return flavours

    def rows_with_lambdas(self, lambdas: dict[int, str]) -> list[Row]:
        """The rows, each with its n_f and its Λ before it. A Λ that is missing is that of fewer flavours."""
        rows = list(self._cells.rows)
        if "nf" in self._options or self.is_fixed:
            nf = self._options.get("nf") or int(self.unless_overruled(self.fixed_flavours, "nf")["nf"])
            if nf not in lambdas:
                raise InputError(f"the file has no AlphaS_Lambda{nf}; give --lambda")
            flavours = [nf] * len(rows)
        else:
            flavours = self._active_flavours(min(lambdas), max(lambdas))
        nearest = {nf: lambdas[max(known for known in lambdas if known <= nf)] for nf in set(flavours)}
        return [
            (number, [str(nf), nearest[nf], *row]) for nf, (number, row) in zip(flavours, rows, strict=True)
        ]


def with_scheme(cells: Cells, entries: Mapping[str, str], options: Inputs) -> Cells:
    """The table of an .info file, with the inputs that its ``entries`` state and the user's ``options`` leave open."""
    info = _Info(cells, entries, options)
    stated = {"loops": info.loops()}
    if info.solver == "analytic":
        stated["solution"] = "expanded"
    if lambdas := info.lambdas():
        # The Λ's need not meet at the thresholds, so no one scheme of ours holds all the rows.
        rows = info.rows_with_lambdas(lambdas)
        info.notes.append(
            "Each row is held against the expanded solution for its n_f, with the file's Λ for that."
        )
        return cells._replace(
            header=["nf", "Lambda", *cells.header],
            rows=rows,
            stated=stated,
            notes=info.notes,
            used_options=("masses", "threshold_ratios"),
        )
    stated |= info.unless_overruled(info.anchor, "alpha_s_mz", *ANCHORS)
    matching = info.matching()
    if info.is_fixed:
        stated |= info.unless_overruled(info.fixed_flavours, "nf")
        # They have no effect unless an option or a cause brings in thresholds, so they need not be there.
        with suppress(InputError):
            stated |= info.threshold_inputs() | {"matching": matching}
    else:
        stated |= info.unless_overruled(info.threshold_inputs, "masses") | {"matching": matching}
    return cells._replace(stated=stated, notes=info.notes)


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
