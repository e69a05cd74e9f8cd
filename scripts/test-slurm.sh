#!/usr/bin/env bash
# Tests `schedlab submit` on a real one-node Slurm, started in a private network
# namespace and a temporary folder. Usage: test-slurm.sh PATH-TO-SCHEDLAB
set -euo pipefail

if [[ -z ${IN_PRIVATE_NETWORK:-} ]]; then
  IN_PRIVATE_NETWORK=1 exec unshare -n "$0" "$(realpath "$1")"
fi
schedlab=$1
cluster=$(mktemp -d)
trap 'status=$?; kill $(jobs -p); wait; ((status == 0)) && rm -rf "$cluster" || echo "FAIL: see $cluster"' EXIT
cd "$cluster"
chmod 755 .
mkdir state spool scratch "my results"

# Slurm's address look-ups fail on a machine whose only address is 127.0.0.1.
ip link set lo up
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF=$cluster/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$cluster/munge.socket
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 RealMemory=2000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
head -c 1024 /dev/urandom >munge.key
chmod 600 munge.key
munged --foreground --force --socket="$cluster/munge.socket" --key-file=munge.key \
  --pid-file=munge.pid --seed-file=munge.seed >munge.log 2>&1 &
sleep 1
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
timeout 60 sh -c 'until sinfo --noheader --format=%t 2>/dev/null | grep -qx idle; do sleep 1; done'

expect() { [[ $2 == "$3" ]] || { echo "$1: got $2, want $3"; exit 1; }; echo "ok: $1"; }
results() { sqlite3 "$1" 'SELECT id, status, objective FROM run_results ORDER BY id' | cksum; }
submit() { "$schedlab" submit "$@" --db "my results/all.db" --scratch "$cluster/scratch" --partition main --account lab --mem 200M --wait; }

cat >grid.toml <<'TOML'
instances = 5
grid = { m = [2, 5], n = 50, k = [1, 5], times = [1, 10] }
solver = [{ algorithm = "ga" }, { algorithm = "sa" }]
TOML
submit grid.toml --shards 3 --time 5
"$schedlab" run grid.toml --db local.db
expect "the cluster's results are the local ones" "$(results "my results/all.db")" "$(results local.db)"
expect "nothing is submitted twice" "$(submit grid.toml --shards 3 | grep -c 'nothing to submit')" 1

# The solver's fourth call hangs until Slurm cancels the task at its time limit.
cat >solver.sh <<'SH'
echo >>calls
[ "$(wc -l <calls)" -ne 4 ] || { echo $$ >pid; exec sleep 900; }
echo '{"jobs": [{"machine": 0, "start": 0}]}'
SH
cat >slow.toml <<'TOML'
instances = 6
grid = { m = 1, n = 1, k = 1, times = [1, 10] }
solver = [{ command = ["sh", "solver.sh"] }]
TOML
submit slow.toml --shards 1 --time 1 >first.txt || true
expect "Slurm cancelled the task" "$(cat my*/all.db.slurm/*/task-1.log | grep -c 'DUE TO TIME LIMIT')" 1
expect "it kept its finished runs" "$(grep -c '^3 ok, 0 failed, 3 missing' first.txt)" 1
expect "its solver is gone" "$(ps -o stat= -p "$(cat pid)" | grep -vc Z)" 0
submit slow.toml --shards 2 --time 5
expect "only the missing runs were made" "$(wc -l <calls)" 7
expect "the scratch folder is clean" "$(ls scratch)" ""
echo PASS
