"""Rules that return a token without the value that the grammar reads from it."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ...parser_grammars.derivations import Derivations
from ...parser_grammars.model import Grammar, Token
from ...parser_grammars.values import Read, value_reads
from ...regexes import lazy_regex
from ...spec.model import Rule
from ...spec.source import Span
from ...spec.trees import Op
from ..evaluator.deciding import Exit
from ..evaluator.values import VALUE_VARIABLE, Origin, Unknown
from ..outcomes import Outcome, Store, is_matched_text
from .returns import Returned, Returns

_KINDS_OF_TYPE = {
    "text": lazy_regex(r"(?:const |unsigned )*char(?: const)? ?\*"),
    "record": lazy_regex(r"(?:const )?(?:struct |class |std::)[^*]*\*"),
    "pointer": lazy_regex(r".*\*"),
    "float": lazy_regex(r"float"),
    "double": lazy_regex(r"double"),
    "integer": lazy_regex(r"(?:(?:unsigned|signed|long|short|int|char|bool|u?int\d+_t|size_t)\b ?)+"),
}
_NOT_STRINGS = ("Integer", "Long", "Double", "Float", "Boolean", "Character")
_MOST_READS = 30


class WrongValue(NamedTuple):
    rule: Rule
    token: Token
    ending: Span
    """The `return`."""
    reads: list[Read]
    fault: str
    """It completes "this rule ..."."""
    help: str


def wrong_values(returns: Returns) -> Iterator[WrongValue]:
    search = _ValueSearch(returns)
    for rule, returned in returns.live:
        if wrong := search.wrong_value(rule, returned):
            yield wrong


def first_reads(derivations: Derivations, token: str) -> list[Read]:
    return list(islice(value_reads(derivations, token), _MOST_READS))


def is_value_store(store: Store) -> bool:
    """With a prefix, or from a function of the spec, the variable goes by a name of its own."""
    variable = store.name.partition(".")[0]
    return variable == VALUE_VARIABLE or "lval" in variable


def member_type(grammar: Grammar, member: str) -> str | None:
    if member in grammar.members:
        return grammar.members[member].type
    is_named_after_token = grammar.settings.get("api.value.type") == "union" and member in grammar.constants
    return grammar.constants[member].type if is_named_after_token else None


class _ValueSearch:
    def __init__(self, returns: Returns) -> None:
        self.returns, self.grammar = returns, returns.grammar

    def wrong_value(self, rule: Rule, returned: Returned) -> WrongValue | None:
        returns, token, place = self.returns, returned.token, returned.outcome.place
        if token is None or place is None or returned.is_made or rule in returns.unsure:
            return None
        reads = returns.spec.cache.call(first_reads, returns.derivations, token.name)
        if not reads:
            return None
        # Every way to this `return` must be at fault, so that any input that reaches it shows the defect.
        alike = [each.outcome for each in returns.by(rule) if each.outcome.place == place]
        if self.grammar.format == "cup":
            faults = [_fault_of_symbol(outcome, token) for outcome in alike]
        else:
            faults = [self._fault_of_variable(rule, outcome, reads) for outcome in alike]
        if faults[0] is None or None in faults or returns.has_filter:
            return None
        fault, help = faults[0]
        ending = returns.behaviour.span(rule, place)
        return WrongValue(rule=rule, token=token, ending=ending, reads=reads, fault=fault, help=help)

    def _fault_of_variable(self, rule: Rule, outcome: Outcome, reads: list[Read]) -> tuple[str, str] | None:
        wanted = {read.member for read in reads}
        member = reads[0].member
        stores = [store for store in outcome.stores if is_value_store(store)]
        set_members = [store.name.partition(".")[2].partition(".")[0] for store in stores]
        if not all(call.is_standard for call in outcome.calls) or not wanted.isdisjoint(set_members):
            return None
        for store in outcome.stores:
            # The scanner may know the value by a parameter's name.
            if store not in stores and (self._has_parameter or store.name.rpartition(".")[2] in wanted):
                return None
        if self._is_set_earlier(wanted):
            return None
        help = f"set `yylval{'->' if self.grammar.is_pure else '.'}{member}`" if member else "set `yylval`"
        if not stores:
            uses_value = Op.TOKEN_VALUE in self.returns.behaviour.outcomes(rule).footprint.ops
            if (uses_value and outcome.calls) or self._names_other_value(rule):
                return None
            return "does not set it", f"{help} before the `return`"
        types = {name: member_type(self.grammar, name or "") for name in (*wanted, *set_members)}
        if all(_differ(types[one], types[other]) for one in wanted for other in set_members):
            given = set_members[-1]
            return f"sets `{given}` ({types[given]}) and not `{member}` ({types[member]})", help
        return None

    @cached_property
    def _has_parameter(self) -> bool:
        is_pure = self.grammar.is_pure or self.grammar.language != "c"
        return is_pure and not self.returns.search.may_hold("yylval")

    def _names_other_value(self, rule: Rule) -> bool:
        """As in `sscanf(yytext, "%d", &calclval.number)`, which stores nothing that lexls sees."""
        footprint = self.returns.behaviour.outcomes(rule).footprint
        return any("lval" in name for name in footprint.read | footprint.written_through)

    def _is_set_earlier(self, members: set[str | None]) -> bool:
        """Whether a rule that gives no token may set the value, as the start of a string often does."""
        return any(name in members or not name or None in members for name in self._set_without_token)

    @cached_property
    def _set_without_token(self) -> set[str]:
        found: set[str] = set()
        for rule, outcomes in self.returns.outcomes:
            for outcome in outcomes.each:
                if outcome.exit in (Exit.SCANS_ON, Exit.REJECTS):
                    stores = [store.name for store in outcome.stores if is_value_store(store)]
                    found.update(name.partition(".")[2].partition(".")[0] for name in stores)
                    is_handed_on = outcome.calls and Op.TOKEN_VALUE in outcomes.footprint.ops and not stores
                    leads_on = rule is None or outcome.changes
                    if is_handed_on or (leads_on and self._calls_unknown(rule, outcome)):
                        found.add("")
        return found

    def _calls_unknown(self, rule: Rule | None, outcome: Outcome) -> bool:
        return bool(outcome.doubts) or (rule is None and not all(call.is_standard for call in outcome.calls))


def _fault_of_symbol(outcome: Outcome, token: Token) -> tuple[str, str] | None:
    """CUP's `Symbol` takes a kind, then perhaps two positions, then perhaps a value."""
    symbol = outcome.value
    if not (isinstance(symbol, Unknown) and symbol.origin is Origin.CALL and symbol.name == "Symbol"):
        return None
    if any(store.name.endswith("value") for store in outcome.stores):
        return None
    if len(symbol.parts) in (1, 3):
        return "gives it none, so it is `null`", "pass the value as the last argument of `Symbol`"
    value = symbol.parts[-1]
    if token.type in _NOT_STRINGS and (isinstance(value, str) or is_matched_text(value)):
        return (
            f"gives a `String`, so the cast to `{token.type}` throws",
            f"convert the text to `{token.type}`",
        )
    return None


def _differ(first: str | None, second: str | None) -> bool:
    """Whether a value of one type is surely lost if it is read as the other."""
    kinds = {_kind(first), _kind(second)}
    return len(kinds) == 2 and None not in kinds and not ("pointer" in kinds and kinds & {"text", "record"})


def _kind(type_name: str | None) -> str | None:
    return next((kind for kind, form in _KINDS_OF_TYPE.items() if form.fullmatch(type_name or "")), None)
