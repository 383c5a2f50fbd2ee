cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

# The classes of a character in running text. `WordFinder` in tokens.py assigns them.
cpdef enum:
    # A sign joins two letters if both have the class that lies JOINS_SHIFT bits below its own.
    IN_WORD = 1 << 0
    ALPHABETIC = 1 << 1
    HEBREW = 1 << 2
    MONGOLIAN = 1 << 3
    JOINS_SHIFT = 4
    EXTENDS = 1 << 8
    GERESH = 1 << 9
    CODE_DIGIT = 1 << 10
    DIVIDES = 1 << 11
    # A stem is shown without these at its end, and without any SOFT_HYPHEN.
    INVISIBLE_AT_END = 1 << 12
    SOFT_HYPHEN = 1 << 22
    # These are as in Python's str methods.
    ISALPHA = 1 << 13
    ISALNUM = 1 << 14
    # And these as in regular expressions: \p{L}, \p{M}, \p{Latin}, \p{P}, \d, \w and \s.
    LETTER = 1 << 15
    MARK = 1 << 16
    LATIN = 1 << 17
    PUNCTUATION = 1 << 18
    DIGIT = 1 << 19
    WORD = 1 << 20
    SPACE = 1 << 21

# What a unit is to a model: these flags, with its number in the alphabet from ID_SHIFT up.
# `Speller` in decoding/speller.py assigns them.
cpdef enum:
    SEPARATOR = 1 << 0
    STRANGE_SIGN = 1 << 1
    STRANGE = 1 << 2
    NUMERAL = 1 << 3
    COMBINING = 1 << 4
    CUT_AFTER = 1 << 5
    OWN_SCRIPT = 1 << 6
    OTHER_SCRIPT = 1 << 7
    NEEDS_PYTHON = 1 << 8
    # Of a single character: it is a unit, or may share one with the character before, or after.
    ALONE = 1 << 9
    CLINGS = 1 << 10
    HOLDS = 1 << 11
    # It is an optional mark, and changes nothing in the unit before it.
    SKIPPED = 1 << 12
    ID_SHIFT = 13

cdef enum:
    # Two planes hold every script but the rarer Han characters.
    TABLED = 0x20000
    # Set in each value of a table, so that 0 can mean "not asked yet".
    ASKED = 1 << 30


@cython.final
cdef class CharacterTable:
    cdef uint32_t* values
    cdef object describe

    cdef uint32_t ask(self, uint32_t point) except 0 nogil


cdef inline uint32_t look_up(CharacterTable table, uint32_t point) except 0 nogil:
    if point < TABLED and table.values[point]:
        return table.values[point]
    return table.ask(point)


# A token is an array of these. One of no class lies before it, and one of class SPACE after it.
cdef struct Character:
    uint32_t point
    uint32_t classes
    uint32_t offset

cdef struct Span:
    Character* start
    Character* end

cdef int decode(
    CharacterTable classes, const uint8_t* text, size_t size, vector[Character]* room, Span* whole
) except -1 nogil
cdef bint next_word(Span* word, Character* end) noexcept nogil
cdef bint next_entry(Span* entry, Character* end) noexcept nogil
cdef bint is_kept_whole(Span word) noexcept nogil


cdef inline uint32_t any_of(Span span) noexcept nogil:
    """The classes that some character has."""
    cdef uint32_t classes = 0
    while span.start < span.end:
        classes |= span.start.classes
        span.start += 1
    return classes


cdef inline Character* past(Character* at, uint32_t classes) noexcept nogil:
    while at.classes & classes:
        at += 1
    return at
