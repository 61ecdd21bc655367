apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: home
spec:
  network: Home
  organisation: Example Germany
  realms: [epc.mnc001.mcc262.3gppnetwork.org]
  plmns: ["26201"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-fr-1
spec:
  network: Foreign
  interfaces: [SGd, S6c, S9, Gy] # What is agreed beyond S6a.
  organisation: Example France 1
  peerSet: europe
  realms: [epc.mnc001.mcc208.3gppnetwork.org]
  plmns: ["20801"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-fr-2
spec:
  network: Foreign
  organisation: Example France 2
  peerSet: europe
  realms: [epc.mnc010.mcc208.3gppnetwork.org]
  plmns: ["20810"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-es
spec:
  network: Foreign
  organisation: Example Spain
  peerSet: europe
  realms: [epc.mnc001.mcc214.3gppnetwork.org]
  plmns: ["21401"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-it
spec:
  network: Foreign
  organisation: Example Italy
  peerSet: europe
  realms: [epc.mnc001.mcc222.3gppnetwork.org]
  plmns: ["22201"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-gb
spec:
  network: Foreign
  organisation: Example United Kingdom
  peerSet: europe
  realms: [epc.mnc015.mcc234.3gppnetwork.org]
  plmns: ["23415"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-pl
spec:
  network: Foreign
  organisation: Example Poland
  peerSet: europe
  realms: [epc.mnc001.mcc260.3gppnetwork.org]
  plmns: ["26001"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-us
spec:
  network: Foreign
  organisation: Example United States
  peerSet: overseas
  realms: [epc.mnc280.mcc311.3gppnetwork.org]
  plmns: ["311280"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-jp
spec:
  network: Foreign
  organisation: Example Japan
  peerSet: overseas
  realms: [epc.mnc010.mcc440.3gppnetwork.org]
  plmns: ["44010"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-au
spec:
  network: Foreign
  organisation: Example Australia
  peerSet: overseas
  realms: [epc.mnc001.mcc505.3gppnetwork.org]
  plmns: ["50501"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-sg
spec:
  network: Foreign
  organisation: Example Singapore
  peerSet: overseas
  realms: [epc.mnc001.mcc525.3gppnetwork.org]
  plmns: ["52501"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-za
spec:
  network: Foreign
  organisation: Example South Africa
  peerSet: overseas
  realms: [epc.mnc001.mcc655.3gppnetwork.org]
  plmns: ["65501"]
---
apiVersion: roamwall.io/v1
kind: RealmList
metadata:
  name: partner-br
spec:
  network: Foreign
  organisation: Example Brazil
  peerSet: overseas
  realms: [epc.mnc006.mcc724.3gppnetwork.org]
  plmns: ["72406"]
