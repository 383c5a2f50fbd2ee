# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The loops over every two tails of a head. `offsets` divides `tails` into heads."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint16_t

from morfessor_cat.core.native._kernel cimport check_ids, check_interrupt, check_offsets

cdef float CLOSE = 0.08


def count_shared(
    const int32_t[::1] tails, const int64_t[::1] offsets, const int32_t[::1] initials, int crowded
):
    """See `Paradigms.shared`. A count stops at 65,534."""
    cdef int64_t head, i, j, size = initials.shape[0]
    cdef uint16_t[:, ::1] shared = np.zeros((size, size), np.uint16)
    cdef uint16_t* row
    check_ids(tails, size)
    if tails.shape[0]:
        check_offsets(offsets, tails.shape[0])
    with nogil:
        for head in range(offsets.shape[0] - 1 if tails.shape[0] else 0):
            check_interrupt(head)
            if offsets[head + 1] - offsets[head] > crowded:
                continue
            for i in range(offsets[head], offsets[head + 1]):
                row = &shared[tails[i], 0]
                for j in range(offsets[head], offsets[head + 1]):
                    if initials[tails[i]] != initials[tails[j]] and row[tails[j]] < 0xFFFF:
                        row[tails[j]] += 1
        for i in range(size):
            for j in range(size):
                shared[i, j] -= shared[i, j] > 0
    return np.asarray(shared)


def summarise(
    const int32_t[::1] tails, const int64_t[::1] offsets, const uint16_t[:, ::1] shared,
    const float[::1] scales, const float[::1] values,
):
    """A row for each split, with the fields of `Siblings`."""
    cdef int64_t head, i, j
    cdef float[:, ::1] rows = np.zeros((tails.shape[0], 6), np.float32)
    cdef float* row
    cdef float both, affinity
    check_ids(tails, scales.shape[0])
    if not shared.shape[0] == shared.shape[1] == scales.shape[0] or len(values) != len(tails):
        raise ValueError("the tails, their pairs and their values do not fit each other")
    if tails.shape[0]:
        check_offsets(offsets, tails.shape[0])
    with nogil:
        for head in range(offsets.shape[0] - 1 if tails.shape[0] else 0):
            check_interrupt(head)
            for i in range(offsets[head], offsets[head + 1]):
                row = &rows[i, 0]
                for j in range(offsets[head], offsets[head + 1]):
                    both = shared[tails[i], tails[j]]
                    if both:
                        affinity = both * scales[tails[i]] * scales[tails[j]]
                        row[0], row[1] = max(row[0], both), max(row[1], affinity)
                        row[2] += affinity
                        row[3] += affinity > CLOSE
                        row[4] += affinity * affinity
                        row[5] += affinity * values[j]
    return np.asarray(rows)
