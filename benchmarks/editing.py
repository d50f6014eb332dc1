"""How soon `lexls serve` answers after an edit, beside one run of flex, and whether its memory settles.

    python benchmarks/editing.py SPEC.l [--rounds 40] [--edits 2000]

Each edit of a pattern gives a rule a text that it never had, so no verdict can come from a cache.
"""

import argparse
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from itertools import count
from pathlib import Path

from lexls.workspace.files import read_source
from lexls.workspace.settings import Settings
from lexls.workspace.snapshot import Snapshot


class Server:
    """The barest client, so that the times are the server's own."""

    def __init__(self, spec):
        self.uri, self.version, self._ids = Path(spec.source.path).resolve().as_uri(), 0, count()
        command = [sys.executable, "-m", "lexls", "serve"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._judged = None
        # With `status` on, the counts for lenses and hints are kept up to date too, as in VS Code.
        capabilities = {"general": {"positionEncodings": ["utf-32"]}}
        self.request("initialize", capabilities=capabilities, initializationOptions={"status": True})
        self.notify("initialized")
        document = {"uri": self.uri, "languageId": "lex", "version": 0, "text": spec.source.text}
        self.notify("textDocument/didOpen", textDocument=document)
        self._wait(lambda message: message.get("params", {}).get("busy") is False)

    def notify(self, method, **params):
        self._send({"method": method, "params": params})

    def request(self, method, **params):
        number = next(self._ids)
        self._send({"id": number, "method": method, "params": params})
        return self._wait(lambda message: message.get("id") == number)["result"]

    def edit(self, position, removed, text):
        self.version += 1
        end = {**position, "character": position["character"] + removed}
        change = {"range": {"start": position, "end": end}, "text": text}
        document = {"uri": self.uri, "version": self.version}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[change])

    def wait_for_verdict(self):
        if self._judged != self.version:
            self._wait(lambda _: self._judged == self.version)

    def memory(self):
        """The resident MiB of the server and its worker together."""
        table = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,rss="], capture_output=True, text=True).stdout
        rows = [list(map(int, line.split())) for line in table.splitlines()]
        return sum(kib for pid, parent, kib in rows if self.process.pid in (pid, parent)) / 1024

    def _send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _wait(self, is_wanted):
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            while self.process.stdout.readline().strip():
                pass
            message = json.loads(self.process.stdout.read(length))
            if message.get("method") == "textDocument/publishDiagnostics":
                self._judged = message["params"].get("version")
            if is_wanted(message):
                return message


class Typist:
    """Types a new word into a rule at random, and takes it out again."""

    def __init__(self, server, spec):
        self._server, self._source = server, spec.source
        self._rules = [r for r in spec.rules if r.regex is not None and r.action.text.startswith("{")]
        self._random, self._words = random.Random(1), count()

    def type(self, in_action=False):
        """Gives the position of the word."""
        rule = self._random.choice(self._rules)
        offset = rule.action.start + 1 if in_action else rule.pattern.locate(rule.pattern.head).end
        line, column = self._source.position(offset)
        self._position = {"line": line - 1, "character": column - 1}
        self._word = f" w{next(self._words)}++;" if in_action else f"(w{next(self._words)})?"
        self._server.edit(self._position, 0, self._word)
        return self._position

    def undo(self):
        self._server.edit(self._position, len(self._word), "")
        self._server.wait_for_verdict()


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def latencies(path, server, typist, rounds):
    """The measures take turns with flex, so that a busy machine slows them alike."""

    def verdict(in_action):
        typist.type(in_action)
        server.wait_for_verdict()

    def request(method):
        server.request(f"textDocument/{method}", textDocument={"uri": server.uri}, position=typist.type())

    measures = {
        "edit of a pattern to its verdict": lambda: verdict(False),
        "edit of an action to its verdict": lambda: verdict(True),
        "edit of a pattern to a hover": lambda: request("hover"),
        "edit of a pattern to a completion": lambda: request("completion"),
    }
    times = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        flex = ["flex", "-o", os.path.join(scratch, "out.c"), os.path.abspath(path)]
        for _ in range(rounds):
            times["flex"].append(seconds(lambda: subprocess.run(flex, cwd=scratch, capture_output=True)))
            for name, measure in measures.items():
                times[name].append(seconds(measure))
                server.wait_for_verdict()
                typist.undo()
    return times


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("spec", help="a flex spec")
    parser.add_argument("--rounds", type=int, default=40, help="how often to time each thing")
    parser.add_argument("--edits", type=int, default=2_000, help="how many edits to watch memory over")
    arguments = parser.parse_args()
    if shutil.which("flex") is None:
        parser.error("flex is not installed")
    spec = Snapshot(read_source(arguments.spec), Settings()).parse()
    server = Server(spec)
    typist = Typist(server, spec)

    times = latencies(arguments.spec, server, typist, arguments.rounds)
    print(f"{'':36}{'median':>10}{'x flex':>9}{'slowest':>11}")
    for name, samples in times.items():
        median = statistics.median(samples)
        ratio = median / statistics.median(times["flex"])
        print(f"{name:36}{median * 1000:7.1f} ms{ratio:9.2f}{max(samples) * 1000:8.0f} ms")

    for done in range(2, arguments.edits + 1, 2):
        typist.type(in_action=done % 8 == 0)
        server.wait_for_verdict()
        typist.undo()
        if done % max(2, arguments.edits // 20 * 2) == 0:
            print(f"after {done:5,} more edits: {server.memory():4.0f} MiB", flush=True)
    server.process.stdin.close()
    server.process.wait()


if __name__ == "__main__":
    main()
