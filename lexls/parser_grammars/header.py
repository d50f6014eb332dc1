"""The header that bison would write for a grammar, for an editor to use before the parser is built."""

import os
import re
from typing import NamedTuple

from ..spec.source import Span
from .model import Grammar


class Header(NamedTuple):
    text: str
    copies: tuple[tuple[int, Span], ...]
    """Each offset in `text` at which a part of the grammar stands unchanged: code, or a token's name."""


class _Writer:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.pieces: list[str] = []
        self.length = 0
        self.copies: list[tuple[int, Span]] = []

    def line(self, *pieces: str | Span) -> None:
        for piece in (*pieces, "\n"):
            if isinstance(piece, Span):
                self.copies.append((self.length, piece))
            self.pieces.append(piece if isinstance(piece, str) else piece.text)
            self.length += len(self.pieces[-1])

    def code(self, place: str) -> None:
        for block_place, block in self.grammar.header_code:
            if block_place == place:
                self.line(block)

    def token_enum(self, name: str, own: str) -> None:
        """`own` starts the names of the constants that bison supplies."""
        prefix, numbers = self.grammar.token_prefix, token_numbers(self.grammar)
        self.line(f"enum {name} {{")
        if 0 not in numbers.values():
            self.line(f"  {prefix}YYEOF = 0,")
        for token in self.grammar.constants.values():
            self.line("  ", prefix, token.declaration, f" = {numbers[token.name]},")
        self.line(f"  {prefix}{own}EMPTY = -2, {prefix}{own}error = 256, {prefix}{own}UNDEF = 257")
        self.line("};")

    def value_type(self, name: str) -> None:
        grammar = self.grammar
        union = grammar.settings.get("api.value.union.name", name)
        if grammar.unions:
            self.line(f"typedef union {union} {{", *grammar.unions, f"\n}} {name};")
        elif grammar.tags_are_types:
            members = "".join(f"  {t.type} {t.constant};\n" for t in grammar.constants.values() if t.type)
            self.line(f"typedef union {union} {{\n{members}}} {name};")
        else:
            # A `#define YYSTYPE` in the prologue does not reach the header.
            named = grammar.value_type if "api.value.type" in grammar.settings else None
            self.line(f"typedef {named or 'int'} {name};")


def header_of(grammar: Grammar) -> Header | None:
    """None unless the parser is in C or C++. A grammar with a fault gives what could be read of it."""
    if grammar.language not in ("c", "c++"):
        return None
    writer = _Writer(grammar)
    guard = re.sub(r"\W", "_", f"YY_{os.path.basename(grammar.source.path)}_INCLUDED", flags=re.ASCII)
    writer.line(f"#ifndef {guard}\n#define {guard}")
    writer.code("requires")
    (_write_c if grammar.language == "c" else _write_cpp)(writer)
    writer.code("provides")
    writer.line("#endif")
    return Header("".join(writer.pieces), tuple(writer.copies))


def header_names(grammar: Grammar) -> set[str]:
    """The file names, without folders, that the grammar itself gives its header."""
    keys = ("%defines", "%header", "api.header.include")
    names = {grammar.settings.get(key, "").strip("<>") for key in keys}
    if output := grammar.settings.get("%output"):
        stem, suffix = os.path.splitext(output)
        names.add(stem + suffix.replace("c", "h"))
    if prefix := grammar.settings.get("%file-prefix"):
        names.update(f"{prefix}.tab.{suffix}" for suffix in ("h", "hh", "hpp", "hxx"))
    return {os.path.basename(name) for name in names if name}


def token_numbers(grammar: Grammar) -> dict[str, int]:
    """The code that bison gives each token, by name."""
    fixed = [token.number for token in grammar.tokens.values() if token.number is not None]
    following = max([256, *fixed]) + 2  # The code of the undefined token comes between.
    numbers = {}
    for token in grammar.tokens.values():
        numbers[token.name] = following if token.number is None else token.number
        following += token.number is None
    return numbers


def _write_c(writer: _Writer) -> None:
    grammar, settings = writer.grammar, writer.grammar.settings
    lower = settings.get("api.prefix") or settings.get("%name-prefix") or "yy"
    upper = settings.get("api.prefix", "yy").upper()
    kinds = settings.get("api.prefix", "yy")
    writer.token_enum(f"{kinds}tokentype", upper)
    writer.line(f"typedef enum {kinds}tokentype {kinds}token_kind_t;")
    writer.line(_unless_declared(f"{upper}STYPE"))
    writer.value_type(f"{upper}STYPE")
    writer.line("#endif")
    values = {f"{upper}STYPE": f"{lower}lval"}
    if _has_locations(grammar):
        fields = "{ int first_line; int first_column; int last_line; int last_column; }"
        location = settings.get("api.location.type", f"struct {upper}LTYPE {fields}")
        writer.line(_unless_declared(f"{upper}LTYPE"), f"\ntypedef {location} {upper}LTYPE;\n#endif")
        values[f"{upper}LTYPE"] = f"{lower}lloc"
    pushed = [f"{lower}pstate *"]
    if grammar.is_pure:
        pushed += ["int", *(f"{type_name} const *" for type_name in values)]
    else:
        writer.line(*(f"extern {type_name} {name}; " for type_name, name in values.items()))
    parameters = [parameter.text.strip() for parameter in grammar.parameters]
    if settings.get("api.push-pull", "pull") != "pull":
        writer.line(_PUSH_PARSER.format(lower=lower, parameters=", ".join(pushed + parameters)))
    if settings.get("api.push-pull") != "push":
        writer.line(f"int {lower}parse ({', '.join(parameters) or 'void'});")
    writer.line(f"extern int {lower}debug;")


def _write_cpp(writer: _Writer) -> None:
    grammar, settings = writer.grammar, writer.grammar.settings
    namespace = settings.get("api.namespace") or settings.get("api.prefix") or settings.get("%name-prefix")
    name = settings.get("api.parser.class") or settings.get("parser_class_name") or "parser"
    writer.line(
        *(f"#include <{header}>\n" for header in ("cstdlib", "iostream", "stdexcept", "string", "vector"))
    )
    writer.line(f"namespace {(namespace or 'yy').lstrip(':')} {{")
    has_locations = _has_locations(grammar)
    if has_locations and "api.location.type" not in settings:
        writer.line(_CPP_LOCATION)
    writer.line(f"class {name} {{\npublic:")
    if settings.get("api.value.type") == "variant":
        writer.line(_CPP_VARIANT)
    else:
        writer.value_type("value_type")
    if has_locations:
        writer.line(f"typedef {settings.get('api.location.type', 'location')} location_type;")
    writer.line("struct token {")
    own = settings.get("api.prefix", "yy").upper()
    writer.token_enum("token_kind_type", own)
    writer.line("typedef token_kind_type yytokentype;\n};")
    place = ["const location_type &"] if has_locations else []
    writer.line(
        _CPP_MEMBERS.format(
            name=name,
            parameters=", ".join(parameter.text.strip() for parameter in grammar.parameters),
            error=", ".join([*place, "const std::string &"]),
        )
    )
    if settings.get("api.token.constructor", "false") != "false":
        for builtin in ("YYEOF", f"{own}error", f"{own}UNDEF"):
            writer.line(f"static symbol_type make_{builtin} ({', '.join(place)});")
        for token in grammar.constants.values():
            arguments = ", ".join([token.type, *place] if token.type else place)
            writer.line("static symbol_type make_", token.declaration, f" ({arguments});")
    writer.line("};\n}")


def _unless_declared(name: str) -> str:
    return f"#if !defined {name} && !defined {name}_IS_DECLARED\n#define {name}_IS_DECLARED 1"


def _has_locations(grammar: Grammar) -> bool:
    """An `@1` or `@$` in an action turns them on too."""
    return "%locations" in grammar.settings or any(
        re.search(r"(?<![\w\"'])@[$\d]", action.text) for action in grammar.actions
    )


_PUSH_PARSER = """\
#ifndef YYPUSH_MORE_DEFINED
#define YYPUSH_MORE_DEFINED
enum {{ YYPUSH_MORE = 4 }};
#endif
typedef struct {lower}pstate {lower}pstate;
int {lower}push_parse ({parameters});
{lower}pstate *{lower}pstate_new (void);
void {lower}pstate_delete ({lower}pstate *);"""

_CPP_LOCATION = """\
struct position {
  typedef const std::string filename_type;
  typedef int counter_type;
  explicit position (filename_type *file = 0, int line = 1, int column = 1);
  void initialize (filename_type *file = 0, int line = 1, int column = 1);
  void lines (int count = 1);
  void columns (int count = 1);
  filename_type *filename;
  int line, column;
};
struct location {
  typedef const std::string filename_type;
  typedef int counter_type;
  location (const position &begin, const position &end);
  explicit location (const position &both = position ());
  explicit location (filename_type *file, int line = 1, int column = 1);
  void initialize (filename_type *file = 0, int line = 1, int column = 1);
  void step ();
  void lines (int count = 1);
  void columns (int count = 1);
  position begin, end;
};
position operator+ (position, int); position &operator+= (position &, int);
position operator- (position, int); position &operator-= (position &, int);
location operator+ (location, int); location &operator+= (location &, int);
location operator- (location, int); location &operator-= (location &, int);
location operator+ (location, const location &); location &operator+= (location &, const location &);
std::ostream &operator<< (std::ostream &, const position &);
std::ostream &operator<< (std::ostream &, const location &);"""

_CPP_VARIANT = """\
struct value_type {
  template <typename T, typename... Arguments> T &emplace (Arguments &&...);
  template <typename T> T &emplace (const T &);
  template <typename T> T &build ();
  template <typename T> T &build (const T &);
  template <typename T> T &as ();
  template <typename T> const T &as () const;
  template <typename T> void destroy ();
};"""

_CPP_MEMBERS = """\
typedef value_type semantic_type;
typedef token::token_kind_type token_kind_type;
typedef token_kind_type token_type;
struct syntax_error : std::runtime_error {{ syntax_error ({error}); }};
struct symbol_type {{
  template <typename... Arguments> symbol_type (Arguments &&...);
  int kind () const;
  value_type value;
}};
{name} ({parameters});
virtual ~{name} ();
int operator() ();
virtual int parse ();
virtual void error ({error});
void error (const syntax_error &);
void set_debug_level (int);
void set_debug_stream (std::ostream &);"""
