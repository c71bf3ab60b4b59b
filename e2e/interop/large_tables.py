"""The tables of the benchmark and of the read budgets, written with default settings."""

import os
import shutil
from pathlib import Path

import lance
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

FLIGHTS = Path(__file__).parents[2] / "node_modules/vega-datasets/data/flights-3m.parquet"


def lists(rng, rows, fewest, most, make_items):
    offsets = np.concatenate([[0], np.cumsum(rng.integers(fewest, most + 1, size=rows))])
    return pa.ListArray.from_arrays(offsets, make_items(int(offsets[-1])))


def words(rng, count):
    """From 5,000 made-up words, the early ones far more often, as in a real language."""
    syllables = [consonant + vowel for consonant in "bdfghklmnprstvw" for vowel in "aeiou"]
    vocabulary = ["".join(rng.choice(syllables, rng.integers(1, 5))) for _ in range(5000)]
    return pa.array(vocabulary).take((5000 ** rng.random(count)).astype(int) - 1)


def flights(_):
    return pq.read_table(FLIGHTS).replace_schema_metadata(None)


def sentences(rng):
    return pa.table({"text": pc.binary_join(lists(rng, 500_000, 5, 25, lambda count: words(rng, count)), " ")})


def integers(rng):
    return pa.table({"value": rng.integers(1000, size=5_000_000)})


def vectors(rng):
    return pa.table({"vector": pa.FixedSizeListArray.from_arrays(rng.standard_normal(25_000 * 768, np.float32), 768)})


def nested(rng):
    def items(count):
        price = pa.array(rng.integers(10_000, size=count) / 100, mask=rng.random(count) < 0.1)
        return pa.StructArray.from_arrays([rng.integers(50_000, size=count, dtype=np.int32), price], ["sku", "price"])

    rows = 300_000
    place = pa.StructArray.from_arrays([words(rng, rows), rng.random(rows, np.float32)], ["name", "height"])
    tags = lists(rng, rows, 0, 4, lambda count: words(rng, count))
    return pa.table({"id": np.arange(rows), "place": place, "tags": tags, "items": lists(rng, rows, 0, 6, items)})


def grid(rng, rows, columns):
    return pa.table({f"c{column}": rng.integers(1000, size=rows) for column in range(columns)})


def make(folder, name, shape=None, **options):
    """Writes <name>.lance, last and by a rename so that its presence means all is there, and <name>.parquet."""
    rng = np.random.default_rng(8)
    makers = {maker.__name__: maker for maker in (flights, sentences, integers, vectors, nested)}
    table = grid(rng, **shape) if shape else makers[name](rng)
    draft = Path(folder, f"{name}.{os.getpid()}")
    if not shape:
        pq.write_table(table, draft, compression="snappy", use_compliant_nested_type=False)
        draft.replace(Path(folder, f"{name}.parquet"))
    lance.write_dataset(table, draft, **options)
    try:
        draft.rename(Path(folder, f"{name}.lance"))
    except OSError:  # Another test file got there first.
        shutil.rmtree(draft)
