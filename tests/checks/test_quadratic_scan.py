import pytest

from tests.support.marked import JFLEX, assert_marks, only

CODE = "quadratic-scan"


@pytest.mark.parametrize(
    "marked",
    [
        '%%\n☞"/*"([^*]|"*"+[^*/])*"*"+"/" ;\n',
        '%%\n☞\\"(\\\\.|[^"\\\\\\n])*\\" ;\n',
        '%%\n\\"[^"]*\\" ;\n',
        "%x A\n%%\na+b ;\na BEGIN(A);\n",
        "%%\nⓘa+b ;\na helper();\n",
        '#include "macros.h"\n'.join(["%{\n", "%}\n%%\na+b ;\na NEXT;\n"]),
        "%%\nⓘa+b ;\naa ;\n",
        "%%\nⓘ.*\\n ;\n[a-z]+ ;\n",
        "%option nodefault\n%%\na+b ;\n",
        JFLEX + "%%\nⓘa+ b { }\na { }\n",
        JFLEX + "%%\na+ b { }\n",
        "rule token = parse\n  | ⓘ'a'+ 'b' { 1 }\n  | _ { token lexbuf }\n",
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_rules_that_are_slow_on_one_unit_share_a_finding():
    assert [r.span.line for r in only(CODE, '%x A\n%%\n" "*"(" ;\n<A>" "*"[" ;\n').related] == [4]


def test_a_family_starts_with_the_way_into_its_condition():
    finding = only(CODE, '%x A\n%%\n"<" BEGIN(A);\n<A>[0-9]+x ;\n')
    assert (finding.family, finding.condition) == (("<", "0"), "INITIAL")


def test_no_route_leads_through_an_action_that_ends_the_scan():
    finding = only(CODE, '%x A\n%%\n"<" { BEGIN(A); yyterminate(); }\n<A>[0-9]+x ;\n')
    assert (finding.family, finding.condition) == (("", "0"), "A")
