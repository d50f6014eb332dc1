"""Asks the real JLex about many specs in one JVM."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from tests.support import QUICK_JVM, require, spec_of
from tests.support.jflex import REFUSED, dead_rules, errors

JAR = os.environ.get("JLEX_JAR", "/usr/share/java/JLex.jar")

_DRIVER = """
public class Driver {
  public static void main(String[] names) throws Exception {
    var make = Class.forName("JLex.CLexGen").getDeclaredConstructor(String.class);
    var generate = make.getDeclaringClass().getDeclaredMethod("generate");
    make.setAccessible(true);
    generate.setAccessible(true);
    for (String name : names) {
      System.out.println("@spec");
      try {
        generate.invoke(make.newInstance(name));
      } catch (java.lang.reflect.InvocationTargetException refusal) {
        System.out.println("@refused");
      }
    }
  }
}
"""
_NUMBER = re.compile(r"return (\d+);")


def spec_text(rules, declarations=""):
    """Each `@` becomes an action that returns its own number."""
    numbers = iter(range(1, rules.count("@") + 1))
    rules = re.sub("@", lambda _: f"{{ return {next(numbers)}; }}", rules)
    return f"%%\n%integer\n{declarations}\n%%\n{rules}\n"


def verdict(text):
    """`REFUSED`, or the numbers that the dead rules return."""
    spec = spec_of(text, "jlex")
    return (
        REFUSED if errors(spec) else [int(_NUMBER.search(rule.action.text)[1]) for rule in dead_rules(spec)]
    )


def real_verdicts(texts):
    """JLex says nothing of a dead rule, but leaves its action out of the scanner."""
    require("jlex", "java")
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{number}.jlex" for number in range(len(texts))]
        for name, text in zip([*names, "Driver.java"], [*texts, _DRIVER], strict=True):
            Path(folder, name).write_bytes(text.encode())
        command = ["java", "-Dfile.encoding=UTF-8", *QUICK_JVM, "-cp", JAR, "Driver.java", *names]
        run = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", check=True, timeout=120
        )
        found = []
        for name, text, report in zip(names, texts, run.stdout.split("@spec")[1:], strict=True):
            kept = _NUMBER.findall(Path(folder, f"{name}.java").read_text("utf-8"))
            dead = [int(number) for number in _NUMBER.findall(text) if number not in kept]
            found.append(REFUSED if "@refused" in report or "JLex Error" in report else dead)
    return found
