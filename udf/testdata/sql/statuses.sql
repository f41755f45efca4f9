-- A group that cannot be fitted says so, and the others are fitted.
CREATE TABLE mixed AS
SELECT 'good' AS g, ts FROM one_type
UNION ALL SELECT 'one', 1
UNION ALL SELECT 'nine', i * i FROM range(9) AS r(i)
UNION ALL SELECT 'null', NULL FROM range(50)
UNION ALL SELECT 'tied', 7 FROM range(50);

SELECT g, f.status, f.n, f.n_ties, f.mu IS NULL, f.loglik IS NULL, f.dist, f.message IS NOT NULL OR g = 'good'
FROM (SELECT g, flex_fit(ts) AS f FROM mixed GROUP BY g) ORDER BY g;
--> good | ok | 500 | 0 | false | false | gamma | true
--> nine | too_few_events | 9 | 0 | true | true | gamma | true
--> null | too_few_events | 0 | 0 | true | true | gamma | true
--> one | too_few_events | 1 | 0 | true | true | gamma | true
--> tied | too_few_events | 1 | 49 | true | true | gamma | true

-- No rows at all.
SELECT flex_fit(ts).status, flex_fit(ts).n, flex_fit_multi(ts, 1).status, flex_loglik(ts, one_model()), flex_residuals(ts), fhs_simulate(ts),
  sparse_sample(ts, ts, 1), hawkes_vol(ts, ts).status, flex_diagnose(ts).status, flex_forecast(ts).status
FROM one_type WHERE ts < 0;
--> too_few_events | 0 | too_few_events | NULL | NULL | NULL | [] | too_few_events | too_few_events | too_few_events
SELECT flex_fit(NULL).status, flex_fit_multi(1, NULL).status, hawkes_vol(1, NULL).status;
--> too_few_events | too_few_events | too_few_events

-- Every function goes on past such groups.
SELECT count(*), count(r), count(s), count(d.ks_p), count(c.wait_mean), count(m.mu), count(v.vol)
FROM (
  SELECT flex_residuals(ts) AS r, fhs_simulate(ts) AS s, flex_diagnose(ts) AS d, flex_forecast(ts) AS c,
    flex_fit_multi(ts, sin(1e3 * ts) > 0) AS m, hawkes_vol(ts, sin(1e3 * ts)) AS v
  FROM mixed GROUP BY g
);
--> 5 | 1 | 1 | 1 | 1 | 1 | 1

-- Evenly spaced events have no excitation, and no finite shape.
SELECT f.status, f.branching FROM (SELECT hawkes_fit(i) AS f FROM range(1000) AS r(i));
--> boundary | 0.0
SELECT count(*) FILTER (f.status IN ('boundary', 'not_converged') AND f.message IS NOT NULL)
FROM (SELECT flex_fit(i, dist) AS f FROM range(1000) AS r(i), laws GROUP BY dist);
--> 5

-- A Poisson process gains next to nothing from excitation, or says that it has none.
SELECT count(*) FILTER (f.status IN ('ok', 'boundary') AND f.loglik - poisson BETWEEN -1e-6 AND 10)
FROM (
  SELECT hawkes_fit(ts) AS f, 1999 * (ln(1999 / (max(ts) - min(ts))) - 1) AS poisson
  FROM flex_simulate({mu: 2, alpha: 0, beta: 1}, n := 2000, paths := 20) GROUP BY path
);
--> 20
