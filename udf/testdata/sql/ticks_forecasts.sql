-- Each day's fit forecasts each minute of the next, on 12 pairs of days of three stocks.
CREATE TABLE trades AS FROM read_parquet(getvariable('ticks') || '/us_trades.parquet') WHERE ts::TIME >= '09:30' AND ts::TIME < '16:00';
CREATE TABLE fits AS SELECT sym, day + 1 AS day, hx_fit(ts) AS fit FROM trades WHERE day < '2013-10-11' GROUP BY ALL;
CREATE TABLE forecasts AS
SELECT sym, day, unnest(hx_forecast(ts, fit), recursive := true) FROM trades JOIN fits USING (sym, day) GROUP BY sym, day;

SELECT count(*), avg(error) <= 0.75, avg(covered) BETWEEN 0.84 AND 0.95, avg(alarms) <= 0.03 FROM (
  SELECT sum((count - count_mean) ** 2) / sum((count - last) ** 2) AS error,
    avg((count BETWEEN count_q05 AND count_q95)::INT) AS covered, avg((count_p < 0.01)::INT) AS alarms
  FROM (SELECT *, lag(count) OVER (PARTITION BY sym, day ORDER BY ts) AS last FROM forecasts)
  WHERE count IS NOT NULL AND last IS NOT NULL GROUP BY sym, day);
--> 12 | true | true | true

-- Cutting a day at noon changes nothing before it. The last forecast loses only its outcome.
SELECT bool_and(early[:-2] = whole[:len(early) - 1] AND early[-1].count_mean = whole[len(early)].count_mean), bool_and(morning = events[:len(morning)]) FROM (
  SELECT hx_forecast(ts, fit) AS whole, hx_forecast(ts, fit) FILTER (hour(ts) < 12) AS early,
    hx_filter(ts, fit) AS events, hx_filter(ts, fit) FILTER (hour(ts) < 12) AS morning
  FROM trades JOIN fits USING (sym, day) WHERE sym = 'IBM' GROUP BY day);
--> true | true

-- From seconds to hours the band holds most counts, and from a quarter of an hour its ends are within a factor of 3 of the mean.
SELECT horizon, avg((count BETWEEN count_q05 AND count_q95)::INT) BETWEEN 0.82 AND 0.96, bool_and(count_q05 > count_mean / 3 AND count_q95 < 3 * count_mean) FROM (
  SELECT horizon, unnest(hx_forecast(ts, {model: fit, every: least(6 * horizon, 900), horizon: horizon}), recursive := true)
  FROM trades JOIN fits USING (sym, day), (VALUES (5), (900), (3600), (7200)) AS horizons(horizon) GROUP BY sym, day, horizon)
WHERE count IS NOT NULL GROUP BY horizon ORDER BY horizon;
--> 5 | true | false
--> 900 | true | true
--> 3600 | true | true
--> 7200 | true | true

-- Nights need sessions, under another day's fit and under the days' own.
CREATE TABLE ibm AS SELECT ts FROM trades WHERE sym = 'IBM' AND day < '2013-10-10';
SET VARIABLE monday = (SELECT fit FROM fits WHERE sym = 'IBM' AND day = '2013-10-08');
SELECT hx_forecast(ts, {model: getvariable('monday')}) FROM ibm;
--! mark the days with session
SELECT hx_forecast(ts) FROM ibm;
--! mark the days with session
SELECT len(hx_forecast(ts, {model: getvariable('monday'), session: ts::DATE})) FROM ibm;
--> 1167
