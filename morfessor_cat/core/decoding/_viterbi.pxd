cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

# What a caller allows at each unit. A CUT at the first unit says that every cut is given.
cdef enum:
    NO_CUT = 0
    FREE = 1
    CUT = 2

# The trie is a double array (Aoe 1989): a node's child by a unit lies at `children + unit`, if the
# node there names it as its parent. A leaf's `children` is 0.
cdef struct Node:
    int32_t parent
    int32_t children
    int32_t entry

# A lexicon entry found in the word, chained to the others that end where it does.
cdef struct Match:
    int32_t start
    int32_t entry
    int32_t next

# The costs of the best paths up to one position: those whose last morph ends here, by its
# category, and those about to begin a morph here, by the category of that.
cdef struct Column:
    double ending[4]
    double entering[4]
    double spelling
    int32_t last_match
    int32_t earliest_start

cdef cppclass Trellis:
    vector[Column] columns
    vector[Match] matches
    # The walks down the trie that are still alive, each with its node as the `entry`.
    vector[Match] walks


@cython.final
cdef class Viterbi:
    cdef vector[Node] nodes
    cdef const double[:, ::1] emissions
    cdef const double[::1] unit_costs
    cdef const double[:, ::1] new_costs
    cdef double transitions[5][5]
    cdef readonly int longest

    cdef int build_trie(self, const int32_t[::1] units, const int64_t[::1] offsets) except -1 nogil
    cdef int32_t find_room(self, vector[int32_t]* units, size_t* cursor) except -1 nogil
    cdef inline double new_cost(self, Column* columns, int start, int end, int tag) noexcept nogil
    cdef int fill(
        self, const int32_t* units, int length, const uint8_t* allowed, Trellis* trellis
    ) except -1 nogil
    cdef double trace_back(
        self, Trellis* trellis, int length, uint8_t* starts, int32_t* entries
    ) noexcept nogil
