#!/usr/bin/env bash
# Tests batch.sbatch on a Slurm of one node, which it starts and stops itself.
#
# Run it as root, with hxsql on the PATH and these Debian packages installed:
# slurmctld slurmd slurm-client munge iproute2.
set -euo pipefail

# The daemons get a network that has only loopback, and a process tree that the
# kernel takes down when this script ends, however it ends.
if [[ $$ != 1 ]]; then
	exec unshare --net --uts --pid --mount-proc --kill-child bash "$0"
fi
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # glibc resolves no IPv4 name while 127.0.0.1 is the only address

examples=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
finish() {
	[[ $? == 0 ]] || tail -n 20 "$work"/*.log >&2
	rm -rf "$work"
}
trap finish EXIT
trap 'exit 130' INT TERM
cd "$work"
chmod 755 . # munged wants its socket within everyone's reach

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=loopback
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=main Nodes=localhost Default=YES
CONF

# Runs a command until it succeeds, for half a minute at most.
await() {
	for _ in {1..30}; do
		"$@" && return
		sleep 1
	done
	echo "gave up waiting for: $*" >&2
	return 1
}
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }

mungekey --create --keyfile=munge.key
munged --foreground --socket="$work/munge.socket" --key-file=munge.key \
	--pid-file=munged.pid --seed-file=munged.seed >munged.log 2>&1 &
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
await node_is_idle
sinfo --version
ss --listening --tcp --numeric

hxsql -f "$examples/batch/ticks.sql" >/dev/null
timeout 300 sbatch --wait "$examples/slurm/batch.sbatch" "$examples/batch/fit.sql" ticks -o fits
tail -n 1 hxsql-*.log

# Each partition was fitted by exactly one of the four tasks, to the same bits as in one query.
[[ $(grep -l ' 0 up to date, 0 failed' hxsql-*.log | wc -l) == 4 ]]
[[ $(cat hxsql-*.log | grep -c ': 1 row in ') == 12 ]]
hxsql batch "$examples/batch/fit.sql" ticks -o fits --check
hxsql -bail -list -noheader <<SQL
CREATE VIEW ticks AS FROM 'ticks/**/*.parquet';
CREATE TABLE whole AS $(<"$examples/batch/fit.sql")
SELECT if(count(*) = 12 AND bool_and(whole.fit IS NOT DISTINCT FROM sharded.fit),
          'the job array gave the rows of the single query', error('the rows differ'))
FROM whole FULL JOIN 'fits/**/*.parquet' sharded USING (sym, day);
SQL
