import { type ComponentProps, useRef } from 'react';
import { showDataset } from '../shell/navigation.ts';
import { Slot } from '../shell/slot.tsx';
import { Button, type ButtonProps } from '../ui/button.tsx';
import { Icon } from '../ui/icon.tsx';
import { AddressForm } from './address-form.tsx';
import { PageLanes } from './page-lanes.tsx';
import { takePicked } from './take-files.ts';
import './start-page.css';

const openSample = () => showDataset({ kind: 'url', url: new URL('sample.lance', location.href).href });

export default function StartPage() {
  return (
    <div className="start">
      <div className="start-intro">
        <h1>See inside a Lance dataset</h1>
        <p className="muted">
          Scroll through its rows and see how they are stored. Lancelet runs in this tab, reads only what it needs, and
          uploads nothing.
        </p>
      </div>
      <AddressForm />
      <div className="start-ways">
        <button type="button" className="start-card start-sample" onClick={openSample}>
          <PageLanes />
          <span className="start-card-title">
            Open the sample <Icon name="right" />
          </span>
          <span className="muted">A field guide to an imaginary sea: text, pictures, vectors and a history.</span>
        </button>
        <div className="start-card start-drop">
          <Icon name="folder" />
          <span className="start-card-title">Drop a folder anywhere</span>
          <span className="muted">A dataset, a LanceDB database, a zip of either, or one .lance data file.</span>
          <div className="row">
            <Picker icon="folder" label="Choose a folder" input={{ webkitdirectory: '' }} />
            <Picker icon="file" label="Choose a file" input={{ multiple: true }} />
          </div>
        </div>
      </div>
      <Slot name="startExtras" />
    </div>
  );
}

interface PickerProps {
  icon: ButtonProps['icon'];
  label: string;
  input: ComponentProps<'input'> & { webkitdirectory?: '' };
}

function Picker({ icon, label, input }: PickerProps) {
  const ref = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={icon} onClick={() => ref.current?.click()}>
        {label}
      </Button>
      <input
        ref={ref}
        type="file"
        hidden
        {...input}
        onChange={({ target }) => {
          takePicked([...(target.files ?? [])]);
          // Otherwise picking the same file again would be no change.
          target.value = '';
        }}
      />
    </>
  );
}
