"""Figs. 1–7 of arXiv:1004.4125, from our numbers."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import convergence, euclidean, higgs_width_band, landau_point, minkowski, rho
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.suite.registry import Keywords, exhibit

from ..tools import on_flint
from .fopt_numbers import deviation

_MASSES = [80 + 10 * k for k in range(11)]
_MH, _WIDTH = "$M_H$ (GeV)", r"$\Gamma(H \to b\bar b)$ (MeV)"


def _run(point: Keywords) -> Keywords:
    """More digits than a plot can show."""
    return on_flint(point | {"dps": 6})


def _between(first: int, last: int, step: str) -> list[Fraction]:
    return [first + k * Fraction(step) for k in range(int((last - first) / Fraction(step)) + 1)]


@exhibit("figures/figure-1", "cancellation", "The contours, after Fig. 1")
def contours(point: Keywords) -> list[Plot]:
    """For s = 3Λ², at two loops. Together Γ2, Γ3 and Γ4 form a closed contour with no singularity inside.

    The circle Γ2 alone does enclose the Landau cut. Γ4 dies away as it grows.
    """
    angles, gap = [(mp.pi - 0.07) * k / 100 for k in range(-100, 101)], 0.3
    landau = mp.exp(landau_point(loops=2, **_run(point)))

    def circle(name: str, radius: int, turn: int) -> Curve:
        return Curve(
            name,
            [radius * mp.cos(x) for x in angles],
            [turn * radius * mp.sin(x) for x in angles],
            arrows=(50, 150),
        )

    curves = [
        Curve(r"$\Gamma_1$ (FOPT)", [-3, 1.8, 1.8, -3], [-gap, -gap, gap, gap], arrows=(1, 3)),
        circle(r"$\Gamma_2$ (CIPT)", 3, 1),
        Curve(r"$\Gamma_3$ (FAPT)", [-3, -6, mp.nan, -6, -3], [gap, gap, mp.nan, -gap, -gap], arrows=(1, 4)),
        circle(r"$\Gamma_4$", 6, -1),
        Curve("Landau point", [landau], [0], points=True),
        Curve("", [-6, landau], [0, 0], style=4),
    ]
    return [
        Plot(
            r"Re $\sigma/\Lambda^2$",
            r"Im $\sigma/\Lambda^2$",
            curves,
            {"aspect": "equal", "xlim": (-6.5, 13)},
        )
    ]


@exhibit("figures/figure-2", "figures", "Fig. 2")
def spectral_densities(point: Keywords) -> list[Plot]:
    """The global one-loop spectral density and that of n_f = 3; the jumps are not enhanced."""
    L = _between(-6, 10, "0.05")
    curves = [
        Curve(name, L, [rho(x, nf=nf, norm="alpha_s", **_run(point)) for x in L])
        for name, nf in (("global", "global"), ("$n_f = 3$", 3))
    ]
    ratio = Curve(
        "", L, [100 * (whole / three - 1) for whole, three in zip(curves[0].y, curves[1].y, strict=True)]
    )
    axis = r"$L = \ln(\sigma/\Lambda_3^2)$"
    return [Plot(axis, r"$\bar\rho_1$", curves), Plot(axis, "global/($n_f = 3$) - 1 (%)", [ratio])]


@exhibit("figures/figure-3", "figures", "Fig. 3")
def threshold_deviations(point: Keywords) -> list[Plot]:
    """The global coupling against n_f = 4, as the text has it, and against n_f = 6, which is nearer its numbers."""
    L = _between(-10, 12, "0.5")
    return [
        Plot(
            "$L$",
            f"1 - fixed/global, {name} (%)",
            [
                Curve(f"against $n_f = {nf}$", L, [*map(deviation(image, nf, **_run(point)), L)])
                for nf in (4, 6)
            ],
        )
        for name, image in (("Euclidean", euclidean), ("Minkowski", minkowski))
    ]


def _truncated_widths(point: Keywords, loops: int) -> tuple[Plot, Plot]:
    tables = [convergence("higgs-width", mh=mh, loops=loops, max_order=4, **_run(point)) for mh in _MASSES]
    errors = [
        Curve(f"$N = {n}$", _MASSES, [100 * t.orders[n].delta.value for t in tables]) for n in (2, 3, 4)
    ]
    widths = [Curve("resummed", _MASSES, [1000 * t.resummed.value for t in tables])]
    widths += [
        Curve(f"$N = {n}$", _MASSES, [1000 * t.orders[n].partial_sum.value for t in tables])
        for n in (1, 2, 3)
    ]
    return Plot(_MH, r"$\Delta_N$ (%)", errors), Plot(_MH, _WIDTH, widths)


def _band(point: Keywords, label: str, **options: Any) -> Curve:
    edges: Iterable[Any] = zip(
        *(higgs_width_band(mh, **options, **_run(point)) for mh in _MASSES[::2]), strict=True
    )
    lower, upper = ([1000 * width for width in edge] for edge in edges)
    return Curve(label, _MASSES[::2], lower, upper)


@exhibit("figures/figure-4", "figures", "Fig. 4")
def one_loop_width(point: Keywords) -> list[Plot]:
    """The one-loop Higgs width, truncated and resummed, for Λ3 = 201 MeV and the printed m̂, which is too low."""
    return list(_truncated_widths(point, 1))


@exhibit("figures/figure-5", "figures", "Fig. 5")
def one_loop_bands(point: Keywords) -> list[Plot]:
    """The resummed one-loop width with the printed m̂, across the models of Table IV and then also m̂ ± 0.1 GeV."""
    return [
        Plot(
            _MH,
            _WIDTH,
            [
                _band(point, rf"$\hat m$ = {mhat}{text} GeV", mhat=mhat, mhat_error=error)
                for mhat in ("8.53", "8.22")
            ],
        )
        for error, text in ((0, ""), ("0.1", " ± 0.1"))
    ]


@exhibit("figures/figure-6", "figures", "Fig. 6")
def two_loop_width(point: Keywords) -> list[Plot]:
    """The two-loop width for Λ3 = 346 MeV, and its band for the printed m̂ ± 0.13 GeV beside the one-loop band."""
    model = ["higgs:2.43,-0.52"]
    bands = [
        _band(point, name, loops=n, mhat_error="0.13", models=model)
        for n, name in ((1, "one loop"), (2, "two loops"))
    ]
    return [_truncated_widths(point, 2)[1], Plot(_MH, _WIDTH, bands)]


@exhibit("figures/figure-7", "figures", "Fig. 7")
def adler_errors(point: Keywords) -> list[Plot]:
    """The truncated Adler function against the resummed one, at one loop and Λ3 = 201 MeV."""
    scales = [2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20]
    tables = [convergence("adler", Q2=Q2, max_order=3, **_run(point)) for Q2 in scales]
    curves = [Curve(f"$N = {n}$", scales, [100 * t.orders[n].delta.value for t in tables]) for n in (1, 2, 3)]
    return [Plot("$Q^2$ (GeV$^2$)", r"$\Delta_N^V$ (%)", curves)]
