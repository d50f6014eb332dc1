"""What flex's options do to the names that a spec's code, and its parser, can use."""

import re
from collections.abc import Iterator

from ...hosts.c_family.standard import is_standard_header
from ...regexes import lazy_regex
from ...spec.code_search import Body, reads_of_constant, text_before
from ...spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ...spec.linkage import Linkage, ParserCode, directive_addition, mismatch
from ...spec.model import Spec
from ...spec.source import Span
from ...spec.trees import Assign, Call, Constant, Identifier, Index, Member, Node, Opaque, Operation, walk

_STACK = ("yy_push_state", "yy_pop_state", "yy_top_state")
_REMOVED_FROM_ALL = {"yymore": "yymore", "reject": "REJECT"}
_REMOVED_FROM_C = lazy_regex(r"unput|input|yy_\w+|yy[gs]et_\w+")
_TAKE_THE_SCANNER = (*_STACK, "input", "yyinput")
_NEED_YYG = ("yytext", "yyleng", "yylineno", "yyextra", "yyin", "yyout", "BEGIN", "YY_START", "ECHO")
_PREFIX = lazy_regex(r'\bprefix\s*=\s*"(\w+)"')
_DECLARED_SCANNER = lazy_regex(r"#\s*define\s+YY_DECL\b(?:[^(\n]|\\\r?\n)*?(\w+)[\s\\]*\(")
_INCLUDE = lazy_regex(r'#[ \t]*include[ \t]*(["<][^">\n]+[">])')
_PARSER_HEADER = lazy_regex(r"[._]tab\.h\w*\Z")


class FlexLinkage(Linkage):
    def scanning_function(self) -> str:
        for block in self.spec.code:
            declared = _DECLARED_SCANNER.search(block.text)
            if declared and declared[1] != "yylex":
                return declared[1]
        return f"{_prefix(self.spec)}lex"

    def imports(self) -> list[str]:
        headers = [header for block in self.spec.code for header in _INCLUDE.findall(block.text)]
        return [header[1:-1] for header in headers if not is_standard_header(f"<{header[1:-1]}>")]

    def option_mismatches(self, parser: ParserCode | None) -> Iterator[Diagnostic]:
        options = _OptionCheck(self, parser)
        yield from options.removed_functions()
        yield from options.missing_stack()
        yield from options.uncounted_lines()
        yield from options.value_pointers()
        yield from options.generated_twice()
        yield from options.missing_yywrap()
        if options.is_on("c++"):
            yield from options.not_in_cpp()
        elif options.is_on("reentrant"):
            yield from options.missing_scanner_argument()
            yield from options.missing_yyg()
        else:
            yield from options.missing_reentrant()


def _prefix(spec: Spec) -> str:
    for directive in spec.directives:
        if found := _PREFIX.search(directive.span.text):
            return found[1]
    return "yy"


class _OptionCheck:
    """A flag of the build can turn on any option that the spec leaves alone, but the spec's word wins."""

    def __init__(self, linkage: FlexLinkage, parser: ParserCode | None) -> None:
        self.search, self.spec, self.parser = linkage.search, linkage.spec, parser
        self.code = "\n".join(block.text for block in self.spec.code)
        self.has_own_headers = not all(map(_PARSER_HEADER.search, linkage.imports()))
        self.may_be_cpp = self.is_on("c++") or "FlexLexer" in self.code

    def is_on(self, name: str) -> bool:
        return name in self.spec.options and self.spec.options[name].is_on

    def removed_functions(self) -> Iterator[Diagnostic]:
        for key, (is_on, option) in self.spec.options.items():
            is_function = _REMOVED_FROM_C.fullmatch(key) and not self.may_be_cpp
            name = _REMOVED_FROM_ALL.get(key, key if is_function else None)
            if is_on or name is None or not self.search.may_hold(name):
                continue
            if name in self.code and re.search(rf"\b(?:int|void|char)\s+{name}\s*\(", self.code):
                continue
            if places := self._calls(name):
                message = (
                    f"`%option {option.text}` leaves `{name}` out of the scanner, so this does not build"
                )
                yield mismatch(self._unless_in_header(), places, message, fix=_removal(option), option=option)

    def missing_stack(self) -> Iterator[Diagnostic]:
        if self.is_on("stack") or self.may_be_cpp or self.search.may_hold("YY_STACK_USED"):
            return
        if places := sorted((place for name in _STACK for place in self._calls(name)), key=_start):
            message = (
                "the stack of start conditions needs `%option stack`: without it the scanner does not link"
            )
            yield self._needs("stack", places, message, Severity.ERROR)

    def uncounted_lines(self) -> Iterator[Diagnostic]:
        search, parser = self.search, self.parser
        if self.is_on("yylineno") or self.is_on("lex-compat") or search.may_hold("set_lineno"):
            return
        shares_name = parser is not None and _prefix(self.spec) == "yy"
        theirs = search.mentions("yylineno", parser.blocks) if parser and shares_name else []
        reads = [
            read
            for read in reads_of_constant([*search.mentions("yylineno"), *theirs])
            if not re.search(r"(?:\bint|\.|->|#\s*\w+)\s*\Z", text_before(read))
        ]
        if reads and not (search.may_hold("yylineno") and search.program.defines_macro("yylineno")):
            message = "`yylineno` stays at 1, since nothing counts lines without `%option yylineno`"
            if reads[0].source not in self.spec.sources:
                reads, message = (
                    [self.spec.rules_start, *reads],
                    f"the parser reads `yylineno`, but {message[11:]}",
                )
            yield self._needs("yylineno", reads, message, Severity.WARNING)

    def value_pointers(self) -> Iterator[Diagnostic]:
        bridge = self.spec.options.get("bison-bridge")
        if self._redefines("yylval"):
            return
        if bridge is None or not bridge.is_on:
            yield from self._missing_bridge()
            return
        has_locations = any("bison-locations" in directive.span.text for directive in self.spec.directives)
        for name in ("yylval", "yylloc") if has_locations and not self._redefines("yylloc") else ("yylval",):
            dotted, assigned = [], []
            for body in self.search.actions_naming(name):
                for node in body.compiled_nodes():
                    if isinstance(node, Member) and node.separator == "." and _spelling(node.owner) == name:
                        dotted.append(body.span(node.owner))
                    elif isinstance(node, Assign) and _spelling(node.target) == name and _is_data(node.value):
                        assigned.append(body.span(node.target))
            pointer = f"`{name}` is a pointer under `%option {bridge.span.text}`"
            if dotted:
                dots = [place.part(len(name), len(name) + 1) for place in dotted if place.text == name]
                edits = tuple(Edit(dot, "->") for dot in dots if dot.text == ".")
                fix = Fix(f"Write `{name}->`", edits) if edits else None
                message = f"{pointer}, so `{name}.` does not compile"
                yield mismatch(Severity.ERROR, dotted, message, fix=fix, option=bridge.span)
            if assigned:
                edits = tuple(Edit(place, f"*{name}") for place in assigned if place.text == name)
                fix = Fix(f"Write `*{name}`", edits) if edits else None
                message = f"{pointer}, so the parser never gets this value"
                yield mismatch(Severity.WARNING, assigned, message, fix=fix, option=bridge.span)

    def _missing_bridge(self) -> Iterator[Diagnostic]:
        if self.may_be_cpp or "YY_DECL" in self.code or self.has_own_headers or "yylval" in self.code:
            return
        if (
            self.parser.is_pure
            if self.parser
            else self.is_on("reentrant") and self.search.may_hold("yylval->")
        ) and (places := self.search.mentions("yylval")):
            message = "a pure parser's `yylval` reaches the scanner only with `%option bison-bridge`"
            yield self._needs("bison-bridge", places, message, Severity.ERROR)

    def generated_twice(self) -> Iterator[Diagnostic]:
        main, wrap = self.spec.options.get("main"), self.spec.options.get("yywrap")
        supplied = {}
        if main and main.is_on:
            supplied = {"main": main.span, "yywrap": main.span}
        if wrap and not wrap.is_on:
            supplied["yywrap"] = wrap.span
        for name, option in () if self.may_be_cpp else supplied.items():
            for body in [] if re.search(rf"#\s*undef\s+{name}\b", self.code) else self.search.functions(name):
                head = body.origin.part(0, body.tree.start)
                if _is_unconditional(head) and (places := self.search.mentions(name, [head])[-1:]):
                    message = (
                        f"`%option {option.text}` supplies `{name}` too, so the scanner does not compile"
                    )
                    yield mismatch(Severity.ERROR, places, message, "keep one of the two", option=option)

    def missing_yywrap(self) -> Iterator[Diagnostic]:
        """Only for a whole program. Any other scanner is linked with files that lexls does not see."""
        if "yywrap" in self.spec.options or self.is_on("main") or self.may_be_cpp or self.has_own_headers:
            return
        code = "\n".join([self.code, *(block.text for block in (self.parser.blocks if self.parser else ()))])
        if re.search(r"\bmain\s*\(", code) and not re.search(rf"\b(?:yy|{_prefix(self.spec)})wrap\b", code):
            message = "nothing here defines `yywrap`, so the scanner links only with `-lfl` or another file"
            fix = directive_addition(self.spec, "%option noyywrap")
            yield mismatch(Severity.HINT, [self.spec.rules_start], message, "add `%option noyywrap`", fix)

    def not_in_cpp(self) -> Iterator[Diagnostic]:
        option = self.spec.options["c++"].span
        if self.is_on("main"):
            message = "the `main` that flex writes calls a `yylex` that a C++ scanner does not have"
            help = "write a `main` that makes a `yyFlexLexer` and calls its `yylex`"
            yield mismatch(Severity.ERROR, [self.spec.options["main"].span], message, help, option=option)
        if not self.has_own_headers and (places := self._calls("input")):
            edits = tuple(Edit(p.part(0, 0), "yy") for p in places if p.text.startswith("input"))
            fix = Fix("Write `yyinput`", edits) if edits else None
            message = "in a C++ scanner `input` is called `yyinput`"
            yield mismatch(Severity.ERROR, places, message, fix=fix, option=option)

    def missing_scanner_argument(self) -> Iterator[Diagnostic]:
        places, edits = [], []
        for name in _TAKE_THE_SCANNER:
            for body, node in [] if self._redefines(name) else self.search.nodes_named(name):
                place, arguments = body.span(node), r"\w+" if name == "yy_push_state" else ""
                if re.fullmatch(rf"{name}\s*\(\s*{arguments}\s*\)", place.text):
                    places.append(place)
                    if body.rule is not None:
                        end = Span(place.source, place.end - 1, place.end - 1)
                        edits.append(Edit(end, ", yyscanner" if arguments else "yyscanner"))
        if places:
            places.sort(key=_start)
            message = f"under `%option reentrant`, `{places[0].text}` needs the scanner as its last argument"
            fix = Fix("Pass `yyscanner`", tuple(edits)) if edits else None
            option = self.spec.options["reentrant"].span
            yield mismatch(self._unless_in_header(), places, message, fix=fix, option=option)

    def missing_yyg(self) -> Iterator[Diagnostic]:
        program = self.search.program
        names = [name for name in _NEED_YYG if name in self.code and not self._redefines(name)]
        functions = {function for name in names for function in program.functions_naming(name)}
        for function in sorted(functions.difference(program.functions_naming("yyg"))):
            for body in self.search.functions(function):
                places = [body.span(node) for node in body.compiled_nodes() if _spelling(node) in names]
                if (
                    places
                    and not _may_declare_yyg(body)
                    and _is_unconditional(body.origin.part(0, body.tree.start))
                ):
                    message = (
                        f"under `%option reentrant`, this needs a variable `yyg`, which `{function}` lacks"
                    )
                    help = "start the function with `struct yyguts_t *yyg = (struct yyguts_t *) yyscanner;`"
                    option = self.spec.options["reentrant"].span
                    yield mismatch(self._unless_in_header(), places, message, help, option=option)

    def missing_reentrant(self) -> Iterator[Diagnostic]:
        for name in (
            () if self.has_own_headers or self.may_be_cpp else ("yyextra", "yylex_init", "yylex_init_extra")
        ):
            uses = [] if self._redefines(name) else self.search.nodes_named(name)
            if uses and len(uses) == len(self.search.mentions(name)):
                message = f"only a scanner with `%option reentrant` has `{name}`"
                yield self._needs(
                    "reentrant", [body.span(node) for body, node in uses], message, Severity.ERROR
                )
                return

    def _needs(self, name: str, places: list[Span], message: str, if_refused: Severity) -> Diagnostic:
        if name in self.spec.options:
            option = self.spec.options[name].span
            fix = Fix(f"Change to `{name}`", (Edit(option, name),))
            return mismatch(if_refused, places, message, fix=fix, option=option)
        help = f"add `%option {name}`, unless the build passes `--{name}` to flex"
        return mismatch(
            Severity.INFO, places, message, help, directive_addition(self.spec, f"%option {name}")
        )

    def _calls(self, name: str) -> list[Span]:
        if not self.search.may_hold(name) or self._redefines(name):
            return []
        return [
            body.span(node)
            for body, node in self.search.nodes_named(name)
            if not isinstance(node, Identifier)
        ]

    def _redefines(self, name: str) -> bool:
        return name in self.code and bool(
            re.search(rf"#\s*(?:undef|define)\s+{name}\b", self.code) or self.search.functions(name)
        )

    def _unless_in_header(self) -> Severity:
        return Severity.INFO if self.has_own_headers else Severity.ERROR


def _start(span: Span) -> int:
    return span.start


def _spelling(node: Node) -> str:
    return node.spelling if isinstance(node, Operation) else node.name if isinstance(node, Identifier) else ""


def _is_data(value: Node) -> bool:
    """Whether it is surely a token's value, and no pointer to one."""
    if isinstance(value, Call):
        return _spelling(value.function) in ("atoi", "atol", "atof", "strtol", "strtoul", "strtod", "strdup")
    return (
        isinstance(value, Index)
        or _spelling(value) == "yytext"
        or (isinstance(value, Constant) and bool(value.value))
    )


def _may_declare_yyg(body: Body) -> bool:
    parameters = body.function.parameters if body.function else ()
    return any(parameter.name == "yyg" for parameter in parameters) or any(
        isinstance(node, Opaque) and node.steers for node in walk(body.tree)
    )


def _is_unconditional(before: Span) -> bool:
    """Whether no `#if` is open at the end of this code."""
    return len(re.findall(r"(?m)^\s*#\s*if", before.text)) <= len(
        re.findall(r"(?m)^\s*#\s*endif", before.text)
    )


def _removal(option: Span) -> Fix:
    source, start, end = option
    if source.line_span(option.line).text.split() == ["%option", option.text]:
        start, end = source.line_starts[option.line - 1], source.after_line(option.line)
    else:
        start -= 1
    return Fix(f"Remove `{option.text}`", (Edit(Span(source, start, end), ""),))
