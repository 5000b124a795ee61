// The Bayesian skewed process of docs/models/skewed-process.md on binned ages, in Stan:
// the speed baseline, and the source of the tests' stan-italy.json.
data {
  int T;                  // observed years
  int A;                  // ages
  vector[A] age;
  matrix[T, A] count;
  matrix[T, T] chol;      // Cholesky factor of the squared-exponential kernel
}
parameters {
  vector[T] z_location;
  vector[T] z_skewness;
  vector<lower=0>[T] scale_squared;
}
transformed parameters {
  vector[T] location = 30 + chol * z_location;
  vector[T] skewness = chol * z_skewness;
}
model {
  z_location ~ std_normal();
  z_skewness ~ std_normal();
  scale_squared ~ inv_gamma(10, 300);
  for (t in 1:T) {
    vector[A] z = (age - location[t]) / sqrt(scale_squared[t]);
    target += count[t] * (log(erfc(-skewness[t] * z / sqrt2())) - 0.5 * square(z))
              - 0.5 * sum(count[t]) * log(scale_squared[t]);
  }
}
generated quantities {
  vector[T] mean_age;
  vector[T] age_variance;
  for (t in 1:T) {
    real delta = skewness[t] / sqrt(1 + square(skewness[t]));
    mean_age[t] = location[t] + sqrt(scale_squared[t]) * delta * sqrt(2 / pi());
    age_variance[t] = scale_squared[t] * (1 - 2 * square(delta) / pi());
  }
}
