import pytest

from lexls.dialects import DIALECT_NAMES, front_end_named
from lexls.ide.completion import complete, without_placeholders
from lexls.ide.navigation import target
from lexls.spec.diagnostic import Edit, apply_edits
from tests.support.editing import cursor_in, grammars_of

FLEX = "%x STR\nDIGIT [0-9]\n%%\n"
JFLEX = "%%\n%xstate STR\nDigit = [0-9]\n%%\n"


def suggestions(marked, dialect="flex", path=None):
    cursor = cursor_in(marked, dialect, path)
    return {found.label: found for found in complete(cursor, grammars_of(cursor))}


def accept(marked, label, dialect="flex"):
    found = suggestions(marked, dialect)[label]
    assert found.documentation
    return apply_edits(found.span.source.text, [Edit(found.span, found.text)])


@pytest.mark.parametrize(
    ("typed", "label", "result"),
    [
        ("{▏", "DIGIT", "{DIGIT}"),
        ("{▏}", "DIGIT", "{DIGIT}"),
        ("x{D▏ ;", "DIGIT", "x{DIGIT} ;"),
        ("x{D▏IG}+ ;", "DIGIT", "x{DIGIT}+ ;"),
        ('"a"[b"]{▏', "DIGIT", '"a"[b"]{DIGIT}'),
        ("<STR>{▏", "DIGIT", "<STR>{DIGIT}"),
        ("<STR>{▏}", "DIGIT", "<STR>{DIGIT}"),
        ("<STR>{D▏", "DIGIT", "<STR>{DIGIT}"),
        ("<STR>{\n  {▏\n}", "DIGIT", "<STR>{\n  {DIGIT}\n}"),
        ("<▏", "STR", "<STR"),
        ("<INITIAL,S▏>a ;", "STR", "<INITIAL,STR>a ;"),
        ("<<▏", "EOF", "<<EOF>>"),
        ("a { BEGIN(▏", "STR", "a { BEGIN(STR"),
        ("a { BEGIN(▏); }", "INITIAL", "a { BEGIN(INITIAL); }"),
        ("a BEGIN ▏", "STR", "a BEGIN STR"),
        ("a { yy_push_state( S▏ ); }", "STR", "a { yy_push_state( STR ); }"),
        ("a { yyl▏ }", "yyless", "a { yyless }"),
        ("a yyl▏", "yyless", "a yyless"),
        ("[[:▏", "alpha", "[[:alpha:]"),
        ("[[:▏]]", "alpha", "[[:alpha:]]"),
        ("[x[:^d▏:]] ;", "digit", "[x[:^digit:]] ;"),
        ("[:▏]", "alpha", "[[:alpha:]]"),
        ("a ; /* lexls: ignore[unr▏] */", "unreachable-rule", "a ; /* lexls: ignore[unreachable-rule] */"),
    ],
)
@pytest.mark.parametrize("rest", ["", "\nb { }\n"])
def test_among_flex_rules(typed, label, result, rest):
    assert accept(FLEX + typed + rest, label) == FLEX + result + rest


@pytest.mark.parametrize(
    ("typed", "label", "result"),
    [
        ("%▏", "%option", "%option"),
        ("%op▏", "%option", "%option"),
        ("%option ▏", "noyywrap", "%option noyywrap"),
        ("%option 8bit case-i▏", "case-insensitive", "%option 8bit case-insensitive"),
        ("N {▏", "DIGIT", "N {DIGIT}"),
    ],
)
def test_among_flex_declarations(typed, label, result):
    assert accept(f"{typed}\n{FLEX}", label) == f"{result}\n{FLEX}"


@pytest.mark.parametrize(
    ("typed", "label", "result"),
    [
        ("{▏", "Digit", "{Digit}"),
        ("{▏}", "Digit", "{Digit}"),
        ('"a" {D▏} { }', "Digit", '"a" {Digit} { }'),
        ('"a" {D▏', "Digit", '"a" {Digit}'),
        ("[a{▏] { }", "Digit", "[a{Digit}] { }"),
        ("<STR> {▏", "Digit", "<STR> {Digit}"),
        ("<YYINITIAL, ▏", "STR", "<YYINITIAL, STR"),
        ("a { yybegin(▏); }", "STR", "a { yybegin(STR); }"),
        ("\\p{▏", "Greek", "\\p{Greek}"),
        ("[\\P{L▏}] { }", "Lu", "[\\P{Lu}] { }"),
        ("[:▏", "jletter", "[:jletter:]"),
    ],
)
@pytest.mark.parametrize("rest", ["", '\n"b" { }\n'])
def test_among_jflex_rules(typed, label, result, rest):
    assert accept(JFLEX + typed + rest, label, "jflex") == JFLEX + result + rest


@pytest.mark.parametrize(
    ("typed", "label", "result"),
    [
        ("%un▏", "%unicode", "%unicode"),
        ("%line %▏", "%char", "%line %char"),
        ("N = a\n  | {▏", "D", "N = a\n  | {D}"),
    ],
)
def test_among_jflex_declarations(typed, label, result):
    assert (
        accept(f"%%\nD = d\n{typed}\n%%\na {{ }}\n", label, "jflex") == f"%%\nD = d\n{result}\n%%\na {{ }}\n"
    )


@pytest.mark.parametrize(
    "marked",
    [
        FLEX + '"{▏" ;\n',
        FLEX + '"a {▏\n',
        FLEX + "\\{▏\n",
        FLEX + "[{▏] ;\n",
        FLEX + "a{2▏\n",
        FLEX + "a<▏\n",
        FLEX + "a {▏}\n",
        FLEX + "a { f(▏) }\n",
        FLEX + "a { yylval.y▏ }\n",
        FLEX + 'a { puts("BEGIN(▏"); }\n',
        FLEX + "a { /* BEGIN(▏ */ }\n",
        FLEX + "a { // BEGIN(▏\n}\n",
        FLEX + "a ;\n  /* {▏ */\n",
        "/* %▏ */\n" + FLEX,
        '%option prefix="▏"\n' + FLEX,
        "%x ▏\n" + FLEX,
    ],
)
def test_nothing_in_flex(marked):
    assert suggestions(marked) == {}


@pytest.mark.parametrize("typed", ['"\\p{▏" { }', "// <▏", "a /* {▏ */ b { }", "a {▏}", '["{▏"] { }'])
def test_nothing_in_jflex(typed):
    assert suggestions(f"{JFLEX}{typed}\n", "jflex") == {}


def test_a_definition_is_not_offered_inside_itself():
    assert suggestions("A a\nB {▏\n%%\n").keys() == {"A"}


def test_an_empty_file_is_offered_a_spec_of_each_dialect():
    bodies = {front_end_named(name).reference.new_spec.body for name in DIALECT_NAMES}
    assert {found.text for found in suggestions("▏").values()} == bodies


def test_a_new_line_among_the_rules_is_offered_rules():
    assert {"block comment", "string", "number"} <= suggestions(FLEX + "st▏\n").keys()


def test_a_snippet_as_plain_text():
    assert without_placeholders(r"\\n ${1:name} \$ $0{ }") == r"\n name $ { }"


BISON = """%{ /* %token NOT_THIS */ %}
%union { int NOR_THIS; }
%token <std::vector<int>> NUMBER 258 "number"
       NAME // OR_THIS
%left '+' MINUS
%type <n> expression
%%
expression: NUMBER
"""
CUP = """parser code {: int terminal, NOT_THIS; :};
terminal PLUS, MINUS;
terminal java.util.Map<A, B> /* TYPED */ NUMBER;
non terminal Integer expression;
"""


def tokens_offered(marked, dialect, path):
    return {name for name, found in suggestions(marked, dialect, path).items() if found.kind.name == "TOKEN"}


def test_tokens_of_a_bison_grammar(tmp_path):
    (tmp_path / "parser.y").write_text(BISON)
    spec = tmp_path / "scanner.l"
    assert tokens_offered("%%\na return ▏", "flex", spec) == {"NUMBER", "NAME", "MINUS"}
    cursor = cursor_in("%%\na return NA▏ME;\n", "flex", spec)
    found = target(cursor, grammars_of(cursor))
    assert (found.source.path, found.line, found.text) == (str(tmp_path / "parser.y"), 4, "NAME")


def test_tokens_of_a_cup_grammar(tmp_path):
    (tmp_path / "parser.cup").write_text(CUP)
    marked = JFLEX + "a { return new Symbol(sym.▏); }\n"
    assert suggestions(marked, "jflex", tmp_path / "lexer.flex").keys() == {"PLUS", "MINUS", "NUMBER"}


def test_the_right_grammar_of_several(tmp_path):
    (tmp_path / "sqlparse.y").write_text("%define api.token.prefix {T_}\n%token SELECT\n%%\n")
    (tmp_path / "config.y").write_text("%token KEY\n%%\n")
    assert tokens_offered("%%\na return ▏", "flex", tmp_path / "sqlscan.l") == {"T_SELECT"}
    included = '%{\n#include "config.tab.h"\n%}\n%%\na return ▏'
    assert tokens_offered(included, "flex", tmp_path / "sqlscan.l") == {"KEY"}


@pytest.mark.parametrize(
    ("marked", "dialect", "start", "first"),
    [
        ("%▏\n%%\n", "flex", "%", "%option"),
        ("%option noyy▏\n%%\n", "flex", "noyy", "noyywrap"),
        ("%%\na { yyt▏ }\n", "flex", "yyt", "yytext"),
        ("%%\n%c▏\n%%\n", "jflex", "%c", "%class"),
    ],
)
def test_the_commonest_word_comes_first(marked, dialect, start, first):
    assert next(label for label in suggestions(marked, dialect) if label.startswith(start)) == first


OCAMLLEX = "let digit = ['0'-'9']\n{}\nlet late = 'z'\nrule main = parse\n{}\n  | _ {{ () }}\n"
MLLEX = "%%\n%s STR;\ndigit = [0-9];\n{}\nlate = z;\n%%\n{}\n. => (continue ());\n"


@pytest.mark.parametrize(
    ("dialect", "declaration", "rule", "offered", "left_out"),
    [
        ("ocamllex", "let n = d▏", "", {"digit", "eof"}, {"late", "n", "let"}),
        ("ocamllex", "l▏", "", {"let", "rule"}, {"parse"}),
        ("ocamllex", "", "  | '\"' l▏", {"digit", "late", "as"}, {"and"}),
        ("ocamllex", "", "  | 'a' { () }\nand more = ▏", {"parse", "shortest"}, {"digit"}),
        ("ocamllex", "", "  | 'a' { () }\na▏", {"and"}, {"let"}),
        ("ocamllex", "", "  | 'a' { le▏ }", {"lexbuf"}, {"digit"}),
        ("ocamllex", "", '  | "d▏" { () }', set(), {"digit"}),
        ("ocamllex", "", "  | 'a' as d▏ { () }", set(), {"digit"}),
        ("mllex", "%▏", "", {"%s", "%header"}, {"%option"}),
        ("mllex", "n = {▏};", "", {"digit"}, {"late"}),
        ("mllex", "", "<▏", {"STR", "INITIAL"}, {"digit"}),
        ("mllex", "", "<STR>{▏", {"digit", "late"}, {"STR"}),
        ("mllex", "", "a => (YYBEGIN ▏);", {"STR"}, {"yytext"}),
        ("mllex", "", "a => (yy▏);", {"yytext", "yypos"}, {"digit"}),
        ("mllex", "", "<<▏", set(), {"EOF"}),
    ],
)
def test_the_ml_dialects(dialect, declaration, rule, offered, left_out):
    labels = suggestions({"ocamllex": OCAMLLEX, "mllex": MLLEX}[dialect].format(declaration, rule), dialect)
    assert labels.keys() & (offered | left_out) == offered
