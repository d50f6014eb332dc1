"""lexls works from a fresh environment outside the checkout. This needs the package index."""

import json
import subprocess
import sys

import pytest

from tests.support import ROOT, require

pytestmark = pytest.mark.install


def frame(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def next_message(stream):
    headers = dict(line.split(b": ") for line in iter(lambda: stream.readline().strip(), b""))
    return json.loads(stream.read(int(headers[b"Content-Length"])))


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_check_and_serve(origin, tmp_path):
    require("git")
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    pip, lexls = tmp_path / "venv/bin/pip", tmp_path / "venv/bin/lexls"
    target = f"git+{ROOT.as_uri()}"
    if origin == "wheel":
        subprocess.run([pip, "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT], check=True)
        [target] = tmp_path.glob("*.whl")
    subprocess.run([pip, "install", "-q", target], check=True)

    done = subprocess.run([lexls, "check", ROOT / "examples"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout.count("warning[unreachable-rule]")) == (1, 4)

    document = {"uri": "untitled:a", "languageId": "lex", "version": 1, "text": "%%\n.|\\n ;\na ;\n"}
    with subprocess.Popen(
        [lexls, "serve"], cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as server:
        server.stdin.write(frame(id=1, method="initialize", params={"processId": None, "capabilities": {}}))
        server.stdin.write(frame(method="initialized", params={}))
        server.stdin.write(frame(method="textDocument/didOpen", params={"textDocument": document}))
        server.stdin.flush()
        while not (found := next_message(server.stdout).get("params", {}).get("diagnostics")):
            pass
    assert [diagnostic["code"] for diagnostic in found] == ["unreachable-rule"]
