// The least that a page needs to show a Parquet file's first rows.
import { asyncBufferFromUrl, parquetReadObjects } from 'hyparquet';

const url = new URLSearchParams(location.search).get('url');
const file = await asyncBufferFromUrl({ url, requestInit: { cache: 'no-store' } });
const table = document.createElement('table');
for (const [index, values] of (await parquetReadObjects({ file, rowEnd: 30 })).entries()) {
  const row = Object.assign(table.insertRow(), { ariaRowIndex: String(index + 2) });
  for (const value of Object.values(values)) {
    Object.assign(row.insertCell(), { role: 'gridcell', textContent: String(value).slice(0, 200) });
  }
}
document.body.append(table);
