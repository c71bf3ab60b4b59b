"""Seeded table histories, and what Lance would compact in them."""

import json
import random

import lance
import pyarrow as pa
from lance.optimize import Compaction


def rows(start, count):
    ids = range(start, start + count)
    return pa.table({"id": ids, "kind": [f"kind {row % 7}" for row in ids], "spare": [row * 0.5 for row in ids]})


def random_options(rng):
    options = {"target_rows_per_fragment": rng.choice([10, 25, 40, 60, 100, 1000])}
    choices = {
        "materialize_deletions": [True, False],
        "materialize_deletions_threshold": [0.0, 0.1, 0.2, 0.25, 0.5, 1.0],
        "max_source_fragments": [1, 3, 6, 10],
        "max_source_rows": [30, 100, 300],
        "max_source_bytes": [2000, 5000, 12000],
        "source_budget_mode": ["hard", "soft"],
        "excluded_fragment_ids": [rng.sample(range(15), 3)],
        "max_bytes_per_file": [1100, 1400, 2000],
        "min_bytes_per_file": [900, 1000, 1100],
    }
    return options | {name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.17}


def write_history(path, seed):
    rng = random.Random(seed)
    stable = rng.random() < 0.3
    total = 20
    dataset = lance.write_dataset(rows(0, total), path, enable_stable_row_ids=stable)
    defer = not stable and rng.random() < 0.4
    for _ in range(rng.randint(4, 16)):
        step = rng.choices(["append", "delete", "index", "extend", "compact", "column"], [10, 4, 2, 1, 1, 0.5])[0]
        if step == "append":
            count = rng.choice([1, 5, 10, 20, 40, 50, 130])
            dataset = lance.write_dataset(rows(total, count), path, mode="append", max_rows_per_file=rng.choice([20, 60]))
            total += count
        elif step == "delete":
            start = rng.randrange(total)
            dataset.delete(f"id BETWEEN {start} AND {start + rng.choice([0, 10, 60])} AND id % {rng.choice([1, 2, 5, 10])} = 0")
        elif step == "index":
            dataset.create_scalar_index(*rng.choice([("id", "BTREE"), ("kind", "BITMAP")]))
        elif step == "extend":
            dataset.optimize.optimize_indices(num_indices_to_merge=rng.choice([0, 1]))
        elif step == "compact":
            dataset.optimize.compact_files(target_rows_per_fragment=30, defer_index_remap=defer)
        elif "extra" in dataset.schema.names:
            dataset.drop_columns(["extra"])
        else:
            dataset.add_columns({"extra": "id * 2"})
        dataset = lance.dataset(path)
    options = random_options(rng) | ({"defer_index_remap": True} if defer else {})
    stored = {name: options.pop(name) for name in list(options) if name != "excluded_fragment_ids" and rng.random() < 0.3}
    overridden = {"target_rows_per_fragment": 7} if "target_rows_per_fragment" in options and rng.random() < 0.3 else {}
    if stored or overridden:
        dataset.update_config({f"lance.compaction.{name}": str(value) for name, value in (stored | overridden).items()})
    return {"options": options, "tasks": lance_plan(path, options)}


def lance_plan(path, options):
    plan = json.loads(Compaction.plan(lance.dataset(path), options).json())
    return [[fragment["id"] for fragment in task["fragments"]] for task in plan["tasks"]]
