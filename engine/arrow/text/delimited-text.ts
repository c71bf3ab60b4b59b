const FORMULA_START = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/;

/**
 * One line of CSV or TSV, without its line break, that a spreadsheet shows and never runs: what could start a formula
 * gets a leading apostrophe. Null is an empty field, and the empty string is `""`.
 */
export function delimitedLine(texts: readonly (string | null)[], separator: ',' | ';' | '\t'): string {
  const fields = texts.map((text) => {
    if (text === null) return '';
    const safe = FORMULA_START.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
    // A spreadsheet may split a file at a separator other than ours, by its locale.
    const needsQuotes = safe === '' || (separator === '\t' ? /^"|[\t\r\n]/ : /[",;\t\r\n]/).test(safe);
    return needsQuotes ? `"${safe.replaceAll('"', '""')}"` : safe;
  });
  return fields.join(separator);
}
