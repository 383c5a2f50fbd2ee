# Paths through one word's candidate morphs, which are sorted by their starts. A path's score is the
# sum of its morphs' scores, and its probability is proportional to the exponential of that.

# Below this probability, a cut threshold makes no morph of one letter between two other cuts.
cdef double LIKELY_LETTER = 0.4


cdef int list_spans(const uint8_t* places, int length, Span* spans) noexcept nogil:
    """Every stretch from a place to a later one, or to the end. Returns how many there are."""
    cdef int start, end, count = 0
    for start in range(length):
        for end in range(start + 1, length + 1 if places[start] else 0):
            if end == length or places[end]:
                spans[count].start, spans[count].end = start, end
                count += 1
    return count


cdef inline float log_add(float a, float b) noexcept nogil:
    if a < b:
        a, b = b, a
    return a if b == -INFINITY else a + logf(1 + expf(b - a))


cdef void find_marginals(const Span* spans, int count, int length, float* marginals) noexcept nogil:
    """The probability of each morph, by the forward-backward algorithm."""
    cdef float before[LONGEST + 1]
    cdef float after[LONGEST + 1]
    cdef Span span
    cdef int i
    for i in range(length + 1):
        before[i] = after[i] = -INFINITY
    before[0] = after[length] = 0
    for i in range(count):
        span = spans[i]
        before[span.end] = log_add(before[span.end], before[span.start] + span.score)
        span = spans[count - 1 - i]
        after[span.start] = log_add(after[span.start], after[span.end] + span.score)
    for i in range(count):
        span = spans[i]
        marginals[i] = expf(before[span.start] + span.score + after[span.end] - after[0])


cdef void find_best_path(const Span* spans, int count, int length, uint8_t* starts) noexcept nogil:
    """Write the untagged `starts` of the path with the highest score."""
    cdef float best[LONGEST + 1]
    cdef uint8_t previous[LONGEST + 1]
    cdef float score
    cdef int i
    for i in range(length):
        best[i + 1], previous[i + 1], starts[i] = -INFINITY, 0, 0
    best[0] = 0
    for i in range(count):
        score = best[spans[i].start] + spans[i].score
        if score > best[spans[i].end]:
            best[spans[i].end], previous[spans[i].end] = score, spans[i].start
    while length:
        length = previous[length]
        starts[length] = UNTAGGED


cdef void choose_cuts(
    const Span* spans, int count, int length, double threshold, float* marginals, uint8_t* starts,
    double* shares,
) noexcept nogil:
    """Write the morphs' probabilities, the word's `starts`, and its cut probabilities.

    With no threshold the cuts are the best path. With one, they are those that reach it, the
    likeliest first. But two neighbouring cuts are mostly rivals, as in `box|e|s`, so the weaker is
    made only if the letter between them is a likely morph.
    """
    cdef float as_letter[LONGEST]
    cdef uint8_t is_judged[LONGEST]
    cdef int i, at
    find_marginals(spans, count, length, marginals)
    for at in range(length):
        shares[at] = as_letter[at] = starts[at] = is_judged[at] = 0
    for i in range(count):
        shares[spans[i].start] = min(shares[spans[i].start] + marginals[i], 1.0)
        if spans[i].end == spans[i].start + 1:
            as_letter[spans[i].start] = marginals[i]
    shares[0] = 1
    if not threshold:
        find_best_path(spans, count, length, starts)
        return
    while True:
        at = 0
        for i in range(1, length):
            if not is_judged[i] and shares[i] >= threshold and (not at or shares[i] > shares[at]):
                at = i
        if not at:
            break
        is_judged[at] = True
        if not (
            (starts[at - 1] and as_letter[at - 1] < LIKELY_LETTER)
            or (at + 1 < length and starts[at + 1] and as_letter[at] < LIKELY_LETTER)
        ):
            starts[at] = UNTAGGED
    starts[0] = UNTAGGED
