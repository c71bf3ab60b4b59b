export const milliseconds = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;
export const kilobytes = (bytes) => `${Math.round(bytes / 1000).toLocaleString('en')} kB`;
export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
export const times = (ratio) => `${ratio.toFixed(2)}×`;

/** A cell that sets a figure against its target. */
export const atMost = (value, limit, format = String) => ({
  text: `${format(value)} (≤ ${format(limit)})`,
  isMissed: !(value <= limit),
});

/** Collects Markdown tables: `report.row('Title', { column: cell })`, where the first cell names the row. */
export function createReport() {
  const tables = new Map();
  const missed = [];
  return {
    missed,
    row(title: string, cells) {
      const texts = Object.entries(cells).map(([column, cell]) => {
        if (cell?.isMissed) missed.push(`${title}, ${Object.values(cells)[0]}, ${column}: ${cell.text}`);
        return [column, cell?.isMissed ? `${cell.text} MISS` : String(cell?.text ?? cell ?? '')];
      });
      tables.set(title, [...(tables.get(title) ?? []), Object.fromEntries(texts)]);
    },
    text: () => [...tables].map(([title, rows]) => `\n${title}\n\n${markdownTable(rows)}`).join('\n'),
  };
}

function markdownTable(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const widths = columns.map((column) => Math.max(column.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const line = (cells) => `| ${cells.map((cell, index) => cell.padEnd(widths[index])).join(' | ')} |`;
  const body = rows.map((row) => columns.map((column) => row[column] ?? ''));
  return [columns, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}
