"""Right tables in the forms that people have. Each passes, and fails once one of its values is spoilt."""

import json
from pathlib import Path

import numpy
import openpyxl
import pandas
import pytest

import precision_fapt as pf

L = [-2.0, 0.5, 1.0, 3.0]
Q = [2.0, 4.18, 10.0, 300.0]
QUICK = "--engine flint --dps 12"


def A(x, **options):
    return float(pf.euclidean(x, dps=17, engine="flint", **options))


def AQ(q):
    return A(None, Q=q, Lambda="0.3")


def S(q, **options):
    return float(pf.alpha_s(q, dps=17, engine="flint", **options))


def width(mh):
    return float(pf.higgs_width(mh, order=1, dps=17))


def lines(header, rows, gap=","):
    return "\n".join([header, *(gap.join(map(str, row)) for row in rows)]) + "\n"


def frame(k):
    return pandas.DataFrame({"L": L, "value": [A(x) * k(x == 3) for x in L]})


def pairs(k, points=L, function=A):
    return [(x, function(x) * k(x == points[-1])) for x in points]


def complex_rows(k):
    return [(z, 1 / z * k(z.real == 3)) for z in (1 + 2j, -2 + 0.5j, 3 - 1.5j)]


def info(k, extra="", top="1e+10", **scheme):
    scales = [1.3, 2, 4.75, 4.75, 20, 500]
    sides = [1.3, 2, "4.74999999999999", 4.75, 20, 500]
    values = [
        S(q, **{"loops": 3, "matching": "pole", "masses": "1.3,4.75,inf"} | scheme) * k(q == 500)
        for q in sides
    ]
    return (
        "SetDesc: 'a set: it's not YAML'\nAuthors: A: B\nMZ: 91.1876\nMCharm: 1.3\nMBottom: 4.75\n"
        f"MTop: {top}\nAlphaS_MZ: 0.118\nAlphaS_OrderQCD: 2\nAlphaS_Type: ipol\n{extra}"
        f"AlphaS_Qs: {scales}\nAlphaS_Vals: [" + ",\n  ".join(f"{v:.9e}" for v in values) + ", ]\n"
    )


SCALES = "euclidean --lambda 0.3"
TABLES = {
    "Q in MeV": (SCALES, lambda k: lines("Q (MeV),A", [(1000 * q, v) for q, v in pairs(k, Q, AQ)])),
    "Q over TeV": (SCALES, lambda k: lines("Q/TeV A_1(Q)", [(q / 1000, v) for q, v in pairs(k, Q, AQ)], " ")),
    "spaced unit": (
        SCALES,
        lambda k: lines("Q² [TeV²] value", [(q * q / 1e6, v) for q, v in pairs(k, Q, AQ)], " "),
    ),
    "unit in a title": (
        SCALES,
        lambda k: lines("# Q in MeV\nQ,value", [(1000 * q, v) for q, v in pairs(k, Q, AQ)]),
    ),
    "unit under --columns": (
        SCALES + " --columns Q,value",
        lambda k: lines("scale_MeV,mine", [(1000 * q, v) for q, v in pairs(k, Q, AQ)]),
    ),
    "width in MeV": (
        "higgs-width --order 1",
        lambda k: lines("mH [GeV],Gamma [MeV]", [(m, 1000 * v) for m, v in pairs(k, [100, 125], width)]),
    ),
    "α_s": ("alpha-s", lambda k: lines("μ,α_s(μ)", pairs(k, Q, S))),
    "α_s as the coupling": (
        "coupling --nf 5 --alpha-s-mz 0.118 --loops 1",
        lambda k: lines("Q alphas", pairs(k, Q, lambda q: S(q, nf=5, loops=1)), " "),
    ),
    "loop orders": (
        "alpha-s",
        lambda k: lines(
            "Q LO NLO alphas_3loop",
            [(q, S(q, loops=1), S(q, loops=2) * k(q == 10), S(q, loops=3)) for q in Q],
            " ",
        ),
    ),
    "powers": (
        "euclidean",
        lambda k: lines(
            "L,nu=1.5,A_{2},A(nu=3)", [(x, A(x, nu=1.5), A(x, nu=2), A(x, nu=3) * k(x == 3)) for x in L]
        ),
    ),
    "flavours": (
        "euclidean --loops 2",
        lambda k: lines("L nf=3 nf4", [(x, A(x, loops=2) * k(x == 1), A(x, loops=2, nf=4)) for x in L], " "),
    ),
    "both spaces": (
        "euclidean",
        lambda k: lines("L,𝒜_1,𝔄_1", [(x, A(x), float(pf.minkowski(x)) * k(x == 1)) for x in L]),
    ),
    "blocks": (
        "euclidean",
        lambda k: (
            lines("# nu = 2\nL,value", [(x, A(x, nu=2)) for x in L]) + lines("\n# now for nu=1", pairs(k))
        ),
    ),
    "blocks without a header": (
        "euclidean --columns L,value",
        lambda k: lines(" nu = 2", [(x, A(x, nu=2)) for x in L], " ") + lines(" nu = 1", pairs(k), " "),
    ),
    "Λ in a comment": ("euclidean", lambda k: lines("# Lambda = 300 MeV, nf = 3\nQ,value", pairs(k, Q, AQ))),
    "a count first": ("euclidean --columns L,value", lambda k: lines("4", pairs(k), " ")),
    "wrapped, all named": (
        "euclidean --columns L,_,_,value",
        lambda k: "".join(f"{x} 1 2\n{v}\n" for x, v in pairs(k)),
    ),
    "labelled lines": (
        "euclidean",
        lambda k: lines("L," + ",".join(map(str, L)), [["value", *(v for _, v in pairs(k))]]),
    ),
    "LaTeX": (
        "euclidean",
        lambda k: (
            "\\begin{table}\\caption{Run 3}\n"
            "\\begin{tabular}{@{}r|l@{}}\\toprule\n$L$ & ${\\cal A}_{1}[L]$\\\\\\midrule\n"
            + "".join(f"${x}$ &\n ${10 * v:.9f} \\times 10^{{-1}}$ \\\\[2pt] % fine\n" for x, v in pairs(k))
            + "\\bottomrule\\end{tabular}\\end{table}"
        ),
    ),
    **{
        f"pandas {orient}{columns}": (
            f"euclidean{columns}",
            lambda k, orient=orient: frame(k).to_json(orient=orient),
        )
        for orient in ("columns", "index", "split", "records", "table")
        for columns in ("", " --columns L,value")
    },
    "printed frame": ("euclidean", lambda k: str(frame(k))),
    "printed frame, named": ("euclidean --columns L,value", lambda k: str(frame(k))),
    "printed frame on L": ("euclidean", lambda k: str(frame(k).set_index("L"))),
    "pandas CSV, named": ("euclidean --columns L,value", lambda k: frame(k).to_csv()),
    "pandas LaTeX": ("euclidean", lambda k: frame(k).to_latex()),
    "array repr": ("euclidean --columns L,value", lambda k: repr(numpy.array(pairs(k)))),
    "complex array": ("coupling --columns L,value", lambda k: str(numpy.array(complex_rows(k)))),
    "tuples": ("euclidean --columns L,value", lambda k: repr([(x, numpy.float64(v)) for x, v in pairs(k)])),
    "Julia matrix": ("euclidean --columns L,value", lambda k: lines("4×2 Matrix{Float64}:", pairs(k), "  ")),
    "Julia literal": (
        "euclidean --columns L,value",
        lambda k: "[" + "; ".join(f"{x} {v}" for x, v in pairs(k)) + "]",
    ),
    "Julia singles": (
        "euclidean",
        lambda k: lines("L value", [(f"{x}f0", f"{v:.6f}f0") for x, v in pairs(k)], " "),
    ),
    "mpmath": (
        "coupling",
        lambda k: lines(
            "L,value", [(z, f"mpc(real='{v.real}', imag='{v.imag}')") for z, v in complex_rows(k)]
        ),
    ),
    "mpf": (
        "euclidean",
        lambda k: lines("L value", [(f"mpf('{x}')", f"mpf('{v}')") for x, v in pairs(k)], " "),
    ),
    "parts": (
        "coupling",
        lambda k: lines(
            "Re(L),Im(L),Re a,Im a", [(z.real, z.imag, v.real, v.imag) for z, v in complex_rows(k)]
        ),
    ),
    "short parts": (
        "coupling",
        lambda k: lines(
            "L_re L_im re im", [(z.real, z.imag, v.real, v.imag) for z, v in complex_rows(k)], " "
        ),
    ),
    "error in brackets": (
        "euclidean",
        lambda k: lines("L,value", [(x, f"{v + 2e-6:.6f}(3)") for x, v in pairs(k)]),
    ),
    "plus or minus": (
        "euclidean",
        lambda k: lines("L value", [(x, f"{v + 2e-6:.9f} ± 3e-6") for x, v in pairs(k)], " "),
    ),
    "two errors": (
        "euclidean",
        lambda k: lines(
            "L,A1,dA1,A2,err", [(x, v + 1e-6, 2e-6, A(x, nu=2) - 1e-5, 2e-5) for x, v in pairs(k)]
        ),
    ),
    "LHAPDF": ("", info),
    "LHAPDF, five flavours at most": (
        "",
        lambda k: info(k, "NumFlavors: 5\nFlavorScheme: variable\n", "172.5"),
    ),
    "LHAPDF, fixed": (
        "",
        lambda k: info(
            k,
            "NumFlavors: 4\nFlavorScheme: fixed\n",
            nf=4,
            alpha_s="0.118",
            Q_from="91.1876",
            masses=None,
            matching=None,
        ),
    ),
}


def verdicts(fapt, arguments, write):
    found = []
    for factor in (1, 1.0003):
        write(lambda spoilt, factor=factor: factor if spoilt else 1)
        result = fapt(f"compare table {arguments} {QUICK} --format json")
        found.append(result.err or json.loads(result.out)["outside_tolerance"])
    return found


@pytest.fixture(autouse=True)
def without_the_search(monkeypatch):
    monkeypatch.setattr("precision_fapt.crosscheck.diagnosis.search.BUDGET", 0)


@pytest.mark.parametrize("name", TABLES)
def test_a_text_file(fapt, name):
    arguments, text = TABLES[name]
    assert verdicts(fapt, arguments, lambda k: Path("table").write_text(text(k), "utf-8")) == [0, 1]


@pytest.mark.parametrize("structured", [False, True])
def test_an_npy_file(fapt, structured):
    def write(k):
        with Path("table").open("wb") as file:
            numpy.save(file, numpy.array(pairs(k), [("L", "f8"), ("value", "f4")] if structured else None))

    assert verdicts(fapt, "euclidean --rtol 1e-7" + " --columns L,value" * (not structured), write) == [0, 1]


def test_a_workbook(fapt):
    def write(k):
        book = openpyxl.Workbook()
        for row in [["A title"], [], ["L", "A1", "note"], *pairs(k)]:
            book.active.append(row)
        book.save("table")

    assert verdicts(fapt, "euclidean", write) == [0, 1]


def test_a_pickle_is_not_loaded(fapt):
    numpy.save("table.npy", numpy.array([[1, {}]], object))
    assert "Python objects" in fapt("compare table.npy euclidean --columns L,value").err


def exact(_):
    return 1


@pytest.mark.parametrize(
    ("arguments", "text", "cause"),
    [
        (SCALES, "Q [fm^-1],value\n1,0.3\n", "unit 'fm^-1' of Q is not understood"),
        (SCALES, "Q2 [GeV],value\n1,0.3\n", "Q2 is in GeV²"),
        (SCALES + " --columns Q,value", "x [fm],y\n1,0.3\n", "not understood"),
        ("euclidean", "L,value [%]\n1,41.8\n", "not understood"),
        ("euclidean --columns L,valeu", "1,0.4\n", "'valeu', which is no name"),
        ("euclidean --nu 1", "L,A1,A2\n1,0.4,0.1\n", "--nu is 1"),
        ("euclidean --nu 1", "L,value\n# nu = 1\n1,0.4\n# nu = 2\n1,0.1\n", "--nu is 1"),
        (
            "euclidean --columns L,value",
            lines("", [(k, *row) for k, row in enumerate(pairs(exact))], " "),
            "index",
        ),
        ("euclidean --columns L,value", "".join(f"{x} {v}\n0.1 0.2\n" for x, v in pairs(exact)), "wrapped"),
        ("euclidean --columns L,value", "1 2 3 4 5\n0.1 0.2 0.3 0.4 0.5\n", "nor transposed"),
        ("euclidean --columns L,value", "[[1. 0.4]\n ...\n [2. 0.3]]", "left out"),
        ("euclidean", str(pandas.DataFrame({"L": range(99), "value": 0.5})), "left out"),
        (
            "running-mass --mass 4 --Q-from 4",
            "Q alpha_s value\n5 0.21 3.9\n9 0.18 3.5\n",
            "input or an output",
        ),
        ("", "AlphaS_Type: ode\nAlphaS_MZ: 0.118\n", "no table to grade"),
        ("", info(exact).replace("AlphaS_MZ: 0.118\n", ""), "--alpha-s-mz"),
        ("", info(exact)[:-9], "cut short"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_ambiguous_is_refused_with_its_cause(fapt, arguments, text, cause):
    Path("table").write_text(text, "utf-8")
    result = fapt(f"compare table {arguments} {QUICK}")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert cause in result.err


@pytest.mark.parametrize(("error", "honest"), [("2e-6", True), ("1e-7", False)])
def test_the_summary_says_whether_the_errors_were_honest(fapt, error, honest):
    Path("table").write_text(lines("L,value,error", [(x, v + 1e-6, error) for x, v in pairs(exact)]))
    result = fapt("compare table euclidean --rtol 1e-4")
    assert (result.status, "errors are honest" in result.out, "not honest" in result.out) == (
        0,
        honest,
        not honest,
    )


@pytest.mark.parametrize("form", ["table", "markdown", "latex"])
@pytest.mark.parametrize(
    "line",
    [
        "eval alpha-s --Q 2",
        "eval alpha-s --Q 2,5 --loops 3 --matching msbar,pole --masses 1.3,4.7,inf",
        "eval euclidean --L -1:1:4 --nu 24/23,2 --norm alpha_s/pi",
        "eval minkowski --L 0,1 --nu 3 --nf 3,global",
        "eval coupling --L 1-2i,3 --loops 2 --certify",
        "eval sum --s 4 --lambda 0.3 --order 2,all --space minkowski --model mixture:1,0,2;1,1,1",
        "eval running-mass --Q 3,300 --mass 4.18 --alpha-s-mz 0.118 --nf global",
        "eval tau-moment --alpha-s 0.3,0.33",
        "eval invariant-mass --mass 4.2",
        "contours --L 2,3 --nu 2.5",
    ],
)
def test_our_own_output_reads_back(fapt, line, form):
    Path("table").write_text(fapt(f"{line} --format {form} {QUICK}").out, "utf-8")
    result = fapt(f"compare table --rtol 1e-11 {QUICK}")
    assert (result.status, result.err) == (0, "")


def test_the_step_at_a_threshold_excuses_nothing(fapt):
    scales = ["1.7874388", "4.1800000", "5.5493622"]
    between = (S("4.18") + S("4.17999999999")) / 2
    Path("table").write_text(lines("Q,value", [(q, between if q == scales[1] else S(q)) for q in scales]))
    assert "1 of 3 outside" in fapt("compare table alpha-s").out
