"""Other flavours: another n_f, a threshold that is on, off or elsewhere, and α_s given for another theory or scale."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from precision_fapt.crosscheck.diagnosis.causes import (
    Cause,
    Edit,
    Situation,
    Unknown,
    setting_options,
    with_options,
)
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.faults import QUARKS
from precision_fapt.numerics.exact import spell
from precision_fapt.physics.qcd.scheme import PDG_MASSES, Z_MASS, AlphaS, Scheme
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.options.schemes import THRESHOLDS

#: A quark that is heavier than this, in GeV, is switched off.
_OFF = 1e5
#: A fit starts this far beside a scale, as a row may lie right on it; an anchor may have moved as far.
_BESIDE = 0.003
#: The most by which a step may be wrong, as a share of α_s.
_LARGEST_STEP = 0.2


def flavours(now: Situation) -> Iterator[Cause]:
    """Another fixed n_f, or thresholds in place of one."""
    if "nf" not in now.free or any(subject.startswith(QUARKS) for subject in now.taken):
        return
    ours = now.inputs["nf"]
    # The default norm depends on whether there are thresholds.
    kept = {"norm": now.inputs["norm"]} if ours == "global" and "norm" in now.free else {}
    for nf in {3, 4, 5, 6} - {ours}:
        edit = setting_options(nf=nf, **kept)
        yield Cause("nf", "another number of flavours", f"at n_f = {nf}", edit, surprise=1.3)
    if ours != "global" and "masses" in now.free and "L" not in now.inputs:
        yield Cause("nf", "thresholds", "with n_f following the scale", setting_options(nf="global"))


def _one_quark(name: str, k: int, stated: Inputs) -> Edit:
    """The edit that sets one entry of a list of three. With no number it switches off that quark and those above."""

    def edit(question: Question, value: Any) -> Question:
        entries = list(question.options.get(name) or stated.get(name, (Fraction(1),) * 3))
        entries[k:] = [value, *entries[k + 1 :]] if value else [math.inf] * (3 - k)
        return with_options(question, **{name: tuple(entries)})

    return edit


def _with_mass(quark: str, value: Fraction) -> str:
    return f"with m_{quark[0]} = {spell(value)} GeV"


def _with_ratio(quark: str, value: Fraction) -> str:
    return f"with the threshold at {spell(value)} m_{quark[0]}"


def _other_places(now: Situation, k: int, stated: Inputs) -> Iterator[Cause]:
    """Another mass of the k-th quark, which is on; or its threshold away from that mass; or any other step there."""
    quark = QUARKS[k]
    mass = float(now.inputs["masses"][k])
    ratio = float(now.inputs["threshold_ratios"][k])

    hinted = [side * hint / ratio for hint in now.hints[k : k + 1] for side in (1 - _BESIDE, 1 + _BESIDE)]
    words = partial(_with_mass, quark)
    edit = _one_quark("masses", k, stated)
    for start in ((1 + _BESIDE) * mass, *hinted):
        unknown = Unknown(mass, start, mass / 2, 2 * mass, ratio)
        yield Cause("quark-mass", f"another {quark} mass", words, edit, quark, 0.3, unknown)

    words = partial(_with_ratio, quark)
    edit = _one_quark("threshold_ratios", k, stated)
    gaps = now.gaps(ratio * mass) if now.gaps and "threshold_ratios" in now.free else []
    # Λ beyond a threshold need not be monotonic in its ratio, so a second look enters each gap from both sides.
    for (lower, upper), share in product(gaps, (0.15, 0.85) if now.hints else (0.5,)):
        unknown = Unknown(ratio, lower * (upper / lower) ** share / mass, lower / mass, upper / mass, mass)
        yield Cause(
            "threshold-ratio", f"a moved {quark} threshold", words, edit, f"{quark} ratio", 0.6, unknown
        )

    if now.request.is_coupling:
        kind = (
            f"any other fault in the step at the {quark} threshold, such as another mass, a moved threshold, "
            "another matching or a Λ for each n_f,"
        )
        yield Cause("step", kind, "", None, quark, 3, Unknown(0, 0, -_LARGEST_STEP, _LARGEST_STEP))


def _switched_on(k: int, stated: Inputs) -> Cause:
    quark = QUARKS[k]
    usual = float(PDG_MASSES[k])
    unknown = Unknown(usual, usual, usual / 2, usual * 6)
    words = partial(_with_mass, quark)
    edit = _one_quark("masses", k, stated)
    return Cause("threshold-on", f"a {quark} threshold that is on", words, edit, quark, 0, unknown)


def thresholds(now: Situation) -> Iterator[Cause | list[Cause]]:
    """A threshold that is off or on against the question, or at another place."""
    if "masses" not in now.free or "masses" not in now.inputs:
        return
    # What the file states or the request assumes, and not what another cause has made of it.
    as_stated = with_options(now.setting.question, masses=None, threshold_ratios=None)
    stated = now.setting.under(as_stated).request.inputs
    for k, (quark, mass) in enumerate(zip(QUARKS, now.inputs["masses"], strict=False)):
        if mass > _OFF:
            # One threshold alone may explain nothing, where the next is on too.
            yield from ([_switched_on(j, stated) for j in range(k, end)] for end in range(k + 1, 4))
            return
        words = f"with no {' or '.join(QUARKS[k:])} threshold"
        yield Cause(
            "thresholds", "a threshold that is off", words, _one_quark("masses", k, stated), quark, 0.5
        )
        # At a fixed n_f a threshold only sets Λ, which is the anchor's business.
        if not now.request.get(Scheme).nf:
            yield from _other_places(now, k, stated)


def _anchored_at(now: Situation, without: tuple[str, ...]) -> Edit:
    """The edit that gives the same α_s at another scale, ``without`` some options. A mass stays where it is."""

    def edit(question: Question, scale: Fraction) -> Question:
        inputs = now.inputs | question.options
        value = question.options.get("alpha_s") or inputs.get("alpha_s_mz") or inputs["alpha_s"]
        kept = {"mass_at": inputs["mass_at"]} if "mass_at" in inputs else {}
        dropped = dict.fromkeys(("alpha_s_mz", "Q2_from", *without))
        return with_options(question, alpha_s=value, Q_from=scale, **kept, **dropped)

    return edit


def flavour_of_the_anchor(now: Situation) -> Iterator[Cause]:
    """α_s(m_Z) taken for the fixed n_f where we carry it there from five flavours, or the other way round."""
    inputs = now.inputs
    scheme = now.request.find(Scheme)
    if scheme is None or scheme.nf is None or "alpha_s_mz" not in now.free:
        return

    def as_fixed(question: Question, _: None) -> Question:
        return _anchored_at(now, THRESHOLDS)(question, Z_MASS)

    def as_five(question: Question, _: None) -> Question:
        value = question.options.get("alpha_s", inputs["alpha_s"])
        dropped = dict.fromkeys(("alpha_s", "Q_from", "Q2_from"))
        return with_options(question, alpha_s_mz=value, mass_at=inputs.get("mass_at"), **dropped)

    kind = "another flavour for α_s(m_Z)"
    if "alpha_s_mz" in inputs and "nf" in now.free:
        yield Cause("flavour", kind, "with α_s(m_Z) as that of the fixed n_f", as_fixed)
    is_at_z = isinstance(scheme.anchor, AlphaS) and scheme.anchor.Q2 == Z_MASS**2
    if "alpha_s" in inputs and "alpha_s" in now.free and is_at_z and scheme.nf != 5:
        yield Cause("flavour", kind, "with α_s(m_Z) as that of five flavours", as_five)


def anchor_scale(now: Situation) -> Iterator[Cause]:
    """The given α_s at a slightly other scale, as when α_s(m_Z) belongs to 91.19 GeV."""
    scheme = now.request.find(Scheme)
    if scheme is None or not isinstance(scheme.anchor, AlphaS) or scheme.nf not in (None, scheme.anchor.nf):
        return
    if not {"alpha_s", "Q_from"} <= now.free or now.request.record.scale_is_that_of_alpha_s:
        return

    def detail(value: Fraction) -> str:
        return f"with the given α_s at {spell(value)} GeV"

    scale = math.sqrt(scheme.anchor.Q2)
    unknown = Unknown(scale, scale, (1 - _BESIDE) * scale, (1 + _BESIDE) * scale)
    edit = _anchored_at(now, THRESHOLDS if scheme.nf else ())
    yield Cause("anchor-scale", "a shifted anchor", detail, edit, "anchor", 0.7, unknown)
