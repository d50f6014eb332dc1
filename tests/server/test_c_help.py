"""Help inside C and C++, from a real clangd."""

import asyncio
import json
import os
import shutil
import signal

import psutil
import pytest
import pytest_asyncio
from lsprotocol import types

from lexls.server.clangd.supervisor import MOST_RESTARTS
from tests.support import require
from tests.support.lsp import TIMEOUT, changes, children_of, editor_in, live_processes

pytestmark = pytest.mark.asyncio(loop_scope="module")

GRAMMAR = """%{
int yylex();
%}
OPTIONS
%union { int number; char *name; }
%token <number> NUMBER
%token <name> NAME
%%
item: NUMBER | NAME;
"""
SPEC = """%option noyywrap OPTIONS
%{
#include "calc.tab.h"
static int line_count;
/** Twice as much. */
static int doubled(int amount) { return 2 * amount; }
%}
%x TEXT
DIGIT [0-9]
%%
{DIGIT}+  { VALUEnumber = doubled(atoi(yytext)); return NUMBER; }
[a-z]+    { VALUEname = strdup(yytext); return NAME; }
\\"        { BEGIN(TEXT); }
<TEXT>\\"  BEGIN(INITIAL);
<*>.|\\n   { line_count++; }
"""
FAULTY = '{ /* é😀 */ prinf("%s", yytxt); return 1 }'
# The options of the spec and of the grammar, and how an action reaches a token's value.
KINDS = {
    "plain": ("", "", "yylval."),
    "reentrant": ("reentrant bison-bridge", "%define api.pure full", "yylval->"),
    "c++": ("c++", "", "yylval."),
}


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def shared_editor(tmp_path_factory):
    require("clangd")
    folder = tmp_path_factory.mktemp("workspace")
    async with editor_in(folder, status=True, settings={}) as editor:
        editor.root = folder
        yield editor


def from_clang(found):
    return [each for each in found if each.source == "clang"]


def help_is(state):
    return lambda status: status.codeHelp is not None and status.codeHelp.state == state


async def open_spec(editor, text, name="calc.l"):
    """Once clangd has read it and its own check has ended."""
    uri = editor.open(editor.folder / name, text)
    await editor.status(uri, lambda status: help_is("on")(status) and not status.busy)
    return uri


async def open_calculator(editor, kind="plain"):
    options, settings, value = KINDS[kind]
    (editor.folder / "calc.y").write_text(GRAMMAR.replace("OPTIONS", settings))
    return await open_spec(editor, SPEC.replace("OPTIONS", options).replace("VALUE", value))


async def marked(editor, uri, wanted=bool):
    """The text under each of clang's diagnostics, once that is as `wanted`."""

    def texts(found):
        return [editor.text_of(uri, each.range) for each in from_clang(found)]

    return texts(await editor.diagnostics(uri, lambda found: wanted(texts(found))))


@pytest.mark.parametrize("kind", KINDS)
async def test_faults_values_and_an_open_action(editor, kind):
    uri, value = await open_calculator(editor, kind), KINDS[kind][2]
    assert not from_clang(await editor.diagnostics(uri))
    assert list(await editor.completions(uri, f"{value}▏number")) == ["name", "number"]

    editor.replace(uri, "{ line_count++; }", FAULTY)
    # In C++ a call's arguments take part in finding its function, and old versions give up at a bad one.
    may_wait = {"prinf"} if kind == "c++" else set()
    assert {*await marked(editor, uri), *may_wait} == {"prinf", "yytxt", "}"}
    editor.replace(uri, "yytxt", "yytext")
    await marked(editor, uri, lambda texts: texts == ["prinf", "}"])

    editor.replace(uri, FAULTY.replace("yytxt", "yytext"), "{ }")
    editor.replace(uri, "{ BEGIN(TEXT); }", f"{{ if (yyleng) {{ int inner = 1; f({value}n")
    assert {"name", "number"} == set(await editor.completions(uri, f"f({value}n▏"))
    editor.replace(uri, f"f({value}n", "doubled(inn")
    assert "inner" in await editor.completions(uri, "(inn▏")
    editor.replace(uri, "atoi", "atoy")
    assert await marked(editor, uri, lambda texts: "atoy" in texts) == ["atoy"]


async def test_hover_signatures_and_places(editor):
    uri = await open_calculator(editor)

    async def at(method, place, **fields):
        return await editor.request(f"textDocument/{method}", uri, position=editor.at(uri, place), **fields)

    assert "size_t" not in await editor.hover(uri, "(▏yytext")
    assert "Type: `char *`" in await editor.hover(uri, "yylval.▏name")
    assert "Twice as much" in await editor.hover(uri, "= ▏doubled")
    (signature,) = (await at("signatureHelp", "atoi(▏yytext")).signatures
    assert signature.label.startswith("atoi(const char *")
    assert (await at("definition", "= ▏doubled")).range.start == editor.at(uri, "int ▏doubled")
    assert (await at("definition", "▏atoi")).uri.endswith("/stdlib.h")
    member = await at("definition", "yylval.▏name")
    assert (member.uri, member.range.start) == ((editor.folder / "calc.y").as_uri(), types.Position(4, 27))
    uses = await at("references", "2 * ▏amount", context=types.ReferenceContext(True))
    assert [editor.text_of(uri, use.range) for use in uses] == ["amount"] * 2

    assert set(await editor.completions(uri, "BEGIN(▏TEXT")) == {"INITIAL", "TEXT"}
    editor.replace(uri, "line_count++", "yy_")
    offered = await editor.completions(uri, "{ yy_▏")
    assert "yy_scan_string" in offered
    assert not {"yy_act", "yy_cp"} & offered.keys()


async def test_a_fix_is_offered_and_survives_an_edit_to_a_pattern(editor):
    uri = await open_calculator(editor)
    good = editor.texts[uri].replace("[a-z]+ ", "\n[a-z_]+ ")
    editor.replace(uri, "line_count++", "line_cuont++")
    assert await marked(editor, uri) == ["line_cuont"]
    editor.replace(uri, "[a-z]+ ", "\n[a-z_]+ ")
    assert await marked(editor, uri, lambda _: True) == ["line_cuont"]
    async with asyncio.timeout(TIMEOUT):
        while not (
            fixes := [
                each for each in await editor.code_actions(uri, "▏line_cuont") if "line_count" in each.title
            ]
        ):
            await asyncio.sleep(0.1)
    assert editor.edited(editor.texts[uri], changes(fixes[0].edit)[uri]) == good


async def test_faults_that_the_compiler_finds_outside_the_action(editor):
    text = "%{\n#define YY_USER_ACTION column += yyleng;\n%}\n%%\na return 1\nb ;\n%%\nint f = g;\n"
    uri = await open_spec(editor, text)
    assert await marked(editor, uri) == ["YY_USER_ACTION", "1", "g"]


async def test_a_missing_header_is_the_only_finding_until_it_appears(editor):
    uri = await open_spec(editor, '%{\n#include "words.h"\n%}\n%%\na return ONE;\nb return TWO;\n')
    (missing,) = from_clang(await editor.diagnostics(uri, from_clang))
    assert (editor.text_of(uri, missing.range), missing.severity) == (
        '"words.h"',
        types.DiagnosticSeverity.Warning,
    )
    (editor.folder / "words.h").write_text("enum { ONE = 1 };\n")
    assert await marked(editor, uri, lambda texts: texts != ['"words.h"']) == ["TWO"]
    (editor.folder / "words.h").write_text("enum { ONE = 1, TWO };\n")
    await marked(editor, uri, lambda texts: not texts)


async def test_the_header_follows_the_grammar_even_unsaved_or_past_a_stale_build(editor):
    stale = "/* A Bison parser, made by GNU Bison. */\nenum { NUMBER = 258 };\nextern int yylval;\n"
    (editor.folder / "calc.tab.h").write_text(stale)
    uri = await open_calculator(editor)
    assert not from_clang(await editor.diagnostics(uri))
    grammar = editor.open(editor.folder / "calc.y", language="yacc")
    editor.replace(grammar, "int number;", "int number; long other;")
    async with asyncio.timeout(TIMEOUT):
        while "other" not in await editor.completions(uri, "yylval.▏number"):
            await asyncio.sleep(0.1)
    assert not editor.published(grammar)


async def test_a_scanner_that_its_grammar_includes_sees_the_tokens(editor):
    grammar = '%{\nstatic int depth;\n%}\n%token OPEN\n%%\nall: OPEN;\n%%\n#include "lex.yy.c"\n'
    (editor.folder / "calc.y").write_text(grammar)
    uri = await open_spec(editor, '%%\n"(" { depth++; width++; return OPEN; }\n')
    assert await marked(editor, uri) == ["width"]


async def test_flags_come_from_the_build_and_the_settings_but_nothing_is_run(editor):
    build, witness = editor.folder / "build", editor.folder / "ran"
    (build / "made").mkdir(parents=True)
    (build / "made" / "sizes.h").write_text("struct Sizes { int small(); };\n")
    compiler = editor.folder / "g++"
    compiler.write_text(f"#!/bin/sh\ntouch '{witness}'\n")
    compiler.chmod(0o755)
    (editor.folder / ".clangd").write_text("CompileFlags:\n  Add: [-DCHOSEN=1]\n")
    commands = [
        {"directory": str(build), "file": "../other.c", "command": "cc -DOTHER=1 -c ../other.c"},
        {
            "directory": str(build),
            "file": "calc.cc",
            "arguments": [str(compiler), "-Imade", "-D", "OWN=1", "-MD", "calc.cc"],
        },
    ]
    (build / "compile_commands.json").write_text(json.dumps(commands))
    uri = await open_spec(
        editor,
        "%{\n#include <sizes.h>\n%}\n%%\na return Sizes().small() + OWN;\nb return OTHER + CHOSEN;\n",
    )
    assert await marked(editor, uri) == ["OTHER", "CHOSEN"]
    assert "C++ with the flags of" in (await editor.status(uri, help_is("on"))).codeHelp.detail
    editor.configure(codeFlags=["-DOTHER=2", "-o", str(witness)])
    await marked(editor, uri, lambda texts: texts == ["CHOSEN"])
    assert not witness.exists()


async def test_what_we_report_clang_does_not_repeat(editor):
    uri = await open_spec(editor, '%%\na { f("x"); \nb { return nothing; }\n')
    assert await marked(editor, uri) == ["nothing"]
    assert "syntax-error" in [each.code for each in await editor.diagnostics(uri)]


async def test_it_is_for_c_only_and_can_be_turned_off(editor):
    java = editor.open(editor.folder / "a.flex", "%%\n%class A\n%%\na { return nothing; }\n")
    assert (await editor.status(java, lambda status: not status.busy)).codeHelp is None
    uri = await open_spec(editor, "%%\na { return nothing; }\n")
    await marked(editor, uri)
    editor.configure(codeHelp=False)
    await editor.status(uri, help_is("off"))
    await marked(editor, uri, lambda texts: not texts)


def clangd_of(editor):
    return [child for child in children_of(editor.process.pid) if "clangd" in psutil.Process(child).name()]


@pytest.mark.parametrize("state", ["untrusted", "missing"])
async def test_none_is_started_without_trust_or_from_the_workspace(tmp_path, state):
    planted = tmp_path / "clangd"
    planted.write_text(f"#!/bin/sh\n: > '{tmp_path}/ran'\n")
    planted.chmod(0o755)
    settings = {"clangdPath": str(planted)}
    options = (
        {"trusted": False, **settings} if state == "untrusted" else {"environment": {"PATH": ".::/nowhere"}}
    )
    async with editor_in(tmp_path, status=True, settings=settings, **options) as editor:
        editor.configure(**settings)
        uri = editor.open(tmp_path / "a.l", "%%\na { yy }\n")
        await editor.status(uri, help_is(state))
        assert "yytext" in await editor.completions(uri, "yy▏")
    assert not (tmp_path / "ran").exists()


async def test_a_clangd_that_hangs_or_dies_holds_up_nothing_and_is_given_up(tmp_path):
    require("clangd")
    async with editor_in(tmp_path, status=True, settings={}, clangdPath=shutil.which("clangd")) as editor:
        editor.folder = tmp_path
        uri = await open_spec(editor, "%%\na { return nothing; }\nb { yy }\n")
        (first,) = clangd_of(editor)
        os.kill(first, signal.SIGSTOP)
        editor.replace(uri, "b {", "a {")
        await editor.diagnostics(uri, lambda found: "unreachable-rule" in [each.code for each in found])
        assert "yytext" in await editor.completions(uri, "yy▏")
        seen = set()
        for _ in range(1 + MOST_RESTARTS):
            await editor.status(uri, help_is("on"))
            (process,) = clangd_of(editor)
            seen.add(process)
            before = len(editor.received["lexls/status"])
            os.kill(process, signal.SIGKILL)
            await editor.until(
                lambda before=before: any(map(help_is("starting"), editor.received["lexls/status"][before:]))
            )
        await editor.status(uri, help_is("failed"))
        assert (len(seen), clangd_of(editor)) == (1 + MOST_RESTARTS, [])
        await marked(editor, uri, lambda texts: not texts)


@pytest.mark.parametrize("is_killed", [False, True])
async def test_clangd_ends_with_the_server(tmp_path, is_killed):
    require("clangd")
    async with editor_in(tmp_path, status=True, settings={}) as editor:
        editor.folder = tmp_path
        await open_spec(editor, "%%\na ;\n")
        (clangd,) = clangd_of(editor)
        if is_killed:
            editor.process.kill()
        else:
            await editor.client.shutdown_session()
        async with asyncio.timeout(TIMEOUT):
            while clangd in live_processes():
                await asyncio.sleep(0.05)


async def test_a_misspelt_condition_is_marked_once(editor):
    uri = await open_calculator(editor)
    editor.replace(uri, "{ BEGIN(TEXT); }", "{ BEGIN(TEXT); BEGIN(TXET); lost++; }")
    found = await editor.diagnostics(
        uri, lambda found: from_clang(found) and len(from_clang(found)) < len(found)
    )
    assert [each.code for each in found if editor.text_of(uri, each.range) == "TXET"] == [
        "undefined-condition"
    ]
