# Generated from the schemas in crds/ by `npm run generate:crds`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: securitycountermeasures.roamwall.io
  labels:
    app.kubernetes.io/part-of: roamwall
spec:
  group: roamwall.io
  scope: Namespaced
  names:
    kind: SecurityCountermeasure
    listKind: SecurityCountermeasureList
    plural: securitycountermeasures
    singular: securitycountermeasure
    shortNames:
      - scm
    categories:
      - roamwall
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Type
          type: string
          jsonPath: .spec.type
        - name: Mode
          type: string
          jsonPath: .spec.mode
        - name: Enabled
          type: boolean
          jsonPath: .spec.enabled
        - name: Trial
          type: boolean
          jsonPath: .spec.trial
        - name: PeerSet
          type: string
          jsonPath: .spec.peerSet
          priority: 1
        - name: Ready
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].status
        - name: Status
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].message
          priority: 1
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          properties:
            apiVersion:
              description: "The API's group and version: roamwall.io/v1."
              type: string
            kind:
              description: "The kind of resource: SecurityCountermeasure."
              type: string
            metadata:
              type: object
              properties: {}
            spec:
              type: object
              properties:
                type:
                  description: Which check this is, by its name or its short name.
                  type: string
                  enum:
                    - OriginFormat
                    - DestinationFormat
                    - SessionIdFirst
                    - AvpAllowlist
                    - ApplicationAllowlist
                    - CommandAllowlist
                    - RealmAllowlist
                    - OriginHostInRealm
                    - DistinctRealms
                    - VisitedPlmnMatchesRealm
                    - ImsiMatchesRealm
                    - KnownSubscriberNetwork
                    - AvpValueDenylist
                    - AvpCount
                    - CommandGrammar
                    - PathMatchesOrigin
                    - AnswerOrigin
                    - LocationRequest
                    - EgressRole
                    - UnrequestedData
                    - MessageRate
                    - TimeDistance
                    - PreviousLocation
                    - SourceHostHss
                    - SourceHostMme
                    - SessionIntegrity
                    - LowAndSlow
                    - OhOrFrmChk
                    - DhDrFrmChk
                    - SesIdValChk
                    - AVPWLScr
                    - AppIdWL
                    - AppCmdCst
                    - RealmWLScr
                    - OhOrCstChk
                    - DrOrMatch
                    - VplmnORCst
                    - RealmIMSICst
                    - SubsIdenValid
                    - SpecAVPScr
                    - AVPInstChk
                    - MsgRateMon
                    - TimeDistChk
                    - PreLocChk
                    - SrcHostValHss
                    - SrcHostValMme
                    - SesIntValChk
                enabled:
                  default: true
                  description: False turns the check off. Subscriber state is still learned.
                  type: boolean
                mode:
                  default: Detect
                  description: Detect counts and relays, Drop discards in silence, and Reject answers.
                  type: string
                  enum:
                    - Detect
                    - Drop
                    - Reject
                overrides:
                  default: []
                  description: Other modes for some peers or partners. The first that fits applies.
                  x-kubernetes-validations:
                    - rule: self.all(a, !(!has(a.realmLists) && !has(a.realmListSelector) && has(a.peerSet)) || self.exists_one(b, !has(b.realmLists) && !has(b.realmListSelector) && has(b.peerSet) && a.peerSet == b.peerSet))
                      message: a peerSet is given twice
                  maxItems: 128
                  type: array
                  items:
                    type: object
                    properties:
                      peerSet:
                        description: The PeerSet that gets this mode. With partners, both must fit.
                        type: string
                        minLength: 1
                        maxLength: 253
                      realmLists:
                        description: The partners that get this mode, by their RealmLists.
                        minItems: 1
                        maxItems: 4096
                        type: array
                        items:
                          type: string
                          minLength: 1
                          maxLength: 253
                        x-kubernetes-list-type: set
                      realmListSelector:
                        description: Partners by their RealmLists' labels, in addition to those named.
                        type: object
                        properties:
                          matchLabels:
                            default: {}
                            maxProperties: 64
                            description: "The labels that a RealmList must all have. None: every partner."
                            type: object
                            additionalProperties:
                              type: string
                              maxLength: 63
                      mode:
                        type: string
                        enum:
                          - Detect
                          - Drop
                          - Reject
                        description: The mode for them.
                    required:
                      - mode
                    x-kubernetes-validations:
                      - rule: has(self.peerSet) || has(self.realmLists) || has(self.realmListSelector)
                        message: an override needs peerSet, realmLists or realmListSelector
                trial:
                  default: false
                  description: Applies only on trial engines, in place of the production one.
                  type: boolean
                answer:
                  description: What Reject answers.
                  type: object
                  properties:
                    resultCode:
                      description: The Result-Code, which Reject needs.
                      type: integer
                      minimum: 1000
                      maximum: 5999
                    vendorId:
                      description: Sends the code as this vendor's Experimental-Result.
                      type: integer
                      minimum: 1
                      maximum: 4294967295
                    errorMessage:
                      description: Sent as Error-Message.
                      type: string
                      minLength: 1
                      maxLength: 64
                continueIfVulnerable:
                  default: true
                  description: In Detect, false ends screening and relays the message.
                  type: boolean
                peerSet:
                  description: "The PeerSet whose traffic is screened. Absent: every foreign peer."
                  type: string
                  minLength: 1
                  maxLength: 253
                exceptionOrder:
                  default:
                    - Imsi
                    - Realm
                    - Plmn
                  description: Which kind of exception is tried, and so credited, first.
                  x-kubernetes-validations:
                    - rule: self.all(a, self.exists_one(b, a == b))
                      message: a kind is given twice
                  maxItems: 3
                  type: array
                  items:
                    type: string
                    enum:
                      - Imsi
                      - Realm
                      - Plmn
                originFormat:
                  description: The settings of OriginFormat, allowed only with that type.
                  type: object
                  properties: {}
                destinationFormat:
                  description: The settings of DestinationFormat, allowed only with that type.
                  type: object
                  properties:
                    hostInRealm:
                      default: false
                      description: Destination-Host must lie inside Destination-Realm. Real traffic names IPX agents there.
                      type: boolean
                sessionIdFirst:
                  description: The settings of SessionIdFirst, allowed only with that type.
                  type: object
                  properties: {}
                avpAllowlist:
                  description: The settings of AvpAllowlist, allowed only with that type.
                  type: object
                  properties:
                    rules:
                      default: []
                      description: The AVPs that each command may carry. A command without a rule is not screened.
                      maxItems: 1024
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCode:
                            type: integer
                            minimum: 0
                            maximum: 16777215
                            description: A Diameter command code. ULR is 316, AIR 318.
                          messageType:
                            default: Request
                            description: Whether the rule covers requests, answers or both.
                            type: string
                            enum:
                              - Request
                              - Answer
                              - Both
                          direction:
                            description: "Whether the rule covers what comes in, what leaves or both. Absent: what comes in."
                            type: string
                            enum:
                              - Ingress
                              - Egress
                              - Both
                          exemptRealmLists:
                            description: The partners that are spared, by their RealmLists.
                            maxItems: 4096
                            type: array
                            items:
                              type: string
                              minLength: 1
                              maxLength: 253
                            x-kubernetes-list-type: set
                          avps:
                            minItems: 1
                            maxItems: 1024
                            type: array
                            items:
                              type: string
                              minLength: 1
                              maxLength: 1024
                              description: An AVP's name in the dictionary, or a path of up to eight names joined by / or ;.
                            x-kubernetes-list-type: set
                            description: The AVPs allowed. A group allows all inside it; a path only itself.
                        required:
                          - applicationId
                          - commandCode
                          - avps
                    allowUnknownOptional:
                      default: false
                      description: Also allow any AVP that has no M flag and is not in the dictionary, such as a vendor's own.
                      type: boolean
                applicationAllowlist:
                  description: The settings of ApplicationAllowlist, allowed only with that type.
                  type: object
                  properties:
                    applications:
                      default: []
                      description: The applications that may come in.
                      maxItems: 256
                      type: array
                      items:
                        type: object
                        properties:
                          id:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          peerSet:
                            description: "The PeerSet that may use it. Absent: every foreign peer."
                            type: string
                            minLength: 1
                            maxLength: 253
                        required:
                          - id
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - id
                commandAllowlist:
                  description: The settings of CommandAllowlist, allowed only with that type.
                  type: object
                  properties:
                    inboundRoamers:
                      default: []
                      description: The requests that may come in about visitors, from their home.
                      maxItems: 256
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCodes:
                            minItems: 1
                            maxItems: 256
                            type: array
                            items:
                              type: integer
                              minimum: 0
                              maximum: 16777215
                              description: A Diameter command code. ULR is 316, AIR 318.
                            x-kubernetes-list-type: set
                            description: Its command codes.
                        required:
                          - applicationId
                          - commandCodes
                    outboundRoamers:
                      default: []
                      description: The requests that may come in about our own subscribers abroad.
                      maxItems: 256
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCodes:
                            minItems: 1
                            maxItems: 256
                            type: array
                            items:
                              type: integer
                              minimum: 0
                              maximum: 16777215
                              description: A Diameter command code. ULR is 316, AIR 318.
                            x-kubernetes-list-type: set
                            description: Its command codes.
                        required:
                          - applicationId
                          - commandCodes
                realmAllowlist:
                  description: The settings of RealmAllowlist, allowed only with that type.
                  type: object
                  properties:
                    ingressOrigin:
                      default: true
                      description: Origin-Realm must be a foreign realm expected on the peer.
                      type: boolean
                    ingressDestination:
                      default: true
                      description: Destination-Realm must be a home realm expected on the peer.
                      type: boolean
                    egressDestination:
                      default: false
                      description: A visitor's outgoing request must go to a foreign realm.
                      type: boolean
                originHostInRealm:
                  description: The settings of OriginHostInRealm, allowed only with that type.
                  type: object
                  properties:
                    exemptRealms:
                      default: []
                      description: Realms whose hosts may be named outside them.
                      maxItems: 4096
                      type: array
                      items:
                        type: string
                        maxLength: 255
                        pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                      x-kubernetes-list-type: set
                distinctRealms:
                  description: The settings of DistinctRealms, allowed only with that type.
                  type: object
                  properties: {}
                visitedPlmnMatchesRealm:
                  description: The settings of VisitedPlmnMatchesRealm, allowed only with that type.
                  type: object
                  properties:
                    commands:
                      default:
                        - applicationId: 16777251
                          commandCodes:
                            - 316
                            - 318
                      description: The requests in which the two are compared.
                      maxItems: 256
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCodes:
                            minItems: 1
                            maxItems: 256
                            type: array
                            items:
                              type: integer
                              minimum: 0
                              maximum: 16777215
                              description: A Diameter command code. ULR is 316, AIR 318.
                            x-kubernetes-list-type: set
                            description: Its command codes.
                        required:
                          - applicationId
                          - commandCodes
                imsiMatchesRealm:
                  description: The settings of ImsiMatchesRealm, allowed only with that type.
                  type: object
                  properties:
                    threeDigitMncs:
                      default: []
                      description: PLMNs whose MNC has three digits and starts with a zero, beyond those that are built in.
                      maxItems: 4096
                      type: array
                      items:
                        type: string
                        pattern: ^(001|[1-9][0-9]{2})[0-9]{3}$
                        maxLength: 6
                      x-kubernetes-list-type: set
                    gateways:
                      description: A visitor's profile may name only the gateways of their own network, of its hubs and of ours.
                      type: boolean
                knownSubscriberNetwork:
                  description: The settings of KnownSubscriberNetwork, allowed only with that type.
                  type: object
                  properties: {}
                avpValueDenylist:
                  description: The settings of AvpValueDenylist, allowed only with that type.
                  type: object
                  properties:
                    rules:
                      default: []
                      description: The values that each command may not carry.
                      maxItems: 1024
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCode:
                            type: integer
                            minimum: 0
                            maximum: 16777215
                            description: A Diameter command code. ULR is 316, AIR 318.
                          messageType:
                            default: Request
                            description: Whether the rule covers requests, answers or both.
                            type: string
                            enum:
                              - Request
                              - Answer
                              - Both
                          direction:
                            description: "Whether the rule covers what comes in, what leaves or both. Absent: what comes in."
                            type: string
                            enum:
                              - Ingress
                              - Egress
                              - Both
                          exemptRealmLists:
                            description: The partners that are spared, by their RealmLists.
                            maxItems: 4096
                            type: array
                            items:
                              type: string
                              minLength: 1
                              maxLength: 253
                            x-kubernetes-list-type: set
                          avp:
                            type: string
                            minLength: 1
                            maxLength: 1024
                            description: An AVP's name in the dictionary, or a path of up to eight names joined by / or ;.
                          values:
                            description: The denied values, as text of the AVP's type.
                            maxItems: 1024
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                            x-kubernetes-list-type: set
                          anyBits:
                            description: "A mask: a value with any of these bits set is denied."
                            type: integer
                            minimum: 0
                            maximum: 9007199254740991
                          type:
                            description: Reads the values as this type, whatever the dictionary says.
                            type: string
                            enum:
                              - OctetString
                              - Integer32
                              - Integer64
                              - Unsigned32
                              - Unsigned64
                              - Float32
                              - Float64
                              - Address
                              - Time
                              - UTF8String
                              - DiameterIdentity
                              - DiameterURI
                              - Enumerated
                        required:
                          - applicationId
                          - commandCode
                          - avp
                        x-kubernetes-validations:
                          - rule: has(self.values) && size(self.values) > 0 || has(self.anyBits) && self.anyBits > 0
                            message: a rule needs values or anyBits
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - applicationId
                        - commandCode
                        - messageType
                        - avp
                avpCount:
                  description: The settings of AvpCount, allowed only with that type.
                  type: object
                  properties:
                    rules:
                      default: []
                      description: How often an AVP may occur in each command.
                      maxItems: 1024
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCode:
                            type: integer
                            minimum: 0
                            maximum: 16777215
                            description: A Diameter command code. ULR is 316, AIR 318.
                          messageType:
                            default: Request
                            description: Whether the rule covers requests, answers or both.
                            type: string
                            enum:
                              - Request
                              - Answer
                              - Both
                          direction:
                            description: "Whether the rule covers what comes in, what leaves or both. Absent: what comes in."
                            type: string
                            enum:
                              - Ingress
                              - Egress
                              - Both
                          exemptRealmLists:
                            description: The partners that are spared, by their RealmLists.
                            maxItems: 4096
                            type: array
                            items:
                              type: string
                              minLength: 1
                              maxLength: 253
                            x-kubernetes-list-type: set
                          avp:
                            type: string
                            minLength: 1
                            maxLength: 1024
                            description: An AVP's name in the dictionary, or a path of up to eight names joined by / or ;.
                          min:
                            default: 0
                            description: The fewest instances allowed, in the message or in each parent.
                            type: integer
                            minimum: 0
                            maximum: 1000
                          max:
                            description: "The most instances allowed. Absent: any number."
                            type: integer
                            minimum: 0
                            maximum: 1000
                        required:
                          - applicationId
                          - commandCode
                          - avp
                        x-kubernetes-validations:
                          - rule: "!has(self.max) || self.min <= self.max"
                            message: min must not be above max
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - applicationId
                        - commandCode
                        - messageType
                        - avp
                commandGrammar:
                  description: The settings of CommandGrammar, allowed only with that type.
                  type: object
                  properties:
                    maxVectors:
                      default: 10
                      description: The most vectors of one kind that an AIR may ask for.
                      type: integer
                      minimum: 1
                      maximum: 1000
                pathMatchesOrigin:
                  description: The settings of PathMatchesOrigin, allowed only with that type.
                  type: object
                  properties:
                    hubs:
                      default: []
                      description: Hosts or realms through which any partner's requests may come.
                      maxItems: 256
                      type: array
                      items:
                        type: string
                        maxLength: 255
                        pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                      x-kubernetes-list-type: set
                    allNames:
                      description: Also reads the hosts in Session-Id, Proxy-Host and Destination-Host.
                      type: boolean
                answerOrigin:
                  description: The settings of AnswerOrigin, allowed only with that type.
                  type: object
                  properties: {}
                locationRequest:
                  description: The settings of LocationRequest, allowed only with that type.
                  type: object
                  properties:
                    exemptRealmLists:
                      description: The partners that are spared, by their RealmLists.
                      maxItems: 4096
                      type: array
                      items:
                        type: string
                        minLength: 1
                        maxLength: 253
                      x-kubernetes-list-type: set
                egressRole:
                  description: The settings of EgressRole, allowed only with that type.
                  type: object
                  properties: {}
                unrequestedData:
                  description: The settings of UnrequestedData, allowed only with that type.
                  type: object
                  properties: {}
                messageRate:
                  description: The settings of MessageRate, allowed only with that type.
                  type: object
                  properties:
                    limits:
                      default: []
                      description: The most that one peer, or one partner, may send of each request.
                      x-kubernetes-validations:
                        - rule: self.all(a, self.exists_one(b, a.commandCode == b.commandCode && a.applicationId == b.applicationId && (has(a.per) && a.per == 'Partner') == (has(b.per) && b.per == 'Partner')))
                          message: a limit is given twice
                      maxItems: 256
                      type: array
                      items:
                        type: object
                        properties:
                          applicationId:
                            type: integer
                            minimum: 0
                            maximum: 4294967295
                            description: A Diameter application id. S6a/S6d is 16777251.
                          commandCode:
                            type: integer
                            minimum: 0
                            maximum: 16777215
                            description: A Diameter command code. ULR is 316, AIR 318.
                          perSecond:
                            default: 1000
                            description: Requests a second, over all engines.
                            type: integer
                            minimum: 1
                            maximum: 10000000
                          per:
                            description: "Whom the limit is for, each alone. Absent: Peer."
                            type: string
                            enum:
                              - Peer
                              - Partner
                        required:
                          - applicationId
                          - commandCode
                timeDistance:
                  description: The settings of TimeDistance, allowed only with that type.
                  type: object
                  properties:
                    pairs:
                      description: Travel times that take the place of every other rule.
                      maxItems: 10000
                      type: array
                      items:
                        type: object
                        properties:
                          between:
                            minItems: 2
                            maxItems: 2
                            type: array
                            items:
                              minimum: 100
                              maximum: 999
                              pattern: ^([1-9][0-9]{2}|(001|[1-9][0-9]{2})[0-9]{2,3})$
                              maxLength: 6
                              x-kubernetes-int-or-string: true
                            description: Two MCCs or two PLMNs, in either order.
                            x-kubernetes-validations:
                              - rule: size(self) != 2 || (type(self[0]) == int || size(self[0]) == 3) == (type(self[1]) == int || size(self[1]) == 3)
                                message: must be two MCCs or two PLMNs
                          minutes:
                            type: integer
                            minimum: 1
                            maximum: 4320
                            description: The least travel time between them.
                        required:
                          - between
                          - minutes
                      default: []
                    exemptNeighbours:
                      default: true
                      description: Crossing into a neighbouring country takes no time.
                      type: boolean
                    neighbours:
                      description: Neighbours beyond those that are built in.
                      maxItems: 1000
                      type: array
                      items:
                        type: object
                        properties:
                          mcc:
                            description: The country's MCC.
                            minimum: 100
                            maximum: 999
                            pattern: ^([1-9][0-9]{2})$
                            maxLength: 6
                            x-kubernetes-int-or-string: true
                          neighbours:
                            maxItems: 100
                            type: array
                            items:
                              minimum: 100
                              maximum: 999
                              pattern: ^([1-9][0-9]{2})$
                              maxLength: 6
                              x-kubernetes-int-or-string: true
                            x-kubernetes-list-type: set
                            description: The MCCs of the countries next to it.
                        required:
                          - mcc
                          - neighbours
                      default: []
                    speedKmh:
                      default: 700
                      description: The fastest that a subscriber travels, in km/h.
                      type: integer
                      minimum: 1
                      maximum: 100000
                    continentCheck:
                      default: true
                      description: A journey takes at least the time between its continents.
                      type: boolean
                    continents:
                      default: []
                      description: Times between continents, in place of the built-in ones.
                      maxItems: 36
                      type: array
                      items:
                        type: object
                        properties:
                          between:
                            minItems: 2
                            maxItems: 2
                            type: array
                            items:
                              type: string
                              enum:
                                - Europe
                                - NorthAmerica
                                - Asia
                                - Oceania
                                - Africa
                                - SouthAmerica
                            description: Two continents, in either order.
                          minutes:
                            type: integer
                            minimum: 0
                            maximum: 720
                            description: The least travel time between them.
                        required:
                          - between
                          - minutes
                    vulnerableIfUnknown:
                      default: false
                      description: Whether a journey that cannot be measured is vulnerable.
                      type: boolean
                    countries:
                      description: Coordinates that add to the built-in ones, or replace them.
                      maxItems: 1000
                      type: array
                      items:
                        type: object
                        properties:
                          mcc:
                            description: The country's MCC.
                            minimum: 100
                            maximum: 999
                            pattern: ^([1-9][0-9]{2})$
                            maxLength: 6
                            x-kubernetes-int-or-string: true
                          latitude:
                            type: number
                            minimum: -90
                            maximum: 90
                            description: Degrees north.
                          longitude:
                            type: number
                            minimum: -180
                            maximum: 180
                            description: Degrees east.
                        required:
                          - mcc
                          - latitude
                          - longitude
                      default: []
                    distance:
                      default: Capitals
                      description: Measures between capitals, or between nearest points, which is a true lower bound.
                      type: string
                      enum:
                        - Capitals
                        - Borders
                    probe:
                      description: Asks the home network where it last saw a subscriber who is not known abroad.
                      type: object
                      properties:
                        originHost:
                          type: string
                          maxLength: 255
                          pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                          description: The Origin-Host of the probe's requests.
                        originRealm:
                          type: string
                          maxLength: 255
                          pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                          description: The Origin-Realm of the probe's requests.
                        destinationHost:
                          description: "The HSS to ask. Absent: any in the realm."
                          type: string
                          maxLength: 255
                          pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                        destinationRealm:
                          type: string
                          maxLength: 255
                          pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                          description: The realm of the HSS.
                        timeoutMs:
                          default: 1000
                          description: How long a request may be held for its probe.
                          type: integer
                          minimum: 1
                          maximum: 60000
                        maxAgeSeconds:
                          default: 3600
                          description: A subscriber with a position newer than this is not probed.
                          type: integer
                          minimum: 1
                          maximum: 31536000
                      required:
                        - originHost
                        - originRealm
                        - destinationRealm
                previousLocation:
                  description: The settings of PreviousLocation, allowed only with that type.
                  type: object
                  properties: {}
                sourceHostHss:
                  description: The settings of SourceHostHss, allowed only with that type.
                  type: object
                  properties:
                    maxRegistrations:
                      default: 4
                      description: How many registrations of one visitor are kept.
                      type: integer
                      minimum: 1
                      maximum: 16
                    processReset:
                      default: false
                      description: Whether a partner's RSR ends the registrations that it names.
                      type: boolean
                    match:
                      default: Host
                      description: Whether the sender must be the very HSS, or only in its realm.
                      type: string
                      enum:
                        - Host
                        - Realm
                sourceHostMme:
                  description: The settings of SourceHostMme, allowed only with that type.
                  type: object
                  properties:
                    match:
                      default: Plmn
                      description: Whether the authentication must have been in the same network, or only the same country.
                      type: string
                      enum:
                        - Plmn
                        - Country
                    handovers:
                      description: A ULR needs no AIR if it comes from next to the subscriber's last place.
                      type: boolean
                    attachFromHome:
                      description: With handovers, that holds next to home even for a ULR with Initial-Attach-Indicator.
                      type: boolean
                sessionIntegrity:
                  description: The settings of SessionIntegrity, allowed only with that type.
                  type: object
                  properties:
                    interfaces:
                      description: The interfaces beyond Gx on which a sender must serve the subscriber. Those of its RealmList always are.
                      maxItems: 16
                      type: array
                      items:
                        type: string
                        enum:
                          - SGd
                          - S6c
                          - S9
                          - Gy
                      x-kubernetes-list-type: set
                lowAndSlow:
                  description: The settings of LowAndSlow, allowed only with that type.
                  type: object
                  properties:
                    unknownImsis:
                      default: 100
                      description: By how many in an hour a partner's unknown IMSIs may outnumber its known ones.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    authentications:
                      default: 100
                      description: A partner's AIRs in an hour for one subscriber who is not registered there.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    queries:
                      default: 50
                      description: A partner's IDRs in an hour that ask about one subscriber.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    resets:
                      default: 10
                      description: A partner's RSRs in an hour to one node, for the same subscribers.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    unusedVectors:
                      description: "A partner's newcomers in an hour who get vectors and send no ULR, beyond what its attaches explain. It also holds back one subscriber's vectors from a third continent. Absent: no limit."
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    handovers:
                      description: "A partner's newcomers in an hour whose ULR follows no AIR, beyond what its attaches explain. Absent: no limit."
                      type: integer
                      minimum: 1
                      maximum: 1000000
              required:
                - type
              x-kubernetes-validations:
                - rule: has(self.answer) && has(self.answer.resultCode) || self.mode != 'Reject' && self.overrides.all(o, o.mode != 'Reject')
                  message: Reject needs answer.resultCode
                - rule: "!has(self.originFormat) || self.type in ['OriginFormat', 'OhOrFrmChk']"
                  message: originFormat is only for type OriginFormat
                - rule: "!has(self.destinationFormat) || self.type in ['DestinationFormat', 'DhDrFrmChk']"
                  message: destinationFormat is only for type DestinationFormat
                - rule: "!has(self.sessionIdFirst) || self.type in ['SessionIdFirst', 'SesIdValChk']"
                  message: sessionIdFirst is only for type SessionIdFirst
                - rule: "!has(self.avpAllowlist) || self.type in ['AvpAllowlist', 'AVPWLScr']"
                  message: avpAllowlist is only for type AvpAllowlist
                - rule: "!self.enabled || !(self.type in ['AvpAllowlist', 'AVPWLScr']) || (has(self.avpAllowlist) ? size(self.avpAllowlist.rules) > 0 : false)"
                  message: AvpAllowlist needs an entry in avpAllowlist.rules
                - rule: "!has(self.applicationAllowlist) || self.type in ['ApplicationAllowlist', 'AppIdWL']"
                  message: applicationAllowlist is only for type ApplicationAllowlist
                - rule: "!self.enabled || !(self.type in ['ApplicationAllowlist', 'AppIdWL']) || (has(self.applicationAllowlist) ? size(self.applicationAllowlist.applications) > 0 : false)"
                  message: ApplicationAllowlist needs an entry in applicationAllowlist.applications
                - rule: "!has(self.commandAllowlist) || self.type in ['CommandAllowlist', 'AppCmdCst']"
                  message: commandAllowlist is only for type CommandAllowlist
                - rule: "!self.enabled || !(self.type in ['CommandAllowlist', 'AppCmdCst']) || (has(self.commandAllowlist) ? size(self.commandAllowlist.inboundRoamers) > 0 || size(self.commandAllowlist.outboundRoamers) > 0 : false)"
                  message: CommandAllowlist needs an entry in commandAllowlist.inboundRoamers or commandAllowlist.outboundRoamers
                - rule: "!has(self.realmAllowlist) || self.type in ['RealmAllowlist', 'RealmWLScr']"
                  message: realmAllowlist is only for type RealmAllowlist
                - rule: "!has(self.originHostInRealm) || self.type in ['OriginHostInRealm', 'OhOrCstChk']"
                  message: originHostInRealm is only for type OriginHostInRealm
                - rule: "!has(self.distinctRealms) || self.type in ['DistinctRealms', 'DrOrMatch']"
                  message: distinctRealms is only for type DistinctRealms
                - rule: "!has(self.visitedPlmnMatchesRealm) || self.type in ['VisitedPlmnMatchesRealm', 'VplmnORCst']"
                  message: visitedPlmnMatchesRealm is only for type VisitedPlmnMatchesRealm
                - rule: "!self.enabled || !(self.type in ['VisitedPlmnMatchesRealm', 'VplmnORCst']) || (has(self.visitedPlmnMatchesRealm) ? size(self.visitedPlmnMatchesRealm.commands) > 0 : true)"
                  message: VisitedPlmnMatchesRealm needs an entry in visitedPlmnMatchesRealm.commands
                - rule: "!has(self.imsiMatchesRealm) || self.type in ['ImsiMatchesRealm', 'RealmIMSICst']"
                  message: imsiMatchesRealm is only for type ImsiMatchesRealm
                - rule: "!has(self.knownSubscriberNetwork) || self.type in ['KnownSubscriberNetwork', 'SubsIdenValid']"
                  message: knownSubscriberNetwork is only for type KnownSubscriberNetwork
                - rule: "!has(self.avpValueDenylist) || self.type in ['AvpValueDenylist', 'SpecAVPScr']"
                  message: avpValueDenylist is only for type AvpValueDenylist
                - rule: "!self.enabled || !(self.type in ['AvpValueDenylist', 'SpecAVPScr']) || (has(self.avpValueDenylist) ? size(self.avpValueDenylist.rules) > 0 : false)"
                  message: AvpValueDenylist needs an entry in avpValueDenylist.rules
                - rule: "!has(self.avpCount) || self.type in ['AvpCount', 'AVPInstChk']"
                  message: avpCount is only for type AvpCount
                - rule: "!self.enabled || !(self.type in ['AvpCount', 'AVPInstChk']) || (has(self.avpCount) ? size(self.avpCount.rules) > 0 : false)"
                  message: AvpCount needs an entry in avpCount.rules
                - rule: "!has(self.commandGrammar) || self.type in ['CommandGrammar', 'CommandGrammar']"
                  message: commandGrammar is only for type CommandGrammar
                - rule: "!has(self.pathMatchesOrigin) || self.type in ['PathMatchesOrigin', 'PathMatchesOrigin']"
                  message: pathMatchesOrigin is only for type PathMatchesOrigin
                - rule: "!has(self.answerOrigin) || self.type in ['AnswerOrigin', 'AnswerOrigin']"
                  message: answerOrigin is only for type AnswerOrigin
                - rule: "!has(self.locationRequest) || self.type in ['LocationRequest', 'LocationRequest']"
                  message: locationRequest is only for type LocationRequest
                - rule: "!has(self.egressRole) || self.type in ['EgressRole', 'EgressRole']"
                  message: egressRole is only for type EgressRole
                - rule: "!has(self.unrequestedData) || self.type in ['UnrequestedData', 'UnrequestedData']"
                  message: unrequestedData is only for type UnrequestedData
                - rule: "!has(self.messageRate) || self.type in ['MessageRate', 'MsgRateMon']"
                  message: messageRate is only for type MessageRate
                - rule: "!self.enabled || !(self.type in ['MessageRate', 'MsgRateMon']) || (has(self.messageRate) ? size(self.messageRate.limits) > 0 : false)"
                  message: MessageRate needs an entry in messageRate.limits
                - rule: "!has(self.timeDistance) || self.type in ['TimeDistance', 'TimeDistChk']"
                  message: timeDistance is only for type TimeDistance
                - rule: "!has(self.previousLocation) || self.type in ['PreviousLocation', 'PreLocChk']"
                  message: previousLocation is only for type PreviousLocation
                - rule: "!has(self.sourceHostHss) || self.type in ['SourceHostHss', 'SrcHostValHss']"
                  message: sourceHostHss is only for type SourceHostHss
                - rule: "!has(self.sourceHostMme) || self.type in ['SourceHostMme', 'SrcHostValMme']"
                  message: sourceHostMme is only for type SourceHostMme
                - rule: "!has(self.sessionIntegrity) || self.type in ['SessionIntegrity', 'SesIntValChk']"
                  message: sessionIntegrity is only for type SessionIntegrity
                - rule: "!has(self.lowAndSlow) || self.type in ['LowAndSlow', 'LowAndSlow']"
                  message: lowAndSlow is only for type LowAndSlow
              description: What this SecurityCountermeasure asks for.
            status:
              default:
                observedGeneration: -1
              description: What has come of it. The operator writes this.
              type: object
              properties:
                observedGeneration:
                  default: -1
                  description: The last generation that the operator has judged; -1 for none.
                  type: integer
                  minimum: -1
                  maximum: 9007199254740991
                conditions:
                  description: Whether the firewall does what this resource says.
                  maxItems: 16
                  type: array
                  items:
                    type: object
                    properties:
                      type:
                        type: string
                        maxLength: 64
                        description: Accepted, Programmed, Ready or Stalled; on a ScreeningSite also UpToDate and Available.
                      status:
                        type: string
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                        description: Whether the condition holds.
                      observedGeneration:
                        description: The generation of the resource that it speaks of.
                        type: integer
                        minimum: -1
                        maximum: 9007199254740991
                      lastTransitionTime:
                        type: string
                        maxLength: 64
                        format: date-time
                        description: When its status last changed.
                      reason:
                        type: string
                        minLength: 1
                        maxLength: 1024
                        description: Why, as one word for programs.
                      message:
                        type: string
                        maxLength: 32768
                        description: Why, and what to do about it.
                    required:
                      - type
                      - status
                      - lastTransitionTime
                      - reason
                      - message
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
          required:
            - spec
          description: One check on roaming traffic, and what becomes of a message that it finds vulnerable.
