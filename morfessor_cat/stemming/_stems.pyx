# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Finds the key of a word in one call. Its steps are listed in `Stemmer`."""

from unicodedata import is_normalized, normalize

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.math cimport pow
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

from morfessor_cat.native._kernel cimport (
    Key, StringSet, add_string, check_ids, check_interrupt, check_offsets, find_string, hash_base,
    hash_code, hash_units
)

include "_stems_groups.pxi"

cdef enum:
    LONGEST = 600  # MAX_WORD_LENGTH syllables of Hangul, in letters
    LONGEST_AFFIX = 8
    SHORTEST_STEM = 3
    SHORTEST_LAST_WORD = 5
    ROUNDS = 4
    CHARACTERS = 0x10000
    FILTER_BYTES = 1 << 18

cdef struct Character:
    int32_t folded  # 0 until it is asked for, and -1 if it is not plain
    int32_t size
    int32_t bare[3]
    bint is_mark

cdef struct Affix:
    Key text
    uint64_t hash

cdef struct Rule:
    int32_t rank, suffix, suffix_length, shortest_stem
    Affix front, back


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

    cdef StringSet listed, affix_set
    cdef vector[Affix] affixes
    cdef vector[vector[Rule]] rules_of_prefix, rules_of_suffix
    cdef vector[int32_t] ending_of
    cdef vector[Character] characters
    cdef uint8_t word_filter[FILTER_BYTES]
    cdef uint8_t beginning_filter[FILTER_BYTES]
    cdef uint64_t powers[LONGEST + 1]
    cdef int longest_prefix
    cdef const int32_t[:, ::1] endings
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
        self.read_affixes(table.affixes.units, table.affixes.offsets)
        self.read_rules(table.rules, table.endings)

    cdef read_affixes(self, const int32_t[::1] letters, const int64_t[::1] offsets):
        cdef Affix affix
        cdef int64_t i
        if check_offsets(offsets, letters.shape[0]) > LONGEST_AFFIX:
            raise ValueError("an affix is too long")
        for i in range(offsets.shape[0]):  # affix 0 is the empty one
            affix.text.units = &letters[0] + offsets[max(i - 1, 0)]
            affix.text.length = offsets[i] - offsets[max(i - 1, 0)]
            affix.hash = hash_units(affix.text.units, affix.text.length)
            add_string(&self.affix_set, affix.text.units, affix.text.length, affix.hash)
            self.affixes.push_back(affix)

    cdef read_rules(self, const int32_t[:, ::1] rules, const int32_t[:, ::1] endings):
        cdef Rule rule
        cdef int32_t i
        if rules.shape[1] != 5 or endings.shape[1] != 3:
            raise ValueError("the rules or the endings are out of shape")
        check_ids(np.append(np.asarray(rules)[:, :4], endings), self.affixes.size())
        self.rules_of_prefix.resize(self.affixes.size())
        self.rules_of_suffix.resize(self.affixes.size())
        for i in range(rules.shape[0]):
            rule.rank, rule.suffix, rule.shortest_stem = i, rules[i, 1], max(rules[i, 4], 1)
            rule.suffix_length = self.affixes[rule.suffix].text.length
            rule.front, rule.back = self.affixes[rules[i, 2]], self.affixes[rules[i, 3]]
            if rules[i, 0] or rules[i, 2]:
                self.rules_of_prefix[rules[i, 0]].push_back(rule)
                self.longest_prefix = max(self.longest_prefix, self.affixes[rules[i, 0]].text.length)
            else:
                self.rules_of_suffix[rule.suffix].push_back(rule)
        self.endings = endings
        self.ending_of.assign(self.affixes.size(), -1)
        for i in range(endings.shape[0]):
            self.ending_of[endings[i, 0]] = i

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
        cdef int32_t suffixes[LONGEST_AFFIX + 1]  # the affix of each length that it ends in, or -1
        cdef int32_t found, ending, highest = 0
        cdef int i, size
        cdef Key new
        sums[0] = 0
        for _ in range(ROUNDS):
            for i in range(length):
                sums[i + 1] = sums[i] * hash_base() + <uint64_t>letters[i] + 1
            found, ending = self.find(letters, length, sums[length]), -1
            if found >= 0:
                return self.keys[found]
            for size in range(min(LONGEST_AFFIX + 1, length)):
                i = length - size
                found = find_string(&self.affix_set, letters + i, size, self.hash_of(sums, i, length))
                suffixes[size] = found
                if found >= 0 and self.ending_of[found] >= 0:
                    ending = self.ending_of[found]
            found = self.relative(letters, length, sums, suffixes)
            if found >= 0:
                return self.keys[found]
            for size in range(SHORTEST_STEM, length - SHORTEST_LAST_WORD + 1):
                found = self.find(letters + size, length - size, self.hash_of(sums, size, length))
                if found >= 0 and self.bare_keys[found] >= 0:
                    new = self.listed.keys[self.bare_keys[found]]
                    break
            else:
                if ending < 0:
                    break
                size = length - self.affixes[self.endings[ending, 1]].text.length
                new = self.affixes[self.endings[ending, 2]].text
            if size < SHORTEST_STEM or size + new.length > LONGEST or (
                size + new.length == length
                and memcmp(letters + size, new.units, new.length * sizeof(int32_t)) == 0
            ):
                break
            length = size + put(letters + size, new.units, new.length)
        for i in range(length):
            highest = max(highest, letters[i])
        text = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, length)
        return text if highest < 0x980 else normalize("NFC", text)  # below, only accents compose

    cdef int32_t relative(
        self, const int32_t* letters, int length, const uint64_t* sums, const int32_t* suffixes
    ) noexcept:
        """The listed word that the first rule to succeed turns this one into, or -1."""
        cdef int32_t changed[LONGEST + 2 * LONGEST_AFFIX]
        cdef int32_t best = -1, best_rank = 0x7FFFFFFF, affix, found
        cdef int i, start, stem, size, sizes = min(LONGEST_AFFIX + 1, length)
        cdef uint64_t value
        cdef vector[Rule]* rules
        cdef Rule* rule
        cdef size_t at
        for i in range(sizes + min(self.longest_prefix + 1, length)):  # each suffix, each prefix
            start = max(i - sizes, 0)
            if i < sizes:
                if suffixes[i] < 0 or not may_hold(self.beginning_filter, sums[length - i]):
                    continue
                rules = &self.rules_of_suffix[suffixes[i]]
            else:
                affix = find_string(&self.affix_set, letters, start, sums[start])
                if affix < 0:
                    continue
                rules = &self.rules_of_prefix[affix]
            for at in range(rules.size()):
                rule = rules.data() + at
                if rule.rank >= best_rank:
                    break
                stem = length - start - rule.suffix_length
                if stem < rule.shortest_stem or suffixes[rule.suffix_length] != rule.suffix:
                    continue
                value = rule.front.hash * self.powers[stem] + self.hash_of(sums, start, start + stem)
                value = value * self.powers[rule.back.text.length] + rule.back.hash
                if may_hold(self.word_filter, value):
                    size = put(changed, rule.front.text.units, rule.front.text.length)
                    size += put(changed + size, letters + start, stem)
                    size += put(changed + size, rule.back.text.units, rule.back.text.length)
                    found = find_string(&self.listed, changed, size, value)
                    if found >= 0:
                        best, best_rank = found, rule.rank
        return best
