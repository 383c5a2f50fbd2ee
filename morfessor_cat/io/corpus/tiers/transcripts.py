"""Speech, a line at a time: CHAT, subtitles, and ELAN's tab-delimited export."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from html import unescape

from ...files.reader import whole_lines_of
from ..tables.cells import Dialect, is_blank
from .annotations import Annotation, Tier

_CUE_TIMES = r"[ \t]*\d+:[\d:.,]+[ \t]*-->[ \t]*\d+:\d"
SUBTITLES = rf"(?:.*\n){{0,9}}?(?:WEBVTT\b|\[Script Info\]|Dialogue: *[\w=]+,\d+:|{_CUE_TIMES})"
CHAT = r"\A(?:@.*\s+){0,9}?@Begin\b|\n\*\w+:\t.*\s+[%*]\w+:\t|\A\*\w+:\t"

_CHAT_CODES = r"""(?x) \[[^][]*\] | \x15[^\x15]*\x15 | ↫[^↫]*↫  # remarks, times, stutters
    | (?<![^\s<]) (?: [&+0] | (?:xxx|yyy|www)\b ) \S*  # fillers, omitted and unclear words
    | [@$]\S*  # a word's kind or part of speech
    | [():^ˈˌ⌈⌉⌊⌋↑↓≠]"""
_STYLES = r"\{[^{}]*\\p[1-9][^{}]*\}[^{]*|\{[^{}]*\}|<rt\b[^<]*|<[^<>]*>"
_SOUNDS = r"\[[^][]*\]"
_TIME = r"\d[\d:.,]{0,20}(?:[eE][-+]?\d+)?"
_SPEECH, _REMARKS = Tier("speech"), Tier("headers and comments")


def chat_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    """TalkBank's format. A tier is a speaker's `*CHI`, a dependent `%mor`, or a header."""
    tier, held = _REMARKS, ""
    for number, line in enumerate(whole_lines_of(chunks, name), 1):
        if label := re.match(r"([*%][^\s:]+):|@", line):
            tier, held, line = Tier(label[1]) if label[1] else _REMARKS, "", line[label.end() :]
        if tier.name.startswith("*"):  # A remark in brackets may go on in the next line.
            line, bracket, _ = re.sub(_CHAT_CODES, "", held + line).partition("[")
            line, held = re.sub("[<>+_]", " ", line), bracket
        yield Annotation(tier, line, number)


def subtitle_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    """SubRip, WebVTT, and SubStation Alpha (SSA and ASS)."""
    is_webvtt, in_cue, fields = False, False, 10
    for number, line in enumerate(whole_lines_of(chunks, name), 1):
        is_webvtt |= line.startswith("WEBVTT")
        if re.match(_CUE_TIMES, line) or (is_webvtt and not line):
            in_cue = bool(line)
            continue
        if re.match(r"Format:.*,\s*Text\s*$", line):
            fields = line.count(",") + 1
        is_event = line.startswith("Dialogue:") and not in_cue
        if is_event:
            line = re.sub(r"\\[Nnh]", " ", line.split(",", fields - 1)[-1])
        if in_cue or is_event:
            line = unescape(re.sub(_STYLES, "", line))
            if sounds := re.findall(_SOUNDS, line):
                yield Annotation(Tier("sounds"), " ".join(sounds), number)
            yield Annotation(_SPEECH, re.sub(_SOUNDS, " ", line), number)
        else:
            yield Annotation(_REMARKS, line, number)


def exported_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    for number, line in enumerate(whole_lines_of(chunks, name), 1):
        tier, times, text = _exported(line) or (_REMARKS, [], line)
        yield Annotation(tier, text, number, span=(times[0], times[1]) if times else None)


def is_elan_export(sample: Sequence[str]) -> bool:
    """Other tables have two numbers in a row too, but not as the times of a few tiers."""
    lines = [line for line in sample[:100] if not (is_blank(line) or line.lstrip('"')[0] == "#")]
    rows = [row for row in map(_exported, lines) if row]
    tiers = {tier.name for tier, _, _ in rows}
    is_sure = any(re.fullmatch(r"[\w-]+@[\w -]+", tier) for tier in tiers) or all(
        len(times) > 2 and abs(times[1] - times[0] - times[2]) < 0.002 for _, times, _ in rows
    )
    are_times = any(time % 1 for _, times, _ in rows for time in times)
    is_likely = is_sure or (are_times and 2 * len(tiers) <= len(rows))
    return len(rows) > 0.7 * len(lines) and is_likely and all(a <= b for _, (a, b, *_), _ in rows)


def _exported(line: str) -> tuple[Tier, list[float], str] | None:
    """A tier, perhaps its participant, the times in one or more notations, and the text."""
    if not (found := re.search(rf'([\t,;])"?{_TIME}"?\1"?{_TIME}"?\1', line[:500])):
        return None
    tier, *cells = Dialect(found[1]).cells(line)
    speaker = cells.pop(0) if cells and not re.fullmatch(_TIME, cells[0]) else ""
    timed = {at: cell for at, cell in enumerate(cells) if re.fullmatch(_TIME, cell)}
    if not (timed and re.search(r"[^\W\d]", tier)):
        return None
    notation = re.sub(r"\d", "", cells[min(timed)])
    alike = [cell for cell in timed.values() if re.sub(r"\d", "", cell) == notation]
    parts = [re.findall(r"\d+(?:\.\d+)?", time.replace(",", "."))[::-1] for time in alike]
    times = [sum(float(part) * 60**at for at, part in enumerate(time)) for time in parts]
    text = "".join(cells[max(timed) + 1 :][:1])  # The file's name may follow it.
    return (Tier(tier, speaker=speaker), times, text) if len(times) > 1 else None
