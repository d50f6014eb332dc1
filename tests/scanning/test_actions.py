"""Idioms of real scanners, and code that is meant to hurt. test_real_actions.py has the compilers."""

import pytest

from lexls.scanning.behaviour import behaviour_of
from lexls.scanning.scanner import tokenize
from tests.support import analysis_of, diagnostics_of


def spec(rules, above="", below=""):
    return f"%x A B\n%{{\n{above}\n%}}\n%%\n{rules}\n<*>. ;\n%%\n{below}\n"


def conditions(text, sample, **options):
    """The condition of each token, with a `?` if the token was assumed."""
    tokens = tokenize(analysis_of(text), sample, **options)
    return " ".join(token.condition + "?" * token.assumed for token in tokens)


@pytest.mark.parametrize(
    ("rules", "sample", "expected"),
    [
        ("a if (raw) BEGIN(A); else BEGIN(B);", "a.", "INITIAL? B"),
        ("a BEGIN(A);\n<A>b { back = YY_START; BEGIN(B); }\n<B>c BEGIN(back);", "abc.", "INITIAL A B A"),
        ("[0-9] { yyless(0); BEGIN(A); }\n<A>[0-9]+ ;", "123", "INITIAL A"),
        ("a BEGIN(A);\n<A>b { goto out; out: BEGIN(INITIAL); }", "ab.", "INITIAL A INITIAL"),
        ("a { auto f = [&] { BEGIN(A); }; }", "a.", "INITIAL INITIAL"),
        ('a if (!(text = strdup(yytext))) yyerror("full"); else BEGIN(A);', "a.", "INITIAL A"),
        ('a if (check()) BEGIN(A); else yyerror("bad");', "a.", "INITIAL? A"),
        ("a switch_to(A);", "a.", "INITIAL? A"),
        (
            "a { int all[] = {1, 2}, sum = 0; for (int n : all) sum += n; if (sum == 3) BEGIN(A); }",
            "a.",
            "INITIAL A",
        ),
        ("a trace(A);", "a.", "INITIAL? INITIAL"),
        ("a {\n#ifdef RAW\n  BEGIN(A);\n#endif\n}", "a.", "INITIAL? INITIAL"),
    ],
)
def test_where_an_action_leads(rules, sample, expected):
    assert conditions(spec(rules), sample) == expected


def test_the_argument_of_a_macro_may_hold_parentheses():
    text = spec("a SWITCH((1 + (2)) == 3, A);", "#define SWITCH(test, to) if (test) BEGIN(to)")
    assert conditions(text, "a.") == "INITIAL A"


def test_a_test_that_others_have_settled_adds_no_outcome():
    analysis = analysis_of(spec("a { if (depth > 5) { if (depth > 2) BEGIN(A); else BEGIN(B); } }"))
    outcomes = behaviour_of(analysis).outcomes(analysis.spec.rules[0])
    assert {change.target for outcome in outcomes.each for change in outcome.changes} == {"A"}


def test_a_change_under_ifdef_is_in_only_some_outcomes():
    analysis = analysis_of(spec("a {\n#ifdef RAW\n  BEGIN(A);\n#endif\n}"))
    outcomes = behaviour_of(analysis).outcomes(analysis.spec.rules[0])
    assert sorted(len(outcome.changes) for outcome in outcomes.each) == [0, 1]


@pytest.mark.parametrize(
    ("below", "expected"),
    [
        ("int main(void) { BEGIN(A); return yylex(); }", "A"),
        ("int main(void) { yylex(); BEGIN(A); return yylex(); }", "INITIAL"),
        ('void read() { TraceLex trace("x"); BEGIN(B); own_lex(); }', "B?"),
    ],
)
def test_the_code_that_starts_the_scanner(below, expected):
    assert conditions(spec("", below=below), ".") == expected


@pytest.mark.parametrize(
    ("rules", "below", "expected"),
    [
        ("<A,B>a ;", "void open_file(int raw) { BEGIN(raw ? A : B); }", "B?"),
        ("<A>a inner.read();", "void run() { BEGIN(A); own_lex(); }\nvoid Reader::read() { run(); }", "A?"),
        ("a ;", "void open_file(int raw) { BEGIN(raw ? A : B); }", "INITIAL"),
    ],
)
def test_a_scanner_with_no_rules_of_its_own_in_the_initial_condition_starts_elsewhere(rules, below, expected):
    assert conditions(spec(rules, below=below), ".") == expected


def test_a_keyword_is_looked_up_in_the_table_of_the_spec():
    table = 'static struct { const char *name; int code; } words[] = { {"if", IF}, {"do", DO}, {0, 0} };'
    search = """static int find(const char *text) {
      for (int i = 0; words[i].name; i++) if (!strcasecmp(text, words[i].name)) return words[i].code;
      return NAME; }"""
    tokens = tokenize(analysis_of(spec("[a-zA-Z]+ return find(yytext);", table, search)), "DO x")
    assert [(token.name, token.assumed) for token in tokens] == [
        ("DO", False),
        (None, False),
        ("NAME", False),
    ]


def test_text_that_was_kept_can_be_given_back():
    text = spec("a yymore();\nb { yyless(0); BEGIN(A); }\n<A>ab return PAIR;")
    assert [(token.text, token.name) for token in tokenize(analysis_of(text), "ab")] == [
        ("a", None),
        ("", None),
        ("ab", "PAIR"),
    ]


def test_giving_all_text_back_for_ever_stops():
    *_, last = tokenize(analysis_of(spec("a yyless(0);")), "a")
    assert "for ever" in last.notes[-1]


@pytest.mark.parametrize(
    ("action", "above"),
    [
        ("{ for (;;) n++; BEGIN(A); }", "static int n;"),
        ("{ again: n++; goto again; }", "static int n;"),
        ("{ dive(); }", "static void dive(void) { dive(); dive(); BEGIN(A); }"),
        ("{ " + "if (x) " * 3000 + "BEGIN(A); }", ""),
        ("{ BEGIN(" + "(" * 3000 + "A" + ")" * 3000 + "); }", ""),
        ("M40;", "#define M0 BEGIN(A);\n" + "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(40))),
        ('{ std::string s = "x"; while (1) s += s; BEGIN(A); }', ""),
    ],
    ids=["loop", "goto", "recursion", "ifs", "parentheses", "macros", "string"],
)
def test_code_without_end_is_unknown(action, above):
    text = spec(f"a {action}", above)
    assert next(tokenize(analysis_of(text), "a")).assumed
    assert not [d for d in diagnostics_of(text) if d.severity.label in ("error", "warning")]


def test_an_action_touches_nothing(tmp_path):
    victim, mark = tmp_path / "victim", tmp_path / "mark"
    victim.write_text("kept")
    text = spec(f'a {{ remove("{victim}"); system("touch {mark}"); fopen("{mark}", "w"); BEGIN(A); }}')
    assert conditions(text, "a.") == "INITIAL A"
    assert list(tmp_path.iterdir()) == [victim]
