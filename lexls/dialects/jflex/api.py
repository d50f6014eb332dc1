"""What JFlex offers to actions."""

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
    is_java=True,
    values=_table(
        CONDITION="zzLexicalState",
        LINE="yyline",
        POSITION="yycolumn yychar zzBuffer zzBufferL zzReader zzCurrentPos",
        MATCH_START="zzStartRead",
        MATCH_END="zzMarkedPos",
        AT_LINE_START="zzAtBOL",
    ),
    calls=_table(
        BEGIN="yybegin",
        CONDITION="yystate",
        TEXT="yytext",
        LENGTH="yylength",
        CHARACTER="yycharat",
        GIVE_BACK="yypushback",
        MATCH_START="getTokenStart",
        MATCH_END="getTokenEnd",
        FATAL="zzScanError",
        SWITCH_INPUT="yyreset yyclose yypushStream yypopStream yylex next_token",
    ),
    inherited=_table(
        PUSH="yypush yypushState yypushstate yy_push_state pushState",
        POP="yypop yypopState yypopstate yy_pop_state popState",
    ),
    constants={"YYEOF": -1},
    internal_prefixes=("zz", "yy_"),
)
_BLOCK_ROLES = {"%{": Role.BEFORE_ACTIONS, "%init{": Role.ONCE, "%eofval{": Role.AT_END}


def _role(spec: Spec, block: Span) -> Role:
    openers = [
        directive.name
        for directive in spec.directives
        if directive.name.text.endswith("{")
        and directive.span.source is block.source
        and directive.span.start < block.start
    ]
    if not openers:
        return Role.UNUSED  # The imports, and other classes.
    return _BLOCK_ROLES.get(max(openers, key=lambda name: name.span.start).text, Role.UNUSED)


def _program(spec: Spec) -> Program:
    from ...hosts.c_family.program import CFamilyProgram  # Many commands never read an action.

    semantics = Semantics(
        condition_step=2,
        first_line=0,
        counts_lines=any(directive.name.text == "%line" for directive in spec.directives),
        counts_lines_first=False,
    )
    return CFamilyProgram(spec, _VOCABULARY, [_role(spec, block) for block in spec.code], semantics)


API = ScannerApi(
    begin=frozenset({"yybegin"}),
    program=_program,
    rule_numbers=frozenset({"zzAction", "ZZ_ACTION"}),
    line_start=frozenset({"zzAtBOL"}),
    internal_prefix="zz",
)
