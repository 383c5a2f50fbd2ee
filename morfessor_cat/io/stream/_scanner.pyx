# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Rewrites each token of a stream, and remembers words and tokens in bounded memory."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcmp, memcpy
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, UNTAGGED
from morfessor_cat.core.decoding._viterbi cimport CUT, FREE, NO_CUT, Trellis, Viterbi
from morfessor_cat.core.decoding._words cimport WordSplitter
from morfessor_cat.core.native._kernel cimport NON, STM
from morfessor_cat.core.native._tokens cimport (
    BATCH, SLACK, Place, Token, TokenTable, add_token, behind, clear_table, place_of, read_batch,
    read_token, value_at
)
from morfessor_cat.core.text._tokenizer cimport (
    ALONE, ASKED, CLINGS, COMBINING, CUT_AFTER, HOLDS, ID_SHIFT, ISALNUM, ISALPHA, LETTER, MARK,
    NEEDS_PYTHON, NO_PART_OF_STEM, NUMERAL, OTHER_SCRIPT, OWN_SCRIPT, SEPARATOR, SKIPPED,
    STRANGE, STRANGE_SIGN, Character, CharacterTable, Span, any_of, decode, is_kept_whole,
    look_up, next_entry, next_word, past
)

include "_scanner_fields.pxi"
include "_scanner_words.pxi"

cdef enum:
    MOST_TOKENS = 1 << 18
    MOST_BYTES = 24 << 20
    # Python takes longer tokens, so that no thread holds many decoded characters.
    LONGEST_TOKEN = 1 << 16


@cython.final
cdef class Scanner:
    """For one thread at a time. `render(token)` gives the bytes that replace a token.

    A `writer` gives the same bytes faster, and `render` then gets only what that declines.
    A `table` has a line for each entry, and drops white space and all that is not chosen.
    """

    cdef object render
    cdef WordWriter writer
    cdef bint table, remembers
    # Each token lies before its result, and has the size of that as its value.
    cdef TokenTable seen
    cdef vector[Character] room
    cdef string result, output
    cdef size_t written

    def __init__(self, render, WordWriter writer, bint table, bint remembers=True):
        self.render, self.writer, self.table, self.remembers = render, writer, table, remembers
        clear_table(&self.seen, 64)

    def scan(self, bytes block not None, vector[size_t] edges):
        """Rewrite the chosen stretches of a block. `edges` has the start and the end of each."""
        cdef const uint8_t* text = block
        cdef size_t i, done = 0, size = len(block)
        if len(block) >> 32:
            raise ValueError("a block must be under 4 GiB")
        edges.insert(edges.end(), 2, size)
        for i in range(1, edges.size()):
            if edges[i] < edges[i - 1] or edges.size() % 2:
                raise ValueError("the edges must be pairs, in order and inside the block")
        with nogil:
            self.written = 0
            for i in range(0, edges.size(), 2):
                if not self.table:
                    self.make_room(self.written + size - done)
                    memcpy(&self.output[self.written], text + done, edges[i] - done)
                    self.written += edges[i] - done
                done = edges[i + 1]
                self.rewrite(text + edges[i], text + done)
        return self.output.data()[:self.written]

    cdef int rewrite(self, const uint8_t* text, const uint8_t* end) except -1 nogil:
        """Append a stretch to `output`."""
        cdef Token tokens[BATCH]
        cdef int i, count
        cdef Place* place
        cdef const char* result
        cdef size_t size, gap, written = self.written, room = self.make_room(written + (end - text))
        cdef char* output = &self.output[0]
        cdef bint keeps_spaces = not self.table, remembers = self.remembers
        while text < end:
            count = read_batch(&self.seen, text, end, tokens)
            if count == 0:
                break
            for i in range(count):
                place = place_of(&self.seen, tokens[i])
                if not (place.size and remembers):
                    place = self.learn(tokens[i])
                size, result = value_at(&self.seen, place)[0], behind(&self.seen, place)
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

    cdef Py_ssize_t make_room(self, size_t size) except -1 nogil:
        if size + SLACK > self.output.size():
            self.output.resize(size + size // 2 + SLACK)
        return self.output.size() - SLACK

    cdef Place* learn(self, Token token) except NULL nogil:
        if not self.remembers:
            clear_table(&self.seen, 2)
        elif self.seen.count >= MOST_TOKENS or self.seen.used >= MOST_BYTES:
            clear_table(&self.seen, self.seen.places.size())
        self.result.clear()
        if self.writer is None or token.size > LONGEST_TOKEN or not self.write_token(token):
            with gil:
                self.result = self.render((<const char*>token.text)[:token.size])
        return self.remember(token, 0)

    cdef Place* remember(self, Token token, size_t start) except NULL nogil:
        """Store a token with `result` from `start` on."""
        cdef size_t size = self.result.size() - start
        return add_token(&self.seen, token, size, self.result.data() + start, size)

    cdef bint write_token(self, Token token) except -1 nogil:
        """Fill `result`, or else return False."""
        cdef const char* text = <const char*>token.text
        cdef Span whole, word
        cdef size_t start, done = 0
        cdef bint is_token
        decode(self.writer.classes, token.text, token.size, &self.room, &whole)
        word.end = whole.start
        while next_entry(&word, whole.end) if self.table else next_word(&word, whole.end):
            start = word.start.offset
            if self.table:
                self.result.append(text + start, word.end.offset - start).push_back(c"\t")
            else:
                self.result.append(text + done, start - done)
            done = word.end.offset
            # Letters and marks are the same word when they stand alone, and so are a token too.
            is_token = word.start.classes & LETTER and past(word.start, LETTER | MARK) == word.end
            if is_token and not self.table and done - start < token.size:
                if not self.write_remembered(token.text, word):
                    return False
            elif not self.writer.write(token.text, word, &self.result):
                return False
            if self.table:
                self.result.push_back(c"\n")
        if not self.table:
            self.result.append(text + done, token.size - done)
        return True

    cdef bint write_remembered(self, const uint8_t* text, Span word) except -1 nogil:
        """`WordWriter.write`, but `word`, `word,` and `(word` are cut only once between them."""
        cdef Token token
        cdef size_t start = self.result.size(), size = word.end.offset - word.start.offset
        read_token(&token, text + word.start.offset, size, text + word.end.offset)
        cdef Place* place = place_of(&self.seen, token)
        if place.size:
            self.result.append(behind(&self.seen, place), value_at(&self.seen, place)[0])
        elif self.writer.write(text, word, &self.result):
            self.remember(token, start)
        else:
            return False
        return True
