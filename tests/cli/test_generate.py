import re
import runpy
import subprocess
import sys
from itertools import product

import pytest

from tests.support import run_lexls


@pytest.fixture(params=["table", "direct"])
def generate(request, tmp_path):
    def run(text, name="spec.l"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        done = run_lexls("generate", tmp_path / name, "--style", request.param, "-o", tmp_path / "scanner.py")
        assert done.returncode == 0, done.stderr
        return runpy.run_path(tmp_path / "scanner.py")["tokenize"], done.stderr

    return run


def test_the_scanner_stands_alone_and_warns_of_what_it_cannot_follow(generate, tmp_path):
    _, warnings = generate("%x X\n%%\na BEGIN(X);\n<X>b if (outside) yyless(0);\n")
    assert [line.split(": warning: ")[0] for line in warnings.splitlines()] == [f"{tmp_path / 'spec.l'}:4"]
    fields = "t.text, t.line, t.column, t.rule, t.condition"
    script = f"import scanner; print([({fields}) for t in scanner.tokenize('ab')])"
    done = subprocess.run([sys.executable, "-SE", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "[('a', 1, 1, 3, 'INITIAL'), ('b', 1, 2, 4, 'X')]\n"


def test_text_stays_text(generate):
    spec = "%%\n\\\"\\\"\\\"\\\\{2}''' return '\\'';\n(?x: x\nimport \\x00 ) { /* \"\"\" */ }\n"
    tokenize, _ = generate(spec, 'coding: rot13 """\n{x}.l')
    assert [(t.rule, t.name) for t in tokenize("\"\"\"\\\\'''ximport\0")] == [(2, "'\\''"), (3, None)]


def test_initial_names_the_first_lexical_state_of_jflex(generate):
    tokenize, _ = generate("%%\n%class A\n%%\n\\p{L}+ { }\n", "spec.flex")
    assert [(t.text, t.rule, t.condition) for t in tokenize("añ1", "INITIAL")] == [
        ("añ", 4, "YYINITIAL"),
        ("1", None, "YYINITIAL"),
    ]
    with pytest.raises(ValueError, match="unknown condition"):
        tokenize("a", "NONE")


def test_a_large_table_behaves_as_a_small_one(generate):
    alphabet = "".join(map(chr, range(0x410, 0x450)))
    tokenize, _ = generate(f'%%\n%class A\n%%\n"{alphabet}"{{30}} {{ }}\n', "spec.flex")
    assert [token.rule for token in tokenize(alphabet * 30 + "a")] == [4, None]


def test_a_failure_leaves_the_files_as_they_were(tmp_path):
    spec, output = tmp_path / "spec.l", tmp_path / "scanner.py"
    spec.write_text("%%\n[01]*1[01]{40} ;\n")
    output.write_text("kept")
    assert "more than 50 states" in run_lexls("generate", spec, "--max-states", 50, "-o", output).stderr
    assert "the spec itself" in run_lexls("generate", spec, "-o", spec).stderr
    assert output.read_text() == "kept"


def test_states_that_are_much_alike_still_differ_where_they_should(generate):
    rules = ["[a-f]*ab", "[a-f]*bc", "[a-f]*cde", "[a-f]*d", "[a-e]*ef", "g[a-c]+d"]
    tokenize, _ = generate("%%\n" + "".join(f"{rule} ;\n" for rule in rules))
    for text in map("".join, product("abcdefg", repeat=4)):
        whole = next((line for line, rule in enumerate(rules, 2) if re.fullmatch(rule, text)), None)
        first = next(tokenize(text))
        assert (first.rule if first.text == text else None) == whole
