# Splitting (section 4.3, steps ii and iv): each entry takes the cheaper of its letters
# (equation 10a) and its best two parts (10b). The corpus stays as it is.


cdef int reshape(Search s, int32_t morph, const uint8_t* cuttable) except -1 nogil:
    cdef const int32_t* units = s.strings.keys[morph].units
    cdef int32_t cut, length = s.strings.keys[morph].length
    cdef Form form, best = s.entries[morph].form
    cdef double cost, least = total(s)
    cdef bint left_known, right_known
    hash_halves(units, length, s.heads.data(), s.tails.data())
    for cut in range(length):
        form = FLAT
        if cut:
            left_known = in_use(s, units, cut, s.heads[cut])
            right_known = in_use(s, units + cut, length - cut, s.tails[cut])
            # Two new morphs spell the same letters as the whole, and cost more besides.
            if not (cuttable[cut] and (left_known or right_known)):
                continue
            form.left = entry_for(s, units, cut, s.heads[cut])
            form.right = entry_for(s, units + cut, length - cut, s.tails[cut])
            if not tag_parts(s, &form, likeliest_tag(s, morph)):
                continue
        cost = cost_with_form(s, morph, form)
        if cost < least - 1e-6:
            least, best = cost, form
    set_form(s, morph, best)
    return 0


cdef inline bint in_use(Search s, const int32_t* units, int length, uint64_t value) noexcept nogil:
    cdef int32_t morph = find_string(&s.strings, units, length, value)
    return morph >= 0 and s.entries[morph].frequency > 0


cdef inline int likeliest_tag(Search s, int32_t morph) noexcept nogil:
    cdef int tag, best = 0
    cdef double* costs = s.entries[morph].tag_costs
    for tag in range(1, CATEGORIES):
        if costs[tag] + s.category_costs[tag] < costs[best] + s.category_costs[best]:
            best = tag
    return best


cdef bint tag_parts(Search s, Form* form, int parent_tag) noexcept nogil:
    """Choose the cheapest tags for the parts that let the whole keep its own."""
    cdef Form trial = form[0]
    cdef double cost, least = INFINITY
    cdef int left, right
    for left in range(CATEGORIES):
        for right in range(CATEGORIES):
            trial.left_tag, trial.right_tag = left, right
            cost = (
                s.pair_costs[left, right]
                + s.entries[form.left].tag_costs[left]
                + s.entries[form.right].tag_costs[right]
            )
            if cost < least and may_be(parent_tag, trial):
                least, form[0] = cost, trial
    return least < INFINITY


cdef inline void set_form(Search s, int32_t morph, Form form) noexcept nogil:
    use_form(s, morph, -1)
    s.entries[morph].form = form
    use_form(s, morph, 1)


cdef double cost_with_form(Search s, int32_t morph, Form form) noexcept nogil:
    cdef Form old = s.entries[morph].form
    cdef double cost, kept = s.other_costs
    set_form(s, morph, form)
    cost = total(s)
    set_form(s, morph, old)
    s.other_costs = kept  # or rounding errors would pile up
    return cost
