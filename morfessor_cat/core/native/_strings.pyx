# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Numbers the distinct strings of a packed list, or distinct hashes."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport (
    StringSet, add_string, check_ids, check_interrupt, check_offsets, find_string, hash_code,
    hash_units, prefetch
)


def intern(const int32_t[::1] units, const int64_t[::1] offsets, int64_t entered):
    """Each string's id, in order of first appearance, and the first string with each id.

    Only the first so many are `entered`. A later one that is none of those gets -1.
    """
    check_offsets(offsets, units.shape[0])
    cdef int64_t i, count = offsets.shape[0] - 1
    cdef int32_t[::1] ids = np.empty(count, np.int32)
    cdef vector[int64_t] firsts
    cdef StringSet seen
    cdef int32_t length
    cdef uint64_t value
    with nogil:
        for i in range(count):
            check_interrupt(i)
            length = offsets[i + 1] - offsets[i]
            value = hash_units(&units[offsets[i]], length)
            ids[i] = find_string(&seen, &units[offsets[i]], length, value)
            if ids[i] < 0 and i < entered:
                ids[i] = add_string(&seen, &units[offsets[i]], length, value)
                firsts.push_back(i)
    return np.asarray(ids), np.array(firsts, np.int64)


def count_units(const int32_t[::1] units, int64_t size):
    """`np.bincount`, without its copy of the units in 64 bits."""
    cdef int64_t[::1] counts = np.zeros(size, np.int64)
    cdef int64_t i
    check_ids(units, size)
    for i in range(units.shape[0]):
        counts[units[i]] += 1
    return np.asarray(counts)


def places_of(const int32_t[::1] units, const uint8_t[::1] is_chosen):
    """`np.flatnonzero(is_chosen[units])`, likewise."""
    cdef vector[int64_t] places
    cdef int64_t i
    check_ids(units, is_chosen.shape[0])
    for i in range(units.shape[0]):
        if is_chosen[units[i]]:
            places.push_back(i)
    return np.array(<int64_t[:places.size()]>places.data() if places.size() else (), np.int64)


def numbers_of(const uint64_t[::1] keys):
    """Each key's number, in order of first appearance."""
    cdef int64_t i, count = keys.shape[0], distinct = 0
    if count >= 2 ** 31:
        raise ValueError("there are too many keys to number")
    cdef size_t at, mask = (<size_t>2 << int(count).bit_length()) - 1
    cdef int64_t[::1] numbers = np.empty(count, np.int64)
    cdef int32_t[::1] firsts = np.full(mask + 1, -1, np.int32)
    with nogil:
        for i in range(count):
            prefetch(&firsts[hash_code(keys[min(i + 16, count - 1)]) & mask])
            at = hash_code(keys[i]) & mask
            while firsts[at] >= 0 and keys[firsts[at]] != keys[i]:
                at = (at + 1) & mask
            if firsts[at] < 0:
                firsts[at], numbers[i] = i, distinct
                distinct += 1
            else:
                numbers[i] = numbers[firsts[at]]
    return np.asarray(numbers)
