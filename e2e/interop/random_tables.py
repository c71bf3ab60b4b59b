"""Seeded random schemas, data and encoding settings, for judging both our reader and our writer."""

import lance
import numpy as np
import pyarrow as pa
from pyarrow import types
from random_arrays import pick, random_array
from stored_types import FIXED_WIDTH, FLOATS, INTEGERS, VARIABLE_WIDTH

BATCH_ROWS = (1, 2, 7, 100, 333, 1023, 1024, 1025, 2500, 4096, 9000)
MOST_VALUES = 200_000


def random_leaf(rng):
    group = pick(rng, (INTEGERS, INTEGERS, FLOATS, FIXED_WIDTH, FIXED_WIDTH, VARIABLE_WIDTH, [pa.string()], None))
    if group is not None:
        return pick(rng, group)
    dictionary = pa.dictionary(pick(rng, INTEGERS), pick(rng, [*VARIABLE_WIDTH, pa.string(), pa.int32(), pa.float64()]))
    return pick(rng, (pa.bool_(), pa.bool_(), dictionary, dictionary, pa.null()))


def random_vector(rng):
    item = pick(rng, [pa.bool_(), *FLOATS, *FLOATS, pick(rng, INTEGERS), pick(rng, FIXED_WIDTH)])
    if rng.random() < 0.2:
        item = pa.list_(item, pick(rng, (1, 2, 5)))
    return pa.list_(item, pick(rng, (1, 2, 3, 8, 33, 70)))


def random_settings(rng, kind, version):
    """Field metadata that pushes the writer off its default choices."""
    is_text = kind in VARIABLE_WIDTH
    choices = {
        "compression": ["none", "lz4", "zstd", *(["fsst"] if is_text else [])],
        "bss": ["on", "off", "auto"],
        "rle-threshold": ["0.0", "0.5", "1.0"],
        "structural-encoding": ["fullzip", *([] if is_text else ["miniblock"])],
        "dict-divisor": ["1", "100000"],
        "dict-values-compression": ["none", "lz4", "zstd"],
        "minichunk-size": ["256", "16384", *(["200000"] if version == "2.2" else [])],
    }
    if rng.random() < 0.5:
        return None
    return {f"lance-encoding:{key}": pick(rng, values) for key, values in choices.items() if rng.random() < 0.3}


def random_field(rng, name, version, depth):
    def members():
        return [random_field(rng, f"m{index}", version, depth - 1) for index in range(rng.integers(1, 4))]

    def item(item_name="item"):
        return random_field(rng, item_name, version, depth - 1)

    shapes = ["leaf"] * 4 + ["vector"]
    if depth > 0:
        shapes += ["list", "list", "list", "large list", "struct", "struct", "packed"]
        shapes += ["map", "vector of structs"] if version == "2.2" else []
    shape, metadata = pick(rng, shapes), None
    if shape == "list":
        kind = pa.list_(item())
    elif shape == "large list":
        kind = pa.large_list(item())
    elif shape == "struct":
        kind = pa.struct(members())
    elif shape == "map":
        kind = pa.map_(pick(rng, (pa.string(), pa.int32())), item("value"))
    elif shape == "vector of structs":
        kind = pa.list_(pa.struct(members()), pick(rng, (1, 2, 3)))
    elif shape == "packed":
        kinds = [*FIXED_WIDTH, *(VARIABLE_WIDTH * 3 if version == "2.2" else [])]
        kind = pa.struct([pa.field(f"p{index}", pick(rng, kinds), False) for index in range(rng.integers(1, 4))])
        metadata = {"lance-encoding:packed": "true"}
    else:
        kind = random_leaf(rng) if shape == "leaf" else random_vector(rng)
        metadata = random_settings(rng, kind, version)
    return pa.field(name, kind, bool(types.is_null(kind) or rng.random() < 0.85), metadata)


def values_per_row(kind):
    """A rough count, to keep deeply nested tables small."""
    width = kind.list_size if types.is_fixed_size_list(kind) else 1 if types.is_struct(kind) else 3
    return max(1, width * sum(values_per_row(kind.field(index).type) for index in range(kind.num_fields)))


def random_table(seed, version="2.2"):
    """Each batch is drawn anew, so that the pages of one column differ in their nulls and their encoding."""
    rng = np.random.default_rng([seed, int(version.replace(".", ""))])
    schema = pa.schema(random_field(rng, f"c{index}", version, pick(rng, (0, 1, 2, 4))) for index in range(rng.integers(1, 5)))
    most_rows = max(1, MOST_VALUES // values_per_row(pa.struct(schema)))
    sizes = [min(pick(rng, BATCH_ROWS), most_rows) for _ in range(rng.integers(1, 5))]
    columns = [[random_array(rng, field, size, version=version) for size in sizes] for field in schema]
    for index, field in enumerate(schema):
        columns[index] = pa.chunked_array(columns[index], field.type)
    return pa.table(columns, schema=schema)


def write_random_dataset(path, seed, version):
    """Writes `random_table` as version 1, with random page and file sizes. Some seeds then delete rows."""
    rng = np.random.default_rng([seed, 1])
    table = random_table(seed, version)
    dataset = lance.write_dataset(
        table,
        path,
        data_storage_version=version,
        data_cache_bytes=pick(rng, (None, 1, 1, 30_000)),
        max_page_bytes=pick(rng, (None, None, 4096, 100_000)),
        max_rows_per_file=pick(rng, (2**20, 2**20, len(table) // 3 + 1)),
    )
    if rng.random() < 0.3:
        dataset.delete(f"_rowaddr % {rng.integers(2, 200)} {pick(rng, ('=', '=', '>'))} 1")
    return table
