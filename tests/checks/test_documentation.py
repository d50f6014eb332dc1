import re

import pytest

from lexls.analysis.analysis import Analysis
from lexls.checks import CODES, check
from lexls.export import documentation
from lexls.parser_grammars import read_grammar
from lexls.spec.diagnostic import Severity
from lexls.spec.source import Source
from lexls.workspace.settings import Settings
from tests.support import ROOT, spec_of
from tests.support.flex import ask_flex


def example(code, heading):
    return re.search(
        rf"## {heading}\n\n```(\w+)\n(.*?)```", documentation.explanation(code), re.DOTALL
    ).groups()


def findings(code, heading):
    dialect, text = example(code, heading)
    spec = spec_of(text, None if code == "unsupported-format" else dialect)
    bison = re.search(r"```bison\n(.*?)```", documentation.explanation(code), re.DOTALL)
    grammar = bison and read_grammar(Source("parse.y", bison[1]))
    analysis = Analysis(spec, max_states=2000, grammar=grammar)
    return check(analysis, Settings(select=frozenset({code}), max_states=2000))


@pytest.mark.parametrize("code", CODES)
def test_the_bad_example_has_the_finding_at_the_documented_severity(code):
    severities = {d.severity.label for d in findings(code, "Bad") if d.code == code}
    documented = {"backing-up": "info", "unmatched-input": "warning"}.get(code, documentation.severity(code))
    assert severities == {documented}


@pytest.mark.parametrize("code", CODES)
def test_the_good_example_is_clean(code):
    assert [d for d in findings(code, "Good") if d.code == code or d.severity <= Severity.WARNING] == []
    dialect, text = example(code, "Good")
    assert dialect != "flex" or not ask_flex(text).refused


def test_the_reference_page_is_current():
    """To renew it: lexls explain --all > docs/diagnostics.md"""
    assert (ROOT / "docs/diagnostics.md").read_text("utf-8") == documentation.reference_page()
