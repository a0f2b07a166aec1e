"""The running coupling, Λ and the quark masses. Masses and Λ are in GeV."""

from typing import Unpack

from precision_fapt.library.calls import elementwise, public, value_of
from precision_fapt.library.keywords import OtherOptions
from precision_fapt.numerics.value import Mpf
from precision_fapt.quantities.evaluation import Result, evaluate
from precision_fapt.quantities.options.parameters import Array, Number


@public
def alpha_s(
    Q: Number = None, *, dps: int | None = None, engine: str = "mpmath", **options: Unpack[OtherOptions]
) -> Mpf:
    """α_s at Q in GeV, as the PDG means it: from α_s(m_Z) = 0.118, at five loops, with MS-bar decoupling.

    The ``options`` change that: ``alpha_s_mz``, or ``alpha_s`` with ``Q_from``; ``nf``, ``loops``,
    ``masses``, ``matching`` and ``solution``.

    >>> nstr(alpha_s(2, dps=20), 20)
    '0.30164823295978079339'
    """
    return value_of("alpha-s", **options, Q=Q, dps=dps, engine=engine)


@public
def coupling(
    L: Number = None,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The exact solution of da/dL = -a² (1 + c1 a + …), continued from L = +∞ along horizontal lines.

    A complex L gives an mpc. A real L on the Landau cut is refused. ``options`` are as for `euclidean`.

    >>> nstr(coupling(3, loops=2, dps=20), 20)
    '0.23347305135550894129'
    >>> nstr(coupling(Q2=100, Lambda="0.2", nf=5, loops=4, norm="alpha_s", dps=10), 6)
    '0.176483'
    """
    return value_of("coupling", **options, L=L, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def landau_point(
    *,
    nf: int = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The L at which the real coupling blows up. There is none for n_f = 6 at three loops.

    >>> nstr(landau_point(loops=4, dps=12), 12)
    '1.14493925147'
    """
    return value_of("landau-point", **options, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def lambda_from_alpha_s(
    alpha_s: Number,
    Q2: Number = None,
    *,
    nf: int = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The MS-bar Λ of the coupling that is ``alpha_s`` at ``Q2``; `coupling` goes back.

    >>> Lambda = lambda_from_alpha_s("0.34", "3.157", loops=4, dps=25)
    >>> nstr(coupling(Q2="3.157", Lambda=Lambda, loops=4, norm="alpha_s", dps=20), 20)
    '0.34'
    """
    return value_of("lambda", **options, alpha_s=alpha_s, Q2=Q2, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def lambda_from_r_ratio(
    ratio: Number,
    *,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """Λ_5 from R at the Z by Eq. (E2), which is cut after ``loops`` terms.

    >>> nstr(lambda_from_r_ratio("1.03904", loops=2, dps=10), 4)
    '0.1951'
    """
    return value_of("lambda-from-r", **options, ratio=ratio, loops=loops, dps=dps, engine=engine)


@elementwise(warns_as="lambda")
def matched_lambdas(
    *,
    loops: int = 1,
    lambda3: Number = None,
    alpha_s_mz: Number = None,
    masses: "Array | None" = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> dict[int, Mpf]:
    """Λ for each n_f that the thresholds reach. α_s is continuous at them, unless ``matching`` says otherwise.

    >>> nstr(matched_lambdas(loops=2, lambda3="0.346", dps=10)[5], 4)
    '0.1953'
    """

    def lambda_of(nf: int) -> Result:
        return evaluate(
            "lambda",
            nf=nf,
            through_thresholds=True,
            **options,
            loops=loops,
            lambda3=lambda3,
            alpha_s_mz=alpha_s_mz,
            masses=masses,
            dps=dps,
            engine=engine,
        )

    lowest = lambda_of(3)
    quark_masses = lowest.inputs["masses"].split(",")
    higher = [nf for nf, mass in enumerate(quark_masses, 4) if mass != "inf"]
    return {3: lowest.value} | {nf: lambda_of(nf).value for nf in higher}


@public
def running_mass(
    Q2: Number = None,
    *,
    mass: Number,
    alpha_s: Number = None,
    Q2_from: Number = None,
    nf: int = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """m̄(Q2), with ``loops`` terms in γ and β; through the thresholds if ``nf`` is ``"global"``.

    The mass is given at ``mass_at``; without that, where α_s is given, or else at itself.

    >>> nstr(running_mass(125**2, mass="4.18", alpha_s="0.225", Q2_from="17.47", nf=5, loops=4, dps=10), 4)
    '2.787'
    """
    return value_of(
        "running-mass",
        **options,
        Q2=Q2,
        mass=mass,
        alpha_s=alpha_s,
        Q2_from=Q2_from,
        nf=nf,
        loops=loops,
        dps=dps,
        engine=engine,
    )


@public
def invariant_mass(
    mass: Number,
    *,
    nf: int = 5,
    through_thresholds: bool = False,
    loops: int = 1,
    lambda3: Number = None,
    alpha_s_mz: Number = None,
    masses: "Array | None" = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """m̂ of Eqs. (42) and (D5) in the theory with ``nf`` flavours, from m̄(m̄) = ``mass``.

    That theory is used at m̄ itself, unless the mass is to run to it ``through_thresholds``. The
    paper's Tables VI and VII hold the value for ``nf=3, through_thresholds=True``.

    >>> nstr(invariant_mass("4.35", lambda3="0.184", dps=10), 3)
    '9.46'
    """
    return value_of(
        "invariant-mass",
        **options,
        mass=mass,
        nf=nf,
        through_thresholds=through_thresholds,
        loops=loops,
        lambda3=lambda3,
        alpha_s_mz=alpha_s_mz,
        masses=masses,
        dps=dps,
        engine=engine,
    )


@public
def pole_mass(
    mass: Number,
    *,
    coupling_at_pole: bool = True,
    loops: int = 1,
    lambda3: Number = None,
    alpha_s_mz: Number = None,
    masses: "Array | None" = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The b quark's pole mass from m̄(m̄) = ``mass`` by Eq. (E1), cut after one term at one loop.

    The paper's Tables VI and VII hold the value with α_s at m̄: ``coupling_at_pole=False``.

    >>> nstr(pole_mass("4.35", lambda3="0.184", dps=10), 3)
    '4.82'
    """
    return value_of(
        "pole-mass",
        **options,
        mass=mass,
        coupling_at_pole=coupling_at_pole,
        loops=loops,
        lambda3=lambda3,
        alpha_s_mz=alpha_s_mz,
        masses=masses,
        dps=dps,
        engine=engine,
    )
