"""Reads an ocamllex file: header, definitions, entry points and trailer."""

from typing import NamedTuple

from ...hosts.ml.extents import STRING, ocaml_end
from ...regexes import lazy_regex
from ...spec.diagnostic import Severity, error
from ...spec.model import Condition, Directive, Name, Rule, Section, Spec
from ...spec.pattern import Pattern
from ...spec.source import Span
from ...spec.wording import excerpt
from ..names import duplicate_name
from ..ordered.reading import OrderedReader, StopReading
from .lexer import CHARACTER, LINE_DIRECTIVE, NAME, OcamllexLexer
from .matching import settle_regexes
from .tree import parse_cut

_WORD = lazy_regex(rf"[ \t\r\n\f]*+({STRING}|{CHARACTER}|{NAME}|\(\*|{LINE_DIRECTIVE}|[\s\S]|\Z)")
_IS_NAME = lazy_regex(NAME).fullmatch
# The end of the file is the empty word.
_OPENS_A_PART = frozenset({"let", "rule", "and", "refill", ""})
_ENDS_A_PATTERN = _OPENS_A_PART | {"{", "parse", "shortest"}
_RESERVED = _ENDS_A_PATTERN | {"_", "as", "eof"}
# Where to take up reading after a brace that is never closed.
_NEXT_PART = lazy_regex(
    r"\n[ \t]*+\|[^\n]{0,200}\{|\n[ \t]*+(?:rule|and) [^\n]{0,200}=\s*+(?:parse|shortest)\b"
)


class _Word(NamedTuple):
    text: str
    start: int
    end: int


class OcamllexReader(OrderedReader):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._word = _Word("", 0, 0)
        self._last_end = 0
        self._has_entry_point = False
        self._bound_by: dict[str, tuple[str, ...]] = {}
        """By definition, the names that its `as` bind."""

    def _read_all(self) -> None:
        spec = self.spec
        self._advance()
        if self._word.text == "{":
            self._read_code()
        start = self._word.start
        while self._word.text not in ("rule", "and", ""):
            self._read_declaration()
        spec.sections.append(Section("declarations", self.span(start, max(start, self._last_end))))
        if not self._word.text:
            self.fail(
                self._last_end, self._last_end, "the file has no entry point", "add `rule token = parse`"
            )
            raise StopReading
        spec.rules_start = self.span(self._word.start, self._word.end)
        while self._word.text not in ("{", ""):
            if self._word.text in ("let", "refill"):
                self._fail_here(f"`{self._word.text}` must stand above the first `rule`")
                self._read_declaration()
            elif self._word.text in ("rule", "and"):
                self._read_entry_point()
            else:
                self._skip(f"expected `and` before {excerpt(self._word.text)}")
        spec.sections.append(Section("rules", self.span(spec.rules_start.start, self._last_end)))
        if self._word.text:
            self._read_code()
        if self._word.text:
            self._fail_here("nothing may follow the trailer", "each rule has one action")
            raise StopReading

    def _advance(self) -> None:
        """Move to the next word that is not a comment."""
        self._last_end = self.at
        while True:
            match = _WORD.match(self.text, self.at)
            assert match is not None
            text, start, self.at = match[1], match.start(1), match.end()
            if text == "(*":
                end = ocaml_end(self.text, start)
                if end is None:
                    self.fail_unclosed(
                        start, self.at, "comment", 'comments nest, and a `"` in one opens a string'
                    )
                    raise StopReading
                self.at = end
            elif text == "#" or not text.startswith("#"):
                self._word = _Word(text, start, self.at)
                return
            self.spec.comments.append(self.span(start, self.at))

    def _fail_here(self, message: str, help: str | None = None, mend: str | None = None) -> None:
        start, end = self._word[1:] if self._word.text else (self._last_end, self._last_end)
        self.fail(start, end, message, help, mend)

    def _skip(self, message: str) -> None:
        """Report the word, and pass over all up to the next definition or entry point."""
        self._fail_here(message)
        self.spec.lacks_rules = True
        while self._word.text not in _OPENS_A_PART:
            self._braces() if self._word.text == "{" else self._advance()

    def _name(self) -> Name | None:
        word = self._word
        if word.text in _RESERVED or not _IS_NAME(word.text):
            return None
        self._advance()
        return Name(word.text, self.span(word.start, word.end))

    def _keyword(self) -> Name:
        word = self._word
        self._advance()
        keyword = Name(word.text, self.span(word.start, word.end))
        self.spec.directives.append(Directive(keyword, keyword.span))
        return keyword

    def _braces(self) -> Span:
        start = self._word.start
        end = ocaml_end(self.text, start)
        if end is None:
            self.fail_unclosed(
                start, start + 1, "`{`", "look for a brace, a string or a comment left open in it"
            )
            following = _NEXT_PART.search(self.text, start)
            end = following.start() if following else len(self.text)
            self.spec.lacks_rules = True
        self.at = end
        self._advance()
        return self.span(start, end)

    def _read_code(self) -> None:
        block = self._braces()
        self.spec.code.append(self.span(block.start + 1, block.end - block.text.endswith("}")))
        self.spec.sections.append(Section("code", self.spec.code[-1]))

    def _read_declaration(self) -> None:
        if self._word.text == "let":
            self._read_definition()
        elif self._word.text == "refill":
            self._keyword()
            if self._word.text != "{":
                self._skip("`refill` needs its handler in braces")
                return
            self._read_code()
            if self._word.text in ("let", "refill"):
                self._fail_here(f"`{self._word.text}` cannot follow `refill`")
        elif self._word.text == "{":
            self._fail_here("code can stand only at the very top and the very end", "move it into the header")
            self._read_code()
        else:
            self._skip(f"expected `let` or `rule`, but found {excerpt(self._word.text)}")

    def _read_definition(self) -> None:
        start = self._keyword().span.start
        name = self._name()
        if name is None or self._word.text != "=":
            self._skip("a definition is `let name = pattern`")
            if name is not None:
                self.define(name, self.span(start, self._last_end), Pattern(name.span))
            return
        self._advance()
        pattern, self._bound_by[name.text] = self.read_pattern(self._pattern_span())
        self.define(name, self.span(start, pattern.span.end), pattern)

    def _pattern_span(self) -> Span:
        start, comments = self._word.start, self.spec.comments
        if self._word.text in _ENDS_A_PATTERN:
            return self.span(self._last_end, self._last_end)
        first_comment = len(comments)
        while self._word.text not in _ENDS_A_PATTERN:
            del comments[first_comment:]  # They are inside the pattern, and so among its tokens.
            self._advance()
        return self.span(start, self._last_end)

    def read_pattern(self, span: Span) -> tuple[Pattern, tuple[str, ...]]:
        """The pattern, and the names that it binds."""
        self.count(span, conditions=1)
        cache = self.spec.cache
        cut = cache.call(OcamllexLexer, span.text, self.spec.byte_encoding)
        binders = frozenset(use.name for use in cut.uses if self._bound_by.get(use.name))
        pattern = self.pattern(span, cut, lambda regexes: cache.call(parse_cut, cut, regexes, binders))
        inherited = [name for binder in sorted(binders) for name in self._bound_by[binder]]
        return pattern, tuple(dict.fromkeys([*(use.name for use in cut.bound), *inherited]))

    def _read_entry_point(self) -> None:
        expected = "and" if self._has_entry_point else "rule"
        if self._word.text != expected:
            which = "later entry points start" if self._has_entry_point else "the first entry point starts"
            self._fail_here(f"{which} with `{expected}`", mend=expected)
        start = self._keyword().span.start
        name = self._name()
        if name is None:
            self._skip(f"`{expected}` needs the name of an entry point")
            return
        parameters = tuple(iter(self._name, None))
        if not self._read_up_to_policy():
            self._declare(Condition(name.text, True, name.span, parameters), name)
            return
        shortest = self._keyword().text == "shortest"
        is_new = self._declare(Condition(name.text, True, name.span, parameters, shortest), name)
        first = len(self.spec.rules)
        self._read_rules(name.text)
        if is_new:
            conditions = self.spec.conditions
            conditions[name.text] = conditions[name.text]._replace(body=self.span(start, self._last_end))
            settle_regexes(self.spec.rules[first:], shortest, self.spec.cache)
        else:
            del self.spec.rules[first:]

    def _read_up_to_policy(self) -> bool:
        """Read the `=`. False if no `parse` or `shortest` comes after it."""
        if self._word.text == "=":
            self._advance()
            if self._word.text in ("parse", "shortest"):
                return True
            self._skip("expected `parse` or `shortest` after `=`")
            return False
        self._fail_here("expected `=` or an argument", "an argument is a plain name, with no type or pattern")
        while self._word.text not in _ENDS_A_PATTERN:
            self._advance()
        self.spec.lacks_rules |= self._word.text not in ("parse", "shortest")
        return self._word.text in ("parse", "shortest")

    def _declare(self, condition: Condition, name: Name) -> bool:
        spec = self.spec
        if not self._has_entry_point:
            spec.conditions.clear()
            spec.initial, self._has_entry_point = name.text, True
        if name.text[0].isupper():
            message = f"`{name.text}` starts with a capital, so OCaml refuses it as the name of a function"
            self.report(error(name.span, message, "start it with a small letter"))
        first = spec.conditions.setdefault(name.text, condition)
        if first is not condition:
            earlier = Name(first.name, first.declaration or name.span)
            self.report(
                duplicate_name("entry point", name, earlier, Severity.ERROR, "OCaml refuses a second")
            )
            spec.lacks_rules = True
        return first is condition

    def _read_rules(self, condition: str) -> None:
        if self._word.text in _ENDS_A_PATTERN:
            self._fail_here("an entry point needs at least one rule", "add `| pattern { action }`")
            self.spec.lacks_rules = True
            return
        self._read_rule(condition)
        while self._word.text not in _ENDS_A_PATTERN:
            if self._word.text != "|":
                text = self._word.text
                self._fail_here("expected `|` before the next rule", mend="" if text == ";" else f"| {text}")
                if text == ";":
                    self._advance()
                    continue
            self._read_rule(condition)

    def _read_rule(self, condition: str) -> None:
        start = self._word.start
        if self._word.text == "|":
            self._advance()
            if self._word.text in _OPENS_A_PART:
                self.fail(start, start + 1, "no rule follows this `|`", "remove it", "")
                return
        pattern, bound = self.read_pattern(self._pattern_span())
        if self._word.text == "{":
            action = self._braces()
        else:
            action = self.span(pattern.span.end, pattern.span.end)
            self.fail(pattern.span.start, pattern.span.end, "this pattern has no action", "add `{ ... }`")
            pattern = pattern._replace(head=None)
        rules = self.spec.rules
        rules.append(
            Rule(len(rules), self.span(start, action.end), pattern, action, (condition,), bound=bound)
        )
