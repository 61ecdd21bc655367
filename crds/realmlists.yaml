# Generated from the schemas in crds/ by `npm run generate:crds`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: realmlists.roamwall.io
  labels:
    app.kubernetes.io/part-of: roamwall
spec:
  group: roamwall.io
  scope: Namespaced
  names:
    kind: RealmList
    listKind: RealmListList
    plural: realmlists
    singular: realmlist
    shortNames:
      - rlist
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
        - name: PeerSet
          type: string
          jsonPath: .spec.peerSet
        - name: Organisation
          type: string
          jsonPath: .spec.organisation
        - name: Country
          type: string
          jsonPath: .status.country
        - name: TADIG
          type: string
          jsonPath: .spec.tadig
        - name: Screening
          type: string
          jsonPath: .spec.screening
        - name: PLMNs
          type: string
          jsonPath: .spec.plmns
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
              description: "The kind of resource: RealmList."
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
                  description: Whether these are our own, or a roaming partner's.
                organisation:
                  description: The one operator that owns the list. With it, each of the realms speaks for each of the PLMNs.
                  type: string
                  minLength: 1
                  maxLength: 256
                tadig:
                  description: Its TADIG codes.
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    pattern: ^[A-Z0-9]{5}$
                    maxLength: 5
                  x-kubernetes-list-type: set
                realms:
                  default: []
                  description: The network's Diameter realms.
                  maxItems: 10000
                  type: array
                  items:
                    type: string
                    maxLength: 255
                    pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                  x-kubernetes-list-type: set
                plmns:
                  default: []
                  description: 'Its PLMNs: MCC then MNC, in quotes, such as "26201".'
                  maxItems: 10000
                  type: array
                  items:
                    type: string
                    pattern: ^(001|[1-9][0-9]{2})[0-9]{2,3}$
                    maxLength: 6
                  x-kubernetes-list-type: set
                peerSet:
                  description: "The PeerSet on which these realms are expected. Absent: every foreign peer."
                  type: string
                  minLength: 1
                  maxLength: 253
                interfaces:
                  description: What this partner may use beyond S6a/S6d, whatever the allow-lists say. With MAP or N32, it also registers roamers where the engines cannot see.
                  maxItems: 16
                  type: array
                  items:
                    type: string
                    enum:
                      - SGd
                      - S6c
                      - S9
                      - Gy
                      - MAP
                      - N32
                  x-kubernetes-list-type: set
                hubs:
                  description: Hosts or realms of other operators that carry this partner's requests or data, or answer for it.
                  maxItems: 256
                  type: array
                  items:
                    type: string
                    maxLength: 255
                    pattern: ^[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?(\.[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9_])?)*$
                  x-kubernetes-list-type: set
                screening:
                  description: DetectOnly stops nothing from or to this partner, even in an invalid or suspended site.
                  type: string
                  enum:
                    - Enforce
                    - DetectOnly
              required:
                - network
              description: What this RealmList asks for.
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
                country:
                  description: Where its PLMNs are, with commas between several.
                  type: string
                  maxLength: 128
          required:
            - spec
          description: The realms and PLMNs of the home network, or of a roaming partner.
