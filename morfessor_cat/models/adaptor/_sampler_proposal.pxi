# The proposal distribution: draws a derivation from a filled chart, and weighs any other.

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport hash_base


@cython.final
@cython.internal
cdef class Proposer:
    cdef Counts counts
    cdef Chart chart
    cdef uint64_t random_state
    cdef vector[Item] items
    cdef vector[int32_t] opened
    cdef vector[int32_t] revisited

    cdef inline double random(self) noexcept nogil:
        """SplitMix64, in [0, 1)."""
        self.random_state += hash_base()
        cdef uint64_t bits = self.random_state
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
        return ((bits ^ (bits >> 31)) >> 11) / 9007199254740992.0

    cdef int propose(self, int32_t root, bint label) except -1 nogil:
        """Fill `items`. A label expands its root, where a word may sit at one of its tables."""
        cdef int length = self.chart.span.length
        self.items.clear()
        self.opened.clear()
        if label:
            return self.expand(root, 0, length, 0, self.chart.base_weight(root, 0, length))
        return self.draw(root, 0, length, 0)

    cdef int draw(self, int32_t index, int start, int length, int origin) except -1 nogil:
        cdef Symbol* symbol = &self.counts.symbols[index]
        cdef double base = self.chart.base_weight(index, start, length)
        if symbol.shape.cache == NONE:
            return self.expand(index, start, length, origin, base)
        cdef Cache* cache = cache_of(
            &self.counts.caches, symbol, self.chart.substring(start, length)
        )
        cdef double cached = weight_of(cache.tally, symbol.discount)
        cdef double fresh = (symbol.tables * symbol.discount + symbol.concentration) * base
        cdef double target = self.random() * (cached + fresh)
        cdef int32_t table
        if target < cached:
            table = table_at(cache, self.counts.tables.data(), symbol.discount, target)
        else:
            table = self.draw_new_table(index, start, length, base)
        return self.add_item(~table, start - origin, length)

    cdef int expand(
        self, int32_t symbol, int start, int length, int origin, double base
    ) except -1 nogil:
        cdef int32_t choice[2]
        cdef Symbol* parent = &self.counts.symbols[symbol]
        self.chart.scan_rules(symbol, start, length, self.random() * base, choice)
        # A symbol's only rule has probability 1, and matters only if it marks a morph.
        if parent.choices > 1 or parent.shape.role != NONE:
            self.add_item(choice[0], start - origin, length)
        cdef Rule* rule = &self.counts.rules[choice[0]]
        if rule.left != NONE:
            self.draw(rule.left, start, choice[1], origin)
        if rule.right != NONE:
            self.draw(rule.right, start + choice[1], length - choice[1], origin)
        return 0

    cdef inline int add_item(self, int32_t ref, int start, int length) except -1 nogil:
        cdef Item item
        item.ref, item.start, item.length = ref, start, length
        self.items.push_back(item)
        return 0

    cdef inline bint are_twins(self, int32_t index, int32_t symbol, int32_t text) noexcept nogil:
        cdef Table* table = &self.counts.tables[index]
        return table.symbol == symbol and table.substring == text != NONE

    cdef int count_twins(self, vector[int32_t]* among, int32_t symbol, int32_t text) noexcept nogil:
        cdef int32_t table, count = 0
        for table in among[0]:
            count += self.are_twins(table, symbol, text)
        return count

    cdef int32_t draw_new_table(
        self, int32_t symbol, int start, int length, double base
    ) except -1 nogil:
        cdef int32_t table, substring = self.chart.substring(start, length)
        cdef int twins = self.count_twins(&self.opened, symbol, substring)
        cdef size_t mark = self.items.size()
        cdef Span span = self.chart.span
        # Frozen counts do not know the tables that this very derivation opened. Half the time
        # it returns to one, or the states in which it does so could never be reached.
        if twins and self.random() < 0.5:
            twins = <int>(self.random() * twins)
            for table in self.opened:
                twins -= self.are_twins(table, symbol, substring)
                if twins < 0:
                    return table
        self.expand(symbol, start, length, start, base)
        span.start, span.length = span.start + start, length
        table = self.counts.new_table(symbol, substring, span)
        self.counts.labels[table].assign(self.items.begin() + mark, self.items.end())
        self.items.resize(mark)
        self.opened.push_back(table)
        return table

    cdef inline int weigh(self, vector[Item]* items, Product* weight) except -1 nogil:
        """Multiply by the chance that `propose` draws these items, up to the chart's total."""
        self.revisited.clear()
        return self.weigh_from(items, 0, weight)

    cdef int weigh_from(self, vector[Item]* items, int origin, Product* weight) except -1 nogil:
        cdef Item item
        cdef Table* table
        cdef int32_t earlier
        cdef int twins, start
        cdef bint again
        for item in items[0]:
            if item.ref >= 0:
                multiply(weight, self.counts.rule_probability(item.ref))
                continue
            table = &self.counts.tables[~item.ref]
            multiply(weight, self.counts.table_probability(~item.ref))
            if table.customers:
                continue
            twins = self.count_twins(&self.revisited, table.symbol, table.substring)
            start, again = origin + item.start, False
            if twins:
                multiply(weight, 0.5)
                for earlier in self.revisited:
                    again |= earlier == ~item.ref
            if again:
                multiply(weight, self.chart.base_weight(table.symbol, start, item.length) / twins)
            else:
                self.weigh_from(&self.counts.labels[~item.ref], start, weight)
                self.revisited.push_back(~item.ref)
        return 0
