"""Fixes that move, remove and add whole rules. Each gives None where the layout leaves it in doubt."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from ..analysis.analysis import Analysis
from ..analysis.rivals import Rivals
from ..regexes import lazy_regex
from ..scanning.internals import internal_relying_on
from ..spec.diagnostic import Edit, Fix
from ..spec.model import Rule, Scope, Spec
from ..spec.pattern import Pattern, TokenKind
from ..spec.source import Source, Span

# A ruled line or a final colon marks a comment that heads several rules, and so stays.
_RULED_LINE = lazy_regex(r"([-=*#~_])\1\1")
# Each dead rule of a chain carries the whole chain in its fix.
_LONGEST_CHAIN_TO_MOVE = 300


def layout(analysis: Analysis) -> "RuleLayout":
    return analysis.shared(_layout)


def _layout(analysis: Analysis) -> "RuleLayout":
    if analysis.spec.dialect.rule_separator:
        return ListedRuleLayout(analysis.spec)
    return RuleLayout(analysis.spec)


def is_redundant(spec: Spec, rule: Rule, rivals: Rivals) -> bool:
    """Whether every rule that takes strings from `rule` does with them what it would have done."""
    return rivals.are_all and all(same_action(spec, rule, rival.rule) for rival in rivals.found)


def same_action(spec: Spec, first: Rule, second: Rule) -> bool:
    """Whether `second` does all that `first` would with a string that both match."""
    normalized = spec.dialect.host.normalized
    tails = [rule.pattern.tail and rule.pattern.tail.regex for rule in (first, second)]
    return tails[0] is tails[1] and normalized(first.code) == normalized(second.code)


def comments_of(spec: Spec) -> Counter[str]:
    """The words of each comment in the main file, with how often it is there."""
    spans = [span for span in spec.comments if span.source is spec.source]
    for code in [*spec.code, *(rule.action for rule in spec.rules if not rule.shares_action)]:
        if code.source is spec.source:
            spans += [code.part(*offsets) for offsets in spec.dialect.host.comments(code.text)]
    spans += [comment for pattern in spec.patterns() for comment in _comments_in(pattern, spec.source)]
    return Counter(" ".join(span.text.split()) for span in spans)


def _comments_in(pattern: Pattern, source: Source) -> list[Span]:
    tokens = pattern.tokens if pattern.span.source is source else ()
    return [pattern.locate(token) for token in tokens if token.kind is TokenKind.COMMENT]


class RuleLayout:
    """Where a spec's rules stand, with the comments attached to them."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._comments = sorted(spec.comments, key=_end)
        self._population = Counter(
            [rule.scope for rule in spec.rules] + [scope.parent for scope in spec.scopes]
        )
        self._chains: dict[int, list[Rule]] = {}

    def lines_of(self, span: Span) -> Span | None:
        """The whole lines of something that has them to itself, with the comments straight above."""
        source = span.source
        first, last = source.line_span(span.line), source.line_span(span.last_line)
        trailer = source.text[span.end : last.end]
        host = self._spec.dialect.host
        if source.text[first.start : span.start].strip() or any(host.located_tokens(trailer)):
            return None
        opener, closer = host.block_comment
        if trailer.count(opener) != trailer.count(closer):
            return None
        return Span(source, self._above_comments(first), source.after_line(span.last_line))

    def removal(self, rule: Rule, safe: bool) -> Fix | None:
        rules = self._spec.rules
        source, lines = rule.span.source, self._vacated([rule], _scopes(rule.scope))
        if lines is None or len(rules) == 1:
            return None
        edits = [Edit(lines, "")]
        safe &= not self._has_comments(rule)
        before = rules[rule.index - 1] if rule.index else None
        after = rules[rule.index + 1] if rule.index + 1 < len(rules) else None
        if before is not None and before.shares_action and not rule.shares_action:
            gap = Span(before.span.source, before.pattern.span.end, before.span.end)
            blanks, bar, comment = gap.text.partition("|")
            if not bar:
                return None
            edits.insert(0, Edit(gap, (blanks or " ") + rule.code))
            safe &= not comment.strip()
        if before is None and after is not None and after.scope is None and after.span.source is source:
            # As the first rule, an indented one would be C code to flex.
            line = source.line_span(after.span.line)
            edits.append(Edit(Span(source, line.start, after.span.start), ""))
        # Trailing context changes how its neighbours are cut.
        chain = self._chain(rule)
        safe &= not any(near is not None and near.variable_split for near in (rule, after))
        safe &= len(chain) == 1 or chain[0] not in self._chains_with_context
        # A spec that ends its actions itself may let one run on into the next.
        safe = safe and not self._spec.program.defines_macro(self._spec.api.after_action or "")
        safe = safe and internal_relying_on(self._spec, rule) is None
        return Fix("Remove the rule", tuple(edits), safe and source is self._spec.source)

    def move_above(self, rule: Rule, rival: Rule) -> Fix | None:
        chain, rival = self._chain(rule), self._chain(rival)[0]
        if len(chain) > _LONGEST_CHAIN_TO_MOVE:
            return None
        source = rule.span.source
        if rival in chain or rival.span.source is not source or any(r.scope is not rule.scope for r in chain):
            return None
        own, theirs = _scopes(rule.scope), _scopes(rival.scope)
        shared = sum(mine is other for mine, other in zip(own, theirs, strict=False))
        moved = Span(source, chain[0].span.start, chain[-1].span.end)
        lines = self.lines_of(moved)
        target = self.lines_of(theirs[shared].span if shared < len(theirs) else rival.span)
        if lines is None or target is None or chain[-1].span.source is not source:
            return None
        left = own[shared:]
        anchor = source.line_span((theirs[shared] if shared < len(theirs) else rival).span.line).text
        text = self._rewritten(chain, lines, anchor[: len(anchor) - len(anchor.lstrip())], left)
        vacated = self._vacated(chain, left)
        if vacated is None:
            return None
        title = f"Move {'the rule' if len(chain) == 1 else 'its `|` chain'} above line {rival.line}"
        return Fix(title, (Edit(target.part(0, 0), text), Edit(vacated, "")))

    def addition(self, title: str, condition: str | Sequence[str], pattern: str, action: str) -> Fix | None:
        """A new last rule, in one condition or several."""
        spec = self._spec
        if self._end_of_rules is None or (spec.rules and spec.rules[-1].shares_action):
            return None
        source, at = spec.source, self._end_of_rules
        newline = source.newline
        lead = "" if source.text[at - 1 : at] in "\r\n" else newline
        names = [condition] if isinstance(condition, str) else condition
        rule = spec.dialect.write_rule(names if len(spec.conditions) > 1 else [], pattern, action)
        return Fix(title, (Edit(Span(source, at, at), f"{lead}{rule}{newline}"),))

    def _has_comments(self, rule: Rule) -> bool:
        """Whether a comment would go with the rule. It may speak of other rules, or of what was meant."""
        source, lines = rule.span.source, self.lines_of(rule.span) or rule.span
        around = source.text[lines.start : rule.span.start] + source.text[rule.span.end : lines.end]
        after_pattern = source.text[rule.pattern.span.end : rule.span.end]
        in_code = any(self._spec.dialect.host.comments(after_pattern))
        return in_code or bool(around.strip() or _comments_in(rule.pattern, source))

    def _vacated(self, rules: list[Rule], scopes: list[Scope]) -> Span | None:
        """The lines to delete with these rules: theirs, and those of the scopes that they leave empty."""
        lines, count = self.lines_of(rules[0].span._replace(end=rules[-1].span.end)), len(rules)
        for scope in reversed(scopes):
            if lines is None or self._population[scope] != count:
                break
            # JFlex refuses an empty group, but a comment or code in it must not go unasked.
            whole, text, count = self.lines_of(scope.span), lines.source.text, 1
            if whole is None or scope.span.source is not lines.source:
                return None
            rest = text[whole.start : lines.start] + text[lines.end : whole.end]
            lines = whole if rest.replace(scope.prefix.span.text, "", 1).split() == ["{", "}"] else None
        return lines

    @cached_property
    def _chains_with_context(self) -> set[Rule]:
        """The first rule of each chain in which some rule has trailing context."""
        return {self._chain(rule)[0] for rule in self._spec.rules if rule.pattern.tail}

    @cached_property
    def _end_of_rules(self) -> int | None:
        """The offset after the last line that is not blank."""
        source = self._spec.source
        for kind, span in self._spec.sections:
            if kind == "rules" and span.source is source:
                return source.after_line(source.line_of(span.start + len(span.text.rstrip()) - 1))
        return None

    def _chain(self, rule: Rule) -> list[Rule]:
        """The rules that share one action with it."""
        if rule.index not in self._chains:
            rules, first, last = self._spec.rules, rule.index, rule.index
            while first and rules[first - 1].shares_action:
                first -= 1
            while rules[last].shares_action and last + 1 < len(rules):
                last += 1
            self._chains.update(dict.fromkeys(range(first, last + 1), rules[first : last + 1]))
        return self._chains[rule.index]

    def _rewritten(self, chain: list[Rule], lines: Span, margin: str, left: list[Scope]) -> str:
        """The chain's lines at a new margin, each rule naming the conditions of the scopes that it left."""
        source, pieces, done = lines.source, [], lines.start
        for rule in chain:
            pieces += [source.text[done : source.line_span(rule.span.line).start], margin]
            done = rule.span.start
            if left:
                prefixes = [scope.prefix for scope in left] + ([rule.prefix] if rule.prefix else [])
                names = dict.fromkeys(name.text for prefix in prefixes for name in prefix.names)
                everywhere = any(prefix.is_wildcard for prefix in prefixes)
                pieces.append(self._spec.dialect.write_prefix(None if everywhere else list(names)))
                done = rule.pattern.span.start
        text = "".join([*pieces, source.text[done : lines.end]])
        return text if text.endswith(("\n", "\r")) else text + source.newline

    def _above_comments(self, line: Span) -> int:
        source, start = line.source, line.start
        index = bisect_left(self._comments, (source.path, start + 1), key=_end)
        while index:
            index -= 1
            comment = self._comments[index]
            if comment.source is not source or comment.last_line != source.line_of(start) - 1:
                break
            first = source.line_span(comment.line)
            if source.text[first.start : comment.start].strip() or self._stays(comment.text):
                break
            start = first.start
        return start

    def _stays(self, comment: str) -> bool:
        dialect = self._spec.dialect
        ends_in_colon = comment.removesuffix(dialect.host.block_comment[1]).rstrip().endswith(":")
        return ends_in_colon or bool(_RULED_LINE.search(comment)) or not dialect.can_move_comment(comment)


class ListedRuleLayout(RuleLayout):
    """For a dialect that lists each condition's rules under it, with a separator between them."""

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._separator = spec.dialect.rule_separator

    def removal(self, rule: Rule, safe: bool) -> Fix | None:
        if len(self._spec.rules_in(rule.conditions[0])) == 1:
            return None
        edit = Edit(self.lines_of(rule.span) or rule.span, "")
        return Fix("Remove the rule", (edit,), safe and not self._has_comments(rule))

    def move_above(self, rule: Rule, rival: Rule) -> Fix | None:
        title, source = f"Move the rule above line {rival.line}", rule.span.source
        lines, target = self.lines_of(rule.span), self.lines_of(rival.span)
        lead = "" if self._has_separator(rival) else f"{self._separator} "
        if lines is not None and target is not None:
            text = lines.text if lines.text.endswith(("\n", "\r")) else lines.text + source.newline
            edits = [Edit(target.part(0, 0), text)]
            if lead:
                indent = Span(source, source.line_span(rival.span.line).start, rival.span.start)
                edits.append(Edit(indent, self._margin(rule) + lead))
        else:
            moved = rule.span._replace(start=rule.pattern.span.start) if lead else rule.span
            edits = [Edit(rival.span.part(0, 0), f"{moved.text}{source.newline}{self._margin(rule)}{lead}")]
            is_bare = lines is not None and lines.text.strip() == rule.span.text
            lines = lines if is_bare else None  # Its comments stay where they are.
        return Fix(title, (*edits, Edit(lines or rule.span, "")))

    def addition(self, title: str, condition: str | Sequence[str], pattern: str, action: str) -> Fix | None:
        spec = self._spec
        name, *others = [condition] if isinstance(condition, str) else condition
        if others or not spec.rules_in(name) or spec.has_errors:
            return None
        last, source = spec.rules_in(name)[-1], spec.source
        at = source.line_span(last.span.last_line).end if self.lines_of(last.span) else last.span.end
        text = source.newline + self._margin(last) + spec.dialect.write_rule((), pattern, action)
        return Fix(title, (Edit(Span(source, at, at), text),))

    def _has_separator(self, rule: Rule) -> bool:
        return rule.span.text.startswith(self._separator)

    def _margin(self, rule: Rule) -> str:
        """The indentation for a separator among this rule's."""
        source = rule.span.source
        before = source.text[source.line_span(rule.span.line).start : rule.span.start]
        return before if self._has_separator(rule) and not before.strip() else "  "


def _end(span: Span) -> tuple[str, int]:
    return span.source.path, span.end


def _scopes(scope: Scope | None) -> list[Scope]:
    """From the outermost inwards."""
    found = []
    while scope is not None:
        found.append(scope)
        scope = scope.parent
    return found[::-1]
