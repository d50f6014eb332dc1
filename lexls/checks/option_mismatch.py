r"""The code needs an option that is off, or does not fit one that is on.

Severity: error

The generator takes the spec, and then the compiler or the linker refuses the scanner.

- **flex:** `yy_push_state` without `stack`; `yylval.` under `bison-bridge`, or a pure parser without it;
  `unput` under `nounput` and the like; a `main` or a `yywrap` that an option supplies too; `main` or `input`
  under `c++`; a helper that lacks `yyscanner` or `yyg` under `reentrant`.
- **JFlex:** a number or a `Symbol` is returned without `%int` or `%cup`, or a number under `%cup`.

It is a warning where the scanner builds and gives a wrong value: `yyline`, `yycolumn` or `yychar` is read
without `%line`, `%column` or `%char`, or `yylval` is assigned to where it is a pointer.

It is an info if a flag of the build or a header may supply what is missing, as `--yylineno` does. A whole
program with no `yywrap` gets a hint, since `-lfl` has one.

## Bad

```flex
%option reentrant bison-bridge
%%
[0-9]+  { yylval.number = atoi(yytext); return NUMBER; }
```

## Good

```flex
%option reentrant bison-bridge
%%
[0-9]+  { yylval->number = atoi(yytext); return NUMBER; }
```
"""

from collections.abc import Iterable

from ..analysis.analysis import Analysis
from ..scanning.host_code import linkage_of
from ..spec.diagnostic import Diagnostic
from ..spec.linkage import ParserCode


def run(analysis: Analysis) -> Iterable[Diagnostic]:
    spec, grammar = analysis.spec, analysis.grammar
    if spec.has_errors or spec.lacks_rules or spec.is_fragment:
        return ()
    parser = None
    if grammar is not None and grammar.is_whole:
        parser = ParserCode(blocks=(*grammar.code, *grammar.actions), is_pure=grammar.is_pure)
    return linkage_of(analysis).option_mismatches(parser)
