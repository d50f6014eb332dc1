"""flex's own words, for hover and completion."""

from collections.abc import Collection

from ...spec.reference import Reference, Snippet
from ..reference import SHARED_OPERATORS, commonest_first
from ..slots import LexSlots

_TABLE_SIZE = "A table size for the original lex. flex ignores it."
_DIRECTIVES = {
    "%option": "Sets options of the generated scanner.",
    "%x": "Declares exclusive start conditions: only rules that name them, or `<*>`, are active there.",
    "%s": "Declares inclusive start conditions: rules with no prefix are active there too.",
    "%top": "A block of code, in braces, for the very top of the generated file.",
    "%pointer": "`yytext` is a `char *` into the input buffer. This is the default.",
    "%array": "`yytext` is an array of `YYLMAX` characters, into which each token is copied.",
    **dict.fromkeys(("%a", "%e", "%k", "%n", "%o", "%p"), _TABLE_SIZE),
}

_OPTIONS = {
    "7bit": "The scanner reads only the bytes 0 to 127.",
    "8bit": "The scanner reads all 256 bytes.",
    "align": "Uses larger table entries that are faster to read.",
    "always-interactive": "Treats every input as a terminal, and reads it a character at a time.",
    "array": "`yytext` is an array, as with `%array`.",
    "backup": "Writes the states in which the scanner backs up to `lex.backup`.",
    "batch": "The scanner always looks one character ahead: faster, but unfit for a terminal.",
    "bison-bridge": "`yylex` takes a pointer to `yylval`, as a pure Bison parser passes.",
    "bison-locations": "`yylex` takes pointers to `yylval` and `yylloc`.",
    "c++": "Generates a C++ scanner class.",
    "case-insensitive": "Letters in patterns match in either case. `yytext` keeps the input's case.",
    "case-sensitive": "Letters match only as written. This is the default.",
    "caseful": "The same as `case-sensitive`.",
    "caseless": "The same as `case-insensitive`.",
    "debug": "The scanner reports each match on standard error while `yy_flex_debug` is set.",
    "default": "Input that no rule matches is copied to `yyout`. This is the default.",
    "ecs": "Shrinks the tables by grouping characters that no pattern tells apart.",
    "extra-type": 'The type of `yyextra` in a reentrant scanner: `extra-type="struct state *"`.',
    "fast": "Uses the fast table layout, which suits many keywords. Implies `7bit` unless `ecs` is on.",
    "full": "Leaves the tables uncompressed: large and fast. Implies `7bit` unless `ecs` is on.",
    "header": "The same as `header-file`.",
    "header-file": 'Also writes a header that declares the scanner: `header-file="scanner.h"`.',
    "input": "Generates `input()`. This is the default.",
    "interactive": "The scanner looks ahead only when it must, so that it can read a terminal.",
    "lex-compat": "Follows the original lex: definitions get no parentheses, and `ab{2}` repeats `ab`.",
    "line": "Writes `#line` directives into the generated code. This is the default.",
    "main": "Adds a `main` that calls `yylex`. Implies `noyywrap`.",
    "meta-ecs": "Shrinks the tables further by grouping classes of characters.",
    "never-interactive": "Treats no input as a terminal, so `isatty` is not called.",
    "nodefault": "Input that no rule matches stops the scanner with an error, and is not echoed.",
    "noinput": "Leaves out `input()`, and the compiler's warning that it is unused.",
    "noline": "Writes no `#line` directives.",
    "nounistd": "Does not include `unistd.h`, which Windows lacks.",
    "nounput": "Leaves out `unput()`, and the compiler's warning that it is unused.",
    "nowarn": "Silences flex's warnings.",
    "noyywrap": "The end of `yyin` is the end of the input, so no `yywrap` function is needed.",
    "outfile": 'Names the generated file: `outfile="scanner.c"`.',
    "perf-report": "Lists the features in use that slow the scanner down.",
    "pointer": "`yytext` is a pointer, as with `%pointer`.",
    "posix-compat": "Follows POSIX: `ab{2}` repeats `ab`.",
    "prefix": 'Replaces `yy` in external names, so that two scanners can be linked: `prefix="calc"`.',
    "read": "Reads with `read()` and not through `stdio`.",
    "reentrant": "Keeps all state in a `yyscan_t` and none in global variables.",
    "reject": "Says that `REJECT` is used, even where flex cannot see it.",
    "stack": "Provides `yy_push_state`, `yy_pop_state` and `yy_top_state`.",
    "stdinit": "`yyin` and `yyout` start as `stdin` and `stdout`, not as null.",
    "stdout": "Writes the scanner to standard output.",
    "tables-file": 'Writes the tables to a file, to be loaded at run time: `tables-file="scanner.tables"`.',
    "tables-verify": "Checks tables that are loaded against those compiled in.",
    "unistd": "Includes `unistd.h`. This is the default.",
    "unput": "Generates `unput()`. This is the default.",
    "verbose": "Prints statistics of the generated scanner.",
    "warn": "Shows flex's warnings. This is the default.",
    "yyclass": 'Generates `yylex` as a member of your subclass of `yyFlexLexer`: `yyclass="Scanner"`.',
    "yylineno": "Keeps the current line number in `yylineno`.",
    "yymore": "Says that `yymore()` is used, even where flex cannot see it.",
    "yywrap": "Calls `yywrap()` at the end of `yyin`, to ask for more input. This is the default.",
    **{
        f"no{name}": f"Leaves out `{name}`, so that you can supply your own."
        for name in ("yyalloc", "yyrealloc", "yyfree")
    },
    **{
        f"no{name}": f"Leaves out `{name}`, and the compiler's warning that it is unused."
        for name in (
            *("yy_push_state", "yy_pop_state", "yy_top_state"),
            *("yy_scan_buffer", "yy_scan_bytes", "yy_scan_string", "yyget_leng", "yyget_text"),
            *(
                f"yy{access}_{field}"
                for access in ("get", "set")
                for field in ("column", "debug", "extra", "in", "lineno", "lloc", "lval", "out")
            ),
        )
    },
}

_OPTIONS = commonest_first(
    _OPTIONS,
    """noyywrap yylineno nounput noinput nodefault reentrant bison-bridge bison-locations stack prefix
    case-insensitive never-interactive 8bit outfile header-file extra-type warn debug c++ yyclass""",
)

_OPERATORS = (
    (r"\.", "Any one byte but `\\n`."),
    (r"\$", "The rule matches only before `\\n`: not before `\\r\\n`, nor at the end of the input."),
    (r"\{-\}", "The characters of the class on the left that are not in the class on the right."),
    (r"\{\+\}", "The characters of both classes."),
    (r"\(\?#(?s:.*)", "A comment."),
    (
        r"\(\?(?s:.*)",
        "A group with flags. `i`: either case. `s`: `.` takes `\\n` too. `x`: blanks and comments are "
        "skipped. Flags after `-` are turned off.",
    ),
    (r"\\[dDsSwWpPuU]", "Only the letter itself: flex has no such escape."),
    (r"\\b", "A backspace, not a word boundary."),
    *SHARED_OPERATORS,
)

_NAMED_CLASSES = {
    "alnum": "ASCII letters and digits.",
    "alpha": "ASCII letters.",
    "blank": "Space and tab.",
    "cntrl": "Control characters: 0 to 31, and 127.",
    "digit": "`0` to `9`.",
    "graph": "Visible ASCII characters.",
    "lower": "`a` to `z`.",
    "print": "Visible ASCII characters, and space.",
    "punct": "Visible ASCII characters other than letters and digits.",
    "space": "Space, `\\t`, `\\n`, `\\v`, `\\f` and `\\r`.",
    "upper": "`A` to `Z`.",
    "xdigit": "Hexadecimal digits, in either case.",
}

_FUNCTIONS = {
    "BEGIN": "`BEGIN(name)` scans the next token in that start condition. The action runs on.",
    "ECHO": "Copies `yytext` to `yyout`.",
    "REJECT": "Gives up this match for the next best one. It slows the whole scanner and fixes its buffer.",
    "YY_AT_BOL": "`YY_AT_BOL()` says whether the next token starts a line.",
    "YY_BREAK": "A macro that ends every action; `break;` unless you define it.",
    "YY_BUFFER_STATE": "The type of a handle to an input buffer.",
    "YY_CURRENT_BUFFER": "The buffer that is being scanned.",
    "YY_DECL": "Define it to give `yylex` another name, other parameters or another result.",
    "YY_FLUSH_BUFFER": "Drops what has been read ahead into the current buffer.",
    "YY_INPUT": "Define `YY_INPUT(buffer, result, size)` to read from somewhere other than `yyin`.",
    "YY_START": "The current start condition, as an `int` that `BEGIN` accepts.",
    "YY_USER_ACTION": "Define it to run code before every action, such as tracking columns.",
    "YY_USER_INIT": "Define it to run code before the first scan.",
    "YYSTATE": "The same as `YY_START`.",
    "input": "`input()` takes the next character. At the end of the input flex 2.6 gives 0, not `EOF`.",
    "unput": "`unput(c)` puts `c` back, to be read next. It may overwrite `yytext`.",
    "yy_create_buffer": "`yy_create_buffer(file, size)` makes a buffer that reads a file.",
    "yy_delete_buffer": "`yy_delete_buffer(buffer)` frees a buffer.",
    "yy_flush_buffer": "`yy_flush_buffer(buffer)` drops what has been read ahead into a buffer.",
    "yy_pop_state": "`yy_pop_state()` returns to the start condition saved last. Needs `%option stack`.",
    "yy_push_state": "`yy_push_state(name)` saves the start condition and enters another. "
    "Needs `%option stack`.",
    "yy_scan_buffer": "`yy_scan_buffer(base, size)` scans memory in place. It must end with two NULs.",
    "yy_scan_bytes": "`yy_scan_bytes(bytes, length)` scans a copy of some bytes.",
    "yy_scan_string": "`yy_scan_string(text)` scans a copy of a string.",
    "yy_set_bol": "`yy_set_bol(flag)` says whether rules with `^` may match next.",
    "yy_switch_to_buffer": "`yy_switch_to_buffer(buffer)` takes further tokens from that buffer.",
    "yy_top_state": "`yy_top_state()` gives the start condition saved last. Needs `%option stack`.",
    "yyextra": "Your own data in a reentrant scanner.",
    "yyin": "The file that the scanner reads.",
    "yyinput": "The name of `input()` in C++.",
    "yyleng": "The length of `yytext`, in bytes.",
    "yyless": "`yyless(n)` keeps the first `n` characters of the token, and scans the rest again.",
    "yylex": "`yylex()` scans until an action returns. It gives 0 at the end of the input.",
    "yylex_destroy": "Frees all that the scanner holds.",
    "yylex_init": "`yylex_init(&scanner)` makes a reentrant scanner.",
    "yylineno": "The current line number, if `%option yylineno` is on.",
    "yylloc": "The token's location, for a Bison parser.",
    "yylval": "The token's value, for a Bison or yacc parser.",
    "yymore": "`yymore()` makes the next token's text follow this one's in `yytext`.",
    "yyout": "The file that `ECHO` and the default rule write to.",
    "yypop_buffer_state": "`yypop_buffer_state()` frees the current buffer and resumes the one before.",
    "yypush_buffer_state": "`yypush_buffer_state(buffer)` scans a buffer, and keeps the current one.",
    "yyrestart": "`yyrestart(file)` starts on a new file. The start condition stays as it is.",
    "yyterminate": "`yyterminate()` ends the scan: `yylex` returns 0.",
    "yytext": "The text of the token. The next token overwrites it, so copy what you keep.",
    "yywrap": "Called at the end of `yyin`. It returns 1 to stop, or 0 once `yyin` has more to read.",
}

_FUNCTIONS = commonest_first(
    _FUNCTIONS,
    """yytext yylval yyleng BEGIN yylineno yyless yyterminate ECHO yyextra yylloc yyin YY_START yy_push_state
    yy_pop_state unput input yymore yylex yyout""",
)

_DECLARATIONS = {
    "BEGIN": "BEGIN(int condition)",
    "YY_AT_BOL": "int YY_AT_BOL()",
    "unput": "void unput(int c)",
    "yy_set_bol": "void yy_set_bol(int at_line_start)",
    "yyless": "void yyless(int n)",
    "yylex_init": "int yylex_init(yyscan_t *scanner)",
    "yymore": "void yymore()",
    "yyterminate": "yyterminate()",
    "yytext": "char *yytext",
    "yyleng": "int yyleng",
    "yylineno": "int yylineno",
    "yyin": "FILE *yyin",
    "yyout": "FILE *yyout",
    "yyextra": "YY_EXTRA_TYPE yyextra",
    "YY_START": "int YY_START",
    "YY_CURRENT_BUFFER": "YY_BUFFER_STATE YY_CURRENT_BUFFER",
}
# In a reentrant scanner, these take the scanner last. Each has its result, and then its parameters.
_TAKE_THE_SCANNER = {
    "input": ("int",),
    "yyinput": ("int",),
    "yy_create_buffer": ("YY_BUFFER_STATE", "FILE *file", "int size"),
    "yy_delete_buffer": ("void", "YY_BUFFER_STATE buffer"),
    "yy_flush_buffer": ("void", "YY_BUFFER_STATE buffer"),
    "yy_pop_state": ("void",),
    "yy_push_state": ("void", "int condition"),
    "yy_scan_buffer": ("YY_BUFFER_STATE", "char *base", "yy_size_t size"),
    "yy_scan_bytes": ("YY_BUFFER_STATE", "const char *bytes", "int length"),
    "yy_scan_string": ("YY_BUFFER_STATE", "const char *text"),
    "yy_switch_to_buffer": ("void", "YY_BUFFER_STATE buffer"),
    "yy_top_state": ("int",),
    "yylex": ("int",),
    "yylex_destroy": ("int",),
    "yypop_buffer_state": ("void",),
    "yypush_buffer_state": ("void", "YY_BUFFER_STATE buffer"),
    "yyrestart": ("void", "FILE *file"),
    "yywrap": ("int",),
}

_NEW_SPEC = r"""%option noyywrap nodefault noinput nounput yylineno

%{
enum { NUMBER = 258, NAME };
%}

DIGIT   [0-9]
LETTER  [A-Za-z_]

%%

{DIGIT}+                     { return NUMBER; }
{LETTER}({LETTER}|{DIGIT})*  { return NAME; }
$0
[ \\t\\r\\n]+                   { }
.                            { return (unsigned char) yytext[0]; }

%%
"""

_RULE_SNIPPETS = (
    Snippet("line comment", "Skips to the end of the line.", r'"${1://}".*  { $0}'),
    Snippet("block comment", "Skips a C comment, to its first `*/`.", r'"/*"([^*]|"*"+[^*/])*"*"+"/"  { $0}'),
    Snippet(
        "string",
        "A string in double quotes, with escapes.",
        r'\\"([^"\\\\\\n]|\\\\.)*\\"  { return ${1:STRING}; }',
    ),
    Snippet(
        "number",
        "A decimal number, with an optional fraction and exponent.",
        r'[0-9]+("."[0-9]+)?([eE][-+]?[0-9]+)?  { return ${1:NUMBER}; }',
    ),
    Snippet("identifier", "A name as in C.", r"[A-Za-z_][A-Za-z0-9_]*  { return ${1:NAME}; }"),
)


def _explain_argument(directive: str, word: str) -> str | None:
    """Options ignore case, and each `no` in front turns one round."""
    if directive != "%option":
        return None
    name = word.lower().partition("=")[0]
    if name in _OPTIONS:
        return _OPTIONS[name]
    opposite = name[2:] if name.startswith("no") else f"no{name}"
    return f"The opposite of `{opposite}`: {_OPTIONS[opposite]}" if opposite in _OPTIONS else None


def _signature(name: str, options: Collection[str]) -> str | None:
    # A pure parser passes its variables by their addresses.
    passed = ["YYSTYPE *yylval"] if "bison-bridge" in options or "bison-locations" in options else []
    passed += ["YYLTYPE *yylloc"] if "bison-locations" in options else []
    if name in ("yylval", "yylloc"):
        declaration = f"{'YYSTYPE' if name == 'yylval' else 'YYLTYPE'} *{name}"
        return declaration if declaration in passed else declaration.replace("*", "")
    if name not in _TAKE_THE_SCANNER:
        return _DECLARATIONS.get(name)
    result, *parameters = _TAKE_THE_SCANNER[name]
    if "c++" in options:
        parameters = [parameter.replace("FILE", "std::istream") for parameter in parameters]
    parameters += passed if name == "yylex" else []
    parameters += ["yyscan_t yyscanner"] if "reentrant" in options else []
    return f"{result} {name}({', '.join(parameters)})"


REFERENCE = Reference(
    directives=_DIRECTIVES,
    arguments={"%option": _OPTIONS},
    explain_argument=_explain_argument,
    operators=_OPERATORS,
    named_classes=_NAMED_CLASSES,
    bare_named_classes=False,
    properties={},
    functions=_FUNCTIONS,
    names_in_classes=False,
    blank_ends_pattern=True,
    parser_suffixes=(".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc", ".bison"),
    token_qualifier="::",
    new_spec=Snippet("flex scanner", "A whole spec to start from.", _NEW_SPEC),
    rule_snippets=_RULE_SNIPPETS,
    slots=LexSlots(
        directives=_DIRECTIVES,
        arguments={"%option": _OPTIONS},
        named_classes=_NAMED_CLASSES,
        has_eof_rules=True,
        blank_ends_pattern=True,
    ).at,
    signature=_signature,
    token_values=("yylval", "yylval_param"),
    needed_options={
        **dict.fromkeys(["yyextra", "yylex_init"], "reentrant"),
        **dict.fromkeys(["yy_push_state", "yy_pop_state", "yy_top_state"], "stack"),
        "yylloc": "bison-locations",
        "yylineno": "yylineno",
        "yyinput": "c++",
    },
    token_maker="make_",
    pattern_language="lex-pattern",
    code_language="cpp",
)
