"""What the spec's functions do before a scan starts. It holds for as long as only rules are edited."""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import takewhile

from ..regexes import lazy_regex
from ..spec.trees import Assign, Block, Call, Function, Node, Op, Operation, last_name, walk
from .evaluator.footprint import Footprints, name_key

_SCANS = lazy_regex(r"\w*(?:lex|parse)", re.I)
_CALLS_OF_THE_SCANNER = (Op.SWITCH_INPUT, Op.ENTER, Op.RESUME)
_PREPARES = lazy_regex(r"init|reset|restart|setup|scan_?begin|begin_?scan|^main$", re.I)


class SetUp:
    """One function that may start a scan, or prepare for one."""

    def __init__(self, function: Function, footprints: Footprints) -> None:
        self.function, self._footprints = function, footprints

    @cached_property
    def is_driver(self) -> bool:
        return self._scans(self.function.body)

    @cached_property
    def assignments(self) -> dict[str, list[Assign]]:
        """Anywhere in it, by the variable's key."""
        return _by_variable(walk(self.function.body))

    @cached_property
    def first_values(self) -> dict[str, Node]:
        """What it last gives each variable before it scans, outside any test."""
        return {
            key: node.value
            for key, nodes in _by_variable(self._before_scanning).items()
            for node in nodes
            if not node.operator
        }

    @cached_property
    def first_jumps(self) -> tuple[Node, ...]:
        """The statements that set the condition before it scans."""
        return tuple(filter(self._only_jumps, self._before_scanning))

    @cached_property
    def _before_scanning(self) -> list[Node]:
        body = self.function.body
        return list(
            takewhile(lambda item: not self._scans(item), body.items if isinstance(body, Block) else ())
        )

    def _only_jumps(self, node: Node) -> bool:
        footprint = self._footprints.whole(node)
        return not footprint.leaves and not footprint.ops.isdisjoint({Op.BEGIN, Op.PUSH})

    def _scans(self, node: Node) -> bool:
        """Whether it calls the scanner or the parser."""
        footprint = self._footprints.direct(node)
        if footprint.ops.isdisjoint(_CALLS_OF_THE_SCANNER) and not any(map(_SCANS.search, footprint.called)):
            return False
        for part in walk(node):
            name = last_name(part.function) if isinstance(part, Call) and not part.constructs else ""
            if _SCANS.fullmatch(part.spelling if isinstance(part, Operation) else name):
                return True
        return False


def by_likelihood(set_ups: Iterable[SetUp]) -> list[SetUp]:
    """Those that call the scanner, and then those whose names say that they prepare it."""
    in_order = sorted(set_ups, key=lambda each: (each.function.block, each.function.start))
    drivers = [each for each in in_order if each.is_driver]
    return drivers + [each for each in in_order if _PREPARES.search(each.function.name)]


def _by_variable(nodes: Iterable[Node]) -> dict[str, list[Assign]]:
    found: dict[str, list[Assign]] = {}
    for node in nodes:
        if isinstance(node, Assign):
            found.setdefault(name_key(node.target), []).append(node)
    return found
