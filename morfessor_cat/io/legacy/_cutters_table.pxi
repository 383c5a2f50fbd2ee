# Numbers by 64-bit keys, found without a branch.

cdef enum:
    MOST_MOVES = 500

cdef struct Cell:
    uint32_t check
    float value


cdef inline uint32_t check_of(uint64_t key) noexcept nogil:
    return <uint32_t>(key ^ (key >> 32))


@cython.final
cdef class KeyTable:
    """A cuckoo table of distinct keys: each lies in one of two cells. Any other key has value 0."""

    cdef vector[Cell] cells
    cdef int shift

    def __init__(self, const uint64_t[::1] keys, const float[::1] values):
        if keys.shape[0] != values.shape[0]:
            raise ValueError("each key needs a value")
        fewest = int(keys.shape[0] * 2.2 + 16).bit_length()
        for bits in range(fewest, fewest + 4):
            self.shift = 64 - bits
            if self.place(keys, values):
                return
        raise ValueError("the keys are not distinct")

    cdef bint place(self, const uint64_t[::1] keys, const float[::1] values) except -1:
        cdef vector[int32_t] owners = vector[int32_t](<size_t>1 << (64 - self.shift), -1)
        cdef int32_t i, moving, moves
        cdef size_t at
        for i in range(keys.shape[0]):
            moving, at, moves = i, self.slot(keys[i], 0), 0
            while moving >= 0:
                if moves == MOST_MOVES:
                    return False
                at = self.slot(keys[moving], self.slot(keys[moving], 0) == at)
                moving, owners[at], moves = owners[at], moving, moves + 1
        self.cells.assign(owners.size(), Cell(0, 0))
        for at in range(owners.size()):
            if owners[at] >= 0:
                self.cells[at] = Cell(check_of(keys[owners[at]]), values[owners[at]])
        return True

    cdef inline size_t slot(self, uint64_t key, int choice) noexcept nogil:
        """An even cell or an odd one, so that the two are never the same."""
        if choice:
            return (((key ^ (key >> 29)) * 0xBF58476D1CE4E5B9ULL) >> self.shift) | 1
        return ((key * 0x94D049BB133111EBULL) >> self.shift) & ~(<size_t>1)

    cdef inline float get(self, uint64_t key) noexcept nogil:
        cdef Cell one = self.cells[self.slot(key, 0)], other = self.cells[self.slot(key, 1)]
        cdef float values[4]
        values[0], values[1], values[2] = 0, one.value, other.value
        values[3] = one.value + other.value  # an empty cell has the check 0 too
        return values[(one.check == check_of(key)) + 2 * (other.check == check_of(key))]
