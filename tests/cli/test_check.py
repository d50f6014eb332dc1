import json
import os
import subprocess
import sys

import pytest

from tests.support import LEXLS, ROOT, require, run_lexls

DEAD = '%%\n[a-z]+\treturn NAME;\n"if"\treturn IF;\n.|\\n\t;\n'
CLEAN = "%%\n.|\\n ;\n"
NOTED = "%%\n. ;\n"


@pytest.fixture
def check(tmp_path):
    def run(files, *arguments, **options):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return run_lexls("check", *arguments, cwd=tmp_path, **options)

    return run


def codes(done):
    return {f["path"]: [d["code"] for d in f["diagnostics"]] for f in json.loads(done.stdout)["files"]}


def test_text_shows_the_rule_its_rival_an_example_and_what_to_do(check):
    done = check({"a.l": DEAD}, "a.l")
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.splitlines() == [
        'warning[unreachable-rule]: `"if"` can never match: '
        "`[a-z]+` on line 2 takes everything that it matches",
        " --> a.l:3:1",
        "  |",
        "2 | [a-z]+  return NAME;",
        '  | ------ matches "if" first',
        '3 | "if"    return IF;',
        "  | ^^^^",
        '  = example: "if"',
        "  = help: move it above line 2, or remove it",
        "",
        "Checked 1 file: 1 warning.",
    ]


def test_json_has_places_in_characters(check):
    [file] = json.loads(check({"a.l": "%%\n[^ ]+ ;\n(?#é)x ;\n"}, "--format", "json", "a.l").stdout)["files"]
    found = file["diagnostics"][-1]
    place = [found[key] for key in ("path", "line", "column", "end_line", "end_column")]
    assert (file["dialect"], place, found["example"]) == ("flex", ["a.l", 3, 1, 3, 7], "x")
    assert [(r["path"], r["line"]) for r in found["related"]] == [("a.l", 2)]


@pytest.mark.parametrize(
    ("text", "statuses"), [(CLEAN, "0000"), (NOTED, "0010"), (DEAD, "0110"), ("%%\n( ;\n", "1110")]
)
def test_fail_on(check, text, statuses):
    levels = ("error", "warning", "info", "never")
    assert (
        "".join(str(check({"a.l": text}, "--fail-on", level, "a.l").returncode) for level in levels)
        == statuses
    )


def test_an_info_gets_one_line_and_a_hint_is_counted(check):
    done = check({"a.l": "%option noyywrap\nD d\n%%\n[A-z] ;\n.|\\n ;\n"}, "a.l")
    line, gap, total = done.stdout.splitlines()
    assert line.startswith("a.l:4:2: info: the range `A-z`") and line.endswith("[suspicious-class]")
    assert (gap, total, done.returncode) == ("", "Checked 1 file: 1 info. --all shows 1 hint.", 0)
    for flags in (["--all"], ["--select", "suspicious-class"], ["--fail-on", "info"]):
        shown = check({}, *flags, "a.l").stdout
        assert "info[suspicious-class]" in shown and ": info: " not in shown


@pytest.mark.parametrize("format", ["concise", "github"])
def test_formats_for_builds_leave_infos_out(check, format):
    assert "unmatched-input" not in check({"a.l": NOTED}, "--format", format, "a.l").stdout
    assert "unmatched-input" in check({}, "--format", format, "--all", "a.l").stdout


def test_a_named_file_that_is_excluded_is_said_to_be(check):
    done = check({"a.l": DEAD, "lexls.toml": 'exclude = ["a.l"]'}, "a.l")
    assert (done.returncode, done.stdout, "excludes it" in done.stderr) == (0, "No spec to check.\n", True)


def test_a_file_that_is_named_is_checked_though_its_folder_follows(check):
    done = check({"lisp.l": "(defun twice (x)\n  (* 2 x))\n"}, "--format", "json", "lisp.l", ".")
    assert codes(done) == {"lisp.l": ["unsupported-format"]}


def test_a_bad_file_gets_one_message_and_does_not_stop_the_others(check, tmp_path):
    os.mkfifo(tmp_path / "pipe.l")
    done = check({"binary.l": bytes(range(256)), "a.l": DEAD}, "gone.l", "binary.l", "pipe.l", "a.l")
    assert done.returncode == 2
    assert done.stderr.splitlines() == [
        "lexls: gone.l: no such file or directory",
        "lexls: binary.l: this is a binary file, not text",
        "lexls: pipe.l: it is not a regular file, and nothing came from it",
    ]
    assert "a.l:3:1" in done.stdout


def test_an_empty_file_is_one_error(check):
    done = check({"a.l": ""}, "--format", "concise", "a.l")
    assert (done.returncode, done.stdout) == (1, "a.l:1:1: error: the file is empty [syntax-error]\n")


def test_standard_input(check):
    assert codes(check({}, "--format", "json", "-", input=DEAD)) == {"<stdin>": ["unreachable-rule"]}


@pytest.mark.parametrize("in_git", [False, True])
def test_a_folder_leaves_out_what_is_ignored_excluded_or_foreign(check, tmp_path, in_git):
    if in_git:
        require("git")
        subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    files = dict.fromkeys(["b/é x.L", "a.lex", "out/c.l", "b/d.l", "vendor/e/f.l", "g.txt"], CLEAN)
    files |= {".gitignore": "out/\n", "b/.gitignore": "d.l\n", "lexls.toml": 'exclude = ["vendor/**"]'}
    files |= {"lisp.l": "(defun twice (x)\n  (* 2 x))\n", "object.ll": bytes(range(256))}
    done = check(files, "--format", "json", ".")
    assert (done.returncode, list(codes(done))) == (0, ["a.lex", os.path.join("b", "é x.L")])
    assert codes(check({}, "--format", "json", "lisp.l")) == {"lisp.l": ["unsupported-format"]}
    assert codes(check({}, "--format", "json", "--skip-foreign", "lisp.l")) == {}


def test_parallel_output_is_the_same_as_serial(check):
    files = {f"{n:02}.l": f"/*{' ' * 2000 * n}*/\n{DEAD}" for n in range(12)}
    serial, parallel = (check(files, "--format", "concise", "-j", jobs, ".").stdout for jobs in "14")
    assert serial == parallel
    assert [line.split(":")[0] for line in serial.splitlines()] == list(files)


def test_configuration_and_flags(check):
    config = (
        'select = ["backing-up"]\nignore = ["unused-name"]\n[severity]\nunmatched-input = "error"\n'
        '[files."sql/*.l"]\ncaseless = true\nignore = ["backing-up"]\n'
    )
    text = "D d\n%%\nabc ;\nABC ;\n"
    files = {"lexls.toml": config, "a.l": text, "sql/b.l": text}
    done = check(files, "--format", "json", "--fail-on", "error", "a.l", "sql/b.l")
    assert done.returncode == 1
    assert codes(done) == {
        "a.l": ["unmatched-input", "backing-up", "backing-up"],
        "sql/b.l": ["unmatched-input", "unreachable-rule"],
    }
    flags = ["--select", "unused-name", "--ignore", "backing-up,unmatched-input", "-i"]
    assert codes(check({}, "--format", "json", *flags, "a.l")) == {"a.l": ["unused-name", "unreachable-rule"]}


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("selct = []", "unknown key `selct`; did you mean `select`?"),
        ('[files."other.l"]\nignore = ["unused-nam"]', "unknown code `unused-nam`"),
        ('[severity]\nundecided = "fatal"', "unknown severity `fatal`"),
        ("max-states = 0", "`max-states` must be"),
        ('select = "undecided"', "`select` must be a list"),
        ("select = [1]", "`select` must be a list"),
        ("select = [", "lexls.toml: "),
    ],
)
def test_a_bad_configuration_is_named(check, config, message):
    done = check({"lexls.toml": config, "a.l": CLEAN}, "a.l")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_a_bad_configuration_is_no_clean_report(check):
    files = {"lexls.toml": "selct = []", "a.l": DEAD, "b.l": DEAD}
    listed = json.loads(check(files, "--format", "json", ".").stdout)["files"]
    assert [(file["path"], "unknown key" in file["error"]) for file in listed] == [
        ("a.l", True),
        ("b.l", True),
    ]
    [run] = json.loads(check({}, "--format", "sarif", ".").stdout)["runs"]
    [invocation] = run["invocations"]
    [notification] = invocation["toolExecutionNotifications"]
    assert (invocation["executionSuccessful"], "selct" in notification["message"]["text"]) == (False, True)
    assert check({}, "--format", "github", ".").stdout.startswith("::error title=lexls::")


def test_sarif_paths_start_at_the_repository(check, tmp_path):
    check({".git/HEAD": "", "src/a.l": DEAD, "build/x": ""}, "src")
    [run] = json.loads(run_lexls("check", "--format", "sarif", "../src/a.l", cwd=tmp_path / "build").stdout)[
        "runs"
    ]
    place = run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]
    assert place["uri"] == "src/a.l"
    assert run["originalUriBaseIds"][place["uriBaseId"]]["uri"] == tmp_path.as_uri() + "/"


def test_a_shared_rule_that_one_spec_overrides_is_not_offered_for_removal(check):
    spec = "%%\n%int\n%%\n{}%include shared.inc\n[^] {{ }}\n"
    files = {
        "a.flex": spec.format("[a-z]+ { f(); }\n"),
        "b.flex": spec.format(""),
        "shared.inc": "if { f(); }\n",
    }
    first, second = json.loads(check(files, "--format", "json", ".").stdout)["files"]
    [found] = first["diagnostics"]
    assert (found["path"], found["severity"], found["fixes"]) == ("shared.inc", "info", [])
    assert found["message"].startswith("in a.flex, `if` can never match") and not second["diagnostics"]


def test_github_annotations_keep_text_as_text(check):
    done = check({"a,b:c.l": '%%\n[^ ]+ ;\n"%0A::x" ;\n'}, "--format", "github", "a,b:c.l")
    line = done.stdout.splitlines()[0]
    assert line.startswith("::warning file=a%2Cb%3Ac.l,line=3,endLine=3,col=1,endColumn=9,title=lexls (unr")
    assert '`"%250A::x"`' in line and done.stdout.count("\n") == 2


def test_sarif(check):
    log = json.loads(
        check(
            {"a b.l": "D [a-z]\n%%\n{D}+ f();\n[i](f) g();\n.|\\n ;\n"}, "--format", "sarif", "a b.l"
        ).stdout
    )
    [run] = log["runs"]
    [result] = run["results"]
    assert (log["version"], run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"]) == (
        "2.1.0",
        result["ruleId"],
    )
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a%20b.l", "uriBaseId": "SRCROOT"},
        "region": {"startLine": 4, "startColumn": 1, "endLine": 4, "endColumn": 7},
    }
    assert result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 3
    assert result["message"]["text"].startswith(r"`\[i\](f)` can never match: `{{D}}+`")


def on_a_terminal(tmp_path, **environment):
    pty = pytest.importorskip("pty")
    leader, follower = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    subprocess.run([*LEXLS, "check", "."], cwd=tmp_path, stdout=follower, stderr=follower, env=environment)
    os.write(follower, b"END")
    output = b""
    while not output.endswith(b"END"):
        output += os.read(leader, 4096)
    os.close(leader), os.close(follower)
    return output


def test_colour_and_progress_come_only_on_a_terminal(check, tmp_path):
    piped = check({"a.l": DEAD, "b.l": CLEAN + "/* \x1b[31m */\n"}, ".")
    assert "\x1b" not in piped.stdout and piped.stderr == ""
    assert b"\x1b[1;33mwarning" in on_a_terminal(tmp_path)
    plain = on_a_terminal(tmp_path, NO_COLOR="1")
    assert b"\x1b" not in plain and b"checked 2 of 2" in plain


def test_redirected_output_is_utf8_unless_another_encoding_is_asked_for(check):
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = check({"é.l": "%%\n[^ ]+ ;\ncafé ;\n"}, "é.l", env=environment)
    assert (done.returncode, done.stderr) == (1, "")
    assert "3 | café ;\n  | ^^^^\n" in done.stdout
    in_ascii = check({}, "é.l", env={**environment, "PYTHONIOENCODING": "ascii"})
    assert "3 | caf\\xe9 ;\n  | ^^^^^^^\n" in in_ascii.stdout


def test_a_closed_pipe_is_no_traceback(tmp_path):
    (tmp_path / "a.l").write_text("%%\n" + "a ;\n" * 500)
    with subprocess.Popen(
        [*LEXLS, "check", "a.l"], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 141)


def test_check_loads_neither_the_server_nor_lark():
    command = [sys.executable, "-X", "importtime", "-m", "lexls", "check", ROOT / "examples"]
    imports = subprocess.run(command, capture_output=True, text=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "lexls.checks" in loaded and loaded.isdisjoint({"lark", "pygls", "lsprotocol"})


def test_the_examples_say_what_their_comments_do():
    found = codes(run_lexls("check", "--format", "json", ".", cwd=ROOT / "examples"))
    assert found == {
        "Query.flex": ["unreachable-rule"],
        "calculator.l": ["unreachable-rule"],
        "lexer.mll": ["unreachable-rule"],
        "script.l": ["stack-underflow", "endless-eof", "line-count", "needs-line-end", "quadratic-scan"],
        "settings.l": [],
        "tokens.lex": ["unreachable-rule", "misread-text"],
    }


def test_explain():
    assert "keyword below" in run_lexls("explain", "unreachable-rule").stdout
    assert "quadratic-scan" in run_lexls("explain").stdout
    unknown = run_lexls("explain", "unreachable")
    assert (unknown.returncode, "did you mean `unreachable-rule`" in unknown.stderr) == (2, True)


def test_stats():
    text = "%x A\n%%\na(b|c)* ;\n<A>(a|b)*abb ;\n<A>[01]*1[01]{12} ;\n<<EOF>> ;\n"
    done = run_lexls("stats", "--format", "json", "--max-states", "500", "-", input=text)
    counts = {
        key: [[row[k] for k in ("nfa", "dfa", "minimal")] for row in rows]
        for key, rows in json.loads(done.stdout).items()
    }
    assert counts == {
        "conditions": [[10, 4, 2], [45, None, None]],
        "rules": [[10, 4, 2], [14, 5, 4], [30, None, None]],
    }
    assert run_lexls("stats", "-", input=text).stdout.splitlines()[1].split() == [
        "INITIAL",
        "1",
        "10",
        "4",
        "2",
    ]
    assert run_lexls("stats", "-", input="%%\n( ;\n").returncode == 1
