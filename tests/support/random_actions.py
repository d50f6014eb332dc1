"""Random specs whose actions use the idioms of real scanners, for `scanners.run_real`.

Actions are drawn from a small grammar, in which `<name>` stands for one of the templates of that name. The
first template of each name does not recurse. An action reports its start with `T(rule)`, and its end with
`T(SCANS_ON)`, `T(REJECTS)` or `T(RETURNS + token)`.
"""

import re

from .scanners import runnable

SCANS_ON, REJECTS, RETURNS = 800, 801, 900
TOKENS = {"WORD": 1, "MARK": 2}
_PATTERNS = ["a", "b", "c", "ab", "a+", "b+c", "[ab]+", "c[ab]*", "[abc][abc]", "^a", "^[bc]", "a/b", r"b\n"]

_SHARED = {
    "condition": ["A", "A", "B", "<initial>"],
    "small": ["0", "1", "2"],
    "letter": ["'a'", "'b'", "'c'", r"'\n'"],
    "word": ['"a"', '"ab"', '"b"', '"c"'],
    "relation": ["==", "!=", "<", ">", ">=", "<="],
    "number": [
        *("<small>", "<variable>", "<variable>", "<length>", "<number> + <number>", "(<number> - <small>)"),
        *("(<number>) % 3", "(<test> ? <number> : <number>)", "twice(<number>)", "-(<variable>) / 2"),
    ],
    "test": [
        *("<variable> <relation> <small>", "<number> <relation> <number>", "flag", "!flag", "!(<test>)"),
        *("(<test> && <test>)", "(<test> || <test>)", "<current> == <condition>", "<first> == <letter>"),
        *("<last> != <letter>", "--<variable> <= 0", "<variable>++ == <small>", "is_long()", "<length> > 1"),
        *("outside() > 1", "saved != <condition>"),
    ],
    "simple": [
        *("<variable>++;", "<variable>--;", "<variable> = <number>;", "<variable> += <small>;"),
        *("flag = <test>;", "flag = !flag;", "<begin>(<condition>);", "<begin>(<condition>);"),
        *("<begin>(<test> ? <condition> : saved);", "saved = <current>;", "<begin>(saved);"),
        *("enter(<condition>);", "leave();", "<variable> = outside();", "saved = <condition>;"),
    ],
    "statement": [
        *("<simple>", "<simple>", "<simple>", "{ <statement> <statement> }", "<give_back>"),
        *("if (<test>) { <statement> }", "if (<test>) { <statement> } else { <statement> }"),
        "if (<test>) <return>",
        "if (<test>) { <simple> } else if (<test>) { <simple> } else { <statement> }",
        "switch (<first>) { case 'a': <simple> case 'b': <statement> break; default: <simple> }",
        "switch (<current>) { case A: <statement> break; case B: <simple> }",
        "for (int i = 0; i < <length>; i++) { if (<item> == <letter>) { <simple> <interrupt> } <simple> }",
        "{ int left = <length>; while (left-- > 1) { <simple> } }",
        "{ int old = <current>; <simple> if (<test>) <begin>(old); }",
        "do { <simple> if (<test>) break; <simple> } while (<false>);",
    ],
    "interrupt": ["", "break;", "continue;"],
    "return": [f"{{ T({RETURNS + number}); return {name}; }}" for name, number in TOKENS.items()],
    "ending": [f"T({SCANS_ON});", f"T({SCANS_ON});", "<return>"],
}
_C = {
    "initial": ["INITIAL"],
    "begin": ["BEGIN"],
    "current": ["YY_START", "YYSTATE"],
    "length": ["yyleng", "(int) strlen(yytext)"],
    "first": ["yytext[0]", "*yytext"],
    "last": ["yytext[yyleng ? yyleng - 1 : 0]"],
    "item": ["yytext[i]", "*(yytext + i)"],
    "false": ["0"],
    "variable": ["depth", "total", "state.level", "extra->level"],
    "test": [
        *("!strcmp(yytext, <word>)", "strcmp(kept, yytext) == 0", "strncmp(yytext, <word>, 1)"),
        *("strchr(yytext, <letter>) != NULL", "IS_FIRST(<letter>)", "yylineno % 2", "<variable>"),
        *("(yy_start_stack_ptr && yy_top_state() == <condition>)", "(copy && !strcmp(copy, yytext))"),
    ],
    "simple": [
        *("BEGIN <condition>;", "yy_push_state(<condition>);", "if (yy_start_stack_ptr) yy_pop_state();"),
        *('snprintf(kept, sizeof kept, "%s", yytext);', "if (yyleng < 60) strcpy(kept, yytext);"),
        *("copy = strdup(yytext);", "SWITCH_TO(<condition>);", "bump(&<variable>);", "BUILT_IN;"),
        *("yy_set_bol(<small> == 1);", "{ static int times; if (++times % 2) BEGIN(<condition>); }"),
    ],
    "statement": [
        "{ if (<test>) goto out_LABEL; <simple> out_LABEL: <simple> }",
        "if (<test>) { T(" + str(REJECTS) + "); REJECT; }",
    ],
    "give_back": [
        "if (yyleng > 1) yyless(1);",
        "if (yyleng > 1) yyless(yyleng - 1);",
        "if (YY_START == INITIAL) { yyless(0); BEGIN(A); }",
        "{ char *at = strchr(yytext, <letter>); if (at && at > yytext) yyless(at - yytext); }",
    ],
    # After these the text is not to be looked at.
    "ending": [
        f"yymore(); T({SCANS_ON});",
        f"if (YY_START != B) {{ BEGIN(B); unput(<letter>); }} T({SCANS_ON});",
        f"{{ int c = input(); if (c == <letter>) BEGIN(A); else if (c) unput(c); }} T({SCANS_ON});",
        f"skip_to(<letter>); T({SCANS_ON});",
    ],
}
_JAVA = {
    "initial": ["YYINITIAL"],
    "begin": ["yybegin"],
    "current": ["yystate()"],
    "length": ["yylength()", "yytext().length()"],
    "first": ["(yylength() > 0 ? yycharat(0) : 'x')", '(yytext() + "x").charAt(0)'],
    "last": ['("x" + yytext()).charAt(yylength())'],
    "item": ["yycharat(i)", "yytext().charAt(i)"],
    "false": ["false"],
    "variable": ["depth", "total", "this.depth", "state.level"],
    "test": [
        *("yytext().equals(<word>)", "kept.equals(yytext())", "yytext().startsWith(<word>)"),
        *("yytext().indexOf(<letter>) > 0", "buffer.length() > 2", "yyline % 2 == 0", "states.isEmpty()"),
        *("(!states.isEmpty() && states.peek() == <condition>)", "buffer.toString().endsWith(<word>)"),
        "<word>.equalsIgnoreCase(kept.trim())",
    ],
    "simple": [
        *("kept = yytext();", "buffer.append(yytext());", "buffer.setLength(0);", "state = new State();"),
        *("states.push(<current>);", "if (!states.isEmpty()) yybegin(states.pop());"),
        *("kept = yytext().substring(yylength() / 2);", "buffer.append(<letter>).append(<word>);"),
    ],
    "statement": [
        "for (char each : yytext().toCharArray()) { if (each == <letter>) { <simple> } }",
        'switch (yytext()) { case "a": <simple> break; case "ab": <simple> default: <simple> }',
        "try { <simple> } finally { <simple> }",
    ],
    "give_back": [
        "if (yylength() > 1) yypushback(1);",
        "if (yylength() > 1) yypushback(yylength() - 1);",
        "if (yystate() == YYINITIAL) { yypushback(yylength()); yybegin(A); }",
    ],
}

_C_DECLARATIONS = r"""%option yylineno
%s A
%x B
%{
enum { WORD = 1, MARK };
struct state { int level; };
static struct state state, other, *extra = &other;
static int depth, total = 1, flag, saved, states[500], height;
static char kept[64], *copy;
static int twice(int number) { return number * 2; }
static void bump(int *number) { ++*number; }
static void enter(int), leave(void), skip_to(int);
static int is_long(void);
OUTSIDE
#define IS_FIRST(letter) (yytext[0] == (letter))
#define SWITCH_TO(name) do { saved = YY_START; BEGIN(name); } while (0)
#ifdef __GNUC__
#define BUILT_IN total++
#else
#define BUILT_IN total--
#endif
%}
"""
_C_FUNCTIONS = """\
static void enter(int next) { if (height < 500) states[height++] = YY_START; BEGIN(next); }
static void leave(void) { if (height == 0) return; BEGIN(states[--height]); }
static void skip_to(int last) { int next; while ((next = input()) != last && next > 0) continue; }
static int is_long(void) { return yyleng > 1; }
"""
_JAVA_DECLARATIONS = """\
%line
%state A
%xstate B
%{
  static final int WORD = 1, MARK = 2;
  static class State { int level; }
  private State state = new State();
  private int depth, total = 1, saved = YYINITIAL;
  private boolean flag;
  private String kept = "";
  private final StringBuilder buffer = new StringBuilder();
  private final java.util.Deque<Integer> states = new java.util.ArrayDeque<>();
  private final java.util.Stack<Integer> callers = new java.util.Stack<>();
  private static int twice(int number) { return number * 2; }
  private boolean is_long() { return yylength() > 1; }
  private void enter(int next) { callers.push(yystate()); yybegin(next); }
  private void leave() { if (!callers.empty()) yybegin(callers.pop()); }
  OUTSIDE
%}
"""
_OUTSIDE = "int calls; int outside() { return ++calls * 7 % 5; }"


def random_spec(random, dialect):
    """The spec to compile, and the same as lexls is to see it: without `outside`, or a limit on tokens."""
    own = _C if dialect == "flex" else _JAVA
    grammar = {name: [*_SHARED.get(name, ()), *own.get(name, ())] for name in {**_SHARED, **own}}
    if random.random() < 0.6:  # Most specs need no assumption, so that long runs are compared.
        grammar = {
            name: [t for t in templates if "outside" not in t and "BUILT_IN" not in t]
            for name, templates in grammar.items()
        }

    def drawn(name, depth):
        template = random.choice(grammar[name]) if depth > 0 or name in own else grammar[name][0]
        if depth < -2:
            template = grammar[name][0]
        template = template.replace("LABEL", str(random.getrandbits(32)))
        return re.sub(r"<([a-z_]+)>", lambda hole: drawn(hole[1], depth - 1), template)

    every = "<*>" if dialect == "flex" else "<YYINITIAL,A,B>"
    patterns = [random.choice(["", "", "<A>", "<B>", every]) + p for p in random.sample(_PATTERNS, 7)]
    rules = ""
    for number, pattern in enumerate([*patterns, every + r"[abc\n]"], 1):
        body = " ".join(drawn("statement", 5) for _ in range(random.randrange(4)))
        rules += f"{pattern} {{ T({number}); {body} {drawn('ending', 3)} }}\n"
    # Blanks around the input leave room for `unput`, and something for `input` to read.
    rules += f'{every}" "+ {{ T(99); T({SCANS_ON}); }}\n'
    if dialect == "flex":
        text = runnable(dialect, _C_DECLARATIONS, rules).replace(" nounput noinput", "") + _C_FUNCTIONS
    else:
        text = runnable(dialect, _JAVA_DECLARATIONS, rules)
    return text.replace("OUTSIDE", _OUTSIDE), re.sub(r"OUTSIDE|if \(\+\+count .*", "", text)


def random_text(random):
    return "  " + "".join(random.choices("aabbc\n", k=random.randrange(1, 25))) + " \nabc  "
