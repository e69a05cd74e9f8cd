# Compares schedlab's iterated racing with irace and with random search:
#
#   Rscript scripts/compare-tuners.R TUNE.toml WORK-DIR [SEEDS]
#
# Each tunes once a seed, with the same space, defaults, training instances and
# budget. All the winners then run on the test instances, with shared seeds.
# It needs the irace package, and schedlab on the PATH. A second call with the
# same folder resumes.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) < 2) stop("usage: Rscript compare-tuners.R TUNE.toml WORK-DIR [SEEDS]")
tuning_file <- normalizePath(arguments[1], mustWork = TRUE)
seeds <- seq_len(if (length(arguments) > 2) as.integer(arguments[3]) else 10)
dir.create(arguments[2], recursive = TRUE, showWarnings = FALSE)
setwd(arguments[2])

schedlab <- function(...) {
  output <- system2("schedlab", shQuote(c(...)), stdout = TRUE, stderr = "schedlab.log")
  if (!is.null(attr(output, "status"))) stop(paste(readLines("schedlab.log"), collapse = "\n"))
  output
}

# Returns the [[solver]] block that ends the output of `tune`.
tune_with_schedlab <- function(method, seed) {
  output <- schedlab("tune", tuning_file, "--method", method, "--seed", seed, "--rerun-stale")
  output[match("[[solver]]", output):length(output)]
}

# Returns irace's winner: a value, or NA, for each tuned parameter.
tune_with_irace <- function(seed) {
  saved <- sprintf("irace-%d.rds", seed)
  if (!file.exists(saved)) {
    scenario <- irace::readScenario("scenario.txt")
    scenario$seed <- seed
    scenario$logFile <- ""
    parameters <- irace::readParameters(scenario$parameterFile, digits = scenario$digits)
    capture.output(elites <- irace::irace(scenario, parameters), file = sprintf("irace-%d.log", seed))
    saveRDS(unlist(elites[1, parameters$names]), saved)
  }
  readRDS(saved)
}

# Puts other values into a block. NA leaves a parameter at its default.
with_values <- function(block, values) {
  given <- values[!is.na(values)]
  c(block[!sub(" = .*", "", block) %in% names(values)], sprintf('%s = "%s"', names(given), given))
}

named <- function(block, name) sub("^name = .*", sprintf('name = "%s"', name), block)

invisible(schedlab("irace", "export", tuning_file, "--out", "."))
experiment <- c(grep("^(problem|bound) *=", readLines(tuning_file), value = TRUE), 'files = ["test/*.json"]', "repeats = 3")
for (seed in seeds) {
  message("seed ", seed)
  block <- tune_with_schedlab("race", seed)
  winner <- tune_with_irace(seed)
  experiment <- c(
    experiment,
    named(block, paste("race", seed)),
    named(with_values(block, winner), paste("irace", seed)),
    named(tune_with_schedlab("random", seed), paste("random", seed))
  )
}
writeLines(c(experiment, named(with_values(block, replace(winner, TRUE, NA)), "default")), "winners.toml")
invisible(schedlab("run", "winners.toml", "--rerun-stale"))
scores <- read.csv(text = schedlab("report", "winners.toml", "--format", "csv"))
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
