import { defineConfig } from 'prisma/config';

// Only for `prisma generate`: lib/state/migrate.ts applies the migrations itself.
export default defineConfig({ schema: 'prisma/schema', migrations: { path: 'prisma/migrations' } });
