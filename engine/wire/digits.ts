/** The number that at most nine decimal digits of `text` spell. `Number` would need a slice, and is far slower. */
export function numberOf(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) number = (number * 10 + text.charCodeAt(at) - 0x30) | 0;
  return number;
}
