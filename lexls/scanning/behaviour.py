"""The door to what the actions of one version of a spec do. It parses no action until it has to."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from ..analysis.analysis import Analysis
from ..automata.regex import Chars, Regex, factors, fixed_length
from ..spec.model import Rule, Spec
from ..spec.source import Span
from ..spec.trees import Function, LeaveKind, Node, Op
from .evaluator.footprint import SETTERS, combined
from .evaluator.relevance import steering_variables
from .evaluator.script import Start
from .evaluator.values import Named, Origin, Place, Unknown, Value, variable_key
from .explorer import Setting
from .exploring import explore
from .filled import Filled
from .outcomes import Change, ChangeKind, Outcomes
from .scripting import OWN_ACTION, Scripter

_ASKING_CONDITION = frozenset({Op.CONDITION, Op.TOP})
_ASKING_TEXT = frozenset(
    {Op.TEXT, Op.LENGTH, Op.CHARACTER, Op.MATCH_START, Op.MATCH_END, Op.KEEP_FIRST, Op.GIVE_BACK}
)


def behaviour_of(analysis: Analysis) -> "Behaviour":
    """The one that all checks share."""
    return analysis.shared(_behaviour)


def _behaviour(analysis: Analysis) -> "Behaviour":
    return Behaviour(analysis.spec, analysis.shared(_scripter))


def _scripter(analysis: Analysis) -> Scripter:
    return Scripter(analysis.spec, analysis.spec.program)


class _Remembered:
    """The cache holds one for each action and setting. It is good while what it looked up is unchanged."""

    __slots__ = ("labels", "outcomes", "starts", "tree")

    def __init__(self, *key: object) -> None:
        self.tree: Node | None = None
        self.outcomes: Outcomes
        self.starts: Mapping[str, Start | None]
        self.labels: Mapping[str, Function | None]


class Behaviour:
    def __init__(self, spec: Spec, scripter: Scripter) -> None:
        self.spec, self.program, self.scripter = spec, spec.program, scripter
        self.script, self.footprints = self.scripter.script, self.scripter.footprints
        self._outcomes: dict[tuple[Rule, Setting], Outcomes] = Filled(lambda key: self._explore(*key))
        self._settings: dict[Rule, Setting] = Filled(self._setting)
        self._naming: dict[tuple[str, ...], list[Rule]] = Filled(self._rules_naming)

    def outcomes(
        self,
        rule: Rule,
        condition: str | None = None,
        text: str | None = None,
        store: Mapping[str, Value] | None = None,
    ) -> Outcomes:
        """For any text of the rule, any of its conditions and any store, but for what is given.

        `text` is in the scanner's units. `store` has variables by their spelling. Hooks are included.
        """
        setting = self._settings[rule]
        if text is not None:
            setting = setting._replace(text=text)
        if store:
            setting = setting._replace(store=tuple(sorted(store.items(), key=lambda item: item[0])))
        anywhere = self._outcomes[rule, setting]
        if condition is None or not anywhere.depends_on_condition or setting.conditions == (condition,):
            return anywhere
        return self._outcomes[rule, setting._replace(conditions=(condition,), is_rough=anywhere.is_rough)]

    @cached_property
    def outcomes_at_end(self) -> Outcomes | None:
        """Of the spec's own code for the end of the input, in conditions with no rule for it."""
        hooks = self.script.hooks.at_end
        return explore(self.script, self.footprints, hooks, Setting((), "")) if hooks else None

    @cached_property
    def outcomes_on_call(self) -> Outcomes | None:
        """Of the code that runs each time that the scanner is called, before it matches."""
        hooks = self.script.hooks.on_call
        return explore(self.script, self.footprints, hooks, Setting(())) if hooks else None

    def rules_naming(self, *names: str) -> list[Rule]:
        """Those whose actions may name any of them, through macros, functions and hooks too. No parsing."""
        return list(self._naming[names])

    def _rules_naming(self, names: tuple[str, ...]) -> list[Rule]:
        leading = {name for given in names for name in self.scripter.names_leading_to[given]} - {"main"}
        if not self._hook_names.isdisjoint(leading):
            return self.spec.rules
        indexes = {index for name in leading for index in self.program.rules_naming(name)}
        return [self.spec.rules[index] for index in sorted(indexes)]

    def rules_using(self, *ops: Op) -> list[Rule]:
        """As `rules_naming`, for operations. It may give too many."""
        return self.rules_naming(*self._spellings(ops))

    def functions_using(self, *ops: Op) -> list[Function]:
        """The spec's functions that do, and that no action calls: a parser or a `main` may."""
        names = {
            name for spelling in self._spellings(ops) for name in self.scripter.names_leading_to[spelling]
        }
        found = {
            id(function): function
            for name in sorted(names)
            for function in self.scripter.outside_functions(name)
        }
        return [f for f in found.values() if not self.footprints.whole(f.body).ops.isdisjoint(ops)]

    def steering_variables(self, rules: Iterable[Rule]) -> set[str]:
        """Those on which these rules' outcomes may depend. A member goes by `.name`: see `variable_key`."""
        return steering_variables(
            self.script, self.footprints, (self.scripter.actions[rule.index] for rule in rules)
        )

    def targets(self, rule: Rule, change: Change) -> set[str] | None:
        """The conditions that a change may lead to. None for a pop, or if lexls cannot tell."""
        if change.kind is ChangeKind.POP:
            return None
        return self._conditions_in(change.value, rule, set())

    def span(self, rule: Rule | None, place: Place) -> Span:
        """`rule` is the one whose outcome has the place."""
        block = rule.action if rule and place.block == OWN_ACTION else self.scripter.block_span(place.block)
        return block.part(place.start, max(place.start, place.end))

    def _spellings(self, ops: Iterable[Op]) -> list[str]:
        names = [name for op in ops for name in self.program.spellings(op)]
        # Some of the generator's variables can be assigned to.
        assignable = [op for op, meaning in SETTERS.items() if meaning in ops]
        return names + [name for op in assignable for name in self.program.variables(op)]

    def _conditions_in(self, value: Value, rule: Rule, seen: set[str]) -> set[str] | None:
        if isinstance(value, Named) and value.is_condition:
            return {value.name}
        if isinstance(value, int):
            number, rest = divmod(value, self.script.semantics.condition_step)
            return set(self.script.conditions[number : number + 1]) if number >= 0 and not rest else set()
        if not isinstance(value, Unknown) or value.offset:
            return None
        if value.origin is Origin.CONDITION:
            return set(rule.conditions)
        if value.origin not in (Origin.VARIABLE, Origin.OUTSIDE, Origin.ITEM):
            return None
        key, found = variable_key(value.name), set[str]()
        if key in seen:
            return found
        seen.add(key)
        for other in self.rules_naming(key.lstrip(".").partition("@")[0]):
            stores = [
                s for each in self.outcomes(other).each for s in each.stores if variable_key(s.name) == key
            ]
            for store in stores:
                if store.is_part or value.origin is not Origin.ITEM:
                    held = self._conditions_in(store.value, other, seen)
                    if held is None and store.place is not None:
                        return None
                    found |= held or set()
        return found or None

    @cached_property
    def _hook_names(self) -> set[str]:
        hooks = self.script.hooks
        found: set[str] = set()
        for hook in (*hooks.before_action, *hooks.after_action):
            footprint = self.footprints.direct(hook.body)
            found |= {name.lstrip(".") for name in footprint.read | footprint.called}
            found.update(name for op in footprint.ops for name in self.program.spellings(op))
        return found

    @cached_property
    def _ops_of_hooks(self) -> frozenset[Op]:
        """A `goto` may lead to any."""
        hooks = (*self.script.hooks.before_action, *self.script.hooks.after_action)
        footprint = combined(self.footprints.whole(hook.body) for hook in hooks)
        return frozenset(Op) if LeaveKind.GOTO in footprint.leaves else footprint.ops

    @cached_property
    def _context(self) -> object:
        """The same object for as long as only rules are edited."""
        script = self.script
        return self.spec.cache.call(
            _Remembered, self.program.definitions, script.conditions, script.semantics
        )

    @cached_property
    def _may_keep_text(self) -> bool:
        return bool(self.rules_using(Op.MORE))

    def _setting(self, rule: Rule) -> Setting:
        head = rule.pattern.head
        if rule.is_eof or head is None:
            return Setting(rule.conditions, most_length=0 if rule.is_eof else None)
        least = int(not head.regex.nullable or (not self.spec.empty_match_wins and rule.pattern.tail is None))
        if self.script.semantics.conditions_are_calls:  # A pattern may match the end, which has no length.
            return Setting(rule.conditions)
        length = fixed_length(head.regex)
        if length is None or self._may_keep_text:
            return Setting(rule.conditions, least_length=length or least)
        return Setting(rule.conditions, self.spec.cache.call(_only_text, head.regex), length, length)

    def _explore(self, rule: Rule, setting: Setting) -> Outcomes:
        """What the action cannot ask for is left out of the setting, so that more rules share one answer."""
        footprint = self.footprints.whole(self.program.action(rule.index))
        if self.script.semantics.conditions_are_calls or LeaveKind.GOTO in footprint.leaves:
            return self._remembered(rule, setting)
        ops = footprint.ops | self._ops_of_hooks
        if ops.isdisjoint(_ASKING_CONDITION):
            setting = setting._replace(conditions=())
        if not ops.isdisjoint(_ASKING_TEXT):
            return self._remembered(rule, setting)
        found = self._remembered(
            rule, Setting(setting.conditions, None, 0, None, setting.store, setting.is_rough)
        )
        if setting.length is None:
            return found
        return found._replace(each=tuple([outcome._replace(kept=setting.length) for outcome in found.each]))

    def _remembered(self, rule: Rule, setting: Setting) -> Outcomes:
        tree, script = self.program.action(rule.index), self.script
        parameters: tuple[tuple[str, ...], ...] = ()
        if script.semantics.conditions_are_calls:
            parameters = tuple(tuple(script.parameters[name]) for name in setting.conditions)
        slot = self.spec.cache.call(_Remembered, self._context, rule.code, rule.is_eof, setting, parameters)
        if (
            slot.tree is tree
            and _is_current(slot.starts, script.starts)
            and _is_current(slot.labels, script.labels)
        ):
            return slot.outcomes
        starts, labels = Filled(script.starts.__getitem__), Filled(script.labels.__getitem__)
        parts = [Function("", (), tree, OWN_ACTION)]
        if not rule.is_eof:
            parts = [*script.hooks.before_action, *parts, *script.hooks.after_action]
        slot.outcomes = explore(
            script._replace(starts=starts, labels=labels), self.footprints, parts, setting
        )
        slot.tree, slot.starts, slot.labels = tree, dict(starts), dict(labels)
        return slot.outcomes


def _is_current(remembered: Mapping[str, Any], current: Mapping[str, Any]) -> bool:
    return not remembered or all(current[key] == value for key, value in remembered.items())


def _only_text(regex: Regex) -> str | None:
    ranges = [part.charset.ranges if isinstance(part, Chars) else () for part in factors(regex)]
    codes = [each[0][0] for each in ranges if len(each) == 1 and each[0][0] == each[0][1]]
    return "".join(map(chr, codes)) if len(codes) == len(ranges) else None
