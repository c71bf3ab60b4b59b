import type { OpenDataset } from '../../workers/client.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { IconButton } from '../ui/button.tsx';
import { Select } from '../ui/inputs.tsx';
import { Link } from '../ui/link.tsx';
import logo from '../ui/logo.svg';
import { useTheme } from '../ui/use-theme.ts';
import { type View, views } from './features.ts';
import { showStartPage, showView } from './navigation.ts';
import { OpenInFull } from './open-in-full.tsx';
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
      {dataset && <ViewTabs view={view} />}
      <div className="shell-actions">
        {dataset && embedded && (
          <Select
            className="shell-view-picker"
            aria-label="View"
            value={view.id}
            onChange={({ target }) => showView(target.value)}
          >
            {views.map(({ id, label }) => (
              <option key={id} value={id}>
                {label}
              </option>
            ))}
          </Select>
        )}
        <Slot name="headerActions" props={{ dataset }} />
        {embedded ? <OpenInFull /> : <ThemeSwitch />}
      </div>
    </header>
  );
}

function ViewTabs({ view }: { view: View }) {
  return (
    <nav className="shell-views" aria-label="Views">
      {views.map(({ id, label }) => (
        <Link
          key={id}
          ref={id === view.id ? centreTab : undefined}
          params={{ view: id === 'rows' ? undefined : id, only: undefined }}
          aria-current={id === view.id && 'page'}
        >
          {label}
        </Link>
      ))}
    </nav>
  );
}

/** `scrollIntoView` would also scroll a page that embeds the viewer. */
function centreTab(tab: HTMLAnchorElement | null) {
  const strip = tab?.parentElement;
  if (!tab || !strip) return;
  const [tabBox, stripBox] = [tab.getBoundingClientRect(), strip.getBoundingClientRect()];
  strip.scrollLeft += (tabBox.left + tabBox.right - stripBox.left - stripBox.right) / 2;
}

function ThemeSwitch() {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  const isSystem = matchMedia(`(prefers-color-scheme: ${other})`).matches;
  const change = () => setParams({ theme: isSystem ? undefined : other });
  return (
    <IconButton icon={other === 'dark' ? 'moon' : 'sun'} label={`Switch to the ${other} theme`} onClick={change} />
  );
}
