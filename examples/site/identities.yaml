# The realms, the host, the PLMN and the IMSI of a request must be known, and fit together.
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: realm-allowlist
spec:
  type: RealmAllowlist
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: origin-host-in-realm
spec:
  type: OriginHostInRealm
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: distinct-realms
spec:
  type: DistinctRealms
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: visited-plmn-matches-realm
spec:
  type: VisitedPlmnMatchesRealm
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: imsi-matches-realm
spec:
  type: ImsiMatchesRealm
  mode: Reject
  answer: { resultCode: 5003 }
  imsiMatchesRealm:
    gateways: true # A visitor's data goes to no third party.
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: known-subscriber-network
spec:
  type: KnownSubscriberNetwork
  mode: Reject
  answer: { resultCode: 5003 }
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: path-matches-origin
spec:
  type: PathMatchesOrigin
  mode: Reject
  answer: { resultCode: 5003 }
  pathMatchesOrigin:
    allNames: true # In Session-Id, Proxy-Host and Destination-Host too.
---
apiVersion: roamwall.io/v1
kind: SecurityCountermeasure
metadata:
  name: answer-origin
spec:
  type: AnswerOrigin
  mode: Reject
  answer: { resultCode: 5003 }
