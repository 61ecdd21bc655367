import type { Action } from "../../../engine/inspection/inspection.ts";
import { entryOf } from "../../maps.ts";
import { DAY_MS, HOUR_MS, clockTime } from "../../time.ts";
import { figure } from "../../words.ts";
import { Fates } from "../fates.ts";
import { type Markup, markup } from "./markup.ts";

const MAX_BARS = 120;
const MAX_TICKS = 10;
const [SECOND_MS, MINUTE_MS] = [1000, 60_000];
/** Each divides the next, so that bars merge exactly. After the last, they double. */
const BAR_MS = [
  ...[SECOND_MS, MINUTE_MS].flatMap((unit) => [1, 5, 10, 30].map((count) => count * unit)),
  ...[1, 3, 6, 12, 24].map((count) => count * HOUR_MS),
];
const wider = (ms: number): number => BAR_MS.find((each) => each > ms) ?? 2 * ms;
const ACTIONS = ["reject", "drop", "detect", "pass"] as const;

// The drawing: findings above, and all traffic on a scale of its own below.
const [WIDTH, HEIGHT, LEFT, RIGHT] = [1040, 262, 56, 1032];
const FINDINGS = { top: 12, bottom: 162 };
const TRAFFIC = { top: 190, bottom: 236 };

function spanName(ms: number): string {
  const units = Object.entries({ day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS });
  const [name, unit] = units.find(([, length]) => ms >= length) ?? ["second", SECOND_MS];
  return ms === unit ? name : `${figure(ms / unit)} ${name}s`;
}

/** The least of 1, 2, 4, 6, 8, 10, 20... that is no less than `count`. */
function ceiling(count: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(count, 1)));
  return power * ([1, 2, 4, 6, 8].find((step) => step * power >= count) ?? 10);
}

/** Counts by time, in bars that widen as the capture goes on. */
export class Timeline {
  #barMs = SECOND_MS;
  /** By their number since 1970. */
  #bars = new Map<number, Fates>();
  #start = Infinity;
  #end = -Infinity;

  get barName(): string {
    return spanName(this.#barMs);
  }

  add(time: number, action: Action): void {
    this.#start = Math.min(this.#start, time);
    this.#end = Math.max(this.#end, time);
    while (this.#end - this.#start > MAX_BARS * this.#barMs) this.#widen();
    this.#barAt(time)[action]++;
  }

  draw(hasTraffic: boolean): Markup {
    const height = hasTraffic ? HEIGHT : FINDINGS.bottom + HEIGHT - TRAFFIC.bottom;
    const first = this.#start - (this.#start % this.#barMs);
    const count = Math.floor((this.#end - first) / this.#barMs) + 1;
    const pitch = (RIGHT - LEFT) / count;
    const width = Math.min(pitch * 0.8, 48);
    const centre = (time: number) => LEFT + ((time - first) / this.#barMs + 0.5) * pitch;
    const mostFlagged = ceiling(Math.max(...[...this.#bars.values()].map(({ flagged }) => flagged)));
    const mostMessages = ceiling(Math.max(...[...this.#bars.values()].map(({ messages }) => messages)));

    const bars = [...this.#bars].map(([number, fates]) => {
      const time = number * this.#barMs;
      const rect = (action: Action, top: number, height: number) =>
        markup`<rect class="${action}" x="${(centre(time) - width / 2).toFixed(1)}" y="${top.toFixed(1)}" width="${width.toFixed(1)}" height="${height.toFixed(1)}"/>`;
      let top = FINDINGS.bottom;
      const stack = ACTIONS.filter((action) => action !== "pass" && fates[action] > 0).map((action) => {
        const height = Math.max(1, (fates[action] / mostFlagged) * (FINDINGS.bottom - FINDINGS.top));
        return rect(action, (top -= height), height);
      });
      const traffic = Math.max(1, (fates.messages / mostMessages) * (TRAFFIC.bottom - TRAFFIC.top));
      const title = `${clockTime(time)}: ${figure(fates.flagged)}${hasTraffic ? ` of ${figure(fates.messages)}` : ""} flagged`;
      return markup`<g><title>${title}</title>${stack}${hasTraffic && rect("pass", TRAFFIC.bottom - traffic, traffic)}</g>`;
    });

    const rule = (y: number, label: number) =>
      markup`<line x1="${LEFT}" x2="${RIGHT}" y1="${y}" y2="${y}"/><text x="${LEFT - 8}" y="${y + 4}" text-anchor="end">${figure(label)}</text>`;
    const ticks = this.#ticks(first, first + count * this.#barMs).map((time) => {
      const x = Math.min(centre(time), RIGHT - 32).toFixed(1);
      return markup`<text x="${x}" y="${height - 6}" text-anchor="middle">${this.#label(time)}</text>`;
    });
    return markup`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Findings${hasTraffic && " and all messages"} over time">
      ${rule(FINDINGS.top, mostFlagged)}${mostFlagged > 1 && rule((FINDINGS.top + FINDINGS.bottom) / 2, mostFlagged / 2)}
      ${rule(FINDINGS.bottom, 0)}${hasTraffic && [rule(TRAFFIC.top, mostMessages), rule(TRAFFIC.bottom, 0)]}${bars}${ticks}</svg>`;
  }

  /** Round times, each the start of a bar. */
  #ticks(from: number, to: number): number[] {
    let step = this.#barMs;
    while (to - from > MAX_TICKS * step) step = wider(step);
    const first = Math.ceil(from / step) * step;
    return Array.from({ length: Math.ceil((to - first) / step) }, (_, index) => first + index * step);
  }

  #label(time: number): string {
    const text = clockTime(time);
    if (this.#barMs >= DAY_MS) return text.slice(0, 10);
    return this.#end - this.#start >= DAY_MS ? text.slice(5, 16) : text.slice(11, this.#barMs >= MINUTE_MS ? 16 : 19);
  }

  #barAt(time: number): Fates {
    return entryOf(this.#bars, Math.floor(time / this.#barMs), () => new Fates());
  }

  #widen(): void {
    const [narrow, narrowMs] = [this.#bars, this.#barMs];
    this.#barMs = wider(narrowMs);
    this.#bars = new Map();
    for (const [number, fates] of narrow) this.#barAt(number * narrowMs).add(fates);
  }
}
