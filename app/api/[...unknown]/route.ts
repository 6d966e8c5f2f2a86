import { AppError } from '@/lib/errors';

function unknownRoute(): Response {
  const error = new AppError('not_found', 'There is no such route. /api/v1/openapi.json lists them all.');
  return Response.json({ error }, { status: error.status });
}

export {
  unknownRoute as DELETE,
  unknownRoute as GET,
  unknownRoute as PATCH,
  unknownRoute as POST,
  unknownRoute as PUT,
};
