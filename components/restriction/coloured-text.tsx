import type { Span } from '@/lib/query/restriction/tree';
import { tokenize, type Token } from '@/lib/query/text/tokens';

const keywords = new Set(
  'and or not has via any is null in between like contains starts ends with'.split(' '),
);
const mostColoured = 4000;

function colourOf({ kind, text }: Token): string | undefined {
  if (kind === 'string' || kind === 'number') return 'text-success';
  if (kind === 'word' && keywords.has(text.toLowerCase())) return 'text-accent';
  return kind === 'symbol' ? 'text-muted' : undefined;
}

function Tokens({ text }: { text: string }) {
  if (text.length > mostColoured) return text;
  const tokens = tokenize(text);
  if (tokens.length === 0) return text;
  return tokens.map((token, index) => (
    <span key={index} className={colourOf(token)}>
      {text.slice(index === 0 ? 0 : token.start, tokens[index + 1]?.start)}
    </span>
  ));
}

/** A restriction with its keywords and values in colour, and perhaps a mistake underlined. */
export function ColouredText({ text, mistake }: { text: string; mistake?: Span }) {
  if (!mistake) return <Tokens text={text} />;
  return (
    <>
      <Tokens text={text.slice(0, mistake.start)} />
      <mark className="bg-danger-soft text-danger underline decoration-wavy underline-offset-3">
        {text.slice(mistake.start, Math.max(mistake.end, mistake.start + 1)) || ' '}
      </mark>
      <Tokens text={text.slice(Math.max(mistake.end, mistake.start + 1))} />
    </>
  );
}
