import { type EncodingColorName, encodingColor } from '../ui/encoding-colors.ts';

/** A sketch, not a measurement: columns as lanes, each cut into pages at its own pace. */
const LANES: [encoding: EncodingColorName, pageWidths: number[]][] = [
  ['bitpacking', [62, 38]],
  ['fsst', [24, 27, 22, 27]],
  ['dictionary', [100]],
  ['flat', [12, 12, 12, 12, 12, 12, 12, 16]],
  ['levels', [41, 35, 24]],
  ['variable', [7, 9, 6, 8, 10, 7, 8, 9, 6, 11, 8, 11]],
];
const LANE_HEIGHT = 7;
const GAP = 1.2;

export function PageLanes() {
  return (
    <svg className="start-lanes" viewBox={`0 0 ${100 - GAP} ${LANES.length * LANE_HEIGHT - GAP}`} aria-hidden="true">
      {LANES.flatMap(([encoding, widths], lane) =>
        widths.map((width, page) => {
          const x = widths.slice(0, page).reduce((sum, before) => sum + before, 0);
          const box = { x, y: lane * LANE_HEIGHT, width: width - GAP, height: LANE_HEIGHT - GAP };
          return <rect key={`${encoding} ${x}`} {...box} rx={1} style={{ fill: encodingColor(encoding) }} />;
        }),
      )}
    </svg>
  );
}
