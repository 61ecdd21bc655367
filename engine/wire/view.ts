/** Faster ways into one buffer. Making them takes a call into V8's runtime, which all the messages of a read share. */
export interface View {
  readonly buffer: Buffer;
  readonly memory: ArrayBufferLike;
  readonly offset: number;
  readonly words: DataView;
}

function make(buffer: Buffer): View {
  const { buffer: memory, byteOffset: offset, length } = buffer;
  return { buffer, memory, offset, words: new DataView(memory, offset, length) };
}

// Three are kept, since an answer is screened beside its request, and may be rewritten.
let latest = make(Buffer.alloc(0));
let previous = latest;
let oldest = latest;

export function viewOf(buffer: Buffer): View {
  if (buffer === latest.buffer) return latest;
  let view = previous;
  if (buffer !== previous.buffer) {
    view = buffer === oldest.buffer ? oldest : make(buffer);
    oldest = previous;
  }
  previous = latest;
  return (latest = view);
}

export function copyBytes({ memory, offset }: View, start: number, end: number, target: Buffer, at: number): void {
  target.set(new Uint8Array(memory, offset + start, end - start), at);
}
