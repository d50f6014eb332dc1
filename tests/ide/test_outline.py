from lexls.ide.outline import folds, outline, selections
from tests.support.editing import FLEX, JFLEX, cursor_in, marked_in, snapshot_of


def names(entries):
    return [(entry.name, names(entry.children)) if entry.children else entry.name for entry in entries]


def test_the_outline_is_by_section_and_condition():
    spec = snapshot_of(FLEX).parse()
    assert names(outline(spec, spec.source)) == [
        ("Declarations", ["STR", "DIGIT", "ID"]),
        (
            "Rules",
            [("<INITIAL>", ["if", "{ID}", "else", '"😀"{DIGIT}+']), ("<STR>", ['\\"', '[^"]+', "<<EOF>>"])],
        ),
        "Code",
    ]


def test_jflex_has_its_code_first():
    spec = snapshot_of(JFLEX, "jflex").parse()
    sections = [(entry.name, entry.span.line) for entry in outline(spec, spec.source)]
    assert sections == [("Code", 1), ("Declarations", 2), ("Rules", 8)]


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
