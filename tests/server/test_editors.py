"""Real editors, set up with the very snippets of docs/editors.md."""

import json
import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.support import ROOT, require
from tests.support.editing import FLEX

pytestmark = pytest.mark.editor

SCRIPTS = Path(__file__).with_name("editors")
# A spec of each dialect, in which the rule `"if"` is dead.
DEAD_RULES = {
    "flex.l": '%%\n[a-z]+ ;\n"if" ;\n',
    "j flex.flex": '%%\n%class A\n%%\n[a-z]+ { }\n"if" { }\n[^] { }\n',
    "jlex.jlex": '%%\n%%\n[a-z]+ { }\n"if" { }\n.|\\r|\\n { }\n',
    "mllex.lex": 'type lexresult = int\nfun eof () = 0\n%%\n%%\n[a-z]+ => (1);\n"if" => (2);\n',
    "ocamllex.mll": "rule token = parse\n| ['a'-'z']+ { 1 }\n| \"if\" { 2 }\n| _ | eof { 0 }\n",
}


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


def neovim(folder, script, *arguments, options=""):
    init = set_up(folder, "lua", "init.lua")
    init.write_text(init.read_text("utf-8") + options, "utf-8")
    flags = (
        "-n",
        "-i",
        "NONE",
        "--headless",
        "--cmd",
        f"lua package.path = '{SCRIPTS}/?.lua;' .. package.path",
    )
    return json.loads(run(folder, "nvim", *flags, "-u", init, "-l", SCRIPTS / script, *arguments))


def write_dead_rules(folder):
    for name, text in DEAD_RULES.items():
        (folder / name).write_text(text, "utf-8")


def test_neovim(tmp_path):
    (tmp_path / "a spec.ll").write_text(FLEX.replace("Pieces", "\f"), "utf-8")
    seen = neovim(tmp_path, "neovim_patterns.lua", "a spec.ll")
    assert seen["diagnostic"] == ["unreachable-rule", "else"]
    assert "minimal DFA 5" in seen["hover"]
    assert seen["completion"] == ["DIGIT", "ID"]
    assert seen["text"].index("\nelse") < seen["text"].index("\n{ID}")
    assert (seen["text"].count("FIGURE"), seen["text"].count("DIGIT")) == (3, 0)


def test_neovim_serves_every_dialect(tmp_path):
    write_dead_rules(tmp_path)
    assert neovim(tmp_path, "neovim_dialects.lua", *DEAD_RULES) == dict.fromkeys(DEAD_RULES, '"if"')


@pytest.mark.parametrize("has_clangd", [True, False])
def test_neovim_in_an_action(tmp_path, has_clangd):
    require("clangd")
    (tmp_path / "a.l").write_text(
        "%{\nstatic int line_count;\n%}\n%%\n[a-z]+ { puts(yytxt); }\nif { line_count++; }\n", "utf-8"
    )
    missing = "vim.lsp.config('lexls', { init_options = { clangdPath = '/no/such/clangd' } })"
    mode, options = ("with", "") if has_clangd else ("without", missing)
    seen = neovim(tmp_path, "neovim_code.lua", "a.l", mode, options=options)
    assert seen["completion"] == ["line_count"]
    assert seen["definition"] == "static int line_count;"
    assert seen["action"] == f"[a-z]+ {{ puts({'yytext' if has_clangd else 'yytxt'}); }}"


def test_emacs_serves_every_dialect(tmp_path):
    write_dead_rules(tmp_path)
    init = set_up(tmp_path, "elisp", "init.el")
    flags = ("--batch", "-f", "package-initialize")
    shown = run(tmp_path, "emacs", *flags, "-l", init, "-l", SCRIPTS / "emacs.el", *DEAD_RULES)
    for name in DEAD_RULES:
        assert f'{name}: "if": lexls [unreachable-rule]' in shown
