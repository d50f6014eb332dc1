"""Real editors, set up with the very snippets of docs/editors.md."""

import json
import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.support import ROOT, require
from tests.support.editing import FLEX, JFLEX

pytestmark = pytest.mark.editor

SCRIPTS = Path(__file__).with_name("editors")


def set_up(folder, language, name):
    page = (ROOT / "docs" / "editors.md").read_text("utf-8")
    (snippet,) = re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    (folder / name).write_text(snippet, "utf-8")
    return folder / name


def run(folder, *command):
    require(command[0])
    environment = {
        **os.environ,
        **{f"XDG_{kind}_HOME": str(folder / ".home") for kind in ("CACHE", "CONFIG", "DATA", "STATE")},
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "LC_ALL": "C.UTF-8",
    }
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=300
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_neovim(tmp_path):
    (tmp_path / "a spec.ll").write_text(FLEX.replace("Pieces", "\f"), "utf-8")
    init = set_up(tmp_path, "lua", "init.lua")
    command = [
        "nvim",
        "-n",
        "-i",
        "NONE",
        "--headless",
        "-u",
        init,
        "-l",
        SCRIPTS / "neovim.lua",
        "a spec.ll",
    ]
    seen = json.loads(run(tmp_path, *command))
    assert seen["diagnostic"] == ["unreachable-rule", "else"]
    assert "minimal DFA 5" in seen["hover"]
    assert seen["completion"] == ["DIGIT", "ID"]
    assert seen["text"].index("\nelse") < seen["text"].index("\n{ID}")
    assert (seen["text"].count("FIGURE"), seen["text"].count("DIGIT")) == (3, 0)


def test_emacs(tmp_path):
    (tmp_path / "a spec.flex").write_text(JFLEX, "utf-8")
    init = set_up(tmp_path, "elisp", "init.el")
    command = [
        "emacs",
        "--batch",
        "-f",
        "package-initialize",
        "-l",
        init,
        "-l",
        SCRIPTS / "emacs.el",
        "a spec.flex",
    ]
    assert '"else": lexls [unreachable-rule]' in run(tmp_path, *command)
