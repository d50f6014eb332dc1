"""The requests. Each handler turns positions into offsets, calls `ide`, and turns the answer back."""

from functools import partial

from ..session import Session
from . import actions, completion, counts, formatting, generated, hover, navigation, playground, structure

_MODULES = (completion, counts, formatting, generated, hover, navigation, playground, structure)


def register_features(session: Session) -> None:
    """Call it once the client has said what it can do."""
    for module in _MODULES:
        for method, handler, options in module.FEATURES:
            session.client.server.feature(method, options)(partial(handler, session))
    actions.register(session)
