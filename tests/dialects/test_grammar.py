"""The saved tables and the loop that runs them, against lark's own parser."""

import shutil
from pathlib import Path
from random import Random

import lark
import pytest

from lexls.dialects import grammar
from lexls.dialects.parse_tables import saved_form
from lexls.dialects.table_format import grammar_folder, tables_path

GRAMMARS = sorted(Path(grammar_folder()).glob("*.lark"))


class ReadyTokens(lark.lexer.Lexer):
    def __init__(self, configuration):
        pass

    def lex(self, tokens):
        return iter(tokens)


class Trees:
    def __getattr__(self, rule):
        return lambda children: lark.Tree(rule, children)


def random_tokens(random, parser, terminals):
    """Mostly tokens that can go on, so that many of the lists are sentences."""
    state, tokens = parser.parse_interactive([]), []
    for index in range(random.randrange(1, 14)):
        fitting = sorted(state.accepts() - {"$END"})
        if not fitting or random.random() < 0.05:
            return [*tokens, lark.Token(random.choice(terminals), str(index))]
        is_closing = "_END" in fitting and random.random() < 0.3
        tokens.append(lark.Token("_END" if is_closing else random.choice(fitting), str(index)))
        state.feed_token(tokens[-1])
        if "$END" in state.accepts() and (is_closing or random.random() < 0.2):
            break
    return tokens


@pytest.mark.parametrize("path", GRAMMARS, ids=lambda path: path.name)
def test_the_saved_tables_are_those_of_the_grammar(path):
    saved = Path(tables_path(str(path))).read_text()
    assert saved == saved_form(path.read_text()), "run `python -m lexls.dialects.parse_tables`"


@pytest.mark.parametrize("path", GRAMMARS, ids=lambda path: path.name)
def test_trees_and_errors_are_those_of_lark(path):
    text, random, parsed, refused = path.read_text(), Random(1), 0, 0
    theirs, ours = lark.Lark(text, parser="lalr", lexer=ReadyTokens), grammar.Parser(path.name, Trees())
    terminals = text.partition("%declare")[2].split()
    for _ in range(200):
        tokens = random_tokens(random, theirs, terminals)
        try:
            expected = theirs.parse(tokens)
        except lark.UnexpectedToken as unexpected:
            with pytest.raises(grammar.UnexpectedToken) as failure:
                ours.parse(tokens)
            is_at_end = unexpected.token.type == "$END"
            assert failure.value.index == (len(tokens) if is_at_end else int(unexpected.token))
            refused += 1
        else:
            assert ours.parse(tokens) == expected
            parsed += 1
    assert min(parsed, refused) > 20


def test_a_changed_grammar_counts_before_its_tables_are_saved(tmp_path, monkeypatch):
    shutil.copytree(grammar_folder(), tmp_path, dirs_exist_ok=True)
    (tmp_path / "flex.lark").write_text("start: BAR BAR\n%declare BAR\n")
    monkeypatch.setattr(grammar, "grammar_folder", lambda: str(tmp_path))
    tokens = [lark.Token("BAR", "1"), lark.Token("BAR", "2")]
    assert grammar.Parser("flex.lark", Trees()).parse(tokens) == lark.Tree("start", tokens)
