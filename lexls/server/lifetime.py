"""Whether the editor is still there. A closed pipe cannot always tell: its children may hold it open."""

import os
import sys


class ProcessWatch:
    def __init__(self, process_id: int | None) -> None:
        # An id that is dead from the start belongs to another machine or container, and says nothing.
        self._id = process_id if process_id and process_id > 0 and _is_running(process_id) else None
        self._is_parent = self._id == os.getppid()

    def has_gone(self) -> bool:
        if self._id is None:
            return False
        # A dead parent keeps its id until it is reaped, but its children are adopted at once.
        return not _is_running(self._id) or (self._is_parent and os.getppid() != self._id)


def _is_running(process_id: int) -> bool:
    if sys.platform == "win32":  # There, any signal would end the process.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
        except OSError as failure:
            return isinstance(failure, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)
    try:
        os.kill(process_id, 0)
    except OSError as failure:
        return isinstance(failure, PermissionError)
    return True
