import type { ImportOptions } from '../../../engine/tasks/import/options.ts';
import { Field, Select } from '../../ui/inputs.tsx';

interface ReadingSettingsProps {
  detected: ImportOptions;
  options: ImportOptions;
  onChange(options: ImportOptions): void;
}

type Choices = [value: string, label: string][];

const DELIMITERS: Choices = [
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Bar'],
  [' ', 'Space'],
];
const ENCODINGS: Choices = [
  ['utf-8', 'UTF-8'],
  ['utf-16le', 'UTF-16'],
  ['windows-1252', 'Windows-1252'],
  ['windows-1250', 'Windows-1250'],
  ['windows-1251', 'Windows-1251'],
  ['macintosh', 'Mac Western'],
  ['gbk', 'GBK'],
  ['big5', 'Big5'],
  ['shift_jis', 'Shift JIS'],
  ['euc-kr', 'EUC-KR'],
];
const HEADER_ROWS: Choices = Array.from({ length: 51 }, (_, row) => [String(row), row === 0 ? 'None' : `Row ${row}`]);

/** How a text file is read, as it was detected, for the user to correct. */
export function ReadingSettings({ detected, options, onChange }: ReadingSettingsProps) {
  const used = { ...detected, ...options };
  const setting = (label: string, key: 'delimiter' | 'encoding' | 'headerRow', choices: Choices) => {
    const value = String(used[key] ?? '');
    const change = (text: string) =>
      // What was decided about columns and rows does not hold once they are cut otherwise.
      onChange(
        key === 'encoding'
          ? { ...options, encoding: text }
          : { ...options, columns: {}, rows: {}, [key]: key === 'headerRow' ? Number(text) : text },
      );
    return (
      <Field label={label}>
        <Select value={value} onChange={({ target }) => change(target.value)}>
          {!choices.some(([each]) => each === value) && <option value={value}>{value}</option>}
          {choices.map(([each, name]) => (
            <option key={each} value={each}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
    );
  };
  if (used.fileFormat !== 'csv' && used.fileFormat !== 'json') return null;
  return (
    <div className="row import-settings">
      {used.fileFormat === 'csv' && setting('Separator', 'delimiter', DELIMITERS)}
      {used.fileFormat === 'csv' && setting('Column names', 'headerRow', HEADER_ROWS)}
      {setting('Encoding', 'encoding', ENCODINGS)}
    </div>
  );
}
