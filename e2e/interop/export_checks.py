"""Compares what Lancelet exported with what pylance reads from the dataset."""

import csv
import json
from decimal import Decimal

import lance
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq


def plain_type(type):
    """Without dictionaries and extensions, and with the list that any kind of list casts to."""
    if isinstance(type, pa.BaseExtensionType):
        return plain_type(type.storage_type)
    if pa.types.is_dictionary(type):
        return plain_type(type.value_type)
    if pa.types.is_map(type):
        return pa.map_(plain_type(type.key_type), plain_type(type.item_type))
    if pa.types.is_struct(type):
        return pa.struct([(field.name, plain_type(field.type)) for field in type])
    return pa.list_(plain_type(type.value_type)) if hasattr(type, "value_type") else type


def exact(scalar):
    """A value as plain Python that is equal only for equal values. Times are nanoseconds."""
    if not scalar.is_valid:
        return None
    type = scalar.type
    if isinstance(type, pa.BaseExtensionType) or pa.types.is_dictionary(type):
        return exact(scalar.value)
    if pa.types.is_struct(type):
        return {field.name: exact(scalar[at]) for at, field in enumerate(type)}
    if pa.types.is_map(type):
        return [[exact(entry[0]), exact(entry[1])] for entry in scalar.values]
    if hasattr(type, "value_type"):
        return [exact(item) for item in scalar.values]
    if pa.types.is_temporal(type):
        unit = getattr(type, "unit", "day" if type.bit_width == 32 else "ms")
        return scalar.value * {"day": 86400 * 10**9, "s": 10**9, "ms": 10**6, "us": 1000, "ns": 1}[unit]
    return repr(float(scalar.as_py())) if pa.types.is_floating(type) else scalar.as_py()


def expected_rows(path, offsets, columns):
    table = lance.dataset(path).to_table(columns=columns)
    return {name: [table[name][row] for row in offsets] for name in columns}, table.schema


def typed_differences(path, file, offsets, columns):
    expected, schema = expected_rows(path, offsets, columns)
    is_arrow = file.endswith(".arrow")
    actual = pa.ipc.open_file(file).read_all() if is_arrow else pq.read_table(file)
    actual.validate(full=True)
    found = [] if actual.column_names == columns else [f"columns {actual.column_names}"]
    for name in columns:
        wanted, got = plain_type(schema.field(name).type), plain_type(actual.schema.field(name).type)
        # Parquet has no seconds and no dates in milliseconds.
        if wanted != got and (is_arrow or not any(mark in str(wanted) for mark in ["[s", "date64"])):
            found.append(f"{name}: {got} for {wanted}")
        pairs = zip(map(exact, actual[name]), map(exact, expected[name]), strict=True)
        found += [f"{name}: {got!r} for {wanted!r}"[:300] for got, wanted in pairs if got != wanted][:1]
    return found


def reads_as(text, scalar):
    """Whether the text of a CSV field or a JSON value gives the scalar back."""
    type = scalar.type
    if pa.types.is_floating(type):
        narrow = {16: np.float16, 32: np.float32, 64: np.float64}[type.bit_width]
        return repr(float(narrow(text))) == exact(scalar)
    if pa.types.is_integer(type) or pa.types.is_decimal(type):
        return Decimal(text) == scalar.as_py()
    if pa.types.is_boolean(type):
        return str(text).lower() == str(scalar.as_py()).lower()
    if "binary" in str(type):
        return bytes.fromhex(text[2:]) == scalar.as_py()
    return text == scalar.as_py()


def text_differences(path, file, offsets, columns):
    """Checks the values of numbers, texts and bytes, and that the rest are there."""
    expected, schema = expected_rows(path, offsets, columns)
    is_csv = file.endswith(".csv")
    with open(file, encoding="utf-8-sig", newline="") as lines:
        csv.field_size_limit(2**30)
        rows = list(csv.DictReader(lines)) if is_csv else [json.loads(line, parse_float=str, parse_int=str) for line in lines]
    found = []
    for name in columns:
        type = schema.field(name).type
        is_simple = plain_type(type) == type and not (pa.types.is_nested(type) or pa.types.is_temporal(type))
        for row, scalar in zip(rows, expected[name], strict=True):
            text = row[name]
            if exact(scalar) is None:
                is_right = text == ("" if is_csv else None)
            elif is_simple:
                guarded = is_csv and text.startswith("'") and text != scalar.as_py()
                is_right = reads_as(text[1:] if guarded else text, scalar)
            else:
                is_right = text is not None
            if not is_right:
                found.append(f"{name}: {text!r} for {exact(scalar)!r}"[:300])
                break
    return found
