"""Changes outside the rules that may alter scanning. Each keeps two specs from being proved alike."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from ..spec.model import Rule, Spec
from ..spec.pieces import CodePiece, PieceKind
from ..spec.wording import excerpt, listing
from .differences import Code
from .internals import internal_read
from .spec_code import SpecCode


def other_changes(old: SpecCode, new: SpecCode) -> list[str]:
    """A sentence for each."""
    return [
        *_changed_settings(old.spec, new.spec),
        *_changed_definitions(old, new),
        *_changed_statements(old, new),
        *_changed_conditions(old, new),
        *_changed_internals(old, new),
        *_changed_bindings(old, new),
    ]


def _changed_settings(old: Spec, new: Spec) -> Iterator[str]:
    before, after = _settings(old), _settings(new)
    for side, own, other in (("old", before, after), ("new", after, before)):
        if only := [excerpt(setting) for setting in own if setting not in other]:
            yield f"only the {side} spec has {listing(only)}"


def _settings(spec: Spec) -> list[str]:
    inert, found = spec.dialect.inert_settings, []
    for directive in spec.directives:
        keyword = directive.name.text
        if keyword.lower() in inert:
            continue
        if not directive.arguments:
            found.append(" ".join(directive.span.text.split()))
        for argument in directive.arguments:
            option = argument.text.lower()
            if option not in inert and option.removeprefix("no") not in inert:
                found.append(f"{keyword} {argument.text}")
    return list(dict.fromkeys(found))


def _changed_definitions(old: SpecCode, new: SpecCode) -> Iterator[str]:
    def versions(code: SpecCode, name: str) -> list[tuple[Code, str]]:
        return [(piece.tokens, _home(code.spec, piece)) for piece in code.by_name.get(name, ())]

    changed = []
    for name in dict.fromkeys([*new.by_name, *old.by_name]):
        is_changed = versions(old, name) != versions(new, name)
        if is_changed and (name in old.bearing_names or name in new.bearing_names):
            side, code = ("new", new) if name in new.by_name else ("old", old)
            changed.append(_located(code.by_name[name][0], side))
    for place in dict.fromkeys(changed):  # One piece may define many names.
        yield f"{place} has changed, and may bear on scanning"


def _changed_statements(old: SpecCode, new: SpecCode) -> Iterator[str]:
    before, after = ([p for p in code.pieces if p.kind is PieceKind.OTHER] for code in (old, new))
    same = 0
    for one, other in zip(before, after, strict=False):
        if (one.tokens, _home(old.spec, one)) != (other.tokens, _home(new.spec, other)):
            break
        same += 1
    side, pieces = ("old", before) if len(before) > len(after) else ("new", after)
    if same < len(pieces):
        yield f"the code outside actions has changed, at {_located(pieces[same], side)}"


def _located(piece: CodePiece, side: str) -> str:
    return f"{excerpt(piece.span.text, 40)} (line {piece.span.line} of the {side} spec)"


def _home(spec: Spec, piece: CodePiece) -> str:
    """What says when a piece counts: its section, or the directive that opens its block."""
    span = piece.span
    if piece.kind is PieceKind.FUNCTION:
        return ""
    block = next(block for block in spec.code if block.touches(span.source, span.start))
    for directive in spec.directives:
        if directive.span.source is span.source and directive.span.end == block.start:
            return directive.name.text
    separators = [separator.start for separator in spec.separators if separator.source is span.source]
    return str(bisect_right(separators, span.start))


def _changed_conditions(old: SpecCode, new: SpecCode) -> Iterator[str]:
    before, after = old.spec.conditions, new.spec.conditions
    if old.spec.initial != new.spec.initial:
        yield f"scanning starts in {new.spec.initial}, and not in {old.spec.initial}"
    for name in before:
        parameters = [[p.text for p in table[name].parameters] for table in (before, after) if name in table]
        if parameters[0] != parameters[-1]:
            yield f"the arguments of {name} have changed"
    is_renumbered = any(one != other for one, other in zip(before, after, strict=False))
    if is_renumbered and (_enters_by_number(old) or _enters_by_number(new)):
        word = old.spec.dialect.condition_word
        yield f"the {word}s are in another order, and some code enters one by its number"


def _enters_by_number(code: SpecCode) -> bool:
    entering = code.spec.api.begin | code.spec.api.push
    for tokens in (*map(code.tokens, code.spec.rules), *(piece.tokens for piece in code.pieces)):
        bare = [token for token in tokens if token != "("]
        for token, argument in pairwise(bare):
            if token in entering and argument.isdigit() and argument != "0":
                return True
    return False


def _changed_internals(old: SpecCode, new: SpecCode) -> Iterator[str]:
    api, (before, after) = new.spec.api, ([(r.regex, c.tokens(r)) for r in c.spec.rules] for c in (old, new))
    if before != after and (name := internal_read(new.spec, api.rule_numbers)):
        yield f"the code reads `{name}`, and the rules may have other numbers"
    is_anchored = [any(rule.pattern.at_line_start for rule in code.spec.rules) for code in (old, new)]
    if is_anchored[0] != is_anchored[1] and (name := internal_read(new.spec, api.line_start)):
        yield f"the code reads `{name}`, which is kept up to date only if some rule has `^`"


def _changed_bindings(old: SpecCode, new: SpecCode) -> Iterator[str]:
    """The same action may get other parts of the same text, if its pattern binds them."""
    before, after = _bindings(old), _bindings(new)
    for action in before.keys() & after.keys():
        fresh = [rule for pattern, rule in after[action].items() if pattern not in before[action]]
        if fresh and before[action].keys() - after[action].keys():
            yield f"the pattern on line {fresh[0].line} of the new spec has changed, and may bind other text"


def _bindings(code: SpecCode) -> dict[Code, dict[str, Rule]]:
    """For each action that uses a bound variable, its rules by their patterns' whole text."""
    found: dict[Code, dict[str, Rule]] = {}
    for rule in code.spec.rules:
        if rule.bound and not set(rule.bound).isdisjoint(code.tokens(rule)):
            patterns = [rule.pattern, *(d.pattern for d in code.spec.reached_definitions([rule.pattern]))]
            text = " ".join(word for pattern in patterns for word in pattern.span.text.split())
            found.setdefault(code.tokens(rule), {})[text] = rule
    return found
