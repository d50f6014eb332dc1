"""How a flex scanner behaves, and how its specs are written."""

from ...spec.dialect import Dialect, HostApi

NAME = r"[A-Za-z_][A-Za-z0-9_-]*"

_HARMLESS = """
    ECHO YY_START YYSTATE yy_top_state YY_AT_BOL YYText YYLeng
    printf fprintf sprintf snprintf puts fputs putchar putc fputc fwrite fflush
    strlen strcmp strncmp strcasecmp strcpy strncpy strcat strncat strchr strrchr strstr strdup strndup
    memcpy memmove memset memcmp malloc calloc realloc free atoi atol atof strtol strtoul strtod sscanf
    isalpha isdigit isalnum isspace isupper islower isprint tolower toupper
"""

DIALECT = Dialect(
    name="flex",
    title="flex",
    condition_word="start condition",
    definition_word="definition",
    initial="INITIAL",
    line_ends="\n",
    reads_bytes=True,
    has_default_rule=True,
    host=HostApi(
        language="c",
        begin=frozenset({"BEGIN"}),
        push=frozenset({"yy_push_state"}),
        pop=frozenset({"yy_pop_state"}),
        reject=frozenset({"REJECT"}),
        terminate=frozenset({"yyterminate", "exit", "abort", "YY_FATAL_ERROR"}),
        read=frozenset({"input", "yyinput"}),
        rewind=frozenset({"yyless", "unput", "yyunput", "yymore"}),
        harmless=frozenset(_HARMLESS.split()),
    ),
    name_syntax=NAME,
    # flex takes a hyphen too, but then writes the name into C as a macro.
    condition_syntax=r"[A-Za-z_][A-Za-z0-9_]*",
    any_character=r".|\n",
    fallback_action='{ fprintf(stderr, "unexpected character: %s\\n", yytext); }',
    eof_action='{ fprintf(stderr, "unexpected end of input\\n"); yyterminate(); }',
    definition_format="{name}  {pattern}",
    comment_format="/* {text} */",
    has_posix_classes=True,
    has_line_comments=False,
)
