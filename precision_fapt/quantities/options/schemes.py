"""From options to a scheme, a point and a mass. An option that would have no effect is refused."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import TypeVar

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian, quoted
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.masses import Mass, MassSolution
from precision_fapt.physics.qcd.points import Logarithm, Point, Scale
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import (
    PAPER_LAMBDA3,
    PDG_ALPHA_S,
    PDG_MASSES,
    QUARK_MASSES,
    Z_MASS,
    AlphaS,
    Lambda,
    Scheme,
    active_flavours,
)
from precision_fapt.physics.qcd.solutions import Solution
from precision_fapt.quantities.options.parameters import Root, written
from precision_fapt.quantities.options.reading import GivenOptions, reader

P = TypeVar("P", bound=Point)

#: π, with room for its rounding upward from ten decimals on. So little beyond the cut, 𝒜 is continued in L.
_PI_AS_TYPED = Fraction("3.14159265364")
#: The options that can set the scale.
ANCHORS = ("Lambda", "lambda3", "alpha_s_mz", "alpha_s")
_AT_THE_MASSES = (Fraction(1),) * 3
#: The options of the thresholds, each with the value that is accepted where there are none.
THRESHOLDS = {
    "masses": None,
    "threshold_ratios": _AT_THE_MASSES,
    "matching": "continuous",
    "downward": "series",
}
_GLOBAL = ("loops", "solution", "lambda3", "alpha_s_mz", "alpha_s", "Q2_from", "Q_from", *THRESHOLDS)
_ANY = ("nf", "Lambda", *_GLOBAL)


def _flavours(options: GivenOptions, default: int | str) -> int | None:
    nf = options.assume("nf", default)
    return None if nf == "global" else nf


def _solution(options: GivenOptions, alpha_s_alone: bool = False) -> Solution:
    loops = options.assume("loops", 1)
    solution = Solution[options.assume_if(loops > 1, "solution", "exact")]
    if not (solution.running(3, loops).has_lambda or alpha_s_alone):
        raise InputError(
            f"the {solution.name} solution has no Λ and no L, and gives only α_s at a real scale"
        )
    return solution


def _anchor(
    options: GivenOptions, given: str, nf: int | None, thresholds: tuple[Fraction, ...]
) -> Lambda | AlphaS:
    value = options.get(given)
    if given == "lambda3":
        return Lambda(3, value)
    if given == "alpha_s_mz":
        return AlphaS(active_flavours(thresholds, Z_MASS**2), value, Z_MASS**2)
    if given == "Lambda":
        if nf is None:
            raise InputError("with thresholds the scale is lambda3, not lambda")
        return Lambda(nf, value)
    if (Q2 := _reference_scale(options)) is None:
        raise InputError("alpha_s needs its scale: give Q_from, or Q2_from")
    return AlphaS(nf or active_flavours(thresholds, Q2), value, Q2)


def _reference_scale(options: GivenOptions) -> Fraction | None:
    if options.quantity == "lambda" and not options.which("Q2_from", "Q_from"):
        return options.squared("Q2", "Q")
    return options.squared("Q2_from", "Q_from")


def _anchored(options: GivenOptions, nf: int | None, solution: Solution, paper: bool = False) -> Scheme:
    """A scheme with a scale, which is the paper's if it is global or if ``paper`` says so."""
    given = options.which(*ANCHORS) or next((name for name in ANCHORS if options.get(name)), None)
    loops = options.get("loops")
    if given is None and not (paper or nf is None):
        point = options.which("Q2", "Q", "s") or options.quantity
        raise InputError(f"{point} needs a Λ: give lambda, lambda3, alpha_s_mz, or alpha_s with Q_from")
    if given in (None, "Lambda", "lambda3") and not solution.value.has_lambda:
        raise InputError(f"the {solution.name} solution has no Λ: give alpha_s_mz, or alpha_s with Q_from")
    if given is None:
        given = "lambda3"
        options.as_in_paper(given, PAPER_LAMBDA3)
    if given != "alpha_s" and not options.get("mass") and (unused := options.which("Q2_from", "Q_from")):
        raise InputError(f"{unused} has no effect without alpha_s")
    if nf is None or given == "alpha_s_mz" or (given == "lambda3" and (nf != 3 or paper)):
        return _with_thresholds(options, given, nf, solution)
    _no_thresholds(options)
    return Scheme(nf, loops, _anchor(options, given, nf, ()), solution=solution)


def _with_thresholds(options: GivenOptions, given: str, nf: int | None, solution: Solution) -> Scheme:
    masses = tuple(mass for mass in options.assume("masses", QUARK_MASSES) if mass != math.inf)
    ratios = options.assume_if(bool(masses), "threshold_ratios", _AT_THE_MASSES)
    thresholds = tuple(ratio * mass for ratio, mass in zip(ratios, masses, strict=False))
    if any(lower >= upper for lower, upper in pairwise(thresholds)):
        raise InputError(f"threshold_ratios puts the thresholds out of order, at {written(thresholds)} GeV")
    anchor, loops = _anchor(options, given, nf, thresholds), options.get("loops")
    may_step = bool(masses) and loops > (2 if thresholds == masses else 1)
    matching = Matching[options.assume_if(may_step, "matching", "continuous")]
    goes_down = anchor.nf > (nf or 3) or (nf is None and "mass" in options.given)
    downward = options.assume_if(
        may_step and goes_down and matching is not Matching.continuous, "downward", "series"
    )
    scheme = Scheme(nf, loops, anchor, masses, thresholds, matching, solution, downward == "inverse")
    scheme.path(anchor.nf, nf or 3)
    return scheme


def _no_thresholds(options: GivenOptions) -> None:
    for name, idle in THRESHOLDS.items():
        if options.get(name, idle) != idle:
            raise InputError(f"{name} has no effect here, as no threshold is crossed")


def _scheme(options: GivenOptions, alpha_s_alone: bool = False) -> Scheme:
    nf, point = _flavours(options, 3), options.which("L", "Q2", "Q", "s")
    if point is None:
        raise InputError("give L, or else Q, Q2 or s with a Λ or an α_s")
    solution = _solution(options, alpha_s_alone and point != "L")
    if nf is None or point != "L":
        return _anchored(options, nf, solution)
    if unused := options.which(*ANCHORS) or options.which("masses") or options.which("Q2_from", "Q_from"):
        raise InputError(f"{unused} has no effect on L at a fixed n_f; give Q, Q2 or s, or nf global")
    _no_thresholds(options)
    return Scheme(nf, options.get("loops"), solution=solution)


@reader(*_ANY)
def scheme(options: GivenOptions) -> Scheme:
    """For a function of L."""
    return _scheme(options)


@reader(*_ANY)
def coupling_scheme(options: GivenOptions) -> Scheme:
    """For the coupling itself, which every solution gives."""
    return _scheme(options, alpha_s_alone=True)


@reader(*_ANY)
def observable_scheme(options: GivenOptions) -> Scheme:
    """Global unless an n_f is given."""
    nf = options.assume("nf", "global", trailing=True)
    return _anchored(options, None if nf == "global" else nf, _solution(options))


@reader(*_ANY)
def mass_scheme(options: GivenOptions) -> Scheme:
    """For a running mass."""
    return _anchored(options, _flavours(options, 3), _solution(options))


@reader(*_ANY)
def pdg_scheme(options: GivenOptions) -> Scheme:
    """With the PDG's defaults in place of the paper's."""
    nf, given = _flavours(options, "global"), options.which(*ANCHORS)
    options.assume("loops", 5)
    options.assume("solution", "exact")
    if given is None:
        options.assume("alpha_s_mz", PDG_ALPHA_S)
    if nf is None or given in (None, "alpha_s_mz") or (given == "lambda3" and nf != 3):
        options.assume("masses", PDG_MASSES)
        options.assume("matching", "msbar")
    return _anchored(options, nf, _solution(options, alpha_s_alone=True))


@reader("Q2", "Q", "through_thresholds", *_ANY)
def lambda_scheme(options: GivenOptions) -> Scheme:
    """For Λ itself, where Q or Q2 is the scale of α_s."""
    if options.which("Q2", "Q", "Q2_from", "Q_from") or not (
        options.get("through_thresholds") or options.which(*ANCHORS)
    ):
        options.need("alpha_s")
    nf, runs_there = fixed_flavours.read(options), options.assume("through_thresholds", False, trailing=True)
    return _anchored(options, None if runs_there else nf, _solution(options), paper=True)


@reader(*_GLOBAL)
def bottom_scheme(options: GivenOptions) -> Scheme:
    """The five-flavour theory, for a mass that is given at itself."""
    if options.which("Q2_from", "Q_from"):
        options.need("alpha_s")
    return _anchored(options, 5, _solution(options), paper=True)


@reader("through_thresholds", *_ANY)
def invariant_scheme(options: GivenOptions) -> Scheme:
    """For m̂: its own flavour theory, unless the mass is to run there."""
    options.assume("nf", 5)
    nf = fixed_flavours.read(options)
    return _anchored(
        options, None if options.assume("through_thresholds", False) else nf, _solution(options), True
    )


@reader("nf")
def fixed_flavours(options: GivenOptions) -> int:
    if (nf := _flavours(options, 3)) is None:
        raise InputError(f"{options.quantity} needs a fixed n_f, not global")
    return nf


@reader("nf", "loops", "solution")
def running(options: GivenOptions) -> Running:
    """One flavour theory, with no scale."""
    return _solution(options).running(fixed_flavours.read(options), options.get("loops"))


@reader("loops", "solution")
def three_flavours(options: GivenOptions) -> Running:
    return _solution(options).running(3, options.get("loops"))


@reader("Q2", "Q")
def scale(options: GivenOptions) -> Scale:
    return Scale(options.squared("Q2", "Q") or options.need("Q2"))


@reader("Q2", "Q", "s")
def any_scale(options: GivenOptions) -> Scale:
    if (name := options.which("Q2", "Q", "s")) is None:
        raise InputError(f"{options.quantity} needs a scale: give Q, Q2 or s")
    value = options.get(name)
    return Scale(*value) if isinstance(value, Gaussian) else Scale(value**2 if name == "Q" else value)


@reader("L", "Q2", "Q", "s")
def any_point(options: GivenOptions) -> Point:
    if (L := options.get("L")) is None:
        return any_scale.read(options)
    return Logarithm(*L) if isinstance(L, Gaussian) else Logarithm(L)


def real(point: P) -> P:
    """The point, for what has no complex values."""
    if point.imag:
        name = "L" if isinstance(point, Logarithm) else "Q2"
        raise InputError(f"{name} must be real; only the coupling and what is Euclidean take a complex one")
    return point


@reader(*any_point.names)
def real_point(options: GivenOptions) -> Point:
    return real(any_point.read(options))


@reader(*any_point.names)
def euclidean_point(options: GivenOptions) -> Point:
    point = any_point.read(options)
    if point.imag and isinstance(point, Logarithm) and abs(point.imag) > _PI_AS_TYPED:
        raise InputError(f"|Im L| is at most π, on the cut; not {quoted(point.imag)}")
    return point


@reader("mass", "mass_at")
def exact_mass(options: GivenOptions) -> Mass:
    """Without a scale of its own it stands where α_s does, and else at itself."""
    value, Q2 = options.need("mass"), options.squared("Q2_from", "Q_from")
    if Q2 and not options.get("alpha_s"):
        if options.get("mass_at"):
            raise InputError("Q_from has no effect without alpha_s, as mass_at gives the scale of the mass")
        return Mass(value, Q2)
    at = options.assume("mass_at", Root.of(Q2) if Q2 else value, trailing=bool(Q2))
    return Mass(value, at.square if isinstance(at, Root) else at**2)


@reader("mass_solution", *exact_mass.names)
def mass(options: GivenOptions) -> Mass:
    solution = options.assume_if(options.get("loops") > 1, "mass_solution", "exact")
    return exact_mass.read(options)._replace(solution=MassSolution[solution])
