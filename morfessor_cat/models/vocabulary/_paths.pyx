# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The best path through each word, kept up to date as pieces come and go."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from morfessor_cat.core.native._kernel cimport check_ids, check_interrupt, check_offsets

# A path's length is its tokens times TOKEN, plus its faults. So the shortest path has the fewest
# tokens, as a tokenizer's has, and of those the fewest faults.
cdef int64_t TOKEN = 1LL << 32, UNREACHED = 1LL << 61


@cython.final
cdef class Paths:
    """Edge i leads from node starts[i] to ends[i], and is open while pieces[i] is kept.

    Word w has the edges word_edges[w]:word_edges[w + 1], in the order of their starts. No two
    words share a node. Each has a price for a token and for a fault.
    """

    cdef const int32_t[::1] starts, ends, pieces
    cdef const uint8_t[::1] tokens, faults
    cdef const int64_t[::1] word_edges
    cdef const double[::1] token_prices, fault_prices
    cdef uint8_t[::1] kept
    cdef int64_t[::1] before, after, scratch  # the least length up to each node, and on from it
    cdef int32_t[::1] word_at
    cdef int32_t[::1] by_piece  # the edges, in the order of their pieces
    cdef int64_t[::1] piece_offsets

    def __init__(self, edges, word_edges, token_prices, fault_prices, kept):
        cdef int32_t word, edge, last, earliest = 0
        self.starts, self.ends, self.pieces, self.tokens, self.faults = edges
        self.token_prices, self.fault_prices = token_prices, fault_prices
        self.word_edges, self.kept = word_edges, kept.astype(np.uint8)
        if len(set(map(len, edges))) > 1 or not 0 < len(self.starts) < 2**31:
            raise ValueError("the edges' arrays must have one length, from 1 to 2**31 - 1")
        if not len(word_edges) - 1 == len(token_prices) == len(fault_prices):
            raise ValueError("each word needs its prices")
        check_offsets(self.word_edges, len(self.starts))
        check_ids(self.pieces, len(kept))
        nodes = int(np.max(edges[1])) + 1
        self.before, self.after, self.scratch = np.zeros((3, nodes), np.int64)
        self.word_at = np.zeros(nodes, np.int32)
        self.by_piece = np.empty(len(self.starts), np.int32)
        # Each offset begins at the end of its piece's edges, and moves down as they are filled in.
        self.piece_offsets = np.bincount(edges[2], minlength=len(kept) + 1).cumsum(dtype=np.int64)
        with nogil:
            for word in range(self.token_prices.shape[0]):
                check_interrupt(word)
                last = self.ends[self.word_edges[word + 1] - 1]
                for edge in range(self.word_edges[word], self.word_edges[word + 1]):
                    if not earliest <= self.starts[edge] < self.ends[edge] <= last:
                        raise ValueError("edges must be in order, and lead forward in their word")
                    earliest = self.starts[edge]
                    self.word_at[earliest] = word
                    self.piece_offsets[self.pieces[edge]] -= 1
                    self.by_piece[self.piece_offsets[self.pieces[edge]]] = edge
                earliest = last + 1
                self.solve(word)

    def worth(self, int32_t piece):
        """How much less the words cost with the piece than without it. That may be negative."""
        cdef int64_t at
        cdef int32_t edge, done = -1
        cdef double total = 0
        self.check(piece)
        with nogil:
            for at in range(self.piece_offsets[piece], self.piece_offsets[piece + 1]):
                edge = self.by_piece[at]
                if self.matters(edge) and self.word_at[self.starts[edge]] != done:
                    done = self.word_at[self.starts[edge]]
                    total += self.worth_in(done, piece)
        return total

    def worths(self, bint kept):
        """The `worth` of each piece that is kept, or of each other; twice for twice in a word."""
        cdef double[::1] totals = np.zeros(self.kept.shape[0], np.float64)
        cdef int32_t edge, piece, word
        with nogil:
            for edge in range(self.starts.shape[0]):
                check_interrupt(edge)
                piece = self.pieces[edge]
                if self.kept[piece] == kept and self.matters(edge):
                    word = self.word_at[self.starts[edge]]
                    if kept:
                        totals[piece] += self.worth_in(word, piece)
                    else:
                        totals[piece] += self.price(word, self.least(word))
                        totals[piece] -= self.price(word, self.through(edge))
        return np.asarray(totals)

    def toggle(self, int32_t piece):
        """Drop a piece that is kept, or keep one that is not."""
        cdef int64_t at
        cdef int32_t done = -1
        self.check(piece)
        with nogil:
            self.kept[piece] = not self.kept[piece]
            for at in range(self.piece_offsets[piece], self.piece_offsets[piece + 1]):
                if self.word_at[self.starts[self.by_piece[at]]] != done:
                    done = self.word_at[self.starts[self.by_piece[at]]]
                    self.solve(done)

    def taken(self):
        """Whether each edge lies on a shortest path."""
        cdef uint8_t[::1] taken = np.zeros(self.starts.shape[0], np.uint8)
        cdef int32_t edge
        with nogil:
            for edge in range(self.starts.shape[0]):
                taken[edge] = self.kept[self.pieces[edge]] and self.matters(edge)
        return np.asarray(taken).view(bool)

    cdef check(self, int32_t piece):
        if not 0 <= piece < self.kept.shape[0]:
            raise ValueError(f"there is no piece {piece}")

    cdef inline bint matters(self, int32_t edge) noexcept nogil:
        """Whether a shortest path takes the edge, or would if it were open."""
        cdef int64_t least = self.least(self.word_at[self.starts[edge]])
        return self.through(edge) < least + self.kept[self.pieces[edge]]

    cdef double worth_in(self, int32_t word, int32_t piece) noexcept nogil:
        cdef int64_t toggled = self.forward(word, piece, &self.scratch[0])
        cdef double rise = self.price(word, toggled) - self.price(word, self.least(word))
        return rise if self.kept[piece] else -rise

    cdef inline double price(self, int32_t word, int64_t length) noexcept nogil:
        return (length >> 32) * self.token_prices[word] + <int32_t>length * self.fault_prices[word]

    cdef inline int64_t length(self, int32_t edge) noexcept nogil:
        return self.tokens[edge] * TOKEN + self.faults[edge]

    cdef inline int64_t least(self, int32_t word) noexcept nogil:
        return self.after[self.starts[self.word_edges[word]]]

    cdef inline int64_t through(self, int32_t edge) noexcept nogil:
        return self.before[self.starts[edge]] + self.length(edge) + self.after[self.ends[edge]]

    cdef int64_t forward(self, int32_t word, int32_t toggled, int64_t* least) noexcept nogil:
        """Fills in the least length up to each of a word's nodes, as if a piece were toggled."""
        cdef int32_t node, edge, first = self.word_edges[word], last = self.word_edges[word + 1] - 1
        for node in range(self.starts[first], self.ends[last]):
            least[node + 1] = UNREACHED
        for edge in range(first, last + 1):
            if self.kept[self.pieces[edge]] != (self.pieces[edge] == toggled):
                node = self.ends[edge]
                least[node] = min(least[node], least[self.starts[edge]] + self.length(edge))
        return least[self.ends[last]]

    cdef void solve(self, int32_t word) noexcept nogil:
        cdef int32_t node, edge, first = self.word_edges[word], last = self.word_edges[word + 1] - 1
        cdef int64_t* least = &self.after[0]
        self.forward(word, -1, &self.before[0])
        for node in range(self.starts[first], self.ends[last]):
            least[node] = UNREACHED
        for edge in range(last, first - 1, -1):
            if self.kept[self.pieces[edge]]:
                node = self.starts[edge]
                least[node] = min(least[node], least[self.ends[edge]] + self.length(edge))
