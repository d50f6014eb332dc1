"""Whether two specs of one dialect scan every input alike.

They do if, in each condition, at the start of a line and in mid-line, every input gives the same first
token: equal actions on equal text leave both scanners in the same place for the next.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, count, islice, product, zip_longest
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.synonyms import synonyms
from ..automata.alphabet import Alphabet
from ..automata.budget import Budget, BudgetExceeded
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex, charsets, fixed_length
from ..automata.search import walk
from ..spec.dialect import Unmatched
from ..spec.model import Rule, Spec
from ..spec.wording import quoted
from .actions import tails_of
from .differences import Code, Context, DifferenceSearch, RuleBehaviour, Side
from .driver import Machine, Token
from .evaluator.performer import Code as Program
from .evaluator.tokens import TokenScan
from .scanner import lazy_machine

# No action is spelt so.
_FAILS: Code = ("",)
# To show a difference in mid-line, all the shortest inputs are tried, and its examples after lead-ins.
_SHORT_INPUTS, _EXAMPLES, _LEAD_INS = 4_000, 8, 200
_REDUCTION = 50


class Difference(NamedTuple):
    """Scanned from `condition`, `example` gives these two tokens, the first that are not alike.

    A token is None if the scan has ended by then. `reason` is for a difference that tokens do not show.
    """

    condition: str
    example: str
    old: Token[Rule] | None
    new: Token[Rule] | None
    reason: str | None = None


class Remark(NamedTuple):
    condition: str
    reason: str


class Comparison(NamedTuple):
    """`ignored`: conditions that only one spec has, and that it never enters."""

    differences: list[Difference]
    undecided: list[Remark]
    ignored: list[Remark]

    @property
    def equivalent(self) -> bool | None:
        return False if self.differences else None if self.undecided else True


class _Undecided(Exception):
    pass


def compare(old: Analysis, new: Analysis) -> Comparison:
    """For specs with no errors. There is at most one difference for each condition."""
    comparer, result = _Comparer(old, new), Comparison([], [], [])
    found: dict[str, Difference] = {}
    for condition in dict.fromkeys([*old.spec.conditions, *new.spec.conditions]):
        try:
            if condition in comparer.shared:
                difference = comparer.difference(condition)
            elif (difference := comparer.one_sided(condition)) is None:
                result.ignored.append(
                    Remark(condition, f"{comparer.owner_of(condition)} and never enters it")
                )
        except BudgetExceeded:
            comparer.reduce_budget()
            result.undecided.append(Remark(condition, "the changed rules need more states than the budget"))
        except _Undecided as reason:
            result.undecided.append(Remark(condition, str(reason)))
        else:
            if difference is not None:
                rival = found.get(difference.condition, difference)
                found[difference.condition] = min(rival, difference, key=lambda one: len(one.example))
    result.differences.extend(found.values())
    return result


def _code(spec: Spec, action: str | None) -> Code:
    return _FAILS if action is None else spec.dialect.host.normalized(action)


def _unmatched(spec: Spec) -> Code:
    return _code(spec, spec.dialect.echo_action if spec.unmatched is Unmatched.ECHO else None)


def _at_end(spec: Spec, condition: str) -> Code:
    rule = spec.eof_rule(condition)
    return _code(spec, rule.action.text if rule else spec.dialect.default_eof_action)


class _Comparer:
    def __init__(self, old: Analysis, new: Analysis) -> None:
        self._analyses, self._specs = (old, new), (old.spec, new.spec)
        self.shared = [name for name in old.spec.conditions if name in new.spec.conditions]
        regexes = [rule.regex for spec in self._specs for rule in spec.rules if rule.regex is not None]
        self._dfa = LazyDfa(Alphabet(charsets(regexes), min(spec.alphabet_size for spec in self._specs)))
        self._steps = old.budget().steps
        before, after = (dict.fromkeys(_parts(spec, rule) for rule in spec.rules) for spec in self._specs)
        changed = [parts for parts in before | after if (parts in before) != (parts in after)]
        # With one spelling for both, a rewritten rule is seen to be unchanged and costs no search.
        respelt = synonyms(self._dfa, dict.fromkeys(chain.from_iterable(changed)), old.budget())
        self._regexes: dict[Rule, Regex] = {}
        self._outcomes: dict[Rule, RuleBehaviour] = {}
        for spec in self._specs:
            for rule in spec.rules:
                own = [respelt.get(part, part) for part in _parts(spec, rule)]
                context = Context(own[1], tuple(own[2:])) if own[1:] else None
                self._outcomes[rule] = RuleBehaviour(
                    code=_code(spec, rule.action.text), context=context, rejects=spec.may_reject(rule)
                )
                if own:
                    self._regexes[rule] = own[0]

    def reduce_budget(self) -> None:
        """Give the other conditions less, so that a rule that explodes in a hundred costs about twice."""
        self._steps = self._analyses[0].budget().steps // _REDUCTION

    @cached_property
    def _machines(self) -> list[tuple[Machine[Rule], Program]]:
        return [lazy_machine(analysis, self._specs[0].byte_encoding) for analysis in self._analyses]

    def difference(self, condition: str) -> Difference | None:
        old, new = self._specs
        if _at_end(old, condition) != _at_end(new, condition):
            return Difference(condition, "", *self._first_tokens(condition, ""))
        if old.alphabet_size != new.alphabet_size:
            wider = "old" if old.alphabet_size > new.alphabet_size else "new"
            example = chr(self._dfa.alphabet.size)
            reason = f"only the {wider} scanner can read this character"
            return Difference(condition, example, *self._first_tokens(condition, example), reason)
        searches = [self._search(condition, at_line_start=True)]
        best = None
        if (units := next(searches[0].differing_inputs(), None)) is not None:
            best = Difference(condition, old.from_units(units), *self._first_tokens(condition, units))
        if any(rule.pattern.at_line_start for spec in self._specs for rule in spec.rules_in(condition)):
            searches.append(self._search(condition, at_line_start=False))
            best = self._in_mid_line(condition, searches[1], best)
        for search in searches if best is None else ():
            if (units := search.differing_after_reject()) is not None:
                example = quoted(old.from_units(units))
                raise _Undecided(
                    f"after a {min(old.api.reject)}, the rules that match {example} are not the same"
                )
        return best

    def owner_of(self, condition: str) -> str:
        return f"only the {'old' if condition in self._specs[0].conditions else 'new'} spec has it"

    def one_sided(self, condition: str) -> Difference | None:
        """None if no code names the condition, apart from the rules of others that only this spec has."""
        side = 0 if condition in self._specs[0].conditions else 1
        if condition not in _named_conditions(self._specs[side], self.shared):
            return None
        analysis = self._analyses[side]
        units = next(_matches(analysis, condition), "")
        token = next(self._scan(side, condition, units), None)
        old, new = (None, token) if side else (token, None)
        return Difference(condition, analysis.spec.from_units(units), old, new, self.owner_of(condition))

    def _search(self, condition: str, at_line_start: bool) -> DifferenceSearch:
        budget = Budget(
            self._analyses[0].max_states, steps=self._steps, cancelled=self._analyses[0].cancelled
        )
        old, new = (
            Side(
                [
                    (self._dfa.pattern(self._regexes[rule], budget), self._outcomes[rule])
                    for rule in spec.rules_in(condition)
                    if rule.regex is not None and (at_line_start or not rule.pattern.at_line_start)
                ],
                _unmatched(spec),
                empty_match_wins=spec.empty_match_wins,
            )
            for spec in self._specs
        )
        return DifferenceSearch(self._dfa, old, new, budget)

    def _in_mid_line(
        self, condition: str, search: DifferenceSearch, best: Difference | None
    ) -> Difference | None:
        """An input starts a line, so a difference in mid-line needs some token before it to show."""
        examples: list[str] = []
        try:
            for units in islice(search.differing_inputs(), _EXAMPLES):
                examples.append(units)
        except BudgetExceeded:
            if best is None and not examples:
                raise
        if not examples:
            return best
        bound = None if best is None else len(self._specs[0].to_units(best.example))
        for start in dict.fromkeys([condition, *(self.shared if best is None else ())]):
            short = [*islice(self._short_strings(), _SHORT_INPUTS)] if start == condition else []
            lead_ins = [*short[:_LEAD_INS], *islice(_matches(self._analyses[0], start), _LEAD_INS)]
            for units in sorted([*map("".join, product(lead_ins, examples)), *short], key=len):
                if bound is not None and len(units) >= bound:
                    break
                if (tokens := self._unlike_tokens(start, units)) is not None:
                    return Difference(start, self._specs[0].from_units(units), *tokens)
        if best is None:
            example = quoted(self._specs[0].from_units(examples[0]))
            raise _Undecided(f"they differ on {example} in mid-line, but no input was found that gets there")
        return best

    def _short_strings(self) -> Iterator[str]:
        """Every string over a character of each class, by length."""
        alphabet = self._dfa.alphabet
        characters = [alphabet.example(1 << index) for index in range(len(alphabet.classes))]
        return ("".join(text) for length in count(1) for text in product(characters, repeat=length))

    def _scan(self, side: int, condition: str, units: str) -> Iterator[Token[Rule]]:
        spec, text = self._specs[0], units
        if spec.dialect.reads_bytes:  # Unlike `from_units`, this keeps bytes that spell no text.
            text = units.encode("latin-1").decode(spec.byte_encoding, "surrogateescape")
        return TokenScan(*self._machines[side], text, condition, None).tokens(False)

    def _first_tokens(self, condition: str, units: str) -> tuple[Token[Rule] | None, Token[Rule] | None]:
        return next(self._scan(0, condition, units), None), next(self._scan(1, condition, units), None)

    def _unlike_tokens(self, condition: str, units: str) -> tuple[Token[Rule], Token[Rule]] | None:
        """The first two tokens that are not alike, if nothing had to be assumed on the way to them."""
        for old, new in zip_longest(self._scan(0, condition, units), self._scan(1, condition, units)):
            if old is None or new is None:
                return None
            codes = [
                _unmatched(spec) if token.rule is None else self._outcomes[token.rule].code
                for spec, token in zip(self._specs, (old, new), strict=True)
            ]
            if old.text != new.text or codes[0] != codes[1]:
                return old, new
            if old.notes or codes[0] == _FAILS:
                return None
        return None


def _parts(spec: Spec, rule: Rule) -> tuple[Regex, ...]:
    """The whole pattern; then, with trailing context, the head and what must follow it."""
    head, tail = rule.pattern.head, rule.pattern.tail
    if head is None or rule.regex is None:
        return ()
    if tail is None:
        return (rule.regex,)
    # What follows a head of fixed length has no say in where the token ends.
    return (rule.regex, head.regex, *(tails_of(spec, rule) if fixed_length(head.regex) is None else ()))


def _named_conditions(spec: Spec, starts: list[str]) -> set[str]:
    """The conditions named by code outside actions, or by actions that can run after one of `starts`."""
    reader = spec.action_reader
    found = list(dict.fromkeys([*starts, *(reader.words_outside_actions & spec.conditions.keys())]))
    for condition in found:
        for rule in spec.rules_in(condition):
            found += reader.conditions_named(rule.action.text).difference(found)
    return set(found)


def _matches(analysis: Analysis, condition: str) -> Iterator[str]:
    """A shortest string for each accepting state of a condition, by length."""
    dfa, budget = analysis.dfa, analysis.budget()
    start = analysis.rule_set(condition).matcher.starts[True]
    paths = walk(dfa.alphabet, start, lambda state: dfa.edges(state, budget), budget, nonempty=True)
    return (path.text(dfa.alphabet) for state, path in paths if dfa.accepted(state, budget))
