# Which cuts to make, given each gap's probability.

# A less likely cut never pays for the precision that it costs.
cdef double LEAST_SHARE = 0.1
# Gauss-Legendre's three points on [0, 1], and their weights.
cdef double[3] POINTS = [0.1127016653792583, 0.5, 0.8872983346207417]
cdef double[3] POINT_WEIGHTS = [5 / 18.0, 8 / 18.0, 5 / 18.0]


cdef double best_threshold(const double* shares, int length) noexcept nogil:
    """The threshold whose cuts have the highest expected precision plus recall.

    Gaps are taken as independent. A cut's part in the recall is its probability times the mean of
    1 / (1 + the number of other true cuts): the integral of their generating function.
    """
    cdef double ranked[LONGEST + 1]
    cdef double products[3]
    cdef double share, hits = 0, recall = 0, best = 1, threshold
    cdef int at, i, count = 0
    for i in range(3):
        products[i] = POINT_WEIGHTS[i]
    for at in range(1, length):
        share = shares[at]
        for i in range(3):
            products[i] *= 1 - share + share * POINTS[i]
        if share >= LEAST_SHARE:
            i, count = count, count + 1
            while i and ranked[i - 1] < share:
                ranked[i], i = ranked[i - 1], i - 1
            ranked[i] = share
    ranked[count] = 0
    threshold = (1 + ranked[0]) / 2  # with no cuts, none is wrong: a precision of 1
    for at in range(count):
        share = ranked[at]
        hits += share
        for i in range(3):
            recall += share * products[i] / (1 - share + share * POINTS[i])
        if hits / (at + 1) + recall > best and share > ranked[at + 1]:
            best = hits / (at + 1) + recall
            threshold = max(LEAST_SHARE, (share + ranked[at + 1]) / 2)
    return threshold


def threshold_for(const double[::1] shares):
    """`best_threshold`, for shares that lie along a word's units."""
    if not 0 < shares.shape[0] <= LONGEST:
        raise ValueError("the word is empty or too long")
    return best_threshold(&shares[0], shares.shape[0])
