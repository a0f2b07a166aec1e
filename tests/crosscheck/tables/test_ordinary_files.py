"""Units, rows cut from a paper, narrow types, workbooks and anchors: each reads like the plain table."""

import io
import json
import zipfile
from fractions import Fraction
from pathlib import Path

import numpy
import openpyxl
import pytest

import precision_fapt as pf
from precision_fapt import InputError
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.files import read_cells
from precision_fapt.crosscheck.grading.grades import grade_claims
from precision_fapt.crosscheck.grading.reading import claims_of

ROWS = [(2, Fraction("0.298")), (1000, Fraction("0.088"))]


def claims(content, columns=None, quantity="alpha-s"):
    content = content.encode() if isinstance(content, str) else content
    return claims_of(read_cells(content, columns and columns.split(",")), Question(quantity, {}))


def pairs(content, columns=None):
    return [(row.inputs["Q"], row.value.real) for row in claims(content, columns).rows]


@pytest.mark.parametrize("columns", [None, "Q,value"])
@pytest.mark.parametrize(
    "content",
    [
        "Q,alpha_s\n2 GeV,0.298\n1 TeV,0.088\n",
        "Q,alpha_s\n2000MeV,0.298\n1e3GeV,0.088\n",
        "Q [MeV],alpha_s\n2000,0.298\n1 TeV,0.088\n",
        "Q alpha_s\n2 GeV 0.298\n1 TeV 0.088\n",
        "Q;alpha_s\n2,0 GeV;0,298\n1 TeV;0,088\n",
        '[{"Q": "2 GeV", "alpha_s": 0.298}, {"Q": "1 TeV", "alpha_s": 0.088}]',
        "Q,alpha_s\nTeV,\n0.002,0.298\n1,0.088\n",
        "Q,alpha_s\nTeV,1\n0.002,0.298\n1,0.088\n",
        "Q,value\n[TeV],[-]\n0.002,0.298\nQ,value\n[TeV],[-]\n1,0.088\n",
        "A title\nQ\talpha_s\n(MeV)\tdimensionless\n2000\t0.298\n1e6\t0.088\n",
        "Q [TeV],alpha_s\nTeV,-\n0.002,0.298\n1,0.088\n",
        "# Q  alpha_s\n# TeV  -\n0.002 0.298\n1 0.088\n",
        "   Q    alpha_s\n [TeV]\n-----  ------\n0.002  0.298\n1      0.088\n",
        "| Q | alpha_s |\n|---|---|\n| TeV | |\n| 0.002 | 0.298 |\n| 1 | 0.088 |\n",
        '[["Q", "alpha_s"], ["TeV", ""], [0.002, 0.298], [1, 0.088]]',
        "$Q$ & $\\alpha_s$ \\\\\n(TeV) & \\\\ \\hline\n0.002 & 0.298 \\\\\n1 & 0.088 \\\\\n",
        "$Q$ & $\\alpha_s$ \\\\\n$2\\,\\mathrm{GeV}$ & 0.298 \\\\\n\\SI{1}{\\TeV} & 0.088\n",
        "From R\\&D\n\\toprule\n$Q$ & $\\alpha_s$ \\\\ % a & b \\\\\n"
        "2 &\n 0.298 \\\\[2pt]\n1000 & 0.088 \\\\\n\\end{tabular}\nSo.",
        "Q & alpha_s\n2 & 0.298 % first\n1000 & 0.088\n",
        "R&D, 3 & 4 May\nQ,alpha_s\n2,0.298\n1000,0.088\n",
    ],
)
def test_units_and_bare_rows(content, columns):
    assert pairs(content, columns) == ROWS


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Q,unit,alpha_s\n2,GeV,0.298\n1,TeV,0.088\n", None),
        ("Q unit alpha_s\n2 GeV 0.298\n1 TeV 0.088\n", None),
        ("alpha_s     Q\n          TeV\n0.298   0.002\n0.088       1\n", None),
        ("2 GeV 0.298\n1 TeV 0.088\n", "Q,value"),
        ("2 GeV 0.298\n1 TeV 0.088\n", "Q,_,value"),
        ("x,y\nTeV,-\n0.002,0.298\n1,0.088\n", "Q,value"),
        ("y         x\n        TeV\n0.298 0.002\n0.088     1\n", "value,Q"),
        ("2 & 0.298 \\\\ 1000 & 0.088 \\\\", "Q,value"),
    ],
)
def test_units_beside_or_above_their_column(content, columns):
    assert pairs(content, columns) == ROWS


def test_each_value_is_rounded_in_its_own_unit():
    rows = claims("mh,width\n125 GeV,2.4512 MeV\n100 TeV,1.23 GeV\n", quantity="higgs-width").rows
    assert [(row.inputs["mh"], row.setting.unit, row.rounding) for row in rows] == [
        (125, Fraction("1e-3"), Fraction("5e-5")),
        (100_000, 1, Fraction("5e-3")),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Q,alpha_s\n500 MeV,0.5\n800,0.4\n", "line 3: Q has no unit here"),
        ("Q,alpha_s\n2 GeV^2,0.3\n", "Q is in GeV"),
        ("Q,alpha_s\n2 fm,0.3\n", "line 2: Q must be"),
        ("Q,alpha_s\n[fm],[-]\n2,0.3\n", "unit 'fm' of Q is not understood"),
        ("Q,alpha_s\n2,0.3 GeV\n", "a pure number"),
    ],
)
def test_a_doubtful_unit_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        claims(content)


@pytest.mark.parametrize("columns", [None, "Q,value"])
@pytest.mark.parametrize(
    "content",
    [
        "Q,alpha_s\n",
        "Run 3\nQ2 A1\n",
        "# Q alpha_s\n",
        "Q,alpha_s\nGeV,1\n",
        "| Q | alpha_s |\n|---|---|\n",
        "$Q$ & $\\alpha_s$ \\\\ \\hline\n",
        '{"Q": [], "value": []}',
        '[["Q", "value"]]',
    ],
)
def test_a_header_without_rows_is_told_just_that(content, columns):
    with pytest.raises(InputError, match=r"^the table has no rows$"):
        claims(content, columns)


@pytest.mark.parametrize("kind", ["f2", "f4", ">f4", "c8"])
def test_an_array_is_right_to_the_digits_of_its_type(fapt, kind):
    L = numpy.linspace(-3.1, 7.3, 30)
    table = numpy.column_stack([L, [float(pf.euclidean(x, engine="flint")) for x in L]])
    failures = []
    for spoilt in (0, 8):
        table[9, 1] *= 1 + spoilt * float(numpy.finfo(kind).eps)
        numpy.save("table.npy", table.astype(kind))
        found = claims(Path("table.npy").read_bytes(), "L,value", "euclidean")
        failures.append(grade_claims(found, Fraction(1, 10**8), 15, "flint").failures)
    assert failures == [0, 1]


@pytest.mark.parametrize("cell", ["0.2980724f0", "np.float32(0.2980724)"])
def test_a_printed_single_has_the_same_allowance(cell):
    assert claims(f"Q,value\n2,{cell}\n3,0.123456789012\n").rows[0].rounding == Fraction(1, 2**25)


TABLE = [["Q", "alpha_s"], [2, 0.298], [1000, 0.088]]
NOTES = [
    [["Made on 3 May"], ["See the other sheet", "=A1"]],
    [["Parameter", "Value"], ["loops", 2], ["alpha_s", 0.118]],
    [["loops", 2], ["alpha_s", 0.118], ["Q", 91.1876]],
]


def workbook(*sheets, change=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{k}")
        for row in rows:
            sheet.append(row)
    change(sheet)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("notes", NOTES)
def test_the_one_sheet_with_a_table_is_taken(notes):
    assert pairs(workbook(TABLE, notes)) == pairs(workbook(notes, TABLE)) == ROWS
    assert pairs(workbook(notes, TABLE[1:]), "Q,value") == ROWS
    assert claims(workbook(notes, TABLE)).notes == ["The table is on the sheet 'S1'."]
    with pytest.raises(InputError, match="no header"):
        claims(workbook(notes[:2], TABLE[1:]))


def test_several_tables_are_a_question():
    with pytest.raises(InputError, match=r"several sheets hold a table \('S0', 'S2'\)"):
        claims(workbook(TABLE, NOTES[0], TABLE))


@pytest.mark.parametrize("place", ["A1048576", "XFD1048576", "XFD2"])
def test_a_formatted_cell_far_away_is_nothing(place):
    assert pairs(workbook(TABLE, change=lambda sheet: setattr(sheet[place], "number_format", "0.0"))) == ROWS


def test_a_formula_gives_its_stored_result():
    content = workbook([*TABLE[:2], [1000, "=88/1000"], [None, '=""']])
    with pytest.raises(InputError, match="formula in B3 has no stored result"):
        claims(content)
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            new.writestr(
                name, part.replace(b"1000</f><v>", b"1000</f><v>0.088").replace(b'"B4"', b'"B4" t="str"')
            )
    assert pairs(saved.getvalue()) == ROWS


def test_anchors_are_followed_also_from_keys_that_are_not_read():
    content = (
        "SetDesc: 'R&D: it's not YAML'\nQMax: &top 1000\nGrid: &grid\n  - 2\n  - *top\nMZ: &mz 91.2\nMCharm: 1.3\n"
        "MBottom: 4.75\nMTop: *top\nFlavors: [-1, 1]\nAlphaS_MZ: 0.118\nAlphaS_MassReference: *mz\n"
        "AlphaS_OrderQCD: 1\nAlphaS_Qs: *grid\nAlphaS_Vals: [0.298, 0.088]\n"
    )
    entries = read_cells(content.encode()).entries
    assert [entries[key] for key in ("MTop", "AlphaS_MassReference", "Flavors")] == [
        "1000",
        "91.2",
        "[-1, 1]",
    ]
    assert pairs(content) == ROWS


def test_our_own_json_is_read_from_its_results():
    document = {
        "schema": "precision-fapt/values/1",
        "results": [{"Q": "2", "value": "0.298"}],
        "assumed": ["nf"],
    }
    for warnings in ([], [{"id": "a", "text": "b"}]):
        assert pairs(json.dumps(document | {"warnings": warnings})) == ROWS[:1]


def test_the_rerun_of_a_file_named_like_an_option_runs(fapt):
    Path("-table").write_text(fapt("eval rho --L 1:3:4 --format csv").out.replace(",0.0", ",-0.0"))
    rerun = json.loads(fapt("compare --engine flint --format json -- -table").out)["rerun"]
    assert fapt("", *rerun).status == 0
