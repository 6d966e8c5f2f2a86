import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { findProgram, run } from './process';
import type { Recipe } from './recipe';

/** `--no-defaults` must come first. It keeps us away from the files and socket of the machine's own server. */
const commonArgs = ['--no-defaults', ...(process.getuid?.() === 0 ? ['--user=root'] : [])];

export const mysqlRecipe: Recipe = {
  async initialize(plan, dataDir) {
    const { engine, program } = plan.installation;
    const args = [...commonArgs, `--datadir=${dataDir}`, '--innodb-flush-log-at-trx-commit=0'];
    // A server that starts removes the temporary tables that it finds, even another server's.
    const options = { env: { ...process.env, TMPDIR: plan.folder }, signal: plan.signal };
    // Neither way leaves an account that can be reached without a password.
    if (engine === 'mysql') return void (await run(program, [...args, '--initialize'], options));
    const beside = ['.', '../bin', '../scripts'].map((folder) => path.resolve(path.dirname(program), folder));
    const installer = findProgram('mariadb-install-db', beside) ?? findProgram('mysql_install_db', beside);
    if (!installer) throw new Error(`Found ${program}, but not mariadb-install-db.`);
    // The installer is a shell script that splits its arguments at spaces, so it gets a relative path.
    const relative = args.map((arg) =>
      arg.startsWith('--datadir=') ? `--datadir=./${path.basename(dataDir)}` : arg,
    );
    await run(
      installer,
      [...relative, '--skip-test-db', '--skip-name-resolve', '--auth-root-authentication-method=socket'],
      { ...options, cwd: path.dirname(dataDir) },
    );
  },

  launch(plan, dataDir, port) {
    const { user, password } = plan.admin;
    const initFile = path.join(plan.folder, 'administrator.sql');
    writeFileSync(
      initFile,
      `CREATE USER IF NOT EXISTS '${user}'@'%' IDENTIFIED BY '${password}';\n` +
        `GRANT ALL ON *.* TO '${user}'@'%' WITH GRANT OPTION;\n`,
      { mode: 0o600 },
    );
    return {
      args: [
        ...commonArgs,
        `--datadir=${dataDir}`,
        `--tmpdir=${plan.folder}`,
        `--init-file=${initFile}`,
        `--port=${port}`,
        '--bind-address=127.0.0.1',
        // Relative to the data folder: a socket's path may have only about a hundred characters.
        '--socket=server.sock',
        '--pid-file=server.pid',
        '--skip-name-resolve',
        '--skip-log-bin',
        '--loose-mysqlx=OFF',
        '--secure-file-priv=' + (plan.installation.engine === 'mysql' ? 'NULL' : plan.folder),
        '--character-set-server=utf8mb4',
        '--max-allowed-packet=512M',
        '--max-connections=500',
        '--innodb-buffer-pool-size=512M',
        '--innodb-use-native-aio=0',
        '--performance-schema=OFF',
        ...(plan.disposable
          ? ['--innodb-flush-log-at-trx-commit=0', '--innodb-doublewrite=0', '--loose-sync-frm=0']
          : []),
      ],
    };
  },

  stopSignal: 'SIGTERM',
};
