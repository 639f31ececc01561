"""From bytes in any encoding to valid UTF-8, which is all that the parsers see."""

import codecs
import io
import re
from collections.abc import Iterator

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.catalog import DOT_OPENING
from reachlib.formats.lines import line_at
from reachlib.formats.wording import shown

_MARKS = {  # UTF-32 comes first, since its mark begins like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UNMARKED = {rb"(?:[^\0]\0){3}": "utf-16-le", rb"(?:\0[^\0]){3}": "utf-16-be"}
_DECLARED = re.compile(rb"""<\?xml[^>]{0,99}encoding=["']([\w.-]{1,40})""")
_CHARSET = rb'(?i)\bcharset"?\s*+=\s*+"?(?:(big-?5)|latin-?1|l1|iso[-_]?8859-1|iso-ir-100)\b'
_OTHER_FILES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.{0,9}[\0\x80-\xff]": "a picture, not a graph file",
    rb"%PDF-": "a PDF document, not a graph file",
    rb"\xd0\xcf\x11\xe0": "an old or locked Office file; save it as plain xlsx or CSV",
    rb"ARROW1\0": "an Arrow file; save it as Parquet or CSV",
    rb"(?s).{257}ustar(?:\x0000|  \0)": "a tar archive; unpack it and choose the file of edges",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "an archive other than gz, bz2, xz or zip; unpack it",
}
_NOT_TEXT = "The file holds binary data, so it is not a graph file."
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xce-\xd1][\x80-\xbf]|[\xe1-\xe9][\x80-\xbf]{2}")


def to_utf8(data: bytes, encoding: str | None, notes: list[str]) -> tuple[bytes, str]:
    """The text as UTF-8 without a byte order mark, and the codec that writes it as it was."""
    for signature, what in _OTHER_FILES.items():
        if re.match(signature, data):
            raise GraphFormatError(f"This is {what}.")
    encoding = encoding or _evident_encoding(data)
    try:
        text = _recode(data, encoding or "utf-8")
    except (UnicodeError, LookupError):
        if encoding:
            problem = f"The file is not valid {encoding} text; set the encoding that it has."
            raise GraphFormatError(problem) from None
        encoding = _dot_charset(data)
        if encoding:
            return to_utf8(data, encoding, notes)
        text, encoding = _from_code_page(data, notes), "cp1252"
    if text.startswith(codecs.BOM_UTF8) and codecs.lookup(encoding or "utf-8").name == "utf-8":
        encoding = "utf-8-sig"
    text = text.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")  # the DOS end-of-file mark
    if re.match(rb'[^"\n]{0,999}[\0-\x08]', text):
        raise GraphFormatError(_NOT_TEXT)
    return text, encoding or "utf-8"


def _dot_charset(data: bytes) -> str | None:
    """Asked only of what is not UTF-8, since an editor leaves the attribute when it recodes."""
    charset = re.match(DOT_OPENING, data) and re.search(_CHARSET, data)
    return ("big5" if charset[1] else "latin-1") if charset else None


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    for pattern, encoding in _UNMARKED.items():
        if re.match(pattern, data):
            return encoding
    declared = _DECLARED.match(data)
    # A declaration that can be read as ASCII is wrong if it claims UTF-16.
    if declared and not declared[1].lower().startswith((b"utf-16", b"utf-32")):
        return declared[1].decode()
    return None


def _recode(data: bytes, encoding: str) -> bytes:
    "a".encode(encoding)  # refuses codecs that are not for text, such as zlib
    if codecs.lookup(encoding).name == "utf-8":
        if not data.isascii():
            for _ in _decoded_pieces(data, encoding):
                pass
        return data
    recoded = io.BytesIO()
    for piece in _decoded_pieces(data, encoding):
        recoded.write(piece.encode())
        limits.check_bytes(recoded.tell(), limits.MAX_UNPACKED_BYTES, "As UTF-8, the file")
    return recoded.getvalue()


def _decoded_pieces(data: bytes, encoding: str) -> Iterator[str]:
    starts = range(0, len(data), limits.MB)
    return codecs.iterdecode((data[start : start + limits.MB] for start in starts), encoding)


def _from_code_page(data: bytes, notes: list[str]) -> bytes:
    """Western text has an accent here and there. Any other code page cannot be guessed."""
    if b"\0" in data:
        raise GraphFormatError(_NOT_TEXT)
    foreign = re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}", data)
    if foreign or _UTF8_LETTER.search(data):
        raise GraphFormatError(
            f"Line {line_at(data, _first_invalid_byte(data)):,} is not UTF-8, and the file does "
            "not look like Western Windows text; save it as UTF-8 or set the encoding "
            "(such as cp1251, cp932 or gbk)."
        )
    place = _first_invalid_byte(data)
    nearby = data[max(place - 20, 0) : place + 20].decode("cp1252")
    word = next(word for word in re.split(r"[\0-@]", nearby) if not word.isascii())
    notes.append(
        f"The file is not UTF-8, so it was read as Windows-1252; set the encoding if {shown(word)} "
        "looks wrong."
    )
    return _recode(data, "cp1252")


def _first_invalid_byte(data: bytes) -> int:
    start = 0
    try:
        while start < len(data):
            piece = data[start : start + limits.MB]
            start += codecs.utf_8_decode(piece, "strict", len(piece) < limits.MB)[1]
    except UnicodeDecodeError as error:
        return start + error.start
    return start
