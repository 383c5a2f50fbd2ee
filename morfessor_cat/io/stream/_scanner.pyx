# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Rewrites each token of a stream, and remembers words and tokens in bounded memory.

Each call of Python has a function of its own. Cython takes the GIL at every call of a function that
has Python objects anywhere in it, and the threads would queue for that. It also takes it whenever
a function that is `except?` returns that value.
"""

import json
import sys

from morfessor_cat.core.decoding.decoder import CANDIDATES
from morfessor_cat.core.text.tokens import MAX_TOKEN_BYTES

cimport cython
from cpython.unicode cimport PyUnicode_AsEncodedString
from libc.math cimport exp, fabs, floor, log
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdio cimport snprintf
from libc.string cimport memchr, memcmp, memcpy, strchr
from libcpp.algorithm cimport count as occurrences
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, UNTAGGED
from morfessor_cat.core.decoding._morphs cimport MOST_SPANS, WIDER, MorphKernel
from morfessor_cat.core.decoding._morphs cimport Span as Scored
from morfessor_cat.core.decoding._viterbi cimport CUT, FREE, NO_CUT, Trellis, Viterbi
from morfessor_cat.core.decoding._words cimport ANNOTATED, WordSplitter
from morfessor_cat.core.native._kernel cimport (
    NON, STM, check_interrupt, expect_string, hash_base, prefetch
)
from morfessor_cat.core.native._tokens cimport (
    BATCH, SLACK, Record, Token, TokenTable, add_token, behind, clear_table, eight_at,
    expect_token, find_token, read_batch, token_of
)
from morfessor_cat.core.text._tokenizer cimport (
    ALONE, ASKED, CLINGS, COMBINING, CUT_AFTER, HOLDS, ID_SHIFT, INVISIBLE_AT_END, ISALNUM, ISALPHA,
    LETTER, MARK, NEEDS_PYTHON, NUMERAL, OTHER_SCRIPT, OWN_SCRIPT, SEPARATOR, SKIPPED, SOFT_HYPHEN,
    STRANGE, STRANGE_SIGN, TABLED, Character, CharacterTable, Span, any_of, decode, is_kept_whole,
    look_up, next_entry, next_word, past
)

include "_scanner_fields.pxi"
include "_scanner_words.pxi"
include "_scanner_options.pxi"
include "_scanner_formats.pxi"

cdef enum:
    MOST_BYTES = 32 << 20
    # For less text, handing the GIL over and waiting for it would take longer than the work.
    SHORT_BLOCK = 1 << 12
    DRAWS_AT_ONCE = 1 << 12


@cython.final
cdef class Scanner:
    """For one thread at a time.

    What it writes for a token goes into the `young` table, with its size as the value. Once that
    has `most_tokens`, it becomes the `old` one. Whatever is used again moves back, so only what was
    not used for that long is forgotten.
    """

    cdef WordWriter writer
    cdef object generator
    # A table has a line for each entry, and drops white space and all that is not chosen.
    cdef bint is_table, is_sampling, has_patterns
    cdef TokenTable young, old
    cdef size_t most_tokens, longest_token, written, drawn
    cdef vector[Character] room
    cdef vector[Span] words
    cdef vector[uint32_t] taught_signs
    cdef string output, key, draws, entry

    def __init__(self, WordWriter writer not None, size_t most_tokens):
        self.writer, self.is_table = writer, writer.format != TEXT
        self.most_tokens, self.longest_token = most_tokens, MAX_TOKEN_BYTES
        self.has_patterns = bool(writer.word.fallback.patterns)
        self.taught_signs = list(map(ord, writer.word.fallback.taught.signs))
        clear_table(&self.young)
        clear_table(&self.old)

    def sample_with(self, generator):
        """Draw each word's cuts, by the numbers that `generator.random()` would give."""
        self.generator, self.is_sampling, self.drawn = generator, True, self.draws.size()

    def scan(self, bytes block not None, vector[size_t] edges):
        """Rewrite the chosen stretches of a block. `edges` has the start and the end of each."""
        cdef const uint8_t* text = block
        cdef size_t i, size = len(block)
        if len(block) >> 32:
            raise ValueError("a block must be under 4 GiB")
        edges.insert(edges.end(), 2, size)
        for i in range(1, edges.size()):
            if edges[i] < edges[i - 1] or edges.size() % 2:
                raise ValueError("the edges must be pairs, in order and inside the block")
        if size < SHORT_BLOCK:
            self.rewrite_all(text, edges)
        else:
            with nogil:
                self.rewrite_all(text, edges)
        return self.output.data()[:self.written]

    def scan_line(self, str line not None):
        """`scan` for all of a short text. Lone surrogates come back as they went in."""
        cdef bytes block = PyUnicode_AsEncodedString(line, NULL, "surrogatepass")
        cdef const uint8_t* text = block
        self.written = 0
        self.rewrite(text, text + len(block))
        return self.output.data()[:self.written].decode("utf-8", "surrogatepass")

    cdef int rewrite_all(self, const uint8_t* text, vector[size_t]& edges) except -1 nogil:
        cdef size_t i, done = 0
        self.written = 0
        for i in range(0, edges.size(), 2):
            if not self.is_table:
                self.make_room(self.written + edges.back() - done)
                memcpy(&self.output[self.written], text + done, edges[i] - done)
                self.written += edges[i] - done
            done = edges[i + 1]
            self.rewrite(text + edges[i], text + done)
        return 0

    cdef int rewrite(self, const uint8_t* text, const uint8_t* end) except -1 nogil:
        """Append a stretch to `output`."""
        cdef Token tokens[BATCH]
        cdef int i, count
        cdef Record* record
        cdef const char* result
        cdef size_t size, gap, written = self.written, room = self.make_room(written + (end - text))
        cdef char* output = &self.output[0]
        cdef bint is_expected, keeps_spaces = not self.is_table, is_sampling = self.is_sampling
        while text < end:
            if self.young.count >= self.most_tokens or 8 * self.young.used >= MOST_BYTES:
                self.young.places.swap(self.old.places)
                self.young.store.swap(self.old.store)
                clear_table(&self.young)
            count = read_batch(&self.young, text, end, tokens)
            if count == 0:
                break
            is_expected = False
            for i in range(count):
                if is_sampling:
                    self.write_token(&tokens[i])
                    size = self.writer.out.size()
                    self.writer.out.resize(size + SLACK)
                    result = self.writer.out.data()
                else:
                    record = find_token(&self.young, &tokens[i])
                    if record == NULL:
                        if not is_expected:
                            self.expect_new(&tokens[i], count - i)
                        record, is_expected = self.learn(&tokens[i]), True
                    size, result = record.value, behind(record)
                # There is always room for the rest of the stretch, should it be white space.
                if written + size + (end - text) > room:
                    room = self.make_room(written + size + (end - text))
                    output = &self.output[0]
                if keeps_spaces:
                    gap = tokens[i].text - text
                    output[written] = text[0]
                    if gap > 1:
                        memcpy(output + written, text, gap)
                    written += gap
                # A copy of a fixed size needs no call and no branch.
                memcpy(output + written, result, SLACK)
                if size > SLACK:
                    memcpy(output + written, result, size)
                written += size
                text = tokens[i].text + tokens[i].size
        if keeps_spaces:
            memcpy(output + written, text, end - text)
            written += end - text
        self.written = written
        return 0

    cdef void expect_new(self, const Token* tokens, int count) noexcept nogil:
        """The new words of a batch wait for memory together, and not each in its turn."""
        cdef uint64_t hashes[BATCH]
        cdef int i, new = 0
        for i in range(count):
            if find_token(&self.young, &tokens[i]) == NULL:
                hashes[new] = self.writer.word.expect(&tokens[i])
                new += 1
        for i in range(new):
            self.writer.word.splitter.cutter.known.expect(hashes[i])

    cdef Py_ssize_t make_room(self, size_t size) except -1 nogil:
        if size + SLACK > self.output.size():
            self.output.resize(size + size // 2 + SLACK)
        return self.output.size() - SLACK

    cdef Record* learn(self, const Token* token) except NULL nogil:
        cdef Record* record
        if self.recall(token, &record):
            return record
        self.write_token(token)
        return self.remember(token, 0)

    cdef bint recall(self, const Token* token, Record** found) except -1 nogil:
        expect_token(&self.old, token)
        cdef Record* record = find_token(&self.young, token)
        if record == NULL:
            record = find_token(&self.old, token)
            if record != NULL:
                record = add_token(&self.young, token, record.value, behind(record), record.value)
        found[0] = record
        return record != NULL

    cdef Record* remember(self, const Token* token, size_t start) except NULL nogil:
        """Store a token with what the writer has written from `start` on."""
        cdef size_t size = self.writer.out.size() - start
        return add_token(&self.young, token, size, self.writer.out.data() + start, size)

    cdef int write_token(self, const Token* token) except -1 nogil:
        """Leave what replaces a token in the writer's `out`."""
        cdef const char* text = <const char*>token.text
        cdef Span word
        cdef size_t start, done = 0
        self.writer.out.clear()
        if token.size > self.longest_token and not self.is_table:
            self.writer.out.append(text, token.size)
            return 0
        self.find_words(token)
        for word in self.words:
            start = word.start.offset
            if start > done and not self.is_table:
                self.writer.out.append(text + done, start - done)
            done = word.end.offset
            if self.is_sampling:
                self.write_sample(text, word)
            # Letters and marks are the same word when they stand alone, and so are a token too.
            # That way `word`, `word,` and `(word` are cut only once between them.
            elif (
                done - start < token.size and not self.has_patterns
                and word.start.classes & LETTER and past(word.start, LETTER | MARK) == word.end
            ):
                self.write_once(token_of(text + start, done - start), text, word, NULL)
            else:
                self.writer.write(text, word, NULL)
        if token.size > done and not self.is_table:
            self.writer.out.append(text + done, token.size - done)
        return 0

    cdef int find_words(self, const Token* token) except -1 nogil:
        """Python finds them if a pattern may protect one, or two may be one annotated word."""
        cdef Span whole, word
        cdef bint asks = self.has_patterns
        cdef uint32_t sign
        decode(self.writer.word.classes, token.text, token.size, &self.room, &whole)
        word.end = whole.start
        self.words.clear()
        while next_entry(&word, whole.end) if self.is_table else next_word(&word, whole.end):
            if self.words.size() and self.taught_signs.size():
                sign = self.words.back().end.point
                asks |= sign > 127 or occurrences(
                    self.taught_signs.begin(), self.taught_signs.end(), sign
                ) > 0
            self.words.push_back(word)
        return self.find_in_python(token, whole) if asks and not self.is_table else 0

    cdef int find_in_python(self, const Token* token, Span whole) except -1 with gil:
        cdef Py_ssize_t start, end, done = 0
        self.words.clear()
        for start, end in self.writer.word.fallback.spans((<const char*>token.text)[:token.size]):
            if not done <= start < end <= whole.end - whole.start:
                raise ValueError("the words must be in order and inside the token")
            self.words.push_back(Span(whole.start + start, whole.start + end))
            done = end
        return 0

    cdef int write_once(
        self, Token key, const char* text, Span word, const char* cuts
    ) except -1 nogil:
        """`WordWriter.write`, unless its result is remembered under this key."""
        cdef size_t start = self.writer.out.size()
        cdef Record* record
        if not self.recall(&key, &record):
            self.writer.write(text, word, cuts)
            self.remember(&key, start)
        else:
            self.writer.out.append(behind(record), record.value)
        return 0

    cdef int write_sample(self, const char* text, Span word) except -1 nogil:
        """A word is remembered with its options, and each option that is drawn with its result."""
        cdef Token key = token_of(text + word.start.offset, word.end.offset - word.start.offset)
        cdef Record* record
        if not self.recall(&key, &record):
            record = self.learn_options(&key, text, word)
        cdef const char* entry = behind(record)
        cdef size_t chosen, count = entry[0], width = (record.value - 1) // count - sizeof(double)
        cdef double drawn = self.draw() * double_at(entry + 1, count - 1)
        for chosen in range(count):
            if drawn < double_at(entry + 1, chosen):
                break
        self.entry.assign(entry + 1 + count * sizeof(double) + chosen * width, width)
        self.key.assign(<const char*>key.text, key.size).push_back(c" ")  # which no word holds
        self.key.push_back(chosen)
        key = token_of(self.key.data(), self.key.size())
        return self.write_once(key, text, word, self.entry.data())

    cdef Record* learn_options(
        self, const Token* key, const char* text, Span word
    ) except NULL nogil:
        """Store their number, their running sums of probabilities, and their cuts."""
        cdef double share, total = 0
        self.writer.word.read(text, word)
        self.writer.options.find()
        self.entry.assign(1, <char>self.writer.options.shares.size())
        for share in self.writer.options.shares:
            total += share
            self.entry.append(<const char*>&total, sizeof(double))
        self.entry.append(self.writer.options.cuts)
        return add_token(&self.young, key, self.entry.size(), self.entry.data(), self.entry.size())

    cdef double draw(self) except -1 nogil:
        if self.drawn == self.draws.size():
            self.draw_more()
        # `random` takes the top 27 bits of one number of 32, and the top 26 of the next.
        cdef uint64_t both = eight_at(<const uint8_t*>self.draws.data() + self.drawn)
        self.drawn += 8
        return ((both & 0xFFFFFFFFULL) >> 5 << 26 | both >> 38) / 9007199254740992.0

    cdef int draw_more(self) except -1 with gil:
        self.draws, self.drawn = self.generator.randbytes(8 * DRAWS_AT_ONCE), 0
        return 0


cdef inline double double_at(const char* numbers, size_t index) noexcept nogil:
    cdef double number
    memcpy(&number, numbers + index * sizeof(double), sizeof(double))
    return number
