# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Finds the key of a word in one call. Its steps are listed in `Stemmer`."""

from unicodedata import is_normalized, normalize

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.math cimport pow
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from morfessor_cat.core.native._kernel cimport (
    Key, StringSet, add_string, check_ids, check_interrupt, check_offsets, find_string, hash_base,
    hash_code, hash_units
)

include "_stems_groups.pxi"

cdef enum:
    LONGEST = 600  # MAX_WORD_LENGTH syllables of Hangul, in letters
    LONGEST_AFFIX = 8
    SHORTEST_STEM = 3
    SHORTEST_LAST_WORD = 5
    ROUNDS = 3
    CHARACTERS = 0x10000
    FILTER_BYTES = 1 << 18

cdef uint64_t PREFIX_FACTOR = 0xD6E8FEB86659FD93

cdef struct Character:
    int32_t folded  # 0 until it is asked for, and -1 if it is not plain
    int32_t size
    int32_t bare[3]
    bint is_mark

cdef struct Rule:
    int32_t rank, shortest_stem, front, back  # the last two replace a word's prefix and suffix
    uint64_t front_hash, back_hash, back_power

cdef struct Ends:  # what is known of the words with one prefix and one suffix
    uint64_t hash
    int32_t rules  # an index of `rules_of`, or -1 for a free slot
    int16_t to_drop  # or -1
    uint8_t has_rules, adds_prefix  # the second, if any of its rules does


# A filter is a set of hashes that errs only by saying yes. It spares most trips to the words.

cdef inline void add_to(uint8_t* bits, uint64_t value) noexcept:
    cdef uint32_t code = hash_code(value)
    bits[(code >> 6) % FILTER_BYTES] |= 1 << (code & 7) | 1 << (code >> 3 & 7)


cdef inline bint may_hold(const uint8_t* bits, uint64_t value) noexcept:
    cdef uint32_t code = hash_code(value)
    return (1 << (code & 7) | 1 << (code >> 3 & 7)) & ~bits[(code >> 6) % FILTER_BYTES] == 0


cdef inline int put(int32_t* place, const int32_t* letters, int length) noexcept:
    memcpy(place, letters, length * sizeof(int32_t))
    return length


@cython.final
cdef class Keyer:
    """It keeps the GIL, since a word takes less time than handing it over.

    `spellings` are distinct. For each, `keys` holds its key, and `bare_keys` the index of that key
    without accents, or -1 for a word with no relatives. `plain(character)` gives it folded, bare,
    and whether it is a mark; or None if `careful_way` must read the word.
    """

    cdef StringSet listed
    cdef vector[Key] affixes
    cdef vector[Ends] ends
    cdef vector[vector[Rule]] rules_of
    cdef vector[Character] characters
    cdef uint8_t word_filter[FILTER_BYTES]
    cdef uint8_t beginning_filter[FILTER_BYTES]
    cdef uint64_t powers[LONGEST + 1]
    cdef const int32_t[::1] bare_keys
    cdef list keys
    cdef object plain, careful_way, kept_alive

    def __init__(self, spellings, list keys not None, bare_keys, table, plain, careful_way):
        cdef const int32_t[::1] letters = spellings.units
        cdef const int64_t[::1] offsets = spellings.offsets
        cdef int64_t i, at
        cdef uint64_t value
        self.keys, self.bare_keys, self.kept_alive = keys, bare_keys, (spellings, table)
        self.plain, self.careful_way = plain, careful_way
        check_offsets(offsets, letters.shape[0])
        check_ids(bare_keys + 1, len(spellings) + 1)
        if not len(keys) == len(bare_keys) == len(spellings):
            raise ValueError("each spelling needs a key")
        for i in range(offsets.shape[0] - 1):
            value = 0
            for at in range(offsets[i], offsets[i + 1]):
                value = value * hash_base() + <uint64_t>letters[at] + 1
                add_to(self.beginning_filter, value)
            add_to(self.word_filter, value)
            add_string(&self.listed, &letters[offsets[i]], offsets[i + 1] - offsets[i], value)
        self.characters.resize(CHARACTERS)
        self.powers[0] = 1
        for i in range(LONGEST):
            self.powers[i + 1] = self.powers[i] * hash_base()
        self.read_rules(table.affixes.units, table.affixes.offsets, table.rules, table.endings)

    cdef read_rules(
        self, const int32_t[::1] letters, const int64_t[::1] offsets, const int32_t[:, ::1] rules,
        const int32_t[:, ::1] endings,
    ):
        cdef vector[uint64_t] hashes
        cdef Key affix
        cdef Rule rule
        cdef Ends* ends
        cdef int32_t i
        if check_offsets(offsets, letters.shape[0]) > LONGEST_AFFIX:
            raise ValueError("an affix is too long")
        if rules.shape[1] != 5 or endings.shape[1] != 2:
            raise ValueError("the rules or the endings are out of shape")
        check_ids(np.append(rules[:, :4], endings[:, 0]), offsets.shape[0])
        for i in range(offsets.shape[0]):  # affix 0 is the empty one
            affix.units = &letters[0] + offsets[max(i - 1, 0)]
            affix.length = offsets[i] - offsets[max(i - 1, 0)]
            self.affixes.push_back(affix)
            hashes.push_back(hash_units(affix.units, affix.length))
        self.ends.assign(<size_t>64, Ends(0, -1, -1, False, False))
        for i in range(endings.shape[0]):
            self.added(0, endings[i, 0]).to_drop = min(max(endings[i, 1], 0), LONGEST_AFFIX)
        for i in range(rules.shape[0]):
            rule.rank, rule.shortest_stem = i, max(rules[i, 4], 1)
            rule.front, rule.back = rules[i, 2], rules[i, 3]
            rule.front_hash, rule.back_hash = hashes[rule.front], hashes[rule.back]
            rule.back_power = self.powers[self.affixes[rule.back].length]
            ends = self.added(rules[i, 0], rules[i, 1])
            ends.has_rules, ends.adds_prefix = True, ends.adds_prefix or rule.front > 0
            self.rules_of[ends.rules].push_back(rule)

    cdef inline Ends* slot(self, uint64_t prefix, uint64_t suffix) noexcept:
        """By hashes alone, since 64 bits tell such short strings apart."""
        cdef uint64_t value = prefix * PREFIX_FACTOR + suffix
        cdef size_t mask = self.ends.size() - 1, at = hash_code(value) & mask
        while self.ends[at].rules >= 0 and self.ends[at].hash != value:
            at = (at + 1) & mask
        return &self.ends[at]

    cdef Ends* added(self, int32_t prefix, int32_t suffix) except NULL:
        """Shorter affixes get slots too, so that a search can stop at the first that has none."""
        cdef Key front = self.affixes[prefix], back = self.affixes[suffix]
        cdef uint64_t front_hash, back_hash
        cdef Ends* ends = NULL
        cdef int size, back_size
        cdef vector[Ends] old
        if 2 * (self.rules_of.size() + 2 * LONGEST_AFFIX + 1) > self.ends.size():
            old.assign(2 * self.ends.size(), Ends(0, -1, -1, False, False))
            old.swap(self.ends)
            for taken in old:
                if taken.rules >= 0:
                    self.slot(0, taken.hash)[0] = taken
        for size in range(front.length + back.length + 1):
            back_size = max(size - front.length, 0)
            front_hash = hash_units(front.units, size - back_size)
            back_hash = hash_units(back.units + back.length - back_size, back_size)
            ends = self.slot(front_hash, back_hash)
            if ends.rules < 0:
                ends.hash, ends.rules = front_hash * PREFIX_FACTOR + back_hash, self.rules_of.size()
                self.rules_of.resize(ends.rules + 1)
        return ends

    def keys_of(self, words):
        return [self.key(word) for word in words]

    cpdef key(self, word):
        cdef int32_t folded[LONGEST]
        cdef int32_t letters[LONGEST + 3]
        cdef int length = 0, size = 0
        cdef bint has_marks = False
        cdef Py_UCS4 code
        cdef Character* character
        if type(word) is not str or not 0 < len(<str>word) <= LONGEST // 3:
            return self.careful_way(word)
        for code in <str>word:
            character = &self.characters[<int>code if <int>code < CHARACTERS else 0]
            if character.folded == 0:
                self.ask(<int>code if <int>code < CHARACTERS else 0)
            if character.folded < 0:
                return self.careful_way(word)
            folded[length] = character.folded
            put(letters + size, character.bare, 3)
            length, size = length + 1, size + character.size
            has_marks |= character.is_mark
        cdef int32_t found = self.find(folded, length, hash_units(folded, length))
        if found >= 0:
            return self.keys[found]
        if size == 0 or has_marks and not is_normalized("NFC", word):
            return self.careful_way(word)
        return self.unlisted(letters, size)

    def key_of_folded(self, const int32_t[::1] folded, const int32_t[::1] bare):
        """None for a word that is too long."""
        cdef int32_t letters[LONGEST]
        cdef int32_t found = self.find(&folded[0], len(folded), hash_units(&folded[0], len(folded)))
        if found >= 0:
            return self.keys[found]
        if 0 < bare.shape[0] <= LONGEST:
            return self.unlisted(letters, put(letters, &bare[0], bare.shape[0]))

    cdef ask(self, int code):
        cdef Character character = self.characters[code]
        character.folded = -1
        if plain := self.plain(chr(code)):
            character.folded, character.is_mark = ord(plain[0]), plain[2]
            character.size, character.bare = len(plain[1]), [ord(c) for c in plain[1].ljust(3)]
        self.characters[code] = character  # in one step, for another thread's sake

    cdef inline int32_t find(self, const int32_t* letters, int length, uint64_t value) noexcept:
        if not may_hold(self.word_filter, value):
            return -1
        return find_string(&self.listed, letters, length, value)

    cdef inline uint64_t hash_of(self, const uint64_t* sums, int start, int end) noexcept:
        return sums[end] - sums[start] * self.powers[end - start]

    cdef unlisted(self, int32_t* letters, int length):
        """The key of a bare word. Its letters are overwritten."""
        cdef uint64_t sums[LONGEST + 1]  # the hash of each beginning
        cdef int32_t found, dropped, highest = 0
        cdef int i, size
        cdef bint may_be_compound = True
        cdef Key key
        sums[0] = 0
        for _ in range(ROUNDS):
            for i in range(length):
                sums[i + 1] = sums[i] * hash_base() + <uint64_t>letters[i] + 1
            found = self.find(letters, length, sums[length])
            if found < 0:
                found = self.relative(letters, length, sums, &dropped)
            if found >= 0:
                return self.keys[found]
            size = self.last_word(letters, length, sums, &key) if may_be_compound else 0
            may_be_compound = False
            if size:
                length = size + put(letters + size, key.units, key.length)
            elif dropped and length - dropped >= SHORTEST_STEM:
                length -= dropped
            else:
                break
        for i in range(length):
            highest = max(highest, letters[i])
        text = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, length)
        return text if highest < 0x980 else normalize("NFC", text)  # below, only accents compose

    cdef int last_word(
        self, const int32_t* letters, int length, const uint64_t* sums, Key* key
    ) noexcept:
        """Where the longest listed word at the end begins, if its `key` differs from it; or 0."""
        cdef int32_t found, start
        for start in range(SHORTEST_STEM, length - SHORTEST_LAST_WORD + 1):
            found = self.find(letters + start, length - start, self.hash_of(sums, start, length))
            if found >= 0 and self.bare_keys[found] >= 0:
                key[0] = self.listed.keys[self.bare_keys[found]]
                return start * (self.bare_keys[found] != found and start + key.length <= LONGEST)
        return 0

    cdef int32_t relative(
        self, const int32_t* letters, int length, const uint64_t* sums, int32_t* dropped
    ) noexcept:
        """The listed word that the first rule to succeed turns this one into, or -1.

        On the way it finds how many letters the word's longest known ending would drop.
        """
        cdef int32_t changed[LONGEST + 2 * LONGEST_AFFIX]
        cdef int32_t best = -1, best_rank = 0x7FFFFFFF, found
        cdef int start, end, size, at
        cdef bint begins_a_word
        cdef uint64_t stem, value
        cdef Ends* ends
        cdef Rule* rule
        cdef Key front, back
        dropped[0] = 0
        for start in range(length):
            for end in range(length, start, -1):
                ends = self.slot(sums[start], self.hash_of(sums, end, length))
                if ends.rules < 0:
                    if end == length:
                        return best
                    break
                if ends.to_drop >= 0:
                    dropped[0] = ends.to_drop
                if not ends.has_rules:
                    continue
                stem = self.hash_of(sums, start, end)
                begins_a_word = may_hold(self.beginning_filter, stem)
                if not (begins_a_word or ends.adds_prefix):
                    continue
                for at in range(<int>self.rules_of[ends.rules].size()):
                    rule = &self.rules_of[ends.rules][at]
                    if rule.rank >= best_rank:
                        break
                    if end - start < rule.shortest_stem or not (begins_a_word or rule.front):
                        continue
                    value = rule.front_hash * self.powers[end - start] + stem
                    value = value * rule.back_power + rule.back_hash
                    if may_hold(self.word_filter, value):
                        front, back = self.affixes[rule.front], self.affixes[rule.back]
                        size = put(changed, front.units, front.length)
                        size += put(changed + size, letters + start, end - start)
                        size += put(changed + size, back.units, back.length)
                        found = find_string(&self.listed, changed, size, value)
                        if found >= 0:
                            best, best_rank = found, rule.rank
        return best
