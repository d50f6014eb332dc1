r"""Some input matches no rule in a condition.

Severity: warning

flex copies such a character to the output and goes on, so a stray byte vanishes from the token stream.
Under `%option nodefault` it dies with "flex scanner jammed". The other generators' scanners throw, and
ocamllex's do so at the end of the input too, unless a rule takes `eof`.

It is a warning if lexls has an input that stops the scanner although the spec meant to cover everything:
under `nodefault`, or where a catch-all rule has a hole. `.` matches no line end, and in JFlex those are
`\r`, `\f`, `\u000B`, `\u0085`, `\u2028` and `\u2029` as well as `\n`.

A character that only starts longer tokens, as `!` starts `!=`, is unmatched when the rest does not follow.
If it is echoed only as the input's very last character, that is a hint. Conditions with the same gap share
one finding, and a condition that nothing enters gets none.

## Bad

```flex
%option nodefault
%%
[0-9]+  return NUMBER;
.       return OTHER;
```

## Good

```flex
%option nodefault
%%
[0-9]+  return NUMBER;
.|\n    return OTHER;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.fuel import OutOfFuel
from ..automata.charset import SURROGATES
from ..automata.lazy import LazyDfa
from ..edits.rules import layout
from ..scanning.gaps import Gap, gap_of
from ..scanning.jumps import jumps_of
from ..scanning.replay import Ending, Replay
from ..scanning.routes import Evidence, routes_of
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.dialect import Dialect, Unmatched
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.wording import quoted
from .undecided import undecided
from .unused_ignore import is_silenced

_CODE = "unmatched-input"
_MOST_CONDITIONS_TRIED = 4


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    groups: dict[object, dict[str, Gap]] = {}
    for rules in () if spec.is_fragment else analysis.rule_sets():
        # A condition with no rules of its own is unused, or is a state for other code to look at.
        if not rules.is_whole or (not rules.rules and len(spec.conditions) > 1):
            continue
        condition, answer = rules.condition, gap_of(analysis, rules.condition, fuel)
        if isinstance(answer, OutOfFuel):
            yield undecided(spec.condition_span(condition), "whether some input matches no rule")
        elif (gap := answer.value) is None:
            continue
        elif is_silenced(analysis, spec.condition_span(condition), _CODE):
            yield _finding(analysis, {condition: gap}, None)
        elif jumps_of(analysis).may_be_entered(condition):
            is_hole = gap.catch_all is not None and gap.mask and spec.dialect.unmatched is Unmatched.FAIL
            cause = rules.rules[gap.catch_all or 0] if is_hole else gap._replace(catch_all=None)
            # A fix adds a rule to one list of rules, which in some dialects is one condition's.
            groups.setdefault(cause if spec.conditions[condition].body is None else condition, {})[
                condition
            ] = gap
    for key, gaps in groups.items():
        yield _finding(analysis, gaps, key if isinstance(key, Rule) else None)


def _finding(analysis: Analysis, gaps: dict[str, Gap], catch_all: Rule | None) -> Diagnostic:
    spec, dialect = analysis.spec, analysis.spec.dialect
    condition, evidence = _proof(analysis, gaps)
    gap, fails = gaps[condition], spec.unmatched is Unmatched.FAIL
    where = in_condition(spec, condition) + (f" and {len(gaps) - 1} more" if len(gaps) > 1 else "")
    outcome = f"the scanner {dialect.failure_phrase}" if fails else "the default rule echoes it"
    message = f"no rule matches {_described(analysis, gap, where)}: {outcome}"
    if evidence is not None:
        severity = Severity.WARNING
    else:
        severity = Severity.HINT if gap.is_only_last and not fails else Severity.INFO
    places = {name: spec.condition_span(name) for name in gaps}
    related = [Related(span, f"`{name}` has no rule for it") for name, span in places.items()]
    finding = Diagnostic(
        code=_CODE,
        severity=severity,
        span=places[condition],
        message=message,
        example=spec.from_units(evidence.units if evidence else gap.example),
        condition=evidence.condition if evidence else condition,
        related=tuple(entry for entry in related if entry.span != places[condition]),
    )
    if catch_all is None:
        return _with_new_rule(analysis, finding, gaps)
    return finding._replace(
        span=catch_all.pattern.span,
        message=f"{named(catch_all)} is no catch-all, and {message}",
        related=tuple(related) if len(spec.conditions) > 1 else (),
        help=f"`{dialect.any_character}` matches any character",
        fixes=_widened(analysis, catch_all) or _with_new_rule(analysis, finding, gaps).fixes,
    )


def _proof(analysis: Analysis, gaps: dict[str, Gap]) -> tuple[str, Evidence | None]:
    """The condition to speak of, and an input that stops a scanner which was meant never to stop."""
    spec = analysis.spec
    for condition, gap in list(gaps.items())[:_MOST_CONDITIONS_TRIED]:
        if spec.fails_by_request or (spec.unmatched is Unmatched.FAIL and gap.catch_all is not None):
            found = routes_of(analysis).prove(condition, [gap.example], partial(_fails_in, condition))
            if found is not None and found.is_proof:
                return condition, found
    return next(iter(gaps)), None


def _fails_in(condition: str, run: Replay) -> int | None:
    if run.ending is not Ending.UNMATCHED or (run.steps and run.steps[-1].next_condition != condition):
        return None
    return len(run.steps)


def _described(analysis: Analysis, gap: Gap, where: str) -> str:
    spec, alphabet = analysis.spec, analysis.dfa.alphabet
    if not gap.text:
        return f"the end of the input{where}"
    if gap.follower:
        what = f"{quoted(gap.text)} before {quoted(gap.follower)}"
    elif gap.is_only_last:
        what = f"{quoted(gap.text)} as the last character of the input"
    else:
        what = quoted(gap.text) + (" on its own" if gap.mask else "")
    what += (" in mid-line" if gap.lead else "") + where
    if gap.mask == alphabet.well_formed:
        what += ", nor any other one character"
    elif gap.mask & (gap.mask - 1):
        what += f", nor any other of `{spec.cache.call(_written, spec.dialect, analysis.dfa, gap.mask)}`"
    return what + (", nor the end of the input" if gap.has_end else "")


def _with_new_rule(analysis: Analysis, finding: Diagnostic, gaps: dict[str, Gap]) -> Diagnostic:
    dialect, gap = analysis.spec.dialect, next(iter(gaps.values()))
    wanted = [(dialect.any_character, dialect.fallback_action)] if gap.text else []
    wanted += [(dialect.eof_pattern, dialect.eof_action)] if gap.has_end else []
    title = "Add a fallback rule" if gap.text else f"Add an `{dialect.eof_pattern}` rule"
    fix = layout(analysis).addition(title, list(gaps), *wanted[0])
    patterns = " and ".join(f"`{pattern}`" for pattern, _ in wanted)
    return finding._replace(
        help=f"end with {'a rule' if len(wanted) == 1 else 'rules'} for {patterns} to report such input",
        fixes=(fix,) if fix else (),
    )


def _widened(analysis: Analysis, rule: Rule) -> tuple[Fix, ...]:
    """Only if no later rule would lose a character to it."""
    is_last = all(analysis.rule_set(condition).rules[-1] is rule for condition in rule.conditions)
    if not is_last or rule.regex is None or rule.regex.longest != 1:
        return ()
    pattern = analysis.spec.dialect.any_character
    return (Fix(f"Change the pattern to `{pattern}`", (Edit(rule.pattern.span, pattern),)),)


def _written(dialect: Dialect, dfa: LazyDfa, gap: int) -> str:
    # No text holds a surrogate, and whether the gap does depends on earlier versions' patterns.
    chars = dfa.alphabet.chars(gap) - SURROGATES
    if 0xD7FF in chars and 0xE000 in chars:
        chars |= SURROGATES
    return dialect.writer(dfa.alphabet.size).chars(chars, 40)
