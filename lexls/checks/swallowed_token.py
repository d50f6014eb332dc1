r"""Two tokens that belong side by side are scanned as something else.

Severity: info

The longest match wins, so a number that may have a sign takes the minus of `5-3`, and a number that may end
in a point takes the first dot of `1..5`. The parser then sees two numbers and no operator. Leave the sign
to the grammar, and let a fraction need a digit after its point.

With a grammar, it is reported only if the operator may stand between two numbers there.

## Bad

```flex
%%
-?[0-9]+  return NUMBER;
"-"       return MINUS;
```

## Good

```flex
%%
[0-9]+  return NUMBER;
"-"     return MINUS;
```
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.matcher import Matcher
from ..analysis.ruleset import RuleSet
from ..scanning.behaviour import behaviour_of
from ..scanning.evaluator.deciding import Exit
from ..scanning.to_parser.returns import returns_of
from ..scanning.to_parser.texts import certain_steps, rank_taking, takes_any_character
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.model import Rule
from ..spec.wording import listing, quoted


class _Sample(NamedTuple):
    left: str
    operator: str
    right: str
    swallowing: str
    """The match that takes the start of the operator."""
    help: str

    @property
    def pieces(self) -> tuple[str, str, str]:
        return self.left, self.operator, self.right


_SIGN_HELP = "take the sign out of this pattern, and let the grammar have it as an operator"
_POINT_HELP = "let a fraction need a digit after its point, or give the point back where another follows"
_SAMPLES = (
    _Sample(left="5", operator="-", right="3", swallowing="-3", help=_SIGN_HELP),
    _Sample(left="5", operator="+", right="3", swallowing="+3", help=_SIGN_HELP),
    _Sample(left="5", operator="-", right="2.5", swallowing="-2.5", help=_SIGN_HELP),
    _Sample(left="1", operator="..", right="5", swallowing="1.", help=_POINT_HELP),
    _Sample(left="1", operator="...", right="5", swallowing="1.", help=_POINT_HELP),
)


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel = analysis.fuel()
    reported: set[Rule] = set()
    for rules in analysis.rule_sets():
        for sample, rank, ranks in fuel.recall(_suspects, rules.matcher) if rules.is_whole else ():
            culprit, meant = rules.rules[rank], [rules.rules[each] for each in ranks]
            if culprit not in reported and (finding := _finding(analysis, rules, sample, culprit, meant)):
                reported.add(culprit)
                yield finding


def _suspects(matcher: Matcher, fuel: Fuel) -> list[tuple[_Sample, int, list[int]]]:
    """Each sample with the rank of the rule that may swallow the operator, and those meant for its pieces."""
    found = []
    for sample in _SAMPLES:
        culprit = rank_taking(matcher, sample.swallowing, fuel)
        if culprit is None:
            continue
        meant = [rank for piece in sample.pieces if (rank := rank_taking(matcher, piece, fuel)) is not None]
        if len(meant) < len(sample.pieces) or meant[1] in (meant[0], culprit):
            continue
        is_for_words = rank_taking(matcher, "x" + sample.swallowing, fuel) == culprit
        if not is_for_words:
            found.append((sample, culprit, meant))
    return found


def _finding(
    analysis: Analysis, rules: RuleSet, sample: _Sample, culprit: Rule, meant: list[Rule]
) -> Diagnostic | None:
    if takes_any_character(analysis, meant[0]) or takes_any_character(analysis, culprit):
        return None
    if not _belong_together(analysis, meant, sample.pieces):
        return None
    text = "".join(sample.pieces)
    steps = certain_steps(analysis, text, rules.condition)
    scanned = [text[step.start : step.next_start] for step in steps if step.next_start > step.start]
    if sample.swallowing not in scanned or "".join(scanned) != text:
        return None
    if not all(step.exit is Exit.RETURNS for step in steps if step.rule is culprit):
        return None
    return Diagnostic(
        code="swallowed-token",
        severity=Severity.INFO,
        span=culprit.pattern.span,
        message=f"{quoted(text)} is scanned as {listing(list(map(quoted, scanned)))}, "
        f"so the token for {quoted(sample.operator)} is lost",
        example=text,
        condition=rules.condition,
        related=(Related(meant[1].pattern.span, f"this rule is for {quoted(sample.operator)}"),),
        help=sample.help,
    )


def _belong_together(analysis: Analysis, rules: list[Rule], pieces: tuple[str, ...]) -> bool:
    """Whether each piece is a token, and the parser may want them in this order."""
    values = []
    for rule, piece in zip(rules, pieces, strict=True):
        outcomes = behaviour_of(analysis).outcomes(rule, text=piece).each
        values += [outcome.token for outcome in outcomes if outcome.exit is Exit.RETURNS][:1]
    if len(values) < len(pieces):
        return False
    returns = returns_of(analysis)
    tokens = [returns.token_of(value) or returns.token_of(value, True) for value in values] if returns else []
    names = [token.name for token in tokens if token]
    if returns is None or len(names) < len(pieces):
        # A catch-all returns any character, whether or not that is an operator.
        return not takes_any_character(analysis, rules[1])
    side_by_side = returns.derivations.side_by_side
    return bool(side_by_side(names[0], names[1]) and side_by_side(names[1], names[2]))
