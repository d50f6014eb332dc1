r"""An exclusive condition has no `<<EOF>>` rule.

Severity: hint

If the input ends inside a comment or a string, the scanner simply stops, and the mistake passes
unnoticed. A condition in which the input may well end needs no such rule.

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

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..edits.rules import layout
from ..spec.diagnostic import Diagnostic, Severity


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment:
        return
    for name, condition in spec.conditions.items():
        if condition.exclusive and spec.rules_in(name) and spec.eof_rule(name) is None:
            eof, action = spec.dialect.eof_pattern, spec.dialect.eof_action
            fix = layout(analysis).addition(f"Add an `{eof}` rule", name, eof, action)
            yield Diagnostic(
                "missing-eof",
                Severity.HINT,
                spec.condition_span(name),
                f"`{name}` has no `{eof}` rule, so the input may end in it unnoticed",
                help="add one that reports what was left open",
                fixes=tuple(filter(None, [fix])),
            )
