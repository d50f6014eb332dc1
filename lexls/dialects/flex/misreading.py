"""Slips of layout that flex accepts, and that the compiler then refuses or never sees."""

import re
from collections.abc import Iterator

from ...hosts.c_family.tokens import located_tokens, tokens
from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ...spec.mentions import named
from ...spec.model import Rule, Spec
from ...spec.source import Span
from ...spec.wording import excerpt
from .lines import indentation
from .slips import PLAIN_RULE

# No C statement starts so.
_STARTS_A_PATTERN = lazy_regex(r'\[(?!\[\w+\]\])|["\\<^.]|\{[A-Za-z_][\w-]*\}')
_FUNCTION_HEAD = lazy_regex(r"(?:main|yywrap|yyerror)\s*\([^;(){}]*\)\s*(?:\{|\Z)")
_STATEMENT = lazy_regex(
    r"""(?:return\b(?!\s*(?:return|ECHO|REJECT|BEGIN)\b)\s*[\w(*'-][^;{]*|ECHO|REJECT|BEGIN\s+\w+
    |\w[\w.>\[\]-]*(?:\s*[-+]?=[^=][^;{]*|\+\+|--|\((?:"(?:[^"\\]|\\.)*+"|[^;{"])*\)));""",
    re.VERBOSE,
)
_WORD = lazy_regex(r"\w")
_DIRECTIVE = lazy_regex(r"^[ \t]+(%(?:option\b|[sx][ \t]+\w|[%{}]))", re.MULTILINE)
_C_TYPES = frozenset(
    {"int", "char", "long", "short", "float", "double", "void", "bool", "unsigned", "size_t", "FILE"}
    | {"static", "extern", "const", "struct", "typedef", "using"}
)
_C_DECLARATOR = lazy_regex(r"[*&\w][^\n]*;\s*(?:/[/*].*)?")
_PREPROCESSOR_TEST = lazy_regex(r"#(?:if|ifdef|ifndef)")
_PREPROCESSOR_LINE = lazy_regex(r'#include[ \t]+[<"][\w./]+[>"]\s*|#define[ \t]+\w+(?:[ \t]+\w+)?\s*')
_MAY_BE_UNBALANCED = lazy_regex(r"[^{}]*+\}|\{[^{}]*+\}[^{}]*+\}")


def misread_layout(spec: Spec) -> Iterator[Diagnostic]:
    yield from _indented_directives(spec)
    yield from _declarations_as_definitions(spec)
    yield from _rules_as_code(spec)
    yield from _indented_first_rule(spec)
    yield from _preprocessor_lines(spec)
    yield from _statements_as_rules(spec)
    yield from _functions_as_rules(spec)
    for rule in spec.rules:
        if rule.shares_action:
            yield from _text_after_bar(rule)
    for rule in () if spec.has_errors else spec.rules_by_action(_MAY_BE_UNBALANCED.match):
        if not rule.shares_action and not _is_function(rule):
            yield from _stray_brace(spec, rule)


def _finding(span: Span, message: str, advice: str, severity: Severity = Severity.WARNING) -> Diagnostic:
    return Diagnostic("misread-text", severity, span, message, help=advice)


def _unindented(line: Span, message: str, severity: Severity = Severity.WARNING) -> Diagnostic:
    """`line` starts after the indentation."""
    margin = line.source.line_span(line.line)._replace(end=line.start)
    fixes = () if margin.text.strip() else (Fix("Remove the indentation", (Edit(margin, ""),)),)
    return _finding(line, message, "start it in column 1", severity)._replace(fixes=fixes)


def _rest_of_line(code: Span, offset: int) -> Span:
    start = code.start + offset
    return code.source.line_span(code.source.line_of(start))._replace(start=start)


def _indented_directives(spec: Spec) -> Iterator[Diagnostic]:
    for code in spec.code if not spec.has_errors else ():
        for directive in _DIRECTIVE.finditer(code.text) if code.end <= spec.rules_start.start else ():
            before = [word for word, at in located_tokens(code.text) if at <= directive.start(1)]
            # It may stand in a comment, or be a remainder that goes on from the line above.
            if before[-1:] == ["%"] and not (directive[1][1] in "sx" and before[-2:-1] not in ([], [";"])):
                line = _rest_of_line(code, directive.start(1))
                yield _unindented(line, "flex takes an indented line for code, so this is copied out as C")


def _declarations_as_definitions(spec: Spec) -> Iterator[Diagnostic]:
    for definition in spec.all_definitions:
        name = definition.name.text
        is_c = name in _C_TYPES and _C_DECLARATOR.fullmatch(definition.pattern.span.text)
        if is_c and name not in spec.used_definitions:
            line = definition.span
            message = f"in column 1, flex takes this for a definition named `{name}`, and C never sees it"
            fix = Fix("Indent it", (Edit(line._replace(end=line.start), "    "),))
            yield _finding(line, message, "put it between `%{` and `%}`")._replace(fixes=(fix,))


def _rules_as_code(spec: Spec) -> Iterator[Diagnostic]:
    if spec.rules or len(spec.separators) < 2 or not spec.code:
        return
    code, second = spec.code[-1], spec.separators[1]
    _, offset = next(located_tokens(code.text), ("", 0))
    if code.start > second.start and PLAIN_RULE.match(code.text, offset):
        message = "this second `%%` ends the rules, so those below it are copied out as C"
        fix = Fix("Remove this `%%`", (Edit(second._replace(end=code.start), ""),))
        yield _finding(second, message, "remove it")._replace(fixes=(fix,))


def _indented_first_rule(spec: Spec) -> Iterator[Diagnostic]:
    ends = [*(rule.span for rule in spec.rules[:1]), *spec.separators[1:]]
    for code in spec.code if spec.rules_start.text else ():
        if spec.rules_start.start < code.start < (ends[0].start if ends else code.end):
            _, offset = next(located_tokens(code.text), ("", 0))
            if _STARTS_A_PATTERN.match(code.text, offset):
                message = "above the first rule, flex takes an indented line for code"
                severity = Severity.INFO if spec.rules else Severity.WARNING
                yield _unindented(_rest_of_line(code, offset), message, severity)


def _functions_as_rules(spec: Spec) -> Iterator[Diagnostic]:
    for rule in filter(_is_function, spec.rules_by_action(_FUNCTION_HEAD.match)):
        message = f"this function is among the rules, so {named(rule)} is a pattern"
        yield _finding(rule.pattern.span, message, "put a `%%` line above it")


def _is_function(rule: Rule) -> bool:
    is_type = rule.pattern.span.text in ("int", "void") and not rule.shares_action
    return is_type and bool(_FUNCTION_HEAD.match(rule.code))


def _starts_with_hash(pattern: str) -> bool:
    return pattern.startswith("#")


def _preprocessor_lines(spec: Spec) -> Iterator[Diagnostic]:
    lines = [rule for rule in spec.rules_by_pattern(_starts_with_hash) if not rule.shares_action]
    has_end = any(rule.pattern.span.text == "#endif" and not tokens(rule.code) for rule in lines)
    for rule in lines:
        is_test = has_end and _PREPROCESSOR_TEST.fullmatch(rule.pattern.span.text)
        if is_test and tokens(rule.code) and not {";", "{"} & set(tokens(rule.code)):
            advice = "the preprocessor runs after flex, and cannot choose rules: use a start condition"
        elif _PREPROCESSOR_LINE.fullmatch(rule.span.text) and rule.code not in ("ECHO", "REJECT"):
            advice = "move it between `%{` and `%}`, above the first `%%`"
        else:
            continue
        yield _finding(rule.pattern.span, f"among the rules, flex takes {named(rule)} for a pattern", advice)


def _statements_as_rules(spec: Spec) -> Iterator[Diagnostic]:
    """An action with no braces ends with its line, even if the next is indented to go on with it."""
    text, reported = spec.source.text, set[Rule]()
    for rule in spec.rules_by_pattern(_WORD.match):
        is_statement = rule.span.start == rule.pattern.span.start and _STATEMENT.fullmatch(
            rule.span.text.strip()
        )
        above = spec.rules[rule.index - 1]
        if not (rule.index and is_statement and rule.line == above.span.source.line_of(above.span.end) + 1):
            continue
        if above in reported:
            reported.add(rule)
        elif indentation(text, rule.span.start) > indentation(text, above.span.start):
            reported.add(rule)
            if not above.shares_action and not above.code.endswith("}"):
                message = f"flex takes this line for a rule of its own, with the pattern {named(rule)}"
                advice = "start the action on its pattern's line, and put it in `{ }`"
                yield _finding(rule.span, message, advice)


def _text_after_bar(rule: Rule) -> Iterator[Diagnostic]:
    gap = rule.span._replace(start=rule.pattern.span.end)
    rest = gap.text.partition("|")[2].strip()
    if rest and tokens(rest):
        message = f"after a blank, `|` means the next rule's action, and {excerpt(rest)} is dropped"
        span = gap.part(gap.text.index("|"), len(gap.text))
        yield _finding(span, message, "write `|` with no blanks around it", Severity.INFO)


def _stray_brace(spec: Spec, rule: Rule) -> Iterator[Diagnostic]:
    depth, action = 0, rule.action
    for word, at in located_tokens(action.text) if not action.text.startswith("%{") else ():
        depth += (word == "{") - (word == "}")
        if depth < 0 and "#" not in action.text and not _has_opening_macro(spec):
            message = "this `}` closes nothing in the action, and so breaks the scanner's own code"
            advice = "put a scope's `}` on a line of its own" if rule.scope else "remove it, or add a `{`"
            yield _finding(action.part(at, at + 1), message, advice)
            return


def _has_opening_macro(spec: Spec) -> bool:
    code = "\n".join(block.text for block in spec.code).replace("\\\n", " ")
    return any(line.count("{") > line.count("}") for line in re.findall(r"#\s*define.*", code))
