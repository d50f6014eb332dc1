"""Keeps verdicts from resting on code points where our Unicode data may differ from JFlex's.

A rule is dead only if it is so with the data as it is, with those code points in every property, and with
them in none.
"""

import re
from copy import copy
from functools import reduce
from operator import or_

from ...automata.charset import CharSet
from ...spec.model import Spec
from . import unicode
from .cursor import SpecDraft
from .linking import link
from .macros import MacroTable
from .notation import NAMED_CLASS


def add_other_readings(draft: SpecDraft) -> None:
    spec = draft.spec
    text = "\n".join(pattern.span.text for pattern in spec.patterns())
    names = {name[3:-1] if name[1] in "pP" else name for name in re.findall(NAMED_CLASS, text)}
    # With one property and no character beyond ASCII spelt out, a spec cannot tell such code points apart.
    if not names or (len(names) == 1 and text.isascii() and not re.search(r"\\[uUx0-3]", text)):
        return
    if unsettled := reduce(or_, (unicode.unsettled(name, draft.mode.version) for name in names), CharSet()):
        spec.other_readings = [_linked_again(draft, is_member) for is_member in (False, True)]
        spec.disputed = unsettled


def _linked_again(draft: SpecDraft, unsettled: bool) -> Spec:
    other = copy(draft)
    other.mode, other.spec = draft.mode._replace(unsettled=unsettled), copy(draft.spec)
    other.spec.rules, other.spec.problems = [], []
    other.spec.all_definitions, other.spec.definitions = [], {}
    return link(other, MacroTable(other))
