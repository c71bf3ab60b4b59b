// What a host page and a framed viewer say to each other. Fields and types may be added, but none may change.

/** Every message carries this as `lancelet`, which also tells it from other scripts' messages. */
export const PROTOCOL_VERSION = 1;

export type Theme = 'light' | 'dark' | 'auto';

/** URL parameters of the viewer, by name. */
export type ViewParams = Record<string, string | number>;

export type ViewerCommand =
  /** `params` may hold `version` and `branch`. */
  | { type: 'open'; url: string; params?: ViewParams }
  /** Replaces all parameters of the view, and keeps the dataset. */
  | { type: 'set-view'; params: ViewParams }
  | { type: 'set-theme'; theme: Theme };

export type ViewerErrorCode =
  'not-found' | 'network' | 'corrupt' | 'unsupported' | 'limit' | 'conflict' | 'invalid-input' | 'refused';

export type ViewerEvent =
  /** The viewer takes commands from now on. */
  | { type: 'ready' }
  /** The dataset that the host named is open. `url` is as the host gave it. */
  | { type: 'opened'; url: string; version: number; rowCount: number }
  /** The user selected `count` rows. `offsets` has the first 1,000, as `Dataset.take` counts them. */
  | { type: 'selection'; count: number; offsets: number[]; columns: string[] }
  /** `url` is there when a dataset did not open, and absent when a command was rejected. */
  | { type: 'error'; code: ViewerErrorCode; message: string; url?: string }
  /** The CSS pixels that show everything, or null for a view that fills any height. */
  | { type: 'height'; height: number | null };

/** A command or an event as it is posted. */
export type Message<Body extends ViewerCommand | ViewerEvent> = Body & { lancelet: typeof PROTOCOL_VERSION };
