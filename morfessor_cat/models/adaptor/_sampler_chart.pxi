# Inside probabilities under the paper's "PCFG approximation": the grammar with its counts frozen,
# and with a rule more for each string that a symbol's tables spell.
#
# The inside algorithm's loops are so short on words that running them costs more than their
# arithmetic. They depend only on the root and the length, so they are unrolled once into a plan.

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memset
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport CATEGORIES, NON, STM, prefetch

cdef enum:
    ANY_MORPH = NON
    SPANS = (LONGEST + 1) * (LONGEST + 2) // 2
    # Of all plans together. One that is longer, from a very large grammar, is made anew each time.
    MOST_TERMS = 1 << 21

# Where things lie in `Chart.values`. The chart's own cells follow the rules' weights.
cdef enum:
    ONE = 0
    STEM_BIASES = 1
    GUIDE_BIASES = STEM_BIASES + LONGEST + 1
    RULE_WEIGHTS = GUIDE_BIASES + CATEGORIES * SPANS

# values[total] += values[weight] * values[left] * values[right]. With a cell as both `total` and
# `left`, that multiplies the cell by 1 + a bias.
cdef struct Term:
    uint32_t total
    uint32_t weight
    uint32_t left
    uint32_t right

# A span that spells a known string.
cdef struct Match:
    int32_t row
    int32_t span


cdef inline int span_number(int start, int length) noexcept nogil:
    """By end and then by start, so that a word's spans come before those of any longer one."""
    return <unsigned>((start + length) * (start + length + 1)) // 2 + start


cdef inline int first_cut(Symbol* symbols, Rule* rule, int length) noexcept nogil:
    return max(symbols[rule.left].shape.shortest, length - symbols[rule.right].shape.longest)


cdef inline int last_cut(Symbol* symbols, Rule* rule, int length) noexcept nogil:
    return min(symbols[rule.left].shape.longest, length - symbols[rule.right].shape.shortest)


@cython.final
@cython.internal
cdef class Chart:
    cdef Counts counts
    cdef const uint8_t[:, ::1] reaches
    cdef size_t width
    cdef size_t first_cell
    cdef vector[double] values
    cdef vector[vector[Term]] plans
    cdef size_t terms_kept

    # The span in hand, and the ids of the substrings from each of its units on
    cdef Span span
    cdef const int32_t* ids[LONGEST + 1]
    # For each symbol: the probability of a new table, and 1 / (n + b)
    cdef vector[double] opening
    cdef vector[double] per_customer

    cdef int prepare(self, Counts counts, const double[::1] stem_weights, int longest) except -1:
        cdef int length
        self.counts, self.width = counts, counts.symbols.size()
        self.first_cell = RULE_WEIGHTS + counts.rules.size()
        self.values.resize(self.first_cell + self.width * span_number(0, longest + 1))
        self.values[ONE] = 1
        for length in range(longest + 1):
            self.values[STEM_BIASES + length] = stem_weights[length] - 1
        self.plans.resize((self.width + 1) * (LONGEST + 1))
        self.opening.assign(self.width, 1.0)
        self.per_customer.resize(self.width)
        return 0

    cdef void focus(self, Span span, const int32_t* ids, int word_length) noexcept nogil:
        cdef int start
        self.span = span
        for start in range(span.start + span.length):
            if start >= span.start:
                self.ids[start - span.start] = ids
            ids += word_length - start

    cdef inline int32_t substring(self, int start, int length) noexcept nogil:
        return self.ids[start][length - 1] if length else 0

    cdef inline uint32_t cell(self, int32_t symbol, int start, int length) noexcept nogil:
        return self.first_cell + span_number(start, length) * self.width + symbol

    cdef inline double inside(self, int32_t symbol, int start, int length) noexcept nogil:
        return self.values[self.cell(symbol, start, length)]

    cdef int fill(self, int32_t root, const uint8_t* guide) except -1 nogil:
        """Only whole words have a guide, which makes all other morphs than its own unlikely."""
        cdef size_t kind = self.width if guide != NULL else <size_t>root
        cdef vector[Term]* plan = &self.plans[kind * (LONGEST + 1) + self.span.length]
        cdef Match matches[SPANS]
        cdef int count = self.find_matches(matches)
        self.freeze()
        memset(
            &self.values[self.first_cell], 0,
            self.width * span_number(0, self.span.length + 1) * sizeof(double),
        )
        self.enter_matches(matches, count)
        if guide != NULL:
            self.enter_guide(guide)
        if plan.empty():
            return self.follow_new_plan(plan, root, guide != NULL)
        self.follow(plan)
        return 0

    cdef void freeze(self) noexcept nogil:
        """A rule's weight: (m a + b) / (n + b) * (f + alpha) / the sum of f + alpha."""
        cdef size_t index
        cdef int32_t rule
        cdef Symbol* symbol
        for index in range(self.width):
            symbol = &self.counts.symbols[index]
            if symbol.shape.cache != NONE:
                self.opening[index] = opening_probability(symbol)
                self.per_customer[index] = 1 / (symbol.customers + symbol.concentration)
            for rule in range(symbol.shape.first_rule, symbol.shape.last_rule):
                self.values[RULE_WEIGHTS + rule] = (
                    self.opening[index] * self.counts.rule_probability(rule)
                )

    cdef int find_matches(self, Match* matches) noexcept nogil:
        cdef Caches* caches = &self.counts.caches
        cdef int start, end, span = 0, count = 0
        cdef int32_t rows[SPANS]
        for end in range(self.span.length + 1):
            for start in range(end + 1):
                rows[span] = row_of(caches, self.substring(start, end - start))[0]
                span += 1
        # No branch here: whether a string is known cannot be predicted.
        for span in range(span_number(0, self.span.length + 1)):
            matches[count].row, matches[count].span = rows[span], span
            count += rows[span] != 0
        for span in range(count):
            prefetch(caches_in(caches, matches[span].row))
            prefetch(<char*>caches_in(caches, matches[span].row + 1) - 1)
            prefetch(&caches.rows[matches[span].row])
        return count

    cdef void enter_matches(self, Match* matches, int count) noexcept nogil:
        """A string's weight: the sum of (n_k - a) / (n + b) over its tables; and literal rules."""
        cdef Caches* caches = &self.counts.caches
        cdef Cache* cache
        cdef double* cells
        cdef int32_t i, symbol, rule
        for i in range(count):
            cells = &self.values[self.first_cell + matches[i].span * self.width]
            cache = caches_in(caches, matches[i].row)
            for symbol in self.counts.adapted:
                cells[symbol] = self.per_customer[symbol] * weight_of(
                    cache.tally, self.counts.symbols[symbol].discount
                )
                cache += 1
            rule = caches.rows[matches[i].row].first_literal
            while rule != NONE:
                symbol = self.counts.rules[rule].parent
                cells[symbol] += self.opening[symbol] * self.counts.rule_probability(rule)
                rule = self.counts.rules[rule].next_literal

    cdef void enter_guide(self, const uint8_t* guide) noexcept nogil:
        cdef double* biases = &self.values[GUIDE_BIASES]
        cdef int i, start, end = self.span.length
        for i in range(CATEGORIES * span_number(0, end + 1)):
            biases[i] = 1e-12 - 1
        for start in range(end - 1, -1, -1):
            if guide[start]:
                i = CATEGORIES * span_number(start, end - start)
                biases[i + ANY_MORPH] = biases[i + min(guide[start] - 1, <int>ANY_MORPH)] = 0
                end = start

    cdef void follow(self, vector[Term]* plan) noexcept nogil:
        cdef double* values = self.values.data()
        cdef Term* term = plan.data()
        cdef Term* end = term + plan.size()
        while term != end:
            values[term.total] += values[term.weight] * values[term.left] * values[term.right]
            term += 1

    cdef int follow_new_plan(self, vector[Term]* plan, int32_t root, bint guided) except -1 nogil:
        """The inside algorithm: shorter spans first, and a symbol after those that it needs."""
        cdef vector[Term] terms
        cdef int length, start, first, last, size = self.span.length
        cdef int32_t symbol
        cdef Shape* shape
        cdef bint fits = True
        for length in range(size + 1):
            for symbol in range(<int32_t>self.width):
                shape = &self.counts.symbols[symbol].shape
                if self.reaches[root, symbol] and shape.shortest <= length <= shape.longest:
                    first = size - length if shape.ends_word else 0
                    last = 0 if shape.starts_word else size - length
                    for start in range(first, last + 1):
                        self.plan_cell(&terms, symbol, start, length, guided)
                        if terms.size() > MOST_TERMS:
                            self.follow(&terms)
                            terms.clear()
                            fits = False
        self.follow(&terms)
        if fits:
            self.keep(&terms, plan)
        return 0

    cdef int keep(self, vector[Term]* terms, vector[Term]* plan) except -1 nogil:
        """In rounds of terms that do not wait for each other, for the processor to overlap."""
        cdef vector[vector[Term]] rounds
        cdef vector[size_t] ready
        cdef size_t number
        cdef Term term
        if self.terms_kept + terms.size() > MOST_TERMS:
            for number in range(self.plans.size()):
                self.plans[number].clear()
                self.plans[number].shrink_to_fit()
            self.terms_kept = 0
        ready.resize(self.values.size())
        for term in terms[0]:
            number = max(ready[term.total], ready[term.left], ready[term.right])
            ready[term.total] = number + 1
            if number == rounds.size():
                rounds.resize(number + 1)
            rounds[number].push_back(term)
        plan.reserve(terms.size())
        for number in range(rounds.size()):
            plan.insert(plan.end(), rounds[number].begin(), rounds[number].end())
        self.terms_kept += terms.size()
        return 0

    cdef int plan_cell(
        self, vector[Term]* terms, int32_t symbol, int start, int length, bint guided
    ) except -1 nogil:
        cdef Symbol* symbols = self.counts.symbols.data()
        cdef Shape* shape = &symbols[symbol].shape
        cdef Rule* rule
        cdef Term term
        cdef int index, cut
        term.total = self.cell(symbol, start, length)
        for index in range(shape.first_rule, shape.last_rule):
            rule = &self.counts.rules[index]
            term.weight, term.left, term.right = RULE_WEIGHTS + index, ONE, ONE
            if rule.right != NONE:
                for cut in range(
                    first_cut(symbols, rule, length), last_cut(symbols, rule, length) + 1
                ):
                    term.left = self.cell(rule.left, start, cut)
                    term.right = self.cell(rule.right, start + cut, length - cut)
                    terms.push_back(term)
            elif rule.left != NONE:
                term.left = self.cell(rule.left, start, length)
                terms.push_back(term)
            elif length == 0:
                terms.push_back(term)
        term.left, term.right = term.total, ONE
        if shape.role == STM:
            term.weight = STEM_BIASES + length
            terms.push_back(term)
        if guided and shape.role != NONE and length:
            term.weight = GUIDE_BIASES + CATEGORIES * span_number(start, length) + shape.role
            terms.push_back(term)
        return 0

    cdef double scan_rules(
        self, int32_t symbol, int start, int length, double target, int32_t* choice
    ) noexcept nogil:
        """Sum a symbol's expansions until past `target`, with the last rule and cut in `choice`."""
        cdef Symbol* symbols = self.counts.symbols.data()
        cdef Caches* caches = &self.counts.caches
        cdef double probability, weight, total = 0
        cdef int32_t index, row = row_of(caches, self.substring(start, length))[0]
        cdef int cut, low, high
        cdef Rule* rule
        index = caches.rows[row].first_literal
        while index != NONE:
            if self.counts.rules[index].parent == symbol:
                total += self.counts.rule_probability(index)
                choice[0], choice[1] = index, 0
                if total > target:
                    return total
            index = self.counts.rules[index].next_literal
        for index in range(symbols[symbol].shape.first_rule, symbols[symbol].shape.last_rule):
            rule, probability = &self.counts.rules[index], self.counts.rule_probability(index)
            low = high = length
            if rule.right != NONE:
                low, high = first_cut(symbols, rule, length), last_cut(symbols, rule, length)
            for cut in range(low, high + 1):
                weight = self.inside(rule.left, start, cut) if rule.left != NONE else length == 0
                if rule.right != NONE:
                    weight *= self.inside(rule.right, start + cut, length - cut)
                if weight > 0:
                    total += probability * weight
                    choice[0], choice[1] = index, cut
                    if total > target:
                        return total
        return total

    cdef inline double base_weight(self, int32_t symbol, int start, int length) noexcept nogil:
        """The inside probability by way of the symbol's rules, and not of its tables."""
        cdef int32_t choice[2]
        return self.scan_rules(symbol, start, length, 1e300, choice)
