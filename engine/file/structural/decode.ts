// Decodes the fetched pages of a field's leaves and joins them into one Arrow array.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { concatArrays } from '../../arrow/select.ts';
import { loadCodecsFor } from '../../encodings/decode.ts';
import { corrupt, parseAt } from '../../errors.ts';
import { decodeBlobPage } from './blob.ts';
import { type ConstantPlan, decodeConstantPage } from './constant.ts';
import { decodeFullZip, type FullZipPlan } from './full-zip.ts';
import { LAYER_KINDS } from './layers.ts';
import type { BlobLayout, PageLayout } from './layout.ts';
import { decodeMiniBlock, type MiniBlockPlan } from './mini-block.ts';
import { finishLeaf, type PageValues } from './page-values.ts';
import { unravel } from './unravel.ts';

export type PagePlan =
  MiniBlockPlan | FullZipPlan | ConstantPlan | { kind: 'blob'; layout: BlobLayout; inner: PagePlan };

/** Mirrors a field: the pages of its column, or a plan for each of its children. */
export type StructuralPlan = { pages: { offset?: number; plan: PagePlan }[] } | { children: StructuralPlan[] };

function decodePage(plan: PagePlan, leaf: LanceField): PageValues {
  if (plan.kind === 'blob') return decodeBlobPage(plan.layout, finishLeaf(leaf, decodePage(plan.inner, leaf)));
  if (plan.kind === 'miniBlock') return decodeMiniBlock(plan, leaf);
  return plan.kind === 'fullZip' ? decodeFullZip(plan, leaf) : decodeConstantPage(plan, leaf);
}

function decodeLeaf(plan: PagePlan, leaf: LanceField, ancestors: LanceField[]): ArrayData {
  const page = decodePage(plan, leaf);
  const { rep, def } = page.levels;
  // A page without levels may leave out layers, which are then all valid.
  const layers = rep || def ? page.layers : [leaf, ...ancestors].map(() => LAYER_KINDS[0]);
  if (layers[0]?.isList !== false) throw corrupt("a page's first layer is not its values");
  return unravel(finishLeaf(leaf, { ...page, layers }), ancestors, layers, page.levels);
}

/**
 * Decodes `field` wrapped in `ancestors` (its parent first), each of which gets only that child.
 * Every leaf stores the levels of all its ancestors; those of a struct are taken from its first member.
 */
function decodeField(plan: StructuralPlan, field: LanceField, ancestors: LanceField[]): ArrayData {
  if ('pages' in plan) {
    const pages = plan.pages.map((page) =>
      parseAt({ offset: page.offset }, () => decodeLeaf(page.plan, field, ancestors)),
    );
    return concatArrays(
      ancestors.reduce((child, parent) => ({ ...parent, children: [child] }), field),
      pages,
    );
  }
  const wrapped = decodeField(plan.children[0], field.children[0], [field, ...ancestors]);
  const own = buffered(ancestors.reduce((data) => buffered(data).children[0], wrapped));
  for (let i = 1; i < plan.children.length; i++) {
    const member = decodeField(plan.children[i], field.children[i], []);
    if (member.length !== own.length) throw corrupt(`the members of "${field.name}" differ in length`);
    own.children.push(member);
  }
  return wrapped;
}

function encodingsOf(plan: StructuralPlan): Parameters<typeof loadCodecsFor>[0] {
  if ('children' in plan) return plan.children.flatMap(encodingsOf);
  return plan.pages.flatMap((page) => encodingsIn(page.plan.layout));
}

function encodingsIn(layout: PageLayout): Parameters<typeof loadCodecsFor>[0] {
  if (layout.kind === 'blob') return encodingsIn(layout.inner);
  if (layout.kind === 'constant') return [];
  return layout.kind === 'fullZip' ? [layout.values] : [layout.values, layout.rep, layout.def];
}

export async function decodeStructural(field: LanceField, plan: StructuralPlan): Promise<ArrayData> {
  await loadCodecsFor(encodingsOf(plan));
  return decodeField(plan, field, []);
}
