r"""The generator accepts this text, but reads it as something other than it seems.

Severity: info

It is a warning where the scanner then does not compile, or surely matches the wrong text.

| Written | Read as |
|---|---|
| `.*?` | A repeat that takes as much as it can. No generator has a lazy one. |
| `\u0400` in flex, `\0x0d`, `\m` | Plain characters: `u0400`, a NUL and `x0d`, `m` |
| `é+` in flex, saved as UTF-8 | A repeat of the letter's last byte |
| An indented rule above flex's first, or an indented `%option` | C code |
| `int count;` in column 1, above flex's `%%` | A definition named `int` |
| An action on the line below its pattern, `#ifdef` or `int main() {` among flex's rules | A rule of its own |
| Two `%%` lines in a row | No rules, and then C code |
| A `}` too many in a flex action | The end of the scanner's own `switch` |
| `"if" \| "else"` in flex | `"if"` sharing the next rule's action. The rest of the line is dropped. |
| `[0-9]+ return 1;` in JFlex | The start of a pattern that goes on into the next rule |
| `"ab"+` in ML-Lex | A repeat of the `b`. [mllex.md](mllex.md) lists its other traps. |

## Bad

```flex
%%
"if" | "unless"  return CONDITIONAL;
[a-z]+           return NAME;
```

## Good

```flex
%%
"if"|"unless"  return CONDITIONAL;
[a-z]+         return NAME;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..dialects.front_end import front_end_of
from ..dialects.other_notations import notation_findings
from ..spec.diagnostic import Diagnostic
from .unused_ignore import is_silenced


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    yield from notation_findings(
        spec, "misread-text", about_classes=False, is_silenced=partial(is_silenced, analysis)
    )
    yield from front_end_of(spec).misread_text(spec)
