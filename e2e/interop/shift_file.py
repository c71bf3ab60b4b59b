"""Moves everything in a data file behind a hole, so that a test gets offsets past 4 GB without writing 4 GB."""

import struct
from pathlib import Path

import lance
from lance.fragment import DataFile, FragmentMetadata

FOOTER = struct.Struct("<QQQII8s")
EXTENT = struct.Struct("<QQ")
COLUMN_PAGES, COLUMN_BUFFER_OFFSETS, PAGE_BUFFER_OFFSETS = 2, 3, 1


def read_varint(data, position):
    value = shift = 0
    while data[position] & 0x80:
        value, shift, position = value | (data[position] & 0x7F) << shift, shift + 7, position + 1
    return value | data[position] << shift, position + 1


def varint(value):
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + varint(value >> 7)


def rewrite(message, changes):
    """Passes the length-delimited protobuf fields that `changes` numbers through its functions."""
    result, position = b"", 0
    while position < len(message):
        tag, position = read_varint(message, position)
        value, position = read_varint(message, position)
        if tag & 7 == 2:
            body = changes.get(tag >> 3, bytes)(message[position : position + value])
            result, position = result + varint(tag) + varint(len(body)) + body, position + value
        else:
            result += varint(tag) + varint(value)
    return result


def shift_file(path, hole):
    def shift_offsets(packed):
        result, position = b"", 0
        while position < len(packed):
            offset, position = read_varint(packed, position)
            result += varint(offset + hole)
        return result

    def shift_page(page):
        return rewrite(page, {PAGE_BUFFER_OFFSETS: shift_offsets})

    data = path.read_bytes()
    columns_start, column_table, buffer_table, buffer_count, column_count, ending = FOOTER.unpack(data[-FOOTER.size :])
    columns, extents = b"", b""
    for start, size in EXTENT.iter_unpack(data[column_table:buffer_table]):
        column = rewrite(data[start : start + size], {COLUMN_PAGES: shift_page, COLUMN_BUFFER_OFFSETS: shift_offsets})
        extents += EXTENT.pack(hole + columns_start + len(columns), len(column))
        columns += column
    buffers = b"".join(EXTENT.pack(hole + start, size) for start, size in EXTENT.iter_unpack(data[buffer_table : -FOOTER.size]))
    table_start = hole + columns_start + len(columns)
    footer = FOOTER.pack(hole + columns_start, table_start, table_start + len(extents), buffer_count, column_count, ending)
    with path.open("wb") as file:
        file.seek(hole)
        file.write(data[:columns_start] + columns + extents + buffers + footer)


def shift_dataset(path, middle):
    """Moves a one-file dataset's bytes so that they lie around offset `middle`, and commits the file's new size."""
    dataset = lance.dataset(path)
    [fragment] = dataset.get_fragments()
    [old] = fragment.data_files()
    moved = Path(path, "data", old.path).rename(Path(path, "data/shifted.lance"))
    shift_file(moved, middle - moved.stat().st_size // 128 * 64)
    versions = (old.file_major_version, old.file_minor_version)
    file = DataFile(moved.name, old.fields, old.column_indices, *versions, moved.stat().st_size)
    overwrite = lance.LanceOperation.Overwrite(dataset.lance_schema, [FragmentMetadata(0, [file], fragment.physical_rows)])
    lance.LanceDataset.commit(path, overwrite, read_version=dataset.version)
