"""While a check is under way, the findings that are ready may be shown, and the others must not flicker."""

import pytest

from lexls.analysis.analysis import Analysis
from lexls.server import jobs
from lexls.server.buffer import Buffer
from lexls.server.results import Results
from lexls.spec.source import Span
from lexls.workspace.grammars import GrammarSearch
from lexls.workspace.settings import Settings
from lexls.workspace.snapshot import Snapshot

SPEC = '%option noyywrap\n%%\n"#" yyless(0);\n[a-z]+ return 1;\n"1" return 2;\n.|\\n ;\n'


def report_on(buffer, ended=None):
    """The whole report, or as much as the worker has once these checks have ended."""
    snapshot = Snapshot(buffer.source, Settings())
    analysed = jobs.Analysed(snapshot, Analysis(snapshot.parse()), GrammarSearch(), {}, {})
    report = jobs.check(analysed)
    if ended is None:
        return report
    return jobs.check_so_far(analysed._replace(findings={code: analysed.findings[code] for code in ended}))


@pytest.fixture
def after_edit(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_stop_if_asked", lambda: None)

    def edit(old, new):
        buffer, results = Buffer("file:///a.l", str(tmp_path / "a.l"), 1, SPEC), Results("flex")
        results.accept(report_on(buffer))
        start = SPEC.index(old)
        results.note_changes(buffer, [buffer.replace(Span(buffer.source, start, start + len(old)), new)])
        return buffer, results

    return edit


def test_a_ready_finding_joins_those_whose_checks_have_not_ended(after_edit):
    buffer, results = after_edit('"1"', '"if"')
    part = report_on(buffer, ended=["unreachable-rule"])
    assert not results.would_flicker(part)
    results.accept_part(part)
    assert [found.code for found in results.diagnostics] == ["pushback-loop", "unreachable-rule"]


def test_an_edit_inside_a_finding_waits_for_that_finding_s_check(after_edit):
    buffer, results = after_edit('"#"', '"#!"')
    assert results.would_flicker(None)
    assert results.would_flicker(report_on(buffer, ended=["unreachable-rule"]))
    assert not results.would_flicker(report_on(buffer, ended=["pushback-loop"]))
