"""The language server: the only code that knows LSP. Private; docs/protocol.md is what it promises."""

import asyncio
from typing import NoReturn

from .worker import Worker


def serve() -> NoReturn:
    """Speak LSP on standard input and output until the client leaves, then end the process."""
    asyncio.run(_serve())


async def _serve() -> NoReturn:
    worker = Worker()
    await worker.start()
    # Loading pygls takes longer than the worker's whole start, so the two go side by side.
    from .app import run

    await run(worker)
