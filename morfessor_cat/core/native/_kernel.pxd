# Inline helpers that the kernels share. There is no module behind this file.

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector


cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the asm, GCC drops the calls to a function that does nothing but prefetch. */
    #define morfcat_prefetch(address) do { __builtin_prefetch(address); __asm__(""); } while (0)
    #else
    #define morfcat_prefetch(address) ((void)0)
    #endif

    #include <cstdlib>
    #include <new>
    #if defined(__linux__)
    #include <sys/mman.h>
    #endif
    template <class T> struct morfcat_huge_pages {
        typedef T value_type;
        morfcat_huge_pages() {}
        template <class U> morfcat_huge_pages(const morfcat_huge_pages<U>&) {}
        bool operator==(const morfcat_huge_pages&) const { return true; }
        bool operator!=(const morfcat_huge_pages&) const { return false; }
        void deallocate(T* start, size_t) { free(start); }
        T* allocate(size_t count) {
            size_t size = count * sizeof(T);
            void* start = NULL;
    #if defined(MADV_HUGEPAGE)
            const size_t page = 2 << 20;
            size_t whole = (size + page - 1) / page * page;
            if (size >= page && posix_memalign(&start, page, whole) == 0)
                madvise(start, whole, MADV_HUGEPAGE);
    #endif
            if (start == NULL && (start = malloc(size)) == NULL) throw std::bad_alloc();
            return (T*)start;
        }
    };
    """
    void prefetch "morfcat_prefetch"(const void* address) noexcept nogil

    # The allocator of a large hash table. In small pages, filling one and finding its pages would
    # cost more than all that is done with it.
    cdef cppclass HugePages "morfcat_huge_pages"[T]:
        pass


# Categories. In a `starts` array, 0 continues a morph and 1 + category begins one.
cdef enum:
    PRE = 0
    STM = 1
    SUF = 2
    NON = 3
    CATEGORIES = 4
    BOUNDARY = 4


cdef inline int check_interrupt(int64_t step) except -1 nogil:
    if step & 1023 == 0:
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline int64_t check_offsets(const int64_t[::1] offsets, int64_t total) except -1:
    """Require that offsets cut `total` items into non-empty runs. Returns the longest."""
    cdef int64_t i, longest = 0
    if offsets.shape[0] == 0 or offsets[0] != 0 or offsets[offsets.shape[0] - 1] != total:
        raise ValueError("offsets must run from 0 to the number of items")
    for i in range(1, offsets.shape[0]):
        if offsets[i] <= offsets[i - 1] or offsets[i] > total:
            raise ValueError("offsets must increase")
        longest = max(longest, offsets[i] - offsets[i - 1])
    return longest


cdef inline int check_ids(const int32_t[::1] ids, int64_t limit) except -1:
    cdef int64_t i
    cdef uint32_t highest = 0  # a negative id is higher than any other
    for i in range(ids.shape[0]):
        highest = max(highest, <uint32_t>ids[i])
    for i in range(ids.shape[0] if highest >= min(limit, 2 ** 31) else 0):
        if not 0 <= ids[i] < limit:
            raise ValueError(f"id {ids[i]} is outside 0..{limit - 1}")
    return 0


cdef inline double n_log_n(double n) noexcept nogil:
    return n * log(n) if n > 1 else 0


cdef inline double log_factorial(double n) noexcept nogil:
    # Stirling's series: faster than lgamma, which is not thread-safe either.
    cdef double product = 1
    if n < 16:
        while n > 1:
            product *= n
            n -= 1
        return log(product)
    return (n + 0.5) * log(n) - n + 0.9189385332046727 + (1 - 1 / (30 * n * n)) / (12 * n)


# A set of unit strings with dense ids. It points into its caller's arrays and copies nothing.

cdef struct Key:
    const int32_t* units
    int32_t length
    uint32_t code

cdef struct Slot:
    uint32_t code
    int32_t id

cdef cppclass StringSet:
    vector[Slot] slots
    vector[Key] keys
    vector[int32_t] free_ids


cdef inline uint64_t hash_base() noexcept nogil:
    return 0x9E3779B97F4A7C15ULL


cdef inline uint64_t hash_units(const int32_t* units, int64_t length) noexcept nogil:
    cdef uint64_t value = 0
    cdef int64_t i
    for i in range(length):
        value = value * hash_base() + <uint64_t>units[i] + 1
    return value


cdef inline void hash_halves(
    const int32_t* units, int32_t length, uint64_t* heads, uint64_t* tails
) noexcept nogil:
    """Fill heads[cut] and tails[cut] with the hashes of both sides of every inner cut."""
    cdef uint64_t head = 0, tail = 0, power = 1
    cdef int32_t i
    for i in range(1, length):
        head = head * hash_base() + <uint64_t>units[i - 1] + 1
        tail += (<uint64_t>units[length - i] + 1) * power
        power *= hash_base()
        heads[i] = head
        tails[length - i] = tail


cdef inline uint32_t hash_code(uint64_t value) noexcept nogil:
    return <uint32_t>(((value ^ (value >> 31)) * 0xD6E8FEB86659FD93ULL) >> 32)


cdef inline void expect_string(StringSet* strings, uint64_t value) noexcept nogil:
    prefetch(strings.slots.data() + (hash_code(value) & (strings.slots.size() - 1)))


cdef inline int32_t find_string(
    StringSet* strings, const int32_t* units, int32_t length, uint64_t value
) noexcept nogil:
    """The id of the string whose hash is `value`, or -1."""
    cdef uint32_t code = hash_code(value)
    cdef size_t mask = strings.slots.size() - 1, at = code & mask
    cdef Key* key
    cdef int32_t i
    if strings.slots.empty():
        return -1
    while strings.slots[at].id >= 0:
        if strings.slots[at].code == code:
            key = &strings.keys[strings.slots[at].id]
            if key.length == length:
                i = 0
                while i < length and key.units[i] == units[i]:
                    i += 1
                if i == length:
                    return strings.slots[at].id
        at = (at + 1) & mask
    return -1


cdef inline void place_slot(StringSet* strings, Slot slot) noexcept nogil:
    cdef size_t mask = strings.slots.size() - 1, at = slot.code & mask
    while strings.slots[at].id >= 0:
        at = (at + 1) & mask
    strings.slots[at] = slot


cdef inline int32_t add_string(
    StringSet* strings, const int32_t* units, int32_t length, uint64_t value
) except -1 nogil:
    """Add a string that is not in the set, and return its id."""
    cdef vector[Slot] old
    cdef Slot slot
    cdef Key key
    cdef size_t i
    if 3 * strings.keys.size() >= strings.slots.size():
        slot.code, slot.id = 0, -1
        old.assign(max(<size_t>64, 2 * strings.slots.size()), slot)
        old.swap(strings.slots)
        for i in range(old.size()):
            if old[i].id >= 0:
                place_slot(strings, old[i])
    key.units, key.length, key.code = units, length, hash_code(value)
    slot.code = key.code
    if strings.free_ids.empty():
        slot.id = strings.keys.size()
        strings.keys.push_back(key)
    else:
        slot.id = strings.free_ids.back()
        strings.free_ids.pop_back()
        strings.keys[slot.id] = key
    place_slot(strings, slot)
    return slot.id


cdef inline int remove_string(StringSet* strings, int32_t string) except -1 nogil:
    cdef size_t mask = strings.slots.size() - 1, hole = strings.keys[string].code & mask, at
    while strings.slots[hole].id != string:
        hole = (hole + 1) & mask
    # Later slots move up into the hole, so that no tombstones lengthen the probes.
    at = (hole + 1) & mask
    while strings.slots[at].id >= 0:
        if (at - strings.slots[at].code) & mask >= (at - hole) & mask:
            strings.slots[hole] = strings.slots[at]
            hole = at
        at = (at + 1) & mask
    strings.slots[hole].id = -1
    strings.free_ids.push_back(string)
    return 0
