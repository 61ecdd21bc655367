# Generated from the schemas in crds/ by `npm run generate:crds`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: screeningsites.roamwall.io
  labels:
    app.kubernetes.io/part-of: roamwall
spec:
  group: roamwall.io
  scope: Namespaced
  names:
    kind: ScreeningSite
    listKind: ScreeningSiteList
    plural: screeningsites
    singular: screeningsite
    shortNames:
      - ssite
    categories:
      - roamwall
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Screening
          type: string
          jsonPath: .spec.screening
        - name: Policy
          type: string
          jsonPath: .status.policyVersion
        - name: Engines
          type: string
          jsonPath: .status.programmedEngines
        - name: Up-to-date
          type: string
          jsonPath: .status.conditions[?(@.type=="UpToDate")].status
        - name: Available
          type: string
          jsonPath: .status.conditions[?(@.type=="Available")].status
        - name: Heartbeat
          type: date
          jsonPath: .status.lastHeartbeatTime
        - name: Suspended
          type: boolean
          jsonPath: .spec.suspend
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
              description: "The kind of resource: ScreeningSite."
              type: string
            metadata:
              type: object
              properties: {}
            spec:
              type: object
              properties:
                originHost:
                  type: string
                  maxLength: 255
                  x-kubernetes-validations:
                    - rule: self.lowerAscii().replace('{engine}', 'x').matches(r'^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$')
                      message: must be dot-separated labels (1-63 letters, digits, underscores and dashes, no dash first or last)
                  description: The engines' Origin-Host. {engine} becomes each engine's own name.
                originRealm:
                  type: string
                  maxLength: 255
                  pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                  description: The engines' Origin-Realm.
                screening:
                  default: Enforce
                  description: DetectOnly stops no message, and Disabled only relays. Both apply even to an invalid or suspended site.
                  type: string
                  enum:
                    - Enforce
                    - DetectOnly
                    - Disabled
                suspend:
                  default: false
                  description: Holds back rollouts, so that changes to many resources land as one.
                  type: boolean
                exceptions:
                  default: true
                  description: False ignores every ExceptionRule.
                  type: boolean
                onFailure:
                  description: What becomes of a message that cannot be judged.
                  default: {}
                  type: object
                  properties:
                    state:
                      default: Continue
                      description: What becomes of a message when subscriber state cannot be read.
                      type: string
                      enum:
                        - Continue
                        - Drop
                    check:
                      default: Continue
                      description: What becomes of a message when a check cannot run.
                      type: string
                      enum:
                        - Continue
                        - Drop
                    probe:
                      default: Continue
                      description: What becomes of a message when the location probe fails.
                      type: string
                      enum:
                        - Continue
                        - Drop
                stateTtlSeconds:
                  default: 2592000
                  description: How long a subscriber's record outlives their last accepted message.
                  type: integer
                  minimum: 1
                  maximum: 315360000
                registrationTtlSeconds:
                  description: The same for a subscriber who is still registered, where it is longer. A meter can be silent for a year.
                  type: integer
                  minimum: 1
                  maximum: 315360000
                statePrefix:
                  default: roamwall
                  description: The prefix of Redis keys. Sites that share it and a Redis share their subscribers.
                  type: string
                  pattern: ^[!-z|~]{1,128}$
                  maxLength: 128
                stateRecoverySeconds:
                  default: 86400
                  description: For this long after the store is lost, a finding that rests on a missing record is only detected.
                  type: integer
                  minimum: 0
                  maximum: 315360000
                resetEndsRegistrations:
                  default: true
                  description: Whether our own RSR ends the registrations that it names.
                  type: boolean
                answerTimeoutMs:
                  default: 5000
                  description: How long a relayed request waits for its answer.
                  type: integer
                  minimum: 1
                  maximum: 600000
                watchdogSeconds:
                  default: 30
                  description: How long a link may be quiet before a DWR is sent.
                  type: integer
                  minimum: 1
                  maximum: 3600
                reconnectSeconds:
                  default: 30
                  description: The longest wait before a peer is dialled again.
                  type: integer
                  minimum: 1
                  maximum: 3600
                maxMessageBytes:
                  default: 262144
                  description: The longest message accepted. A longer one fails its own transaction.
                  type: integer
                  minimum: 256
                  maximum: 8388608
                applicationIds:
                  default:
                    - 4294967295
                  description: What the capabilities exchange advertises. 4294967295 is the relay application.
                  minItems: 1
                  maxItems: 256
                  type: array
                  items:
                    type: integer
                    minimum: 0
                    maximum: 4294967295
                    description: A Diameter application id. S6a/S6d is 16777251.
                  x-kubernetes-list-type: set
                messageLog:
                  description: The log of vulnerable messages.
                  default: {}
                  type: object
                  properties:
                    enabled:
                      default: false
                      description: Whether findings are logged.
                      type: boolean
                    maskImsis:
                      default: true
                      description: Whether the log hides the subscriber's part of each IMSI.
                      type: boolean
                alarms:
                  description: When the engines raise alarms.
                  default: {}
                  type: object
                  properties:
                    findingsPerSecond:
                      default: 10000
                      description: "The ceiling for one countermeasure: alarms rise at 40, 60 and 80 percent of it."
                      type: integer
                      minimum: 1
                      maximum: 10000000
                topologyHiding:
                  description: Keeps the names of the home network's nodes from partners.
                  type: object
                  properties:
                    enabled:
                      default: false
                      description: Whether partners see pseudonyms. The engines then need a hiding key.
                      type: boolean
                    peerSet:
                      description: "The PeerSet on whose links names are hidden. Absent: every foreign peer."
                      type: string
                      minLength: 1
                      maxLength: 253
                    exemptRealmLists:
                      default: []
                      description: The partners that are trusted with real names.
                      maxItems: 4096
                      type: array
                      items:
                        type: string
                        minLength: 1
                        maxLength: 253
                      x-kubernetes-list-type: set
                    realNames:
                      default: Route
                      description: What becomes of a request from abroad whose Destination-Host is no pseudonym.
                      type: string
                      enum:
                        - Route
                        - Refuse
                avps:
                  default: []
                  description: Additions to the AVP dictionary.
                  maxItems: 4096
                  type: array
                  items:
                    type: object
                    properties:
                      name:
                        type: string
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]{0,119}$
                        maxLength: 120
                        description: What rules call it. It takes the place of a built-in AVP of the same name.
                      code:
                        type: integer
                        minimum: 0
                        maximum: 4294967295
                        description: Its AVP code.
                      vendorId:
                        default: 0
                        description: "Its vendor: 0 for none, 10415 for 3GPP."
                        type: integer
                        minimum: 0
                        maximum: 4294967295
                      type:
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
                          - Grouped
                        description: How its values are read.
                    required:
                      - name
                      - code
                      - type
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - name
              required:
                - originHost
                - originRealm
              description: What this ScreeningSite asks for.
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
                lastHeartbeatTime:
                  description: The operator renews it every minute. When it is older than two, all status in the namespace is stale.
                  type: string
                  maxLength: 64
                  format: date-time
                policyVersion:
                  description: The policy that is rolled out, as roamwall check prints it.
                  type: string
                  maxLength: 64
                trialPolicyVersion:
                  description: The policy that is rolled out to trial engines.
                  type: string
                  maxLength: 64
                programmedEngines:
                  description: How many of the engines that there should be have confirmed it, such as 2/2.
                  type: string
                  maxLength: 64
                engines:
                  description: Each engine that runs, or should.
                  maxItems: 256
                  type: array
                  items:
                    type: object
                    properties:
                      name:
                        type: string
                        minLength: 1
                        maxLength: 253
                        description: The engine's pod.
                      trial:
                        type: boolean
                        description: Whether it runs the trial policy.
                      ready:
                        type: boolean
                        description: Whether it is ready for traffic.
                      policyVersion:
                        description: The policy that it has confirmed.
                        type: string
                        maxLength: 64
                      error:
                        description: Why it is missing, cannot be reached, or refuses the policy.
                        type: string
                        maxLength: 1024
                    required:
                      - name
                      - trial
                      - ready
          required:
            - spec
          description: The engines' identity, and what holds for the whole site. A namespace has exactly one.
