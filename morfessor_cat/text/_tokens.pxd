# A table of the tokens between ASCII white space. Inline helpers only.

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from morfessor_cat.text._kernel cimport hash_base, hash_code

cdef struct Token:
    const uint8_t* text
    size_t size
    uint32_t code

# A token lies in the table's store from `offset` on. A size of 0 marks an empty place.
cdef struct Place:
    uint32_t code
    uint32_t size
    int64_t offset

cdef cppclass TokenTable:
    vector[Place] places
    string store
    size_t count


cdef inline bint is_space(uint8_t byte) noexcept nogil:
    return byte <= 32 and (byte == 32 or 9 <= byte <= 13)


cdef inline Token read_token(const uint8_t* text, const uint8_t* end) noexcept nogil:
    """The token that begins at `text`."""
    cdef Token token
    cdef uint64_t value = 0
    token.text = text
    while text < end and not is_space(text[0]):
        value = (value << 7 | value >> 57) ^ text[0]
        text += 1
    token.size, token.code = text - token.text, hash_code(value * hash_base())
    return token


cdef inline int clear_table(TokenTable* table, size_t places) except -1 nogil:
    cdef Place empty
    empty.code, empty.size, empty.offset = 0, 0, 0
    table.places.assign(places, empty)
    table.store.clear()
    table.count = 0
    return 0


cdef inline Place* place_of(TokenTable* table, Token token) noexcept nogil:
    """Where the token is, or the empty place where it belongs."""
    cdef size_t mask = table.places.size() - 1, at = token.code & mask
    cdef Place* place = &table.places[at]
    while place.size and not (
        place.code == token.code and place.size == token.size
        and memcmp(table.store.data() + place.offset, token.text, token.size) == 0
    ):
        at = (at + 1) & mask
        place = &table.places[at]
    return place


cdef inline int64_t* value_at(TokenTable* table, Place* place) noexcept nogil:
    """Each token has a number, stored just before it."""
    return <int64_t*>(table.store.data() + place.offset) - 1


cdef inline Place* add_token(TokenTable* table, Token token, int64_t value) except NULL nogil:
    cdef Place* place
    if 2 * table.count >= table.places.size():
        grow(table)
    place = place_of(table, token)
    table.store.resize((table.store.size() + 15) // 8 * 8)
    place.code, place.size, place.offset = token.code, token.size, table.store.size()
    table.store.append(<const char*>token.text, token.size)
    memcpy(value_at(table, place), &value, sizeof(value))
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
