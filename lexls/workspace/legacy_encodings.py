"""Guesses the encoding of a file that is not UTF-8.

A wrong guess of a two-byte encoding would swallow the `]` after an accented letter and cause false
errors, while a wrong one-byte guess only shows wrong letters. So two bytes need real evidence.
"""

import re

# For each, the lead bytes of its punctuation and everyday characters. Western letters lie above them.
_EVERYDAY_LEADS = {
    "gb18030": range(0xA1, 0xD8),
    "cp932": range(0x81, 0x99),
    "cp950": range(0xA1, 0xC7),
    "cp949": range(0xA1, 0xC9),
    "euc_jp": range(0xA1, 0xD0),
}
_ONE_BYTE = ["cp1252", "cp1251", "koi8_r", "cp866", "cp1253"]
_RUN = re.compile(r"[^\0-\x7f]+")
_CLASS = re.compile(rb"(?<![\x81-\x9f])\[[^\[\]\n]*\]")
_SAMPLE_RUNS = 500
_MOSTLY = 0.75


def guess_encoding(data: bytes) -> str:
    """An encoding that reads the data and writes it back unchanged, with `surrogateescape`."""
    if _is_damaged_utf8(data):
        return "utf-8"
    candidates = [name for name, leads in _EVERYDAY_LEADS.items() if _reads_as_words(data, name, leads)]
    if not candidates:
        runs = _RUN.findall(data.decode("latin-1"))[:_SAMPLE_RUNS]
        has_foreign_words = len(runs) > 1 and sum(map(len, runs)) >= 3 * len(runs)
        candidates = [
            name for name in (_ONE_BYTE if has_foreign_words else _ONE_BYTE[:1]) if _survives(data, name)
        ]
    if len(candidates) > 1:
        from charset_normalizer import from_bytes

        sample = b" ".join(
            run.encode(candidates[0]) for run in _RUN.findall(data.decode(candidates[0]))[:_SAMPLE_RUNS]
        )
        best = from_bytes(sample, cp_isolation=candidates).best()
        if best is not None and best.coherence > 0 and best.encoding in candidates:
            return best.encoding
    return candidates[0] if candidates else "latin-1"


def _is_damaged_utf8(data: bytes) -> bool:
    wide = "".join(_RUN.findall(data.decode("utf-8", "replace")))
    return wide.count("\ufffd") < len(wide) * (1 - _MOSTLY)


def _survives(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False


def _reads_as_words(data: bytes, encoding: str, leads: range) -> bool:
    if not _survives(data, encoding):
        return False
    # In a class, accented letters stand side by side as they do in no Western word.
    runs = _RUN.findall(_CLASS.sub(b" ", data).decode(encoding, "ignore"))[:_SAMPLE_RUNS]
    codes = [character.encode(encoding) for run in runs for character in run[:50]]
    everyday = sum(len(code) == 2 and code[0] in leads for code in codes)
    in_words = sum(min(len(run), 50) for run in runs if len(run) > 1)
    return bool(codes) and everyday >= _MOSTLY * len(codes) and 2 * in_words >= len(codes)
