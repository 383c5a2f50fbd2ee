# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The one gap scorer: how likely a cut is at each gap of a word, and which cuts to make."""

import numpy as np

cimport cython
from libc.math cimport ceil, exp, expf, fabs, log, sqrtf
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from morfessor_cat.decoding._viterbi cimport CUT, NO_CUT
from morfessor_cat.native._kernel cimport (
    STM, add_string, check_ids, check_interrupt, check_offsets, expect_string, find_string,
    hash_base, hash_halves, hash_units, prefetch
)

include "_gaps_choice.pxi"
include "_gaps_letters.pxi"
include "_gaps_table.pxi"
include "_gaps_tagger.pxi"

cdef enum:
    # A known word's shares are stored as bytes.
    CERTAIN = 240

UNANIMOUS = CERTAIN


@cython.final
cdef class GapKernel:
    """Looks up the shares of known words, and guesses those of others. See `GapScorer`.

    `levels` says how common each known word is, from 1. A threshold of 0 is none.
    """

    def __init__(
        self, known, const uint8_t[::1] levels, scorer, int alphabet_size, Tagger tagger
    ):
        cdef const int32_t* units
        cdef int64_t word, length
        self.known_units, self.known_offsets, self.known_levels = known.units, known.offsets, levels
        self.known_shares, self.weights, self.tagger = scorer.shares, scorer.weights, tagger
        self.lexicon_share, self.threshold = scorer.lexicon_share, scorer.threshold or 0
        self.reviewed_shares = scorer.corrections.shares if tagger else scorer.shares[:0]
        self.alphabet_size, self.is_refined = alphabet_size, scorer.is_refined
        if (
            check_offsets(self.known_offsets, self.known_units.shape[0]) > LONGEST
            or self.known_shares.shape[0] != self.known_units.shape[0]
            or self.reviewed_shares.shape[0] not in (0, self.known_units.shape[0])
            or levels.shape[0] != len(known)
            or self.weights.shape[0] & (self.weights.shape[0] - 1)
            or (tagger is not None and tagger.letters.size() != <size_t>alphabet_size)
        ):
            raise ValueError("the known words, their shares and the weights do not fit each other")
        with nogil:
            for word in range(levels.shape[0]):
                units = &self.known_units[self.known_offsets[word]]
                length = self.known_offsets[word + 1] - self.known_offsets[word]
                add_string(&self.known, units, length, hash_units(units, length))

    def fit(self, const int32_t[::1] order, int bits):
        """2 ** bits weights that foretell the shares, by AdaGrad over the known words in order."""
        check_ids(order, self.known_levels.shape[0])
        if not 0 < bits <= 24:
            raise ValueError("bits must be from 1 to 24")
        # Each weight lies beside the sum of its squared gradients.
        cdef float[:, ::1] table = np.tile(np.float32([0, 0.1]), (1 << bits, 1))
        cdef uint32_t features[LONGEST * MOST_FEATURES]
        cdef uint32_t* own
        cdef int64_t step, first
        cdef int at, i, length, count
        cdef float odds, error
        with nogil:
            for step in range(order.shape[0]):
                check_interrupt(step)
                first = self.known_offsets[order[step]]
                length = self.known_offsets[order[step] + 1] - first
                count = self.features(
                    &self.known_units[first], length, self.known_levels[order[step]],
                    (1 << bits) - 1, features,
                )
                for i in range(count * (length - 1)):
                    prefetch(&table[features[i], 0])
                for at in range(1, length):
                    own, odds = features + (at - 1) * count, 0
                    for i in range(count):
                        odds += table[own[i], 0]
                    error = 1 / (1 + expf(-odds)) - self.known_shares[first + at] / <float>CERTAIN
                    for i in range(count):
                        table[own[i], 1] += error * error
                        table[own[i], 0] -= <float>0.12 * error / sqrtf(table[own[i], 1])
        return np.rint(np.asarray(table[:, 0]) * <int>WEIGHT_STEPS).clip(-127, 127).astype(np.int8)

    def cut_known(self, const uint8_t[::1] allowed):
        """The known words' untagged `starts` and their shares, from their stored shares."""
        cdef uint8_t[::1] starts = np.empty(allowed.shape[0], np.uint8)
        cdef double[::1] shares = np.empty(allowed.shape[0])
        cdef int64_t word, at, length
        if allowed.shape[0] != self.known_units.shape[0]:
            raise ValueError("`allowed` does not fit the known words")
        with nogil:
            for word in range(self.known_levels.shape[0]):
                check_interrupt(word + 1)
                at = self.known_offsets[word]
                length = self.known_offsets[word + 1] - at
                self.look_up(at, length, &shares[at])
                self.choose(&shares[at], length, &allowed[at], self.threshold, &starts[at])
                if self.tagger is not None:
                    self.correct(
                        &self.known_units[at], length, &allowed[at], at, &starts[at], &shares[at]
                    )
        return np.asarray(starts), np.asarray(shares)

    cdef int32_t number_of(self, const int32_t* units, int length) noexcept nogil:
        """A word's index among the known words, or -1."""
        if self.known.keys.empty():
            return -1
        return find_string(&self.known, units, length, hash_units(units, length))

    cdef int32_t known_at(self, const int32_t* units, int length) noexcept nogil:
        """Where a word lies among the known units, or -1."""
        cdef int32_t word = self.number_of(units, length)
        return self.known.keys[word].units - &self.known_units[0] if word >= 0 else -1

    cdef void look_up(self, int32_t at, int length, double* shares) noexcept nogil:
        cdef int i
        for i in range(length):
            shares[i] = self.known_shares[at + i] / <double>CERTAIN

    cdef void find_sides(self, const int32_t* units, int length, uint8_t* levels) noexcept nogil:
        """For each gap, the level of the word before it and of that after it, or 0 for no word."""
        cdef uint64_t heads[LONGEST]
        cdef uint64_t tails[LONGEST]
        cdef int32_t at, word
        hash_halves(units, length, heads, tails)
        for at in range(1, length):
            expect_string(&self.known, heads[at])
            expect_string(&self.known, tails[at])
        for at in range(1, length):
            word = find_string(&self.known, units, at, heads[at])
            levels[2 * at] = self.known_levels[word] if word >= 0 else 0
            word = find_string(&self.known, units + at, length - at, tails[at])
            levels[2 * at + 1] = self.known_levels[word] if word >= 0 else 0

    cdef int features(
        self, const int32_t* units, int length, int level, uint32_t mask, uint32_t* features
    ) noexcept nogil:
        """Those of each gap in turn. Returns how many a gap has."""
        cdef uint8_t levels[2 * LONGEST]
        cdef int at, count = MOST_FEATURES if self.is_refined else LETTER_FEATURES
        cdef const uint8_t* found = NULL
        if self.is_refined:
            self.find_sides(units, length, levels)
            levels[0], found = level, levels
        for at in range(1, length):
            gap_features(units, length, at, found, mask, features)
            features += count
        return count

    cdef void guess(
        self, const int32_t* units, int length, int level, const uint8_t* path, double* shares
    ) noexcept nogil:
        """The shares of an unseen word. `path` is the lexicon's `starts`."""
        cdef uint32_t features[LONGEST * MOST_FEATURES]
        cdef int at, i, total
        cdef double share = self.lexicon_share
        cdef int count = self.features(units, length, level, self.weights.shape[0] - 1, features)
        for at in range(1, length):
            total = 0
            for i in range((at - 1) * count, at * count):
                total += self.weights[features[i]]
            shares[at] = (1 - share) / (1 + exp(-total / <double>WEIGHT_STEPS))
            shares[at] += share * (path[at] != 0)

    cdef void correct(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        uint8_t* starts, double* shares,
    ) noexcept nogil:
        """Replace the unsupervised `starts` and shares with what the annotations taught."""
        cdef int at
        if known >= 0 and self.reviewed_shares.shape[0]:
            for at in range(length):
                shares[at] = self.reviewed_shares[known + at] / <double>CERTAIN
        else:
            self.tagger.correct(units, length, starts, shares)
        self.choose(shares, length, allowed, self.tagger.threshold, starts)

    cdef void choose(
        self, double* shares, int length, const uint8_t* allowed, double threshold,
        uint8_t* starts,
    ) noexcept nogil:
        """Bring the shares in line with what is allowed, and cut by them."""
        cdef int at
        for at in range(1, length):
            if allowed[at] == NO_CUT or allowed[at] == CUT:
                shares[at] = allowed[at] == CUT
        threshold = threshold or best_threshold(shares, length)
        for at in range(1, length):
            starts[at] = UNTAGGED if shares[at] >= threshold else 0
        starts[0], shares[0] = UNTAGGED, 1
