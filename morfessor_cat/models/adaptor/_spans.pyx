# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Numbers the substrings that a cache could ever be asked for twice."""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport check_ids, check_interrupt, check_offsets

# A span that is grown a unit at a time: its next unit, its word's end, and where its id goes.
cdef struct Growing:
    int64_t next
    int64_t end
    int64_t slot

# A run of spans that spell the same string so far.
cdef struct Group:
    int64_t first
    int64_t last

# The spans of a group that go on with one unit.
cdef struct Branch:
    int64_t size
    int64_t place
    int32_t id


def number_spans(const int32_t[::1] units, const int64_t[::1] offsets):
    """An id for each span of each string, by start and then by length; and how many ids there are.

    A substring that occurs once gets -1. Id 0 is kept for the empty string. This is a radix sort
    of the strings' suffixes, which leaves a suffix as soon as it stands alone.
    """
    check_offsets(offsets, units.shape[0])
    lengths = np.diff(offsets)
    cdef int32_t[::1] ids = np.full(np.sum(lengths * (lengths + 1) // 2), -1, np.int32)
    cdef vector[Growing] spans, unsorted
    cdef vector[Group] groups
    cdef vector[Branch] branches
    cdef vector[int32_t] met
    cdef Growing span
    cdef Group group
    cdef Branch* branch
    cdef int64_t word, at
    cdef int32_t unit, count = 1
    branches.resize(np.max(units, initial=0) + 1)
    check_ids(units, branches.size())
    with nogil:
        span.slot = 0
        spans.reserve(units.shape[0])
        for word in range(offsets.shape[0] - 1):
            span.end = offsets[word + 1]
            for at in range(offsets[word], span.end):
                span.next = at
                spans.push_back(span)
                span.slot += span.end - at
        group.first, group.last = 0, spans.size()
        groups.push_back(group)
        while not groups.empty():
            group = groups.back()
            groups.pop_back()
            unsorted.assign(spans.begin() + group.first, spans.begin() + group.last)
            for span in unsorted:
                if span.next < span.end:
                    if not branches[units[span.next]].size:
                        met.push_back(units[span.next])
                    branches[units[span.next]].size += 1
            for unit in met:
                branch = &branches[unit]
                branch.id = -1
                if branch.size > 1:
                    check_interrupt(count)
                    branch.id, branch.place = count, group.first
                    count += 1
                    group.last = group.first + branch.size
                    groups.push_back(group)
                    group.first = group.last
                branch.size = 0
            met.clear()
            for span in unsorted:
                if span.next < span.end and branches[units[span.next]].id >= 0:
                    branch = &branches[units[span.next]]
                    ids[span.slot] = branch.id
                    span.next += 1
                    span.slot += 1
                    spans[branch.place] = span
                    branch.place += 1
    return np.asarray(ids), count
