"""Each code that predicts a run: the real scanner is fed the finding's example, and shows the defect.

The generated code gets a counter, so that a loop ends after so many rounds. Nothing is timed.
"""

import subprocess
from typing import NamedTuple

import pytest

from tests.support import JAVAC, require
from tests.support.flex import ask_flex
from tests.support.marked import JFLEX, only
from tests.support.ml import ml_string, ocamllex, run_ocaml

pytestmark = pytest.mark.slow

LOOPED = 77
C_HEAD = "%option noyywrap stack\n%{\nstatic int line = 1, back;\n%}\n"
C_MAIN = """%%
int main(void) {
    int token;
    if (getenv("START")) BEGIN(atoi(getenv("START")));
    while ((token = yylex())) printf("%d:%s|", token, yytext);
    printf("line %d, yylineno %d, condition %d", line, yylineno, YY_START);
    return 0;
}
"""
ROUND = f"if (++rounds > 1000) exit({LOOPED});"


def run_flex(code, text, folder):
    require("gcc")
    finding = only(code, C_HEAD + text)
    source = ask_flex(C_HEAD + text + C_MAIN).scanner
    for mark in ("do_action:", "case EOB_ACT_END_OF_FILE:"):
        source = source.replace(mark, mark + ROUND)
    command = ["gcc", "-w", "-xc", "-o", folder / "scanner", "-"]
    subprocess.run(command, input="static int rounds;\n" + source, encoding="latin-1", check=True)
    start = {} if finding.condition in (None, "INITIAL") else {"START": "1"}
    done = subprocess.run(
        [folder / "scanner"], input=(finding.example or "").encode(), env=start, capture_output=True
    )
    return finding, done.returncode, (done.stdout + done.stderr).decode()


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("endless-eof", '%x A\n%%\n\\" BEGIN(A);\n<A>[^"]+ ;\n<A><<EOF>> fputs("open", stderr);\n'),
        ("endless-eof", '%x A\n%%\n"!" back = 1;\n"<" if (back) BEGIN(A);\n<A><<EOF>> return 9;\n'),
        (
            "pushback-loop",
            "%x A\n%%\n[a-z] { unput(*yytext); BEGIN(A); }\n<A>[a-y]+ ;\n<A>. { yyless(0); BEGIN(0); }\n",
        ),
        (
            "pushback-loop",
            '%x A B\n%%\n"<" BEGIN(A);\n<A>a { back = YY_START; yyless(0); BEGIN(B); }\n'
            "<B>. { yyless(0); BEGIN(back); }\n",
        ),
        ("input-never-eof", "%%\n\"#\" { int c; while ((c = input()) != '\\n' && c != EOF) continue; }\n"),
        ("empty-match", '%x A\n%%\n"<" BEGIN(A);\n<A>a*/b ;\n'),
    ],
)
def test_flex_loops(code, text, tmp_path):
    finding, status, _ = run_flex(code, text, tmp_path)
    assert (finding.severity.label, finding.condition, status) == ("warning", "INITIAL", LOOPED)


@pytest.mark.parametrize(
    ("code", "text", "output"),
    [
        (
            "stack-underflow",
            '%x A B\n%%\n"(" BEGIN(A);\n<A>"[" yy_push_state(B);\n<A,B>")" yy_pop_state();\n',
            "underflow",
        ),
        ("unmatched-input", '%option nodefault\n%x A\n%%\n"<" BEGIN(A);\n.|\\n ;\n<A>. ;\n', "jammed"),
        ("overrunning-match", '%%\n\\"(\\\\.|[^"\\n])*\\" return 1;\n.|\\n ;\n', '1:"\\\\" x "|'),
        ("overrunning-match", '%%\n"/*"([^*]|\\*[^/])*"*/" return 1;\n', "1:/*a**/ x /*b*/|"),
        (
            "overrunning-match",
            '%x A\n%%\n"/*" BEGIN(A);\n<A>"*/" BEGIN(0);\n<A>[^*]+|"*"+ ;\n',
            "condition 1",
        ),
        (
            "overrunning-match",
            '%x A\n%%\n"/*" |\n"/**" BEGIN(A);\n<A>"*/" BEGIN(0);\n<A>. ;\n',
            "condition 1",
        ),
        ("needs-line-end", '%%\n"#".*$ ;\n[a-z]+ return 1;\n. return 99;\n', "99:#|1:x|"),
        ("carriage-return", "%%\n[a-z]+ return 1;\n[ \\t\\n] ;\n. return 99;\n", "99:\r|"),
        (
            "missing-eof",
            '%x A\n%%\n\\" BEGIN(A);\n<A>\\" { BEGIN(0); return 1; }\n<A>[^"]+ yymore();\n',
            "line 1, yylineno 1, condition 1",
        ),
    ],
)
def test_flex_goes_wrong(code, text, output, tmp_path):
    assert output in run_flex(code, text, tmp_path)[2]


@pytest.mark.parametrize(
    ("text", "counter"),
    [
        ('%x A\n%%\n"(" BEGIN(A);\n<A>\\n ;\n<A>. ;\n\\n line++;\n', "line"),
        ('%%\n"#".* line++;\n\\n line++;\n', "line"),
        ("%%\n\\n+ line++;\n", "line"),
        ('%%\n\\"[^"]*\\" ;\n\\n line++;\n', "line"),
        ("%option yylineno\n%%\n\\n yylineno++;\n", "yylineno"),
        ("%option yylineno\n%%\n. ;\n", "yylineno"),
    ],
)
def test_flex_miscounts(text, counter, tmp_path):
    finding, _, output = run_flex("line-count", text, tmp_path)
    counted = int(output.rpartition(f"{counter} ")[2].partition(",")[0])
    assert counted != 1 + finding.example.count("\n")


class JavaCase(NamedTuple):
    code: str
    text: str
    result: str


STACK = "%{\njava.util.Stack<Integer> states = new java.util.Stack<>();\n%}\n"
JAVA_CASES = [
    JavaCase(
        "endless-eof", JFLEX + "%xstate A\n%%\na { yybegin(A); }\n<A> <<EOF>> { return 9; }\n", "looped"
    ),
    JavaCase("endless-eof", JFLEX + "%xstate A\n%%\na { yybegin(A); }\n<A> <<EOF>> { }\n", "looped"),
    JavaCase(
        "pushback-loop", JFLEX + '%state A\n%%\n";" { yypushback(1); yybegin(A); }\n<A> .+ { }\n', "looped"
    ),
    JavaCase(
        "stack-underflow",
        JFLEX + STACK + '%state A\n%%\n"{" { yybegin(A); }\n<A> "}" { yybegin(states.pop()); }\n',
        "EmptyStackException",
    ),
    JavaCase(
        "unmatched-input", JFLEX + '%xstate A\n%%\n"<" { yybegin(A); }\n[^] { }\n<A> .|\\n { }\n', "Error"
    ),
    JavaCase(
        "token-gap",
        '%%\n%type IElementType\n%%\n[a-z]+ { return new IElementType(); }\n" " { }\n',
        "0 tokens",
    ),
]
JAVA_MAIN = """
class IElementType {}
public class Main {
  static int rounds;
  static void round() { if (++rounds > 1000) throw new IllegalStateException("looped"); }
  public static void main(String[] inputs) throws Exception {
    for (int n = 0; n < inputs.length; n++) {
      Class<?> type = Class.forName("Scanner" + n);
      String text = new String(java.util.HexFormat.of().parseHex(inputs[n]), "UTF-8");
      Object scanner = type.getDeclaredConstructors()[0].newInstance(new java.io.StringReader(text));
      int tokens = rounds = 0;
      try {
        var next = type.getMethod("yylex");
        for (Object token; (token = next.invoke(scanner)) != null && !token.equals(-1); ) tokens++;
        System.out.println(tokens + " tokens");
      } catch (java.lang.reflect.InvocationTargetException stopped) {
        System.out.println(stopped.getCause());
      }
    }
  }
}
"""


def test_jflex(tmp_path):
    require("jflex", "javac", "java")
    found = [only(case.code, case.text) for case in JAVA_CASES]
    assert {(finding.severity.label, finding.condition) for finding in found} == {("warning", "YYINITIAL")}
    names = [f"Scanner{number}" for number in range(len(JAVA_CASES))]
    for name, case in zip(names, JAVA_CASES, strict=True):
        (tmp_path / f"{name}.flex").write_text(case.text.replace("%%\n", f"%%\n%class {name}\n", 1))
    subprocess.run(["jflex", "-q", *(f"{name}.flex" for name in names)], cwd=tmp_path, check=True)
    for source in tmp_path.glob("*.java"):
        source.write_text(source.read_text().replace("zzAction = -1;", "zzAction = -1; Main.round();"))
    (tmp_path / "Main.java").write_text(JAVA_MAIN)
    subprocess.run([*JAVAC, *tmp_path.glob("*.java")], check=True)
    inputs = [finding.example.encode().hex() for finding in found]
    done = subprocess.run(
        ["java", "-cp", tmp_path, "Main", *inputs], capture_output=True, text=True, check=True
    )
    for case, line in zip(JAVA_CASES, done.stdout.splitlines(), strict=True):
        assert case.result in line, case.code


OCAML_HEAD = "{ let rounds = ref 0 }\nrule token = parse\n  | '(' { note lexbuf }\n"
OCAML_CASES = [
    (
        "unmatched-input",
        "  | _ | eof { 0 }\nand note = parse\n  | _ { note lexbuf }\n",
        "lexing: empty token",
    ),
    ("endless-eof", "  | _ | eof { 0 }\nand note = parse\n  | _ { 1 }\n  | eof { note lexbuf }\n", "looped"),
    ("empty-match", "  | _ | eof { 0 }\nand note = parse\n  | ' '* { note lexbuf }\n", "looped"),
    (
        "line-count",
        "  | '\\n' { Lexing.new_line lexbuf; token lexbuf }\n  | _ | eof { 0 }\n"
        "and note = parse\n  | '\\n' { note lexbuf }\n  | _ | eof { 1 }\n",
        "line 1",
    ),
]


@pytest.mark.parametrize(("code", "rules", "result"), OCAML_CASES)
def test_ocamllex(code, rules, result, tmp_path):
    finding = only(code, OCAML_HEAD + rules)
    counted = rules.replace("{ note", '{ incr rounds; if !rounds > 1000 then failwith "looped"; note')
    driver = f"""
let () = let lexbuf = Lexing.from_string {ml_string(finding.example)} in
  try ignore (token lexbuf); Printf.printf "line %d" lexbuf.Lexing.lex_curr_p.Lexing.pos_lnum
  with Failure reason -> print_string reason
"""
    assert (finding.severity.label, finding.condition) == ("warning", "token")
    assert run_ocaml(tmp_path, ocamllex(tmp_path, OCAML_HEAD + counted) + driver) == [result]
