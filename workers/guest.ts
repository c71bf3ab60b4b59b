/** The name of the worker of a viewer that a page of another origin has framed. */
export const GUEST_WORKER = 'lancelet-guest';

/** Another site chooses what a guest opens, so a guest has neither the user's cookies nor the user's workspace. */
export const isGuestWorker = () => globalThis.self?.name === GUEST_WORKER;
