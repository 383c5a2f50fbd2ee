# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False, cpow=True
"""The state of a pass of Categories-MAP, and its way in and out of arrays.

    the objective, equation by equation    _search_cost.pxi
    the split pass                         _search_split.pxi
    the join pass                          _search_join.pxi
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, log, log2
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.models.categories._usage cimport Sigmoids, category_probabilities, perplexity
from morfessor_cat.core.native._kernel cimport (
    BOUNDARY, CATEGORIES, NON, STM, StringSet, add_string, check_ids, check_interrupt,
    check_offsets, find_string, hash_halves, hash_units, log_factorial, n_log_n
)

# Two submorphs with their tags (equation 10b), or left = -1 for plain letters (10a).
cdef struct Form:
    int32_t left
    int32_t right
    uint8_t left_tag
    uint8_t right_tag

# An entry is in the lexicon while its frequency is positive.
cdef struct Entry:
    int64_t frequency
    int64_t part_uses  # those of its uses that are in other entries
    Form form
    double perplexities[2]
    double usage_cost
    double tag_costs[CATEGORIES]

cdef struct Token:
    int64_t position
    int64_t weight
    int32_t entry
    int32_t previous
    int32_t next
    uint8_t tag

cdef Form FLAT = Form(-1, -1, 0, 0)

include "_search_cost.pxi"
include "_search_split.pxi"
include "_search_join.pxi"


@cython.final
cdef class Search:
    """A hierarchical lexicon and a tagged corpus, under fixed HMM and usage parameters."""

    cdef const int32_t[::1] text
    cdef const int32_t[::1] spellings
    cdef const double[::1] unit_costs
    cdef const double[::1] length_costs
    cdef const double[::1] category_costs
    cdef const double[:, ::1] transitions
    cdef const double[:, ::1] pair_costs
    cdef Sigmoids shape
    cdef double corpus_weight
    cdef StringSet strings
    cdef vector[Entry] entries
    cdef vector[Token] tokens
    cdef vector[int32_t] members
    cdef vector[int32_t] neighbours
    cdef vector[uint64_t] heads
    cdef vector[uint64_t] tails
    cdef vector[Entry] unused
    cdef int64_t total_frequency
    cdef int64_t total_part_uses
    cdef int64_t size
    cdef double other_costs

    def __init__(self, words, corpus, hierarchy, sides, tag_costs, parameters):
        self.text, self.spellings = words.strings.units, hierarchy.morphs.units
        self.unit_costs, self.length_costs = parameters.unit_costs, parameters.length_costs
        self.category_costs = parameters.category_costs
        self.transitions, self.pair_costs = parameters.transitions, parameters.pair_costs
        self.shape, self.corpus_weight = parameters.sigmoids, parameters.corpus_weight
        cdef int64_t length, longest = max(
            check_offsets(words.strings.offsets, self.text.shape[0]),
            check_offsets(hierarchy.morphs.offsets, self.spellings.shape[0]),
        )
        check_ids(self.text, self.unit_costs.shape[0])
        check_ids(self.spellings, self.unit_costs.shape[0])
        if (
            self.length_costs.shape[0] <= longest
            or self.category_costs.shape[0] != CATEGORIES
            or np.shape(self.transitions) != (5, 5)
            or np.shape(self.pair_costs) != (4, 4)
        ):
            raise ValueError("a table of costs has the wrong shape")
        self.heads.resize(longest)
        self.tails.resize(longest)
        self.unused.resize(longest + 1)
        for length in range(1, longest + 1):
            set_usage(self, &self.unused[length], 1, 1, length)
        self.read_lexicon(
            hierarchy.morphs.offsets, hierarchy.parts, hierarchy.part_tags, sides, tag_costs
        )
        self.read_corpus(corpus.ids, corpus.tags, corpus.offsets, words.weights)

    cdef read_lexicon(
        self,
        const int64_t[::1] offsets,
        const int32_t[:, ::1] parts,
        const uint8_t[:, ::1] part_tags,
        const double[:, ::1] sides,
        const double[:, ::1] tag_costs,
    ):
        cdef int64_t i, length, count = offsets.shape[0] - 1
        cdef Entry* entry
        cdef int tag
        if not np.shape(parts) == np.shape(part_tags) == np.shape(sides) == (count, 2):
            raise ValueError("each morph needs two parts, two tags and two perplexities")
        if np.shape(tag_costs) != (count, 4) or np.max(parts) >= count or np.max(part_tags) > NON:
            raise ValueError("the lexicon's tables do not fit each other")
        self.entries.resize(count)
        with nogil:
            for i in range(count):
                check_interrupt(i)
                length = offsets[i + 1] - offsets[i]
                add_string(
                    &self.strings, &self.spellings[offsets[i]], length,
                    hash_units(&self.spellings[offsets[i]], length),
                )
                entry = &self.entries[i]
                entry.form.left, entry.form.right = parts[i, 0], parts[i, 1]
                entry.form.left_tag, entry.form.right_tag = part_tags[i, 0], part_tags[i, 1]
                entry.perplexities[0], entry.perplexities[1] = sides[i, 0], sides[i, 1]
                entry.usage_cost = universal_cost(sides[i, 0]) + universal_cost(sides[i, 1])
                for tag in range(CATEGORIES):
                    entry.tag_costs[tag] = tag_costs[i, tag]

    cdef read_corpus(
        self,
        const int32_t[::1] ids,
        const uint8_t[::1] tags,
        const int64_t[::1] offsets,
        const int64_t[::1] weights,
    ):
        cdef int64_t word, i, position = 0
        cdef Token* token
        cdef int before
        check_offsets(offsets, ids.shape[0])
        check_ids(ids, self.entries.size())
        if np.shape(tags) != np.shape(ids) or np.max(tags) > NON:
            raise ValueError("each token needs a tag")
        if weights.shape[0] != offsets.shape[0] - 1:
            raise ValueError("each word needs a weight")
        self.tokens.resize(ids.shape[0])
        with nogil:
            for word in range(weights.shape[0]):
                check_interrupt(word)
                before = BOUNDARY
                for i in range(offsets[word], offsets[word + 1]):
                    token = &self.tokens[i]
                    token.position, token.weight = position, weights[word]
                    token.entry, token.tag = ids[i], tags[i]
                    token.previous = i - 1 if i > offsets[word] else -1
                    token.next = i + 1 if i + 1 < offsets[word + 1] else -1
                    position += self.strings.keys[ids[i]].length
                    use(self, token.entry, token.tag, token.weight, False)
                    add_transitions(self, self.transitions[before, token.tag] * token.weight)
                    before = token.tag
                add_transitions(self, self.transitions[before, <int>BOUNDARY] * weights[word])
        if position != self.text.shape[0]:
            raise ValueError("the tokens do not spell the words")

    def cost(self):
        """Minus the log of equation 1."""
        return total(self)

    def split(self, const int32_t[::1] order, const uint8_t[::1] cuttable):
        """Give each entry in `order` its cheapest form. `cuttable` lies along the lexicon."""
        cdef int64_t i
        cdef const int32_t* units
        check_ids(order, self.entries.size())
        if cuttable.shape[0] != self.spellings.shape[0]:
            raise ValueError("cuttable needs an item for each unit of the lexicon")
        with nogil:
            for i in range(order.shape[0]):
                check_interrupt(i)
                units = self.strings.keys[order[i]].units
                if not 0 <= units - &self.spellings[0] < self.spellings.shape[0]:
                    raise ValueError("only entries that the search began with can be split")
                if self.entries[order[i]].frequency:
                    reshape(self, order[i], &cuttable[units - &self.spellings[0]])

    def join(self, const int32_t[::1] lefts, const int64_t[::1] groups):
        """Try each group of like pairs, given by their left tokens in corpus order."""
        cdef int64_t i
        check_offsets(groups, lefts.shape[0])
        check_ids(lefts, self.tokens.size())
        cdef vector[Token] before = self.tokens
        with nogil:
            for i in range(groups.shape[0] - 1):
                check_interrupt(i)
                gather(self, &lefts[groups[i]], groups[i + 1] - groups[i], before.data())
                if not self.members.empty():
                    join_members(self)

    def lexicon(self):
        """Units, lengths, parts, their tags, perplexities and tag costs: of unused entries too."""
        cdef size_t i, count = self.entries.size()
        cdef int64_t[::1] lengths = np.empty(count, np.int64)
        cdef int32_t[:, ::1] parts = np.empty((count, 2), np.int32)
        cdef uint8_t[:, ::1] tags = np.empty((count, 2), np.uint8)
        cdef double[:, ::1] usage = np.empty((count, 2 + CATEGORIES))
        cdef int64_t j, at = 0
        cdef Entry* entry
        for i in range(count):
            entry = &self.entries[i]
            lengths[i] = self.strings.keys[i].length
            parts[i, 0], parts[i, 1] = entry.form.left, entry.form.right
            tags[i, 0], tags[i, 1] = entry.form.left_tag, entry.form.right_tag
            usage[i, 0], usage[i, 1] = entry.perplexities[0], entry.perplexities[1]
            for j in range(CATEGORIES):
                usage[i, 2 + j] = entry.tag_costs[j]
        cdef int32_t[::1] units = np.empty(np.sum(lengths), np.int32)
        for i in range(count):
            for j in range(lengths[i]):
                units[at] = self.strings.keys[i].units[j]
                at += 1
        return tuple(map(np.asarray, (units, lengths, parts, tags, usage[:, :2], usage[:, 2:])))

    def corpus(self):
        """The entry and tag of each token that the search began with; -1 where it was joined."""
        cdef int32_t[::1] ids = np.empty(self.tokens.size(), np.int32)
        cdef uint8_t[::1] tags = np.empty(self.tokens.size(), np.uint8)
        cdef size_t i
        for i in range(self.tokens.size()):
            ids[i], tags[i] = self.tokens[i].entry, self.tokens[i].tag
        return np.asarray(ids), np.asarray(tags)
