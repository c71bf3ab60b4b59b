// Cuts JSON text into its records by counting brackets, so that JSON.parse never sees more than one at a time.
// It takes one array of records, records one after another (JSON Lines), or an object with the array as a member.

export interface JsonRecord {
  text: string;
  /** The line that it starts on. */
  line: number;
}

export class NotJson {
  constructor(
    readonly problem: string,
    readonly line: number,
  ) {}
}

const [QUOTE, BACKSLASH, NEWLINE, COMMA, SLASH, BACKTICK, COLON] = [...'"\\\n,/`:'].map((c) => c.charCodeAt(0));
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [...'{}[]'].map((c) => c.charCodeAt(0));

export class RecordSplitter {
  line = 1;
  /** The members of the outer object that hold arrays, if a `key` was given. */
  readonly arrayKeys: string[] = [];
  private text = '';
  private position = 0;
  private depth = 0;
  /** The depth at which records lie, while we are among them. */
  private recordDepth?: number;
  private start?: { position: number; line: number };
  private lastString = '""';

  constructor(private readonly key?: string) {}

  get heldLength(): number {
    return this.text.length;
  }

  push(more: string, isLast = false): JsonRecord[] {
    const text = this.text + more + (isLast ? '\n' : '');
    const records: JsonRecord[] = [];
    let at = this.position;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        const end = endOfString(text, at);
        if (end < 0) break;
        if (!this.start) this.outside(text, at, end);
        at = end;
      } else if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
        this.open(code, at);
      } else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) {
        if (--this.depth < 0) throw new NotJson('a bracket closes that was never opened', this.line);
        if (this.start && this.depth === (this.recordDepth ?? 0)) {
          records.push({ text: text.slice(this.start.position, at + 1), line: this.start.line });
          this.start = undefined;
        } else if (this.depth < (this.recordDepth ?? 0)) this.recordDepth = undefined;
      } else if (code === NEWLINE) {
        this.line++;
      } else if (code === SLASH || code === BACKTICK) {
        const end = text.indexOf('\n', at);
        if (end < 0) break;
        if (!/^(\/\/|```\w*\s*$)/.test(text.slice(at, end))) this.outside(text, at, at);
        else at = end - 1;
      } else if (!this.start && code > 32 && code !== COMMA && code !== COLON) {
        this.outside(text, at, at);
      }
    }
    const kept = this.start?.position ?? at;
    [this.text, this.position] = [text.slice(kept), at - kept];
    if (this.start) this.start.position = 0;
    if (isLast && (this.depth > 0 || at < text.length)) {
      throw new NotJson('the file ends before a bracket or a quote is closed', this.start?.line ?? this.line);
    }
    return records;
  }

  private open(code: number, position: number): void {
    const { depth, key } = this;
    this.depth++;
    if (this.start) return;
    if (depth === this.recordDepth || (depth === 0 && code === OPEN_OBJECT && key === undefined)) {
      this.start = { position, line: this.line };
    } else if (code === OPEN_ARRAY && depth === 0) {
      this.recordDepth = 1;
    } else if (code === OPEN_ARRAY && depth === 1) {
      const name: string = JSON.parse(this.lastString);
      if (this.arrayKeys.length < 20) this.arrayKeys.push(name);
      if (name === key) this.recordDepth = 2;
    }
  }

  /** Text outside any record, which only the other members of the outer object may be. */
  private outside(text: string, start: number, end: number): void {
    if (this.start) return;
    if (this.depth === 0 || this.depth === this.recordDepth) {
      throw new NotJson(
        `a record should start with {, but there is ${text.slice(start, start + 20).split('\n')[0]}`,
        this.line,
      );
    }
    if (end > start && this.depth === 1) this.lastString = text.slice(start, end + 1);
  }
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text.charCodeAt(end - slashes - 1) === BACKSLASH) slashes++;
    if (slashes % 2 === 0) return end;
  }
  return -1;
}
