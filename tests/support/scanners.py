"""Builds real scanners with flex and gcc, or JFlex and javac, and runs them.

A spec to be run is made by `runnable`. Its actions call `T(n);` to report a token of rule `n`.
"""

import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from . import JAVAC, QUICK_JVM, require

MOST_TOKENS = 200


class RealToken(NamedTuple):
    """rule: as passed to `T`, or None for unmatched input. For flex, `text` has a character for each byte."""

    text: str
    rule: int | None
    condition: int


_FLEX_HEAD = """\
%option noyywrap stack nounput noinput
%{
static void T(int rule);
#define ECHO T(-1)
static int count, at_end;
%}
"""
# Each input is scanned in a process of its own, so that no state is left over and none can abort the rest.
_FLEX_TAIL = r"""%%
#include <sys/wait.h>
static void T(int rule) {
    printf("%d,%d,", rule, YY_START);
    /* In an <<EOF>> action yytext is stale. */
    for (int i = 0; !at_end && i < yyleng; i++) printf("%x.", (unsigned char) yytext[i]);
    printf(" ");
    if (++count >= MOST_TOKENS) exit(0);
}
int main(void) {
    static char line[1 << 16], bytes[1 << 15];
    while (fgets(line, sizeof line, stdin)) {
        int length = 0;
        while (sscanf(line + 2 * length, "%2hhx", bytes + length) == 1) length++;
        if (fork() == 0) {
            close(0);
            yy_scan_bytes(bytes, length);
            yy_set_bol(1);
            while (yylex()) {}
            exit(0);
        }
        wait(NULL);
        printf("\n");
        fflush(stdout);
    }
}
"""
_JFLEX_HEAD = """\
%%
%class CLASS_NAME
%public
%int
%{
  public StringBuilder log = new StringBuilder();
  int count;
  void T(int rule) {
    log.append(rule).append(',').append(yystate() / 2).append(',');
    yytext().codePoints().forEach(code -> log.append(Integer.toHexString(code)).append('.'));
    log.append(' ');
    if (++count >= MOST_TOKENS) throw new IllegalStateException();
  }
%}
"""
_JAVA_MAIN = """
import java.io.*;
import java.util.HexFormat;

public class Main {
  public static void main(String[] arguments) throws Exception {
    BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in));
    for (String job; (job = jobs.readLine()) != null; ) {
      String[] fields = job.split(",", -1);
      Class<?> type = Class.forName(fields[0]);
      Reader input = new StringReader(new String(HexFormat.of().parseHex(fields[1]), "UTF-8"));
      Object scanner = type.getConstructor(Reader.class).newInstance(input);
      StringBuilder log = (StringBuilder) type.getField("log").get(scanner);
      try {
        while ((int) type.getMethod("yylex").invoke(scanner) > 0) {}
      } catch (java.lang.reflect.InvocationTargetException stopped) {
        if (stopped.getCause() instanceof Error) log.append("-1,0, ");
      }
      System.out.println(log);
    }
  }
}
"""


def runnable(dialect, declarations, rules):
    """A whole spec from the lines of its two sections, each a string that is empty or ends a line."""
    if dialect == "flex":
        # `T` in an <<EOF>> action must not print the last token's text again.
        rules = rules.replace("<<EOF>> {", "<<EOF>> { at_end = 1;")
        text = f"{_FLEX_HEAD}{declarations}%%\n{rules}{_FLEX_TAIL}"
    else:
        text = f"{_JFLEX_HEAD}{declarations}%%\n{rules}"
    return text.replace("MOST_TOKENS", str(MOST_TOKENS))


def run_real(dialect, jobs):
    """For each `(spec, inputs)`, the tokens of each input, up to `MOST_TOKENS`.

    Conditions are numbered in order of declaration, from 0. A JFlex scanner stops at unmatched input,
    for which its last token is `RealToken("", None, 0)`.
    """
    with tempfile.TemporaryDirectory() as folder:
        lines = iter((_run_flex if dialect == "flex" else _run_jflex)(Path(folder), jobs))
        return [[_tokens(next(lines)) for _ in inputs] for _, inputs in jobs]


def _run_flex(folder, jobs):
    require("flex", "gcc")
    lines = []
    for spec, inputs in jobs:
        (folder / "spec.l").write_text(spec, encoding="utf-8")
        _call(folder, "flex", "-o", "scanner.c", "spec.l")
        _call(folder, "gcc", "-w", "-o", "scanner", "scanner.c")
        lines += _call(folder, "./scanner", input="".join(f"{text.encode().hex()}\n" for text in inputs))
    return lines


def _run_jflex(folder, jobs):
    require("jflex", "javac", "java")
    names = [f"Scanner{number}" for number in range(len(jobs))]
    for name, (spec, _) in zip(names, jobs, strict=True):
        (folder / f"{name}.flex").write_text(spec.replace("CLASS_NAME", name), encoding="utf-8")
    (folder / "Main.java").write_text(_JAVA_MAIN)
    _call(folder, "jflex", "-q", "--encoding", "utf-8", *(f"{name}.flex" for name in names))
    sources = [f"{name}.java" for name in ["Main", *names]]
    _call(folder, *JAVAC, "-encoding", "utf-8", *sources)
    requests = [
        f"{name},{text.encode().hex()}\n"
        for name, (_, inputs) in zip(names, jobs, strict=True)
        for text in inputs
    ]
    return _call(folder, "java", *QUICK_JVM, "-cp", ".", "Main", input="".join(requests))


def _call(folder, *command, input=""):
    done = subprocess.run(command, cwd=folder, input=input, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, f"{command[0]} failed:\n{done.stdout}{done.stderr}"
    return done.stdout.splitlines()


def _tokens(line):
    found = []
    for token in line.split():
        rule, condition, codes = token.split(",")
        text = "".join(chr(int(code, 16)) for code in codes.split(".")[:-1])
        found.append(RealToken(text, None if rule == "-1" else int(rule), int(condition)))
    return found
