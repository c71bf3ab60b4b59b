import type { ReactNode } from 'react';
import { Part } from '../shell/part.tsx';
import { Link } from '../ui/link.tsx';
import { shortName, storagePlace } from './places.ts';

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
