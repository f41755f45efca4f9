-- It is flex_fit with the exponential law, which it may be told.
SELECT hawkes_fit(ts) = flex_fit(ts, 'exp'), hawkes_fit(ts) = hawkes_fit(ts, 'exp') FROM one_type;
--> true | true

SELECT f.status, f.dist, f.dist_params, f.kernel, f.method, map_keys(f.se), f.loglik >= expected('one_type.loglik.exp')
FROM (SELECT hawkes_fit(ts) AS f FROM one_type);
--> ok | exp | {} | exp | mle | [mu, alpha, beta, branching] | true

-- The gamma kernel contains the exponential one, at k = 1.
SELECT f.kernel, map_keys(f.kernel_params), f.loglik >= plain.loglik, near(f.loglik, (SELECT flex_loglik(ts, f) FROM one_type), 1e-6)
FROM (SELECT hawkes_fit(ts, {kernel: 'gamma'}) AS f, hawkes_fit(ts) AS plain FROM one_type);
--> gamma | [k] | true | true

SELECT hawkes_fit(ts, 'gamma') FROM one_type;
--! dist must be exp, not 'gamma'
SELECT hawkes_fit(ts, {components: 2}) FROM one_type;
--! there is no option "components" here
SELECT hawkes_fit(ts, one_model('gamma', {shape: 2})) FROM one_type;
--! is no Hawkes process
