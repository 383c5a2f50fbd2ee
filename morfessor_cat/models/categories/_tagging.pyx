# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False, cpow=True
"""Usage and tagging of a segmented corpus: morph ids, cut into words by `offsets`."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from morfessor_cat.models.categories._usage cimport Sigmoids, category_probabilities, perplexity
from morfessor_cat.core.native._kernel cimport (
    BOUNDARY, CATEGORIES, check_ids, check_interrupt, check_offsets
)


def perplexities(const int32_t[::1] ids, const int64_t[::1] offsets, const uint8_t[::1] counted):
    """Each morph's left and right perplexity, over word boundaries and `counted` morphs."""
    check_offsets(offsets, ids.shape[0])
    check_ids(ids, counted.shape[0])
    cdef int64_t word, i, other, morph, morphs = counted.shape[0]
    cdef double[:, ::1] result = np.ones((morphs, 2))
    cdef int64_t[::1] firsts = np.append(0, np.cumsum(np.bincount(ids, minlength=morphs)))
    cdef vector[int32_t] neighbours = vector[int32_t](ids.shape[0])
    cdef vector[int64_t] found
    cdef int32_t neighbour
    cdef int side
    with nogil:
        for side in range(2):
            found.assign(morphs, 0)
            for word in range(offsets.shape[0] - 1):
                check_interrupt(word)
                for i in range(offsets[word], offsets[word + 1]):
                    other = i + 2 * side - 1
                    neighbour = ids[other] if offsets[word] <= other < offsets[word + 1] else -1
                    if neighbour < 0 or counted[neighbour]:
                        neighbours[firsts[ids[i]] + found[ids[i]]] = neighbour
                        found[ids[i]] += 1
            for morph in range(morphs):
                result[morph, side] = perplexity(neighbours.data() + firsts[morph], found[morph])
    return np.asarray(result)


def categories_given_usage(const double[:, ::1] sides, const int64_t[::1] lengths, Sigmoids shape):
    """P(category | morph), from the morphs' perplexities and lengths."""
    if sides.shape[0] != lengths.shape[0] or sides.shape[1] != 2:
        raise ValueError("each morph needs two perplexities and a length")
    cdef double[:, ::1] result = np.empty((lengths.shape[0], CATEGORIES))
    cdef int64_t i
    with nogil:
        for i in range(lengths.shape[0]):
            category_probabilities(&shape, sides[i, 0], sides[i, 1], lengths[i], &result[i, 0])
    return np.asarray(result)


def best_tags(
    const int32_t[::1] ids,
    const int64_t[::1] offsets,
    const double[:, ::1] emissions,
    const double[:, ::1] transitions,
):
    """The cheapest tags for each word (equation 7), given costs."""
    cdef int64_t word, i, first, count, longest = check_offsets(offsets, ids.shape[0])
    check_ids(ids, emissions.shape[0])
    if emissions.shape[1] != CATEGORIES or np.shape(transitions) != (5, 5):
        raise ValueError("the costs must cover four categories, and transitions the boundary")
    cdef uint8_t[::1] tags = np.empty(ids.shape[0], np.uint8)
    cdef uint8_t[:, ::1] previous = np.zeros((longest, CATEGORIES), np.uint8)
    cdef double cost[CATEGORIES]
    cdef double entering[CATEGORIES]
    cdef double least
    cdef int tag, before, last
    with nogil:
        for word in range(offsets.shape[0] - 1):
            check_interrupt(word)
            first, count = offsets[word], offsets[word + 1] - offsets[word]
            for tag in range(CATEGORIES):
                cost[tag] = transitions[<int>BOUNDARY, tag] + emissions[ids[first], tag]
            for i in range(1, count):
                for tag in range(CATEGORIES):
                    entering[tag] = INFINITY
                    for before in range(CATEGORIES):
                        if cost[before] + transitions[before, tag] < entering[tag]:
                            entering[tag] = cost[before] + transitions[before, tag]
                            previous[i, tag] = before
                for tag in range(CATEGORIES):
                    cost[tag] = entering[tag] + emissions[ids[first + i], tag]
            least, last = INFINITY, 1
            for tag in range(CATEGORIES):
                if cost[tag] + transitions[tag, <int>BOUNDARY] < least:
                    least, last = cost[tag] + transitions[tag, <int>BOUNDARY], tag
            for i in range(count - 1, -1, -1):
                tags[first + i] = last
                last = previous[i, last]
    return np.asarray(tags)
