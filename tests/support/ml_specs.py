"""Seeded random ML-Lex and ocamllex specs. Each action gives its rule's number, from 1."""

_OCAML_ATOMS = ["'a'", "'a'", "'b'", "'c'", '"ab"', "['a'-'b']", "[^ 'a']", "_", r"'\n'", '""', "eof"]
_OCAML_ATOMS += ["(_ # 'b')", "['c'-'a']", r'"\097"', r"'\x62'", '"é"', "(['a' 'b'] # 'a' # 'b')"]
_OCAML_TYPOS = [
    "(",
    ")",
    "[",
    "]",
    '"',
    "'",
    "|",
    "*",
    "#",
    "# 'a'",
    "^",
    ".",
    ";",
    "as",
    "(*",
    "''",
    r"'\q'",
]

_MLLEX_ATOMS = ["a", "a", "b", "b", "c", '"ab"', "[ab]", "[^a]", ".", r"\n", r"\097", '" "', r"\ ", "[a-c]"]
_MLLEX_TRAPS = [
    "[ a]",
    "[^ a]",
    r"[a\]]",
    r"[a\-c]",
    r"[\^a]",
    "[]a]",
    "[^]",
    "[a-c-e]",
    "[-a]",
    "[a-]",
    "=",
    ">",
]
_MLLEX_TRAPS += [
    r"\h",
    r"\65",
    r"\200",
    "é",
    '""',
    "a{0}",
    "a{1, 2}",
    "[-^]",
    "[^^]",
    r"[\]a]",
    "[+--]",
    r"\f",
]
_MLLEX_TYPOS = [
    "(",
    ")",
    "]",
    '"',
    "|",
    "*",
    "^",
    "/",
    "$",
    ";",
    "<",
    "{",
    "{x}",
    "[c-a]",
    "(* c *)",
    "a{,2}",
]


def _pattern(random, depth, atoms, shapes):
    if depth == 0 or random.random() < 0.2:
        return random.choice(atoms)
    return random.choice(shapes).format(*(_pattern(random, depth - 1, atoms, shapes) for _ in range(2)))


def _with_typo(random, pattern, typos, rate):
    if random.random() >= rate:
        return pattern
    return random.choice(["{0} {1}", "{1} {0}"]).format(pattern, random.choice(typos))


def random_ocamllex(random, typos=0.03):
    shapes = ["({0} | {1})", "{0} | {1}", "{0} {1}", "{0} {1}", "({0})+", "{0}*", "{0}?", "{0} as x {1}"]
    shapes += ["{0} (* c *)\n {1}"]

    def pattern(depth, names):
        while True:
            written = _pattern(random, depth, _OCAML_ATOMS + names * 2, shapes)
            # A repeated `eof` would hang the real scanner, and one under `as` can crash it.
            if "eof" not in written or (names == ["d", "e"] and not {"*", "+", "x"} & set(written)):
                return _with_typo(random, written, _OCAML_TYPOS, typos)

    lines = [f"let d = {pattern(1, [])}", f"let e = {pattern(1, ['d'])}", f"let d = {pattern(1, ['d'])}"]
    lines.append(f"rule token = {'shortest' if random.random() < 0.15 else 'parse'}")
    for number in range(1, random.randint(3, 7)):
        lines.append(f"| {pattern(random.randint(0, 2), ['d', 'e'])} {{ {number} }}")
    return "\n".join(lines) + "\n"


def random_mllex(random, traps=0.3, typos=0.03, rejects=True):
    shapes = ["({0}|{1})", "{0}|{1}", "{0}{1}", "{0} {1}", "({0})+", "{0}*", "{0}?", "{0}{{1,2}}", "{0}({1})"]
    atoms = _MLLEX_ATOMS * 2 + random.choices(_MLLEX_TRAPS, k=4 if random.random() < traps else 0)

    def pattern(depth, names):
        return _with_typo(random, _pattern(random, depth, atoms + names * 3, shapes), _MLLEX_TYPOS, typos)

    lines = ["type lexresult = int * string", 'fun eof () = (0, "")', "%%", "%reject", "%s A B;"]
    lines += ["%full"] * (random.random() < 0.3)
    lines += [f"d = {pattern(1, [])};", f"d = {pattern(1, ['{d}'])};", "%%"]
    for number in range(1, random.randint(3, 7)):
        prefix = random.choice(["", "", "", "<A>", "<INITIAL>", "<A,B> "]) + "^" * (random.random() < 0.1)
        action = f"{random.choice(['', '', '', 'YYBEGIN A; ', 'YYBEGIN INITIAL; '])}({number}, yytext)"
        if rejects and random.random() < 0.06:
            action = f'if yytext = "a" then REJECT () else ({number}, yytext)'
        lines.append(f"{prefix}{pattern(random.randint(0, 2), ['{d}'])} => ({action});")
    return "\n".join(lines) + "\n"
