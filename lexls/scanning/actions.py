"""A rule as the driver runs it: what its action is taken to do, and where its match is cut."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from ..automata.regex import Regex, fixed_length
from ..spec.host import Jump, JumpKind
from ..spec.model import Rule, Spec
from ..spec.wording import listing
from .driver import Action, Cut

Label = TypeVar("Label")


def action_number(rule: Rule) -> int:
    """The rule's key in `Machine.actions`."""
    return rule.index + 1


def action_of(spec: Spec, rule: Rule, label: Label, cut: Cut | None) -> Action[Label]:
    """Only what surely happens is followed. The notes tell of the rest."""
    effects = spec.action_reader.expanded_effects(rule.action.text)
    jumps = tuple(
        (jump.kind.name.lower(), jump.target)
        for jump in effects.jumps
        if jump.certain and (jump.target or jump.kind is not JumpKind.BEGIN)
    )
    notes = tuple(assumptions(spec, rule))
    if effects.terminates and not rule.is_eof:
        notes += ("the action ends the scan",)
    stops = effects.terminates or (rule.is_eof and effects.token == "0")
    return Action(label, effects.token, jumps, stops, cut, notes)


def cut_of(spec: Spec, rule: Rule, start_of: Callable[[Regex], int]) -> Cut | None:
    """`start_of` gives the start state of an automaton for a part of the pattern."""
    head, tail = rule.pattern.head, rule.pattern.tail
    if head is None or tail is None:
        return None
    if (length := fixed_length(head.regex)) is not None:
        return Cut(head_length=length)
    if not rule.variable_split and (length := fixed_length(tail.regex)) is not None:
        return Cut(tail_length=length)
    return Cut(head=start_of(head.regex), tails=tuple(map(start_of, tails_of(spec, rule))))


def tails_of(spec: Spec, rule: Rule) -> list[Regex]:
    """What must follow the head, by preference. Empty if the generator looks only at the head."""
    tail = rule.pattern.tail
    return [] if tail is None or rule.variable_split else spec.dialect.trailing_choices(tail.regex)


def assumptions(spec: Spec, rule: Rule) -> Iterator[str]:
    """Each effect of the action that cannot be known, with what is assumed."""
    effects, word = spec.action_reader.expanded_effects(rule.action.text), spec.dialect.condition_word
    unsure = [jump for jump in effects.jumps if not jump.certain]
    if unsure:
        changes = listing(list(dict.fromkeys(_describe(jump, word) for jump in unsure)), "or")
        yield f"the action may {changes}; assumed that it does not"
    if any(jump.certain and jump.target is None and jump.kind is not JumpKind.POP for jump in effects.jumps):
        yield f"the action enters a {word} that it computes; assumed that it stays in this one"
    if spec.may_reject(rule):
        yield f"the action may {min(spec.api.reject)} this match; assumed that it does not"
    if effects.moves:
        yield f"the action uses {_names(effects.moves)}; assumed that the input stays as it is"
    if effects.helpers:
        yield f"{_names(effects.helpers)} may change the {word} or the input; assumed that neither changes"


def _describe(jump: Jump, word: str) -> str:
    if jump.kind is JumpKind.POP:
        return f"pop the {word}"
    return f"{'enter' if jump.kind is JumpKind.BEGIN else 'push'} {jump.target or f'another {word}'}"


def _names(names: tuple[str, ...]) -> str:
    return listing([f"`{name}`" for name in names])


def eof_actions(spec: Spec) -> dict[str, int]:
    """The value of `Machine.at_end`."""
    return {name: action_number(rule) for name in spec.conditions if (rule := spec.eof_rule(name))}
