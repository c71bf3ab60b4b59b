// Lance's compaction options, which a table can also hold in its config as `lance.compaction.<name>`.
import { invalid } from '../../errors.ts';
import { checkChoice, checkPositive } from '../../table/commit/check-options.ts';

export interface CompactionSettings {
  /** Fragments with fewer rows are joined. 1,048,576 by default. */
  targetRowsPerFragment: number;
  /** Whether deleted rows alone are a reason to rewrite. True by default. */
  materializeDeletions: boolean;
  /** The deleted share above which a fragment is rewritten. 0.1 by default. */
  materializeDeletionsThreshold: number;
  /** A new file ends once it has passed this size. 90 GiB by default. */
  maxBytesPerFile: number;
  /** A fragment whose files all reach this size is not small. 95% of `maxBytesPerFile` by default. */
  minBytesPerFile: number;
  maxSourceFragments?: number;
  /** Live rows. */
  maxSourceRows?: number;
  maxSourceBytes?: number;
  /** `soft` admits the first task even if it is over budget. */
  sourceBudgetMode: 'hard' | 'soft';
  excludedFragmentIds: readonly number[];
  /** Keeps indices whole by recording where rows moved. By default only where the table already does so. */
  deferIndexRemap: boolean;
  /** Lets rewritten rows drop out of vector and full-text indices until Lance next updates those. */
  uncoverSearchIndices: boolean;
}

export type CompactionOptions = Partial<CompactionSettings>;

const CONFIG_PREFIX = 'lance.compaction.';

const count = (text: string) => (/^\+?\d+$/.test(text) ? Number(text) : undefined);
const share = (text: string) => (text.trim() === '' || Number.isNaN(Number(text)) ? undefined : Number(text));
const flag = (text: string) => [false, true][['false', 'true'].indexOf(text.toLowerCase())];

const PARSERS = {
  targetRowsPerFragment: count,
  materializeDeletions: flag,
  materializeDeletionsThreshold: share,
  maxBytesPerFile: count,
  minBytesPerFile: count,
  maxSourceFragments: count,
  maxSourceRows: count,
  maxSourceBytes: count,
  sourceBudgetMode: (text: string) => text.toLowerCase(),
  deferIndexRemap: flag,
};

function fromConfig(config: Record<string, string>): CompactionOptions {
  const entries = Object.entries(PARSERS).flatMap(([name, parse]) => {
    const key = CONFIG_PREFIX + name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    if (!Object.hasOwn(config, key)) return [];
    const value = parse(config[key]);
    if (value !== undefined) return [[name, value]];
    const message = `The table's config has ${key} = ${JSON.stringify(config[key])}, which is not valid. Correct it with Lance.`;
    throw invalid(message);
  });
  return Object.fromEntries(entries);
}

/** Later options win, where they are not undefined. */
export function mergeOptions(...layers: (CompactionOptions | undefined)[]): CompactionOptions {
  const entries = layers.flatMap((layer) => Object.entries(layer ?? {}));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function settingsOf(
  table: { config: Record<string, string>; stableRowIds: boolean; reuseIndexVersion?: number },
  options?: CompactionOptions,
): CompactionSettings {
  const given = mergeOptions(fromConfig(table.config), options);
  const { maxBytesPerFile = 90 * 2 ** 30, maxSourceFragments, maxSourceRows, maxSourceBytes } = given;
  const settings: CompactionSettings = {
    targetRowsPerFragment: 2 ** 20,
    materializeDeletions: true,
    materializeDeletionsThreshold: 0.1,
    maxBytesPerFile,
    minBytesPerFile: Math.ceil(maxBytesPerFile * 0.95),
    sourceBudgetMode: 'hard',
    excludedFragmentIds: [],
    deferIndexRemap: !table.stableRowIds && table.reuseIndexVersion !== undefined,
    uncoverSearchIndices: false,
    ...given,
  };
  const { targetRowsPerFragment, minBytesPerFile, materializeDeletionsThreshold: threshold } = settings;
  checkPositive({ targetRowsPerFragment, maxBytesPerFile, minBytesPerFile });
  checkPositive({ maxSourceFragments, maxSourceRows, maxSourceBytes });
  checkChoice('sourceBudgetMode', settings.sourceBudgetMode, ['hard', 'soft']);
  if (!(threshold >= 0)) {
    throw invalid(`"materializeDeletionsThreshold" is ${threshold}. Give a share from 0 to 1.`);
  }
  if (settings.deferIndexRemap && table.stableRowIds) {
    throw invalid('A table with stable row ids cannot defer. Turn "deferIndexRemap" off.');
  }
  return settings;
}
