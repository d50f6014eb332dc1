"""What flex offers to actions."""

from ...hosts.c_family.vocabulary import Role, Vocabulary
from ...spec.host import ScannerApi
from ...spec.model import Spec
from ...spec.program import Program
from ...spec.semantics import Semantics
from ...spec.source import Span
from ...spec.trees import Op


def _table(**spellings: str) -> dict[str, Op]:
    return {name: Op[op] for op, names in spellings.items() for name in names.split()}


_VOCABULARY = Vocabulary(
    is_java=False,
    values=_table(
        CONDITION="YY_START YYSTATE",
        TEXT="yytext",
        LENGTH="yyleng",
        REJECT="REJECT",
        ECHO="ECHO",
        LINE="yylineno",
        STACK_DEPTH="yy_start_stack_ptr",
        TOKEN_VALUE="yylval yylval_param",
        POSITION="YY_CURRENT_BUFFER yy_act",
    ),
    calls=_table(
        PUSH="yy_push_state",
        POP="yy_pop_state",
        TOP="yy_top_state",
        TEXT="YYText yyget_text",
        LENGTH="YYLeng yyget_leng",
        KEEP_FIRST="yyless",
        UNREAD="unput yyunput",
        READ="input yyinput",
        MORE="yymore",
        TERMINATE="yyterminate",
        FATAL="YY_FATAL_ERROR yy_fatal_error LexerError",
        LINE="lineno yyget_lineno",
        AT_LINE_START="YY_AT_BOL",
        SET_LINE_START="yy_set_bol",
        TOKEN_VALUE="yyget_lval",
        SWITCH_INPUT="yy_switch_to_buffer yypush_buffer_state yypop_buffer_state yyrestart yy_flush_buffer "
        "yy_scan_string yy_scan_bytes yy_scan_buffer switch_streams YY_FLUSH_BUFFER YY_NEW_FILE yylex",
    ),
    prefixes={"BEGIN": Op.BEGIN},
    constants={"YY_NULL": 0},
    getters={"yyget_extra": "yyextra"},
    internal_prefixes=("yy_start", "yy_c_buf_p", "yy_cp", "yy_bp", "yy_hold_char", "yy_more", "yy_n_chars"),
    predefined={"FLEX_SCANNER": 1, "YY_FLEX_MAJOR_VERSION": 2, "YY_FLEX_MINOR_VERSION": 6},
    macro_hooks={
        "once": "YY_USER_INIT",
        "before_action": "YY_USER_ACTION",
        "after_action": "YY_BREAK",
        "at_end": "yyterminate()",
    },
)


def _role(spec: Spec, block: Span) -> Role:
    if not spec.separators or block.start < spec.rules_start.start:
        return Role.BEFORE_ACTIONS
    if len(spec.separators) > 1 and block.start >= spec.separators[1].start:
        return Role.AFTER_ACTIONS
    return Role.ON_CALL if not spec.rules or block.start < spec.rules[0].span.start else Role.UNUSED


def _program(spec: Spec) -> Program:
    from ...hosts.c_family.program import CFamilyProgram  # Many commands never read an action.

    options = (spec.options.get(name) for name in ("yylineno", "lex-compat"))
    semantics = Semantics(
        has_pointers=True,
        zero_ends_input=True,
        counts_lines=any(option is not None and option.is_on for option in options),
        give_back_resets_line_start=False,
    )
    return CFamilyProgram(spec, _VOCABULARY, [_role(spec, block) for block in spec.code], semantics)


API = ScannerApi(
    begin=frozenset({"BEGIN"}),
    program=_program,
    push=frozenset({"yy_push_state"}),
    reject=frozenset({"REJECT"}),
    rule_numbers=frozenset({"yy_act", "YY_NUM_RULES", "YY_END_OF_BUFFER"}),
    line_start=frozenset({"YY_AT_BOL", "yy_at_bol"}),
    callbacks=frozenset({"yywrap", "ECHO", "BEGIN", "input", "unput", "LexerInput", "LexerOutput"}),
    after_action="YY_BREAK",
    internal_prefix="yy_",
)
