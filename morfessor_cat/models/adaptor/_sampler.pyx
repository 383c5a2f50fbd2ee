# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""A Metropolis-Hastings sampler for Pitman-Yor adaptor grammars (Johnson et al. 2007).

The state is a derivation for each word and a label for each table. Either is a list of items:
the rules used and the tables sat at. A move takes one derivation out of the counts, proposes
another from the grammar with the counts frozen, and accepts by the ratio of true to frozen
probabilities.

    the Pitman-Yor process, and the joint probability     _sampler_counts.pxi
    the PCFG approximation, and its inside probabilities  _sampler_chart.pxi
    drawing a derivation from that approximation          _sampler_proposal.pxi
    the acceptance probability                            `Sampler.move`
"""

import numpy as np

cimport cython
from libc.math cimport log
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport STM, check_ids, check_offsets, prefetch

include "_sampler_types.pxi"
include "_sampler_caches.pxi"
include "_sampler_counts.pxi"
include "_sampler_chart.pxi"
include "_sampler_proposal.pxi"

LONGEST_WORD = LONGEST


@cython.final
cdef class Sampler:
    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] span_ids
    cdef const int64_t[::1] span_offsets
    cdef vector[vector[Item]] derivations
    cdef int32_t root
    cdef Counts counts
    cdef Chart chart
    cdef Proposer proposer
    cdef readonly int64_t moves
    cdef readonly int64_t rejections

    def __init__(self, grammar, spans, const double[::1] stem_weights, uint64_t seed):
        cdef const int32_t[:, ::1] shapes = grammar.symbols
        cdef const int32_t[:, ::1] rules = grammar.rules
        cdef const double[::1] priors = grammar.priors
        cdef int longest, count = shapes.shape[0]
        self.offsets, self.span_ids, self.span_offsets = spans.offsets, spans.ids, spans.id_offsets
        lengths = np.diff(self.offsets)
        longest = check_offsets(self.offsets, lengths.sum())
        if longest > LONGEST or stem_weights.shape[0] <= longest:
            raise ValueError(f"a word is longer than {LONGEST} units, or than stem_weights")
        if (
            shapes.shape[1] != 8 or np.shape(rules) != (priors.shape[0], 4)
            or np.shape(grammar.reaches) != (count, count)
            or grammar.rules[:, :3].max() >= count or grammar.rules[:, 3].max() >= spans.count
            or np.max(self.span_ids) >= spans.count
            or not np.array_equal(np.diff(self.span_offsets), lengths * (lengths + 1) // 2)
            or spans.id_offsets.max() > self.span_ids.shape[0]
        ):
            raise ValueError("the grammar's and the spans' tables do not fit each other")
        self.derivations.resize(lengths.size)
        self.root = count - 1
        self.counts, self.chart, self.proposer = Counts(), Chart(), Proposer()
        self.counts.prepare(<const Shape*>&shapes[0, 0], count, rules, priors, spans.count)
        self.chart.prepare(self.counts, stem_weights, longest)
        self.chart.reaches = grammar.reaches
        self.proposer.counts, self.proposer.chart = self.counts, self.chart
        self.proposer.random_state = seed

    def set_parameters(self, int symbol, double discount, double concentration):
        if not (0 <= discount < 1 and concentration > 0):
            raise ValueError("the discount must be in [0, 1) and the concentration positive")
        self.counts.symbols.at(symbol).discount = discount
        self.counts.symbols.at(symbol).concentration = concentration

    def start(self, const int32_t[::1] words, const uint8_t[::1] starts):
        """Give words their first derivation, as near as can be to `starts` unless that is None.

        Returns the first word that the grammar cannot derive, or -1.
        """
        cdef int64_t i
        cdef int32_t word, failed = NONE
        cdef Product unused = Product(1, 0)
        cdef bint guided = starts is not None
        check_ids(words, self.derivations.size())
        if guided and starts.shape[0] != self.offsets[self.derivations.size()]:
            raise ValueError("starts needs an item for each unit")
        with nogil:
            for i in range(words.shape[0]):
                word = words[i]
                self.expect(&words[i], words.shape[0] - i)
                self.focus(self.whole(word))
                self.chart.fill(self.root, &starts[self.offsets[word]] if guided else NULL)
                if not self.chart.inside(self.root, 0, self.chart.span.length) > 0:
                    failed = word
                    break
                self.proposer.propose(self.root, False)
                self.counts.seat(&self.proposer.items, &unused)
                self.derivations[word] = self.proposer.items
        return failed

    def resample_words(self, const int32_t[::1] words):
        cdef int64_t i
        check_ids(words, self.derivations.size())
        with nogil:
            for i in range(words.shape[0]):
                self.expect(&words[i], words.shape[0] - i)
                self.focus(self.whole(words[i]))
                self.move(self.root, words[i], False)

    def resample_labels(self, int symbol):
        """Give each table of a symbol a new subtree, for all its customers at once."""
        cdef size_t table
        with nogil:
            for table in range(self.counts.tables.size()):
                if self.is_in_use(table, symbol):
                    self.focus(self.counts.tables[table].span)
                    self.move(symbol, table, True)

    def table_sizes(self, int symbol):
        cdef int32_t[::1] sizes = np.zeros(self.counts.tables.size(), np.int32)
        cdef size_t table, count = 0
        for table in range(self.counts.tables.size()):
            if self.is_in_use(table, symbol):
                sizes[count] = self.counts.tables[table].customers
                count += 1
        return np.asarray(sizes)[:count]

    def starts(self):
        """The current segmentation: 1 + the role at each unit that begins a morph."""
        cdef uint8_t[::1] starts = np.zeros(self.offsets[self.derivations.size()] + 1, np.uint8)
        cdef size_t word
        with nogil:
            for word in range(self.derivations.size()):
                starts[self.offsets[word]] = 1 + STM
                self.mark(&self.derivations[word], &starts[self.offsets[word]])
        return np.asarray(starts[:starts.shape[0] - 1])

    def state(self):
        """Everything that is counted, as plain data, for checking."""
        return {
            "derivations": self.derivations,
            "labels": self.counts.labels,
            "tables": self.counts.tables,
            "rows": self.counts.caches.row_of,
            "caches": self.counts.caches.cells,
            "symbols": self.counts.symbols,
            "rules": self.counts.rules,
        }

    cdef int move(self, int32_t root, int32_t owner, bint label) except -1 nogil:
        """Accept with probability P(new) Q(old) / (P(old) Q(new)): P is true, and Q is frozen."""
        cdef Product against = Product(1, 0), favour = Product(1, 0)
        cdef vector[Item]* proposal = &self.proposer.items
        self.counts.emptied.clear()
        self.counts.unseat(self.items_of(owner, label), &against)
        self.chart.fill(root, NULL)
        if not self.chart.base_weight(root, 0, self.chart.span.length) > 0:  # underflow: stay
            return self.counts.seat(self.items_of(owner, label), &against)
        self.proposer.propose(root, label)
        self.proposer.weigh(self.items_of(owner, label), &favour)
        self.proposer.weigh(proposal, &against)
        self.counts.seat(proposal, &favour)
        self.moves += 1
        if (
            log(self.proposer.random() * against.value / favour.value)
            < favour.log_scale - against.log_scale
        ):
            self.items_of(owner, label)[0] = proposal[0]
            return self.counts.recycle(&self.counts.emptied)
        self.rejections += 1
        self.counts.unseat(proposal, &against)
        self.counts.seat(self.items_of(owner, label), &against)
        return self.counts.recycle(&self.proposer.opened)

    cdef inline vector[Item]* items_of(self, int32_t owner, bint label) noexcept nogil:
        """Good only until the next new table, which may move the labels."""
        return &self.counts.labels[owner] if label else &self.derivations[owner]

    cdef inline bint is_in_use(self, size_t table, int32_t symbol) noexcept nogil:
        return self.counts.tables[table].symbol == symbol and self.counts.tables[table].customers

    cdef inline Span whole(self, int32_t word) noexcept nogil:
        cdef Span span
        span.word, span.start, span.length = word, 0, self.offsets[word + 1] - self.offsets[word]
        return span

    cdef inline void focus(self, Span span) noexcept nogil:
        self.chart.focus(
            span, &self.span_ids[self.span_offsets[span.word]], self.whole(span.word).length
        )

    cdef void expect(self, const int32_t* words, int64_t count) noexcept nogil:
        """Fetch what the next words will need. Each step needs what the one before it fetched."""
        cdef int64_t i
        cdef Item item
        if count <= 3:
            return
        prefetch(&self.derivations[words[3]])
        prefetch(&self.span_offsets[words[3]])
        prefetch(&self.offsets[words[3]])
        prefetch(self.derivations[words[2]].data())
        for i in range(self.span_offsets[words[2]], self.span_offsets[words[2] + 1], 16):
            prefetch(&self.span_ids[i])
        prefetch(&self.span_ids[self.span_offsets[words[2] + 1] - 1])
        for i in range(self.span_offsets[words[1]], self.span_offsets[words[1] + 1]):
            prefetch(row_of(&self.counts.caches, self.span_ids[i]))
        for item in self.derivations[words[1]]:
            if item.ref < 0:
                prefetch(&self.counts.tables[~item.ref])
                prefetch(&self.counts.labels[~item.ref])

    cdef void mark(self, vector[Item]* items, uint8_t* starts) noexcept nogil:
        cdef Item item
        cdef int32_t symbol, role
        for item in items[0]:
            if item.ref >= 0:
                symbol = self.counts.rules[item.ref].parent
            else:
                symbol = self.counts.tables[~item.ref].symbol
            role = self.counts.symbols[symbol].shape.role
            if role != NONE and item.length:
                starts[item.start] = 1 + role
                if not starts[item.start + item.length]:
                    starts[item.start + item.length] = 1 + STM
            elif item.ref < 0:
                self.mark(&self.counts.labels[~item.ref], starts + item.start)
