"""Publishes diagnostics by file. Those of an included file come from every open spec that includes it."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from lsprotocol import types

from ..spec.diagnostic import Diagnostic, Related
from .client import Client
from .documents import Document, Documents
from .explanations import explanation_uri

_SURROGATE = re.compile(r"[\ud800-\udfff]")
_MOST_RELATED = 20
_FADED = frozenset({"unreachable-rule", "dead-alternative", "unused-name"})


class Publisher:
    def __init__(self, client: Client, documents: Documents) -> None:
        self._client, self._documents = client, documents
        self._files: dict[str, set[str]] = {}
        """By a document's URI, the files that it last had a say in."""

    def publish(self, document: Document) -> None:
        """For the files that the document has a say in, or had until now."""
        documents, uri_of = self._documents, cache(self._documents.uri_of)
        before, files = self._files.pop(document.uri, set()), set()
        if documents.by_uri.get(document.uri) is not document:
            before.add(document.uri)
        elif documents.owner(document) is document:
            files = {document.uri, *(uri_of(found.span.source.path) for found in document.diagnostics)}
            files |= documents.by_uri.keys() & set(map(uri_of, document.included))
            self._files[document.uri] = files
        # Clear first: the client may take two spellings of a URI for one file.
        for uri in (*sorted(before - files), *sorted(files, key=lambda uri: uri == document.uri)):
            shown = [self.translate(diagnostic, uri_of) for _, diagnostic in self.in_file(uri)]
            version = documents.by_uri[uri].version if uri in documents.by_uri else None
            self._client.server.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, shown, version)
            )

    def in_file(self, uri: str) -> Iterator[tuple[Document, Diagnostic]]:
        """Each diagnostic once, with the spec that it comes from."""
        seen, uri_of = set(), cache(self._documents.uri_of)
        for document in self._documents:
            if uri in self._files.get(document.uri, ()) and self._documents.owner(document) is document:
                document.catch_up()
                for diagnostic in document.diagnostics:
                    span = diagnostic.span
                    identity = (diagnostic.code, span.start, span.end, diagnostic.message)
                    if uri_of(span.source.path) == uri and identity not in seen:
                        seen.add(identity)
                        yield document, diagnostic

    def translate(self, diagnostic: Diagnostic, uri_of: Callable[[str], str]) -> types.Diagnostic:
        range_of = self._client.positions.range
        related = [
            types.DiagnosticRelatedInformation(
                types.Location(uri_of(span.source.path), range_of(span)), message
            )
            for span, message in _first_of(diagnostic.related)
        ]
        page, example = explanation_uri(diagnostic.code), diagnostic.example
        if example is not None and _SURROGATE.search(example):
            example = None  # Some clients drop a whole message whose JSON holds one.
        return types.Diagnostic(
            range_of(diagnostic.span),
            diagnostic.message + (f"\nhelp: {diagnostic.help}" if diagnostic.help else ""),
            types.DiagnosticSeverity(diagnostic.severity),
            diagnostic.code,
            types.CodeDescription(page) if page else None,
            "lexls",
            [types.DiagnosticTag.Unnecessary] if diagnostic.code in _FADED else None,
            related or None,
            None if example is None else {"example": example, "condition": diagnostic.condition},
        )


def _first_of(related: tuple[Related, ...]) -> tuple[Related, ...]:
    """An editor lists them all in one pop-up, so hundreds would bury the message."""
    if len(related) <= _MOST_RELATED:
        return related
    span, message = related[_MOST_RELATED - 1]
    rest = f"{message} (and {len(related) - _MOST_RELATED:,} more places)"
    return (*related[: _MOST_RELATED - 1], Related(span, rest))
