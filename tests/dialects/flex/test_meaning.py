"""What patterns mean. Each claim is put to the real flex too."""

import pytest

from lexls.automata import thompson
from tests.support import spec_of
from tests.support.flex import ask_flex

# Declarations, a pattern, strings that it matches with its trailing context, and strings that it does not.
MEANINGS = [
    ("D a|b", "x{D}y", ["xay", "xby"], ["xa", "by"]),
    ("%option lex-compat\nD a|b", "x{D}y", ["xa", "by"], ["xay"]),
    ("%option lex-compat\nD ab", "{D}+", ["abb"], ["abab"]),
    ("%option lex-compat\nD (a\nE b)", "{D}|{E}c", ["ac", "bc"], ["a"]),
    ("%option posix-compat\nD a|b", "x{D}y", ["xay"], ["xa"]),
    ("D ^a|b", "{D}c", ["a", "bc"], ["ac"]),
    (r"D a|\$", "x{D}y", ["xa", "$y"], ["xay"]),
    ("D a$", "{D}", ["a\n"], ["a$"]),
    ("D a$", "{D}b", ["a$b"], ["a\nb"]),
    ("D a$\nE {D}", "{E}", ["a$"], ["a\n"]),
    ("D b|c", "a/x{D}", ["axb", "ac"], ["axc"]),
    ("D b|c\nE x{D}", "a/{E}", ["axb", "ac"], ["axc"]),
    ("D b|c", "a/x{D}y", ["axcy"], ["acy"]),
    ("D b|c", "a/x({D})", ["axc"], ["ac"]),
    ("D a)|(b", "x{D}", ["xa", "b"], ["xb"]),
    ("D {E}+\nE a\nUNUSED ({UNUSED}{NONE}", "{D}", ["aa"], ["b"]),
    ("D[0-9]\nd-2 x  \t", "{D}{d-2}", ["1x"], ["1x "]),
    ("D a", '"{D}"[{D}]', ["{D}{", "{D}D"], ["aa"]),
    ("D a", "(?i:{D}){D}", ["Aa"], ["AA"]),
    ("D ?i:a|b", "{D}+a", ["Aa", "bBa"], ["AA"]),
    ("D ?-i:a", "(?i:{D}a)", ["aA"], ["Aa"]),
    ("D ?x: a b", "{D}", ["ab"], ["a b"]),
    ("D a b", "(?x:{D})", ["ab"], ["a b"]),
    ("", "ab{2}", ["abb"], ["abab"]),
    ("%option posix-compat", "ab{2}c", ["ababc"], ["abbc"]),
    ("", "xa{0,2}b{2,}", ["xbb", "xaabbb"], ["xaaabb", "xb"]),
    ("", r'"a\x62"+', ["abab"], ["abb"]),
    ("", "'a'", ["'a'"], ["a"]),
    ("", "xa+?", ["x", "xaa"], ["a"]),
    ("", 'x(a|"")', ["x", "xa"], ["a"]),
    ("", "a|b$", ["a\n", "b\n"], ["a"]),
    ("", "a^b$c|(^d)|(e$)|^f", ["a^b$c", "^d", "e$", "^f"], ["d", "e\n", "f"]),
    ("", "a|b/c", ["ac", "bc"], ["a"]),
    ("", "a/c|d", ["ac", "ad"], ["d"]),
    ("", "a<b>]", ["a<b>]"], ["a"]),
    ("", "(?I:a(?-i:b)(?s:.))(?:c)", ["Ab\nc"], ["AB\nc", "Ab\nC"]),
    ("", '(?x: a /* b */ # " " [ ] \\ )', ["a#   "], ["ab#   "]),
    ("", "a(?# note )+", ["aa"], ["a "]),
    ("", "[^a]", ["\n", "\0", "\xff"], ["a"]),
    ("", ".", ["\r", "\0", "\x80"], ["\n"]),
    ("%option caseless", "[^a]", ["b"], ["a", "A"]),
    ("%option nocaseful", r'"b"\x41[[:upper:]]', ["Baz"], ["Ba1"]),
    ("%option caseless", "[X-b]|[@-C]", ["X", "b", "C"], ["x", "c"]),
    ("%option caseless", "a|[[:^lower:]]", ["A"], ["1", "B"]),
    ("", "[[:^alpha:]][[:DIGIT:]]", ["\n1", "\xe01"], ["a1"]),
    ("", "[:alpha:]", [":", "p"], ["b"]),
    ("", "[[=a=]]", ["=]", "[]"], ["a"]),
    ("", '[]a][^]a]["| ]', [']b"', "ab "], ["]]|"]),
    ("", "[-a][a-][+-/][--/]", ["--,."], ["b-,."]),
    ("", "[a-d]{-}[b]{+}[x]+", ["acx"], ["b"]),
    ("", "[^a]{-}[^b]", ["b"], ["a", "c"]),
    ("", "[^a]{+}[b]", ["a", "b"], ["c"]),
    ("", r"\d\e\8\u0041\b", ["de8u0041\b"], ["1"]),
    ("", r"\x414\1014\777\0\xg\X41", ["A4A4\xff\0\0gX"], ["A"]),
    ("", "é+", ["\xc3\xa9\xa9"], ["\xc3\xa9\xc3\xa9"]),
    ("", "[é]", ["\xc3", "\xa9"], ["\xc3\xa9"]),
    ("", "[а-я]", ["\xb0", "\xc0"], ["\xaf"]),
]


@pytest.mark.parametrize(("declarations", "pattern", "matched", "unmatched"), MEANINGS)
def test_lexls_reads_it_so(declarations, pattern, matched, unmatched):
    spec = spec_of(f"{declarations}\n%%\n{pattern} ;\n")
    assert not spec.has_errors
    nfa = thompson([spec.rules[0].regex], alphabet_size=spec.alphabet_size)
    assert [text for text in matched + unmatched if nfa.match(text) == 0] == matched


@pytest.mark.parametrize(("declarations", "pattern", "matched", "unmatched"), MEANINGS)
def test_flex_reads_it_so(declarations, pattern, matched, unmatched):
    """A later rule for just one string is dead exactly if the pattern matches that string."""
    caseless = "case" in declarations
    head = f"{declarations}\n%%\n{pattern} ;\n"
    literals = ["".join(f"\\{ord(c):03o}" for c in text) for text in matched + unmatched]
    probes = "".join(f"^(?-i:{text}) ;\n" if caseless else f"^{text} ;\n" for text in literals)
    verdict, first = ask_flex(head + probes), head.count("\n") + 1
    assert not verdict.refused, verdict.messages
    assert verdict.dead_lines == set(range(first, first + len(matched)))
