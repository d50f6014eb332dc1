"""Most of a small check is loading, so what it loads is watched."""

import subprocess
import sys

from tests.support import ROOT

SMALL_SPEC = ROOT / "examples" / "settings.l"


def test_a_plain_check_loads_no_slow_library():
    program = (
        "import sys; before = set(sys.modules); from lexls.cli.main import main; main(sys.argv[1:]);"
        "print(*{'dataclasses', 'inspect', 'lark', 'shutil'} & set(sys.modules) - before, file=sys.stderr)"
    )
    run = subprocess.run([sys.executable, "-c", program, "check", SMALL_SPEC], capture_output=True, text=True)
    assert "no problems" in run.stdout
    assert run.stderr.split() == []


def test_help_fits_the_terminal(monkeypatch):
    def widest(columns):
        monkeypatch.setenv("COLUMNS", str(columns))
        help = subprocess.run([sys.executable, "-m", "lexls", "check", "-h"], capture_output=True, text=True)
        return max(map(len, help.stdout.splitlines()))

    assert widest(80) <= 80 < widest(160)
