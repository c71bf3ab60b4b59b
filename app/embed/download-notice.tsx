import { useStore } from '../state/hooks.ts';
import { IconButton } from '../ui/button.tsx';
import { lastDownload } from '../ui/download.ts';
import { Notice } from '../ui/states.tsx';
import './embed.css';

/** As a popover it also shows above a dialog. */
const show = (element: HTMLElement | null) => element?.showPopover();

/** A frame cannot learn whether its sandbox has dropped a download. */
export default function DownloadNotice() {
  const fileName = useStore(lastDownload);
  if (fileName === undefined) return null;
  const dismiss = <IconButton icon="close" label="Dismiss" onClick={() => lastDownload.set(undefined)} />;
  return (
    <div key={fileName} ref={show} popover="manual" className="download-notice">
      <Notice actions={dismiss}>
        If {fileName} did not arrive, this page blocks downloads. Open the viewer in full and save it there.
      </Notice>
    </div>
  );
}
