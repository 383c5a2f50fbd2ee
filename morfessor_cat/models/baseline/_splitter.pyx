# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Recursive splitting (Creutz and Lagus 2007, section 4.1), with its cost kept up to date."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport (
    StringSet, add_string, check_ids, check_interrupt, check_offsets, expect_string,
    find_string, hash_halves, hash_units, log_factorial, n_log_n, prefetch, remove_string
)

cdef enum:
    SMALL_COUNTS = 4096
    MEMO_SIZE = 256

# A string in use: a morph, or split into two other nodes wherever it occurs.
cdef struct Node:
    int64_t count
    int32_t left
    int32_t right
    int32_t epoch
    float settled_count

cdef struct Memo:
    int64_t tokens
    int64_t morphs
    double cost


@cython.final
cdef class Splitter:
    """A segmentation of weighted words, as binary trees that share their nodes.

    A morph's form costs the sum of its `unit_costs`, plus `length_costs[length]`.
    """

    cdef const int32_t[::1] units
    cdef const int64_t[::1] offsets
    cdef const uint8_t[::1] cuttable
    cdef const double[::1] unit_costs
    cdef const double[::1] length_costs
    cdef double corpus_weight
    cdef StringSet strings
    cdef vector[Node] nodes
    cdef vector[int32_t] roots
    cdef vector[int32_t] leaves
    cdef vector[uint64_t] heads
    cdef vector[uint64_t] tails
    cdef double small_n_log_n[SMALL_COUNTS]
    cdef Memo memo[MEMO_SIZE]
    cdef int32_t epoch
    cdef int64_t words
    cdef int64_t tokens
    cdef readonly int64_t morphs
    cdef double morph_costs

    def __init__(
        self,
        const int32_t[::1] units,
        const int64_t[::1] offsets,
        const int64_t[::1] weights,
        const uint8_t[::1] cuttable,
        const uint8_t[::1] starts,
        const double[::1] unit_costs,
        const double[::1] length_costs,
        double corpus_weight,
    ):
        cdef int64_t i, longest = check_offsets(offsets, units.shape[0])
        check_ids(units, unit_costs.shape[0])
        if not units.shape[0] == cuttable.shape[0] == starts.shape[0]:
            raise ValueError("cuttable and starts need an item for each unit")
        if weights.shape[0] != offsets.shape[0] - 1 or np.min(weights) < 1:
            raise ValueError("each word needs a positive weight")
        if length_costs.shape[0] <= longest:
            raise ValueError("length_costs must reach the longest word")
        self.units, self.offsets, self.cuttable = units, offsets, cuttable
        self.unit_costs, self.length_costs = unit_costs, length_costs
        self.corpus_weight = corpus_weight
        self.heads.resize(longest)
        self.tails.resize(longest)
        for i in range(SMALL_COUNTS):
            self.small_n_log_n[i] = n_log_n(i)
        with nogil:
            for i in range(weights.shape[0]):
                check_interrupt(i)
                self.roots.push_back(
                    self.plant(offsets[i], offsets[i + 1], &starts[0], weights[i])
                )
                self.words += weights[i]

    def cost(self):
        """Minus the log of equation 1."""
        return self.size_cost(self.tokens, self.morphs) + self.morph_costs

    def unit_counts(self):
        """How often each unit occurs in the lexicon."""
        cdef int64_t[::1] counts = np.zeros(self.unit_costs.shape[0], np.int64)
        cdef size_t node
        cdef int32_t i
        for node in range(self.nodes.size()):
            if self.nodes[node].count and self.nodes[node].left < 0:
                for i in range(self.strings.keys[node].length):
                    counts[self.strings.keys[node].units[i]] += 1
        return np.asarray(counts)

    def set_form_costs(self, const double[::1] unit_costs, const double[::1] length_costs):
        cdef size_t node
        if (
            unit_costs.shape[0] != self.unit_costs.shape[0]
            or length_costs.shape[0] != self.length_costs.shape[0]
        ):
            raise ValueError("the costs must keep their shapes")
        self.unit_costs, self.length_costs = unit_costs, length_costs
        self.morph_costs = 0
        for node in range(self.nodes.size()):
            if self.nodes[node].count and self.nodes[node].left < 0:
                self.morph_costs += self.count_cost(self.nodes[node].count) + self.form_cost(
                    self.strings.keys[node].units, self.strings.keys[node].length
                )

    def resplit_words(self, const int32_t[::1] order):
        """One epoch over the given words."""
        cdef int64_t i
        check_ids(order, self.roots.size())
        self.epoch += 1
        with nogil:
            for i in range(order.shape[0]):
                check_interrupt(i)
                # Words come in random order, so their memory is asked for ahead of need.
                if i + 8 < order.shape[0]:
                    prefetch(&self.nodes[self.roots[order[i + 4]]])
                    prefetch(&self.strings.keys[self.roots[order[i + 4]]])
                    prefetch(self.strings.keys[self.roots[order[i + 2]]].units)
                    prefetch(&self.roots[order[i + 8]])
                self.resplit(self.roots[order[i]])

    def starts(self):
        """1 at each unit that begins a morph."""
        cdef uint8_t[::1] starts = np.zeros(self.units.shape[0], np.uint8)
        cdef size_t word, i
        cdef int64_t at = 0
        with nogil:
            for word in range(self.roots.size()):
                self.leaves.clear()
                self.collect_leaves(self.roots[word])
                for i in range(self.leaves.size()):
                    starts[at] = 1
                    at += self.strings.keys[self.leaves[i]].length
        return np.asarray(starts)

    cdef int32_t plant(
        self, int64_t start, int64_t end, const uint8_t* starts, int64_t count
    ) except -1 nogil:
        """Add a string, cut at `starts` unless it has a tree already."""
        cdef int32_t left, right, node = self.node_for(&self.units[start], end - start)
        cdef int64_t cut = start + 1
        while cut < end and not (starts[cut] and self.cuttable[cut]):
            cut += 1
        if cut == end or self.nodes[node].count:
            self.change_count(node, count)
        else:
            left = self.plant(start, cut, starts, count)
            right = self.plant(cut, end, starts, count)
            self.nodes[node].left, self.nodes[node].right = left, right
            self.nodes[node].count = count
        return node

    cdef inline double count_cost(self, int64_t count) noexcept nogil:
        """What a morph of this frequency adds to equation 7, beside `size_cost`."""
        if count < SMALL_COUNTS:
            return -self.corpus_weight * self.small_n_log_n[count]
        return -self.corpus_weight * n_log_n(count)

    cdef inline double size_cost(self, int64_t tokens, int64_t morphs) noexcept nogil:
        """The terms that depend on the totals alone: of equation 7, equation 12, and M! in 3."""
        # The totals hover, so that most pairs were asked for a moment ago.
        cdef Memo* memo = &self.memo[(tokens + 29 * morphs) & (MEMO_SIZE - 1)]
        if memo.tokens != tokens or memo.morphs != morphs:
            memo.tokens, memo.morphs = tokens, morphs
            memo.cost = (
                self.corpus_weight * (n_log_n(tokens + self.words) - n_log_n(self.words))
                + log_factorial(tokens - 1)
                - log_factorial(morphs - 1)
                - log_factorial(tokens - morphs)
                - log_factorial(morphs)
            )
        return memo.cost

    cdef inline double form_cost(self, const int32_t* units, int32_t length) noexcept nogil:
        cdef double cost = self.length_costs[length]
        cdef int32_t i
        for i in range(length):
            cost += self.unit_costs[units[i]]
        return cost

    cdef int32_t node_for(self, const int32_t* units, int32_t length) except -1 nogil:
        cdef uint64_t value = hash_units(units, length)
        cdef int32_t node = find_string(&self.strings, units, length, value)
        cdef Node fresh
        if node < 0:
            node = add_string(&self.strings, units, length, value)
            fresh.count, fresh.left, fresh.right = 0, -1, -1
            fresh.epoch, fresh.settled_count = 0, 0
            if <size_t>node == self.nodes.size():
                self.nodes.push_back(fresh)
            else:
                self.nodes[node] = fresh
        return node

    cdef int change_count(self, int32_t node, int64_t change, bint keep=False) except -1 nogil:
        """Change a whole tree's counts. Nodes that fall to 0 go, but for a root to `keep`."""
        cdef Node* here = &self.nodes[node]
        cdef int64_t before = here.count
        cdef int sign
        here.count += change
        if here.left >= 0:
            self.change_count(here.left, change)
            self.change_count(here.right, change)
        else:
            self.tokens += change
            self.morph_costs += self.count_cost(here.count) - self.count_cost(before)
            if before == 0 or here.count == 0:
                sign = 1 if before == 0 else -1
                self.morphs += sign
                self.morph_costs += sign * self.form_cost(
                    self.strings.keys[node].units, self.strings.keys[node].length
                )
        if here.count == 0 and not keep:
            remove_string(&self.strings, node)
        return 0

    cdef int collect_leaves(self, int32_t node) except -1 nogil:
        while self.nodes[node].left >= 0:
            self.collect_leaves(self.nodes[node].left)
            node = self.nodes[node].right
        self.leaves.push_back(node)
        return 0

    cdef inline double cost_of_adding_leaves(self, int64_t count) noexcept nogil:
        cdef double cost = 0
        cdef int64_t before
        cdef size_t i, j
        for i in range(self.leaves.size()):
            before = self.nodes[self.leaves[i]].count
            for j in range(i):
                if self.leaves[j] == self.leaves[i]:
                    before += count
            cost += self.count_cost(before + count) - self.count_cost(before)
        return cost

    cdef int32_t best_cut(
        self, const int32_t* units, int32_t length, int64_t count
    ) except -1 nogil:
        """The cheapest way to add a string that is not in use: a cut, or 0 for none."""
        cdef const uint8_t* cuttable = &self.cuttable[units - &self.units[0]]
        cdef double as_new = self.count_cost(count), whole = self.form_cost(units, length)
        cdef double spelling = whole - self.length_costs[length], head = 0, cost
        cdef double least = whole + as_new + self.size_cost(self.tokens + count, self.morphs + 1)
        cdef int32_t cut, left, right, new, parts, best = 0
        hash_halves(units, length, self.heads.data(), self.tails.data())
        for cut in range(1, length):
            expect_string(&self.strings, self.heads[cut])
            expect_string(&self.strings, self.tails[cut])
        for cut in range(1, length):
            head += self.unit_costs[units[cut - 1]]
            if not cuttable[cut]:
                continue
            left = find_string(&self.strings, units, cut, self.heads[cut])
            right = find_string(&self.strings, units + cut, length - cut, self.tails[cut])
            self.leaves.clear()
            cost, new = 0, 0
            if left >= 0:
                self.collect_leaves(left)
            else:
                cost, new = head + self.length_costs[cut] + as_new, 1
            parts = new
            if right >= 0:
                self.collect_leaves(right)
            elif self.is_doubled(units, cut, length):
                cost += self.count_cost(2 * count) - as_new
                parts += 1
            else:
                cost += spelling - head + self.length_costs[length - cut] + as_new
                new += 1
                parts += 1
            parts += self.leaves.size()
            cost += self.cost_of_adding_leaves(count)
            cost += self.size_cost(self.tokens + parts * count, self.morphs + new)
            if cost < least:
                least, best = cost, cut
        return best

    cdef inline bint is_doubled(
        self, const int32_t* units, int32_t cut, int32_t length
    ) noexcept nogil:
        cdef int32_t i
        if 2 * cut != length:
            return False
        for i in range(cut):
            if units[i] != units[cut + i]:
                return False
        return True

    cdef int resplit(self, int32_t node) except -1 nogil:
        cdef const int32_t* units = self.strings.keys[node].units
        cdef int32_t cut, left, right, length = self.strings.keys[node].length
        cdef Node* here = &self.nodes[node]
        cdef int64_t count = here.count
        # A common suffix is reached from thousands of words. Within an epoch, another look
        # pays only once its frequency has moved.
        if length == 1 or (
            here.epoch == self.epoch and 0.8 * count < here.settled_count < 1.25 * count
        ):
            return 0
        here.epoch, here.settled_count = self.epoch, count
        self.change_count(node, -count, True)
        here.left = here.right = -1
        cut = self.best_cut(units, length, count)
        if cut == 0:
            return self.change_count(node, count)
        left = self.node_for(units, cut)
        right = self.node_for(units + cut, length - cut)
        self.nodes[node].left, self.nodes[node].right = left, right
        self.change_count(node, count)
        self.resplit(left)
        if right != left:
            self.resplit(right)
        return 0
