"""Reads a bison or yacc grammar."""

import re
from collections.abc import Iterator

from ..regexes import lazy_regex
from ..spec.source import Source, Span
from .bison_lexemes import COMMENT, Lexeme, character_code, character_name, lexemes
from .model import ERROR_TOKEN, MOST_CHARACTERS, Grammar, Member, Part, Production, Token

_TOKEN_DECLARATIONS = ("%token", "%term")
_PRECEDENCE_DECLARATIONS = ("%left", "%right", "%nonassoc", "%binary", "%precedence")
_SYMBOLS = ("name", "character", "string")
_ARGUMENTS = (*_SYMBOLS, "number", "code", "tag", "=")
_SETTINGS = frozenset(
    "%" + name
    for name in (
        *("debug", "default-prec", "defines", "error-verbose", "expect", "expect-rr", "file-prefix"),
        *("fixed-output-files", "glr-parser", "header", "ident", "language", "locations", "name-prefix"),
        *("no-default-prec", "no-lines", "nondeterministic-parser", "output", "pure-parser", "require"),
        *("skeleton", "token-table", "verbose", "yacc"),
    )
)
_IGNORED = ("%destructor", "%printer", "%lex-param")
_RULE_OPTIONS = {"%dprec": "number", "%merge": "tag", "%expect": "number", "%expect-rr": "number"}
_VALUE_TYPE = lazy_regex(
    r"^[ \t]*(?:#[ \t]*define[ \t]+YYSTYPE[ \t]+([^\r\n/]+)|typedef\s+([^;{}]+?)\s*\bYYSTYPE\s*;)",
    re.MULTILINE,
)
_NOT_A_DECLARATION = lazy_regex(rf"{COMMENT}|(?m:^[ \t]*#.*)")
_DECLARATOR = lazy_regex(r"([A-Za-z_]\w*)\s*((?:\[[^\]]*\]\s*)*)(?::\s*\d+\s*)?\Z")


def read_bison(source: Source) -> Grammar:
    grammar = Grammar(source, "bison")
    if len(source.text) > MOST_CHARACTERS:
        grammar.add_fault(Span(source, 0, 0), "it is too long")
    else:
        _BisonReader(grammar).read()
    return grammar


class _BisonReader:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.lexemes = list(lexemes(grammar.source))
        self.at = 0
        self.aliases: dict[str, str] = {}
        self.types: dict[str, str] = {}
        self.nonterminals: set[str] = set()

    def read(self) -> None:
        in_rules = False
        while (lexeme := self.lexemes[self.at]).kind != "end":
            if in_rules and self._starts_rule():
                self._rule()
                continue
            self.at += 1
            if lexeme.kind == "directive":
                self._directive(lexeme)
            elif lexeme.kind in ("prologue", "epilogue"):
                self.grammar.code.append(lexeme.span)
            elif lexeme.kind == "%%":
                in_rules = True
            elif lexeme.kind != ";":
                self._unexpected(lexeme)
        self._finish()

    def _unexpected(self, lexeme: Lexeme) -> None:
        what = "is never closed" if lexeme.kind == "unclosed" else "is out of place"
        self.grammar.add_fault(lexeme.span, f"`{lexeme.span.text[:20]}` {what}")

    def _take(self, *kinds: str) -> Lexeme | None:
        lexeme = self.lexemes[self.at]
        if lexeme.kind not in kinds:
            return None
        self.at += 1
        return lexeme

    def _starts_rule(self) -> bool:
        if self.lexemes[self.at].kind != "name":
            return False
        following = self.lexemes[self.at + 1].kind
        return following == ":" or (following == "label" and self.lexemes[self.at + 2].kind == ":")

    def _directive(self, directive: Lexeme) -> None:
        grammar, name = self.grammar, directive.span.text.replace("_", "-")
        arguments = []
        while not self._starts_rule() and (argument := self._take(*_ARGUMENTS)):
            if argument.kind != "=":
                arguments.append(argument)
        blocks = [argument.span for argument in arguments if argument.kind == "code"]
        if name in (*_TOKEN_DECLARATIONS, *_PRECEDENCE_DECLARATIONS, "%type"):
            self._symbol_list(directive, arguments)
        elif name == "%nterm":
            self.nonterminals.update(argument.span.text for argument in arguments if argument.kind == "name")
        elif name == "%start":
            grammar.starts += [argument.span.text for argument in arguments]
        elif name == "%union" and blocks:
            grammar.unions += blocks
            if arguments[0].kind == "name":
                grammar.settings["api.value.union.name"] = arguments[0].span.text
        elif name in ("%code", "%initial-action") and blocks:
            grammar.code += blocks
            if arguments[0].span.text in ("requires", "provides"):
                grammar.header_code.append((arguments[0].span.text, blocks[0]))
        elif name in ("%param", "%parse-param") and blocks:
            grammar.parameters += blocks
        elif name == "%define" and arguments:
            variable = arguments[0].span.text
            grammar.settings[variable] = _setting(arguments[1:])
            if variable == "api.value.type" and blocks:
                grammar.value_type = blocks[0].text.strip()
        elif name in _SETTINGS:
            grammar.settings[name] = _setting(arguments)
        elif name not in _IGNORED:
            grammar.add_fault(directive.span, f"`{name}` is unknown or unfinished")

    def _symbol_list(self, directive: Lexeme, arguments: list[Lexeme]) -> None:
        """`%token <type> NAME 300 "alias" ...`, and its kin."""
        tokens, keyword = self.grammar.tokens, directive.span.text
        tag = previous = ""
        if not any(argument.kind in _SYMBOLS for argument in arguments):
            self.grammar.add_fault(directive.span, f"`{keyword}` lists nothing")
        for argument in arguments:
            text = argument.span.text
            if argument.kind == "tag":
                tag, previous = text.strip(), ""
            elif argument.kind == "number" and previous in tokens and len(text) < 12:
                number = int(text, 16 if text[:2].lower() == "0x" else 10)
                tokens[previous] = tokens[previous]._replace(number=number)
            elif argument.kind == "string" and keyword in _TOKEN_DECLARATIONS and previous in tokens:
                tokens[previous] = tokens[previous]._replace(alias=text)
                self.aliases.setdefault(text, previous)
                previous = ""
            elif argument.kind in _SYMBOLS:
                previous = self._symbol(argument, declares=keyword != "%type")
                if tag:
                    self.types[previous] = tag
            elif previous != ERROR_TOKEN:
                self._unexpected(argument)

    def _symbol(self, lexeme: Lexeme, *, declares: bool = False) -> str:
        """The symbol's name. A character or a string is a token wherever it stands."""
        name, code = lexeme.span.text, None
        if lexeme.kind == "character":
            code = character_code(name)
            if code is None:
                self.grammar.add_fault(lexeme.span, f"`{name}` is not one character")
            else:
                name = character_name(code)
        name = self.aliases.get(name, name)
        if (declares or lexeme.kind != "name") and name not in self.grammar.tokens and name != ERROR_TOKEN:
            self.grammar.tokens[name] = Token(name, lexeme.span, character=code, number=code)
        return name

    def _rule(self) -> None:
        left = self.lexemes[self.at].span
        self.at += 1
        self._take("label")
        self._take(":")
        while True:
            self._alternative(left)
            while self._take(";"):
                pass
            if not self._take("|"):
                return

    def _alternative(self, left: Span) -> None:
        parts: list[Part] = []
        precedence = None
        while not self._starts_rule():
            lexeme = self.lexemes[self.at]
            kind = lexeme.kind
            option = lexeme.span.text if kind == "directive" else None
            if kind in _SYMBOLS:
                parts.append(Part(self._symbol(lexeme), lexeme.span))
            elif kind == "code":
                parts.append(Part(None, lexeme.span))
            elif kind == "label" and parts:
                parts[-1] = parts[-1]._replace(label=lexeme.span.text)
            elif kind in ("tag", "=") and self.lexemes[self.at + 1].kind == "code":
                pass  # The type of an action's value, or old yacc's `= { ... }`.
            elif option == "%prec" and self.lexemes[self.at + 1].kind in _SYMBOLS:
                self.at += 1
                token = self.lexemes[self.at]
                precedence = Part(self._symbol(token, declares=True), token.span)
            elif option in _RULE_OPTIONS and self.lexemes[self.at + 1].kind == _RULE_OPTIONS[option]:
                self.at += 1
            elif option != "%empty":
                break
            self.at += 1
        self.grammar.productions.append(Production(left.text, left, tuple(parts), precedence))

    def _finish(self) -> None:
        grammar = self.grammar
        if any(alias in grammar.tokens for alias in self.aliases):
            self._merge_early_aliases()
        prefix = grammar.token_prefix
        for name, token in grammar.tokens.items():
            constant = prefix + name if name.isidentifier() else None
            grammar.tokens[name] = token._replace(constant=constant, type=self.types.get(name))
        own = grammar.settings.get("api.prefix", "yy").upper()
        builtins = [start + end for start in ("YY", own) for end in ("EOF", "error", "UNDEF", "EMPTY")]
        grammar.builtin_constants = frozenset([*builtins, *(prefix + name for name in builtins)])
        if not grammar.starts and grammar.productions:
            grammar.starts.append(grammar.productions[0].left)
        for union in grammar.unions:
            grammar.members.update(_members(union))
        for block in grammar.code if grammar.value_type is None and not grammar.unions else ():
            if found := _VALUE_TYPE.search(block.text):
                grammar.value_type = (found[1] or found[2]).strip()
        grammar.check_symbols(declared=self.nonterminals)

    def _merge_early_aliases(self) -> None:
        """A string that stood somewhere before `%token` made it an alias was taken for a token of its own."""
        grammar, aliases = self.grammar, self.aliases
        for alias, name in aliases.items():
            grammar.tokens.pop(alias, None)
            if alias in self.types:
                self.types.setdefault(name, self.types[alias])

        def merged(part: Part) -> Part:
            return part._replace(symbol=aliases[part.symbol]) if part.symbol in aliases else part

        grammar.productions = [
            production._replace(
                parts=tuple(map(merged, production.parts)),
                precedence=production.precedence and merged(production.precedence),
            )
            for production in grammar.productions
        ]


def _setting(arguments: list[Lexeme]) -> str:
    return arguments[0].span.text.strip().strip('"') if arguments else ""


def _members(union: Span) -> Iterator[tuple[str, Member]]:
    text = _NOT_A_DECLARATION.sub(lambda found: " " * len(found[0]), union.text)
    depth, start, shared_type = 0, 0, ""
    for mark in re.finditer(r"[{}()<>,;]", text):
        if mark[0] not in ",;":
            depth += 1 if mark[0] in "{(<" else -1
        elif not depth:
            if declarator := _DECLARATOR.search(text, max(start, mark.start() - 200), mark.start()):
                before = shared_type + text[start : declarator.start()]
                spelt = " ".join(f"{before} {declarator[2]}".split())
                yield declarator[1], Member(spelt, union.part(*declarator.span(1)))
                # In `char *a, b;` the star belongs to `a` alone.
                shared_type = before.rstrip("*& \t\r\n") + " "
            start = mark.end()
            if mark[0] == ";":
                shared_type = ""
