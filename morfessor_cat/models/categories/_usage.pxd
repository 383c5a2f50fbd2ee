# From a morph's usage to its categories. Inline helpers only: there is no module behind this.

from libc.math cimport exp, log
from libc.stdint cimport int32_t
from libcpp.algorithm cimport sort

from morfessor_cat.core.native._kernel cimport NON, PRE, STM, SUF, n_log_n


cdef struct Sigmoids:
    double perplexity_threshold
    double perplexity_slope
    double length_threshold
    double length_slope
    double exponent
    int32_t shortest_context


cdef inline double sigmoid(double x) noexcept nogil:
    return 1 / (1 + exp(-x))


cdef inline void category_probabilities(
    const Sigmoids* shape, double left, double right, int32_t length, double* out
) noexcept nogil:
    """Equations 16 to 19, for a morph's left and right perplexity and its length."""
    cdef double prefix = sigmoid(shape.perplexity_slope * (right - shape.perplexity_threshold))
    cdef double suffix = sigmoid(shape.perplexity_slope * (left - shape.perplexity_threshold))
    cdef double stem = sigmoid(shape.length_slope * (length - shape.length_threshold))
    cdef double rest
    out[NON] = max((1 - prefix) * (1 - suffix) * (1 - stem), 0.001)
    prefix **= shape.exponent
    stem **= shape.exponent
    suffix **= shape.exponent
    rest = (1 - out[NON]) / (prefix + stem + suffix)
    out[PRE], out[STM], out[SUF] = prefix * rest, stem * rest, suffix * rest


cdef inline double perplexity(int32_t* neighbours, size_t count) noexcept nogil:
    """Equation 13, for the ids of a morph's neighbours on one side. Reorders them."""
    cdef double total = 0
    cdef size_t i, run_start = 0
    if count < 2:
        return 1
    sort(neighbours, neighbours + count)
    for i in range(1, count + 1):
        if i == count or neighbours[i] != neighbours[run_start]:
            total += n_log_n(i - run_start)
            run_start = i
    return max(1.0, exp(log(count) - total / count))
