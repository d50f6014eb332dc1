"""Past a limit, the answer names the cause. benchmarks/limits.py measures how soon."""

import os
import signal
import subprocess
from functools import partial
from pathlib import Path
from subprocess import PIPE

import pytest

from lexls.spec import limits
from tests.support import LEXLS, diagnostics_of, run_lexls

pytestmark = pytest.mark.slow

DOUBLING = "D0 a\n" + "".join(f"D{n + 1} {{D{n}}}{{D{n}}}\n" for n in range(60))
TOO_MUCH = {
    "parentheses nest": "%%\n" + "(" * 50_000 + "a" + ")" * 50_000 + " ;\n",
    "scopes nest": "%%\n" + "{\n" * 2_000,
    "longer than the limit": "%%\n(((a{99}){99}){99}){99} ;\n",
    "written out": f"{DOUBLING}%%\n{{D60}} ;\n",
    "pasted in as text": f"%option lex-compat\n{DOUBLING}%%\n{{D60}} ;\n",
    "errors": "%%\n" + "(a ;\n" * 5_000,
    "characters of patterns": "%%\n" + "a" * 700_000 + " ;\n",
    "counted once in each": "".join(f"%s C{n}\n" for n in range(2_000)) + "%%\n" + "( ;\n" * 600,
}


@pytest.mark.parametrize("cause", TOO_MUCH)
def test_the_limit_is_named(cause):
    [found] = [d for d in diagnostics_of(TOO_MUCH[cause]) if d.code == "limit-exceeded"]
    assert cause in found.message


def test_just_inside_the_limits_all_is_checked():
    deep = "(" * limits.MAX_NESTING + "a" + ")+" * limits.MAX_NESTING
    chain = "".join(f"D{n} {{D{n + 1}}}\n" for n in range(3_000))
    found = diagnostics_of(f"{chain}D3000 a\n%%\n{deep} ;\n{{D0}} ;\n.|\\n ;\n")
    assert [(d.code, d.example) for d in found] == [("unreachable-rule", "a")]


def test_a_huge_file_is_not_read(tmp_path):
    with open(tmp_path / "a.l", "wb") as file:
        file.truncate(100_000_000)
    done = run_lexls("check", "--format", "concise", tmp_path / "a.l")
    assert (done.returncode, "limit of 4 MiB [limit-exceeded]" in done.stdout) == (1, True)


def test_every_explosive_rule_of_many_is_blamed():
    text = "%%\n" + "".join(f"[01]*1[01]{{{40 + n}}} ;\n" for n in range(20))
    assert sum(d.code == "state-explosion" for d in diagnostics_of(text, max_states=2_000)) == 20


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds the workers through /proc")
def test_an_interrupt_leaves_no_traceback_and_no_worker(tmp_path):
    for name in "abcd":
        (tmp_path / f"{name}.l").write_text(f"/*{' ' * 50_000}*/\n%%\n[01]*1[01]{{40}} ;\n")
    command = [*LEXLS, "check", "-j", "2", tmp_path]
    # Tests that a script starts in the background ignore SIGINT, and lexls would inherit that.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, process_group=0, preexec_fn=heed) as child:
        while len(Path(f"/proc/{child.pid}/task/{child.pid}/children").read_text().split()) < 2:
            assert child.poll() is None
        os.killpg(child.pid, signal.SIGINT)
        # The pipes close only when the last process that holds them has gone.
        assert (*child.communicate(timeout=30), child.returncode) == (b"", b"", 130)


def test_an_explosion_is_named_when_time_runs_out_before_states():
    text = "%%\n" + "".join(f"[01]*1[01]{{40}}x{{{n + 1}}} ;\n" for n in range(100))
    assert sum(d.code == "state-explosion" for d in diagnostics_of(text)) == 100
