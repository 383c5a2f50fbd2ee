# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""From a word to its morphs in one call: look it up or decode it, and open the hierarchy."""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset

from morfessor_cat.decoding._gaps cimport LONGEST, RAREST, UNTAGGED, GapKernel
from morfessor_cat.decoding._morphs cimport MorphKernel
from morfessor_cat.decoding._viterbi cimport CUT, FREE, NO_CUT, Lattice
from morfessor_cat.native._kernel cimport (
    NON, STM, add_string, check_ids, check_interrupt, check_offsets, find_string, hash_units
)


cdef enum:
    NOT_ASKED = -2
    CHARACTERS = 0x10000


cdef inline void keep_tags(uint8_t* starts, const uint8_t* tagged, int length) noexcept nogil:
    """Take over the categories of a segmentation, if it has the same cuts."""
    cdef int at
    for at in range(length):
        if (starts[at] == 0) != (tagged[at] == 0):
            return
    memcpy(starts, tagged, length)


cdef int read_units(list word, bytes allowed, int32_t limit, int32_t* units) except -1:
    cdef int i
    if not 0 < len(word) == len(allowed) <= LONGEST:
        raise ValueError("the word is empty or too long, or `allowed` does not fit it")
    for i in range(len(word)):
        units[i] = word[i]
        if not 0 <= units[i] < limit:
            raise ValueError(f"unit {units[i]} is outside the alphabet")
    return len(word)


@cython.final
cdef class WordSplitter:
    """`plain_unit(character)` gives a character's unit, or -1 if it needs more care than that."""

    def __init__(self, lexicon, scorer not None, known_starts, plain_unit):
        self.morphs = scorer if isinstance(scorer, MorphKernel) else None
        cdef GapKernel gaps = scorer if self.morphs is None else self.morphs.known
        self.viterbi, self.gaps, self.plain_unit = lexicon.cutting.viterbi, gaps, plain_unit
        self.alphabet_size = self.viterbi.unit_costs.shape[0]
        self.morph_offsets, self.known_starts = lexicon.hierarchy.morphs.offsets, known_starts
        self.opened, self.opens_as = lexicon.opened, lexicon.hierarchy.opens_as.astype(np.int8)
        self.has_categories = lexicon.unigram is None
        if gaps.tagger is not None and not gaps.is_refined:
            self.tagging = lexicon.tagging.viterbi
        check_offsets(self.morph_offsets, self.opened.shape[0])
        if (
            self.viterbi.longest != LONGEST
            or gaps.alphabet_size != self.alphabet_size
            or self.known_starts.shape[0] != gaps.known_units.shape[0]
            or not self.viterbi.emissions.shape[0] == self.opens_as.shape[0] == len(lexicon)
        ):
            raise ValueError("the lexicon and the gap scorer do not fit each other")
        self.unit_of.assign(<size_t>CHARACTERS, NOT_ASKED)
        memset(self.anywhere, FREE, LONGEST)

    def make_exceptions(self, words):
        """Leave these words to `careful_way`. Once only, and before any other use."""
        cdef const int64_t[::1] offsets = words.offsets
        cdef const int32_t* units
        cdef int64_t word, length
        if not self.exceptions.keys.empty():
            raise ValueError("the exceptions are made already")
        self.exception_units = words.units
        check_offsets(offsets, self.exception_units.shape[0])
        for word in range(offsets.shape[0] - 1):
            units, length = &self.exception_units[offsets[word]], offsets[word + 1] - offsets[word]
            add_string(&self.exceptions, units, length, hash_units(units, length))

    def segment(self, word):
        """The morphs of a word. One that is not all plain characters goes to `careful_way`."""
        cdef int32_t units[LONGEST]
        cdef uint8_t starts[LONGEST]
        if type(word) is not str:
            return self.careful_way(word)
        cdef str text = word
        cdef Py_ssize_t i, start = 0, count = 0, length = len(text)
        cdef Py_UCS4 character
        if not 0 < length <= LONGEST:
            return self.careful_way(word)
        i = 0
        for character in text:
            if <int>character >= CHARACTERS:
                return self.careful_way(word)
            if self.unit_of[character] == NOT_ASKED:
                self.unit_of[character] = min(self.plain_unit(character), self.alphabet_size - 1)
            units[i] = self.unit_of[character]
            if units[i] < 0:
                return self.careful_way(word)
            i += 1
        if self.is_exception(units, length):
            return self.careful_way(word)
        # The GIL stays held: a word takes less time than handing it over, and guards the lattice.
        self.analyse(units, length, self.anywhere, &self.lattice, starts, NULL)
        for i in range(1, length):
            units[count] = i  # now the ends of the morphs
            count += starts[i] != 0
        units[count] = length
        cdef list morphs = [None] * (count + 1)
        for i in range(count + 1):
            morphs[i] = PyUnicode_Substring(word, start, units[i])
            start = units[i]
        return morphs

    def starts(
        self, const int32_t[::1] units, const int64_t[::1] offsets, const uint8_t[::1] allowed
    ):
        """The `starts` of packed words. Cuts that the lexicon did not make are UNTAGGED."""
        cdef uint8_t[::1] starts = np.empty(units.shape[0], np.uint8)
        cdef int64_t word, at
        cdef Lattice lattice
        check_ids(units, self.alphabet_size)
        if check_offsets(offsets, allowed.shape[0]) > LONGEST or len(units) != len(allowed):
            raise ValueError("a word is too long, or `allowed` does not fit the words")
        with nogil:
            for word in range(offsets.shape[0] - 1):
                check_interrupt(word + 1)
                at = offsets[word]
                self.analyse(
                    &units[at], offsets[word + 1] - at, &allowed[at], &lattice, &starts[at], NULL
                )
        return np.asarray(starts)

    def starts_of(self, list word, bytes allowed):
        """`starts` for one word, without the cost of arrays."""
        cdef int32_t units[LONGEST]
        cdef uint8_t starts[LONGEST]
        cdef int at, length = read_units(word, allowed, self.alphabet_size, units)
        self.analyse(units, length, allowed, &self.lattice, starts, NULL)
        for at in range(1, length):
            if allowed[at] == CUT and not starts[at]:
                starts[at] = UNTAGGED
        return (<char*>starts)[:length]

    def shares_of(self, list word, bytes allowed):
        """The probability that a morph begins at each unit."""
        cdef int32_t units[LONGEST]
        cdef uint8_t starts[LONGEST]
        cdef int length = read_units(word, allowed, self.alphabet_size, units)
        cdef double[::1] shares = np.empty(length)
        self.analyse(units, length, allowed, &self.lattice, starts, &shares[0])
        return np.asarray(shares)

    def is_known(self, list word, bytes allowed):
        cdef int32_t units[LONGEST]
        return self.gaps.known_at(units, read_units(word, allowed, self.alphabet_size, units)) >= 0

    cdef int analyse(
        self, const int32_t* units, int length, const uint8_t* allowed, Lattice* lattice,
        uint8_t* starts, double* shares,
    ) except -1 nogil:
        """Write a word's `starts`, and its shares unless they are NULL."""
        cdef double unasked[LONGEST]
        cdef uint8_t before[LONGEST]
        cdef int32_t known = self.gaps.known_at(units, length)
        # Training ends with the tagger's cuts, except where the lexicon must stay as it saw it.
        cdef bint are_final = known >= 0 and self.tagging is None
        if shares == NULL and are_final:
            memcpy(starts, &self.known_starts[known], length)
            return 0
        if self.morphs is not None:
            return self.morphs.analyse(units, length, allowed, known, starts, shares)
        if shares == NULL:
            shares = unasked
        self.unsupervised(units, length, allowed, lattice, starts, shares, known)
        if self.gaps.tagger is not None:
            memcpy(before, starts, length)
            self.gaps.correct(units, length, allowed, known, starts, shares)
            keep_tags(starts, before, length)
        return 0

    cdef int unsupervised(
        self, const int32_t* units, int length, const uint8_t* allowed, Lattice* lattice,
        uint8_t* starts, double* shares, int32_t known,
    ) except -1 nogil:
        """The `starts` and the shares before any tagger."""
        cdef int at
        if known >= 0:
            self.gaps.look_up(known, length, shares)
            self.gaps.choose(shares, length, allowed, self.gaps.threshold, starts)
            if not self.gaps.is_refined:
                memcpy(starts, &self.known_starts[known], length)
            return 0
        self.decode(units, length, allowed, lattice, starts)
        if self.gaps.weights.shape[0]:
            self.gaps.guess(units, length, RAREST, starts, shares)
            self.gaps.choose(shares, length, allowed, self.gaps.threshold, starts)
        else:
            for at in range(length):
                shares[at] = starts[at] != 0
        if self.tagging is not None and starts[0] == UNTAGGED:
            self.tag(units, length, lattice, starts)
        return 0

    cdef int decode(
        self, const int32_t* units, int length, const uint8_t* allowed, Lattice* lattice,
        uint8_t* starts,
    ) except -1 nogil:
        """The best path, at the finest resolution without non-morphemes."""
        cdef int32_t entries[LONGEST]
        cdef int32_t entry
        cdef int tag, size, at = 0, before = STM
        self.viterbi.fill(units, length, allowed, lattice)
        self.viterbi.trace_back(lattice, length, starts, entries)
        while at < length:
            size = 1
            if starts[at]:
                tag, entry = starts[at] - 1, entries[at]
                if tag == NON:
                    starts[at] = 0 if before == NON else 1 + STM
                elif entry >= 0 and self.opens_as[entry] == tag:
                    size = min(
                        self.morph_offsets[entry + 1] - self.morph_offsets[entry], length - at
                    )
                    memcpy(&starts[at], &self.opened[self.morph_offsets[entry]], size)
                before = tag
            at += size
        for at in range(0 if self.has_categories else length):
            starts[at] = UNTAGGED if starts[at] else 0
        return 0

    cdef int tag(
        self, const int32_t* units, int length, Lattice* lattice, uint8_t* starts
    ) except -1 nogil:
        cdef uint8_t given[LONGEST]
        cdef int32_t entries[LONGEST]
        cdef int at
        for at in range(length):
            given[at] = CUT if starts[at] else NO_CUT
        self.tagging.fill(units, length, given, lattice)
        self.tagging.trace_back(lattice, length, starts, entries)
        for at in range(length):
            starts[at] = 1 + STM if starts[at] == 1 + NON else starts[at]
        return 0

    cdef inline bint is_exception(self, const int32_t* units, int length) noexcept nogil:
        return not self.exceptions.keys.empty() and (
            find_string(&self.exceptions, units, length, hash_units(units, length)) >= 0
        )
