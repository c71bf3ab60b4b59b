import type { ReactNode } from 'react';
import { useParam } from '../state/hooks.ts';
import { Link } from '../ui/link.tsx';
import { shortName, storagePlace } from './places.ts';

/** `?only=name` leaves just the part of that name, for embedding one picture. */
export function Part({ name, children }: { name?: string; children: ReactNode }) {
  const only = useParam('only');
  return only === undefined || only === name ? children : null;
}

interface TrailProps {
  fragmentId?: number;
  file: string;
  /** What is open within the file. */
  children?: ReactNode;
}

export function Trail({ fragmentId, file, children }: TrailProps) {
  return (
    <Part>
      <nav className="trail" aria-label="Place in the dataset">
        <Link params={storagePlace()}>Overview</Link>
        {fragmentId !== undefined && <Link params={storagePlace({ fragment: fragmentId })}>Fragment {fragmentId}</Link>}
        {children ? (
          <Link params={storagePlace({ file })} title={file}>
            {shortName(file)}
          </Link>
        ) : (
          <strong title={file}>{shortName(file)}</strong>
        )}
        {children && <strong>{children}</strong>}
      </nav>
    </Part>
  );
}
