# The hashed features by which an unseen word is cut: its letters, and how the known words use its
# parts. They are part of the model file.

# A morph's role is 1 if it begins its word, plus 2 if it ends it.
cdef enum:
    WHOLE = 3
    WORDS_AT_ONCE = 8


cdef inline uint64_t stretch(MorphKernel kernel, Draft* word, int start, int end) noexcept nogil:
    return word.hashes[end] - word.hashes[start] * kernel.powers[end - start]


cdef inline void read_word(const int32_t* units, int length, Draft* word) noexcept nogil:
    cdef int at
    word.units, word.length, word.level = units, length, RAREST
    word.own_places = NULL
    word.hashes[0] = 0
    for at in range(length):
        word.hashes[at + 1] = word.hashes[at] * hash_base() + <uint64_t>units[at] + 1


cdef inline Usage* home_of(MorphKernel kernel, uint64_t text) noexcept nogil:
    return &kernel.usages[hash_code(text) & (kernel.usages.size() - 1)]


cdef inline Usage* usage_of(MorphKernel kernel, uint64_t text, bint claim=False) noexcept nogil:
    """The entry of a string. One that the known words lack gets an empty entry, or claims it."""
    cdef uint32_t check = (text * hash_base()) >> 32 | 1
    cdef Usage* usage = home_of(kernel, text)
    while usage.check != check and usage.check:
        usage = kernel.usages.data() if usage == &kernel.usages.back() else usage + 1
    if claim and not usage.check:
        usage.check = check
        kernel.usage_count += 1
    return usage


cdef inline void count_use(uint8_t* uses) noexcept nogil:
    uses[0] += uses[0] < 255


cdef void note_usages(MorphKernel kernel, Draft* word) noexcept nogil:
    """Enter a known word, its morphs, and both sides of its cuts."""
    cdef int end, start = 0, slot, length = word.length
    cdef uint64_t tail
    cdef Usage* usage
    usage_of(kernel, word.hashes[length], True).level = word.level
    for end in range(1, length + 1):
        if end < length and word.own_places[end] != CHOSEN:
            continue
        usage = usage_of(kernel, stretch(kernel, word, start, end), True)
        count_use(&usage.as_morph[(start == 0) + 2 * (end == length)])
        start = end
        if end < length:
            tail = stretch(kernel, word, end, length)
            count_use(&usage_of(kernel, tail, True).as_tail)
            usage = usage_of(kernel, word.hashes[end], True)
            count_use(&usage.as_head)
            slot = usage.next_units[0] != 0
            if not usage.next_units[1] and usage.next_units[0] != 1 + word.units[end] % 255:
                usage.next_units[slot] = 1 + word.units[end] % 255
                usage.next_tails[slot] = 1 + hash_code(tail) % 255


cdef void expect_usages(MorphKernel kernel, Draft* word) noexcept nogil:
    """Fetch the entries that `note_usages` will need."""
    cdef int end, start = 0
    for end in range(1, word.length):
        if word.own_places[end] == CHOSEN:
            prefetch(home_of(kernel, stretch(kernel, word, start, end)))
            prefetch(home_of(kernel, stretch(kernel, word, end, word.length)))
            prefetch(home_of(kernel, word.hashes[end]))
            start = end
    prefetch(home_of(kernel, word.hashes[word.length]))


cdef int index_usages(MorphKernel kernel) except -1 nogil:
    cdef size_t i, batch, size = 4096, number = 0, words = kernel.known.levels.shape[0]
    cdef Usage empty
    cdef vector[Draft] drafts = vector[Draft](<size_t>WORDS_AT_ONCE)
    memset(&empty, 0, sizeof(Usage))
    while size < 4 * words:
        size *= 2
    while number < words or kernel.usages.empty():
        kernel.usages.assign(size, empty)
        kernel.usage_count = number = 0
        # If the table fills up, start again with a larger one.
        while number < words and kernel.usage_count < size // 4 * 3:
            batch = min(words - number, <size_t>WORDS_AT_ONCE)
            for i in range(batch):
                kernel.read_known(number + i, &drafts[i])
                expect_usages(kernel, &drafts[i])
            for i in range(batch):
                if kernel.usage_count < size // 4 * 3:
                    note_usages(kernel, &drafts[i])
                    number += 1
        size *= 2
    return 0


cdef inline uint64_t bucket(int uses) noexcept nogil:
    """0 to 5."""
    return (uses > 0) + (uses > 1) + (uses > 4) + (uses > 15) + (uses > 80)


cdef inline uint32_t slot_of(uint64_t kind, uint64_t fact, uint32_t mask) noexcept nogil:
    return ((fact + (kind << 32)) * hash_base()) >> 40 & mask


cdef inline void expect_weights(MorphKernel kernel, uint32_t* features, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        prefetch(&kernel.weights[0, 0] + 2 * features[i])


cdef void find_gap_features(MorphKernel kernel, Draft* word) noexcept nogil:
    """In training, the word's own uses are left out, so that it looks as an unseen word would."""
    cdef int at, i, length = word.length
    cdef uint32_t mask = kernel.mask
    cdef uint64_t left[6]
    cdef uint64_t right[6]
    cdef uint64_t tail_kinds[LONGEST + 1]
    cdef uint64_t levels[LONGEST + 1]
    cdef uint64_t siblings[LONGEST + 1]
    cdef uint64_t before, after, head, tail, near, rest, later = 0
    cdef uint32_t* features
    cdef Usage* usage
    cdef bint is_own
    for at in range(1, length):
        prefetch(home_of(kernel, word.hashes[at]))
        prefetch(home_of(kernel, stretch(kernel, word, at, length)))
    for at in range(1, length):
        features, before, after = word.gap_features[at], 1, 2
        for i in range(6):
            before = (before + (word.units[at - 1 - i] + 2 if i < at else 1)) * hash_base()
            after = (after * 31 + (word.units[at + i] + 2 if at + i < length else 1)) * hash_base()
            left[i], right[i] = before, after
        for i in range(5):
            features[i], features[5 + i] = left[i] >> 40 & mask, right[i + (i > 3)] >> 40 & mask
        for i in range(4):
            features[10 + i] = (left[i >> 1] ^ right[(i & 1) + (i == 1)]) >> 40 & mask
        features[14] = (left[2] ^ right[2]) >> 40 & mask
        expect_weights(kernel, features, 15)

    # A side's kind: whether it is a word, and in how many other words it is such a side.
    word.head_kinds[0] = word.head_kinds[length] = tail_kinds[0] = tail_kinds[length] = 0
    for at in range(1, length):
        is_own = word.own_places != NULL and word.own_places[at] == CHOSEN
        usage = usage_of(kernel, word.hashes[at])
        word.head_kinds[at] = (usage.level > 0) | min(bucket(usage.as_head - is_own), 3) << 1
        levels[at] = usage.level << 1 | (usage.as_morph[<int>WHOLE] > 0)
        siblings[at] = usage.next_tails[usage.next_units[0] == 1 + word.units[at] % 255]
        usage = usage_of(kernel, stretch(kernel, word, at, length))
        tail_kinds[at] = bucket(usage.as_tail - is_own) << 3 | usage.level
        word.word_sides[at] = word.head_kinds[at] & 1 | (usage.level > 0) << 1
    for at in range(length - 1, 0, -1):
        features, rest = word.gap_features[at], min(length - at, 6)
        head, tail = word.head_kinds[at] << 1 | (siblings[at] > 0), tail_kinds[at]
        near = (word.head_kinds[at - 1] > 0) << 1 | (word.head_kinds[at + 1] > 0)
        after = <uint64_t>features[7] << 8  # the next three letters
        features[15] = slot_of(1, (head << 8 | min(at, 7)) << 8 | later << 3 | tail >> 3, mask)
        features[16] = slot_of(2, (tail << 8 | rest) << 8 | (head > 0), mask)
        features[17] = slot_of(3, (levels[at] << 8 | word.level) << 8 | min(at, 5), mask)
        features[18] = slot_of(4, after | (head > 0) << 3 | min(at, 4), mask)
        features[19] = slot_of(5, after | siblings[at], mask)
        features[20] = slot_of(6, <uint64_t>features[5] << 8 | head << 2 | near, mask)
        features[21] = slot_of(7, <uint64_t>features[2] << 8 | (tail & 7 > 0) << 3 | rest, mask)
        near = near << 2 | (tail_kinds[at - 1] > 0) << 1 | (tail_kinds[at + 1] > 0)
        features[22] = slot_of(8, (near << 8 | head) << 8 | rest << 1 | (tail > 0), mask)
        features[23] = slot_of(9, <uint64_t>features[9] << 8 | head, mask)
        later = min(later + (head > 0), 2)  # how many longer heads are known


cdef inline void find_morph_features(
    MorphKernel kernel, Draft* word, Span morph, uint32_t* features
) noexcept nogil:
    cdef int start = morph.start, end = morph.end
    cdef uint64_t text = stretch(kernel, word, start, end), size = min(end - start, 10)
    cdef uint64_t role = (start == 0) + 2 * (end == word.length), code = hash_code(text)
    cdef Usage* usage = usage_of(kernel, text)
    cdef uint64_t uses = bucket(usage.as_morph[role] - is_own_morph(word, start, end))
    cdef uint64_t elsewhere = 0, level = 0
    cdef int other
    if role != WHOLE:
        level = usage.level
        for other in range(4):
            elsewhere = elsewhere << 1 | (other != <int>role and usage.as_morph[other] > 0)
    cdef uint64_t before = word.units[start - 1] + 1 if start else 0
    cdef uint64_t after = word.units[end] + 1 if end < word.length else 0
    cdef uint64_t sides = word.head_kinds[start] << 3 | word.head_kinds[end]
    cdef uint64_t shape = (role << 4 | size) << 3
    features[0] = slot_of(10 + role, code, kernel.mask)
    features[1] = slot_of(14 + role + 8 * after, code, kernel.mask)
    features[2] = slot_of(18 + role + 8 * before, code, kernel.mask)
    features[3] = slot_of(1 << 24, (shape | uses) << 4 | elsewhere, kernel.mask)
    features[4] = slot_of(2 << 24, (shape | level) << 4 | word.level << 1 | (uses > 0), kernel.mask)
    features[5] = slot_of(3 << 24, (role << 3 | uses) << 9 | min(size, 4) << 6 | sides, kernel.mask)


cdef inline bint is_own_morph(Draft* word, int start, int end) noexcept nogil:
    """Whether this is one of the morphs of a word in training."""
    cdef int at
    if word.own_places == NULL or word.own_places[start] != CHOSEN:
        return False
    for at in range(start + 1, word.length):
        if word.own_places[at] == CHOSEN:
            return at == end
    return end == word.length
