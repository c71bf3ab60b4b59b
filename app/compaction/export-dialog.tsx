import type { PlanRequest } from '../../workers/compaction/strategy.ts';
import type * as Compaction from '../../workers/endpoints/compaction.ts';
import type { ViewProps } from '../shell/features.ts';
import { hrefWith } from '../state/url.ts';
import { Pen } from '../storage/pictures/scene.ts';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { download } from '../ui/download.ts';
import { ErrorState } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { useFraming } from './plan-picture.tsx';
import { type PlanDrawing, PlanScene } from './plan-scene.ts';

interface ExportDialogProps extends ViewProps, Pick<PlanDrawing, 'table' | 'plan'> {
  request: PlanRequest;
  onClose(): void;
}

const PICTURE = { width: 880, margin: 20, density: 2 };
const COMMAND = 'python run_compaction.py DATASET plan.json';

function savePicture(drawing: PlanDrawing): void {
  const { width, margin, density } = PICTURE;
  const scene = new PlanScene(drawing, width);
  const whole = { x: -margin, y: -margin, width: width + 2 * margin, height: scene.height + 2 * margin };
  // A pen takes its font from the page.
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.fontSize = 'var(--text-xs)';
  Object.assign(canvas, { width: whole.width * density, height: whole.height * density });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(density, 0, 0, density, margin * density, margin * density);
  const pen = new Pen(context);
  pen.fill(whole, 'var(--surface)');
  scene.paint(pen);
  canvas.remove();
  canvas.toBlob((blob) => blob && download(blob, 'compaction-plan.png'));
}

export function ExportDialog({ dataset, request, table, plan, onClose }: ExportDialogProps) {
  const framing = useFraming(table.ids);
  const exported = useAsync(
    (call) => dataset.endpoint<typeof Compaction>('compaction', call).exportPlan(request),
    [dataset, JSON.stringify(request)],
  );
  const files = exported.value;
  return (
    <Dialog title="Export the plan" onClose={onClose}>
      <div className="stack">
        <p>
          pylance's own compaction tasks load the plan, refused tasks included. The script runs them and commits once.
          It stops if the planned fragments have changed since version {dataset.version}.
        </p>
        {dataset.source.kind === 'workspace' && (
          <p className="muted">This dataset lives in the browser. Export it too, from the Change view.</p>
        )}
        {exported.status === 'failed' && <ErrorState compact error={exported.error} />}
        <div className="row">
          <Button icon="download" disabled={!files} onClick={() => files && download(files.json, 'plan.json')}>
            plan.json
          </Button>
          <Button
            icon="download"
            disabled={!files}
            onClick={() => files && download(new Blob([files.script], { type: 'text/x-python' }), 'run_compaction.py')}
          >
            run_compaction.py
          </Button>
        </div>
        {[
          ['In one process', COMMAND],
          ['On a Ray cluster', `${COMMAND} --ray`],
        ].map(([place, command]) => (
          <div key={place} className="field">
            <span className="field-label">{place}</span>
            <div className="plan-command">
              <code>{command}</code>
              <CopyButton label={`Copy the command: ${place}`} text={() => command} />
            </div>
          </div>
        ))}
        <div className="field">
          <span className="field-label">For your docs</span>
          <div className="row">
            <Button icon="download" onClick={() => savePicture({ table, plan, ...framing })}>
              Picture
            </Button>
            {dataset.source.kind === 'url' && (
              <CopyButton text={() => hrefWith({ embed: 1, only: 'picture', version: dataset.version })}>
                Address to embed
              </CopyButton>
            )}
          </div>
        </div>
      </div>
    </Dialog>
  );
}
