import { type ReactNode, useSyncExternalStore } from 'react';
import { urlParams } from '../state/url.ts';
import { Deferred } from '../ui/deferred.tsx';
import { type SlotName, type SlotProps, slotEntries } from './features.ts';

interface SlotOptions<Name extends SlotName> {
  name: Name;
  props?: SlotProps[Name];
  /** Use only the first entry that applies. */
  single?: boolean;
  /** Shown while an entry's code loads. */
  loading?: ReactNode;
  /** Shown when no entry applies. */
  children?: ReactNode;
}

/** Renders what features have registered for a place. */
export function Slot<Name extends SlotName>({ name, single, loading, children, ...options }: SlotOptions<Name>) {
  const props = options.props ?? ({} as SlotProps[Name]);
  const entries = useApplyingEntries(name, props).slice(0, single ? 1 : undefined);
  if (entries.length === 0) return children;
  return entries.map(({ key, load }) => <Deferred key={key} load={load} props={props} loading={loading} />);
}

export function useApplyingEntries<Name extends SlotName>(name: Name, props: SlotProps[Name]) {
  const entries = slotEntries(name);
  const applying = useSyncExternalStore(urlParams.subscribe, () =>
    entries.map(({ when }) => ((when?.(props, urlParams.get()) ?? true) ? 'y' : 'n')).join(''),
  );
  return entries.map(({ load }, key) => ({ load, key })).filter(({ key }) => applying[key] === 'y');
}
