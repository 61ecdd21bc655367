# A message must be well formed, so that every node reads the same thing in it.
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: origin-format
spec:
  type: OriginFormat
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: destination-format
spec:
  type: DestinationFormat
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: session-id-first
spec:
  type: SessionIdFirst
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: avp-allowlist
spec:
  type: AvpAllowlist
  mode: Reject
  answer: { resultCode: 5003 }
  avpAllowlist:
    allowUnknownOptional: true
    rules:
      - applicationId: 16777251
        commandCode: 322 # An RSR may change a shared bit rate, and nothing else of a profile.
        avps:
          - Session-Id
          - DRMP
          - Vendor-Specific-Application-Id
          - Auth-Application-Id
          - Auth-Session-State
          - Origin-Host
          - Origin-Realm
          - Origin-State-Id
          - Destination-Host
          - Destination-Realm
          - OC-Supported-Features
          - Supported-Features
          - User-Id
          - Reset-ID
          - Proxy-Info
          - Route-Record
          - Subscription-Data/AMBR
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: avp-count
spec:
  type: AvpCount
  mode: Reject
  answer: { resultCode: 5003 }
  avpCount:
    rules:
      - { applicationId: 16777251, commandCode: 316, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 317, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 318, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 319, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 320, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 321, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 323, avp: User-Name, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 316, avp: Visited-PLMN-Id, min: 1, max: 1 }
      - { applicationId: 16777251, commandCode: 318, avp: Visited-PLMN-Id, min: 1, max: 1 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: command-grammar
spec:
  type: CommandGrammar
  mode: Reject
  answer: { resultCode: 5003 }
