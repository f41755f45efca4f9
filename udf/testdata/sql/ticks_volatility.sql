-- Volatility from trades, against that of 5-minute returns, on 15 days of three stocks.
CREATE TABLE trades AS FROM read_parquet(getvariable('ticks') || '/us_trades.parquet') WHERE ts::TIME >= '09:30' AND ts::TIME < '16:00';
CREATE TABLE yardstick AS
SELECT sym, day, sqrt(sum(change * change)) AS five FROM (
  SELECT sym, day, price - lag(price) OVER (PARTITION BY sym, day ORDER BY bucket) AS change
  FROM (SELECT sym, day, time_bucket(INTERVAL 5 MINUTE, ts) AS bucket, arg_max(price, (ts, price)) AS price FROM trades GROUP BY ALL)
) GROUP BY ALL;

SELECT count(*) FILTER (auto.vol / five BETWEEN 0.75 AND 1.5), count(*) FILTER (realized.vol / five BETWEEN 0.7 AND 1.4),
  count(*) FILTER (auto.fit.message LIKE '%bounce%'), bool_and((paper.vol / five > 1.4) = coalesce(paper.fit.message LIKE '%bounce: %', false))
FROM (SELECT sym, day, hawkes_vol(ts, price, {dt: 'auto'}) AS auto, hawkes_vol(ts, price) AS paper, realized_vol(ts, price) AS realized FROM trades GROUP BY ALL)
JOIN yardstick USING (sym, day);
--> 15 | 15 | 0 | true

SELECT count(*) FILTER (vol / five BETWEEN 0.75 AND 1.5)
FROM (SELECT sym, day, flex_vol(ts, price, {dt: 'auto', paths: 1000}).vol AS vol FROM trades GROUP BY ALL) JOIN yardstick USING (sym, day);
--> 15
