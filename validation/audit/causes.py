"""Why findings of the audit differ from the paper, the gravest cause first.

The report has an entry for each cause. The verdict of its findings says whether it is an erratum or something milder.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from precision_fapt.suite.findings import Finding


class AuditCause(NamedTuple):
    """One reason for a difference from the paper. ``printed`` and ``ours`` may hold LaTeX between dollars."""

    title: str
    #: The place in the paper.
    where: str
    #: A regular expression for the start of "check id: point", which picks the findings that have this cause.
    pattern: str
    printed: str
    #: The correction, the reading or the reason.
    ours: str
    #: From its findings, the sentence that says how much it matters.
    effect: Callable[[Sequence[Finding]], str]
    #: Whether its findings have the result of a printed formula, and not a printed number.
    is_formula: bool = False

    def covers(self, id: str, finding: Finding) -> bool:
        """Whether a finding of the check with this id has this cause."""
        return re.match(self.pattern, f"{id}: {finding.point}") is not None


def _percent_off(finding: Finding) -> float:
    """How far the value is from the reference. For a formula, the value is what it gives as printed."""
    return 100 * abs(float(finding.value) / float(finding.reference) - 1)


def _by_up_to(sentence: str) -> Callable[[Sequence[Finding]], str]:
    """An effect that puts the largest difference of the findings, in percent, for the {} in the sentence."""
    return lambda findings: sentence.format(f"{max(map(_percent_off, findings)):.2g}%")


def _just(sentence: str) -> Callable[[Sequence[Finding]], str]:
    """An effect that is this sentence, whatever the findings are."""
    return lambda _: sentence


CAUSES = [
    AuditCause(
        "the b-quark mass m̂ in the Higgs width is that of three flavours, not five",
        "Tables VI and VII",
        "audit/masses: .*m̂",
        r"$\hat{m}_b$ of $N_f = 3$: the values follow if $\overline{m}_b$ is run down through the charm threshold",
        r"$\hat{m}_b$ of $N_f = 5$, which goes with the power $\nu_0$ in Eqs. (42) and (D5); "
        r"below, for each table's $\overline{m}_b$ and $\Lambda_3$",
        _just(
            "The widths are low for the paper's own inputs; a table at the end of the audit has them. The relative "
            "errors of the truncated series, and so the paper's conclusions on convergence, do not depend on m̂."
        ),
    ),
    AuditCause(
        "a sign in the two-loop resummation",
        "Eq. (D14)",
        "errata/eq-d14",
        r"$+\frac{c_1\nu}{t z}$",
        r"$-\frac{c_1\nu}{t z}$",
        _by_up_to("What is averaged over t is off by {} at our test point. Eq. (D12), its source, is right."),
        is_formula=True,
    ),
    AuditCause(
        "the weights of the two-loop series",
        "Eq. (D16)",
        "errata/eq-d16",
        r"$\langle\langle (-t)^n \rangle\rangle/n!$",
        r"$\langle\langle t^n \rangle\rangle$",
        _by_up_to(
            "Eqs. (D17) and (D18) rightly resum the corrected series; as printed it is off by {} at our test point."
        ),
        is_formula=True,
    ),
    AuditCause(
        "a wrong four-loop β coefficient",
        "Eq. (C4), and the INNA rows of Tables III and V",
        "audit/(appendix-c|table-[35]: .*INNA)",
        r"$c_3 \approx 1.82$ at $N_f = 4$",
        r"$c_3 = b_3/b_0^4$ with the known $b_3$",
        _by_up_to("It and the INNA estimates of d̃5, which follow from the same b3, move by up to {}."),
    ),
    AuditCause(
        "a spurious factor in the FOPT column",
        "Eq. (6)",
        "errata/eq-6",
        r"a factor $1/4^n$",
        "no such factor, as in Eq. (A6)",
        _by_up_to("As printed the column does not sum to the analytic coupling; at n = 2 it is {} short."),
        is_formula=True,
    ),
    AuditCause(
        "a missing sign in the expansion of the coupling",
        "Eq. (A5)",
        "errata/eq-a5",
        "terms of one sign",
        r"a factor $(-1)^m$",
        _by_up_to(
            "The coupling's cube is off by {} at our test point. Eq. (A6) takes even m only, and is right."
        ),
        is_formula=True,
    ),
    AuditCause(
        "a power too many",
        "Eq. (14d)",
        "errata/eq-14d",
        r"$(a_s^2\,\pi\beta_0)^2$",
        r"$(a_s\,\pi\beta_0)^2$",
        _just("The first correction to 𝔄_4 stands two orders too high. Eq. (7) has it right."),
    ),
    AuditCause(
        "two signs in the third coefficient of R",
        "Eq. (8)",
        "audit/eq-8-9",
        r"$(-0.086 + 0.091)\,N_f^2$",
        r"$(0.086 - 0.091)\,N_f^2$",
        _just("The two nearly cancel, so r3 moves by 0.01 N_f²."),
    ),
    AuditCause(
        "the lower end of the range of L",
        "Sec. IV B",
        "audit/higgs-inputs: .*L at",
        "L from 11.7",
        r"L from 12.0, for the stated $M_H = 80$ GeV and $\Lambda_3 = 201$ MeV",
        _by_up_to("The stated range moves by {}."),
    ),
    AuditCause(
        "the range of Higgs masses crosses the top threshold",
        "Sec. IV B",
        "audit/higgs-inputs: .*L6",
        r"$L < L_6$ throughout",
        r"$L < L_6$ only for $M_H < m_t$",
        _just(
            "The paper prints no top mass; we take 172.5 GeV. Above it the width needs Eq. (B7), not Eq. (43)."
        ),
    ),
    AuditCause(
        "the global resummation formulas sum a series in α_s",
        "Eqs. (B2) and (B7)",
        "errata/eq-b2",
        r"$d_1$ and $t/\beta_f$, which are right for a series in $\alpha_s$ such as Eq. (B5)",
        r"for Eqs. (41) and (48), in $\alpha_s/\pi$, take $d_1/\pi$ and $t/(\pi\beta_f)$, as Eq. (43) does",
        _by_up_to("Without the factors of π such a sum is off by up to {} at our test points."),
        is_formula=True,
    ),
    AuditCause(
        "the difference between two models is relative to the sum of the series",
        "Sec. V",
        "audit/adler: .*row 4",
        "the analytic sums of two models differ by 0.2%",
        "the sum is that of the series, $D - 1$",
        _just("Relative to D itself the difference is ten times smaller."),
    ),
    AuditCause(
        "the two-loop width depends on a Λ3 that is not printed with it",
        "Sec. IV B and Fig. 6",
        "audit/higgs-bands: Fig. 6",
        "a reduction by 5% from one loop to two: +7% from the mass, and -2%, a rise, from $R_S$",
        r"We take the 346 MeV of Table VII. But at one loop the width does not take the table's $\Lambda_3$ either, "
        "and both figures appear near 387 MeV, which the paper's R = 1.039 allows with analytic couplings.",
        _just("That the authors took such a Λ3 is our inference."),
    ),
    AuditCause(
        "the sizes of the threshold corrections are those of six flavours",
        "Sec. II E and Fig. 3",
        "audit/figure-3: .* at (L = -10|L = 0|30)",
        "deviations from -20% to +20%, and 10% at some tens of GeV²",
        r"The text has one threshold, against $N_f = 4$. The sizes appear with all three, against $N_f = 6$.",
        _just(
            "We compare with the text's round tens, at one loop and Λ3 = 201 MeV, and not with the drawn curves."
        ),
    ),
    AuditCause(
        "the bounds on Δ2 belong to the rounded model",
        "Sec. IV B",
        "audit/higgs-truncation",
        r"$\Delta_2$ below 2.5% at one loop, and below 2% at two",
        "They hold with the $c = 2.4$ that the text names for them. Our default is the 2.43 of Table IV.",
        _just("With that the bounds are just exceeded at M_H = 80 GeV."),
    ),
    AuditCause(
        "the bound on Δ2 of the Adler function depends on the running",
        "Sec. V",
        "audit/adler: .*Δ2",
        r"$\Delta_2$ below 0.1% from 1 to 20 GeV²",
        r"Sec. V names neither $\Lambda_3$ nor the loops. We take one; the bound holds at two, which Sec. VI names.",
        _just("At one loop it holds from 2 GeV², where Fig. 7 starts."),
    ),
    AuditCause(
        "the pole masses take the coupling at the running mass",
        "Tables VI and VII",
        "audit/masses: .*pole mass",
        r"values that follow from Eq. (E1) with $\alpha_s(\overline{m}_b^2)$",
        r"Eq. (E1) has $\alpha_s(m_b^2)$. The two forms differ only beyond its order.",
        _by_up_to("The pole masses move by up to {}; the widths do not use them."),
    ),
    AuditCause(
        "the last digit of a coefficient of R",
        "Eq. (E2)",
        "audit/appendix-e",
        "1.4097",
        r"That is $1.9857 - 0.1152\,N_f$, whose coefficients are cut after four decimals.",
        _by_up_to("The exact coefficient is smaller by {}."),
    ),
    AuditCause(
        "where the threshold correction changes its sign",
        "Sec. II E and Fig. 3",
        "audit/figure-3: .* at L = -5",
        "a zero in the vicinity of $L = -5$",
        r"Against $N_f = 6$, which gives the other figures of that sentence, the zero lies near $L = -3$.",
        _just("Nothing else in the paper rests on it."),
    ),
    AuditCause(
        "the PMS estimate of the fifth scalar coefficient",
        "Table III",
        "audit/table-3: .*PMS",
        r"$\tilde{d}_5 = 7782$",
        "We start from the calculated coefficients. FAC with those of row 3 comes within their rounding of the "
        "printed value, but the paper does not say which it took.",
        _just(
            "We reproduce the other PMS and FAC estimates. Our formula for this one is derived from the invariants, "
            "and was not compared with that of the paper's source."
        ),
    ),
    AuditCause(
        "how far the deformed models move the width",
        "Sec. IV B and Fig. 5",
        "audit/higgs-bands: Fig. 5",
        "less than 0.5%",
        r"We take $M_H = 125$ GeV, one loop and $\Lambda_3 = 201$ MeV. The bound holds if the deformation is kept to "
        "the orders from the fourth on, but the text describes whole models.",
        _just("The shift stays below 1%, the accuracy that the paper aims at."),
    ),
]
