"""ocamllex's own words, for hover and completion."""

from functools import partial

from ...spec.reference import Reference, Snippet
from .slots import slots

_KEYWORDS = {
    "let": "`let name = pattern` names a pattern for the definitions and rules below it.",
    "rule": "`rule name arguments = parse` starts the first entry point: a function, with `lexbuf` last.",
    "and": "Starts another entry point. Each can call the others.",
    "parse": "The longest match wins, and among equals the first rule.",
    "shortest": "The shortest match wins, and among equals the first rule.",
    "refill": "`refill { handler }` is called in place of reading more input.",
}

_PATTERN_WORDS = {
    "eof": "The end of the input. It counts as one more character for the longest match.",
    "as": "Binds a name, for the action, to what all that is to its left matched.",
}

_OPERATORS = (
    (r"\*", "Zero or more of what comes before."),
    (r"\+", "One or more of what comes before."),
    (r"\?", "What comes before, or nothing. After `*` or `+` it does not make the match lazy."),
    (r"\|", "Either side. Order does not matter."),
    (r"#", "The characters on the left that are not on the right."),
    (r"_", "Any one byte, line ends included, but not the end of the input."),
    *_PATTERN_WORDS.items(),
    (
        r"\[\s*\^(?s:.+)\]",
        "Any one byte that is not listed, line ends included, but not the end of the input.",
    ),
)

_FUNCTIONS = {
    "lexbuf": "The input, with the place of the match. Pass it to an entry point to scan on.",
    "Lexing.lexeme": "`Lexing.lexeme lexbuf` is the matched text.",
    "Lexing.lexeme_char": "`Lexing.lexeme_char lexbuf i` is one character of the match, from 0.",
    "Lexing.lexeme_start": "`Lexing.lexeme_start lexbuf` is the offset at which the match starts.",
    "Lexing.lexeme_end": "`Lexing.lexeme_end lexbuf` is the offset after the match.",
    "Lexing.lexeme_start_p": "`Lexing.lexeme_start_p lexbuf` is the position at which the match starts.",
    "Lexing.lexeme_end_p": "`Lexing.lexeme_end_p lexbuf` is the position after the match.",
    "Lexing.new_line": "`Lexing.new_line lexbuf` adds one to the line number. Nothing else does.",
}

_TYPES = {
    "lexbuf": "Lexing.lexbuf",
    "Lexing.lexeme": "lexbuf -> string",
    "Lexing.lexeme_char": "lexbuf -> int -> char",
    "Lexing.lexeme_start": "lexbuf -> int",
    "Lexing.lexeme_end": "lexbuf -> int",
    "Lexing.lexeme_start_p": "lexbuf -> position",
    "Lexing.lexeme_end_p": "lexbuf -> position",
    "Lexing.new_line": "lexbuf -> unit",
}

_NEW_SPEC = """\
{
type token = WORD of string | EOF
}

rule ${1:token} = parse
  | [' ' '\\\\t' '\\\\r']+ { ${1:token} lexbuf }
  | '\\\\n' { Lexing.new_line lexbuf; ${1:token} lexbuf }
  | ${2:['a'-'z' 'A'-'Z']+} as word { WORD word }
  | eof { EOF }
  | _ as c { failwith (Printf.sprintf "unexpected %C" c) }
"""

_RULES = (
    ("line end", "Counts a line, and scans on.", r"""| '\n' { Lexing.new_line lexbuf; ${1:token} lexbuf }"""),
    ("line comment", "Passes over the rest of the line.", r"""| "${1://}" [^ '\n']* { ${2:token} lexbuf }"""),
    (
        "block comment",
        "Passes over a comment that does not nest.",
        r"""| "/*" ([^ '*'] | '*'+ [^ '*' '/'])* '*'+ '/' { ${1:token} lexbuf }""",
    ),
    (
        "string",
        "Text in double quotes, with escapes.",
        r"""| '"' (([^ '"' '\\' '\n'] | '\\' [^ '\n'])* as s) '"' { ${1:STRING} s }""",
    ),
    (
        "number",
        "Digits, with an optional fraction and exponent.",
        r"""| ['0'-'9']+ ('.' ['0'-'9']+)? (['e' 'E'] ['+' '-']? ['0'-'9']+)? as n { ${1:NUMBER} n }""",
    ),
    (
        "identifier",
        "A letter or an underscore, then digits too.",
        r"""| ['A'-'Z' 'a'-'z' '_'] ['A'-'Z' 'a'-'z' '0'-'9' '_']* as name { ${1:NAME} name }""",
    ),
)

REFERENCE = Reference(
    directives=_KEYWORDS,
    arguments={},
    explain_argument=lambda directive, word: None,
    operators=_OPERATORS,
    named_classes={},
    bare_named_classes=False,
    properties={},
    functions=_FUNCTIONS,
    names_in_classes=False,
    blank_ends_pattern=False,
    parser_suffixes=(),
    token_qualifier=r"(?:\w+\.)+",
    new_spec=Snippet("ocamllex spec", "A small scanner to start from.", _NEW_SPEC),
    rule_snippets=tuple(
        Snippet(label, summary, body.replace("\\", "\\\\")) for label, summary, body in _RULES
    ),
    slots=partial(slots, _KEYWORDS, _PATTERN_WORDS),
    signature=lambda name, options: f"val {name} : {_TYPES[name]}",
    pattern_language="ocamllex-pattern",
    code_language="ocaml",
    name_brackets=("", ""),
    condition_kinds=("", ""),
)
