import pytest

from tests.support.marked import JFLEX, MLLEX, assert_marks, findings, fixed, only

CODE = "unmatched-input"
STATES = JFLEX + "%state A\n%state B\n%state IDLE\n%%\na { yybegin(A); }\nb { yybegin(B); }\n"


@pytest.mark.parametrize(
    "marked",
    [
        "ⓘ%%\n. ;\n",
        "%option nodefault\n⚠%%\n. ;\n",
        "%x ⓘA\n%%\n.|\\n BEGIN(A);\n<A>[^x]|xy ;\n",
        "%x A\n%%\n.|\\n ;\n<A>[^x]|xy ;\n",
        "%x ⓘA B\n%%\na BEGIN(A);\n.|\\n BEGIN(B);\n<A,B>. ;\n",
        "%option nodefault\n%x ⓘA\n%%\n.|\\n if (wanted()) BEGIN(A);\n<A>. ;\n",
        "ⓘ%%\n^x ;\n[^x] ;\n",
        "%%\n^[^\\n]*\\n? ;\n\\n ;\n",
        "☞%%\n\\\\(.|\\n) ;\n[^\\\\] ;\n",
        JFLEX + "%%\n⚠.|\\n { }\n",
        JFLEX + "ⓘ%%\n[a-z]+ { }\n",
        STATES + "⚠.|\\n { }\n",
        STATES + "[^] { }\n",
        MLLEX + "%%\n%%\n⚠. => (1);\n",
        "rule ⚠token = parse\n  | _ { 1 }\n",
        "rule token = parse\n  | _ { 1 }\n  | eof { 0 }\n",
        "rule token = parse\n  | '(' { note lexbuf }\n  | _ | eof { 1 }\nand ⚠note = parse\n  | _ { 2 }\n",
        "rule ⓘtoken = parse\n  | 'a' { 1 }\n  | eof { 0 }\n",
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_a_hole_in_a_catch_all_names_the_states_that_are_entered():
    text = STATES + ".|\\n { }\n"
    assert [related.span.text for related in only(CODE, text).related] == ["%%", "A", "B"]
    assert fixed(CODE, text).endswith("[^] { }\n")


def test_a_fix_leaves_later_rules_their_characters():
    assert ". { }\n\\n { }\n" in fixed(CODE, JFLEX + "%%\n. { }\n\\n { }\n")


def test_one_new_rule_mends_a_group():
    assert "<A,B>" in fixed(CODE, "%x A B\n%%\na BEGIN(A);\n.|\\n BEGIN(B);\n<A>. ;\n<B>. ;\n")


def test_the_example_has_the_line_end_that_an_escape_misses():
    assert only(CODE, "%%\n\\\\. ;\n[^\\\\] ;\n").example == "\\\n"


def test_an_entry_point_and_the_end_of_the_input_are_named():
    text = "rule token = parse\n  | '(' { note lexbuf }\n  | _ | eof { 1 }\nand note = parse\n  | _ { 2 }\n"
    finding = only(CODE, text)
    assert "the end of the input in entry point `note`" in finding.message
    assert finding.example == "("
    assert "| eof {" in fixed(CODE, text).partition("and")[2]
    assert not findings("missing-eof", text)
