-- Runs before each test file.
CREATE MACRO near(got, want, tolerance := 1e-9) AS coalesce(abs(got - want) <= tolerance * abs(want), false);

-- Two synthetic series, and the values that emhawkes gives on them.
CREATE TABLE one_type AS FROM read_csv(getvariable('root') || '/testdata/reference/one_type.csv');
CREATE TABLE two_types AS FROM read_csv(getvariable('root') || '/testdata/reference/two_types.csv');
CREATE TABLE reference AS SELECT content::JSON AS doc FROM read_text(getvariable('root') || '/testdata/reference/expected.json');
CREATE MACRO expected(path) AS (SELECT (doc ->> ('$.' || path))::DOUBLE FROM reference);
CREATE TABLE laws AS SELECT key AS dist, value AS params FROM reference, json_each(doc, '$.laws');

-- Their models.
CREATE MACRO one_model(dist := 'exp', params := NULL) AS {mu: 0.2, alpha: 0.5, beta: 0.8, dist: dist, dist_params: params};
CREATE MACRO two_model(dist := 'exp', params := NULL) AS
  {mu: [0.3, 0.2], alpha: [[0.4, 0.7], [0.5, 0.2]], beta: [1.5, 1.2], dist: dist, dist_params: params};

-- Three symbols of 3,000 events with gamma residuals, on a microsecond clock.
CREATE TABLE ticks AS
SELECT chr(64 + path::INT) AS sym, i, (ts * 1e6)::BIGINT AS us, us / 1e6 AS ts
FROM flex_simulate(one_model('gamma', {shape: 1.5}), n := 3000, paths := 3);

-- The second series as a price that type 1 moves up by its mark, and type 2 down.
CREATE TABLE quotes AS
SELECT ts, (100 + sum(if(type = 1, mark, -mark)) OVER (ORDER BY ts))::DOUBLE AS mid FROM two_types
UNION ALL SELECT -1, 100;

-- An hx_fit whose curves can be worked out by hand. Buys have a base rate that rises from 1 to 3 and then jumps to 5, and sells a flat one.
CREATE MACRO two_sided() AS {
  types: ['buy', 'sell'], rates: [10, 0.5], period: 100,
  baseline: [{knots: [10, 20, 20, 30], levels: [1, 3, 5, 5], outside: 2}, {knots: [], levels: [], outside: 0.5}],
  links: [{source: 1, target: 1, scale: 1, weight: 0.3}, {source: 1, target: 1, scale: 2, weight: 0.2}, {source: 1, target: 2, scale: 2, weight: 0.4}]};
