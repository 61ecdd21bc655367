import { messageOf } from "../../text.ts";
import { containClientFaults } from "./client-faults.ts";
import { type Client, type ClientListener, type ClientSettings, RECONNECT_MS } from "./client.ts";
import { ClusterClient } from "./cluster-client.ts";
import { ServerClient } from "./server-client.ts";

type ConnectionListener = Omit<ClientListener, "lost">;

/** Keeps trying to have a client that is ready. The listener hears of every attempt. */
export class Connection {
  /** Undefined unless it is ready. */
  client: Client | undefined;
  readonly #settings: ClientSettings;
  readonly #listener: ConnectionListener;
  readonly #stopContaining = containClientFaults((error) => this.#end(`the Redis client failed: ${messageOf(error)}`));
  #attempted: Client | undefined;
  #retry: NodeJS.Timeout;
  #isClosed = false;

  constructor(settings: ClientSettings, listener: ConnectionListener) {
    this.#settings = settings;
    this.#listener = listener;
    this.#retry = setTimeout(() => this.#attempt());
  }

  close(): void {
    this.#isClosed = true;
    this.#end("closed");
    this.#stopContaining();
  }

  #attempt(): void {
    const Kind = this.#settings.address.topology === "cluster" ? ClusterClient : ServerClient;
    try {
      const client: Client = new Kind(this.#settings, {
        ...this.#listener,
        ready: () => {
          if (client !== this.#attempted) return;
          this.client = client;
          this.#listener.ready();
        },
        lost: (reason) => {
          if (client !== this.#attempted) return;
          this.client = undefined;
          this.#listener.ended(reason);
        },
        ended: (reason) => {
          if (client === this.#attempted) this.#end(reason);
        },
      });
      this.#attempted = client;
    } catch (error) {
      this.#end(messageOf(error));
    }
  }

  #end(reason: string): void {
    this.#attempted?.close();
    this.#attempted = this.client = undefined;
    clearTimeout(this.#retry);
    if (this.#isClosed) return;
    this.#retry = setTimeout(() => this.#attempt(), RECONNECT_MS);
    this.#listener.ended(reason);
  }
}
