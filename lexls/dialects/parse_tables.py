"""Has lark make the LALR tables of a grammar. After a change in `grammars/`, save them all again:

python -m lexls.dialects.parse_tables
"""

import json
from pathlib import Path

from lark import Lark
from lark.grammar import Rule
from lark.parsers.lalr_analysis import Shift

from .table_format import ABSENT, KEEP, SPLICE, Tables, checksum, grammar_folder, tables_path


def make_tables(grammar: str) -> Tables:
    made = Lark(grammar, parser="lalr", lexer="basic").parser.parser.parser.parse_table
    # lark's own numbers differ from run to run, so states and rules go by the order in which they are met.
    order, rules, states = [made.start_states["start"]], list[Rule](), []
    for state in order:
        row = {}
        for symbol, (action, target) in sorted(made.states[state].items()):
            met = order if action is Shift else rules
            if target not in met:
                met.append(target)
            row[str(symbol)] = met.index(target) if action is Shift else ~met.index(target)
        states.append(row)
    return Tables(
        checksum=checksum(grammar),
        states=states,
        final=order.index(made.end_states["start"]),
        rules=list(map(_described, rules)),
    )


def saved_form(grammar: str) -> str:
    """JSON with a line for each state and rule, so that a change can be read."""
    fields = []
    for name, value in make_tables(grammar).items():
        rows = ",\n".join(f"    {json.dumps(row)}" for row in value) if isinstance(value, list) else None
        fields.append(f'  "{name}": ' + (f"[\n{rows}\n  ]" if rows else json.dumps(value)))
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _described(rule: Rule) -> tuple[str, int, str | None, bool, list[tuple[str, int]]]:
    """As in lark, a name that starts with `_` is left out if it is a terminal's, and else spliced in."""
    symbols, handed_on = iter(enumerate(rule.expansion)), []
    for is_absent in rule.options.empty_indices or [False] * len(rule.expansion):
        if is_absent:
            handed_on.append((ABSENT, 0))
            continue
        index, symbol = next(symbols)
        if not symbol.name.startswith("_"):
            handed_on.append((KEEP, index))
        elif not symbol.is_term:
            handed_on.append((SPLICE, index))
    name = str(rule.origin.name)
    method = None if name.startswith("_") else str(rule.alias or name)
    return name, len(rule.expansion), method, rule.options.expand1 and not rule.alias, handed_on


if __name__ == "__main__":
    for path in Path(grammar_folder()).glob("*.lark"):
        Path(tables_path(str(path))).write_text(saved_form(path.read_text("utf-8")), "utf-8")
