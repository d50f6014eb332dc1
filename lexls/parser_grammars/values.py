"""Where a grammar's actions read a token's value, and whether the scanner has moved on by then."""

from collections.abc import Iterator
from typing import NamedTuple

from ..regexes import lazy_regex
from ..spec.source import Span
from .bison_lexemes import CHARACTER, COMMENT, STRING
from .derivations import Derivations
from .model import ERROR_TOKEN, Grammar, Production, Use

_TEXT = rf"{COMMENT}|{STRING}|{CHARACTER}"
_DOLLAR = lazy_regex(
    rf"{_TEXT}|\$(?:<(?P<tag>[^\n$]*?)>)?(?:(?P<name>\d+|[A-Za-z_]\w*)|\[(?P<long>[\w.-]+)\])"
)
_JAVA_NAME = lazy_regex(rf"{_TEXT}|(?<![\w$.])(?P<name>[\w$]+)")
_RESULT_IS = lazy_regex(r"(?:\A|[;{}])\s*(?:\$(?:<[^\n$]*>)?\$|RESULT)\s*=\s*\Z")
_DISCARDED = lazy_regex(r"(?:\(\s*void\s*\)|\bsizeof|\w*(?:UNUSED|_USE|YYUSE)\w*|(?<!&)&)[\s(]*\Z")
_ASSIGNED = lazy_regex(r"(?:\s*\.\s*\w+)*\s*=(?!=)")
_FREED = lazy_regex(r"(?:\bfree\s*\(|\bdelete\b(?:\s*\[\s*\])?)\s*(?:\([\w\s]*\*\s*\)\s*)?\Z")
_ENDS_STATEMENT = lazy_regex(r"\s*(?:[;}]|\Z)")
_CONTEXT = 60
_LONGEST_ROUTE = 60


class Read(NamedTuple):
    span: Span
    """The `$1`, or the label, in an action."""
    member: str | None
    """The member of the union that the token's value is taken from, if the grammar has members."""
    is_late: bool
    """The parser has surely asked for another token by then."""
    frees: bool
    route: tuple[Use, ...]
    """The places that the value passes, from the token's own to that in the production that reads it."""


class _Reference(NamedTuple):
    span: Span
    action: int
    """The position of the action that holds it."""
    tag: str | None


def value_reads(derivations: Derivations, token: str) -> Iterator[Read]:
    """The nearest come first. A plain `$$ = $1` is no read: the value is followed to where it goes."""
    grammar = derivations.grammar
    own_member = grammar.member_of(grammar.tokens[token])
    holders: list[tuple[str, str | None, bool, tuple[Use, ...]]] = [(token, own_member, False, ())]
    seen = {(token, own_member, False)}
    for symbol, member, was_late, route in holders:
        for use in derivations.useful_uses(symbol):
            production = use.production
            passed_on = []
            if grammar.format == "bison" and use.position == 0 and production.parts[-1].symbol is not None:
                passed_on.append((member, len(production.parts)))
            for span, action, tag in _references(grammar, use):
                text = span.source.text
                before = text[max(production.parts[action].span.start, span.start - _CONTEXT) : span.start]
                taken = tag if tag and symbol == token and not grammar.tags_are_types else member
                if _ASSIGNED.match(text, span.end):
                    break
                if _RESULT_IS.search(before) and _ENDS_STATEMENT.match(
                    text, span.end, production.parts[action].span.end
                ):
                    if action == len(production.parts) - 1:
                        passed_on.append((taken, action))
                elif not _DISCARDED.search(before):
                    is_late = was_late or _has_moved_on(derivations, use, action)
                    frees = _FREED.search(before) is not None
                    yield Read(span=span, member=taken, is_late=is_late, frees=frees, route=(*route, use))
            for taken, action in passed_on:
                holder = (production.left, taken, was_late or _has_moved_on(derivations, use, action))
                if holder not in seen and len(route) < _LONGEST_ROUTE:
                    seen.add(holder)
                    holders.append((*holder, (*route, use)))


def _references(grammar: Grammar, use: Use) -> Iterator[_Reference]:
    parts = use.production.parts
    part = parts[use.position]
    if grammar.format == "cup":
        names, pattern = {part.label}, _JAVA_NAME
    else:
        names, pattern = {str(use.position + 1), part.label or part.span.text}, _DOLLAR
    for action in range(use.position + 1, len(parts)):
        code = parts[action].span
        if parts[action].symbol is None and names != {None}:
            for found in pattern.finditer(code.source.text, code.start, code.end):
                if found.lastgroup and found[found.lastgroup] in names:
                    yield _Reference(Span(code.source, *found.span()), action, found.groupdict().get("tag"))


def _has_moved_on(derivations: Derivations, use: Use, action: int) -> bool:
    """Whether a token after `use` has surely been scanned when the action at that position runs."""
    production = use.production
    between = [part.symbol for part in production.parts[use.position + 1 : action] if part.symbol]
    if any(symbol not in derivations.nullable and symbol != ERROR_TOKEN for symbol in between):
        return True
    return any(_forks(production, other, action) for other in derivations.useful[production.left])


def _forks(production: Production, other: Production, action: int) -> bool:
    """Whether `other` goes on where `production` acts, so that the parser must look ahead to choose."""
    before = [part.symbol for part in production.parts[:action]]
    others = [part.symbol for part in other.parts[: action + 1]]
    return None not in before and len(others) > action and others[:-1] == before and others[-1] is not None
