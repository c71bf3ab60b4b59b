import { PROTOCOL_VERSION, type ViewerCommand, type ViewerEvent, type ViewParams } from './messages.ts';

type Rejection = Extract<ViewerEvent, { type: 'error' }>;

/** What a command's own fields say, what belongs to the frame, and what only this browser has. */
const RESERVED = ['url', 'theme', 'embed', 'origin', 'workspace', 'held'];
const OPEN_ONLY = ['version', 'branch'];

const invalid = (message: string): Rejection => ({ type: 'error', code: 'invalid-input', message });

/** The command in a message, or the error to answer with. Undefined for a message that is meant for someone else. */
export function readCommand(data: unknown): ViewerCommand | Rejection | undefined {
  if (typeof data !== 'object' || data === null || !('lancelet' in data)) return undefined;
  const { lancelet, type, url, params = {}, theme } = data as Record<string, unknown>;
  if (lancelet !== PROTOCOL_VERSION) {
    return { type: 'error', code: 'unsupported', message: `Send messages with lancelet: ${PROTOCOL_VERSION}.` };
  }
  switch (type) {
    case 'open':
      if (typeof url !== 'string' || url === '') return invalid("Give the dataset's address as url.");
      return rejectParams(params, RESERVED) ?? { type, url, params: params as ViewParams };
    case 'set-view':
      return rejectParams(params, [...RESERVED, ...OPEN_ONLY]) ?? { type, params: params as ViewParams };
    case 'set-theme':
      if (theme === 'light' || theme === 'dark' || theme === 'auto') return { type, theme };
      return invalid('Give light, dark or auto as the theme.');
    default:
      return { type: 'error', code: 'unsupported', message: 'Give open, set-view or set-theme as the type.' };
  }
}

function rejectParams(params: unknown, reserved: string[]): Rejection | undefined {
  const isPlain = typeof params === 'object' && params !== null && Object.getPrototypeOf(params) === Object.prototype;
  if (!isPlain) return invalid('Give params as a plain object.');
  for (const [name, value] of Object.entries(params)) {
    if (reserved.includes(name)) return invalid(`Leave ${name} out of params: this command cannot set it.`);
    if (typeof value !== 'string' && !Number.isFinite(value)) return invalid(`Give ${name} as a string or a number.`);
  }
  return undefined;
}
