"""Publishes diagnostics by file. Those of an included file come from every open spec that includes it."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from lsprotocol import types

from ..spec.diagnostic import Diagnostic, Severity
from .clangd.findings import without_repeats
from .client import Client
from .documents import Document, Documents
from .explanations import explanation_uri
from .jobs import with_few_related

_SURROGATE = re.compile(r"[\ud800-\udfff]")
_FADED = frozenset({"unreachable-rule", "dead-alternative", "unused-name"})


class Shown(NamedTuple):
    document: Document
    """The spec that it comes from."""
    diagnostic: Diagnostic
    is_from_clang: bool


class Publisher:
    def __init__(self, client: Client, documents: Documents, cache_folder: str) -> None:
        self._client, self._documents, self._cache_folder = client, documents, cache_folder
        self._files: dict[str, set[str]] = {}
        """By a document's URI, the files that it last had a say in."""
        self._published: dict[str, set[object]] = {}
        """By a document's URI, what it last said."""

    def publish(self, document: Document) -> None:
        """For the files that the document has a say in, or had until now."""
        documents, uri_of = self._documents, cache(self._documents.uri_of)
        before, files = self._files.pop(document.uri, set()), set()
        self._published.pop(document.uri, None)
        if documents.by_uri.get(document.uri) is not document:
            before.add(document.uri)
        elif documents.owner(document) is document:
            files = {
                document.uri,
                *(uri_of(found.span.source.path) for found in document.results.diagnostics),
            }
            files |= documents.by_uri.keys() & set(map(uri_of, document.results.included))
            self._files[document.uri], self._published[document.uri] = files, _summary(document)
        # Clear first: the client may take two spellings of a URI for one file.
        for uri in (*sorted(before - files), *sorted(files, key=lambda uri: uri == document.uri)):
            diagnostics = [self.translate(shown, uri_of) for shown in self.in_file(uri)]
            version = documents.buffers[uri].version if uri in documents.buffers else None
            self._client.server.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, diagnostics, version)
            )

    def is_behind(self, document: Document) -> bool:
        """Whether publishing would change what the client shows."""
        return self._published.get(document.uri, set()) != _summary(document)

    def in_file(self, uri: str) -> Iterator[Shown]:
        """Each diagnostic once."""
        seen, uri_of = set(), cache(self._documents.uri_of)
        for document in self._documents:
            if uri in self._files.get(document.uri, ()) and self._documents.owner(document) is document:
                for shown in _shown_for(document):
                    span = shown.diagnostic.span
                    identity = (shown.diagnostic.code, span.start, span.end, shown.diagnostic.message)
                    if uri_of(span.source.path) == uri and identity not in seen:
                        seen.add(identity)
                        yield shown

    def translate(self, shown: Shown, uri_of: Callable[[str], str]) -> types.Diagnostic:
        client, diagnostic = self._client, shown.diagnostic
        result = types.Diagnostic(
            range=client.positions.range(diagnostic.span),
            message=diagnostic.message + (f"\nhelp: {diagnostic.help}" if diagnostic.help else ""),
            severity=types.DiagnosticSeverity(diagnostic.severity),
            code=diagnostic.code,
            source="clang" if shown.is_from_clang else "lexls",
        )
        if diagnostic.related and client.can("text_document.publish_diagnostics.related_information"):
            result.related_information = [
                types.DiagnosticRelatedInformation(
                    types.Location(uri_of(span.source.path), client.positions.range(span)), message
                )
                for span, message in with_few_related(diagnostic).related
            ]
        tags = client.can("text_document.publish_diagnostics.tag_support.value_set") or ()
        if diagnostic.code in _FADED and types.DiagnosticTag.Unnecessary in tags:
            result.tags = [types.DiagnosticTag.Unnecessary]
        if not shown.is_from_clang and (page := explanation_uri(diagnostic.code, self._cache_folder)):
            result.code_description = types.CodeDescription(page)
        # Some clients drop a whole message whose JSON holds a surrogate.
        if diagnostic.example is not None and not _SURROGATE.search(diagnostic.example):
            result.data = {"example": diagnostic.example, "condition": diagnostic.condition}
        return result


def _shown_for(document: Document) -> list[Shown]:
    results, source = document.results, document.buffer.source
    ours = results.diagnostics
    if not source.text or source.text.isspace():
        return []
    if results.report.dialect is None:
        # Editors send every `.l` and `.ll` file. One that is Lisp or LLVM IR has nothing wrong with it.
        ours = [diagnostic._replace(severity=Severity.HINT) for diagnostic in ours]
    found = [Shown(document, diagnostic, is_from_clang=False) for diagnostic in ours]
    found += [Shown(document, each, is_from_clang=True) for each in without_repeats(results.from_clang, ours)]
    if document.buffer.is_being_written:
        last_line = source.line_span(source.line_of(len(source.text.rstrip())))
        # That line is not finished yet, and nor is a spec that has no rules yet.
        if last_line.end == len(source.text) or results.report.lacks_rules:
            found = [
                shown for shown in found if not _is_error_from(shown.diagnostic, source.path, last_line.start)
            ]
    return found


def _summary(document: Document) -> set[object]:
    found = (shown.diagnostic for shown in _shown_for(document))
    return {
        (each.span.source.path, each.span.source.position(each.span.start), each.message) for each in found
    }


def _is_error_from(diagnostic: Diagnostic, path: str, offset: int) -> bool:
    span = diagnostic.span
    return diagnostic.severity is Severity.ERROR and span.source.path == path and span.start >= offset
