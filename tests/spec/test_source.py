from random import Random

from lexls.spec.source import Source


def test_an_edit_leaves_the_lines_that_a_fresh_reading_finds():
    random = Random(1)

    def random_text(longest):
        return "".join(random.choices(["a", "\n", "\r", "\r\n"], k=random.randrange(longest)))

    source = Source("a.l", "")
    for _ in range(3_000):
        start = random.randint(0, len(source.text))
        end, new = min(start + random.randrange(6), len(source.text)), random_text(5)
        expected = Source("a.l", source.text[:start] + new + source.text[end:])
        source = source.edited(start, end, new)
        assert (source.text, source.line_starts) == (expected.text, expected.line_starts)
