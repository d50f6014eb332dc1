"""From an ML-Lex pattern's terminals to its tree, by grammars/mllex.lark."""

from functools import cache
from typing import Any, NamedTuple

from ...spec.pattern import Part, PartKind
from ..grammar import Parser
from ..ordered.parts import PartBuilder, choice_of, parse_terminals, repeated, sequence_of
from ..ordered.reading import ParsedPattern
from ..ordered.terminals import Terminal
from .programs import ML_LEX


class _Item(NamedTuple):
    primary: Part
    quantifiers: list[Terminal]


def build_tree(terminals: list[Terminal], text: str, program: str) -> ParsedPattern:
    """Raises `RefusedPattern`."""
    hat, head = parse_terminals(_parser(program), terminals, text, '"')
    return ParsedPattern(head, at_line_start=hat is not None)


class _UlexBuilder(PartBuilder):
    """The usual precedence."""

    def start(self, children: list[Any]) -> list[Any]:
        return children

    def item(self, children: list[Any]) -> _Item:
        return _Item(children[0], children[1:])

    def sequence(self, items: list[_Item]) -> list[_Item]:
        return items

    def choice(self, sequences: list[list[_Item]]) -> Part:
        return choice_of([sequence_of(list(map(_repeated_item, items))) for items in sequences])


class _MlLexBuilder(_UlexBuilder):
    """ml-lex starts a new pattern at each `(` in a sequence, which so takes in the later alternatives."""

    def choice(self, sequences: list[list[_Item]]) -> Part:
        later: list[Part] = []  # From the last alternative backwards.
        for items in reversed(sequences):
            runs = _runs(items)
            if later and len(runs) > 1:
                runs[-1] = [choice_of([sequence_of(runs[-1]), *reversed(later)])]
                later = []
            later.append(sequence_of([part for run in runs for part in run]))
        return choice_of(later[::-1])


def _repeated_item(item: _Item) -> Part:
    part = item.primary
    for quantifier in item.quantifiers:
        part = repeated(part, quantifier)
    return part


def _runs(items: list[_Item]) -> list[list[Part]]:
    """A sequence, cut before each group. A second quantifier covers all of its run so far."""
    runs: list[list[Part]] = []
    for primary, quantifiers in items:
        if not runs or primary.kind is PartKind.GROUP:
            runs.append([])
        runs[-1].append(repeated(primary, quantifiers[0]) if quantifiers else primary)
        for quantifier in quantifiers[1:]:
            runs[-1] = [repeated(sequence_of(runs[-1]), quantifier)]
    return runs


@cache
def _parser(program: str) -> Parser:
    return Parser("mllex.lark", _MlLexBuilder() if program == ML_LEX else _UlexBuilder())
