import type { ViewProps } from '../shell/features.ts';
import { Notice } from '../ui/states.tsx';
import { VersionForm } from './version-form.tsx';

export default function GuessNotice({ dataset }: ViewProps) {
  return (
    <Notice tone="warning" dismissible>
      <div className="row guess-notice">
        <span>Version {dataset.version} is a guess: this host does not list its files, so a newer one may exist.</span>
        <VersionForm />
      </div>
    </Notice>
  );
}
