import subprocess

from tests.support import require, run_lexls

BEFORE = "/* déjà */\r\n%%\r\na f();\r\nbbb g(); \r\n"
AFTER = "/* déjà */\r\n%%\r\na    f();\r\nbbb  g();\r\n"


def test_a_folder_is_formatted_and_keeps_its_encodings(tmp_path):
    files = {"a.l": BEFORE, "good.l": AFTER, "broken.l": "%%\na   f();\nbb {\n", "lisp.l": "(defun f () 1)\n"}
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode("latin-1"))
    done = run_lexls("format", ".", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (
        2,
        "1 file formatted, 1 file already formatted, 1 file left alone.\n",
    )
    assert "broken.l: not formatted: line 3: " in done.stderr
    assert {path.name: path.read_bytes().decode("latin-1") for path in tmp_path.iterdir()} == {
        **files,
        "a.l": AFTER,
    }


def test_check_and_diff_write_nothing_and_say_whether_a_file_would_change(tmp_path):
    require("git")
    spec = tmp_path / "a.l"
    spec.write_bytes(BEFORE.encode())
    checked = run_lexls("format", "--check", "a.l", cwd=tmp_path)
    assert (checked.returncode, checked.stdout.splitlines()[0]) == (1, "Would format a.l")
    patch = run_lexls("format", "--diff", "a.l", cwd=tmp_path, encoding=None)
    assert (patch.returncode, spec.read_bytes()) == (1, BEFORE.encode())
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=patch.stdout, cwd=tmp_path, check=True)
    assert spec.read_bytes() == AFTER.encode()
    assert run_lexls("format", "--check", spec).returncode == 0


def test_standard_input_goes_to_standard_output():
    done = run_lexls("format", "-", input=BEFORE.encode("latin-1"), encoding=None)
    assert (done.returncode, done.stdout) == (0, AFTER.encode("latin-1"))


def test_an_excluded_file_is_left_alone(tmp_path):
    (tmp_path / "lexls.toml").write_text('exclude = ["a.l"]\n')
    (tmp_path / "a.l").write_bytes(BEFORE.encode())
    done = run_lexls("format", "a.l", cwd=tmp_path)
    assert (done.returncode, "excludes it" in done.stderr) == (0, True)
    assert (tmp_path / "a.l").read_bytes() == BEFORE.encode()
