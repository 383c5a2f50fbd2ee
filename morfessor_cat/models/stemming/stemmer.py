"""A stemmer with PyStemmer's methods."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...core.text.spelling import code_points
from ...core.text.tokens import stays_whole
from ...core.text.units import stands_alone
from ...core.text.wordlist import WordList, forced_pieces
from ...errors import NotTextError, require_text
from ._stems import Keyer
from .accents import bare, bare_words, packed
from .clitics import CliticStripper
from .table import StemTable


class Stemmer:
    """Gives the inflected forms of a word one key. It is thread-safe and picklable.

    The user's own keys come first, and then a word loses its clitics. After that, the first of
    these steps that succeeds gives the key. They are part of the model format.

    1. The word is listed, as it is folded or else without accents.
    2. One of the table's rules turns it into a listed word.
    3. It ends in a listed word of five letters or more, as a compound does. That word is replaced
       by its key, and steps 1, 2 and 4 begin again.
    4. It loses the ending that most listed words like it have, and steps 1, 2 and 4 begin again.

    What is left when nothing changes, or after three rounds, is the key. It has no accents.
    """

    def __init__(
        self,
        table: StemTable,
        words: WordList,
        separators: str,
        protect: Iterable[str] = (),
        keys: Mapping[str, str] | None = None,
    ) -> None:
        self.table, self._separators = table, separators
        self._fold, self._clitics = (
            words.spelling.fold,
            CliticStripper(table.clitics, words.spelling),
        )
        if isinstance(protect, str) or not isinstance(keys, Mapping | None):
            raise NotTextError("protect takes a list of words, and keys a dict from word to key.")
        self._own = {word: word for word in map(self._fold, map(require_text, protect))}
        self._own |= {self._fold(require_text(w)): require_text(k) for w, k in (keys or {}).items()}
        self._words = words = words.head(len(table.keys))
        spellings, index = packed(words.spellings).followed_by(bare_words(words).letters).distinct()
        # Of the words that share a spelling, the first wins: an exact one, or else the commonest.
        ids = table.keys[np.unique(index, return_index=True)[1] % len(words)]
        # A group may have only forms with clitics, where a text lacks the bare word.
        sign, host = self._clitics.sign, self._clitics.host
        texts = np.array([host(w) if sign in w else w for w in words.spellings], object)[
            ids
        ].tolist()
        bare_keys = np.where(np.bincount(table.keys)[ids] > 1, index[len(words) + ids], -1)
        self._keyer = Keyer(
            spellings, texts, bare_keys.astype(np.int32), table, self._plain, self._careful
        )

    def __reduce__(self) -> tuple[Any, ...]:
        words = self._words.head(len(self._words))
        return Stemmer, (self.table, words, self._separators, (), self._own)

    def stemWord(self, word: str) -> str:
        if self._own and isinstance(word, str) and (folded := self._fold(word)) in self._own:
            return self._own[folded]
        return self._keyer.key(word)

    def stemWords(self, words: Iterable[str]) -> list[str]:
        if isinstance(words, str):
            raise NotTextError("stemWords takes a list of words. For one word, call stemWord.")
        return list(map(self.stemWord, words)) if self._own else self._keyer.keys_of(words)

    def _plain(self, character: str) -> tuple[str, str, bool] | None:
        """A character that folds alike wherever it stands: folded, bare, and if it is a mark."""
        spelling, folded = self._words.spelling, self._words.spelling.fold(character)
        if len(folded) != 1 or folded in self._separators or character in spelling.ignored:
            return None
        if folded == self._clitics.sign and self.table.clitics:
            return None
        if unicodedata.category(character)[0] == "M":
            is_known = folded == character and character in "".join(self._words.alphabet.units)
            return (folded, bare("a" + folded)[1:], True) if is_known else None
        is_letter = (character.isalnum() or folded == "'") and stands_alone(character)
        return (folded, bare(folded), False) if is_letter and len(bare(folded)) <= 3 else None

    def _careful(self, word: str) -> Any:
        if isinstance(word, bytes):  # as PyStemmer does
            return self.stemWord(word.decode()).encode()
        word = require_text(word)
        folded = self._fold(word)
        host = self._clitics.host(folded)
        if host != folded and host.isalpha():  # the usual case, and a short cut
            return self.stemWord(host)
        if not folded or stays_whole(word):
            return folded
        if host != folded:
            return self.stemWord(host)
        *others, last = forced_pieces(folded, self._separators)
        key = self._key_of_piece(last)
        # A doubled word, such as the Indonesian plural `anak-anak`, is a form of the single one.
        if len(others) == 2 and len(key) > 2 and self._key_of_piece(others[0]) == key:
            return key
        return "".join(others) + key

    def _key_of_piece(self, folded: str) -> str:
        if folded in self._own:
            return self._own[folded]
        letters, plain = code_points(folded).view(np.int32), bare(folded)
        without_accents = letters if plain == folded else code_points(plain).view(np.int32)
        return self._keyer.key_of_folded(letters, without_accents) or folded
