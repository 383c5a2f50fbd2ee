"""What a stream prints in each style, in plain Python: the twin of the compiled scanner."""

import json
import re
from itertools import accumulate, pairwise
from random import Random

from slow_tokenizer import ENTRY

from morfessor_cat.core.text.markers import Marker
from morfessor_cat.core.text.units import clusters
from morfessor_cat.values import escape


class SlowRenderer:
    """For a text that has no marker and no tag with a space in it."""

    def __init__(self, model, style, spans_of):
        self.segmenter, self.style, self.spans_of = model._segmenter, style, spans_of
        self.generator = Random(style.seed)

    def rendered(self, text):
        if self.style.format == "text":
            return re.sub(r"\S+", lambda match: self.in_text(match[0]), text, flags=re.ASCII)
        reads_variants = self.segmenter.speller.spelling.reads_variants
        return "".join(map(self.record, ENTRY.findall(text) if reads_variants else text.split()))

    def in_text(self, token):
        style, parts, done = self.style, [], 0
        for start, end in self.spans_of(token):
            word = self.segmenter.speller.read(token[start:end])
            morphs, glue = self.shown(word, self.cuts(word)), " "
            if style.marker or not (style.tags or style.stems):
                marker = Marker(style.marker or "@@ ")
                is_risky = any(not morph.strip(marker.risky_signs) for morph in morphs)
                glue = "" if is_risky else marker.text
            parts += token[done:start], glue.join(morphs)
            done = end
        return "".join(parts) + token[done:]

    def record(self, text):
        word = self.segmenter.speller.read(text)
        if self.style.format == "jsonl":
            return json.dumps(self.described(text, word), ensure_ascii=False) + "\n"
        if not self.style.nbest:
            return self.row(text, " ".join(self.shown(word, self.cuts(word))))
        return "".join(
            self.row(text, " ".join(self.shown(word, cuts)), f"{share:.6g}")
            for cuts, share in self.nbest(word)
        )

    def row(self, *cells):
        if self.style.format == "tsv":
            return "\t".join(cells) + "\n"
        safe = (re.sub(r"^[-=+@\\]", r"\\\g<0>", cell).replace('"', '""') for cell in cells)
        return ",".join(f'"{cell}"' for cell in safe) + "\n"

    def cuts(self, word):
        if self.style.sample:
            return self.kept(
                word, self.segmenter.sample(word, self.generator, self.style.temperature)
            )
        return self.kept(word, self.segmenter.cuts(word))

    def kept(self, word, cuts):
        edges = set(accumulate(map(len, clusters("".join(word.units)))))
        ends = list(accumulate(map(len, word.units)))
        return tuple(cut for cut in cuts if ends[cut - 1] in edges or not self.style.whole_clusters)

    def nbest(self, word):
        shares = {}
        for cuts, share in self.segmenter.nbest(word, max(self.style.nbest, 32)):
            shares[self.kept(word, cuts)] = shares.get(self.kept(word, cuts), 0) + share
        best, *others = shares.items()
        return [best, *sorted(others, key=lambda option: -option[1])][: self.style.nbest]

    def shown(self, word, cuts):
        stems = self.style.stems
        morphs = self.segmenter.stems(word, cuts) if stems else word.morphs(cuts)
        if not self.style.tags:
            return morphs
        categories = ["STM"] * len(morphs) if stems else self.segmenter.categories(word, cuts)
        return list(map("/".join, zip(map(escape, morphs), categories, strict=True)))

    def described(self, text, word):
        segmenter, cuts = self.segmenter, self.cuts(word)
        morphs = word.morphs(cuts)
        record = {
            "word": text,
            "morphs": morphs,
            "categories": segmenter.categories(word, cuts),
            "offsets": list(pairwise(accumulate(map(len, morphs), initial=0))),
            "log_probability": round(segmenter.log_probability(word, cuts), 4),
        }
        if segmenter.decoder.cutter.gives_probabilities:
            shares = segmenter.cut_probabilities(word)
            record["cut_probabilities"] = [round(shares[cut - 1], 3) for cut in cuts]
        if self.style.stems:
            record["stems"] = segmenter.stems(word, cuts)
        if self.style.nbest:
            record["nbest"] = [
                {"morphs": word.morphs(other), "probability": float(f"{share:.6g}")}
                for other, share in self.nbest(word)
            ]
        return record
