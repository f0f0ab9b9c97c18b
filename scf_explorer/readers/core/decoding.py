"""Bytes to text, in whatever encoding they were saved."""

import codecs
import re

from scf_explorer.errors import InputError
from scf_explorer.readers.core.wording import line_error, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,60}encoding\s*=\s*["']((?!utf)[\w-]{1,30})""", re.IGNORECASE)
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
# charset-normalizer needs running prose to tell Latin code pages apart, and a network has only names.
# So the code page is the first under which the letters fit one alphabet best.
_ALPHABETS = (
    ("cp1252", _WESTERN),
    ("cp1252", "áéíóúýþæöð"),
    ("cp1250", "čćđšž"),
    ("cp1250", "áäčďéěíĺľňóôřšťúůýž"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1254", "çğıİöşü"),
    ("cp1257", "āąčēęėģīįķļņšųūž"),
    ("cp1252", _WESTERN + "šž"),
    ("cp1250", "áäăâąçćčďđéěęíîłĺľńňóôöőřśşšťţúůüűýźżž"),
    ("mac_roman", _WESTERN),
    ("cp850", _WESTERN),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb2312", "big5", "euc_kr"]
_MOST_CHAOS = 0.2
_NOT_FOR_FILES = ("punycode", "idna", "unicode-escape", "raw-unicode-escape", "utf-7")
_PUNCTUATION = "’‘“”–—…€£°×\u00a0"


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _stated_encoding(data)
    if encoding is None:
        try:
            return _checked(data.decode())
        except UnicodeDecodeError as error:
            encoding = _guessed_encoding(data, error.start)
        notes.append(f"The text is not UTF-8 and was read as {encoding}; if names look wrong, use --encoding.")
    try:
        if codecs.lookup(encoding).name in _NOT_FOR_FILES:
            raise LookupError
        return _checked(data.decode(encoding))
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise line_error(line, f"the text is not valid {encoding}; name its encoding with --encoding") from None
    except InputError:
        raise
    except (LookupError, ValueError):
        raise InputError(f"there is no encoding {shown(encoding)}") from None


def _checked(text: str) -> str:
    if "\0" in text.rstrip("\0"):
        raise InputError("the file is not text, nor a format that can be read")
    return text.lstrip("\ufeff").rstrip("\0")


def _stated_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > max(len(start) // 10, 4 * start[1 - offset :: 2].count(0)):
            return encoding
    declared = _DECLARED.match(start)
    return declared[1].decode() if declared else None


def _guessed_encoding(data: bytes, first_fault: int) -> str:
    sample = data[max(0, first_fault - 2**16) : first_fault + 2**20]
    lenient = sample.decode(errors="replace")
    faults = lenient.count("\ufffd")
    if b"\0" in sample or sum(letter > "\x7f" for letter in lenient) > 3 * faults:
        return "utf-8"  # Binary or damaged: decoding will say where.
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not word.isascii()]
    foreign = b" ".join(list(dict.fromkeys(words))[:2000])
    high = bytes(byte for byte in foreign if byte > 127)
    if len(high) > 0.6 * len(foreign.replace(b" ", b"")) and re.search(rb"[\x80-\xff]{3}", foreign):
        from charset_normalizer import from_bytes

        # Given the limit itself, versions before 3.5 drop a code page for one odd stretch of a short file.
        best = from_bytes(sample[: sample.rfind(b"\n") + 1 or None], cp_isolation=_OTHER_SCRIPTS, threshold=1).best()
        if best and best.chaos < _MOST_CHAOS:
            return best.encoding
    return max(_ALPHABETS, key=lambda entry: _fit(foreign, *entry))[0]


def _fit(words: bytes, encoding: str, alphabet: str) -> int:
    text = words.decode(encoding, errors="replace")
    letters = sum(letter in alphabet or letter.lower() in alphabet for letter in text)
    # An accent read as a quotation mark lands inside a word, where only an apostrophe or a dash belongs.
    marks = sum(letter in _PUNCTUATION for letter in text) - len(re.findall(r"\w[‘“”…€£°×]\w", text))
    capitals_inside = len(re.findall(r"[a-z][À-ÞŠŽŒŸ]", text))
    return letters + marks - capitals_inside - 2 * text.count("\ufffd")
