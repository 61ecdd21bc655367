import { clockTime } from "../../time.ts";
import { counted } from "../../words.ts";
import type { Fates } from "../fates.ts";
import { fateInWords } from "../quoting.ts";
import type { Table } from "../tables.ts";
import type { Journey, Step } from "./journeys.ts";
import { type Markup, markup } from "./markup.ts";

export const MAX_HTML_ROWS = 200;

function bar(fates: Fates, most: number): Markup {
  const part = (action: "reject" | "drop" | "detect") =>
    fates[action] > 0 && markup`<i class="${action}" style="width:${((100 * fates[action]) / most).toFixed(1)}%"></i>`;
  return markup`<td class="bar"><span>${part("reject")}${part("drop")}${part("detect")}</span></td>`;
}

export function table({ title, columns, rows }: Table): Markup | false {
  const shown = rows.slice(0, MAX_HTML_ROWS);
  const most = Math.max(0, ...shown.map(({ fates }) => fates?.flagged ?? 0));
  const body = shown.map(({ cells, fates }) => {
    const cell = (text: string, index: number) =>
      markup`<td class="${columns[index]?.kind}${text === "0" && " zero"}">${text}</td>`;
    return markup`<tr>${cells.map(cell)}${most > 0 && fates && bar(fates, most)}</tr>\n`;
  });
  const head = columns.map((column) => markup`<th class="${column.kind}">${column.title}</th>`);
  return (
    rows.length > 0 &&
    markup`<section><h2>${title}</h2><div class="scroll"><table>
      <thead><tr>${head}${most > 0 && markup`<th>findings</th>`}</tr></thead><tbody>${body}</tbody></table></div>
      ${rows.length > shown.length && markup`<p class="aside">And ${counted(rows.length - shown.length, "more row")}.</p>`}
    </section>`
  );
}

const ARROWS = { ingress: "→ in", egress: "← out", internal: "internal" } as const;
const STEP_TITLES = ["frame", "time (UTC)", "way", "message", "Origin-Host", "visited", "answered", "fate"];

function stepRows({ quote, direction, visitedPlmn, result }: Step): Markup {
  const { frame, time, command, originHost, action, causes } = quote;
  const reasons = causes.map(({ countermeasure, reason }) => markup`<div><b>${countermeasure}</b> ${reason}</div>`);
  const mark = causes.length > 0 && `marked ${action}`;
  return markup`<tr class="${mark}"><td>${frame}</td><td>${clockTime(time)}</td><td>${ARROWS[direction]}</td>
    <td>${command}</td><td class="quoted">${originHost}</td><td>${visitedPlmn}</td><td>${result}</td>
    <td><span class="fate ${action}">${fateInWords(quote)}</span></td></tr>
    ${mark && markup`<tr class="${mark} reasons"><td></td><td colspan="7">${reasons}</td></tr>`}`;
}

const leftOut = (count: number, which: string) =>
  count > 0 &&
  markup`<tr><td></td><td colspan="7" class="aside">${counted(count, `${which} message`)} left out</td></tr>`;

/** Masked IMSIs can look alike, so each subscriber also has a number. */
export function journey({ imsi, steps, earlier, later }: Journey, number: number, isOpen: boolean): Markup {
  const tags = new Map(steps.flatMap(({ quote }) => quote.causes.map((cause) => [cause.countermeasure, quote.action])));
  return markup`<details class="journey"${isOpen && markup` open`}>
    <summary><span class="aside ordinal">${number}.</span> <span class="quoted">${imsi}</span>
      ${[...tags].map(([countermeasure, action]) => markup`<span class="fate ${action}">${countermeasure}</span> `)}
      <span class="aside">${counted(earlier + steps.length + later, "message")}</span></summary>
    <div class="scroll"><table><thead><tr>${STEP_TITLES.map((title) => markup`<th>${title}</th>`)}</tr></thead>
      <tbody>${leftOut(earlier, "earlier")}${steps.map(stepRows)}${leftOut(later, "later")}</tbody></table></div>
  </details>`;
}
