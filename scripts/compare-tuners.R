# Compares schedlab's iterated racing with irace and with random search:
#
#   Rscript scripts/compare-tuners.R TUNE.toml WORK-DIR [SEEDS [BUDGET]]
#
# Each tunes once a seed (10 seeds and 1,000 runs, unless given), with the same space,
# defaults and training instances. All the winners then run on the test instances.
# It needs the irace package, and schedlab on the PATH. A second call with the
# same folder resumes.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) < 2) stop("usage: Rscript compare-tuners.R TUNE.toml WORK-DIR [SEEDS [BUDGET]]")
tuning_file <- normalizePath(arguments[1], mustWork = TRUE)
seeds <- seq_len(if (length(arguments) > 2) as.integer(arguments[3]) else 10)
budget <- if (length(arguments) > 3) as.integer(arguments[4]) else 1000
dir.create(arguments[2], recursive = TRUE, showWarnings = FALSE)
setwd(arguments[2])

schedlab <- function(...) {
  output <- system2("schedlab", shQuote(c(...)), stdout = TRUE, stderr = "schedlab.log")
  if (!is.null(attr(output, "status"))) stop(paste(readLines("schedlab.log"), collapse = "\n"))
  output
}

# Returns the [[solver]] block that ends the output of `tune`.
tune_with_schedlab <- function(method, seed) {
  output <- schedlab("tune", tuning_file, "--method", method, "--seed", seed, "--budget", budget, "--rerun-stale")
  output[match("[[solver]]", output):length(output)]
}

# Puts other values into a block. NA leaves a parameter at its default.
with_values <- function(block, values) {
  given <- values[!is.na(values)]
  c(block[!sub(" = .*", "", block) %in% names(values)], sprintf('%s = "%s"', names(given), given))
}

named <- function(block, name) sub("^name = .*", sprintf('name = "%s"', name), block)

# Runs the blocks of an experiment, and returns its report in a format.
run_experiment <- function(name, lines, format) {
  file <- paste0(name, ".toml")
  writeLines(c(grep("^(problem|bound) *=", readLines(tuning_file), value = TRUE), lines), file)
  schedlab("run", file, "--rerun-stale")
  read.csv(text = schedlab("report", file, "--format", format))
}

# Makes one step of irace's race, whose runs share an instance and a seed. Starting
# the exported target runner for each would take far longer than the runs do.
run_step <- function(block, runs) {
  instance <- unique(sapply(runs, `[[`, "instance"))
  seed <- unique(sapply(runs, `[[`, "seed"))
  stopifnot(length(instance) == 1, length(seed) == 1)
  blocks <- lapply(seq_along(runs), function(i) named(with_values(block, unlist(runs[[i]]$configuration)), i))
  made <- run_experiment("step", c(sprintf("files = ['%s']", instance), paste("solver_seed =", seed), unlist(blocks)), "runs")
  costs <- abs(made$objective / made$lower_bound - 1)[match(seq_along(runs), made$solver)]
  lapply(costs, function(cost) list(cost = cost, time = NA))
}

# Returns irace's winner: a value, or NA, for each tuned parameter.
tune_with_irace <- function(block, seed) {
  saved <- sprintf("irace-%d.rds", seed)
  if (!file.exists(saved)) {
    scenario <- irace::readScenario("scenario.txt")
    scenario$seed <- seed
    scenario$maxExperiments <- budget
    scenario$logFile <- ""
    scenario$targetRunnerParallel <- function(runs, ...) run_step(block, runs)
    parameters <- irace::readParameters(scenario$parameterFile, digits = scenario$digits)
    capture.output(elites <- irace::irace(scenario, parameters), file = sprintf("irace-%d.log", seed))
    saveRDS(unlist(elites[1, parameters$names]), saved)
  }
  readRDS(saved)
}

invisible(schedlab("irace", "export", tuning_file, "--out", "."))
experiment <- c('files = ["test/*.json"]', "repeats = 2")
for (seed in seeds) {
  message("seed ", seed)
  block <- tune_with_schedlab("race", seed)
  winner <- tune_with_irace(block, seed)
  experiment <- c(
    experiment,
    named(block, paste("race", seed)),
    named(with_values(block, winner), paste("irace", seed)),
    named(tune_with_schedlab("random", seed), paste("random", seed))
  )
}
defaults <- named(with_values(block, replace(winner, TRUE, NA)), "default")
scores <- run_experiment("winners", c(experiment, defaults), "csv")
deviations <- split(scores$dev_mean, sub(" .*", "", scores$solver))

cat("| Tuner | Mean deviation, % | Best seed | Worst seed | Cut, % | p against race |\n|---|--:|--:|--:|--:|--:|\n")
for (tuner in c("default", "random", "irace", "race")) {
  found <- deviations[[tuner]]
  p <- if (tuner %in% c("random", "irace")) sprintf("%.2g", wilcox.test(found, deviations$race, exact = FALSE)$p.value) else ""
  cat(sprintf(
    "| %s | %.3f | %.3f | %.3f | %.1f | %s |\n",
    tuner, mean(found), min(found), max(found), 100 * (1 - mean(found) / deviations$default), p
  ))
}
