r"""A token's value points into the scanner's buffer, which the next match changes.

Severity: info

`yytext` is no copy. Once the scanner is called again, the text runs on into the next token, and later it is
overwritten or moved. It is a warning if the grammar reads the value after the parser has surely asked for
another token, or frees it. Otherwise the rules share one info, since a parser may use the text at once.

A value whose type copies the text, such as `std::string`, is not reported. Nor is a pointer that is stored
together with its length.

## Bad

```flex
%%
[a-z]+  { yylval.text = yytext; return NAME; }
```

## Good

```flex
%%
[a-z]+  { yylval.text = strdup(yytext); return NAME; }
```
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.liveness import verdicts
from ..parser_grammars.values import Read
from ..regexes import lazy_regex
from ..scanning.behaviour import behaviour_of
from ..scanning.evaluator.deciding import Exit
from ..scanning.evaluator.values import TEXT_VARIABLE
from ..scanning.host_code import search_of
from ..scanning.outcomes import Outcome, Store, is_matched_text
from ..scanning.to_parser.examples import examples_of
from ..scanning.to_parser.returns import Returns, returns_of
from ..scanning.to_parser.wrong_values import first_reads, is_value_store, member_type
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Rule, Spec
from ..spec.source import Span

DIALECTS = ("flex",)

_ASSIGNS_TEXT = lazy_regex(r"(?<![=!<>+-])=\s*(?:\([\w\s*]*\)\s*)?(&?\s*yytext\b[^;,()]*)[;,)]")
_MAY_HOLD_STRINGS = lazy_regex(r"std::|\bstring\b(?!\.h)|<iostream>|\bnamespace\b|\.h(?:pp|h|xx)\b")
_HELP = "keep a copy, such as `strdup(yytext)`"
_MOST_APART = 3
_MOST_RELATED = 20


class _Kept(NamedTuple):
    rule: Rule
    assignment: Span
    harmful_reads: list[Read]


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    found = list({kept.assignment: kept for kept in reversed(list(_kept_texts(analysis)))}.values())[::-1]
    harmful = [kept for kept in found if kept.harmful_reads]
    for group in [harmful] if len(harmful) > _MOST_APART else [[kept] for kept in harmful]:
        yield _warning(analysis, group)
    if others := [kept for kept in found if not kept.harmful_reads]:
        message = "the token's value points into the scanner's buffer, and is good only until the next token"
        yield _finding(others, Severity.INFO, message)


def _kept_texts(analysis: Analysis) -> Iterator[_Kept]:
    spec = analysis.spec
    # In reverse, the search starts at fixed letters, and is many times quicker.
    backwards = spec.source.text[::-1] if search_of(analysis).may_hold("lval") else ""
    variables = {name[::-1] for name in re.findall(r"lavl(?<!\wlavl)\w*", backwards)}
    if not variables:
        return
    behaviour, live = behaviour_of(analysis), verdicts(analysis)
    with_text = set(behaviour.rules_naming("yytext"))
    for rule in behaviour.rules_naming(*variables):
        for outcome in behaviour.outcomes(rule).each if rule in with_text and live.get(rule) else ():
            last_stores = {store.name: store for store in outcome.stores if is_value_store(store)}
            is_slice = any("len" in name or "size" in name for name in last_stores)
            for store in last_stores.values() if outcome.exit is Exit.RETURNS and not is_slice else ():
                if store.place and is_matched_text(store.value) and _is_pointer(analysis, store):
                    reads = _harmful_reads(returns_of(analysis), rule, outcome, store)
                    yield _Kept(rule=rule, assignment=behaviour.span(rule, store.place), harmful_reads=reads)


def _declared_type(analysis: Analysis, store: Store) -> str | None:
    grammar, member = analysis.grammar, store.name.partition(".")[2]
    if grammar is None:
        return None
    return member_type(grammar, member) if member else grammar.value_type


def _is_pointer(analysis: Analysis, store: Store) -> bool:
    declared = _declared_type(analysis, store)
    if store.is_part or declared is not None:
        return not store.is_part and "*" in (declared or "")
    return not _may_be_cpp(analysis.spec) and not (analysis.grammar and _has_cpp_values(analysis))


def _may_be_cpp(spec: Spec) -> bool:
    has_suffix = spec.source.path.endswith((".ll", ".lpp", ".lxx", ".l++"))
    return has_suffix or any(_MAY_HOLD_STRINGS.search(block.text) for block in spec.code)


def _has_cpp_values(analysis: Analysis) -> bool:
    grammar = analysis.grammar
    assert grammar is not None
    return grammar.language != "c" or any(_MAY_HOLD_STRINGS.search(block.text) for block in grammar.code)


def _harmful_reads(returns: Returns | None, rule: Rule, outcome: Outcome, store: Store) -> list[Read]:
    if returns is None or _declared_type(returns.analysis, store) is None or returns.has_filter:
        return []
    token = returns.token_of(outcome.token)
    footprint = returns.behaviour.outcomes(rule).footprint
    # A zero that the action writes ends the text for as long as the buffer stays where it is.
    is_cut = TEXT_VARIABLE in footprint.assigned | footprint.written_through
    if token is None or not all(call.is_standard for call in outcome.calls):
        return []
    reads = returns.spec.cache.call(first_reads, returns.derivations, token.name)
    declared = _declared_type(returns.analysis, store)
    return [
        read
        for read in reads
        if (read.frees or (read.is_late and not is_cut))
        and (read.member is None or member_type(returns.grammar, read.member) == declared)
    ]


def _warning(analysis: Analysis, group: list[_Kept]) -> Diagnostic:
    rule, reads = group[0].rule, group[0].harmful_reads
    example = examples_of(analysis).running(rule, (read.route for read in reads))
    harm = "reads it after the next token has changed that" if reads[0].is_late else "frees it"
    message = f"the token's value points into the scanner's buffer, and the grammar {harm}"
    finding = _finding(group, Severity.WARNING if example else Severity.INFO, message)
    return finding._replace(
        example=example and example.text,
        condition=example and example.condition,
        related=(Related(reads[0].span, "the grammar uses it here"), *finding.related),
    )


def _finding(group: list[_Kept], severity: Severity, message: str) -> Diagnostic:
    edits = [edit for kept in group for edit in _copying(kept.assignment)]
    return Diagnostic(
        code="yytext-kept",
        severity=severity,
        span=group[0].assignment,
        message=message,
        related=tuple(Related(kept.assignment, "also here") for kept in group[1:_MOST_RELATED]),
        help=_HELP,
        fixes=(Fix("Copy the text with `strdup`", tuple(edits)),) if edits else (),
    )


def _copying(assignment: Span) -> Iterator[Edit]:
    source, start, end = assignment
    if found := _ASSIGNS_TEXT.search(source.text, start, end + 8):
        text = found[1].rstrip()
        yield Edit(Span(source, found.start(1), found.start(1) + len(text)), f"strdup({text})")
