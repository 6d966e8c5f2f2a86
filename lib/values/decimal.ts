/** A number as digits, so that nothing is rounded. No leading zeros in `whole`, no trailing ones in `fraction`. */
export interface Digits {
  negative: boolean;
  whole: string;
  fraction: string;
}

const mostDigits = 400;

export function readDigits(text: string): Digits | null {
  if (text.length > mostDigits) return null;
  const match = /^([+-])?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return null;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const shift = Number(exponent);
  if (whole + fraction === '' || Math.abs(shift) > mostDigits) return null;
  const padding = '0'.repeat(Math.abs(shift));
  const all = padding + whole + fraction + padding;
  const point = padding.length + whole.length + shift;
  const digits = {
    whole: all.slice(0, point).replace(/^0+/, ''),
    fraction: all.slice(point).replace(/0+$/, ''),
  };
  return { negative: sign === '-' && digits.whole + digits.fraction !== '', ...digits };
}

export function printDigits({ negative, whole, fraction }: Digits, scale = 0): string {
  const decimals = fraction.padEnd(scale, '0');
  return `${negative ? '-' : ''}${whole || '0'}${decimals && `.${decimals}`}`;
}

/** The shortest number that is the same 32-bit float: 0.1 for 0.10000000149011612. */
export function shortestFloat32(value: number): number {
  const stored = Math.fround(value);
  // A shorter form of a normal float is also its six-digit form, without the trailing zeros.
  for (let digits = Math.abs(stored) < 1.2e-38 ? 1 : 6; digits < 9; digits++) {
    const candidate = Number(stored.toPrecision(digits));
    if (Math.fround(candidate) === stored) return candidate;
  }
  return Number(stored.toPrecision(9));
}
