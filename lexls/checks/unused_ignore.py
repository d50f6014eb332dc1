r"""A `lexls: ignore[...]` comment silences nothing.

Severity: info

What it was for has been mended or has moved, or the code is misspelt. Left in place, it would hide the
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

from ..spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ..spec.source import Span
from ..spec.wording import excerpt, nearest


def unused_ignore(code: Span, known: Collection[str]) -> Diagnostic:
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
