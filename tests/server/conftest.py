import pytest_asyncio

from tests.support.lsp import editor_in


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def shared_editor(tmp_path_factory):
    """A server takes a second to start, so a module's tests share one."""
    commands = ["lexls.showAutomaton", "lexls.openPlayground"]
    folder = tmp_path_factory.mktemp("workspace")
    async with editor_in(folder, commands=commands, status=True) as editor:
        editor.root = folder
        yield editor


@pytest_asyncio.fixture(loop_scope="module")
async def editor(shared_editor, tmp_path):
    """With a folder of its own for the test, and no documents or settings left from another."""
    shared_editor.folder = shared_editor.root / f"{tmp_path.name} é"
    shared_editor.folder.mkdir()
    yield shared_editor
    for uri in list(shared_editor.texts):
        shared_editor.close(uri)
    shared_editor.configure()
