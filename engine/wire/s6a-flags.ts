/** The bits of TS 29.272's flag AVPs that a check or the simulation needs. */

export const UlrFlag = {
  SingleRegistration: 1,
  S6a: 2,
  CombinedNode: 16,
  InitialAttach: 32,
  DualRegistration5g: 256,
} as const;

export const IdrFlag = {
  Reachability: 1,
  VoiceSupport: 2,
  UserState: 4,
  LocationInformation: 8,
  CurrentLocation: 16,
  TimeZone: 32,
  RatType: 128,
} as const;

export const DsrFlag = { EveryApn: 2, PdnContexts: 8, PdpContexts: 64 } as const;
