-- TriTPP's score on its taxi and Yelp sets: minus the log-likelihood of a test day, over the
-- mean events of a training day. Times are in hours. The days overlap in them, and so share a baseline.
CREATE TEMP VIEW days AS FROM read_parquet(getvariable('folder') || '/daily_cycles.parquet');

CREATE TEMP TABLE cycles AS
SELECT name, hx_fit(ts, {session: seq, start: 0, stop: 24}) AS fit, count(*) / count(DISTINCT seq) AS length
FROM days WHERE split = 'train' GROUP BY name;

CREATE TEMP TABLE daily_cycles AS
SELECT name, -hx_fit(ts, {session: seq, start: 0, stop: 24, model: fit}).loglik / count(DISTINCT seq) / any_value(length) AS score
FROM days JOIN cycles USING (name) WHERE split = 'test' GROUP BY name;

FROM daily_cycles ORDER BY name;
