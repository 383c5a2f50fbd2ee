# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""From a word of plain letters to its morphs in one call."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset

from morfessor_cat.core.decoding._cutter cimport LONGEST, CutterKernel
from morfessor_cat.core.decoding._viterbi cimport FREE
from morfessor_cat.core.native._kernel cimport add_string, check_offsets, find_string, hash_units


cdef enum:
    NOT_ASKED = -2
    CHARACTERS = 0x10000


@cython.final
cdef class WordSplitter:
    """`plain_unit(character)` gives a character's unit, or -1 if it needs more care than that.

    The `exceptions` are words that need more care, though each of their letters is plain.
    """

    def __init__(self, CutterKernel cutter not None, plain_unit, exceptions):
        cdef const int64_t[::1] offsets = exceptions.offsets
        cdef const int32_t* units
        cdef int64_t word, length
        self.cutter, self.plain_unit, self.exception_units = cutter, plain_unit, exceptions.units
        self.unit_of.assign(<size_t>CHARACTERS, NOT_ASKED)
        memset(self.anywhere, FREE, LONGEST)
        check_offsets(offsets, self.exception_units.shape[0])
        for word in range(offsets.shape[0] - 1):
            units, length = &self.exception_units[offsets[word]], offsets[word + 1] - offsets[word]
            add_string(&self.exceptions, units, length, hash_units(units, length))

    def segment(self, word):
        """The morphs of a word. None if it needs more care than this."""
        cdef int32_t units[LONGEST]
        cdef uint8_t starts[LONGEST]
        if type(word) is not str:
            return None
        cdef str text = word
        cdef Py_ssize_t i, start = 0, count = 0, length = len(text)
        cdef Py_UCS4 character
        cdef int32_t last_unit = self.cutter.known.alphabet_size - 1
        if not 0 < length <= LONGEST:
            return None
        i = 0
        for character in text:
            if <int>character >= CHARACTERS:
                return None
            if self.unit_of[character] == NOT_ASKED:
                self.unit_of[character] = min(self.plain_unit(character), last_unit)
            units[i] = self.unit_of[character]
            if units[i] < 0:
                return None
            i += 1
        if self.is_exception(units, length):
            return None
        # The GIL stays held: a word takes less time than handing it over, and guards the trellis.
        self.cutter.analyse(units, length, self.anywhere, &self.cutter.trellis, starts, NULL)
        for i in range(1, length):
            units[count] = i  # now the ends of the morphs
            count += starts[i] != 0
        units[count] = length
        cdef list morphs = [None] * (count + 1)
        for i in range(count + 1):
            morphs[i] = PyUnicode_Substring(word, start, units[i])
            start = units[i]
        return morphs

    cdef inline bint is_exception(self, const int32_t* units, int length) noexcept nogil:
        return not self.exceptions.keys.empty() and (
            find_string(&self.exceptions, units, length, hash_units(units, length)) >= 0
        )
