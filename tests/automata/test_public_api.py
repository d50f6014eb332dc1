import re

from lexls import automata
from tests.support import ROOT

PAGE = (ROOT / "docs/automata.md").read_text("utf-8")


def test_the_documented_example_runs():
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    assert len(names["dfa"]) == 4


def test_every_public_name_is_documented():
    assert [name for name in automata.__all__ if f"`{name}" not in PAGE] == []
