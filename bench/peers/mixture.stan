// The two-component cohort fertility mixture of docs/models/mixture.md, in Stan:
// the speed baseline, and the source of the posterior that the tests compare with.
functions {
  // Density at x (years since the origin age). Family: 1 gamma, 2 Hadwiger, 3 Weibull.
  vector component(int family, vector x, vector log_x, real m, real s) {
    if (family == 1) {
      real rate = (m + sqrt(m * m + 4 * s * s)) / (2 * s * s);
      real shape = m * rate + 1;
      return exp(shape * log(rate) - lgamma(shape) + (shape - 1) * log_x - rate * x);
    } else if (family == 2) {
      real lambda = m * m * m / (s * s);
      return exp(0.5 * log(lambda / (2 * pi())) - 1.5 * log_x
                 - lambda / (2 * m * m) * (square(x - m) ./ x));
    } else {
      real k = log2() / log((m + s) / m);
      vector[rows(x)] z = k * (log_x - log(m)) + log(log2());
      return exp(log(k) - log_x + z - exp(z));
    }
  }
}
data {
  int family[2];
  int C;                 // cohorts
  int N;                 // observed cells, ordered by cohort and age group
  int K;                 // spline coefficients
  int last_age[C];       // index (1 = age 13) of each cohort's last observed age
  matrix[43, C] exposure;
  int births[N];
  int group[N];          // 1 = ages up to 14, ..., 36 = ages 49 and over
  matrix[36, K] basis;
}
transformed data {
  vector[43] x;
  vector[43] log_x;
  for (a in 1:43) x[a] = a - 0.5;
  log_x = log(x);
}
parameters {
  vector<lower=0>[C] level;
  vector[C] logit_weight;
  vector<lower=36>[C] location_sum;
  vector<lower=2>[C] location_gap;
  vector<lower=1>[C] spread_young;
  vector<lower=1>[C] spread_old;
  vector<lower=0>[6] walk_sd;
  vector[K] beta;
  real<lower=0> beta_sd;
}
model {
  vector[36] dispersion = 1 + exp(basis * beta);
  vector[N] mu;
  vector[N] cell_dispersion = dispersion[group];
  int n = 0;
  for (c in 1:C) {
    int A = last_age[c];
    int G = min(A - 1, 36);
    real w = inv_logit(logit_weight[c]);
    vector[A] e = exposure[1:A, c] .* (
      level[c] * w * component(family[1], x[1:A], log_x[1:A],
                               (location_sum[c] - location_gap[c]) / 2 - 13, spread_young[c])
      + level[c] * (1 - w) * component(family[2], x[1:A], log_x[1:A],
                               (location_sum[c] + location_gap[c]) / 2 - 13, spread_old[c])) + 1e-6;
    mu[n + 1] = e[1] + e[2];
    cell_dispersion[n + 1] *= square(mu[n + 1]) / dot_self(e[1:2]);
    if (G > 1) mu[(n + 2):(n + min(G, 35))] = e[3:(min(G, 35) + 1)];
    if (G == 36) {
      mu[n + 36] = sum(e[37:A]);
      cell_dispersion[n + 36] *= square(mu[n + 36]) / dot_self(e[37:A]);
    }
    n += G;
  }
  births ~ neg_binomial_2(mu, cell_dispersion);

  level[1] ~ normal(2.1, 0.3);
  logit_weight[1] ~ normal(0, 5);
  location_sum[1] ~ normal(58, 2.5);
  location_gap[1] ~ normal(8, 2);
  spread_young[1] ~ normal(5, 2);
  spread_old[1] ~ normal(5, 2);
  level[2:C] ~ normal(level[1:(C - 1)], walk_sd[1]);
  logit_weight[2:C] ~ normal(logit_weight[1:(C - 1)], walk_sd[2]);
  location_sum[2:C] ~ normal(location_sum[1:(C - 1)], walk_sd[3]);
  location_gap[2:C] ~ normal(location_gap[1:(C - 1)], walk_sd[4]);
  spread_young[2:C] ~ normal(spread_young[1:(C - 1)], walk_sd[5]);
  spread_old[2:C] ~ normal(spread_old[1:(C - 1)], walk_sd[6]);
  walk_sd ~ normal(0, 0.4);
  beta[1] ~ normal(0, 5);
  beta[2:K] ~ normal(beta[1:(K - 1)], beta_sd);
  beta_sd ~ normal(0, 0.5);
}
