# The tagger: a logistic regression at each gap, with which annotated words corrected a model's
# shares in format versions 1 and 2. A feature's key is a hash of the fields of its name, such as
# "left ing" or "level 3 right s". The names are part of those formats.

cdef enum:
    CONTEXT = 5
    MEASURES = 8
    MOST_TAGGER_FEATURES = 48

# A string's polynomial hash, and the base to the power of its length in code points.
cdef struct Text:
    uint64_t code
    uint64_t power

# What the tagger knows of a word, for each position in it.
cdef struct Survey:
    int length
    Text letters[LONGEST + 2]
    float heads[LONGEST + 1]
    float tails[LONGEST + 1]
    double shares[LONGEST + 1]
    uint8_t tags[LONGEST]
    uint8_t firsts[LONGEST]
    uint8_t ends[LONGEST]

MEASURE_NAMES = (
    "share", "share before", "share after", "fan after", "fan before", "back fan after",
    "back fan before", "odds",
)

# Where the names' fixed beginnings lie among the templates. The last three have one a level.
cdef enum:
    BIAS, LEFT, RIGHT, AROUND, LEVEL_BEFORE, LEVEL_AFTER, PLACE, MORPH_BEFORE, MORPH_AFTER
    HEAD, TAIL, BOTH, HEADS_NEAR, NO_WORD_RIGHT, WORD_RIGHT, LEVEL
    LEVEL_LEFT = LEVEL + 7
    LEVEL_RIGHT = LEVEL_LEFT + 7

TEMPLATE_NAMES = (
    "bias", "left", "right", "around", "level before", "level after", "place", "morph before",
    "morph after", "head", "tail", "both", "heads near", "head 0 right", "head 1 right",
    *[f"level {level} " for level in range(7)],
    *[f"level {level} left" for level in range(7)],
    *[f"level {level} right" for level in range(7)],
)


cdef inline uint64_t then(uint64_t key, uint64_t field) noexcept nogil:
    """The key of a name with one more field."""
    return (key + field + 1) * 0xD6E8FEB86659FD93ULL


cdef inline Text joined(Text first, Text second) noexcept nogil:
    first.code, first.power = first.code * second.power + second.code, first.power * second.power
    return first


cdef inline uint64_t digit(int number, uint64_t before=0) noexcept nogil:
    """The hash of a field that ends in a digit."""
    return before * hash_base() + 48 + number


cdef Text text_of(str text):
    cdef Text result = Text(0, 1)
    cdef Py_UCS4 character
    for character in text:
        result = joined(result, Text(<uint64_t>character, hash_base()))
    return result


cpdef uint64_t key_of(str name):
    cdef uint64_t key = 0
    for field in name.split(" "):
        key = then(key, text_of(field).code)
    return key


def edge_keys(const uint32_t[::1] points, const int64_t[::1] offsets, bint from_end):
    """For each code point of the words: the hash of its word up to there, or from there on."""
    check_offsets(offsets, points.shape[0])
    cdef uint64_t[::1] keys = np.empty(points.shape[0], np.uint64)
    cdef int64_t word, step, at
    cdef Text text, letter = Text(0, hash_base())
    with nogil:
        for word in range(offsets.shape[0] - 1):
            text.code, text.power = 0, 1
            for step in range(offsets[word + 1] - offsets[word]):
                at = offsets[word + 1] - 1 - step if from_end else offsets[word] + step
                letter.code = points[at]
                text = joined(letter, text) if from_end else joined(text, letter)
                keys[at] = text.code
    return np.asarray(keys)


cdef inline void measure(Survey* word, int at, double* values) noexcept nogil:
    """The features that are numbers, in the order of MEASURE_NAMES."""
    cdef double* shares = word.shares
    values[0], values[1], values[2] = 2 * shares[at], 2 * shares[at - 1], 2 * shares[at + 1]
    # Harris's cue: words fan out after a cut, and not before it.
    values[3] = fabs(word.heads[at]) - fabs(word.heads[at + 1])
    values[4] = fabs(word.heads[at - 1]) - fabs(word.heads[at])
    values[5] = fabs(word.tails[at]) - fabs(word.tails[at - 1])
    values[6] = fabs(word.tails[at + 1]) - fabs(word.tails[at])
    values[7] = log((shares[at] + 0.01) / (1.01 - shares[at]))


cdef inline int level_of(double share) noexcept nogil:
    return min(6, <int>ceil(6 * share))


@cython.final
cdef class Tagger:
    """`heads` and `tails` hold log(1 + how many words begin or end so), negated for a word."""

    cdef KeyTable weights, heads, tails
    cdef vector[Text] letters
    cdef vector[uint64_t] templates
    cdef vector[float] measure_weights

    def __init__(
        self, KeyTable weights not None, KeyTable heads not None, KeyTable tails not None, units
    ):
        self.heads, self.tails = heads, tails
        for unit in units:
            self.letters.push_back(text_of(unit))
        for name in TEMPLATE_NAMES:
            self.templates.push_back(key_of(name))
        self.weights = weights
        for name in MEASURE_NAMES:
            self.measure_weights.push_back(weights.get(key_of(name)))

    cdef void survey(
        self, const int32_t* units, int length, const uint8_t* starts, const double* shares,
        Survey* word,
    ) noexcept nogil:
        cdef Text head, tail
        cdef int at, back, first = 0, end = length
        word.length, head.code, head.power = length, 0, 1
        tail = head
        word.letters[0].code, word.letters[0].power = 9, hash_base()  # a tab marks each edge
        word.letters[length + 1] = word.letters[0]
        word.heads[0], word.tails[length] = self.heads.get(0), self.tails.get(0)
        for at in range(length):
            back = length - 1 - at
            word.letters[at + 1], word.shares[at] = self.letters[units[at]], shares[at]
            head = joined(head, self.letters[units[at]])
            tail = joined(self.letters[units[back]], tail)
            word.heads[at + 1] = self.heads.get(head.code)
            word.tails[back] = self.tails.get(tail.code)
            first = at if starts[at] else first
            word.firsts[at], word.ends[back] = first, end
            word.tags[at] = <int>STM if starts[first] == UNTAGGED else starts[first] - 1
            end = back if starts[back] else end
        word.shares[0] = word.shares[length] = 0

    cdef int features(self, Survey* word, int at, uint64_t* keys) noexcept nogil:
        """Write the keys of the gap before unit `at`, and return how many there are."""
        cdef const uint64_t* names = self.templates.data()
        cdef Text* after = &word.letters[at + 1]
        cdef Text left = word.letters[at], right = after[0]
        cdef uint64_t lefts[2]
        cdef uint64_t rights[2]
        cdef int i, count = 0, rest = word.length - at, level = level_of(word.shares[at])
        cdef int first = word.firsts[at - 1], end = word.ends[at]
        cdef int head = word.heads[at] < 0, tail = word.tails[at] < 0
        cdef uint64_t place = digit(word.firsts[at] == at)
        place = digit(word.tags[at], digit(word.tags[at - 1], place))
        lefts[0], lefts[1] = left.code, joined(word.letters[at - 1], left).code
        rights[0], rights[1] = right.code, joined(right, after[1]).code
        for i in range(min(<int>CONTEXT, at + 1)):
            left = joined(word.letters[at - i], left) if i else left
            keys[count], count = then(names[<int>LEFT], left.code), count + 1
        for i in range(min(<int>CONTEXT, rest + 1)):
            right = joined(right, after[i]) if i else right
            keys[count], count = then(names[<int>RIGHT], right.code), count + 1
        # The morphs that end and begin here, or would if the gap were cut.
        left, right = word.letters[at], after[0]
        for i in range(1, at - first):
            left = joined(word.letters[at - i], left)
        for i in range(1, end - at):
            right = joined(right, after[i])
        keys += count
        for i in range(4):
            keys[i] = then(then(names[<int>AROUND], lefts[i >> 1]), rights[i & 1])
        keys[4], keys[5] = names[<int>BIAS], names[LEVEL + level]
        keys[6] = then(names[LEVEL_LEFT + level], lefts[0])
        keys[7] = then(names[LEVEL_RIGHT + level], rights[0])
        level = level_of(word.shares[at - 1])
        keys[8] = then(then(names[<int>LEVEL_BEFORE], digit(level)), lefts[0])
        level = level_of(word.shares[at + 1])
        keys[9] = then(then(names[<int>LEVEL_AFTER], digit(level)), rights[0])
        keys[10] = then(names[<int>PLACE], place)
        keys[11] = then(then(keys[10], digit(min(at - first, 5))), digit(min(end - at, 5)))
        keys[12] = then(then(names[<int>MORPH_BEFORE], place), left.code)
        keys[13] = then(then(names[<int>MORPH_AFTER], place), right.code)
        keys[14] = then(then(names[<int>HEAD], digit(head)), digit(min(at, 7)))
        keys[15] = then(names[NO_WORD_RIGHT + head], rights[1])
        keys[16] = then(then(names[<int>TAIL], digit(tail)), digit(min(rest, 7)))
        keys[17] = then(then(names[<int>BOTH], digit(tail, digit(head))), digit(min(at, rest, 4)))
        place = digit(word.heads[at + 1] < 0, digit(head, digit(word.heads[at - 1] < 0)))
        keys[18] = then(names[<int>HEADS_NEAR], place)
        return count + 19

    cdef void correct(
        self, const int32_t* units, int length, const uint8_t* starts, double* shares
    ) noexcept nogil:
        """Replace a model's shares, which gave these `starts`, with the tagger's."""
        cdef Survey word
        cdef uint64_t keys[MOST_TAGGER_FEATURES]
        cdef double values[MEASURES]
        cdef double odds
        cdef int at, i
        self.survey(units, length, starts, shares, &word)
        for at in range(1, length):
            odds = 0
            for i in range(self.features(&word, at, keys)):
                odds += self.weights.get(keys[i])
            measure(&word, at, values)
            for i in range(MEASURES):
                odds += self.measure_weights[i] * values[i]
            shares[at] = 1 / (1 + exp(-odds))
