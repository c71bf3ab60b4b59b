import { type MouseEvent, useState } from 'react';
import { useStore } from '../state/hooks.ts';
import { session } from '../state/session.ts';
import { hrefWith, isGuest, urlParams } from '../state/url.ts';
import { Deferred } from '../ui/deferred.tsx';
import { Icon } from '../ui/icon.tsx';

const loadDialog = () => import('../embed/blocked-tab-dialog.tsx');

export function OpenInFull() {
  useStore(urlParams);
  const current = useStore(session);
  const [isBlocked, setBlocked] = useState(false);
  const kind = current.status === 'none' ? undefined : current.source.kind;
  // Another tab has neither the dropped files nor a guest's workspace.
  if (kind === 'files' || (kind === 'workspace' && isGuest)) return null;
  const href = hrefWith({ embed: undefined, only: undefined, origin: undefined, held: undefined });
  function open(event: MouseEvent) {
    event.preventDefault();
    // A sandbox swallows a plain link in silence, whereas this tells of it.
    const tab = window.open(href);
    if (tab) tab.opener = null;
    else setBlocked(true);
  }
  return (
    <>
      <a className="button" data-variant="quiet" href={href} target="_blank" rel="noreferrer" onClick={open}>
        Open in full <Icon name="external" />
      </a>
      {isBlocked && <Deferred load={loadDialog} props={{ href, onClose: () => setBlocked(false) }} />}
    </>
  );
}
