r"""The generator accepts this text, but reads it as something other than it seems.

Severity: info

| Written | Read as |
|---|---|
| An indented rule, above flex's first | C code. A warning if the spec is left with no rules. |
| `int main() {` with no `%%` above it | A rule for the word `int`. This is a warning. |
| `"if" \| "else"` in flex | `"if"` sharing the next rule's action. The rest of the line is dropped. |
| `[0-9]+ return 1;` in JFlex | The start of a pattern that goes on into the next rule. |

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

import re
from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..hosts.c_family.tokens import located_tokens, tokens
from ..spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ..spec.mentions import named
from ..spec.model import Rule, Spec
from ..spec.pattern import TokenKind
from ..spec.source import Span
from ..spec.wording import excerpt

# No C statement starts so.
_STARTS_A_PATTERN = r'\[(?!\[\w+\]\])|["\\<^.]|\{[A-Za-z_][\w-]*\}'
_FUNCTION_HEAD = r"(?:main|yywrap|yyerror)\s*\([^;(){}]*\)\s*(?:\{|\Z)"
_STATEMENT = r"(?<=\s)(?:return|yybegin|System\.out)\b[^\r\n]*;[ \t]*(?=[\r\n])"


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    yield from _indented_rule(spec)
    for rule in spec.rules:
        if rule.shares_action:
            yield from _text_after_bar(rule)
        elif rule.pattern.span.text in ("int", "void") and re.match(_FUNCTION_HEAD, rule.action.text):
            message = f"this function is among the rules, so {named(rule)} is a pattern"
            yield _finding(rule.pattern.span, message, "put a `%%` line above it", Severity.WARNING)
        if ";" in rule.pattern.span.text and rule.regex is not None:
            yield from _action_without_braces(rule)


def _finding(span: Span, message: str, advice: str, severity: Severity = Severity.INFO) -> Diagnostic:
    return Diagnostic("misread-text", severity, span, message, help=advice)


def _indented_rule(spec: Spec) -> Iterator[Diagnostic]:
    end = (
        spec.rules[0].span.start if spec.rules else spec.separators[1].start if spec.separators[1:] else None
    )
    for code in spec.code if spec.rules_start.text else ():
        if code.source is spec.source and spec.rules_start.start < code.start < (end or code.end):
            _, offset = next(located_tokens(code.text), ("", 0))
            if re.match(_STARTS_A_PATTERN, code.text[offset:]):
                start = code.start + offset
                line = spec.source.line_span(spec.source.line_of(start))
                message = f"above the first rule, {spec.dialect.title} takes an indented line for code"
                severity = Severity.INFO if spec.rules else Severity.WARNING
                finding = _finding(line._replace(start=start), message, "start it in column 1", severity)
                margin = line._replace(end=start)
                fixes = () if margin.text.strip() else (Fix("Remove the indentation", (Edit(margin, ""),)),)
                yield finding._replace(fixes=fixes)


def _text_after_bar(rule: Rule) -> Iterator[Diagnostic]:
    gap = rule.span._replace(start=rule.pattern.span.end)
    rest = gap.text.partition("|")[2].strip()
    if rest and tokens(rest):
        message = f"after a blank, `|` means the next rule's action, and {excerpt(rest)} is dropped"
        yield _finding(
            gap.part(gap.text.index("|"), len(gap.text)), message, "write `|` with no blanks around it"
        )


def _action_without_braces(rule: Rule) -> Iterator[Diagnostic]:
    pattern = rule.pattern
    for statement in re.finditer(_STATEMENT, pattern.span.text):
        if any(t.kind is TokenKind.TEXT and t.start <= statement.start() < t.end for t in pattern.tokens):
            message = (
                f"with no braces, {excerpt(statement[0])} is part of the pattern, and so is the next line"
            )
            yield _finding(pattern.span.part(*statement.span()), message, "put the action in `{ }`")
