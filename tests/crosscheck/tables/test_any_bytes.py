"""Any bytes give a table or an InputError. For a long run: python tests/crosscheck/tables/test_any_bytes.py SECONDS"""

import io
import random
import sys
import time
import warnings
import zipfile
from contextlib import suppress
from functools import cache
from itertools import count, product
from pathlib import Path

import numpy
import openpyxl
import pytest

from precision_fapt import InputError
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.files import read_cells
from precision_fapt.crosscheck.grading.reading import claims_of
from precision_fapt.crosscheck.hunting.answers import read_answer

DATA = Path(__file__).parents[2] / "data"
INFO = (DATA / "tables/pdf-set.info").read_text("utf-8")
PIECES = [
    *(letter.encode() for letter in "{}[]()\"',;:|&*#%!$\\^_=+-./`<> \t\n\r\0eEdf019²±×٣"),
    *(
        word.encode()
        for word in ["\\\\", " GeV", "TeV^2", "nan", "null", "1e999", "value", "error", "Im ", "..."]
    ),
    *(
        word.encode()
        for word in ["nu = ", "quantity", "masses", "*a", "&a ", "\n- ", "(2)", "2*", "[]", "{}", "1/0"]
    ),
    b"\xff\xfe",
]


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["A title"], ["L", "value"], [1, 0.418]]:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def array(table):
    file = io.BytesIO()
    numpy.save(file, table)
    return file.getvalue()


SAMPLES = [
    *(path.read_bytes() for path in sorted([*DATA.glob("tables/*"), *DATA.glob("format-1/values.*")])),
    b"Q,alpha_s,err\n[TeV],-,\n# loops = 2\n2 GeV,0.298(2),1e-3\n",
    b"(* a *)\n{{-1.5, 0.62`20.}, {2., 3.4`20.*^-1 + 2*I}}",
    b'{"columns": ["L", "value"], "data": [[-1.5, 0.62], [2, 0.34]], "params": {"nu": 2}}',
    b"euclidean: A\nnu = 1\n\nL  value  error\n-  -----  -----\n1  0.418  2e-5\n",
    array(numpy.array([(1, 0.418)], [("L", "f8"), ("value", "f4")])),
    workbook(),
]


def mutated(content, generator):
    content = bytearray(content)
    for _ in range(generator.choice((1, 1, 2, 3, 8))):
        start = generator.randrange(len(content) + 1)
        end = start + generator.choice((0, 0, 1, 1, 2, 8, 40, len(content)))
        other = generator.choice(SAMPLES)
        content[start:end] = generator.choice(
            [
                b"",
                generator.choice(PIECES),
                generator.choice(PIECES) * generator.choice((1, 2, 3, 30, 5000)),
                generator.randbytes(1),
                content[start:end] * 2,
                other[generator.randrange(len(other)) :][:30],
            ]
        )
    return bytes(content)


READINGS = list(product([None, ["L", "value"], ["Q", "_", "value"]], [None, "euclidean", "alpha-s"]))


@cache
def readings(sample):
    """The columns and quantities under which it is a table."""
    return [reading for reading in READINGS if is_a_table(sample, *reading)]


def draw(seed):
    """A sample with a few changes. A workbook is mostly changed inside, or its checksums would hide that."""
    generator = random.Random(seed)
    content = generator.choice(SAMPLES)
    columns, quantity = generator.choice(
        READINGS if generator.random() < 0.2 else readings(content) or READINGS
    )
    if content.startswith(b"PK") and generator.random() < 0.8:
        file = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
            chosen = generator.choice(
                [name for name in old.namelist() if name.startswith("xl/") and "theme" not in name]
            )
            for name in old.namelist():
                new.writestr(name, mutated(old.read(name), generator) if name == chosen else old.read(name))
        content = file.getvalue()
    else:
        content = mutated(content, generator)
    return content, columns, quantity


def is_a_table(content, columns, quantity):
    read_answer(content)
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        return bool(claims_of(read_cells(content, columns), Question(quantity, {})).rows)
    return False


def test_changed_samples_give_a_table_or_a_refusal():
    outcomes = [is_a_table(*draw(seed)) for seed in range(500)]
    assert 50 < sum(outcomes) < 450


@pytest.mark.parametrize(
    ("layout", "piece"),
    [
        ("L,value\n1,0@x\n", "1"),
        ("L,value\n1,0@j\n", "+"),
        ("L value\n1@x\n", " "),
        ("# @\nL,value\n1,x", "a"),
        ("nu = 1@x\nL,value\n1,x", ","),
        ("rho: @", "value-"),
        ("{{1, 0.4},@", "(*"),
        ("[(1, 0.4),(@", ","),
    ],
)
def test_a_long_run_of_one_thing_is_refused(layout, piece):
    """A pattern that backtracks would take minutes over each of these."""
    assert not is_a_table(layout.replace("@", piece * 60_000).encode(), None, "euclidean")


def npy_with(old, new):
    return array(numpy.ones((2, 2))).replace(old, new, 1)


LAUGHS = "AlphaS_a0: &a0 [1, 1]\n" + "".join(
    f"AlphaS_a{k + 1}: &a{k + 1} [*a{k}, *a{k}]\n" for k in range(60)
)
BROKEN = {
    "an open bracket in a header": (npy_with(b"(2, 2)", b"((2, 2"), "damaged"),
    "a list for a key": (npy_with(b"'descr'", b"['des']"), "damaged"),
    "more rows than there are": (npy_with(b"(2, 2), }" + b" " * 12, b"(2000000000000, 2), }"), "damaged"),
    "endless empty rows": (npy_with(b"(2, 2), }" + b" " * 12, b"(2000000000000, 0), }"), "no rows"),
    "a list for a number": (INFO + "AlphaS_MZ: [0.118]\n", "AlphaS_MZ must be a single value"),
    "a mapping for a number": (INFO + "MZ: {a: 91}\n", "MZ must be a single value"),
    "a list in a list": (INFO + "AlphaS_Qs: [[1, 2], 3]\n", "AlphaS_Qs must be a list of numbers"),
    "a list in a JSON cell": ('[{"L": [1], "value": 0.4}]', "L must be"),
    "deep YAML": (INFO + "AlphaS_Qs: " + "[" * 100_000, "nest"),
    "deep YAML in blocks": (INFO + "AlphaS_Qs:\n" + "- " * 100_000, "nested too deeply"),
    "deep JSON": ('{"L": ' + "[" * 900 + "]" * 900 + "}", "nested too deeply"),
    "deeper JSON": ('{"L": ' * 100_000, "nested too deeply"),
    "deep lists": ("{" * 100_000, "nested too deeply"),
    "aliases that double": (INFO + LAUGHS, "no list or mapping inside"),
    "aliases from other keys": (
        INFO + LAUGHS.replace("AlphaS_", "") + "AlphaS_Qs: *a60\n",
        "no list or mapping",
    ),
    "an alias of itself": (INFO + "AlphaS_Qs: &a [*a]\n", "no anchor before it"),
    "a long text many times": (
        INFO + f"A: &a {'1' * 10**5}\nAlphaS_Qs: [{'*a,' * 10**4}]\n",
        "aliases may stand",
    ),
    "a key for each row": ("".join(f'{{"{k}": 1}}\n' for k in range(30_000)), "limited to"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_gets_one_line(fapt, name):
    content, cause = BROKEN[name]
    Path("table").write_bytes(content.encode() if isinstance(content, str) else content)
    result = fapt("compare table", *([] if "AlphaS" in str(content) else ["euclidean"]))
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert cause in result.err


if __name__ == "__main__":
    deadline = time.process_time() + float(sys.argv[1])
    for seed in count(500):
        if (start := time.process_time()) > deadline:
            sys.exit(f"{seed - 500} files")
        try:
            is_a_table(*draw(seed))
        except Exception as failure:
            print(f"seed {seed}: {failure!r}"[:200], flush=True)
        if time.process_time() - start > 1:
            print(f"seed {seed}: {time.process_time() - start:.0f} s", flush=True)
