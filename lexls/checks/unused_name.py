r"""No rule uses the definition.

Severity: hint

It may be left over, or a rule may spell out what was meant to come from it. flex does not even read an
unused definition, so a mistake in it stays hidden. Definitions in included files are not reported, since
other specs may use them.

## Bad

```flex
DIGIT  [0-9]
%%
[0-9]+  return NUMBER;
```

## Good

```flex
DIGIT  [0-9]
%%
{DIGIT}+  return NUMBER;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..edits.rules import layout
from ..spec.diagnostic import Diagnostic, Edit, Fix, Severity


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment:
        return
    used = {definition.span for definition in spec.reached_by_rules}
    if len(used) == len(spec.all_definitions):
        return
    mentioned = {use.name for pattern in spec.patterns() for use in pattern.uses}
    # Where names are not bound in order, a definition that another replaces is `duplicate-name`'s business.
    for definition in (
        spec.all_definitions if spec.dialect.binds_names_in_order else spec.definitions.values()
    ):
        name = definition.name.text
        if definition.span not in used and definition.span.source is spec.source:
            lines = None if name in mentioned else layout(analysis).lines_of(definition.span)
            yield Diagnostic(
                "unused-name",
                Severity.HINT,
                definition.name.span,
                f"no rule uses the {spec.dialect.definition_word} `{name}`",
                help="use it, or remove it",
                fixes=() if lines is None else (Fix(f"Remove `{name}`", (Edit(lines, ""),)),),
            )
