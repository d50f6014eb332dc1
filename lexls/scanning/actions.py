"""A rule as the driver runs it: what its action does if that is plain, and where its match is cut."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from ..automata.regex import Regex, fixed_length
from ..spec.model import Rule, Spec
from ..spec.trees import Call, Declare, Member, Node, Op, walk
from .behaviour import Behaviour
from .driver import Action, Cut
from .evaluator.deciding import Exit
from .evaluator.footprint import STEERING, Footprint, combined, function_key, name_key
from .evaluator.spelling import spelled
from .evaluator.values import VALUE_VARIABLE, Origin, Unknown, is_constant_name
from .outcomes import ChangeKind, Outcome

Label = TypeVar("Label")

_PLAIN_OPS = frozenset({Op.BEGIN, Op.PUSH, Op.POP, Op.TERMINATE, Op.FATAL, Op.RESUME})
_PLAIN_CHANGES = (ChangeKind.BEGIN, ChangeKind.PUSH, ChangeKind.POP)
_FIRST_CHARACTER = ""


def action_number(rule: Rule) -> int:
    """The rule's key in `Machine.actions`."""
    return rule.index + 1


class PlainActions:
    """An action is *plain* if it always does the same, and sets no variable that any action steers by.

    The driver runs such an action from a few fields, with no evaluator.
    """

    def __init__(self, behaviour: Behaviour) -> None:
        self._behaviour = behaviour

    @cached_property
    def has_plain_hooks(self) -> bool:
        """If not, no action is plain."""
        behaviour = self._behaviour
        hooks, starter = behaviour.script.hooks, behaviour.scripter.starter
        if starter is not None or behaviour.script.semantics.conditions_are_calls:
            return False
        around = (*hooks.once, *hooks.on_call, *hooks.before_action, *hooks.after_action)
        footprint = combined(behaviour.footprints.whole(hook.body) for hook in around)
        returns = any(kind.name in ("RETURN", "GOTO") for kind in footprint.leaves)
        return not footprint.steers and not returns and not self._sets_steering(footprint)

    def action(self, rule: Rule, label: Label, cut: Cut | None) -> Action[Label]:
        outcome = self._plain_outcome(rule)
        if outcome is None:
            return Action(label, cut=cut, is_plain=False)
        return Action(
            rule=label,
            name=_FIRST_CHARACTER if _is_first_character(outcome) else outcome.token_name,
            jumps=tuple((change.kind.name.lower(), change.target) for change in outcome.changes),
            stops=outcome.stops or (rule.is_eof and outcome.returns_end is not False),
            cut=cut,
            notes=("the action ends the scan",) if outcome.stops and not rule.is_eof else (),
        )

    def _plain_outcome(self, rule: Rule) -> Outcome | None:
        behaviour = self._behaviour
        footprint = behaviour.footprints.whole(behaviour.scripter.actions[rule.index].body)
        if not self.has_plain_hooks or (footprint.ops & STEERING) - _PLAIN_OPS or Op.TOP in footprint.ops:
            return None
        outcomes = behaviour.outcomes(rule)
        outcome = outcomes.only
        if outcome is None or outcome.ways != ((),) or self._sets_steering(outcomes.footprint):
            return None
        for change in outcome.changes:
            if change.kind not in _PLAIN_CHANGES or (
                change.target is None and change.kind is not ChangeKind.POP
            ):
                return None
        token = outcome.token
        if outcome.exit is Exit.RETURNS and isinstance(token, Unknown) and not _is_first_character(outcome):
            # It would have no name, were its variables and its text known.
            is_nameless = token.origin is Origin.CONDITION or (
                token.origin is Origin.CALL and not any(_may_be_token(part) for part in token.parts[:1])
            )
            return outcome if is_nameless else None
        return outcome

    def _sets_steering(self, footprint: Footprint) -> bool:
        written = (footprint.assigned | footprint.written_through) - {VALUE_VARIABLE}
        return bool(written) and not self._steering.isdisjoint(written)

    @cached_property
    def _steering(self) -> set[str]:
        return self._behaviour.steering_variables(self._behaviour.spec.rules)


def _is_first_character(outcome: Outcome) -> bool:
    token = outcome.token
    is_character = isinstance(token, Unknown) and token.origin in (Origin.CHARACTER, Origin.BYTE)
    return (
        is_character
        and isinstance(token, Unknown)
        and token.parts == (0,)
        and not token.offset
        and outcome.kept != 0
    )


def _may_be_token(value: object) -> bool:
    return isinstance(value, Unknown) and value.origin in (Origin.VARIABLE, Origin.ITEM)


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


def assumptions(behaviour: Behaviour, rule: Rule) -> list[str]:
    """What a scan may have to assume of the rule's action, as far as that shows without an input."""
    outcomes, found = behaviour.outcomes(rule), []
    for outcome in outcomes.each:
        found += [f"`{doubt.name}` {doubt.reason}" for doubt in outcome.doubts]
        tests = [choice.test for way in outcome.ways for choice in way] if len(outcomes.each) > 1 else []
        found += [
            f"`{spelled(test)}` depends on code outside the actions"
            for test in tests
            if _asks_outside(behaviour, rule, test)
        ]
        found += ["the action changes the input" for _ in outcome.uses(Op.SWITCH_INPUT)]
    return [
        f"{reason}, so the scanner may have to assume what the action does" for reason in dict.fromkeys(found)
    ]


def _asks_outside(behaviour: Behaviour, rule: Rule, test: Node) -> bool:
    script, action = behaviour.script, behaviour.scripter.actions[rule.index]
    functions = [f for key in behaviour.footprints.whole(action.body).called for f in script.functions[key]]
    trees = [part for function in (action, *functions) for part in (function.body, *function.parameters)]
    own = {node.name for tree in trees for node in walk(tree) if isinstance(node, Declare)}
    own.update(script.conditions, *(script.parameters[name] for name in rule.conditions))
    if any(
        isinstance(n, Call) and not n.routine and not script.functions[function_key(n)] for n in walk(test)
    ):
        return True
    owners = {name_key(node.owner) for node in walk(test) if isinstance(node, Member)}
    for name in behaviour.footprints.direct(test).read - own - owners:
        if name[0] != "<" and not is_constant_name(name.lstrip(".")):
            start = script.starts[name]
            if start is None or not start.is_certain:
                return True
    return False


def eof_actions(spec: Spec) -> dict[str, int]:
    """The value of `Machine.at_end`."""
    return {name: action_number(rule) for name in spec.conditions if (rule := spec.eof_rule(name))}
