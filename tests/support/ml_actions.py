"""Seeded random ML-Lex and ocamllex specs whose actions steer the scanner in the everyday ways.

Each action first calls `hit` with its rule's index. That function is the test's, so lexls does not see it.
"""

# A `ref` that no action sets is taken for a setting, whose value is not known.
_RESET = "depth := 0; strict := false; mode := Plain"

_OCAML_HEADER = """{
let depth = ref 0
let strict = ref false
type mode = Plain | Raw
let mode = ref Plain
let newline = Lexing.new_line
let bump cell = cell := !cell + 1
let next_line lexbuf =
  let p = lexbuf.Lexing.lex_curr_p in
  lexbuf.Lexing.lex_curr_p <- { p with Lexing.pos_lnum = p.Lexing.pos_lnum + 1 }
let classify = function "a" -> A | "ab" | "b" -> B | _ -> C
let same x y = x = y && x <> B
let first x _ = x
let rec halve n = if n <= 1 then n else halve (n - 2)
}
"""
_OCAML_PATTERNS = ["'a'", "'b'", "'c'", '"ab"', "'a'+", "['a' 'b'] 'c'", r"'\n'", "['b' 'c']+", '"ca" | "bb"']
_OCAML_TESTS = [
    "!depth > 0",
    "!depth mod 2 = 0",
    "not !strict",
    "!mode = Raw",
    "String.length (Lexing.lexeme lexbuf) > 1",
    "Lexing.lexeme lexbuf <> \"\" && Lexing.lexeme_char lexbuf 0 <> 'a' && !depth < 2",
    'String.sub (Lexing.lexeme lexbuf ^ " ") 0 1 = "b" || !strict',
    "halve !depth = 1",
]
_OCAML_STEPS = [
    "incr depth",
    "decr depth",
    "bump depth",
    "depth := 0",
    "strict := not !strict",
    "mode := (if !mode = Raw then Plain else Raw)",
    "Lexing.new_line lexbuf",
    "newline lexbuf",
    "next_line lexbuf",
    "if {test} then incr depth",
    "for i = 3 downto String.length (Lexing.lexeme lexbuf) do depth := !depth + i done",
    "ignore (inner 1 lexbuf)",
    "(match inner 2 lexbuf with A -> incr depth | _ -> ())",
]
_OCAML_ENDS = [
    "A",
    "B",
    "C",
    "classify (Lexing.lexeme lexbuf)",
    "token lexbuf",
    "lexbuf |> other",
    "inner {level} lexbuf",
    "inner {level} lexbuf",
]
_OCAML_SHAPES = [
    "{step}; {0}",
    "{step}; {0}",
    "if {test} then ({0}) else begin {1} end",
    "match !depth with 0 -> ({0}) | 1 | 2 -> ({1}) | _ -> A",
    "match !mode with Raw -> ({0}) | Plain -> ({1})",
    "match (Lexing.lexeme lexbuf ^ \" \").[0] with 'a' .. 'b' -> ({0}) | _ -> ({1})",
    "let before = !depth in {step}; if before = !depth then ({0}) else ({1})",
    "let found = other lexbuf in incr depth; found",
    "if same (other lexbuf) (inner 1 lexbuf) then ({0}) else ({1})",
    "first (if {test} then other lexbuf else (incr depth; inner 2 lexbuf)) B",
    "if other lexbuf = A then ({0}) else ({1})",
]

_SML_HEADER = """type lexresult = token
val depth = ref 0 and strict = ref false
datatype mode = Plain | Raw
val mode = ref Plain
fun inc (cell as ref old) = cell := old + 1
fun dec (cell : int ref) = cell := !cell - 1
fun classify text = case text of "a" => A | "ab" => B | _ => C 0
fun eof () = EOF
%%
%reject
%s ONE TWO;
%%
"""
_SML_PATTERNS = ["a", "b", "c", "ab", "a+", "[ab]c", r"\n", "[bc]+", "ca|bb", "^a"]
_SML_TESTS = [
    "!depth > 0",
    "!depth mod 2 = 0",
    "not (!strict)",
    "!mode = Raw",
    "size yytext > 1",
    'String.sub (yytext, 0) <> #"a" andalso !depth < 2',
    'substring (yytext, 0, 1) = "b" orelse !strict',
]
_SML_STEPS = [
    "YYBEGIN ONE",
    "YYBEGIN TWO",
    "YYBEGIN INITIAL",
    "YYBEGIN (if {test} then ONE else INITIAL)",
    "inc depth",
    "dec depth",
    "depth := !depth + size yytext",
    "strict := not (!strict)",
    "mode := (if !mode = Raw then Plain else Raw)",
    "(if {test} then YYBEGIN INITIAL else ())",
]
_SML_ENDS = ["A", "B", "C (!depth)", "classify yytext", "continue ()", "continue()", "lex ()"]
_SML_SHAPES = [
    "({step}; {0})",
    "({step}; {0})",
    "({step}; {0})",
    "if {test} then ({0}) else ({1})",
    "case !depth of 0 => ({0}) | ~1 => ({1}) | _ => A",
    "case !mode of Raw => ({0}) | Plain => ({1})",
    "let val old = !depth in {step}; if old = !depth then ({0}) else ({1}) end",
    'if yytext = "ab" then REJECT () else ({0})',
]


def _action(random, depth, grammar):
    shapes, ends, steps, tests = grammar
    if depth == 0 or random.random() < 0.15:
        return random.choice(ends)
    step = random.choice(steps).format(test=random.choice(tests))
    inner = [_action(random, depth - 1, grammar) for _ in range(2)]
    return random.choice(shapes).format(*inner, step=step, test=random.choice(tests))


def steering_ocamllex(random):
    lines, index = [_OCAML_HEADER], 0
    for head in ("rule token", "and inner level", "and other"):
        has_level = head.endswith("level")
        ends = [end.format(level="(level + 1)" if has_level else "1") for end in _OCAML_ENDS]
        ends += ["(if level > 1 then inner (pred level) lexbuf else B)"] * 4 * has_level
        grammar = (_OCAML_SHAPES, ends, _OCAML_STEPS, _OCAML_TESTS)
        rules = [(pattern, _action(random, 2, grammar)) for pattern in random.sample(_OCAML_PATTERNS, 3)]
        rules.append(("'z'", f"{_RESET}; A"))
        rules.append(("_ as c", f"if c = 'c' then A else ({_action(random, 1, grammar)})"))
        rules += [("eof", "EOF" if head == "rule token" else "raise Exit")] * (random.random() < 0.9)
        lines.append(f"{head} = parse")
        for pattern, action in rules:
            lines.append(f"| {pattern} {{ hit {index} lexbuf; {action} }}")
            index += 1
    return "\n".join(lines) + "\n"


def steering_mllex(random):
    grammar, lines = (_SML_SHAPES, _SML_ENDS, _SML_STEPS, _SML_TESTS), [_SML_HEADER]
    for index in range(8):
        prefix = random.choice(["", "<INITIAL>", "<INITIAL>", "<ONE>", "<TWO>", "<ONE,TWO>"])
        pattern = prefix + random.choice(_SML_PATTERNS) if index < 7 else r".|\n"
        lines.append(f"{pattern} => (hit ({index}, yytext); {_action(random, 2, grammar)});\n")
    return "".join(lines) + f"zz => ({_RESET}; A);\n"
