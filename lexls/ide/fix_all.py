"""Applies all the safe fixes, and proves that the scanner is the same afterwards."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..checks import check
from ..edits.rules import comments_of
from ..scanning.compare import compare
from ..spec.diagnostic import Diagnostic, Fix, apply_edits
from ..spec.model import Spec
from ..spec.source import Source
from ..workspace.snapshot import Snapshot

# Fixes that touch each other wait for the next round.
_MOST_ROUNDS = 100


class FixedSpec(NamedTuple):
    source: Source
    """The new text, with the encoding in which to save it."""
    diagnostics: Sequence[Diagnostic]
    """Those that are left."""
    fixes: int
    """How many were applied."""


def fix_all(analysis: Analysis, snapshot: Snapshot, diagnostics: Sequence[Diagnostic]) -> FixedSpec:
    """`analysis` is that of `snapshot`, and `diagnostics` are its findings. Only the main file is changed."""
    spec = analysis.spec
    # Removing rules must not leave a file that looks like another dialect's.
    settings = snapshot.settings._replace(dialect=spec.dialect.name)
    fixed = FixedSpec(source=spec.source, diagnostics=diagnostics, fixes=0)
    for _ in range(_MOST_ROUNDS):
        fixes = _compatible(_safe_fixes(fixed.diagnostics, analysis.spec))
        if not fixes:
            break
        source = _applied(fixed.source, fixes)
        changed = snapshot._replace(source=source, settings=settings).parse(spec.cache)
        after = Analysis(changed, analysis.max_states, analysis.cancelled, analysis.grammar)
        if not _is_harmless(analysis, after):
            break
        analysis = after
        fixed = FixedSpec(source=source, diagnostics=check(after, settings), fixes=fixed.fixes + len(fixes))
    return fixed


def _safe_fixes(diagnostics: Sequence[Diagnostic], spec: Spec) -> list[Fix]:
    # With a real error in the file, where a rule ends is only a guess.
    trusted = [d for d in diagnostics if d in spec.problems] if spec.has_errors else diagnostics
    return [fix for d in trusted if d.span.source is spec.source for fix in d.fixes if fix.safe]


def _compatible(fixes: list[Fix]) -> list[Fix]:
    """As many as do not overlap."""
    chosen = []
    taken: list[tuple[int, int]] = []
    for fix in fixes:
        if fix.edits:
            extent = min(e.span.start for e in fix.edits), max(e.span.end for e in fix.edits)
            at = bisect_left(taken, extent)
            if (at and taken[at - 1][1] > extent[0]) or (at < len(taken) and taken[at][0] < extent[1]):
                continue
            taken.insert(at, extent)
        chosen.append(fix)
    return chosen


def _applied(source: Source, fixes: list[Fix]) -> Source:
    text = apply_edits(source.text, [edit for fix in fixes for edit in fix.edits])
    if all(fix.edits for fix in fixes):
        return Source(source.path, text, source.encoding, source.bom)
    return Source(source.path, text)


def _is_harmless(before: Analysis, after: Analysis) -> bool:
    old, new = before.spec, after.spec
    if len(new.problems) > len(old.problems) or comments_of(old) - comments_of(new):
        return False
    # A comparison leaves broken rules out, so they must stay as they are.
    return _broken_rules(old) == _broken_rules(new) and compare(before, after).equivalent is True


def _broken_rules(spec: Spec) -> list[list[str]]:
    return [rule.span.text.split() for rule in spec.rules if rule.is_broken]
