import type { LabReport } from '../../engine/inspect/lab/report.ts';
import { runLab } from '../../engine/inspect/lab/run-lab.ts';
import { type LabColumn, labColumns } from '../../engine/inspect/lab/sample.ts';
import type { Call } from '../call.ts';

export function listColumns({ dataset }: Call): LabColumn[] {
  return labColumns(dataset.snapshot);
}

export function tryEncodings({ dataset, signal, progress }: Call<LabReport>, column: string, sampleBytes: number) {
  return runLab(dataset.snapshot, column, { sampleBytes, signal, onProgress: progress });
}
