from random import Random

from lexls.spec.source import Source, shared_ends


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


def test_shared_ends_are_the_longest_that_do_not_overlap():
    random = Random(2)
    for _ in range(2_000):
        old, new = ("".join(random.choices("ab", k=random.randrange(8))) for _ in range(2))
        most = min(len(old), len(new))
        head = max(n for n in range(most + 1) if old[:n] == new[:n])
        tail = max(n for n in range(most - head + 1) if old[::-1][:n] == new[::-1][:n])
        assert shared_ends(old, new) == (head, tail)
