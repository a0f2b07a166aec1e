"""Everything that fixes α_s at every scale, as one frozen value."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from precision_fapt.errors import InputError
from precision_fapt.physics.qcd.crossing import Crossing
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.given_beta import GivenBeta
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.solutions import Solution

#: m_c, m_b, m_t in GeV. The paper does not print them; these reproduce its Table VI.
QUARK_MASSES = (Fraction("1.65"), Fraction("4.75"), Fraction("172.5"))
Z_MASS = Fraction("91.1876")
#: The paper's Λ_3 in GeV, for each loop order that it treats.
PAPER_LAMBDA3 = {1: Fraction("0.201"), 2: Fraction("0.346")}

#: The PDG's α_s(m_Z²), and its quark masses as m(m).
PDG_ALPHA_S = Fraction("0.118")
PDG_MASSES = (Fraction("1.27"), Fraction("4.18"), Fraction("162.5"))


class Lambda(NamedTuple):
    """Λ of one flavour theory, in GeV."""

    nf: int
    value: Fraction


class AlphaS(NamedTuple):
    """α_s of one flavour theory at a scale."""

    nf: int
    value: Fraction
    Q2: Fraction


def active_flavours(thresholds: tuple[Fraction, ...], Q2: Fraction) -> int:
    """The n_f at Q². At a threshold itself it is the larger number, as in Eq. (17) of arXiv:1004.4125."""
    return 3 + sum(scale**2 <= Q2 for scale in thresholds)


@dataclass(frozen=True)
class Scheme:
    """The flavours, the loop order, and what sets the scale of α_s.

    With ``nf`` None it is global: n_f follows the scale, and L refers to Λ_3. The ``anchor`` is the Λ or the α_s that
    was given; a point that is given as L at a fixed n_f needs none.
    """

    nf: int | None
    loops: int
    anchor: Lambda | AlphaS | None = None
    #: The masses of the quarks that are switched on, from charm upward, and the scales at which they are.
    masses: tuple[Fraction, ...] = ()
    thresholds: tuple[Fraction, ...] = ()
    matching: Matching = Matching.continuous
    solution: Solution = Solution.exact
    #: Whether a step down is the exact inverse of the step up.
    inverts_steps: bool = False
    #: The caller's c_1, c_2, … in place of the MS-bar ones, at a fixed n_f.
    beta: tuple[Fraction, ...] = ()

    def running(self, nf: int) -> Running:
        """The coupling of one flavour theory."""
        return GivenBeta(nf, self.loops, self.beta) if self.beta else self.solution.running(nf, self.loops)

    @cached_property
    def flavours(self) -> "Flavours":
        """What a function of L depends on: at a fixed n_f, neither the anchor nor the thresholds."""
        return self if self.nf is None else self.running(self.nf)

    @property
    def is_exact(self) -> bool:
        return self.running(3).is_exact

    def fixed_flavour_running(self, what: str) -> Running:
        """The MS-bar coupling of the one flavour theory, for a path that meets the Landau cuts.

        If the scheme has none, the InputError names ``what`` needs it.
        """
        if self.beta:
            raise InputError(f"{what} is not supported with beta, as its circle may meet the Landau cuts")
        if self.nf is None:
            raise InputError(
                f"{what} needs a fixed n_f: the global coupling is not analytic at the thresholds"
            )
        return self.running(self.nf)

    def flavours_at(self, Q2: Fraction) -> int:
        """The n_f at a scale."""
        return self.nf or active_flavours(self.thresholds, Q2)

    def path(self, start: int, end: int) -> list[Crossing]:
        """The thresholds from one flavour theory to another."""
        if start != end and max(start, end) > 3 + len(self.masses):
            raise InputError(f"n_f = {max(start, end)} is never reached, as its threshold is switched off")
        step = 1 if end > start else -1
        quarks = zip(self.masses, self.thresholds, strict=True)
        crossed = list(quarks)[min(start, end) - 3 : max(start, end) - 3][::step]
        return [
            Crossing(nf, nf + step, mass, scale, self.matching, self.loops, self.inverts_steps and step < 0)
            for nf, (mass, scale) in zip(range(start, end, step), crossed, strict=True)
        ]


#: All that a function of L depends on: one flavour theory, or a global scheme.
Flavours: TypeAlias = Running | Scheme
