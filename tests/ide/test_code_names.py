import pytest

from lexls.ide.code_names import declared_in
from lexls.ide.completion import complete
from lexls.ide.hover import topic_at
from lexls.ide.navigation import references_in_code, target
from lexls.ide.outline import folds, outline
from lexls.ide.signatures import signature_help
from tests.support.editing import MARK, cursor_in, grammars_of, marked_in, snapshot_of

C = r"""%option reentrant stack
%x STR
%{
#include "parser.h"
#define LIMIT 80
#define TWICE(what, gap) \
    do { what; gap; what; } while (0)
/* Lines so far.
   It starts at one. */
static int line_count = 1, *widths;  // for messages
typedef struct buffer { char *start; int length; } Buffer;
struct other { int length; };
static Buffer text;
static void note(const char *message, int (*emit)(int, char));
enum { QUIET, LOUD = 4 };
%}
%%
\n      { line_count++; note("line_count", putchar); }
[a-z]+  { int line_count = 0; for (int i = 0; i < LIMIT; i++) line_count += i; text.length = line_count; }
\"      BEGIN line_count;
.       { TWICE(ECHO, ;); /* line_count */ }
%%
// Tells the user.
static void note(const char *message,
                 int (*emit)(int, char))
{
    size_t size = strlen(message);
    printf("%d: %s", line_count, message);
}
"""

JAVA = r"""import java.util.*;
%%
%{
  /** How deep. */
  private int depth;
  private final Map<String, List<Integer>> seen = new HashMap<String, List<Integer>>(), spare = null;
  private int[] widths = {1, 2};
  @SuppressWarnings("all")
  private Token make(int kind) { return make(kind, null); }
  private Token make(int kind, Object value) throws IOException { this.depth = kind; return null; }
  void reset(int depth) { this.depth = depth; }
  static class Frame { int line; boolean isOpen() { return line > 0; } }
  enum Mode { PLAIN("a", 1), RAW("b", 2); Mode(String s, int n) { } }
  private Frame frame;
%}
%%
a  { depth++; return make(1, frame.line); }
"""


def declared(code):
    spec = snapshot_of(f"%{{\n{code}\n%}}\n%%\n").parse()
    assert all(name.focus.text == name.name for name in declared_in(spec))
    return " ".join(f"{name.declared.kind.name.lower()}:{name.name}" for name in declared_in(spec))


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("int a, *b = f(1, 2), c[N + 1] = {1, 2};", "variable:a variable:b variable:c"),
        ('unsigned long long n; const char * const s = "x, y;";', "variable:n variable:s"),
        ("static void (*handler)(int), (*other)(int);", "variable:handler"),
        ("int f(void); char *g(int a, int b) { int c; }", "function:f function:g"),
        ("int f(a, b) int a; char *b; { }", "function:f"),
        ('std::map<int, std::vector<int>> table; std::string name("x");', "variable:table variable:name"),
        ("struct node; struct node *head;", "variable:head"),
        ("typedef struct { int x; } Point;", "variable:x type:Point"),
        ("struct s { int x; } one, two;", "type:s variable:x variable:one variable:two"),
        ("enum colour { RED = 1 << 2, BLUE, };", "type:colour constant:RED constant:BLUE"),
        ("namespace { int hidden; } using namespace std;", "variable:hidden"),
        ('extern "C" { int wrapped(void); }', "function:wrapped"),
        ("class Lexer : public Base { public: int next(); };", "type:Lexer function:next"),
        ("int Lexer::next() const { return 0; }", "function:next"),
        ("#ifdef A\nint one;\n#else\nlong two;\n#endif", "variable:one variable:two"),
        ("#if 0\nint gone;\n#endif\n/* int also; */", ""),
        ("DECLARE_THING(x)\nstatic int after;", "variable:after"),
        ("int whole;\nstatic int half(", "variable:whole"),
        ("int open(void) { if (x) {", "function:open"),
        ("reset(); x = 1; if (x) { y = 2; }", ""),
    ],
)
def test_what_code_declares(code, names):
    assert declared(code) == names


def declaration_of(text, use, dialect="flex"):
    found = target(cursor_in(marked_in(text, use), dialect), ())
    return found and text[: found.start] + MARK + text[found.start :]


@pytest.mark.parametrize(
    ("use", "place"),
    [
        ("{ line_▏count++", "int ▏line_count = 1"),
        ("▏line_count += i", "int ▏line_count = 0"),
        ("BEGIN ▏line_count", "int ▏line_count = 1"),
        ("+= ▏i;", "int ▏i = 0"),
        ('▏note("line', "▏note(const char *message,\n"),
        ("< LIMIT▏", "#define ▏LIMIT"),
        ("text.▏length", "int ▏length; } Buffer"),
        ("strlen(▏message", "char *▏message,\n"),
        ("static ▏Buffer", "} ▏Buffer"),
        ('"line_▏count"', None),
        ("/* line_▏count", None),
        ("▏strlen", None),
    ],
)
def test_definitions_in_c(use, place):
    assert declaration_of(C, use) == (place and marked_in(C, place))


@pytest.mark.parametrize(
    ("use", "place"),
    [
        ("{ ▏depth++", "int ▏depth;"),
        ("this.depth = ▏depth", "(int ▏depth)"),
        ("this.▏depth = depth", "int ▏depth;"),
        ("depth = ▏kind", "int ▏kind, Object"),
        ("frame.▏line", "int ▏line;"),
        ("return ▏line >", "int ▏line;"),
        ("private ▏Frame", "class ▏Frame"),
    ],
)
def test_definitions_in_java(use, place):
    assert declaration_of(JAVA, use, "jflex") == marked_in(JAVA, place)


@pytest.mark.parametrize(
    ("use", "lines"),
    [
        ("{ line_▏count++", [(10, True), (18, False), (20, False), (28, False)]),
        ("▏line_count += i", [(19, True), (19, False), (19, False)]),
        ('▏note("line', [(14, True), (18, False), (24, True)]),
        ("text.▏length", [(11, True), (19, False)]),
    ],
)
def test_references_leave_out_strings_comments_and_other_things_of_the_name(use, lines):
    found = references_in_code(cursor_in(marked_in(C, use)), ())
    assert [(span.line, declares) for span, declares in found] == lines


def test_the_outline_has_each_definition_once():
    def names(entries):
        return [(entry.name, names(entry.children)) if entry.children else entry.name for entry in entries]

    spec = snapshot_of(C).parse()
    *top, _, code = names(outline(spec, spec.source))
    assert code == ("Code", ["note"]) and "note" not in top
    assert top[:5] == ["STR", "LIMIT", "TWICE", "line_count", "widths"]
    assert (24, 29, False) in folds(spec, spec.source)
    spec = snapshot_of(JAVA, "jflex").parse()
    assert names(outline(spec, spec.source))[0][1] == [
        *("depth", "seen", "spare", "widths", "make", "make", "reset"),
        ("Frame", ["line", "isOpen"]),
        ("Mode", ["PLAIN", "RAW"]),
        "frame",
    ]


def note_at(marked, dialect="flex", path=None):
    cursor = cursor_in(marked, dialect, path)
    topic = topic_at(cursor, lambda: grammars_of(cursor))
    return topic and topic.note


@pytest.mark.parametrize(
    ("use", "code", "place"),
    [
        (
            "{ line_▏count++",
            "/* Lines so far.\n   It starts at one. */\nstatic int line_count = 1",
            "Variable, line 10",
        ),
        ("*▏widths", "/* Lines so far.\n   It starts at one. */\n" + C.splitlines()[9], "Variable, line 10"),
        ("{ ▏TWICE", "#define TWICE(what, gap) \\\n    do { what; gap; what; } while (0)", "Macro, line 6"),
        ('▏note("line', "\n".join(C.splitlines()[22:25]), "Function, line 24"),
        ("text.▏length", "int length", "Member of `buffer`, line 11"),
        ("+= ▏i;", "int i = 0", "Local variable, line 19"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_hover_shows_the_declaration_and_its_comment(use, code, place, newline):
    assert note_at(marked_in(C, use).replace("\n", newline)) == f"```cpp\n{code}\n```\n\n{place}"


def test_a_comment_cannot_break_out_of_the_hover():
    shown = note_at("%{\n/*\n```\n[a](b) */\nint x;\n%}\n%%\na ▏x++;\n")
    assert shown.startswith("````cpp\n/*\n```\n[a](b) */\nint x\n````")


def offered(marked, dialect="flex", path=None):
    cursor = cursor_in(marked, dialect, path)
    return [found.label for found in complete(cursor, grammars_of(cursor))]


def typing(text, rule):
    head, rules, *tail = text.rpartition("%%\n// Tells") if "// Tells" in text else (text, "")
    return f"{head}{rule}\n{rules}{''.join(tail)}"


@pytest.mark.parametrize("rest", [" }", ""])
def test_completion_ranks_the_nearest_and_commonest_first(rest):
    labels = offered(typing(C, "x { int line_end = 0; line_▏" + rest))
    order = [
        "line_end",
        "yytext",
        "line_count",
        "QUIET",
        "yy_scan_string",
        "STR",
        "yylloc",
        "putchar",
        "while",
    ]
    assert [label for label in labels if label in order] == order
    assert len(set(labels)) == len(labels) and "line_" not in labels


def test_a_variable_is_not_offered_outside_its_block():
    cursor = cursor_in("%%\na { { int inner; } int outer; x▏; int later; }\n")
    variables = [found.label for found in complete(cursor, ()) if found.documentation.startswith("Declared")]
    assert variables == ["outer"]


@pytest.mark.parametrize(
    ("text", "rule", "dialect", "labels"),
    [
        (C, "x { text.▏ }", "flex", ["start", "length"]),
        (C, "x { struct other *p = 0; p->▏ }", "flex", ["length"]),
        (C, "x { yyextra->level++; }\ny { yyextra->▏ }", "flex", ["level"]),
        (C, "x { if (a >▏ }", "flex", []),
        (JAVA, "b { frame.▏ }", "jflex", ["line", "isOpen"]),
        ("rule t = parse\n", "  | _ { Lexing.new_▏ }", "ocamllex", None),
    ],
)
def test_members(text, rule, dialect, labels):
    found = offered(typing(text, rule), dialect)
    assert found == labels if labels is not None else "new_line" in found


@pytest.mark.parametrize(
    ("text", "rule", "dialect", "label", "parameter"),
    [
        (C, "x { yyless(▏", "flex", "void yyless(int n)", "int n"),
        (C, "x yy_push_state(STR, ▏);", "flex", "void yy_push_state(int condition, yyscan_t yyscanner)", 1),
        (C, "x { yyless(min(a[1, 2], ▏)); }", "flex", "void yyless(int n)", "int n"),
        (C, 'x { note("a, b", ▏', "flex", "static void note(const char *message, int (*emit)(int, char))", 1),
        (C, "x { TWICE(f(1, 2), ▏) }", "flex", "TWICE(what, gap)", "gap"),
        (JAVA, "b { yypushback(▏); }", "jflex", "void yypushback(int count)", "int count"),
        (JAVA, "b { make(1, ▏); }", "jflex", "private Token make(int kind, Object value)", "Object value"),
    ],
)
def test_signature_help(text, rule, dialect, label, parameter):
    found = signature_help(cursor_in(typing(text, rule), dialect))
    signature = found.signatures[found.likeliest]
    assert signature.label == label
    assert parameter in (found.argument, signature.parameters[found.argument])


@pytest.mark.parametrize("rule", ["x { yyless(1)▏ }", "x { puts(▏) }", "x { LIMIT(▏) }", "yyless(▏) ;"])
def test_no_signature(rule):
    assert signature_help(cursor_in(typing(C, rule))) is None


BISON = """%union { double number; char *name; }
%token <number> NUMBER "number"
%token STR UNUSED
%%
sum: "number" | sum '+' NUMBER { $<number>$ = $3; } | STR;
"""
SCANNER = (
    "%x STR\n%%\n[0-9] { yylval.number = 1; return NUMBER; }\n\\+ return '+';\na BEGIN STR; return UNUSED;\n"
)


@pytest.fixture
def beside_bison(tmp_path):
    (tmp_path / "sum.y").write_text(BISON)
    return tmp_path / "sum.l"


def test_hover_on_a_token(beside_bison):
    assert note_at(marked_in(SCANNER, "NUM▏BER"), path=beside_bison).split("\n\n") == [
        '**Token** `NUMBER` `"number"`, line 2 of `sum.y`',
        '```\n%token <number> NUMBER "number"\n```',
        "**Value** `double`, in the member `number`",
        "**Used** in 2 productions",
        "```\nsum: \"number\"\nsum: sum '+' NUMBER\n```",
    ]
    assert "**Used** in 1 production" in note_at(marked_in(SCANNER, "'▏+'"), path=beside_bison)
    assert note_at(marked_in(SCANNER, "▏UNUSED"), path=beside_bison).endswith("No production uses it.")
    assert "double number" in note_at(marked_in(SCANNER, ".▏number"), path=beside_bison)


def test_references_to_a_token_reach_into_the_grammar(beside_bison):
    cursor = cursor_in(marked_in(SCANNER, "NUM▏BER"), path=beside_bison)
    found = references_in_code(cursor, grammars_of(cursor))
    places = [(span.source.path[-1], span.line, declares) for span, declares in found]
    assert places == [("l", 3, False), ("y", 2, True), ("y", 5, False), ("y", 5, False)]


def test_the_grammar_gives_members_and_what_to_return(beside_bison):
    assert offered(SCANNER + "b yylval.▏", path=beside_bison) == ["number", "name"]
    assert offered(SCANNER + "b return ▏", path=beside_bison)[:3] == ["NUMBER", "STR", "UNUSED"]


def test_hover_on_a_cup_terminal(tmp_path):
    (tmp_path / "sum.cup").write_text(
        "terminal Integer NUMBER;\nnon terminal sum;\nsum ::= NUMBER:n {: :};\n"
    )
    shown = note_at("%%\n%cup\n%%\n1 { return new Symbol(sym.▏NUMBER); }\n", "jflex", tmp_path / "sum.flex")
    assert "**Value** `Integer`" in shown and "sum: NUMBER" in shown


@pytest.mark.parametrize(("text", "dialect"), [(C, "flex"), (JAVA, "jflex")])
def test_every_half_written_spec_gets_answers(text, dialect):
    for end in range(0, len(text), 7):
        cursor = cursor_in(text[:end] + MARK, dialect)
        for found in complete(cursor, ()):
            assert found.span.touches(cursor.source, end)
        for span, _ in references_in_code(cursor, ()):
            assert span.text == cursor.word().text
        signature_help(cursor), topic_at(cursor), outline(cursor.spec, cursor.source)
