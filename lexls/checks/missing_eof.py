r"""The input can end inside a string or a comment, and no rule notices.

Severity: hint

It is about a condition that takes free text until a delimiter closes it. With no `<<EOF>>` rule of its
own, the scanner simply stops there. An unprefixed `<<EOF>>` that does not look at the condition is no help.

It is info if something is lost: the token that the closing rule would return, or the work that a rule for
the line end would do. If the text is only skipped, it is a hint. Conditions that are alike share one finding.

## Bad

```flex
%x NOTE
%%
"(*"        BEGIN(NOTE);
<NOTE>"*)"  BEGIN(INITIAL);
<NOTE>.|\n  ;
```

## Good

```flex
%x NOTE
%%
"(*"           BEGIN(NOTE);
<NOTE>"*)"     BEGIN(INITIAL);
<NOTE>.|\n     ;
<NOTE><<EOF>>  { complain("unclosed note"); yyterminate(); }
```
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import partial

from ..analysis.analysis import Analysis
from ..edits.rules import layout
from ..regexes import lazy_regex
from ..scanning.enclosures import Enclosure, enclosures
from ..scanning.evaluator.deciding import Exit
from ..scanning.jumps import jumps_of
from ..scanning.outcomes import Outcome
from ..scanning.replay import Ending, Replay
from ..scanning.routes import routes_of
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Rule
from ..spec.trees import Op
from ..spec.wording import listing
from .unused_ignore import is_silenced

DIALECTS = ("flex", "jflex")

_CODE = "missing-eof"
_LINE_WORDS = lazy_regex(r"line|col|loc|pos|(?<![a-z])(?:nl|eol|cr|lf)(?![a-z])", re.I)


class _Loss(Enum):
    """What comes of an input that ends inside a condition."""

    REPORT = auto()
    """Only that nobody is told."""
    TOKEN = auto()
    LINE = auto()
    """The work that the end of the line would have done."""


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment:
        return
    silenced = {name for name in spec.conditions if is_silenced(analysis, spec.condition_span(name), _CODE)}
    groups: dict[_Loss, list[str]] = {}
    for enclosure in enclosures(analysis):
        loss = _loss(analysis, enclosure)
        if loss is not None and not _is_noticed(analysis, enclosure):
            if enclosure.condition in silenced:
                yield _finding(analysis, loss, [enclosure.condition])
            else:
                groups.setdefault(loss, []).append(enclosure.condition)
    for name in silenced:  # The comment says that the author has thought of it, whatever lexls makes of it.
        if spec.conditions[name].exclusive and spec.rules_in(name) and spec.eof_rule(name) is None:
            yield _finding(analysis, _Loss.REPORT, [name])
    for loss, names in groups.items():
        yield _finding(analysis, loss, names)


def _loss(analysis: Analysis, enclosure: Enclosure) -> _Loss | None:
    behaviour, condition = jumps_of(analysis).behaviour, enclosure.condition

    def outcomes(rules: list[Rule]) -> list[Outcome]:
        return [outcome for rule in rules for outcome in behaviour.outcomes(rule, condition).each]

    is_exclusive = analysis.spec.conditions[condition].exclusive
    marks = [closer.rule for closer in enclosure.closers if not closer.is_line_end]
    if any(outcome.exit is Exit.RETURNS for outcome in outcomes(enclosure.body)):
        return None  # The parser gets the inside as tokens, and will miss the closing one.
    if marks and any(outcome.exit is Exit.RETURNS for outcome in outcomes(marks)):
        return _Loss.TOKEN
    if marks:
        return _Loss.REPORT if is_exclusive else None
    does_work = any(map(_does_work, outcomes([closer.rule for closer in enclosure.closers])))
    return _Loss.LINE if is_exclusive and does_work else None


def _does_work(outcome: Outcome) -> bool:
    """More than to count the line end, or to pass it on."""
    words = [call.name for call in outcome.calls if not call.is_standard]
    words += [store.name for store in outcome.stores if store.step is None]
    if outcome.exit is Exit.RETURNS and isinstance(outcome.token_name, str) and outcome.token_name[0] != "'":
        words.append(outcome.token_name)
    return any(not _LINE_WORDS.search(word) for word in words)


def _is_noticed(analysis: Analysis, enclosure: Enclosure) -> bool:
    """Whether any code can tell that the input ended in this condition, or takes every end for an error."""
    spec, jumps, condition = analysis.spec, jumps_of(analysis), enclosure.condition
    behaviour, rule = jumps.behaviour, spec.eof_rule(condition)
    if rule is not None and any(not prefix.is_wildcard for prefix in rule.prefixes()):
        return True
    at_end = behaviour.outcomes(rule) if rule else behaviour.outcomes_at_end
    readers = [
        behaviour.footprints.whole(function.body) for function in behaviour.functions_using(Op.CONDITION)
    ]
    if any(condition in footprint.read or spec.initial in footprint.read for footprint in readers):
        return True
    if at_end is None:
        return False
    if not at_end.is_complete or not at_end.footprint.ops.isdisjoint({Op.CONDITION, Op.STACK_DEPTH, Op.TOP}):
        return True
    if all(outcome.exit in (Exit.THROWS, Exit.FATAL) for outcome in at_end.each):
        return True
    closing = (behaviour.outcomes(closer.rule).footprint for closer in enclosure.closers)
    return any(not at_end.footprint.read.isdisjoint(footprint.assigned) for footprint in closing)


def _finding(analysis: Analysis, loss: _Loss, names: list[str]) -> Diagnostic:
    spec, eof = analysis.spec, analysis.spec.dialect.eof_pattern
    shared = spec.eof_rule(names[0])
    subject = listing([f"`{name}`" for name in names], most=3) + (" has" if len(names) == 1 else " have")
    own = " of its own" if len(names) == 1 else " of their own"
    results = {
        _Loss.REPORT: "the input may end there unnoticed",
        _Loss.TOKEN: "if the input ends there, the unfinished token is dropped without a word",
        _Loss.LINE: "on a last line with no line end, the action for the line end never runs",
    }
    related = [Related(spec.condition_span(name), f"`{name}` has none either") for name in names[1:]]
    if shared is not None:
        related.append(Related(shared.pattern.span, "this rule runs, and does not look at the condition"))
    evidence = routes_of(analysis).prove(names[0], ["a"], partial(_ends_in, names[0]))
    fix = None if loss is _Loss.LINE else _fix(analysis, names, shared)
    return Diagnostic(
        code=_CODE,
        severity=Severity.HINT if loss is _Loss.REPORT else Severity.INFO,
        span=spec.condition_span(names[0]),
        message=f"{subject} no `{eof}` rule{own if shared else ''}, so {results[loss]}",
        example=spec.from_units(evidence.units if evidence else "a"),
        condition=evidence.condition if evidence else names[0],
        related=tuple(related),
        help="add one that does the same"
        if loss is _Loss.LINE
        else "add one that reports what was left open",
        fixes=(fix,) if fix else (),
    )


def _ends_in(condition: str, run: Replay) -> int | None:
    is_there = run.ending is Ending.END and run.steps and run.steps[-1].condition == condition
    return len(run.steps) if is_there else None


def _fix(analysis: Analysis, names: list[str], shared: Rule | None) -> Fix | None:
    dialect = analysis.spec.dialect
    title = f"Add an `{dialect.eof_pattern}` rule"
    if shared is None:
        return layout(analysis).addition(title, names, dialect.eof_pattern, dialect.eof_action)
    # Below the rule for all conditions, it would come too late.
    lines, is_in_chain = (
        layout(analysis).lines_of(shared.span),
        analysis.spec.rules[shared.index - 1].shares_action,
    )
    if lines is None or shared.scope is not None or is_in_chain:
        return None
    rule = dialect.write_rule(names, dialect.eof_pattern, dialect.eof_action)
    return Fix(title, (Edit(lines.part(0, 0), rule + lines.source.newline),))
