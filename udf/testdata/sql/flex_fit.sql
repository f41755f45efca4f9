CREATE TABLE fits AS SELECT sym, flex_fit(ts) AS f FROM ticks GROUP BY sym;

-- The fields are promised.
SELECT DISTINCT struct_keys(f) FROM fits;
--> [status, message, n, n_ties, mu, alpha, beta, branching, dist, dist_params, kernel, kernel_params, method, se, loglik, aic, bic, ks, excitation, version]
SELECT DISTINCT f.status, f.n, f.n_ties, f.dist, f.kernel, f.method, map_keys(f.se), len(f.excitation), f.version FROM fits;
--> ok | 3000 | 0 | gamma | exp | mle | [mu, alpha, beta, shape, branching] | 1 | 1

-- The truth is within four standard errors.
SELECT DISTINCT abs(f.mu - 0.2) < 4 * f.se['mu'], abs(f.branching - 0.625) < 4 * f.se['branching'],
  abs(f.dist_params['shape'] - 1.5) < 4 * f.se['shape'] FROM fits;
--> true | true | true
SELECT DISTINCT near(f.branching, f.alpha / f.beta), near(f.aic, 8 - 2 * f.loglik), near(f.bic, 4 * ln(2999) - 2 * f.loglik, 1e-6) FROM fits;
--> true | true | true

-- ks is the exact distance of the residuals from their law.
SELECT DISTINCT near(max(greatest(k / 2999 - p, p - (k - 1) / 2999)), any_value(ks), 1e-6)
FROM (
  SELECT sym, f.ks, flex_cdf(f, r.residual) AS p, row_number() OVER (PARTITION BY sym ORDER BY p) AS k
  FROM (SELECT sym, unnest(flex_residuals(ts, f)) AS r FROM ticks JOIN fits USING (sym) GROUP BY sym) JOIN fits USING (sym)
) GROUP BY sym;
--> true

-- Each law reaches at least the likelihood of the reference model.
SELECT count(*) FILTER (f.dist = dist AND f.loglik >= expected('one_type.loglik.' || dist))
FROM (SELECT dist, flex_fit(ts, dist) AS f FROM one_type, laws GROUP BY dist);
--> 5

SELECT flex_fit(ts, 'auto').dist, len(map_keys(flex_fit(ts, {dist: 'mixture', components: 2}).dist_params)) < len(map_keys(flex_fit(ts, 'mixture').dist_params))
FROM ticks WHERE sym = 'A';
--> gamma | true

SELECT f.method, f.dist, f.loglik, f.aic, abs(f.branching - 0.625) < 4 * f.se['branching']
FROM (SELECT flex_fit(ts, {method: 'gmm'}) AS f FROM ticks WHERE sym = 'A');
--> gmm | empirical | NULL | NULL | true

SELECT f.kernel, map_keys(f.kernel_params), f.beta = f.kernel_params['beta_1'], len(f.excitation)
FROM (SELECT flex_fit(ts, {kernel: 'multiexp', scales: 2}) AS f FROM ticks WHERE sym = 'A');
--> multiexp | [alpha_1, beta_1, alpha_2, beta_2] | true | 2
SELECT f.kernel, map_keys(f.kernel_params) FROM (SELECT flex_fit(ts, {kernel: 'power'}) AS f FROM ticks WHERE sym = 'A');
--> power | [k]

-- A fixed parameter has no standard error, and does not count in AIC.
SELECT f.beta, map_keys(f.se), near(f.aic, 6 - 2 * f.loglik) FROM (SELECT flex_fit(ts, {fix: {beta: 2}}) AS f FROM one_type);
--> 2.0 | [mu, alpha, shape, branching] | true

-- Robust errors leave the estimates alone.
SELECT a.mu = b.mu, a.se['mu'] <> b.se['mu'], near(a.se['mu'], b.se['mu'], 0.2)
FROM (SELECT flex_fit(ts) AS a, flex_fit(ts, {se: 'robust'}) AS b FROM ticks WHERE sym = 'A');
--> true | true | true

-- The pooled likelihood is the sum over the sessions, though their times overlap.
CREATE TABLE pooled AS SELECT flex_fit(ts, {session: sym}) AS f FROM ticks;
SELECT f.n, near(f.loglik, (SELECT sum(l) FROM (SELECT flex_loglik(ts, f) AS l FROM ticks, pooled GROUP BY sym))) FROM pooled;
--> 9000 | true

-- A given model is scored and not fitted.
SELECT f.method, f.mu, cardinality(f.se), near(f.loglik, expected('one_type.loglik.exp')) FROM (SELECT flex_fit(ts, one_model()) AS f FROM one_type);
--> given | 0.2 | 0 | true

-- Ties.
CREATE VIEW tied AS FROM one_type UNION ALL FROM one_type WHERE ts < 100;
SELECT f.n, f.n_ties = (SELECT count(*) FROM one_type WHERE ts < 100), f.mu = (SELECT flex_fit(ts).mu FROM one_type)
FROM (SELECT flex_fit(ts) AS f FROM tied);
--> 500 | true | true
SELECT flex_fit(round(ts), {ties: 'spread'}).n, flex_fit(round(ts)).n = count(DISTINCT round(ts)) FROM one_type;
--> 500 | true
SELECT flex_fit(ts, {ties: 'error'}) FROM tied;
--! ties

-- The window.
SELECT flex_fit(ts, {start: 100, stop: 500}).n = count(*) FILTER (ts BETWEEN 100 AND 500) FROM one_type;
--> true
SELECT flex_fit(ts, {start: 500, stop: 100}) FROM one_type;
--! start
