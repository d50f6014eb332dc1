"""The tokens of the parser's grammar, where a spec's code names them."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..parser_grammars.model import Grammar, Production, Token
from ..spec.source import Span
from ..spec.wording import counted
from ..spec.writing import shortened
from .code_names import access_at
from .cursor import Cursor, code_spans
from .markdown import block, inline

_MOST_PRODUCTIONS = 6
_LONGEST_LINE = 100
_CHARACTER_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "v": "\v", "0": "\0"}


class ParserToken(NamedTuple):
    token: Token
    grammar: Grammar

    @property
    def place(self) -> str:
        span = self.token.declaration
        return f"line {span.line} of {inline(os.path.basename(span.source.path))}"


def tokens_by_constant(grammars: Sequence[Grammar]) -> dict[str, ParserToken]:
    """By the name that an action uses. The first grammar to declare one counts."""
    found: dict[str, ParserToken] = {}
    for grammar in grammars:
        for name, token in grammar.constants.items():
            found.setdefault(name, ParserToken(token, grammar))
    return found


def token_at(cursor: Cursor, grammars: Sequence[Grammar]) -> tuple[Span, ParserToken] | None:
    """A token's name, or a character that an action returns."""
    code, word = cursor.code(), cursor.word()
    if code is None:
        return None
    if character := _returned_character(cursor, code):
        body = character.text[1:-1]
        number = ord(_CHARACTER_ESCAPES.get(body[1], body[1]) if len(body) == 2 else body)
        found = (ParserToken(g.characters[number], g) for g in grammars if number in g.characters)
        return next(((character, token) for token in found), None)
    # A condition may have a token's name.
    is_condition = word.text in cursor.spec.conditions and not access_at(cursor, code).is_member
    if is_condition or cursor.is_in_prose(code):
        return None
    name = word.text.removeprefix(cursor.spec.dialect.reference.token_maker)
    found = (ParserToken(g.constants[name], g) for g in grammars if name in g.constants)
    return next(((word, token) for token in found), None)


def describe_token(found: ParserToken) -> str:
    """Markdown: its declaration, the type of its value, and the productions that use it."""
    token, grammar = found
    alias = f" {inline(token.alias)}" if token.alias else ""
    paragraphs = [f"**Token** {inline(token.name)}{alias}, {found.place}"]
    uses = grammar.uses(token.name)
    line = token.declaration.source.line_span(token.declaration.line)
    if not any(use.span == token.declaration for use in uses):
        paragraphs.append(block(shortened(" ".join(line.text.split()), _LONGEST_LINE)))
    if value := describe_value(found):
        paragraphs.append(f"**Value** {value}")
    productions = list(dict.fromkeys(use.production for use in uses))
    if not productions:
        return "\n\n".join([*paragraphs, "No production uses it."])
    lines = [_written(production) for production in productions[:_MOST_PRODUCTIONS]]
    shown = f", of which these are the first {len(lines)}" if len(lines) < len(productions) else ""
    paragraphs += [f"**Used** in {counted(len(productions), 'production')}{shown}", block("\n".join(lines))]
    return "\n\n".join(paragraphs)


def describe_value(found: ParserToken) -> str:
    """Empty if the token has none."""
    value_type, member = found.grammar.type_of(found.token), found.grammar.member_of(found.token)
    parts = [inline(value_type)] if value_type else []
    return ", ".join(parts + ([f"in the member {inline(member)}"] if member else []))


def token_references(cursor: Cursor, found: ParserToken) -> Iterator[tuple[Span, bool]]:
    """Its places in the spec's code and in the grammar, and whether each is the declaration."""
    spec, (token, grammar) = cursor.spec, found
    spelling = token.constant or token.name
    for code in code_spans(spec):
        for word, at in spec.dialect.host.located_tokens(code.text) if spelling in code.text else ():
            here = (
                token_at(Cursor(spec, code.source, code.start + at), [grammar]) if spelling in word else None
            )
            if here is not None and here[1] == found:
                yield here[0], False
    uses = [use.span for use in grammar.uses(token.name)]
    if token.declaration not in uses:
        yield token.declaration, True
    yield from ((span, False) for span in uses)


def _written(production: Production) -> str:
    symbols = (part.span.text for part in production.parts if part.symbol is not None)
    return shortened(f"{production.left}: {' '.join(symbols)}", _LONGEST_LINE)


def _returned_character(cursor: Cursor, code: Span) -> Span | None:
    line = cursor.source.line_span(cursor.source.line_of(cursor.offset))
    line = line._replace(start=max(line.start, code.start))
    for token, at in cursor.spec.dialect.host.located_tokens(line.text) if "'" in line.text else ():
        span = line.part(at, at + len(token))
        is_character = token[0] == token[-1] == "'" and len(token) == 3 + token.startswith("'\\")
        if is_character and cursor.touches(span) and _follows_return(cursor, span):
            return span
    return None


def _follows_return(cursor: Cursor, span: Span) -> bool:
    return cursor._replace(offset=span.start).line_before().rstrip(" \t(").endswith("return")
