"""What patterns match, and which specs are refused. The real JFlex must agree with every row."""

import pytest

from lexls.dialects import front_end_named
from lexls.dialects.front_end import ParseOptions
from lexls.spec.cache import Cache
from tests.support.jflex import REFUSED, dead_rules, errors, jflex_spec, real_verdicts, spec_text, verdict

STATES = "%state A, B\n%xstate X"

# A pattern, inputs that it matches, inputs that it does not, and any declarations.
# An input is written as a JFlex string.
LANGUAGES = {
    "blanks are skipped": ("a b  c", ["abc"], ["a b  c"]),
    "blanks that count": (r'a\ [ ]" "', ["a   "], ["a"]),
    "a braceless action is pattern": ('a return 1;\n"b"', ["areturn1;b"], ["a", "b"]),
    "a count after a blank": ("a {2} b{1, 2}", ["aab", "aabb"], ["ab", "aabbb"]),
    "a macro with blanks": ("{ M }c", ["ac", "bc"], ["a"], "M = a|b"),
    "an action on the next line": ("a\n", ["a"], []),
    "a macro goes on before a quote": ("{M}", ["xy"], ["x"], 'M = "x"\n\n// and\n "y"'),
    "a macro goes on before operators": ("{M}", ["a1", "(", "aa1"], ["a"], "M = a\n+\n\\d\n| [(]"),
    "a comment joins two macros": ("{M}", ["aN=b"], ["a"], "M = a\n/* c */ N = b"),
    "a final bar in a macro": ("{M}", ["a", "b"], ["ab"], "M = a |\n b"),
    "a comment after a bar": ('"a" | /* c */\n"b"', ["a", "b"], []),
    "no macros in strings": ('"{M}"', ["{M}"], ["a"], "M = a"),
    "a macro used before it is defined": ("{M}", ["bb"], ["b"], "M = {N}{N}\nN = b"),
    "the last definition counts": ("{N}", ["b"], ["a"], "M = a\nN = {M}\nM = b"),
    "comments nest": ("a /* x /* y */ z */ b", ["ab"], ["a"]),
    "complement binds looser than a star": ("x !a*", ["xb", "xab"], ["x", "xaa"]),
    "complement binds tighter than a sequence": ("!ab", ["b", "aab"], ["ab", "c"]),
    "difference by complements": ("!(![a-z]+|if)", ["i", "iff"], ["if", "1"]),
    "up to": ("x ~a b", ["xab", r"xq\nab"], ["xaqab"]),
    "up to is not the shortest match": ('~"aba"', ["aba", "ababa"], ["abaaba"]),
    "up to a repeat": ("~a+", ["qaaa"], ["aqa"]),
    "a count repeats the last atom": ('ab{2} "cd"{2}', ["abbcdcd"], ["ababcdcd", "abbcdd"]),
    "no lazy repeats": ("xe+?", ["x", "xee"], []),
    "the empty string": ('a""b', ["ab"], []),
    "plain punctuation": ("a<>}]", ["a<>}]"], []),
    "unknown escapes": (r'\a\v\e\x4\pL\^A"\d"', ["avex4pL^Ad"], []),
    "known escapes": (r"\b\t\x41\101\400", [r"\u0008\u0009AA 0"], []),
    "the dot": (".", ["a", r"\t", r"\U01F600"], [r"\n", r"\r", r"\13", r"\f", r"\x85", r"\u2028", r"\u2029"]),
    "a line end": (r"\R", [r"\r\n", r"\n", r"\u2029"], [r"\n\r", "R"]),
    "no line end in a class": (r"[\R]", ["R"], [r"\n"]),
    "any character": ("[^]a]", [r"\na]"], ["b"]),
    "quotes in a class": ('["a-c"]', ["a", "-", "c"], ["b", r"\""]),
    "nested classes": ("[a[^a-y]]", ["a", "z"], ["b"]),
    "dashes at the ends": ("[-a][a-]", ["--", "aa"], []),
    "a blank before a named class": (r"[a \d]", ["1"], [" "]),
    "a blank after a named class": (r"[\d a]", [" "], []),
    "a class over two lines": ("[a\n  \\d]", ["1"], [" "]),
    "difference": ("[[a-z--b]--c]", ["a"], ["b", "c"]),
    "union before intersection": ("[ab||c&&c]", ["c"], ["a", "|"]),
    "negation of an operation": ("[^a-c&&b-d]", ["a", "d"], ["b"]),
    "symmetric difference": ("[a-c~~b-d]", ["a", "d"], ["b"]),
    "single operator signs": ("[&|~]", ["&", "|", "~"], []),
    "no POSIX classes": ("[[:alpha:]]", [":", "h"], ["b"]),
    "letters and digits": ("[:letter:][:digit:]", ["λ٣"], ["_1"]),
    "case classes are properties": ("[:uppercase:][:lowercase:]", ["Ⅰª"], ["aA"]),
    "Java letters": ("[:jletter:]", ["$", "_", "€"], ["1"]),
    "Java letters and digits": ("[:jletterdigit:]", [r"\0", r"\x7f", r"\xad", "1"], ["-"]),
    "Java letters ignore the version": ("[:jletter:]", [r"\u0220"], [], "%unicode 3.0"),
    "spaces": (r"\s", [r"\xa0", r"\x85"], [r"\x1c"]),
    "word characters": (r"\w", [r"\u0301", r"\u203f"], [r"\u200d", "²"]),
    "negated named classes": (r"\D\S\W\P{L}", ["aa--"], ["1a--", "a --", "aaa-", "aa-a"]),
    "loose property names": (r"\p{ general-category : LOWERCASE_letter }\p{gc=Lu}", ["aB"], ["Ab"]),
    "scripts and blocks": (r"\p{Han}\p{Block:Cyrillic}\p{scx=Latn}", ["中жa"], ["中aa"]),
    "other properties": (r"\p{WB:Numeric}\p{Any}\p{ASCII}\p{Alnum}\p{XDigit}\p{Blank}", ["1λ~éf "], []),
    "ages add up": (r"\p{Age:3.0}", ["a", "€"], [r"\u0220"]),
    "punctuation is no symbol": (r"\p{Punct}", ["!"], ["$"]),
    "letters of a named version": (r"\p{L}", ["a"], [r"\u0220"], "%unicode 3.1"),
    "letters newer than any JFlex": (r"\p{L}", [], [r"\U010E80", r"\U010570"]),
    "what is newer is unassigned": (r"\p{Cn}", [r"\U010570"], ["a"]),
    "16 bits are all of Unicode": ("[^]", [r"\U10FFFF"], [], "%16bit"),
    "surrogates fuse in a string": (r'"\uD83D\uDE00"', ["😀"], []),
    "bare surrogates do not": (r"\uD83D\uDE00|[\uD83D\uDE00]", [], ["😀"]),
    "four digits and no more": (r"\u1F600", ["ὠ0"], ["😀"]),
    "a sequence of code points": (r"\u{61 62}+[\u{63}]", ["ababc"], ["abbc"]),
}

STRANGE_PATTERNS = [
    *("a {x}", "a{2,}", "a{,2}", "a{0}", "a{3,2}", "(a|)", "(|a)", "()", "(a", "a)", "*a", "a!", "a~", "a{"),
    *('"a', "[a", '[^"]', "[a[]", "[a^]", "[a-c-e]", r"[\w-.]", "[+--]", "[z-a]", "[a-z--b--c]", "[&&a]"),
    *(r"\p{IsL}", r"\p{InGreek}", r"\p{BasicLatin}", r"\p{^L}", r"\p{L&}", r"\p{LC}", r"\p{javaLowerCase}"),
    *(r"\p{L", r"\U110000", r"\u{110000}", r"[\u{61 62}]", r'"\u{zz}"', "a<<EOF>>"),
    *("a/b/c", "(a/b)", "a*/b", "a?$", "a$b", "a^b", "/a", "a/", "(a |\nb)", "a\nb", "<*>a", "<INITIAL>a"),
]
STRANGE_DECLARATIONS = [
    *("M = (a\n b)", "M = a\n \\n", "M [a]", "M =", "M = ^a", "M = a$", "M = a/b", "M = a{b", "int count;"),
    *("/* dir/*.java */", "%state A // states", " %state A", "%state", "%state A;", "%{ int x; %}", "%}"),
    *(
        "%lines",
        "%option main",
        "%class",
        "%function f;",
        "%buffer big",
        "%buffer 8 // small",
        "%ctorarg int",
    ),
    *("%unicode 1.29", "%type Token", "%include", "%include nowhere.inc"),
]
STRANGE_RULES = [
    *(
        "a{ }",
        "a\\ { }",
        "a /* c */{ }",
        "a",
        "a { ",
        "a { } }",
        "a { };",
        "a { } b { }",
        "/* c */ a { }",
        "",
    ),
    *(
        'a { s = """\n text"""; }',
        "a { c = 'ab'; }",
        'a { s = "; }',
        "a { /* }",
        "a { }\n%%\nclass Main { int x; }",
    ),
    *("<A> {\n}", "<A> { a { }\n}", "<A> {\na { }", "<A a { }", "<A,> a { }", "<A><<EOF>>{ }\na { }"),
    *("a/b |\nc { }", "a { }\nb |", "a { }\n<A><<EOF>> |\nb { }", "a { }\n<<EOF>> /* c */ { }"),
]
REFUSALS = [
    *((f"{pattern} @", "") for pattern in STRANGE_PATTERNS),
    *(("a @", declarations) for declarations in STRANGE_DECLARATIONS),
    *((rules, STATES) for rules in STRANGE_RULES),
    ("{M} @", "M = a{N}\nN = b{M}"),
    ("{M} @", "M = a{Undefined}"),
    ("[{M}x] @", "M = a"),
    ("[{M}x] @", "M = [a]|[b]"),
    (r"\U010000 @", "%unicode 2.0"),
]

# Rules, the indexes of the dead ones, and any declarations.
DEAD = {
    "empty sets": ("[]a] @\n[||] @\n![^]* @\n~a* @\nb @", [0, 1, 2, 3]),
    "a rule of slashes is a comment": ("// @\na @", []),
    "braces in Java's text": ("""a { f("}", '}'); /* /* } */ // }\n}\na @""", [1]),
    "unused faults in macros": ("a @", [], "M = a{N}\nN = b{M}\nO = {Undefined}"),
    "directives share a line": ("a @", [], "  %char %column\n%ctorarg List<T>[] names"),
    "caseless text": ('if @\n"IF" @\n[I]f @', [1, 2], "%caseless"),
    "caseless leaves classes": ("[x] @\n[X] @\n[:uppercase:] @\n[a] @", [], "%ignorecase"),
    "caseless folds a property": ("\\p{Lu} @\n[a] @", [1], "%caseless"),
    "caseless starts where it stands": ("{M} @\n[A] @\n{N} @\n[B] @", [3], "M = a\n%caseless\nN = b"),
    "one-to-one cases": ("[\u212a] @\n[kK] @\nk @\nß @\n[ẞ] @\nss @\ni @\n[İı] @", [2, 4, 7], "%caseless"),
    "a lookahead counts towards length": ("abc @\na/bcd @\nab @\na/b @", [3]),
    "a slash binds loosest": ("[ab][cd] @\na|b/c|d @", [1]),
    "lookaheads may be empty": ("a/b* @\nc/d$ @", []),
    "a dollar is a line end": ("a\\R @\na$ @\nb\\n @\nb$ @", [1]),
    "an anchored rule first": ("^a @\na @", []),
    "an anchored rule second": ("[ab] @\n^a|b @", [1]),
    "a hat covers the alternation": ("^a|b @\nb @", []),
    "an empty match can win": ("a+ @\na* @", []),
    "no list means inclusive states": ("a @\n<A>a @\n<X>a @\n<YYINITIAL>b @\nb @", [1], STATES),
    "the first declaration counts": ("a @\n<S>a @\n<YYINITIAL>a @", [2], "%x S YYINITIAL\n%s S"),
    "groups add states": ("<B>d @\n<A> {\n<B> d @\n}\n<A>d @\n<B>{\nd @\n}", [2, 3], STATES),
    "a bar shares only the action": ("<A>a |\n<B>b @\n<B>a @\n<A>a @", [3], STATES),
    "a script that has since grown": ("\\p{Han} @\n\\U016FE2 @\n中 @", [2]),
    "a category that has since changed": ("\\p{Mc} @\n\\u1734 @\n\\u0903 @", [2]),
    "doubt spares other classes": ("[:jletterdigit:] @\n\\d @\n. @\n\\w @\n\\p{Ll} @", [1, 3, 4]),
    "a macro after a list": ("<A> {M} @\n<A>\n a @", [1], f"{STATES}\nM = a"),
}


def language_text(pattern, matched, missed, declarations=""):
    """The pattern, then a rule for each input, which is dead just if the pattern matches it."""
    return spec_text(f"{pattern} @" + "".join(f'\n"{text}" @' for text in (*matched, *missed)), declarations)


@pytest.mark.parametrize("row", LANGUAGES.values(), ids=LANGUAGES)
def test_language(row):
    text, matched, missed = language_text(*row), row[1], row[2]
    first = text.count("\n") - len(matched) - len(missed) + 1
    assert verdict(text) == list(range(first, first + len(matched)))


@pytest.mark.parametrize(("rules", "declarations"), REFUSALS)
def test_one_mistake_is_one_error(rules, declarations):
    assert len(errors(jflex_spec(rules, declarations))) == 1


@pytest.mark.parametrize("row", DEAD.values(), ids=DEAD)
def test_dead_rules(row):
    rules, dead, *declarations = row
    spec = jflex_spec(rules, *declarations)
    assert not errors(spec)
    assert [rule.index for rule in dead_rules(spec)] == dead


@pytest.mark.slow
def test_the_real_jflex_agrees():
    accepted = [language_text(*row) for row in LANGUAGES.values()]
    accepted += [spec_text(rules, *declarations) for rules, _, *declarations in DEAD.values()]
    refused = [spec_text(*row) for row in REFUSALS]
    expected = {text: verdict(text) for text in accepted} | dict.fromkeys(refused, REFUSED)
    assert dict(zip(expected, real_verdicts(list(expected)), strict=True)) == expected


@pytest.mark.parametrize(
    ("rules", "dead", "declarations"),
    [
        ("[{M}x] @\nb @\nx @\n[^{N}] @\nc @", [1, 2, 4], "M = {N}\nN = ([ab])"),
        ("\\p{Emoji} @\n😀 @", [1], ""),
        ("\\p{L} @\n\\U010FE0 @", [1], "%unicode 12.1"),
        ("\\u0100 @\n[\\0-\\xff] @\n[^] @", [0, 2], "%8bit\nM = a"),
        ("[\\0-\\x7f] @\n[^] @", [1], "%7bit"),
        ("[\\0-\\uffff] @\n[^] @", [1], "%unicode 2.0"),
        ("a @\nb @", [], "M = a\n%unicode"),
        ("<<EOF>> |\na @", [], "%token_size_limit 0x100\n%no_suppress_warnings"),
        ("<A>a @ <A>a @", [1], STATES),
        ('[a-z]+ { }\n"if" { }\n"or" |\n"||" @', [1, 2], ""),
        ('q+"bb" @\nq+/(bb|c) @', [], ""),
        ("[\\p{Lu}] @\n[a] @", [1], "%caseless"),
        ("{M} @\n[a] @", [1], "M = \\p{Lu}\n%caseless"),
        (". @\n\\R @\n[^] @", [], ""),
    ],
)
def test_where_the_manual_and_jflex_1_7_differ(rules, dead, declarations):
    spec = jflex_spec(rules, declarations)
    assert not spec.problems
    assert [rule.index for rule in dead_rules(spec)] == dead


@pytest.mark.parametrize(
    ("rules", "declarations"),
    [
        ("a @", "%full\n%unicode"),
        ("a @", "%suppress unused"),
        ("\\p{Emoji} @", "%unicode 7.0"),
        ("\\p{Script=Yezidi} @", ""),
    ],
)
def test_what_jflex_1_9_refuses(rules, declarations):
    assert len(errors(jflex_spec(rules, declarations))) == 1


def test_a_pattern_alone():
    parse_pattern = front_end_named("jflex").parse_pattern
    assert (
        parse_pattern("a (b|c)*", ParseOptions(), Cache()).rules[0].regex
        is jflex_spec("a(b|c)* @").rules[0].regex
    )
    assert (
        parse_pattern("a", ParseOptions(caseless=True), Cache()).rules[0].regex
        is jflex_spec("[aA] @").rules[0].regex
    )
    for broken in ("", "(a", "{M}", "a /*"):
        assert len(parse_pattern(broken, ParseOptions(), Cache()).problems) == 1
