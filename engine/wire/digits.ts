export const ZERO = 0x30;

/** The number that at most nine decimal digits of `text` spell. `Number` would need a slice, and is far slower. */
export function numberOf(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) number = (number * 10 + text.charCodeAt(at) - ZERO) | 0;
  return number;
}

/** How many decimal digits a number below 2 ** 31 has. */
export function digitsIn(number: number): number {
  let digits = 1;
  for (let rest = number; rest > 9; rest = (rest / 10) | 0) digits++;
  return digits;
}

/** Spells such a number, with zeros before it if there is room. */
export function putDigits(target: Uint8Array, start: number, end: number, number: number): void {
  for (let at = end - 1, rest = number; at >= start; at--, rest = (rest / 10) | 0) target[at] = ZERO + (rest % 10);
}
