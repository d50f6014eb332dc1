"""Writing small JFlex specs, and asking the real JFlex about many in one JVM."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from lexls.analysis.analysis import Analysis
from lexls.analysis.liveness import is_live
from lexls.spec.diagnostic import Severity
from tests.support import QUICK_JVM, require, spec_of

JAR = os.environ.get("JFLEX_JAR", "/usr/share/java/jflex.jar")
REFUSED = "refused"

_DRIVER = """
public class Driver {
  public static void main(String[] names) throws Exception {
    for (String name : names) {
      System.out.println("@spec");
      try {
        generate(new java.io.File(name));
      } catch (java.lang.reflect.InvocationTargetException refusal) {
        System.out.println("@refused");
      }
    }
  }

  static void generate(java.io.File file) throws Exception {
    try {
      var since18 = Class.forName("jflex.generator.LexGenerator");
      Class.forName("jflex.core.OptionUtils").getMethod("setDefaultOptions").invoke(null);
      since18.getMethod("generate").invoke(since18.getConstructor(java.io.File.class).newInstance(file));
    } catch (ClassNotFoundException older) {
      Class.forName("jflex.Main").getMethod("generate", java.io.File.class).invoke(null, file);
    }
  }
}
"""


def spec_text(rules, declarations=""):
    """Each `@` becomes an action unlike any other: JFlex takes equal actions for one."""
    numbers = iter(range(1, rules.count("@") + 1))
    return (
        f"%%\n%int\n{declarations}\n%%\n"
        + re.sub("@", lambda _: f"{{ return {next(numbers)}; }}", rules)
        + "\n"
    )


def jflex_spec(rules, declarations=""):
    return spec_of(spec_text(rules, declarations), "jflex")


def errors(spec):
    return [problem for problem in spec.problems if problem.severity is Severity.ERROR]


def dead_rules(spec):
    analysis = Analysis(spec)
    return [
        rule
        for rule in spec.rules
        if not rule.is_eof and not rule.is_broken and is_live(analysis, rule) is False
    ]


def verdict(text):
    """`REFUSED`, or the lines on which the actions of dead rules start."""
    spec = spec_of(text, "jflex")
    return REFUSED if errors(spec) else [rule.action.line for rule in dead_rules(spec)]


def real_verdicts(texts):
    require("jflex", "java")
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{number}.flex" for number in range(len(texts))]
        for name, text in zip([*names, "Driver.java"], [*texts, _DRIVER], strict=True):
            Path(folder, name).write_bytes(text.encode())
        command = [
            "java",
            "-Dfile.encoding=UTF-8",
            *QUICK_JVM,
            "-cp",
            JAR,
            "Driver.java",
            *names,
        ]
        run = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", check=True, timeout=120
        )
    return [
        REFUSED
        if "@refused" in report
        else sorted(map(int, re.findall(r"line (\d+)\): *\nRule can never", report)))
        for report in run.stdout.split("@spec")[1:]
    ]
