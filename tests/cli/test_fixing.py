import re
import subprocess
from random import Random

import pytest

from lexls.workspace import files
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


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_form_that_flex_refuses_is_mended(encoding, tmp_path):
    spec = tmp_path / "a.l"
    spec.write_bytes("/* é */\n%%\na ;".encode(encoding))
    assert run_lexls("check", "--fix", spec).returncode == 0
    assert spec.read_bytes() == "/* é */\n%%\na ;\n".encode()


def test_no_rule_is_removed_from_a_file_with_errors(tmp_path):
    (tmp_path / "a.l").write_text(text := "%%\na ;\na ;\n( ;\n")
    run_lexls("check", "--fix", tmp_path / "a.l")
    assert (tmp_path / "a.l").read_text() == text


def test_a_failed_write_leaves_the_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.l").write_text("old")
    monkeypatch.setattr(files.os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        files.write_atomically(str(tmp_path / "a.l"), b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.l", "old")]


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
