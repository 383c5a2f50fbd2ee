# The records that the sampler's parts share.

from libc.math cimport log
from libc.stdint cimport int32_t, int64_t, uint16_t

cdef enum:
    NONE = -1
    # The chart holds plain probabilities, which a longer word could push below 1e-308.
    LONGEST = 48

# The rows of `CompiledGrammar.symbols`.
cdef struct Shape:
    int32_t shortest
    int32_t longest
    int32_t starts_word
    int32_t ends_word
    int32_t role
    int32_t cache
    int32_t first_rule
    int32_t last_rule

# In the paper's letters: n customers, m tables, discount a, concentration b.
cdef struct Symbol:
    Shape shape
    int64_t customers
    int64_t tables
    double discount
    double concentration
    double rule_total
    int32_t choices

# parent -> left right, either of which may be NONE; or parent -> the string `literal`.
# The weight is its prior, alpha, plus its count, f.
cdef struct Rule:
    int32_t parent
    int32_t left
    int32_t right
    int32_t literal
    int32_t next_literal
    double weight

# Rule `ref`, or table `~ref`, over a span counted from the start of the word or table.
cdef struct Item:
    int32_t ref
    uint16_t start
    uint16_t length

cdef struct Span:
    int32_t word
    uint16_t start
    uint16_t length

# Some tables, and the customers at them.
cdef struct Tally:
    int32_t customers
    int32_t tables

# `span` is one place where its string stands. The last three fields belong to `Caches`.
cdef struct Table:
    int32_t symbol
    int32_t substring
    int32_t customers
    Span span
    int32_t parent
    int32_t children[2]
    Tally subtree

# A product of many probabilities, kept in range.
cdef struct Product:
    double value
    double log_scale


cdef inline void multiply(Product* product, double factor) noexcept nogil:
    product.value *= factor
    if not 1e-100 < product.value < 1e100:
        product.log_scale += log(product.value)
        product.value = 1
