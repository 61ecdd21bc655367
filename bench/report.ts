import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { type Entry, jsonMembers } from "../engine/telemetry/entry.ts";
import { maskImsi } from "../engine/inspection/imsi.ts";
import { realmOf } from "../engine/wire/plmn.ts";
import { Application, Command } from "../engine/wire/protocol.ts";
import { BIN, scratchFolder } from "../test/support/process.ts";
import { timed } from "./capture.ts";
import { type Row, whole } from "./measure.ts";
import { scoped } from "./relays.ts";

const FINDINGS = Number(process.env["BENCH_FINDINGS"] ?? 1e7);
const PARTNERS = 300;
const SUBSCRIBERS = 1_000_003;
const FIRST_IMSI = 262_010_000_000_000;
const TOKEN_BYTES = 8;
const WEEK_MS = 7 * 86_400_000;
const HOSTS = 7;
/** Stands where a line has something of its own. */
const GAP = "~";

/** Each partner has one habit, and every other habit is only detected. */
function entryOf(partner: number, mme: number): Entry {
  const realm = realmOf(`310${100 + partner}`);
  const host = `mme${mme}.core.operator-${partner}.example`;
  return {
    countermeasure: "OriginHostInRealm",
    action: partner % 2 === 0 ? "detect" : "reject",
    reason: `${host} is outside ${realm}`,
    direction: "ingress",
    peer: "ipx",
    partner: `partner-${partner}`,
    applicationId: Application.S6a,
    commandCode: Command.UpdateLocation,
    request: true,
    imsi: GAP,
    imsiToken: GAP,
    roamer: "outbound",
    visitedPlmn: `310${100 + partner}`,
    originHost: host,
    originRealm: realm,
    destinationHost: undefined,
    destinationRealm: realmOf("26201"),
    sessionId: `${host};1767607200;${GAP}`,
    routeRecords: [`dea.${realm}`],
  };
}

function* log(findings: number): Generator<string> {
  const forms = Array.from({ length: PARTNERS * HOSTS }, (_, n) =>
    jsonMembers(entryOf(n % PARTNERS, n % HOSTS)).split(GAP),
  );
  // To a reader, an HMAC is as good as random digits.
  const tokens = randomBytes(SUBSCRIBERS * TOKEN_BYTES);
  for (let n = 0; n < findings;) {
    let text = "";
    for (const end = Math.min(findings, n + 1000); n < end; n++) {
      const time = new Date(Date.UTC(2026, 0, 5) + (n / findings) * WEEK_MS).toISOString();
      const subscriber = n % SUBSCRIBERS;
      const imsi = maskImsi(String(FIRST_IMSI + subscriber));
      const token = tokens.toString("hex", subscriber * TOKEN_BYTES, (subscriber + 1) * TOKEN_BYTES);
      const [a, b, c, d] = forms[n % forms.length] ?? [];
      text += `{"level":"warn","time":"${time}","engine":"engine-0"${a}${imsi}${b}${token}${c}${n}${d},"msg":"finding"}\n`;
    }
    yield text;
  }
}

export const report = (): Promise<Row[]> =>
  scoped(async (cleanUp) => {
    const file = path.join(scratchFolder(cleanUp), "week.log.gz");
    const rows: Row[] = [];
    for (const findings of [FINDINGS, FINDINGS / 2]) {
      console.error(`report, ${whole(findings)} findings`);
      await pipeline(log(findings), createGzip({ level: 1 }), fs.createWriteStream(file));
      const { seconds, lines, peakMb } = await timed(process.execPath, [BIN, "report", file, "-o", "json"]);
      if (lines !== PARTNERS) throw new Error(`report found ${lines} incidents, and there are ${PARTNERS}`);
      rows.push([
        `roamwall report, ${whole(findings)} findings, gzipped`,
        `${seconds.toFixed(1)} s, ${whole(peakMb)} MB resident`,
      ]);
    }
    return rows;
  });
