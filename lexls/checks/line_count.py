r"""A rule counts the line ends in its text wrongly, so later messages name the wrong line.

Severity: warning

The counter is `yylineno`, `Lexing.new_line`'s, or a variable that is stepped by one for a line end and
whose name suggests lines. lexls reports a rule that takes a line end and does not count it, that counts one
for several, or that counts what is counted anyway. Under `%option yylineno`, flex's default rule counts none.

It is a warning if lexls has an input on which the count surely goes wrong. It is info if code in another file
may do the counting. Rules that hold a line end in only some of their texts, as a string may, share one info.
Nothing is said of actions that report an error, or that move the input in ways that leave doubt.

## Bad

```flex
%%
"#".*\n  ;
\n       line++;
```

## Good

```flex
%%
"#".*    ;
\n       line++;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..scanning.evaluator.values import LINE_VARIABLE
from ..scanning.jumps import jumps_of
from ..scanning.line_counting import LineCounter, LineCounting, Miscount
from ..scanning.line_steps import steps_in
from ..scanning.replay import Replay
from ..scanning.routes import Evidence, has_fired, routes_of
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.dialect import Unmatched
from ..spec.mentions import in_condition, named
from ..spec.trees import Op
from ..spec.wording import counted, quoted

_CODE = "line-count"
_MOST_APART = 3


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    if analysis.spec.is_fragment or analysis.spec.lacks_rules:
        return
    counting = analysis.shared(LineCounting)
    if jumps_of(analysis).behaviour.script.semantics.counts_lines:
        built_in = LineCounter(name=LINE_VARIABLE, rule=None, statement=None)
        yield from _findings(analysis, counting, built_in)
        yield from _default_rule(analysis, counting, built_in)
    if counting.own_counter is not None:
        yield from _findings(analysis, counting, counting.own_counter)
        yield from _default_rule(analysis, counting, counting.own_counter)


def _findings(analysis: Analysis, counting: LineCounting, counter: LineCounter) -> Iterator[Diagnostic]:
    sometimes: list[Miscount] = []
    alike: dict[tuple[int, Severity], list[Diagnostic]] = {}
    for miscount in counting.miscounts(counter):
        if not miscount.is_always:
            sometimes += [miscount] * miscount.in_every_outcome
            continue
        shows = partial(_goes_wrong, analysis, counter, miscount)
        evidence = routes_of(analysis).prove(miscount.condition, [miscount.text], shows, miscount.rule)
        if evidence is not None and (evidence.is_proof or miscount.in_every_outcome):
            finding = _finding(analysis, counter, miscount, evidence)
            alike.setdefault((miscount.step, finding.severity), []).append(finding)
    for first, *rest in alike.values():
        if len(rest) < _MOST_APART:
            yield from (first, *rest)
        else:  # So many are one habit.
            also = (Related(other.span, "this rule counts wrongly too") for other in rest)
            yield first._replace(related=(*also, *first.related))
    if sometimes:
        finding = _finding(analysis, counter, sometimes[0], None)
        others = (
            Related(other.rule.pattern.span, f"nor does this rule, in {_shown(analysis, other.text)}")
            for other in sometimes[1:]
        )
        yield finding._replace(related=(*others, *finding.related))


def _goes_wrong(analysis: Analysis, counter: LineCounter, miscount: Miscount, run: Replay) -> int | None:
    """The rule takes the text, and from there to the end of the input the count is off."""
    behaviour, rule = jumps_of(analysis).behaviour, miscount.rule
    end = max((step.match_end for step in run.steps), default=0)
    first = next(
        (
            at
            for at, step in enumerate(run.steps)
            if step.rule is rule and step.start == end - len(miscount.text)
        ),
        None,
    )
    if first is None:
        return None
    total = 0
    for step in run.steps[first:]:
        offset = step.start - run.steps[first].start
        if step.start >= end:
            break
        if step.rule is None:
            continue
        text = miscount.text[offset : offset + step.match_end - step.start]
        outcomes = behaviour.outcomes(step.rule, step.condition, text).each
        same = [o for o in outcomes if o.exit is step.exit and o.token_name in (step.token_name, None)]
        steps = {steps_in(counter.name, outcome) for outcome in same}
        if len(steps) != 1 or (only := steps.pop()) is None:
            return None
        total += only
    return len(run.steps) if total != (0 if counter.rule is None else miscount.text.count("\n")) else None


def _finding(
    analysis: Analysis, counter: LineCounter, miscount: Miscount, evidence: Evidence | None
) -> Diagnostic:
    spec, rule, name = analysis.spec, miscount.rule, _name(analysis, counter)
    text, where = _shown(analysis, miscount.text), in_condition(spec, miscount.condition)
    if counter.rule is None:
        message = f"the scanner steps {name} by itself, so this action counts the line end in {text} twice"
        help = "remove the action's own step"
    elif miscount.step == 0:
        verb = "takes" if miscount.is_always else "can take"
        message = f"{named(rule)} {verb} a line end{where}, as in {text}, and does not count it in {name}"
        help = "count it here too, or leave line ends to the rule that does"
    elif miscount.line_ends == 0:
        message = f"{named(rule)} steps {name}{where}, and so does the rule that takes the line end in {text}"
        help = "remove the step, since the rule that takes the line end counts it"
    else:
        line_ends = counted(miscount.line_ends, "line end")
        message = f"{named(rule)} steps {name} by {miscount.step}{where}, but {text} has {line_ends}"
        help = "take one line end at a time, or count those in the text"
    is_sure = evidence is not None and evidence.is_proof and not miscount.may_count_elsewhere
    return Diagnostic(
        code=_CODE,
        severity=Severity.WARNING if is_sure else Severity.INFO,
        span=rule.pattern.span,
        message=message,
        example=spec.from_units(evidence.units if evidence else miscount.text),
        condition=evidence.condition if evidence else miscount.condition,
        related=_reference(counter) if counter.rule is not rule else (),
        help=help,
        fixes=_with_step(analysis, counter, miscount),
    )


def _default_rule(analysis: Analysis, counting: LineCounting, counter: LineCounter) -> Iterator[Diagnostic]:
    """One finding for all conditions in which no rule takes a line end."""
    spec, jumps = analysis.spec, jumps_of(analysis)
    if spec.unmatched is not Unmatched.ECHO or (jumps.behaviour.script.hooks.before_action and counter.rule):
        return
    bare = [
        name
        for name, taker in counting.takers.items()
        if taker is None
        and (rules := analysis.rule_set(name)).is_whole
        and (rules.rules or len(spec.conditions) == 1)
        and jumps.may_be_entered(name)
    ]
    proofs = (routes_of(analysis).prove(name, ["\n"], has_fired(None, name)) for name in bare[:4])
    found = [(name, evidence) for name, evidence in zip(bare, proofs, strict=False) if evidence is not None]
    # In other conditions a line end may be an error, and `unmatched-input` tells of it.
    for condition, evidence in found[:1]:
        is_sure = evidence.is_proof and condition == spec.initial
        others = [
            Related(spec.condition_span(name), f"nor does any in `{name}`")
            for name in bare
            if name != condition
        ]
        yield Diagnostic(
            code=_CODE,
            severity=Severity.WARNING if is_sure else Severity.INFO,
            span=spec.condition_span(condition),
            message=f"no rule takes a line end{in_condition(spec, condition)}, "
            f"and the default rule does not count it in {_name(analysis, counter)}",
            example=spec.from_units(evidence.units),
            condition=evidence.condition,
            related=(*others, *_reference(counter)),
            help="add a rule for `\\n`",
        )


def _reference(counter: LineCounter) -> tuple[Related, ...]:
    return () if counter.statement is None else (Related(counter.statement, "a line end is counted here"),)


def _with_step(analysis: Analysis, counter: LineCounter, miscount: Miscount) -> tuple[Fix, ...]:
    """Copies the step of the rule for a line end, if every text of this rule has just one."""
    rule, statement, rules = miscount.rule, counter.statement, analysis.spec.rules
    is_shared = rule.shares_action or (rule.index and rules[rule.index - 1].shares_action)
    if (
        statement is None
        or counter.rule is None
        or miscount.step
        or not miscount.has_one_line_end
        or is_shared
    ):
        return ()
    if not miscount.in_every_outcome or not counter.rule.action.touches(statement.source, statement.start):
        return ()
    action, step = rule.action, statement.text.rstrip(";") + ";"
    if not action.text.strip():
        edit = Edit(action, f" {step}")
    elif action.text == ";":
        edit = Edit(action, step)
    elif action.text[0] in "{(":
        edit = Edit(action.part(1, 1), f" {step}" + ("" if action.text[1].isspace() else " "))
    elif action.text.startswith("%"):
        return ()
    else:
        edit = Edit(action.part(0, 0), f"{step} ")
    return (Fix(f"Add `{step}`", (edit,)),)


def _name(analysis: Analysis, counter: LineCounter) -> str:
    if counter.name != LINE_VARIABLE:
        return f"`{counter.name.rpartition('.')[2].partition('@')[0]}`"
    spelling = next(iter(jumps_of(analysis).behaviour.program.variables(Op.LINE)), None)
    return f"`{spelling}`" if spelling else "the line number"


def _shown(analysis: Analysis, text: str) -> str:
    return quoted(analysis.spec.from_units(text), 40)
