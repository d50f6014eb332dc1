"""clangd's answers about the view, as answers about the spec."""

import re
from typing import Any, NamedTuple

from lsprotocol import types

from ...spec.source import Span
from ..positions import Positions
from .connection import Json
from .places import Places

# Newer versions name the header of each symbol, which may be one that lexls wrote.
_STAND_IN_NOTE = re.compile(r"\n*provided by `[^`]*(?:flex-\w+|lexls-parser)\.h[^`]*`[ \t]*")


class Answer(NamedTuple):
    result: Any
    places: Places


def hover(answer: Answer) -> tuple[str, Span | None] | None:
    """Markdown, and what it is about."""
    markdown = _STAND_IN_NOTE.sub("", answer.result["contents"]["value"])
    span = answer.places.exact(answer.result["range"]) if "range" in answer.result else None
    return (markdown, span) if markdown.strip() else None


def spans(answer: Answer) -> list[Span]:
    return [span for location in answer.result if (span := answer.places.locate(location))]


def completions(answer: Answer, positions: Positions) -> types.CompletionList:
    """The best come first."""

    def edit_of(edit: Json) -> types.TextEdit | None:
        span = answer.places.exact(edit["range"])
        return span and types.TextEdit(positions.range(span), edit["newText"])

    items = []
    for found in sorted(answer.result["items"], key=lambda found: found.get("sortText", "")):
        label = found["label"].lstrip(" •")
        name = found.get("filterText") or label
        # The further edits turn a `.` into `->`.
        edit, *further = map(edit_of, [found["textEdit"], *found.get("additionalTextEdits", ())])
        if edit is not None and name not in answer.places.private_names:
            item = types.CompletionItem(
                label,
                kind=types.CompletionItemKind(found.get("kind") or types.CompletionItemKind.Text),
                detail=found.get("detail"),
                documentation=_plain(found.get("documentation")),
                filter_text=name,
                text_edit=edit,
                additional_text_edits=list(filter(None, further)) or None,
            )
            items.append(item)
    return types.CompletionList(is_incomplete=bool(answer.result.get("isIncomplete")), items=items)


def signatures(answer: Answer) -> types.SignatureHelp | None:
    found = [
        types.SignatureInformation(
            each["label"],
            documentation=_plain(each.get("documentation")),
            parameters=[types.ParameterInformation(one["label"]) for one in each.get("parameters", ())],
        )
        for each in answer.result["signatures"]
    ]
    if not found:
        return None
    active = {key: max(0, answer.result.get(key, 0)) for key in ("activeSignature", "activeParameter")}
    return types.SignatureHelp(found, active["activeSignature"], active["activeParameter"])


def _plain(documentation: Json | str | None) -> str | None:
    return (documentation.get("value") if isinstance(documentation, dict) else documentation) or None
