# A request must fit what is known of the subscriber.
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: time-distance
spec:
  type: TimeDistance
  mode: Reject
  answer: { resultCode: 5003 }
  timeDistance:
    distance: Borders
    speedKmh: 1000
    # Asks our own HSS and MME when a subscriber was last seen at home.
    probe:
      originHost: probe.epc.mnc001.mcc262.3gppnetwork.org
      originRealm: epc.mnc001.mcc262.3gppnetwork.org
      destinationHost: hss1.epc.mnc001.mcc262.3gppnetwork.org
      destinationRealm: epc.mnc001.mcc262.3gppnetwork.org
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: previous-location
spec:
  type: PreviousLocation
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: source-host-hss
spec:
  type: SourceHostHss
  mode: Reject
  answer: { resultCode: 5003 }
  sourceHostHss:
    match: Realm
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: source-host-mme
spec:
  type: SourceHostMme
  mode: Reject
  answer: { resultCode: 5003 }
  sourceHostMme:
    match: Country
    handovers: true
    attachFromHome: true
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: session-integrity
spec:
  type: SessionIntegrity
  sessionIntegrity:
    interfaces: [SGd, S6c, S9, Gy]
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: low-and-slow
spec:
  type: LowAndSlow
  mode: Reject
  answer: { resultCode: 5003 }
  lowAndSlow: { unusedVectors: 300, handovers: 500 }
