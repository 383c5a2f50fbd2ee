# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Chooses among a word's whole segmentations, by the scores of its candidate morphs."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, expf, fabsf, logf, rintf, sqrtf
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport (
    LONGEST, RAREST, UNTAGGED, CutterKernel, KnownWords
)
from morfessor_cat.core.decoding._viterbi cimport CUT, FREE, NO_CUT, Trellis
from morfessor_cat.core.native._kernel cimport (
    check_ids, check_interrupt, check_offsets, hash_base, hash_code, prefetch
)

cdef enum:
    # In `places`, 1 marks a candidate's start, and 2 that of a morph on the best path.
    CHOSEN = 2
    # Scores and weights are stored as bytes, in so many steps to one nat.
    SCORE_STEPS = 8
    WEIGHT_STEPS = 32
    # Each feature has two weights: one to pick the candidate gaps, and one more to score paths.
    PICKING = 0
    SCORING = 1
    # So many morphs' weights are fetched together.
    SPANS_AT_ONCE = 64

STEPS_IN_A_NAT = SCORE_STEPS
# A gap of an unseen word is a candidate above the first log odds, and surely cut above the second.
cdef float LEAST_ODDS = -3.5, SURE_ODDS = 4.5
cdef float LEARNING_RATE = 0.12

include "_morphs_features.pxi"
include "_morphs_paths.pxi"
include "_morphs_stems.pxi"


cdef int64_t count_spans(const uint8_t* places, int64_t length) except -1 nogil:
    cdef int64_t at, count = 0
    for at in range(length):
        count += places[at] != 0
    count = count * (count + 1) // 2
    if length > LONGEST or count > MOST_SPANS or not places[0]:
        raise ValueError("a word is too long, has too many candidate morphs, or has no first one")
    return count


def weigh(
    const uint8_t[::1] places, const int64_t[::1] offsets, const float[::1] scores,
    double threshold=0,
):
    """For packed words: each morph's probability, and each unit's `starts` and cut probability."""
    cdef float[::1] marginals = np.empty(scores.shape[0], np.float32)
    cdef uint8_t[::1] starts = np.empty(places.shape[0], np.uint8)
    cdef double[::1] shares = np.empty(places.shape[0])
    cdef Span spans[MOST_SPANS]
    cdef int64_t word, at, length, i, count, done = 0
    check_offsets(offsets, places.shape[0])
    with nogil:
        for word in range(offsets.shape[0] - 1):
            check_interrupt(word + 1)
            at, length = offsets[word], offsets[word + 1] - offsets[word]
            count = count_spans(&places[at], length)
            if done + count > scores.shape[0]:
                raise ValueError("there are fewer scores than candidate morphs")
            for i in range(list_spans(&places[at], length, spans)):
                spans[i].score = scores[done + i]
            choose_cuts(spans, count, length, threshold, &marginals[done], &starts[at], &shares[at])
            done += count
    if done != scores.shape[0]:
        raise ValueError("there are more scores than candidate morphs")
    return np.asarray(marginals), np.asarray(starts), np.asarray(shares)


cdef inline void descend(float* state, int8_t* weight, float gradient) noexcept nogil:
    """A step of AdaGrad. `state` holds the exact weight, and the sum of its squared gradients."""
    state[1] += gradient * gradient
    state[0] -= LEARNING_RATE * gradient / sqrtf(state[1])
    cdef float steps = min(max(state[0] * <float>WEIGHT_STEPS, -127), 127)
    weight[0] = <int>(steps + <float>128.5) - 128


@cython.final
cdef class MorphKernel(CutterKernel):
    """Looks up the candidate morphs of known words, and scores others'. See `MorphCutter`."""

    def __init__(self, KnownWords known not None, cutter):
        cdef Draft word
        cdef int64_t number, words = known.levels.shape[0]
        CutterKernel.__init__(self, known, None)
        self.places, self.scores = cutter.lattice.places, cutter.lattice.scores
        self.weights, self.mask = cutter.weights, len(cutter.weights) - 1
        self.threshold, self.shortest_stem = cutter.threshold or 0, cutter.shortest_stem
        if (
            self.places.shape[0] != known.units.shape[0]
            or self.weights.shape[1] != 2
            or self.weights.shape[0].bit_count() != 1
        ):
            raise ValueError("the known words, their morphs and the weights do not fit each other")
        self.powers[0] = 1
        for number in range(LONGEST):
            self.powers[number + 1] = self.powers[number] * hash_base()
        self.score_offsets.push_back(0)
        with nogil:
            index_usages(self)
            for number in range(words):
                self.read_known(number, &word)
                self.score_offsets.push_back(
                    self.score_offsets.back() + count_spans(word.own_places, word.length)
                )
        if self.score_offsets.back() != self.scores.shape[0]:
            raise ValueError("the scores do not fit the candidate morphs")

    def settle(self, const int32_t[::1] order, const int32_t[::1] stems):
        """The lattice once each of these words in turn is held to the first `stems[word]` words.

        For training only: no other thread may be using the kernel.
        """
        check_ids(order, min(self.known.levels.shape[0], stems.shape[0]))
        cdef uint8_t[::1] places = np.array(self.places)
        cdef int8_t[::1] scores = np.array(self.scores)
        cdef Span spans[MOST_SPANS]
        cdef uint8_t starts[LONGEST]
        cdef int64_t step, at, first
        cdef int32_t word
        cdef int i, length, count
        self.places, self.scores = places, scores
        with nogil:
            for step in range(order.shape[0]):
                check_interrupt(step)
                word = order[step]
                at, first = self.known.offsets[word], self.score_offsets[word]
                length = self.known.offsets[word + 1] - at
                count = self.spans_of(&self.known.units[at], length, NULL, at, 0, spans)
                hold_to_stems(self, &self.known.units[at], length, NULL, stems[word], spans, count)
                for i in range(count):
                    spans[i].score = min(max(rintf(spans[i].score * SCORE_STEPS), -127), 127)
                    scores[first + i] = <int8_t>spans[i].score
                find_best_path(spans, count, length, starts)
                for i in range(length):
                    places[at + i] = CHOSEN if starts[i] else places[at + i] > 0
        return np.asarray(places), np.asarray(scores)

    def fit(self, const int32_t[::1] order):
        """Weights that foretell the best paths, from the known words in this order.

        For training only: no other thread may be using the kernel.
        """
        check_ids(order, self.known.levels.shape[0])
        cdef int8_t[:, ::1] weights = np.zeros((self.mask + 1, 2), np.int8)
        cdef float[:, :, ::1] states = np.tile(np.float32([0, 0.1]), (self.mask + 1, 2, 1))
        cdef vector[uint32_t] features = vector[uint32_t](MOST_SPANS * MORPH_FEATURES)
        cdef Span spans[MOST_SPANS]
        cdef float marginals[MOST_SPANS]
        cdef float errors[LONGEST][2]
        cdef uint8_t anywhere[LONGEST]
        cdef Draft word
        cdef int64_t step
        cdef int at, i, use, count
        cdef uint32_t slot
        cdef float error
        memset(anywhere, FREE, LONGEST)
        self.weights = weights
        with nogil:
            for step in range(order.shape[0]):
                check_interrupt(step)
                self.read_known(order[step], &word)
                count = self.guess(&word, anywhere, 0, spans, features.data())
                find_marginals(spans, count, word.length, marginals)
                for at in range(1, word.length):
                    error = 1 / (1 + expf(-word.odds[at])) - (word.own_places[at] == CHOSEN)
                    errors[at][<int>PICKING], errors[at][<int>SCORING] = error, 0
                for i in range(count):
                    error = marginals[i] - is_own_morph(&word, spans[i].start, spans[i].end)
                    if spans[i].start:
                        errors[spans[i].start][<int>SCORING] += error
                    for at in range(MORPH_FEATURES if fabsf(error) > 0.01 else 0):
                        slot, use = features[i * MORPH_FEATURES + at], SCORING
                        descend(&states[slot, use, 0], &weights[slot, use], error)
                for at in range(1, word.length):
                    for use in range(2):
                        for i in range(GAP_FEATURES if fabsf(errors[at][use]) > 0.01 else 0):
                            slot = word.gap_features[at][i]
                            descend(&states[slot, use, 0], &weights[slot, use], errors[at][use])
        return np.asarray(weights)

    def scored_morphs(self, const int32_t[::1] units, const uint8_t[::1] allowed):
        """The start, end and score of each candidate morph of one word, sorted by their starts."""
        cdef Span spans[MOST_SPANS]
        cdef int i, length = units.shape[0]
        if not 0 < units.shape[0] == allowed.shape[0] <= LONGEST:
            raise ValueError("the word is empty or too long, or `allowed` does not fit it")
        cdef int32_t known = self.known.find(&units[0], length).position
        return [
            (spans[i].start, spans[i].end, spans[i].score)
            for i in range(self.spans_of(&units[0], length, &allowed[0], known, WIDER, spans))
        ]

    cdef int cut(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        Trellis* trellis, uint8_t* starts, double* shares,
    ) except -1 nogil:
        """Write a word's untagged `starts`, and its cut probabilities unless they are NULL."""
        cdef Span spans[MOST_SPANS]
        cdef float marginals[MOST_SPANS]
        cdef double unasked[LONGEST]
        cdef int at, count = self.spans_of(units, length, allowed, known, 0, spans)
        if shares == NULL and not self.threshold:
            find_best_path(spans, count, length, starts)
        else:
            if shares == NULL:
                shares = unasked
            choose_cuts(spans, count, length, self.threshold, marginals, starts, shares)
        for at in range(1, length):
            if allowed[at] != FREE:
                starts[at] = UNTAGGED if allowed[at] == CUT else 0
                if shares != NULL:
                    shares[at] = allowed[at] == CUT
        return 0

    cdef int spans_of(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known, float wider,
        Span* spans,
    ) noexcept nogil:
        """`known` is where the word lies among the known units, or -1."""
        cdef Draft word
        cdef int i, count
        if known < 0:
            read_word(units, length, &word)
            count = self.guess(&word, allowed, wider, spans, NULL)
            if count > 1:
                hold_to_stems(
                    self, units, length, word.word_sides, self.known.levels.shape[0], spans, count
                )
            return count
        cdef int64_t first = self.score_offsets[self.known.find(units, length).number]
        count = list_spans(&self.places[known], length, spans)
        for i in range(count):
            spans[i].score = self.scores[first + i] / <float>SCORE_STEPS
        return count

    cdef int guess(
        self, Draft* word, const uint8_t* allowed, float wider, Span* spans, uint32_t* features
    ) noexcept nogil:
        """Pick and score the candidate morphs of a word. `features`, if given, receives theirs."""
        cdef const int8_t* weights = &self.weights[0, 0]
        cdef uint32_t unasked[SPANS_AT_ONCE * MORPH_FEATURES]
        cdef uint32_t* own
        cdef uint8_t places[LONGEST + 1]
        cdef bint is_sure[LONGEST + 1]
        cdef int cut_scores[LONGEST]
        cdef int at, i, j, some, picking, scoring, first = 0, found = 1, count = 0
        find_gap_features(self, word)
        places[0] = cut_scores[0] = 0
        for at in range(1, word.length):
            picking = scoring = 0
            for i in range(GAP_FEATURES):
                picking += weights[2 * word.gap_features[at][i] + <int>PICKING]
                scoring += weights[2 * word.gap_features[at][i] + <int>SCORING]
            word.odds[at], cut_scores[at] = picking / <float>WEIGHT_STEPS, picking + scoring
            places[found] = at
            is_sure[found] = allowed[at] == CUT or word.odds[at] > SURE_ODDS + wider
            if word.own_places != NULL:  # the right path must be among the candidates
                is_sure[found] &= word.own_places[at] == CHOSEN
                found += word.odds[at] > LEAST_ODDS or word.own_places[at] == CHOSEN
            elif allowed[at] != NO_CUT:
                found += word.odds[at] > LEAST_ODDS - wider or allowed[at] == CUT
        places[found] = word.length
        if found == 1 and features == NULL:  # with no rival, the whole word needs no score
            spans[0] = Span(0, word.length, 0)
            return 1
        for i in range(found):
            for j in range(i + 1, min(found, i + <int>REACH) + 1):
                spans[count].start, spans[count].end = places[i], places[j]
                prefetch(home_of(self, stretch(self, word, places[i], places[j])))
                count += 1
                if j < found and is_sure[j]:
                    break
        while first < count:
            some = min(count - first, <int>SPANS_AT_ONCE)
            own = &unasked[0] if features == NULL else features + first * MORPH_FEATURES
            for i in range(some):
                find_morph_features(self, word, spans[first + i], own + i * MORPH_FEATURES)
                expect_weights(self, own + i * MORPH_FEATURES, MORPH_FEATURES)
            for i in range(some):
                scoring = cut_scores[spans[first + i].start]
                for j in range(MORPH_FEATURES):
                    scoring += weights[2 * own[i * MORPH_FEATURES + j] + <int>SCORING]
                spans[first + i].score = scoring / <float>WEIGHT_STEPS
            first += some
        return count

    cdef void read_known(self, int64_t number, Draft* word) noexcept nogil:
        cdef int64_t at = self.known.offsets[number]
        read_word(&self.known.units[at], self.known.offsets[number + 1] - at, word)
        word.level, word.own_places = self.known.levels[number], &self.places[at]
