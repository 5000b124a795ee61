#!/usr/bin/env Rscript
# Fits mixture.stan to one population of the data folder's tidied_hfd.csv and prints its speed.
# usage: LEXIS_LAB_DATA=FOLDER Rscript mixture.R CODE YOUNG OLD WARMUP DRAWS SEED OUT.json [ADAPT_DELTA MAX_DEPTH]
# needs (Debian): r-cran-rstan r-cran-posterior r-cran-jsonlite r-base-dev libboost-dev
suppressPackageStartupMessages({ library(rstan); library(splines) })
args <- commandArgs(TRUE)
here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
families <- c(gamma = 1, hadwiger = 2, weibull = 3)
jump_off <- 2006

hfd <- read.csv(file.path(Sys.getenv("LEXIS_LAB_DATA"), "tidied_hfd.csv"))
hfd <- subset(hfd, code == args[1] & year <= jump_off)
hfd$cohort <- hfd$year - hfd$age
cohorts <- (min(hfd$year) - 12):(jump_off - 14)
hfd <- subset(hfd, cohort %in% cohorts)
hfd$group <- pmin(pmax(hfd$age, 14), 49) - 13
cells <- aggregate(total ~ group + cohort, hfd, sum)
exposure <- matrix(0, 43, length(cohorts))
modelled <- subset(hfd, age >= 13)
exposure[cbind(modelled$age - 12, modelled$cohort - cohorts[1] + 1)] <- modelled$exposure

full <- splineDesign(14 + 7 * (-3:8), 14:49, ord = 4)
basis <- cbind(full[, 1] + full[, 2], full[, 3:6], full[, 7] + full[, 8])
C <- length(cohorts)
data <- list(family = unname(families[args[2:3]]), C = C, N = nrow(cells), K = 6,
             last_age = pmin(jump_off - cohorts, 55) - 12, exposure = exposure,
             births = as.integer(floor(cells$total + 0.5)), group = cells$group, basis = basis)
init <- function() list(level = rep(2, C), logit_weight = rep(0, C), location_sum = rep(54, C),
                        location_gap = rep(7, C), spread_young = rep(4.5, C), spread_old = rep(4.5, C),
                        walk_sd = rep(0.2, 6), beta = rep(3, 6), beta_sd = 1)

cache <- file.path(dirname(tempdir()), paste0("mixture-", tools::md5sum(file.path(here, "mixture.stan")), ".rds"))
if (!file.exists(cache)) saveRDS(stan_model(file.path(here, "mixture.stan"), boost_lib = "/usr/include"), cache)
warmup <- as.integer(args[4])
control <- list(adapt_delta = if (length(args) > 7) as.numeric(args[8]) else 0.95,
                max_treedepth = if (length(args) > 8) as.integer(args[9]) else 12)
fit <- sampling(readRDS(cache), data = data, init = init, chains = 1, seed = as.integer(args[6]),
                warmup = warmup, iter = warmup + as.integer(args[5]), refresh = 25, control = control)

summary <- posterior::summarise_draws(posterior::as_draws_array(as.array(fit)), "mean", "sd", "mcse_mean", "ess_bulk", "rhat")
summary <- data.frame(variable = summary$variable, lapply(summary[-1], as.numeric))
steps <- get_sampler_params(fit, inc_warmup = FALSE)[[1]]
seconds <- get_elapsed_time(fit)
result <- list(population = args[1], families = args[2:3], cohorts = range(cohorts), cells = nrow(cells),
               control = control, warmup = warmup, draws = nrow(steps),
               warmupSeconds = seconds[1], samplingSeconds = seconds[2],
               leapfrogsPerDraw = mean(steps[, "n_leapfrog__"]), divergences = sum(steps[, "divergent__"]),
               minBulkEss = min(summary$ess_bulk), medianBulkEss = median(summary$ess_bulk),
               minBulkEssPerSamplingSecond = min(summary$ess_bulk) / seconds[2])
str(result)
jsonlite::write_json(c(result, list(parameters = summary)), args[7], auto_unbox = TRUE, digits = I(6))
