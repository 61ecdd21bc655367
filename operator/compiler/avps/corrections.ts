import { wordsOf } from "../../../crds/grammar/grammar.ts";
import type { AvpType } from "../../../crds/vocabulary.ts";

/** The `diameter` package calls every kind of string an OctetString, and RADIUS's bare addresses an Address. */
export const RETYPED: Partial<Record<AvpType, string>> = {
  Address: `
    MTC-IWF-Address ePDG-Address`,
  DiameterIdentity: `
    Origin-Host Alternate-Peer Proxy-Host Route-Record Destination-Realm Destination-Host Error-Reporting-Host
    Origin-Realm MIP-Candidate-Home-Agent-Host 3GPP-AAA-Server-Name MME-Name MME-Realm SGSN-Name SGSN-Realm
    IP-SM-GW-Name`,
  DiameterURI: `
    Redirect-Host SIP-Accounting-Server-URI SIP-Credit-Control-Server-URI`,
  Float32: `
    Token-Rate Bucket-Depth Peak-Traffic-Rate Bandwidth`,
  Grouped: `
    Failed-AVP Service-Generic-Information`,
  OctetString: `
    Framed-IP-Address Framed-IP-Netmask Login-IP-Host 3GPP-CG-Address 3GPP-SGSN-Address 3GPP-GGSN-Address`,
  Unsigned32: `
    Authorization-Lifetime`,
  UTF8String: `
    User-Name Filter-Id Reply-Message Callback-Number Callback-Id Framed-Route Called-Station-Id Calling-Station-Id
    NAS-Identifier Accounting-Multi-Session-Id Egress-VLAN-Name Tunnel-Server-Endpoint Connect-Info NAS-Port-Id CUI
    Tunnel-Client-Auth-Id Tunnel-Server-Auth-Id Framed-IPv6-Route EAP-Key-Name Digest-Response Digest-Realm
    Digest-Nonce Digest-Response-Auth Digest-Nextnonce Digest-Method Digest-URI Digest-Qop Digest-Algorithm
    Digest-Entity-Body-Hash Digest-Nonce-Count Digest-Username Digest-Opaque Digest-Auth-Param Digest-AKA-Auts
    Digest-Domain Digest-Stale Digest-HA1 SIP-AOR Management-Policy-Id Session-Id Product-Name Error-Message
    MIP-Filter-Rule SIP-Server-URI SIP-Reason-Info SIP-Visited-Network-Id SIP-Supported-User-Data-Type
    SIP-User-Data-Type NAS-Filter-Rule QoS-Filter-Rule Cost-Unit Redirect-Server-Address Subscription-Id-Data
    Service-Context-Id 3GPP-IMSI 3GPP-GPRS-Negotiated-QoS-profile 3GPP-IMSI-MCC-MNC 3GPP-GGSN-MCC-MNC
    3GPP-Selection-Mode 3GPP-Charging-Characteristics 3GPP-SGSN-MCC-MNC Event Content-Type Content-Disposition
    User-Session-Id Calling-Party-Address Called-Party-Address Application-Server
    Application-provided-Called-Party-Address Originating-IOI Terminating-IOI IMS-Charging-Identifier
    SDP-Session-Description SDP-Media-Name SDP-Media-Description Authorised-QoS Incoming-Trunk-Group-ID
    Outgoing-Trunk-Group-ID Service-ID PoC-Controlling-Address PoC-Group-Name Service-Specific-Data
    Participants-Involved Address-Data Charging-Rule-Base-Name TFT-Filter Tunnel-Header-Filter Packet-Filter-Content
    QoS-Rule-Base-Name VASP-ID VAS-ID Sender-Address Routeing-Address Service-Key Billing-Information Status-Code
    Status-Text Domain-Name Additional-Type-Information Message-ID Token-Text Applic-ID Aux-Applic-Info
    Reply-Applic-ID PoC-Session-Id Deferred-Location-Event-Type LCS-APN LCS-Client-Dialed-By-MS LCS-Client-External-ID
    LCS-Data-Coding-Scheme LCS-Name-String LCS-Requestor-ID-String Positioning-Data WLAN-Session-Id
    Called-Asserted-Identity Requested-Party-Address PoC-User-Role-IDs Access-Network-Information
    Alternate-Charged-Party-Address IMS-Communication-Service-Identifier Media-Initiator-Party IMEI Software-Version
    APN-OI-Replacement User-Id ANID Time-Zone Interface-Id Interface-Port Interface-Text
    Carrier-Select-Routing-Information Number-Portability-Routing-Information Associated-Party-Address Node-Id
    Delivery-Status Content-ID Content-provider-ID Tariff-XML Outgoing-Session-Id Initial-IMS-Charging-Identifier
    LCS-Codeword IMS-Application-Reference-Identifier Policy-Counter-Identifier Policy-Counter-Status
    External-Identifier Reason-Header Instance-Id Route-Header-Received Route-Header-Transmitted SIP-Method`,
};

/** Names for consecutive values. */
const from = (first: number, names: string): Record<string, number> =>
  Object.fromEntries(wordsOf(names).map((name, index) => [name, first + index]));

/** Names of values that it lacks. */
export const ENUMERATIONS: Record<string, Record<string, number>> = {
  "RAT-Type": { "EUTRAN-NB-IoT": 1005, "NG-RAN": 1006, "LTE-M": 1007 },
  "PDN-Type": { IPv4_OR_IPv6: 3, "Non-IP": 4 },
  "Data-Reference": {
    RepositoryData: 0,
    ...from(
      10,
      `IMSPublicIdentity IMSUserState S-CSCFName InitialFilterCriteria LocationInformation UserState
      ChargingInformation MSISDN PSIActivation DSAI`,
    ),
    ...from(
      21,
      `ServiceLevelTraceInfo IPAddressSecureBindingInformation ServicePriorityLevel SMSRegistrationInfo
      UEReachabilityForIP TADSinformation STN-SR UE-SRVCC-Capability ExtendedPriority CSRN
      ReferenceLocationInformation IMSI IMSPrivateUserIdentity IMEISV UE-5G-SRVCC-Capability`,
    ),
  },
  "Current-Location": from(0, "DoNotNeedInitiateActiveLocationRetrieval InitiateActiveLocationRetrieval"),
  "SLg-Location-Type": from(
    0,
    `CURRENT_LOCATION CURRENT_OR_LAST_KNOWN_LOCATION INITIAL_LOCATION ACTIVATE_DEFERRED_LOCATION
    CANCEL_DEFERRED_LOCATION NOTIFICATION_VERIFICATION_ONLY`,
  ),
  "Server-Assignment-Type": from(
    0,
    `NO_ASSIGNMENT REGISTRATION RE_REGISTRATION UNREGISTERED_USER TIMEOUT_DEREGISTRATION
    USER_DEREGISTRATION TIMEOUT_DEREGISTRATION_STORE_SERVER_NAME USER_DEREGISTRATION_STORE_SERVER_NAME
    ADMINISTRATIVE_DEREGISTRATION AUTHENTICATION_FAILURE AUTHENTICATION_TIMEOUT DEREGISTRATION_TOO_MUCH_DATA
    AAA_USER_DATA_REQUEST PGW_UPDATE RESTORATION`,
  ),
  DRMP: Object.fromEntries(Array.from({ length: 16 }, (_, priority) => [`PRIORITY_${priority}`, priority])),
};
