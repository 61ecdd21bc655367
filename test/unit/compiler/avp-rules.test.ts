import { describe, expect, test } from "vitest";
import { countermeasure, snapshotOf } from "../../support/site.ts";
import { ULR, problemsOf } from "./support.ts";

const denying = (...rules) => countermeasure("AvpValueDenylist", { rules: rules.map((rule) => ({ ...ULR, ...rule })) });
const counting = (...rules) =>
  countermeasure("AvpCount", { rules: rules.map((rule) => ({ ...ULR, max: 1, ...rule })) });
const compiled = (resource, site = {}) => snapshotOf([resource], site).countermeasures[0].settings.rules[0];
const keysOf = (avp, site = {}) =>
  compiled(counting({ avp }), site).path.map(({ vendorId, code }) => `${vendorId}:${code}`);
const errorsOf = (resource, site = {}) => problemsOf([resource], site).errors;

describe("names", () => {
  test.each([
    ["User-Name", ["0:1"]],
    ["user-name", ["0:1"]],
    ["RAT-Type", ["10415:1032"]],
    ["QoS-Information", ["10415:1016"]],
    ["Subscription-Id", ["0:443"]],
    ["DRMP", ["0:301"]],
    ["User-Identity/MSISDN", ["10415:700", "10415:701"]],
    ["Subscription-Data;AMBR / Max-Requested-Bandwidth-UL", ["10415:1400", "10415:1435", "10415:516"]],
  ])("%s is %j", (avp, keys) => expect(keysOf(avp)).toEqual(keys));

  test("the site's own AVPs add to the dictionary, and win over it", () => {
    const avps = [
      { name: "Acme-Group", code: 7, vendorId: 32473, type: "Grouped" },
      { name: "DRMP", code: 8, type: "Time" },
    ];
    expect(keysOf("Acme-Group/DRMP", { avps })).toEqual(["32473:7", "0:8"]);
  });

  test("an invalid addition is not also an unknown name", () => {
    const avps = [{ name: "Acme", code: -1, type: "Time" }];
    expect(errorsOf(counting({ avp: "Acme" }), { avps })).toEqual([expect.stringContaining("spec.avps[0].code")]);
  });

  test.each([
    ["Subscription-Data/Subscriber-Staus", 'did you mean "Subscriber-Status"?'],
    ["Unassigned", "unknown AVP"],
    ["zzzzzzzzzzzzzzzz", "add it to the avps of the ScreeningSite"],
    ["User-Name/MSISDN", "User-Name is UTF8String, so no AVP is inside it"],
    ["AMBR/", "a name in this path is empty"],
    [Array(9).fill("AMBR").join("/"), "at most 8 names"],
  ])("%s is refused", (avp, cause) => expect(errorsOf(counting({ avp }))).toEqual([expect.stringContaining(cause)]));
});

describe("values", () => {
  test.each([
    ["OctetString", "02F810", "02f810"],
    ["OctetString", "0x00", "00"],
    ["Integer32", "-2147483648", "80000000"],
    ["Integer64", "-2", "fffffffffffffffe"],
    ["Unsigned32", "0x18", "00000018"],
    ["Unsigned64", "18446744073709551615", "ffffffffffffffff"],
    ["Float32", "1.5", "3fc00000"],
    ["Float64", "-2e0", "c000000000000000"],
    ["Address", "192.0.2.1", "0001c0000201"],
    ["Address", "2001:DB8::1", "000220010db8000000000000000000000001"],
    ["Address", "::ffff:192.0.2.1", "000200000000000000000000ffffc0000201"],
    ["Address", "1:2:3:4:5:6:7:8", "000200010002000300040005000600070008"],
    ["Time", "1970-01-01T01:00:00+01:00", "83aa7e80"],
    ["Time", "2036-02-07T06:28:17Z", "00000001"],
    ["UTF8String", "Aé", "41c3a9"],
    ["DiameterIdentity", "A.b", "612e62"],
    ["DiameterURI", "AAA://b", "6161613a2f2f62"],
    ["Enumerated", "1004", "000003ec"],
    ["Enumerated", "EUTRAN", "000003ec"],
    ["Enumerated", "eutran_nb_iot", "000003ed"],
  ])("%s %s is %s on the wire", (type, text, hex) => {
    expect(compiled(denying({ avp: "RAT-Type", type, values: [text] })).values).toEqual([{ text, hex }]);
  });

  test.each([
    ["OctetString", "abc"],
    ["Integer32", "2147483648"],
    ["Unsigned32", "-1"],
    ["Unsigned32", ""],
    ["Unsigned64", "1.0"],
    ["Float32", "1e39"],
    ["Float64", "NaN"],
    ["Address", "192.0.2"],
    ["Time", "1900-01-01T00:00:00Z"],
    ["DiameterIdentity", "a..b"],
    ["DiameterURI", "http://a"],
  ])("%s does not take %j", (type, text) => {
    expect(errorsOf(denying({ avp: "Class", type, values: [text] }))).toEqual([
      expect.stringContaining(`values[0]: "${text}" does not fit Class (${type})`),
    ]);
  });

  test.each([
    ["User-Name", "26", { values: [{ hex: "3236" }], ignoreCase: false, fixedBytes: undefined }],
    ["Origin-Host", "A", { values: [{ hex: "61" }], ignoreCase: true }],
    ["Visited-PLMN-Id", "26", { values: [{ hex: "26" }] }],
    ["ULR-Flags", "26", { values: [{ hex: "0000001a" }], fixedBytes: 4 }],
    ["Authorization-Lifetime", "4294967295", { values: [{ hex: "ffffffff" }] }],
    ["Data-Reference", "LocationInformation", { values: [{ hex: "0000000e" }] }],
    ["Data-Reference", "UE-5G-SRVCC-Capability", { values: [{ hex: "00000023" }] }],
    ["SLg-Location-Type", "NOTIFICATION_VERIFICATION_ONLY", { values: [{ hex: "00000005" }] }],
    ["Server-Assignment-Type", "RESTORATION", { values: [{ hex: "0000000e" }] }],
    ["Result-Code", "DIAMETER_SUCCESS", { values: [{ hex: "000007d1" }] }],
  ])("of %s are read by the dictionary's type", (avp, text, rule) => {
    expect(compiled(denying({ avp, values: [text] }))).toMatchObject(rule);
  });

  test.each([
    [{ avp: "RAT-Type", values: ["EUTRAM"] }, 'did you mean "EUTRAN"?'],
    [{ avp: "RAT-Type", values: ["1004", "EUTRAN"] }, "given twice"],
    [{ avp: "Flow-Status", values: ["DISABLED"] }, "the dictionary names none of its values"],
    [{ avp: "AMBR", values: ["00"] }, "AMBR is Grouped"],
    [{ avp: "User-Name", anyBits: 1 }, "mask does not fit"],
    [{ avp: "ULR-Flags", anyBits: 2 ** 32 }, "mask does not fit"],
    [{ avp: "ULR-Flags", type: "Utf8String", values: ["a"] }, 'did you mean "UTF8String"?'],
  ])("%j is refused", (rule, cause) => expect(errorsOf(denying(rule))).toEqual([expect.stringContaining(cause)]));
});

test.each([
  ["Request", "Both", 1],
  ["Both", "Answer", 1],
  ["Answer", "Answer", 1],
  ["Request", "Answer", 0],
])("rules on one AVP for %s and %s make %i errors", (first, second, count) => {
  const rules = [
    { ...ULR, messageType: first, avp: "Subscription-Data/AMBR" },
    { ...ULR, messageType: second, avp: "Subscription-Data;AMBR" },
  ];
  expect(errorsOf(counting(...rules))).toHaveLength(count);
  expect(errorsOf(denying(...rules.map((rule) => ({ ...rule, type: "OctetString", values: [""] }))))).toHaveLength(
    count,
  );
  const allowed = rules.map(({ avp, ...scope }) => ({ ...scope, avps: [avp] }));
  expect(errorsOf(countermeasure("AvpAllowlist", { rules: allowed }))).toHaveLength(count);
});

test.each([
  [undefined, "Egress", 0],
  ["Ingress", "Egress", 0],
  [undefined, "Ingress", 1],
  ["Egress", "Both", 1],
])("allowlists of one command for %s and %s that share an AVP give %i errors", (one, other, errors) => {
  const rules = [one, other].map((direction) => ({ ...ULR, direction, avps: ["Session-Id"] }));
  expect(errorsOf(countermeasure("AvpAllowlist", { rules }))).toHaveLength(errors);
});
