"""Reads a CUP grammar."""

from itertools import pairwise

from ..regexes import lazy_regex
from ..spec.source import Source, Span
from .model import MOST_CHARACTERS, Grammar, Part, Production, Token

_LEXEME = lazy_regex(r"/\*(?s:.*?)\*/|//[^\r\n]*|(\{:(?s:.*?)(?::\}|\Z)|[\w$]+|::=|%prec\b|\S)")
_NAME = lazy_regex(r"(?!\d)[\w$]+")
_CODE_HEADS = (["action", "code"], ["parser", "code"], ["init", "with"], ["scan", "with"])
_END_TOKEN = "EOF"


def read_cup(source: Source) -> Grammar:
    grammar = Grammar(source, "cup")
    grammar.builtin_constants = frozenset({_END_TOKEN, "error"})
    if len(source.text) > MOST_CHARACTERS:
        grammar.add_fault(Span(source, 0, 0), "it is too long")
    else:
        _CupReader(grammar).read()
    return grammar


class _CupReader:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.nonterminals: set[str] = set()

    def read(self) -> None:
        grammar = self.grammar
        statement: list[Span] = []
        for found in _LEXEME.finditer(grammar.source.text):
            if found[1] is None:
                continue
            span = Span(grammar.source, *found.span(1))
            if found[1] == ";":
                self._statement(statement)
                statement = []
            elif _is_code(span) and len(statement) == 2 and [s.text for s in statement] in _CODE_HEADS:
                # The semicolon after such a block is optional.
                grammar.code.append(_inside(span))
                if statement[0].text == "scan":
                    grammar.settings["scan with"] = _inside(span).text
                statement = []
            else:
                statement.append(span)
        if statement:
            grammar.add_fault(statement[0], "this has no closing `;`")
            self._statement(statement)
        if not grammar.starts and grammar.productions:
            grammar.starts.append(grammar.productions[0].left)
        grammar.check_symbols(declared=self.nonterminals | {_END_TOKEN})

    def _statement(self, spans: list[Span]) -> None:
        words = [span.text for span in spans[:3]]
        if words[1:2] == ["::="]:
            self._productions(spans[0], spans[2:])
        elif words[:1] == ["terminal"]:
            type_name, names = self._declaration(spans)
            for name in names:
                if name.text in self.grammar.tokens:
                    self.grammar.add_fault(name, f"`{name.text}` is declared twice")
                self.grammar.tokens.setdefault(name.text, Token(name.text, name, name.text, type=type_name))
        elif words[:2] == ["non", "terminal"] or words[:1] == ["nonterminal"]:
            _, names = self._declaration(spans[words[0] == "non" :])
            self.nonterminals.update(name.text for name in names)
        elif words[:2] == ["start", "with"] and len(spans) == 3:
            self.grammar.starts.append(words[2])
        elif words[:1] in (["package"], ["class"]):
            self.grammar.settings[words[0]] = "".join(span.text for span in spans[1:])
        elif words and words[0] not in ("import", "precedence"):
            self.grammar.add_fault(spans[0], f"`{words[0][:20]}` is out of place")

    def _declaration(self, spans: list[Span]) -> tuple[str | None, list[Span]]:
        """The type and the names in `terminal Map<A, B> X, Y`."""
        first = len(spans) - 1
        while first > 2 and spans[first - 1].text == ",":
            first -= 2
        names = [span for span in spans[max(first, 1) :: 2] if _NAME.fullmatch(span.text)]
        type_words = [span.text for span in spans[1:first]]
        side_by_side = any(
            _NAME.fullmatch(one) and _NAME.fullmatch(other) and not {one, other} & {"extends", "super"}
            for one, other in pairwise(type_words)
        )
        if not names or names[-1] is not spans[-1] or side_by_side or "::=" in type_words:
            self.grammar.add_fault(spans[0], "this declaration is unfinished")
        if not type_words:
            return None, names
        return " ".join(self.grammar.source.text[spans[1].start : spans[first - 1].end].split()), names

    def _productions(self, left: Span, spans: list[Span]) -> None:
        grammar = self.grammar
        if left.text not in self.nonterminals:
            grammar.add_fault(left, f"`{left.text}` is not declared")
        parts: list[Part] = []
        precedence = None
        remaining = iter(spans)
        for span in remaining:
            text = span.text
            if text == "|":
                grammar.productions.append(Production(left.text, left, tuple(parts), precedence))
                parts, precedence = [], None
            elif _is_code(span):
                parts.append(Part(None, _inside(span)))
            elif _NAME.fullmatch(text):
                parts.append(Part(text, span))
            elif text == ":" and parts and _NAME.fullmatch(label := next(remaining, span).text):
                parts[-1] = parts[-1]._replace(label=label)
            elif text == "%prec" and (token := next(remaining, span)).text in grammar.tokens:
                precedence = Part(token.text, token)
            else:
                grammar.add_fault(span, f"`{text}` is out of place")
        grammar.productions.append(Production(left.text, left, tuple(parts), precedence))


def _is_code(span: Span) -> bool:
    return span.source.text.startswith("{:", span.start)


def _inside(code: Span) -> Span:
    return Span(code.source, code.start + 2, max(code.start + 2, code.end - 2))
