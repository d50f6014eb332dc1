"""What completion offers must be what the real generators take."""

import subprocess

import pytest

from lexls.analysis.analysis import Analysis
from lexls.dialects import DIALECT_NAMES, front_end_named
from lexls.dialects.flex.options import SWITCHES, VALUED
from lexls.ide.completion import without_placeholders
from lexls.scanning.scanner import tokenize
from tests.support import diagnostics_of, require, spec_of

FLEX, JFLEX = (front_end_named(name).reference for name in ("flex", "jflex"))
HEADS = dict.fromkeys(DIALECT_NAMES, "%%\n%%\n") | {"flex": "%%\n", "ocamllex": "rule token = parse\n"}


def test_every_flex_option_is_explained_and_no_other_is_offered():
    assert all(FLEX.explain_argument("%option", option) for option in SWITCHES | VALUED)
    assert {option.removeprefix("no") for option in FLEX.arguments["%option"]} <= SWITCHES | VALUED


def test_each_jflex_directive_is_one():
    for directive in JFLEX.directives:
        problems = spec_of(f"%%\n{directive}\n%%\na {{ }}\n", "jflex").problems
        assert all("must be followed" in p.message or "never closed" in p.message for p in problems)


def test_each_named_class_and_property_is_one():
    assert not spec_of("%%\n" + "".join(f"[[:{name}:]] ;\n" for name in FLEX.named_classes)).problems
    patterns = [*(f"[:{name}:]" for name in JFLEX.named_classes), *(f"\\p{{{p}}}" for p in JFLEX.properties)]
    assert not spec_of("%%\n%%\n" + "".join(f"{pattern} {{ }}\n" for pattern in patterns), "jflex").problems


@pytest.mark.parametrize("dialect", DIALECT_NAMES)
@pytest.mark.parametrize(
    ("label", "token", "rest"),
    [
        ("line comment", "// a */", "\nb"),
        ("block comment", "/* a *\n**/", " b */"),
        ("string", r'"a\"\\"', ' "b"'),
        ("number", "12.5e-3", ".1"),
        ("identifier", "_a1", "-"),
    ],
)
def test_a_rule_snippet_takes_its_token_and_no_more(dialect, label, token, rest):
    (snippet,) = (s for s in front_end_named(dialect).reference.rule_snippets if s.label == label)
    spec = spec_of(f"{HEADS[dialect]}{without_placeholders(snippet.body)}\n", dialect)
    assert next(tokenize(Analysis(spec), token + rest)).text == token


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dialect", "commands"),
    [
        ("flex", [["flex", "spec"], ["gcc", "-c", "lex.yy.c"]]),
        ("jflex", [["jflex", "-q", "spec"], ["javac", "Lexer.java"]]),
    ],
)
def test_a_new_spec_is_clean_and_compiles(tmp_path, dialect, commands):
    text = without_placeholders(front_end_named(dialect).reference.new_spec.body)
    assert diagnostics_of(text, dialect) == []
    (tmp_path / "spec").write_text(text)
    for command in commands:
        require(command[0])
        subprocess.run(command, cwd=tmp_path, check=True)
