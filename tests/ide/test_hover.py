import pytest

from lexls.analysis.analysis import Analysis
from lexls.ide import facts
from lexls.ide.action_summary import action_summary
from lexls.ide.hover import describe, topic_at
from lexls.ide.markdown import to_plain
from tests.support.editing import FLEX, JFLEX, MLLEX, OCAMLLEX, cursor_in, marked_in

ACTIVE = "**Rule**, active in `INITIAL`\n\n"


def hover(marked, dialect="flex", **options):
    cursor = cursor_in(marked, dialect)
    topic, analysis = topic_at(cursor), Analysis(cursor.spec, **options)
    if topic is None:
        return None
    language = None if topic.subject is None else facts.language(analysis, topic.subject)
    wins_and_losses = (
        facts.wins_and_losses(analysis, topic.subject) if isinstance(topic.subject, int) else None
    )
    action = None if topic.action is None else action_summary(analysis, topic.action)
    return describe(cursor.spec, topic, language, wins_and_losses, action)


def test_a_rule_shows_the_textbook_counts_and_samples():
    shown = hover("%%\n▏a(b|c)* ;\n")
    assert (
        shown
        == '**Wins** `"a"`, `"abc"`\n\n'
        + ACTIVE
        + "**States** NFA 10, DFA 4, minimal DFA 2\n\n**Action** returns no token"
    )


def test_a_rule_shows_what_it_wins_and_who_takes_the_rest():
    wins, losses, _, states, _ = hover("%%\nif ;\ni[m-n] ;\n▏i[a-z] ;\n").split("\n\n")
    assert wins.startswith('**Wins** `"ia"`') and states.startswith("**States**")
    assert losses == '**Loses**\n- `"if"` to the rule on line 2\n- `"im"` to `i[m-n]` on line 3'


def test_what_a_rule_loses_is_not_among_its_wins():
    assert hover("%%\nb ;\n▏a|b|c ;\n").startswith('**Wins** `"a"`, `"c"`\n\n**Loses** `"b"` to')


def test_a_dead_rule_says_so_once():
    assert (
        hover("%%\n[a-z]+ ;\n▏else ;\n")
        == f"**Never wins**\n\n{ACTIVE}**States** NFA 8, DFA 5, minimal DFA 5"
    )


def test_a_rule_lists_its_conditions():
    assert "active in `INITIAL` and `S`" in hover("%s S\n%x X\n%%\n▏a ;\n")


@pytest.mark.parametrize(
    ("marked", "expansion"),
    [
        ("D [0-9]\nN {D}+|x\n%%\n▏a{N}{D} ;\n", "a([0-9]+|x)[0-9]"),
        ('D a|b\n%%\n▏"{D}"{D} ;\n', '"{D}"(a|b)'),
        ("%option lex-compat\nD a|b\n%%\n▏x{D}y ;\n", "xa|by"),
    ],
)
def test_the_expansion_means_what_the_pattern_does(marked, expansion):
    assert f"```lex-pattern\n{expansion}\n```" in hover(marked)


def test_a_huge_expansion_is_cut_short():
    chain = "".join(f"D{n + 1} {{D{n}}}{{D{n}}}\n" for n in range(12))
    shown = hover(f"D0 a\n{chain}%%\n{{▏D12}} ;\n")
    assert "...\n```" in shown
    assert len(shown) < 2_000


def test_a_count_past_the_budget_says_so():
    assert "DFA past the budget" in hover("%%\n▏[01]*1[01]{12} ;\n", max_states=500)


@pytest.mark.parametrize(
    ("piece", "expected"),
    [
        ("{▏ID}", "**Definition** `ID`, 1 use"),
        ("▏{ID}", "**Definition** `ID`"),
        ("▏DIGIT  [", "**Definition** `DIGIT`, 2 uses"),
        ("%x ▏STR", "**Start condition** `STR`, exclusive, 2 rules"),
        ("BEGIN(▏STR", "**Start condition** `STR`"),
        ("▏%%", "**Start condition** `INITIAL`, inclusive, 4 rules"),
        ("▏%option", "Sets options"),
        ("▏%x", "exclusive start conditions"),
        ("no▏yywrap", "no `yywrap` function"),
        ("{DIGIT}▏+", "One or more"),
        ('▏[^"]', "not listed"),
        ("<<▏EOF", "The end of the input"),
        ("yy▏terminate", "ends the scan"),
    ],
)
def test_flex(piece, expected):
    assert expected in hover(marked_in(FLEX, piece))


@pytest.mark.parametrize(
    ("piece", "expected"),
    [
        ("{▏Id}", "**Macro** `Id`"),
        ("%xstate ▏STR", "**Lexical state** `STR`, exclusive"),
        ("▏%unicode", "all of Unicode"),
        ("▏yybegin", "next token in that lexical state"),
        ("\\p{▏L}", "Letters."),
        ("[:▏letter", "Letters of any script"),
        ('▏~"*/"', "Up to"),
    ],
)
def test_jflex(piece, expected):
    assert expected in hover(marked_in(JFLEX, piece), "jflex")


@pytest.mark.parametrize("piece", ["/* ▏STR follows", "/* ▏Pieces", "▏enum"])
def test_nothing_to_say(piece):
    assert hover(marked_in(FLEX, piece)) is None


def test_a_negated_option_is_explained_by_its_opposite():
    assert "The opposite of `yylineno`" in hover("%option ▏NOyylineno\n%%\n")


def test_a_named_class_needs_two_pairs_of_brackets_in_flex():
    assert "ASCII letters" in hover("%%\n[[:▏alpha:]] ;\n")
    assert "ASCII letters" not in hover("%%\n[:▏alpha:] ;\n")


def test_the_spec_cannot_break_out_of_its_code_spans():
    shown = hover('A "```**x**"\n%%\n▏{A} ;\n')
    assert '````lex-pattern\n"```**x**"\n````' in shown
    assert 'Wins "```**x**"\n' in to_plain(shown) and "lex-pattern" not in to_plain(shown)


def test_a_rule_that_is_one_name_shows_the_definition_and_the_rule():
    shown = hover("ID [a-z]+\n%%\n[a-z]+ ;\n{I▏D} ;\n")
    assert "`ID`" in shown and "Never wins" in shown
    assert "Never wins" in hover("A a\n%%\n[a-z]+ ;\n▏{A}{A} ;\n")


@pytest.mark.parametrize(
    ("piece", "expected"),
    [
        ("| digit▏+ as", "`digit`"),
        ("| digit+ ▏as", "```ocamllex-pattern\n(['0'-'9'] | '_')+ as n\n```"),
        ("let ▏digit = ['0'", "**Definition** `digit`, 1 use"),
        ("and ▏comment", "**Entry point** `comment depth`, 3 rules"),
        ("{ ▏comment 0", "**Entry point** `comment depth`"),
        ("| ▏eof", "**Wins** the end of the input"),
        ("▏parse", "The longest match wins"),
        ("▏as n", "Binds a name"),
    ],
)
def test_ocamllex(piece, expected):
    assert expected in hover(marked_in(OCAMLLEX, piece), "ocamllex")


@pytest.mark.parametrize(
    ("piece", "expected"),
    [
        ("{▏digit}+", "```mllex-pattern\n[0-9]\n```"),
        ("YYBEGIN ▏COMMENT", "**Start state** `COMMENT`, 2 rules"),
        ("▏%s", "declares start states"),
        ("▏continue", "scans on"),
    ],
)
def test_mllex(piece, expected):
    assert expected in hover(marked_in(MLLEX, piece), "mllex")
