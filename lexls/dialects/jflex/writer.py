"""How JFlex spells a pattern."""

from ...automata.charset import CharSet
from ..writing import Notation

NOTATION = Notation(
    special=' !"$%()*+./<?[\\]^{|}~',
    special_in_class='"&-[\\]^{|~',
    not_in_dot=CharSet.of("\n\r\v\f\x85\u2028\u2029"),
    has_empty_class=True,
    has_open_repeat=False,
    shows_letters=True,
)
