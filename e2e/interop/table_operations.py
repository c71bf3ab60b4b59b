"""Rarer things that pylance can do to a table. Each function writes one dataset."""

import decimal

import lance
import pyarrow as pa
from lance.file import LanceFileWriter
from lance.fragment import DataFile


def replaced_data(path, version):
    dataset = lance.write_dataset(pa.table({"id": [1, 2, 3]}), path, data_storage_version=version)
    dataset.add_columns(pa.schema({"name": pa.string()}))
    with LanceFileWriter(f"{path}/data/names.lance", version=version) as writer:
        writer.write_batch(pa.table({"name": ["x", None, "z"]}))
    group = lance.LanceOperation.DataReplacementGroup(0, DataFile("names.lance", [1], [0], 2, int(version[-1])))
    lance.LanceDataset.commit(path, lance.LanceOperation.DataReplacement([group]), read_version=dataset.version)


def view_types(path, version):
    values = ["a", None, "longer than the twelve bytes that fit in a view"]
    table = pa.table({"text": pa.array(values, pa.string_view()), "bytes": pa.array(values, pa.binary_view())})
    lance.write_dataset(table, path, data_storage_version=version)


def rare_types(path, version):
    table = pa.table({
        "decimal256": pa.array([decimal.Decimal("-1.5")] * 2, pa.decimal256(50, 1)),
        "nulls": pa.nulls(2),
        "flags": pa.array([[True, False, True], [False, False, True]], pa.list_(pa.bool_(), 3)),
        "numbers": pa.array([5, 7]).dictionary_encode(),
        "deep": [[[["a"], []], []], []],
    })
    lance.write_dataset(table, path, data_storage_version=version)


def changed_members(path, version):
    table = pa.table({
        "id": [1, 2, 3],
        "points": [[{"x": 1, "y": "a"}], [], [{"x": 2, "y": "b"}, {"x": 3, "y": "c"}]],
        "record": [{"count": row, "inner": {"name": "a", "size": -row}} for row in range(3)],
    })
    dataset = lance.write_dataset(table, path, data_storage_version=version)
    dataset.drop_columns(["record.inner.name", "id", "points.item.x"])
    dataset.alter_columns({"path": "record.count", "data_type": pa.int32()})


def compressed_pages(path, version):
    rows = range(20_000)
    schemes = ("fsst", "zstd", "lz4")
    fields = [pa.field(scheme, pa.string(), metadata={"lance-encoding:compression": scheme}) for scheme in schemes]
    schema = pa.schema([*fields, pa.field("lists", pa.list_(pa.list_(pa.string())))])
    texts = [None if row % 9 == 0 else f"hello world {row}" for row in rows]
    lists = [None if row % 7 == 0 else [[str(row) * 3] * (row % 3)] * (row % 4) for row in rows]
    batches = pa.RecordBatchReader.from_batches(schema, pa.table([*[texts] * 3, lists], schema=schema).to_batches(1500))
    lance.write_dataset(batches, path, data_storage_version=version, data_cache_bytes=40_000, max_page_bytes=30_000)


def changed_blobs(path, version):
    schema = pa.schema([("id", pa.int64()), lance.blob_field("blob")])
    table = pa.table([[1, 2], lance.blob_array([b"a", b"b" * 70_000])], schema=schema)
    dataset = lance.write_dataset(table, path, data_storage_version=version)
    dataset.add_columns(pa.schema([lance.blob_field("never_written")]))
    dataset.alter_columns({"path": "blob", "name": "renamed"})
    dataset.update({"id": "5"}, "id = 2")
    dataset.optimize.compact_files()
