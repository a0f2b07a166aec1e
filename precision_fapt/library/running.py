"""The running coupling, Λ and the quark masses. Masses and Λ are in GeV."""

from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.exact import Number, integer, positive, rational
from precision_fapt.numerics.precision import settled
from precision_fapt.qcd import masses as mass_formulas
from precision_fapt.qcd.beta import Running
from precision_fapt.qcd.thresholds import Z_MASS, Thresholds, log_lambda_squared, log_lambdas
from precision_fapt.quantities import setting
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.parameters import PARAMETERS


def _scheme(loops: int, lambda3: Number, alpha_s_mz: Number, masses: Any) -> Thresholds:
    given = {"loops": loops, "lambda3": lambda3, "alpha_s_mz": alpha_s_mz, "masses": masses}
    inputs = {name: PARAMETERS[name].read(value, name) for name, value in given.items() if value is not None}
    setting.complete_thresholds(inputs)
    return setting.thresholds(inputs)


def coupling(
    L: Number = None,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Any,
) -> Any:
    """The exact solution of da/dL = -a² (1 + c1 a + …), continued from L = +∞ along horizontal lines.

    A complex L gives an mpc. A real L on the Landau cut is refused. ``options`` are as for `euclidean`.

    >>> nstr(coupling(3, loops=2, dps=20), 20)
    '0.23347305135550894129'
    >>> nstr(coupling(Q2=100, Lambda="0.2", nf=5, loops=4, norm="alpha_s", dps=10), 6)
    '0.176483'
    """
    return evaluate("coupling", L=L, nf=nf, loops=loops, dps=dps, engine=engine, **options).value


def landau_point(*, nf: int = 3, loops: int = 1, dps: int | None = None, engine: str = "mpmath") -> Any:
    """The L at which the real coupling blows up. There is none for n_f = 6 at three loops.

    >>> nstr(landau_point(loops=4, dps=12), 12)
    '1.14493925147'
    """
    return evaluate("landau-point", nf=nf, loops=loops, dps=dps, engine=engine).value


def lambda_from_alpha_s(
    alpha_s: Number,
    Q2: Number,
    *,
    nf: int = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
) -> Any:
    """The MS-bar Λ of the coupling that is ``alpha_s`` at ``Q2``; `coupling` goes back.

    >>> Lambda = lambda_from_alpha_s("0.34", "3.157", loops=4, dps=25)
    >>> nstr(coupling(Q2="3.157", Lambda=Lambda, loops=4, norm="alpha_s", dps=20), 20)
    '0.34'
    """
    return evaluate("lambda", alpha_s=alpha_s, Q2=Q2, nf=nf, loops=loops, dps=dps, engine=engine).value


def lambda_from_r_ratio(
    ratio: Number, *, loops: int = 1, dps: int | None = None, engine: str = "mpmath"
) -> Any:
    """Λ_5 from R at the Z by Eq. (E2), which is cut after ``loops`` terms.

    >>> nstr(lambda_from_r_ratio("1.03904", loops=2, dps=10), 4)
    '0.1951'
    """
    exact, running = rational(ratio, "ratio"), Running(5, integer(loops, "loops", 1, 2))
    if exact <= 1:
        raise InputError("the ratio R must be above 1")

    def compute(ar: Arithmetic) -> Any:
        alpha_s = mass_formulas.alpha_s_from_r(ar, exact, running.loops)
        return ar.exp(log_lambda_squared(ar, running, alpha_s, Z_MASS**2) / 2)

    return settled(compute, dps, engine, exact)[0]


def matched_lambdas(
    *,
    loops: int = 1,
    lambda3: Number = None,
    alpha_s_mz: Number = None,
    masses: Any = None,
    dps: int | None = None,
    engine: str = "mpmath",
) -> dict[int, Any]:
    """Λ for n_f = 3…6, with α_s continuous at the masses. From three loops on this is not MS-bar decoupling.

    >>> nstr(matched_lambdas(loops=2, lambda3="0.346", dps=10)[5], 4)
    '0.1953'
    """
    scheme = _scheme(loops, lambda3, alpha_s_mz, masses)
    values = settled(
        lambda ar: [ar.exp(log_lambdas(ar, scheme)[nf] / 2) for nf in range(3, 7)], dps, engine, scheme
    )
    return dict(enumerate(values, 3))


def running_mass(
    Q2: Number,
    *,
    mass: Number,
    alpha_s: Number,
    Q2_from: Number,
    nf: int = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
) -> Any:
    """m̄(Q2) from the mass and α_s at ``Q2_from``, with ``loops`` terms in γ and β, solved exactly.

    >>> nstr(running_mass(125**2, mass="4.18", alpha_s="0.225", Q2_from="17.47", nf=5, loops=4, dps=10), 4)
    '2.787'
    """
    given = {"Q2": Q2, "mass": mass, "alpha_s": alpha_s, "Q2_from": Q2_from, "nf": nf, "loops": loops}
    return evaluate("running-mass", dps=dps, engine=engine, **given).value


def invariant_mass(
    mass: Number,
    *,
    nf: int = 5,
    through_thresholds: bool = False,
    loops: int = 1,
    lambda3: Number = None,
    alpha_s_mz: Number = None,
    masses: Any = None,
    dps: int | None = None,
    engine: str = "mpmath",
) -> Any:
    """m̂ of Eqs. (42) and (D5) in the theory with ``nf`` flavours, from m̄(m̄) = ``mass``.

    That theory is used at m̄ itself, unless the mass is to run to it ``through_thresholds``. The
    paper's Tables VI and VII hold the value for ``nf=3, through_thresholds=True``.

    >>> nstr(invariant_mass("4.35", lambda3="0.184", dps=10), 3)
    '9.46'
    """
    scheme, exact, flavours = (
        _scheme(loops, lambda3, alpha_s_mz, masses),
        positive(mass, "mass"),
        integer(nf, "nf", 3, 6),
    )
    return settled(
        lambda ar: mass_formulas.invariant_mass(ar, scheme, exact, flavours, through_thresholds),
        dps,
        engine,
        scheme,
        exact,
    )[0]


def pole_mass(
    mass: Number,
    *,
    coupling_at_pole: bool = True,
    loops: int = 1,
    lambda3: Number = None,
    alpha_s_mz: Number = None,
    masses: Any = None,
    dps: int | None = None,
    engine: str = "mpmath",
) -> Any:
    """The b quark's pole mass from m̄(m̄) = ``mass`` by Eq. (E1), cut after one term at one loop.

    The paper's Tables VI and VII hold the value with α_s at m̄: ``coupling_at_pole=False``.

    >>> nstr(pole_mass("4.35", lambda3="0.184", dps=10), 3)
    '4.82'
    """
    scheme, exact = _scheme(loops, lambda3, alpha_s_mz, masses), positive(mass, "mass")
    return settled(
        lambda ar: mass_formulas.pole_mass(ar, scheme, exact, coupling_at_pole), dps, engine, scheme, exact
    )[0]
