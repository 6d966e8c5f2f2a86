export { POST } from './insert';
export { GET } from './read';
export { PATCH } from './update';
export { DELETE } from './delete';
