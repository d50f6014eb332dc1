"""Hover, in two steps: find what is under the cursor, then describe it with the facts that are ready."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..analysis.counts import Counts
from ..parser_grammars.model import Grammar
from ..spec.model import Directive, Rule, Spec
from ..spec.pattern import PartKind, Pattern, TokenKind
from ..spec.reference import Reference
from ..spec.source import Span
from ..spec.wording import counted, listing
from ..spec.writing import shortened
from .code_hover import explain_name
from .cursor import Cursor
from .expansion import expanded
from .facts import Language, Subject, WinsAndLosses
from .markdown import block, inline
from .symbols import (
    Symbol,
    SymbolKind,
    condition_kind,
    declaration,
    definition_named,
    occurrence_at,
    occurrences,
    symbol_of,
)

_NAMED_CLASS = re.compile(r"\[:(\^?)(\w+):\]")
_PROPERTY = re.compile(r"\\p\{(\w+)\}")
_LONGEST_PATTERN = 300
_MOST_RIVALS = 4


class Topic(NamedTuple):
    span: Span
    note: str | None = None
    """It explains the word or the operator at `span`."""
    subject: Subject | None = None
    """What has an automaton there."""
    action: int | None = None
    """The index of a rule whose action is to be summed up."""


def topic_at(cursor: Cursor, grammars: Callable[[], Sequence[Grammar]] = tuple) -> Topic | None:
    """`grammars` is called only in code, since finding them takes time."""
    spec, reference = cursor.spec, cursor.spec.dialect.reference
    occurrence = occurrence_at(cursor)
    if occurrence is not None:
        if declaration(spec, occurrence.symbol) is None:
            return None
        user = cursor.rule() if occurrence.symbol.kind is SymbolKind.DEFINITION else None
        if user is not None and (head := user.pattern.head) and head.kind is PartKind.NAME:
            # The name is the whole pattern, so there is no other place to ask about the rule.
            return Topic(
                occurrence.span, _definition_heading(spec, occurrence.symbol), user.index, user.index
            )
        if user is None or cursor.touches(occurrence.span):
            return Topic(occurrence.span, subject=occurrence.symbol)
    if pattern := cursor.pattern():
        topic = _in_pattern(cursor, pattern, reference)
        if rule := cursor.rule():
            return topic._replace(subject=rule.index, action=rule.index)
        definition = cursor.definition()
        if definition is not None and definition_named(spec, symbol_of(spec, definition)) is definition:
            return topic._replace(subject=symbol_of(spec, definition))
        return topic if topic.note else None
    if code := cursor.code():
        return _in_code(cursor, code, grammars())
    if directive := cursor.directive():
        return _in_directive(cursor, directive, reference)
    if spec.rules_start.text and cursor.touches(spec.rules_start):
        return Topic(spec.rules_start, subject=Symbol(SymbolKind.CONDITION, spec.initial))
    return None


def describe(
    spec: Spec,
    topic: Topic,
    language: Language | None = None,
    wins_and_losses: WinsAndLosses | None = None,
    action: str | None = None,
) -> str:
    """Markdown. Facts that are None are left out, so it may be empty."""
    subject, summary = topic.subject, [f"**Action** {action}"] if action else []
    if subject is None:
        return topic.note or "".join(summary)
    if isinstance(subject, int):
        paragraphs = _of_rule(spec, spec.rules[subject], language, wins_and_losses, summary)
    elif subject.kind is SymbolKind.DEFINITION:
        paragraphs = _of_definition(spec, topic, subject, language)
    else:
        paragraphs = _of_condition(spec, subject.name, language)
    return "\n\n".join([*paragraphs, *(["---", topic.note] if topic.note else [])])


def _in_pattern(cursor: Cursor, pattern: Pattern, reference: Reference) -> Topic:
    token = cursor.token(pattern)
    if token is None or token.kind in (TokenKind.TEXT, TokenKind.STRING):
        return Topic(pattern.span)
    span = pattern.locate(token)
    for found in _NAMED_CLASS.finditer(span.text):
        meaning = reference.named_classes.get(found[2].lower())
        is_named = found.start() > 0 or reference.bare_named_classes
        if meaning and is_named and cursor.touches(named := span.part(*found.span())):
            return Topic(named, _note(named, f"All but these: {meaning}" if found[1] else meaning))
    for found in _PROPERTY.finditer(span.text):
        if found[1] in reference.properties and cursor.touches(named := span.part(*found.span())):
            return Topic(named, _note(named, reference.properties[found[1]]))
    meanings = (meaning for syntax, meaning in reference.operators if re.fullmatch(syntax, span.text))
    return _explained(span, next(meanings, None)) or Topic(pattern.span)


def _in_code(cursor: Cursor, code: Span, grammars: Sequence[Grammar]) -> Topic | None:
    if explained := explain_name(cursor, grammars):
        return Topic(*explained)
    rule, word = cursor.rule(), cursor.word()
    is_name = bool(word.text) and word.text not in cursor.spec.dialect.host.keywords
    if rule is None or is_name or cursor.is_in_prose(code):
        return None
    return Topic(word, action=rule.index) if word.text or not cursor.is_on_blank() else None


def _in_directive(cursor: Cursor, directive: Directive, reference: Reference) -> Topic | None:
    name = directive.name.text.lower()
    for argument in directive.arguments:
        if cursor.touches(argument.span) and (meaning := reference.explain_argument(name, argument.text)):
            return _explained(argument.span, meaning)
    if not cursor.touches(directive.name.span):
        return None
    # A generator may take any word that starts like a directive: `%Start` for `%s`.
    spellings = (name, f"{name}{{", name.rstrip("{"), name.rstrip("s"), name[:2])
    meanings = (reference.directives[known] for known in spellings if known in reference.directives)
    return _explained(directive.name.span, next(meanings, None))


def _explained(span: Span, meaning: str | None) -> Topic | None:
    return Topic(span, _note(span, meaning)) if meaning else None


def _note(span: Span, meaning: str) -> str:
    return f"{inline(shortened(span.text, 40))}: {meaning}"


def _of_rule(
    spec: Spec, rule: Rule, language: Language | None, contest: WinsAndLosses | None, summary: list[str]
) -> Iterator[str]:
    if contest is not None and contest.is_live is False:
        # The finding, which the editor shows in the same box, tells the rest.
        yield "**Never wins**"
    elif contest is not None and contest.wins:
        yield f"**Wins**{_with_context(rule.pattern)} {_examples(contest.wins)}"
        yield from _losses(spec, rule, contest.rivals)
    else:
        yield from _matches(rule.pattern, language)
    yield _where_active(spec, rule, contest and contest.condition)
    if not rule.is_eof:
        yield _states_of(rule.pattern, language)
    if contest is None or contest.is_live is not False:
        yield from summary
    if not rule.is_eof:
        yield from _patterns(spec, _written_out(spec, rule.pattern))


def _losses(spec: Spec, rule: Rule, rivals: dict[int, str]) -> Iterator[str]:
    losses = [
        f"{_examples([example])} to {_rule_name(spec.rules[index], rule, example)}"
        for index, example in list(rivals.items())[:_MOST_RIVALS]
    ]
    if len(rivals) > _MOST_RIVALS:
        losses[-1] = f"other strings to {counted(len(rivals) - _MOST_RIVALS + 1, 'more rule')}"
    if len(losses) == 1:
        yield f"**Loses** {losses[0]}"
    elif losses:
        yield "\n- ".join(["**Loses**", *losses])


def _where_active(spec: Spec, rule: Rule, winning: str | None) -> str:
    word, count = spec.dialect.condition_word, len(rule.conditions)
    if not count:
        return f"**Rule**, active in no {word}"
    if count == len(spec.conditions) > 3:
        names = f"all {counted(count, word)}"
    else:
        names = listing([inline(name) for name in rule.conditions], most=6)
    shown_for = (
        f"; the examples are for {inline(winning)}" if winning not in (None, rule.conditions[0]) else ""
    )
    return f"**Rule**, active in {names}{shown_for}"


def _definition_heading(spec: Spec, symbol: Symbol) -> str:
    uses = sum(not occurrence.declares for occurrence in occurrences(spec, symbol))
    return f"**{spec.dialect.definition_word.capitalize()}** {inline(symbol.name)}, {counted(uses, 'use')}"


def _of_definition(spec: Spec, topic: Topic, symbol: Symbol, language: Language | None) -> Iterator[str]:
    definition = definition_named(spec, symbol)
    assert definition is not None
    pattern = definition.pattern
    yield _definition_heading(spec, symbol)
    is_in_sight = definition.span.touches(topic.span.source, topic.span.start)
    written = [] if is_in_sight else [shortened(pattern.span.text, _LONGEST_PATTERN)]
    yield from _patterns(spec, [*written, *_written_out(spec, pattern)])
    yield from _matches(pattern, language)
    yield _states_of(pattern, language)


def _of_condition(spec: Spec, name: str, language: Language | None) -> Iterator[str]:
    condition = spec.conditions[name]
    rules = counted(sum(not rule.is_eof for rule in spec.rules_in(name)), "rule")
    call = inline(" ".join([name, *(parameter.text for parameter in condition.parameters)]))
    facts = [call, condition_kind(spec, name), rules, "the shortest match wins" if condition.shortest else ""]
    yield f"**{spec.dialect.condition_word.capitalize()}** {', '.join(filter(None, facts))}"
    yield _states(language)


def _written_out(spec: Spec, pattern: Pattern) -> list[str]:
    """The pattern without its names, if it has any."""
    return [expanded(spec, pattern, _LONGEST_PATTERN)] if pattern.uses and pattern.regex else []


def _patterns(spec: Spec, texts: list[str]) -> Iterator[str]:
    return (block(text, spec.dialect.reference.pattern_language) for text in texts)


def _matches(pattern: Pattern, language: Language | None) -> Iterator[str]:
    if language is not None and language.samples:
        yield f"**Matches**{_with_context(pattern)} {_examples(language.samples)}"


def _with_context(pattern: Pattern) -> str:
    return ", with its trailing context," if pattern.tail else ""


def _examples(texts: list[str]) -> str:
    """What stands outside an example's quotes is prose."""
    parts = (text.rpartition('"') for text in texts)
    return ", ".join((inline(quoted + quote) if quote else "") + prose for quoted, quote, prose in parts)


def _states_of(pattern: Pattern, language: Language | None) -> str:
    return _states(language) if pattern.regex else "The pattern has an error, so it has no automaton."


def _states(language: Language | None) -> str:
    return (
        "The automaton is still being built." if language is None else f"**States** {stages(language.counts)}"
    )


def stages(counts: Counts) -> str:
    """`NFA 10, DFA 4, minimal DFA 2`."""
    names = ("NFA", "DFA", "minimal DFA")
    known = [f"{name} {count:,}" for name, count in zip(names, counts, strict=True) if count is not None]
    return ", ".join(known if len(known) == len(names) else [*known, f"{names[len(known)]} past the budget"])


def _rule_name(rule: Rule, seen_from: Rule, example: str) -> str:
    """A pattern that only spells the example is not worth showing again."""
    source = rule.span.source
    file = "" if source is seen_from.span.source else f" of {inline(os.path.basename(source.path))}"
    text = rule.pattern.span.text
    name = "the rule" if example in (text, f'"{text}"') else inline(shortened(text, 48))
    return f"{name} on line {rule.line}{file}"
