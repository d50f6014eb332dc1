"""A comment that silenced a finding of release 0.1 silences its part of a group, and is not called unused."""

import pytest

from tests.support.marked import JFLEX, findings

# Each `@` is at the end of a line on which that release gave the finding.
CASES = [
    (
        "unmatched-input",
        JFLEX
        + "%state A @\n%state B @\n%state IDLE @\n%% @\na { yybegin(A); }\nb { yybegin(B); }\n.|\\n { }\n",
    ),
    ("unmatched-input", "%x A @\n%x B @\n%x IDLE @\n%%\na BEGIN(A);\n.|\\n BEGIN(B);\n<A,B,IDLE>. ;\n"),
    (
        "missing-eof",
        '%x A @\n%x B @\n%x REST @\n%%\n"(" BEGIN(A);\n"[" BEGIN(B);\n"#" BEGIN(REST);\n'
        '<A>")" BEGIN(0);\n<B>"]" BEGIN(0);\n<REST>\\n BEGIN(0);\n<*>.|\\n ;\n',
    ),
    ("quadratic-scan", '%x A\n%%\n" "*"(" ; @\n<A>" "*"[" ; @\n'),
    ("suspicious-class", "%%\na[\\d] ; @\nb[x\\d] ; @\nc\\d ; @\n"),
    ("overrunning-match", '%%\n"<".*">" yyless(1); @\n'),
    ("empty-match", "%x A\n%%\na*/b BEGIN(A); @\n"),
]


def silenced(code, text, chosen):
    """The text with a comment for each of the chosen places, by number."""
    lines, number = [], 0
    for line in text.splitlines():
        if line.endswith(" @"):
            is_rule = ";" in line
            comment = f"/* lexls: ignore[{code}] */" if number in chosen else ""
            lines += [f"{line[:-1]}{comment}"] if is_rule else [*filter(None, [comment]), line[:-2]]
            number += 1
        else:
            lines.append(line)
    return "\n".join(lines) + "\n"


def places(code, text):
    return {span.text for d in findings(code, text) for span in (d.span, *(r.span for r in d.related))}


@pytest.mark.parametrize(("code", "text"), CASES)
def test_all_the_comments_silence_everything(code, text):
    commented = silenced(code, text, range(text.count("@")))
    assert not findings(code, commented)
    assert not findings("unused-ignore", commented)


@pytest.mark.parametrize(("code", "text"), CASES[:4])
def test_one_comment_silences_its_own_part(code, text):
    before, commented = places(code, silenced(code, text, ())), silenced(code, text, [0])
    assert len(before - places(code, commented)) == 1
    assert findings(code, commented)
    assert not findings("unused-ignore", commented)


def test_a_comment_at_the_catch_all_silences_the_group():
    text = JFLEX + "%state A\n%%\na { yybegin(A); }\n.|\\n { } // lexls: ignore[unmatched-input]\n"
    assert not findings("unmatched-input", text) + findings("unused-ignore", text)


def test_a_silenced_slip_leaves_the_rest_of_its_habit():
    code, text = CASES[4]
    for number, lines in enumerate([[3, 4], [2, 4], [2, 3]]):
        commented = silenced(code, text, [number])
        [finding] = findings(code, commented)
        assert [finding.span.line, *(each.span.line for each in finding.related)] == lines
        assert not findings("unused-ignore", commented)
