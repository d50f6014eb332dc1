"""How flex spells a pattern."""

from ...automata.charset import CharSet
from ..writing import Notation

NOTATION = Notation(
    special=' "$%()*+./<?[\\]^{|}',
    special_in_class="-[\\]^",
    not_in_dot=CharSet.of("\n"),
    has_empty_class=False,
    has_open_repeat=True,
    shows_letters=False,
)
