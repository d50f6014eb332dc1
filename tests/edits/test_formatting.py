import re
import subprocess
from pathlib import Path
from random import Random

import pytest

from lexls.edits import formatting as module
from lexls.edits.formatting import NotFormatted, formatting
from lexls.spec.diagnostic import Edit, apply_edits
from lexls.spec.source import Span
from tests.support import ROOT, require
from tests.support.editing import MARK, snapshot_of


def formatted(marked, dialect="flex"):
    """Two marks select a range."""
    snapshot = snapshot_of(marked, dialect)
    within = Span(snapshot.source, marked.index(MARK), marked.rindex(MARK) - 1) if MARK in marked else None
    return apply_edits(snapshot.source.text, formatting(snapshot, snapshot.parse(), within))


CASES = {
    "definitions and actions line up in runs": (
        "flex",
        'D [0-9]\nWORD     [a-z]+\n%%\n"if" f();\n{WORD}+       g();\n\n. h();\n\\n i();\n',
        'D     [0-9]\nWORD  [a-z]+\n%%\n"if"     f();\n{WORD}+  g();\n\n.   h();\n\\n  i();\n',
    ),
    "a stray goes to the author's column": (
        "flex",
        "%%\na           f();\nbb g();\nccc         h();\n",
        "%%\na           f();\nbb          g();\nccc         h();\n",
    ),
    "a short run widens for a longer pattern": (
        "flex",
        "%%\na    f();\nbb   g();\nlonger h();\n",
        "%%\na       f();\nbb      g();\nlonger  h();\n",
    ),
    "a long run does not": (
        "flex",
        "%%\n" + "".join(f"a{n}    f();\n" for n in range(9)) + "longest g();\n",
        None,
    ),
    "nor does any for a far longer one": ("flex", f"%%\na   f();\nbb  g();\n{'c' * 50} h();\n", None),
    "tabs stay tabs, at the author's width": (
        "flex",
        "%%\na\t\t\tf();\nbbbbb\t\tg();\nccccccccc\th();\nd i();\n",
        "%%\na\t\t\tf();\nbbbbb\t\tg();\nccccccccc\th();\nd\t\t\ti();\n",
    ),
    "wide characters count twice": ("flex", '%%\n"漢字" f();\na g();\n', '%%\n"漢字"  f();\na       g();\n'),
    "scopes are indented, with their comments": (
        "flex",
        "%x A B\n%%\n<A>{\na f();\n  /* both */\n<B>{\nb g();\n}\n}\n",
        "%x A B\n%%\n<A>{\n  a f();\n  /* both */\n  <B>{\n    b g();\n  }\n}\n",
    ),
    "by the step that the file has": (
        "flex",
        "%x A B\n%%\n<A>{\n\ta f();\n}\n<B>{\nb g();\n}\n",
        "%x A B\n%%\n<A>{\n\ta f();\n}\n<B>{\n\tb g();\n}\n",
    ),
    "an action that hangs stays in its column": (
        "flex",
        "%x A\n%%\n<A>{\na       { f();\n          g(); }\nb h();\n}\n",
        "%x A\n%%\n<A>{\n  a     { f();\n          g(); }\n  b     h();\n}\n",
    ),
    "a scope stays flat where code would have to move": (
        "flex",
        "%x A\n%%\n<A>{\na {\n  f();\n}\nb g();\n}\n",
        None,
    ),
    "the first rule is never indented, since flex would take it for code": (
        "flex",
        "%%\na f();\n  b g();\n  c h();\n",
        "%%\na f();\nb g();\nc h();\n",
    ),
    "blanks at a line's end go, but not from code or comments": (
        "flex",
        "%option noyywrap  \n%{ \nint n;  \n%}\n/* a  \n */\n \t\n%% \na {  \n}  \nb\\  \n%%\nint m;  \n",
        "%option noyywrap\n%{\nint n;  \n%}\n/* a  \n */\n\n%%\na {  \n}\nb\\  \n%%\nint m;  \n",
    ),
    "bars that follow their patterns stay there": (
        "flex",
        "%%\na |\nbb |\nccc     f();\nd       g();\n",
        None,
    ),
    "others go with the actions": (
        "flex",
        "%%\na    |\nbb  |\nccc f();\n",
        "%%\na   |\nbb  |\nccc f();\n",
    ),
    "JFlex": (
        "jflex",
        '%%\n%state S\nD=[0-9]\nWord =  [a-z] +\n%%\n<S> {\n// words\n{Word} { f(); }\n"a" "b"  { }\n}\n',
        "%%\n%state S\nD    = [0-9]\nWord = [a-z] +\n%%\n<S> {\n"
        '  // words\n  {Word}   { f(); }\n  "a" "b"  { }\n}\n',
    ),
    "a macro of several lines holds its column": (
        "jflex",
        '%%\nA      = "a"\n       | "b"\nB = {A}\n%%\n{B} { }\n',
        '%%\nA      = "a"\n       | "b"\nB      = {A}\n%%\n{B} { }\n',
    ),
    "patterns may line up after the `=`": (
        "jflex",
        "%%\nA =     a\nBB =    b\nCCC = c\n%%\n{A}{BB}{CCC} { }\n",
        "%%\nA =     a\nBB =    b\nCCC =   c\n%%\n{A}{BB}{CCC} { }\n",
    ),
    "ML-Lex": (
        "mllex",
        "%%\nd=[0-9];\nws = \\ ;\n%%\n{d}+=>(A);\n{ws}|\\t   => (lex ());\n",
        "%%\nd  = [0-9];\nws = \\ ;\n%%\n{d}+    => (A);\n{ws}|\\t => (lex ());\n",
    ),
    "ocamllex": (
        "ocamllex",
        "let d = '0'\nlet word = 'a'+\nrule t = parse\n"
        "    d { A }\n  | word{ B }\n   | eof { C }\n  | _ { D }\n",
        "let d    = '0'\nlet word = 'a'+\nrule t = parse\n"
        "    d     { A }\n  | word  { B }\n  | eof   { C }\n  | _     { D }\n",
    ),
    "rules that share a line": (
        "ocamllex",
        "rule t = parse 'a' { A } | 'b'   { B }\n  | \"cc\" { C }\n",
        None,
    ),
}


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("name", CASES)
def test_layout(name, newline):
    dialect, before, after = (text and text.replace("\n", newline) for text in CASES[name])
    assert formatted(before, dialect) == (after or before)
    assert formatted(after or before, dialect) == (after or before)


def test_a_range_changes_only_its_lines_and_lines_them_up_with_the_rest():
    assert formatted("%%\na f();  \n▏bb g();\n▏longer h();\n") == "%%\na f();  \nbb      g();\nlonger h();\n"


def test_a_spec_with_an_error_is_left_alone():
    with pytest.raises(NotFormatted, match=r"line 3: .*never closed"):
        formatted("%%\na    f();\nbb {\n")


@pytest.mark.parametrize(("offset", "blanks"), [(3, " "), (4, " "), (9, " ")])
def test_a_layout_that_would_change_the_scanner_is_refused(offset, blanks, monkeypatch):
    monkeypatch.setattr(module, "_layout", lambda spec: [Edit(Span(spec.source, offset, offset), blanks)])
    with pytest.raises(NotFormatted, match="would read it differently"):
        formatted('%%\nab f("x");\n')


def disordered(text, dialect, random):
    """The spec with other blanks before each action, and some after it."""
    spec, edits = snapshot_of(text, dialect).parse(), []
    for rule in spec.rules:
        gap = re.compile(r"[ \t]+").match(text, rule.pattern.span.end)
        if gap and gap.end() < rule.span.end:
            edits.append(
                Edit(Span(spec.source, *gap.span()), random.choice([" ", "   ", "\t", " \t ", " " * 9]))
            )
            edits.append(Edit(Span(spec.source, rule.span.end, rule.span.end), random.choice(["", " "])))
    return apply_edits(text, edits)


def examples():
    paths = sorted((ROOT / "examples").iterdir())
    specs = [snapshot_of(path.read_text(), None, path).parse() for path in paths if path.is_file()]
    return [(spec.source.text, spec.dialect.name) for spec in specs if spec.rules and not spec.has_errors]


def test_formatting_twice_is_formatting_once():
    random = Random(3)
    for text, dialect in examples() * 8:
        once = formatted(disordered(text, dialect, random), dialect)
        assert formatted(once, dialect) == once
        assert "".join(once.split()) == "".join(text.split())


GENERATORS = {
    "flex": (["flex", "-L", "-o", "out", "spec"], "out"),
    "jflex": (["jflex", "-q", "--nobak", "spec"], "*.java"),
    "jlex": (["jlex", "spec"], "spec.java"),
    "mllex": (["ml-lex", "spec"], "spec.sml"),
    "ocamllex": (["ocamllex", "-q", "-o", "out", "spec"], "out"),
}


def generated(text, dialect, folder):
    command, output = GENERATORS[dialect]
    require(command[0])
    folder.mkdir()
    (folder / "spec").write_text(text)
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return next(Path(folder).glob(output)).read_text().split()


def test_the_generators_write_the_same_scanners(tmp_path):
    for dialect, text in {dialect: text for text, dialect in examples()}.items():
        before = disordered(text, dialect, Random(5))
        after = formatted(before, dialect)
        assert after != before
        old = generated(before, dialect, tmp_path / f"{dialect}-old")
        assert generated(after, dialect, tmp_path / f"{dialect}-new") == old
