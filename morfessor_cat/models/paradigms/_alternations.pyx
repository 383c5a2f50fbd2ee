# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The loop over the pairs of a head's splits."""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport check_ids, check_interrupt


def recurring_pairs(splits, int64_t affix_count, int hubs, int least):
    """Columns of (left split, right split, rule), for the rules with `least` pairs or more.

    `splits` has columns of (head, affix, letter before the head, letter after it), sorted by head.
    Two with the same head make a pair if one is among its first `hubs`, and both their letters
    differ. The left has the lower affix.
    """
    cdef const int32_t[::1] heads, affixes, befores, afters
    heads, affixes, befores, afters = splits
    cdef int32_t size = heads.shape[0], left, right, affix, other, rules = 0
    cdef int64_t at
    cdef vector[int32_t] head_start = vector[int32_t](size), next_alike = vector[int32_t](size)
    cdef vector[int32_t] first_with = vector[int32_t](affix_count, -1)
    cdef vector[int32_t] rule_of = vector[int32_t](affix_count, -1)
    cdef vector[int32_t] uses = vector[int32_t](affix_count)
    cdef vector[int32_t] lefts, rights, rows
    check_ids(affixes, affix_count)
    if not heads.shape[0] == size == affixes.shape[0] == befores.shape[0] == afters.shape[0]:
        raise ValueError("each split needs a head, an affix and two letters")
    with nogil:
        for left in range(size):
            head_start[left] = (
                head_start[left - 1] if left and heads[left] == heads[left - 1] else left
            )
            next_alike[left], first_with[affixes[left]] = first_with[affixes[left]], left
        # One affix at a time, so that its partners can be counted in a plain array.
        for affix in range(affix_count):
            check_interrupt(affix)
            lefts.clear()
            rights.clear()
            left = first_with[affix]
            while left >= 0:
                right = head_start[left]
                while (
                    right < size and heads[right] == heads[left]
                    and min(left, right) - head_start[left] < hubs
                ):
                    if (
                        (affixes[right] > affix or affixes[right] == affix and right > left)
                        and befores[left] != befores[right] and afters[left] != afters[right]
                    ):
                        lefts.push_back(left)
                        rights.push_back(right)
                        uses[affixes[right]] += 1
                    right += 1
                left = next_alike[left]
            for at in range(<int64_t>lefts.size()):
                other = affixes[rights[at]]
                if uses[other] >= least:
                    if rule_of[other] < 0:
                        rule_of[other] = rules
                        rules += 1
                    rows.push_back(lefts[at])
                    rows.push_back(rights[at])
                    rows.push_back(rule_of[other])
            for right in rights:
                uses[affixes[right]], rule_of[affixes[right]] = 0, -1
    cdef int32_t[::1] found = np.empty(rows.size(), np.int32)
    for at in range(<int64_t>rows.size()):
        found[at] = rows[at]
    return np.asarray(found).reshape(-1, 3).T
