/** Often enough to look live. */
const INTERVAL_MS = 100;

/** Passes on the first report, one in each interval, and any that says it is the last. */
export function throttled<Report extends object>(send: (report: Report) => void): (report: Report) => void {
  let sentAt = Number.NEGATIVE_INFINITY;
  return (report) => {
    if (performance.now() - sentAt < INTERVAL_MS && !('done' in report && report.done)) return;
    sentAt = performance.now();
    send(report);
  };
}
