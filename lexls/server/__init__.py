"""The language server: the only code that knows LSP. Private; docs/protocol.md is what it promises."""

import asyncio
import sys
from typing import NoReturn

from .. import tuning
from .runtime import Runtime
from .worker import Worker


def serve() -> NoReturn:
    """Speak LSP on standard input and output until the client leaves, then end the process."""
    from .native import NativeRuntime

    async def serve_and_exit() -> NoReturn:
        runtime = NativeRuntime()
        sys.stdout = sys.stderr
        # A thread is still reading standard input, and would hold up an ordinary exit.
        tuning.exit_at_once(await serve_on(runtime))

    asyncio.run(serve_and_exit())


async def serve_on(runtime: Runtime) -> int:
    """Gives the exit status, once no child is left."""
    worker = Worker(runtime)
    await worker.start()
    # Loading pygls takes longer than the worker's whole start, so the two go side by side.
    from .app import App

    app = App(runtime, worker)
    tuning.resume_collector()
    status = await app.serve()
    await worker.stop()
    return status
