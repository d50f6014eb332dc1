r"""The scanner's table has no room for some characters, and it reads outside the table on them.

Severity: warning

flex's `%option full` and `fast` make a 7-bit scanner unless `8bit` is given too. On a byte over 127 that
takes the row of another state, and so cuts tokens in the wrong places or crashes. With `%7bit`, `%8bit` or
`%full` in JFlex, and without `%unicode` in JLex, the scanner throws instead. No catch-all rule helps.

It is an info where the spec asks for `7bit` in so many words, or has no rule for "any other character". It
is also one for JLex's default, and for a JFlex spec with macros, which make JFlex 1.7 forget the directive.

## Bad

```flex
%option full
%%
\"[^"]*\"  return STRING;
```

## Good

```flex
%option full 8bit
%%
\"[^"]*\"  return STRING;
```
"""

from collections.abc import Iterable

from ..analysis.analysis import Analysis
from ..dialects.front_end import front_end_of
from ..spec.diagnostic import Diagnostic


def run(analysis: Analysis) -> Iterable[Diagnostic]:
    return front_end_of(analysis.spec).narrow_alphabet(analysis.spec)
