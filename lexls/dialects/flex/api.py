"""What flex offers to actions."""

from ...spec.host import ScannerApi

_HARMLESS = """
    ECHO YY_START YYSTATE yy_top_state YY_AT_BOL YYText YYLeng
    printf fprintf sprintf snprintf puts fputs putchar putc fputc fwrite fflush
    strlen strcmp strncmp strcasecmp strcpy strncpy strcat strncat strchr strrchr strstr strdup strndup
    memcpy memmove memset memcmp malloc calloc realloc free atoi atol atof strtol strtoul strtod sscanf
    isalpha isdigit isalnum isspace isupper islower isprint tolower toupper
"""

API = ScannerApi(
    begin=frozenset({"BEGIN"}),
    push=frozenset({"yy_push_state"}),
    pop=frozenset({"yy_pop_state"}),
    reject=frozenset({"REJECT"}),
    terminate=frozenset({"yyterminate", "exit", "abort", "YY_FATAL_ERROR"}),
    read=frozenset({"input", "yyinput"}),
    rewind=frozenset({"yyless", "unput", "yyunput", "yymore"}),
    harmless=frozenset(_HARMLESS.split()),
    current_condition=frozenset({"YY_START", "YYSTATE"}),
    before_action="YY_USER_ACTION",
    after_action="YY_BREAK",
    internal_prefix="yy_",
)
