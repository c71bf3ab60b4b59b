// What the generated code runs on: protobufjs, reading `uint64` as a number and `int64` as an unsigned bigint.
// The subclasses leave protobufjs's global settings alone, since a program that uses us may share the package.
import protobuf from 'protobufjs/minimal.js';

const MAX_VARINT_BYTES = 10;

class Reader extends protobuf.Reader {
  static override create(bytes: Uint8Array): Reader {
    const reader = new Reader(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
    // A commit must carry forward the manifest fields that we do not know.
    reader.discardUnknown = false;
    return reader;
  }

  /** Inexact above 2^53, where every size and offset fails its bounds check anyway. */
  override uint64(): never {
    let value = 0;
    for (let i = 0, scale = 1; i < MAX_VARINT_BYTES && this.pos < this.len; i++, scale *= 128) {
      const byte = this.buf[this.pos++];
      value += (byte & 127) * scale;
      if (byte < 128) return value as never;
    }
    throw new RangeError('invalid varint');
  }

  override uint64s(values: unknown[] = []): never {
    const end = this.uint32() + this.pos;
    if (end > this.len) throw new RangeError('index out of range');
    while (this.pos < end) values.push(this.uint64());
    return values as never;
  }

  override int64(): never {
    const start = this.pos;
    void this.uint64();
    let value = 0n;
    for (let i = this.pos - 1; i >= start; i--) value = (value << 7n) | BigInt(this.buf[i] & 127);
    return BigInt.asUintN(64, value) as never;
  }
}

class Writer extends protobuf.Writer {
  static override create(): Writer {
    return new Writer();
  }

  override int64(value: unknown): protobuf.Writer {
    const bits = BigInt(value as bigint);
    return this.uint64({ low: Number(bits & 0xffffffffn), high: Number(bits >> 32n), unsigned: true });
  }
}

export default { Reader, Writer, util: protobuf.util };
