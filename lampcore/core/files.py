"""Writing a file whole or not at all, and file names as text."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lampcore.core.errors import InputError

#: A full disk, a full quota, and a limit on the size of a file.
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
NO_ROOM_WORDS = "The disk is full, or a limit on space has been reached. Free some space, and try again."

_SURROGATE = re.compile("[\ud800-\udfff]")


def readable(text: str) -> str:
    """Text that can be stored and printed: a byte of a file's name that is not UTF-8 is written as in `%E9`."""
    if text.isascii():
        return text
    return _SURROGATE.sub(lambda found: f"%{ord(found[0]) & 0xFF:02X}", text)


def write_whole(path: Path, content: bytes) -> None:
    """Write a file, and make its folder. If that fails, a file that was there stays as it was."""
    try:
        target = Path(os.path.realpath(path))
        require_replaceable(target)
        with scratch_beside(target) as scratch:
            scratch.write_bytes(content)
            with suppress(OSError):
                shutil.copymode(target, scratch)
            scratch.replace(target)
    except OSError as error:
        raise InputError(f"{path} cannot be written. {system_cause(error, path)}") from None


def require_replaceable(path: Path) -> None:
    """Raise the error that writing into the file would, since a rename asks only the folder's permission."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


@contextmanager
def scratch_beside(path: Path) -> Iterator[Path]:
    """A name for a file in the making, in `path`'s folder, which is made. What is left under the name is removed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f"unfinished-{secrets.token_hex(4)}.tmp")
    try:
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


def system_cause(error: OSError, path: Path) -> str:
    """Why the system refused `path`, and the remedy."""
    if error.errno in NO_ROOM:
        return NO_ROOM_WORDS
    with suppress(OSError):
        for folder in path.parents:
            if folder.exists() and not folder.is_dir():
                return f"{folder} is a file, not a folder. Name another place."
    if isinstance(error, IsADirectoryError):
        return "It is a folder. Name a file."
    remedy = "Name another place."
    if isinstance(error, PermissionError):
        remedy = "Close the file if it is open, and check who may write to it and to its folder."
    return f"The system says “{error.strerror or error}”. {remedy}"
