import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const isThere = (program) => !spawnSync(program, ['-V']).error;

/** Options for a test that starts a Slurm of its own. */
export const needsSlurm = {
  skip:
    !(process.getuid?.() === 0 && ['munged', 'slurmctld', 'slurmd', 'sbatch'].every(isThere)) &&
    'needs root, munge, slurmctld, slurmd and sbatch',
  timeout: 300_000,
};

/** Waits until `holds()` gives something, and returns it. */
export async function until(what, holds) {
  for (let tries = 0; tries < 1200; tries++) {
    const result = holds();
    if (result) return result;
    await sleep(100);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Starts a one-node cluster on loopback, for the length of the test `t`. Gives its environment. */
export async function startSlurm(t) {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  chmodSync(folder, 0o755);
  const host = hostname().split('.')[0];
  const [controllerPort, nodePort] = await freePorts(2);
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(join(folder, 'key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    env.SLURM_CONF,
    `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=${folder}/munge
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES State=UP
`,
  );

  const daemons = [];
  const options = { env: { ...process.env, ...env } };
  const start = (program, ...args) =>
    daemons.unshift(spawn(program, args, { ...options, stdio: 'ignore' }));
  t.after(async () => {
    spawnSync('scancel', ['--partition=main'], options);
    for (const daemon of daemons) if (daemon.kill()) await once(daemon, 'exit');
    rmSync(folder, { recursive: true, force: true });
  });
  const files = {
    socket: 'munge',
    'key-file': 'key',
    'pid-file': 'munged.pid',
    'seed-file': 'seed',
  };
  start(
    'munged',
    '--foreground',
    ...Object.entries(files).map(([flag, file]) => `--${flag}=${folder}/${file}`),
  );
  await until('munge', () => existsSync(join(folder, 'munge')));
  start('slurmctld', '-D');
  start('slurmd', '-D');
  const slurm = (program, ...args) => execFileSync(program, args, { ...options, encoding: 'utf8' });
  await until('an idle node', () => slurm('sinfo', '--noheader', '--format=%t').trim() === 'idle');
  return { env, slurm };
}
