"""The door to what the actions of one version of a spec do. It parses no action until it has to."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property

from ..analysis.analysis import Analysis
from ..automata.regex import Chars, Regex, factors, fixed_length
from ..spec.filled import Filled
from ..spec.model import Rule, Spec
from ..spec.source import Span
from ..spec.trees import Function, LeaveKind, Node, Op
from .effort import Effort
from .evaluator.footprint import SETTERS, combined
from .evaluator.relevance import steering_variables
from .evaluator.values import Named, Origin, Place, Unknown, Value, variable_key
from .explorer import Setting
from .exploring import explore
from .lookups import Lookups
from .outcomes import Change, ChangeKind, Outcomes
from .scripting import OWN_ACTION, Scripter

_STEPS_IN_ALL = 300_000
_LEAST_FUEL = 30
"""For a run once those are used up: enough for an ordinary action, and harmless many times over."""
_ASKING_CONDITION = frozenset({Op.CONDITION, Op.TOP})
_ASKING_TEXT = frozenset(
    {Op.TEXT, Op.LENGTH, Op.CHARACTER, Op.MATCH_START, Op.MATCH_END, Op.KEEP_FIRST, Op.GIVE_BACK}
)


def behaviour_of(analysis: Analysis) -> "Behaviour":
    """The one that all checks share."""
    return analysis.shared(_behaviour)


def _behaviour(analysis: Analysis) -> "Behaviour":
    return Behaviour(analysis.spec, analysis.shared(_scripter), Effort(analysis, _STEPS_IN_ALL))


def _scripter(analysis: Analysis) -> Scripter:
    return Scripter(analysis.spec, analysis.spec.program)


class _Remembered:
    """The cache holds one for each action and setting."""

    __slots__ = ("lookups", "outcomes")

    def __init__(self, *key: object) -> None:
        self.outcomes: Outcomes
        self.lookups: Lookups | None = None
        """The outcomes hold while these do."""


class Behaviour:
    def __init__(self, spec: Spec, scripter: Scripter, effort: Effort) -> None:
        self._effort = effort
        self.spec, self.program, self.scripter = spec, spec.program, scripter
        self.script, self.footprints = self.scripter.script, self.scripter.footprints
        self._outcomes: dict[tuple[Rule, Setting], Outcomes] = Filled(lambda key: self._charged(*key))
        self._cut_short: set[Outcomes] = set()
        self._settings: dict[Rule, Setting] = Filled(self._setting)
        self._steering: dict[frozenset[Hashable], set[str]] = {}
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
        found = self._outcomes[rule, setting]
        if condition is not None and found.depends_on_condition and setting.conditions != (condition,):
            found = self._outcomes[rule, setting._replace(conditions=(condition,), is_rough=found.is_rough)]
        if found in self._cut_short:
            self._effort.note_shortfall()
        return found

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
        indexes = [rule.index for rule in rules]
        distinct = dict(zip(self.program.action_keys(indexes), indexes, strict=True))
        if (key := frozenset(distinct)) not in self._steering:
            actions = map(self.scripter.actions.__getitem__, distinct.values())
            self._steering[key] = steering_variables(self.script, self.footprints, actions)
        return self._steering[key]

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
    def context(self) -> object:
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

    def _charged(self, rule: Rule, setting: Setting) -> Outcomes:
        is_spent = self._effort.is_spent
        slot = self._recall(rule, setting._replace(fuel=_LEAST_FUEL) if is_spent else setting)
        self._effort.charge(slot.lookups, slot.outcomes.spent)  # Rules that share a search share these.
        if is_spent and not slot.outcomes.is_exhaustive:
            self._cut_short.add(slot.outcomes)
        return slot.outcomes

    def _recall(self, rule: Rule, setting: Setting) -> _Remembered:
        script, action = self.script, self.program.action_keys((rule.index,))
        parameters: tuple[tuple[str, ...], ...] = ()
        if script.semantics.conditions_are_calls:
            parameters = tuple(tuple(script.parameters[name]) for name in setting.conditions)
        slot = self.spec.cache.call(_Remembered, self.context, action, rule.is_eof, setting, parameters)
        if slot.lookups is None or not slot.lookups.hold_in(script):
            slot.outcomes, slot.lookups = self._explore(rule, setting)
        return slot

    def _explore(self, rule: Rule, setting: Setting) -> tuple[Outcomes, Lookups | None]:
        tree, hooks = self.program.action(rule.index), self.script.hooks
        wider = self._without_unasked(tree, setting)
        if wider != setting:
            shared, length = self._recall(rule, wider), setting.length
            if length is None or wider.length is not None:
                return shared.outcomes, shared.lookups
            return shared.outcomes.keeping(length), shared.lookups
        parts = [Function("", (), tree, OWN_ACTION)]
        if not rule.is_eof:
            parts = [*hooks.before_action, *parts, *hooks.after_action]
        self._effort.stop_if_cancelled()
        lookups = Lookups()
        return explore(lookups.watching(self.script), self.footprints, parts, setting), lookups

    def _without_unasked(self, action: Node, setting: Setting) -> Setting:
        """What the action cannot ask for is left out, so that more rules share one answer."""
        footprint = self.footprints.whole(action)
        if self.script.semantics.conditions_are_calls or LeaveKind.GOTO in footprint.leaves:
            return setting
        ops = footprint.ops | self._ops_of_hooks
        conditions = () if ops.isdisjoint(_ASKING_CONDITION) else setting.conditions
        if ops.isdisjoint(_ASKING_TEXT):
            return Setting(conditions, None, 0, None, setting.store, setting.is_rough, setting.fuel)
        return setting._replace(conditions=conditions)


def _only_text(regex: Regex) -> str | None:
    ranges = [part.charset.ranges if isinstance(part, Chars) else () for part in factors(regex)]
    codes = [each[0][0] for each in ranges if len(each) == 1 and each[0][0] == each[0][1]]
    return "".join(map(chr, codes)) if len(codes) == len(ranges) else None
