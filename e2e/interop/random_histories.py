"""Seeded random histories: the changes that leave fragments with several files, dead columns and deleted rows."""

import lance
import numpy as np
import pyarrow as pa
from pyarrow import types
from random_arrays import pick, random_array
from random_tables import random_field

STEPS = 10


def write_random_history(path, seed, version):
    """Returns the versions that pylance can read. A change that it refuses is left out of the history."""
    rng = np.random.default_rng([seed, 2])
    key = pa.field("id", pa.int64())
    next_id = 0

    def new_field():
        return random_field(rng, f"c{rng.integers(10**6)}", version, pick(rng, (0, 0, 1, 2)))

    def columns_of(fields, length):
        return [random_array(rng, field, length, longest=3, version=version) for field in fields]

    def rows(fields, ids):
        return pa.table([pa.array(ids, pa.int64()), *columns_of(fields, len(ids))], schema=pa.schema([key, *fields]))

    def others(dataset):
        return list(dataset.schema)[1:]

    def pick_struct(dataset):
        """Not a packed one: once a member is dropped, pylance reads the others from the wrong bytes."""
        structs = [field for field in others(dataset) if types.is_struct(field.type)]
        return pick(rng, [field for field in structs if b"lance-encoding:packed" not in (field.metadata or {})])

    def some_ids():
        return f"id % {rng.integers(2, 9)} = 1 AND id > {rng.integers(next_id)}"

    def write(fields, mode, **options):
        nonlocal next_id
        start, next_id = next_id, next_id + pick(rng, (1, 20, 300))
        table = rows(fields, range(start, next_id))
        options["max_rows_per_file"] = pick(rng, (1000, 70))
        lance.write_dataset(table, path, mode=mode, data_storage_version=version, **options)

    def add_column(dataset):
        field = new_field()
        dataset.add_columns(pa.table(columns_of([field], dataset.count_rows()), schema=pa.schema([field])))

    def add_member(dataset):
        name = pick_struct(dataset).name
        field = pa.field(name, pa.struct([new_field()]))
        dataset.add_columns(pa.table(columns_of([field], dataset.count_rows()), names=[name]))

    def drop_member(dataset):
        field = pick_struct(dataset)
        dataset.drop_columns([f"{field.name}.{pick(rng, list(field.type)).name}"])

    def rewrite_column(dataset):
        source = rows([pick(rng, others(dataset))], range(0, next_id, 3))
        dataset.merge_insert("id").when_matched_update_all().execute(source)

    changes = [
        lambda dataset: write(others(dataset), "append"),
        lambda dataset: write([field for field in others(dataset) if not field.nullable or rng.random() < 0.5], "append"),
        lambda dataset: dataset.delete(some_ids()),
        lambda dataset: dataset.update({"id": "id"}, where=some_ids()),
        lambda dataset: dataset.add_columns(new_field().with_nullable(True)),
        lambda dataset: dataset.drop_columns([pick(rng, others(dataset)).name]),
        lambda dataset: dataset.alter_columns({"path": pick(rng, others(dataset)).name, "name": new_field().name}),
        lambda dataset: dataset.optimize.compact_files(target_rows_per_fragment=pick(rng, (100, 1000))),
        lambda dataset: dataset.checkout_version(int(rng.integers(dataset.version)) + 1).restore(),
        add_column,
        add_member,
        drop_member,
        rewrite_column,
    ]
    write([new_field() for _ in range(3)], "create", enable_stable_row_ids=bool(rng.random() < 0.3))
    for _ in range(STEPS):
        succeeds(lambda: pick(rng, changes)(lance.dataset(path)))
    versions = [entry["version"] for entry in lance.dataset(path).versions()]
    return [number for number in versions if succeeds(lambda: lance.dataset(path, version=number).to_table())]


def succeeds(action):
    try:
        action()
    except BaseException:  # A panic in Rust is not an Exception.
        return False
    return True
