r"""No code in the spec mentions the condition.

Severity: info

Nothing in the file can enter it by name, so its rules run only if a caller or a number puts the scanner
there. Usually a `BEGIN` or `yybegin` was forgotten, or removed without the rules.

## Bad

```flex
%x QUOTE
%%
"'"         start = yylineno;
<QUOTE>"'"  BEGIN(INITIAL);
```

## Good

```flex
%x QUOTE
%%
"'"         { start = yylineno; BEGIN(QUOTE); }
<QUOTE>"'"  BEGIN(INITIAL);
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..spec.diagnostic import Diagnostic, Severity


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, reader = analysis.spec, analysis.spec.action_reader
    if spec.lacks_rules or spec.is_fragment:
        return
    unused = {
        name for name, c in spec.conditions.items() if c.declaration and c.declaration.source is spec.source
    }
    for rule in spec.rules:
        if unused:
            unused -= reader.conditions_named(rule.action.text)
    for name in unused and unused - reader.words_outside_actions:
        yield Diagnostic(
            "unused-condition",
            Severity.INFO,
            spec.condition_span(name),
            f"no code in the spec mentions the {spec.dialect.condition_word} `{name}`",
            help=f"enter it with `{min(spec.dialect.host.begin)}({name})`, or remove it and its rules",
        )
