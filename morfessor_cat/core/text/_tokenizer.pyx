# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Finds the words of a token, and its URLs, addresses, tags, codes and numbers.

Each `..._end` function matches one pattern at a character, and returns where the match ends, or
NULL. tests/slow_tokenizer.py has the same patterns as regular expressions.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.stdlib cimport calloc, free
from libcpp.vector cimport vector


@cython.final
cdef class CharacterTable:
    """Remembers `describe(character)`, a number under 2 ** 30. Threads may share it."""

    def __cinit__(self, describe):
        self.describe, self.values = describe, <uint32_t*>calloc(TABLED, sizeof(uint32_t))
        if self.values == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.values)

    cdef uint32_t ask(self, uint32_t point) except 0 nogil:
        cdef uint32_t value
        with gil:
            value = self.describe(chr(point)) | ASKED
        if point < TABLED:
            self.values[point] = value
        return value


def word_spans(CharacterTable classes not None, str token not None, bint entries=False):
    """The start and end of each word; or of each entry, which only white space ends."""
    cdef vector[Character] room
    cdef Span whole = read_str(classes, token, &room)
    cdef Span found = Span(whole.start, whole.start)
    spans = []
    while next_entry(&found, whole.end) if entries else next_word(&found, whole.end):
        spans.append((found.start.offset, found.end.offset))
    return spans


def kept_whole(CharacterTable classes not None, str word not None):
    cdef vector[Character] room
    return is_kept_whole(read_str(classes, word, &room))


cdef Span read_str(CharacterTable classes, str text, vector[Character]* room) except *:
    cdef Py_UCS4 point
    room.push_back(Character(0, 0, 0))
    for point in text:
        room.push_back(Character(point, look_up(classes, point), room.size() - 1))
    room.push_back(Character(0, SPACE, len(text)))
    return Span(room.data() + 1, &room.back())


cdef int decode(
    CharacterTable classes, const uint8_t* text, size_t size, vector[Character]* room, Span* whole
) except -1 nogil:
    """A byte that is no UTF-8 becomes a surrogate, as under Python's surrogateescape."""
    cdef size_t i, width, offset = 0
    cdef uint32_t point
    if room.size() < size + 2:
        room.resize(size + 2)
    cdef Character* at = room.data() + 1
    while offset < size:
        point, width = text[offset], 1
        if point >= 0x80:
            width = (point >= 0xC2) * (2 if point < 0xE0 else 3 if point < 0xF0 else 4)
            point, i = point & (0x7F >> width), 1
            while i < width and offset + i < size and text[offset + i] & 0xC0 == 0x80:
                point, i = point << 6 | text[offset + i] & 0x3F, i + 1
            if i != width or text[offset] > 0xF4 or 0xD800 <= point < 0xE000 or not (
                (0x80 if width == 2 else 0x800 if width == 3 else 0x10000) <= point < 0x110000
            ):
                point, width = 0xDC00 + text[offset], 1
        at[0] = Character(point, look_up(classes, point), offset)
        at += 1
        offset += width
    at[0] = Character(0, SPACE, size)
    whole.start, whole.end = room.data() + 1, at
    return 0


cdef bint next_word(Span* word, Character* end) noexcept nogil:
    """Move `word` on to the token's next word, if there is one."""
    cdef Character* at = word.end
    cdef Character* skipped
    if past(at, ISALPHA) == end and not (at - 1).classes:  # a token of letters, as most are
        word.start, word.end = at, end
        return at < end
    while at < end:
        skipped = protected_end(at, at)
        if skipped == NULL:
            skipped = code_end(at)
        if skipped != NULL:
            at = skipped
        elif at.classes & IN_WORD:
            word.start, word.end = at, word_end(at)
            if any_of(word[0]) & ISALPHA:
                return True
            at = word.end
        else:
            at += 1
    return False


cdef bint next_entry(Span* entry, Character* end) noexcept nogil:
    """Move `entry` on to the next stretch between white space, if there is one."""
    cdef Character* at = past(entry.end, DIVIDES)
    cdef Character* letter = at
    entry.start = at
    while at < end and (not at.classes & DIVIDES or joined_by(letter, at)):
        if not at.classes & MARK:
            letter = at
        at += 1
    entry.end = at
    return at > entry.start


cdef bint is_kept_whole(Span word) noexcept nogil:
    """Whether a whole token is a number, a URL, an address or a tag, between any punctuation."""
    cdef Character* at = word.start
    cdef Character* last = word.end
    cdef Character* number
    while (last - 1).classes & PUNCTUATION:
        last -= 1
    while True:
        number = number_end(at)
        if (number != NULL and number >= last) or protected_end(at, last) != NULL:
            return True
        if not at.classes & PUNCTUATION:
            return False
        at += 1


cdef inline uint32_t joined_by(Character* letter, Character* sign) noexcept nogil:
    """The classes by which a sign joins the last letter before it to the one after it."""
    cdef uint32_t joins = sign.classes >> JOINS_SHIFT & ((1 << JOINS_SHIFT) - 1)
    return joins & letter.classes & sign[1].classes if joins else 0


cdef Character* word_end(Character* start) noexcept nogil:
    cdef Character* at = start
    cdef Character* letter = start
    cdef uint32_t joined
    while True:
        if at.classes & IN_WORD:
            letter = at
        elif not at.classes & EXTENDS:
            joined = joined_by(letter, at)
            # A colon joins letters, but not in `see:www.a.org`.
            if not joined or (not joined & IN_WORD and protected_end(at + 1, at) != NULL):
                break
        at += 1
    # A Hebrew word may end in an apostrophe, unless that closes a quotation.
    return at + (at.classes & ~(start - 1).classes & GERESH != 0 and letter.classes & HEBREW != 0)


cdef Character* code_end(Character* at) noexcept nogil:
    """Latin letters with digits: mp3, 1990s."""
    if (at - 1).classes & (LETTER | MARK):
        return NULL
    at = past(at, LATIN | MARK)
    return past(at, LATIN | MARK | DIGIT) if at.classes & CODE_DIGIT else NULL


cdef Character* number_end(Character* at) noexcept nogil:
    at += <Py_UCS4>at.point in "-+−$€£"
    if not at.classes & DIGIT:
        return NULL
    at = past(at, DIGIT)
    while <Py_UCS4>at.point in "-.,:/'’" and at[1].classes & DIGIT:
        at = past(at + 1, DIGIT)
    return at + (at.point == c"%")


cdef Character* protected_end(Character* at, Character* least) noexcept nogil:
    """The first of a URL, an e-mail address, a domain and markup that reaches `least`."""
    cdef Character* sign = run_end(at, WORD, "", 64)
    cdef Character* end = markup_end(at)
    # The other three go on past their first sign, which few tokens do.
    if <Py_UCS4>sign.point in ":.@+-%" and not sign[1].classes & SPACE:
        end = url_end(at)
        if end == NULL or end < least:
            end = address_end(at)
        if end == NULL or end < least:
            end = domain_end(at)
    return end if end != NULL and end >= least else NULL


cdef inline Character* run_end(
    Character* at, uint32_t classes, const char* ranges, int most
) noexcept nogil:
    """Past up to `most` characters of the classes, or of ASCII `ranges` given as pairs: "azAZ"."""
    cdef const char* pair
    while most:
        if not at.classes & classes:
            pair = ranges
            while pair[0] and not <uint32_t>pair[0] <= at.point <= <uint32_t>pair[1]:
                pair += 2
            if not pair[0]:
                break
        at += 1
        most -= 1
    return at


cdef inline Character* text_end(Character* at, const char* text, bint any_case) noexcept nogil:
    while text[0]:
        if at.point + 32 * (any_case and c"A" <= at.point <= c"Z") != <uint32_t>text[0]:
            return NULL
        at += 1
        text += 1
    return at


cdef inline Character* next_space(Character* at) noexcept nogil:
    while not at.classes & SPACE:
        at += 1
    return at


cdef Character* url_end(Character* at) noexcept nogil:
    if (at - 1).classes & (LETTER | DIGIT) or run_end(at, 0, "azAZ", 1) == at:
        return NULL
    cdef Character* scheme = run_end(at, DIGIT, "azAZ++", 16)
    cdef Character* rest = text_end(scheme, "://", False) if scheme - at > 1 else NULL
    if rest == NULL:
        rest = text_end(at, "www.", True)
    if rest == NULL:
        rest = text_end(at, "mailto:", True)
    return next_space(rest) if rest != NULL and not rest.classes & SPACE else NULL


cdef Character* address_end(Character* start) noexcept nogil:
    cdef Character* at = run_end(start - 1, WORD, "..++%%--", 1)
    cdef Character* label
    cdef int labels = 0
    if at == start:  # the address would have begun earlier
        return NULL
    at = run_end(start, WORD, "..++%%--", 64)
    while at > start and at.point == (c"." if labels else c"@"):
        label = run_end(at + 1, WORD, "--", 63)
        if label == at + 1:
            break
        at = label
        labels += 1
    return at if labels > 1 else NULL


cdef Character* domain_end(Character* at) noexcept nogil:
    cdef const char** endings = ["com", "org", "net", "edu", "gov"]
    cdef Character* end
    cdef int i
    if run_end(at - 1, WORD, "..--", 1) == at:
        return NULL
    for _ in range(5):
        end = run_end(at, DIGIT, "az--", 63)
        if end == at or end.point != c".":
            break
        at = end + 1
        for i in range(5):
            end = text_end(at, endings[i], False)
            if end != NULL and not end.classes & WORD:
                return next_space(end)
    return NULL


cdef Character* markup_end(Character* at) noexcept nogil:
    """<tag>, [noise] and &amp;"""
    cdef Character* end
    if at.point == c"[":
        end = run_end(at + 1, LETTER, "__--", 40)
        return end + 1 if end - at > 1 and end.point == c"]" else NULL
    if at.point == c"&":
        end = run_end(at + 1, 0, "azAZ", 8)
        return end + 1 if end - at > 2 and end.point == c";" else NULL
    if at.point != c"<":
        return NULL
    at += 1 + (at[1].point == c"/")
    end = run_end(at, LETTER, "__!!", 1)
    while 0 < end - at <= 80 and not (end.classes & SPACE or <Py_UCS4>end.point in "<>"):
        end += 1
    return end + 1 if end > at and end.point == c">" else NULL
