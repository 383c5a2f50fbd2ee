# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""From a word of plain letters to its morphs in one call."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, CutterKernel
from morfessor_cat.core.decoding._viterbi cimport FREE
from morfessor_cat.core.native._kernel cimport add_string, find_string, hash_units


cdef enum:
    NOT_ASKED = -2
    CHARACTERS = 0x10000


@cython.final
cdef class WordSplitter:
    """Looks up the annotated words, and has the cutter cut the others.

    The speller's `exceptions` are words that need more care, though each of their letters is plain.
    """

    def __init__(self, CutterKernel cutter not None, speller, annotated):
        cdef int32_t units[LONGEST]
        cdef int64_t at, length
        cdef size_t number
        cdef list letters = [*speller.alphabet.units, ""]
        cdef str word
        self.cutter, self.plain_unit = cutter, speller.plain_unit
        self.unit_of.assign(<size_t>CHARACTERS, NOT_ASKED)
        memset(self.anywhere, FREE, LONGEST)
        exceptions = speller.exceptions
        cdef vector[int64_t] offsets = exceptions.offsets.tolist()
        self.units = exceptions.units.tolist()
        self.starts.assign(self.units.size(), EXCEPTION)
        for word, cuts in annotated.items():
            length, is_exact = self.read(word, units), True
            for at in range(length):
                is_exact = is_exact and letters[units[at]] == word[at]
            if length and is_exact:
                for at in range(length):
                    self.units.push_back(units[at])
            elif word:
                numbers, is_exact = speller.numbered(word)
                for at in numbers:
                    self.units.push_back(at)
            at, length = offsets.back(), self.units.size() - offsets.back()
            if length:
                offsets.push_back(at + length)
                self.starts.resize(at + length)
                self.starts[at] = ANNOTATED if is_exact else EXCEPTION
                for cut in cuts:
                    if 0 < cut < length:
                        self.starts[at + cut] = 1
        # Where an exception and an annotated word read alike, the exception wins.
        for kind in (EXCEPTION, ANNOTATED):
            for number in range(offsets.size() - 1):
                at, length = offsets[number], offsets[number + 1] - offsets[number]
                if self.starts[at] == kind and not self.given_starts(&self.units[at], length):
                    add_string(
                        &self.given, &self.units[at], length, hash_units(&self.units[at], length)
                    )

    def segment(self, word):
        """The morphs of a word. None if it needs more care than this."""
        cdef int32_t units[LONGEST]
        cdef uint8_t made[LONGEST]
        cdef Py_ssize_t i, start = 0, count = 0
        cdef int length = self.read(word, units) if type(word) is str else 0
        if not length:
            return None
        cdef const uint8_t* starts = self.given_starts(units, length)
        if starts == NULL:
            # The GIL stays held: a word takes less time than handing it over, and it guards
            # the trellis.
            self.cutter.analyse(units, length, self.anywhere, &self.cutter.trellis, made, NULL)
            starts = made
        elif starts[0] == EXCEPTION:
            return None
        for i in range(1, length):
            units[count] = i  # now the ends of the morphs
            count += starts[i] != 0
        units[count] = length
        cdef list morphs = [None] * (count + 1)
        for i in range(count + 1):
            morphs[i] = PyUnicode_Substring(word, start, units[i])
            start = units[i]
        return morphs

    cdef int read(self, str word, int32_t* units) except -1:
        """Write the units of a word of plain letters, and return how many there are. Or else 0."""
        cdef Py_UCS4 character
        cdef int32_t length = 0, last_unit = self.cutter.known.alphabet_size - 1
        if len(word) > LONGEST:
            return 0
        for character in word:
            if <int>character >= CHARACTERS:
                return 0
            if self.unit_of[character] == NOT_ASKED:
                self.unit_of[character] = min(self.plain_unit(character), last_unit)
            if self.unit_of[character] < 0:
                return 0
            units[length] = self.unit_of[character]
            length += 1
        return length

    cdef const uint8_t* given_starts(self, const int32_t* units, int length) noexcept nogil:
        """Those of an annotated word or an exception, or else NULL."""
        cdef int32_t word = find_string(&self.given, units, length, hash_units(units, length))
        return &self.starts[self.given.keys[word].units - self.units.data()] if word >= 0 else NULL
