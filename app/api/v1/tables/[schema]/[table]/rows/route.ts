export { POST } from './insert';
export { GET } from './read';
