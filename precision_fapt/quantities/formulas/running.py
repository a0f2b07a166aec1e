"""The coupling, Λ and the quark masses."""

from collections.abc import Iterator
from fractions import Fraction

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.precision import Formula, bits_to_write
from precision_fapt.physics.analytic.derivative import Derivative
from precision_fapt.physics.analytic.functions import Couplings, Power, norm_factor
from precision_fapt.physics.qcd import masses, thresholds
from precision_fapt.physics.qcd.beta import beta_f
from precision_fapt.physics.qcd.points import Point, Scale
from precision_fapt.physics.qcd.running import Running, alpha_s_at, coupling, log_at
from precision_fapt.physics.qcd.scheme import Z_MASS, Scheme
from precision_fapt.physics.qcd.solutions import Expanded
from precision_fapt.quantities.formulas import proofs
from precision_fapt.quantities.formulas.record import PHYSICAL_COUPLING, Quantity, reads
from precision_fapt.quantities.formulas.zeros import coupling_vanishes
from precision_fapt.quantities.options import functions, schemes
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.options.reading import optional, required


def check_off_the_cut(ar: Arithmetic, running: Running, L: Fraction) -> None:
    """Refuse a real L at which the coupling has no single value."""
    if running.loops == 1:
        if not L:
            raise SingularPoint("the one-loop coupling has its pole at L = 0")
        return
    if not running.has_landau_point or float(running.landau_point(ar)) + 1 < L:
        return
    with ar.finer(bits_to_write(L)) as fine:
        edge = running.landau_point(fine)
        if fine.fraction(edge) >= L:
            raise SingularPoint(
                f"L = {float(L):.6g} is on the Landau cut, which starts at {float(edge):.6g}; "
                "give L an imaginary part to choose a side"
            )


def _without_lambda(scheme: Scheme, point: Scale, norm: str) -> Formula:
    """The coupling of a solution that has no Λ, and so runs α_s itself from the anchor."""
    if point.imag:
        raise InputError(f"the {scheme.solution.name} solution gives only α_s at a real scale")
    nf = scheme.flavours_at(point.Q2)

    def compute(ar: Arithmetic) -> Real:
        return thresholds.alpha_s(ar, scheme, nf, point.Q2) * beta_f(ar, nf) * norm_factor(ar, norm, nf)

    return Formula(compute, twice=True)


def _derivative(ar: Arithmetic, running: Running, L: Complex, x: Derivative) -> Estimate:
    """A derivative of the coupling. Above the real axis it is the mirror image of that below."""
    is_above = ar.midpoint(L.imag) > 0
    (value,), noise = x.sample(ar, Couplings(ar, running, [L.conjugate() if is_above else L]))
    return Estimate(ar, value.conjugate() if is_above else value, noise)


def running_coupling(scheme: Scheme, point: Point, norm: str, derivative: int) -> Formula:
    if isinstance(point, Scale) and not scheme.solution.value.has_lambda:
        return _without_lambda(scheme, point, norm)

    def compute(ar: Arithmetic) -> list[Estimate]:
        running, L = point.local(ar, scheme)
        if not point.imag:
            check_off_the_cut(ar, running, L)
        z = ar.complex(ar.real(L), ar.real(point.phase(ar)))
        if derivative:
            x = _derivative(ar, running, z, Derivative(Power(Fraction(1), norm=norm), derivative))
        else:
            x = coupling(ar, running, z) * norm_factor(ar, norm, running.nf)
        return [x.real, x.imag] if point.imag else [x.real]

    return Formula(compute, is_zero=lambda part: coupling_vanishes(scheme, point, derivative, part))


def _coupling_heading(
    inputs: Inputs, scheme: Scheme, point: Point, norm: str, derivative: int
) -> Iterator[str]:
    if isinstance(point, Scale):
        caution = "" if norm == "alpha_s" else "This is not α_s itself. "
        yield f"{caution}For α_s as the PDG means it, use fapt eval alpha-s"


COUPLING = Quantity(
    "coupling",
    "the running coupling x(L)",
    reads(schemes.coupling_scheme, schemes.any_point, functions.norm, functions.derivative_order),
    running_coupling,
    proofs.running_coupling,
    example="--L 3-1.5i --loops 3",
    heading=_coupling_heading,
    label="$x$",
    is_coupling=True,
    as_option="alpha_s",
)


def alpha_s(scheme: Scheme, point: Scale) -> Formula:
    if not scheme.solution.value.has_lambda:
        return _without_lambda(scheme, point, "alpha_s")

    def compute(ar: Arithmetic) -> Estimate:
        running, L = point.local(ar, scheme)
        return alpha_s_at(ar, running, ar.real(L))

    return Formula(compute)


ALPHA_S = Quantity(
    "alpha-s",
    "the strong coupling α_s(Q)",
    reads(schemes.pdg_scheme, schemes.scale),
    alpha_s,
    proofs.alpha_s_at_scale,
    example="--Q 2",
    label=r"$\alpha_s$",
    is_coupling=True,
    as_option="alpha_s",
)


def landau_point(running: Running) -> Formula:
    if not running.has_landau_point:
        raise InputError(
            "for n_f = 6 at three loops the real coupling has no Landau point, but a fixed point"
        )

    def compute(ar: Arithmetic) -> Estimate:
        if running.largest_coupling(ar) is not None:
            raise InputError(
                f"for n_f = {running.nf} this solution never blows up: it ends at a branch point"
            )
        return Estimate.of(ar, running.landau_point(ar))

    return Formula(compute, is_zero=lambda _: running.loops == 1 or isinstance(running, Expanded))


LANDAU_POINT = Quantity(
    "landau-point",
    "the L at which the real coupling blows up",
    reads(schemes.running),
    landau_point,
    example="--nf 5 --loops 4",
)


def lambda_qcd(scheme: Scheme, nf: int) -> Formula:
    return Formula(lambda ar: ar.exp(thresholds.log_lambda(ar, scheme, nf) / 2), twice=True)


LAMBDA = Quantity(
    "lambda",
    "the MS-bar Λ of n_f flavours in GeV",
    reads(schemes.lambda_scheme, schemes.fixed_flavours),
    lambda_qcd,
    example=f"--nf 3 --matching msbar --masses 1.27,4.18,162.5 {PHYSICAL_COUPLING}",
    label=r"$\Lambda$ (GeV)",
    dimension=1,
    scale_is_that_of_alpha_s=True,
    as_option="Lambda",
)


def lambda_from_r(ratio: Fraction, loops: int) -> Formula:
    """Λ_5 of the α_s(m_Z) that gives this R."""
    if ratio <= 1:
        raise InputError("the ratio R must be above 1")
    if loops > 2:
        raise InputError(f"Eq. (E2) has two terms, so loops must be 1 or 2, not {loops}")

    def compute(ar: Arithmetic) -> Real:
        L = log_at(ar, Running(5, loops), masses.alpha_s_from_r(ar, ratio, loops))
        return ar.real(Z_MASS) * ar.exp(-L / 2)

    return Formula(compute, twice=True)


LAMBDA_FROM_R = Quantity(
    "lambda-from-r",
    "Λ of five flavours in GeV, from R at the Z by Eq. (E2)",
    reads(required("ratio", Fraction), optional("loops", int)),
    lambda_from_r,
    example="--ratio 1.039 --loops 2",
    dimension=1,
)


def running_mass(scheme: Scheme, point: Scale, mass: masses.Mass) -> Formula:
    return Formula(lambda ar: masses.running_mass(ar, scheme, mass, point.Q2), twice=True)


RUNNING_MASS = Quantity(
    "running-mass",
    "m̄(Q) in GeV",
    reads(schemes.mass_scheme, schemes.scale, schemes.mass),
    running_mass,
    example=f"--Q 125 --mass 4.18 --nf 5 {PHYSICAL_COUPLING}",
    label=r"$\overline{m}$ (GeV)",
    dimension=1,
    as_option="mass",
)


def invariant_mass(scheme: Scheme, mass: masses.Mass, nf: int) -> Formula:
    return Formula(lambda ar: masses.invariant_mass(ar, scheme, mass, nf), twice=True)


INVARIANT_MASS = Quantity(
    "invariant-mass",
    "m̂ of n_f flavours in GeV; Eqs. (42) and (D5) at one and two loops",
    reads(schemes.invariant_scheme, schemes.mass, schemes.fixed_flavours),
    invariant_mass,
    example=f"--mass 4.18 {PHYSICAL_COUPLING}",
    label=r"$\hat{m}$ (GeV)",
    dimension=1,
    as_option="mhat",
)


def pole_mass(scheme: Scheme, mass: Fraction, coupling_at_pole: bool) -> Formula:
    return Formula(lambda ar: masses.pole_mass(ar, scheme, mass, coupling_at_pole), twice=True)


POLE_MASS = Quantity(
    "pole-mass",
    "the b quark's pole mass in GeV from m̄(m̄), Eq. (E1)",
    reads(schemes.bottom_scheme, required("mass", Fraction), optional("coupling_at_pole", bool)),
    pole_mass,
    example="--mass 4.18 --loops 2",
    dimension=1,
)
