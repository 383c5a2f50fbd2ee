import random

import morfessor
import pytest
from helpers import english_counts


@pytest.fixture(scope="package")
def recipe_folder(tmp_path_factory):
    """Texts, and the models that Morfessor makes of them."""
    folder, generator = tmp_path_factory.mktemp("recipes"), random.Random(0)
    words = list(english_counts(2500))
    odd = ["Walked,", "e-mails", "--", "1990s", "naïve", "{x}", "#1", "<s>", "ПРИВЕТ", "a+b"]

    def text(pool, lines):
        rows = (" ".join(generator.choices(pool, k=generator.randrange(9))) for _ in range(lines))
        return "".join(f"{row}\n" for row in rows)

    files = {
        "train.txt": text(words[1500:2000] + odd[:5] * 3, 250),
        "test.txt": text(words[1500:] + odd * 5, 80) + "  two\tspaces \n# no comment\nlast",
        "list.txt": "# counts\n3 walked\nwalking\n\n2 New York\n12\n3 walked\n",
        "phones.txt": "".join(" ".join(f"{c}1" for c in word) + "\n" for word in words[1500:1650]),
        "gold.txt": "walked walk ed\nplaying play ing, playing\nunkind un kind\nhomes home s\n",
    }
    for name, content in files.items():
        (folder / name).write_text(content, "utf-8")
    random.seed(0)
    for name, source, options in (
        ("model", "train.txt", {}),
        ("phones", "phones.txt", {"atom_separator": " ", "compound_separator": "\n"}),
    ):
        io, model = morfessor.MorfessorIO("utf-8", **options), morfessor.BaselineModel(["-"], 0.7)
        model.load_data(io.read_corpus_file(str(folder / source)), count_modifier=lambda _: 1)
        model.train_batch(max_epochs=2)
        io.write_binary_model_file(str(folder / f"{name}.bin"), model)
        io.write_segmentation_file(str(folder / f"{name}.segm"), model.get_segmentations())
        model.make_segment_only()
        io.write_binary_model_file(str(folder / f"{name}.reduced"), model)
    return folder


@pytest.fixture(autouse=True)
def in_a_copy_of_the_folder(recipe_folder, tmp_path, monkeypatch):
    for path in recipe_folder.iterdir():
        (tmp_path / path.name).write_bytes(path.read_bytes())
    monkeypatch.chdir(tmp_path)
