// <lancelet-viewer>: an iframe of the viewer that loads when it nears the screen and follows its attributes.
import { DEFAULT_HEIGHT, ELEMENT_FILE, PARAM_ATTRIBUTES, SANDBOX } from './element-facts.ts';
import { type Message, PROTOCOL_VERSION, type ViewerCommand, type ViewerEvent } from './messages.ts';

export type { Message, Theme, ViewerCommand, ViewerErrorCode, ViewerEvent, ViewParams } from './messages.ts';

export type ViewerEventMap = { [Event in ViewerEvent as `lancelet-${Event['type']}`]: CustomEvent<Event> };

declare global {
  interface HTMLElementTagNameMap {
    'lancelet-viewer': LanceletViewer;
  }
  interface GlobalEventHandlersEventMap extends ViewerEventMap {}
}

/** Beyond this a view scrolls in its frame. */
const MAX_AUTO_HEIGHT = 2000;
const STYLE = `:host{display:block;overflow:hidden;border:1px solid #8885;border-radius:8px}:host([hidden]){display:none}
div{height:100%}iframe{display:block;width:100%;height:100%;border:0}`;

// Docs generators also import their pages' scripts in Node.
const Base = globalThis.HTMLElement ?? (Object as unknown as typeof HTMLElement);
const ownScript = globalThis.document?.querySelector<HTMLScriptElement>(`script[src*="${ELEMENT_FILE}"]`)?.src;

export class LanceletViewer extends Base {
  static observedAttributes = [...PARAM_ATTRIBUTES, 'params', 'height'];

  readonly #box = document.createElement('div');
  readonly #sheet = new CSSStyleSheet();
  readonly #nearby = new IntersectionObserver(
    (entries) => entries.some(({ isIntersecting }) => isIntersecting) && this.#load(),
    { rootMargin: '200px' },
  );
  #frame?: HTMLIFrameElement;
  #origin = '';
  #isReady = false;
  #waiting: ViewerCommand[] = [];
  /** The parameters that the frame was last given. */
  #given: Record<string, string> = {};
  #contentHeight: number | null = null;

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: 'open' });
    // Unlike a <style>, this passes a host's Content-Security-Policy.
    shadow.adoptedStyleSheets = [this.#sheet];
    shadow.append(this.#box);
  }

  /** Sends a command now, or once the viewer is ready. Only the last of each type waits, and `open` ends an earlier view. */
  send(command: ViewerCommand): void {
    if (this.#isReady) {
      this.#frame?.contentWindow?.postMessage({ lancelet: PROTOCOL_VERSION, ...command }, this.#origin);
    } else {
      const replaced = command.type === 'open' ? ['open', 'set-view'] : [command.type];
      this.#waiting = [...this.#waiting.filter(({ type }) => !replaced.includes(type)), command];
    }
  }

  connectedCallback(): void {
    this.#resize();
    this.#nearby.observe(this);
    addEventListener('message', this.#receive);
  }

  disconnectedCallback(): void {
    this.#nearby.disconnect();
    removeEventListener('message', this.#receive);
    this.#box.replaceChildren();
    this.#frame = undefined;
    this.#isReady = false;
  }

  attributeChangedCallback(): void {
    this.#resize();
    // Attributes that change together make one command.
    queueMicrotask(() => this.#frame && this.#update());
  }

  #params(): Record<string, string> {
    const params = Object.fromEntries(new URLSearchParams(this.getAttribute('params') ?? ''));
    for (const name of PARAM_ATTRIBUTES) {
      const value = this.getAttribute(name);
      if (value) params[name] = value;
    }
    if (params.url && !/^[a-z][a-z\d+.-]*:/i.test(params.url)) params.url = new URL(params.url, document.baseURI).href;
    return params;
  }

  #load() {
    this.#nearby.disconnect();
    const viewer = this.getAttribute('viewer') ?? (ownScript && new URL('index.html', ownScript).href);
    const address = viewer ? URL.parse(viewer, document.baseURI) : null;
    if (!address || !/^https?:$/.test(address.protocol)) {
      const message = 'Give <lancelet-viewer> the http or https address of a Lancelet viewer as its viewer attribute.';
      this.#box.textContent = message;
      return this.#dispatch({ type: 'error', code: 'invalid-input', message });
    }
    this.#given = this.#params();
    this.#origin = address.origin;
    address.search = new URLSearchParams({ ...this.#given, embed: '1', origin: window.origin }).toString();
    const frame = document.createElement('iframe');
    frame.title = this.getAttribute('label') ?? 'Lance dataset';
    frame.allow = 'clipboard-write';
    frame.setAttribute('sandbox', SANDBOX);
    frame.src = address.href;
    this.#frame = frame;
    this.#box.replaceChildren(frame);
  }

  #update() {
    const before = this.#given;
    this.#given = this.#params();
    const changed = Object.keys({ ...before, ...this.#given }).filter((name) => before[name] !== this.#given[name]);
    const { url, theme, embed: _embed, origin: _origin, ...params } = this.#given;
    const { version: _version, branch: _branch, ...view } = params;
    if (changed.includes('theme')) {
      this.send({ type: 'set-theme', theme: theme === 'light' || theme === 'dark' ? theme : 'auto' });
    }
    if (changed.some((name) => ['url', 'version', 'branch'].includes(name))) this.send({ type: 'open', url, params });
    else if (changed.some((name) => name !== 'theme')) this.send({ type: 'set-view', params: view });
  }

  #resize() {
    const height = this.getAttribute('height') ?? (this.#params().only ? 'auto' : '');
    const fitted = height === 'auto' && this.#contentHeight && Math.min(this.#contentHeight, MAX_AUTO_HEIGHT);
    const pixels = fitted || Number(height.replace(/px$/, '')) || DEFAULT_HEIGHT;
    // As a rule for :host, it gives way to the page's own CSS. Many pages set every box-sizing.
    this.#sheet.replaceSync(`${STYLE}:host{box-sizing:content-box!important;height:${pixels}px}`);
  }

  readonly #receive = ({ source, origin, data }: MessageEvent<Message<ViewerEvent> | null>) => {
    if (source !== this.#frame?.contentWindow || origin !== this.#origin) return;
    if (data?.lancelet !== PROTOCOL_VERSION) return;
    const { lancelet: _, ...event } = data;
    if (event.type === 'ready') {
      this.#isReady = true;
      for (const command of this.#waiting.splice(0)) this.send(command);
    } else if (event.type === 'height') {
      this.#contentHeight = event.height;
      this.#resize();
    }
    this.#dispatch(event);
  };

  #dispatch(detail: ViewerEvent) {
    this.dispatchEvent(new CustomEvent(`lancelet-${detail.type}`, { detail, bubbles: true, composed: true }));
  }
}

if (globalThis.customElements && !customElements.get('lancelet-viewer')) {
  customElements.define('lancelet-viewer', LanceletViewer);
}
