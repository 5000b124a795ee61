#!/usr/bin/env Rscript
# Fits skewed-process.stan to Italy 1991-2014 (500 mothers a year, by rounding) and prints its speed.
# usage: LEXIS_LAB_DATA=FOLDER Rscript skewed-process.R OUT.json [CHAINS WARMUP DRAWS]
# needs (Debian): r-cran-rstan r-cran-posterior r-cran-jsonlite r-base-dev libboost-dev
suppressPackageStartupMessages(library(rstan))
here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
args <- commandArgs(TRUE)
run <- if (length(args) > 1) as.integer(args[2:4]) else c(4, 500, 1500)
years <- 1991:2014
ages <- 12:55

file <- file.path(Sys.getenv("LEXIS_LAB_DATA"), "asfrRR.txt")
titles <- grep("^ *Code", readLines(file, 5)) - 1
hfd <- read.table(file, header = TRUE, na.strings = ".", skip = titles)
rates <- matrix(subset(hfd, Code == "ITA" & Year %in% years)$ASFR, length(years), byrow = TRUE)
count <- floor(500 * rates / rowSums(rates) + 0.5)
kernel <- exp(-100 * (outer(years, years, "-") / 39)^2) + diag(1e-6, length(years))
data <- list(T = length(years), A = length(ages), age = ages, count = count, chol = t(chol(kernel)))

model <- stan_model(file.path(here, "skewed-process.stan"), boost_lib = "/usr/include")
init <- function() list(z_location = rep(0, 24), z_skewness = rep(0, 24), scale_squared = rep(30, 24))
fit <- sampling(model, data = data, init = init, chains = run[1], warmup = run[2], iter = run[2] + run[3],
                seed = 1, refresh = 0)

draws <- as.array(fit, pars = c("location", "skewness", "scale_squared", "mean_age", "age_variance"))
summary <- posterior::summarise_draws(posterior::as_draws_array(draws), "mean", "sd", "mcse_mean", "ess_bulk", "rhat")
summary <- data.frame(variable = summary$variable, lapply(summary[-1], as.numeric))
seconds <- colSums(get_elapsed_time(fit))
result <- list(population = "ITA", years = range(years), draws = run[1] * run[3],
               warmupSeconds = seconds[[1]], samplingSeconds = seconds[[2]],
               leapfrogsPerDraw = mean(get_num_leapfrog_per_iteration(fit)), divergences = get_num_divergent(fit),
               minBulkEss = min(summary$ess_bulk), maxRhat = max(summary$rhat),
               minBulkEssPerSamplingSecond = min(summary$ess_bulk) / seconds[[2]])
str(result)
jsonlite::write_json(c(result, list(parameters = summary)), args[1], auto_unbox = TRUE, digits = I(6))
