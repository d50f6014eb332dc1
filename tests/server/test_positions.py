import pytest
from lsprotocol.types import Position

from lexls.server.positions import Positions
from lexls.spec.source import Source

SOURCE = Source("spec", "a\f\r\né😀x\rend")


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_code_units(encoding, column):
    positions, offset = Positions(encoding), SOURCE.text.index("x")
    assert positions.position(SOURCE, offset) == Position(1, column)
    assert positions.offset(SOURCE, Position(1, column)) == offset


@pytest.mark.parametrize(
    ("position", "rest"),
    [
        (Position(0, 99), "\r\né😀x\rend"),
        (Position(1, 2), "😀x\rend"),
        (Position(2, 99), ""),
        (Position(9, 0), ""),
    ],
)
def test_a_position_that_is_nowhere_is_moved_back(position, rest):
    assert SOURCE.text[Positions("utf-16").offset(SOURCE, position) :] == rest
