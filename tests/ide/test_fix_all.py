"""A fix that calls itself safe is still proved before it is applied."""

import pytest

from lexls.analysis.analysis import Analysis
from lexls.checks import check
from lexls.ide.fix_all import fix_all
from lexls.spec.diagnostic import Edit, Fix, error
from lexls.spec.source import Source, Span
from lexls.workspace.settings import Settings
from lexls.workspace.snapshot import Snapshot


def after_removing(piece, text):
    snapshot = Snapshot(Source("a.l", text), Settings(dialect="flex"))
    spec = snapshot.parse()
    span = Span(spec.source, text.index(piece), text.index(piece) + len(piece))
    fixes = (Fix("Remove it", (Edit(span, ""),), safe=True),)
    finding = error(span, "wrong")._replace(fixes=fixes)
    if spec.has_errors:
        spec.problems.append(finding)
    return fix_all(Analysis(spec), snapshot, [finding]).source.text


@pytest.mark.parametrize("rest", ["", "( ;\n"])
def test_only_what_is_proved_harmless_is_applied(rest):
    text = f"%%\na f();\nb g();\na h();\n{rest}"
    assert after_removing("a h();\n", text) == f"%%\na f();\nb g();\n{rest}"
    assert after_removing("b g();\n", text) == text


@pytest.mark.parametrize("piece", [" /* why */", "( ;\n"])
def test_no_comment_and_no_broken_rule_is_lost(piece):
    text = "%%\na f(); /* why */\n( ;\n"
    assert after_removing(piece, text) == text


@pytest.mark.parametrize(
    "rules",
    [
        '[a-z]+ return 1;\n"goto" return 1; /* FIXME: must become GOTO */\n',
        "[a-z]+ return 1;\n  /* These two are reserved. */\ngoto return 1;\n0 ;\n",
        "[a-z]+ return 1;\ngoto { /* soon */ return 1; }\n",
        "[a-z]+ return 1;\ngo(?#to come)to return 1;\n",
        "[a-z]+ return 1;\ngoto | /* soon */\n0 return 1;\n",
    ],
)
def test_a_removal_that_loses_a_comment_or_changes_what_code_reads_is_not_safe(rules):
    snapshot = Snapshot(Source("a.l", f"%%\n{rules}"), Settings(dialect="flex"))
    analysis = Analysis(snapshot.parse())
    found = check(analysis, snapshot.settings)
    [removal] = [fix for d in found for fix in d.fixes if fix.title == "Remove the rule"]
    assert (removal.safe, fix_all(analysis, snapshot, found).fixes) == (False, 0)
