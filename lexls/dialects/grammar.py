"""Parses tokens by the lark grammars. Each front end cuts its own tokens, since those depend on context.

To load lark and have it read a grammar would take a third of a small check. So lark's LALR tables are kept
beside each grammar, and lark runs only if the grammar has changed since: see `parse_tables.py`.
"""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Protocol

from .table_format import END, KEEP, SPLICE, Tables, checksum, grammar_folder, tables_path


class Token(Protocol):
    @property
    def type(self) -> str:
        """A terminal that the grammar declares."""


class UnexpectedToken(Exception):
    def __init__(self, index: int) -> None:
        self.index = index
        """Among the tokens. It is their number if they end too soon."""


class Parser:
    def __init__(self, name: str, builder: object) -> None:
        """`builder` has a method for each rule and alias that makes a node, from a list of children."""
        tables = _tables(os.path.join(grammar_folder(), name))
        self._states, self._final = tables["states"], tables["final"]
        self._rules = [
            (
                symbol,
                length,
                getattr(builder, method, None) if method else None,
                is_inlined,
                None if _keeps_all(handed_on, length) else handed_on,
            )
            for symbol, length, method, is_inlined, handed_on in tables["rules"]
        ]

    def parse(self, tokens: Sequence[Token]) -> Any:
        """What the builder makes of them. Raises `UnexpectedToken`."""
        table, rules, states = self._states, self._rules, [0]
        values: list[Any] = []
        for index, terminal in enumerate([*[token.type for token in tokens], END]):
            while (action := table[states[-1]].get(terminal)) is not None and action < 0:
                symbol, length, build, is_inlined, handed_on = rules[~action]
                first = len(values) - length
                children = values[first:] if handed_on is None else _children(values, first, handed_on)
                if is_inlined and len(children) == 1:
                    values[first:] = children
                else:
                    values[first:] = [build(children) if build else children]
                states[first + 1 :] = [table[states[first]][symbol]]
                if terminal == END and states[-1] == self._final:
                    return values[-1]
            if action is None:
                break
            states.append(action)
            values.append(tokens[index])
        raise UnexpectedToken(index)


def _keeps_all(handed_on: list[tuple[str, int]], length: int) -> bool:
    return len(handed_on) == length and all(how == KEEP for how, _ in handed_on)


def _children(values: list[Any], first: int, handed_on: list[tuple[str, int]]) -> list[Any]:
    children: list[Any] = []
    for how, index in handed_on:
        if how == SPLICE and not children:
            children = values[first + index]  # With no copy, so that a long repeat takes linear time.
        elif how == SPLICE:
            children += values[first + index]
        else:
            children.append(values[first + index] if how == KEEP else None)
    return children


def _tables(path: str) -> Tables:
    with open(path, encoding="utf-8") as file:
        grammar = file.read()
    with suppress(OSError, ValueError), open(tables_path(path), encoding="utf-8") as file:
        saved: Tables = json.load(file)
        if saved["checksum"] == checksum(grammar):
            return saved
    from .parse_tables import make_tables

    return make_tables(grammar)
