# One stem, one cut. Here a stem is a known word that stands in a longer one, between its edge and
# a cut. The scores of the longer word's morphs are moved so that the stem is cut as it is alone.

# A morph that goes against a stem loses so many nats. The one that follows the stem gets back this
# share of what it lacked, or the word would too often drop the cut at the stem's edge.
cdef float STRAYING = 5, REFUND = 0.5


cdef void hold_to_stems(
    MorphKernel kernel, const int32_t* units, int length, int32_t stems, Span* spans, int count
) noexcept nogil:
    """Only the first `stems` known words count. Side 1 reads the word from its end."""
    cdef uint8_t is_place[LONGEST + 1]
    cdef int16_t wanted[LONGEST + 1]
    cdef const uint8_t* own
    cdef int side, size, i, at, last
    cdef int32_t stem
    cdef bint is_held
    if not 0 < kernel.shortest_stem < length:
        return
    for side in range(2):
        memset(is_place, 0, length + 1)
        memset(wanted, -1, 2 * (length + 1))
        for i in range(count):
            is_place[near_end(spans[i], length, side)] = True
        is_held = False
        for size in range(kernel.shortest_stem, length):
            if not is_place[size]:
                continue
            stem = kernel.known.number_of(units + (length - size) * side, size)
            if not 0 <= stem < stems:
                continue
            own, last, is_held = &kernel.places[kernel.known.offsets[stem]], 0, True
            for at in range(1, size + 1):
                if at == size or own[size - at if side else at] == CHOSEN:
                    if wanted[at] < 0:  # where two stems differ, the shorter wins
                        wanted[at] = last
                    last = at
        if is_held:
            favour(wanted, length, side, spans, count)


cdef inline int near_end(Span span, int length, bint backwards) noexcept nogil:
    return length - span.end if backwards else span.start


cdef void favour(
    const int16_t* wanted, int length, bint backwards, Span* spans, int count
) noexcept nogil:
    """`wanted` says where the morph that reaches each place should come from, or holds -1."""
    cdef float best[LONGEST + 1]
    cdef float as_wanted[LONGEST + 1]
    cdef float score
    cdef Span* span
    cdef int i, near, far
    for i in range(length + 1):
        best[i] = as_wanted[i] = -INFINITY
    best[0] = 0
    for i in range(count):
        span = &spans[count - 1 - i if backwards else i]
        near = near_end(span[0], length, backwards)
        far, score = near + span.end - span.start, best[near] + span.score
        best[far] = max(best[far], score)
        if wanted[far] == near:
            as_wanted[far] = score
    for i in range(count):
        near = near_end(spans[i], length, backwards)
        far = near + spans[i].end - spans[i].start
        if as_wanted[far] > -INFINITY:
            score = REFUND * (best[far] - as_wanted[far])
            spans[i].score += score if wanted[far] == near else -STRAYING
