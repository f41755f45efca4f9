-- Walks of a cent a trade, which the trades miss by two cents either way.
CREATE TABLE trades AS
SELECT path, i, ts, 100 + 0.01 * sum(2 * mark - 1) OVER (PARTITION BY path ORDER BY i) AS mid, mid + 0.04 * (hash(path, i) >> 20 & 1) - 0.02 AS price
FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, n := 2500, paths := 200, marks := [0, 1]);

SELECT near(avg(v.vol), 0.5, 0.03), avg((abs(v.vol - 0.5) < 1.96 * v.se)::INT) BETWEEN 0.9 AND 0.99, max(v.n), count(v.message)
FROM (SELECT realized_vol(ts, price) AS v FROM trades GROUP BY path);
--> true | true | 2499 | 0

CREATE TABLE day AS FROM trades WHERE path = 1;
CREATE TABLE whole AS SELECT realized_vol(ts, price) AS w, max(ts) - min(ts) AS span FROM day;

-- Neither the order of the rows, nor rows that repeat a price, nor the unit of time matter.
SELECT realized_vol(ts * 1000 + copy / 1e6, price, {unit: 'ms'} ORDER BY price) = any_value(w) FROM day, range(2) AS r(copy), whole;
--> true

SELECT near(realized_vol(ts, price, {horizon: 4 * span}).vol, 2 * any_value(w.vol)) FROM day, whole;
--> true

-- A night is no move.
SELECT near(v.vol, sqrt(2) * w.vol, 0.05), v.n = 2 * w.n, v.message
FROM (SELECT realized_vol(ts + 86400 * d, price + 50 * d, {session: d}) AS v FROM day, range(2) AS r(d)), whole;
--> true | true | NULL
SELECT realized_vol(ts + 86400 * d, price + 50 * d).message LIKE 'outlier: %from 1 of the %session' FROM day, range(2) AS r(d);
--> true

SELECT realized_vol(ts, price, {start: 100, stop: 1100}).n = count(*) FILTER (ts BETWEEN 100 AND 1100) FROM day;
--> true

-- Nothing but bounce.
SELECT realized_vol(ts, 100 + .01 * (hash(i) % 2)).vol <= 0.01 FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, horizon := 23400);
--> true

-- What would mislead says so.
SELECT realized_vol(ts, if(i = 1, 0, price)).message LIKE 'outlier: 100%', realized_vol(ts, if(i % 500 = 7, -1, 1e3 * price)).message LIKE 'outlier: %',
  realized_vol(ts, i).message LIKE 'the price only rises%', realized_vol(ts, price, {stop: 10}).message LIKE '%too few to trust se%' FROM day;
--> true | true | true | true

SELECT realized_vol(ts, 5).vol, realized_vol(1, price).vol, realized_vol(ts, NULL).vol, realized_vol(ts, price, {start: 1e6, stop: 2e6}).vol,
  realized_vol(ts, if(i % 2 = 0, 1e308, -1e308)).vol FROM day;
--> 0.0 | NULL | NULL | NULL | NULL

SELECT realized_vol(ts, price, {dt: 1}) FROM day;
--! there is no option "dt" here
SELECT realized_vol(ts, 'nan'::DOUBLE) FROM day;
--! NaN
