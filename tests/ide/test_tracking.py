from lexls.ide.tracking import carried_over, changed_lines, narrowed
from lexls.spec.diagnostic import apply_edits, error
from lexls.spec.source import Source, Span


def after(old, new):
    """The words of `old` that are still marked once it has become `new`."""
    source = Source("spec", old)
    marks = [error(Span(source, old.index(word), old.index(word) + len(word)), word) for word in old.split()]
    kept = carried_over(marks, {"spec"}, [narrowed(0, old, new)], Source("spec", new))
    assert all(mark.span.text == mark.message for mark in kept)
    return [mark.message for mark in kept]


def test_marks_follow_their_text():
    assert after("one two six", "one\n\n\n  two six") == ["one", "two", "six"]
    assert after("one    two", "one two") == ["one", "two"]


def test_a_mark_on_changed_text_is_dropped():
    assert after("one two six", "one tXo six") == ["one", "six"]
    assert after("one two six", "one twwo six") == ["one", "six"]


def test_only_changed_lines_are_edited():
    old, new = "a\r\nb\r\nc\r\nd", "a\r\nc\r\nd\r\n"
    edits = changed_lines(Source("spec", old), new)
    assert ([edit.span.text for edit in edits], apply_edits(old, edits)) == (["b\r\n", "d"], new)
