-- The ids of sources, configurations and invocations are hashes of their
-- content, so they are the same in every database.

CREATE TABLE sources (
  id        INTEGER PRIMARY KEY,
  key       TEXT NOT NULL,
  problem   TEXT NOT NULL,
  name      TEXT NOT NULL,
  generated INTEGER NOT NULL
);

CREATE TABLE instances (
  source INTEGER NOT NULL REFERENCES sources,
  number INTEGER NOT NULL,
  data   BLOB NOT NULL,
  UNIQUE (source, number)
);

CREATE TABLE configurations (
  id               INTEGER PRIMARY KEY,
  key              TEXT NOT NULL,
  algorithm        TEXT,
  command          TEXT,
  depends          TEXT,
  params           TEXT NOT NULL,
  bound            TEXT NOT NULL,
  time_limit       REAL NOT NULL,
  evaluation_limit INTEGER NOT NULL,
  grace            REAL NOT NULL,
  memory_limit     INTEGER NOT NULL,
  output_limit     INTEGER NOT NULL
);

CREATE TABLE invocations (
  id              INTEGER PRIMARY KEY,
  started         TEXT NOT NULL,
  experiment      TEXT NOT NULL,
  experiment_path TEXT NOT NULL,
  experiment_text TEXT NOT NULL,
  arguments       TEXT NOT NULL,
  build           TEXT NOT NULL,
  version         TEXT NOT NULL,
  go_version      TEXT NOT NULL,
  platform        TEXT NOT NULL,
  cpu             TEXT NOT NULL,
  cores           INTEGER NOT NULL,
  host            TEXT NOT NULL
);

CREATE TABLE runs (
  source        INTEGER NOT NULL REFERENCES sources,
  number        INTEGER NOT NULL,
  configuration INTEGER NOT NULL REFERENCES configurations,
  solver_seed   INTEGER NOT NULL,
  repeat        INTEGER NOT NULL,
  id            TEXT NOT NULL,
  seed          INTEGER NOT NULL,
  invocation    INTEGER NOT NULL REFERENCES invocations,
  solver_files  TEXT,
  status        TEXT NOT NULL,
  objective     REAL,
  lower_bound   REAL NOT NULL,
  seconds       REAL NOT NULL,
  evaluations   INTEGER NOT NULL,
  metrics       TEXT,
  cause         TEXT,
  stderr        TEXT,
  trace         TEXT,
  solution      BLOB,
  UNIQUE (source, number, configuration, solver_seed, repeat)
);

-- What each experiment holds. `current` marks what it held when it last ran.

CREATE TABLE experiment_sources (
  experiment  TEXT NOT NULL,
  source      INTEGER NOT NULL REFERENCES sources,
  cell        TEXT NOT NULL,
  instances   INTEGER NOT NULL,
  repeats     INTEGER NOT NULL,
  solver_seed INTEGER NOT NULL,
  current     INTEGER NOT NULL,
  PRIMARY KEY (source, experiment)
);

CREATE TABLE experiment_solvers (
  experiment    TEXT NOT NULL,
  configuration INTEGER NOT NULL REFERENCES configurations,
  label         TEXT NOT NULL,
  current       INTEGER NOT NULL,
  PRIMARY KEY (configuration, experiment, label)
);

CREATE VIEW run_results AS
SELECT r.id, es.experiment,
       CASE WHEN s.generated THEN printf('%s_i%03d', s.name, r.number) ELSE s.name END AS instance,
       el.label AS solver, r.repeat, r.seed, r.status, r.objective, r.lower_bound, r.seconds, r.evaluations,
       es.cell, c.algorithm, c.command, c.params, r.metrics, r.trace, r.cause, r.stderr, v.build,
       es.current AND el.current AND r.number < es.instances AND r.repeat < es.repeats
         AND r.solver_seed = es.solver_seed AS current
FROM runs r
JOIN sources s ON s.id = r.source
JOIN configurations c ON c.id = r.configuration
JOIN invocations v ON v.id = r.invocation
JOIN experiment_sources es ON es.source = r.source
JOIN experiment_solvers el ON el.configuration = r.configuration AND el.experiment = es.experiment
WHERE v.experiment = es.experiment
   OR es.current AND el.current AND r.number < es.instances AND r.repeat < es.repeats
      AND r.solver_seed = es.solver_seed;
