// CP-SAT as a schedlab solver: one cumulative constraint for the machines, and a
// no-overlap constraint for each resource and each conflict of the graph.
//
// Usage: node cpsat.mjs INSTANCE.json SEED SECONDS [WORKERS]

import { readFileSync } from 'node:fs';
import { CpModel, CpSolver } from 'or-tools-wasm/cp-sat';

const [path, seed, seconds, workers = '2'] = process.argv.slice(2);
const instance = JSON.parse(readFileSync(path, 'utf8'));
const { jobs, machines } = instance;
const length = (job) => job.prep + job.exec;
const release = (job) => job.release ?? 0;

// Lists of jobs that are prepared one at a time.
function exclusiveGroups() {
  const byResource = new Map();
  jobs.forEach((job, j) => {
    for (const resource of job.resources ?? []) {
      if (!byResource.has(resource)) byResource.set(resource, []);
      byResource.get(resource).push(j);
    }
  });
  const groups = [...byResource.values(), ...(instance.conflicts ?? [])];
  if (instance.agreements) {
    const agreeing = new Set(instance.agreements.map(([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`));
    for (let b = 0; b < jobs.length; b++) {
      for (let a = 0; a < b; a++) if (!agreeing.has(`${a} ${b}`)) groups.push([a, b]);
    }
  }
  return groups;
}

// The cumulative constraint leaves a machine free for each job, in order of start.
function assignMachines(starts) {
  const free = new Array(Math.min(machines, jobs.length)).fill(0);
  const slots = [];
  for (const j of [...jobs.keys()].sort((a, b) => starts[a] - starts[b])) {
    const machine = length(jobs[j]) === 0 ? 0 : free.findIndex((time) => time <= starts[j]);
    if (length(jobs[j]) > 0) free[machine] = starts[j] + length(jobs[j]);
    slots[j] = { machine, start: starts[j] };
  }
  return slots;
}

const work = jobs.reduce((sum, job) => sum + length(job), 0);
const horizon = work + jobs.reduce((latest, job) => Math.max(latest, release(job)), 0);
const model = new CpModel();
const makespan = model.newIntVar(Math.ceil(work / machines), horizon, 'makespan');
const starts = jobs.map((job, j) => model.newIntVar(release(job), horizon - length(job), `start${j}`));
const intervals = (group, size) =>
  group.filter((j) => size(jobs[j]) > 0).map((j) => model.newFixedSizeIntervalVar(starts[j], size(jobs[j]), ''));

const running = intervals([...jobs.keys()], length);
model.addCumulative(running, running.map(() => 1), machines);
for (const group of exclusiveGroups()) model.addNoOverlap(intervals(group, (job) => job.prep));
jobs.forEach((job, j) => model.addLinearConstraint(makespan.minus(starts[j]), length(job), horizon));
model.minimize(makespan);

const solver = new CpSolver();
const status = solver.statusName(
  await solver.solve(model, { maxTimeInSeconds: Number(seconds), numSearchWorkers: Number(workers), randomSeed: Number(seed) }),
);
if (status !== 'OPTIMAL' && status !== 'FEASIBLE') {
  console.error(`CP-SAT found no schedule: ${status}`);
  process.exit(1);
}
const answer = JSON.stringify({ jobs: assignMachines(starts.map((start) => Number(solver.value(start)))) });
// The solver's worker threads would keep the process alive.
process.stdout.write(`${answer}\n`, () => process.exit(0));
