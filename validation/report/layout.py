"""The sections of the report, in their order. A section for which the run has nothing to show is left out."""

from precision_fapt.output.plots import Plot, draw
from precision_fapt.output.tables import Table
from precision_fapt.suite import summaries
from precision_fapt.suite.layout import Citation, Figure, Listing, Page, Section, folded_if_long
from precision_fapt.suite.registry import EXHIBITS, report
from precision_fapt.suite.results import Outcome, Run
from precision_fapt_validation.report import conclusions, pictures
from precision_fapt_validation.report.audit import audit_parts

_PAPER = Citation(
    authors="A. P. Bakulev, S. V. Mikhailov and N. G. Stefanis",
    title="Higher-order QCD perturbation theory in different schemes: From FOPT to CIPT to FAPT",
    address="https://arxiv.org/abs/1004.4125",
)
#: The checks of Γ2 against Γ3, and the titles of their tables.
_CANCELLATION_TITLES = {
    "contours/cancellation": "Right of the Landau point",
    "contours/precisions": "At 100 and 300 digits",
    "certified/cancellation": "Proved",
    "contours/gap": "Left of the Landau point",
}
#: In characters. A longer mantissa is cut short in a table, and stands whole in results.json.
_LONGEST_MANTISSA = 24


def _exhibited_figures(run: Run, section: str) -> list[Figure]:
    """The figures that the run made of the exhibits which name this section."""
    return [
        Figure(id.rpartition("/")[2], run.figures[id], exhibit.title, exhibit.caption)
        for id, exhibit in EXHIBITS.items()
        if exhibit.section == section and id in run.figures
    ]


def _exhibited_tables(run: Run, section: str) -> list[Listing]:
    """The tables that the run made of the exhibits which name this section."""
    return [
        folded_if_long(run.results.tables[id], exhibit.title, exhibit.caption)
        for id, exhibit in EXHIBITS.items()
        if exhibit.section == section and id in run.results.tables
    ]


def _drawn(name: str, panels: list[Plot], title: str = "", caption: str = "") -> list[Figure]:
    """The figure with these panels; none if there are no panels."""
    return [Figure(name, draw(panels).decode(), title, caption)] if panels else []


def _abridged(number: str) -> str:
    """The number, with an ellipsis for the end of a long mantissa."""
    mantissa, e, exponent = number.partition("e")
    if len(mantissa) <= _LONGEST_MANTISSA:
        return number
    return f"{mantissa[: _LONGEST_MANTISSA - 2]}…{e}{exponent}"


def _cancellation_table(outcome: Outcome) -> Listing:
    """The findings of a check of Γ2 against Γ3. Their notes hold a further number, or the reason for a failure."""
    value_is = "Γ2 + Landau cut" if outcome.id == "contours/gap" else "Γ2"
    note_is = "Γ2 + Γ3" if outcome.id == "certified/cancellation" else "without a contour"
    rows = []
    for f in outcome.findings:
        note = f.note if f.verdict == "fail" else _abridged(f.note)
        rows.append([f.point, _abridged(f.value), note, f.digits, f.verdict, f.engine_names])
    table = Table(["point", value_is, note_is, "digits that agree", "verdict", "engines"], rows)
    return folded_if_long(table, _CANCELLATION_TITLES[outcome.id], outcome.statement)


def _failures(run: Run) -> Section:
    return Section(
        "Failures", "", [Listing(summaries.failures_table(run.results))] if run.results.failed else []
    )


def _cancellation(run: Run) -> Section:
    outcomes = {outcome.id: outcome for outcome in run.results.checks}
    return Section(
        "CIPT against FAPT",
        "CIPT integrates the coupling round a circle, Γ2, and FAPT along its cut, Γ3. By Eq. (24) the two must cancel. "
        "Below, L = ln(s/Λ²), L0 is the Landau point, and n_f = 3 unless stated.",
        [
            *_exhibited_figures(run, "cancellation"),
            *_drawn(
                "cancelled",
                pictures.cancelled_digits(run.results),
                title="The digits that cancel",
                caption="Agreement is counted up to eleven digits beyond the request.",
            ),
            *(_cancellation_table(outcomes[id]) for id in _CANCELLATION_TITLES if id in outcomes),
            *_exhibited_tables(run, "cancellation"),
        ],
    )


def _weighted_moments(run: Run) -> Section:
    return Section(
        "Where CIPT and FAPT part",
        "The paper shows that CIPT equals FAPT for R(s), whose circle has the weight 1. A τ moment δ0 has a polynomial "
        "w(x) on the circle. The Landau cut inside then no longer drops out, and the two schemes differ by the "
        "integral round it. This limits the paper's claim to the case that it treats; it is no erratum.",
        _exhibited_figures(run, "weights"),
    )


def _convergence(run: Run) -> Section:
    return Section(
        "Truncated against resummed",
        "The coefficients are those of the paper's models, which follow the calculated ones up to "
        f"N = {pictures.LAST_KNOWN_ORDER} and predict the rest. A Higgs width here has the paper's m̂, which is that of "
        "three flavours, and so is too low; the relative errors do not depend on it.",
        [
            *_drawn(
                "overview",
                pictures.truncation_errors(run.results),
                title="Overview",
                caption="The error falls, levels off and then grows. A dip is a change of sign, not accuracy.",
            ),
            *_exhibited_figures(run, "convergence"),
            *_exhibited_tables(run, "convergence"),
        ],
    )


def _audit(run: Run) -> Section:
    return Section(
        "Audit of the paper",
        "A printed number counts as reproduced if ours lies within its rounding and that of its printed inputs. Where "
        "it does not, we have looked for a reading under which it holds. These conclusions are ours, not the authors'.",
        [
            *_drawn(
                "misses",
                pictures.differences_from_the_paper(run.results),
                caption="How far the two sides of each entry below differ, in percent of the larger, where both are "
                "numbers.",
            ),
            *audit_parts(run.results),
            *_exhibited_tables(run, "audit"),
        ],
    )


def _redrawn_figures(run: Run) -> Section:
    settings = run.results.settings
    engine = settings.engine if settings.full else "flint"
    return Section(
        "The paper's figures",
        f"These are redrawn from our numbers, computed on {engine}.",
        _exhibited_figures(run, "figures"),
    )


def _all_checks(run: Run) -> Section:
    counts = f"{summaries.findings_sentence(run.results)} {summaries.engines_sentence(run.results)}"
    return Section(
        "All checks",
        "A check passes if its two sides agree. Its engines are those that computed them: mpmath, or the faster flint, "
        "which also does the proofs. Exact algebra, a closed form and a stored number need neither.",
        [
            *_drawn(
                "agreement",
                pictures.agreement(run.results),
                caption="A point below the line fails. Some checks require fewer digits than the run asks for, and "
                "some more.",
            ),
            folded_if_long(summaries.checks_table(run.results), caption=counts),
        ],
    )


@report
def page(run: Run) -> Page:
    """The report of a run of the checks on the paper."""
    sections = [
        _failures(run),
        _cancellation(run),
        _weighted_moments(run),
        _convergence(run),
        _audit(run),
        _redrawn_figures(run),
        _all_checks(run),
    ]
    return Page(
        title="Validation of arXiv:1004.4125",
        citation=_PAPER,
        headline=conclusions.headline(run.results),
        has_failed=bool(run.results.failed),
        opening=conclusions.opening(run.results),
        sections=[section for section in sections if section.parts],
        footer=summaries.provenance_sentence(run.results),
    )
