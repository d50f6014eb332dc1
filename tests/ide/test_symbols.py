import pytest

from lexls.ide.symbols import RenameRefused, declaration, occurrence_at, occurrences, rename
from lexls.spec.diagnostic import apply_edits
from tests.support.editing import FLEX, JFLEX, MLLEX, OCAMLLEX, cursor_in, marked_in


def renamed(marked, new_name, dialect="flex"):
    cursor = cursor_in(marked, dialect)
    return apply_edits(cursor.source.text, rename([cursor.spec], occurrence_at(cursor).symbol, new_name))


@pytest.mark.parametrize("piece", ["%x ▏STR", "<ST▏R>", "BEGIN(STR▏)", "BEGIN ▏STR"])
def test_a_condition_is_found_from_each_of_its_places(piece):
    cursor = cursor_in(marked_in(FLEX, piece))
    symbol = occurrence_at(cursor).symbol
    assert declaration(cursor.spec, symbol).line == 2
    found = [(occurrence.span.line, occurrence.declares) for occurrence in occurrences(cursor.spec, symbol)]
    assert found == [(2, True), (15, False), (17, False), (23, False)]


def test_renaming_a_condition_leaves_comments_alone():
    expected = FLEX.replace("STR", "TEXT").replace("TEXT follows", "STR follows")
    assert renamed(marked_in(FLEX, "<▏STR>"), "TEXT") == expected


def test_renaming_a_state_leaves_a_token_of_the_same_name_alone():
    expected = JFLEX.replace("STR", "TEXT").replace("sym.TEXT", "sym.STR")
    assert renamed(marked_in(JFLEX, "<▏STR>"), "TEXT", "jflex") == expected


def test_renaming_a_definition_touches_only_its_uses():
    marked = '%x D\n▏D [0-9]\n%%\n<D>{D}"{D}"[{D}]  { D; }\n'
    assert renamed(marked, "DIG-IT") == '%x D\nDIG-IT [0-9]\n%%\n<D>{DIG-IT}"{D}"[{D}]  { D; }\n'


def test_a_shared_action_is_edited_once():
    assert renamed("%x ▏A\n%%\na |\nb BEGIN(A);\n", "B") == "%x B\n%%\na |\nb BEGIN(B);\n"


@pytest.mark.parametrize(
    ("piece", "new_name", "reason"),
    [
        ("{▏ID}", "DIGIT", "already a definition"),
        ("{▏ID}", "9LIVES", "not a legal name"),
        ("{▏ID}", "", "not a legal name"),
        ("<▏STR>", "A-B", "not a legal name"),
        ("<▏STR>", "INITIAL", "already a start condition"),
        ("<▏STR>", "while", "would not compile"),
        ("<▏STR>", "ECHO", "would not compile"),
        ("<▏STR>", "NAME", "already uses the name"),
        ("BEGIN(▏INITIAL)", "START", "flex's own name"),
    ],
)
def test_refusals(piece, new_name, reason):
    with pytest.raises(RenameRefused, match=reason):
        renamed(marked_in(FLEX, piece), new_name)


def test_an_undeclared_name_is_not_renamed():
    with pytest.raises(RenameRefused, match="not declared"):
        renamed("%%\n{▏A} ;\n", "B")


def test_a_name_that_is_defined_again_is_another_symbol():
    first = OCAMLLEX.replace("digit = ['0'", "d = ['0'").replace("= digit |", "= d |")
    assert renamed(marked_in(OCAMLLEX, "= ▏digit |"), "d", "ocamllex") == first
    second = OCAMLLEX.replace("digit = digit", "d = digit").replace("digit+", "d+")
    assert renamed(marked_in(OCAMLLEX, "▏digit+"), "d", "ocamllex") == second


def test_the_first_entry_point_can_be_renamed_and_a_type_of_its_name_stays():
    expected = OCAMLLEX.replace("rule token", "rule main").replace("then token", "then main")
    assert renamed(marked_in(OCAMLLEX, "rule ▏token"), "main", "ocamllex") == expected


def test_a_start_state_is_renamed_in_actions_too():
    assert renamed(marked_in(MLLEX, "<▏COMMENT>"), "NOTE", "mllex") == MLLEX.replace("COMMENT", "NOTE")
