"""`fapt validate --suite`, and the reports of `compare` and `hunt`."""

import hashlib
import json
import math
import os
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

PYTHON = shlex.quote(Path(sys.executable).as_posix())
CODE = """
import math, os, sys, time
NOISE = 0
def right(L): return math.atan2(math.pi, L) / math.pi * (1 + NOISE * math.sin(1e3 * L + 1))
def talks(L):
    print("step 3")
    return right(L)
def with_option(nu, L): return right(L) if nu == 1 else 0
def raises(L): return 1 / 0
def exits(L): sys.exit(3)
def dies(L):
    print("<b>last words</b>", file=sys.stderr, flush=True)
    os._exit(7)
def hangs(L): time.sleep(60)
if __name__ == "__main__": print(globals()[sys.argv[1]](float(sys.argv[2])))
"""
RUN = "validate --suite code/suite.toml --engine flint --dps 20 --jobs 1"


def check(id, **keys):
    keys = {"quantity": '"minkowski"', **keys}
    return f"[[check]]\nid = {json.dumps(id)}\n" + "".join(f"{k} = {v}\n" for k, v in keys.items() if v)


def function(name, id=None, **keys):
    return check(id or name, **{"function": f'"mine.py:{name}"', "points": '{ L = "-2:3:6" }', **keys})


def program(name, **keys):
    run = json.dumps(f"{PYTHON} -S mine.py {name} {{L}}")
    return check(f"program {name}", **{"run": run, "points": "{ L = [0.1, 2] }", **keys})


def table(rows=range(-3, 9), error=lambda L: 0):
    return "L value\n" + "".join(
        f"{L!r} {math.atan2(math.pi, L) / math.pi * (1 + error(L))!r}\n" for L in rows
    )


@pytest.fixture
def suite(fapt):
    Path("code").mkdir()
    Path("code/mine.py").write_text(CODE)
    Path("code/table.dat").write_text(table())

    def run(text, more="--out new"):
        Path("code/suite.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return fapt(f"{RUN} {more}")

    return run


def outcomes(folder="new"):
    return {each["id"]: each for each in json.loads(Path(folder, "results.json").read_text())["checks"]}


def test_every_kind_of_check_passes_and_gives_the_same_bytes_on_any_workers(suite, fapt):
    text = "".join(
        [
            check("table", table='"table.dat"', rtol="1e-14"),
            function("talks", points='{ L = "1e-8:1:5:log" }'),
            function("with_option", options="{ nu = 1.0 }"),
            function("right", points=None, hunt='{ L = "-7:9" }', budget=20),
            program("right"),
        ]
    )
    assert suite(b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode()).status == 0
    assert fapt(f"{RUN.replace('--jobs 1', '--jobs 2')} --out again").status == 0
    files = [path.relative_to("new") for path in Path("new").rglob("*.*")]
    assert len(files) == 8
    assert all(Path("new", name).read_bytes() == Path("again", name).read_bytes() for name in files)
    report = Path("new/report.md").read_text(encoding="utf-8")
    assert all(hashlib.sha256(path.read_bytes()).hexdigest() in report for path in Path("code").iterdir())
    assert str(Path.cwd()) not in report
    assert len(json.loads(fapt(f"{RUN} --list --format json --only right").out)["checks"]) == 2


def test_the_command_in_the_report_repeats_the_check(suite, fapt):
    hunt = program("right", points=None, hunt='{ L = "-7:9" }', budget=3)
    suite(check("t", table='"table.dat"', options="{ nu = 2 }") + function("right", "a [b]") + hunt)
    lines = Path("new/report.md").read_text(encoding="utf-8").splitlines()
    commands = [lines[k + 3] for k, line in enumerate(lines) if line.endswith("To repeat it")]
    os.chdir("code")
    assert [fapt("", *shlex.split(command)[1:]).status for command in commands] == [1, 0, 0]


def test_what_goes_wrong_fails_its_own_check_with_the_reason(suite):
    Path("code/broken.py").write_text("import no_such_module")
    Path("code/empty.dat").write_text("no table")
    reasons = {
        check("missing", table='"none.dat"'): "cannot read none.dat",
        check("unreadable", table='"empty.dat"'): "empty.dat",
        check("no program", run='"./none {L}"', points="{ L = 1 }"): "cannot run ./none",
        program("raises"): "ZeroDivisionError",
        program("hangs", timeout=0.3): "hung for 0.3 s",
        function("raises"): "ZeroDivisionError",
        function("exits"): "SystemExit(3)",
        function("dies", points="{ L = [1, 2] }"): "exit status 7\n  <b>last words</b>",
        function("hangs", timeout=0.3): "hung for 0.3 s",
        function("absent"): "no function absent",
        check("import", function='"broken.py:f"', points="{ L = 1 }"): "no_such_module",
    }
    result = suite("".join(reasons) + function("right"), "--out new --junit junit.xml")
    *failed, last = outcomes().values()
    assert (result.status, result.err, last["verdict"]) == (1, "", "pass")
    for outcome, reason in zip(failed, reasons.values(), strict=True):
        assert (outcome["verdict"], reason in outcome["findings"][0]["note"]) == ("fail", True), outcome
    assert ElementTree.parse("junit.xml").find("testsuite").get("failures") == str(len(reasons))
    assert "<b>" not in Path("new/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (function("right", "x", rtoll=1), "check 'x': unknown key 'rtoll'; did you mean rtol?"),
        (function("right", "first"), "check 'first': an earlier check has the same id"),
        (function("right", "x", options="{ loop = 2 }"), "check 'x': unknown option 'loop'"),
        (function("right", "x", options="{ mh = 2 }"), "check 'x': minkowski has no parameter mh"),
        (function("right", "x", options="{ nf = 7 }"), "check 'x': nf"),
        (function("right", "x", options="{ nu = 1979-05-27 }"), "check 'x': nu must be"),
        (function("right", "x", options="{ L = 1 }"), "check 'x': L is among the options"),
        (function("right", "x", options='{ nf = "global", norm = "a" }'), "check 'x': a = "),
        (function("right", "x", quantity='"minkovski"'), "check 'x': unknown quantity"),
        (function("right", "x", quantity=None), "check 'x': it needs a quantity"),
        (function("right", "x", rtol=2), "check 'x': rtol"),
        (function("right", "x", rtol="nan"), "check 'x': rtol"),
        (function("right", "x", points=None), "check 'x': it needs either points or hunt"),
        (function("right", "x", points='{ L = "1:2" }'), "check 'x': a range of L"),
        (function("right", "x", points='{ L = "1:2:200000" }'), "check 'x': a check is limited"),
        (function("right", "x", budget=5), "check 'x': budget has no effect"),
        (function("right", "x", table='"t"'), "check 'x': it needs exactly one"),
        (function("right", "x", holds='"L=M"'), "check 'x': --holds"),
        (check("x", function='"mine.py"', points="{ L = 1 }"), "check 'x': a function is named"),
        (check("x", run='"./a {nu}"', points="{ L = 1 }"), "check 'x': run has {nu}"),
        (check("x", run='"./a"', hunt='{ L = "1:2" }'), "check 'x': L is varied"),
        ("[[check]]\ntable = 't'", "check 2 needs an id"),
        ("[[checks]]", "unknown key 'checks'"),
        ("id = ", "it is not TOML"),
        ("#" * 10**6, "limited to 1 MB"),
        ("[[check]]\n" * 1000, "limited to 1,000 checks"),
    ],
    ids=lambda value: value[:40],
)
def test_a_slip_in_the_file_is_refused_before_anything_runs(suite, text, said):
    Path("code/mine.py").write_text("open('ran', 'w')")
    result = suite(function("right", "first") + text)
    assert (result.status, result.err.count("\n"), said in result.err) == (2, 1, True), result.err
    assert not Path("code/ran").exists()


def test_the_text_of_a_user_stays_text(suite):
    nasty = "# <script>*x*</script> | ``` & ]]> \x07"
    Path("code/- <i>.dat" if os.name == "posix" else "code/-.dat").write_text(table())
    name = json.dumps(next(Path("code").glob("-*")).name)
    assert (
        suite(f"title = {json.dumps(nasty)}\n" + check(nasty, table=name), "--out new --junit j.xml").status
        == 0
    )
    html = Path("new/report.html").read_text(encoding="utf-8")
    assert not any(text in html for text in ("<script", "<i>", "\x07"))
    prose = Path("new/report.md").read_text(encoding="utf-8").split("```\n")[::2]
    assert not any(text in "".join(prose) for text in ("<script", "<i>", " *x*"))
    assert ElementTree.parse("j.xml").find(".//testcase").get("name") == nasty.replace("\x07", " ")


def changes(suite, error, rows=range(-3, 9), before=lambda L: 0):
    text = check("t", table='"table.dat"', rtol="1e-6")
    Path("code/table.dat").write_text(table(error=before))
    suite(text, "--out old")
    Path("code/table.dat").write_text(table(rows, error))
    result = suite(text, "--out new --baseline old/results.json --format json")
    found = json.loads(result.out)["baseline"]["changes"]
    return result.status, [(change["kind"], change["point"]) for change in found]


@pytest.mark.parametrize(
    ("error", "expected"),
    [
        (lambda L: 4e-16, (0, [])),
        (lambda L: 5e-14 * (L == 2), (0, [("lost accuracy", "L = 2")])),
        (lambda L: 2e-13 * (L == 2), (1, [("lost digits", "L = 2")])),
        (lambda L: 1e-3 * (L == 5), (1, [("worse verdict", "L = 5"), ("lost digits", "L = 5")])),
    ],
)
def test_lost_digits_are_a_regression_and_last_bits_are_none(suite, error, expected):
    assert changes(suite, error) == expected
    assert ("REGRESSION" in Path("new/report.md").read_text(encoding="utf-8")) == bool(expected[0])


def test_gains_luck_and_rows(suite):
    assert changes(suite, lambda L: 0, before=lambda L: 1e-9 * (L == 4)) == (0, [("gained digits", "L = 4")])
    assert changes(suite, lambda L: 1e-9, before=lambda L: 1e-9 * (L != 4)) == (0, [])
    assert changes(suite, lambda L: 0, [L * (1 + 2e-16) for L in range(8, -4, -1)]) == (0, [])
    assert changes(suite, lambda L: 0, range(-3, 8)) == (1, [("gone", "L = 8")])


def test_a_hunt_counts_by_its_worst_call(suite):
    text = function("right", points=None, hunt='{ L = "-7:9" }', budget=20, rtol="1e-6")
    suite(text, "--out old")
    Path("code/mine.py").write_text(CODE.replace("NOISE = 0", "NOISE = 1e-9"))
    result = suite(text, "--out new --baseline old/results.json")
    assert (result.status, "REGRESSION: 1 lost digits." in result.out) == (1, True)


def test_a_failed_run_keeps_the_baseline(suite):
    suite(function("right"))
    kept = Path("new/results.json").read_bytes()
    assert suite(function("raises", "right"), "--out new --baseline new/results.json").status == 1
    assert (Path("new/results.json").read_bytes(), Path("new/results.new.json").exists()) == (kept, True)


def test_a_long_table_is_stored_by_its_worst_rows(suite):
    Path("code/table.dat").write_text(table([k / 100 for k in range(1200)], lambda L: 1e-10 * (L == 7.01)))
    suite(check("t", table='"table.dat"'))
    whole, *rows = outcomes()["t"]["findings"]
    assert (len(rows), "at L = 7.01." in whole["note"]) == (240, True)
    assert [row["point"] for row in rows if float(row["right_digits"]) < 11] == ["from L = 7"]


def test_compare_and_hunt_write_the_report_of_their_one_check(suite, fapt):
    assert fapt("compare code/table.dat euclidean --out one").status == 1
    report = Path("one/report.md").read_text(encoding="utf-8")
    assert all(
        text in report for text in ("FAIL", "the other space", "SHA-256", "fapt compare code/table.dat")
    )
    assert fapt("compare code/table.dat minkowski --out two").status == 0
    hunted = fapt(
        "hunt minkowski --L -7:9 --budget 3 --out three --run", f"{PYTHON} -S code/mine.py right {{L}}"
    )
    assert (hunted.status, "code/mine.py |" in Path("three/report.md").read_text(encoding="utf-8")) == (
        0,
        True,
    )
    assert fapt("diff two/results.json two/results.json").status == 0
