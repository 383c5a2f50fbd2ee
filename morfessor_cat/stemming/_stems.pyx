# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Gathers linked words into groups, and finds the key of a word in one call."""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.math cimport pow
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from morfessor_cat.native._kernel cimport (
    StringSet, add_string, check_ids, check_interrupt, check_offsets, find_string, hash_base,
    hash_code, hash_units
)

cdef enum:
    LONGEST = 200  # of a word that is stemmed, as MAX_WORD_LENGTH
    LONGEST_AFFIX = 8
    SHORTEST_STEM = 3
    SHORTEST_LAST_WORD = 5
    CHARACTERS = 0x10000
    NOT_ASKED = -2
    FILTER_BITS = 22


def groups(
    int64_t size, const int32_t[::1] words, const int32_t[::1] relatives,
    const float[::1] probabilities, int64_t tried, double least_mean, double for_missing,
):
    """A group number for each word, by average linkage along the first `tried` links.

    Two groups merge if the mean probability of the links between them is above `least_mean`,
    once it is multiplied by the share of their pairs that have a link, to the power `for_missing`.
    """
    cdef int32_t[::1] group = np.arange(size, dtype=np.int32)
    cdef vector[vector[int32_t]] members = vector[vector[int32_t]](size)
    cdef vector[vector[int32_t]] links_of = vector[vector[int32_t]](size)
    cdef int32_t word, link, small, large
    cdef int64_t i
    cdef double total, count, pairs
    check_ids(words, size)
    check_ids(relatives, size)
    if not tried <= words.shape[0] == relatives.shape[0] == probabilities.shape[0]:
        raise ValueError("each link needs two words and a probability")
    with nogil:
        for word in range(size):
            members[word].push_back(word)
        for link in range(words.shape[0]):
            links_of[words[link]].push_back(link)
            links_of[relatives[link]].push_back(link)
        for i in range(tried):
            check_interrupt(i)
            small, large = group[words[i]], group[relatives[i]]
            if small == large:
                continue
            if members[small].size() > members[large].size():
                small, large = large, small
            total = count = 0
            for word in members[small]:
                for link in links_of[word]:
                    if group[words[link] + relatives[link] - word] == large:
                        total += probabilities[link]
                        count += 1
            pairs = <double>members[small].size() * members[large].size()
            if total / count * pow(count / pairs, for_missing) > least_mean:
                for word in members[small]:
                    group[word] = large
                    members[large].push_back(word)
                members[small].clear()
    return np.asarray(group)


cdef struct Text:
    const int32_t* letters
    int32_t length
    uint64_t hash


cdef inline int32_t find(StringSet* strings, const int32_t* letters, int length) noexcept:
    return find_string(strings, letters, length, hash_units(letters, length))


cdef inline void put(int32_t* place, Text text) noexcept:
    memcpy(place, text.letters, text.length * sizeof(int32_t))


@cython.final
cdef class Keyer:
    """See `StemTable` for the tables, and `Stemmer` for the steps. It keeps the GIL throughout.

    `spellings` are distinct, and `keys` holds the key of each. `plain_letter(character)` gives
    its folded and its bare code point, or -1 twice if `careful_way` must read the word.
    """

    cdef StringSet listed, affix_set
    cdef vector[Text] affixes
    cdef vector[vector[int32_t]] rules_of
    cdef vector[int32_t] ending_of, folded_of, bare_of
    cdef vector[uint8_t] may_be_listed
    cdef uint64_t powers[LONGEST + 1]
    cdef const int32_t[:, ::1] rules, endings
    cdef list keys
    cdef object plain_letter, careful_way, kept_alive

    def __init__(
        self, spellings, list keys not None, affixes, rules, endings, plain_letter, careful_way
    ):
        cdef const int32_t[::1] letters = spellings.units
        cdef const int64_t[::1] offsets = spellings.offsets
        cdef int64_t i
        cdef Text text
        check_offsets(offsets, letters.shape[0])
        self.keys, self.rules, self.endings = keys, rules, endings
        self.plain_letter, self.careful_way = plain_letter, careful_way
        self.kept_alive = spellings, affixes
        self.may_be_listed.assign(<size_t>1 << (FILTER_BITS - 3), <uint8_t>0)
        for i in range(offsets.shape[0] - 1):
            text.letters, text.length = &letters[offsets[i]], offsets[i + 1] - offsets[i]
            text.hash = hash_units(text.letters, text.length)
            add_string(&self.listed, text.letters, text.length, text.hash)
            self.may_be_listed[hash_code(text.hash) >> (35 - FILTER_BITS)] |= (
                1 << (hash_code(text.hash) & 7)
            )
        letters, offsets = affixes.units, affixes.offsets
        if check_offsets(offsets, letters.shape[0]) > LONGEST_AFFIX:
            raise ValueError("an affix is too long")
        for i in range(-1, offsets.shape[0] - 1):  # affix 0 is the empty one
            text.letters = &letters[0] + offsets[max(i, 0)]
            text.length = offsets[i + 1] - offsets[max(i, 0)]
            text.hash = hash_units(text.letters, text.length)
            add_string(&self.affix_set, text.letters, text.length, text.hash)
            self.affixes.push_back(text)
        if (len(keys), rules.shape[1], endings.shape[1]) != (len(spellings), 5, 3):
            raise ValueError("the tables do not fit each other")
        check_ids(np.append(rules[:, :4], endings), self.affixes.size())
        self.rules_of.resize(2 * self.affixes.size())
        for i in range(self.rules.shape[0]):  # filed under its prefix, if it has one
            self.rules_of[max(2 * self.rules[i, 0] - 1, 0) or 2 * self.rules[i, 1]].push_back(i)
        self.ending_of.assign(self.affixes.size(), -1)
        for i in range(self.endings.shape[0]):
            self.ending_of[self.endings[i, 0]] = i
        self.folded_of.assign(<size_t>CHARACTERS, NOT_ASKED)
        self.bare_of.resize(CHARACTERS)
        self.powers[0] = 1
        for i in range(LONGEST):
            self.powers[i + 1] = self.powers[i] * hash_base()

    def keys_of(self, words):
        return [self.key(word) for word in words]

    cpdef key(self, word):
        cdef int32_t folded[LONGEST]
        cdef int32_t letters[LONGEST]
        cdef int length = 0
        cdef Py_UCS4 character
        if type(word) is not str or not 0 < len(<str>word) <= LONGEST:
            return self.careful_way(word)
        for character in <str>word:
            if <int>character >= CHARACTERS:
                return self.careful_way(word)
            if self.folded_of[character] == NOT_ASKED:
                self.bare_of[character], self.folded_of[character] = self.plain_letter(character)
            folded[length], letters[length] = self.folded_of[character], self.bare_of[character]
            if folded[length] < 0:
                return self.careful_way(word)
            length += 1
        cdef int32_t found = self.look_up(folded, length, hash_units(folded, length))
        return self.keys[found] if found >= 0 else self.unlisted(letters, length)

    def key_of_folded(self, const int32_t[::1] folded, const int32_t[::1] bare):
        cdef int32_t letters[LONGEST]
        cdef int32_t found = find(&self.listed, &folded[0], folded.shape[0])
        if found >= 0 or not 0 < bare.shape[0] <= LONGEST:
            return self.keys[found] if found >= 0 else None
        memcpy(letters, &bare[0], bare.shape[0] * sizeof(int32_t))
        return self.unlisted(letters, bare.shape[0])

    cdef inline bint passes_filter(self, uint64_t value) noexcept:
        """False for nearly every string that is not listed. It spares a slow trip to memory."""
        return self.may_be_listed[hash_code(value) >> (35 - FILTER_BITS)] >> (
            hash_code(value) & 7
        ) & 1

    cdef inline int32_t look_up(self, const int32_t* letters, int length, uint64_t value) noexcept:
        if not self.passes_filter(value):
            return -1
        return find_string(&self.listed, letters, length, value)

    cdef unlisted(self, int32_t* letters, int length):
        """The key of a bare word. Its letters are overwritten."""
        cdef uint64_t sums[LONGEST + 1]
        cdef int32_t suffixes[LONGEST_AFFIX + 1]
        cdef int32_t found, ending
        cdef int i, size
        cdef Text old, new
        sums[0] = 0
        for _ in range(3):
            for i in range(length):
                sums[i + 1] = sums[i] * hash_base() + <uint64_t>letters[i] + 1
            found = self.look_up(letters, length, sums[length])
            if found >= 0:
                return self.keys[found]
            ending = -1
            for size in range(min(LONGEST_AFFIX + 1, length)):
                suffixes[size] = find_string(
                    &self.affix_set, letters + length - size, size,
                    self.hash_of(sums, length - size, length),
                )
                if suffixes[size] >= 0 and self.ending_of[suffixes[size]] >= 0:
                    ending = self.ending_of[suffixes[size]]
            found = self.relative(letters, length, sums, suffixes)
            if found >= 0:
                return self.keys[found]
            for i in range(SHORTEST_STEM, length - SHORTEST_LAST_WORD + 1):
                found = self.look_up(letters + i, length - i, self.hash_of(sums, i, length))
                if found >= 0:
                    return (
                        PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, i)
                        + self.keys[found]
                    )
            if ending < 0:
                break
            old, new = self.affixes[self.endings[ending, 1]], self.affixes[self.endings[ending, 2]]
            size = length - old.length
            if old.length == 0 or size < SHORTEST_STEM or size + new.length > LONGEST:
                break
            put(letters + size, new)
            length = size + new.length
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters, length)

    cdef inline uint64_t hash_of(self, const uint64_t* sums, int start, int end) noexcept:
        return sums[end] - sums[start] * self.powers[end - start]

    cdef int32_t relative(
        self, const int32_t* letters, int length, const uint64_t* sums, const int32_t* suffixes
    ) noexcept:
        """The listed word that the first rule to succeed turns this one into, or -1."""
        cdef int32_t changed[LONGEST + 2 * LONGEST_AFFIX]
        cdef int32_t best = -1, best_rule = self.rules.shape[0], rule, affix, found
        cdef int i, start, size, stem, sizes = min(LONGEST_AFFIX + 1, length)
        cdef uint64_t value
        cdef Text front, back
        for i in range(2 * sizes - 1):  # each suffix, then each prefix
            start = max(i - sizes + 1, 0)
            affix = find_string(&self.affix_set, letters, start, sums[start]) if start else (
                suffixes[i]
            )
            if affix < 0:
                continue
            for rule in self.rules_of[2 * affix - (start > 0) if affix else 0]:
                if rule >= best_rule:
                    break
                size = self.affixes[self.rules[rule, 1]].length
                stem = length - start - size
                if stem < max(self.rules[rule, 4], 1) or suffixes[size] != self.rules[rule, 1]:
                    continue
                front, back = self.affixes[self.rules[rule, 2]], self.affixes[self.rules[rule, 3]]
                value = front.hash * self.powers[stem] + self.hash_of(sums, start, start + stem)
                value = value * self.powers[back.length] + back.hash
                if self.passes_filter(value):
                    put(changed, front)
                    memcpy(changed + front.length, letters + start, stem * sizeof(int32_t))
                    put(changed + front.length + stem, back)
                    size = front.length + stem + back.length
                    found = find_string(&self.listed, changed, size, value)
                    if found >= 0:
                        best, best_rule = found, rule
        return best
