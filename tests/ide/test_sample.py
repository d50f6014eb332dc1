import pytest

from lexls.analysis.analysis import Analysis
from lexls.ide.sample import sample
from lexls.scanning.scanner import tokenize
from tests.support.editing import snapshot_of

FLEX = r"""%x STR
%%
"while"      return WHILE;
[a-z]+       return NAME;
"never"      return DEAD;
^"#".*       return DIRECTIVE;
[0-9]+       return NUMBER;
\"           BEGIN(STR);
<STR>\n      { BEGIN(INITIAL); return UNCLOSED; }
<STR>[^"\n]+ return PIECE;
<STR>\"      { BEGIN(INITIAL); return STRING; }
[ \n]        ;
.            return ERROR;
"""


def names_in_sample(text, dialect="flex"):
    analysis = Analysis(snapshot_of(text, dialect).parse())
    tokens = list(tokenize(analysis, sample(analysis)))
    assert all(token.rule for token in tokens)
    return [token.name for token in tokens if token.name]


def test_it_shows_each_kind_of_token_and_no_error():
    assert names_in_sample(FLEX) == ["WHILE", "NAME", "DIRECTIVE", "NUMBER", "PIECE", "STRING"]


def test_a_spec_that_takes_no_blanks_gets_none():
    assert names_in_sample("%%\n[a-z]+ return NAME;\n[0-9]+ return NUMBER;\n") == ["NAME", "NUMBER"]


def test_many_keywords_leave_room_for_the_rest():
    keywords = "".join(f'"k{letter}" {{ return K; }}\n' for letter in "abcdefghijklmnopqrstuvwxyz")
    names = names_in_sample(f'%%\n%int\n%%\n{keywords}[0-9]+ {{ return N; }}\n" " {{ }}\n', "jflex")
    assert names == ["K", "K", "K", "K", "N"]


@pytest.mark.parametrize("text", ["", "%%\n", "%%\n( ;\n", "%%\n. ;\n"])
def test_a_spec_with_nothing_to_show(text):
    assert sample(Analysis(snapshot_of(text).parse())) == ""


def test_rules_that_never_get_on_do_not_hang_it():
    assert names_in_sample("%%\na yyless(0);\nb for (;;);\nc return C;\n")[-1] == "C"
