import type { Store } from '../../../engine/io/store.ts';
import { openLocal } from '../../workspace/open-local.ts';
import type { SourceContext } from '../reach-source.ts';
import type { SourceOf } from '../source.ts';

export default async function openWorkspace({ name }: SourceOf<'workspace'>, context: SourceContext): Promise<Store> {
  return (await openLocal(name, context)).store;
}
