# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""What the kernels of all cutters share: the known words, the lexicon's best path, and calls."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from morfessor_cat.core.decoding._viterbi cimport CUT, Trellis
from morfessor_cat.core.native._kernel cimport (
    NON, STM, check_ids, check_interrupt, check_offsets, hash_base, hash_units, prefetch
)

cdef enum:
    # The places of so many words are fetched before they are filled.
    AHEAD = 16


@cython.final
cdef class KnownWords:
    """The training words that are looked up.

    `levels` says how common each is, from 1. `starts` is None until training has cut them.
    """

    def __init__(self, words, const uint8_t[::1] levels, starts, int alphabet_size):
        cdef uint64_t hashes[AHEAD]
        cdef int64_t word, at, count = len(words)
        self.units, self.offsets, self.levels = words.units, words.offsets, levels
        self.starts, self.has_starts, self.alphabet_size = starts, starts is not None, alphabet_size
        if (
            check_offsets(self.offsets, self.units.shape[0]) > LONGEST
            or levels.shape[0] != count
            or self.units.shape[0] >> 31
            or (self.has_starts and self.starts.shape[0] != self.units.shape[0])
        ):
            raise ValueError("the known words, their levels and their cuts do not fit each other")
        self.table.assign(<size_t>1 << (2 * count).bit_length(), Listed(0, -1, -1))
        with nogil:
            for word in range(count + AHEAD):
                if word >= AHEAD:
                    self.enter(word - AHEAD, hashes[word % AHEAD])
                if word < count:
                    at = self.offsets[word]
                    hashes[word % AHEAD] = hash_units(&self.units[at], self.offsets[word + 1] - at)
                    prefetch(self.home_of(hashes[word % AHEAD]))

    cdef void enter(self, int32_t word, uint64_t hashed) noexcept nogil:
        cdef int32_t at = self.offsets[word], length = self.offsets[word + 1] - at
        cdef Listed* place = self.place_of(&self.units[at], length, hashed)
        if not place.code:
            place[0] = Listed(code_of(hashed, length), word, at)

    cdef void expect(self, uint64_t hashed) noexcept nogil:
        """Fetch the units and cuts of the word in this hash's home, once that has been fetched."""
        cdef int32_t position = self.home_of(hashed).position
        if position >= 0 and self.has_starts:
            prefetch(&self.units[position])
            prefetch(&self.starts[position])

    cdef Listed* place_of(self, const int32_t* units, int length, uint64_t hashed) noexcept nogil:
        """That of a word with this hash. One that is not known gets an empty place."""
        cdef uint32_t code = code_of(hashed, length)
        cdef Listed* place = self.home_of(hashed)
        while place.code:
            if place.code == code:
                if self.has_starts:
                    prefetch(&self.starts[place.position])
                if memcmp(&self.units[place.position], units, length * sizeof(int32_t)) == 0:
                    break
            place = self.table.data() if place == &self.table.back() else place + 1
        return place


cdef inline uint32_t code_of(uint64_t hashed, int length) noexcept nogil:
    return <uint32_t>((hashed * hash_base()) >> 40) << 8 | length


@cython.final
cdef class BestPath:
    """Cuts a word by Viterbi over a lexicon, and opens the hierarchy of the morphs found."""

    def __init__(self, lexicon, int alphabet_size):
        self.viterbi, self.has_categories = lexicon.cutting.viterbi, lexicon.unigram is None
        self.morph_offsets = lexicon.hierarchy.morphs.offsets
        self.opened, self.opens_as = lexicon.opened, lexicon.hierarchy.opens_as.astype(np.int8)
        check_offsets(self.morph_offsets, self.opened.shape[0])
        if (
            self.viterbi.longest != LONGEST
            or self.viterbi.unit_costs.shape[0] != alphabet_size
            or not self.viterbi.emissions.shape[0] == self.opens_as.shape[0] == len(lexicon)
        ):
            raise ValueError("the lexicon and the known words do not fit each other")

    cdef int decode(
        self, const int32_t* units, int length, const uint8_t* allowed, Trellis* trellis,
        uint8_t* starts,
    ) except -1 nogil:
        """The best path, at the finest resolution without non-morphemes."""
        cdef int32_t entries[LONGEST]
        cdef int32_t entry
        cdef int tag, size, at = 0, before = STM
        self.viterbi.fill(units, length, allowed, trellis)
        self.viterbi.trace_back(trellis, length, starts, entries)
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


cdef int read_units(list word, bytes allowed, int32_t limit, int32_t* units) except -1:
    cdef int i
    if not 0 < len(word) == len(allowed) <= LONGEST:
        raise ValueError("the word is empty or too long, or `allowed` does not fit it")
    for i in range(len(word)):
        units[i] = word[i]
        if not 0 <= units[i] < limit:
            raise ValueError(f"unit {units[i]} is outside the alphabet")
    return len(word)


cdef class CutterKernel:
    """Cuts by the lexicon's best path. The kernels of the other cutters override `cut`.

    Without a lexicon, a kernel that needs one can cut the known words only.
    """

    def __init__(self, KnownWords known not None, lexicon):
        self.known, self.looks_up_cuts = known, known.has_starts
        self.path = None if lexicon is None else BestPath(lexicon, known.alphabet_size)

    def starts(
        self, const int32_t[::1] units, const int64_t[::1] offsets, const uint8_t[::1] allowed
    ):
        """The `starts` of packed words. Cuts that the lexicon did not make are UNTAGGED."""
        cdef uint8_t[::1] starts = np.empty(units.shape[0], np.uint8)
        cdef int64_t word, at
        cdef Trellis trellis
        check_ids(units, self.known.alphabet_size)
        if check_offsets(offsets, allowed.shape[0]) > LONGEST or len(units) != len(allowed):
            raise ValueError("a word is too long, or `allowed` does not fit the words")
        with nogil:
            for word in range(offsets.shape[0] - 1):
                check_interrupt(word + 1)
                at = offsets[word]
                self.analyse(
                    &units[at], offsets[word + 1] - at, &allowed[at], &trellis, &starts[at], NULL
                )
        return np.asarray(starts)

    def starts_of(self, list word, bytes allowed):
        """`starts` for one word, without the cost of arrays."""
        cdef int32_t units[LONGEST]
        cdef uint8_t starts[LONGEST]
        cdef int at, length = read_units(word, allowed, self.known.alphabet_size, units)
        self.analyse(units, length, allowed, &self.trellis, starts, NULL)
        for at in range(1, length):
            if allowed[at] == CUT and not starts[at]:
                starts[at] = UNTAGGED
        return (<char*>starts)[:length]

    def shares_of(self, list word, bytes allowed):
        """The probability that a morph begins at each unit."""
        cdef int32_t units[LONGEST]
        cdef uint8_t starts[LONGEST]
        cdef int length = read_units(word, allowed, self.known.alphabet_size, units)
        cdef double[::1] shares = np.empty(length)
        self.analyse(units, length, allowed, &self.trellis, starts, &shares[0])
        return np.asarray(shares)

    def is_known(self, list word, bytes allowed):
        cdef int32_t units[LONGEST]
        cdef int length = read_units(word, allowed, self.known.alphabet_size, units)
        return self.known.find(units, length).number >= 0

    cdef int analyse(
        self, const int32_t* units, int length, const uint8_t* allowed, Trellis* trellis,
        uint8_t* starts, double* shares,
    ) except -1 nogil:
        """Write a word's `starts`, and its shares unless they are NULL."""
        cdef int32_t known = self.known.find(units, length).position
        if known >= 0 and shares == NULL and self.looks_up_cuts:
            memcpy(starts, &self.known.starts[known], length)
            return 0
        return self.cut(units, length, allowed, known, trellis, starts, shares)

    cdef int cut(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        Trellis* trellis, uint8_t* starts, double* shares,
    ) except -1 nogil:
        """`analyse` the long way. `known` is the word's position among the known units, or -1."""
        cdef int at
        if self.path is None:
            raise ValueError("this word needs a lexicon")
        self.path.decode(units, length, allowed, trellis, starts)
        for at in range(0 if shares == NULL else length):
            shares[at] = starts[at] != 0
        return 0
