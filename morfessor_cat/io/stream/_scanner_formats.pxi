# Writes the word in hand in each format. tests/slow_formats.py has the same in plain Python.

cdef enum Format:
    TEXT, TSV, CSV, JSONL

cdef struct Morph:
    Span span
    int first_unit
    int category

cdef const char** CATEGORY_NAMES = ["PRE", "STM", "SUF", "STM"]


@cython.final
cdef class WordWriter:
    """Appends to `out`. `glue` stands between morphs, unless one is made of `risky_signs` alone."""

    cdef WordInHand word
    cdef Options options
    cdef Format format
    cdef string glue, out, cell
    cdef vector[uint32_t] risky_signs
    cdef bint shows_tags, shows_stems, shows_nbest, shows_shares, whole_clusters
    cdef vector[Morph] morphs

    def __init__(self, fallback, style, str glue, str risky_signs):
        self.format = <Format><int>("text", "tsv", "csv", "jsonl").index(style.format)
        self.glue, self.risky_signs = glue.encode(), list(map(ord, risky_signs))
        self.shows_tags, self.shows_stems = style.tags, style.stems
        self.shows_nbest, self.whole_clusters = bool(style.nbest), style.whole_clusters
        is_json = self.format == JSONL
        self.shows_shares = is_json and fallback.segmenter.decoder.cutter.gives_probabilities
        self.word = WordInHand(fallback, is_json or style.tags or style.stems, is_json)
        self.options = Options(self.word, style)

    cdef int write(self, const char* text, Span word, const char* cuts) except -1 nogil:
        """Write a word of the token `text`, with the cuts of an option. NULL gives the best."""
        cdef size_t i
        self.word.read(text, word)
        if self.shows_shares:
            self.word.analyse(not self.word.is_annotated)
        if self.shows_nbest and self.format != JSONL:
            self.options.find()
            for i in range(self.options.shares.size()):
                self.options.take(&self.options.cuts[i * self.options.width])
                self.write_row(self.options.shares[i])
            return 0
        if cuts == NULL:
            self.word.cut()
        else:
            self.options.take(cuts)
        if self.whole_clusters and not self.word.is_ascii():
            self.word.keep_clusters_whole()
        if self.format == TEXT:
            return self.write_morphs()
        return self.write_object() if self.format == JSONL else self.write_row(0)

    cdef int list_morphs(self, bint with_categories) except -1 nogil:
        cdef int at, tag = 0
        self.morphs.clear()
        if with_categories:
            self.word.tag()
        for at in range(self.word.length):
            tag = self.word.tags[at]
            if self.word.is_cut[at]:
                self.morphs.push_back(Morph(Span(self.word.units[at], NULL), at, tag - 1))
            elif tag:  # a morph across parts
                self.morphs.back().category = STM
            self.morphs.back().span.end = self.word.units[at + 1]
        return 0

    cdef void keep_stems(self) noexcept nogil:
        """Mere signs stay only if there is no other stem."""
        cdef size_t i, stems = 0, with_letters = 0
        for i in range(self.morphs.size()):
            if self.morphs[i].category == STM or self.morphs[i].category == NON:
                self.morphs[stems], stems = self.morphs[i], stems + 1
        for i in range(stems):
            if any_of(self.morphs[i].span) & ISALNUM:
                self.morphs[with_letters], with_letters = self.morphs[i], with_letters + 1
        self.morphs.erase(self.morphs.begin() + (with_letters or stems), self.morphs.end())

    cdef int write_morphs(self) except -1 nogil:
        cdef size_t i
        self.list_morphs(self.shows_tags or self.shows_stems)
        if self.shows_stems:
            self.keep_stems()
        cdef bint is_glued = self.shows_tags or not self.has_risky_morph()
        for i in range(self.morphs.size()):
            if i and is_glued:
                self.out.append(self.glue)
            if self.shows_tags:
                self.write_text(self.morphs[i].span, self.shows_stems, "\\/+[],")
                self.out.push_back(c"/")
                self.out.append(CATEGORY_NAMES[self.morphs[i].category], 3)
            else:
                self.write_text(self.morphs[i].span, self.shows_stems, NULL)
        return 0

    cdef bint has_risky_morph(self) noexcept nogil:
        cdef size_t i
        cdef Span rest
        for i in range(self.morphs.size() if self.risky_signs.size() else 0):
            rest = visible(self.morphs[i].span) if self.shows_stems else self.morphs[i].span
            while rest.start < rest.end and occurrences(
                self.risky_signs.begin(), self.risky_signs.end(), rest.start.point
            ):
                rest.start += 1
            if rest.start == rest.end:
                return True
        return False

    cdef int write_text(self, Span span, bint is_stem, const char* escaped) except -1 nogil:
        """The `escaped` characters get a backslash. A stem loses its invisible ones."""
        cdef Span shown = visible(span) if is_stem else span
        cdef Character* at = shown.start
        cdef char code[8]
        is_stem = is_stem and not (shown.end - 1).classes & INVISIBLE_AT_END
        while at < shown.end and (is_stem or escaped != NULL):
            if at.point < 32 and self.format == JSONL or is_stem and at.classes & SOFT_HYPHEN:
                self.out.append(self.word.text + shown.start.offset, at.offset - shown.start.offset)
                shown.start = at + 1
                if at.point < 32:
                    snprintf(code, sizeof(code), "\\b" if at.point == 8 else "\\u%04x", at.point)
                    self.put(code)
            elif escaped != NULL and not at.classes & LETTER and 0 < at.point < 128 and strchr(
                escaped, at.point
            ):
                self.out.append(self.word.text + shown.start.offset, at.offset - shown.start.offset)
                self.out.push_back(c"\\")
                shown.start = at
            at += 1
        self.out.append(self.word.text + shown.start.offset, shown.end.offset - shown.start.offset)
        return 0

    cdef int write_row(self, double probability) except -1 nogil:
        cdef size_t start = self.out.size()
        self.write_text(self.word.span, False, NULL)
        start = self.end_cell(start)
        self.write_morphs()
        start = self.end_cell(start)
        if self.shows_nbest:
            self.write_probability(probability)
            self.end_cell(start)
        self.out[self.out.size() - 1] = c"\n"
        return 0

    cdef Py_ssize_t end_cell(self, size_t start) except -1 nogil:
        """Close the cell that was written from `start` on. Returns where the next begins."""
        cdef char byte
        if self.format == CSV:
            self.cell.assign(self.out.data() + start, self.out.size() - start)
            self.out.resize(start)
            # A backslash keeps a cell from being a formula, as in the lexicon's table.
            self.put('"\\' if self.cell.c_str()[0] in b"-=+@\\" else '"')
            for byte in self.cell:
                if byte == c'"':
                    self.out.push_back(byte)
                self.out.push_back(byte)
            self.out.push_back(c'"')
        self.out.push_back(c"," if self.format == CSV else c"\t")
        return self.out.size()

    cdef int write_object(self) except -1 nogil:
        cdef size_t i
        cdef Part part
        cdef double cost = 0
        cdef bint has_piece = False
        self.put('{"word": "')
        self.write_text(self.word.span, False, '"\\')
        self.list_morphs(True)
        self.write_list('", "morphs": [', False)
        for i in range(self.morphs.size()):
            self.put('", "' if i else ', "categories": ["')
            self.out.append(CATEGORY_NAMES[self.morphs[i].category], 3)
        for i in range(self.morphs.size()):
            self.put("], [" if i else '"], "offsets": [[')
            self.put_number(self.morphs[i].span.start - self.word.span.start)
            self.put(", ")
            self.put_number(self.morphs[i].span.end - self.word.span.start)
        self.put(']], "log_probability": ')
        for part in self.word.parts:
            if part.is_piece:
                self.word.add_cost(part, &cost)
                has_piece = True
        if has_piece:
            self.write_rounded(-cost, 4)
        else:
            self.out.push_back(c"0")
        if self.shows_shares:
            self.put(', "cut_probabilities": [')
            for i in range(1, self.morphs.size()):
                self.put(", " if i > 1 else "")
                self.write_rounded(
                    1 if self.word.is_annotated else self.word.shares[self.morphs[i].first_unit], 3
                )
            self.out.push_back(c"]")
        if self.shows_stems:
            self.keep_stems()
            self.write_list(', "stems": [', True)
        if self.shows_nbest:
            self.options.find()
            for i in range(self.options.shares.size()):
                self.options.take(&self.options.cuts[i * self.options.width])
                self.list_morphs(False)
                self.write_list('}, {"morphs": [' if i else ', "nbest": [{"morphs": [', False)
                self.put(', "probability": ')
                self.write_probability(self.options.shares[i])
            self.put("}]")
        self.put("}\n")
        return 0

    cdef int write_list(self, const char* opening, bint as_stems) except -1 nogil:
        cdef size_t i
        self.put(opening)
        for i in range(self.morphs.size()):
            self.put(', "' if i else '"')
            self.write_text(self.morphs[i].span, as_stems, '"\\')
            self.out.push_back(c'"')
        self.out.push_back(c"]")
        return 0

    cdef int write_probability(self, double probability) except -1 nogil:
        cdef char digits[32]
        cdef int size = snprintf(digits, sizeof(digits), "%.6g", probability)
        self.put(digits)
        return self.put(".0" if size == 1 and self.format == JSONL else "")

    cdef int write_rounded(self, double number, int places) except -1 nogil:
        """As JSON has `round(number, places)`. Python settles those near a tie, and huge ones."""
        cdef int64_t scale = 1000 if places == 3 else 10000
        cdef double scaled = fabs(number) * scale
        if not (0 < scaled < 1e9 and fabs(scaled - floor(scaled) - 0.5) > 1e-6):
            return self.round_in_python(number, places)
        cdef int64_t whole = <int64_t>(scaled + 0.5)
        self.put("-" if number < 0 else "")
        self.put_number(whole // scale)
        self.out.push_back(c".")
        while True:
            whole, scale = whole % scale, scale // 10
            self.out.push_back(c"0" + whole // scale)
            if whole % scale == 0:
                return 0

    cdef int round_in_python(self, double number, int places) except -1 with gil:
        self.out.append(<string>json.dumps(round(number, places)).encode())
        return 0

    cdef inline int put(self, const char* text) except -1 nogil:
        self.out.append(text)
        return 0

    cdef int put_number(self, int64_t number) except -1 nogil:
        if number > 9:
            self.put_number(number // 10)
        self.out.push_back(c"0" + number % 10)
        return 0


cdef inline Span visible(Span stem) noexcept nogil:
    """Without the invisible characters at its end, unless it has no others."""
    cdef Character* end = stem.end
    while end > stem.start and (end - 1).classes & INVISIBLE_AT_END:
        end -= 1
    return Span(stem.start, end) if end > stem.start else stem
