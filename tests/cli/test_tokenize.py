import json

import pytest

from tests.support import run_lexls

SPEC = """\
%x NOTE
%%
if          return IF;
[a-zé]+     return ID;
#           BEGIN(NOTE);
<NOTE>.+    if (done) BEGIN(INITIAL);
<NOTE><<EOF>> return 0;
"""


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "spec.l"
    path.write_text(SPEC, encoding="utf-8")
    return path


def tokens_of(*arguments, **options):
    done = run_lexls("tokenize", *arguments, "--format", "json", **options)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)["tokens"]


def test_json_has_every_field(spec):
    first, second = tokens_of(spec, "--explain", input="if?")
    assert first == {
        "text": "if",
        "line": 1,
        "column": 1,
        "rule": 3,
        "condition": "INITIAL",
        "name": "IF",
        "notes": [],
        "assumed": False,
        "matched": "if",
        "losers": [{"rule": 4, "reason": "matches the same text, but comes later"}],
    }
    assert (second["text"], second["column"], second["rule"]) == ("?", 3, None)


def test_text_shows_places_names_and_notes(spec):
    assert run_lexls("tokenize", spec, input='é\x1b#"').stdout.splitlines() == [
        '1:1      INITIAL  line 4   ID  "é"',
        '1:2      INITIAL  no rule      "\\x1b"',
        '1:3      INITIAL  line 5       "#"',
        '1:4      NOTE     line 6       "\\""',
        "           note: assumed `done` on line 6 to be false",
        "1:5      NOTE     line 7   0   <<EOF>>",
        "",
        "1 assumption; the first is at 1:4 of the input, on line 6 of the spec. "
        "To take the other branch, add --assume 6=true",
    ]


def test_assume_decides_a_test(spec):
    def scanned(*options):
        return [(token["rule"], token["assumed"]) for token in tokens_of(spec, *options, input="#x")]

    assert scanned() == [(5, False), (6, True), (7, False)]
    assert scanned("--assume", "6=false") == [(5, False), (6, False), (7, False)]
    assert scanned("--assume", "6=true") == [(5, False), (6, False)]


@pytest.mark.parametrize(("decision", "cause"), [("6", "not like 12=true"), ("99=true", "no such line")])
def test_a_bad_assume_is_refused(spec, decision, cause):
    done = run_lexls("tokenize", spec, "--assume", decision, input="")
    assert done.returncode == 2
    assert cause in done.stderr


def test_a_file_is_scanned_byte_for_byte(spec, tmp_path):
    (tmp_path / "input").write_bytes(b"a\r\n\xe9")
    found = [(token["text"], token["rule"]) for token in tokens_of(spec, tmp_path / "input")]
    assert found == [("a", 4), ("\r", None), ("\n", None), ("é", None)]


def test_scanning_can_start_in_a_condition(spec):
    assert [token["rule"] for token in tokens_of(spec, "--condition", "NOTE", input="if")] == [6, 7]


def test_a_rule_of_an_included_file_has_its_path(tmp_path):
    (tmp_path / "main.flex").write_text("%%\n%class A\n%%\n%include more.inc\nb { }\n")
    (tmp_path / "more.inc").write_text("a { }\n")
    first, second = tokens_of(tmp_path / "main.flex", input="ab")
    assert (first["rule"], first["path"], first["condition"]) == (1, str(tmp_path / "more.inc"), "YYINITIAL")
    assert "path" not in second


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--condition", "NOT"], "did you mean `NOTE`"),
        (["absent"], "no such file"),
        (["--max-states", 2], "2 states"),
    ],
)
def test_a_job_that_cannot_be_done_says_why(spec, arguments, message):
    done = run_lexls("tokenize", spec, *arguments, input="if")
    assert done.returncode == 2
    assert message in done.stderr


def test_a_spec_with_errors_is_not_run(spec):
    spec.write_text("%%\n{NONE} ;\n")
    done = run_lexls("tokenize", spec, input="a")
    assert (done.returncode, done.stdout) == (1, "")
    assert "undefined-name" in done.stderr
