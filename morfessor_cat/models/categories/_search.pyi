from morfessor_cat.core.decoding.hierarchy import Hierarchy
from morfessor_cat.core.native.strings import Array
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.categories.cat_map import Parameters
from morfessor_cat.models.categories.corpus import Corpus

class Search:
    def __init__(
        self,
        words: WordList,
        corpus: Corpus,
        hierarchy: Hierarchy,
        sides: Array,
        tag_costs: Array,
        parameters: Parameters,
    ) -> None: ...
    def cost(self) -> float: ...
    def split(self, order: Array, cuttable: Array) -> None: ...
    def join(self, lefts: Array, groups: Array) -> None: ...
    def lexicon(self) -> tuple[Array, Array, Array, Array, Array, Array]: ...
    def corpus(self) -> tuple[Array, Array]: ...
