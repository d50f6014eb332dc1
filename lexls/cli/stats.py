"""`lexls stats`."""

import argparse
import json
import sys

from ..analysis.counts import Counts, alone, count_states, patterns_of
from ..spec.wording import excerpt
from .loading import add_spec_options, load_analysis
from .running import report_errors
from .terminal import Paint, visible


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC", help="a spec, or - for standard input")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    analysis = load_analysis(arguments.spec, arguments)
    spec = analysis.spec
    has_errors = report_errors(spec)
    of_rules = {rule: alone(rule.regex) for rule in spec.rules if rule.regex is not None}
    names = spec.conditions if spec.foreign_format is None else ()
    of_conditions = {name: patterns_of(spec.rules_in(name)) for name in names}
    found = count_states(analysis, [*of_rules.values(), *of_conditions.values()])
    rules = [(rule, found[patterns]) for rule, patterns in of_rules.items()]
    conditions = [(name, len(patterns), found[patterns]) for name, patterns in of_conditions.items()]
    if arguments.format == "json":
        document = {
            "conditions": [
                {"name": name, "rules": size, **counts._asdict()} for name, size, counts in conditions
            ],
            "rules": [
                {"line": r.line, "path": r.span.source.path, **counts._asdict()} for r, counts in rules
            ],
        }
        print(json.dumps(document, indent=2))
    elif conditions:
        width = max(len(spec.dialect.condition_word), *(len(name) for name, _, _ in conditions))
        paint, heads = Paint(sys.stdout), f"{'NFA':>8} {'DFA':>8} {'minimal':>8}"
        print(paint("bold", f"{spec.dialect.condition_word:{width}} {'rules':>6} {heads}"))
        for name, size, counts in conditions:
            print(f"{visible(name):{width}} {size:6,} {_cells(counts)}")
        print(paint("bold", f"\n{'line':>6} {heads}  pattern"))
        for rule, counts in rules:
            elsewhere = "" if rule.span.source is spec.source else f"  ({visible(rule.span.source.path)})"
            print(f"{rule.line:6} {_cells(counts)}  {excerpt(rule.pattern.span.text, 60)[1:-1]}{elsewhere}")
        if any(None in counts for _, _, counts in conditions):
            print(f"\n? is past the budget of {analysis.max_states:,} states; see --max-states.")
    return int(has_errors)


def _cells(counts: Counts) -> str:
    return " ".join(f"{'?':>8}" if count is None else f"{count:8,}" for count in counts)
