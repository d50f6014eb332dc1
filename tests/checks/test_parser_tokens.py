"""The checks that set a scanner against its grammar."""

import pytest

from lexls.spec.diagnostic import apply_edits
from tests.support.parsers import HEAD, PROLOGUE, build, checked

CODES = ("token-never-returned", "unknown-token", "token-value", "yytext-kept")
GRAMMAR = (
    PROLOGUE
    + r"""%union { int number; char *name; }
%token <number> NUMBER
%token <name> NAME
%token SHOW LE "<="
%left '-'
%precedence NEGATIVE
%type <number> value
%%
line: SHOW NAME "<=" value { printf("%s %d\n", $2, $4); } | error ;
value: NUMBER | value '-' NUMBER { $$ = $1 - 2 * $3; } | '-' value %prec NEGATIVE { $$ = -$2; } ;
"""
)
SOUND = (
    HEAD
    + r"""%%
"show"      return SHOW;
"<="        return LE;
[a-z]+      { yylval.name = strdup(yytext); return NAME; }
[0-9]+      { yylval.number = atoi(yytext); return NUMBER; }
"-"         return '-';
[ \t\r\n]   ;
.           return (unsigned char) yytext[0];
"""
)


def about_tokens(text, grammar=GRAMMAR, name="parse.y"):
    return [d for d in checked(text, grammar, name) if d.code in CODES]


def summary(found):
    return [(d.code, d.severity.label, d.span.line) for d in found]


def test_a_sound_scanner(tmp_path):
    assert about_tokens(SOUND) == []
    assert build(tmp_path, SOUND, GRAMMAR)("show a <= 8-3") == "a 2\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "code", "line"),
    [
        ("return SHOW;", "SHOW;", "token-never-returned", 6),
        ("return SHOW;", 'puts("");', "token-never-returned", 6),
        ("return LE;", "return SHOW;", "token-never-returned", 7),
        ("return NUMBER;", "return 1;", "token-never-returned", 9),
        ("yylval.number = atoi(yytext);", "", "token-value", 9),
        ("yylval.number = atoi(yytext);", 'yylval.name = "";', "token-value", 9),
        ("strdup(yytext)", "yytext", "yytext-kept", 8),
    ],
)
def test_the_example_makes_the_real_parser_go_wrong(right, wrong, code, line, tmp_path):
    text = SOUND.replace(right, wrong)
    [finding] = found = about_tokens(text)
    assert summary(found) == [(code, "warning", line)]
    assert finding.related[0].span.source.path == "parse.y"
    expected = build(tmp_path, SOUND, GRAMMAR)(finding.example)
    assert "error" not in expected
    assert build(tmp_path, text, GRAMMAR)(finding.example) != expected
    assert all(apply_edits(text, fix.edits) == SOUND for fix in finding.fixes)


def test_a_misspelt_token_is_one_finding_and_does_not_compile(tmp_path):
    text = SOUND.replace("return SHOW", "return SHWO")
    [finding] = about_tokens(text)
    assert (finding.code, finding.severity.label) == ("unknown-token", "warning")
    assert build(tmp_path, text, GRAMMAR) is None
    assert apply_edits(text, finding.fixes[0].edits) == SOUND


@pytest.mark.parametrize(
    ("code", "action"),
    [
        ("#define EMIT(a, b) return a##b", "EMIT(SH, OW);"),
        ("static int token(int kind) { return kind; }", "return token(SHOW);"),
        ("static int kinds[] = { SHOW };", "return kinds[0];"),
        ("", "if (yyleng > 1) return SHOW;"),
    ],
)
def test_other_ways_to_return_a_token(code, action):
    assert about_tokens(SOUND.replace("%}", f"{code}\n%}}").replace("return SHOW;", action)) == []


def test_a_value_behind_a_macro_is_set():
    code = "#define YY_DECL int yylex(YYSTYPE *yylvalp)\n#define yylval (*yylvalp)"
    assert about_tokens(SOUND.replace("%}", f"{code}\n%}}")) == []


def test_an_unknown_result_makes_it_an_info():
    found = about_tokens(SOUND.replace("return SHOW;", "return look_up(yytext);"))
    assert [(d.code, d.severity.label) for d in found] == [("token-never-returned", "info")]


def test_a_token_that_only_a_dead_rule_returns_has_one_finding():
    text = SOUND.replace('"show"      return SHOW;\n', "") + '"show" return SHOW;\n'
    assert [d.code for d in checked(text, GRAMMAR) if d.severity.label == "warning"] == ["unreachable-rule"]


def test_a_token_that_no_production_uses():
    found = about_tokens(SOUND.replace('"<="  ', '"+" return PLUS;\n"<="  '), "%token PLUS\n" + GRAMMAR)
    assert summary(found) == [("unknown-token", "info", 7)]


@pytest.mark.parametrize("grammar", [GRAMMAR[:-30], GRAMMAR.replace("%%", ""), "", "\0\xff{{{"])
def test_a_damaged_grammar_leaves_the_other_findings(grammar):
    found = checked(SOUND.replace("return SHOW;", ";") + '"x" ;\n', grammar)
    assert [d.code for d in found if d.severity.label == "warning"] == ["unreachable-rule"]


def test_a_cpp_parser():
    grammar = '%language "c++"\n%define api.token.constructor\n%define api.value.type variant\n'
    grammar += (
        "%define api.token.prefix {T_}\n%token <int> NUMBER\n%token PLUS\n%%\nsum: NUMBER PLUS NUMBER;\n"
    )
    text = (
        HEAD
        + '%%\n[0-9]+ return yy::parser::make_NUMBER(atoi(yytext));\n"+" return yy::parser::make_PLUS();\n'
    )
    assert about_tokens(text, grammar) == []
    assert summary(about_tokens(text.replace("return yy::parser::make_PLUS()", ""), grammar)) == [
        ("token-never-returned", "warning", 7)
    ]


CUP = "terminal PLUS;\nterminal Integer NUMBER;\nnon terminal sum;\n"
CUP += "sum ::= NUMBER:a PLUS NUMBER {: System.out.println(a + 1); :} ;\n"
JFLEX = """%%
%cup
%%
"+"     { return new Symbol(sym.PLUS); }
[0-9]+  { return new Symbol(sym.NUMBER, Integer.valueOf(yytext())); }
[^]     { }
"""


@pytest.mark.parametrize(
    ("right", "wrong", "expected"),
    [
        ("", "", []),
        ("return new Symbol(sym.PLUS);", "", [("token-never-returned", "warning", 4)]),
        ("sym.PLUS", "sym.PLUSS", [("unknown-token", "warning", 4)]),
        (", Integer.valueOf(yytext())", "", [("token-value", "warning", 5)]),
        ("Integer.valueOf(yytext())", "yytext()", [("token-value", "warning", 5)]),
    ],
)
def test_cup(right, wrong, expected):
    assert summary(about_tokens(JFLEX.replace(right, wrong), CUP, "parse.cup")) == expected


def test_a_sign_in_a_number_swallows_the_minus(tmp_path):
    text = SOUND.replace("[0-9]+ ", "-?[0-9]+")
    [finding] = [d for d in checked(text, GRAMMAR) if d.code == "swallowed-token"]
    assert build(tmp_path, text, GRAMMAR)(f"show a <= {finding.example}") != "a 2\n"
    assert not [
        d
        for d in checked(text, GRAMMAR.replace("value '-' NUMBER", "value SHOW NUMBER"))
        if d.code == finding.code
    ]


def test_a_signed_byte_ends_the_input_early(tmp_path):
    text = SOUND.replace("(unsigned char) ", "")
    [finding] = [d for d in checked(text, GRAMMAR) if d.code == "suspicious-action"]
    sample = f"show a <= 5{finding.example} and more"
    assert "error" not in build(tmp_path, text, GRAMMAR)(sample)
    assert apply_edits(text, finding.fixes[0].edits) == SOUND
    assert "error" in build(tmp_path, SOUND, GRAMMAR)(sample)


@pytest.mark.parametrize("action", ["return {};", "{{ return ({}); }}", "GIVE({});"])
def test_true_and_false_may_be_tokens(action, tmp_path):
    grammar = GRAMMAR.replace("SHOW", "FALSE").replace("LE ", "TRUE ")
    text = SOUND.replace("return SHOW;", action.format("FALSE")).replace("return LE;", action.format("TRUE"))
    text = "%{\n#define GIVE(token) return token\n%}\n" + text
    assert build(tmp_path, text, grammar)("show a <= 8-3") == "a 2\n"
    assert about_tokens(text, grammar) == []
    [finding] = about_tokens(text.replace("TRUE", "FALSE"), grammar)
    assert finding.code == "token-never-returned"
