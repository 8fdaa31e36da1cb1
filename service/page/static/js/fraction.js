// Exact rational numbers on BigInt.

const FLOAT_DIGITS = 17;
const DECIMAL_DENOMINATORS = 10n ** 40n;

/** Sums and products are not reduced, which is slow on long numbers; `reduced` does that. */
export class Fraction {
  constructor(numerator, denominator = 1n) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  /** From the service's form, "300/7" or "12". */
  static parse(text) {
    return new Fraction(...text.split("/").map(BigInt));
  }

  get sign() {
    return Number(this.numerator > 0n) - Number(this.numerator < 0n);
  }

  negated() {
    return new Fraction(-this.numerator, this.denominator);
  }

  abs() {
    return this.sign < 0 ? this.negated() : this;
  }

  plus(other) {
    const shared = gcd(this.denominator, other.denominator);
    const [mine, theirs] = [other.denominator / shared, this.denominator / shared];
    return new Fraction(this.numerator * mine + other.numerator * theirs, this.denominator * mine);
  }

  minus(other) {
    return this.plus(other.negated());
  }

  times(other) {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  dividedBy(other) {
    const sign = BigInt(other.sign);
    return this.times(new Fraction(sign * other.denominator, sign * other.numerator));
  }

  reduced() {
    const shared = gcd(this.abs().numerator, this.denominator);
    return new Fraction(this.numerator / shared, this.denominator / shared);
  }

  toString() {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toNumber() {
    return Number(this.decimal(17).text);
  }

  /** Rounded to significant digits, at any magnitude, with whether nothing was lost. */
  decimal(significant = 10) {
    if (!this.sign) return { text: "0", isExact: true };
    const { numerator, denominator } = this.abs();
    const shift = significant + 1 - `${numerator}`.length + `${denominator}`.length;
    const power = 10n ** BigInt(Math.abs(shift));
    const [top, bottom] =
      shift < 0 ? [numerator, denominator * power] : [numerator * power, denominator];
    const scaled = top / bottom;
    const unit = 10n ** BigInt(`${scaled}`.length - significant);
    const rounded = ((scaled + unit / 2n) / unit) * unit;
    const text = placePoint(
      `${rounded}`.replace(/0+$/, ""),
      `${rounded}`.length - 1 - shift,
      significant,
    );
    return { text: this.sign < 0 ? `-${text}` : text, isExact: rounded * bottom === top };
  }

  /** Its decimal if it was most likely written as one, as 0.085 is and 1/3 is not; or null. */
  get asWritten() {
    if (DECIMAL_DENOMINATORS % this.denominator) return null;
    const { text, isExact } = this.decimal(FLOAT_DIGITS);
    return isExact ? text : null;
  }
}

export const ZERO = new Fraction(0n);
export const ONE = new Fraction(1n);

/** A vector of the service's as a Map, which is safe for names such as "__proto__". */
export function vectorOf(object) {
  return new Map(Object.entries(object ?? {}).map(([name, text]) => [name, Fraction.parse(text)]));
}

/** Adds `weight` times `terms` to `sum`, in place. */
export function addMultiple(sum, weight, terms) {
  for (const [name, value] of terms)
    sum.set(name, (sum.get(name) ?? ZERO).plus(weight.times(value)));
}

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a;
}

function placePoint(digits, exponent, significant) {
  const split = (at) =>
    digits.slice(0, at).padEnd(at, "0") + (digits[at] ? `.${digits.slice(at)}` : "");
  if (exponent < -5 || exponent >= significant + 2) return `${split(1)}e${exponent}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : split(exponent + 1);
}
