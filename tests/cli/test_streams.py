"""Pipes, closed streams and worker processes."""

import json
import multiprocessing
import subprocess
import sys

import pytest

from lexls.cli import parallel
from lexls.cli.report import FileToCheck
from lexls.workspace.settings import Settings
from tests.support import LEXLS, require, run_lexls

DEAD = "%%\n[a-z]+ f();\nif g();\n.|\\n ;\n"


def in_bash(command, folder):
    require("bash")
    (folder / "a.l").write_text(DEAD)
    script = f'lexls() {{ "{sys.executable}" -m lexls "$@"; }}; {command}'
    return subprocess.run(["bash", "-c", script], cwd=folder, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize(
    "command", ["lexls check <(cat a.l)", "lexls check /dev/stdin <a.l", "cat a.l | lexls check /dev/stdin"]
)
def test_a_spec_may_come_down_any_pipe(command, tmp_path):
    done = in_bash(command, tmp_path)
    assert (done.returncode, done.stderr, "`if` can never match" in done.stdout) == (1, "", True)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("lexls check - <&-", "standard input is closed"),
        ("lexls stats - <&-", "standard input is closed"),
        ("lexls diff - a.l <&-", "standard input is closed"),
        ("lexls check a.l >&-", "standard output is closed"),
        ("lexls check --fix <(cat a.l)", "--fix needs a file"),
        ("lexls check --stdin-filename a.l a.l", "give `-` as the path"),
    ],
)
def test_what_cannot_be_read_or_written_is_named(command, message, tmp_path):
    done = in_bash(command, tmp_path)
    assert (done.returncode, done.stderr.count("\n"), message in done.stderr) == (2, 1, True)


def test_closed_standard_error_does_no_harm(tmp_path):
    done = in_bash("lexls check a.l gone.l 2>&-", tmp_path)
    assert (done.returncode, "can never match" in done.stdout, "gone.l" in done.stdout) == (2, True, False)


def test_standard_input_takes_settings_and_includes_from_its_name(tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "src/lexls.toml").write_text('[severity]\nunreachable-rule = "error"')
    (tmp_path / "src/words.inc").write_text("[a-z]+ { }\n")
    text = "%%\n%int\n%%\n%include words.inc\nif { }\n[^] { }\n"
    done = run_lexls(
        "check", "--format", "json", "--stdin-filename", "src/new.flex", "-", input=text, cwd=tmp_path
    )
    [file] = json.loads(done.stdout)["files"]
    assert [(d["path"], d["severity"], d["line"]) for d in file["diagnostics"]] == [
        ("src/new.flex", "error", 5)
    ]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_parallel_check_ends_cleanly_however_workers_start(method, tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.l").write_text(f"/*{' ' * 30_000}*/\n{DEAD}")
    launch = (
        f"import multiprocessing as m; m.set_start_method({method!r}); from lexls.cli.main import run; run()"
    )
    arguments = ["check", "-j", "2", "--format", "concise", tmp_path, "-"]
    done = subprocess.run([LEXLS[0], "-c", launch, *arguments], input=DEAD, capture_output=True, text=True)
    assert (done.returncode, done.stderr, done.stdout.count("[unreachable-rule]")) == (1, "", 4)


def test_there_are_never_more_workers_than_windows_allows(monkeypatch):
    monkeypatch.setattr(parallel, "file_size", lambda _: 100_000)
    monkeypatch.setattr(
        "lexls.cli.workers.in_workers", lambda work, jobs, sizes, workers: enumerate([workers] * len(jobs))
    )
    jobs = [FileToCheck(f"{n}.l", Settings(), was_named=True) for n in range(100)]
    assert set(parallel.run_jobs(None, jobs, 200)) == {61}
