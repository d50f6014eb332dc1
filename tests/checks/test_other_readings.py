"""Where lexls's Unicode data may differ from JFlex's, a finding must hold whichever is right."""

from lexls.checks import run_checks
from tests.support import analysis_of

HEAD = "%%\n%int\n%unicode\n%%\n"


def slow_scans(rules):
    analysis = analysis_of(HEAD + rules, "jflex")
    assert analysis.spec.other_readings
    return analysis, [finding.example for finding in run_checks(analysis, ["quadratic-scan"])]


def test_a_slow_scan_on_plain_letters_needs_no_other_reading():
    analysis, examples = slow_scans("\\p{L}+ \\p{Nd} { }\n[^] { }\n")
    assert examples == ["a" * 10]
    assert "other_readings" not in vars(analysis)


def test_a_slow_scan_on_a_disputed_letter_is_not_claimed():
    disputed = analysis_of(HEAD + "\\p{L} \\p{Nd} { }\n", "jflex").spec.disputed
    letter = next(code for code in disputed if chr(code).isalpha())
    rules = f"[\\p{{L}}&&[\\U{letter:06X}]]+ \\p{{Nd}} {{ }}\n[^] {{ }}\n"
    assert slow_scans(rules)[1] == []
    assert slow_scans(rules.replace("&&", "||"))[1] != []
