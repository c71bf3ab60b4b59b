export const isFramed = window.parent !== window;

/** Framed, at any depth, by a page of another origin. */
export const isGuest = hasForeignAncestor(window);

function hasForeignAncestor(frame: Window): boolean {
  try {
    return frame.parent !== frame && (frame.parent.origin !== window.origin || hasForeignAncestor(frame.parent));
  } catch {
    return true;
  }
}
