import type { CellLocation, CellPlace } from '../../../engine/inspect/locate-cell.ts';
import type { PageAddress } from '../../../engine/inspect/page/inspect-page.ts';
import type { ViewProps } from '../../shell/features.ts';
import { Part } from '../../shell/part.tsx';
import type { ParamChanges } from '../../state/url.ts';
import { formatBytes, formatCount, plural } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { Panel } from '../../ui/panel.tsx';
import { Loaded } from '../../ui/states.tsx';
import { rangeText } from '../file/regions.ts';
import { bytesPlace, pagePlace, rowPlace, shortName, storagePlace } from '../places.ts';
import { useStorage } from '../use-storage.ts';
import { PageView } from './page-view.tsx';

interface CellViewProps extends ViewProps {
  offset: number;
  column: string;
  /** Which of the cell's pages is open; the first by default. */
  chosen?: PageAddress;
}

function Steps({ location, place, locate }: { location: CellLocation; place: CellPlace; locate: string }) {
  const { file, page, row, chunk, bytes } = place;
  const steps: [string, string, ParamChanges?][] = [
    [
      'Fragment',
      `${location.fragmentId}, row ${formatCount(location.fragmentRow)}`,
      storagePlace({ fragment: location.fragmentId }),
    ],
    ['File', shortName(file), storagePlace({ file, byte: bytes?.start })],
    ['Page', `${page} of ${place.name}`, pagePlace(place, { locate })],
  ];
  if (chunk !== undefined) steps.push(['Chunk', String(chunk), pagePlace(place, { locate, chunk, pageRow: row })]);
  steps.push(bytes ? ['Bytes', rangeText(bytes), bytesPlace(file, bytes)] : ['Bytes', 'none: the metadata gives it']);
  return (
    <ol className="steps">
      {steps.map(([label, text, params]) => (
        <li key={label}>
          <span className="muted">{label}</span> {params ? <Link params={params}>{text}</Link> : text}
        </li>
      ))}
    </ol>
  );
}

/** The way from a cell to its bytes, above the page that holds them. */
export function CellView({ dataset, offset, column, chosen }: CellViewProps) {
  const state = useStorage(dataset, (storage) => storage.locate(offset, column), [offset, column]);
  const locate = `${offset},${column}`;
  return (
    <Loaded state={state} label="Finding the cell">
      {(location) => {
        const { places, fragmentId } = location;
        const open =
          places.find(
            ({ file, column, page }) => file === chosen?.file && column === chosen.column && page === chosen.page,
          ) ?? places[0];
        const reads = places.flatMap((place) => place.reads);
        const readBytes = reads.reduce((sum, { start, end }) => sum + end - start, 0);
        const way = (
          <Part name="cell">
            <Panel
              title={`Row ${formatCount(offset)} of ${column}`}
              note={
                reads.length > 0 &&
                `Reading it alone takes ${formatBytes(readBytes)} in ${plural(reads.length, 'range')}`
              }
              actions={<Link params={rowPlace(offset, column)}>Back to the cell</Link>}
            >
              <div className="stack">
                {open ? (
                  <Steps location={location} place={open} locate={locate} />
                ) : (
                  <p>No file of fragment {fragmentId} holds this column, so its rows are null and take no bytes.</p>
                )}
                {places.length > 1 && (
                  <div className="row links">
                    <span className="muted">The value is spread over {places.length} pages:</span>
                    {places.map((place) => (
                      <Link
                        key={`${place.file} ${place.column} ${place.page}`}
                        params={pagePlace(place, { locate })}
                        aria-current={place === open}
                        className="place-link"
                      >
                        {place.name}
                      </Link>
                    ))}
                  </div>
                )}
              </div>
            </Panel>
          </Part>
        );
        if (!open) return way;
        const address = { file: open.file, column: open.column, page: open.page };
        return (
          <PageView dataset={dataset} address={address} firstRow={open.row}>
            {way}
          </PageView>
        );
      }}
    </Loaded>
  );
}
