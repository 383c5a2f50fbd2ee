"""XQuAD as a retrieval task: find the sentence that holds the start of a question's answer."""

from __future__ import annotations

import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import regex

K1, B, DEPTH = 1.2, 0.75, 10
_SENTENCE_END = regex.compile(r"(?<=[.!?؟।])\s+(?!\p{Ll})")
_WORD = regex.compile(r"[\p{L}\p{M}\p{N}]+")


class Task:
    def __init__(self, path: Path) -> None:
        self.sentences: list[list[str]] = []
        self.questions: list[tuple[list[str], int]] = []
        for article in json.loads(gzip.decompress(path.read_bytes()))["data"]:
            for paragraph in article["paragraphs"]:
                text, first = paragraph["context"], len(self.sentences)
                ends = [match.end() for match in _SENTENCE_END.finditer(text)]
                self.sentences += map(_WORD.findall, _SENTENCE_END.split(text))
                for item in paragraph["qas"]:
                    start = item["answers"][0]["answer_start"]
                    answer = first + sum(end <= start for end in ends)
                    self.questions.append((_WORD.findall(item["question"]), answer))

    def reciprocal_ranks(self, terms_of: Callable[[str], list[str]]) -> np.ndarray:
        """For each question, by BM25 over the terms that `terms_of` gives for each word."""
        terms_of = cache(terms_of)
        bags = [Counter(t for word in words for t in terms_of(word)) for words in self.sentences]
        lengths = np.array([bag.total() for bag in bags])
        damping = K1 * (1 - B + B * lengths / lengths.mean())
        postings = defaultdict(list)
        for number, bag in enumerate(bags):
            for term, count in bag.items():
                postings[term].append((number, count))

        @cache
        def weights(term: str) -> tuple[np.ndarray, np.ndarray]:
            numbers, counts = np.array(postings[term], int).reshape(-1, 2).T
            rarity = np.log(1 + (len(bags) - len(numbers) + 0.5) / (len(numbers) + 0.5))
            return numbers, rarity * counts / (counts + damping[numbers])

        ranks = []
        for words, answer in self.questions:
            scores = np.zeros(len(bags))
            for numbers, values in (weights(t) for word in words for t in terms_of(word)):
                scores[numbers] += values
            ranks.append(np.sum(scores >= scores[answer]))  # a tie counts against
        return np.where(np.array(ranks) <= DEPTH, 1 / np.array(ranks), 0)
