"""A spec's code as one C or C++ file, in the order in which flex would put it in the scanner.

Two headers stand in for the rest of the scanner. They declare what it offers and define nothing.
"""

import os
import re
from functools import cache
from importlib.resources import files

from ....hosts.c_family.tokens import without_text
from ....regexes import lazy_regex
from ....spec.code_view import CodeTraits, CodeView, CodeViewer, ViewOptions
from ....spec.model import Rule, Spec
from ....spec.source import Span
from .macros import BuildOptions, option_macros

_START, _MIDDLE = "flex-start.h", "flex-middle.h"
_BLOCK_MARK = lazy_regex(r"^%[{}]", re.MULTILINE)
_INCLUDE = lazy_regex(r'^[ \t]*#[ \t]*include[ \t]*(["<]([^">\n]+)[">])', re.MULTILINE)
_HOOK = lazy_regex(r"#[ \t]*define[ \t]+(YY_DECL|YY_USER_INIT|YY_USER_ACTION)\b")
_BRACKET = lazy_regex(r"[][(){}]")
_CLOSERS = {"(": ")", "[": "]", "{": ";}"}
_PRIVATE_NAMES = """
    yy_act yy_cp yy_bp yy_current_state yy_c_buf_p yy_hold_char yy_n_chars yy_init yy_start yy_more_flag
    yy_more_len yy_more_offset yy_prev_more_offset yy_did_buffer_switch_on_eof yy_buffer_stack
    yy_buffer_stack_top yy_buffer_stack_max yy_start_stack yy_start_stack_ptr yy_start_stack_depth
    yy_state_type yy_get_next_buffer yy_get_previous_state yy_try_NUL_trans yy_load_buffer_state
    yy_init_buffer yyensure_buffer_stack yy_last_accepting_state yy_last_accepting_cpos yy_state_buf
    yy_state_ptr yy_full_match yy_full_state yy_full_lp yy_lp yy_looking_for_trail_begin yyunput yytext_ptr
    yyg yyguts_t yyconst yynoreturn yylval_param yylloc_param YY_DO_BEFORE_ACTION YY_MORE_ADJ
    YY_RESTORE_YY_MORE_OFFSET YY_CURRENT_BUFFER_LVALUE YY_SC_TO_UI YY_CHAR YY_STATE_EOF YY_END_OF_BUFFER
    YY_END_OF_BUFFER_CHAR YY_BUFFER_NEW YY_BUFFER_NORMAL YY_BUFFER_EOF_PENDING YY_TYPEDEF_YY_SIZE_T
    YY_TYPEDEF_YY_BUFFER_STATE YY_TYPEDEF_YY_SCANNER_T YY_STRUCT_YY_BUFFER_STATE YY_SKIP_YYWRAP FLEXINT_H
"""


def c_view(spec: Spec, options: ViewOptions) -> CodeView:
    return _Writer(spec, options).write()


def c_traits(spec: Spec) -> CodeTraits:
    options = BuildOptions.of(spec)
    output, header = (
        options.values.get("outfile"),
        options.values.get("header-file", options.values.get("header")),
    )
    return CodeTraits(
        headers=_stand_ins(),
        private_names=_private_names(),
        needs_cpp=options.is_class,
        output_name=output and os.path.basename(output),
        header_name=header and os.path.basename(header),
    )


VIEWER = CodeViewer(traits=c_traits, view=c_view)


@cache
def _stand_ins() -> dict[str, str]:
    return {name: files(__name__).joinpath(name).read_text("utf-8") for name in (_START, _MIDDLE)}


@cache
def _private_names() -> frozenset[str]:
    own = re.findall(r"LEXLS_\w+", " ".join(_stand_ins().values()))
    return frozenset([*_PRIVATE_NAMES.split(), *own])


class _Writer:
    def __init__(self, spec: Spec, options: ViewOptions) -> None:
        self._spec, self._options = spec, options
        self._build = BuildOptions.of(spec)
        self._view = CodeView()
        self._hooks: dict[str, Span] = {}
        """Where the spec defines the macros that the scanner expands, until their first use."""

    def write(self) -> CodeView:
        spec, view = self._spec, self._view
        rules_start = spec.rules_start.start if spec.separators else len(spec.source.text) + 1
        rules_end = spec.separators[1].start if len(spec.separators) > 1 else len(spec.source.text) + 1
        blocks = sorted(spec.code, key=lambda block: block.start)
        self._first_section([block for block in blocks if block.start < rules_start])
        self._scanning_function([block for block in blocks if rules_start <= block.start < rules_end])
        for block in blocks:
            if block.start >= rules_end:
                self._block(block)
        return view

    def _first_section(self, blocks: list[Span]) -> None:
        spec, view = self._spec, self._view
        tops = [directive.span for directive in spec.directives if directive.name.text.lower() == "%top"]
        on_top = [block for block in blocks if any(top.start <= block.start <= top.end for top in tops)]
        first_line = spec.source.line_span(1)
        view.write(self._options.prelude + "\n")
        for block in on_top:
            self._block(block)
        # A change to a macro up here has every header read again, so rules are counted only if that is used.
        rules = sum(not rule.is_eof for rule in spec.rules) if "YY_NUM_RULES" in spec.source.text else 0
        view.write(option_macros(self._build, rules=rules + 1))
        view.write(f"#include <{_START}>\n", cause=first_line)
        for block in blocks:
            if block not in on_top:
                self._block(block)
        for number, condition in enumerate(spec.conditions.values()):
            view.write("#define ")
            if condition.declaration is None:
                view.write(condition.name)
            else:
                view.copy(condition.declaration)
            view.write(f" {number}\n")
        if extra_type := self._build.values.get("extra-type"):
            view.write(f"#define YY_EXTRA_TYPE {extra_type}\n")
        view.write(f"#include <{_MIDDLE}>\n", cause=spec.rules_start)

    def _scanning_function(self, blocks: list[Span]) -> None:
        view, build = self._view, self._build
        rules = [rule for rule in self._spec.rules if not rule.shares_action]
        first_rule = self._spec.rules[0].span.start if self._spec.rules else len(self._spec.source.text)
        self._hook("YY_DECL")
        view.write("{\nyy_state_type yy_current_state = 0; char *yy_cp = 0, *yy_bp = 0; int yy_act = 0;\n")
        if build.is_on("reentrant"):
            view.write("struct yyguts_t *yyg = (struct yyguts_t *) yyscanner;\n")
        else:
            view.write("YYSTYPE *yylval = yylval_param;\n" if build.has_bridge else "")
            view.write("YYLTYPE *yylloc = yylloc_param;\n" if build.is_on("bison-locations") else "")
        view.write("#ifdef YY_USER_INIT\n")
        self._hook("YY_USER_INIT", after=";")
        view.write("#endif\n{\n")
        for block in blocks:
            if block.start < first_rule:
                view.copy(block, _BLOCK_MARK.sub("  ", block.text))
                view.write("\n;\n")
        view.write("for (;;) {\nyy_match: yy_find_action: find_rule: do_action: switch (yy_act) {\n")
        among_rules: list[Rule | Span] = [*rules, *(block for block in blocks if block.start >= first_rule)]
        for item in sorted(
            among_rules, key=lambda item: (item.span if isinstance(item, Rule) else item).start
        ):
            if isinstance(item, Span):
                self._statements(item)
                continue
            view.write(f"case {item.index + 1}: ")
            self._hook("" if item.is_eof else "YY_USER_ACTION", after=";")
            self._statements(item.action, then="YY_BREAK")
        view.write("default: break;\n} } } }\n")

    def _hook(self, name: str, after: str = "") -> None:
        """A fault in a macro that is expanded many times is shown once, where it is defined."""
        self._view.write(f"{name}{after}\n", cause=self._hooks.pop(name, None))

    def _block(self, block: Span) -> None:
        text, done = block.text, 0
        self._hooks |= {hook[1]: block.part(*hook.span(1)) for hook in _HOOK.finditer(text)}
        for include in _INCLUDE.finditer(text) if self._options.redirects else ():
            if other := self._options.redirects.get(include[2]):
                self._view.copy(block.part(done, include.start(1)))
                self._view.write(f"<{other}>", cause=block.part(*include.span(1)))
                done = include.end(1)
        self._view.copy(block.part(done, len(text)))
        self._view.write("\n\n")

    def _statements(self, span: Span, then: str = "") -> None:
        text = span.text
        if text.startswith("%{"):
            text = "  " + "  ".join(text[2:].rsplit("%}", 1))
        closers = _closers(text)
        # The cursor of someone who is typing may be past the blanks at the end.
        line_end = max(span.end, span.source.line_span(span.last_line).end) if text else span.end
        self._view.copy(span._replace(end=line_end), text + span.source.text[span.end : line_end])
        if closers:
            self._view.write(f"\n{closers}\n{then}\n")
        else:
            # A compiler finds a missing `;` or `)` at the next word.
            self._view.write(f"\n{then}\n", cause=span._replace(start=span.end - 1) if text else None)


def _closers(code: str) -> str:
    """What ends an action that is still open, so that its faults do not spill into the next."""
    if code.count("{") == code.count("}") and code.rfind("/*") <= code.rfind("*/"):
        return ""
    opened: list[str] = []
    for bracket in _BRACKET.findall(without_text(code)):
        if bracket in _CLOSERS:
            opened.append(bracket)
        elif opened and _CLOSERS[opened[-1]].endswith(bracket):
            opened.pop()
    in_comment = without_text(code + "\n@").rstrip()[-1:] != "@"
    braces = "".join(_CLOSERS[bracket] for bracket in reversed(opened)) if "{" in opened else ""
    return ("*/" if in_comment else "") + braces
