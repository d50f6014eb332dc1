"""The quick ways to find words in C, against cutting all of the code into tokens."""

from random import Random

from lexls.hosts.c_family.languages import C
from lexls.hosts.c_family.tokens import is_word, words

WORDS = ["n", "in", "line", "lines", "_line", "line2", "$n", "é", "léne"]
OTHERS = ["'n'", '"line"', "/* n */", "// line\n", "->", ".", "(", " ", "\n", "+"]


def test_words_are_found_where_the_tokens_are():
    random, found = Random(1), 0
    for _ in range(500):
        code = "".join(random.choices(WORDS + OTHERS * 2, k=12))
        tokens, offsets_of = list(C.located_tokens(code)), C.token_finder(code)
        for wanted in (*WORDS, "'n'"):
            expected = [offset for token, offset in tokens if token == wanted]
            assert list(offsets_of(wanted)) == expected, code
            found += len(expected)
        assert words(code) == {token for token, _ in tokens if is_word(token)}, code
    assert found > 500
