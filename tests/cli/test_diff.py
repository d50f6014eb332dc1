import json

import pytest

from tests.support import run_lexls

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
