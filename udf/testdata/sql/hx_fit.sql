-- With the paper's assumptions it is the paper's model, and has the reference likelihood under every law.
SELECT bool_and(near(loglik, expected('one_type.loglik.' || dist)))
FROM (SELECT dist, hx_fit(ts, {model: one_model(dist, params)}).loglik AS loglik FROM one_type, laws GROUP BY dist);
--> true
SELECT bool_and(near(loglik, expected('two_types.loglik.' || dist)))
FROM (SELECT dist, hx_fit(ts, {type: type, model: two_model(dist, params)}).loglik AS loglik FROM two_types, laws GROUP BY dist);
--> true
SELECT bool_and(abs(h.loglik - f.loglik) < 0.002 AND near(h.params['beta'], f.beta, 0.01) AND near(h.params['mu'], f.mu, 0.01)
                AND near(h.se['branching'], f.se['branching'], 0.03) AND near(h.se['shape'], f.se['shape'], 0.03))
FROM (SELECT hx_fit(ts, {baseline: 'constant', kernel: 'exp', clock: 'exact', dist: 'gamma'}) AS h, flex_fit(ts) AS f FROM ticks GROUP BY sym);
--> true

SELECT f.status, f.message, f.warnings, f.dist, f.kernel, f.method, f.version, f.clock, f.ties, f.types, f.period, f.unit
FROM (SELECT hx_fit(us, {unit: 'us', dist: 'gamma'}) AS f FROM ticks WHERE sym = 'A');
--> ok | NULL | [] | gamma | free | mle | 2 | 1e-06 | merge | NULL | NULL | us

-- A fit is a model wherever it has been kept, and has the likelihood that it reports.
CREATE TABLE trades AS
SELECT sym, ts.round(2) AS ts, if(sym = 'B', hash(-i) % 3, 0) AS side, (hash(i) % 7)::DOUBLE AS size FROM ticks UNION ALL SELECT 'tiny', 1, 0, 1;
CREATE TABLE fits AS
SELECT sym, hx_fit(ts, {type: side, mark: size, baseline: 1000, kernel: if(sym = 'A', 'omori', 'free'), dist: if(sym = 'B', 'weibull', 'exp'), ties: if(sym = 'C', 'keep', 'merge')}) AS f
FROM trades GROUP BY sym;
COPY fits TO (getvariable('tmp') || '/fits.parquet') (FORMAT parquet);
COPY fits TO (getvariable('tmp') || '/fits.json') (FORMAT json);
CREATE TABLE from_parquet AS FROM read_parquet(getvariable('tmp') || '/fits.parquet');
CREATE TABLE from_json AS FROM read_json(getvariable('tmp') || '/fits.json');
CREATE TABLE as_json AS SELECT sym, to_json(f) AS f FROM fits;
CREATE TABLE as_text AS SELECT sym, f::VARCHAR AS f FROM fits;
CREATE MACRO uses(source) AS TABLE
  SELECT sym, hx_fit(ts, {model: f, type: side, mark: size}).loglik AS loglik, hx_branching(any_value(f), 1), flex_simulate(any_value(f), {n: 3}), flex_cdf(any_value(f), 1)
  FROM trades JOIN query_table(source) USING (sym) GROUP BY sym;
SELECT count(*) FROM (FROM uses(fits) INTERSECT FROM uses(from_parquet) INTERSECT FROM uses(from_json) INTERSECT FROM uses(as_json) INTERSECT FROM uses(as_text));
--> 4
SELECT sym, f.status, near(loglik, f.loglik) FROM uses(fits) JOIN fits USING (sym) WHERE sym IN ('B', 'C', 'tiny') ORDER BY sym;
--> B | ok | true
--> C | ok | true
--> tiny | too_few_events | false

-- The same rows give the same bits, in any order and on any number of threads.
SET threads = 1;
SELECT f = (SELECT f FROM fits WHERE sym = 'B')
FROM (SELECT hx_fit(ts, {type: side, mark: size, baseline: 1000, dist: 'weibull'} ORDER BY hash(ts)) AS f FROM trades WHERE sym = 'B');
--> true
RESET threads;

-- Groups that cannot be fitted get a status.
SELECT hx_fit(i).status, hx_fit(i % 3).status, hx_fit(1, {ties: 'keep'}).status, (hx_fit(i) FILTER (false)).status, hx_fit(i).branching FROM range(100) AS r(i);
--> boundary | too_few_events | too_few_events | too_few_events | NULL

-- A simulation has the model's baseline, types and marks. It begins at the first knot, unless start says otherwise.
SELECT type, near(count(*) FILTER (ts < 5) / 4000, 0.5 * 5, 0.03)
FROM flex_simulate(struct_update(two_sided(), links := []), horizon := 10, paths := 4000) WHERE type = 'sell' GROUP BY type;
--> sell | true
SELECT near(count(*) FILTER (ts < 5) / 4000, 12.5, 0.02), near(count(*) FILTER (ts > 5) / 4000, 25, 0.02)
FROM flex_simulate(struct_update(two_sided(), links := []), horizon := 10, paths := 4000, start := 15) WHERE type = 'buy';
--> true | true
SET VARIABLE marked = (SELECT f FROM fits WHERE sym = 'C');
SELECT min(mark)::INT, max(mark)::INT, near(avg(mark), 3, 0.05) FROM flex_simulate(getvariable('marked'), n := 5000);
--> 0 | 6 | true

-- The released functions say which function to use.
SELECT flex_loglik(ts, two_sided()) FROM one_type;
--! model is from hx_fit
--! hx_fit(ts, {model: fit})
SELECT flex_intensity(two_sided(), 1);
--! hx_filter
FROM flex_simulate(one_model(), n := 1, start := 5);
--! leave start out
FROM flex_simulate(two_sided(), n := 1, resume := true);
--! use hx_forecast

SELECT hx_fit(ts, {kernel: 'omori', memory: 10}) FROM one_type;
--! kernel 'omori' is summed over the whole past, so it cannot go with memory
SELECT hx_fit(ts.round(0), {ties: 'keep', clock: 'exact'}) FROM one_type;
--! give the tick as clock
SELECT hx_fit(ts, {baseline: 'hourly'}) FROM one_type;
--! it may also be 'constant'
SELECT hx_fit(ts, {baseline: 0.001}) FROM one_type;
--! use a wider spacing
SELECT hx_fit(ts, {mark: nullif(size, 3)}) FROM trades;
--! mark is NULL in some rows
SELECT hx_fit(ts, {mark: 'size'}) FROM trades;
--! mark
SELECT hx_fit(ts, {type: i}) FROM ticks;
--! the most is 256
SELECT hx_fit(ts, {model: getvariable('marked')}) FROM trades;
--! give the same mark again
SELECT hx_fit(ts, {model: two_sided()}) FROM trades;
--! give each row's type
SELECT hx_fit(ts, {model: struct_insert(two_sided(), version := 3)}) FROM trades;
--! needs a newer hxsql

-- Fits of format version 2 must stay readable, keep their fields, and give the likelihood that they were stored with.
CREATE TABLE sides AS SELECT ts.round(2) AS ts, if(type = 1, 'buy', 'sell') AS side, mark FROM two_types;
CREATE VIEW stored AS FROM read_parquet(getvariable('root') || '/udf/testdata/fits_v2.parquet');
CREATE VIEW stored_json AS FROM read_json(getvariable('root') || '/udf/testdata/fits_v2.json');
CREATE MACRO rescored(source) AS TABLE
  SELECT id, near(hx_fit(ts, {model: f, type: side, mark: mark}).loglik, any_value(f.loglik), 1e-7) AS same FROM sides, query_table(source) GROUP BY id;
SELECT list(same ORDER BY id) FROM (FROM rescored(stored) UNION ALL FROM rescored(stored_json));
--> [true, true, true, true, false, false]
SELECT typeof(any_value(f)) = typeof(hx_fit(1)) FROM stored;
--> true
