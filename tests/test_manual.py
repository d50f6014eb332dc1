"""The manual's commands print what it says that they do, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, require

PAGES = [ROOT / "README.md", ROOT / "vscode-extension/README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?:Save this as `(?P<name>[\w.]+)`:\n\n)?```(?P<kind>\w+)\n(?P<text>.*?)```", re.DOTALL)


def transcript(commands, folder):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    lines = []
    for command in commands:
        done = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {command}"], cwd=folder, env=environment, capture_output=True
        )
        lines.append(f"$ {command}\n{done.stdout.decode()}")
    return "".join(lines)


@pytest.mark.parametrize("page", ["README.md", "docs/getting-started.md", "docs/actions.md"])
def test_each_command_prints_what_the_page_shows(page, tmp_path):
    require("bash")
    if page == "README.md":
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
    sessions = 0
    for block in BLOCK.finditer((ROOT / page).read_text("utf-8")):
        if block["name"]:
            (tmp_path / block["name"]).write_text(block["text"])
        elif block["kind"] == "console":
            sessions += 1
            assert transcript(re.findall(r"^\$ (.*)", block["text"], re.MULTILINE), tmp_path) == block["text"]
    assert sessions


def test_the_readme_quotes_its_example():
    [rules] = [
        b["text"] for b in BLOCK.finditer((ROOT / "README.md").read_text("utf-8")) if b["kind"] == "flex"
    ]
    assert f"%%\n{rules}%%\n" in (ROOT / "examples/script.l").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], path
