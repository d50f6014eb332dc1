"""What is left out of a folder, held against git."""

import ntpath
import os
import subprocess
from itertools import product
from random import Random

import pytest

from lexls.checks import CODES
from lexls.spec.cache import Cache
from lexls.workspace import discovery, git, paths, settings
from lexls.workspace.discovery import specs_under
from tests.support import require

FILES = [
    "/".join([*folders, name])
    for depth in range(3)
    for folders in product("vw", repeat=depth)
    for name in ("k.l", "x.l")
]
GLOBS = [
    "v",
    "v/",
    "v/*",
    "v/**",
    "/v",
    "*.l",
    "k.l",
    "v/k.l",
    "v/w",
    "v/w/k.l",
    "**/w",
    "*/k.l",
    "v/**/k.l",
    "/*",
]


@pytest.fixture
def repository(tmp_path):
    require("git")
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    for name in FILES:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    return tmp_path


def test_exclude_means_what_gitignore_does(repository):
    random, cache = Random(1), Cache()
    lists = [["v/*", "!v/k.l"], ["v/", "!v/k.l"], ["v/**", "!v/k.l"], ["!v/k.l", "v/*"]]
    lists += [[random.choice(["", "", "!"]) + glob for glob in random.sample(GLOBS, 3)] for _ in range(150)]
    for globs in lists:
        (repository / ".gitignore").write_text("\n".join(globs))
        (repository / "lexls.toml").write_text(f"exclude = {globs}")
        ignored = subprocess.run(
            ["git", "check-ignore", *FILES], cwd=repository, capture_output=True, text=True
        )
        excluded = [
            name for name in FILES if settings.settings_for(str(repository / name), CODES, cache).excluded
        ]
        assert excluded == ignored.stdout.split(), globs


@pytest.mark.parametrize("has_git", [True, False])
def test_a_hook_still_sees_the_ignore_file_at_the_root(repository, monkeypatch, has_git):
    (repository / ".gitignore").write_text("x.l\nv/w/\n")
    monkeypatch.chdir(repository)
    monkeypatch.setenv("GIT_DIR", str(repository / ".git"))
    if not has_git:
        monkeypatch.setattr(discovery, "listed_files", lambda _: None)
    assert specs_under("v") == [os.path.normpath(name) for name in ("v/k.l", "v/v/k.l")]
    assert len(specs_under("v/w")) == 2  # It was asked for by name.


def test_git_is_never_taken_from_the_current_folder(repository, monkeypatch):
    (repository / "git").write_text("#!/bin/sh\ntouch ran\n")
    (repository / "git").chmod(0o755)
    monkeypatch.chdir(repository)
    monkeypatch.setenv("PATH", os.pathsep.join([".", "", os.environ["PATH"]]))
    assert git.listed_files(".") and not (repository / "ran").exists()


def test_the_case_of_a_drive_letter_does_not_matter(monkeypatch):
    monkeypatch.setattr(paths, "os", type("Windows", (), {"path": ntpath, "sep": "\\"}))
    assert paths.portable_path("d:\\Work\\src\\a.l", "D:\\work") == "src/a.l"
    assert paths.portable_path("d:\\Workshop\\a.l", "D:\\work") == "d:/Workshop/a.l"


def test_settings_are_parsed_again_only_when_their_text_changes(tmp_path, monkeypatch):
    cache, spec, parsed, parse = Cache(), str(tmp_path / "a.l"), [], settings._parse
    monkeypatch.setattr(settings, "_parse", lambda text: parsed.append(text) or parse(text))
    for states in (5, 5, 6, 6):
        (tmp_path / "lexls.toml").write_text(f"max-states = {states}")
        assert settings.settings_for(spec, CODES, cache).max_states == states
    assert len(parsed) == 2
