# Reads a word into units and parts, and cuts, tags and prices it: what `Speller.read`, `Segmenter`
# and `Decoder` do in Python. The tests hold the two to the same result.

cdef enum:
    APART = SEPARATOR | STRANGE_SIGN
    MIXED_SCRIPTS = OWN_SCRIPT | OTHER_SCRIPT
    MOST_CLUSTERS = 1 << 16

# The units from `start` on. The model cuts those of a piece; any other part is one morph.
cdef struct Part:
    int start
    int length
    bint is_piece


@cython.final
cdef class WordInHand:
    """One word at a time. What it declines to read, `fallback.read` reads and cuts."""

    cdef object fallback, codes_of
    cdef WordSplitter splitter
    # The same cutter, if it is of this kind.
    cdef MorphKernel morph_kernel
    cdef Viterbi tagging, cutting
    cdef CharacterTable classes, character_codes
    cdef bint always_declines, cuts_numbers
    # Letters with marks, each with the answer of `codes_of`.
    cdef TokenTable clusters
    cdef Trellis trellis
    cdef vector[Character] room
    cdef uint32_t codes[LONGEST]
    cdef int32_t entries[LONGEST]

    # The word, in its token. Unit i is written from units[i] up to units[i + 1].
    cdef const char* text
    cdef Span span
    cdef int length
    cdef bint is_annotated, is_declined, is_analysed
    cdef vector[Character*] units
    cdef vector[Part] parts
    # Along the units. `made` holds the cutter's own `starts`, and `is_cut` the cuts to be shown.
    cdef vector[int32_t] ids
    cdef vector[uint8_t] allowed, made, is_cut, tags
    cdef vector[double] shares

    def __init__(self, fallback, bint needs_tags, bint needs_costs):
        speller, lexicon = fallback.segmenter.speller, fallback.segmenter.decoder.lexicon
        self.fallback, self.splitter = fallback, fallback.segmenter.splitter
        self.classes, self.always_declines = fallback.finder.classes, fallback.reads_every_word
        self.character_codes, self.codes_of = speller.character_codes, speller.codes_of
        self.cuts_numbers = bool(speller.free_digits)
        self.tagging = lexicon.tagging.viterbi if needs_tags else None
        self.cutting = lexicon.cutting.viterbi if needs_costs else None
        if isinstance(self.splitter.cutter, MorphKernel):
            self.morph_kernel = self.splitter.cutter
        clear_table(&self.clusters)
        self.make_room(LONGEST)

    cdef int make_room(self, size_t length) except -1:
        self.units.resize(length + 1)
        self.ids.resize(length)
        self.allowed.resize(length)
        self.made.resize(length)
        self.is_cut.resize(length)
        self.tags.resize(length)
        self.shares.resize(length)
        return 0

    cdef str spelled(self):
        return self.text[self.span.start.offset:self.span.end.offset].decode(
            "utf-8", "surrogateescape"
        )

    cdef uint64_t expect(self, const Token* token) noexcept nogil:
        """Fetch the places of the word that a token probably begins with, and return its hash.

        This is only a guess, so it need not read UTF-8 strictly, or ask about a new letter.
        """
        cdef const uint8_t* at = token.text
        cdef const uint8_t* end = at + token.size
        cdef uint64_t hashed = 0
        cdef uint32_t point, code
        while at < end:
            point, at = at[0], at + 1
            if point >= 0xC0:
                point &= 0x1F
                while at < end and at[0] & 0xC0 == 0x80:
                    point, at = point << 6 | at[0] & 0x3F, at + 1
            code = self.character_codes.values[point % TABLED]
            if code & ALONE and self.classes.values[point % TABLED] & (LETTER | MARK):
                hashed = hashed * hash_base() + ((code & ~ASKED) >> ID_SHIFT) + 1
            elif hashed and not code & SKIPPED:
                break
        prefetch(self.splitter.cutter.known.home_of(hashed))
        expect_string(&self.splitter.given, hashed)
        return hashed

    cdef int read(self, const char* text, Span word) except -1 nogil:
        """Take up a word of the token `text`. `cut` may follow."""
        cdef const uint8_t* given
        self.text, self.span, self.is_analysed = text, word, False
        self.is_annotated = self.is_declined = False
        self.parts.clear()
        if not self.always_declines and word.end - word.start <= LONGEST:
            if self.stays_whole():
                if self.cuts_numbers:
                    return self.read_in_python()
                self.length, self.units[0], self.units[1] = 1, word.start, word.end
                self.parts.push_back(Part(0, 1, False))
                return 0
            if self.read_units():
                given = self.splitter.given_starts(self.ids.data(), self.length)
                if given == NULL or given[0] == ANNOTATED:
                    self.find_parts()
                    if given != NULL:
                        self.is_annotated = True
                        memcpy(self.is_cut.data(), given, self.length)
                    return 0
        return self.read_in_python()

    cdef int read_in_python(self) except -1 with gil:
        cdef int at
        word, cuts, self.is_annotated = self.fallback.read(self.spelled())
        self.is_declined, self.length = True, len(word.units)
        if sum(map(len, word.units)) != self.span.end - self.span.start:
            raise ValueError("the units do not spell the word")
        self.make_room(max(self.length, <int>LONGEST))
        self.units[0] = self.span.start
        for at, unit in enumerate(word.units):
            self.units[at + 1], self.is_cut[at] = self.units[at] + len(unit), False
        for at in cuts:
            self.is_cut[at] = True
        for start, end, piece in word.parts:
            self.parts.push_back(Part(start, end - start, piece is not None))
            if piece and end - start > LONGEST:
                raise ValueError("a piece is too long")
            for at in range(end - start if piece else 0):
                self.ids[start + at], self.allowed[start + at] = piece.units[at], piece.allowed[at]
        return 0

    cdef bint stays_whole(self) except -1 nogil:
        cdef Span word = self.span
        if past(word.start, ISALPHA) >= word.end:
            return False
        # It is judged alone, without the characters around it.
        cdef size_t size = word.end.offset - word.start.offset
        decode(self.classes, <const uint8_t*>self.text + word.start.offset, size, &self.room, &word)
        return is_kept_whole(word)

    cdef bint read_units(self) except -1 nogil:
        cdef Character* first
        cdef Character* at = self.span.start
        cdef uint32_t code, shared, found = 0
        cdef bint holds
        cdef int i, before
        self.length = 0
        while at < self.span.end:
            # A stretch that shares no unit with its neighbours: mostly one letter.
            first, before, shared, holds = at, self.length, ALONE, True
            while at < self.span.end:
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
                self.add_cluster(self.text + first.offset, at.offset - first.offset, first)
        if self.length > LONGEST:  # by its ligatures
            return False
        self.units[self.length] = self.span.end
        for i in range(self.length):
            self.ids[i] = (self.codes[i] & ~ASKED) >> ID_SHIFT
            found |= self.codes[i]
        return not (found & NEEDS_PYTHON or found & MIXED_SCRIPTS == MIXED_SCRIPTS)

    cdef inline void add_unit(self, Character* at, uint32_t code) noexcept nogil:
        if self.length < LONGEST:
            self.units[self.length], self.codes[self.length] = at, code
        self.length += 1

    cdef int add_cluster(self, const char* text, size_t size, Character* at) except -1 nogil:
        cdef Token token = token_of(text, size)
        cdef uint32_t unit[2]
        cdef int64_t i
        cdef Record* record = find_token(&self.clusters, &token)
        if record == NULL:
            record = self.learn_cluster(&token)
        for i in range(record.value):
            memcpy(unit, behind(record) + i * sizeof(unit), sizeof(unit))
            self.add_unit(at, unit[1])
            at += unit[0]
        return 0

    cdef Record* learn_cluster(self, const Token* token) except NULL with gil:
        text = (<const char*>token.text)[:token.size].decode("utf-8", "surrogateescape")
        cdef vector[pair[uint32_t, uint32_t]] units = self.codes_of(text)
        if self.clusters.count >= MOST_CLUSTERS:
            clear_table(&self.clusters)
        return add_token(&self.clusters, token, units.size(), units.data(), 8 * units.size())

    cdef int find_parts(self) except -1 nogil:
        """A separator is a part, and so is a run of strange signs. The rest are pieces."""
        cdef int end, start = 0
        cdef uint32_t apart, before, after
        while start < self.length:
            apart, end, self.allowed[start] = self.codes[start] & APART, start + 1, FREE
            while end < self.length and apart != SEPARATOR and self.codes[end] & APART == apart:
                before, after = self.codes[end - 1], self.codes[end]
                self.allowed[end] = CUT if before & CUT_AFTER else FREE
                if before & after & NUMERAL or after & STRANGE and (
                    after & COMBINING or (before & STRANGE and before & COMBINING)
                ):
                    self.allowed[end] = NO_CUT
                end += 1
            self.parts.push_back(Part(start, end - start, not apart))
            start = end
        return 0

    cdef int analyse(self, bint with_shares) except -1 nogil:
        """Fill `made`, and `shares` if they are asked for."""
        cdef Part part
        cdef int at
        for part in self.parts:
            at = part.start
            if not part.is_piece:
                for at in range(part.start, part.start + part.length):
                    self.shares[at] = self.made[at] = 0
                self.made[part.start] = 1 + STM
            if part.is_piece and with_shares:
                self.ask_cutter(part, &self.shares[at])
            # A known word's cuts are looked up, but only if its shares are not asked for.
            if part.is_piece and (
                not with_shares or self.splitter.cutter.known.find(&self.ids[at], part.length).code
            ):
                self.ask_cutter(part, NULL)
            for at in range(part.start + 1, part.start + part.length * part.is_piece):
                if self.allowed[at] == CUT and not self.made[at]:
                    self.made[at] = UNTAGGED
            self.shares[part.start] = 1
        self.is_analysed = True
        return 0

    cdef inline int ask_cutter(self, Part part, double* shares) except -1 nogil:
        cdef int at = part.start
        return self.splitter.cutter.analyse(
            &self.ids[at], part.length, &self.allowed[at], &self.trellis, &self.made[at], shares
        )

    cdef int cut(self) except -1 nogil:
        """Set `is_cut` to the word's best segmentation."""
        cdef int at
        if not (self.is_annotated or self.is_declined):
            if not self.is_analysed:
                self.analyse(False)
            for at in range(self.length):
                self.is_cut[at] = self.made[at] != 0
        for at in range(self.length):
            self.is_cut[at] &= not self.is_in_ligature(at)
        self.is_cut[0] = True
        return 0

    cdef inline bint is_in_ligature(self, int at) noexcept nogil:
        return self.units[at] == self.units[at + 1]

    cdef int keep_clusters_whole(self) except -1 with gil:
        """Drop the cuts inside grapheme clusters."""
        cdef int at
        inside = self.fallback.inside_clusters(self.spelled())
        for at in range(1, self.length if inside else 0):
            self.is_cut[at] &= self.units[at] - self.span.start not in inside
        return 0

    cdef inline bint is_ascii(self) noexcept nogil:
        return self.span.end.offset - self.span.start.offset == self.span.end - self.span.start

    cdef bint has_own_cuts(self, Part part) noexcept nogil:
        """Whether the cuts to be shown in a piece are the cutter's."""
        cdef int at
        for at in range(part.start + 1, part.start + part.length):
            if self.is_cut[at] != (self.made[at] != 0):
                return False
        return True

    cdef int tag(self) except -1 nogil:
        """Set `tags` to 1 + the category where a morph or a part begins, and elsewhere to 0."""
        cdef Part part
        cdef uint8_t rules[LONGEST]
        cdef uint8_t* tags
        cdef int at
        if not self.is_analysed:
            self.analyse(False)
        for part in self.parts:
            tags = <uint8_t*>memcpy(&self.tags[part.start], &self.made[part.start], part.length)
            if not part.is_piece:
                for at in range(1, part.length):
                    tags[at] = (1 + STM) * self.is_cut[part.start + at]
            elif memchr(tags, UNTAGGED, part.length) or not self.has_own_cuts(part):
                for at in range(part.length):
                    rules[at] = CUT if self.is_cut[part.start + at] or not at else NO_CUT
                self.tagging.fill(&self.ids[part.start], part.length, rules, &self.trellis)
                self.tagging.trace_back(&self.trellis, part.length, tags, self.entries)
        return 0

    cdef int add_cost(self, Part piece, double* total) except -1 nogil:
        """Minus the log probability of a piece, on its best path that cuts nowhere else."""
        cdef uint8_t rules[LONGEST]
        cdef const uint8_t* openings = &self.is_cut[piece.start]
        cdef int at
        if self.morph_kernel is None and self.has_own_cuts(piece) and self.follows_lexicon(piece):
            openings = &self.allowed[piece.start]
        for at in range(piece.length):
            rules[at] = FREE if openings[at] or not at else NO_CUT
        self.cutting.fill(&self.ids[piece.start], piece.length, rules, &self.trellis)
        total[0] += self.cutting.trace_back(&self.trellis, piece.length, rules, self.entries)
        return 0

    cdef bint follows_lexicon(self, Part piece) except -1 with gil:
        cdef int at, end = piece.start + piece.length
        units = [self.ids[at] for at in range(piece.start, end)]
        return self.fallback.follows_lexicon(units, self.allowed.data()[piece.start:end])
