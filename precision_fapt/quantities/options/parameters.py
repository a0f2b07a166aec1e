"""Every input that a quantity can take: how it is read, checked and written back."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import (
    MAX_L,
    MAX_POWER,
    Gaussian,
    Number,
    bounded,
    gaussian,
    integer,
    positive,
    quoted,
    rational,
    spell,
)
from precision_fapt.physics.analytic.functions import NORMS
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.masses import MassSolution
from precision_fapt.physics.qcd.solutions import Solution
from precision_fapt.physics.resummation.families import read_model
from precision_fapt.physics.resummation.fits import FAMILIES

#: The highest power of ln x.
MAX_LOG = 20

#: Checked, exact inputs by name.
Inputs: TypeAlias = dict[str, Any]


class Option(NamedTuple):
    """``read(value, name)`` returns the exact value, or raises InputError."""

    read: Callable[[Any, str], Any]
    help: str
    #: As the paper writes it, in LaTeX.
    symbol: str = ""
    #: Its unit, as a power of GeV.
    dimension: int = 0
    #: A value outside this range draws a warning.
    plausible: tuple[float, float] | None = None
    #: Whether it says where a quantity is wanted. Moving a point changes no default.
    is_point: bool = False
    #: Whether another code may have had it to more digits than it printed.
    is_measured: bool = False
    #: Whether a list or a range of it makes a grid.
    scans: bool = True


def choice(*options: str) -> Callable[[Any, str], str]:
    """A reader of one of these words."""

    def read(value: Any, name: str) -> str:
        if not isinstance(value, str) or value.strip().lower() not in options:
            raise InputError(
                f"{name} must be {', '.join(options[:-1])} or {options[-1]}, not {quoted(value)}"
            )
        return value.strip().lower()

    return read


def _one_of(*options: str, what: str) -> Option:
    return Option(choice(*options), f"{what}: {', '.join(options[:-1])} or {options[-1]}")


def _whole_or(word: str, lowest: int, highest: int) -> Callable[[Any, str], int | str]:
    def read(value: Any, name: str) -> int | str:
        if isinstance(value, str) and value.strip().lower() == word:
            return word
        return integer(value, f"{name}, unless it is '{word}',", lowest, highest)

    return read


def _logarithm(value: Number, name: str) -> Fraction | Gaussian:
    if isinstance(value, Fraction):
        return bounded(value, name, MAX_L)
    real, imag = (bounded(part, name, MAX_L) for part in gaussian(value, name))
    return Gaussian(real, imag) if imag else real


def _squared_scale(value: Number, name: str) -> Fraction | Gaussian:
    if isinstance(value, Fraction) or not (number := gaussian(value, name)).imag:
        return positive(value if isinstance(value, Fraction) else number.real, name)
    return number


def _items(value: Any, name: str) -> list[Any]:
    items = value.split(",") if isinstance(value, str) else value
    if not isinstance(items, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {quoted(value)}")
    return list(items)


def _is_infinite(value: Any) -> bool:
    if isinstance(value, Fraction | int):
        # Python refuses to write one of over 4,300 digits as text.
        return False
    return str(value).strip().lower().lstrip("+") in ("inf", "infinity", "∞")


def _masses(value: Any, name: str) -> tuple[Fraction | float, ...]:
    masses = tuple(math.inf if _is_infinite(item) else rational(item, name) for item in _items(value, name))
    if len(masses) != 3 or not all(a < b or b == math.inf for a, b in pairwise((0, *masses))):
        raise InputError(
            f"{name} must be m_c,m_b,m_t in GeV, positive and ascending, with inf for the last ones to switch "
            f"them off, not {quoted(written(masses))}"
        )
    return masses


def _ratios(value: Any, name: str) -> tuple[Fraction, ...]:
    ratios = tuple(rational(item, name) for item in _items(value, name))
    if len(ratios) != 3 or min(ratios) <= 0:
        raise InputError(
            f"{name} must be three positive numbers, for c, b and t, not {quoted(written(ratios))}"
        )
    return ratios


def _series(value: Any, name: str) -> tuple[Fraction | None, ...]:
    """d̃_1, d̃_2, …; ``_`` or None is one that is not known."""
    if isinstance(value, Mapping):
        known = {integer(n, "an order", 1, MAX_POWER): d for n, d in value.items()}
        value = [known.get(n, 1 if n == 1 else None) for n in range(1, max(known, default=0) + 1)]
    items = _items(value, name)
    if not 1 <= len(items) <= MAX_POWER:
        raise InputError(f"{name} must have 1 to {MAX_POWER:,} coefficients")
    return tuple(None if d is None or (isinstance(d, str) and d == "_") else rational(d, name) for d in items)


def _switch(value: Any, name: str) -> bool:
    return (
        choice("yes", "no", "true", "false")(value, name) in ("yes", "true")
        if isinstance(value, str)
        else bool(value)
    )


def _weight(value: Any, name: str) -> tuple[Fraction, ...]:
    weight = tuple(rational(item, name) for item in _items(value, name))
    if not 1 <= len(weight) <= MAX_POWER + 1:
        raise InputError(f"{name} must be a polynomial of degree 0 to {MAX_POWER:,}")
    return weight


def _alpha_s(value: Any, name: str) -> Fraction:
    # Below the lower end, L is beyond its own limit.
    if not Fraction(1, MAX_L) <= (alpha_s := positive(value, name)) <= MAX_POWER:
        raise InputError(f"{name} must be from 1e-9 to {MAX_POWER:,}, not {quoted(value)}")
    return alpha_s


def _scale_ratio(value: Any, name: str) -> Fraction:
    if not Fraction(1, MAX_POWER) <= (ratio := positive(value, name)) <= MAX_POWER:
        raise InputError(f"{name} must be from {1 / MAX_POWER} to {MAX_POWER:,}, not {quoted(value)}")
    return ratio


def _function(value: Any, name: str) -> Any:
    if not callable(value):
        raise InputError(f"{name} must be a Python function of the coupling, not {quoted(value)}")
    return value


@dataclass(frozen=True)
class Root:
    """A scale that is known exactly by its square."""

    square: Fraction

    @classmethod
    def of(cls, square: Fraction) -> "Root | Fraction":
        """A plain number where that is exact."""
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        return root if root**2 == square else cls(square)

    def __str__(self) -> str:
        return f"sqrt({spell(self.square)})"


def _scale(value: Any, name: str) -> Root | Fraction:
    if isinstance(value, Root | str) and (root := re.fullmatch(r"sqrt\((.*)\)", str(value))):
        return Root.of(positive(root[1], name))
    return positive(value, name)


_power = partial(bounded, limit=MAX_POWER)
_flavours = partial(integer, lowest=3, highest=6)
_measured = partial(Option, is_measured=True)
_point = partial(_measured, is_point=True)

OPTIONS = {
    "L": _point(_logarithm, "ln(Q²/Λ²) or ln(s/Λ²)", "L"),
    "Q2": _point(_squared_scale, "Q² in GeV²; with a Λ or an α_s it stands in for L", "Q^2", 2),
    "Q": _point(positive, "Q or √s in GeV, in place of its square", "Q", 1),
    "s": _point(positive, "s in GeV²; with a Λ or an α_s it stands in for L", "s", 2),
    "t": Option(positive, "the argument of a model's generating function P(t)", "t"),
    "n": Option(partial(integer, lowest=1, highest=MAX_POWER), "the order of a coefficient", "n"),
    "ratio": Option(rational, "R at the Z", plausible=(1, 1.2)),
    "mh": _point(positive, "the Higgs mass in GeV", "M_H", 1, (1, 1e4)),
    "alpha_s": _measured(
        _alpha_s,
        "α_s at --Q-from or --Q2-from; for a τ moment and the three schemes, at s",
        r"\alpha_s",
        plausible=(0, 8),
    ),
    "Q2_from": Option(positive, "the scale of --alpha-s in GeV²", "", 2, (0.1, 1e6)),
    "Q_from": Option(positive, "the scale of --alpha-s in GeV", "", 1, (0.3, 1e3)),
    "mass": Option(positive, "a running mass in GeV", r"\overline{m}", 1, (0, 300)),
    "mass_at": Option(
        _scale, "its scale in GeV; else that of --alpha-s if given, else the mass itself", "", 1, (0, 1e3)
    ),
    "space": Option(choice("euclidean", "minkowski"), "euclidean or minkowski"),
    "nu": _measured(_power, "the power ν of the coupling", r"\nu"),
    "nu1": _measured(_power, "the power ν1 of 1 + c1 a (c1 is 0 at one loop)", r"\nu_1"),
    "log": Option(partial(integer, lowest=0, highest=MAX_LOG), f"the power K of ln x, 0 to {MAX_LOG}", "K"),
    "f": Option(_function, "a function of the coupling, in place of the power", scans=False),
    "nf": Option(_whole_or("global", 3, 6), "the flavours: 3 to 6, or global for thresholds", "N_f"),
    "loops": Option(partial(integer, lowest=1, highest=5), "the loops of the β function, 1 to 5"),
    "norm": Option(choice(*NORMS), "the variable x: a, alpha_s or alpha_s/pi"),
    "Lambda": _measured(positive, "Λ in GeV for a fixed n_f", r"\Lambda", 1, (0.005, 5)),
    "lambda3": _measured(
        positive, "Λ for n_f = 3 in GeV; the others are matched to it", r"\Lambda_3", 1, (0.005, 5)
    ),
    "alpha_s_mz": _measured(_alpha_s, "α_s(m_Z²), in place of lambda3", r"\alpha_s(m_Z^2)", 0, (0.08, 0.16)),
    "masses": Option(
        _masses, "the quark masses m_c,m_b,m_t in GeV; inf switches one off", "", 1, (0.1, 100), scans=False
    ),
    "threshold_ratios": Option(_ratios, "each threshold over its mass, as in 2,1.5,1", scans=False),
    "matching": _one_of(*Matching.__members__, what="how α_s and masses step"),
    "downward": Option(choice("series", "inverse"), "a step down: series (cut), or inverse (of the step up)"),
    "solution": _one_of(*Solution.__members__, what="the solution of the β function"),
    "mass_solution": _one_of(*MassSolution.__members__, what="the solution for the running mass"),
    "through_thresholds": Option(
        _switch, "yes or no: start with the flavours that are active, and run to n_f"
    ),
    "coupling_at_pole": Option(_switch, "yes or no: take α_s at the pole mass, and not at m̄"),
    "mhat": Option(positive, "the invariant b mass in GeV", r"\hat{m}", 1, (6, 500)),
    "model": Option(
        read_model,
        "the model of the d̃_n: higgs:C,DELTA, vector:C,DELTA or mixture:WEIGHT,GAMMA,C;…",
        scans=False,
    ),
    "d0": Option(rational, "the coefficient d0", "d_0"),
    "d1": Option(rational, "the coefficient d1", "d_1"),
    "order": Option(_whole_or("all", 0, MAX_POWER), "the last order kept, or all", "N"),
    "coefficients": Option(
        choice("model", "known", "active"),
        "the d̃_n of truncated sums: model, known (calculated, for one n_f) or active (for each region's n_f)",
    ),
    "coefficient_nf": Option(_flavours, "the n_f of the known coefficients"),
    "route": Option(choice("borel", "paper"), "borel resums by one integral, paper by the paper's formulas"),
    "scheme": _one_of("fopt", "cipt", "fapt", what="the summation"),
    "xi": Option(_scale_ratio, "the renormalisation scale over the physical one, μ/√s", r"\xi"),
    "d5": Option(rational, "the fifth coefficient of the Adler function"),
    "weight": Option(_weight, "the polynomial weight w(x), in ascending powers", scans=False),
    "channel": _one_of(*CHANNELS, what="the correlator"),
    "estimate": _one_of(
        "known",
        "nna",
        "inna-lower",
        "inna-upper",
        "pms",
        "fac",
        what="the calculated coefficient, or an estimate",
    ),
    "singlet": Option(_switch, "yes or no: add the singlet term of the vector d3"),
    "series": Option(_series, "your own d̃_1,d̃_2,…, in place of a model", scans=False),
    "family": _one_of(*FAMILIES, what="the models that are fitted to a series"),
    "parameter": _one_of("c", "delta", "misfit", "next", what="which number of the fitted model"),
}
POINTS = tuple(name for name, parameter in OPTIONS.items() if parameter.is_point)


def flag(name: str) -> str:
    """The option of the command line for a parameter."""
    return "--lambda" if name == "Lambda" else "--" + name.replace("_", "-")


def written(value: Any) -> str:
    """An exact input as text that reads back as the same input."""
    if isinstance(value, Fraction | Gaussian):
        return spell(value)
    if isinstance(value, tuple):
        return ",".join("_" if item is None else written(item) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return getattr(value, "__name__", None) or str(value)
