import pytest

from lexls.automata import BudgetExceeded
from lexls.scanning.evaluator.tokens import TokenScan
from lexls.scanning.scanner import explain, lazy_machine, tokenize
from tests.support import analysis_of

HELPERS = """\
%{
#define ENTER(name) do { trace("(", #name); \\
                         BEGIN(name); } while (0)
#define LEAVE ENTER(X)
#define LOOP if (x) { BEGIN(X); LOOP; }
#ifdef ANY
#define TWICE BEGIN(X)
#else
#define TWICE
#endif
static void leave(void) { BEGIN(X); }
%}
%x X
%%
"""


def scanned(spec, text, dialect="flex"):
    tokens = tokenize(analysis_of(spec, dialect), text)
    return [(token.text, token.rule and token.rule.line) for token in tokens]


def test_backing_up_leaves_error_tokens():
    tokens = scanned("%%\n[01]*(00|11) ;\n", "01000111010")
    assert tokens == [("01000111", 2), ("0", None), ("1", None), ("0", None)]


def test_positions_count_characters_though_flex_reads_bytes():
    tokens = tokenize(analysis_of("%%\n[a-zé]+ ;\n\\r?\\n ;\n"), "éa€b\r\n😀c")
    assert [(token.text, token.line, token.column, token.start, token.end) for token in tokens] == [
        ("éa", 1, 1, 0, 2),
        ("€", 1, 3, 2, 3),
        ("b", 1, 4, 3, 4),
        ("\r\n", 1, 5, 4, 6),
        ("😀", 2, 1, 6, 7),
        ("c", 2, 2, 7, 8),
    ]


def test_a_token_that_splits_a_character_says_so():
    first, second, third = tokenize(analysis_of("%%\n. ;\n"), "éa")
    assert [(token.text, token.column) for token in (first, second, third)] == [
        ("\xc3", 1),
        ("\xa9", 1),
        ("a", 2),
    ]
    assert "inside a character" in first.notes[0]
    assert third.notes == ()


@pytest.mark.parametrize(
    ("action", "note"),
    [
        ("if (x) BEGIN(X);", "assumed `x` on line 15 to be false"),
        ("BEGIN(saved);", "the argument of `BEGIN` is not known"),
        ("if (x) ENTER(X);", "assumed `x` on line 15 to be false"),
        ("TWICE;", "assumed `defined(ANY)` on line 15 to be false"),
        ("LOOP;", "assumed `x` on line 15 to be false"),
        ("yy_pop_state();", "the stack is empty"),
    ],
)
def test_doubt_is_noted_with_what_was_assumed(action, note):
    first, second = tokenize(analysis_of(f"{HELPERS}a {action}\nb ;\n"), "ab")
    assert first.assumed
    assert any(note in text for text in first.notes)
    assert (second.condition, second.notes) == ("INITIAL", ())


@pytest.mark.parametrize("action", ["ENTER(X);", "{ f(1, 2); LEAVE; return A; }", "leave();"])
def test_a_macro_or_function_of_the_spec_is_followed(action):
    first, second = tokenize(analysis_of(f"{HELPERS}a {action}\n"), "ab")
    assert (first.notes, second.condition) == ((), "X")


def test_a_plain_action_has_a_name_and_no_notes():
    [token] = tokenize(analysis_of('%%\na { printf("a"); count(); return ID; }\n'), "a")
    assert (token.name, token.notes) == ("ID", ())


def test_an_action_may_end_the_scan():
    assert scanned("%%\na yyterminate();\nb ;\n", "bab") == [("b", 3), ("a", 2)]


def test_an_endless_empty_match_is_shown_once():
    tokens = list(tokenize(analysis_of("%%\n%%\na* { }\n", "jflex"), "ba"))
    assert [(token.text, bool(token.rule)) for token in tokens] == [("", True), ("b", False), ("a", True)]
    assert "for ever" in tokens[1].notes[0]


def test_empty_matches_that_unwind_the_stack_are_no_loop():
    spec = '%x X\n%%\n<*>a yy_push_state(X);\n<X>""/b yy_pop_state();\nb ;\n'
    assert scanned(spec, "aab") == [("a", 3), ("a", 3), ("", 4), ("", 4), ("b", 5)]


def test_losers_come_with_reasons():
    analysis = analysis_of('%%\n^if ;\nif ;\n[a-z]+ ;\ni ;\nx ;\n" " ;\n')
    losers = list(explain(analysis, " if"))[1].losers
    assert [(rule.line, reason) for rule, reason in losers] == [
        (2, "matches only at the start of a line"),
        (4, "matches the same text, but comes later"),
        (5, 'matches only "i"'),
    ]


@pytest.mark.parametrize(
    ("dialect", "rules"),
    [
        ("flex", "a*b ;\na ;\n"),
        ("flex", "(aa)*b ;\n(aaa)*c ;\n"),
        ("flex", "a/a* ;\n"),
        ("flex", "(a|a+b)/a* ;\n"),
        ("jflex", "(a|a+b)/a* { }\n"),
        ("jflex", "a+b?/a*c|a+ { }\n"),
    ],
)
def test_work_is_linear_where_the_real_scanner_is_quadratic(dialect, rules):
    machine, code = lazy_machine(analysis_of("%%\n" * (1 if dialect == "flex" else 2) + rules, dialect))

    def characters_read(size):
        lengths = []

        def run(text, state, at, stop):
            lengths.append(stop - at)
            return machine.run(text, state, at, stop)

        tokens = TokenScan(machine._replace(run=run), code, "a" * size).tokens(is_plain_at_first=True)
        assert "".join(token.text for token in tokens) == "a" * size
        return sum(lengths)

    assert characters_read(4_000) < 4.5 * characters_read(1_000)


def test_an_explosive_spec_runs_within_the_budget():
    spec, text = "%%\n[01]*1[01]{40} ;\n", format(3**200, "b")
    assert scanned(spec, "1" + "0" * 41) == [("1" + "0" * 40, 2), ("0", None)]
    with pytest.raises(BudgetExceeded):
        list(tokenize(analysis_of(spec, max_states=100), text))
