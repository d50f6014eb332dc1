r"""`REJECT` or variable trailing context stops flex growing its buffer, so a long token kills the scanner.

Severity: info

One such rule anywhere changes the whole scanner. A token longer than the buffer, about 16 KB, then ends
the program with "input buffer overflow, can't enlarge buffer because scanner uses REJECT", even if
neither the token nor the spec has anything to do with `REJECT`. Trailing context is variable when both
its sides hold a repeat or a `|`, or when the rule above has the action `|`.

The finding is at the first cause, and points to every rule whose matches have no bound on their length.
A scanner that reads only from strings is not affected.

## Bad

```flex
%%
[a-z]{1,9}/[ ]{0,3}"("  return CALL;
"--".*                  ;
```

## Good

```flex
%%
[a-z]{1,9}/"("  return CALL;
"--".*          ;
```
"""

import re
from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.liveness import live_rules
from ..automata.cycles import pump
from ..regexes import lazy_regex
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.model import Spec
from ..spec.source import Span
from ..spec.wording import counted

DIALECTS = ("flex",)

_DEFAULT_BUFFER = 16_384
_BUFFER_SIZE = lazy_regex(
    r"#[ \t]*define[ \t]+YY_BUF_SIZE[ \t]+\(?([1-9][0-9]{0,4})\)?[ \t]*\r?$", re.MULTILINE
)


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    cause = _first_cause(spec)
    endless = [r for r in live_rules(analysis) if r.regex and r.regex.longest is None] if cause else []
    if cause is None or not endless:
        return
    span, what = cause
    size = _buffer_size(spec)
    limit = (
        "`YY_BUF_SIZE`" if size is None else f"about {size // 1024} KB" if size > 2048 else f"{size} bytes"
    )
    finding = Diagnostic(
        "fixed-buffer",
        Severity.INFO,
        span,
        f"{what} stops the buffer from growing, so a token longer than {limit} kills the scanner; "
        f"{counted(len(endless), 'rule')} can match one",
        related=tuple(Related(rule.pattern.span, "this has no bound on its length") for rule in endless),
        help="do without it, or scan long tokens in pieces",
    )
    # An example in the initial condition needs nothing before it.
    rule = min(endless, key=lambda rule: spec.initial not in rule.conditions)
    parts = analysis.fuel().prove(pump, analysis.dfa, analysis.patterns[rule]).or_none
    if parts is None or size is None:
        yield finding
        return
    before, unit, after = parts
    example = spec.from_units(before + unit * (size // len(unit) + 64) + after)
    condition = min(rule.conditions, key=lambda name: name != spec.initial)
    yield finding._replace(
        example=example, condition=condition, family=(spec.from_units(before), spec.from_units(unit))
    )


def _first_cause(spec: Spec) -> tuple[Span, str] | None:
    for rule in spec.rules:
        if rule.variable_split:
            return rule.pattern.span, "this variable trailing context"
        if spec.may_reject(rule) and not rule.shares_action:
            return rule.pattern.span, "the `REJECT` in this rule"
    option = spec.options.get("reject")
    return (option.span, "this option") if option is not None and option.is_on else None


def _buffer_size(spec: Spec) -> int | None:
    if not spec.program.defines_macro("YY_BUF_SIZE"):
        return _DEFAULT_BUFFER
    written = _BUFFER_SIZE.search(spec.source.text)
    return int(written[1]) if written else None
