import gc
import tracemalloc
from fractions import Fraction

import pytest

from precision_fapt import InputError
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.files import read_cells
from precision_fapt.crosscheck.grading.grades import grade_claims
from precision_fapt.crosscheck.grading.reading import claims_of
from precision_fapt.crosscheck.tables.numerals import numeral
from precision_fapt.quantities.request import exact_options

ROWS = [(Fraction(-3, 2), Fraction("0.620549843")), (Fraction(2), Fraction("0.343482357"))]
PLAIN = "L,value\n-1.5,0.620549843\n2,0.343482357\n"


def read(content, columns=None, **options):
    content = content.encode() if isinstance(content, str) else content
    return claims_of(
        read_cells(content, columns and columns.split(",")), Question("euclidean", exact_options(options))
    )


def pairs(claims):
    return [(claim.inputs["L"], claim.value and claim.value.real) for claim in claims.rows]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.0D-03", "1e-3"),
        (".5E+00", "0.5"),
        ("0.5771964-104", "0.5771964e-104"),
        ("1.23`20.*^-5", "1.23e-5"),
        ("-2.5`", "-2.5"),
        ("1.5``30.", "1.5"),
        ("3*^4", "3e4"),
        pytest.param("3e" + "0" * 5000 + "4", "3e4", id="a padded exponent"),
        ("1.2*10^-5", "1.2e-5"),
        ("1/3", "1/3"),
        ("Float(123,-5)", "123e-5"),
        ("1.25_dp", "1.25"),
        ("(0.25,0.0)", "0.25"),
        ("0,25", "0.25"),
        ("0.25 + 0.*I", "0.25"),
        ("0." + "123456789" * 20, "0." + "123456789" * 20),
    ],
)
def test_numerals(text, value):
    assert numeral(text).value == Fraction(value)


@pytest.mark.parametrize("text", ["1-100", "1.000-0.250", "1.2.3", "1 2", "e5", ".", "1,234.5"])
def test_what_is_no_numeral(text):
    assert numeral(text) is None


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "   "),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("-", "−"),
        PLAIN.replace("L,value", "l , VALUE"),
        PLAIN.replace("value", "A_1"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", " ").replace(".", ","),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        ("Größe – Lauf 3\n" + PLAIN.replace("-", "–")).encode("cp1252"),
        "Table of value against L, 2 loops\n\n# a comment\n"
        + PLAIN.replace("\n2,", "\n\n! again\nL,value\n2,"),
        "# made with nu = 1\n" + "# " + PLAIN.replace(",", " "),
        "sep=;\n" + PLAIN.replace(",", ";"),
        'i,value,"a, note",L\n1,0.620549843,"two\nlines",-1.5\n2,0.343482357,,2\n,,,\n',
        '"L","value"\n"-1,5","0,620549843"\n"2","0,343482357"\n',
        "   L   value   cpu time\n ---  ---  ---\n-1.5D0  .620549843E+00  3\n 2.0D0  3.43482357d-1  4  # slow\n",
        "| L | value |\n|---|---|\n| -1.5 | 0.620549843 |\n| 2 | 0.343482357 |\n",
        "L,value\nFloat(-15,-1),Float(620549843,-9)\n2,Float(343482357, -9)\n",
        '[{"L": -1.5, "value": 0.620549843}, {"L": 2, "value": "0.343482357"}]',
        '{"L": [-1.5, 2], "value": [0.620549843, 0.343482357]}',
        '{"columns": ["L", "value"], "data": [[-1.5, 0.620549843], [2, 0.343482357]]}',
        '{"L": -1.5, "value": 0.620549843}\n{"L": 2, "value": 0.343482357}\n',
        '[["L", "value"], [-1.5, 0.620549843], [2, 0.343482357]]',
        '{{"L", "value"}, {-3/2, 0.620549843}, {2, 0.343482357}}',
    ],
)
def test_a_messy_file_reads_like_the_clean_one(content):
    assert pairs(read(content)) == ROWS


@pytest.mark.parametrize(
    "content",
    [
        "-1.5 0.620549843\n2 0.343482357",
        "Run 7 of the code\n  x   y\n-1.5 0.620549843 9\n2 0.343482357 9\n",
        "2 loops, 3 flavours\n-1.5 (0.620549843, 0.0)\n2 (0.343482357,0.0)\nSTOP 0\n",
        "-1,5;0,620549843\n2;0,343482357\n",
        "-1,5 0,620549843\n2 0,343482357\n",
        "(* saved {by} Put *)\nOut[3]= {{-1.5, 0.62054\\\n9843`20.}, \n {2., \n 3.43482357`20.*^-1}}\n",
        "{-1.5, 0.620549843}\n{2, 0.343482357}\n",
        "Matrix([[-1.5, Float(620549843,-9)], [2, .343482357]]);",
        "[[-1.5, 0.620549843],\n [2, 0.343482357]]",
    ],
)
def test_files_without_a_header(content):
    assert pairs(read(content, "L,value")) == ROWS


@pytest.mark.parametrize(
    "cell", ["NaN", "-nan(ind)", "+Infinity", "Indeterminate", "********", "", "#NUM!", "Float(undefined)"]
)
@pytest.mark.parametrize(
    "layout", ["L,value\n1,{}\n2,0.3\n", "L value\n1 {}\n2 0.3\n", "{{{{L, value}}, {{1, {}}}, {{2, 0.3}}}}"]
)
def test_no_number_is_kept_as_a_row(layout, cell):
    assert pairs(read(layout.format(cell))) == [(1, None), (2, Fraction("0.3"))]


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        ("", None, "no rows"),
        ("L,value\n", None, "no rows"),
        ("[]", None, "no rows"),
        ("{{}}", "L,value", "no rows"),
        ("{{1, 0.4}, $Aborted, {2, 0.3}}", "L,value", "line 1: '.Aborted' stands where"),
        ("{Indeterminate, {2, 0.3}}", "L,value", "line 1"),
        ("****** ******\n2 0.3\n", "L,value", "line 1: L must be"),
        ("-2.001.5\n2 0.3\n", "L,value", "line 1"),
        ("L,value\n1,0.4\n#REF!,#REF!\n", None, "line 3: L must be"),
        ("L,value,time\n1,0,418,7\n", None, "line 2: 4 fields"),
        ("1 2\n", None, "--columns"),
        ("L,value\n1,0.4\n2,0.3x\n", None, "line 3: the value '0.3x'"),
        ("L,value\n1,0.4\nabc,0.3\n", None, "line 3: L must be"),
        ("x1,0.4\n2,0.3\n", "L,value", "line 1: L must be"),
        ("L,value\n1,0,4\n", None, "line 2: 3 fields"),
        ("L;value\n1.000;0,4\n", None, "line 2: .*decimal points"),
        ("L,nu,value\n1,,0.4\n", None, "line 2: the column nu is empty"),
        ("L,nf,value\n1,7,0.4\n", None, "line 2: nf"),
        ("L,value,Value\n1,2,3\n", None, "two columns"),
        ("L,a,b\n1,2,3\n", None, "no column is called 'value'"),
        ("L,value\n1,1e999999999\n", None, "line 2: .*exponent"),
        ('L,value\n1,"0.4\n', None, "line 2: a quotation mark"),
        ("{{1, 0.4},\n {2, 0.3", "L,value", "line 2: the file ends"),
        ('[{"L": 1,\n "value": 0.4', None, "line 2: the JSON"),
        ('{"schema": "precision-fapt/values/2", "results": []}', None, "newer"),
        (b"PK\x03\x04", None, "save the table as CSV"),
        (PLAIN.encode("utf-16")[:-1], None, "cut short"),
    ],
)
def test_a_broken_file_gets_the_line_and_the_cause(content, columns, message):
    with pytest.raises(InputError, match=message):
        read(content, columns)


def test_an_option_sharpens_its_column_and_must_not_contradict_it():
    table = "L,nu,value\n1,1.0434783,0.4\n"
    assert read(table, nu="24/23").rows[0].inputs["nu"] == Fraction(24, 23)
    with pytest.raises(InputError, match=r"--nu is 1\.5"):
        read(table, nu="1.5")


@pytest.mark.slow
def test_memory_grows_no_faster_than_the_file():
    def peak(count):
        content = ("L,value\n" + "".join(f"{k / 7:.9f},0.123456789\n" for k in range(count))).encode()
        gc.collect()  # or small objects come from free lists, unseen
        tracemalloc.start()
        grade_claims(read(content), Fraction(1, 10**8), 5, "flint")
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size / len(content)

    peak(5)  # imports
    assert peak(1500) < 1.1 * peak(300)


def test_fortran_fields_that_touch_are_split():
    rows = pairs(read(" -3.00-0.7190\n-0.2D+01-0.6565D+00\n -1.00*******\n  1.00 0.4180\n", "L,value"))
    assert rows == [(-3, Fraction("-0.719")), (-2, Fraction("-0.6565")), (-1, None), (1, Fraction("0.418"))]


@pytest.mark.parametrize(
    "content", ["value;L\n#ZAHL!;1\n0,3;2\n", "# L value\n1\n2 0.3\n", "L value\n1 A[1.]\n2 0.3\n"]
)
def test_a_first_row_without_a_number_is_kept(content):
    assert pairs(read(content)) == [(1, None), (2, Fraction("0.3"))]


def test_parameters_elsewhere_in_the_file_are_used_or_pointed_out():
    assert read('{"params": {"nu": 2}, "rows": [{"L": 1, "value": 0.1}]}').rows[0].inputs["nu"] == 2
    assert "--nu 2 --nf 5." in read("# last time nu = 2, nf = 5, loops = 1\n" + PLAIN).notes[0]
    assert read("# nu = 2, nf = 5, loops = 1\n" + PLAIN).rows[0].inputs["nf"] == 5
    assert "--nu 2." in read("# nu = 2\n" + PLAIN, nu=3).notes[0]


@pytest.mark.parametrize(
    ("column", "exact"),
    [
        ("0.5 1.0 10.1 100.1", True),
        ("0.37 1.23 2.5 7", True),
        ("-9.75 -9.50 0.25 10.25", True),
        ("0.500000 1.250000", True),
        ("10.01 10.02 10.03 10.04", True),
        ("-4.6052 -2.3026 0.0000 2.3026 4.6052", False),
        ("0.143 0.286 0.429 0.571", False),
        ("1.78E+00 3.16E+00 5.62E+00 1.78E+01", False),
        ("0.5 0.333333", False),
    ],
)
def test_which_columns_of_inputs_are_exact(column, exact):
    claims = read("L,value\n" + "".join(f"{L},0.1\n" for L in column.split()))
    assert (not claims.rows[-1].input_rounding) == exact
