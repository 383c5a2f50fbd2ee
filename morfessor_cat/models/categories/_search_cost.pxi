# Minus the log of equation 1, in nats, kept up to date as morphs come and go.
#
#   equations 3 and 12: the size of the lexicon, and the frequencies     `total`
#   equation 6: emissions                                                `use`
#   equation 7: transitions                                              `add_transitions`
#   equation 10: a morph's form                                          `use_form`
#   equations 14 and 16 to 19: a morph's usage                           `set_usage`


cdef inline double universal_cost(double n) noexcept nogil:
    """Equation 14, in nats."""
    cdef double bits = log2(2.865)
    while n > 1:
        n = log2(n)
        bits += n
    return bits * log(2)


cdef inline bint may_be(int tag, Form form) noexcept nogil:
    """Whether a morph's parts let it take a tag. `Hierarchy.allowed_tags` is the same rule."""
    if form.left < 0 or tag == NON or form.left_tag == NON or form.right_tag == NON:
        return True
    return tag == (form.left_tag if form.left_tag == form.right_tag else <int>STM)


cdef inline double total(Search s) noexcept nogil:
    return (
        s.other_costs
        + weighted_log(s, s.total_frequency, s.total_part_uses)  # equation 6's denominator
        + log_factorial(s.total_frequency - 1)  # equation 12
        - log_factorial(s.size - 1)
        - log_factorial(s.total_frequency - s.size)
        - log_factorial(s.size)  # equation 3
    )


cdef inline void add_transitions(Search s, double cost) noexcept nogil:
    """Equation 7, without its emissions."""
    s.other_costs += s.corpus_weight * cost


cdef inline double weighted_log(Search s, int64_t frequency, int64_t part_uses) noexcept nogil:
    """The log of a frequency, once for each use. The corpus weight leaves out uses as parts."""
    cdef double cost = s.corpus_weight * n_log_n(frequency)
    if part_uses and s.corpus_weight != 1:
        cost += (1 - s.corpus_weight) * part_uses * log(frequency)
    return cost


cdef void use(Search s, int32_t morph, int tag, int64_t change, bint as_part) noexcept nogil:
    """Count or uncount emissions of a morph (equation 6), in the corpus or in a form."""
    cdef Entry* entry = &s.entries[morph]
    cdef int64_t before = entry.frequency
    cdef int sign = 1 if change > 0 else -1
    cdef double cost = weighted_log(s, entry.frequency, entry.part_uses)
    entry.frequency += change
    s.total_frequency += change
    if as_part:
        entry.part_uses += change
        s.total_part_uses += change
    cost -= weighted_log(s, entry.frequency, entry.part_uses)
    cost += (1 if as_part else s.corpus_weight) * change * entry.tag_costs[tag]
    s.other_costs += cost
    if before == 0 or entry.frequency == 0:
        s.size += sign
        s.other_costs += sign * entry.usage_cost
        use_form(s, morph, sign)


cdef void use_form(Search s, int32_t morph, int sign) noexcept nogil:
    """Count or uncount a morph's form. Each of its parts gains or loses one use."""
    cdef Form form = s.entries[morph].form
    cdef int32_t i, length = s.strings.keys[morph].length
    cdef double cost = s.length_costs[length]
    if form.left < 0:  # equation 10a
        for i in range(length):
            cost += s.unit_costs[s.strings.keys[morph].units[i]]
    else:  # equation 10b
        cost = s.pair_costs[form.left_tag, form.right_tag]
        use(s, form.left, form.left_tag, sign, True)
        use(s, form.right, form.right_tag, sign, True)
    s.other_costs += sign * cost


cdef void set_usage(Search s, Entry* entry, double left, double right, int length) noexcept nogil:
    """Make a flat entry with these perplexities: their prior, and P(category | morph)."""
    cdef double probabilities[CATEGORIES]
    cdef int tag
    category_probabilities(&s.shape, left, right, length, probabilities)
    entry.form = FLAT
    entry.perplexities[0], entry.perplexities[1] = left, right
    entry.usage_cost = universal_cost(left) + universal_cost(right)
    for tag in range(CATEGORIES):
        entry.tag_costs[tag] = -log(max(probabilities[tag], 1e-30)) - s.category_costs[tag]


cdef int32_t entry_for(
    Search s, const int32_t* units, int32_t length, uint64_t value
) except -1 nogil:
    """The entry for a string. One that is not in use is flat and has no contexts."""
    cdef int32_t morph = find_string(&s.strings, units, length, value)
    if morph < 0:
        morph = add_string(&s.strings, units, length, value)
        s.entries.push_back(s.unused[length])
    elif s.entries[morph].frequency == 0:
        s.entries[morph] = s.unused[length]
    return morph
