"""What JFlex's directives do to the names that a spec's code can use, and to what it must return."""

import re
from collections.abc import Iterator

from ...regexes import lazy_regex
from ...spec.code_search import CodeSearch, reads_of_constant, text_before
from ...spec.diagnostic import Diagnostic, Severity
from ...spec.linkage import Linkage, ParserCode, directive_addition, mismatch
from ...spec.model import Spec
from ...spec.source import Span
from ...spec.trees import Call, Constant, Leave, LeaveKind, Member, Node, last_name

_COUNTERS = {"yyline": "%line", "yycolumn": "%column", "yychar": "%char"}
_RETURN_TYPES = frozenset({"%type", "%int", "%integer", "%intwrap", "%byaccj", "%standalone", "%cup2"})
_STATIC_IMPORT = lazy_regex(r"\bimport\s+static\s+([\w.]+)")
_DEFINE_NO_NAMES = ("extends", "implements", "Scanner", "java_cup.runtime.Scanner", "FlexLexer")
_MAY_RETURN_NUMBER = lazy_regex(r"return[\s(]*(?:\d|sym\b)")


class JFlexLinkage(Linkage):
    def scanning_function(self) -> str:
        for directive in reversed(self.spec.directives):
            if directive.name.text == "%function":
                return directive.span.text.split()[-1]
        return "next_token" if "%cup" in _directives(self.spec) else "yylex"

    def imports(self) -> list[str]:
        found = [name for block in self.spec.code for name in _STATIC_IMPORT.findall(block.text)]
        for directive in self.spec.directives:
            if directive.name.text in ("%extends", "%implements", "%class"):
                words = re.findall(r"[\w.]+", directive.span.text)
                # `%class Lexer extends Base` is copied into the class's head as it stands.
                found += words[2 if directive.name.text == "%class" else 1 :]
        return [name for name in found if name not in _DEFINE_NO_NAMES]

    def option_mismatches(self, parser: ParserCode | None) -> Iterator[Diagnostic]:
        directives = _directives(self.spec)
        for counter, directive in _COUNTERS.items():
            if directive not in directives:
                yield from self._uncounted(counter, directive)
        if directives.isdisjoint(_RETURN_TYPES):
            yield from _wrong_return_type(self.search, is_cup="%cup" in directives)

    def _uncounted(self, counter: str, directive: str) -> Iterator[Diagnostic]:
        mentions = self.search.mentions(counter)
        if any(re.search(r"\b(?:int|long)\s+\Z", text_before(mention)) for mention in mentions):
            return
        reads = [read for read in reads_of_constant(mentions) if not _is_other_member(read)]
        if not reads:
            return
        fix, help = directive_addition(self.spec, directive), f"add `{directive}`"
        if self.spec.dialect.name != "jlex":
            severity = Severity.WARNING if _is_read_by_actions(self.search, counter) else Severity.INFO
            yield mismatch(severity, reads, f"`{counter}` stays at 0 without `{directive}`", help, fix)
        elif counter != "yycolumn" and not self.imports():
            yield mismatch(Severity.ERROR, reads, f"`{counter}` exists only with `{directive}`", help, fix)


def _directives(spec: Spec) -> set[str]:
    return {directive.name.text for directive in spec.directives}


def _is_other_member(mention: Span) -> bool:
    is_method = mention.source.text[mention.end : mention.end + 20].lstrip().startswith("(")
    return is_method or re.search(r"(?<!\bthis)\.\s*\Z", text_before(mention)) is not None


def _is_read_by_actions(search: CodeSearch, counter: str) -> bool:
    return bool(search.actions_naming(counter, *search.program.functions_naming(counter)))


def _wrong_return_type(search: CodeSearch, is_cup: bool) -> Iterator[Diagnostic]:
    spec = search.spec
    lacks_cup = not is_cup and search.may_hold("java_cup.runtime")
    numbers, symbols = [], []
    for rule in search.own_actions:
        if _MAY_RETURN_NUMBER.search(rule.code) or (lacks_cup and "Symbol" in rule.code):
            body = search.action(rule)
            for node in body.compiled_nodes():
                value = node.value if isinstance(node, Leave) and node.kind is LeaveKind.RETURN else None
                if value is not None and _is_number(value, is_cup):
                    numbers.append(body.span(value))
                elif lacks_cup and isinstance(value, Call) and last_name(value.function) == "Symbol":
                    symbols.append(body.span(value))
    default = "without `%int`, `%type` or `%cup` the scanner must return a `Yytoken`"
    if numbers and is_cup:
        message = "under `%cup` the scanner must return a `Symbol`, not a number"
        yield mismatch(Severity.ERROR, numbers, message, f"return `new Symbol({numbers[0].text})`")
    elif numbers:
        yield mismatch(Severity.ERROR, numbers, default, "add `%int`", directive_addition(spec, "%int"))
    elif symbols:
        yield mismatch(Severity.ERROR, symbols, default, "add `%cup`", directive_addition(spec, "%cup"))


def _is_number(value: Node, is_cup: bool) -> bool:
    if isinstance(value, Member):
        return is_cup and last_name(value.owner) == "sym"
    return isinstance(value, Constant) and isinstance(value.value, int)
