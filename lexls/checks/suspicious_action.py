r"""An action does not do what it seems to say.

Severity: warning

- **Code after `return`** or `REJECT` never runs. It is an info unless that code would steer the scanner or
  set the token's value, or the compiler refuses it.
- **A token as a bare statement** lacks its `return`, and so does a call that other rules return. It is an
  info if the name might be a macro from a header.
- **`return BEGIN(X)`** gives the parser a number of flex's own as a token.
- **A start condition's name is returned.** flex defines it as a macro, which hides a token of that name. It
  is an info unless the spec includes a parser's header.
- **`yyless` after `input()`** scans damaged text, since `input()` overwrites what it takes.
- **`return yytext[0]`** is negative for a byte over 127 where `char` is signed, as on x86. bison takes that
  for the end of the input, and may accept a file that it has read only in part. It is an info.

## Bad

```flex
%x NOTE
%%
"(*"        { return OPEN; BEGIN(NOTE); }
<NOTE>"*)"  return BEGIN(INITIAL);
```

## Good

```flex
%x NOTE
%%
"(*"        { BEGIN(NOTE); return OPEN; }
<NOTE>"*)"  BEGIN(INITIAL);
```
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..analysis.analysis import Analysis
from ..analysis.liveness import verdicts
from ..parser_grammars.pairing import is_generated_header
from ..regexes import lazy_regex
from ..scanning.behaviour import behaviour_of
from ..scanning.evaluator.values import VALUE_VARIABLE, Origin, Place, Unknown, is_constant_name
from ..scanning.host_code import linkage_of, search_of
from ..scanning.outcomes import Outcome
from ..scanning.to_parser.surroundings import unseen_imports
from ..scanning.to_parser.texts import certain_steps, rule_taking, winning_text
from ..scanning.to_parser.unreturned import unreturned_tokens
from ..spec.code_search import Body
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Rule
from ..spec.source import Span
from ..spec.trees import (
    Block,
    Call,
    Char,
    Constant,
    Identifier,
    Leave,
    LeaveKind,
    Member,
    Node,
    Op,
    Opaque,
    Operation,
    Target,
    last_name,
    walk,
)
from ..spec.wording import excerpt

DIALECTS = ("flex", "jflex", "jlex")

# Quick tests of an action's text. Only those that pass one are parsed.
_CODE_AFTER_EXIT = lazy_regex(r"(?:return\b(?:';'|[^;])*+|REJECT\s*);[\s;]*+[^\s}]")
# This one reads the text in reverse, so as to start at a `;`, which is quick to find.
_BARE_VALUE = lazy_regex(
    r";[\s)]*+(?!(?:kaerb|eunitnoc|nruter)\b)([\w:.]++|'.\\?')(?=[\s(]*+(?:\Z|[;{})]|/\*)|[\s(]++esle\b)"
)
_RETURNED_CALL = lazy_regex(r"return[\s(]++(?:new\s+)?(?:\w+(?:\.|::))*+(\w+)\s*\(")
_RETURNED_NAME = lazy_regex(r"return[\s(]++(\w+)")
_RETURNS_BYTE = lazy_regex(r"return[\s(]*+(?:(?:int|char)\s*\)\s*)?(yytext\s*\[\s*0\s*\]|\*\s*yytext)")
_MOST_RELATED = 20


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.has_errors:
        return
    yield from _grouped(_unreachable_code(analysis))
    yield from _grouped(_unless_missed_by_grammar(analysis, _dropped_tokens(analysis)))
    if spec.dialect.name == "flex":
        yield from _grouped(_unless_missed_by_grammar(analysis, _returned_conditions(analysis)))
        yield from _grouped(_signed_bytes(analysis))
        yield from _yyless_after_input(analysis)


def _finding(severity: Severity, span: Span, message: str, help: str, fix: Fix | None = None) -> Diagnostic:
    return Diagnostic("suspicious-action", severity, span, message, help=help, fixes=(fix,) if fix else ())


def _grouped(findings: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    """Infos that say the same are one habit, and get one finding."""
    infos: dict[str, list[Diagnostic]] = {}
    for finding in {finding.span: finding for finding in findings}.values():
        if finding.severity is Severity.INFO:
            infos.setdefault(finding.message, []).append(finding)
        else:
            yield finding
    for first, *others in infos.values():
        edits = tuple(edit for each in (first, *others) for fix in each.fixes for edit in fix.edits)
        yield first._replace(
            related=tuple(Related(other.span, "also here") for other in others[:_MOST_RELATED]),
            fixes=tuple(fix._replace(edits=edits) for fix in first.fixes),
        )


def _unless_missed_by_grammar(analysis: Analysis, findings: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    """If the slip costs the grammar a token, `token-never-returned` says so."""
    for finding in findings:
        suspects = [each.suspect for each in analysis.shared(unreturned_tokens) if each.suspect]
        if not any(each.mention and finding.span.touches(*each.mention[:2]) for each in suspects):
            yield finding


def _has_bare_value(action: str, rejects: frozenset[str]) -> bool:
    """`REJECT` looks like one, and is common."""
    return any(value[::-1] not in rejects for value in _BARE_VALUE.findall(action[::-1]))


def _is_return(node: Node) -> bool:
    return isinstance(node, Leave) and node.kind is LeaveKind.RETURN


def _is_empty(node: Node) -> bool:
    return isinstance(node, Block) and not node.items


def _unreachable_code(analysis: Analysis) -> Iterator[Diagnostic]:
    search = search_of(analysis)
    for body in map(search.action, search.own_actions_where(_CODE_AFTER_EXIT.search)):
        for exit, rest in search.about(body, _statements_after_exits):
            if finding := _after_exit(analysis, body, exit, rest):
                yield finding


def _statements_after_exits(body: Body) -> list[tuple[Node, list[Node]]]:
    found = []
    for block in body.compiled_nodes():
        items = [item for item in block.items if not _is_empty(item)] if isinstance(block, Block) else []
        for index, exit in enumerate(items[:-1]):
            if _is_return(exit) or (isinstance(exit, Operation) and exit.op is Op.REJECT):
                found.append((exit, items[index + 1 :]))
                break
    return found


def _after_exit(analysis: Analysis, body: Body, exit: Node, rest: list[Node]) -> Diagnostic | None:
    leaving, dead = body.span(exit), body.span(rest[0])._replace(end=body.span(rest[-1]).end)
    between = body.origin.part(exit.end, rest[0].start)
    is_written_out = leaving.text.startswith(("return", "REJECT")) and dead.start >= leaving.end
    nodes = [node for item in rest for node in walk(item)]
    if not is_written_out or "#" in between.text or any(isinstance(node, Target) for node in nodes):
        return None
    is_refused = not behaviour_of(analysis).program.semantics.has_pointers
    # A `break` or a `return` that only quietens a compiler is common, and so is a macro for one.
    only_leaves = all(isinstance(item, Leave | Opaque | Identifier) for item in rest)
    if only_leaves and not is_refused and not (_is_return(exit) and _is_return(rest[0])):
        return None
    footprint = behaviour_of(analysis).footprints.whole(Block(tuple(rest)))
    matters = not footprint.ops.isdisjoint({Op.BEGIN, Op.PUSH, Op.POP, Op.KEEP_FIRST, Op.UNREAD, Op.MORE})
    matters |= VALUE_VARIABLE in footprint.assigned | footprint.written_through
    word = "return" if _is_return(exit) else "REJECT"
    message = f"this code follows `{word}`, and " + ("javac refuses it" if is_refused else "never runs")
    fix = None
    if between.text.strip() in ("", ";") and not footprint.leaves:
        first, last = _with_semicolon(leaving), _with_semicolon(dead)
        fix = Fix(f"Move it before `{word}`", (Edit(first, last.text), Edit(last, first.text)))
    severity = Severity.WARNING if matters or is_refused else Severity.INFO
    return _finding(severity, dead, message, f"move it before `{word}`, or remove it", fix)


def _with_semicolon(statement: Span) -> Span:
    rest = re.match(r"[ \t]*;", statement.source.text[statement.end : statement.end + 20])
    is_closed = statement.text.endswith((";", "}"))
    return statement._replace(end=statement.end + rest.end()) if rest and not is_closed else statement


def _dropped_tokens(analysis: Analysis) -> Iterator[Diagnostic]:
    search = search_of(analysis)
    for body in map(search.action, search.own_actions_where(_has_bare_value, analysis.spec.api.reject)):
        for statement in search.about(body, _value_statements):
            if severity := _as_bare_token(analysis, body, statement):
                span = body.span(statement)
                message = f"{excerpt(span.text)} stands alone, and does nothing"
                yield _finding(
                    severity, span, message, "put `return` before it", body.adding_return(statement)
                )
    for name, rule in _rare_plain_calls(analysis):
        body = search.action(rule)
        statement = list(body.statements())[-1]
        if not (isinstance(statement, Call) and last_name(statement.function) == name):
            continue
        if statement.arguments and _only_makes_a_value(analysis, rule, statement):
            message = f"other rules return what `{name}` gives, but this one drops it"
            fix = body.adding_return(statement)
            yield _finding(Severity.INFO, body.span(statement), message, "put `return` before it", fix)


def _value_statements(body: Body) -> list[Node]:
    return [node for node in body.statements() if isinstance(node, Constant | Identifier | Member)]


def _as_bare_token(analysis: Analysis, body: Body, statement: Node) -> Severity | None:
    search, grammar, name = search_of(analysis), analysis.grammar, last_name(statement)
    written = body.span(statement).text
    if isinstance(statement, Constant):
        return Severity.WARNING if isinstance(statement.value, Char) and written.startswith("'") else None
    if not written.endswith(name) or not name:
        return None
    declared = search.program.variable(name)
    if (grammar is not None and name in grammar.constants) or (declared and declared.is_constant):
        return Severity.WARNING
    if not is_constant_name(name) or search.defines(name) or name.upper().startswith("YY"):
        return None
    if isinstance(statement, Member) or not unseen_imports(analysis):
        return Severity.WARNING
    # It may be a macro. It is likelier a token if other rules return names that start as it does.
    prefix, separator, _ = name.partition("_")
    returned = _RETURNED_NAME.findall(analysis.spec.source.text)
    is_like_tokens = name in returned or (separator and sum(n.startswith(f"{prefix}_") for n in returned) > 2)
    is_last = body.adding_return(statement) is not None and "return" not in body.origin.text
    return Severity.INFO if is_like_tokens and is_last and len(search.mentions(name)) < 3 else None


def _rare_plain_calls(analysis: Analysis) -> Iterator[tuple[str, Rule]]:
    """Functions that rules return many times, each with a rule that calls it and has no `return`."""
    search = search_of(analysis)
    returning = search.own_actions_where(_RETURNED_CALL.search)
    counts = Counter(name for rule in returning for name in _RETURNED_CALL.findall(rule.code))
    for name, count in counts.items():
        naming = map(search.spec.rules.__getitem__, search.program.rules_naming(name) if count > 1 else ())
        silent = [rule for rule in naming if not rule.shares_action and "return" not in rule.code]
        callers = [rule for rule in silent if re.search(rf"\b{name}\s*\(", rule.code)]
        if 2 * len(callers) <= count:
            yield from ((name, rule) for rule in callers)


def _only_makes_a_value(analysis: Analysis, rule: Rule, call: Call) -> bool:
    """Blanks and comments often go through the same function, for the sake of what it records."""
    behaviour = behaviour_of(analysis)
    footprint = behaviour.footprints.whole(call)
    is_own = bool(behaviour.program.functions(last_name(call.function)))
    if not (is_own or call.constructs or last_name(call.function).startswith("make_")):
        return False
    return not (footprint.steers or footprint.assigned or footprint.written_through) and not any(
        outcome.stores or outcome.changes for outcome in behaviour.outcomes(rule).each
    )


def _returned_conditions(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, search = analysis.spec, search_of(analysis)
    for rule in search.own_actions_where(_RETURNED_NAME.search):
        names = _RETURNED_NAME.findall(rule.code)
        if any(name == "BEGIN" or name in spec.conditions for name in names):
            body = search.action(rule)
            for node in body.compiled_nodes():
                if isinstance(node, Leave) and _is_return(node) and node.value is not None:
                    yield from _returned_condition(analysis, body, node, node.value)


def _returned_condition(analysis: Analysis, body: Body, leave: Leave, value: Node) -> Iterator[Diagnostic]:
    span, grammar = body.span(leave), analysis.grammar
    if re.match(r"return[\s(]+BEGIN[\s)]*(?:;|\Z)", span.text):
        message = "`BEGIN` is a macro of flex, so a token of that name does not compile"
        yield _finding(Severity.WARNING, span, message, "give the token another name")
    elif isinstance(value, Operation) and value.op is Op.BEGIN:
        keyword = re.match(r"return\s+(?=BEGIN)", span.text)
        fix = keyword and Fix("Remove `return`", (Edit(span.part(0, keyword.end()), ""),))
        message = "`BEGIN` gives a number of flex's own, which this returns as a token"
        yield _finding(Severity.WARNING, span, message, "change the condition in a statement of its own", fix)
    elif isinstance(value, Identifier) and value.name in analysis.spec.conditions:
        has_parser = any(map(is_generated_header, linkage_of(analysis).imports())) or grammar is not None
        message = f"`{value.name}` is a start condition, so this returns its number and not a token's"
        severity = Severity.WARNING if has_parser and value.name != analysis.spec.initial else Severity.INFO
        yield _finding(severity, body.span(value), message, "give the start condition another name")


def _signed_bytes(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    if not search_of(analysis).may_hold("yytext"):
        return
    returning = set(spec.program.rules_naming("return"))
    conditions = {name for index in returning for name in spec.rules[index].conditions}
    # This is the first byte of many a letter in UTF-8.
    takers = {
        rule_taking(rules, "\xc3", fuel): rules.condition
        for rules in reversed(analysis.rule_sets())
        if rules.condition in conditions
    }
    for rule, condition in takers.items():
        for outcome in behaviour_of(analysis).outcomes(rule).each if rule and rule.index in returning else ():
            value = outcome.value
            if outcome.place and isinstance(value, Unknown) and value.origin is Origin.CHARACTER:
                span = behaviour_of(analysis).span(rule, outcome.place)
                steps = certain_steps(analysis, "\xc3", condition)
                if steps and isinstance(steps[0].value, int) and steps[0].value < 0:
                    message = (
                        "a byte over 127 is returned as a negative number, which ends the parser's input"
                    )
                    byte = _RETURNS_BYTE.match(span.text)
                    cast = byte and Edit(span.part(byte.start(1), byte.start(1)), "(unsigned char) ")
                    is_plain = byte and "char" not in span.text
                    fix = Fix("Cast to `unsigned char`", (cast,)) if cast and is_plain else None
                    finding = _finding(Severity.INFO, span, message, "cast it to `unsigned char`", fix)
                    yield finding._replace(example=spec.from_units("\xc3\xa9"), condition=condition)


def _yyless_after_input(analysis: Analysis) -> Iterator[Diagnostic]:
    search = search_of(analysis)
    if not (search.may_hold("yyless") and search.may_hold("input")):
        return
    behaviour, live = behaviour_of(analysis), verdicts(analysis)
    readers = set(behaviour.rules_using(Op.READ))
    for rule in behaviour.rules_using(Op.KEEP_FIRST):
        if rule in readers and live.get(rule) and not rule.shares_action:
            outcomes = behaviour.outcomes(rule).each
            places = [_damaging_yyless(outcome) for outcome in outcomes]
            if place := next(filter(None, places), None):
                message = (
                    "`input()` has overwritten what it took, so after `yyless` the text is scanned damaged"
                )
                help = "give the characters back with `unput`, or look ahead with trailing context"
                finding = _finding(Severity.INFO, behaviour.span(rule, place), message, help)
                yield _with_damaged_input(analysis, rule, finding, is_always=all(places))


def _damaging_yyless(outcome: Outcome) -> Place | None:
    """`unput` mends what `input` has done."""
    taken = 0
    for use in outcome.uses(Op.READ, Op.UNREAD, Op.KEEP_FIRST):
        if use.op is Op.KEEP_FIRST and taken > 0:
            return use.place
        taken += (use.op is Op.READ) - (use.op is Op.UNREAD)
    return None


def _with_damaged_input(analysis: Analysis, rule: Rule, finding: Diagnostic, is_always: bool) -> Diagnostic:
    won = winning_text(analysis, rule, analysis.fuel())
    if won is None:
        return finding
    text, condition = won
    for sequel in ("bc", " ;", "(1", "\n;"):
        steps = certain_steps(analysis, text + sequel, condition, rule if is_always else None)
        outcomes = behaviour_of(analysis).outcomes(rule, condition, text).each
        always_reads = all(outcome.uses(Op.READ) for outcome in outcomes)
        if not steps or steps[0].rule is not rule or steps[0].match_end != len(text):
            continue
        if is_always or (always_reads and steps[0].next_start < steps[0].match_end):
            example = analysis.spec.from_units(text + sequel)
            return finding._replace(severity=Severity.WARNING, example=example, condition=condition)
    return finding
