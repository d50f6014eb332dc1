"""A comparison of two specs, for people to read."""

import sys
from collections.abc import Iterator, Sequence

from ..scanning.compare import Comparison, Difference
from ..scanning.driver import SPLITS, Token
from ..scanning.spec_code import SpecCode
from ..spec.model import Rule, Spec
from ..spec.source import Span, shared_ends
from ..spec.wording import counted, excerpt, listing, quoted
from .running import place_of
from .terminal import Paint

_LONGEST_CODE, _TOKENS_BEFORE_CHANGE = 60, 5


def comparison_lines(old: Spec, new: Spec, comparison: Comparison) -> Iterator[str]:
    codes, groups = (SpecCode(old), SpecCode(new)), _by_cause(comparison.differences)
    for group in groups:
        yield from _group_lines(codes, group)
        yield ""
    for condition, reason in comparison.undecided:
        yield f"{condition} is undecided: {reason}."
    for condition, reason in comparison.ignored:
        yield f"{condition} makes no difference: {reason}."
    for change in comparison.other_changes:
        yield f"Not compared: {change}."
    if comparison.equivalent:
        yield "The specs scan every input alike."
    elif groups:
        conditions = {difference.condition for difference in comparison.differences}
        where = counted(len(conditions), old.dialect.condition_word)
        yield f"{counted(len(groups), 'difference')}, in {where}."
    else:
        yield "No difference was found, but the specs are not proven alike."


def _by_cause(differences: Sequence[Difference]) -> list[list[Difference]]:
    """A changed function is one cause, and so is a pair of rules that several conditions share."""
    groups: dict[object, list[Difference]] = {}
    for difference in differences:
        cause = difference.helper or (difference.rules, difference.example, difference.reason)
        groups.setdefault(cause, []).append(difference)
    return list(groups.values())


def _group_lines(codes: Sequence[SpecCode], group: list[Difference]) -> Iterator[str]:
    paint, first = Paint(sys.stdout), group[0]
    conditions = [d.condition for d in group if (d.rules, d.example) == (first.rules, first.example)]
    where = f"on {quoted(first.example)}" if first.example else "at the end of the input"
    yield paint("bold", f"In {listing(conditions)}, {where}:") + (f" {first.reason}" if first.reason else "")

    specs = [code.spec for code in codes]
    labels = paint("red", "old"), paint("green", "new")
    actions = _contrasted(specs[0], [rule.action if rule else None for rule in first.rules])
    for label, spec, token, action in zip(labels, specs, (first.old, first.new), actions, strict=True):
        if first.condition in spec.conditions:
            yield f"  {label}  {_describe(spec, token, action)}"
    helper = first.helper or _changed_macro(codes, first)
    if helper is not None:
        others = len({difference.rules for difference in group}) - 1
        yield f"  `{helper}` has changed" + (
            f", and is run by {counted(others, 'more rule')}:" if others else ":"
        )
        spans = _changed_definitions(codes, helper)
        for label, span, text in zip(labels, spans, _contrasted(specs[0], spans), strict=True):
            yield f"  {label}  " + (f"line {span.line} {text}" if span else "it is not defined here")


def _changed_macro(codes: Sequence[SpecCode], difference: Difference) -> str | None:
    """The cause, if two actions are spelt alike and differ once their macros are written out."""
    (old, new), (before, after) = codes, difference.rules
    if before is None or after is None or old.tokens(before) == new.tokens(after):
        return None
    spelt = [code.spec.dialect.host.normalized(rule.code) for code, rule in ((old, before), (new, after))]
    names = [*new.reached(spelt[1]), *old.reached(spelt[0])] if spelt[0] == spelt[1] else []
    return next((name for name in names if old.definition(name) != new.definition(name)), None)


def _changed_definitions(codes: Sequence[SpecCode], name: str) -> list[Span | None]:
    """On each side, the first definition of the name that the other side lacks."""
    found = []
    for own, other in (codes, codes[::-1]):
        pieces = own.by_name.get(name, [])
        changed = [piece for piece in pieces if piece.tokens not in other.definition(name)] or pieces
        found.append(changed[0].span if changed else None)
    return found


def _contrasted(spec: Spec, spans: Sequence[Span | None]) -> list[str]:
    """An excerpt of each. Where they are too long to show whole, it starts just before they differ."""
    texts = [span.text if span else "" for span in spans]
    old, new = (list(spec.dialect.host.located_tokens(text)) for text in texts)
    same = 0
    while same < min(len(old), len(new)) and old[same][0] == new[same][0]:
        same += 1
    is_short = all(len(" ".join(text.split())) <= _LONGEST_CODE for text in texts)
    skipped = 0 if is_short or same == len(old) == len(new) else max(0, same - _TOKENS_BEFORE_CHANGE)
    excerpts = []
    for text, other, tokens in zip(texts, texts[::-1], (old, new), strict=True):
        start = tokens[skipped][1] if skipped else 0
        if not is_short and same < min(len(old), len(new)):
            # The change may lie at the end of a long string, or after a long comment.
            at, other_at = tokens[same][1], (new if tokens is old else old)[same][1]
            change = at + shared_ends(text[at:], other[other_at:])[0]
            if len(" ".join(text[start:change].split())) > _LONGEST_CODE * 2 // 3:
                start = change - _LONGEST_CODE // 3
        shown = ("..." if start else "") + text[start:]
        excerpts.append(excerpt(shown, _LONGEST_CODE) if text.strip() else "no action")
    return excerpts


def _describe(spec: Spec, token: Token[Rule] | None, action: str) -> str:
    if token is None:
        return "the scan ends"
    text = token.matched
    if SPLITS in token.notes:  # Each character stands for a byte.
        text = text.encode("latin-1", "surrogateescape").decode("ascii", "surrogateescape")
    taken = quoted(text) + (f" at {token.line}:{token.column}" if token.start else "")
    rule = token.rule
    if rule is None:
        return f"no rule matches {taken}" + (", which is fatal" if spec.fails_by_request else "")
    takes = "" if rule.is_eof else f" takes {taken} and"
    return f"{place_of(spec, rule)} {excerpt(rule.pattern.span.text)}{takes} runs {action}"
