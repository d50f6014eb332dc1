"""Which rules lead from one condition to another. Actions are parsed only where their words leave doubt."""

from functools import cached_property

from ..analysis.analysis import Analysis
from ..spec.filled import Filled
from ..spec.model import Rule
from ..spec.trees import Op
from .behaviour import behaviour_of
from .evaluator.deciding import Exit
from .host_code import search_of
from .outcomes import ChangeKind, Outcome

JUMPS = (Op.BEGIN, Op.PUSH, Op.POP, Op.ENTER)
GIVING_BACK = (Op.KEEP_FIRST, Op.GIVE_BACK, Op.UNREAD)


def jumps_of(analysis: Analysis) -> "Jumps":
    return analysis.shared(Jumps)


class Jumps:
    def __init__(self, analysis: Analysis) -> None:
        self.spec, self.behaviour = analysis.spec, behaviour_of(analysis)
        self.conditions_are_calls = self.behaviour.script.semantics.conditions_are_calls
        self.naming: dict[str, list[Rule]] = Filled(self.behaviour.rules_naming)
        """By condition, the rules whose actions may name it."""
        self.is_mentioned: dict[str, bool] = Filled(search_of(analysis).is_mentioned)
        """By condition, whether any code of the spec names it outside comments and strings."""
        self.jumping_in: dict[str, list[Rule]] = Filled(self._jumping_in)
        """By condition, those of `jumping` that have a pattern."""

    @cached_property
    def jumping(self) -> set[Rule]:
        """The rules that may change the condition, going by their words."""
        if self.conditions_are_calls:  # To return is to leave.
            return set(self.spec.rules)
        return set(self.behaviour.rules_using(*JUMPS))

    @cached_property
    def giving_back(self) -> set[Rule]:
        """The same, for those that may give text back."""
        return set(self.behaviour.rules_using(*GIVING_BACK))

    @cached_property
    def caller_may_jump(self) -> bool:
        """Whether the spec has a function with which a parser could change the condition between tokens."""
        starter = self.behaviour.scripter.starter
        own = {"main", starter.name if starter else ""}
        return any(function.name not in own for function in self.behaviour.functions_using(*JUMPS))

    def may_be_entered(self, condition: str) -> bool:
        """A condition that is a function may be called from another file."""
        return condition == self.spec.initial or self.conditions_are_calls or self.is_mentioned[condition]

    def next_condition(self, outcome: Outcome, condition: str) -> str | None:
        """Where the next match is made; None if that is computed, popped, or up to the caller."""
        return outcome.next_condition(condition, self.return_ends_call(condition))

    def return_ends_call(self, condition: str) -> bool:
        """Whether a return there goes back to a caller in some other condition."""
        return self.conditions_are_calls and condition != self.spec.initial

    def stays(self, rule: Rule, condition: str) -> bool:
        """Whether the next match surely starts where this one ends, and in the same condition."""
        outcomes = self.behaviour.outcomes(rule, condition)
        return outcomes.is_complete and all(self._goes_on(outcome, condition) for outcome in outcomes.each)

    def stays_or_stops(self, rule: Rule, condition: str) -> bool:
        """As `stays`, for an action that may also end the scan on some of its ways."""
        outcomes = self.behaviour.outcomes(rule, condition)
        going_on = [self._goes_on(outcome, condition) for outcome in outcomes.each if not outcome.stops]
        return outcomes.is_complete and bool(going_on) and all(going_on)

    def _goes_on(self, outcome: Outcome, condition: str) -> bool:
        return (
            outcome.exit in (Exit.SCANS_ON, Exit.RETURNS)
            and not outcome.returns_end
            and not outcome.moves_input
            and all(change.kind is not ChangeKind.CALL for change in outcome.changes)
            and self.next_condition(outcome, condition) == condition
        )

    def may_leave(self, rule: Rule, condition: str) -> bool:
        """Whether an outcome that lexls can follow goes on in another condition."""
        return rule in self.jumping and any(
            not outcome.stops and self.next_condition(outcome, condition) != condition
            for outcome in self.behaviour.outcomes(rule, condition).each
        )

    def entering(self, condition: str) -> list[Rule]:
        """The rules that jump to the condition by its name, from another."""
        return [
            rule
            for rule in self.naming[condition]
            if rule.conditions != (condition,)
            and any(
                change.target == condition
                for outcome in self.behaviour.outcomes(rule).each
                for change in outcome.changes
            )
        ]

    def _jumping_in(self, condition: str) -> list[Rule]:
        return [
            rule for rule in filter(self.jumping.__contains__, self.spec.rules_in(condition)) if rule.regex
        ]
