# One stem, one cut. Here a stem is a known word that stands in a longer one, between its edge and
# a cut. The scores of the longer word's morphs are moved so that the stem is cut as it is alone.

# What a morph loses for going against a stem, in nats. With more, a word that only looks like a
# stem would overrule good evidence, as Swedish `ingen` would in `över för ing en`.
cdef float STRAYING = 3


cdef inline int near_end(Span span, int length, bint backwards) noexcept nogil:
    return length - span.end if backwards else span.start


cdef void hold_to_stems(
    MorphKernel kernel, const int32_t* units, int length, const uint8_t* word_sides, int32_t stems,
    Span* spans, int count,
) noexcept nogil:
    """Only the first `stems` known words count. The word is read from each end in turn.

    `word_sides`, as a `Draft` has them, saves looking most sides up. It may be NULL.
    """
    cdef uint8_t is_place[LONGEST + 1]
    cdef int16_t wanted[LONGEST + 1]  # where the morph that reaches a place should begin, or -1
    cdef const uint8_t* own
    cdef int backwards, size, i, at, last, near, far
    cdef int32_t stem
    if not 0 < kernel.shortest_stem < length:
        return
    for backwards in range(2):
        memset(is_place, 0, length + 1)
        memset(wanted, -1, sizeof(int16_t) * (length + 1))
        for i in range(count):
            is_place[near_end(spans[i], length, backwards)] = True
        for size in range(kernel.shortest_stem, length):
            at = length - size if backwards else size
            if not is_place[size] or (word_sides != NULL and not word_sides[at] >> backwards & 1):
                continue
            stem = kernel.known.find(units + (length - size) * backwards, size).number
            if not 0 <= stem < stems:
                continue
            own, last = &kernel.places[kernel.known.offsets[stem]], 0
            for at in range(1, size + 1):
                if at == size or own[size - at if backwards else at] == CHOSEN:
                    # Where two stems differ, the shorter wins. A cut that is no candidate is lost.
                    if wanted[at] < 0 and is_place[last]:
                        wanted[at] = last
                    last = at
        for i in range(count):
            near = near_end(spans[i], length, backwards)
            far = near + spans[i].end - spans[i].start
            if 0 <= wanted[far] != near:
                spans[i].score -= STRAYING
