"""ML-Lex's own words, for hover and completion."""

from ...spec.reference import Reference, Snippet
from ..reference import commonest_first
from ..slots import LexSlots

_DIRECTIVES = {
    "%arg": "`%arg (pattern);` gives the scanner an argument, which actions and `eof` can use.",
    "%count": "Keeps the line number in `yylineno`. No `;` follows it.",
    "%full": "Lets ml-lex tell all 256 bytes apart. Put it above the definitions, with no `;`.",
    "%header": "`%header (functor F (...));` makes the scanner a functor, as ML-Yacc needs.",
    "%posarg": "`makeLexer` also takes the first value of `yypos`. Only ml-lex knows it.",
    "%reject": "Lets actions call `REJECT ()`. No `;` follows it.",
    "%s": "`%s A B;` declares start states. A rule with no list of states is active in all of them.",
    "%structure": "Names the generated structure; by default, `Mlex`. No `;` follows it.",
}

_DIRECTIVES = commonest_first(_DIRECTIVES, "%s %header %structure %full")

_OPERATORS = (
    (r"\*", "Zero or more of what comes before. After a string, that is only its last character."),
    (r"\+", "One or more of what comes before. After a string, that is only its last character."),
    (r"\?", "What comes before, or nothing. After a string, that is only its last character."),
    (r"\{\s*\d+\s*\}", "Exactly this many of what comes before."),
    (r"\{\s*\d+\s*,\s*\d+\s*\}", "From the first number to the second of what comes before."),
    (r"\|", "Either side. Order does not matter: the longest match wins."),
    (r"\^", "The rule matches only at the start of a line. This covers all of its alternatives."),
    (r"\.", "Any one byte but `\\n`."),
    (r"\\h", "Any byte over 127. ml-ulex 110.79 reads it as the letter h."),
    (r"\\\d{3}", "The byte with this code, in decimal."),
    (r"\[\^(?s:.+)\]", "Any one byte that is not listed, line ends included."),
)

_FUNCTIONS = {
    "YYBEGIN": "`YYBEGIN STATE` makes that the start state, from the next match on.",
    "continue": "`continue ()` scans on, and gives the next token in place of this one.",
    "lex": "`lex ()` is `continue ()`. With `%arg`, it takes that argument first.",
    "REJECT": "`REJECT ()` gives the match up for the next best. ml-lex needs `%reject` for it.",
    "yytext": "The matched text.",
    "yypos": "The offset at which the match starts.",
    "yylineno": "With `%count`, a `ref` that holds the line number.",
    "yyarg": "With `%arg`, the scanner's argument.",
}

_FUNCTIONS = commonest_first(_FUNCTIONS, "yytext yypos continue YYBEGIN")
_TYPES = {"yytext": "string", "yypos": "int", "yylineno": "int ref", "continue": "unit -> lexresult"}

_NEW_SPEC = """\
datatype lexresult = WORD of string | EOF
fun eof () = EOF
%%
%structure ${1:Lexer}
%%
[\\ \\t\\r\\n]+  => (continue ());
${2:[A-Za-z]+}    => (${3:WORD yytext});
.            => (raise Fail ("unexpected " ^ yytext));
"""

_RULES = (
    ("blanks", "Passes over white space.", r"""[\ \t\r\n]+ => (continue ());"""),
    ("line comment", "Passes over the rest of the line.", r""""${1://}"[^\n]* => (continue ());"""),
    (
        "block comment",
        "Passes over a comment that does not nest.",
        r""""/*"([^*]|("*"+[^*/]))*"*"+"/" => (continue ());""",
    ),
    ("string", "Text in double quotes, with escapes.", r"""\"([^"\\\n]|\\.)*\" => (${1:STRING} yytext);"""),
    (
        "number",
        "Digits, with an optional fraction and exponent.",
        r"""[0-9]+("."[0-9]+)?([eE][-+]?[0-9]+)? => (${1:NUMBER} yytext);""",
    ),
    (
        "identifier",
        "A letter or an underscore, then digits too.",
        r"""[A-Za-z_][A-Za-z0-9_]* => (${1:NAME} yytext);""",
    ),
)


def _escaped(body: str) -> str:
    return body.replace("\\", "\\\\")


REFERENCE = Reference(
    directives=_DIRECTIVES,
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
    new_spec=Snippet("ML-Lex spec", "A small scanner to start from.", _escaped(_NEW_SPEC)),
    rule_snippets=tuple(Snippet(label, summary, _escaped(body)) for label, summary, body in _RULES),
    slots=LexSlots(directives=_DIRECTIVES).at,
    signature=lambda name, options: f"val {name} : {_TYPES[name]}" if name in _TYPES else None,
    pattern_language="mllex-pattern",
    code_language="sml",
    condition_kinds=("", ""),
)
