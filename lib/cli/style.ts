import { styleText } from 'node:util';

/** Plain in a pipe or a log file, which Node 20's `styleText` does not look out for. */
export function style(format: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(format, text) : text;
}
