r"""No code in the spec mentions the condition.

Severity: info

Nothing in the file can enter it by name, so its rules run only if a caller or a number puts the scanner
there. Usually a `BEGIN` or `yybegin` was forgotten or misspelt, or removed without the rules.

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

import re
from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..scanning.host_code import search_of
from ..scanning.jumps import jumps_of
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.source import Span
from ..spec.wording import nearest

_MOST_GUESSES = 20


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment or not spec.api.begin:
        return
    own = [
        name for name, c in spec.conditions.items() if c.declaration and c.declaration.source is spec.source
    ]
    unused = [name for name in own if not jumps_of(analysis).may_be_entered(name)]
    for name in unused:
        finding = Diagnostic(
            "unused-condition",
            Severity.INFO,
            spec.condition_span(name),
            f"no code in the spec mentions the {spec.dialect.condition_word} `{name}`",
            help=f"enter it with `{min(spec.api.begin)}({name})`, or remove it and its rules",
        )
        strays = analysis.shared(_stray_targets)
        slip = nearest(name, strays) if len(unused) <= _MOST_GUESSES else None
        if slip is not None:
            finding = finding._replace(
                related=(Related(strays[slip], f"`{slip}` is not declared"),),
                help=f"if `{slip}` on line {strays[slip].line} was meant for it, correct that",
                fixes=(Fix(f"Change `{slip}` to `{name}`", (Edit(strays[slip], name),)),),
            )
        yield finding


def _stray_targets(analysis: Analysis) -> dict[str, Span]:
    """Names that an action changes to, and that the spec declares neither as conditions nor in its code."""
    spec = analysis.spec
    search, calls, strays = search_of(analysis), spec.api.begin | spec.api.push, {}
    targets = spec.cache.each(_targets, spec.action_texts, calls)
    for rule in reversed(spec.rules):
        for name, start in targets[rule.index]:
            if name not in spec.conditions:
                strays[name] = rule.action.part(start, start + len(name))
    return {name: span for name, span in strays.items() if not any(search.each_mention(name, spec.code))}


def _targets(action: str, calls: frozenset[str]) -> list[tuple[str, int]]:
    pattern = r"{}[ \t(]+([A-Za-z_]\w*)[ \t]*[,);]"
    found = (each for call in calls if call in action for each in re.finditer(pattern.format(call), action))
    return [(each[1], each.start(1)) for each in found]
