import os

import pytest

from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.spec.source import Source
from lexls.workspace.files import read_source
from lexls.workspace.settings import Settings
from lexls.workspace.snapshot import Snapshot
from tests.support.jflex import dead_rules, spec_text


def on_disk(source):
    return Snapshot(source, Settings()).parse()


@pytest.fixture
def project(tmp_path):
    def read(rules, declarations="", **files):
        for name, text in {"main.flex": spec_text(rules, declarations), **files}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return on_disk(read_source(str(tmp_path / "main.flex")))

    return read


def places(problems):
    return [(os.path.basename(p.span.source.path), p.span.line, p.code) for p in problems]


def test_paths_lead_from_the_including_file(project, tmp_path):
    files = {"lib/a b.inc": "%include ../lib/word.inc\n%xstate X", "lib/word.inc": "Word = [a-z]+"}
    spec = project("<X>{Word} @\n<X>if @", "%include  lib/a b.inc ", **files)
    assert not spec.problems
    assert [include.path for include in spec.includes] == [str(tmp_path / name) for name in files]
    assert [source.path for source in spec.sources[1:]] == [str(tmp_path / name) for name in files]
    assert [rule.index for rule in dead_rules(spec)] == [1]


def test_included_rules_keep_their_order_and_group(project):
    spec = project("<X> {\n[a-z] @\n  %include more\n}", "%xstate X", more="a { }\n")
    assert [(rule.conditions, rule.span.source) for rule in dead_rules(spec)] == [(("X",), spec.sources[1])]


def test_an_included_file_may_start_the_rules(tmp_path):
    (tmp_path / "rest").write_text("M = a\n%%\n{M} { }\n")
    spec = on_disk(Source(str(tmp_path / "main.flex"), "%%\n%int\n%include rest\na { }\n"))
    assert not spec.problems
    assert [rule.line for rule in dead_rules(spec)] == [4]


def test_a_mistake_is_reported_in_its_file(project):
    assert places(project("{M} @", "%include a", a="\nM = (x\n").problems) == [("a", 2, "syntax-error")]


def test_overriding_an_included_macro_is_no_warning(project):
    (problem,) = project("{M} @", "%include a\nM = y", a="M = x\n").problems
    assert (problem.code, problem.severity.label) == ("duplicate-name", "info")


def test_including_twice_is_no_duplicate(project):
    assert not project("{M} @", "%include a\n%include a", a="M = x\n").problems


@pytest.mark.parametrize("path", ["nowhere", '"a"', ".", "pipe", "a\0"])
def test_what_cannot_be_read_raises_nothing_more(tmp_path, path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "a").write_text("M = x\n")
    spec = on_disk(Source(str(tmp_path / "main.flex"), spec_text("<S>{M} @", f"%include {path}")))
    assert places(spec.problems) == [("main.flex", 3, "missing-include")]
    assert spec.lacks_rules


@pytest.mark.parametrize("back", ["a", "b", "main.flex", "link"])
def test_a_cycle(project, tmp_path, back):
    (tmp_path / "link").symlink_to("a")
    spec = project("x @", "%include a", a="%include b\n", b=f"%include {back}\n")
    assert places(spec.problems) == [("b", 1, "missing-include")]
    assert "cycle" in spec.problems[0].message


@pytest.mark.parametrize(("files", "copies"), [(60, 1), (30, 2)])
def test_includes_are_limited(project, files, copies):
    chain = {f"f{n}": f"%include f{n + 1}\n" * copies for n in range(files)}
    spec = project("x @", "%include f0", **chain, **{f"f{files}": ""})
    assert [problem.code for problem in spec.problems] == ["limit-exceeded"]


def test_unsaved_text_counts():
    options = ParseOptions(read=lambda path: Source(path, "M = [a-z]"))
    spec = parse(Source("main.flex", spec_text("{M} @\na @", "%include unsaved")), options)
    assert [rule.index for rule in dead_rules(spec)] == [1]


@pytest.mark.parametrize(
    ("text", "sections"),
    [
        ("/* Shared. */\nWord = {Letter}+\n%state S\n%{\n int x;\n%}\n", ["declarations"]),
        ("// Nothing yet.\n", ["declarations"]),
        ("<S> {\n  {Word} { yybegin(T); }\n}\n<YYINITIAL> a { }\na { }\nb |\n", ["rules"]),
        ("Word = {Letter}+\n%%\n<S> {Word} { }\n", ["declarations", "rules"]),
    ],
)
def test_a_fragment_alone_raises_nothing(text, sections):
    spec = parse(Source("part.lexh", text))
    assert (spec.dialect.name, spec.is_fragment, spec.lacks_rules) == ("jflex", True, True)
    assert [section.kind for section in spec.sections] == sections
    assert not spec.problems
    assert not dead_rules(spec)


def test_a_fragment_still_has_its_own_mistakes():
    assert places(parse(Source("part.inc", "A = {B}\nC = [z-a]\n")).problems) == [
        ("part.inc", 2, "syntax-error")
    ]
