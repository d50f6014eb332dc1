"""The options that shape a scanner's C code, and the macros that tell the stand-in headers of them."""

import re
from typing import NamedTuple

from ....regexes import lazy_regex
from ....spec.model import Spec

_OPTION = lazy_regex(r'((?:no)*)([\w+-]+)(?:[ \t]*=[ \t]*"([^"]*)")?', re.IGNORECASE)
_RENAMED_FUNCTIONS = """
    _create_buffer _delete_buffer _scan_buffer _scan_string _scan_bytes _init_buffer _flush_buffer
    _load_buffer_state _switch_to_buffer push_buffer_state pop_buffer_state ensure_buffer_stack
    lex restart wrap
"""
_RENAMED_VARIABLES = "_flex_debug in out leng lineno text"
_RENAMED_ACCESSORS = "debug extra in out leng text lineno column"
_OPTIONAL_FUNCTIONS = "yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_string yy_scan_bytes"


class BuildOptions(NamedTuple):
    switches: dict[str, bool]
    values: dict[str, str]

    @classmethod
    def of(cls, spec: Spec) -> "BuildOptions":
        found = cls(switches={}, values={})
        for directive in spec.directives:
            name = directive.name.text.lower()
            if name in ("%array", "%pointer"):
                found.switches["array"] = name == "%array"
            for option in _OPTION.finditer(directive.span.text, len(name)) if name == "%option" else ():
                word, is_on = option[2].lower(), len(option[1]) % 4 == 0
                if option[3] is not None:
                    found.values[word] = option[3]
                elif word == "pointer":
                    found.switches["array"] = not is_on
                else:
                    found.switches[word] = is_on
        return found

    def is_on(self, option: str) -> bool:
        return self.switches.get(option, False)

    def is_off(self, option: str) -> bool:
        return not self.switches.get(option, True)

    @property
    def has_bridge(self) -> bool:
        return self.is_on("bison-bridge") or self.is_on("bison-locations")

    @property
    def is_class(self) -> bool:
        return self.is_on("c++") or "yyclass" in self.values


def option_macros(options: BuildOptions, rules: int) -> str:
    on, off = options.is_on, options.is_off
    flags = {
        "LEXLS_CLASS": options.is_class,
        "LEXLS_REENTRANT": on("reentrant"),
        "LEXLS_BRIDGE": options.has_bridge,
        "LEXLS_LOCATIONS": on("bison-locations"),
        "LEXLS_ARRAY": on("array") or on("lex-compat"),
        "LEXLS_STACK": on("stack"),
        **{f"LEXLS_NO_{name.upper()}": off(name) for name in _OPTIONAL_FUNCTIONS.split()},
        "YY_NO_INPUT 1": off("input"),
        "YY_NO_UNPUT 1": off("unput"),
        "YY_NO_UNISTD_H 1": off("unistd"),
        "YY_FLEX_LEX_COMPAT": on("lex-compat"),
        "FLEX_DEBUG": on("debug"),
    }
    macros = [name for name, is_set in flags.items() if is_set]
    macros.append(f"YY_NUM_RULES {rules}")
    prefix = options.values.get("prefix", "yy")
    if prefix != "yy":
        macros += [f"yy{name} {prefix}{name}" for name in _renamed(options)]
    if off("yywrap") or on("main"):
        macros.append("YY_SKIP_YYWRAP")
        if not options.is_class:
            macros.append(f"{prefix}wrap({'yyscanner' if on('reentrant') else ''}) 1")
    if "yyclass" in options.values:
        macros.append(f"YY_DECL int {options.values['yyclass']}::yylex()")
    names = [re.split(r"[ (]", macro)[0] for macro in macros]
    return "".join(
        f"#ifndef {name}\n#define {macro}\n#endif\n" for name, macro in zip(names, macros, strict=True)
    )


def _renamed(options: BuildOptions) -> list[str]:
    """The names that `%option prefix` changes, less their `yy`."""
    names = ["alloc", "realloc", "free"]
    if options.is_class:
        return [*names, "FlexLexer"]
    names += _RENAMED_FUNCTIONS.split()
    accessors = ["lval", "lloc"] if options.has_bridge else []
    if options.is_on("reentrant"):
        names += ["lex_init", "lex_init_extra"]
    else:
        names += _RENAMED_VARIABLES.split()
    accessors += _RENAMED_ACCESSORS.split()
    return [*names, "lex_destroy", *(f"{verb}_{name}" for name in accessors for verb in ("get", "set"))]
