"""Whether two specs of one dialect scan every input alike.

They do if, in each condition, at the start of a line and in mid-line, every input gives the same first
token: equal actions on equal text leave both scanners in the same place for the next.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, count, islice, product, zip_longest
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.synonyms import synonyms
from ..automata.alphabet import Alphabet
from ..automata.budget import Budget, BudgetExceeded
from ..automata.charset import END_OF_INPUT
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex, charsets, fixed_length
from ..automata.search import walk
from ..spec.dialect import Unmatched
from ..spec.model import Rule, Spec
from .actions import tails_of
from .changes import other_changes
from .differences import Code, Context, DifferenceSearch, RuleBehaviour, Side, Winners
from .driver import Machine, Token
from .evaluator.performer import Code as Program
from .evaluator.tokens import TokenScan
from .scanner import lazy_machine
from .spec_code import SpecCode

# No action is spelt so.
_FAILS: Code = ("",)
# To show a difference in mid-line, all the shortest inputs are tried, and its examples after lead-ins.
_SHORT_INPUTS, _EXAMPLES, _LEAD_INS = 4_000, 8, 200
_MOST_EXAMPLES = 64
_REDUCTION = 50

_RulePair = tuple[Rule | None, Rule | None]


class Difference(NamedTuple):
    """Scanned from `condition`, `example` gives these two tokens, the first that are not alike."""

    condition: str
    example: str
    """A byte that spells no text is a lone surrogate, as with Python's `surrogateescape`."""
    old: Token[Rule] | None
    """None if the scan has ended by then."""
    new: Token[Rule] | None
    reason: str | None = None
    """For a difference that the tokens do not show."""
    helper: str | None = None
    """If the two actions read alike, the function or macro of theirs that has changed."""

    @property
    def rules(self) -> _RulePair:
        return self.old and self.old.rule, self.new and self.new.rule


class Remark(NamedTuple):
    condition: str
    reason: str


class Comparison(NamedTuple):
    differences: list[Difference]
    """In each condition, one for each pair of old and new rule, the shortest example first."""
    undecided: list[Remark]
    ignored: list[Remark]
    """Conditions that only one spec has, and that it never enters."""
    other_changes: list[str]
    """Changes to code and options whose effect on scanning is not known."""

    @property
    def equivalent(self) -> bool | None:
        return False if self.differences else None if self.undecided or self.other_changes else True


class _Undecided(Exception):
    pass


def compare(old: Analysis, new: Analysis) -> Comparison:
    """For specs with no errors."""
    comparer = _Comparer(old, new)
    conditions = list(dict.fromkeys([*old.spec.conditions, *new.spec.conditions]))
    undecided, ignored = [], []
    for condition in conditions:
        try:
            if condition in comparer.shared:
                comparer.search(condition)
            elif not comparer.add_one_sided(condition):
                ignored.append(Remark(condition, f"{comparer.owner_of(condition)} and never enters it"))
        except BudgetExceeded:
            comparer.reduce_budget()
            undecided.append(Remark(condition, "the changed rules need more states than the budget"))
        except _Undecided as reason:
            undecided.append(Remark(condition, str(reason)))
    differences = [
        difference
        for condition in conditions
        for difference in sorted(comparer.found[condition].values(), key=lambda one: len(one.example))
    ]
    return Comparison(
        differences=differences,
        undecided=undecided,
        ignored=ignored,
        other_changes=other_changes(*comparer.codes),
    )


def _code(spec: Spec, action: str | None) -> Code:
    return _FAILS if action is None else spec.dialect.host.normalized(action)


def _unmatched(spec: Spec) -> Code:
    return _code(spec, spec.dialect.echo_action if spec.unmatched is Unmatched.ECHO else None)


class _Comparer:
    def __init__(self, old: Analysis, new: Analysis) -> None:
        self._analyses, self._specs = (old, new), (old.spec, new.spec)
        self.shared = [name for name in old.spec.conditions if name in new.spec.conditions]
        self.codes = SpecCode(old.spec), SpecCode(new.spec)
        self.found: dict[str, dict[_RulePair, Difference]] = defaultdict(dict)
        """By condition."""
        regexes = [rule.regex for spec in self._specs for rule in spec.rules if rule.regex is not None]
        self._dfa = LazyDfa(Alphabet(charsets(regexes), min(spec.alphabet_size for spec in self._specs)))
        self._steps = old.budget().steps
        before, after = (dict.fromkeys(_parts(spec, rule) for rule in spec.rules) for spec in self._specs)
        changed = [parts for parts in before | after if (parts in before) != (parts in after)]
        # With one spelling for both, a rewritten rule is seen to be unchanged and costs no search.
        respelt = synonyms(self._dfa, dict.fromkeys(chain.from_iterable(changed)), old.budget())
        self._regexes: dict[Rule, Regex] = {}
        self._outcomes: dict[Rule, RuleBehaviour] = {}
        for code, spec in zip(self.codes, self._specs, strict=True):
            for rule in spec.rules:
                own = [respelt.get(part, part) for part in _parts(spec, rule)]
                context = Context(own[1], tuple(own[2:])) if own[1:] else None
                self._outcomes[rule] = RuleBehaviour(
                    code=self._action_code(code, rule), context=context, rejects=spec.may_reject(rule)
                )
                if own:
                    self._regexes[rule] = own[0]

    def reduce_budget(self) -> None:
        """Give the other conditions less, so that a rule that explodes in a hundred costs about twice."""
        self._steps = self._analyses[0].budget().steps // _REDUCTION

    @cached_property
    def _machines(self) -> list[tuple[Machine[Rule], Program]]:
        return [lazy_machine(analysis, self._specs[0].byte_encoding) for analysis in self._analyses]

    def search(self, condition: str) -> None:
        """Add to `found` for a condition that both specs have."""
        old, new = self._specs
        if self._at_end(old, condition) != self._at_end(new, condition):
            self._add(condition, "", *self._first_tokens(condition, ""))
        if old.alphabet_size != new.alphabet_size:
            wider = "old" if old.alphabet_size > new.alphabet_size else "new"
            units = chr(self._dfa.alphabet.size)
            reason = f"only the {wider} scanner can read this character"
            self._add(condition, units, *self._first_tokens(condition, units), reason)
            return
        searches = [self._search(condition, at_line_start=True)]
        seen: set[Winners] = set()
        for units, winners in searches[0].differing_inputs():
            if winners not in seen:
                seen.add(winners)
                self._add(condition, units, *self._first_tokens(condition, units))
        if any(rule.pattern.at_line_start for spec in self._specs for rule in spec.rules_in(condition)):
            searches.append(self._search(condition, at_line_start=False))
            self._search_mid_line(condition, searches[1])
        for search in () if self.found[condition] else searches:
            if (rejected := search.differing_after_reject()) is not None:
                example = old.quote_units(rejected)
                raise _Undecided(
                    f"after a {min(old.api.reject)}, the rules that match {example} are not the same"
                )

    def owner_of(self, condition: str) -> str:
        return f"only the {'old' if condition in self._specs[0].conditions else 'new'} spec has it"

    def add_one_sided(self, condition: str) -> bool:
        """False if no code names the condition, apart from the rules of others that only this spec has."""
        side = 0 if condition in self._specs[0].conditions else 1
        if condition not in _named_conditions(self.codes[side], self.shared):
            return False
        units = next(_matches(self._analyses[side], condition), "")
        token = next(self._scan(side, condition, units), None)
        old, new = (None, token) if side else (token, None)
        self._add(condition, units, old, new, self.owner_of(condition))
        return True

    def _add(
        self,
        condition: str,
        units: str,
        old: Token[Rule] | None,
        new: Token[Rule] | None,
        reason: str | None = None,
    ) -> None:
        difference = Difference(
            condition=condition, example=self._text(units), old=old, new=new, reason=reason
        )
        before, after = difference.rules
        if before and after and (tokens := self.codes[0].tokens(before)) == self.codes[1].tokens(after):
            difference = difference._replace(helper=next(self._changed_helpers(self.codes[1], tokens), None))
        known = self.found[condition].get(difference.rules)
        if known is None or len(difference.example) < len(known.example):
            self.found[condition][difference.rules] = difference

    def _action_code(self, code: SpecCode, rule: Rule) -> Code:
        """The action's tokens, and those of the changed functions and macros that it runs."""
        tokens = code.tokens(rule)
        changed = self._changed_helpers(code, tokens) if self._changed_names else ()
        return (
            *tokens,
            *(token for name in changed for body in code.definition(name) for token in ("", *body)),
        )

    def _changed_helpers(self, code: SpecCode, tokens: Code) -> Iterator[str]:
        return (name for name in code.reached(tokens) if name in self._changed_names)

    @cached_property
    def _changed_names(self) -> set[str]:
        old, new = self.codes
        return {name for name in (*old.by_name, *new.by_name) if old.definition(name) != new.definition(name)}

    def _at_end(self, spec: Spec, condition: str) -> Code:
        rule = spec.eof_rule(condition)
        return self._outcomes[rule].code if rule else _code(spec, spec.dialect.default_eof_action)

    def _search(self, condition: str, at_line_start: bool) -> DifferenceSearch:
        budget = Budget(
            self._analyses[0].max_states, steps=self._steps, cancelled=self._analyses[0].cancelled
        )
        old, new = (
            Side(
                [
                    (self._dfa.pattern(self._regexes[rule], budget), self._outcomes[rule])
                    for rule in _active_rules(spec, condition, at_line_start)
                ],
                _unmatched(spec),
                empty_match_wins=spec.empty_match_wins,
            )
            for spec in self._specs
        )
        return DifferenceSearch(self._dfa, old, new, budget)

    def _search_mid_line(self, condition: str, search: DifferenceSearch) -> None:
        """An input starts a line, so a difference in mid-line needs some token before it to show."""
        wanted = self._mid_line_examples(condition, search)
        examples = [units for rank in zip_longest(*wanted.values()) for units in rank if units is not None]
        del examples[_MOST_EXAMPLES:]
        if not examples:
            return
        is_shown = bool(self.found[condition])
        for start in dict.fromkeys([condition, *(() if is_shown else self.shared)]):
            short = [*islice(self._short_strings(), _SHORT_INPUTS)] if start == condition else []
            lead_ins = [*short[:_LEAD_INS], *islice(_matches(self._analyses[0], start), _LEAD_INS)]
            for units in sorted([*map("".join, product(lead_ins, examples)), *short], key=len):
                if (tokens := self._unlike_tokens(start, units)) and tokens[0].condition == condition:
                    self._add(start, units, *tokens)
                    wanted.pop((tokens[0].rule, tokens[1].rule), None)
                    is_shown = True
                    if not wanted:
                        return
            if is_shown:
                return
        example = self._specs[0].quote_units(examples[0])
        raise _Undecided(f"they differ on {example} in mid-line, but no input was found that gets there")

    def _mid_line_examples(self, condition: str, search: DifferenceSearch) -> dict[_RulePair, list[str]]:
        """A few for each pair of rules, unless it has as short an example at the start of a line."""
        old_rules, new_rules = (_active_rules(spec, condition, False) for spec in self._specs)
        found: dict[_RulePair, list[str]] = {}
        try:
            for units, (old, new) in search.differing_inputs():
                pair = (None if old is None else old_rules[old], None if new is None else new_rules[new])
                known = self.found[condition].get(pair)
                if (known is None or len(known.example) > len(units) + 1) and len(
                    found.get(pair, ())
                ) < _EXAMPLES:
                    found.setdefault(pair, []).append(units)
        except BudgetExceeded:
            if not found:
                raise
        return found

    def _short_strings(self) -> Iterator[str]:
        """Every string over a character of each class, by length."""
        alphabet = self._dfa.alphabet
        characters = [alphabet.example(1 << index) for index in range(len(alphabet.classes))]
        return ("".join(text) for length in count(1) for text in product(characters, repeat=length))

    def _text(self, units: str) -> str:
        spec = self._specs[0]
        if not spec.dialect.reads_bytes:
            return units
        return units.rstrip(END_OF_INPUT).encode("latin-1").decode(spec.byte_encoding, "surrogateescape")

    def _scan(self, side: int, condition: str, units: str) -> Iterator[Token[Rule]]:
        scan = TokenScan(*self._machines[side], self._text(units), condition, None)
        return scan.tokens(is_plain_at_first=False)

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
            if old.matched != new.matched or codes[0] != codes[1]:
                return old, new
            if old.assumed or new.assumed or codes[0] == _FAILS:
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


def _active_rules(spec: Spec, condition: str, at_line_start: bool) -> list[Rule]:
    rules = spec.rules_in(condition)
    return [
        rule for rule in rules if rule.regex is not None and (at_line_start or not rule.pattern.at_line_start)
    ]


def _named_conditions(code: SpecCode, starts: list[str]) -> set[str]:
    """The conditions named by code outside actions, or by actions that can run after one of `starts`."""
    spec = code.spec
    if code.program.semantics.conditions_are_calls:  # Any other file may call one.
        return set(spec.conditions)
    outside = [token for piece in code.pieces for token in piece.tokens if token in spec.conditions]
    found = list(dict.fromkeys([*starts, *outside]))
    for condition in found:
        for rule in spec.rules_in(condition):
            found += (spec.conditions.keys() & code.tokens(rule)).difference(found)
    return set(found)


def _matches(analysis: Analysis, condition: str) -> Iterator[str]:
    """A shortest string for each accepting state of a condition, by length."""
    dfa, budget = analysis.dfa, analysis.budget()
    start = analysis.rule_set(condition).matcher.starts[True]
    paths = walk(dfa.alphabet, start, lambda state: dfa.edges(state, budget), budget, nonempty=True)
    return (path.text(dfa.alphabet) for state, path in paths if dfa.accepted(state, budget))
