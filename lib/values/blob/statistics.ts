import { scalarReader, widthOf, isTime } from './elements';
import { fieldOfArray } from './numbers';
import { countOf } from './shape';
import { floatText, scalarText } from './text';
import type { NumericArray } from './types';
import type { Statistics } from './views';

const known = new WeakMap<NumericArray, Statistics>();

export function statisticsOf(array: NumericArray): Statistics {
  if (!known.has(array)) known.set(array, measure(array));
  return known.get(array)!;
}

function measure(array: NumericArray): Statistics {
  const { read } = fieldOfArray(array);
  const exact = scalarReader(array);
  const count = countOf(array.shape);
  // Beyond 2^53, integers that differ may read as the same double.
  const wide = widthOf(array.dtype) === 8 && array.dtype !== 'float64' && !array.imaginary;
  const whole = scalarReader({ ...array, dtype: array.dtype === 'uint64' ? 'uint64' : 'int64' });
  const bigAt = (index: number) => (whole(index) as { value: bigint }).value;

  let [min, max, minAt, maxAt] = [Infinity, -Infinity, -1, -1];
  let [sum, lost, nan, infinite] = [0, 0, 0, 0];
  // A power of two, which scales exactly and keeps the sum of huge numbers finite.
  const scale = 2 ** -Math.ceil(Math.log2(count + 1));
  for (let index = 0; index < count; index++) {
    const value = read(index);
    if (!Number.isFinite(value)) {
      if (Number.isNaN(value)) nan++;
      else infinite++;
      continue;
    }
    const tied = wide && (value === min || value === max) && !Number.isSafeInteger(value);
    if (value < min || (tied && bigAt(index) < bigAt(minAt))) {
      min = value;
      minAt = index;
    }
    if (value > max || (tied && bigAt(index) > bigAt(maxAt))) {
      max = value;
      maxAt = index;
    }
    // Neumaier's summation, which keeps what each addition rounds away.
    const term = value * scale;
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }

  const finite = count - nan - infinite;
  const text = (index: number) =>
    array.imaginary ? floatText(read(index)) : scalarText(exact(index), array.dtype);
  if (!finite) return { count, min: null, max: null, mean: null, nan, infinite };
  const mean = isTime(array.dtype) ? null : (sum + lost) / finite / scale;
  return { count, min: text(minAt), max: text(maxAt), mean, nan, infinite };
}
