import fc from "fast-check";
import { expect, test } from "vitest";
import { Framer, KEPT_BYTES } from "../../../engine/wire/framer.ts";
import { avp, message } from "../../support/wire.ts";

const SEEDED = { seed: 3539, numRuns: 500 };
const messages = fc
  .array(fc.array(fc.uint8Array({ maxLength: 60 }), { maxLength: 3 }), { maxLength: 8 })
  .map((bodies) =>
    bodies.map((body) =>
      message(
        { command: 316 },
        body.map((data) => avp(99, data)),
      ),
    ),
  );
const readSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 300 })), {
  minLength: 1,
});

function frame(stream, sizes, cutsLongMessages = false) {
  const delivered = [];
  const framer = new Framer(1024, (each) => delivered.push(Buffer.from(each.bytes)));
  framer.cutsLongMessages = cutsLongMessages;
  let fault;
  for (let at = 0, read = 0; at < stream.length && fault === undefined;) {
    fault = framer.push(stream.subarray(at, (at += sizes[read++ % sizes.length])));
  }
  return { delivered, fault, held: framer.heldBytes };
}

test("the same messages come out however the stream is cut", () => {
  fc.assert(
    fc.property(messages, readSizes, (sent, sizes) => {
      expect(frame(Buffer.concat(sent), sizes)).toEqual({ delivered: sent, fault: undefined, held: 0 });
    }),
    SEEDED,
  );
});

test("an unfinished message is held, and not delivered", () => {
  const last = message({ command: 316 }, [avp(99, "0123456789")]);
  fc.assert(
    fc.property(messages, readSizes, fc.nat(last.length - 1), (sent, sizes, kept) => {
      expect(frame(Buffer.concat([...sent, last.subarray(0, kept)]), sizes)).toEqual({
        delivered: sent,
        fault: undefined,
        held: kept,
      });
    }),
    SEEDED,
  );
});

test.each([
  ["02000014", "version 2"],
  ["01000010", "shorter than the header"],
  ["01000000", "shorter than the header"],
  ["01000016", "not a multiple of 4"],
  ["01000404", "over the limit of 1024"],
])("a message that starts %s ends the stream, after all that came before it", (prefix, cause) => {
  fc.assert(
    fc.property(messages, readSizes, (sent, sizes) => {
      const { delivered, fault } = frame(Buffer.concat([...sent, Buffer.from(prefix, "hex"), ...sent]), sizes);
      expect(delivered).toEqual(sent);
      expect(fault).toContain(cause);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("a message of exactly the limit passes", () => {
  const largest = message({ command: 316 }, [avp(99, Buffer.alloc(1024 - 28))]);
  expect(frame(largest, [100]).delivered).toEqual([largest]);
});

test("on an open link, only the start of a longer one comes out, and the stream goes on", () => {
  fc.assert(
    fc.property(messages, readSizes, fc.integer({ min: 997, max: 6000 }), (sent, sizes, bytes) => {
      const long = message({ command: 316 }, [avp(99, Buffer.alloc(bytes, 1))]);
      const { delivered, fault } = frame(Buffer.concat([...sent, long, long, ...sent]), [...sizes, 7000], true);
      const start = long.subarray(0, 1024);
      expect([delivered, fault]).toEqual([[...sent, start, start, ...sent], undefined]);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("the longest message that can be framed takes the same memory, and has a defect even when cut between AVPs", () => {
  const defects = [];
  const framer = new Framer(262_144, ({ defect }) => defects.push(defect.kind));
  framer.cutsLongMessages = true;
  const filler = (bytes) => avp(99, Buffer.alloc(bytes - 8));
  const longest = message({ command: 316 }, [filler(KEPT_BYTES - 20), filler(0xff_fffc - KEPT_BYTES)]);
  framer.push(longest.subarray(0, -1));
  expect([framer.heldBytes, defects]).toEqual([KEPT_BYTES, []]);
  framer.push(longest.subarray(-1));
  expect([framer.heldBytes, defects]).toEqual([0, ["TooLong"]]);
});
