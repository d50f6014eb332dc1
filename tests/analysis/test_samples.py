import pytest

from lexls.analysis.samples import samples
from tests.support import analysis_of


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("[0-9]", ["0", "1", "2", "3"]),
        ("a|bc", ["a", "bc"]),
        ("x*", ["", "x", "xx", "xxx"]),
        ("[a]{-}[a]", []),
    ],
)
def test_samples_are_distinct_matches_shortest_first(pattern, expected):
    analysis = analysis_of(f"%%\n{pattern} ;\n")
    assert samples(analysis, analysis.spec.rules[0].regex) == expected
