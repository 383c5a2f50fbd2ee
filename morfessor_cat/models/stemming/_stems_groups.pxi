# Included by _stems.pyx.

def groups(
    int32_t size, const int32_t[::1] words, const int32_t[::1] relatives,
    const float[::1] probabilities, const int32_t[::1] proposals, double least_score,
    double enough, double for_missing,
):
    """A group number for each word, by merging as `learning.group_words` says."""
    cdef int32_t[::1] group = np.arange(size, dtype=np.int32)
    # A group's members are a ring. A word's links are a list of their ends: 2i and 2i + 1.
    cdef int32_t[::1] next_member = np.arange(size, dtype=np.int32)
    cdef int32_t[::1] commonest = np.arange(size, dtype=np.int32)
    cdef vector[int32_t] sizes = vector[int32_t](size, 1), first_end = vector[int32_t](size, -1)
    cdef vector[int32_t] next_end = vector[int32_t](2 * words.shape[0])
    cdef int32_t word, end, small, large, top, i
    cdef double total, count, of_top, mean
    if not 1 << 30 > words.shape[0] == relatives.shape[0] == probabilities.shape[0]:
        raise ValueError("each link needs two words and a probability")
    check_ids(words, size)
    check_ids(relatives, size)
    check_ids(proposals, words.shape[0])
    with nogil:
        for end in range(2 * words.shape[0]):
            word = relatives[end >> 1] if end & 1 else words[end >> 1]
            next_end[end], first_end[word] = first_end[word], end
        for i in range(proposals.shape[0]):
            check_interrupt(i)
            small, large = group[words[proposals[i]]], group[relatives[proposals[i]]]
            if small == large:
                continue
            if sizes[small] > sizes[large]:
                small, large = large, small
            word, top = small, max(commonest[small], commonest[large])
            total = count = of_top = 0
            for _ in range(sizes[small]):
                word = next_member[word]
                end = first_end[word]
                while end >= 0:
                    if group[words[end >> 1] + relatives[end >> 1] - word] == large:
                        total += probabilities[end >> 1]
                        count += 1
                        if words[end >> 1] == top:
                            of_top = max(of_top, probabilities[end >> 1])
                    end = next_end[end]
            mean = total / count
            mean *= pow(min(count / sizes[small] / min(sizes[large], enough), 1), for_missing)
            if (2 * mean + probabilities[proposals[i]] + of_top) / 4 > least_score:
                for _ in range(sizes[small]):
                    word = next_member[word]
                    group[word] = large
                next_member[small], next_member[large] = next_member[large], next_member[small]
                sizes[large] += sizes[small]
                commonest[large] = min(commonest[large], commonest[small])
    return np.asarray(group)
