"""`lexls show`."""

import argparse
import json
import subprocess
import sys

from ..analysis.analysis import Analysis
from ..analysis.whole import wins_regex
from ..dialects import front_end_named
from ..dialects.front_end import ParseOptions
from ..export.condition_map import around, map_to_dot, map_to_json, map_to_table, nearest_conditions
from ..export.dot import to_dot
from ..export.graph import READABLE_STATES, STAGES, Graph, condition_graph, regex_graph, rule_graph
from ..export.table import to_json, to_table, trace_table
from ..scanning.transitions import condition_map
from ..spec.cache import Cache
from ..spec.model import Definition, Rule, Spec
from ..spec.wording import counted, excerpt
from ..workspace.programs import find_program
from .loading import add_spec_options, load_analysis, load_settings
from .running import choose_condition, is_runnable, within_budget
from .terminal import Failure, print_error

_GRAPHVIZ_SECONDS = 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument("spec", metavar="SPEC", nargs="?")
    subject.add_argument("--pattern", metavar="P", help="show a pattern, with no spec")
    parser.add_argument(
        "--conditions", action="store_true", help="show which rule leads from which condition to which"
    )
    parser.add_argument("--condition", metavar="C", help="by default, the initial condition")
    parser.add_argument("--line", type=int, metavar="N", help="show the rule or definition on this line")
    parser.add_argument(
        "--wins", action="store_true", help="with --line: only the strings that the rule wins"
    )
    parser.add_argument("--stage", choices=STAGES, default="minimal", help="default: %(default)s")
    formats = ("table", "dot", "svg", "json", "regex")
    parser.add_argument("--format", choices=formats, default="table", help="default: %(default)s")
    parser.add_argument("--input", metavar="TEXT", help="trace a run on this text")
    parser.add_argument(
        "--max-drawn",
        type=int,
        default=READABLE_STATES,
        metavar="N",
        help="cut a picture to this many states or conditions (default: %(default)s)",
    )
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    _check_usage(arguments)
    analysis = _load(arguments)
    if not is_runnable(analysis.spec):
        return 1
    if arguments.conditions:
        _show_map(analysis, arguments)
    else:
        _show_automaton(analysis, arguments)
    return 0


def _show_map(analysis: Analysis, arguments: argparse.Namespace) -> None:
    spec, found = analysis.spec, condition_map(analysis)
    centre = choose_condition(spec, arguments.condition)
    if arguments.condition is not None:
        found = around(found, centre)
    if arguments.format == "table":
        sys.stdout.write(map_to_table(spec, found))
    elif arguments.format == "json":
        print(json.dumps(map_to_json(found)))
    else:
        drawn = nearest_conditions(found, centre, arguments.max_drawn)
        if len(drawn) < len(found.conditions):
            whole = counted(len(found.conditions), spec.dialect.condition_word)
            print_error(f"drew {len(drawn):,} of {whole}; see `--condition` and `--max-drawn`")
        _write_picture(map_to_dot(spec, found, drawn), arguments.format)


def _show_automaton(analysis: Analysis, arguments: argparse.Namespace) -> None:
    smaller = "" if arguments.stage == "nfa" else ", and `--stage nfa` may be smaller"
    with within_budget("this automaton", f"`--max-states` raises the budget{smaller}"):
        graph = _graph(analysis, arguments)
    steps = None if arguments.input is None else graph.trace(arguments.input)
    if arguments.format == "table":
        sys.stdout.write(to_table(graph) + ("" if steps is None else "\n" + trace_table(graph, steps)))
    elif arguments.format == "json":
        print(json.dumps(to_json(graph, steps)))
    elif arguments.format == "regex":
        with within_budget("writing this automaton back", "another `--stage` may give a shorter one"):
            print(graph.pattern(analysis.budget()))
    else:
        states = graph.near_start(arguments.max_drawn)
        if len(states) < len(graph):
            print_error(
                f"drew the {len(states):,} of {len(graph):,} states nearest the start; see `--max-drawn`"
            )
        visited = {state for step in steps or () for state in step.states}
        _write_picture(to_dot(graph, states, visited), arguments.format)


def _write_picture(dot: str, format_name: str) -> None:
    sys.stdout.buffer.write(dot.encode() if format_name == "dot" else _svg(dot.encode()))


def _check_usage(arguments: argparse.Namespace) -> None:
    has_line, has_condition = arguments.line is not None, arguments.condition is not None
    if arguments.pattern is not None and (has_line or has_condition):
        raise Failure("`--line` and `--condition` choose from a spec, and do not go with `--pattern`")
    if arguments.conditions and (has_line or arguments.pattern is not None or arguments.input is not None):
        raise Failure(
            "`--conditions` maps a whole spec, and does not go with `--line`, `--pattern` or `--input`"
        )
    if arguments.conditions and arguments.format == "regex":
        raise Failure("`--conditions` does not go with `--format regex`")
    if arguments.wins and not has_line:
        raise Failure("`--wins` needs a rule: name one with `--line`")
    if has_line and has_condition and not arguments.wins:
        raise Failure("give `--line` or `--condition`; both go together only with `--wins`")
    if arguments.input is not None and arguments.format == "regex":
        raise Failure("`--input` does not go with `--format regex`")
    if arguments.max_drawn < 2:
        raise Failure("`--max-drawn` must be at least 2")


def _load(arguments: argparse.Namespace) -> Analysis:
    if arguments.pattern is None:
        return load_analysis(arguments.spec, arguments)
    dialect = arguments.dialect or "flex"
    spec = front_end_named(dialect).parse_pattern(
        arguments.pattern, ParseOptions(dialect, caseless=arguments.caseless), Cache()
    )
    return Analysis(spec, max_states=load_settings("<pattern>", arguments, Cache()).max_states)


def _graph(analysis: Analysis, arguments: argparse.Namespace) -> Graph:
    spec, stage = analysis.spec, arguments.stage
    if arguments.pattern is not None:
        if len(spec.rules) != 1 or (regex := spec.rules[0].regex) is None:
            raise Failure(f"{excerpt(arguments.pattern)} has no automaton")
        return regex_graph(analysis, regex, stage, excerpt(arguments.pattern))
    if arguments.line is None:
        return condition_graph(analysis, choose_condition(spec, arguments.condition), stage)
    found = _on_line(spec, arguments.line)
    if (regex := found.pattern.regex) is None:
        raise Failure(f"{excerpt(found.pattern.span.text)} on line {arguments.line} has no automaton")
    if isinstance(found, Definition):
        if arguments.wins:
            raise Failure(
                f"`--wins` needs a rule, and line {arguments.line} has a {spec.dialect.definition_word}"
            )
        return regex_graph(analysis, regex, stage, found.name.text)
    if not arguments.wins:
        return rule_graph(analysis, found, stage)
    name, conditions = f"what {excerpt(found.pattern.span.text)} wins", found.conditions
    if arguments.condition is not None:
        conditions = (choose_condition(spec, arguments.condition),)
        if conditions[0] not in found.conditions:
            raise Failure(f"the rule on line {found.line} is not active in {conditions[0]}")
        name += f" in {conditions[0]}"
    return regex_graph(analysis, wins_regex(analysis, found, conditions), stage, name, found)


def _on_line(spec: Spec, line: int) -> Rule | Definition:
    """Best, one whose pattern starts there. An included file's counts if the main file has none."""
    entries: list[Rule | Definition] = [*spec.rules, *spec.all_definitions]
    covering = [entry for entry in entries if entry.span.line <= line <= entry.span.last_line]
    if not covering:
        raise Failure(f"line {line} has no rule or {spec.dialect.definition_word}")
    return min(
        covering, key=lambda entry: (entry.pattern.span.line != line, entry.span.source is not spec.source)
    )


def _svg(dot: bytes) -> bytes:
    program = find_program("dot")
    if program is None:
        raise Failure("SVG needs Graphviz's `dot` on the PATH; install Graphviz, or use `--format dot`")
    try:
        done = subprocess.run([program, "-Tsvg"], input=dot, capture_output=True, timeout=_GRAPHVIZ_SECONDS)
    except subprocess.TimeoutExpired:
        raise Failure(f"Graphviz took more than {_GRAPHVIZ_SECONDS} s; lower `--max-drawn`") from None
    if done.returncode:
        raise Failure(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout
