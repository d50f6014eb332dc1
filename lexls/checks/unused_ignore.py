r"""A `lexls: ignore[...]` comment silences nothing.

Severity: info

What it was for has been fixed or has moved, or the code is misspelt. Left in place, it would hide the
next real finding on that line.

## Bad

```flex
%%
[a-z]+  return WORD;  /* lexls: ignore[unreachable-rule] */
```

## Good

```flex
%%
[a-z]+  return WORD;
```
"""

from collections.abc import Collection

from ..analysis.analysis import Analysis
from ..spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ..spec.model import Spec
from ..spec.source import Source, Span
from ..spec.suppression import Suppression, suppressions
from ..spec.wording import excerpt, nearest


def is_silenced(analysis: Analysis, span: Span, code: str) -> bool:
    """Whether a comment silences the code at this place.

    A check that groups findings, or leaves out some that it once gave, asks this of each. It yields a
    silenced one by itself and at its own place, so the comment keeps it out of the group and counts as used.
    """
    return (span.source, span.line, code) in analysis.shared(_silenced_places)


def _silenced_places(analysis: Analysis) -> set[tuple[Source, int, str]]:
    ignores = suppressions(analysis.spec)
    return {(ignore.code.source, line, ignore.code.text) for ignore in ignores for line in ignore.lines}


def apply_suppressions(
    spec: Spec, found: list[Diagnostic], enabled: Collection[str], known: Collection[str]
) -> list[Diagnostic]:
    """Drop what comments silence, and add an `unused-ignore` for each comment that silences nothing."""
    ignores = suppressions(spec)
    if not ignores:
        return found
    by_place: dict[tuple[Source, int, str], list[Suppression]] = {}
    for ignore in ignores:
        for line in ignore.lines:
            by_place.setdefault((ignore.code.source, line, ignore.code.text), []).append(ignore)
    used: set[Suppression] = set()

    def survives(diagnostic: Diagnostic) -> bool:
        silencing = by_place.get((diagnostic.span.source, diagnostic.span.line, diagnostic.code), [])
        used.update(silencing)
        return not silencing

    kept = list(filter(survives, found))
    # Where a rule is broken or a check is off, there is no telling what a comment would silence.
    is_judged = not (spec.lacks_rules or spec.is_fragment or any(rule.is_broken for rule in spec.rules))
    for ignore in ignores:
        name, is_shared = ignore.code.text, ignore.code.source is not spec.source
        idle = (
            is_judged and not is_shared and name in enabled and name != "unused-ignore" and ignore not in used
        )
        if idle or name not in known:
            kept += filter(survives, [_finding(ignore.code, known)])
    return kept


def _finding(code: Span, known: Collection[str]) -> Diagnostic:
    finding = Diagnostic("unused-ignore", Severity.INFO, code, f"there is no `{code.text}` here to ignore")
    if code.text in known:
        return finding._replace(help="remove the comment")
    if code.text.startswith("lexls:"):
        return finding._replace(message="this comment names no code", help="write `lexls: ignore[CODE]`")
    message, guess = f"lexls has no code {excerpt(code.text)}", nearest(code.text, known)
    if guess is None:
        return finding._replace(message=message, help="`lexls explain` lists the codes")
    fix = Fix(f"Change to `{guess}`", (Edit(code, guess),))
    return finding._replace(message=f"{message}; did you mean `{guess}`?", fixes=(fix,))
