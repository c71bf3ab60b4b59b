"""Tables for Lancelet to change, and the questions that Lance must answer the same afterwards."""

import lance
import numpy as np
import pyarrow as pa

FILTER_INDICES = {"BTREE": "id", "BITMAP": "kind", "LABEL_LIST": "tags", "NGRAM": "code"}
ZONE_INDICES = {"ZONEMAP": "zone", "BLOOMFILTER": "bloom"}
FILTERS = [
    "id = 77",
    "id BETWEEN 250 AND 700",
    "NOT (id < 850)",
    "kind = 'kind 3'",
    "kind IS NULL",
    "array_has_any(tags, [2])",
    "contains(code, '123')",
    "zone BETWEEN 280 AND 320",
    "bloom IN (5, 305, 605, 899)",
]


def rows(start, end):
    ids = range(start, end)
    vectors = np.random.default_rng(start).random((len(ids), 8), np.float32)
    return pa.table({
        "id": ids,
        "kind": [None if row % 11 == 0 else f"kind {row % 7}" for row in ids],
        "tags": [[row % 5, row % 3] for row in ids],
        "code": [f"c{row * 7919 % 10000}" for row in ids],
        "text": [f"word{row % 13} and more" for row in ids],
        "zone": ids,
        "bloom": ids,
        "vector": pa.FixedSizeListArray.from_arrays(vectors.ravel(), 8),
    })


def create_indices(path, kinds):
    dataset = lance.dataset(path)
    for kind in kinds:
        if kind == "IVF_FLAT":
            dataset.create_index("vector", kind, name=kind, num_partitions=2)
        else:
            dataset.create_scalar_index((FILTER_INDICES | ZONE_INDICES | {"INVERTED": "text"})[kind], kind, name=kind)


def write_indexed(path, kinds, stable=False, format="2.2"):
    """Six indexed fragments and two others, with deleted and updated rows."""
    lance.write_dataset(rows(0, 900), path, max_rows_per_file=150, enable_stable_row_ids=stable, data_storage_version=format)
    create_indices(path, kinds)
    dataset = lance.write_dataset(rows(900, 1000), path, mode="append", max_rows_per_file=50)
    dataset.delete("id % 4 = 0 AND id < 450 OR id = 920")
    dataset.update({"kind": "'kind 3'"}, "id IN (10, 601)")


def answers(path, search=True):
    dataset = lance.dataset(path)
    dataset.validate()

    def ids(**query):
        return sorted(dataset.to_table(columns=["id"], **query)["id"].to_pylist())

    found = {text: ids(filter=text) for text in FILTERS}
    assert found == {text: ids(filter=text, use_scalar_index=False) for text in FILTERS}, "an index disagrees with a scan"
    assert all(dataset.count_rows(text) == len(found[text]) for text in FILTERS), "a count disagrees with a scan"
    if search:
        found["words"] = ids(full_text_query="word5")
        found["nearest"] = ids(nearest={"column": "vector", "q": [0.5] * 8, "k": 25, "nprobes": 2})
    return found


def covered_rows(path):
    dataset = lance.dataset(path)
    names = [index.name for index in dataset.describe_indices() if not index.name.startswith("__")]
    return {name: dataset.stats.index_stats(name)["num_indexed_rows"] for name in names}


def sorted_rows(path, version=None):
    """By id, with each row's stable id and versions where there are any."""
    dataset = lance.dataset(path, version=version)
    lineage = ["_rowid", "_row_created_at_version", "_row_last_updated_at_version"] if dataset.has_stable_row_ids else []
    return dataset.to_table(columns=dataset.schema.names + lineage).sort_by("id")
