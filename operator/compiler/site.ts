import type { Kind } from "../../crds/resources.ts";
import { MAX_SUGGESTIONS, type Path, quote, suggestion } from "./problems.ts";
import { Resource } from "./resource.ts";
import { compareText } from "./values.ts";

/** Where two resources clash the later is blamed: the one on trial, else the younger, which is the one just applied. */
const bySeniority = (a: Resource, b: Resource): number =>
  Number(a.isTrial) - Number(b.isTrial) || compareText(a.createdAt, b.createdAt) || compareText(a.title, b.title);

/** A site's resources by kind, valid or not, each kind in order of seniority. */
export class Site {
  readonly all: readonly Resource[];
  readonly sites: readonly Resource<"ScreeningSite">[];
  readonly peers: readonly Resource<"DiameterPeer">[];
  readonly peerSets: readonly Resource<"PeerSet">[];
  readonly realmLists: readonly Resource<"RealmList">[];
  readonly countermeasures: readonly Resource<"SecurityCountermeasure">[];
  readonly exceptions: readonly Resource<"ExceptionRule">[];
  /** Whether something that could not be read might be the resource that seems to be missing. */
  readonly isPartial: boolean;
  readonly #unread: readonly string[];
  readonly #titles: ReadonlySet<string>;
  #suggestionsLeft = MAX_SUGGESTIONS;

  constructor(inputs: readonly unknown[], unread: readonly string[]) {
    this.all = inputs.map((input, index) => new Resource(input, index)).sort(bySeniority);
    this.sites = this.#of("ScreeningSite");
    this.peers = this.#of("DiameterPeer");
    this.peerSets = this.#of("PeerSet");
    this.realmLists = this.#of("RealmList");
    this.countermeasures = this.#of("SecurityCountermeasure");
    this.exceptions = this.#of("ExceptionRule");
    this.isPartial = unread.length > 0 || this.all.some(({ kind }) => kind === undefined);
    this.#unread = unread;
    this.#titles = new Set(this.all.map(({ kind, name }) => `${kind ?? ""}/${name}`));
  }

  /** Reports a reference to a resource that is not there. One that is there but invalid has its own errors. */
  checkReference(from: Resource, path: Path, kind: Kind, name: string | undefined): void {
    const title = `${kind}/${name}`;
    if (name === undefined || this.#titles.has(title) || this.#titles.has(`/${name}`)) return;
    if (this.#unread.some((text) => text.includes(kind) && text.includes(name))) return;
    const candidates = this.#suggestionsLeft-- <= 0 ? [] : this.#of(kind);
    const meant = suggestion(
      name,
      candidates.map((each) => each.name),
    );
    from.error(path, `there is no ${kind} named ${quote(name)}${meant}`);
  }

  /** Whether these are all of their kind, and wholly read, so that what none of them has is truly missing. */
  areAllRead(ofOneKind: readonly Resource[]): boolean {
    return !this.isPartial && ofOneKind.every(({ isWhole }) => isWhole);
  }

  #of<Of extends Kind>(kind: Of): Resource<Of>[] {
    return this.all.filter((resource) => resource.kind === kind) as Resource<Of>[];
  }
}
