CREATE MACRO says(v, pattern) AS coalesce(v.fit.message LIKE pattern, false);

-- A price that only bounces has no volatility. The warning changes no estimate, and leaves out the advice on alpha.
SELECT round(v.vol, 3), says(v, '%bounce: %; %dt: ''auto''%'), says(v, '%alpha%')
FROM (SELECT hawkes_vol(ts, 100 + .01 * (hash(i) % 2)) AS v FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, horizon := 23400));
--> 0.615 | true | false
SELECT says(h, '%bounce: %'), says(f, '%bounce: %'), says(h, '%alpha%') OR says(f, '%alpha%')
FROM (SELECT hawkes_vol(ts, price, 0) AS h, flex_vol(ts, price, {dt: 0.01, paths: 100}) AS f
      FROM (SELECT ts, 40000 + 5 * mark AS price FROM flex_simulate({mu: 30, alpha: 0, beta: 1}, n := 1000, marks := [0, 1], seed := 7)));
--> true | true | false

-- Walks of 4,900 steps, whose volatility is 70 steps: slow in cents, and fast in fives.
CREATE TABLE walks AS
SELECT *, level + step * sum(2 * mark - 1) OVER (PARTITION BY step ORDER BY i) AS mid, mid + 4 * step * (hash(i) >> 20 & 1) AS price FROM (
  SELECT 100 AS level, 0.01 AS step, * FROM flex_simulate({mu: 0.2, alpha: 0, beta: 1}, n := 4900, marks := [0, 1])
  UNION ALL SELECT 40000, 5, * FROM flex_simulate({mu: 50, alpha: 0, beta: 1}, n := 4900, marks := [0, 1], seed := 3));

SELECT says(clean, '%outlier%') OR says(clean, '%bounce%'), says(zero, '%outlier: %from 2 of the %placeholder%'), says(zero, '%bounce%'),
  says(zeros, '%outlier: %'), says(trades, '%bounce: %'), trades.vol > 2 * 70 * step
FROM (SELECT step, hawkes_vol(ts, mid, 0) AS clean, hawkes_vol(ts, if(i = 2000, 0, mid), 0) AS zero,
        hawkes_vol(ts, if(i % 10 = 0, 0, mid), 0) AS zeros, hawkes_vol(ts, price, 0) AS trades FROM walks GROUP BY step);
--> false | true | false | true | true | true
--> false | true | false | true | true | true

-- dt 'auto' outlasts the bounce, and keeps every change of a price that has none.
SELECT near(h.vol, 70 * step, 0.3), near(f.vol, 70 * step, 0.3), h.status, says(h, '%dt ''auto'' chose %'), says(h, '%bounce%'), h.fit.n = moves,
  says(clean, '%chose 0 s%'), near(clean.vol, 70 * step, 0.01)
FROM (SELECT step, hawkes_vol(ts, price, {dt: 'auto'}) AS h, flex_vol(ts, price, {dt: 'AUTO', paths: 1000}) AS f,
        len(sparse_sample(ts, price, 'auto')) AS moves, hawkes_vol(ts, mid, {dt: 'auto'}) AS clean FROM walks GROUP BY step);
--> true | true | ok | true | false | true | true | true
--> true | true | ok | true | false | true | true | true

-- It says so when the price moves too little for any interval to outlast the bounce.
SELECT says(hawkes_vol(ts, 100 + 0.01 * (hash(i) % 2) + 0.01 * (ts // 2000), {dt: 'auto'}), '%chose %bounce: %')
FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, horizon := 23400);
--> true

-- It keeps excitation that is there.
SELECT near(hawkes_vol(ts, mid, {dt: 'auto'}).fit.branching, 0.6, 0.2)
FROM (SELECT ts, sum(3 - 2 * type) OVER (ORDER BY ts) AS mid FROM flex_simulate({mu: [1, 1], alpha: [[4, 2], [2, 4]], beta: [10, 10]}, n := 3000));
--> true

SELECT hawkes_vol(ts, mid, {dt: 'often'}) FROM quotes;
--! dt must be 'auto', an INTERVAL or a number

-- The model's own prices get no warning, even when it has their moves undo each other.
CREATE TABLE own AS
SELECT name, path, ts, sum((3 - 2 * type) * mark) OVER (PARTITION BY name, path ORDER BY ts) AS mid FROM (
  SELECT 'reverting' AS name, * FROM flex_simulate({mu: [1, 1], alpha: [[1, 7], [7, 1]], beta: [10, 10]}, n := 1000, paths := 100, marks := [1, 1, 2])
  UNION ALL SELECT 'trending', * FROM flex_simulate({mu: [1, 1], alpha: [[6, 1], [1, 6]], beta: [10, 10]}, n := 300, paths := 100, marks := [1, 2, 9])
  UNION ALL SELECT 'short', * FROM flex_simulate({mu: [1, 1], alpha: [[2, 4], [4, 2]], beta: [10, 10]}, n := 100, paths := 100, marks := [1]));
SELECT count(*) FILTER (says(h, '%bounce%') OR says(h, '%outlier%')) <= 3, count(*) FILTER (says(f, '%bounce%')) <= 3
FROM (SELECT hawkes_vol(ts, mid, 0) AS h, flex_vol(ts, mid, {dt: 0, horizon: 0.05, paths: 200}) AS f FROM own GROUP BY name, path);
--> true | true

-- A price that moves one way has many events, and no fault in alpha.
SELECT v.status, v.fit.status, v.vol, v.fit.message
FROM (SELECT hawkes_vol(ts, 100 + 0.01 * i, 0) AS v FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, n := 1302));
--> boundary | boundary | NULL | the price only rises, in 1301 moves, and a volatility needs moves both up and down: check that price is a level, and not a running total or a time
SELECT v.status, v.vol, says(v, 'the price only falls%'), says(v, '%alpha%')
FROM (SELECT flex_vol(ts, -5 * i) AS v FROM flex_simulate({mu: 20, alpha: 30, beta: 50}, n := 4000, seed := 9));
--> boundary | NULL | true | false

-- A model that explodes fails its own group alone.
SELECT shape, v.status, v.vol IS NULL, says(v, '%the model explodes%')
FROM (SELECT shape, flex_vol(ts, mid, {dt: 0, horizon: 1000, paths: 100,
        model: {mu: [1, 1], alpha: [[4, 4], [4, 4]], beta: [10, 10], dist: 'gamma', dist_params: {shape: shape}}}) AS v
      FROM quotes, (VALUES (0.2), (1.5)) AS s(shape) GROUP BY shape) ORDER BY shape;
--> 0.2 | boundary | true | true
--> 1.5 | ok | false | false
