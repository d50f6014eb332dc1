r"""The rule runs past its first closing delimiter.

Severity: info

The longest match wins, so `"/*".*"*/"` takes everything from the first opening to the last closing,
with the code between two comments. The example is two complete tokens that the scanner reads as one.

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
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.liveness import live_rules
from ..analysis.matcher import Matcher
from ..automata.budget import Budget
from ..automata.regex import Chars, Regex, factors
from ..automata.search import shortest
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.mentions import named
from ..spec.wording import quoted


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel = analysis.fuel()
    for rule in live_rules(analysis):
        regex = rule.regex
        if regex is None or regex.longest is not None or rule.pattern.tail is not None:
            continue
        closer = analysis.spec.cache.call(_closing_delimiter, regex)
        for rules in map(analysis.rule_set, rule.conditions) if closer else ():
            if example := fuel.prove(_two_as_one, rules.matcher, rules.rank(rule)).value_or(""):
                yield Diagnostic(
                    "overrunning-match",
                    Severity.INFO,
                    rule.pattern.span,
                    f"{named(rule)} runs past the first {quoted(closer)} to the last",
                    analysis.spec.from_units(example),
                    rules.condition,
                    help=f"keep {quoted(closer)} out of the repeated part, or scan it in its own condition",
                )
                break


def _closing_delimiter(regex: Regex) -> str:
    """The final literal text, if the pattern is punctuation, then something endless, then punctuation."""
    items = factors(regex)
    texts = [_punctuation(item) for item in items]
    last_endless = max(index for index, item in enumerate(items) if item.longest is None)
    if not any(texts[:last_endless]) or not texts[-1]:
        return ""
    start = max(index for index, text in enumerate(texts) if not text) + 1
    return "".join(texts[start:])


def _punctuation(item: Regex) -> str:
    if not isinstance(item, Chars) or len(item.charset.ranges) != 1 or len(item.charset) != 1:
        return ""
    character = chr(item.charset.ranges[0][0])
    return character if "!" <= character <= "~" and not character.isalnum() else ""


def _two_as_one(matcher: Matcher, rank: int, budget: Budget) -> str:
    """Two matches with a word between them, if the rule takes the whole."""
    dfa = matcher.dfa
    edges, is_match = partial(dfa.edges, budget=budget), partial(dfa.accepted, budget=budget)
    token = shortest(dfa.alphabet, matcher.rules[rank].pattern, edges, is_match, budget)
    text = f"{token} x {token}"
    accepted = dfa.accepted(dfa.run(matcher.starts[True], text, budget), budget)
    return text if rank in matcher.selectable(accepted, True) else ""
