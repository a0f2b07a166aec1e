"""The causes of the errata, as the report tells them; the gravest first."""

from collections.abc import Callable, Sequence

from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import CAUSES, Cause


def _off(finding: Finding) -> float:
    """In percent. The value of a formula as printed is ours; the true one is the reference."""
    return 100 * abs(float(finding.value) / float(finding.reference) - 1)


def _by_up_to(sentence: str) -> Callable[[Sequence[Finding]], str]:
    return lambda findings: sentence.format(f"{max(map(_off, findings)):.2g}%")


def _just(sentence: str) -> Callable[[Sequence[Finding]], str]:
    return lambda _: sentence


def _widths(findings: Sequence[Finding]) -> str:
    shortfalls = (
        f"{1 - (float(f.reference) / float(f.value)) ** 2:.0%} at {'one loop' if 'loops = 1' in f.point else 'two'}"
        for f in findings
        if "VII" in f.point
    )
    return f"So the paper's widths are low for its own inputs, by {' and '.join(shortfalls)}."


CAUSES += [
    Cause(
        "the b-quark mass m̂ in the Higgs width is that of three flavours, not five",
        "Tables VI and VII",
        "audit/masses: .*m̂",
        r"$\hat{m}_b$ of $N_f = 3$: the values follow if $\overline{m}_b$ is run down through the charm threshold",
        r"$\hat{m}_b$ of $N_f = 5$, which goes with the power $\nu_0$ in Eqs. (42) and (D5)",
        _widths,
    ),
    Cause(
        "the global resummation formulas lack factors of π",
        "Eqs. (B2) and (B7)",
        "errata/eq-b2",
        r"$d_1$ and $t/\beta_f$, which sum a series in $\alpha_s$",
        r"$d_1/\pi$ and $t/(\pi\beta_f)$, for the series (41) and (48) in $\alpha_s/\pi$, as Eq. (43) has",
        _by_up_to("A sum coded as printed is off by up to {} at our test points."),
        is_formula=True,
    ),
    Cause(
        "a sign in the two-loop resummation",
        "Eq. (D14)",
        "errata/eq-d14",
        r"$+\frac{c_1\nu}{t z}$",
        r"$-\frac{c_1\nu}{t z}$",
        _by_up_to("The function that is averaged over t is off by {} at our test point."),
        is_formula=True,
    ),
    Cause(
        "the weights of the two-loop series",
        "Eq. (D16)",
        "errata/eq-d16",
        r"$\langle\langle (-t)^n \rangle\rangle/n!$",
        r"$\langle\langle t^n \rangle\rangle$",
        _by_up_to(
            "As printed it is not the series that Eq. (D17) resums; they differ by {} at our test point."
        ),
        is_formula=True,
    ),
    Cause(
        "a wrong four-loop β coefficient",
        "Eq. (C4), and the INNA rows of Tables III and V",
        "audit/(appendix-c|table-[35]: .*INNA)",
        r"$c_3 \approx 1.82$ at $N_f = 4$",
        r"$c_3 = b_3/b_0^4$ with the known $b_3$",
        _by_up_to("It and the INNA estimates of d̃5, which follow from the same b3, move by up to {}."),
    ),
    Cause(
        "the pole masses take the coupling at another scale than their equation",
        "Tables VI and VII",
        "audit/masses: .*pole mass",
        r"values with $\alpha_s(\overline{m}_b^2)$",
        r"values with $\alpha_s(m_b^2)$, as Eq. (E1) has",
        _by_up_to("The pole masses move by up to {}."),
    ),
    Cause(
        "a spurious factor in the FOPT column",
        "Eq. (6)",
        "errata/eq-6",
        r"a factor $1/4^n$",
        "no such factor, as in Eq. (A6)",
        _by_up_to("As printed the column does not sum to the analytic coupling; at n = 2 it is {} short."),
        is_formula=True,
    ),
    Cause(
        "a missing sign in the expansion of the coupling",
        "Eq. (A5)",
        "errata/eq-a5",
        "terms of one sign",
        r"a factor $(-1)^m$",
        _by_up_to("The coupling runs the wrong way; its cube is off by {} at our test point."),
        is_formula=True,
    ),
    Cause(
        "a power too many",
        "Eq. (14d)",
        "errata/eq-14d",
        r"$(a_s^2\,\pi\beta_0)^2$",
        r"$(a_s\,\pi\beta_0)^2$",
        _just("The first correction to the fourth analytic coupling stands two orders too high."),
    ),
    Cause(
        "two signs in the third coefficient of R",
        "Eq. (8)",
        "audit/eq-8-9",
        r"$(-0.086 + 0.091)\,N_f^2$",
        r"$(0.086 - 0.091)\,N_f^2$",
        _just("The last term of r3 changes its sign."),
    ),
    Cause(
        "the lower end of the range of L",
        "Sec. IV B",
        "audit/higgs-inputs: .*L at",
        "L from 11.7",
        r"$L = \ln(M_H^2/\Lambda_3^2)$ at $M_H = 80$ GeV",
        _by_up_to("The stated range moves by {}."),
    ),
    Cause(
        "the range of Higgs masses crosses the top threshold",
        "Sec. IV B",
        "audit/higgs-inputs: .*L6",
        r"$L < L_6$ throughout",
        r"$L < L_6$ only for $M_H < m_t$",
        _just("Above the top mass the width needs Eq. (B7), not Eq. (43)."),
    ),
    Cause(
        "the last digit of a coefficient of R",
        "Eq. (E2)",
        "audit/appendix-e",
        "1.4097",
        r"$\frac{365}{24} - 11\zeta_3 + 5\,(\frac{2}{3}\zeta_3 - \frac{11}{12})$",
        _by_up_to("The coefficient moves by {}."),
    ),
]
