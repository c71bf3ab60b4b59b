import { type ReactNode, useState } from 'react';
import type { PageAddress, PlacedContent } from '../../../engine/inspect/page/inspect-page.ts';
import type { ViewProps } from '../../shell/features.ts';
import { Part } from '../../shell/part.tsx';
import { useCountParam, useParam } from '../../state/hooks.ts';
import { setParams } from '../../state/url.ts';
import { IconButton } from '../../ui/button.tsx';
import { formatBytes, formatCount } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { Panel, Stats } from '../../ui/panel.tsx';
import { ErrorState, Loaded, LoadingState } from '../../ui/states.tsx';
import { bitsText, labelOf, ratioText } from '../overview/column-figures.ts';
import { pagePlace, rowPlace } from '../places.ts';
import { Trail } from '../trail.tsx';
import { type ResultOf, useStorage } from '../use-storage.ts';
import { Details } from './details.tsx';
import { EncodingTree } from './encoding-tree.tsx';
import { PageLayout } from './page-layout.tsx';
import { ValuesPanel } from './values-panel.tsx';
import { ZonesPanels } from './zones-panel.tsx';
import './page.css';

interface PageViewProps extends ViewProps {
  address: PageAddress;
  /** The row to show while the address names none. */
  firstRow?: number;
  /** Shown above the page. */
  children?: ReactNode;
}

type OpenPageProps = PageViewProps & { outline: ResultOf<'pageOutline'> };

function Figures({ dataset, address, outline: { column, page } }: OpenPageProps) {
  const { value: rows } = useStorage(dataset, (storage) => storage.pageRows(address), []);
  const turn = (step: number) => setParams(pagePlace({ ...address, page: address.page + step }), { push: true });
  const link =
    rows && rows.start < rows.end ? (
      <Link
        params={rowPlace(rows.start, column.isDead ? undefined : column.topLevelName)}
        title="Show these rows in the grid"
      >
        {formatCount(rows.start)}–{formatCount(rows.end - 1)}
      </Link>
    ) : rows ? (
      'none'
    ) : (
      '…'
    );
  const stats = [
    { label: 'Size', value: formatBytes(page.bytes) },
    { label: 'Values', value: formatCount(page.valueCount) },
    { label: 'Bits per value', value: bitsText(page.bytes, page.valueCount) },
    ...(page.plainBytes && page.bytes ? [{ label: 'Ratio', value: ratioText(page.plainBytes, page.bytes) }] : []),
    { label: 'Rows of the table', value: link },
  ];
  return (
    <div className="row spread">
      <Stats items={stats} />
      {column.pages > 1 && (
        <div className="row muted">
          <IconButton
            icon="left"
            label="Previous page of the column"
            disabled={address.page === 0}
            onClick={() => turn(-1)}
          />
          {formatCount(column.pages)} pages
          <IconButton
            icon="right"
            label="Next page of the column"
            disabled={address.page === column.pages - 1}
            onClick={() => turn(1)}
          />
        </div>
      )}
    </div>
  );
}

function OpenPage(props: OpenPageProps) {
  const { dataset, address, outline, firstRow = 0 } = props;
  const row = useCountParam('pageRow') ?? firstRow;
  const chunk = useCountParam('chunk');
  const needsValues = useParam('only') !== 'encoding';
  const state = useStorage(
    dataset,
    async (storage) => (needsValues ? storage.pageContent(address, { row, chunk }) : undefined),
    [row, chunk, needsValues],
  );
  // The last content stays while the next loads, so that the keyboard's focus has somewhere to stay too.
  const [content, setContent] = useState<PlacedContent>();
  if (state.status !== 'loading' && state.value !== content) setContent(state.value);
  // Someone who comes from a cell wants its bytes first.
  const isForCell = props.firstRow !== undefined;
  const tree = (
    <Part name="encoding">
      <Panel title="Encoding" note={`${labelOf(outline.column)}: ${outline.column.logicalType}`}>
        <EncodingTree
          root={outline.page.encoding}
          chunk={content?.chunks && { index: content.chunks.current, spans: content.spans }}
        />
      </Panel>
    </Part>
  );
  return (
    <>
      <Part>
        <Figures {...props} />
      </Part>
      <Part name="layout">
        <Panel title="Layout" note={`${outline.page.encoding.title}, format ${outline.format}`}>
          <PageLayout file={address.file} buffers={outline.page.buffers} content={content} />
        </Panel>
      </Part>
      {!isForCell && tree}
      <Part name="values">
        {state.status === 'failed' && (
          <ErrorState title="The page's values could not be read" error={state.error} onRetry={state.retry} />
        )}
        {!content && state.status === 'loading' && <LoadingState label="Decoding" />}
        {content && content.entries.length > 0 && (
          <ValuesPanel {...{ dataset, outline, content, row }} file={address.file} />
        )}
      </Part>
      <Part name="content">
        {content && <Details details={content.details} />}
        <ZonesPanels dataset={dataset} address={address} />
      </Part>
      {isForCell && tree}
    </>
  );
}

export function PageView(props: PageViewProps) {
  const { dataset, address } = props;
  const { file, column, page } = address;
  const state = useStorage(dataset, (storage) => storage.pageOutline(address), [file, column, page]);
  return (
    <>
      <Trail fragmentId={state.value?.fragmentId} file={file}>
        {state.value ? `${labelOf(state.value.column)}, page ${page}` : `Page ${page}`}
      </Trail>
      {props.children}
      <Loaded state={state} label="Reading the file's metadata">
        {(outline) => <OpenPage {...props} outline={outline} />}
      </Loaded>
    </>
  );
}
