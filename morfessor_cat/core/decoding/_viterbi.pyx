# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Segments and tags a word jointly: Viterbi over a trie of the lexicon."""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport (
    BOUNDARY, CATEGORIES, STM, check_ids, check_interrupt, check_offsets
)

cdef enum:
    ROOT = 0
    EMPTY = -1


@cython.final
cdef class Viterbi:
    """An HMM whose states emit the lexicon's morphs, or else new strings.

    A new string costs the sum of its `unit_costs`, plus `new_costs[length, category]`. It is a
    stem, unless the cuts are given.
    """

    def __init__(
        self,
        const int32_t[::1] units,
        const int64_t[::1] offsets,
        const double[:, ::1] emissions,
        const double[:, ::1] transitions,
        const double[::1] unit_costs,
        const double[:, ::1] new_costs,
    ):
        cdef int i, j
        check_offsets(offsets, units.shape[0])
        if (
            np.shape(emissions) != (offsets.shape[0] - 1, CATEGORIES)
            or np.shape(transitions) != (5, 5)
            or new_costs.shape[1] != CATEGORIES
        ):
            raise ValueError("a table of costs has the wrong shape")
        self.emissions, self.unit_costs, self.new_costs = emissions, unit_costs, new_costs
        self.longest = new_costs.shape[0] - 1
        for i in range(5):
            for j in range(5):
                self.transitions[i][j] = transitions[i, j]
        check_ids(units, unit_costs.shape[0])
        with nogil:
            self.build_trie(units, offsets)

    def decode(
        self, const int32_t[::1] units, const int64_t[::1] offsets, const uint8_t[::1] allowed
    ):
        """The `starts` of the best paths, the entry at each (-1 if new), and each word's cost."""
        cdef int64_t word, at, length, longest = check_offsets(offsets, units.shape[0])
        check_ids(units, self.unit_costs.shape[0])
        if longest > self.longest or allowed.shape[0] != units.shape[0]:
            raise ValueError("a word is too long, or `allowed` does not fit the words")
        cdef uint8_t[::1] starts = np.empty(units.shape[0], np.uint8)
        cdef int32_t[::1] entries = np.full(units.shape[0], -1, np.int32)
        cdef double[::1] costs = np.empty(offsets.shape[0] - 1)
        cdef Trellis trellis
        with nogil:
            for word in range(offsets.shape[0] - 1):
                check_interrupt(word)
                at, length = offsets[word], offsets[word + 1] - offsets[word]
                self.fill(&units[at], length, &allowed[at], &trellis)
                costs[word] = self.trace_back(&trellis, length, &starts[at], &entries[at])
        return np.asarray(starts), np.asarray(entries), np.asarray(costs)

    def trellis(self, const int32_t[::1] units, const uint8_t[::1] allowed):
        """For each position of one word: the best costs up to it, and the entries ending at it."""
        cdef Trellis trellis
        cdef int end, match, length = units.shape[0]
        check_ids(units, self.unit_costs.shape[0])
        if not 0 < length == allowed.shape[0] <= self.longest:
            raise ValueError("the word is empty or too long, or `allowed` does not fit it")
        self.fill(&units[0], length, &allowed[0], &trellis)
        columns = []
        for end in range(length + 1):
            found, match = [], trellis.columns[end].last_match
            while match >= 0:
                found.append((trellis.matches[match].start, trellis.matches[match].entry))
                match = trellis.matches[match].next
            columns.append(dict(trellis.columns[end], matches=found))
        return columns

    cdef int build_trie(self, const int32_t[::1] units, const int64_t[::1] offsets) except -1 nogil:
        """Level by level, so that the short prefixes, which every word visits, lie together."""
        # The morphs that go on: each one's next unit above its number, and the node it has reached.
        cdef vector[int64_t] keys
        cdef vector[int32_t] reached, children
        cdef size_t i, first, last, kept
        cdef int64_t depth = 0
        cdef int32_t node, child, morph, room
        # Single children fill the gaps that larger families leave, and so have their own cursor.
        cdef size_t cursors[2]
        cursors[0] = cursors[1] = self.unit_costs.shape[0]
        self.nodes.assign(cursors[0], Node(EMPTY, 0, -1))
        reached.resize(offsets.shape[0] - 1)
        for morph in range(offsets.shape[0] - 1):
            keys.push_back(<int64_t>units[offsets[morph]] << 32 | morph)
        while not keys.empty():
            first, last, kept, depth = 0, 0, 0, depth + 1
            while first < keys.size():
                node = reached[first]
                while last < keys.size() and reached[last] == node:
                    last += 1
                if last - first > 1:
                    sort(keys.begin() + first, keys.begin() + last)
                children.clear()
                for i in range(first, last):
                    if i == first or keys[i] >> 32 != children.back():
                        children.push_back(keys[i] >> 32)
                room = self.find_room(&children, &cursors[children.size() > 1])
                self.nodes[node].children = room
                for i in range(first, last):
                    child, morph = room + (keys[i] >> 32), <int32_t>keys[i]
                    self.nodes[child].parent = node
                    if offsets[morph] + depth == offsets[morph + 1]:
                        self.nodes[child].entry = morph
                    else:
                        keys[kept] = <int64_t>units[offsets[morph] + depth] << 32 | morph
                        reached[kept] = child
                        kept += 1
                first = last
            keys.resize(kept)
        return 0

    cdef int32_t find_room(self, vector[int32_t]* units, size_t* cursor) except -1 nogil:
        """The first offset, with the first unit at `cursor` or later, that has all places free."""
        cdef size_t i = 0, alphabet = self.unit_costs.shape[0]
        cdef size_t room = cursor[0] - units.front()
        while i < units.size():
            if self.nodes.size() < room + alphabet:
                self.nodes.resize(room + alphabet + 1024, Node(EMPTY, 0, -1))
            if self.nodes[room + units[0][i]].parent == EMPTY:
                i += 1
            else:
                i, room = 0, room + 1
        cursor[0] = room + units.front()
        return room

    cdef inline double new_cost(self, Column* columns, int start, int end, int tag) noexcept nogil:
        return (
            columns[start].entering[tag] + (columns[end].spelling - columns[start].spelling)
            + self.new_costs[end - start, tag]
        )

    cdef int fill(
        self, const int32_t* units, int length, const uint8_t* allowed, Trellis* trellis
    ) except -1 nogil:
        """The forward pass. It keeps costs alone, and takes as few branches as it can."""
        cdef int start, end, tag, before, walk, still_walking, is_child, is_entry
        cdef int walking = 0, count = 0, earliest = 0
        cdef const Node* nodes = self.nodes.data()
        cdef int32_t parent, node, match, entry
        cdef double least
        cdef double ending[CATEGORIES]
        cdef double entering[CATEGORIES]
        cdef double impossible[CATEGORIES]
        cdef const double* rows[2]
        if trellis.columns.size() <= <size_t>length:
            trellis.columns.resize(length + 1)
            trellis.matches.resize(length * (length + 1) // 2 + 1)
            trellis.walks.resize(length + 1)
        cdef Column* columns = trellis.columns.data()
        cdef Match* walks = trellis.walks.data()
        cdef Match* matches = trellis.matches.data()
        cdef Column* here
        cdef const double* emissions = &self.emissions[0, 0]
        cdef const double* new_stem = &self.new_costs[0, <int>STM]
        columns[0].spelling, columns[0].last_match, columns[0].earliest_start = 0, -1, 0
        for tag in range(CATEGORIES):
            columns[0].ending[tag] = impossible[tag] = INFINITY
            columns[0].entering[tag] = self.transitions[<int>BOUNDARY][tag]
        for end in range(1, length + 1):
            here = &columns[end]
            here.spelling = columns[end - 1].spelling + self.unit_costs[units[end - 1]]
            if allowed[end - 1] == CUT:
                walking, earliest = 0, end - 1
            for tag in range(CATEGORIES):
                ending[tag] = entering[tag] = INFINITY
            # The walks from all starts take each step together, so that their cache misses overlap.
            walks[walking].start, walks[walking].entry = end - 1, ROOT
            still_walking, match = 0, -1
            for walk in range(walking + 1):
                start, parent = walks[walk].start, walks[walk].entry
                node = nodes[parent].children + units[end - 1]
                is_child = nodes[node].parent == parent
                entry = nodes[node].entry | (is_child - 1)  # or else -1
                walks[still_walking].start, walks[still_walking].entry = start, node
                still_walking += is_child & (nodes[node].children != 0)
                matches[count].start, matches[count].entry = start, entry
                matches[count].next = match
                is_entry = entry >= 0
                match += is_entry * (count - match)
                count += 1
                rows[0], rows[1] = &impossible[0], emissions + CATEGORIES * is_entry * entry
                for tag in range(CATEGORIES):
                    least = columns[start].entering[tag] + rows[is_entry][tag]
                    ending[tag] = min(ending[tag], least)
            walking, here.last_match, here.earliest_start = still_walking, match, earliest
            least = INFINITY
            for start in range(earliest, end):
                least = min(least, (
                    columns[start].entering[<int>STM] - columns[start].spelling
                    + new_stem[CATEGORIES * (end - start)]
                ))
            ending[<int>STM] = min(ending[<int>STM], least + here.spelling)
            if allowed[0] == CUT:
                for tag in range(CATEGORIES):
                    ending[tag] = min(ending[tag], self.new_cost(columns, earliest, end, tag))
            if end < length and allowed[end] == NO_CUT:
                for tag in range(CATEGORIES):
                    ending[tag] = INFINITY
            for before in range(CATEGORIES):
                for tag in range(CATEGORIES):
                    least = ending[before] + self.transitions[before][tag]
                    entering[tag] = min(entering[tag], least)
            for tag in range(CATEGORIES):
                here.ending[tag], here.entering[tag] = ending[tag], entering[tag]
        return 0

    cdef double trace_back(
        self, Trellis* trellis, int length, uint8_t* starts, int32_t* entries
    ) noexcept nogil:
        """Write the best path into `starts` and `entries`, and return its cost."""
        cdef Column* columns = trellis.columns.data()
        cdef Match* match
        cdef int tag, start, best_start, best = STM, end = length, after = BOUNDARY
        cdef int32_t index, entry
        cdef double cost, least, total = 0
        for start in range(length):
            starts[start] = 0
        while end:
            least = INFINITY
            for tag in range(CATEGORIES):
                cost = columns[end].ending[tag] + self.transitions[tag][after]
                if cost < least:
                    least, best = cost, tag
            if end == length:
                total = least
            least, best_start, entry = INFINITY, columns[end].earliest_start, -1
            index = columns[end].last_match
            while index >= 0:
                match = &trellis.matches[index]
                cost = columns[match.start].entering[best] + self.emissions[match.entry, best]
                if cost < least:
                    least, best_start, entry = cost, match.start, match.entry
                index = match.next
            if least > columns[end].ending[best]:
                for start in range(columns[end].earliest_start, end):
                    cost = self.new_cost(columns, start, end, best)
                    if cost < least:
                        least, best_start, entry = cost, start, -1
            starts[best_start], entries[best_start] = 1 + best, entry
            end, after = best_start, best
        return total
