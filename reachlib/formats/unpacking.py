"""From a path or a file to its bytes, with gz, bz2, xz and zip taken off."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any, NamedTuple

from reachlib.core.errors import GraphFormatError, OptionError
from reachlib.formats import limits
from reachlib.formats.wording import listed, reason

_CHUNK = limits.MB
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError)
_DAMAGE_IN_ARCHIVES = (*_DAMAGE, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_WRAPPER = re.compile(
    rb"(?P<gz>\x1f\x8b)|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zip>PK(?:\x03\x04|\x05\x06))"
)
_PACKAGING = re.compile(r"__MACOSX/|(.*/)?(\.|readme|licen[cs]e)[^/]*$", re.IGNORECASE)


class Content(NamedTuple):
    data: bytes
    ending: str  # of the innermost file's name, such as "csv"; it may be empty
    notes: list[str]


def load(source: Any) -> Content:
    """What a path or a binary file holds. A workbook, though it is a zip file, stays whole."""
    data, name = _read_source(source)
    notes: list[str] = []
    wrappers = 0
    while wrapper := _WRAPPER.match(data):
        kind = str(wrapper.lastgroup)
        try:
            if kind == "zip" and _is_workbook(data):
                return Content(data, "xlsx", notes)
            wrappers += 1
            limits.check_count(wrappers, limits.MAX_WRAPPERS, "archives inside one another")
            if kind == "zip":
                name = _choose_member(data, notes)
            name = name if kind == "zip" else re.sub(rf"(?i)\.{kind}$", "", name)
            data = _gather(partial(_unpacked_chunks, kind, data, name), len(data))
        except GraphFormatError:
            raise
        except _DAMAGE_IN_ARCHIVES as error:
            problem = f"The {kind} file is damaged or incomplete ({reason(error)})."
            raise GraphFormatError(problem) from None
    if re.match(rb"PAR1[\x15\x1c]", data):
        return Content(data, "parquet", notes)
    path = PurePosixPath(name.replace("\\", "/").lower())
    ending = "mk" if path.name in ("makefile", "gnumakefile") else path.suffix[1:]
    return Content(data, "" if ending in ("xlsx", "parquet") else ending, notes)


def _read_source(source: Any) -> tuple[bytes, str]:
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return _read_file(file), os.fsdecode(source)
    if not hasattr(source, "read") or isinstance(source, io.TextIOBase):
        kind = type(source).__name__
        raise OptionError(f"A graph is read from a path or a binary file, not from a {kind}.")
    return _read_file(source), str(getattr(source, "name", ""))


def _read_file(file: IO[bytes]) -> bytes:
    if isinstance(file, io.BufferedReader | io.BytesIO) and file.seekable():
        start = file.tell()
        size = file.seek(0, os.SEEK_END) - start
        file.seek(start)
        limits.check_bytes(size, limits.MAX_UPLOAD_BYTES, "The file")
        if size:  # a device claims to be empty, and may be endless
            return file.read()
    gathered = io.BytesIO()
    for chunk in _chunks(file):
        gathered.write(chunk)
        limits.check_bytes(gathered.tell(), limits.MAX_UPLOAD_BYTES, "The file")
    return gathered.getvalue()


def _chunks(file: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    return iter(partial(file.read, _CHUNK), b"")


def _gather(chunks: Callable[[], Iterator[bytes]], packed_size: int) -> bytes:
    """Join the chunks. What swells more than a graph does is measured before it is kept."""
    plausible = min(32 * limits.MB + 10 * packed_size, limits.MAX_UNPACKED_BYTES // 3)
    gathered, size = io.BytesIO(), 0
    for chunk in chunks():
        size += len(chunk)
        limits.check_bytes(size, limits.MAX_UNPACKED_BYTES, "Unpacked, the file")
        if size <= plausible:
            gathered.write(chunk)
    if size > plausible:
        gathered = io.BytesIO()
        gathered.writelines(chunks())
    return gathered.getvalue()


def _unpacked_chunks(kind: str, data: bytes, member: str) -> Iterator[bytes]:
    if kind == "gz":
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            yield from _chunks(stream)
    elif kind == "zip":
        with open_zip(data) as archive, archive.open(member) as file:
            size = archive.getinfo(member).file_size
            limits.check_bytes(size, limits.MAX_UNPACKED_BYTES, "Unpacked, the file")
            yield from _chunks(file)
    elif kind == "bz2":
        yield from _streams(data, bz2.BZ2Decompressor)
    else:
        yield from _streams(data, partial(lzma.LZMADecompressor, memlimit=256 * limits.MB))


def _streams(data: bytes, new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """Every stream of a bz2 or xz file; `bz2.open` and `lzma.open` drop a damaged later one."""
    packed = io.BytesIO(data)
    while start := re.compile(rb"[^\0]").search(data, packed.tell()):
        packed.seek(start.start())
        decompressor = new_decompressor()
        while not decompressor.eof:
            piece = packed.read(2**16) if decompressor.needs_input else b""
            if decompressor.needs_input and not piece:
                raise EOFError("it ends too soon")
            yield decompressor.decompress(piece, _CHUNK)
        packed.seek(-len(decompressor.unused_data), os.SEEK_CUR)


def open_zip(data: bytes) -> zipfile.ZipFile:
    """The archive, if all of it can be unpacked a bounded piece at a time."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    for member in archive.infolist():
        if member.flag_bits & 1:
            raise GraphFormatError("The zip file is locked with a password; unpack it first.")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise GraphFormatError("The zip file uses an unusual compression; unpack it first.")
    return archive


def _is_workbook(data: bytes) -> bool:
    with open_zip(data) as archive:
        names = archive.namelist()
    if "xl/workbook.xml" in names:
        return True
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise GraphFormatError("This office document is not a graph file; save it as xlsx or CSV.")
    return False


def _choose_member(data: bytes, notes: list[str]) -> str:
    with open_zip(data) as archive:
        files = [name for name in archive.namelist() if not name.endswith("/")]
    candidates = [name for name in files if not _PACKAGING.match(name)]
    if not candidates:
        raise GraphFormatError("The zip file is empty, or holds no graph file.")
    if len(candidates) > 1:
        raise GraphFormatError(
            f"The zip file holds several files ({listed(candidates)}); "
            "unpack it and choose the one with the edges."
        )
    if len(files) > 1:
        notes.append(f"Of the files in the zip file, only {listed(candidates)} was read.")
    return candidates[0]
