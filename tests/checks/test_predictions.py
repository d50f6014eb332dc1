"""A finding that predicts behaviour is fed to a scanner from the real generator."""

import subprocess

import pytest

from tests.support import diagnostics_of
from tests.support.flex import compile_scanner
from tests.support.scanners import MOST_TOKENS, run_real, runnable

pytestmark = pytest.mark.slow

MAIN = "%%\nint main(void) { while (yylex()) {} return 0; }\n"


def finding(code, text, dialect="flex"):
    [found] = [d for d in diagnostics_of(text, dialect) if d.code == code]
    return found


def run(program, text):
    return subprocess.run([program], input=text, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize("rules", ["[a-z]+ ;\n. ;\n", '"!=" ;\n[^!] ;\n', "^# ;\n[^#] ;\n"])
def test_unmatched_input_jams_flex(rules, tmp_path):
    text = f"%option noyywrap nodefault\n%%\n{rules}{MAIN}"
    program = compile_scanner(text, tmp_path)
    assert "jammed" in run(program, finding("unmatched-input", text).example).stderr
    assert run(program, "word").returncode == 0


@pytest.mark.parametrize("pattern", ['" "*/#', "a*$", "a*/[ab]*c"])
def test_an_empty_match_loops_in_flex(pattern):
    text = runnable("flex", "", f"{pattern} {{ T(1); }}\n")
    [[tokens]] = run_real("flex", [(text, [finding("empty-match", text).example])])
    assert [(token.rule, token.text) for token in tokens] == [(1, "")] * MOST_TOKENS


def test_unmatched_input_and_empty_matches_in_jflex():
    gap = runnable("jflex", "", ".|\\n { T(1); }\n")
    loop = runnable("jflex", "", "[a-z]+ { T(1); }\n[ ]* { T(2); }\n")
    jobs = [
        (text, [finding(code, text, "jflex").example])
        for code, text in [("unmatched-input", gap), ("empty-match", loop)]
    ]
    [[thrown], [looped]] = run_real("jflex", jobs)
    assert [token.rule for token in thrown] == [None]
    assert [(token.rule, token.text) for token in looped] == [(2, "")] * MOST_TOKENS


@pytest.mark.parametrize(
    ("pattern", "right_token"), [("k[0-9]*/[0-9]+z*", "k"), ("(a|ab)/b+c?", "a"), ("a+/a[ab]+", "a")]
)
def test_dangerous_trailing_context_gives_the_wrong_token(pattern, right_token):
    text = runnable("flex", "", f"{pattern} {{ T(1); }}\n")
    found = finding("dangerous-trailing-context", text)
    [[tokens]] = run_real("flex", [(text, [found.example])])
    assert tokens[0].rule == 1
    assert tokens[0].text != right_token
    assert f'takes "{tokens[0].text}"' in found.message


@pytest.mark.parametrize(
    ("head", "cause"),
    [("", "x REJECT;"), ("", "x+/y+ ;"), ("%top{\n#define YY_BUF_SIZE 40000\n}\n", "x REJECT;")],
)
def test_a_fixed_buffer_overflows(head, cause, tmp_path):
    text = f"%option noyywrap\n{head}%%\n#[^;]*; ;\n{cause}\n{MAIN}"
    example = finding("fixed-buffer", text).example
    assert "can't enlarge buffer" in run(compile_scanner(text, tmp_path), example).stderr
    assert run(compile_scanner(text.replace(cause, "x ;"), tmp_path), example).returncode == 0


@pytest.mark.parametrize(
    "rules",
    [
        '[0-9]+"%" ;\n.|\\n ;\n',
        '"/*"([^*]|"*"+[^*/])*"*"+"/" ;\n.|\\n ;\n',
        '"<" BEGIN(A);\n<A>(ab)+c ;\n<A>aba ;\n',
    ],
)
def test_a_quadratic_family_takes_four_times_the_steps_at_twice_the_length(rules, tmp_path):
    text = f"%option noyywrap\n%x A\n%%\n{rules}{MAIN}"
    prefix, unit = finding("quadratic-scan", text).family
    compile_scanner(text, tmp_path)
    # Count each character that the scanner's inner loop reads.
    source = (tmp_path / "scanner.c").read_text().replace("++yy_cp;", "++yy_cp; ++steps;")
    source = "static long steps;\n" + source.replace(
        "return 0; }", 'fprintf(stderr, "%ld", steps); return 0; }'
    )
    subprocess.run(
        ["gcc", "-w", "-xc", "-o", tmp_path / "counting", "-"], input=source, text=True, check=True
    )
    once, twice = (int(run(tmp_path / "counting", prefix + unit * count).stderr) for count in (500, 1000))
    assert twice > 3.5 * once


def test_an_example_for_mid_line_starts_with_a_token():
    text = runnable("flex", "", '^. { T(1); }\n" "*/x { T(2); }\n')
    [[tokens]] = run_real("flex", [(text, [finding("empty-match", text).example])])
    assert [token.rule for token in tokens] == [1] + [2] * (MOST_TOKENS - 1)
