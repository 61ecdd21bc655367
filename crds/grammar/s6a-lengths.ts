/**
 * By a number of bytes, the AVPs and the types that never need more. Receivers copy them into buffers of a fixed size.
 * Where real stacks stray from the standard, as with a number in ASCII or an IMEI with its version, there is room for it.
 */
export const S6A_MOST_BYTES: Record<number, string> = {
  16: `
    RAND XRES AUTN SRES Kc Confidentiality-Key Integrity-Key Software-Version 3GPP-Charging-Characteristics SS-Code
    SS-Status TS-Code PDP-Type Ext-PDP-Type Regional-Subscription-Zone-Code Group-PLMN-Id MDT-Allowed-PLMN-Id
    Local-Group-Id eDRX-Cycle-Length-Value Paging-Time-Window-Length Time-Zone eNodeB-ID Extended-eNodeB-ID
    Trace-Reference Trace-NE-Type-List Positioning-Method Measurement-Quantity`,
  20: `
    IMEI 3GPP2-MEID MSISDN A-MSISDN STN-SR SGSN-Number GMLC-Number MME-Number-for-MT-SMS Client-Identity`,
  32: `
    KASME E-UTRAN-Cell-Global-Identity NR-Cell-Global-Identity Cell-Global-Identity Tracking-Area-Identity
    Routing-Area-Identity Location-Area-Identity Service-Area-Identity Geographical-Information Geodetic-Information
    Trace-Interface-List Trace-Event-List OMC-Id`,
  48: "Address MIP6-Home-Link-Prefix",
  100: "Service-Selection APN-OI-Replacement QoS-Subscribed",
  255: `
    DiameterIdentity User-Name Visited-Network-Identifier SGs-MME-Identity Reset-ID External-Identifier Charged-Party
    MTC-Provider-ID`,
  1024: "DiameterURI Session-Id Trace-Reporting-Consumer-Uri",
};
