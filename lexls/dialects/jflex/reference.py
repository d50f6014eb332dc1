"""JFlex's own words, for hover and completion."""

from ...spec.reference import Reference, Snippet
from ..reference import SHARED_OPERATORS, commonest_first
from ..slots import LexSlots

_DIRECTIVES = {
    "%16bit": "The same as `%unicode`.",
    "%7bit": "The scanner reads only the characters 0 to 127. Any other makes it throw.",
    "%8bit": "The scanner reads only the characters 0 to 255. Any other makes it throw.",
    "%abstract": "Makes the generated class abstract.",
    "%apiprivate": "Makes the generated methods and fields private, apart from the constructor.",
    "%buffer": "The first size of the input buffer, in characters.",
    "%byaccj": "Fits the scanner to a BYacc/J parser: `yylex` returns an `int`, and 0 at the end.",
    "%caseless": "Characters and strings below this line match in either case. Classes do not.",
    "%char": "Counts the characters before the token in `yychar`.",
    "%class": "Names the generated class; by default, `Yylex`.",
    "%column": "Keeps the token's column, from 0, in `yycolumn`.",
    "%ctorarg": "Adds a parameter, by type and name, to the generated constructor.",
    "%cup": "Fits the scanner to a CUP parser: `next_token` returns a `Symbol`.",
    "%cup2": "Fits the scanner to a CUP2 parser.",
    "%cupdebug": "Adds a `main` that prints each CUP symbol of a file.",
    "%cupsym": "Names CUP's class of token constants; by default, `sym`. It must come before `%cup`.",
    "%debug": "Adds a `main` that prints each token of a file.",
    "%eof{": "Code to run once at the end of the input, up to `%eof}`.",
    "%eofclose": "Closes the reader at the end of the input.",
    "%eofthrow": "The exceptions that the `%eof{` code may throw.",
    "%eofval{": "Code that returns the value for the end of the input, up to `%eofval}`.",
    "%extends": "The generated class's superclass.",
    "%final": "Makes the generated class final.",
    "%full": "The same as `%8bit`.",
    "%function": "Names the scanning method; by default, `yylex`.",
    "%ignorecase": "The same as `%caseless`.",
    "%implements": "The interfaces that the generated class implements.",
    "%include": "Reads another file in place of this line. The path starts from this file's folder.",
    "%init{": "Code for the constructor, up to `%init}`.",
    "%initthrow": "The exceptions that the constructor may throw.",
    "%int": "The scanning method returns an `int`, and `YYEOF` at the end.",
    "%integer": "The same as `%int`.",
    "%intwrap": "The scanning method returns an `Integer`, and null at the end.",
    "%line": "Keeps the token's line, from 0, in `yyline`.",
    "%no-warn": "Turns off a kind of warning. From JFlex 1.9.",
    "%no_suppress_warnings": "Leaves `@SuppressWarnings` off the generated class. From JFlex 1.9.",
    "%notunix": "Accepted for JLex's sake, and ignored.",
    "%pack": "Packs the tables into strings. This is the default.",
    "%public": "Makes the generated class public.",
    "%s": "The same as `%state`.",
    "%scanerror": "The exception to throw for unmatched input; by default, `Error`.",
    "%standalone": "Adds a `main` that scans a file and echoes what no rule matches.",
    "%state": "Declares inclusive lexical states: rules with no list of states are active there too.",
    "%suppress": "The same as `%no-warn`.",
    "%throws": "The same as `%yylexthrow`.",
    "%token_size_limit": "The most characters that a token may have. From JFlex 1.9.",
    "%type": "The type that the scanning method returns; by default, `Yytoken`.",
    "%unicode": "The scanner reads all of Unicode. A version may follow, for `\\p{...}`.",
    "%warn": "Turns on a kind of warning. From JFlex 1.9.",
    "%x": "The same as `%xstate`.",
    "%xstate": "Declares exclusive lexical states: only rules that name them are active there.",
    "%yyeof": "Accepted for JLex's sake: `YYEOF` is always declared.",
    "%yylexthrow": "The exceptions that the scanning method may throw.",
}

_DIRECTIVES = commonest_first(
    _DIRECTIVES,
    """%class %unicode %state %xstate %line %column %public %type %cup %function %implements %extends %char
    %include %eofval{ %init{ %ignorecase""",
)

_WARNINGS = {
    "all": "Every warning.",
    "cupsym-after-cup": "`%cupsym` comes too late, after `%cup`.",
    "empty-match": "A rule can match the empty string.",
    "never-match": "A rule can never match.",
    "unicode-too-long": "A Unicode escape has more digits than are read.",
    "unused": "A macro is never used.",
}
_ARGUMENTS = dict.fromkeys(("%warn", "%no-warn", "%suppress"), _WARNINGS)

_OPERATORS = (
    (r"\.", "Any one character but `\\n`, `\\r`, `\\x0B`, `\\f`, `\\x85`, `\\u2028` and `\\u2029`."),
    (r"\$", "The rule matches only before a line end, and not at the end of the input."),
    (r"!", "Every string that what follows does not match, the empty string included."),
    (r"~", "Up to: any text that holds no match of what follows, and then one. It crosses lines."),
    (r"\[\^\]", "Any one character."),
    (r"\[\]", "No character: this matches nothing."),
    (r"\\R", "Any line end, `\\r\\n` included."),
    (r"\\d", "A decimal digit of any script."),
    (r"\\D", "Any character but a decimal digit."),
    (r"\\s", "A white-space character of any script."),
    (r"\\S", "Any character but white space."),
    (r"\\w", "A letter, digit, mark or connector of any script."),
    (r"\\W", "Any character but a letter, digit, mark or connector."),
    (r"\\p\{.*", "A character with this Unicode property."),
    (r"\\P\{.*", "A character without this Unicode property."),
    (r"\\b", "A backspace, not a word boundary."),
    (r"\\[ave]", "Only the letter itself: JFlex has no such escape."),
    *SHARED_OPERATORS,
)

_NAMED_CLASSES = {
    "digit": "Decimal digits of any script.",
    "jletter": "Characters that may start a Java identifier.",
    "jletterdigit": "Characters that may continue a Java identifier.",
    "letter": "Letters of any script.",
    "lowercase": "Lower-case characters of any script.",
    "uppercase": "Upper-case characters of any script.",
}

_SCRIPTS = """Arabic Armenian Bengali Cyrillic Devanagari Ethiopic Georgian Greek Han Hangul Hebrew Hiragana
    Katakana Khmer Lao Latin Myanmar Tamil Thai Tibetan"""
_PROPERTIES = {
    "L": "Letters.",
    "Lu": "Upper-case letters.",
    "Ll": "Lower-case letters.",
    "Lt": "Title-case letters.",
    "Lm": "Modifier letters.",
    "Lo": "Letters that have no case.",
    "M": "Marks, such as combining accents.",
    "Mn": "Marks that take no room.",
    "Mc": "Marks that take room.",
    "Me": "Enclosing marks.",
    "N": "Numbers of every kind.",
    "Nd": "Decimal digits.",
    "Nl": "Numbers written as letters, such as Roman numerals.",
    "No": "Other numbers, such as fractions.",
    "P": "Punctuation.",
    "Pc": "Connectors, such as `_`.",
    "Pd": "Dashes.",
    "Ps": "Opening brackets.",
    "Pe": "Closing brackets.",
    "Pi": "Opening quotation marks.",
    "Pf": "Closing quotation marks.",
    "Po": "Other punctuation.",
    "S": "Symbols.",
    "Sm": "Mathematical symbols.",
    "Sc": "Currency signs.",
    "Sk": "Modifier symbols.",
    "So": "Other symbols.",
    "Z": "Separators.",
    "Zs": "Spaces.",
    "Zl": "The line separator, U+2028.",
    "Zp": "The paragraph separator, U+2029.",
    "Cc": "Control characters.",
    "Cf": "Invisible formatting characters.",
    "Co": "Characters for private use.",
    "Cn": "Unassigned code points.",
    "Alphabetic": "Letters, and the marks and numbers that act as letters.",
    "Any": "Every code point.",
    "ASCII": "The code points 0 to 127.",
    "Assigned": "Every assigned code point.",
    "Emoji": "Characters that can be shown as emoji. From JFlex 1.8.",
    "Hex_Digit": "Hexadecimal digits, with their full-width forms.",
    "ID_Start": "Characters that may start an identifier.",
    "ID_Continue": "Characters that may continue an identifier.",
    "Ideographic": "Chinese, Japanese and Korean ideographs.",
    "Lowercase": "Lower-case characters.",
    "Uppercase": "Upper-case characters.",
    "White_Space": "Spaces, tabs and line ends.",
    "XID_Start": "`ID_Start`, kept stable under normalisation.",
    "XID_Continue": "`ID_Continue`, kept stable under normalisation.",
    **{script: f"The {script} script." for script in _SCRIPTS.split()},
}

_FUNCTIONS = {
    "YYEOF": "What an `%int` scanner returns at the end of the input.",
    "yyatEOF": "`yyatEOF()` says whether the input has ended. From JFlex 1.8.",
    "yybegin": "`yybegin(STATE)` scans the next token in that lexical state. The action runs on.",
    "yychar": "The number of characters before the token. Needs `%char`.",
    "yycharat": "`yycharat(i)` gives one character of the token, without making a string.",
    "yyclose": "`yyclose()` closes the reader and ends the input.",
    "yycolumn": "The token's column, from 0. Needs `%column`.",
    "yylength": "`yylength()` gives the token's length in `char`s, without making a string.",
    "yylex": "`yylex()` scans until an action returns.",
    "yyline": "The token's line, from 0. Needs `%line`.",
    "yypushback": "`yypushback(n)` gives back the token's last `n` characters, to be scanned again.",
    "yyreset": "`yyreset(reader)` starts on new input, in `YYINITIAL`.",
    "yystate": "`yystate()` gives the current lexical state, as an `int` that `yybegin` accepts.",
    "yytext": "`yytext()` gives the token's text, as a new string.",
}

_FUNCTIONS = commonest_first(_FUNCTIONS, "yytext yybegin yyline yycolumn yypushback yylength yystate yychar")

_DECLARATIONS = {
    "YYEOF": "static final int YYEOF",
    "yyatEOF": "boolean yyatEOF()",
    "yybegin": "void yybegin(int state)",
    "yycharat": "char yycharat(int position)",
    "yyclose": "void yyclose()",
    "yycolumn": "int yycolumn",
    "yylength": "int yylength()",
    "yyline": "int yyline",
    "yypushback": "void yypushback(int count)",
    "yyreset": "void yyreset(java.io.Reader reader)",
    "yystate": "int yystate()",
    "yytext": "String yytext()",
}

_NEW_SPEC = r"""%%

%class ${1:Lexer}
%unicode
%line
%column
%int

%{
  static final int NUMBER = 1, NAME = 2;
%}

Number = [0-9]+
Name   = [:jletter:] [:jletterdigit:]*

%%

{Number}  { return NUMBER; }
{Name}    { return NAME; }
$0
\\s+       { }
[^]       { throw new Error("Unexpected " + yytext() + " on line " + (yyline + 1)); }
"""

_RULE_SNIPPETS = (
    Snippet("line comment", "Skips to the end of the line.", r'"${1://}" [^\\r\\n]*  { $0}'),
    Snippet("block comment", "Skips a Java comment, to its first `*/`.", r'"/*" ~"*/"  { $0}'),
    Snippet(
        "string",
        "A string in double quotes, with escapes.",
        r'\\" ([^\\"\\\\\\r\\n] | \\\\ .)* \\"  { return ${1:STRING}; }',
    ),
    Snippet(
        "number",
        "A decimal number, with an optional fraction and exponent.",
        r'[0-9]+ ("." [0-9]+)? ([eE] [+-]? [0-9]+)?  { return ${1:NUMBER}; }',
    ),
    Snippet("identifier", "A name as in Java.", r"[:jletter:] [:jletterdigit:]*  { return ${1:NAME}; }"),
)

REFERENCE = Reference(
    directives=_DIRECTIVES,
    arguments=_ARGUMENTS,
    explain_argument=lambda directive, word: _ARGUMENTS.get(directive, {}).get(word),
    operators=_OPERATORS,
    named_classes=_NAMED_CLASSES,
    bare_named_classes=True,
    properties=_PROPERTIES,
    functions=_FUNCTIONS,
    names_in_classes=True,
    blank_ends_pattern=False,
    parser_suffixes=(".cup", ".y"),
    token_qualifier=r"(?i:sym|parser|token|terminal)\w*\.",
    new_spec=Snippet("JFlex scanner", "A whole spec to start from.", _NEW_SPEC),
    rule_snippets=_RULE_SNIPPETS,
    slots=LexSlots(
        directives=_DIRECTIVES,
        arguments=_ARGUMENTS,
        named_classes=_NAMED_CLASSES,
        bare_named_classes=True,
        properties=_PROPERTIES,
        has_eof_rules=True,
        names_in_classes=True,
    ).at,
    signature=lambda name, options: _DECLARATIONS.get(name),
    pattern_language="jflex-pattern",
    code_language="java",
)
