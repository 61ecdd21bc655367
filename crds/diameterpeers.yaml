# Generated from the schemas in crds/ by `npm run generate:crds`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: diameterpeers.roamwall.io
  labels:
    app.kubernetes.io/part-of: roamwall
spec:
  group: roamwall.io
  scope: Namespaced
  names:
    kind: DiameterPeer
    listKind: DiameterPeerList
    plural: diameterpeers
    singular: diameterpeer
    shortNames:
      - dpeer
    categories:
      - roamwall
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Network
          type: string
          jsonPath: .spec.network
        - name: Host
          type: string
          jsonPath: .spec.host
        - name: Links
          type: string
          jsonPath: .status.openLinks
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
              description: "The kind of resource: DiameterPeer."
              type: string
            metadata:
              type: object
              properties: {}
            spec:
              type: object
              properties:
                network:
                  type: string
                  enum:
                    - Home
                    - Foreign
                  description: Which side it is on. What a Foreign peer sends is screened.
                host:
                  type: string
                  maxLength: 255
                  pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                  description: Its Origin-Host in the capabilities exchange, unique in the site.
                realm:
                  description: "Its Origin-Realm in the capabilities exchange. Absent: not checked."
                  type: string
                  maxLength: 255
                  pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                sourceCidrs:
                  default: []
                  description: The addresses that it may connect from.
                  maxItems: 256
                  type: array
                  items:
                    type: string
                    maxLength: 49
                    x-kubernetes-validations:
                      - rule: isCIDR(self) || isIP(self)
                        message: must be an IP address or a CIDR block, such as 192.0.2.0/24
                  x-kubernetes-list-type: set
                tls:
                  default: false
                  description: Only over TLS, with a certificate for its host from a trusted authority.
                  type: boolean
                connect:
                  description: Makes the engines dial it.
                  type: object
                  properties:
                    addresses:
                      minItems: 1
                      maxItems: 16
                      type: array
                      items:
                        type: string
                        maxLength: 255
                        x-kubernetes-validations:
                          - rule: isIP(self) || self.matches(r'^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$') && !self.matches('^[0-9.]+$')
                            message: must be an IP address or a DNS name, without a port
                      x-kubernetes-list-type: set
                      description: Its IP addresses or DNS names.
                    port:
                      default: 3868
                      description: The port that it listens on.
                      type: integer
                      minimum: 1
                      maximum: 65535
                    transport:
                      default: TCP
                      description: The transport to dial it over.
                      type: string
                      enum:
                        - TCP
                        - SCTP
                  required:
                    - addresses
                routes:
                  default: []
                  description: The realms that are reached through it.
                  maxItems: 4096
                  type: array
                  items:
                    type: object
                    properties:
                      realm:
                        type: string
                        maxLength: 255
                        pattern: ^(\*|(\*\.)?[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*)$
                        description: "The Destination-Realm: exact, *.suffix or *. The most specific wins."
                      applicationIds:
                        description: "The applications that take this route. Absent: all."
                        maxItems: 256
                        type: array
                        items:
                          type: integer
                          minimum: 0
                          maximum: 4294967295
                          description: A Diameter application id. S6a/S6d is 16777251.
                        x-kubernetes-list-type: set
                      imsiPrefixes:
                        description: "The subscribers who take this route. Within a realm, the longest prefix wins. Absent: all others."
                        minItems: 1
                        maxItems: 1024
                        type: array
                        items:
                          type: string
                          pattern: ^[0-9]{1,15}$
                          maxLength: 15
                        x-kubernetes-list-type: set
                      priority:
                        default: 10
                        description: Among routes for one realm, the lowest wins.
                        type: integer
                        minimum: 0
                        maximum: 65535
                      weight:
                        default: 1
                        description: This route's share among those of equal priority.
                        type: integer
                        minimum: 1
                        maximum: 65535
                    required:
                      - realm
                maxRequestsPerSecond:
                  description: The most requests that the engines together send it. Beyond that, the heaviest partners are shed.
                  type: integer
                  minimum: 1
                  maximum: 10000000
                maxMessageBytes:
                  description: "The longest message that it and the nodes behind it can take from across the edge. Absent: 65535."
                  type: integer
                  minimum: 16384
                  maximum: 16777215
                overloadReports:
                  description: "What becomes of the overload reports in its answers. Absent: Obey for Home, and Discard for Foreign."
                  type: string
                  enum:
                    - Solicit
                    - Obey
                    - Discard
                    - Relay
              required:
                - network
                - host
              description: What this DiameterPeer asks for.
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
                openLinks:
                  description: How many of the production engines have an open link to this peer, such as 2/2.
                  type: string
                  maxLength: 64
                links:
                  description: The link from each engine.
                  maxItems: 256
                  type: array
                  items:
                    type: object
                    properties:
                      engine:
                        type: string
                        minLength: 1
                        maxLength: 253
                        description: The engine's pod.
                      state:
                        type: string
                        maxLength: 32
                        description: The state of its link to this peer.
                      lastError:
                        description: Why the link last failed or was refused.
                        type: string
                        maxLength: 1024
                    required:
                      - engine
                      - state
          required:
            - spec
          description: A node that the engines link to, at home or abroad, and the realms that are reached through it.
