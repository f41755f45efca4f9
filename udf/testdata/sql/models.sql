-- A fit is a model wherever it has been kept.
CREATE TABLE grouped AS FROM ticks UNION ALL SELECT 'tiny', 1, 1, 1;
CREATE TABLE fits AS
SELECT sym, flex_fit(ts, {dist: MAP {'A': 'exp', 'B': 'tzexp', 'C': 'mixture'}[sym], kernel: if(sym = 'A', 'multiexp', 'exp')}) AS f
FROM grouped GROUP BY sym;
COPY fits TO (getvariable('tmp') || '/fits.parquet') (FORMAT parquet);
COPY fits TO (getvariable('tmp') || '/fits.json') (FORMAT json);
CREATE TABLE from_parquet AS FROM read_parquet(getvariable('tmp') || '/fits.parquet');
CREATE TABLE from_json AS FROM read_json(getvariable('tmp') || '/fits.json');
CREATE TABLE as_text AS SELECT sym, to_json(f) AS f FROM fits;

CREATE MACRO uses(source) AS TABLE
  SELECT sym, flex_loglik(ts, f), flex_intensity(any_value(f), 0.5), flex_simulate(any_value(f), {n: 3, resume: true})
  FROM (FROM grouped ORDER BY i) JOIN query_table(source) USING (sym) GROUP BY sym;
SELECT count(*) FROM (FROM uses(fits) INTERSECT FROM uses(from_parquet) INTERSECT FROM uses(from_json) INTERSECT FROM uses(as_text));
--> 4

-- It has the likelihood that it reports. One without estimates gives NULL, as does a missing one.
SELECT sym, near(flex_loglik(ts, f), any_value(f.loglik)), flex_loglik(ts, {model: f}) IS NULL, flex_fit(ts, f) IS NULL
FROM grouped LEFT JOIN (FROM from_json WHERE sym <> 'B') USING (sym) GROUP BY sym ORDER BY sym;
--> A | true | false | false
--> B | false | true | true
--> C | true | false | false
--> tiny | false | true | true

-- The same for several types.
CREATE TABLE multi AS SELECT flex_fit_multi(ts, type = 1) AS f FROM two_types;
COPY multi TO (getvariable('tmp') || '/multi.json') (FORMAT json);
SELECT near(flex_loglik_multi(ts, type = 1, f), any_value(f.loglik)) FROM two_types, read_json(getvariable('tmp') || '/multi.json');
--> true

-- Fits of format version 1 must stay readable. These hold the reference models.
CREATE VIEW stored AS FROM read_parquet(getvariable('root') || '/udf/testdata/fits_v1.parquet');
CREATE VIEW stored_json AS FROM read_json(getvariable('root') || '/udf/testdata/fits_v1.json');
SELECT count(*) FILTER (near(a, expected('one_type.loglik.' || dist)) AND a = b) FROM (
  SELECT s.one.dist, flex_loglik(ts, s.one) AS a, flex_loglik(ts, j.one) AS b
  FROM one_type, stored s JOIN stored_json j ON s.one.dist = j.one.dist GROUP BY ALL);
--> 5
SELECT count(*) FILTER (near(a, expected('two_types.loglik.' || dist)) AND a = b) FROM (
  SELECT s.two.dist, flex_loglik_multi(ts, type, s.two) AS a, flex_loglik_multi(ts, type, j.two) AS b
  FROM two_types, stored s JOIN stored_json j ON s.two.dist = j.two.dist GROUP BY ALL);
--> 5

-- Today's fits have the types of the stored ones.
SELECT (SELECT typeof(flex_fit(ts)) FROM one_type) = typeof(one), (SELECT typeof(flex_fit_multi(ts, type)) FROM two_types) = typeof(two) FROM stored LIMIT 1;
--> true | true

-- A typed model takes numbers of any type.
SELECT len(list_distinct([
  flex_loglik(ts, {mu: 1, alpha: 0.5, beta: 2}), flex_loglik(ts, {MU: 1::HUGEINT, Alpha: 0.5::FLOAT, beta: 2::DECIMAL(38, 30), dist: 'EXP'}),
  flex_loglik(ts, MAP {'mu': 1, 'alpha': 0.5, 'beta': 2}), flex_loglik(ts, '{"mu": 1, "alpha": 5e-1, "beta": 2.0}'),
  flex_loglik(ts, {mu: 1, kernel: 'exp', alpha: 0.5, beta: 2, excitation: [0.5]})
])) FROM one_type;
--> 1
SELECT near(flex_loglik(ts, {mu: 0.2, kernel: 'multiexp', kernel_params: {alpha_1: 0.5, beta_1: 0.8, alpha_2: 0, beta_2: 0.1}}), expected('one_type.loglik.exp'))
FROM one_type;
--> true

SELECT flex_loglik(ts, {mu: 0.2, alpha: 0.5, beta: -1}) FROM one_type;
--! model is invalid
--! beta
SELECT flex_loglik(ts, {mu: 0.2, alpha: 0.9, beta: 0.8}) FROM one_type;
--! alpha
SELECT flex_loglik(ts, {mu: 0.2, beta: 0.8}) FROM one_type;
--! model needs the field alpha
SELECT flex_loglik(ts, {mu: 'nan'::DOUBLE, alpha: 0.5, beta: 0.8}) FROM one_type;
--! model field mu must be a finite number, not NaN
SELECT flex_loglik(ts, one_model('gamma')) FROM one_type;
--! shape
SELECT flex_loglik(ts, one_model('cauchy')) FROM one_type;
--! cauchy
SELECT flex_loglik(ts, {mu: 0.2, alpha: 0.5, beta: 0.8, unit: 'ms'}) FROM one_type;
--! model has no field "unit"
SELECT flex_loglik(ts, {mu: 0.2, alpha: 0.5, beta: 0.8, version: 2}) FROM one_type;
--! needs a newer hxsql
SELECT flex_loglik(ts, two_model()) FROM one_type;
--! flex_loglik_multi
