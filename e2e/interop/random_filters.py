"""Seeded random filters over a dataset's own values, with the rows that pylance finds for them."""

import hashlib
import math
import random
import struct

import lance
import pyarrow as pa
from pyarrow import types

# With its statistics, Lance lets nulls through some filters on legacy files.
PLAIN_SCAN = {"use_scalar_index": False, "use_stats": False}
COMPARISONS = ["=", "!=", "<", "<=", ">", ">="]
NUMBER_TYPES = ["tinyint", "int", "bigint", "bigint unsigned", "float", "double", "decimal(12, 3)", "string"]
PATTERNS = ["a", "^[a-m]", r"\d+$", r"^\w+$", "(?i)E.", r"\s", "é|1", r"[^\w ]", "^$", "(a|b)+c?"]
PARTS = ["quarter", "month", "week", "day", "doy", "dow", "hour", "minute", "second", "millisecond"]


def quote(text):
    return "'" + text.replace("'", "''") + "'"


def plain(array):
    return array.dictionary_decode() if types.is_dictionary(array.type) else array


def is_text(kind):
    return types.is_string(kind) or types.is_large_string(kind)


def is_number(kind):
    return types.is_integer(kind) or types.is_floating(kind) or types.is_decimal(kind)


def is_list(kind):
    return types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind)


def leaves(name, array):
    array = plain(array)
    yield name, array
    if types.is_struct(array.type):
        for field, member in zip(array.type, array.flatten()):
            yield from leaves(f"{name}.`{field.name.replace('`', '``')}`", member)


class Generator:
    def __init__(self, table, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.columns = [
            leaf
            for field, column in zip(table.schema, table.columns)
            if b"lance-encoding:blob" not in (field.metadata or {})
            for leaf in leaves(f"`{field.name.replace('`', '``')}`", column.combine_chunks())
        ]

    def chance(self, share):
        return self.random.random() < share

    def sample(self, array):
        present = array.drop_null()
        return present.slice(self.random.randrange(len(present)), 1) if len(present) else None

    def text(self, array):
        value = self.sample(array)
        return value[0].as_py()[:60].replace("\0", "") if value else "x"

    def number(self, value, kind):
        if self.chance(0.15):
            return self.pick(["0", "-0.0", "1", "-1", "0.1", "2.5", "300", "1e10", "-129", "4294967296"])
        if types.is_decimal(kind):
            text = format(value, "f")
            return f"decimal({kind.precision}, {kind.scale}) '{text}'" if kind.precision <= 38 and self.chance(0.5) else text
        if types.is_floating(kind):
            return repr(float(value)) if math.isfinite(value) else f"CAST('{value}' AS double)"
        return str(value + self.pick([0, 0, 0, 1, -1])) + (".5" if abs(value) < 1e9 and self.chance(0.1) else "")

    def literal(self, array):
        kind, value = array.type, self.sample(array)
        if value is None or self.chance(0.02):
            return "NULL"
        if is_number(kind):
            return self.number(value[0].as_py(), kind)
        if is_text(kind):
            return quote(self.text(array)[: self.pick([60, 60, 2])])
        if types.is_boolean(kind):
            return self.pick(["true", "false"])
        if types.is_binary(kind) or types.is_large_binary(kind) or types.is_fixed_size_binary(kind):
            return f"X'{value[0].as_py()[:60].hex()}'"
        if types.is_date(kind) or types.is_timestamp(kind):
            text = value.cast(pa.string())[0].as_py()
            word = self.pick(["timestamp", "timestamp", "timestamp(9)", "timestamp(0)", "date"])
            return f"{word} '{text[:10] if word == 'date' else text[:19] if self.chance(0.3) else text}'"
        if types.is_time(kind) or types.is_duration(kind):
            name = "Duration" if types.is_duration(kind) else f"Time{kind.bit_width}"
            count = value.view(pa.int32() if kind.bit_width == 32 else pa.int64())[0].as_py()
            return f"arrow_cast(CAST({count} AS {'int' if kind.bit_width == 32 else 'bigint'}), '{name}({kind.unit})')"
        return "NULL"

    def other(self, test):
        return self.pick([name for name, array in self.columns if test(array.type)])

    def compared(self, left, right):
        sides = (left, right) if self.chance(0.85) else (right, left)
        return f"{sides[0]} {self.pick(COMPARISONS)} {sides[1]}"

    def simple(self, name, array):
        negation = self.pick(["", "", "NOT "])
        form = self.random.random()
        if form < 0.12 or types.is_nested(array.type):
            return f"{name} IS {negation}NULL"
        if form < 0.3:
            return f"{name} {negation}IN ({', '.join(self.literal(array) for _ in range(self.pick([1, 2, 6])))})"
        if form < 0.42:
            return f"{name} {negation}BETWEEN {self.literal(array)} AND {self.literal(array)}"
        if form < 0.46:
            return f"({name} IS {negation}DISTINCT FROM {self.literal(array)})"
        return self.compared(name, self.literal(array))

    def on_number(self, name, array):
        other, value = self.other(is_number), self.literal(array)
        left = self.pick([
            f"{name} {self.pick('+-*/%')} {self.pick(['2', '7', '-3', '1.5', other])}",
            f"{self.pick(['abs', 'round', 'floor', 'ceil', 'signum', '-'])}({name})",
            f"round({name}, 1)",
            f"coalesce({name}, 0)",
            f"TRY_CAST({name} AS {self.pick(NUMBER_TYPES[:-1])})",
        ])
        return self.pick([
            self.compared(left, value),
            self.compared(left, value),
            self.compared(name, other),
            f"CAST({name} AS string) LIKE '%{self.pick(['1', '.0', 'e', '-', '25'])}%'",
            f"isnan({name})",
        ])

    def on_text(self, name, array):
        text = self.text(array)
        start = self.random.randrange(len(text) + 1)
        part, count = text[start : start + 3], self.pick([-2, 1, 2, 5])
        pattern = self.pick([f"{text[:2]}%", f"%{part}%", f"%{text[-2:]}", f"_{text[1:]}", f"%{part}_%_", "_" * len(text)])
        return self.pick([
            f"{name} {self.pick(['', 'NOT '])}LIKE {quote(pattern)}",
            f"{name} ILIKE {quote(pattern.swapcase())}",
            f"{self.pick(['contains', 'starts_with', 'ends_with'])}({name}, {quote(self.pick([part, text[:2], text[-1:]]))})",
            f"{self.pick(['regexp_like', 'regexp_match'])}({name}, {quote(self.pick(PATTERNS))})",
            self.compared(f"{self.pick(['lower', 'upper', 'reverse', 'btrim'])}({name})", quote(text)),
            self.compared(f"{self.pick(['length', 'octet_length'])}({name})", len(text)),
            self.compared(f"{self.pick(['left', 'right', 'substr'])}({name}, {count})", quote(part)),
            self.compared(f"strpos({name}, {quote(part)})", start + 1),
            self.compared(f"{name} || 'x'", self.other(is_text)),
            self.compared(f"split_part({name}, {quote(part[:1])}, {count})", "''"),
        ])

    def on_list(self, name, array):
        items = plain(array.flatten())
        sizes = self.compared(f"array_length({name})", self.pick("0123"))
        if types.is_nested(items.type):
            return sizes
        several = f"[{self.literal(items)}, {self.literal(items)}]"
        return self.pick([
            f"array_has({name}, {self.literal(items)})",
            f"array_has_{self.pick(['any', 'all'])}({name}, {several})",
            self.compared(f"{name}[{self.pick([1, 2, -1])}]", self.literal(items)),
            f"empty({name})",
            sizes,
        ])

    def on_time(self, name, array):
        return self.pick([
            self.compared(f"date_part('{self.pick(PARTS)}', {name})", self.pick([1, 3, 12, 30])),
            # Lance turns a year into a range of timestamps, which overflows for years that nanoseconds do not reach.
            self.compared(f"date_part('year', {name})", self.pick([1970, 2000, 2024])),
            self.compared(f"CAST({name} AS date)", self.literal(array)),
            self.compared(f"date_trunc('{self.pick(['year', 'month', 'week', 'day', 'hour'])}', {name})", self.literal(array)),
            f"CAST({name} AS string) LIKE '%{self.pick(['T1', '0Z', '.', '-01', '00'])}%'",
        ])

    def condition(self):
        name, array = self.pick(self.columns)
        kind = array.type
        if is_list(kind) and self.chance(0.9):
            return self.on_list(name, array)
        if self.chance(0.4):
            if is_number(kind):
                return self.on_number(name, array)
            if is_text(kind):
                return self.on_text(name, array)
            if types.is_timestamp(kind) or types.is_date(kind):
                return self.on_time(name, array)
            if types.is_boolean(kind):
                return self.pick([name, f"{name} IS TRUE", f"{name} IS NOT FALSE"])
        return self.simple(name, array)

    def filter(self, depth=0):
        form = self.random.random()
        if depth == 2 or form < 0.6:
            return self.condition()
        if form < 0.7:
            return f"NOT ({self.filter(depth + 1)})"
        return f"({self.filter(depth + 1)}) {self.pick(['AND', 'OR'])} ({self.filter(depth + 1)})"


def answers(path, filters, version=None):
    """For each filter that pylance accepts: how many rows a scan finds, and a digest of their offsets."""
    dataset = lance.dataset(path, version=version)
    # Lance misreads a member of a packed struct unless the whole struct is read too.
    packed = [field.name for field in dataset.schema if any(b"packed" in key for key in field.metadata or {})]

    def addresses(**options):
        return dataset.to_table(columns=packed, with_row_address=True, **PLAIN_SCAN, **options)["_rowaddr"].to_pylist()

    offset_of = {address: offset for offset, address in enumerate(addresses())}
    results = []
    for text in filters:
        try:
            offsets = sorted(offset_of[address] for address in addresses(filter=text))
        except BaseException as error:  # A panic in Rust is no Exception.
            results.append({"filter": text, "refusal": str(error)[:200]})
            continue
        digest = hashlib.md5(struct.pack(f"<{len(offsets)}d", *offsets)).hexdigest()
        results.append({"filter": text, "count": len(offsets), "digest": digest})
    return results


def cases(path, seed, count, columns=None):
    table = lance.dataset(path).to_table(columns=columns, limit=20_000)
    generator = Generator(table, seed)
    return answers(path, [generator.filter() for _ in range(count if generator.columns else 0)])
