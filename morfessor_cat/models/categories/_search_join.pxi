# Joining (section 4.3, step iii): like pairs of neighbours in the corpus become one morph, which
# is an entry already, or a new flat one, or a new one with the pair as its parts.


cdef int gather(Search s, const int32_t* lefts, int64_t count, const Token* before) except -1 nogil:
    """Collect the pairs of a group that earlier joins have left as they were."""
    cdef int32_t left, right, last = -2
    cdef int64_t i
    s.members.clear()
    for i in range(count):
        left, right = lefts[i], before[lefts[i]].next
        if (
            right >= 0
            and s.tokens[left].entry == before[left].entry >= 0
            and s.tokens[right].entry == before[right].entry
            # Pairs that overlap or touch would change each other's transitions.
            and left != last
            and s.tokens[left].previous != last
            and (s.members.empty() or are_alike(s, left, s.members[0]))
        ):
            s.members.push_back(left)
            last = right
    return 0


cdef inline bint are_alike(Search s, int32_t one, int32_t other) noexcept nogil:
    for _ in range(2):
        if (
            s.tokens[one].entry != s.tokens[other].entry
            or s.tokens[one].tag != s.tokens[other].tag
        ):
            return False
        one, other = s.tokens[one].next, s.tokens[other].next
    return True


cdef inline int32_t beside(Search s, int32_t left, int side) noexcept nogil:
    """The token before (side 0) or after (side 1) a pair, or -1."""
    return s.tokens[s.tokens[left].next].next if side else s.tokens[left].previous


cdef inline int tag_of(Search s, int32_t token) noexcept nogil:
    return s.tokens[token].tag if token >= 0 else <int>BOUNDARY


cdef double joined_perplexity(Search s, int side) except -1 nogil:
    cdef int32_t member, token
    s.neighbours.clear()
    for member in s.members:
        token = beside(s, member, side)
        if token < 0:
            s.neighbours.push_back(-1)
        elif s.strings.keys[s.tokens[token].entry].length >= s.shape.shortest_context:
            s.neighbours.push_back(s.tokens[token].entry)
    return perplexity(s.neighbours.data(), s.neighbours.size())


cdef int join_members(Search s) except -1 nogil:
    cdef Token left = s.tokens[s.members[0]]
    cdef Token right = s.tokens[left.next]
    cdef const int32_t* units = &s.text[left.position]
    cdef int32_t member, length = (
        s.strings.keys[left.entry].length + s.strings.keys[right.entry].length
    )
    cdef int32_t morph = entry_for(s, units, length, hash_units(units, length))
    cdef Entry* entry = &s.entries[morph]
    cdef Form forms[2]
    cdef double changes[CATEGORIES]
    cdef double cost, kept = s.other_costs, least = total(s) - 1e-6
    cdef int64_t weight, count = 0
    cdef int tag, before, after, option, options = 1, best = -1, best_tag = 0

    for tag in range(CATEGORIES):
        changes[tag] = 0
    for member in s.members:
        before, after = tag_of(s, beside(s, member, 0)), tag_of(s, beside(s, member, 1))
        weight = s.tokens[member].weight
        count += weight
        cost = (
            s.transitions[before, left.tag]
            + s.transitions[left.tag, right.tag]
            + s.transitions[right.tag, after]
        )
        for tag in range(CATEGORIES):
            changes[tag] += weight * (
                s.transitions[before, tag] + s.transitions[tag, after] - cost
            )
    if entry.frequency == 0:
        if s.members.size() > 1:
            set_usage(s, entry, joined_perplexity(s, 0), joined_perplexity(s, 1), length)
        forms[1].left, forms[1].left_tag = left.entry, left.tag
        forms[1].right, forms[1].right_tag = right.entry, right.tag
        options += s.pair_costs[left.tag, right.tag] < INFINITY
    forms[0] = entry.form

    for option in range(options):
        entry.form = forms[option]
        tag = joined_tag(s, entry, changes, count)
        if tag >= 0:
            replace_pair(s, &left, &right, morph, tag, count)
            cost = total(s) + s.corpus_weight * changes[tag]
            replace_pair(s, &left, &right, morph, tag, -count)
            s.other_costs = kept
            if cost < least:
                least, best, best_tag = cost, option, tag
    if best >= 0:
        entry.form = forms[best]
        replace_pair(s, &left, &right, morph, best_tag, count)
        add_transitions(s, changes[best_tag])
        relink(s, morph, best_tag)
    return 0


cdef int joined_tag(Search s, Entry* entry, double* changes, int64_t count) noexcept nogil:
    cdef double least = INFINITY
    cdef int tag, best = -1
    for tag in range(CATEGORIES):
        if may_be(tag, entry.form) and changes[tag] + count * entry.tag_costs[tag] < least:
            least, best = changes[tag] + count * entry.tag_costs[tag], tag
    return best


cdef inline void replace_pair(
    Search s, Token* left, Token* right, int32_t morph, int tag, int64_t count
) noexcept nogil:
    use(s, morph, tag, count, False)
    use(s, left.entry, left.tag, -count, False)
    use(s, right.entry, right.tag, -count, False)


cdef void relink(Search s, int32_t morph, int tag) noexcept nogil:
    cdef int32_t member, after
    for member in s.members:
        after = beside(s, member, 1)
        s.tokens[s.tokens[member].next].entry = -1
        s.tokens[member].entry, s.tokens[member].tag = morph, tag
        s.tokens[member].next = after
        if after >= 0:
            s.tokens[after].previous = member
