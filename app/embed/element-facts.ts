// What the element, the snippets and the build must agree on.

export const ELEMENT_FILE = 'lancelet-viewer.js';
export const DEFAULT_HEIGHT = 480;
/** The viewer needs the first two. The others let "Open in full" and downloads work. */
export const SANDBOX = 'allow-scripts allow-same-origin allow-popups allow-popups-to-escape-sandbox allow-downloads';
/** The URL parameters that are also attributes of the element. */
export const PARAM_ATTRIBUTES = ['url', 'version', 'branch', 'view', 'only', 'columns', 'filter', 'sort', 'theme'];
