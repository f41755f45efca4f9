-- The temporal score of EarthquakeNPP's SanJac_10: the log-likelihood of all rows
-- less that of the training rows, for each test event. Times are in days.
CREATE TEMP VIEW quakes AS FROM read_parquet(getvariable('folder') || '/san_jacinto.parquet');

CREATE TEMP TABLE trained AS
SELECT hx_fit(ts, {mark: magnitude, baseline: 'constant'}) AS fit FROM quakes WHERE split = 'train';

CREATE TEMP TABLE san_jacinto AS
SELECT (hx_fit(ts, {mark: magnitude, model: fit}).loglik - any_value(fit.loglik)) / count(*) FILTER (split = 'test') AS score
FROM quakes, trained;

FROM san_jacinto;
