"""Reads an ML-Lex spec as one of the two programs does, noting where the other would not agree."""

from ...hosts.ml.tokens import SML, located_words
from ...regexes import lazy_regex
from ...spec.diagnostic import Severity
from ...spec.model import Condition, Name, Prefix, Rule, Section
from ..names import undefined_condition
from ..ordered.reading import StopReading
from ..ordered.terminals import Remark
from .cursor import MllexCursor
from .declarations import DeclarationReader
from .lexer import NAME
from .programs import ML_LEX

_PREFIX = lazy_regex(rf"<\s*+{NAME}(?:\s*+,\s*+{NAME})*+\s*+>")
_WRONG_PREFIX = lazy_regex(r"<[\w\s,*']{0,200}+>")
_NAME = lazy_regex(NAME)
# Where ml-lex starts once `%s INITIAL;` has given that name to another state.
_UNNAMED_START = "(start)"


class MllexReader(MllexCursor):
    def _read_all(self) -> None:
        spec, text = self.spec, self.text
        first = text.find("%%")
        spec.code.append(self.span(0, first if first >= 0 else len(text)))
        spec.sections.append(Section("code", spec.code[0]))
        if first < 0:
            self.report_missing_separator()
        spec.separators.append(self.span(first, first + 2))
        self.at = first + 2
        self._check_first_separator(first)
        try:
            DeclarationReader(self).read()
        finally:
            spec.sections.append(Section("declarations", self.span(first + 2, self.at)))
        if text.startswith("%%", self.at):
            spec.rules_start = self.span(self.at, self.at + 2)
            spec.separators.append(spec.rules_start)
            self.at += 2
        spec.sections.append(Section("rules", self.span(self.at, len(text))))
        declared = {name.text for d in spec.directives if d.name.text in ("%s", "%S") for name in d.arguments}
        if self.reading.program == ML_LEX and spec.initial in declared:
            spec.initial = _UNNAMED_START
            spec.conditions[_UNNAMED_START] = Condition(_UNNAMED_START)
        self.skip_layout(among_rules=True)
        while self.at < len(text):
            self._read_rule()
            self.skip_layout(among_rules=True)
        self._check_late_full()
        self._check_reject()

    def report_missing_separator(self) -> None:
        line = self.spec.source.line_span(1)
        self.fail(
            line.start, line.end, "the spec has no `%%`", "write SML code, `%%`, definitions, `%%`, rules"
        )
        raise StopReading

    def _check_first_separator(self, at: int) -> None:
        code = self.text[:at]
        if code.count("(*") > code.count("*)") and code.rpartition("\n")[2].strip():
            message = "this `%%` ends the SML code, though it seems to be in a comment"
            self.note(self.spec.separators[0], message, "put a blank between the two `%`")

    def _read_rule(self) -> None:
        start, text = self.at, self.text
        if text.startswith("%%", start) and not text[start + 2 : start + 3].strip():
            advice = "move any code after it above the first `%%`"
            # With a rule after it, both programs take it for the start of that rule's pattern.
            if "=>" not in text[start:]:
                self.fail(start, start + 2, "ML-Lex has no third `%%`", advice)
                self.at = len(text)
                return
            self.note(self.span(start, start + 2), "this `%%` is part of the next pattern", "remove it")
        prefix = self._read_prefix()
        conditions = self._conditions(prefix)
        self.skip_blanks()
        span = self.pattern_span()
        if text.startswith("[", self.at):
            self._stop_at_open_class(is_first=self.at == start)
        pattern = self.read_pattern(span, len(conditions))
        action = self.span(span.end, span.end)
        if text.startswith("=>", self.at):
            self.at += 2
            arrow = self.at
            self.skip_blanks()
            if text.startswith("(", self.at):
                action = self.read_code()
            else:
                self.fail(arrow - 2, arrow, "the action must be in parentheses", "write `=> (...);`")
                self.skip_past_semicolon()
        else:
            if pattern.head is not None:
                advice = 'write `pattern => (action);`, and `";"` to match a semicolon'
                self.fail(span.start, span.end, "expected `=>` and an action after this pattern", advice)
            pattern = pattern._replace(head=None)
            self.skip_past_semicolon()
        rules = self.spec.rules
        rules.append(Rule(len(rules), self.span(start, self.at), pattern, action, conditions, prefix))

    def _stop_at_open_class(self, is_first: bool) -> None:
        if is_first:
            message = (
                "this class is never closed: ml-ulex refuses it, and ml-lex silently drops all from here on"
            )
            self.note(self.span(self.at, self.at + 1), message, "close it", Severity.WARNING)
        else:
            self.fail(self.at, self.at + 1, "this class is never closed")
        raise StopReading

    def _read_prefix(self) -> Prefix | None:
        start = self.at
        sound = _PREFIX.match(self.text, start)
        match = sound or _WRONG_PREFIX.match(self.text, start)
        if match is None:
            return None
        self.at, packed = match.end(), "".join(match[0].split())
        if sound is None:
            advice = "list start states as `<A,B>`; a rule with no list is active in all of them"
            self.fail(start, self.at, "this is not a list of start states", advice)
            self.spec.lacks_rules = True
        elif packed != match[0]:
            self.refuse_in(
                ML_LEX, Remark(start, self.at, "no blank can stand in the list", replacement=packed)
            )
        names = _NAME.finditer(self.text, start, self.at)
        return Prefix(self.span(start, self.at), tuple(Name(n[0], self.span(*n.span())) for n in names))

    def _conditions(self, prefix: Prefix | None) -> tuple[str, ...]:
        known = self.spec.conditions
        if prefix is None or not prefix.names:
            return tuple(known)
        for name in prefix.names:
            if name.text not in known:
                problem = undefined_condition(self.spec, name)
                if self.reading.program != ML_LEX:
                    outcome = "ml-lex refuses the spec, and ml-ulex silently leaves the state out"
                    problem = problem._replace(
                        severity=Severity.WARNING, help=f"{outcome}; declare it with `%s`"
                    )
                self.report(problem)
        return tuple(dict.fromkeys(name.text for name in prefix.names if name.text in known))

    def _check_late_full(self) -> None:
        full = next((d.span for d in self.spec.directives if d.name.text == "%full"), None)
        if full is not None:
            used = self.spec.reached_definitions(rule.pattern for rule in self.spec.rules)
            if any(definition.span.start < full.start for definition in used):
                message = "a rule cannot use a definition from above `%full`"
                self.refuse_in(
                    ML_LEX, Remark(full.start, full.end, message, "move `%full` above the definitions")
                )

    def _check_reject(self) -> None:
        if "REJECT" not in self.text or any(d.name.text == "%reject" for d in self.spec.directives):
            return
        for rule in self.spec.rules:
            for word, offset in located_words(rule.action.text, SML) if "REJECT" in rule.action.text else ():
                if word == "REJECT":
                    message = (
                        "without `%reject`, only ml-ulex defines `REJECT`: ml-lex's scanner does not compile"
                    )
                    self.note(rule.action.part(offset, offset + len(word)), message, "add `%reject`")
                    return
