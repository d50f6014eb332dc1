"""Hover, in two steps: find what is under the cursor, then describe it with the facts that are ready."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.counts import Counts
from ..spec.model import Directive, Rule, Spec
from ..spec.pattern import PartKind, Pattern, TokenKind
from ..spec.reference import Reference
from ..spec.source import Span
from ..spec.wording import counted, listing, quoted
from .cursor import Cursor
from .expansion import expanded
from .facts import Language, Subject, WinsAndLosses
from .markdown import block, inline
from .symbols import Symbol, SymbolKind, declaration, occurrence_at, occurrences

_NAMED_CLASS = re.compile(r"\[:(\^?)(\w+):\]")
_PROPERTY = re.compile(r"\\p\{(\w+)\}")
_LONGEST_PATTERN = 300
_MOST_RIVALS = 6


class Topic(NamedTuple):
    """`note` explains the word or the operator at `span`. `subject` is what has an automaton there."""

    span: Span
    note: str | None = None
    subject: Subject | None = None


def topic_at(cursor: Cursor) -> Topic | None:
    spec, reference = cursor.spec, cursor.spec.dialect.reference
    occurrence = occurrence_at(cursor)
    if occurrence is not None:
        if declaration(spec, occurrence.symbol) is None:
            return None
        user = cursor.rule() if occurrence.symbol.kind is SymbolKind.DEFINITION else None
        if user is not None and (head := user.pattern.head) and head.kind is PartKind.NAME:
            # The name is the whole pattern, so there is no other place to ask about the rule.
            written = _shortened(spec.definitions[occurrence.symbol.name].pattern.span.text, _LONGEST_PATTERN)
            return Topic(
                occurrence.span,
                f"{_definition_heading(spec, occurrence.symbol)}: {inline(written)}",
                user.index,
            )
        if user is None or cursor.touches(occurrence.span):
            return Topic(occurrence.span, subject=occurrence.symbol)
    if pattern := cursor.pattern():
        topic = _in_pattern(cursor, pattern, reference)
        if rule := cursor.rule():
            return topic._replace(subject=rule.index)
        definition = cursor.definition()
        if definition is not None and spec.definitions.get(definition.name.text) is definition:
            return topic._replace(subject=Symbol(SymbolKind.DEFINITION, definition.name.text))
        return topic if topic.note else None
    if code := cursor.code():
        word = cursor.word()
        meaning = None if cursor.is_in_prose(code) else reference.functions.get(word.text)
        return _explained(word, meaning)
    if directive := cursor.directive():
        return _in_directive(cursor, directive, reference)
    if spec.rules_start.text and cursor.touches(spec.rules_start):
        return Topic(spec.rules_start, subject=Symbol(SymbolKind.CONDITION, spec.initial))
    return None


def describe(
    spec: Spec, topic: Topic, language: Language | None, wins_and_losses: WinsAndLosses | None
) -> str:
    """Markdown. Facts that are None are left out."""
    subject = topic.subject
    if subject is None:
        return topic.note or ""
    if isinstance(subject, int):
        paragraphs = _of_rule(spec, spec.rules[subject], language, wins_and_losses)
    elif subject.kind is SymbolKind.DEFINITION:
        paragraphs = _of_definition(spec, subject, language)
    else:
        paragraphs = _of_condition(spec, subject.name, language)
    return "\n\n".join([*([topic.note, "---"] if topic.note else []), *paragraphs])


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
    names_itself = meaning.startswith(f"`{span.text}(")
    return meaning if names_itself else f"{inline(_shortened(span.text, 40))}: {meaning}"


def _of_rule(
    spec: Spec, rule: Rule, language: Language | None, wins_and_losses: WinsAndLosses | None
) -> Iterator[str]:
    if rule.conditions:
        yield f"**Rule**, active in {_conditions(spec, rule)}"
    else:
        yield f"**Rule**, active in no {spec.dialect.condition_word}"
    if not rule.is_eof:
        yield from _of_pattern(spec, rule.pattern, language)
    if wins_and_losses is None:
        return
    if wins_and_losses.win is not None:
        where = f" in {inline(wins_and_losses.win[0])}" if len(rule.conditions) > 1 else ""
        yield f"**Wins** {inline(quoted(wins_and_losses.win[1]))}{where}"
    elif wins_and_losses.is_live is False:
        yield "**Never wins**"
    if wins_and_losses.rivals:
        lines = [
            f"- {inline(quoted(example))} to {_rule_name(spec.rules[index], rule)}"
            for index, example in list(wins_and_losses.rivals.items())[:_MOST_RIVALS]
        ]
        if len(wins_and_losses.rivals) > _MOST_RIVALS:
            lines.append(
                f"- other strings to {counted(len(wins_and_losses.rivals) - _MOST_RIVALS, 'more rule')}"
            )
        yield "\n".join(["**Loses**", *lines])


def _definition_heading(spec: Spec, symbol: Symbol) -> str:
    uses = sum(not occurrence.declares for occurrence in occurrences(spec, symbol))
    return f"**{spec.dialect.definition_word.capitalize()}** {inline(symbol.name)}, {counted(uses, 'use')}"


def _of_definition(spec: Spec, symbol: Symbol, language: Language | None) -> Iterator[str]:
    yield _definition_heading(spec, symbol)
    yield from _of_pattern(spec, spec.definitions[symbol.name].pattern, language)


def _of_condition(spec: Spec, name: str, language: Language | None) -> Iterator[str]:
    kind = "exclusive" if spec.conditions[name].exclusive else "inclusive"
    rules = sum(not rule.is_eof for rule in spec.rules_in(name))
    yield f"**{spec.dialect.condition_word.capitalize()}** {inline(name)}, {kind}, {counted(rules, 'rule')}"
    yield _states(language)


def _of_pattern(spec: Spec, pattern: Pattern, language: Language | None) -> Iterator[str]:
    written = _shortened(pattern.span.text, _LONGEST_PATTERN)
    if pattern.regex is None:
        yield block(written)
        yield "The pattern has an error, so it has no automaton."
        return
    yield block(f"{written}\n= {expanded(spec, pattern)}" if pattern.uses else written)
    yield _states(language)
    if language is not None and language.samples:
        with_context = ", with its trailing context," if pattern.tail else ""
        yield f"**Matches**{with_context} " + ", ".join(inline(quoted(s, 60)) for s in language.samples)


def _states(language: Language | None) -> str:
    return (
        "The automaton is still being built." if language is None else f"**States** {stages(language.counts)}"
    )


def stages(counts: Counts) -> str:
    """`NFA 10, DFA 4, minimal DFA 2`."""
    names = ("NFA", "DFA", "minimal DFA")
    known = [f"{name} {count:,}" for name, count in zip(names, counts, strict=True) if count is not None]
    return ", ".join(known if len(known) == len(names) else [*known, f"{names[len(known)]} past the budget"])


def _conditions(spec: Spec, rule: Rule) -> str:
    if len(rule.conditions) == len(spec.conditions) > 3:
        return f"all {counted(len(rule.conditions), spec.dialect.condition_word)}"
    return listing([inline(name) for name in rule.conditions], most=12)


def _rule_name(rule: Rule, seen_from: Rule) -> str:
    source = rule.span.source
    file = "" if source is seen_from.span.source else f" of {inline(os.path.basename(source.path))}"
    return f"{inline(_shortened(rule.pattern.span.text, 48))} on line {rule.line}{file}"


def _shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 3] + "..."
