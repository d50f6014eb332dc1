import json
import subprocess

import pytest

from tests.support import require, run_lexls

OLD = "%%\n0x[0-9a-f]* return HEX;\n"


@pytest.fixture
def diff(tmp_path):
    def run(old, new, *arguments):
        (tmp_path / "new.l").write_text(new)
        return run_lexls("diff", "-", tmp_path / "new.l", *arguments, input=old)

    return run


def test_a_difference_in_json(diff):
    done = diff(OLD, OLD.replace("*", "+"), "--format", "json")
    assert done.returncode == 1
    assert json.loads(done.stdout) == {
        "equivalent": False,
        "differences": [
            {
                "condition": "INITIAL",
                "example": "0x",
                "old_rule": 2,
                "new_rule": None,
                "old_text": "0x",
                "new_text": "0",
                "reason": None,
            }
        ],
        "undecided": [],
        "ignored": [],
        "other_changes": [],
    }


def test_a_difference_in_text(diff):
    assert diff(OLD, OLD.replace("*", "+")).stdout.splitlines()[:3] == [
        'In INITIAL, on "0x":',
        '  old  line 2 `0x[0-9a-f]*` takes "0x" and runs `return HEX;`',
        '  new  no rule matches "0"',
    ]


def test_the_status_tells_alike_from_undecided(diff):
    assert diff(OLD, "H [0-9a-f]\n%%\n0x({H}+)? { return HEX; }\n").returncode == 0
    done = diff("%%\na REJECT;\na A();\n", "%%\na REJECT;\n", "--format", "json")
    assert (done.returncode, json.loads(done.stdout)["equivalent"]) == (2, None)


def test_a_piped_spec_finds_its_includes_beside_the_other(diff, tmp_path):
    (tmp_path / "rules.inc").write_text("a { }\n")
    text = "%%\n%class A\n%%\n%include rules.inc\n"
    assert diff(text, text).returncode == 0


@pytest.mark.parametrize(
    ("old", "message"),
    [
        ("%%\n( ;\n", "with errors"),
        ("%%\n%class A\n%%\na { }\n", "a JFlex spec with a flex"),
        ("", "nothing came"),
    ],
)
def test_what_cannot_be_compared_is_refused(diff, old, message):
    done = diff(old, OLD)
    assert done.returncode == 2
    assert message in done.stderr


def test_each_dropped_keyword_is_a_difference_of_its_own(diff):
    words = ["if", "else", "while", "return"]
    rules = [f"{word} return {word.upper()};\n" for word in words]
    done = diff(
        "%%\n" + "".join(rules) + "[a-z]+ return ID;\n", "%%\n[a-z]+ return ID;\n", "--format", "json"
    )
    assert [found["example"] for found in json.loads(done.stdout)["differences"]] == words


def test_one_pair_of_rules_is_printed_once_for_all_its_conditions(diff):
    lines = diff("%x A B\n%%\n<*>a f();\n", "%x A B\n%%\n<*>a g();\n").stdout.splitlines()
    assert (lines[0], lines[-1]) == ('In INITIAL, A and B, on "a":', "1 difference, in 3 start conditions.")


@pytest.mark.parametrize(
    "action", ["{ " + "step(); " * 30 + "return WORD; }", 'puts("' + "a, " * 40 + 'WORD");']
)
def test_a_long_action_is_cut_where_it_differs(diff, action):
    lines = diff(f"%%\na {action}\n", f"%%\na {action.replace('WORD', 'NAME')}\n").stdout.splitlines()
    assert "WORD" in lines[1] and "NAME" in lines[2]


def test_a_changed_macro_is_shown(diff):
    old = '%{\n#define OPEN BEGIN(STR)\n%}\n%x STR RAW\n%%\n\\" OPEN;\n'
    old += '<STR>. printf("s");\n<RAW>. printf("r");\n'
    done = diff(old, old.replace("BEGIN(STR)", "BEGIN(RAW)"))
    assert done.returncode == 1
    assert done.stdout.splitlines()[3:6] == [
        "  `OPEN` has changed:",
        "  old  line 2 `#define OPEN BEGIN(STR)`",
        "  new  line 2 `#define OPEN BEGIN(RAW)`",
    ]


def test_a_changed_option_is_named(diff):
    done = diff(OLD, "%option yylineno\n" + OLD)
    assert done.returncode == 2
    assert "yylineno" in done.stdout and "not proven alike" in done.stdout


def test_a_byte_is_printed_as_a_byte(diff):
    specs = "%%\n\\xf0 f();\n", "%%\n\\xf0 g();\n"
    assert diff(*specs).stdout.splitlines()[:2] == [
        'In INITIAL, on "\\xf0":',
        '  old  line 2 `\\xf0` takes "\\xf0" and runs `f();`',
    ]
    [found] = json.loads(diff(*specs, "--format", "json").stdout)["differences"]
    assert found["example"] == found["old_text"] == "\xf0"


@pytest.fixture
def repository(tmp_path):
    require("git")
    (tmp_path / "src").mkdir()
    (tmp_path / "src/a.flex").write_text("%%\n%class A\n%%\n%include rules.inc\n")
    (tmp_path / "src/rules.inc").write_text("a { f(); }\n")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "First"]):
        subprocess.run(["git", *command], cwd=tmp_path, check=True)
    return tmp_path


def test_a_revision_brings_its_own_includes(repository):
    assert run_lexls("diff", "--rev", "HEAD", "src/a.flex", cwd=repository).returncode == 0
    (repository / "src/rules.inc").write_text("a { g(); }\n")
    done = run_lexls("diff", "--rev", "HEAD", "a.flex", cwd=repository / "src")
    assert done.returncode == 1
    assert "f()" in done.stdout and "g()" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--rev", "nowhere", "src/a.flex"], "no revision `nowhere`"),
        (["--rev", "HEAD", "src/b.flex"], "no such file in `HEAD`"),
        (["--rev", "HEAD", "src/a.flex", "src/a.flex"], "one spec and `--rev`"),
        (["src/a.flex"], "give two specs"),
    ],
)
def test_a_revision_that_cannot_be_read_is_named(repository, arguments, message):
    done = run_lexls("diff", *arguments, cwd=repository)
    assert done.returncode == 2 and message in done.stderr
