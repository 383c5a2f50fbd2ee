# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Checks UTF-8 and counts its lines, several times as fast as `bytes.decode` and `bytes.count`.

Each byte is judged by itself and those just before it, with no branch, in blocks of a fixed size.
Compilers turn such a loop into vector instructions.
"""

from codecs import utf_8_decode

from libc.stdint cimport uint8_t
from libc.string cimport memcpy, memset

cdef enum:
    BLOCK = 128
    BEHIND = 3


cdef inline const uint8_t* block_at(
    const uint8_t* text, Py_ssize_t size, Py_ssize_t at, uint8_t* spare
) noexcept nogil:
    """The text from `at` on, with zeros for what a block would read outside it."""
    cdef Py_ssize_t behind = min(at, <Py_ssize_t>BEHIND)
    if at and at + BLOCK <= size:
        return text + at
    memset(spare, 0, BEHIND + BLOCK)
    memcpy(spare + BEHIND - behind, text + at - behind, behind + min(size - at, <Py_ssize_t>BLOCK))
    return spare + BEHIND


cdef inline uint8_t is_fault(const uint8_t* text) noexcept nogil:
    """By Table 3-7 of the Unicode Standard, "Well-Formed UTF-8 Byte Sequences"."""
    cdef uint8_t byte = text[0], before = text[-1]
    cdef uint8_t must_continue = (before >= 0xC0) | (text[-2] >= 0xE0) | (text[-3] >= 0xF0)
    return (
        must_continue ^ ((byte & 0xC0) == 0x80)
        | ((byte & 0xFE) == 0xC0) | (byte > 0xF4)
        | (before == 0xE0) & (byte < 0xA0) | (before == 0xED) & (byte > 0x9F)
        | (before == 0xF0) & (byte < 0x90) | (before == 0xF4) & (byte > 0x8F)
    )


def whole_characters(bytes data not None):
    """The size of the data without an unfinished last character, or -1 if that is not UTF-8."""
    cdef const uint8_t* text = data
    cdef const uint8_t* block
    cdef uint8_t spare[BEHIND + BLOCK]
    cdef uint8_t faults = 0
    cdef Py_ssize_t i, at, size = len(data)
    for i in range(1, min(size, <Py_ssize_t>BEHIND) + 1):
        if text[size - i] >= (0xC0 if i == 1 else 0xE0 if i == 2 else 0xF0):
            size -= i
            break
    try:
        utf_8_decode(data[size:], "strict", False)
    except UnicodeError:  # nothing could finish it
        return -1
    with nogil:
        for at in range(size // BLOCK + 1):
            block = block_at(text, size, at * BLOCK, spare)
            for i in range(BLOCK):
                faults |= is_fault(block + i)
    return -1 if faults else size


def line_ends(bytes data not None):
    """How many of LF, CRLF and CR there are."""
    cdef const uint8_t* text = data
    cdef const uint8_t* block
    cdef uint8_t spare[BEHIND + BLOCK]
    cdef uint8_t ends
    cdef Py_ssize_t i, at, total = 0, size = len(data)
    with nogil:
        for at in range(size // BLOCK + 1):
            block, ends = block_at(text, size, at * BLOCK, spare), 0
            for i in range(BLOCK):
                ends += (block[i] == 13) | (block[i] == 10) & (block[i - 1] != 13)
            total += ends
    return total
