-- The functions are real aggregates: each clause gives the bits of a plain call on the same rows.
CREATE TABLE fits AS SELECT sym, flex_fit(ts) AS f FROM ticks GROUP BY sym;
CREATE MACRO fit_of(s) AS (SELECT f FROM fits WHERE sym = s);

SELECT flex_fit(ts) FILTER (sym = 'B') = fit_of('B'), (flex_fit(ts) FILTER (sym = 'Z')).status FROM ticks;
--> true | too_few_events

SELECT flex_fit(DISTINCT ts) = fit_of('A'), flex_fit(DISTINCT ts, {dist: 'gamma'}) = fit_of('A'), flex_fit(ts).n_ties FROM ticks, range(2) WHERE sym = 'A';
--> true | true | 3000

SELECT count(*) FILTER (g = fit_of(s)) FROM (SELECT sym AS s, flex_fit(ts ORDER BY hash(i)) AS g FROM ticks GROUP BY sym);
--> 3
SELECT list(len(r) ORDER BY sym) FROM (SELECT sym, flex_residuals(ts ORDER BY ts DESC) FILTER (sym <> 'B') AS r FROM ticks GROUP BY sym);
--> [2999, NULL, 2999]

SELECT count(*) FILTER (g = coalesce(fit_of(s), (SELECT flex_fit(ts) FROM ticks)))
FROM (SELECT sym AS s, flex_fit(ts) AS g FROM ticks GROUP BY ROLLUP (sym));
--> 4

SELECT count(*) FILTER (g = f) FROM (SELECT sym, flex_fit(ts) OVER (PARTITION BY sym) AS g FROM ticks) JOIN fits USING (sym);
--> 9000
SELECT count(*) FILTER (g = fit_of('A')) FROM (SELECT flex_fit(ts) OVER () AS g FROM ticks WHERE sym = 'A');
--> 3000

-- Sliding, growing and distinct frames reuse their states after combining them.
CREATE TABLE head AS FROM ticks WHERE sym = 'A' AND i <= 600;
SELECT count(*) FILTER (w = plain) FROM (SELECT i, flex_fit(ts) OVER (ORDER BY i ROWS 299 PRECEDING) AS w FROM head)
JOIN (SELECT a.i, flex_fit(b.ts) AS plain FROM head a JOIN head b ON b.i BETWEEN a.i - 299 AND a.i WHERE a.i >= 10 GROUP BY a.i) USING (i);
--> 591
SELECT count(*) FILTER (w = plain AND d = plain AND len(r) = i - 1)
FROM (
  SELECT i, flex_loglik(ts, one_model()) OVER (ORDER BY i ROWS UNBOUNDED PRECEDING) AS w,
    flex_loglik(DISTINCT ts, one_model()) OVER (ORDER BY i) AS d, flex_residuals(ts, one_model()) OVER (ORDER BY i) AS r
  FROM head
) JOIN (SELECT a.i, flex_loglik(b.ts, one_model()) AS plain FROM head a JOIN head b ON b.i <= a.i GROUP BY a.i) USING (i);
--> 600
SELECT list(n ORDER BY i)[599:] FROM (SELECT i, (flex_fit(ts) OVER (ROWS UNBOUNDED PRECEDING)).n AS n FROM head);
--> [599, 600]

-- Neither the order of the rows nor the number of threads changes a bit.
CREATE TABLE big AS SELECT path, ts, type FROM flex_simulate(two_model(), n := 100000, paths := 3);
CREATE TABLE shuffled AS FROM big ORDER BY hash(ts);
CREATE MACRO results(source) AS TABLE
  SELECT path, flex_fit(ts) AS f, flex_loglik_multi(ts, type::VARCHAR, two_model()) AS l, flex_loglik(ts, {model: one_model(), session: type}) AS s
  FROM query_table(source) GROUP BY ROLLUP (path);
SET threads = 1;
CREATE TABLE serial AS FROM results(big);
SET threads = 5;
SELECT count(*) FROM (FROM serial INTERSECT FROM results(big) INTERSECT FROM results(shuffled));
--> 4

-- Many groups, in which DuckDB combines several states of a few rows each.
SELECT count(*), min(n), max(n), max(l) FROM (
  SELECT flex_fit(i).n AS n, flex_loglik(i, {mu: 1, alpha: 0, beta: 1}).round(3) AS l FROM range(350000) AS r(i) GROUP BY i % 50000
);
--> 50000 | 7 | 7 | -300000.0
