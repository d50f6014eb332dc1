import pytest

from lexls.ide.outline import folds, outline, selections
from tests.support.editing import FLEX, JFLEX, MLLEX, OCAMLLEX, cursor_in, marked_in, snapshot_of


def names(entries):
    return [(entry.name, names(entry.children)) if entry.children else entry.name for entry in entries]


def test_the_outline_is_by_section_and_scope():
    spec = snapshot_of(FLEX).parse()
    assert names(outline(spec, spec.source)) == [
        *("STR", "IF", "NAME", "DIGIT", "ID"),
        ("Rules", ["if", "{ID}", "else", '"😀"{DIGIT}+', ("<STR>", ['\\"', '[^"]+', "<<EOF>>"])]),
        ("Code", ["main"]),
    ]


@pytest.mark.parametrize(
    ("text", "dialect", "headings"),
    [
        ("%x S\nA a\nB b\n%%\na ;\nb ;\n<S>c ;\n<S>d ;\n<S>{\ne ;\nf ;\n}\n", "flex", ["%%", "<S>{"]),
        (MLLEX, "mllex", ["%%", "%%"]),
        (OCAMLLEX, "ocamllex", ["rule token = parse", "and comment depth = parse"]),
    ],
)
def test_only_lines_that_head_others_are_pinned_while_scrolling(text, dialect, headings):
    def pinned(entries):
        for entry in entries:
            if entry.focus.line < entry.span.last_line:
                yield entry.span.source.line_span(entry.focus.line).text
            yield from pinned(entry.children)

    spec = snapshot_of(text, dialect).parse()
    assert list(pinned(outline(spec, spec.source))) == headings


def test_a_section_starts_at_its_separator():
    spec = snapshot_of(JFLEX, "jflex").parse()
    sections = [(entry.name, entry.span.line) for entry in outline(spec, spec.source)]
    assert sections == [("Declarations", 2), ("Rules", 8)]


def test_folds():
    spec = snapshot_of(FLEX).parse()
    assert folds(spec, spec.source) == [
        (3, 4, False),
        (6, 7, True),
        (10, 21, False),
        (14, 16, False),
        (17, 21, False),
        (22, 23, False),
    ]


def test_a_selection_grows_along_the_tree():
    chain = [span.text for span in selections(cursor_in(marked_in(FLEX, "|{DI▏GIT})*")))]
    assert chain[:7] == [
        "DIGIT",
        "{DIGIT}",
        "[a-z]|{DIGIT}",
        "([a-z]|{DIGIT})",
        "([a-z]|{DIGIT})*",
        "[a-z]([a-z]|{DIGIT})*",
        "ID     [a-z]([a-z]|{DIGIT})*",
    ]
    assert chain[-1] == FLEX
