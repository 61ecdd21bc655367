import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ABSENT, avpData } from "../../../engine/wire/avp.ts";
import { encodeAvp, encodeMessage } from "../../../engine/wire/encode.ts";
import { Identity, MAX_TOP_LEVEL_AVPS, Message } from "../../../engine/wire/message.ts";
import { OwnAnswer } from "../../../engine/wire/own-answer.ts";
import { decodePlmn, encodePlmn } from "../../../engine/wire/plmn.ts";
import { AVP } from "../../../engine/wire/protocol.ts";
import { TGPP, air, avp, message, parse, visitedPlmn } from "../../support/wire.ts";

const SEEDED = { seed: 6733, numRuns: 500 };
const hex = (text) => Buffer.from(text.replaceAll(/\s/g, ""), "hex");
const word = fc.integer({ min: 0, max: 0xffffffff });
const anyAvp = fc.record({
  code: fc.oneof(fc.constantFrom(1, 264, 283, 293, 296, 1407), word),
  vendorId: fc.oneof(fc.constantFrom(0, 0, TGPP), word),
  data: fc.uint8Array({ maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
});
const anyHeader = fc.record({
  flags: fc.nat(255),
  commandCode: fc.nat(0xffffff),
  applicationId: word,
  hopByHop: word,
  endToEnd: word,
});

describe("encoding", () => {
  test("a watchdog, byte for byte", () => {
    const header = { flags: 0x80, commandCode: 280, applicationId: 0, hopByHop: 1, endToEnd: 0xfffffffe };
    expect(encodeMessage(header, [encodeAvp(AVP.OriginHost, "a.b"), undefined])).toEqual(
      hex("01000020 80000118 00000000 00000001 fffffffe  00000108 4000000b 612e6200"),
    );
  });

  test("a vendor's group without the M flag, byte for byte", () => {
    expect(encodeAvp({ code: 1496, vendorId: TGPP, mandatory: false }, [encodeAvp(AVP.ResultCode, 2001)])).toEqual(
      hex("000005d8 80000018 000028af  0000010c 4000000c 000007d1"),
    );
  });

  test("an independent decoder reads back whatever is encoded", () => {
    fc.assert(
      fc.property(anyHeader, fc.array(anyAvp), (header, avps) => {
        const read = parse(
          encodeMessage(
            header,
            avps.map((each) => encodeAvp(each, each.data)),
          ),
        );
        expect([read.flags, read.command, read.app, read.hop, read.end]).toEqual(Object.values(header));
        expect(read.avps).toEqual(avps.map(({ code, vendorId, data }) => ({ code, vendor: vendorId, data })));
      }),
      SEEDED,
    );
  });
});

describe("indexing", () => {
  test("finds every AVP that an independent encoder wrote, wherever the message lies in its buffer", () => {
    fc.assert(
      fc.property(fc.array(anyAvp), fc.nat(50), (avps, offset) => {
        const bytes = message(
          { command: 316 },
          avps.map(({ code, data, vendorId }) => avp(code, data, vendorId)),
        );
        const read = new Message(
          Buffer.concat([Buffer.alloc(offset, 0xff), bytes, Buffer.alloc(9, 0xff)]),
          offset,
          offset + bytes.length,
        );
        const instances = (code, vendorId) =>
          avps.filter((each) => each.code === code && each.vendorId === vendorId).map(({ data }) => data);
        expect(read.defect).toBeUndefined();
        for (const key of avps)
          expect(read.findAll(key).map((at) => avpData(read.buffer, at))).toEqual(instances(key.code, key.vendorId));
        for (const [name, bit] of Object.entries(Identity)) {
          expect((read.doubled & bit) !== 0).toBe(instances(AVP[name].code, AVP[name].vendorId).length > 1);
        }
        read.detach();
        expect(read.bytes).toEqual(bytes);
        expect(read.originHost).toBe(instances(264, 0)[0]?.toString("latin1").toLowerCase());
      }),
      SEEDED,
    );
  });

  test("any bytes after a header are either whole AVPs or a defect", () => {
    const words = fc.array(fc.oneof(fc.constantFrom(0, 8, 12, 0x80000008, 0x8000000c, 0x40000010), word), {
      maxLength: 12,
    });
    fc.assert(
      fc.property(words, (values) => {
        const body = Buffer.concat(values.map((value) => avp(0, value).subarray(8)));
        const bytes = message({ command: 316 }, [body]);
        const whole = parse(bytes).avps.reduce(
          (end, { data }) => Math.ceil((data.byteOffset - bytes.byteOffset + data.length) / 4) * 4,
          20,
        );
        expect(new Message(bytes).defect).toEqual(
          whole === bytes.length ? undefined : { kind: "InvalidAvpLength", offset: whole },
        );
      }),
      SEEDED,
    );
  });

  test("a message is still read after any number of others", () => {
    const early = new Message(air());
    const expected = early.find(AVP.UserName);
    const other = message({ command: 316 }, [avp(1, "26201")]);
    const found = Array.from({ length: 2000 }, () =>
      [new Message(other), early].map((each) => each.find(AVP.UserName)).join(),
    );
    expect(new Set(found)).toEqual(new Set([`20,${expected}`]));
  });

  test("a vendor's AVP 1 is not User-Name, and one with vendor 0 is", () => {
    expect(new Message(air({ imsi: null, extra: [avp(1, "26201", TGPP)] })).find(AVP.UserName)).toBe(ABSENT);
    expect(new Message(air({ extra: [hex("00000001 c0000010 00000000 31323334")] })).doubled).toBe(Identity.UserName);
  });

  test("AVPs are counted against a bound", () => {
    const withAvps = (count) => new Message(message({ command: 316 }, Array(count).fill(avp(9, ""))));
    expect(withAvps(MAX_TOP_LEVEL_AVPS).defect).toBeUndefined();
    expect(withAvps(MAX_TOP_LEVEL_AVPS + 1).defect.kind).toBe("TooManyAvps");
  });

  test.each([
    ["2001", [avp(268, 2001)], true],
    ["2002", [avp(268, 2002)], true],
    ["3002", [avp(268, 3002)], false],
    ["an Experimental-Result of 2001", [avp(297, [avp(266, TGPP), avp(298, 2001)])], false],
    ["a Result-Code of the wrong length", [avp(268, hex("07d1"))], false],
  ])("success, for %s", (_, avps, isSuccess) => {
    expect(new Message(message({ flags: 0x40, command: 316 }, avps)).isSuccess).toBe(isSuccess);
  });
});

describe("Visited-PLMN-Id", () => {
  test.each([
    ["02f810", "20801"],
    ["130182", "311280"],
    ["00f110", "00101"],
    ["02f8", undefined],
    ["02f81000", undefined],
    ["0af810", undefined],
    ["02e810", undefined],
    ["02f8f0", undefined],
  ])("%s is %s", (bytes, plmn) => {
    expect(decodePlmn(hex(bytes), 0, bytes.length / 2)).toBe(plmn);
  });

  test("every PLMN survives a round trip", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^\d{5,6}$/), (plmn) => {
        expect(encodePlmn(plmn)).toEqual(visitedPlmn(plmn));
        expect(decodePlmn(encodePlmn(plmn), 0, 3)).toBe(plmn);
      }),
      SEEDED,
    );
  });
});

describe("the engine's own answer", () => {
  const answer = (spec, request) =>
    parse(new OwnAnswer({ host: "fw.example", realm: "example" }, spec).to(new Message(request)));

  test("copies Session-Id first, each Proxy-Info, the P flag and both ids", () => {
    const proxies = ["one", "three"].map((host) => avp(284, [avp(280, host), avp(33, "state")]));
    const sent = answer(
      { resultCode: 5003 },
      air({ session: null, flags: 0xdf, hop: 0xfffffff0, end: 7, extra: [proxies[0], avp(263, "late;1"), proxies[1]] }),
    );
    expect([sent.flags, sent.command, sent.hop, sent.end]).toEqual([0x40, 318, 0xfffffff0, 7]);
    expect(sent.avps.map(({ code }) => code)).toEqual([263, 268, 277, 264, 296, 284, 284]);
    expect([sent.text(263), sent.text(264), sent.text(296)]).toEqual(["late;1", "fw.example", "example"]);
    expect(sent.bytes.subarray(-Buffer.concat(proxies).length)).toEqual(Buffer.concat(proxies));
  });

  test("has the E flag only for a 3xxx Result-Code", () => {
    const flagsOf = (spec) => answer(spec, air({ flags: 0x80 })).flags;
    expect([{ resultCode: 3002 }, { resultCode: 5012 }, { resultCode: 3002, vendorId: TGPP }].map(flagsOf)).toEqual([
      0x20, 0, 0,
    ]);
  });

  test("has Auth-Session-State on S6a, without the M flag in a protocol error", () => {
    expect(answer({ resultCode: 5003 }, air()).bytes.includes(hex("00000115 4000000c 00000001"))).toBe(true);
    expect(answer({ resultCode: 3003 }, air()).bytes.includes(hex("00000115 0000000c 00000001"))).toBe(true);
  });

  test("has no Auth-Session-State outside S6a", () => {
    expect(answer({ resultCode: 5003 }, air({ app: 16777238 })).get(277)).toBeUndefined();
  });
});
