-- A Poisson process of rate 2 waits an exponential time, and has a Poisson count.
SELECT f.status, near(f.wait_mean, 0.5, 0.03), near(f.wait_q50, ln(2) / 2, 0.03), near(f.wait_q95, ln(20) / 2, 0.03),
  near(f.count_mean, 20, 0.01), f.count_q05, f.count_q50, f.count_q95, f.horizon
FROM (SELECT flex_forecast(ts, {model: {mu: 2, alpha: 0, beta: 1}, horizon: 10, paths: 40000}) AS f FROM (VALUES (1), (2)) AS t(ts));
--> ok | true | true | true | true | 13.0 | 20.0 | 28.0 | 10.0

-- The wait is shorter after a burst than after a lull, and than after a silence until stop.
SELECT flex_forecast(i / 100, one_model()).wait_mean < flex_forecast(i * 100, one_model()).wait_mean,
  flex_forecast(i / 100, one_model()).wait_mean < flex_forecast(i / 100, {model: one_model(), stop: 60}).wait_mean
FROM range(20) AS r(i);
--> true | true

-- Without a horizon there is no count.
SELECT f.wait_q05 < f.wait_q25 AND f.wait_q25 < f.wait_q75, f.count_mean, f.horizon, f.fit.dist FROM (SELECT flex_forecast(ts) AS f FROM one_type);
--> true | NULL | NULL | gamma

-- A fit by GMM has no law, and draws from its residuals.
SELECT near(flex_forecast(ts, {method: 'gmm', horizon: 100}).count_mean, flex_forecast(ts, {horizon: 100}).count_mean, 0.1) FROM ticks WHERE sym = 'A';
--> true
