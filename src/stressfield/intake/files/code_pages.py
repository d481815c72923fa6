"""A text file's bytes to text. A file that is not Unicode does not name its code page, so that must be inferred."""

import codecs
import io
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from stressfield.errors import JobError
from stressfield.intake.files import spelling
from stressfield.patterns import deferred


class Decoded(NamedTuple):
    """One way to read a file's bytes."""

    text: str
    encoding: str = ""  # the code page's readable name; empty for ASCII and Unicode


class _CodePage(NamedTuple):
    codec: str
    name: str
    languages: Sequence[spelling.Spelling]
    handicap: float = 3.0  # bits; when the text says little, the commonest code page wins


_CODE_PAGES = (
    _CodePage("cp1252", "Windows-1252", spelling.WESTERN, 0.0),
    _CodePage("gb18030", "GB18030", spelling.SIMPLIFIED_CHINESE),
    _CodePage("cp1251", "Windows-1251", spelling.RUSSIAN),
    _CodePage("cp1250", "Windows-1250", spelling.POLISH),
    _CodePage("cp1254", "Windows-1254", spelling.TURKISH),
    _CodePage("cp1258", "Windows-1258", spelling.VIETNAMESE),
    _CodePage("cp950", "Big5", spelling.TRADITIONAL_CHINESE),
    _CodePage("cp932", "Windows-932", spelling.JAPANESE),
    _CodePage("cp949", "Windows-949", spelling.KOREAN),
)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "charmap")
_CLOSE_CALL = 24.0  # bits; a code page that is further behind the best is no real choice
_SAMPLE_PIECES, _SAMPLE_LINES, _LONGEST_PIECE = 300, 20_000, 200
# None of these bytes is ever the second of a pair.
_PIECE = re.compile(rb"[^\x00-\x2f:-?]+")
_WORD = deferred("[A-Za-z\x80-\U0010ffff]+")


def find_encoding(name: str) -> str | None:
    """The Python codec that a setting names, such as "cp874" for "Windows-874"; None if there is none."""
    name = name.strip().lower()
    for page in _CODE_PAGES:
        if name == page.name.lower():
            return page.codec
    try:
        codec = codecs.lookup(re.sub(r"^windows[-_ ]?(?=\d)", "cp", name)).name
        b"text".decode(codec, "replace")  # Python refuses here a codec that is not for text, such as zip
    except (LookupError, ValueError):
        return None
    return None if codec in _NOT_FOR_FILES else codec


def decode(data: bytes) -> str:
    """The likeliest text of the bytes."""
    return decodings(data)[0].text


def decodings(data: bytes) -> list[Decoded]:
    """The likeliest way to read the bytes, then any different ones that are nearly as likely."""
    text = _unicode_text(data)
    if text is not None:
        return [Decoded(text)]
    nearly = data.decode("utf-8", errors="replace")
    outside_ascii = len(nearly) - len(nearly.encode("ascii", "ignore"))
    if outside_ascii > 4 * nearly.count("\ufffd"):  # UTF-8 with a few stray bytes
        return [Decoded(nearly)]
    sample = _sample(data)
    costs = {page.codec: _cost(sample, page) for page in _CODE_PAGES}
    close = [page for page in _CODE_PAGES if costs[page.codec] <= min(costs.values()) + _CLOSE_CALL]
    names: dict[str, str] = {}
    for page in sorted(close, key=lambda page: costs[page.codec]):
        names.setdefault(_composed(data.decode(page.codec, errors="replace"), page.codec), page.name)
    return [Decoded(text, name) for text, name in names.items()]


def decode_as(data: bytes, encoding: str, label: str) -> Decoded:
    """With the encoding that the user has named, unless the file is plainly Unicode."""
    codec = find_encoding(encoding)
    if codec is None:
        raise JobError(f'{label}: there is no encoding called "{encoding}". Use a name such as "Windows-1253".')
    text = _unicode_text(data)
    if text is not None:
        return Decoded(text)
    try:
        return Decoded(_composed(data.decode(codec), codec), _readable_name(codec))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise JobError(
            f'{label}, line {line}: this text is not in the encoding "{encoding}". '
            "Correct the encoding setting, or save the file as CSV UTF-8."
        ) from None


def _unicode_text(data: bytes) -> str | None:
    for mark, codec in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(codec, errors="replace")
    if data[:200].count(0) > len(data[:200]) / 20:  # UTF-16 with no mark has a zero byte in each ASCII character
        is_big_endian = data[:200:2].count(0) > data[1:200:2].count(0)
        return data.decode("utf-16-be" if is_big_endian else "utf-16-le", errors="replace")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    return None


def _sample(data: bytes) -> bytes:
    """The first words that are not ASCII, each once: a word repeated on every row is no more evidence."""
    pieces: dict[bytes, None] = {}
    lines = (line for line in io.BytesIO(data.replace(b"\r", b"\n")) if not line.isascii())
    for line in islice(lines, _SAMPLE_LINES):
        for piece in _PIECE.findall(line):
            if not piece.isascii():
                pieces[piece[:_LONGEST_PIECE]] = None
        if len(pieces) >= _SAMPLE_PIECES:
            break
    return b" ".join(islice(pieces, _SAMPLE_PIECES))


def _cost(sample: bytes, page: _CodePage) -> float:
    words = dict.fromkeys(_WORD.findall(sample.decode(page.codec, errors="replace")))
    return page.handicap + sum(min(language.cost(word) for language in page.languages) for word in words)


def _composed(text: str, codec: str) -> str:
    return unicodedata.normalize("NFC", text) if codec == "cp1258" else text


def _readable_name(codec: str) -> str:
    for page in _CODE_PAGES:
        if codec == page.codec:
            return page.name
    if codec.startswith("utf"):
        return ""
    return re.sub(r"^CP(?=125\d$|874$)", "Windows-", codec.upper()).replace("ISO8859", "ISO-8859")
