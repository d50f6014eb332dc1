import os
import re
import signal
import subprocess
import sys
from random import Random

import pytest

from lexls.spec.source import Source
from lexls.workspace import rewriting
from tests.support import require, run_lexls
from tests.support.random_specs import random_input, random_rule_pattern
from tests.support.scanners import run_real, runnable

BEFORE = "/* déjà */\r\n%%\r\n[a-z]+ f();\r\nif f();\r\nelse g();\r\n0 |\r\n0 |\r\n0 h();\r\n"
AFTER = "/* déjà */\r\n%%\r\n[a-z]+ f();\r\nelse g();\r\n0 h();\r\n"


def test_fix_keeps_the_encoding_the_line_ends_the_mode_and_links(tmp_path):
    spec, link = tmp_path / "a.l", tmp_path / "link.l"
    spec.write_bytes(BEFORE.encode("latin-1"))
    spec.chmod(0o640)
    link.symlink_to(spec)
    done = run_lexls("check", "--fix", link)
    assert (spec.read_bytes(), spec.stat().st_mode & 0o777) == (AFTER.encode("latin-1"), 0o640)
    assert link.is_symlink() and len(list(tmp_path.iterdir())) == 2
    assert (done.returncode, "link.l:4:1" in done.stdout, "Fixed 3." in done.stdout) == (1, True, True)


def test_diff_changes_nothing_and_can_be_applied(tmp_path):
    require("git")
    spec = tmp_path / "a.l"
    spec.write_bytes(BEFORE.encode("latin-1"))
    done = run_lexls("check", "--diff", "a.l", cwd=tmp_path, encoding=None)
    assert (done.returncode, spec.read_bytes()) == (1, BEFORE.encode("latin-1"))
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=done.stdout, cwd=tmp_path, check=True)
    assert spec.read_bytes() == AFTER.encode("latin-1")


@pytest.mark.parametrize("path", ["../src/a.l", "{}/src/a.l"])
@pytest.mark.parametrize("in_git", [False, True])
def test_a_patch_for_a_file_outside_the_folder_can_be_applied(path, in_git, tmp_path):
    require("git")
    for folder in ("src", "build"):
        (tmp_path / folder).mkdir()
    if in_git:
        subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    (tmp_path / "src/a.l").write_bytes(BEFORE.encode("latin-1"))
    done = run_lexls("check", "--diff", path.format(tmp_path), cwd=tmp_path / "build", encoding=None)
    assert f"apply this patch in {tmp_path}\n".encode() in done.stderr
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=done.stdout, cwd=tmp_path, check=True)
    assert (tmp_path / "src/a.l").read_bytes() == AFTER.encode("latin-1")


def test_a_hard_link_is_not_split(tmp_path):
    (tmp_path / "a.l").write_bytes(BEFORE.encode())
    os.link(tmp_path / "a.l", tmp_path / "b.l")
    done = run_lexls("check", "--fix", "a.l", cwd=tmp_path)
    assert (done.returncode, "a.l: not fixed: it has other hard links" in done.stderr) == (2, True)
    assert os.path.samefile(tmp_path / "a.l", tmp_path / "b.l") and "Fixed" not in done.stdout


def test_a_signal_during_a_write_leaves_no_temporary_file(tmp_path):
    (tmp_path / "a.l").write_bytes(BEFORE.encode())
    launch = "import os; os.fsync = lambda _: os.kill(os.getpid(), 15); from lexls.cli.main import run; run()"
    done = subprocess.run([sys.executable, "-c", launch, "check", "--fix", tmp_path], capture_output=True)
    assert done.returncode == -signal.SIGTERM
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a.l", AFTER.encode())]


def test_a_file_that_changed_meanwhile_is_left_alone(tmp_path):
    (tmp_path / "a.l").write_text("newer")
    old, new = (Source(str(tmp_path / "a.l"), text) for text in ("old", "fixed"))
    assert "changed" in rewriting.rewrite(old, new) and (tmp_path / "a.l").read_text() == "newer"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_form_that_flex_refuses_is_mended(encoding, tmp_path):
    spec = tmp_path / "a.l"
    spec.write_bytes("/* é */\n%%\na ;".encode(encoding))
    assert run_lexls("check", "--fix", spec).returncode == 0
    assert spec.read_bytes() == "/* é */\n%%\na ;\n".encode()


@pytest.mark.parametrize(
    "text",
    [
        '%%\n[a-z]+ return 1;\n"goto" return 1; /* must become GOTO */\n',
        "%%\n[a-z]+ f();\nif f();\n. count[yy_act]++;\n",
        "%%\n[a-z]+ f();\n^if f();\n. g(YY_AT_BOL());\n",
    ],
)
def test_a_dead_rule_stays_if_a_comment_or_other_code_needs_it(text, tmp_path):
    (tmp_path / "a.l").write_text(text)
    assert "unreachable-rule" in run_lexls("check", "--fix", tmp_path).stdout
    assert (tmp_path / "a.l").read_text() == text


@pytest.mark.parametrize(("note", "is_kept"), [("", False), ("(* to become 2 *)", True)])
def test_a_comment_keeps_a_dead_rule_of_ocamllex(note, is_kept, tmp_path):
    (tmp_path / "a.mll").write_text(f"rule token = parse\n  | _ {{ 1 }}\n  | 'a' {{ 1 }} {note}\n")
    assert ('"safe": true' not in run_lexls("check", "--format", "json", tmp_path).stdout) is is_kept
    run_lexls("check", "--fix", tmp_path)
    assert ("'a'" in (tmp_path / "a.mll").read_text()) is is_kept


def test_no_rule_is_removed_from_a_file_with_errors(tmp_path):
    (tmp_path / "a.l").write_text(text := "%%\na ;\na ;\n( ;\n")
    run_lexls("check", "--fix", tmp_path / "a.l")
    assert (tmp_path / "a.l").read_text() == text


def test_a_failed_write_leaves_the_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.l").write_text("old")
    monkeypatch.setattr(rewriting.os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        rewriting.write_atomically(str(tmp_path / "a.l"), b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.l", "old")]


@pytest.mark.slow
def test_real_scanners_are_the_same_after_fixes(tmp_path):
    random, texts = Random(7), {}
    for number in range(12):
        actions = [*random.choices(["|", "{ T(1); }", "{ T(1); }", "{\n T(2);\n}"], k=11), "{ T(1); }"]
        patterns = [re.sub(r"\$|/.*", "", random_rule_pattern(random, "flex")) for _ in actions]
        rules = "".join(f"{pattern} {action}\n" for pattern, action in zip(patterns, actions, strict=True))
        texts[tmp_path / f"{number}.l"] = runnable("flex", "", rules)
    for path, text in texts.items():
        path.write_text(text, "utf-8")
    run_lexls("check", "--fix", tmp_path)
    changed = {
        text: path.read_text("utf-8") for path, text in texts.items() if path.read_text("utf-8") != text
    }
    assert len(changed) > 6
    inputs = [random_input(random, "flex") for _ in range(30)]
    assert run_real("flex", [(t, inputs) for t in changed]) == run_real(
        "flex", [(t, inputs) for t in changed.values()]
    )
