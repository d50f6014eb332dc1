"""How soon `lexls serve` answers after an edit, beside one run of flex, and whether its memory settles.

    python benchmarks/editing.py SPEC.l [--rounds 20] [--edits 3000]

Each edit gives a rule a text that it never had, so no verdict can come from a cache. If the server publishes
the findings that are ready before the rest, the time is that of the last list.
The times are taken without clangd and then with it. A pause before each edit lets clangd get to work.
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

LONGEST_PAUSE = 0.8


def is_settled(message):
    if message.get("method") != "lexls/status":
        return False
    return not message["params"]["busy"] and message["params"]["codeHelp"]["state"] != "starting"


class Server:
    """The barest client, so that the times are the server's own."""

    def __init__(self, spec, with_clangd):
        self.uri, self.version, self._ids = Path(spec.source.path).resolve().as_uri(), 0, count()
        command = [sys.executable, "-m", "lexls", "serve"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._published = []
        """For the latest version: when each list of diagnostics came, and the list."""
        self._is_settled = False
        # With `status` on, the counts for lenses and hints are kept up to date too, as in VS Code.
        capabilities = {"general": {"positionEncodings": ["utf-32"]}}
        options = {"status": True, "settings": {"codeHelp": with_clangd}}
        self.request("initialize", capabilities=capabilities, initializationOptions=options)
        self.notify("initialized")
        document = {"uri": self.uri, "languageId": "lex", "version": 0, "text": spec.source.text}
        self.notify("textDocument/didOpen", textDocument=document)
        self.code_help = self._wait(is_settled)["params"]["codeHelp"]

    def notify(self, method, **params):
        self._send({"method": method, "params": params})

    def request(self, method, **params):
        number = next(self._ids)
        self._send({"id": number, "method": method, "params": params})
        return self._wait(lambda message: message.get("id") == number)["result"]

    def edit(self, position, removed, text):
        self.version, self._published, self._is_settled = self.version + 1, [], False
        end = {**position, "character": position["character"] + len(removed)}
        if removed.endswith("\n"):
            end = {"line": position["line"] + 1, "character": 0}
        change = {"range": {"start": position, "end": end}, "text": text}
        document = {"uri": self.uri, "version": self.version}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[change])

    def wait_for_verdicts(self):
        """Gives the times at which diagnostics came for the latest edit, each with the list."""
        if not self._is_settled:
            self._wait(lambda _: self._is_settled)
        return self._published

    def stop(self):
        self.process.communicate()

    def memory(self):
        """The resident MiB of the server and its children together."""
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
            is_diagnostics = message.get("method") == "textDocument/publishDiagnostics"
            if is_diagnostics and message["params"].get("version") == self.version:
                self._published.append((time.perf_counter(), message["params"]["diagnostics"]))
            self._is_settled |= bool(self._published) and is_settled(message)
            if is_wanted(message):
                return message


class Typist:
    """Types a new word into a rule at random, and takes it out again."""

    def __init__(self, server, spec):
        self._server, self._source = server, spec.source
        rules = [r for r in spec.rules if r.regex is not None and r.action.text.startswith("{")]
        self.star_rules = [rule for rule in rules if rule.span.text.lstrip().startswith("<*>")]
        self._rules = [rule for rule in rules if rule not in self.star_rules] or rules
        self._hideable = [
            rule
            for rule in self._rules
            if rule.pattern.tail is None
            and rule.span.line == rule.line
            and not (rule.index and spec.rules[rule.index - 1].shares_action)
        ]
        self._random, self._words = random.Random(1), count()

    def type(self, in_action=False, in_star_rule=False):
        """Gives the position of the word."""
        rule = self._random.choice(self.star_rules if in_star_rule else self._rules)
        offset = rule.action.start + 1 if in_action else rule.pattern.locate(rule.pattern.head).end
        line, column = self._source.position(offset)
        self._position = {"line": line - 1, "character": column - 1}
        self._word = f" w{next(self._words)}++;" if in_action else f"(w{next(self._words)})?"
        self._server.edit(self._position, "", self._word)
        return self._position

    def hide_a_rule(self):
        """Types a wider copy of a rule above it. Gives the line of the rule, which is now dead."""
        rule = self._random.choice(self._hideable)
        self._position = {"line": rule.line - 1, "character": 0}
        written = self._source.text[rule.span.start : rule.pattern.span.end]
        self._word = f"{written}|w{next(self._words)} ;\n"
        self._server.edit(self._position, "", self._word)
        return rule.line

    def undo(self):
        self._server.edit(self._position, self._word, "")
        self._server.wait_for_verdicts()


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def latencies(path, server, typist, rounds):
    """The measures take turns with flex, so that a busy machine slows them alike."""

    def all_diagnostics(**where):
        typist.type(**where)
        return server.wait_for_verdicts()[-1][0]

    def new_rule():
        line = typist.hide_a_rule()
        moment, diagnostics = server.wait_for_verdicts()[-1]
        if not any(
            d["code"] == "unreachable-rule" and d["range"]["start"]["line"] == line for d in diagnostics
        ):
            sys.exit(f"the rule on line {line} was not reported as dead")
        return moment

    def request(method):
        server.request(f"textDocument/{method}", textDocument={"uri": server.uri}, position=typist.type())
        return time.perf_counter()

    # Each makes an edit, and gives the moment at which the answer came.
    measures = {
        "pattern, to all diagnostics": all_diagnostics,
        "action, to all diagnostics": lambda: all_diagnostics(in_action=True),
        "new rule, to all diagnostics": new_rule,
        "pattern, to a hover": lambda: request("hover"),
        "pattern, to a completion": lambda: request("completion"),
    }
    if typist.star_rules:
        measures["<*> rule, to all diagnostics"] = lambda: all_diagnostics(in_star_rule=True)
    times, pauses = defaultdict(list), random.Random(1)
    with tempfile.TemporaryDirectory() as scratch:
        flex = ["flex", "-o", os.path.join(scratch, "out.c"), os.path.abspath(path)]
        for _ in range(rounds):
            times["flex"].append(seconds(lambda: subprocess.run(flex, cwd=scratch, capture_output=True)))
            for name, measure in measures.items():
                time.sleep(pauses.uniform(0, LONGEST_PAUSE))
                start = time.perf_counter()
                times[name].append(measure() - start)
                server.wait_for_verdicts()
                typist.undo()
    return times


def print_latencies(spec, rounds, with_clangd):
    server = Server(spec, with_clangd)
    if with_clangd and server.code_help["state"] != "on":
        print(f"not timed with clangd: {server.code_help['detail']}\n")
    else:
        times = latencies(spec.source.path, server, Typist(server, spec), rounds)
        title = "with clangd" if with_clangd else "without clangd"
        print(f"{title:36}{'median':>10}{'x flex':>9}{'slowest':>11}")
        for name, samples in times.items():
            median = statistics.median(samples)
            ratio = median / statistics.median(times["flex"])
            print(f"{name:36}{median * 1000:7.1f} ms{ratio:9.3f}{max(samples) * 1000:8.0f} ms")
        print(flush=True)
    server.stop()


def print_memory(spec, edits):
    server = Server(spec, with_clangd=False)
    typist = Typist(server, spec)
    for done in range(2, edits + 1, 2):
        position = typist.type(in_action=done % 8 == 0)
        if done % 10 == 0:  # A request makes the server parse too, and so fills its own caches.
            server.request("textDocument/hover", textDocument={"uri": server.uri}, position=position)
        server.wait_for_verdicts()
        typist.undo()
        if done % max(2, edits // 20 * 2) == 0:
            print(f"after {done:5,} edits: {server.memory():4.0f} MiB", flush=True)
    server.stop()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("spec", help="a flex spec")
    parser.add_argument("--rounds", type=int, default=20, help="how often to time each thing")
    parser.add_argument("--edits", type=int, default=3_000, help="how many edits to watch memory over")
    arguments = parser.parse_args()
    if shutil.which("flex") is None:
        parser.error("flex is not installed")
    spec = Snapshot(read_source(arguments.spec), Settings()).parse()
    if arguments.rounds:
        print_latencies(spec, arguments.rounds, with_clangd=False)
        print_latencies(spec, arguments.rounds, with_clangd=True)
    if arguments.edits:
        print_memory(spec, arguments.edits)


if __name__ == "__main__":
    main()
