r"""The grammar reads a token's value, but a rule returns the token without setting that.

Severity: warning

The parser then computes with the value of an earlier token, or with the bits of another member of the
union. In CUP the value is `null`, or the cast to the terminal's class throws. The finding points to the
action of the grammar that reads the value.

lexls is silent if the action calls a function from elsewhere, if an earlier rule may have set the value, or
if the member that is set has the same kind of type as the one that is read.

```bison
%union { int number; }
%token <number> NUMBER
%%
line: NUMBER { printf("%d\n", $1); } ;
```

## Bad

```flex
%%
[0-9]+  return NUMBER;
```

## Good

```flex
%%
[0-9]+  { yylval.number = atoi(yytext); return NUMBER; }
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..scanning.to_parser.examples import examples_of
from ..scanning.to_parser.returns import returns_of
from ..scanning.to_parser.wrong_values import WrongValue, wrong_values
from ..spec.diagnostic import Diagnostic, Related, Severity

_MOST_RELATED = 20
_MOST_FINDINGS = 50


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    returns = returns_of(analysis)
    by_token: dict[str, list[WrongValue]] = {}
    for wrong in wrong_values(returns) if returns else ():
        by_token.setdefault(wrong.token.name, []).append(wrong)
    for name, group in list(by_token.items())[:_MOST_FINDINGS]:
        for wrong in group[:_MOST_RELATED]:
            routes = (read.route for read in wrong.reads)
            if example := examples_of(analysis).running(wrong.rule, routes, ending=wrong.ending):
                others = dict.fromkeys(
                    other.rule.pattern.span for other in group if other.rule is not wrong.rule
                )
                related = [Related(span, "so does this rule") for span in list(others)[:_MOST_RELATED]]
                yield Diagnostic(
                    code="token-value",
                    severity=Severity.WARNING,
                    span=wrong.rule.pattern.span,
                    message=f"the grammar reads the value of `{name}`, but this rule {wrong.fault}",
                    example=example.text,
                    condition=example.condition,
                    related=(Related(wrong.reads[0].span, "it is read here"), *related),
                    help=wrong.help,
                )
                break
