/** Reports the height at which nothing scrolls: null for a view that fills any height, and unless `mayMeasure`. */
export function watchHeight(report: (height: number | null) => void, mayMeasure: () => boolean): void {
  let last: number | null | undefined;
  let watched: Element | null = null;

  function measure() {
    // The host's page should not jump twice for one change.
    if (mayMeasure() && document.querySelector(':is(.shell-view, .page) > [data-loading]')) return;
    const view = watched?.parentElement;
    const height = watched && view && mayMeasure() ? Math.ceil(innerHeight - heightOf(view) + heightOf(watched)) : null;
    if (height !== last) report(height);
    last = height;
  }

  const sizes = new ResizeObserver(measure);
  function follow() {
    const view = document.querySelector('.shell-view');
    if (!view) return;
    const page = view.querySelector(':scope > .page');
    if (page !== watched) {
      watched = page;
      sizes.disconnect();
      if (page) for (const element of [page, view]) sizes.observe(element);
    }
    measure();
  }
  new MutationObserver(follow).observe(document.body, { childList: true, subtree: true });
  follow();
}

const heightOf = (element: Element) => element.getBoundingClientRect().height;
