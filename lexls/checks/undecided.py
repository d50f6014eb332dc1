r"""A check ran out of budget, so lexls does not know.

Severity: info

lexls neither guesses nor stays silent. This nearly always comes with a `state-explosion`: fix that
first. Otherwise raise `max-states`.

It is also reported once, at the start of the rules, if a spec has thousands of long actions. lexls then
follows only some of them, and findings about the others are missing.

## Bad

```flex
%%
[01]*1[01]{30}   return FAR;
[01]*11[01]{29}  return FARTHER;
```

## Good

```flex
%%
[01]{31,}  return yytext[yyleng - 31] == '1' ? FAR : NEAR;
```
"""

from ..spec.diagnostic import Diagnostic, Severity
from ..spec.model import Rule, Spec
from ..spec.source import Span


def undecided(place: Rule | Span, question: str) -> Diagnostic:
    return Diagnostic(
        "undecided",
        Severity.INFO,
        place.pattern.span if isinstance(place, Rule) else place,
        f"the state budget ran out before lexls could decide {question}",
        help="simplify the patterns that multiply states, or raise `max-states`",
    )


def too_much_code(spec: Spec) -> Diagnostic:
    return Diagnostic(
        "undecided",
        Severity.INFO,
        spec.rules_start,
        "this spec has too many long actions for lexls to follow them all, so some findings may be missing",
        help="the findings that are shown still hold",
    )
