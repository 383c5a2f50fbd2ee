# Reads a word into units, cuts it, and writes its morphs: what `Speller.read`, `Segmenter.cuts`
# and `Renderer._shown` do in Python. The tests hold the two to the same result.

cdef enum:
    APART = SEPARATOR | STRANGE_SIGN
    MIXED_SCRIPTS = OWN_SCRIPT | OTHER_SCRIPT
    MOST_CLUSTERS = 1 << 16


@cython.final
cdef class WordWriter:
    """For one thread at a time. It declines words with a character of `left_to_python`."""

    cdef WordSplitter splitter
    cdef Viterbi tagging
    cdef CharacterTable classes, character_codes
    cdef object codes_of
    cdef string glue
    cdef vector[uint32_t] left_to_python
    cdef bint tags, stems
    # Letters with marks, each with the answer of `codes_of`.
    cdef TokenTable clusters
    cdef Trellis trellis
    cdef vector[Character] room
    # The word in hand. Unit i is written from units[i] up to units[i + 1].
    cdef int length
    cdef Character* units[LONGEST + 1]
    cdef uint32_t codes[LONGEST]
    cdef int32_t ids[LONGEST]
    cdef uint8_t starts[LONGEST]

    def __init__(
        self, segmenter, CharacterTable classes not None, glue, tags, stems, left_to_python
    ):
        self.splitter, self.classes = segmenter.splitter, classes
        self.character_codes = segmenter.speller.character_codes
        self.codes_of = segmenter.speller.codes_of
        self.glue, self.tags, self.stems = glue.encode(), tags, stems
        self.left_to_python = list(map(ord, left_to_python))
        if tags or stems:
            self.tagging = segmenter.decoder.lexicon.tagging.viterbi
        clear_table(&self.clusters, 16)

    cdef bint write(self, const uint8_t* text, Span word, string* out) except -1 nogil:
        """Append the morphs of a word in the token `text`, or else return False."""
        cdef size_t i, j, count = word.end - word.start
        for i in range(self.left_to_python.size()):
            for j in range(count):
                if word.start[j].point == self.left_to_python[i]:
                    return False
        if count > LONGEST:  # Python knows whether it is a run to be cut
            return False
        if self.stays_whole(text, word):
            self.length, self.starts[0] = 1, 1 + STM
            self.units[0], self.units[1] = word.start, word.end
        elif self.read_units(text, word):
            self.cut()
        else:
            return False
        self.write_morphs(<const char*>text, out)
        return True

    cdef bint stays_whole(self, const uint8_t* text, Span word) except -1 nogil:
        if past(word.start, ISALPHA) >= word.end:
            return False
        # It is judged alone, without the characters around it.
        cdef size_t size = word.end.offset - word.start.offset
        decode(self.classes, text + word.start.offset, size, &self.room, &word)
        return is_kept_whole(word)

    cdef bint read_units(self, const uint8_t* text, Span word) except -1 nogil:
        cdef Character* first
        cdef Character* at = word.start
        cdef uint32_t code, shared, found = 0
        cdef bint holds
        cdef int i, before
        self.length = 0
        while at < word.end:
            # A stretch that shares no unit with its neighbours: mostly one letter.
            first, before, shared, holds = at, self.length, ALONE, True
            while at < word.end:
                code = look_up(self.character_codes, at.point)
                if not (holds or code & CLINGS):
                    break
                holds = code & HOLDS or (holds and code & CLINGS)
                if at == first or not code & SKIPPED:
                    shared &= code
                    self.add_unit(at, code)
                at += 1
            if not shared:
                self.length = before
                self.add_cluster(text + first.offset, at.offset - first.offset, first)
        if self.length > LONGEST:  # by its ligatures
            return False
        self.units[self.length] = word.end
        for i in range(self.length):
            self.ids[i] = (self.codes[i] & ~ASKED) >> ID_SHIFT
            found |= self.codes[i]
        return not (
            found & NEEDS_PYTHON or found & MIXED_SCRIPTS == MIXED_SCRIPTS
            or self.splitter.is_exception(self.ids, self.length)
        )

    cdef inline void add_unit(self, Character* at, uint32_t code) noexcept nogil:
        if self.length < LONGEST:
            self.units[self.length], self.codes[self.length] = at, code
        self.length += 1

    cdef int add_cluster(self, const uint8_t* text, size_t size, Character* at) except -1 nogil:
        cdef Token token
        cdef vector[pair[uint32_t, uint32_t]] asked
        cdef uint32_t unit[2]
        cdef int64_t i
        read_token(&token, text, size, text + size)
        cdef Place* place = place_of(&self.clusters, token)
        if not place.size:
            with gil:
                asked = self.codes_of(text[:size].decode("utf-8", "surrogateescape"))
            if self.clusters.count >= MOST_CLUSTERS:
                clear_table(&self.clusters, 16)
            size = asked.size() * sizeof(unit)
            place = add_token(&self.clusters, token, asked.size(), asked.data(), size)
        for i in range(value_at(&self.clusters, place)[0]):
            memcpy(unit, behind(&self.clusters, place) + i * sizeof(unit), sizeof(unit))
            self.add_unit(at, unit[1])
            at += unit[0]
        return 0

    cdef int cut(self) except -1 nogil:
        """A separator is a morph, and so is a run of strange signs. The model cuts the rest."""
        cdef int end, start = 0
        cdef uint32_t apart
        while start < self.length:
            apart, end = self.codes[start] & APART, start + 1
            while end < self.length and apart != SEPARATOR and self.codes[end] & APART == apart:
                self.starts[end] = 0
                end += 1
            self.starts[start] = 1 + STM
            if not apart:
                self.cut_piece(start, end - start)
            start = end
        return 0

    cdef int cut_piece(self, int first, int length) except -1 nogil:
        cdef uint8_t allowed[LONGEST]
        cdef int32_t entries[LONGEST]
        cdef uint8_t* starts = self.starts + first
        cdef uint32_t before, after
        cdef bint is_untagged = False
        cdef int at
        allowed[0] = FREE
        for at in range(1, length):
            before, after = self.codes[first + at - 1], self.codes[first + at]
            allowed[at] = CUT if before & CUT_AFTER else FREE
            if before & after & NUMERAL or (
                after & STRANGE and (after & COMBINING or (before & STRANGE and before & COMBINING))
            ):
                allowed[at] = NO_CUT
        self.splitter.cutter.analyse(self.ids + first, length, allowed, &self.trellis, starts, NULL)
        for at in range(length):
            if allowed[at] == CUT and not starts[at]:
                starts[at] = UNTAGGED
            if self.units[first + at] == self.units[first + at + 1] and starts[at]:  # in a ligature
                starts[at], is_untagged = 0, True
            is_untagged |= starts[at] == UNTAGGED
            allowed[at] = CUT if starts[at] else NO_CUT
        if is_untagged and self.tagging is not None:
            self.tagging.fill(self.ids + first, length, allowed, &self.trellis)
            self.tagging.trace_back(&self.trellis, length, starts, entries)
        return 0

    cdef int write_morphs(self, const char* text, string* out) except -1 nogil:
        cdef const char** tags = ["/PRE", "/STM", "/SUF", "/STM"]
        cdef Span morphs[LONGEST]
        cdef int categories[LONGEST]
        cdef int i, count = 0
        cdef size_t at, start, end
        for i in range(self.length):
            if self.starts[i]:
                morphs[count].start, categories[count] = self.units[i], self.starts[i] - 1
                count += 1
            morphs[count - 1].end = self.units[i + 1]
        if self.stems:
            count = keep_stems(morphs, categories, count)
        for i in range(count):
            if i:
                out.append(self.glue)
            start, end = morphs[i].start.offset, morphs[i].end.offset
            if not self.tags:
                out.append(text + start, end - start)
                continue
            for at in range(start, end):
                if text[at] in b"\\/+[],":
                    out.push_back(c"\\")
                out.push_back(text[at])
            out.append(tags[<int>STM if self.stems else categories[i]])
        return 0


cdef int keep_stems(Span* morphs, const int* categories, int count) noexcept nogil:
    """Move the stems to the front, and count them. Mere signs stay only if there is no other."""
    cdef int i, stems = 0, with_letters = 0
    cdef Character* end
    for i in range(count):
        if categories[i] == STM or categories[i] == NON:
            end = morphs[i].end
            while end > morphs[i].start and (end - 1).classes & NO_PART_OF_STEM:
                end -= 1
            morphs[stems] = morphs[i]
            if end > morphs[i].start:
                morphs[stems].end = end
            stems += 1
    for i in range(stems):
        if any_of(morphs[i]) & ISALNUM:
            morphs[with_letters] = morphs[i]
            with_letters += 1
    return with_letters or stems
