r"""A match runs past the delimiter that should end it.

Severity: info

The longest match wins, so a string or a comment ends at the last place where it can. The finding's example
shows text that is swallowed. lexls looks for these:

- `"/*".*"*/"` takes everything from the first opening to the last closing.
- `\"(\\.|[^"])*\"` runs past the quote in `\\"`, because `[^"]` can take the first backslash alone.
- `"/*"([^*]|\*[^/])*"*/"` runs past `**/`, because the first star takes the second with it.
- In a condition, a rule such as `.*` or `"*"+` takes the closing delimiter before the rule for that can.
- `"/**"` takes the start of the empty comment `/**/`, and opens a comment that this does not close.

## Bad

```flex
%%
"<".*">"  return TAG;
```

## Good

```flex
%%
"<"[^>\n]*">"  return TAG;
```
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.delimiters import Delimiters, delimited_rules, is_punctuation
from ..analysis.fuel import Fuel
from ..analysis.liveness import live_rules
from ..analysis.matcher import Matcher
from ..analysis.texts import pieces
from ..automata.budget import Budget
from ..scanning.enclosures import Closer, Enclosure, enclosures
from ..scanning.jumps import jumps_of
from ..scanning.routes import routes_of
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.wording import quoted
from .unused_ignore import is_silenced

_CODE = "overrunning-match"


class _Trial(NamedTuple):
    token: str
    """A whole string or comment, after which the match should end."""
    ending: str
    """The part of it to name."""
    advice: str


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel, reported = analysis.fuel(), set[Rule]()
    for rule in filter(delimited_rules(analysis).__contains__, live_rules(analysis)):
        if rule.pattern.tail is None:
            for finding in _in_one_rule(analysis, rule, fuel):
                reported.add(rule)
                yield finding
                break
    for enclosure in enclosures(analysis):
        for closer in enclosure.closers:
            for rule, finding in (
                *_outrun(analysis, enclosure, closer, fuel),
                *_left_open(analysis, enclosure, closer, fuel),
            ):
                if rule not in reported:
                    reported.add(rule)
                    yield finding


def _in_one_rule(analysis: Analysis, rule: Rule, fuel: Fuel) -> Iterator[Diagnostic]:
    for pair in delimited_rules(analysis)[rule]:
        if not pair.is_marked or not is_punctuation(pair.closer[-1]) or _is_two_delimiters(pair.closer):
            continue
        for rules in map(analysis.rule_set, rule.conditions):
            found = fuel.prove(_overrun, rules.matcher, rules.rank(rule), pair).or_none
            if found is not None and (
                rule not in jumps_of(analysis).giving_back or is_silenced(analysis, rule.pattern.span, _CODE)
            ):
                trial, example = found
                is_plain = trial.ending == pair.closer
                yield Diagnostic(
                    code=_CODE,
                    severity=Severity.INFO,
                    span=rule.pattern.span,
                    message=f"{named(rule)} runs past "
                    + (
                        f"the first {quoted(pair.closer)} to the last"
                        if is_plain
                        else f"the {quoted(pair.closer)} in `{trial.ending}`"
                    ),
                    example=analysis.spec.from_units(example),
                    condition=rules.condition,
                    help=trial.advice,
                )


def _is_two_delimiters(closer: str) -> bool:
    """As in a pattern for a comment and then a string."""
    return closer.endswith(('""', "''")) and len(set(closer)) > 1


def _overrun(matcher: Matcher, rank: int, pair: Delimiters, budget: Budget) -> tuple[_Trial, str] | None:
    """Two tokens with a word between them, if the rule takes more than the first."""
    open_ended = f"{pair.opener}a{pair.closer} x"
    length, ranks = matcher.longest_match(open_ended, True, budget)
    if rank in ranks and length == len(open_ended):
        return None  # It takes whatever follows the closer, and is meant to.
    for trial in _trials(pair):
        text = f"{trial.token} x {pair.opener}b{pair.closer}"
        length, ranks = matcher.longest_match(text, True, budget)
        if rank in ranks and length > len(trial.token) + len(" x "):
            return trial, text
    return None


def _trials(pair: Delimiters) -> Iterator[_Trial]:
    opener, closer = pair.opener, pair.closer
    advice = f"keep {quoted(closer)} out of the repeated part, or scan it in its own condition"
    yield _Trial(f"{opener}a{closer}", closer, advice)
    if len(closer) == 1:
        advice = "keep the backslash out of the class for ordinary characters, and let it escape itself"
        yield _Trial(f"{opener}\\\\{closer}", f"\\\\{closer}", advice)
    elif len(set(closer)) > 1 and is_punctuation(closer):
        advice = f"let a run of {quoted(closer[0])} stand before the rest of {quoted(closer)}"
        yield _Trial(f"{opener}a{closer[0]}{closer}", closer[0] + closer, advice)
        if opener[-1] == closer[0] and len(opener) > len(closer):
            empty = opener + closer[1:]
            yield _Trial(empty, empty, f"rule out {quoted(closer[1])} straight after {quoted(opener)}")


def _outrun(
    analysis: Analysis, enclosure: Enclosure, closer: Closer, fuel: Fuel
) -> Iterator[tuple[Rule, Diagnostic]]:
    """A rule that stays in the condition takes some of the closing delimiter."""
    spec, jumps, condition = analysis.spec, jumps_of(analysis), enclosure.condition
    rules, mark = analysis.rule_set(condition), closer.text
    leads = [""] if closer.rule.pattern.at_line_start else ["a", "a "]
    if not closer.rule.pattern.at_line_start and not closer.is_line_end and len(set(mark)) > 1:
        leads.append("a" + mark[0])
    # A rule for every condition was not written to close this one.
    is_general = len(closer.rule.conditions) > max(2, len(spec.conditions) // 2)
    if closer.rule.pattern.tail is not None or is_general:
        return
    for lead, sequel in ((lead, sequel) for sequel in ("", " b") for lead in leads):
        text = lead + mark + sequel
        cut = fuel.prove(pieces, rules.matcher, text).value_or([])
        taken = [piece for piece in cut if piece.start < len(lead + mark)]
        fired = [rules.rules[piece.rank] for piece in taken if piece.rank is not None]
        thief = next((piece for piece in taken if piece.end > len(lead)), None)
        if (
            closer.rule in fired
            or thief is None
            or thief.rank is None
            or text[thief.start : thief.end] in mark
        ):
            continue
        rule = rules.rules[thief.rank]
        is_meant = mark in (routes_of(analysis).token(condition, rule) or "")
        if not is_meant and all(jumps.stays(each, condition) for each in fired):
            yield (
                rule,
                Diagnostic(
                    code=_CODE,
                    severity=Severity.INFO,
                    span=rule.pattern.span,
                    message=f"{named(rule)} takes {quoted(text[thief.start : thief.end])}"
                    f"{in_condition(spec, condition)}, and so runs past the closing {quoted(mark)}",
                    example=spec.from_units(text),
                    condition=condition,
                    related=(
                        Related(closer.rule.pattern.span, "this rule loses, since its match is shorter"),
                    ),
                    help=f"keep {quoted(mark[0])} out of this rule, or let the closing rule take as much",
                ),
            )
            return


def _left_open(
    analysis: Analysis, enclosure: Enclosure, closer: Closer, fuel: Fuel
) -> Iterator[tuple[Rule, Diagnostic]]:
    """A longer opening delimiter takes the first character of the closing one."""
    spec, jumps, routes = analysis.spec, jumps_of(analysis), routes_of(analysis)
    mark = closer.text
    if len(set(mark)) < 2 or closer.is_line_end:
        return
    for rule in jumps.naming[enclosure.condition]:
        outer = next((name for name in rule.conditions if name != enclosure.condition), None)
        opener = routes.token(outer, rule) if outer and rule.regex and rule.pattern.tail is None else None
        if not outer or not opener or not is_punctuation(opener) or not opener.endswith(mark[0] * 2):
            continue
        rules, empty = analysis.rule_set(outer), opener + mark[1:]
        plain = fuel.prove(pieces, rules.matcher, f"{opener[:-1]} a {mark}").value_or([])
        cut = fuel.prove(pieces, rules.matcher, empty).value_or([])
        if not plain or plain[0].end < len(opener) - 1 or cut[:1] != [(rules.rank(rule), 0, len(opener))]:
            continue
        steps = [step for step in routes.run(f"{empty} b", outer).steps if step.start < len(empty)]
        if steps and all(step.next_condition == enclosure.condition and not step.assumed for step in steps):
            yield (
                rule,
                Diagnostic(
                    code=_CODE,
                    severity=Severity.INFO,
                    span=rule.pattern.span,
                    message=f"{named(rule)} takes the start of {quoted(empty)}, so the scanner stays in "
                    f"`{enclosure.condition}` and runs on to the next {quoted(mark)}",
                    example=spec.from_units(f"{empty} b"),
                    condition=outer,
                    help=f"add a rule for {quoted(empty)}",
                ),
            )
