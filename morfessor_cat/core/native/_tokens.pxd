# A table of the tokens between ASCII white space. Inline helpers only.
#
# A token's length cannot be predicted, so nothing here branches on it up to HEAD bytes: the text
# is read in words of eight bytes, past the token's end, and masked.

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset
from libcpp.string cimport string
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport hash_base, hash_code, prefetch


cdef extern from *:
    """
    #if defined(_MSC_VER)
    #include <intrin.h>
    static inline int morfcat_lowest_bit(unsigned long long bits) {
        unsigned long at;
        _BitScanForward64(&at, bits);
        return (int)at;
    }
    #else
    #define morfcat_lowest_bit(bits) __builtin_ctzll(bits)
    #endif
    static const unsigned char morfcat_masks[32] = {
        255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255
    };
    """
    int lowest_bit "morfcat_lowest_bit"(uint64_t bits) noexcept nogil
    const uint8_t* MASKS "morfcat_masks"


cdef enum:
    HEAD = 16
    # The bytes that may be read past the last thing in the store.
    SLACK = 32
    BATCH = 96
    GROWTH = 1 << 16

cdef struct Token:
    const uint8_t* text
    size_t size
    uint64_t head[2]
    uint32_t code

# A token lies in the table's store from `offset` on. A size of 0 marks an empty place.
cdef struct Place:
    uint32_t code
    uint32_t size
    int64_t offset

cdef cppclass TokenTable:
    vector[Place] places
    string store
    size_t count, used


cdef inline uint64_t eight_at(const uint8_t* text) noexcept nogil:
    """The first byte lowest, on any processor. Compilers make one load of this."""
    return (
        <uint64_t>text[0] | <uint64_t>text[1] << 8 | <uint64_t>text[2] << 16
        | <uint64_t>text[3] << 24 | <uint64_t>text[4] << 32 | <uint64_t>text[5] << 40
        | <uint64_t>text[6] << 48 | <uint64_t>text[7] << 56
    )


cdef inline uint64_t space_bits(const uint8_t* text, const uint8_t* end) noexcept nogil:
    """A bit for each of 64 bytes: whether it is a space, is from 9 to 13, or is past the end."""
    cdef uint8_t padded[64]
    cdef uint64_t eight, low, spaces, ones = 0x0101010101010101ULL, bits = 0
    cdef int i
    if end - text < 64:
        memset(padded, 32, 64)
        text = <const uint8_t*>memcpy(padded, text, end - text)
    for i in range(8):
        eight = eight_at(text + 8 * i)
        low = eight & 127 * ones
        # Adding 128 - n sets a byte's top bit if the byte is n or more.
        spaces = (low + 119 * ones) & ~(low + 114 * ones) | ~((low ^ 32 * ones) + 127 * ones)
        spaces = (spaces & ~eight) >> 7 & ones
        bits = bits >> 8 | (spaces * 0x0102040810204080ULL) >> 56 << 56
    return bits


cdef inline void read_head(const uint8_t* text, size_t size, uint64_t* head) noexcept nogil:
    """The first HEAD bytes, which must be there to read, with zeros for those past `size`."""
    cdef uint64_t mask[2]
    memcpy(mask, MASKS + HEAD - min(size, <size_t>HEAD), HEAD)
    memcpy(head, text, HEAD)
    head[0] &= mask[0]
    head[1] &= mask[1]


cdef inline void read_token(
    Token* token, const uint8_t* text, size_t size, const uint8_t* end
) noexcept nogil:
    cdef size_t at = HEAD
    token.text, token.size = text, size
    if end - text >= HEAD:
        read_head(text, size, token.head)
    else:
        memset(token.head, 0, HEAD)
        memcpy(token.head, text, size)
    cdef uint64_t value = (token.head[0] + size) * hash_base()
    value = (value ^ value >> 32) + token.head[1]
    while at < size:
        value *= hash_base()
        value = (value ^ value >> 32) + eight_at(text + min(at, size - 8))
        at += 8
    token.code = hash_code(value)


cdef inline int read_batch(
    TokenTable* table, const uint8_t* text, const uint8_t* end, Token* tokens
) noexcept nogil:
    """The next tokens, up to BATCH. Their places are fetched together, ahead of need."""
    cdef const uint8_t* edges[2 * BATCH]
    cdef const Place* places = table.places.data()
    cdef const char* store = table.store.data()
    cdef const char* stored
    cdef size_t mask = table.places.size() - 1
    cdef uint64_t spaces, changes, after_space = 1
    cdef int i, count = 0
    while count <= 2 * BATCH - 64:
        spaces = space_bits(text, end)
        changes = spaces ^ (spaces << 1 | after_space)
        after_space = spaces >> 63
        while changes:
            edges[count] = text + lowest_bit(changes)
            count += 1
            changes &= changes - 1
        if end - text < 64:
            break
        text += 64
    count //= 2  # a token that has not ended waits for the next batch
    for i in range(count):
        read_token(&tokens[i], edges[2 * i], edges[2 * i + 1] - edges[2 * i], end)
        prefetch(&places[tokens[i].code & mask])
    for i in range(count):
        # A token, its number and what follows it mostly lie in two cache lines.
        stored = store + places[tokens[i].code & mask].offset
        prefetch(stored - 8)
        prefetch(stored + 40)
    return count


cdef inline bint holds(const uint8_t* stored, Token token) noexcept nogil:
    cdef uint64_t head[2]
    read_head(stored, token.size, head)
    return (head[0] ^ token.head[0] | head[1] ^ token.head[1]) == 0 and (
        token.size <= HEAD or memcmp(stored, token.text, token.size) == 0
    )


cdef inline Place* place_of(TokenTable* table, Token token) noexcept nogil:
    """Where the token is, or the empty place where it belongs."""
    cdef size_t mask = table.places.size() - 1, at = token.code & mask
    cdef Place* place = &table.places[at]
    while place.size and not (
        place.code == token.code and place.size == token.size
        and holds(<const uint8_t*>table.store.data() + place.offset, token)
    ):
        at = (at + 1) & mask
        place = &table.places[at]
    return place


cdef inline int64_t* value_at(TokenTable* table, Place* place) noexcept nogil:
    """Each token has a number, stored just before it."""
    return <int64_t*>(table.store.data() + place.offset) - 1


cdef inline const char* behind(TokenTable* table, Place* place) noexcept nogil:
    """Whatever was stored with a token."""
    return table.store.data() + place.offset + place.size


cdef inline int clear_table(TokenTable* table, size_t places) except -1 nogil:
    cdef Place empty
    empty.code, empty.size, empty.offset = 0, 0, 0
    table.places.assign(places, empty)
    table.store.resize(SLACK)
    table.count = table.used = 0
    return 0


cdef inline Place* add_token(
    TokenTable* table, Token token, int64_t value, const void* more, size_t size
) except NULL nogil:
    """Store a token that is not in the table, with `more` behind it."""
    cdef size_t offset = (table.used + 7) // 8 * 8 + sizeof(value)
    if 2 * table.count >= table.places.size():
        grow(table)
    cdef Place* place = place_of(table, token)
    table.used = offset + token.size + size
    if table.used + SLACK > table.store.size():
        table.store.resize(table.used + min(table.used, <size_t>GROWTH) + SLACK)
    place.code, place.size, place.offset = token.code, token.size, offset
    value_at(table, place)[0] = value
    memcpy(&table.store[offset], token.text, token.size)
    memcpy(&table.store[offset + token.size], more, size)
    table.count += 1
    return place


cdef inline int grow(TokenTable* table) except -1 nogil:
    cdef vector[Place] old
    cdef Place place
    cdef size_t at, mask = 2 * table.places.size() - 1
    old.resize(mask + 1)
    old.swap(table.places)
    for place in old:
        if place.size:
            at = place.code & mask
            while table.places[at].size:
                at = (at + 1) & mask
            table.places[at] = place
    return 0
