"""`tokenize` and generated scanners against compiled ones, on seeded random specs whose actions steer."""

from random import Random

import pytest

from lexls.export.python import STYLES, to_python
from lexls.scanning.evaluator.values import LINE_VARIABLE
from lexls.scanning.replay import replay
from lexls.scanning.scanner import tokenize
from tests.support import analysis_of
from tests.support.ml import ML_PROGRAMS, ml_string, mllex, ocamllex, run_ocaml, run_sml
from tests.support.ml_actions import steering_mllex, steering_ocamllex

pytestmark = pytest.mark.slow

# For each input, each prints one line: `rule:length` for an action that runs, and the name of each token.
OCAML_DRIVER = """
type token = A | B | C | EOF
let hit rule lexbuf = Printf.printf "%d:%d " rule (String.length (Lexing.lexeme lexbuf))
let scan token text =
  let lexbuf = Lexing.from_string text in
  let rec go () = match token lexbuf with
    | A -> print_string "A "; go () | B -> print_string "B "; go () | C -> print_string "C "; go ()
    | EOF -> print_string "EOF " in
  (try go () with Exit | Failure _ -> ());
  Printf.printf "%d\\n" lexbuf.Lexing.lex_curr_p.Lexing.pos_lnum;;
"""
SML_DRIVER = r"""
datatype token = A | B | C of int | EOF;
fun hit (rule, text) = print (Int.toString rule ^ ":" ^ Int.toString (size text) ^ " ");
fun scan makeLexer text =
  let val rest = ref text
      val lex = makeLexer (fn (_ : int) => !rest before rest := "")
      fun go () = case lex () of
          A => (print "A "; go ()) | B => (print "B "; go ()) | C _ => (print "C "; go ()) | EOF => ()
  in print "@"; go () handle _ => (); print "\n" end;
"""


def inputs(random, count):
    return ["".join(random.choices("aaabbcc\n", k=random.randint(0, 14))) for _ in range(count)]


@pytest.fixture(scope="module")
def ocaml_runs(tmp_path_factory):
    """Each is an analysis, an input, and the words that the compiled scanner prints."""
    folder, random = tmp_path_factory.mktemp("ocaml"), Random(1)
    program, cases = OCAML_DRIVER, []
    for number in range(30):
        text = steering_ocamllex(random)
        analysis = analysis_of(text, "ocamllex")
        # Each use of the functor has `ref` cells of its own.
        program += f"module M{number} () = struct\n{ocamllex(folder, text)}\nend;;\n"
        for each in inputs(random, 8):
            program += f"let module M = M{number} () in scan M.token {ml_string(each)};;\n"
            cases.append((analysis, each))
    return [(*case, line.split()) for case, line in zip(cases, run_ocaml(folder, program), strict=True)]


@pytest.fixture(scope="module")
def sml_runs(tmp_path_factory):
    folder, random = tmp_path_factory.mktemp("sml"), Random(2)
    program, cases = SML_DRIVER, []
    for name in [*ML_PROGRAMS] * 6:
        text = steering_mllex(random)
        analysis = analysis_of(text, "mllex")
        program += f"functor Scanner () = struct\n{mllex(folder, text, name)}\nend;\n"
        for each in inputs(random, 8):
            program += f"structure S = Scanner ();\nscan S.Mlex.makeLexer {ml_string(each)};\n"
            cases.append((analysis, each))
    return [(*case, line.split()) for case, line in zip(cases, run_sml(folder, program), strict=True)]


def printed(tokens):
    """What the drivers would print."""
    words = []
    for token in tokens:
        if token.rule is None:
            break
        assert not token.assumed, token
        words += [f"{token.rule.index}:{len(token.matched)}", *[token.name] * bool(token.name)]
    return words


def test_ocamllex_fires_the_same_rules_and_gives_the_same_tokens(ocaml_runs):
    for analysis, text, (*words, _) in ocaml_runs:
        assert printed(tokenize(analysis, text)) == words, (analysis.spec.source.text, text)
    assert sum(len(words) for *_, words in ocaml_runs) > 2000


def test_ocamllex_counts_the_same_lines(ocaml_runs):
    for analysis, text, (*_, line) in ocaml_runs:
        steps = replay(analysis, text).steps
        assert (steps[-1].store.get(LINE_VARIABLE, 1) if steps else 1) == int(line)
    assert len({words[-1] for *_, words in ocaml_runs}) > 3


def test_mllex_fires_the_same_rules_and_gives_the_same_tokens(sml_runs):
    for analysis, text, words in sml_runs:
        assert printed(tokenize(analysis, text)) == words, (analysis.spec.source.text, text)
    assert sum(len(words) for *_, words in sml_runs) > 600


@pytest.mark.parametrize("style", STYLES)
def test_a_generated_scanner_gives_what_tokenize_gives(style, ocaml_runs, sml_runs):
    scanners = {}
    for analysis, text, _ in ocaml_runs[:24] + sml_runs[:24]:
        if analysis not in scanners:
            scanners[analysis] = {"__name__": "scanner"}
            exec(to_python(analysis, style), scanners[analysis])
        own = [(t.text, t.rule and t.rule.line, t.name, t.notes) for t in tokenize(analysis, text)]
        assert [(t.text, t.rule, t.name, t.notes) for t in scanners[analysis]["tokenize"](text)] == own
