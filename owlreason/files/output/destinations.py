"""Puts text into a stream or a file. A file is replaced whole, or left as it was."""

from __future__ import annotations

import errno
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import IO, Any, TypeGuard

from owlreason.errors import InputError

Destination = str | os.PathLike[str] | IO[str] | IO[bytes]

_STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2}


def is_path(destination: Destination) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(destination, str | os.PathLike)


def write_text(text: str | Iterable[str], destination: Destination) -> None:
    """Write text, whole or in chunks, as UTF-8. `-` is standard output; `.gz` is compressed."""
    chunks = [text] if isinstance(text, str) else text
    if destination == "-":
        destination = sys.stdout
    name = os.fspath(destination) if is_path(destination) else None
    try:
        if name is None:
            _to_stream(chunks, destination)
        else:
            with _opened(name) as file, _compressed(file, name) as stream:
                stream.writelines(map(_encoded, chunks))
    except OSError as error:
        raise InputError(
            f"cannot write{'' if name else ' the output'}: {_cause(error)}", name
        ) from error


def write_files(parts: Iterable[str | os.PathLike[str]], name: str) -> None:
    """As `write_text`, for the bytes of some files, as they are."""
    try:
        with nullcontext(sys.stdout.buffer) if name == "-" else _opened(name) as file:
            for part in parts:
                with open(part, "rb") as source:
                    while chunk := source.read(1 << 20):
                        _write_all(file, chunk)
            file.flush()
    except OSError as error:
        raise InputError(f"cannot write: {_cause(error)}", name) from error


def _cause(error: OSError) -> str:
    if error.errno == errno.ENOENT:
        return "the folder does not exist"
    return (error.strerror or str(error)).lower()


def _encoded(chunk: str) -> bytes:
    return chunk.encode("utf-8", "backslashreplace")


def _to_stream(chunks: Iterable[str], stream: Any) -> None:
    if isinstance(stream, io.TextIOWrapper):
        # The syntaxes are UTF-8 and keep their line ends, whatever the terminal or system prefers.
        stream.flush()
        stream = stream.buffer
    binary = isinstance(stream, io.RawIOBase | io.BufferedIOBase)
    binary = binary or "b" in str(getattr(stream, "mode", ""))
    for chunk in chunks:
        if binary:
            _write_all(stream, _encoded(chunk))
        else:
            stream.write(chunk)
    stream.flush()


def _write_all(stream: IO[bytes], data: bytes) -> None:
    """An unbuffered stream may take only a part."""
    written = stream.write(data)
    while isinstance(stream, io.RawIOBase) and written < len(data):
        written += stream.write(data[written:]) or 0


@contextmanager
def _compressed(file: IO[bytes], name: str) -> Iterator[Any]:
    if not name.lower().endswith(".gz"):
        yield file
        return
    import gzip

    # Without a name and a time in the header, the same text gives the same bytes.
    with gzip.GzipFile("", "wb", 6, file, mtime=0) as stream:
        yield stream


@contextmanager
def _opened(name: str) -> Iterator[IO[bytes]]:
    descriptor = _descriptor(name)
    if descriptor is not None:
        sys.stdout.flush()
        with open(descriptor, "wb", closefd=False) as file:
            yield file
        return
    try:
        status = os.stat(name)
    except FileNotFoundError:
        status = None
    except ValueError:
        raise OSError("not a valid file name") from None
    if (status and not stat.S_ISREG(status.st_mode)) or not os.path.basename(name):
        with open(name, "wb") as file:  # a device or a pipe must not be replaced
            yield file
    else:
        with _replacing(os.path.realpath(name), status) as file:
            yield file


def _descriptor(name: str) -> int | None:
    """The open file that a name like /dev/stdout means. The shell may have opened it to append."""
    folder, _, number = name.rpartition("/")
    if folder in ("/dev/fd", "/proc/self/fd") and number.isdecimal() and len(number) < 7:
        return int(number)
    return _STANDARD_STREAMS.get(name)


@contextmanager
def _replacing(path: str, status: os.stat_result | None) -> Iterator[IO[bytes]]:
    if status is not None and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft = os.path.join(os.path.dirname(path), f".owlreason-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if status is not None:
                _copy_ownership(status, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise


def _copy_ownership(status: os.stat_result, path: str) -> None:
    if sys.platform != "win32":
        for owner in (-1, status.st_uid):  # a user may change the group, but seldom the owner
            with suppress(OSError):
                os.chown(path, owner, status.st_gid)
    with suppress(OSError):  # some file systems have no permissions
        os.chmod(path, stat.S_IMODE(status.st_mode))
