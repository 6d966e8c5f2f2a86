export const usage = `Pipedeck, the web dashboard for DataJoint pipelines

pipedeck serve        Serve the database that DataJoint would use from this folder
  --port N            3000 unless given
  --host H            127.0.0.1 unless given
  --config FILE       pipedeck.json unless given; it need not exist
  --state-dir DIR     The only folder written to; .pipedeck unless given
  --python PATH       The Python that runs populate; python3 unless given
  --module NAME       A module whose tables may be populated; repeat for more

pipedeck doctor       Check the database, stores, Python, modules and Slurm
  --user NAME         Check as this account, asking for its password
  --config, --state-dir, --python and --module as for serve

pipedeck demo         Serve a synthetic lab on a private database server
  --port N            3000, or any free port, unless given
  --state-dir DIR     Where its data is kept; .pipedeck/demo unless given
  --python PATH       A Python that has DataJoint 2.x; one is installed unless given
  --postgres          Use PostgreSQL even if MariaDB or MySQL is installed

pipedeck --version`;
