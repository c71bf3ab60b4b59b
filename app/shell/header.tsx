import type { OpenDataset } from '../../workers/client.ts';
import { useParam } from '../state/hooks.ts';
import { hrefWith, setParams } from '../state/url.ts';
import { IconButton } from '../ui/button.tsx';
import { Icon } from '../ui/icon.tsx';
import { Link } from '../ui/link.tsx';
import logo from '../ui/logo.svg';
import { useTheme } from '../ui/use-theme.ts';
import { type View, views } from './features.ts';
import { showStartPage } from './navigation.ts';
import { Slot } from './slot.tsx';

interface HeaderProps {
  name?: string;
  dataset?: OpenDataset;
  view: View;
}

export function Header({ name, dataset, view }: HeaderProps) {
  const embedded = useParam('embed') === '1';
  return (
    <header className="shell-header">
      <div className="shell-title">
        {!embedded && (
          <button type="button" className="shell-home" aria-label="Lancelet start page" onClick={showStartPage}>
            <img src={logo} alt="" width={20} height={20} />
            <span data-optional={name !== undefined}>Lancelet</span>
          </button>
        )}
        {name !== undefined && <h1 title={name}>{name}</h1>}
      </div>
      {dataset && (
        <nav className="shell-views" aria-label="Views">
          {views.map(({ id, label }) => (
            <Link key={id} params={{ view: id === 'rows' ? undefined : id }} aria-current={id === view.id && 'page'}>
              {label}
            </Link>
          ))}
        </nav>
      )}
      <div className="shell-actions">
        <Slot name="headerActions" props={{ dataset }} />
        {embedded ? <OpenInFull /> : <ThemeSwitch />}
      </div>
    </header>
  );
}

function ThemeSwitch() {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  const isSystem = matchMedia(`(prefers-color-scheme: ${other})`).matches;
  const change = () => setParams({ theme: isSystem ? undefined : other });
  return (
    <IconButton icon={other === 'dark' ? 'moon' : 'sun'} label={`Switch to the ${other} theme`} onClick={change} />
  );
}

function OpenInFull() {
  // The address changes with every scroll, so the link is brought up to date only when it is about to be used.
  const refresh = ({ currentTarget }: { currentTarget: HTMLAnchorElement }) => {
    currentTarget.href = hrefWith({ embed: undefined });
  };
  return (
    <a
      className="button"
      data-variant="quiet"
      href={hrefWith({ embed: undefined })}
      target="_blank"
      rel="noreferrer"
      onPointerEnter={refresh}
      onFocus={refresh}
      onClick={refresh}
    >
      Open in full <Icon name="external" />
    </a>
  );
}
