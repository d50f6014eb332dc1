"""Run by bundle-pyodide.ts, inside Pyodide, which otherwise compiles each module at every start.

The bytecode is marked as never stale, because installing an extension changes the times of its files.
"""

import compileall
import py_compile
import zipfile
from pathlib import Path

NEVER_STALE = py_compile.PycInvalidationMode.UNCHECKED_HASH


def compile_library(published: str, compiled: str) -> None:
    # Stored, not compressed: it then loads faster, and the .vsix compresses it anyway.
    with zipfile.ZipFile(published) as source, zipfile.ZipFile(compiled, "w") as target:
        for name in source.namelist():
            if name.endswith(".py"):
                Path("/tmp/module.py").write_bytes(source.read(name))
                py_compile.compile(
                    "/tmp/module.py", "/tmp/module.pyc", name, doraise=True, invalidation_mode=NEVER_STALE
                )
                target.writestr(zipfile.ZipInfo(f"{name}c"), Path("/tmp/module.pyc").read_bytes())
            else:
                target.writestr(zipfile.ZipInfo(name), source.read(name))


compile_library("/published/python_stdlib.zip", "/runtime/python_stdlib.zip")
if not compileall.compile_dir("/server", quiet=1, invalidation_mode=NEVER_STALE):
    raise RuntimeError("Pyodide cannot compile the bundled server.")
