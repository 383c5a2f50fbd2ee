# A word's likeliest segmentations: `Segmenter.nbest` and `best_morphs`, for the usual cutter.

cdef enum:
    # A bit of a number stands for each unit, and for the word's end.
    MOST_UNITS = 63
    # With more candidates than this, a block takes too long to keep Ctrl-C waiting.
    SLOW_SEARCH = 256

cdef struct Path:
    double cost
    uint64_t cuts


@cython.final
cdef class Options:
    """Up to `count` segmentations of the word in hand, the best first."""

    cdef WordInHand word
    cdef size_t count, candidates
    cdef double temperature, bonus
    cdef bint whole_clusters
    # The cheapest paths up to each unit.
    cdef vector[vector[Path]] reaching
    cdef vector[Path] paths, inner, longer, spare
    # The result. Each option has a probability, and `width` bytes with a bit for each unit.
    cdef vector[double] shares
    cdef string cuts
    cdef size_t width

    def __init__(self, WordInHand word, style):
        self.word, self.count = word, min(style.nbest or CANDIDATES, sys.maxsize)
        self.candidates, self.whole_clusters = max(self.count, CANDIDATES), style.whole_clusters
        self.temperature = style.temperature if style.sample else 1
        self.reaching.resize(MOST_UNITS + 1)
        if word.morph_kernel is not None:
            self.bonus = log(1 / (word.morph_kernel.threshold or 0.5) - 1)

    cdef int find(self) except -1 nogil:
        cdef size_t i, byte
        cdef double total = 0
        self.width = self.word.length // 8 + 1
        self.shares.clear()
        self.cuts.clear()
        if not self.can_search():
            return self.find_in_python()
        if self.candidates > SLOW_SEARCH:
            check_interrupt(0)
        self.search()
        for i in range(self.paths.size()):
            self.shares.push_back(exp((self.paths[0].cost - self.paths[i].cost) / self.temperature))
            total += self.shares[i]
            for byte in range(self.width):
                self.cuts.push_back(self.paths[i].cuts >> 8 * byte & 255)
        self.shares.resize(min(self.count, self.paths.size()))
        for i in range(self.shares.size()):
            self.shares[i] /= total
        return 0

    cdef int find_in_python(self) except -1 with gil:
        for cuts, share in self.word.fallback.options(self.word.spelled()):
            self.shares.push_back(share)
            bits = bytearray(self.width)
            for cut in cuts:
                bits[cut >> 3] |= 1 << (cut & 7)
            self.cuts.append(<string>bytes(bits))
        return 0

    cdef void take(self, const char* cuts) noexcept nogil:
        """Give the word the cuts of an option."""
        cdef int at
        for at in range(self.word.length):
            self.word.is_cut[at] = cuts[at >> 3] >> (at & 7) & 1 or not at

    cdef bint can_search(self) noexcept nogil:
        cdef int at
        for at in range(self.word.length):
            if self.word.is_in_ligature(at):
                return False
        return self.word.length <= MOST_UNITS and not (
            self.word.morph_kernel is None or self.word.is_declined
            or self.whole_clusters and not self.word.is_ascii()
        )

    cdef int search(self) except -1 nogil:
        cdef Part part
        cdef Path path
        cdef uint64_t best = 0
        cdef int at
        self.word.cut()
        for at in range(self.word.length):
            best |= <uint64_t>self.word.is_cut[at] << at
        self.paths.assign(1, Path(0, best if self.word.is_annotated else 0))
        if self.word.is_annotated:
            return 0
        for part in self.word.parts:
            self.inner.assign(1, Path(0, <uint64_t>1 << part.start))
            if part.is_piece:
                self.search_piece(part, best)
            self.longer.clear()
            for path in self.paths:
                self.merge(&self.longer, &self.inner, path.cost, 0, path.cuts, 0)
            self.paths.swap(self.longer)
        return 0

    cdef int search_piece(self, Part piece, uint64_t best) except -1 nogil:
        """Fill `inner`. Bits count from the word's start, and so do `start` and `end`."""
        cdef Scored morphs[MOST_SPANS]
        cdef const int32_t* units = &self.word.ids[piece.start]
        cdef const uint8_t* allowed = &self.word.allowed[piece.start]
        cdef int i, start, end, last = piece.start + piece.length
        cdef uint64_t barred, one = 1, free = 0, forced = 0
        cdef uint64_t inside = (one << last) - (one << piece.start)
        cdef int32_t known = self.word.morph_kernel.known.find(units, piece.length).position
        cdef Path path
        best &= inside
        for i in range(piece.length):
            self.reaching[piece.start + i + 1].clear()
            free |= <uint64_t>(allowed[i] == FREE) << piece.start + i
            forced |= <uint64_t>(allowed[i] == CUT) << piece.start + i
        self.reaching[piece.start].assign(1, Path(0, one << piece.start))
        for i in range(
            self.word.morph_kernel.spans_of(units, piece.length, allowed, known, WIDER, morphs)
        ):
            start, end, barred = piece.start + morphs[i].start, piece.start + morphs[i].end, 0
            # Two one-letter morphs follow each other only where they do in the best segmentation.
            if start and end == start + 1 and (best | one << last) >> start - 1 & 7 != 7:
                barred = one << start - 1
            self.merge(
                &self.reaching[end], &self.reaching[start], -self.bonus, -morphs[i].score,
                one << end, barred,
            )
        # The cutter's own choice comes first, and at the least cost.
        self.inner[0].cuts = best
        self.inner[0].cost = 0 if self.reaching[last].empty() else self.reaching[last][0].cost
        for path in self.reaching[last]:
            path.cuts = path.cuts & free | forced
            # Paths become alike only by the cuts that are forced or forbidden.
            for i in range(1 if free == inside else <int>self.inner.size()):
                if self.inner[i].cuts == path.cuts:
                    break
            else:
                self.inner.push_back(path)
        return 0

    cdef int merge(
        self, vector[Path]* kept, vector[Path]* offered, double first, double second,
        uint64_t added, uint64_t barred,
    ) except -1 nogil:
        """Keep the cheapest of two sorted lists, and of equals those that were there first.

        An offered path costs `first` and `second` more and has the `added` cuts, but none `barred`.
        """
        cdef size_t size = 0, taken = 0, had = kept.size()
        cdef size_t most = min(had + offered.size(), self.candidates)
        cdef Path path
        if offered.empty() or (
            had == most and kept.back().cost <= offered.front().cost + first + second
        ):
            return 0
        if self.spare.size() < most:
            self.spare.resize(most)
        cdef Path* merged = self.spare.data()
        cdef const Path* old = kept.data()
        for path in offered[0]:
            if not path.cuts & barred:
                path = Path(path.cost + first + second, path.cuts | added)
                while taken < had and size < most and old[taken].cost <= path.cost:
                    merged[size], size, taken = old[taken], size + 1, taken + 1
                if size == most:
                    break
                merged[size], size = path, size + 1
        while taken < had and size < most:
            merged[size], size, taken = old[taken], size + 1, taken + 1
        kept.assign(merged, merged + size)
        return 0
