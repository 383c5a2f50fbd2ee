# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The loop over every two splits of a head."""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from morfessor_cat.native._kernel cimport check_ids, check_interrupt


def recurring_pairs(
    const int32_t[::1] heads, const int32_t[::1] affixes, const int32_t[::1] befores,
    const int32_t[::1] afters, int64_t affix_count, int least,
):
    """Rows of (split, later split, rule), where the rule's affixes share `least` heads or more.

    The splits are sorted by head, then by affix. Two make a pair if their heads are equal and
    the letters both before and after the head differ.
    """
    cdef int64_t size = heads.shape[0], affix, at
    cdef int32_t first, second, other, rules = 0
    cdef vector[vector[int32_t]] splits_of = vector[vector[int32_t]](affix_count)
    cdef vector[int32_t] uses = vector[int32_t](affix_count)
    cdef vector[int32_t] rule_of = vector[int32_t](affix_count, -1)
    cdef vector[int32_t] firsts, seconds, rows
    check_ids(affixes, affix_count)
    if not size == affixes.shape[0] == befores.shape[0] == afters.shape[0]:
        raise ValueError("each split needs a head, an affix and two letters")
    with nogil:
        for first in range(size):
            splits_of[affixes[first]].push_back(first)
        # One affix at a time, so that its partners can be counted in a plain array.
        for affix in range(affix_count):
            check_interrupt(affix)
            firsts.clear()
            seconds.clear()
            for first in splits_of[affix]:
                second = first + 1
                while second < size and heads[second] == heads[first]:
                    if befores[first] != befores[second] and afters[first] != afters[second]:
                        firsts.push_back(first)
                        seconds.push_back(second)
                        uses[affixes[second]] += 1
                    second += 1
            for at in range(<int64_t>firsts.size()):
                other = affixes[seconds[at]]
                if uses[other] >= least:
                    if rule_of[other] < 0:
                        rule_of[other] = rules
                        rules += 1
                    rows.push_back(firsts[at])
                    rows.push_back(seconds[at])
                    rows.push_back(rule_of[other])
            for second in seconds:
                uses[affixes[second]], rule_of[affixes[second]] = 0, -1
    cdef int64_t[:, ::1] columns = np.empty((3, rows.size() // 3), np.int64)
    for at in range(<int64_t>rows.size()):
        columns[at % 3, at // 3] = rows[at]
    return np.asarray(columns)
