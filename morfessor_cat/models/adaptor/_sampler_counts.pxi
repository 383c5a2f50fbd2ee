# The model: the counts of rules and tables, and the probability that they give a derivation.

cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector


cdef inline double opening_probability(Symbol* symbol) noexcept nogil:
    """Of a new table in the Pitman-Yor process: (m a + b) / (n + b)."""
    return (
        (symbol.tables * symbol.discount + symbol.concentration)
        / (symbol.customers + symbol.concentration)
    )


@cython.final
@cython.internal
cdef class Counts:
    cdef vector[Symbol] symbols
    cdef vector[int32_t] adapted
    cdef vector[Rule] rules
    cdef vector[Table] tables
    cdef vector[vector[Item]] labels
    cdef vector[int32_t] free_tables
    cdef vector[int32_t] emptied
    cdef Caches caches

    cdef int prepare(
        self, const Shape* shapes, int count, const int32_t[:, ::1] rules,
        const double[::1] priors, size_t substrings,
    ) except -1:
        cdef int32_t i, row
        self.symbols.resize(count)
        for i in range(count):
            self.symbols[i].shape = shapes[i]
            self.symbols[i].concentration = 1
            if shapes[i].cache != NONE:
                self.adapted.push_back(i)
        prepare_caches(&self.caches, substrings, self.adapted.size())
        for i in range(rules.shape[0]):
            self.rules.push_back(
                Rule(rules[i, 0], rules[i, 1], rules[i, 2], rules[i, 3], NONE, priors[i])
            )
            self.symbols[rules[i, 0]].rule_total += priors[i]
            self.symbols[rules[i, 0]].choices += 1
            if rules[i, 3] > 0:
                row = claim_row(&self.caches, rules[i, 3])
                self.rules[i].next_literal = self.caches.rows[row].first_literal
                self.caches.rows[row].first_literal = i
        return 0

    cdef inline double rule_probability(self, int32_t rule) noexcept nogil:
        """With the rules' Dirichlet prior integrated out: (f + alpha) / the sum of the same."""
        return self.rules[rule].weight / self.symbols[self.rules[rule].parent].rule_total

    cdef inline double table_probability(self, int32_t index) noexcept nogil:
        """Of sitting at a table, (n_k - a) / (n + b), or of opening it if it is empty."""
        cdef Table* table = &self.tables[index]
        cdef Symbol* symbol = &self.symbols[table.symbol]
        if table.customers:
            return (table.customers - symbol.discount) / (symbol.customers + symbol.concentration)
        return opening_probability(symbol)

    cdef int seat(self, vector[Item]* items, Product* probability) except -1 nogil:
        """Add a derivation to the counts, and multiply by its true probability.

        That is the ratio of the joint probability of all derivations with it to that without.
        """
        cdef Item item
        cdef bint opens
        for item in items[0]:
            if item.ref >= 0:
                multiply(probability, self.rule_probability(item.ref))
                self.count_rule(item.ref, 1)
                continue
            multiply(probability, self.table_probability(~item.ref))
            opens = self.tables[~item.ref].customers == 0
            if opens:
                self.count_table(~item.ref, 1)
            self.count_customer(~item.ref, 1)
            if opens:
                self.seat(&self.labels[~item.ref], probability)
        return 0

    cdef int unseat(self, vector[Item]* items, Product* probability) except -1 nogil:
        """The reverse of `seat`. Tables that it empties keep their labels for now."""
        cdef Item item
        for item in items[0]:
            if item.ref >= 0:
                self.count_rule(item.ref, -1)
                multiply(probability, self.rule_probability(item.ref))
                continue
            self.count_customer(~item.ref, -1)
            if self.tables[~item.ref].customers == 0:
                self.count_table(~item.ref, -1)
                self.emptied.push_back(~item.ref)
                self.unseat(&self.labels[~item.ref], probability)
            multiply(probability, self.table_probability(~item.ref))
        return 0

    cdef inline void count_rule(self, int32_t rule, int change) noexcept nogil:
        self.rules[rule].weight += change
        self.symbols[self.rules[rule].parent].rule_total += change

    cdef inline void count_customer(self, int32_t index, int change) noexcept nogil:
        cdef Table* table = &self.tables[index]
        cdef Symbol* symbol = &self.symbols[table.symbol]
        table.customers += change
        symbol.customers += change
        if table.substring != NONE:
            cache_of(&self.caches, symbol, table.substring).tally.customers += change
            tally_upwards(self.tables.data(), index, change, 0)

    cdef int count_table(self, int32_t index, int change) except -1 nogil:
        cdef Symbol* symbol = &self.symbols[self.tables[index].symbol]
        symbol.tables += change
        if self.tables[index].substring == NONE:
            return 0
        if change > 0:
            return enter_table(&self.caches, symbol, self.tables.data(), index)
        return remove_table(&self.caches, symbol, self.tables.data(), index)

    cdef int32_t new_table(self, int32_t symbol, int32_t substring, Span span) except -1 nogil:
        """A table that is not counted until it has a customer."""
        if self.free_tables.empty():
            self.free_tables.push_back(self.tables.size())
            self.tables.resize(self.tables.size() + 1)
            self.labels.resize(self.tables.size())
        cdef int32_t index = self.free_tables.back()
        cdef Table* table = &self.tables[index]
        self.free_tables.pop_back()
        table.symbol, table.substring, table.span = symbol, substring, span
        return index

    cdef int recycle(self, vector[int32_t]* tables) except -1 nogil:
        cdef int32_t table
        for table in tables[0]:
            self.free_tables.push_back(table)
        return 0
