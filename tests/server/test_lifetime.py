"""However a session ends, no process is left."""

import asyncio
import signal
import subprocess
import sys
from pathlib import Path

import lark
import pytest
from lsprotocol import types

from tests.support import ROOT
from tests.support.lsp import EXPLOSIVE_RULE, TIMEOUT, children_of, codes, editor_in, live_processes

pytestmark = pytest.mark.process

SPEC = "%%\n.|\\n { }\na { }\n"


async def busy_worker(editor, folder):
    editor.configure(maxStates=50_000_000)
    editor.open(folder / "slow.l", SPEC + EXPLOSIVE_RULE)
    await editor.diagnostics(editor.open(folder / "quick.l", SPEC))
    (worker,) = children_of(editor.process.pid)
    return worker


async def until_gone(*processes):
    async with asyncio.timeout(TIMEOUT):
        while live_processes().keys() & processes:
            await asyncio.sleep(0.05)


async def shut_down(editor):
    await editor.client.shutdown_session()


async def bare_exit(editor):
    body = b'{"jsonrpc": "2.0", "method": "exit"}'
    editor.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))


async def close_input(editor):
    editor.process.stdin.close()


async def interrupt(editor):
    editor.process.send_signal(signal.SIGINT)


async def kill(editor):
    editor.process.kill()


@pytest.mark.parametrize(
    ("end", "status"),
    [(shut_down, 0), (bare_exit, 1), (close_input, 1), (interrupt, 130), (kill, -signal.SIGKILL)],
)
async def test_the_worker_ends_with_the_server(tmp_path, capfd, end, status):
    async with editor_in(tmp_path) as editor:
        worker = await busy_worker(editor, tmp_path)
        await end(editor)
        await until_gone(editor.process.pid, worker)
        assert await editor.process.wait() == status
    assert capfd.readouterr().err == ""


async def test_the_server_ends_with_the_editor_though_its_input_stays_open(tmp_path):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as stand_in:
        async with editor_in(tmp_path, process_id=stand_in.pid) as editor:
            worker = await busy_worker(editor, tmp_path)
            stand_in.kill()
            stand_in.wait()
            await until_gone(editor.process.pid, worker)


async def test_a_bundled_server_imports_nothing_from_the_workspace(tmp_path):
    for name in ("lark", "pickle", "signal", "lexls"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('imported from the workspace')")
    bundle = [str(ROOT), str(Path(lark.__file__).parents[1])]
    launch = f"import sys; sys.path += {bundle!r}; from lexls.cli.main import run; run()"
    async with editor_in(tmp_path, command=[sys.executable, "-I", "-S", "-c", launch]) as editor:
        assert codes(await editor.diagnostics(editor.open(tmp_path / "a.l", SPEC))) == ["unreachable-rule"]
        assert not editor.received[types.WINDOW_SHOW_MESSAGE]
