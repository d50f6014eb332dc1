"""The reader of bison grammars, against bison's own reports and headers."""

import random
import re
import subprocess
from xml.etree import ElementTree

import pytest

from lexls.parser_grammars import read_grammar
from lexls.parser_grammars.derivations import Derivations
from lexls.parser_grammars.header import header_names, header_of, token_numbers
from lexls.parser_grammars.model import MOST_CHARACTERS
from lexls.parser_grammars.values import value_reads
from lexls.spec.source import Source
from tests.support import require

ODD_CORNERS = r"""
%{
/* %token IN_A_COMMENT %} */
static const char *closer = "%}";
%}
%code requires { struct pair { int a, b; }; }
%define api.token.prefix {T_}
%union value { int number; char *text, initial; char name[8]; struct pair pair; /* } */ }
%left "<=" '\053'
%token <number> NUMBER "number" HEX _("hex"), LESS "<="
%token <text> NAME;
%term OLD
%type <initial> '\'' sum
%precedence NEGATIVE
%destructor { free($$); } <text>
%start top
%%
unused: OLD ;
top[result]: sum[left] { char c = '}'; /* } */ } <number>{ $$ = 1; } "number"
   | error '\n' | %empty
sum: '\'' | sum '+' sum { puts("}"); } | sum "<=" sum ;
   | '-' sum %prec NEGATIVE | "=>" { $$ = 0; } | HEX endless { $$ = 0; } ;
%token LATE ;
endless: NAME endless | LATE endless
%%
int main(void) { return 0; } %token NO
"""


def grammar_of(text):
    return read_grammar(Source("parse.y", text))


def bison(folder, text, *flags):
    require("bison")
    (folder / "parse.y").write_text(text)
    return subprocess.run(["bison", *flags, "parse.y"], cwd=folder, capture_output=True)


def test_tokens_and_productions_are_those_of_bisons_report(tmp_path):
    assert bison(tmp_path, ODD_CORNERS, "--xml=report.xml").returncode == 0
    report = ElementTree.parse(tmp_path / "report.xml").find("grammar")
    grammar = grammar_of(ODD_CORNERS)
    assert grammar.is_whole

    def shown(symbol):
        return (symbol in grammar.tokens and grammar.tokens[symbol].alias) or symbol

    theirs = {t.get("name"): t.get("type") or None for t in report.iter("terminal")}
    ours = {shown(name): token.type for name, token in grammar.tokens.items()}
    assert ours | {"$end": None, "error": None} == theirs
    their_rules = {
        (rule.findtext("lhs"), *(s.text for s in rule.iter("symbol") if "@" not in s.text))
        for rule in report.find("rules")
        if rule.get("usefulness") != "useless-in-grammar" and not re.search("[$@]", rule.findtext("lhs"))
    }
    useful = Derivations(grammar).useful
    assert {(p.left, *map(shown, p.symbols)) for rules in useful.values() for p in rules} == their_rules


def test_names_types_and_places():
    grammar = grammar_of(ODD_CORNERS)
    assert {name: grammar.members[name].type for name in grammar.members} == {
        "number": "int",
        "text": "char *",
        "initial": "char",
        "name": "char [8]",
        "pair": "struct pair",
    }
    number = grammar.constants["T_NUMBER"]
    assert (number.declaration.text, number.declaration.line, grammar.type_of(number)) == (
        "NUMBER",
        10,
        "int",
    )
    assert [use.span.text for use in grammar.uses("NUMBER")] == ['"number"']
    assert grammar.characters[43].name == "'+'"
    assert grammar.uses("NEGATIVE") == []


@pytest.mark.parametrize(
    "text",
    [
        "",
        "%token A\n",
        "%token A\n%%\n",
        "%token A\n%%\ns: A B;",
        "%token A\n%%\ns: A { if (x) { ;",
        "%token A\n%%\ns: A /* open",
        "%token A\n%%\ns: A 'x",
        "%token A\n%%\ns: A 'xy';",
        "%token A\n%%\ns: A; A: s;",
        "%token A\n%%\ns: A %prec",
        "%token A\n%start t\n%%\ns: A;",
        "%token A\n%tok B\n%%\ns: A;",
        "%token A\n%token\n%%\ns: A;",
        "%token <open A\n%%\ns: A;",
        "%{\n%token A\n%%\ns: A;",
        "%token_type {int}\ns ::= A.",
    ],
)
def test_what_bison_refuses_is_not_whole(tmp_path, text):
    assert bison(tmp_path, text).returncode != 0
    assert not grammar_of(text).is_whole


def test_a_grammar_cut_anywhere_is_read_without_raising():
    for end in range(0, len(ODD_CORNERS), 3):
        grammar = grammar_of(ODD_CORNERS[:end])
        assert header_of(grammar).text.endswith("#endif\n")
        assert not grammar.is_whole or end > ODD_CORNERS.index("top[result]")


def test_tokens_after_an_open_block_are_still_listed():
    assert list(grammar_of("%union { int a;\n%token A\n%%\ns: A;").tokens) == ["A"]


def test_a_huge_grammar_is_not_read():
    assert grammar_of("%%\ns: 'a';" + " " * MOST_CHARACTERS).fault.message == "it is too long"


def reads(productions, token="A"):
    grammar = grammar_of(f"%union {{ int a, b; }}\n%token <a> A\n%token B\n%%\n{productions}")
    assert grammar.is_whole
    return [(r.span.text, r.member, r.is_late) for r in value_reads(Derivations(grammar), token)]


@pytest.mark.parametrize(
    ("productions", "expected"),
    [
        ("s: A { f($1); }", [("$1", "a", False)]),
        ("s: A B { f($<b>1); }", [("$<b>1", "b", True)]),
        ("s: A[x] B { f($x, $[x]); }", [("$x", "a", True), ("$[x]", "a", True)]),
        ("s: {} A { f($A); } B { f($2); }", [("$A", "a", False), ("$2", "a", True)]),
        ("s: A { f($1); } | A B", [("$1", "a", True)]),
        ("s: A e { f($1); }; e: %empty", [("$1", "a", False)]),
        ("s: t B { f($1); }; t: A", [("$1", "a", True)]),
        ("s: t { f($1); }; t: B A { $$ = $2; }", [("$1", "a", False)]),
        ("s: t B { f($1); }; t: A { $$ = copy($1); }", [("$1", "a", False)]),
        ('s: A B { f("$1", $2, $10); /* $1 */ (void) $1; }', []),
        ("s: A { $1 = 0; f($1); }", []),
        ("s: B; unused: A { f($1); }", []),
    ],
)
def test_reads_of_a_value(productions, expected):
    assert reads(productions) == expected


def test_side_by_side_agrees_with_the_sentences():
    chance = random.Random(1)
    pairs_seen = 0
    for _ in range(60):
        rules = [(left, chance.choices("ABCstu", k=chance.randrange(4))) for left in "ssttuu"]
        text = "%token A B C\n%%\n" + "".join(f"{left}: {' '.join(right)};\n" for left, right in rules)
        # A sentence is known by its first token, its last, and the one pair that it was chosen to show.
        known = {left: set() for left in "stu"} | {token: {(token, token, None)} for token in "ABC"}
        for _ in range(8):
            for left, right in rules:
                joined = {("", "", None)}
                for symbol in right:
                    joined = {
                        (first or start, end or last, pair)
                        for first, last, old in joined
                        for start, end, new in known[symbol]
                        for pair in (old, new, (last, start) if last and start else None)
                    }
                known[left] |= joined
        expected = {pair for _, _, pair in known["s"] if pair}
        derivations = Derivations(grammar_of(text))
        assert {(a, b) for a in "ABC" for b in "ABC" if derivations.side_by_side(a, b)} == expected, text
        pairs_seen += len(expected)
    assert pairs_seen > 100


CLIENTS = {
    "union": (
        "%code requires { typedef long wide; }\n%code provides { void helper(YYSTYPE); }\n"
        "%union { wide n; }\n%token <n> A B 300 C\n%token END 0\n%locations\n%parse-param {int *out}",
        '_Static_assert(A == 302 && B == 300 && C == 303 && END == 0, "");'
        "int f(void) { yylval.n = yylloc.last_line; helper(yylval); return yyparse(0) + YYUNDEF; }",
    ),
    "prefixes": (
        "%define api.prefix {calc}\n%define api.token.prefix {T_}\n%define api.value.type union\n"
        "%define api.pure full\n%define api.push-pull both\n%token <double> A",
        "int calclval; int f(CALCSTYPE *v) { v->T_A = 1.5; calctoken_kind_t k = T_YYEOF + T_CALCUNDEF;"
        "return calcpush_parse(calcpstate_new(), k, v) == YYPUSH_MORE; }",
    ),
    "one type": (
        '%name-prefix "q_"\n%define api.value.type {char *}\n%token A',
        "char f(void) { return *q_lval + q_parse() + YYEOF; }",
    ),
    "c++": (
        '%skeleton "lalr1.cc"\n%define api.namespace {a::b}\n%define api.parser.class {Reader}\n%locations\n'
        "%define api.value.type variant\n%define api.token.constructor\n%define api.token.prefix {T_}\n"
        "%token <std::string> A\n%token B",
        "using R = a::b::Reader; R::symbol_type f(a::b::location &at, R::semantic_type *v) {"
        'at.step(); at.lines(2); v->emplace<int>(R::token::T_B); if (!v) throw R::syntax_error(at, "");'
        'return at.end.line ? R::make_A("x", at) : R::make_YYEOF(at); }',
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CLIENTS)
def test_code_that_compiles_with_bisons_header_compiles_with_ours(tmp_path, name):
    declarations, client = CLIENTS[name]
    text = declarations + "\n%%\ns: A {};"
    compiler = ["g++", "-xc++"] if name == "c++" else ["gcc", "-xc", "-Werror"]
    require(compiler[0])
    assert bison(tmp_path, text, "--header=theirs.h").returncode == 0
    header = header_of(grammar_of(text))
    (tmp_path / "ours.h").write_text(header.text)
    for file in ("theirs.h", "ours.h"):
        program = f'#include "{file}"\n#include "{file}"\n{client}'
        subprocess.run([*compiler, "-fsyntax-only", "-"], input=program, text=True, cwd=tmp_path, check=True)
    assert header.copies
    assert all(header.text.startswith(span.text, offset) for offset, span in header.copies)


def test_numbers_and_names_of_the_header():
    grammar = grammar_of('%output "out/p.cc"\n%defines "a/tokens.h"\n%token A B\n%%\ns: A \'+\';')
    assert header_names(grammar) == {"p.hh", "tokens.h"}
    assert token_numbers(grammar) == {"A": 258, "B": 259, "'+'": 43}
