import { AppError } from '@/lib/errors';
import { problemsError } from '../problems';
import { columnLetter, type ImportReport } from './types';

/** Why a file cannot be imported, for a caller of the API: each message names the parameter that mends it. */
export function importRefusal({ questions, columns, missing, problems }: ImportReport): AppError {
  const unsettled = columns.filter(({ attribute, ignored }) => attribute === null && !ignored);
  const sentences = [
    missing.length > 0 && `The file has no column for ${missing.join(', ')}.`,
    missing.length > 0 && unsettled.length === 0 && 'The parameter values can give every row the same one.',
    ...unsettled.slice(0, 5).map(({ header, position, suggestion }) => {
      const name = header
        ? `The column “${header.slice(0, 80)}”`
        : `Column ${columnLetter(position)}, which has no header,`;
      const isTwice = columns.some(
        (other) => other.position !== position && other.suggestion && other.suggestion === suggestion,
      );
      if (isTwice) return `${name} is one of several for ${suggestion}.`;
      return `${name} matches no attribute.${suggestion ? ` Did you mean ${suggestion}?` : ''}`;
    }),
    unsettled.length > 0 &&
      'Map columns with the parameter columns, or leave extra ones out with ignoreExtra=true.',
  ].filter(Boolean);

  const [question] = questions;
  // A wrong sheet or encoding would explain wrong columns too.
  if (question && (sentences.length === 0 || question.option === 'sheet' || question.option === 'encoding')) {
    const answers = question.choices.map(
      ({ value, label }) => `${question.option}=${value}${label === value ? '' : ` (${label})`}`,
    );
    return new AppError('ambiguous', `${question.message} Give ${answers.join(' or ')}.`, { questions });
  }
  if (sentences.length === 0) return problemsError(problems);
  return new AppError(unsettled.length > 0 ? 'unknown_attribute' : 'bad_request', sentences.join(' '), {
    columns,
    missing,
  });
}
