import { basicAuthorization } from '@/lib/cli/basic-authorization';

/** A GET, or with a body a POST, under /api/v1 as one of the demo's accounts. Fails unless it succeeds. */
export async function demoApi(url: string, user: string, route: string, body?: unknown): Promise<any> {
  const response = await fetch(`${url}/api/v1${route}`, {
    method: body ? 'POST' : 'GET',
    headers: {
      authorization: basicAuthorization({ user, password: `${user}-demo` }),
      'content-type': 'application/json',
    },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${route}: ${response.status} ${await response.text()}`);
  return response.json();
}
