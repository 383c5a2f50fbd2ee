# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counts the tokens between ASCII white space, and then the words in them."""

from morfessor_cat.core.text.tokens import MAX_TOKEN_BYTES

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp
from libcpp.algorithm cimport find, partial_sort, search, sort
from libcpp.map cimport map
from libcpp.string cimport string
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport check_interrupt, prefetch
from morfessor_cat.core.native._tokens cimport (
    BATCH, Record, Token, TokenTable, add_token, clear_table, expect_token, find_token,
    first_record, next_record, read_batch, text_of, token_of
)
from morfessor_cat.core.text._tokenizer cimport (
    LETTER, MARK, Character, CharacterTable, Span, decode, next_word
)


# A string to be sorted. `head` has its first eight bytes, which settle most comparisons.
cdef struct Ranked:
    int64_t count
    uint64_t head
    Record* record


cdef inline bint has_lower_head(const Ranked& a, const Ranked& b) noexcept nogil:
    return a.head < b.head


cdef inline bint ranks_higher(const Ranked& a, const Ranked& b) noexcept nogil:
    """By their counts, and then in the order of the alphabet."""
    if a.count != b.count:
        return a.count > b.count
    if a.head != b.head:
        return a.head < b.head
    cdef size_t shorter = min(a.record.size, b.record.size)
    cdef int order = memcmp(text_of(a.record), text_of(b.record), shorter)
    return order < 0 if order else a.record.size < b.record.size


cdef inline bint is_larger(const Ranked& a, const Ranked& b) noexcept nogil:
    return a.count > b.count if a.count != b.count else ranks_higher(b, a)


cdef str str_of(Record* record):
    return (<char*>text_of(record))[:record.size].decode("utf-8", "surrogateescape")


@cython.final
cdef class Counts:
    """Strings with their counts. For one thread at a time."""

    cdef TokenTable table
    # Strings that wait to be added, while their places are fetched.
    cdef Token waiting[BATCH]
    cdef int64_t amounts[BATCH]
    cdef int waiting_count

    def __cinit__(self):
        clear_table(&self.table)

    def __len__(self):
        cdef Record* record = first_record(&self.table)
        cdef size_t count = 0
        for _ in range(self.table.count):
            count += record.value != 0
            record = next_record(record)
        return count

    @property
    def memory(self):
        return 8 * (self.table.used + self.table.places.size())

    def clear(self):
        clear_table(&self.table)

    def add_tokens(self, bytes block not None):
        cdef const uint8_t* text = block
        cdef const uint8_t* end = text + len(block)
        cdef Token tokens[BATCH]
        cdef int i, count
        if len(block) >> 32:
            raise ValueError("a block must be under 4 GiB")
        with nogil:
            while text < end:
                count = read_batch(&self.table, text, end, tokens)
                for i in range(count):
                    self.add_now(&tokens[i], 1)
                text = tokens[count - 1].text + tokens[count - 1].size if count else end

    def add_words(self, Counts tokens not None, CharacterTable classes not None, int longest):
        """Add the words of other counts' strings. Returns how often one was over `longest`."""
        cdef vector[Character] room
        cdef Span whole, word
        cdef Record* record = first_record(&tokens.table)
        cdef int64_t overlong = 0
        cdef size_t i, longest_token = MAX_TOKEN_BYTES
        if tokens is self:
            raise ValueError("counts cannot be added to themselves")
        self.waiting_count = 0
        with nogil:
            for i in range(tokens.table.count):
                if i % 65536 == 0:
                    check_interrupt(0)
                if record.size > longest_token:
                    overlong += record.value
                else:
                    decode(classes, text_of(record), record.size, &room, &whole)
                    word.end = whole.start
                    while next_word(&word, whole.end):
                        if word.end - word.start > longest:
                            overlong += record.value
                        else:
                            self.add_soon(record, word.start.offset, word.end.offset)
                record = next_record(record)
            self.add_waiting()
        return overlong

    def update(self, other):
        """Add other counts, or those of a mapping."""
        cdef Token token
        cdef Record* record
        cdef bytes data
        if isinstance(other, Counts) and other is not self:
            self.waiting_count = 0
            record = first_record(&(<Counts>other).table)
            for _ in range((<Counts>other).table.count):
                self.add_soon(record, 0, record.size)
                record = next_record(record)
            self.add_waiting()
            return
        for text, amount in other.items():
            data = text.encode("utf-8", "surrogateescape")
            token = token_of(data, len(data))
            self.add_now(&token, amount)

    def __getitem__(self, str text not None):
        cdef bytes data = text.encode("utf-8", "surrogateescape")
        cdef Token token = token_of(data, len(data))
        cdef Record* record = find_token(&self.table, &token)
        return 0 if record == NULL else record.value

    def pop(self, str text not None):
        """The string stays in the table with a count of 0, and is listed no more."""
        count = self[text]
        self.update({text: -count})
        return count

    def containing(self, str signs not None):
        """The strings with any of these characters."""
        cdef vector[string] sought = [sign.encode() for sign in signs]
        cdef Record* record = first_record(&self.table)
        cdef char* text
        cdef size_t i
        found = []
        for _ in range(self.table.count):
            text = <char*>text_of(record)
            for i in range(sought.size() if record.value else 0):
                if text + record.size != search(
                    text, text + record.size, sought[i].begin(), sought[i].end()
                ):
                    found.append(str_of(record))
                    break
            record = next_record(record)
        return found

    def to_dict(self):
        """In the order of their first eight bytes, which leaves little to do for a full sort."""
        cdef vector[Ranked] order = self.listed()
        sort(order.begin(), order.end(), has_lower_head)
        return {str_of(item.record): item.count for item in order}

    def commonest(self, size_t count):
        """The strings with the highest counts. Of equal ones, the last in the alphabet."""
        cdef vector[Ranked] order = self.listed()
        count = min(count, order.size())
        partial_sort(order.begin(), order.begin() + count, order.end(), is_larger)
        return [str_of(order[i].record) for i in range(count)]

    def to_lines(self):
        """A `count string` list, most frequent first."""
        cdef vector[Ranked] order = self.listed()
        cdef string lines, number
        cdef size_t i
        sort(order.begin(), order.end(), ranks_higher)
        for i in range(order.size()):
            prefetch(order[min(i + 16, order.size() - 1)].record)
            if i == 0 or order[i].count != order[i - 1].count:
                number = b"%d " % order[i].count
            lines.append(number).append(<char*>text_of(order[i].record), order[i].record.size)
            lines.push_back(c"\n")
        return lines

    cdef vector[Ranked] listed(self):
        cdef vector[Ranked] order
        cdef Record* record = first_record(&self.table)
        cdef uint64_t head
        cdef size_t at
        order.reserve(self.table.count)
        for _ in range(self.table.count):
            head = 0
            for at in range(8):
                head = head << 8 | text_of(record)[at] * (at < record.size)
            if record.value:
                order.push_back(Ranked(record.value, head, record))
            record = next_record(record)
        return order

    def signs_between_letters(self, CharacterTable classes not None):
        """In how many strings each sign stands between letters. Curly apostrophes count as '."""
        cdef map[uint32_t, int64_t] found
        cdef vector[uint32_t] own
        cdef vector[Character] room
        cdef Span rest
        cdef uint32_t sign
        cdef Record* record = first_record(&self.table)
        for _ in range(self.table.count):
            decode(classes, text_of(record), record.size, &room, &rest)
            own.clear()
            while rest.start + 2 < rest.end:
                if (
                    not rest.start[1].classes & (LETTER | MARK)
                    and rest.start.classes & (LETTER | MARK) and rest.start[2].classes & LETTER
                ):
                    sign = c"'" if <Py_UCS4>rest.start[1].point in "‘’" else rest.start[1].point
                    found[sign] += find(own.begin(), own.end(), sign) == own.end()
                    own.push_back(sign)
                rest.start += 1
            record = next_record(record)
        return {chr(point): strings for point, strings in dict(found).items()}

    cdef inline int add_now(self, const Token* token, int64_t amount) except -1 nogil:
        cdef Record* record = find_token(&self.table, token)
        if record == NULL:
            record = add_token(&self.table, token, 0, token.text, 0)
        record.value += amount
        return 0

    cdef inline int add_soon(self, Record* record, size_t start, size_t end) except -1 nogil:
        """A stretch of another table's string, with its count."""
        self.waiting[self.waiting_count] = token_of(<char*>text_of(record) + start, end - start)
        self.amounts[self.waiting_count] = record.value
        expect_token(&self.table, &self.waiting[self.waiting_count])
        self.waiting_count += 1
        return self.add_waiting() if self.waiting_count == BATCH else 0

    cdef int add_waiting(self) except -1 nogil:
        cdef int i, count = self.waiting_count
        self.waiting_count = 0
        for i in range(count):
            self.add_now(&self.waiting[i], self.amounts[i])
        return 0
