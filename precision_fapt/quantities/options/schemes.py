"""The readers of a scheme, a point and a mass. An option that would have no effect is refused.

The *anchor* of a scheme is what fixes the size of the coupling: a Λ, or α_s at some scale.
"""

import math
from dataclasses import replace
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
    Z_MASS,
    AlphaS,
    Lambda,
    Scheme,
    active_flavours,
)
from precision_fapt.physics.qcd.solutions import Solution
from precision_fapt.quantities.options.domains import Root, written
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs, options_about
from precision_fapt.quantities.options.reading import GivenOptions, reader
from precision_fapt.quantities.options.record import Subject

P = TypeVar("P", bound=Point)

#: π, with room for its rounding upward from ten decimals on. So little beyond the cut, 𝒜 is continued in L.
_PI_AS_TYPED = Fraction("3.14159265364")
#: The options that can be the anchor.
ANCHORS = ("Lambda", "lambda3", "alpha_s_mz", "alpha_s")
THRESHOLDS = options_about(Subject.THRESHOLDS)
#: The options that give the scale of ``alpha_s``, in GeV² and in GeV.
_SCALE_OF_ALPHA_S = ("Q2_from", "Q_from")
_OF_GLOBAL_SCHEME = ("loops", "solution", "lambda3", "alpha_s_mz", "alpha_s", *_SCALE_OF_ALPHA_S, *THRESHOLDS)
_OF_ANY_SCHEME = ("nf", "Lambda", *_OF_GLOBAL_SCHEME)


def _flavours(options: GivenOptions, default: int | str | None = None) -> int | None:
    """n_f, or None if it follows the scale."""
    nf = options.assume("nf", default)
    return None if nf == "global" else nf


def _solution(options: GivenOptions, needs_lambda: bool = True) -> Solution:
    """The solution of the β function. It also settles the loop order."""
    loops = options.assume("loops")
    solution = Solution[options.assume_if(loops > 1, "solution")]
    if not solution.running(3, loops).has_lambda and needs_lambda:
        raise InputError(
            f"the {solution.name} solution has no Λ and no L, and gives only α_s at a real scale"
        )
    return solution


def _anchor(
    options: GivenOptions,
    name: str,
    nf: int | None,
    thresholds: tuple[Fraction, ...],
    scale_options: tuple[str, str],
) -> Lambda | AlphaS:
    """The anchor that the option ``name`` gives, in the flavour theory that it belongs to."""
    value = options.get(name)
    if name == "lambda3":
        return Lambda(3, value)
    if name == "alpha_s_mz":
        return AlphaS(active_flavours(thresholds, Z_MASS**2), value, Z_MASS**2)
    if name == "Lambda":
        if nf is None:
            raise InputError("with thresholds the scale is lambda3, not lambda")
        return Lambda(nf, value)
    Q2 = options.squared(*scale_options)
    if Q2 is None:
        raise InputError("alpha_s needs its scale: give Q_from, or Q2_from")
    return AlphaS(nf or active_flavours(thresholds, Q2), value, Q2)


def _anchor_option(options: GivenOptions, solution: Solution, has_default: bool) -> str:
    """The name of the option that is the anchor. The default, if there may be one, is the paper's Λ_3."""
    name = options.which(*ANCHORS) or next((name for name in ANCHORS if options.get(name)), None)
    if name is None and not has_default:
        point = options.which("Q2", "Q", "s") or options.quantity
        raise InputError(f"{point} needs a Λ: give lambda, lambda3, alpha_s_mz, or alpha_s with Q_from")
    if name in (None, "Lambda", "lambda3") and not solution.value.has_lambda:
        raise InputError(f"the {solution.name} solution has no Λ: give alpha_s_mz, or alpha_s with Q_from")
    if name is None:
        name = "lambda3"
        options.as_in_paper(name, PAPER_LAMBDA3)
    if name != "alpha_s" and not options.get("mass"):
        unused = options.which(*_SCALE_OF_ALPHA_S)
        if unused:
            raise InputError(f"{unused} has no effect without alpha_s")
    return name


def _anchored(
    options: GivenOptions,
    nf: int | None,
    solution: Solution,
    *,
    as_in_paper: bool = False,
    scale_options: tuple[str, str] = _SCALE_OF_ALPHA_S,
) -> Scheme:
    """A scheme with an anchor. That is by default the paper's, if the scheme is global or ``as_in_paper``."""
    name = _anchor_option(options, solution, has_default=as_in_paper or nf is None)
    if nf is None or name == "alpha_s_mz" or (name == "lambda3" and (nf != 3 or as_in_paper)):
        return _with_thresholds(options, name, nf, solution, scale_options)
    _refuse_thresholds(options)
    return Scheme(nf, options.get("loops"), _anchor(options, name, nf, (), scale_options), solution=solution)


def _with_thresholds(
    options: GivenOptions,
    anchor_option: str,
    nf: int | None,
    solution: Solution,
    scale_options: tuple[str, str],
) -> Scheme:
    """A global scheme, or one of fixed n_f whose anchor has to be carried there through thresholds."""
    masses = tuple(mass for mass in options.assume("masses") if mass != math.inf)
    ratios = options.assume_if(bool(masses), "threshold_ratios")
    thresholds = tuple(ratio * mass for ratio, mass in zip(ratios, masses, strict=False))
    if any(lower >= upper for lower, upper in pairwise(thresholds)):
        raise InputError(f"threshold_ratios puts the thresholds out of order, at {written(thresholds)} GeV")
    anchor = _anchor(options, anchor_option, nf, thresholds, scale_options)
    loops = options.get("loops")

    # Decoupling makes a step from three loops on, and from two where a threshold is not at its mass.
    may_step = bool(masses) and loops > (2 if thresholds == masses else 1)
    matching = Matching[options.assume_if(may_step, "matching")]
    goes_down = anchor.nf > (nf or 3) or (nf is None and "mass" in options.given)
    steps_down = may_step and goes_down and matching is not Matching.continuous
    inverts_steps = options.assume_if(steps_down, "downward") == "inverse"

    scheme = Scheme(nf, loops, anchor, masses, thresholds, matching, solution, inverts_steps)
    # This refuses an n_f that lies beyond a threshold that is switched off.
    scheme.path(anchor.nf, nf or 3)
    return scheme


def _refuse_thresholds(options: GivenOptions) -> None:
    """Where no threshold is crossed, its options may only repeat a default that holds unstated."""
    for name in THRESHOLDS:
        option = OPTIONS[name]
        harmless = option.default if option.default_may_be_unstated else None
        if options.get(name, harmless) != harmless:
            raise InputError(f"{name} has no effect here, as no threshold is crossed")


def _scheme_of_point(options: GivenOptions, needs_lambda: bool) -> Scheme:
    """At a fixed n_f an L needs no anchor; a scale does."""
    nf = _flavours(options)
    point = options.which("L", "Q2", "Q", "s")
    if point is None:
        raise InputError("give L, or else Q, Q2 or s with a Λ or an α_s")
    solution = _solution(options, needs_lambda or point == "L")
    if nf is None or point != "L":
        return _anchored(options, nf, solution)
    unused = options.which(*ANCHORS) or options.which("masses") or options.which(*_SCALE_OF_ALPHA_S)
    if unused:
        raise InputError(f"{unused} has no effect on L at a fixed n_f; give Q, Q2 or s, or nf global")
    _refuse_thresholds(options)
    return Scheme(nf, options.get("loops"), solution=solution)


def _assume_loops_of_beta(options: GivenOptions) -> None:
    """Given coefficients of the β function settle the loop order."""
    if beta := options.get("beta"):
        loops = options.assume("loops", len(beta) + 1)
        if loops != len(beta) + 1:
            raise InputError(f"beta must have one number fewer than the loops: {loops - 1}, not {len(beta)}")


def _with_beta(options: GivenOptions, scheme: Scheme) -> Scheme:
    """The scheme with the given coefficients of the β function, if there are any."""
    beta = options.get("beta")
    if beta is None:
        return scheme
    if scheme.nf is None:
        raise InputError("beta needs a fixed n_f, as thresholds belong to MS-bar; give nf")
    if scheme.anchor and scheme.anchor.nf != scheme.nf:
        raise InputError(
            f"beta cannot cross the thresholds from n_f = {scheme.anchor.nf}; give lambda, or alpha_s with Q_from"
        )
    if scheme.solution is not Solution.exact:
        raise InputError(f"beta needs the exact solution, not {scheme.solution.name}")
    return replace(scheme, beta=beta)


@reader("beta", *_OF_ANY_SCHEME)
def scheme(options: GivenOptions) -> Scheme:
    """The scheme of a function of L."""
    _assume_loops_of_beta(options)
    return _with_beta(options, _scheme_of_point(options, needs_lambda=True))


@reader("beta", *_OF_ANY_SCHEME)
def coupling_scheme(options: GivenOptions) -> Scheme:
    """The scheme of the coupling itself, which at a scale even a solution without a Λ can give."""
    _assume_loops_of_beta(options)
    return _with_beta(options, _scheme_of_point(options, needs_lambda=False))


@reader(*_OF_ANY_SCHEME)
def observable_scheme(options: GivenOptions) -> Scheme:
    """The scheme of an observable, which is global unless an n_f is given."""
    nf = options.assume("nf", "global", trailing=True)
    return _anchored(options, None if nf == "global" else nf, _solution(options))


@reader(*_OF_ANY_SCHEME)
def mass_scheme(options: GivenOptions) -> Scheme:
    """The scheme of a running mass, which always has an anchor."""
    return _anchored(options, _flavours(options), _solution(options))


@reader("beta", *_OF_ANY_SCHEME)
def pdg_scheme(options: GivenOptions) -> Scheme:
    """A scheme with the PDG's defaults in place of the paper's."""
    nf = _flavours(options, "global")
    anchor = options.which(*ANCHORS)
    _assume_loops_of_beta(options)
    options.assume("loops", 5)
    options.assume("solution")
    if anchor is None:
        options.assume("alpha_s_mz", PDG_ALPHA_S)
    if nf is None or anchor in (None, "alpha_s_mz") or (anchor == "lambda3" and nf != 3):
        options.assume("masses", PDG_MASSES)
        options.assume("matching", "msbar")
    return _with_beta(options, _anchored(options, nf, _solution(options, needs_lambda=False)))


@reader("Q2", "Q", "through_thresholds", *_OF_ANY_SCHEME)
def lambda_scheme(options: GivenOptions) -> Scheme:
    """The scheme whose Λ is wanted. As Λ has no point, Q or Q2 may be the scale of α_s."""
    scale = options.which("Q2", "Q", *_SCALE_OF_ALPHA_S)
    if scale or not (options.get("through_thresholds") or options.which(*ANCHORS)):
        options.need("alpha_s")
    nf = fixed_flavours.read(options)
    is_global = options.assume("through_thresholds", trailing=True)
    scale_options = _SCALE_OF_ALPHA_S if scale in _SCALE_OF_ALPHA_S else ("Q2", "Q")
    return _anchored(
        options, None if is_global else nf, _solution(options), as_in_paper=True, scale_options=scale_options
    )


@reader(*_OF_GLOBAL_SCHEME)
def bottom_scheme(options: GivenOptions) -> Scheme:
    """The five-flavour theory, for a mass that is given at itself."""
    if options.which(*_SCALE_OF_ALPHA_S):
        options.need("alpha_s")
    return _anchored(options, 5, _solution(options), as_in_paper=True)


@reader("through_thresholds", *_OF_ANY_SCHEME)
def invariant_scheme(options: GivenOptions) -> Scheme:
    """The scheme of m̂: its own flavour theory, or a global one if the mass is to run there through thresholds."""
    options.assume("nf", 5)
    nf = fixed_flavours.read(options)
    is_global = options.assume("through_thresholds")
    return _anchored(options, None if is_global else nf, _solution(options), as_in_paper=True)


@reader("nf")
def fixed_flavours(options: GivenOptions) -> int:
    """n_f, for what has no global form."""
    nf = _flavours(options)
    if nf is None:
        raise InputError(f"{options.quantity} needs a fixed n_f, not global")
    return nf


@reader("nf", "loops", "solution")
def running(options: GivenOptions) -> Running:
    """One flavour theory, with no anchor."""
    return _solution(options).running(fixed_flavours.read(options), options.get("loops"))


@reader("loops", "solution")
def three_flavours(options: GivenOptions) -> Running:
    """The theory of three flavours, with no anchor."""
    return _solution(options).running(3, options.get("loops"))


@reader("Q2", "Q")
def scale(options: GivenOptions) -> Scale:
    """A real spacelike scale."""
    return Scale(options.squared("Q2", "Q") or options.need("Q2"))


@reader("Q2", "Q", "s")
def any_scale(options: GivenOptions) -> Scale:
    """A spacelike or a timelike scale. Q2 may be complex."""
    name = options.which("Q2", "Q", "s")
    if name is None:
        raise InputError(f"{options.quantity} needs a scale: give Q, Q2 or s")
    value = options.get(name)
    if isinstance(value, Gaussian):
        return Scale(*value)
    return Scale(value**2 if name == "Q" else value)


@reader("L", "Q2", "Q", "s")
def any_point(options: GivenOptions) -> Point:
    """An L or a scale, real or complex."""
    L = options.get("L")
    if L is None:
        return any_scale.read(options)
    return Logarithm(*L) if isinstance(L, Gaussian) else Logarithm(L)


def real(point: P) -> P:
    """The point itself, or an InputError if it is complex."""
    if point.imag:
        name = "L" if isinstance(point, Logarithm) else "Q2"
        raise InputError(f"{name} must be real; only the coupling and what is Euclidean take a complex one")
    return point


@reader(*any_point.names)
def real_point(options: GivenOptions) -> Point:
    return real(any_point.read(options))


@reader(*any_point.names)
def euclidean_point(options: GivenOptions) -> Point:
    """A point of the Q² plane, cut along the timelike axis."""
    point = any_point.read(options)
    if point.imag and isinstance(point, Logarithm) and abs(point.imag) > _PI_AS_TYPED:
        raise InputError(f"|Im L| is at most π, on the cut; not {quoted(point.imag)}")
    return point


@reader("mass", "mass_at")
def exact_mass(options: GivenOptions) -> Mass:
    """A mass whose running is solved exactly. It is given at ``mass_at``, or where α_s is, or else at itself."""
    value = options.need("mass")
    Q2 = options.squared(*_SCALE_OF_ALPHA_S)
    if Q2 and not options.get("alpha_s"):
        if options.get("mass_at"):
            raise InputError("Q_from has no effect without alpha_s, as mass_at gives the scale of the mass")
        return Mass(value, Q2)
    at = options.assume("mass_at", Root.of(Q2) if Q2 else value, trailing=bool(Q2))
    return Mass(value, at.square if isinstance(at, Root) else at**2)


@reader("mass_solution", *exact_mass.names)
def mass(options: GivenOptions) -> Mass:
    """A mass with the solution of its running that was asked for."""
    solution = options.assume_if(options.get("loops") > 1, "mass_solution")
    return exact_mass.read(options)._replace(solution=MassSolution[solution])


def scale_of_mass(inputs: Inputs) -> str:
    """The name of the option that `exact_mass` took the scale of the mass from."""
    return next(name for name in ("mass_at", *_SCALE_OF_ALPHA_S) if name in inputs)
