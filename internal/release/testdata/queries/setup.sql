-- Runs before each of the other files.

-- Relative tolerances: for the last bits of another processor; for a search that reaches the same
-- maximum by another path; and for figures from other random numbers, at about five standard errors.
CREATE MACRO rounding() AS 1e-7::DOUBLE;
CREATE MACRO search() AS 2e-3::DOUBLE;
CREATE MACRO monte_carlo() AS 0.04::DOUBLE;

CREATE MACRO fact(name, tolerance, value) AS {name: name, tolerance: tolerance, value: to_json(value)};

CREATE TABLE models(name VARCHAR, model VARCHAR);
INSERT INTO models VALUES
  ('exp', '{"mu": 0.2, "alpha": 0.5, "beta": 0.8}'),
  ('gamma', '{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "dist": "gamma", "dist_params": {"shape": 1.5}}'),
  ('weibull', '{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "dist": "weibull", "dist_params": {"shape": 0.8}}'),
  ('lognormal', '{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "dist": "lognormal", "dist_params": {"sigma": 0.9}}'),
  ('tzexp', '{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "dist": "tzexp", "dist_params": {"a": 0.5, "ell": 1.2}}'),
  ('mixture', '{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "dist": "mixture", "dist_params":
     {"weight_1": 0.5, "mean_1": 0.25, "sigma_1": 0.5, "weight_2": 0.5, "mean_2": 1.75, "sigma_2": 0.4}}'),
  ('multiexp kernel', '{"mu": 0.2, "kernel": "multiexp", "kernel_params": {"alpha_1": 15, "beta_1": 50, "alpha_2": 0.3, "beta_2": 0.8}}'),
  ('power kernel', '{"mu": 0.2, "alpha": 2, "beta": 2, "kernel": "power", "kernel_params": {"k": 3}}'),
  ('gamma kernel', '{"mu": 0.2, "alpha": 1.2, "beta": 2, "kernel": "gamma", "kernel_params": {"k": 2.5}}');
CREATE MACRO model_of(wanted) AS (SELECT model FROM models WHERE name = wanted);

CREATE MACRO two(dist := 'exp', params := NULL) AS
  {mu: [0.3, 0.2], alpha: [[0.4, 0.7], [0.5, 0.2]], beta: [1.5, 1.2], dist: dist, dist_params: params};
CREATE MACRO three() AS
  {mu: [0.3, 0.2, 0.4], alpha: [[0.6, 0.3, 0.3], [0.5, 0.9, 0.4], [0.8, 0.7, 1]], beta: [2, 3, 4], types: ['a', 'b', 'c']};

CREATE TABLE series AS
SELECT name, model, unnest(flex_simulate(model, {n: 3000, seed: 1}), recursive := true) FROM models;
CREATE VIEW hawkes AS FROM series WHERE name = 'exp';
CREATE VIEW flexible AS FROM series WHERE name = 'gamma';
CREATE TABLE two_types AS FROM flex_simulate(two('gamma', {shape: 1.3}), n := 4000, seed := 1);
CREATE TABLE three_types AS FROM flex_simulate(three(), n := 6000, seed := 1);
CREATE TABLE quotes AS SELECT i, ts, (10000 + sum(if(type = 1, 1, -1)) OVER (ORDER BY i)) / 100 AS price FROM two_types;
