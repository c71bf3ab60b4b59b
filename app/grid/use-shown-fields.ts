import { useMemo } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { paramsShowing, shownNames } from './column-params.ts';

/** The table's columns that the address shows, in its order. */
export function useShownFields(fields: LanceField[]): LanceField[] {
  const columns = useParam('columns');
  const hide = useParam('hide');
  return useMemo(() => {
    const byName = new Map(fields.map((field) => [field.name, field]));
    return shownNames([...byName.keys()], columns, hide).map((name) => byName.get(name) as LanceField);
  }, [fields, columns, hide]);
}

export function showFields(fields: LanceField[], shown: LanceField[]): void {
  const nameOf = ({ name }: LanceField) => name;
  setParams(paramsShowing(fields.map(nameOf), shown.map(nameOf)));
}
