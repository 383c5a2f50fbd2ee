# Finds the fields of each line that --fields names.

@cython.final
cdef class FieldDivider:
    """`ranges` holds the fields' numbers, from 0. It keeps its place from block to block."""

    cdef vector[pair[int64_t, int64_t]] ranges
    cdef string delimiter
    cdef int64_t field
    cdef bint is_empty, is_quoted, in_quotes

    def __init__(self, ranges, str delimiter):
        self.ranges = [(part.start, part.stop) for part in ranges]
        self.delimiter, self.is_empty = delimiter.encode(), True

    def edges(self, bytes block not None):
        """The start and the end of each chosen stretch."""
        cdef const char* text = block
        cdef size_t width, at = 0, size = len(block)
        cdef vector[size_t] edges
        with nogil:
            if self.is_chosen():
                edges.push_back(0)
            while at < size:
                width = self.pass_mark(text + at, size - at)
                if width and self.is_chosen() != edges.size() % 2:
                    edges.push_back(at if edges.size() % 2 else at + width)
                at += width or 1
            if edges.size() % 2:
                edges.push_back(size)
        return edges

    cdef inline size_t pass_mark(self, const char* text, size_t size) noexcept nogil:
        """Read on. Returns the size of the delimiter or line end that ends a field here, or 0."""
        cdef size_t width = self.delimiter.size()
        cdef char first = self.delimiter[0]
        cdef bint ends_line = text[0] in b"\r\n"
        if ends_line or (first == c" " and text[0] == c"\t"):
            width = 1
        elif text[0] != first or width > size or memcmp(text, self.delimiter.data(), width):
            # In CSV, a quoted field may hold the delimiter and line ends. In TSV, text is bare.
            if text[0] == c'"' and first not in b" \t":
                self.is_quoted |= self.is_empty
                self.in_quotes = self.is_quoted and not self.in_quotes
            self.is_empty = False
            return 0
        if self.in_quotes:
            return 0
        self.field = 0 if ends_line else self.field + (first != c" " or not self.is_empty)
        self.is_empty, self.is_quoted = True, False
        return width

    cdef bint is_chosen(self) noexcept nogil:
        cdef size_t i
        for i in range(self.ranges.size()):
            if self.ranges[i].first <= self.field < self.ranges[i].second:
                return True
        return False
