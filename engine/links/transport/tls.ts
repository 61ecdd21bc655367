import { type Socket, isIP } from "node:net";
import tls from "node:tls";
import { quoted } from "../quoted.ts";
import { type Arrival, type Channel, reasonOf } from "./channel.ts";
import type { CredentialFiles, Credentials } from "./credentials.ts";
import { connected, tcpChannel } from "./tcp.ts";

const UNKNOWN_AUTHORITY = "is from an unknown authority";
const VERDICTS: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: "has expired",
  CERT_NOT_YET_VALID: "is not valid yet",
  INVALID_PURPOSE: "lacks the extended key usage for its role",
  DEPTH_ZERO_SELF_SIGNED_CERT: UNKNOWN_AUTHORITY,
  SELF_SIGNED_CERT_IN_CHAIN: UNKNOWN_AUTHORITY,
  UNABLE_TO_GET_ISSUER_CERT: UNKNOWN_AUTHORITY,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNKNOWN_AUTHORITY,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNKNOWN_AUTHORITY,
};

/**
 * The handshake lets any certificate through, and the verdict is given here: only a CER says which peer a connection
 * claims to be, and so which name to look for, and whose status should show the reason.
 */
function tlsChannel(socket: tls.TLSSocket): Channel {
  const certificate = socket.getPeerX509Certificate();
  const verdict = socket.authorized ? undefined : String(socket.authorizationError);
  const certificateFault = (host: string): string | undefined => {
    if (certificate === undefined) return "it showed no certificate";
    if (verdict !== undefined) return `its certificate ${VERDICTS[verdict] ?? "is not valid"} (${verdict})`;
    if (certificate.checkHost(host, { partialWildcards: false }) !== undefined) return undefined;
    return `its certificate has the wrong name: ${quoted(certificate.subjectAltName ?? certificate.subject)}, not ${host}`;
  };
  return { ...tcpChannel(socket), transport: "TLS", certificateFault };
}

/** Makes the handshake on connections that a TCP listener has accepted. */
export class TlsAcceptor {
  readonly #files: CredentialFiles;
  readonly #server: tls.Server;
  readonly #arrivals = new WeakMap<Socket, Arrival>();
  #credentials: Credentials;

  constructor(files: CredentialFiles) {
    this.#files = files;
    this.#credentials = files.current;
    this.#server = tls.createServer({ ...files.current.options, requestCert: true, rejectUnauthorized: false });
    this.#server.on("secureConnection", (socket) => {
      socket.disableRenegotiation();
      this.#arrivalOf(socket)?.ready(tlsChannel(socket));
    });
    this.#server.on("tlsClientError", (error: NodeJS.ErrnoException, socket) => {
      // One that only hangs up is a load balancer's health check.
      if (error.code !== "ECONNRESET")
        this.#arrivalOf(socket)?.failed({ cause: "tls_handshake", reason: reasonOf(error) });
      socket.destroy();
    });
  }

  accept(socket: Socket, arrival: Arrival): void {
    if (this.#credentials !== this.#files.current) {
      this.#credentials = this.#files.current;
      this.#server.setSecureContext(this.#credentials.options);
    }
    this.#arrivals.set(socket, arrival);
    this.#server.emit("connection", socket);
  }

  /** Node has no public way from a TLS socket to the one under it, and a failed one has forgotten its address. */
  #arrivalOf(socket: tls.TLSSocket): Arrival | undefined {
    return this.#arrivals.get((socket as tls.TLSSocket & { _parent: Socket })._parent);
  }
}

/** Resolves only when the other end has proved itself to be `host`. */
export async function connectTls(tcp: Socket, host: string, own: Credentials, signal: AbortSignal): Promise<Channel> {
  const socket = tls.connect({
    socket: tcp,
    servername: isIP(host) ? undefined : host,
    secureContext: own.context,
    rejectUnauthorized: false,
    checkServerIdentity: () => undefined,
  });
  await connected(socket, "secureConnect", signal).catch((error: unknown) => {
    throw new Error(`the TLS handshake failed: ${reasonOf(error)}`, { cause: error });
  });
  const channel = tlsChannel(socket);
  const fault = channel.certificateFault?.(host);
  if (fault === undefined) return channel;
  socket.destroy();
  throw new Error(fault);
}
